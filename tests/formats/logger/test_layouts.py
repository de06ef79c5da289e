"""The same weather in many makers' layouts, and what a table states of its clock, its units and its place."""

import contextlib
import tempfile

import numpy as np
import pytest
from helpers import made_up_weather
from hypothesis import given, settings
from hypothesis import strategies as st
from ingest_inputs import refused
from logger_layouts import CLOCKS, LAYOUTS, MAKERS, SITE, TRUTH, UNITS, Logged, assert_true, codes_of, ingested
from numpy.testing import assert_allclose

END = "{end:%Y-%m-%d %H:%M}"
UTC = "{utc:%Y-%m-%d %H:%M}"


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout_gives_the_weather_that_was_written(name):
    layout = LAYOUTS[name]
    weather = ingested(layout.text().encode(layout.encoding), site=None if layout.states_place else SITE)
    assert_true(weather, layout.holds)
    assert (weather.site.latitude, weather.site.longitude, weather.site.elevation) == pytest.approx(SITE, abs=0.01)


@settings(max_examples=15, deadline=None, derandomize=True, database=None)
@given(
    layout=st.sampled_from([*CLOCKS.values(), *(each for each in UNITS.values() if "r" not in each.holds)]),
    first=st.dates(np.datetime64("2008-04-01").item(), np.datetime64("2008-10-20").item()),  # New York's summer time
    seed=st.integers(0, 2**32),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
)
def test_any_weather_is_read_back_in_any_encoding(layout, first, seed, encoding, line_end):
    truth = made_up_weather(first, 3, seed=seed)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        weather = ingested(layout.text(truth).replace("\n", line_end).encode(encoding))
    assert_true(weather, layout.holds, truth)


def test_labels_in_two_rows_are_joined_and_the_user_gives_their_units():
    davis = Logged(
        "\t\tTemp\tHi\tOut\tWind\tWind\tWind\tHi\t\tRain\tSolar\tIn \n"
        "Date\tTime\tOut\tTemp\tHum\tSpeed\tDir\tRun\tSpeed\tRain\tRate\tRad.\tTemp",
        "{end:%m/%d/%y}\t{end:%I:%M %p}\t{f}\t{other}\t{h}\t{mph}\t{letters}\t3\t{gust}\t{inches}\t0\t{g}\t{other}",
        "thwdrg",
    )
    text = davis.text().replace(" AM", " a").replace(" PM", " p")
    with refused("units.in_doubt", "--unit temp_air="):
        ingested(text)
    with refused("units.in_doubt", "m/s or mph"):
        ingested(text, units={"temp_air": "F"})
    assert_true(ingested(text, units={"temp_air": "F", "wind_speed": "mph", "precipitation": "in"}), davis.holds)


def test_a_date_with_columns_of_hours_and_minutes():
    text = Logged(
        "date,hour,minute,temp (C)", "{start:%Y/%m/%d},{start.hour},30,0\n{end:%Y/%m/%d},{end.hour},0,{t}", ""
    )
    weather = ingested(text.text())
    assert weather.step == 30
    assert_allclose(weather.table.temp_air[1::2], TRUTH.temp_air)


def test_a_remark_may_hold_commas_and_line_breaks():
    text = Logged("time,remark,temp (C),rh (%)", END + ',"cleaned, then\nlevelled",{t},{h}', "").text()
    assert_true(ingested(text), "th")


@pytest.mark.parametrize("title", ["Time zone: Eastern", "Start: 2021-07-18 16:00 UTC", "Time zone: CST"])
def test_a_zone_that_is_not_used_is_named(title):
    text = Logged(f"{title}\ntime,temp (C)", UTC + ",{t}", "").text()
    assert "logger.doubtful_zone" in codes_of(ingested(text))
    weather = ingested(text, time_zone="UTC")
    assert_true(weather, "t")
    assert "logger.doubtful_zone" not in codes_of(weather)


@pytest.mark.parametrize("zone", ["CST", "GMT 04:00"])
def test_a_zone_with_several_meanings_is_refused(zone):
    with refused("stamps.unknown_zone", f"'{zone}'.*--time-zone"):
        ingested(Logged(f"time ({zone}),temp (C)", END + ",{t}", "").text())


