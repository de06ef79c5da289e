"""Downloads, against a server of our own that behaves as JMA's service is described to."""

import datetime as dt
import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import pairwise

import pytest
from helpers import cli, jma_text, made_up_weather, write
from jma_server import FILE, TOO_LARGE, download_of, serving
from numpy.testing import assert_array_equal
from pandas.testing import assert_frame_equal

from eaplugin import InputError, WeatherProvider
from eaplugin.sources import jma_service
from eaplugin.sources.data_folder import last_observed_day
from eaplugin.sources.place import Place


@pytest.fixture
def service(monkeypatch, leap_table):
    with serving(monkeypatch) as server:
        server.tables["s47662"] = leap_table
        yield server


def cached():
    return [path.name for path in sorted(jma_service.cache_folder().rglob("*.csv"))]


def downloaded(year=2020):
    with closing(jma_service.Downloads()) as downloads:
        return downloads.year(Place("Tokyo"), year)


def lengths(service):
    return [(last - first).days + 1 for _, first, last in service.asked]


def test_a_year_is_asked_for_once_in_parts_under_the_limit(service, leap_table):
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: WeatherProvider.from_station("東京", 60, year=2020), range(2))
    (_, page, _, _), *_, (_, path, headers, form) = service.seen
    assert (page, path) == ("/risk/obsdl/index.php", "/risk/obsdl/show/table")
    assert [headers[key] for key in ("Cookie", "Origin", "Referer")] == [
        "session=abc",
        service.base,
        service.base + page,
    ]
    assert (form["stationNumList"], form["aggrgPeriod"], form["downloadFlag"]) == ('["s47662"]', "9", "true")
    assert json.loads(form["ymdList"]) == ["2020", "2020", "9", "12", "1", "31"]
    assert ["610", ""] in json.loads(form["elementNumList"])
    assert len(service.seen) == 4 and lengths(service) == [122, 122, 122]
    assert_frame_equal(first.source.table, second.source.table)
    assert cached() == ["s47662_2020.csv"]
    in_one_piece = download_of(leap_table, "東京", [code for code, _ in json.loads(form["elementNumList"])])
    assert (jma_service.cache_folder() / cached()[0]).read_bytes() == in_one_piece


@pytest.mark.slow
def test_the_command_shows_its_progress_and_waits_three_seconds_between_requests(service):
    done = cli("inspect", "--station", 3630, "--year", 2020)
    assert done.returncode == 0 and "Japan Meteorological Agency" in done.stdout, done.stderr
    assert "Tokyo (3630) from JMA: 2020-09-01 to 2020-12-31 (67% of the year is done)" in done.stderr
    assert min(later[0] - earlier[0] for earlier, later in pairwise(service.seen)) >= 2.95


def test_a_request_that_is_too_large_is_halved_and_the_rest_stay_small(service, leap_table):
    service.limit = 10_000  # 34 days of 12 elements
    assert_array_equal(downloaded().values["temp_air"], leap_table["temp_air"])
    assert lengths(service)[:3] == [122, 61, 31] and len(service.asked) == 2 + 12


def test_halving_ends(service):
    service.answers = [(413, {}, b""), *[TOO_LARGE] * 20]
    with pytest.raises(InputError, match=r"too large.*by hand"):
        downloaded()
    assert lengths(service) == [122, 61, 31, 16, 8]


def test_an_interrupted_download_goes_on_and_asks_again_for_a_damaged_part(service, leap_table):
    service.answers = [None, None, (500, {}, b"")]
    with pytest.raises(InputError, match=r"status 500.*parts that have arrived are kept"):
        downloaded()
    assert cached() == ["s47662_2020_0101_0501.csv", "s47662_2020_0502_0831.csv"]
    part = jma_service.cache_folder() / "parts" / cached()[0]
    part.write_bytes(part.read_bytes()[:50_000])
    service.seen.clear()
    assert_array_equal(downloaded().values["temp_air"], leap_table["temp_air"])
    assert [first for _, first, _ in service.asked] == [dt.date(2020, 1, 1), dt.date(2020, 9, 1)]
    assert cached() == ["s47662_2020.csv"]


def test_parts_with_other_columns_are_joined_by_their_headings(service, leap_table):
    first_part = download_of(leap_table[:"2020-05-01"], "東京", ["605", "301", "201"])
    service.answers = [(200, FILE, first_part)]
    values = downloaded().values
    for name in ("temp_air", "relative_humidity", "wind_direction"):
        assert_array_equal(values[name], leap_table[name])
    assert_array_equal(
        values["precipitation"][122 * 24 - 1 :], [float("nan"), *leap_table["precipitation"]["2020-05-02":]]
    )


