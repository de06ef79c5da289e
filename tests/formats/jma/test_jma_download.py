"""Small downloads against JMA's description of them: every element, unit, sign and stamp."""

import numpy as np
import pytest
from direct_formats import codes_of, file_of, read, refusal, request_of, stamps_of, wrong_line
from numpy.testing import assert_allclose, assert_array_equal

from eaplugin.formats.jma.reader import READER
from eaplugin.ingest.compass import COMPASS
from eaplugin.ingest.reading import Holding, Preference

#: Far from every listed station of these names, and with the wind at 10 m, so that the values stay as they are.
HERE = {"site": "36.35,138.6,950", "anemometer": 10}


def download(elements, rows, below=(), station="追分原"):
    names = f",{station}" * len(elements.split(","))
    timed = [f"2021/5/1 {hour}:00:00,{row}" for hour, row in enumerate(rows, start=1)]
    return ["ダウンロードした時刻:2025/01/01 00:00:00", "", names, f"年月日時,{elements}", *below, *timed]


@pytest.mark.parametrize(
    ("element", "cell", "name", "value"),
    [
        ("気温(℃)", "-3.5", "temp_air", -3.5),
        ("露点温度(℃)", "-7.5", "temp_dew", -7.5),
        ("相対湿度(％)", "64", "relative_humidity", 64),
        ("現地気圧(hPa)", "905.3", "pressure", 90530),
        ("日射量(MJ/㎡)", "1.8", "ghi", 500),
        ("全天日射量(MJ/㎡)", "3.6", "ghi", 1000),
        ("風速(m/s)", "2.5", "wind_speed", 2.5),
        ("降水量(mm)", "1.5", "precipitation", 1.5),
        ("降水量(mm)", "--", "precipitation", 0),
        ("降水量(mm)", "-- )", "precipitation", 0),
        ("気温(℃)", "-3.5 )", "temp_air", -3.5),
        ("日照時間(時間)", "0.5", "sunshine_duration", 1800),
        ("積雪(cm)", "12", "snow_depth", 12),
        ("視程(km)", "20.0", "visibility", 20),
        ("雲量(10分比)", "0+", "total_sky_cover", 0),
        ("雲量(10分比)", "10-", "total_sky_cover", 10),
        ("雲量(10分比)", "10", "total_sky_cover", 10),
        ("雲量(10分比)", "7.0", "total_sky_cover", 7),
    ],
)
def test_every_element_has_its_column_and_unit(element, cell, name, value):
    reading = read(READER, download(f"{element},天気", [f"{cell},1", "×,1", "///,1", "#,1", ",1"]), **HERE)
    assert list(reading.values) == [name]
    assert_allclose(reading.values[name], [value, *[np.nan] * 4], rtol=1e-12)


def test_the_dew_point_comes_from_the_vapour_pressure_unless_it_is_given():
    values = read(READER, download("蒸気圧(hPa)", ["23.39", "0", "0.01", "0.02"]), **HERE).values
    assert list(values) == ["temp_dew"] and values["temp_dew"][0] == pytest.approx(20, abs=0.02)
    assert values["temp_dew"][1] == values["temp_dew"][2] < values["temp_dew"][3]
    assert read(READER, download("蒸気圧(hPa),露点温度(℃)", ["23.39,5"]), **HERE).values["temp_dew"] == 5


def test_the_wind_s_direction_stands_under_its_speed():
    rows = [f"2,8,{point},8" for point in ("静穏", "北北東", "東", "南西", "北")]
    below = [",,,風向,風向", ",,品質情報,,品質情報"]
    values = read(READER, download(",".join(["風速(m/s)"] * 4), rows, below), **HERE).values
    assert_array_equal(values["wind_direction"], [0, 22.5, 90, 225, 360])
    assert_array_equal(values["wind_speed"], 2)
    assert [COMPASS[point] for point in ("CALM", "NNE", "SW", "N", "西")] == [0, 22.5, 225, 360, 270]


def test_a_direction_may_carry_the_mark_of_its_quality():
    rows = ["2,8,西北西),5", "2,8,北],4", "2,8,東,8"]
    below = [",,,風向,風向", ",,品質情報,,品質情報"]
    values = read(READER, download(",".join(["風速(m/s)"] * 4), rows, below), **HERE).values
    assert_array_equal(values["wind_direction"], [292.5, np.nan, 90])


def test_only_normal_and_nearly_normal_values_are_used():
    rows = [f"5,{quality}" for quality in (8, 5, "", 4, 2, 1, 0)]
    values = read(READER, download("気温,気温", rows, [",,品質情報"]), **HERE).values
    assert_array_equal(values["temp_air"], [5, 5, 5, *[np.nan] * 4])


def test_an_element_without_its_value_column_is_missing():
    values = read(READER, download("気温,降水量", ["5,8"], [",,品質情報"]), **HERE).values
    assert values["temp_air"] == 5 and np.isnan(values["precipitation"])


