"""Values and labels of a table that look like outdoor weather, and are something else."""

import numpy as np
import pandas as pd
import pytest
from containers import workbook
from helpers import made_up_weather
from ingest_inputs import refused
from logger_layouts import SITE, TRUTH, Logged, assert_true, codes_of, ingested
from numpy.testing import assert_allclose

from eaplugin import WeatherProvider
from eaplugin.options import WeatherOptions
from eaplugin.pipeline import read_sources

END = "{end:%Y-%m-%d %H:%M}"
ELEMENTS = ["temp_air", "relative_humidity", "ghi", "wind_speed", "wind_direction", "precipitation"]


def with_noon_row(header, row, cells):
    lines = Logged(header, f"{END},{row}", "").text().splitlines()
    lines[36] = f"2021-07-20 12:00,{cells}"
    return ingested("\n".join(lines))


def lacks(weather, element):
    return element not in weather.table or weather.table[element].isna().all()


@pytest.mark.parametrize("code", ["99", "255", "88.8", "-40", "0"])
def test_a_code_in_a_whole_row_is_a_gap_also_where_it_could_be_weather(code):
    weather = with_noon_row("time," + ",".join(ELEMENTS), "{t},{h},{g},{w},{d},{r}", ",".join([code] * 6))
    table = weather.table[ELEMENTS]
    assert table.iloc[35].isna().all() and table.isna().sum().sum() == 6
    assert "checks.impossible" in codes_of(weather)


def test_an_absent_sensor_s_code_is_no_code_in_other_columns():
    truth = TRUTH.assign(relative_humidity=np.resize([98, 99], len(TRUTH)))
    assert_true(ingested(Logged("time,rh (%),wind (m/s)", END + ",{h},99", "").text(truth)), "h", truth)


def test_nines_are_codes_before_their_unit_is_converted():
    table = with_noon_row("time,temp (C),wind (km/h),rain (in)", "{t},{kmh},{inches}", "25,99.9,9.99").table
    assert table[["temp_air", "wind_speed", "precipitation"]].iloc[35].isna().tolist() == [False, True, True]


@pytest.mark.parametrize("lowest", [-180, 170])
def test_directions_past_north_are_no_gaps(lowest):
    truth = TRUTH.assign(wind_direction=np.linspace(5, 355, len(TRUTH)))
    written = truth.assign(wind_direction=(truth.wind_direction - lowest) % 360 + lowest)
    assert_true(ingested(Logged("time,wind dir (deg)", END + ",{d}", "").text(written)), "d", truth)


@pytest.mark.parametrize(
    ("label", "cell", "element"),
    [
        ("温度(室内)(℃)", "{t}", "temp_air"),
        ("Temperature (soil) [C]", "{t}", "temp_air"),
        ('"Temp, °F (LGR S/N: 2001, LBL: Water)"', "{f}", "temp_air"),
        ("日射量(傾斜面)(W/m2)", "{g}", "ghi"),
        ("Pressure (sea level) (hPa)", "{hpa}", "pressure"),
        ("Ch1\n,,室内\n,m/s,℃", "{t}", "temp_air"),
    ],
)
def test_a_column_of_something_else_is_not_used_unless_it_is_asked_for(label, cell, element):
    text = Logged(f"time,wind (m/s),{label}", END + ",{w}," + cell, "").text()
    weather = ingested(text)
    assert lacks(weather, element) and "logger.unused_columns" in codes_of(weather)
    assert_allclose(ingested(text, columns={element: "#3"}).table[element], TRUTH[element], atol=0.1)


def test_the_outdoor_column_is_chosen():
    assert_true(ingested(Logged("日時,温度(室内)[℃],温度(屋外)[℃]", END + ",{other},{t}", "").text()), "t")
    assert_true(ingested(Logged("time,Temperature (above ground) [C]", END + ",{t}", "").text()), "t")


@pytest.mark.parametrize("step", [10, 60])
def test_a_refusal_for_an_absent_element_lists_the_unused_columns(step):
    table = made_up_weather("2021-07-19", 2, step).shift(freq=f"{step}min")[ELEMENTS]
    table.rename(columns={"relative_humidity": "Ua"}).rename_axis("time").to_csv("a.csv")
    with refused("choice.complete_with_overlay", "Ua.*--column"):
        WeatherProvider.from_file("a.csv", site=SITE).frame()


