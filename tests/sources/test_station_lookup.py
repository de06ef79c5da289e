"""Finding a station. Names and numbers are from JMA's list and from the EA documents."""

import csv
from pathlib import Path

import pytest
from helpers import cli

import eaplugin
from eaplugin import InputError
from eaplugin.sources.place import Place
from eaplugin.sources.positions import parse_site
from eaplugin.sources.station_lookup import find_station
from eaplugin.sources.stations import all_stations

RELEASED = Path(__file__).parents[1] / "released" / "stations.csv"


def test_each_station_has_numbers_that_find_only_it():
    assert len(all_stations()) == 916
    for station in all_stations():
        assert {find_station(each) for each in (station.number, station.amedas, station.jma_number)} == {station}


def test_every_station_is_in_japan():
    assert all(parse_site((each.site.latitude, each.site.longitude))[0].country == "JPN" for each in all_stations())


@pytest.mark.parametrize(
    ("amedas", "names"),
    [
        (44132, "3630 363 47662 44131 TOKYO Tōkyō Toukyou 東京 とうきょう ﾄｳｷｮｳ ３６３０"),
        (46106, "3850 385 47670 s47670 横浜 横濱 神奈川県横浜市 よこはま yokohama"),
        (44116, "東京都府中市 東京都府中 Fuchu,Tokyo Tokyo/Hutyuu"),
        (74182, "Kochi Kôti 髙知"),
        (40426, "龍ケ崎 竜ヶ崎 Ryuugasaki"),
        (44112, "3610 361 0366 a0366 八王子 Hachiōji hachiouji"),
        (17112, "Mombetsu Monbetsu 76 0760"),
        (31482, "酸ケ湯 酸ヶ湯"),
        (52146, "4600 高山"),
        (14163, "460 0460 46"),
    ],
)
def test_a_station_is_found_by_any_name(amedas, names):
    assert {name: find_station(name).amedas for name in names.split()} == dict.fromkeys(names.split(), amedas)


def test_what_the_first_release_took_gives_the_same_station():
    for row in csv.DictReader(RELEASED.read_text(encoding="utf-8").splitlines()):
        for name in (*row.values(), int(row["number"]), row["number"].zfill(4), row["name"].replace("o", "ō")):
            station = find_station(name)
            assert (str(station.number), station.site.wmo) == (row["number"], row["wmo"]), name


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("府中", r"Fuchu \(44116\) in Tokyo .*Fuchu \(67326\) in Hiroshima"),
        ("しみず", "Shizuoka.*Wakayama.*Kochi"),
        ("Yokohma", r"Did you mean Yokohama \(3850\)"),
        ("横浜市", r"Did you mean Yokohama \(3850\)"),
        ("横浜地方気象台", r"Did you mean Yokohama \(3850\)"),
        ("草津市", "Did you mean Kusatsu .* in Gunma"),  # the city is in Shiga
        ("滋賀県草津市", "use --site"),
        ("川崎", "use --site"),
        ("Ōyama", "There is no station"),  # 小山 has a short vowel
        ("3640", "EA number 3640 is not known"),
        ("366", "block number a0366 of Hachioji"),
        ("1010", "may mean more than one place"),
        ("神奈川県", "is a prefecture"),
        ("北九州", "use --site"),
        ("0", "use --site"),
    ],
)
def test_what_is_shared_or_unknown_is_refused(name, message):
    with pytest.raises(InputError, match=message):
        find_station(name)


def test_a_position_settles_a_shared_name():
    assert Place("府中").station is None
    assert Place("府中", "34.56,133.23").station.prefecture == "Hiroshima"
    assert Place("67326").station_named("府中").prefecture == "Hiroshima"
    with pytest.raises(InputError, match="Several stations"):
        Place().station_named("府中")


def test_the_table_in_python():
    (row,) = eaplugin.stations("横浜").itertuples()
    assert (row.number, row.name, row.amedas, row.wmo, row.ea, row.elevation) == (
        3850,
        "Yokohama",
        46106,
        47670,
        3850,
        39,
    )
    everything = eaplugin.stations()
    assert len(everything) == 916 and everything.prefecture.nunique() == 47 and everything.wmo.count() == 155
    assert eaplugin.stations("府中").prefecture.tolist()[:2] == ["Tokyo", "Hiroshima"]
    assert set(eaplugin.stations("神奈川").prefecture) == {"Kanagawa"}
    assert eaplugin.stations("zzz").columns.equals(everything.columns) and eaplugin.stations("zzz").empty
    nearest = eaplugin.stations("35.45,139.65")
    assert nearest.name[0] == "Yokohama" and nearest.distance_km.is_monotonic_increasing and len(nearest) == 5


def test_the_command_shows_the_numbers_and_the_prefecture():
    _, row = cli("stations", "はちおうじ").stdout.splitlines()
    assert row.split()[:4] == ["3610", "44112", "0366", "3610"] and row.endswith("(Tokyo)")
    assert "Yokohama" in cli("stations", "Yokohma").stdout


@pytest.mark.parametrize("text", ["広島県 府中", "府中（広島）", "Fuchu (Hiroshima)"])
def test_a_prefecture_chooses_among_namesakes(text):
    assert find_station(text).number == 67326