def test_decimal_hours_are_not_taken_for_minutes():
    with refused("stamps.unreadable", "13.5"):
        ingested("time,temp (C)\n19.07.2021 13.00,20\n19.07.2021 13.5,21\n19.07.2021 14.00,22\n")


def test_the_wind_is_moved_from_the_height_in_its_label():
    text = Logged("time,wind_speed_100m,wind_speed_2.5m,temp_0.1m (C)", END + ",{gust},{w},{t}", "").text()
    weather = ingested(text)
    assert_allclose(weather.table.wind_speed, TRUTH.wind_speed * 2**0.5)  # (10 / 2.5) ** 0.25
    assert "temp_air" not in weather.table or weather.table.temp_air.isna().all()
    assert_true(ingested(text, anemometer=10), "w")


@pytest.mark.parametrize("word", ["NAN", "Missing", "no data", "#NUM!", "////", "欠測", "-32768", "6999", "9.9E+37"])
def test_words_and_codes_for_no_value_are_gaps(word):
    lines = Logged("time,temp (C),ghi (W/m2),rain (mm)", END + ",{t},{g},{r}", "").text().splitlines()
    lines[36] = f"2021-07-20 12:00,{word},{word},{word}"
    table = ingested("\n".join(lines)).table[["temp_air", "ghi", "precipitation"]]
    assert table.iloc[35].isna().all() and table.isna().sum().sum() == 3


def test_a_day_s_rain_in_each_row_is_refused():
    truth = TRUTH.assign(precipitation=np.repeat([0, 12.5, 3, 0], 24))
    text = Logged("time,temp (C),rain (mm)", END + ",{t},{r}", "").text(truth)
    with refused("logger.daily_sum", "--column precipitation="):
        ingested(text)
    assert_true(ingested(text, columns={"precipitation": ""}), "t")


def test_the_last_hour_s_rain_in_rows_of_ten_minutes_is_not_counted_six_times():
    table = made_up_weather("2021-07-19", 2, 10).shift(freq="10min")
    table.iloc[-6:, -1] = 0
    logged = table[["temp_air"]].assign(時間雨量=table.precipitation.rolling(6, min_periods=1).sum())
    weather = ingested(logged.rename_axis("time").to_csv())
    assert weather.table.precipitation.sum() == pytest.approx(table.precipitation.sum())


def test_unknown_labels_are_listed_with_the_option_that_names_them():
    text = Logged("Roof\nZeit,K1,K2", END + ",{t},{h}", "").text()
    with refused("logger.unknown_labels", "line 2.*UTF-8.*Zeit, K1, K2.*--column"):
        ingested(text)
    assert_true(ingested(text, columns={"temp_air": "K1", "relative_humidity": "#3"}), "th")


def test_one_damaged_byte_is_named_with_its_line_and_the_encoding():
    lines = MAKERS["a Japanese station"].text().encode().split(b"\n")
    lines[56] = lines[56].replace(b"1013", b"1\xff13")
    assert_true(ingested(b"\n".join(lines)), "th")  # in a column that is not used
    lines = Logged("日時,気温(℃),湿度(%)", END + ",{t},{h}", "").text().encode().split(b"\n")
    lines[56] += b"\xff"
    with refused("text.damaged_character", "line 57.*UTF-8"):
        ingested(b"\n".join(lines))


def test_months_from_different_years_are_a_typical_year():
    truth = made_up_weather("2017-01-01", 365)
    years = np.array([1988, 1996, 1990, 2003, 1985, 1999, 1991, 2001, 1987, 1994, 2005, 1989])[truth.index.month - 1]
    rows = zip(truth.index, years, truth.temp_air, strict=True)
    lines = [f"{start:%m/%d}/{year},{start.hour + 1}:00,{value}" for start, year, value in rows]
    weather = ingested("\n".join(["Date,Time,Dry-bulb (C)", *lines]))
    assert weather.origin.typical
    assert_true(weather, "t", truth)
