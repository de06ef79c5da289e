"""The hours of a normal year, in climates that are written down here and owe nothing to the stations' table."""

import subprocess
import sys
from functools import cache

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, SHARED, needs_shared
from numpy.testing import assert_allclose

from eaplugin import WeatherProvider
from eaplugin.physics import air
from eaplugin.sources.normal.monthly import MONTH, by_day, monthly
from eaplugin.sources.normal.radiation import MJ_A_DAY, daily_irradiance, hourly_irradiance, year_sun
from eaplugin.sources.normal.snow import hourly_snow_depth
from eaplugin.sources.normal.structure import fitted_structure
from eaplugin.sources.normal.year import hours_of_year
from eaplugin.weather import Site

#: Latitude, elevation, January's and July's temperature, daily range, humidity, clearness, rain and wind.
CLIMATES = {
    "hot city": (34.7, 20, 6, 29, 8, 65, 0.48, 110, 2.2),
    "frosty basin": (43.5, 200, -11, 19, 14, 76, 0.46, 70, 1.0),
    "windy cape": (42.0, 60, -2, 19, 4, 80, 0.44, 90, 8.0),
    "coral island": (24.3, 5, 19, 29.5, 4.5, 79, 0.45, 180, 4.5),
    "summit": (35.4, 3700, -18, 6, 6, 65, 0.62, 200, 11.0),
    "southern desert": (-24.0, 500, 30, 12, 15, 25, 0.68, 0, 3.0),
    "cloud forest": (5.0, 1500, 18, 18.5, 5, 96, 0.3, 600, 1.5),
}
JAPANESE = list(CLIMATES)[:5]


@cache
def made(climate):
    latitude, elevation, january, july, daily_range, humidity, clearness, rain, wind = CLIMATES[climate]
    site = Site(climate, latitude, 135, elevation, 9)
    sun = year_sun(site)
    temperature = (january + july) / 2 + (january - july) / 2 * np.cos(np.arange(12) * np.pi / 6)
    normals = {
        "temp_mean": temperature,
        "temp_max": temperature + 0.54 * daily_range,
        "temp_min": temperature - 0.46 * daily_range,
        "relative_humidity": np.full(12, humidity),
        "pressure": np.full(12, air.standard_pressure(elevation)),
        "daily_mj": clearness * monthly(sun.extraterrestrial) * MJ_A_DAY,
        "sunshine": (clearness - 0.2) / 0.55 * 30 * monthly(sun.daylight),
        "precipitation": np.full(12, rain),
        "wind_speed": np.full(12, wind),
        "wind_direction": np.full(12, 315),
    }
    year = hours_of_year(site, normals, fitted_structure())
    year["temp_dew"] = air.dew_point(air.vapour_pressure(year["temp_air"], year["relative_humidity"]))
    return year, normals, sun


@pytest.mark.parametrize("climate", CLIMATES)
def test_every_month_has_its_normals_and_no_hour_is_impossible(climate):
    year, normals, sun = made(climate)
    days = by_day(year["temp_air"])
    assert_allclose(monthly(days), normals["temp_mean"], atol=0.01)
    assert_allclose(monthly(days.max(axis=1)), normals["temp_max"], atol=0.3)
    assert_allclose(monthly(days.min(axis=1)), normals["temp_min"], atol=0.3)
    assert_allclose(monthly(year["relative_humidity"]), normals["relative_humidity"], atol=0.5)
    assert_allclose(monthly(year["ghi"]) * MJ_A_DAY, normals["daily_mj"], rtol=0.002)
    assert_allclose(monthly(year["wind_speed"]), normals["wind_speed"], rtol=0.002)
    assert all(np.isfinite(hours).all() for hours in year.values())
    assert (year["temp_dew"] < year["temp_air"]).all()
    assert (year["ghi"] >= 0).all() and (year["ghi"] <= sun.extraterrestrial).all()
    assert (year["ghi"] <= 1.2 * sun.clear + 1e-6).all()  # the EA method's limit