@pytest.mark.parametrize(("label", "value"), [("湿球温度(℃)", 25), ("Vapor Pressure (kPa)", 2.84)])
def test_other_measures_of_humidity_give_the_dew_point(label, value):
    """On the psychrometric chart, air of 30 C with a wet bulb of 25 C has 2.84 kPa and a dew point of 23.2 C."""
    rows = "\n".join(f"2021-07-19 {hour}:00,{30 + (hour > 12)},{value + (hour > 12)}" for hour in range(1, 25))
    assert ingested(f"time,乾球温度(℃),{label}\n{rows}").table.temp_dew.iloc[0] == pytest.approx(23.2, abs=0.1)


def test_humidity_as_a_fraction():
    assert_true(ingested(Logged("time,°C Air Temperature,RH Relative Humidity", END + ",{t},{h1}", "").text()), "th")


def test_a_date_that_stands_only_in_its_first_row():
    lines = Logged("日付,時,気温(℃)", "{start:%Y/%m/%d},{hour},{t}", "").text().splitlines()
    merged = [line if number % 24 == 0 else line[10:] for number, line in enumerate(lines[1:])]
    assert_true(ingested("\n".join([lines[0], *merged])), "t")


@pytest.mark.parametrize("header", ["dateutc,temp (C)", "時差: +0時間\n日時,気温(℃)"])
def test_a_zone_that_is_joined_to_a_word(header):
    assert_true(ingested(Logged(header, "{utc:%Y-%m-%d %H:%M},{t}", "").text()), "t")


def test_a_sheet_of_notes_states_the_clock_and_the_place():
    rows = [[f"{start - pd.Timedelta(hours=8)}", value] for start, value in TRUTH.temp_air.items()]
    notes = [["Time zone", "UTC"], ["Latitude", 35.69], ["Longitude", 139.75]]
    weather = ingested(workbook({"Data": [["time", "temp (C)"], *rows], "Info": notes}), "a.xlsx", site=None)
    assert_true(weather, "t")
    assert weather.site.latitude == 35.69


@pytest.mark.parametrize(("rain", "is_named"), [([1, 3, 3, 0], True), ([1, 3, 2, 0], False)])
def test_one_evening_s_rain_that_may_be_a_daily_total_is_named(rain, is_named):
    truth = TRUTH.assign(precipitation=0.0)
    truth.iloc[21:25, truth.columns.get_loc("precipitation")] = rain
    text = Logged("time,temp (C),rain (mm)", END + ",{t},{r}", "").text(truth)
    assert ("logger.may_be_total" in codes_of(ingested(text))) == is_named
    if is_named:
        assert ingested(text, units={"precipitation": "mm-cumulative"}).table.precipitation.sum() == 3


def test_ten_minutes_of_rain_in_each_minute_s_row_is_not_counted_ten_times():
    rain = pd.Series(0.0, pd.date_range("2021-07-19 00:01", periods=1440, freq="min"))
    rain.iloc[600:630] = 0.5
    text = rain.rolling(10, min_periods=1).sum().rename("10分間雨量(mm)").rename_axis("日時").to_csv()
    assert ingested(text).table.precipitation.sum() == pytest.approx(15)


@pytest.mark.parametrize(
    ("title", "nature"), [("Source: ERA5", "modelled"), ("数値予報 MSM", "modelled"), ("Roof", "observed")]
)
def test_a_table_that_names_a_model_is_not_observed(title, nature):
    assert ingested(Logged(f"{title}\ntime,temp (C)", END + ",{t}", "").text()).origin.nature == nature


def test_pvlib_s_renamed_table_of_nasa_power_is_not_observed():
    table = TRUTH[["ghi", "temp_air", "wind_speed"]].tz_localize("Etc/GMT-9").tz_convert("UTC").round(2)
    weather = read_sources(WeatherOptions(frame=table.assign(WD10M=TRUTH.wind_direction.to_numpy()), site=SITE)).main
    assert weather.origin.nature == "modelled"
    assert_true(weather, "g")
    weather = read_sources(WeatherOptions(frame=table, site=SITE)).main
    assert weather.origin.nature == "given" and "logger.may_be_power" in codes_of(weather)


@pytest.mark.parametrize("title", ["Time stamps mark the middle of each interval", "時刻は区間の中央"])
def test_stamps_in_the_middle_of_their_intervals(title):
    text = Logged(f"{title}\ntime,temp (C),ghi (W/m2),rain (mm)", "{start:%Y-%m-%d %H}:30,{t},{g},{r}", "").text()
    assert_true(ingested(text), "tgr")