def test_the_data_folder_comes_first_even_in_parts(service, leap_table, tmp_path):
    write(tmp_path / "data" / "a.csv", jma_text(leap_table[:"2020-06-30 11:00"]), "cp932")
    write(tmp_path / "data" / "b.csv", jma_text(leap_table["2020-06-30 06:00":]), "cp932")
    write(tmp_path / "data" / "c.csv", jma_text(leap_table, "札幌"), "cp932")
    weather = WeatherProvider.from_station(3630, year=2020, data_dir="data")
    assert weather.source.days == 366 and "a.csv and 1 more file" in weather.description and not service.seen


def test_a_failed_download_says_that_the_data_folder_has_only_part_of_the_year(leap_table, tmp_path):
    write(tmp_path / "data" / "a.csv", jma_text(leap_table[:"2020-12-30"]), "cp932")
    with pytest.raises(InputError, match=r"a\.csv in the data folder holds only part.*by hand"):
        WeatherProvider.from_station(3630, year=2020, data_dir="data")


def test_the_current_year_can_be_downloaded_by_hand(service, tmp_path):
    yesterday = last_observed_day(dt.date.max.year)
    days = yesterday.timetuple().tm_yday
    write(tmp_path / "data" / "a.csv", jma_text(made_up_weather(f"{yesterday.year}-01-01", days)), "cp932")
    weather = WeatherProvider.from_station(3630, 60, year=yesterday.year, data_dir="data")
    assert weather.source.days == days and not service.seen


@pytest.mark.parametrize(
    ("variable", "value", "message"),
    [
        ("all_proxy", "unknown://127.0.0.1:9", "settings for a proxy"),
        ("SSL_CERT_FILE", "absent.pem", "settings for a proxy or for certificates"),
        ("EAPLUGIN_JMA_URL", "http://127.0.0.1:x/", "cannot be reached"),
    ],
)
def test_unusable_network_settings_are_named(service, monkeypatch, variable, value, message):
    monkeypatch.setenv(variable, value)
    with pytest.raises(InputError, match=f"{message}.*by hand"):
        downloaded()


def test_a_station_that_is_not_listed_works_by_its_number_and_site(service, leap_table):
    service.tables["a9998"] = ("廃止地点", leap_table)
    with pytest.raises(InputError, match="add its --site"):
        WeatherProvider.from_station("a9998", year=2020)
    with closing(jma_service.Downloads()) as downloads:
        site = downloads.year(Place("a9998", "35.667,139.317,123"), 2020).site
    assert lengths(service) == [183, 183] and "610" not in service.seen[1][3]["elementNumList"]
    assert (site.name, site.elevation) == ("廃止地点", 123)


def test_slowing_down_is_obeyed_and_a_damaged_cache_is_replaced(service):
    service.answers = [(429, {}, b""), (503, {}, b"")]
    downloaded()
    assert len(service.asked) == 5
    path = jma_service.cache_folder() / cached()[0]
    path.write_bytes(path.read_bytes()[:50_000])
    assert len(downloaded().starts) == 366 * 24 and len(service.asked) == 8


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ([(403, {}, b"")], "status 403"),
        ([(429, {}, b"")] * 3, "status 429, which asks for a pause"),
        ([(503, {"Retry-After": "3600"}, b"")], "status 503"),
        ([(200, {}, "<p>メンテナンス中</p>".encode())], "under maintenance"),
        ([(200, {}, "<p>やり直してください</p>".encode())], "rejected"),
        ([(200, FILE, b"<html>")], "file cannot be used"),
        ([(200, FILE | {"Content-Length": 9999}, b"cut")], "cannot be reached"),
    ],
)
def test_a_failure_says_how_to_download_by_hand_and_leaves_no_cache(service, answers, message):
    service.answers = list(answers)
    with pytest.raises(InputError, match=f"{message}.*by hand.*時別値"):
        WeatherProvider.from_station(3630, year=2020)
    assert len(service.seen) == 1 + len(answers) and not cached()


def test_the_wrong_year_or_station_is_not_taken(service, leap_table):
    service.answers = [(200, FILE, download_of(leap_table[:"2020-05-02"], "東京"))]
    with pytest.raises(InputError, match="does not run from 2019-01-01"):
        downloaded(2019)
    service.tables["s47662"] = ("札幌", leap_table)
    with pytest.raises(InputError, match="is from Sapporo"):
        downloaded()
    assert not cached()


def test_a_year_without_hours_is_not_asked_for(service):
    with pytest.raises(InputError, match="not been observed yet"):
        downloaded(2199)
    with pytest.raises(InputError, match="temperature only since 1976-12-14"):
        WeatherProvider.from_station("八王子", year=1975)
    assert not service.seen


def test_offline_a_real_year_is_never_replaced(tmp_path):
    done = cli("export", "--station", 3630, "--year", 2020, "--out", "a.epw")
    assert done.returncode == 2 and "cannot be reached" in done.stderr and "by hand" in done.stderr
    assert not list(tmp_path.iterdir())