@pytest.mark.parametrize("climate", JAPANESE)
def test_in_japan_heat_and_moisture_level_off_and_rain_is_humid(climate):
    year, _, _ = made(climate)
    assert year["temp_dew"].max() < 29.5
    assert year["temp_air"].max() < 40
    raining = year["precipitation"] >= 1
    vapour = air.vapour_pressure(year["temp_air"], year["relative_humidity"])
    assert (year["temp_air"] - air.frost_point(vapour))[raining].mean() < 2  # 88 %, over ice in frost
    assert year["temp_air"][raining].max() < 32


def test_a_basin_s_wide_daily_range_brings_no_freak_days():
    hours = made("frosty basin")[0]["temp_air"]
    assert np.ptp(by_day(hours), axis=1).max() < 26
    assert np.abs(np.diff(hours)).max() < 9


def test_air_nears_saturation_on_a_windy_coast_but_does_not_pass_it_over_ice():
    assert made("coral island")[0]["relative_humidity"].max() > 97
    year, _, _ = made("frosty basin")
    hard_frost = year["temp_air"] < -20
    # Saturation over ice is 82 % of that over water at -20 C (ASHRAE Fundamentals, chapter 1, table 3).
    assert hard_frost.sum() > 50 and year["relative_humidity"][hard_frost].max() < 83


def test_tokyo_and_sapporo_keep_the_ways_of_their_own_hours():
    tokyo, sapporo = (WeatherProvider.from_station(name).source.table for name in ("Tokyo", "Sapporo"))
    # The ranges of JMA's years 2016-2024.
    assert 97.6 < tokyo.relative_humidity[tokyo.precipitation >= 1].mean() < 99.2
    assert 86.9 < sapporo.relative_humidity[sapporo.precipitation >= 1].mean() < 91.7
    assert 992 < sapporo.ghi.max() < 1128
    assert 72 <= sapporo.snow_depth.max() <= 133


def test_a_year_is_made_without_the_slow_imports():
    program = (
        "import sys; from eaplugin.sources.normal.year import station_year;"
        "from eaplugin.sources.station_lookup import find_station; station_year(find_station(3630));"
        "print(sorted({'scipy', 'pvlib'} & set(sys.modules)))"
    )
    result = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True, check=True)
    assert result.stdout.strip() == "[]"


def test_the_hottest_month_varies_less_upwards_in_a_hot_place_than_in_a_cool_one():
    def above_normal(climate):
        year, normals, _ = made(climate)
        return by_day(year["temp_air"])[MONTH == 6].mean(axis=1).max() - normals["temp_mean"][6]

    assert above_normal("coral island") < above_normal("hot city") < 0.7 * above_normal("frosty basin")


def test_a_dull_month_still_has_hours_as_bright_as_a_clear_sky():
    year, _, sun = made("windy cape")
    high = sun.clear > 500
    assert 0.95 < np.quantile(year["ghi"][high] / sun.clear[high], 0.97) < 1.1
    assert np.mean((year["ghi"] / sun.clear.clip(1))[high & (year["precipitation"] >= 1)]) < 0.25


def test_the_brightest_hour_does_not_hang_on_the_random_numbers():
    _, normals, sun = made("hot city")
    brightest = []
    for seed in range(8):
        structure = fitted_structure()._replace(seed=seed)
        days = daily_irradiance(normals, sun, structure.parameters, fitted_structure().daily_anomalies().sun)
        brightest.append(hourly_irradiance(normals, sun, structure, days, np.zeros(8760)).max())
    assert np.ptp(brightest) < 30  # Tokyo's, the steadiest of JMA's, ranges over 30 W/m2 in 2016-2024


def test_the_dew_point_follows_a_warm_spell_in_autumn():
    year, _, _ = made("frosty basin")
    temp_air, temp_dew = (by_day(year[name])[np.isin(MONTH, (8, 9, 10))] for name in ("temp_air", "temp_dew"))
    slope, _ = np.polyfit(np.diff(temp_air.mean(axis=1)), np.diff(temp_dew.mean(axis=1)), 1)
    assert 0.75 < slope < 1.25  # the autumns of Tokyo, Sapporo and Sendai


