"""Binary files of a few stations, against chapters 4 and 5 of the 2010 document and the .wea2's public readers."""

import datetime as dt

import numpy as np
import pytest
from direct_formats import file_of, read, refusal, request_of, stamps_of
from numpy.testing import assert_allclose, assert_array_equal

from eaplugin import InputError
from eaplugin.formats.ea.binary import READER, EaBinary
from eaplugin.formats.ea.binary_stations import EaStation, described_station, listed_stations
from eaplugin.formats.ea.binary_values import wea2_hours, wea_hours
from eaplugin.ingest.reading import Holding, Preference
from eaplugin.weather import Site

#: One hour of each element without its remark: 20 C, 7.3 g/kg, 1.8 and 1.08 MJ/m2h, west, 4.2 m/s, and so on.
VALUES = np.array([200, 73, 180, 108, 12, 42, 3, 5, 905, 615])


def description(latitude=(36, 342), longitude=(138, 547), elevation=999, height=1600, names=("軽井沢", "KARUIZAWA")):
    """The words of a .wea2's record 0. Both names fill their 30 bytes."""
    words = np.zeros(9150, "<i2")
    words[:11] = 48, 331, 47, 622, *latitude, *longitude, elevation, 161, height
    text = b"".join(name.encode("cp932").center(30) for name in names) + b"xx"
    words[8784:8815] = np.frombuffer(text, "<i2")
    return words


def binary(path, numbers=(4010, 4025), year=2020, wea2=False, change=None, **described):
    """The station in block n is n K warmer than `VALUES`."""
    elements = np.arange(0, 11) if wea2 else np.arange(1, 9)
    words = np.zeros((len(numbers), len(elements), 9153), "<i2")
    for block, number in enumerate(numbers):
        for record, element in enumerate(elements):
            words[block, record, :3] = number, element, year
            words[block, record, 3:] = 10 * VALUES[element - 1] if element else description(**described)
        words[block, int(wea2), 3:] += 100 * block
    if change:
        change(words)
    words.tofile(path)
    return path


def listed(number=4025, block=2, kanji="軽井沢", roman="KARUIZAWA", north=36205, east=138328, height="1600"):
    """A line of StnInfo. Table 4.4 counts its columns from 1, in bytes. Those that are not read are filled with #."""
    line = bytearray(b"#" * 240)
    cells = {
        (1, 4): number,
        (9, 20): kanji,
        (21, 43): "ｶﾙｲｻﾞﾜ",
        (90, 94): north,
        (96, 101): east,
        (102, 107): "-012.5",
        (128, 131): f"{block:+04}",
        (132, 137): height,
        (160, 178): roman,
    }
    for (first, last), cell in cells.items():
        line[first - 1 : last] = str(cell).encode("cp932").rjust(last - first + 1)
    return bytes(line) + b"\r\n"


def test_the_units_of_a_wea():
    values = wea_hours(10 * VALUES[:8, None], 1000, False).values
    humidity = values.pop("relative_humidity")
    assert humidity == pytest.approx(100 * 89875 * 7.3 / (622 + 7.3) / 2339, abs=0.1)  # 89,875 Pa at 1,000 m
    assert {name: column[0] for name, column in values.items()} == {
        "temp_air": 20,
        "ghi": 500,
        "longwave_down": 300,
        "wind_direction": 270,
        "wind_speed": 4.2,
        "precipitation": 3,
        "sunshine_duration": 1800,
    }


def test_the_units_and_remarks_of_a_wea2():
    values, remarks = wea2_hours(10 * VALUES[:, None] + np.arange(10))
    assert {name: set(column) for name, column in values.items()} == {
        "temp_air": {20},
        "ghi": {500},
        "longwave_down": {300},
        "wind_direction": {270},
        "wind_speed": {4.2},
        "precipitation": {0.3},
        "sunshine_duration": {180},
        "pressure": {90500},
        "relative_humidity": {61.5},
    }
    assert {name: "".join(map(str, codes)) for name, codes in remarks.items()} == dict.fromkeys(values, "0123455555")


def test_a_negative_word_and_a_missing_one():
    values, remarks = wea_hours(np.tile([-124, 32767, 10], (8, 1)), 0, False)
    assert_array_equal(values["temp_air"], [-1.2, np.nan, 0.1])
    assert (remarks["temp_air"][0], values["ghi"][2]) == (1, 2.777778)
    assert values["relative_humidity"][0] < 0.2  # a negative humidity ratio counts as none


#: Tables 5.1 to 5.8: the digits that mean an observation, a line across a short gap, and a corrected outlier.
#: Any other is a value from other stations (2) or, for the elements that few stations observe, an estimate (5).
DIGITS = {
    "temp_air": ("012", "49", "56", 2),
    "relative_humidity": ("1", "4", "", 5),
    "ghi": ("13", "", "", 5),
    "longwave_down": ("", "", "", 5),
    "wind_direction": ("01", "25", "", 2),
    "wind_speed": ("01", "25", "", 2),
    "precipitation": ("012", "7", "", 2),
    "sunshine_duration": ("01238", "79", "", 2),
}
DIGITS_OF_1995 = DIGITS | {"precipitation": ("034", "1", "", 2), "sunshine_duration": ("0167", "4", "", 2)}


