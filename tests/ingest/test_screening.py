"""What is corrected or named in any source: shifted radiation, running totals, codes, and constant columns."""

import dataclasses

import numpy as np
import pandas as pd
import pytest
from helpers import SHARED, epw_text, made_up_weather, needs_shared
from hypothesis import given, settings
from hypothesis import strategies as st
from ingest_inputs import minutes, sine_of_sun
from logger_layouts import Logged, assert_true, codes_of, ingested
from numpy.testing import assert_allclose

from eaplugin import Remark, WeatherProvider
from eaplugin.ingest.reading import Layout
from eaplugin.ingest.running_totals import amounts_of, is_running_total
from eaplugin.ingest.screening import screened
from eaplugin.sources.place import Place
from eaplugin.sources.user_files import read_file

HOURS = 8 * 24
STARTS = minutes("2021-03-15T00:00") + 60 * np.arange(HOURS)
SOLAR = ["ghi", "dni", "dhi"]
ABOUT_SHIFTS = {"checks.radiation_moved", "checks.rows_moved", "checks.shifted_irradiance", "checks.changing_shift"}


def sunny(minutes_late=0):
    """Eight days of half-clear sky under pvlib's sun, with radiation that is stamped late."""
    sine = sine_of_sun(STARTS - minutes_late, 60)
    radiation = {"ghi": 600 * sine, "dhi": 200 * sine, "dni": 400 * np.minimum(10 * sine, 1)}
    return made_up_weather("2021-03-15", 8).assign(**radiation).round(1)


def shift_notes(weather):
    return ABOUT_SHIFTS.intersection(codes_of(weather))


@pytest.mark.parametrize("late", [60, -60, 30, -30])
def test_radiation_that_is_clearly_off_its_sun_is_moved_and_the_air_is_not(late):
    weather = ingested(epw_text(sunny(late)))
    assert shift_notes(weather) == {"checks.radiation_moved"}
    assert_allclose(weather.table.ghi[1:-1], sunny().ghi[1:-1], atol=12)
    assert_allclose(weather.table.ghi.sum(), sunny().ghi.sum(), rtol=0.002)
    assert_true(weather, "th", sunny())


def test_the_user_can_keep_shifted_radiation():
    weather = ingested(epw_text(sunny(60)), stamps="end")
    assert shift_notes(weather) == {"checks.shifted_irradiance"}
    assert_true(weather, "g", sunny(60))


def test_a_file_in_utc_is_moved_whole():
    truth = sunny()
    in_utc = pd.DataFrame(np.roll(truth, -9, axis=0), truth.index, truth.columns)
    weather = ingested(epw_text(in_utc))
    assert shift_notes(weather) == {"checks.rows_moved"}
    assert_true(weather, "tg", truth[9:].iloc[15:])


@pytest.mark.parametrize("offset", [0, 8])
def test_a_wall_that_delays_the_dawn_moves_nothing(offset):
    truth = sunny()
    truth.loc[truth.index.hour < 9, SOLAR] *= 0.05
    truth["ghi"] += offset  # as of a pyranometer that is not zeroed
    weather = ingested(epw_text(truth.round(1)))
    assert shift_notes(weather) == {"checks.shifted_irradiance"}
    assert_true(weather, "g", truth)


@pytest.mark.parametrize(("late", "is_named"), [(0, False), (-120, True), (180, True)])
def test_direct_irradiance_alone_is_checked_too(late, is_named):
    table = sunny(late)[["dni"]].shift(freq="1h").rename_axis("time")
    assert ("checks.sunlight_at_night" in codes_of(ingested(table.to_csv()))) == is_named


def test_good_radiation_gets_no_note():
    assert not shift_notes(ingested(epw_text(sunny())))


def test_a_diffuse_of_zero_does_not_replace_global(from_text):
    table = from_text(epw_text(sunny().assign(dhi=0))).source.table
    assert_allclose(table.ghi, sunny().ghi, atol=1)
    assert_allclose(table.dhi.sum(), sunny().dhi.sum(), rtol=0.05)


def test_a_constant_column_gives_way_to_another_file_s(tmp_path):
    layout = Logged("time,temp (C),rh (%)", "{end:%Y-%m-%d %H:%M},{t},{h}", "")
    (tmp_path / "both").mkdir()
    (tmp_path / "both" / "a.csv").write_text(layout.text(sunny().assign(temp_air=0)))
    (tmp_path / "both" / "b.csv").write_text(layout.text(sunny().assign(relative_humidity=50)))
    weather = WeatherProvider.from_file("both", 60, station=3630, overlay=True)
    assert_allclose(weather.frame("03-16", "03-20").temp_air, sunny().temp_air["2021-03-16":"2021-03-20"], atol=0.01)


def test_an_epw_of_arcclimate_is_moved_an_hour_earlier_and_keeps_its_global(from_text):
    truth = sunny()
    late = pd.DataFrame(np.roll(truth, 1, axis=0), truth.index, truth.columns).assign(dhi=0, ghi_extra=999)
    source = from_text(epw_text(late, "-,-,JPN,-,-,35.69,139.75,9.0,0.0")).source
    assert "epw.arcclimate_late" in codes_of(source)
    assert source.origin.nature == "modelled" and (source.remarks.temp_air != Remark.OBSERVED).all()
    assert_allclose(source.table[["temp_air", "ghi"]][:-1], truth[["temp_air", "ghi"]][: len(source.table) - 1], atol=1)


def test_fields_after_the_elevation_are_passed_over():
    site = ingested(epw_text(sunny(), "Tokyo,-,JPN,x,47662,35.69,139.75,9,25,Cfa,2024"), site=None).site
    assert (site.latitude, site.longitude, site.utc_offset, site.elevation) == (35.69, 139.75, 9, 25)