def test_wind_near_the_ground_has_more_calms_and_gusts_than_above_the_roofs():
    # JMA's hours of December 2017 to February 2018. The standard deviation over the mean was 0.64 to 0.78 at five
    # sheltered stations at 10 m, and 0.49 on Tokyo's roof.
    fuchu, tokyo = (WeatherProvider.from_station(name).source.table.wind_speed[: 50 * 24] for name in (44116, "Tokyo"))
    assert 0.64 < fuchu.std() / fuchu.mean() < 0.78
    assert 0.45 < tokyo.std() / tokyo.mean() < 0.58


def test_strong_winds_keep_their_direction_and_light_ones_wander():
    year, _, _ = made("hot city")
    turn = np.abs((np.diff(year["wind_direction"]) + 180) % 360 - 180)
    slower = np.minimum(year["wind_speed"][1:], year["wind_speed"][:-1])
    assert 0.001 < (turn[slower > 3] > 46).mean() < 0.023
    assert (turn[slower < 1] > 46).mean() > 0.25
    points = np.bincount(np.round(year["wind_direction"] / 22.5).astype(int) % 16)
    assert points.argmax() * 22.5 == 315 and points.min() > 0


def test_snow_has_the_depths_of_its_normals():
    year, normals, _ = made("frosty basin")
    deepest = np.array([60.0, 75, 70, 20, 0, 0, 0, 0, 0, 0, 10, 35])
    normals = normals | {"deepest_snow": deepest, "deepest_snow_of_year": np.full(12, 82.0)}
    depth = hourly_snow_depth(normals, year["temp_air"], year["precipitation"])
    greatest = [by_day(depth)[month == MONTH].max() for month in range(12)]
    assert_allclose(greatest, [60, 82, 70, 20, 0, 0, 0, 0, 0, 0, 10, 35], atol=3)
    growth = depth - np.roll(depth, 1)
    assert (year["precipitation"][growth > 1e-9] > 0).all() and growth.min() > -5


def test_without_its_normals_snow_follows_the_weather():
    assert made("coral island")[0]["snow_depth"].max() == 0
    depth = by_day(made("frosty basin")[0]["snow_depth"])
    assert depth[MONTH == 1].min() > 20 and depth[MONTH == 6].max() == 0


@pytest.mark.slow
@needs_shared
@pytest.mark.parametrize("name", ["tokyo", "sapporo", "sendai"])
def test_the_statistics_lie_among_those_of_nine_observed_years(name, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "calibration")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    from fit_normal_year import design_humidity, find_station, monthly_normals, observed_statistics
    from jma_years import common_year, observed_years
    from year_statistics import PERCENTS, of_year

    station = find_station(name)
    years = [common_year(year) for year in observed_years(SHARED / "data", name)]
    seen = observed_statistics(station, years)
    year = common_year(WeatherProvider.from_station(name).source)
    ours = pd.Series(of_year(year, monthly_normals(station), year_sun(station.site)))
    checked = ours.filter(
        regex=r"^(temperature|dew point|wind) [\d.]+ %|^irradiance 99|^(highest|brightest|deepest|wide)"
        r"|^humidity in rain"
        r"|^(temperature|radiation) (spread|persistence)$|^wet hours$|^radiation with range|^days above"
    )
    least, most = seen[checked.index].min(), seen[checked.index].max()
    margin = (most - least) / 10
    assert checked[(checked < least - margin) | (checked > most + margin)].to_dict() == {}
    pooled = np.concatenate([each["temp_air"] for each in years])
    assert_allclose(np.percentile(year["temp_air"], PERCENTS), np.percentile(pooled, PERCENTS), atol=1.5)
    assert design_humidity([year]) == pytest.approx(design_humidity(years), abs=1.5)