@pytest.mark.parametrize("of_1995", [False, True])
def test_every_remark_of_a_wea(of_1995):
    remarks = wea_hours(10 * VALUES[:8, None] + np.arange(10), 0, of_1995).remarks
    for name, (observed, short_gap, corrected, other) in (DIGITS_OF_1995 if of_1995 else DIGITS).items():
        meanings = dict.fromkeys(observed, 0) | dict.fromkeys(short_gap, 1) | dict.fromkeys(corrected, 3)
        assert remarks[name].tolist() == [meanings.get(digit, other) for digit in "0123456789"], name


def test_humidity_is_cut_at_saturation_and_far_above_it_that_is_a_correction():
    records = np.tile(10 * VALUES[:8, None], 2)
    records[1] = 1541, 1551  # 104.7 and 105.3 % at 20 C
    values, remarks = wea_hours(records, 0, False)
    assert values["relative_humidity"].tolist() == [100, 100] and remarks["relative_humidity"].tolist() == [0, 3]


def test_a_wea2_describes_its_station():
    site = Site("Karuizawa", 36.342, 138.547, 999, 9, country="JPN")
    assert described_station(4025, 7, description()) == EaStation(4025, 7, ("軽井沢", "KARUIZAWA"), site, 160)
    assert described_station(1, 0, description(names=("あ" * 15, "B" * 30))).names == ("あ" * 15, "B" * 30)
    assert described_station(1, 0, description(names=("軽井沢", ""))).site.name == "軽井沢"
    assert described_station(1, 0, description(names=("", ""))).site.name == "EA station 1"
    assert [described_station(1, 0, description(height=height)).wind_height for height in (0, 1)] == [10, 0.1]


@pytest.mark.parametrize(
    ("field", "inside", "outside"),
    [
        ("latitude", (20, 0), (19, 999)),
        ("latitude", (46, 0), (46, 1)),
        ("longitude", (122, 0), (121, 999)),
        ("longitude", (154, 0), (154, 1)),
        ("elevation", -500, -501),
    ],
)
def test_a_position_outside_japan_is_no_position(field, inside, outside):
    assert described_station(1, 0, description(**{field: inside})).site
    assert described_station(1, 0, description(**{field: outside})).site is None


@pytest.mark.parametrize("encoding", ["cp932", "utf-8-sig"])
def test_every_column_of_the_station_list(tmp_path, encoding):
    lines = b"A title\r\n" + listed(kanji="軽" * 6, roman="K" * 19, height="+01600") + listed(height="")
    (tmp_path / "STNINFO.DAT").write_bytes(lines.decode("cp932").encode(encoding))
    first, second = listed_stations(tmp_path / "below" / "a.wea", 2010)
    site = Site("K" + "k" * 18, pytest.approx(36 + 20.5 / 60), pytest.approx(138 + 32.8 / 60), -12.5, 9, country="JPN")
    assert first == EaStation(4025, 1, ("軽" * 6, "K" * 19, "カルイザワ"), site, 160)
    assert second.wind_height == 6.5


def test_the_station_list_of_the_nearest_year_is_read_and_a_bad_line_is_named(tmp_path):
    (tmp_path / "StnInfo2000.dat").write_bytes(listed(number=10))
    (tmp_path / "StnInfo2010.dat").write_bytes(listed() + listed(north="north"))
    (tmp_path / "Other2004.dat").write_bytes(listed(number=20))
    assert listed_stations(tmp_path / "a.wea", 2004)[0].number == 10
    with pytest.raises(InputError, match=r"StnInfo2010\.dat, line 2 "):
        listed_stations(tmp_path / "a.wea", 2006)


def test_a_year_s_stamps_and_the_move_of_its_radiation(tmp_path):
    def change(words):
        words[1, 3, 3:103] = 1000 + 10 * np.arange(100)
        words[1, 2, 3:] += 1
        words[1, 2, 3 + 11] += 1  # the radiation around 12:00 is estimated

    (tmp_path / "StnInfo2020.dat").write_bytes(listed())
    reading = read(READER, binary(tmp_path / "a.wea", change=change), station="Karuizawa")
    stamps = stamps_of(reading)
    assert (stamps[0], stamps[-1], len(stamps), reading.step) == ("2020-01-01 01:00", "2021-01-01 00:00", 8784, 60)
    assert_allclose(reading.values["temp_air"], 21)
    assert_allclose(reading.values["wind_speed"], 2.1)
    # The longwave radiation rises by 0.01 MJ/m2h an hour, so half an hour earlier it is 0.005 less.
    assert reading.values["longwave_down"][50] == pytest.approx(1.495e6 / 3600, abs=0.005)
    assert reading.remarks["ghi"][10:14].tolist() == [0, 5, 5, 0]
    origin = reading.origin
    assert (origin.name, origin.nature, origin.ea_number) == ("a.wea, station 4025", "observed", 4025)
    assert origin.japanese_holidays and not origin.typical and origin.notes[0].code == "ea.recentred"