def test_codes_in_three_hourly_rows_do_not_spread():
    truth = sunny()[2::3].assign(precipitation=0.0)
    coded = truth.copy()
    coded.loc[coded.index[20], ["temp_air", "precipitation", "wind_direction"]] = 99.9, 999.9, 999.9
    layout = Logged("time,temp (C),rain (mm),wind direction", "{end:%Y-%m-%d %H:%M},{t},{r},{d}", "")
    table = ingested(layout.text(coded)).table
    assert table.temp_air.max() <= truth.temp_air.max() + 1 and table.precipitation.max() == 0


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(st.integers(0, 2**32), st.sampled_from([1, 10, 60, 180]), st.sampled_from([None, 1, 7]), st.integers(0, 9))
def test_any_running_total_gives_back_its_rain_and_no_rain_is_taken_for_a_total(seed, interval, reset_days, hour):
    random = np.random.default_rng(seed)
    ends = interval * np.arange(1.0, 28 * 1440 // interval + 1)
    is_wet = np.repeat(random.random(28 * 4) < 0.2, 360 // interval)
    rain = is_wet * random.integers(0, 6, len(ends)) * 0.5
    rain[0] = 0
    period = (ends - 1 - hour // 3 * 180) // (1440 * reset_days) if reset_days else np.zeros(len(ends))
    total = pd.Series(rain).groupby(period).cumsum().to_numpy() + (0 if reset_days else 112.5)
    assert not is_running_total(rain, ends, interval)
    assert is_running_total(total, ends, interval)
    # After a reset, a total that is at once as high as before hides that reset.
    is_after_reset = np.diff(period, prepend=period[0]) > 0
    assert_allclose(amounts_of(total, ends, interval)[~is_after_reset], rain[~is_after_reset])


RAIN = np.zeros(96)
RAIN[30:36] = 1, 2, 5, 3, 1, 0.5
RAIN[70:73] = 2, 2, 1


def with_rain(rain, step=60):
    table = made_up_weather("2021-07-19", len(rain) * step // 1440, step)[["temp_air"]].assign(precipitation=rain)
    return ingested(table.shift(freq=f"{step}min").rename_axis("time").to_csv())


def test_a_total_that_drops_to_zero_for_a_row_gives_no_cloudburst():
    total = 50 + RAIN.cumsum()
    total[50:52] = 0
    assert_allclose(with_rain(total).table.precipitation.fillna(0), RAIN)


def test_a_counter_that_is_full_during_a_rain():
    assert_allclose(with_rain((RAIN.cumsum() + 97) % 100).table.precipitation.sum(), 17.5 - 2)  # the 2 mm that fill it


def test_a_total_of_a_day_on_which_it_never_stops_raining():
    rain = np.tile([0, 2, 1, 3.0], 6)
    assert_allclose(with_rain(40 + rain.cumsum()).table.precipitation, rain)


def test_a_daily_total_of_a_rain_that_lasts_over_midnight():
    rain = np.zeros(96)
    rain[42:51] = 1, 2, 1, 3, 1, 2, 9, 1, 2
    assert_allclose(with_rain(rain.reshape(4, 24).cumsum(axis=1).ravel()).table.precipitation, rain)


def test_a_total_that_is_reset_each_hour():
    rain = np.repeat(RAIN, 6)
    assert_allclose(with_rain(rain.reshape(-1, 6).cumsum(axis=1).ravel(), 10).table.precipitation, rain)
    assert_allclose(with_rain(rain, 10).table.precipitation, rain)


@pytest.mark.parametrize("rain", [0.1, 5])
def test_an_epw_s_constant_rain_is_kept_and_named(from_text, rain):
    weather = from_text(epw_text(made_up_weather("2021-07-19", 2).assign(precipitation=rain)))
    assert_allclose(weather.frame().precipitation, rain)
    assert any(f"precipitation is {rain} throughout" in note for note in weather.notes)
    assert not any("is a running total" in note for note in weather.notes)


def test_the_sum_of_the_last_24_hours_is_named():
    assert "checks.steady_rain" in codes_of(with_rain(np.convolve(RAIN, np.ones(24))[:96]))
    assert not codes_of(with_rain(RAIN))


@pytest.mark.parametrize(("heaviest_other", "expected"), [(5, np.nan), (60, 99.9)])
def test_a_rain_of_99_9_is_a_code_unless_the_record_has_such_storms(heaviest_other, expected):
    rain = RAIN.copy()
    rain[32:34] = heaviest_other, 99.9
    assert_allclose(with_rain(rain).table.precipitation.iloc[33], expected)


def test_an_irradiance_of_999_9_at_dawn_is_a_gap():
    table = sunny()[["temp_air", "ghi"]].shift(freq="1h").rename_axis("time")
    table.loc["2021-03-17 07:00", "ghi"] = 999.9
    assert list(np.flatnonzero(ingested(table.to_csv()).table.ghi.isna())) == [2 * 24 + 6]


@needs_shared
@pytest.mark.slow
def test_no_week_of_real_observations_is_corrected():
    year = read_file(SHARED / "data" / "jma_hourly" / "sapporo_2019.csv", Place(), Layout())
    for first in range(0, 364 * 24, 7 * 24):
        rows = slice(first, first + 7 * 24)
        values = {element: year.values[element][rows] for element in ("ghi", "temp_air", "precipitation")}
        week = screened([dataclasses.replace(year, starts=year.starts[rows], values=values, remarks={})])
        for element, column in values.items():
            assert_allclose(week.table[element], column)