@pytest.mark.parametrize(
    "stamp", ["2021/5/2 0:00:00", "2021-05-02 00:00", "2021/5/2", "2021年5月1日24時", "2021.5.1T24:00"]
)
def test_ways_to_write_midnight(stamp):
    reading = read(READER, [*download("気温", ["5"]), f"{stamp},6"], **HERE)
    assert stamps_of(reading) == ["2021-05-01 01:00", "2021-05-02 00:00"] and reading.step == 60
    assert (reading.origin.nature, reading.origin.japanese_holidays, reading.origin.wind_minutes) == ("observed", 1, 10)


def test_the_date_in_four_columns():
    lines = [",,,,追分原", "年,月,日,時,気温", "2021,5,1,24,6"]
    assert stamps_of(read(READER, lines, **HERE)) == ["2021-05-02 00:00"]
    assert wrong_line(READER, [*lines, "2021,5,1,25,6"], **HERE) == (4, "jma.bad_time")
    assert wrong_line(READER, [*lines, "2021,6,31,1,6"], **HERE) == (4, "jma.bad_time")


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        (["均質番号"], "jma.no_element_line"),
        (["年月日時,気温"], "jma.no_station_line"),
        ([",,,東京", "年,月,日,気温"], "jma.daily_values"),
        ([",東京", "年月,気温"], "jma.monthly_values"),
        ([",東京", "年,気温"], "jma.yearly_values"),
        (download("気温", ["×"]), "jma.no_values"),
        (download("気温", ["5"]), "jma.unknown_position"),
    ],
)
def test_downloads_that_cannot_serve(lines, code):
    assert refusal(READER, lines).code == code


def test_the_lines_that_should_name_the_elements_are_given():
    assert "lines 3 and 4 should" in refusal(READER, download("天気", ["1"]))


def test_cloud_beyond_ten_tenths_is_refused():
    assert wrong_line(READER, download("雲量", ["10", "11"]), **HERE) == (6, "jma.unknown_word")


@pytest.mark.parametrize(
    ("elements", "last_row", "refused"),
    [
        ("天気,天気,天気,天気,気温", "1,1", False),  # a spreadsheet may drop a missing value and its attributes
        ("天気,天気,天気,天気,気温", "1", True),
        ("天気,気温,天気,天気,天気", "1", True),
        ("気温,天気,天気,天気,天気", "1", False),
    ],
)
def test_a_row_is_cut_short_if_it_is_much_shorter_and_lacks_a_value(elements, last_row, refused):
    lines = download(elements, ["1,1,1,1,1", "1,1,1,1,1", last_row])
    if refused:
        assert wrong_line(READER, lines, **HERE) == (7, "jma.short_row")
    else:
        assert len(read(READER, lines, **HERE).starts) == 3


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["x"] * 11 + ["ダウンロードした時刻"], True),
        (["x"] * 12 + ["ダウンロードした時刻"], False),
        ([",均質番号"], True),
        ([",東京", "", "年月日時,気温"], True),
        (["x"] * 28 + [",東京", "年月日時,気温"], True),
        (["x"] * 29 + [",東京", "年月日時,気温"], False),
        (["My logger,1", "年月日時,気温"], False),
        (["年月日時,気温"], False),
    ],
)
def test_what_is_taken_for_a_download(lines, expected):
    assert READER.recognises(file_of(lines)) is expected


def test_a_listed_station_gives_its_site_and_heights():
    lines = download("風速,現地気圧", ["4,1000"], station="札幌")
    reading = read(READER, lines)
    assert reading.site.name == "Sapporo" and not reading.origin.notes
    assert_allclose(reading.values["wind_speed"], 4 * (10 / 59.7) ** 0.25)
    reading = read(READER, lines, station="Sapporo", anemometer=160)
    assert_allclose(reading.values["wind_speed"], 2)
    assert_allclose(reading.values["pressure"], 100104, atol=1)  # the barometer is 8.8 m above the ground
    assert list(read(READER, download("気温", ["4"], station="札幌"), anemometer=160).values) == ["temp_air"]


def test_a_station_of_the_same_name_far_away_is_another_one():
    lines = download("風速", ["4"], station="東京")
    assert read(READER, lines, site="35.7,139.7,20").site.name == "Tokyo"
    reading = read(READER, lines, site="36.35,138.6,950", anemometer=160)
    assert (reading.site.name, reading.site.elevation, reading.values["wind_speed"]) == ("東京", 950, 2)
    assert not reading.origin.notes
    assert codes_of(read(READER, download("気温", ["4"]), station="Tokyo").origin.notes) == ["jma.taken_to_lie_at"]


def test_one_of_several_stations_is_chosen_and_surveyed():
    lines = [",札幌,つくば（館野）", "年月日時,気温,気温", "2020/12/31 23:00,1,2", "2021/1/1 1:00,1,2"]
    assert read(READER, lines, station="Sapporo").values["temp_air"][0] == 1
    assert read(READER, lines, station="つくば").values["temp_air"][0] == 2
    assert refusal(READER, lines).code == "jma.several_stations"
    assert READER.survey(file_of(lines), request_of("つくば")) == Holding(Preference.DOWNLOAD, (), {2020, 2021})
    assert READER.survey(file_of(lines), request_of("Tokyo")) is None


def test_a_number_that_rests_on_too_few_samples_is_a_gap():
    assert_allclose(read(READER, download("気温(℃)", ["3.5]", "4.5"]), **HERE).values["temp_air"], [np.nan, 4.5])