@pytest.mark.parametrize(
    ("code", "year", "edition"),
    [
        (1981, 1981, 1981),
        (1980, None, 2020),
        (dt.date.today().year, dt.date.today().year, dt.date.today().year),
        (1111, None, 1995),
        (9999, None, 2000),
        (110, None, 2010),
    ],
)
def test_the_year_s_code(tmp_path, code, year, edition):
    file = file_of(binary(tmp_path / "a.wea", [4010], code))
    assert READER.survey(file, request_of()) == Holding(Preference.HOURLY_FILE, (-edition,), {year})


@pytest.mark.parametrize(("code", "remark"), [(1111, 1), (9999, 0)])
def test_a_standard_year_is_dated_2017_and_has_its_edition_s_remarks(tmp_path, code, remark):
    def change(words):
        words[0, 6, 3] += 1

    reading = read(READER, binary(tmp_path / "a.wea", [3630], code, change=change))
    assert reading.origin.typical and (stamps_of(reading)[0], len(reading.starts)) == ("2017-01-01 01:00", 8760)
    assert reading.site.name == "Tokyo" and reading.remarks["precipitation"][0] == remark


@pytest.mark.parametrize(("stated", "metres"), [(999, 999), (9991, 999.1)])
def test_the_pressure_tells_the_unit_of_a_wea2_s_elevation(tmp_path, stated, metres):
    reading = read(READER, binary(tmp_path / "a.wea2", wea2=True, elevation=stated), station="4025")
    assert (reading.site.elevation, reading.values["temp_air"][0]) == (metres, 21)


def test_old_station_numbers_and_blocks_without_a_station(tmp_path):
    def change(words):
        words[1, 0, 1] = 2  # its elements are out of order

    def numbers(*stated, **options):
        stations = EaBinary(binary(tmp_path / "a.wea", stated, **options)).stations()
        return {station.block: station.number for station in stations}

    assert numbers(1, 2, 0, 4) == {0: 10, 1: 20, 3: 40}
    assert numbers(1, 2, 4, change=change) == {0: 1, 2: 4}


def test_damaged_files_are_refused(tmp_path):
    path = binary(tmp_path / "a.wea")
    content = path.read_bytes()
    for damaged in (content[:-18306], content + b"\0", b""):
        path.write_bytes(damaged)
        assert refusal(READER, path).code == "ea.damaged_binary"
    assert refusal(READER, binary(path, [0])).code == "ea.not_a_binary"
    assert refusal(READER, content).code == "ea.binary_in_archive"


@pytest.mark.parametrize(
    ("first", "second", "name", "expected"),
    [
        ((1, 0, 2020), (1, 1, 2020), "a.bin", True),
        ((1, 1, 2020), (1, 2, 2020), "a.bin", True),
        ((1, 2, 2020), (1, 3, 2020), "a.bin", False),
        ((0, 1, 2020), (0, 2, 2020), "a.bin", False),
        ((1, 1, 2020), (2, 2, 2020), "a.bin", False),
        ((1, 1, 2020), (2, 2, 2020), "a.WEA2", True),
    ],
)
def test_what_is_taken_for_a_binary(first, second, name, expected):
    words = np.zeros(9157, "<i2")
    words[:3] = first
    words[9153:9156] = second
    assert READER.recognises(file_of(words.tobytes(), name)) is expected
    assert not READER.recognises(file_of("place Tokyo", "radiance.wea"))


@pytest.mark.parametrize(
    ("place", "outcome"),
    [
        ({"station": "4010"}, 4010),
        ({"station": "401"}, 4010),
        ({"station": "402"}, "ea.no_such_station"),
        ({"station": "Second"}, 4025),
        ({"station": "軽井沢"}, "ea.several_of_that_name"),
        ({"site": "36.3,138.55,0"}, 4025),
        ({"site": "36.1,138.55,0"}, 4010),
        ({"site": "38,138.55,0"}, "ea.choose_station"),
        ({}, "ea.choose_station"),
        ({"station": "4030"}, "ea.no_station_list"),
        ({"station": "4030", "site": "38,138.55,0"}, 4030),
    ],
)
def test_a_station_is_chosen_by_number_name_or_nearness(tmp_path, place, outcome):
    path = binary(tmp_path / "a.wea", [4010, 4025, 4030])
    (tmp_path / "StnInfo.dat").write_bytes(listed(4010, 1, north=36000) + listed(roman="SECOND"))
    if isinstance(outcome, str):
        assert refusal(READER, path, **place).code == outcome
    else:
        assert read(READER, path, **place).origin.ea_number == outcome
