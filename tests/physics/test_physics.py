import datetime as dt

import numpy as np
import pandas as pd
import pvlib
import pytest
from helpers import CHICAGO, needs_engine
from numpy.testing import assert_allclose

from eaplugin.physics import air, longwave, snow, sun, wind
from eaplugin.physics.daylight import igawa
from eaplugin.physics.ground import ground_temperature
from eaplugin.physics.noise import white_noise
from eaplugin.weather import Site


@pytest.mark.parametrize(("latitude", "longitude", "zone"), [(35.7, 139.8, 9), (-33.9, -70.7, -4), (78.2, 15.6, 1)])
def test_sun_agrees_with_the_full_algorithm_through_a_leap_year(latitude, longitude, zone):
    minutes = np.arange(7.5, 1440, 197)
    ours = sun.sun_position(Site("", latitude, longitude, 0, zone), dt.date(2020, 1, 1), 366, minutes)
    offsets = (np.arange(366)[:, None] * 1440 + minutes - zone * 60).ravel()
    times = pd.Timestamp("2020-01-01", tz="UTC") + pd.to_timedelta(offsets, "min")
    theirs = pvlib.solarposition.spa_python(times, latitude, longitude)
    assert_allclose(ours.elevation, theirs.elevation, atol=0.005)
    assert_allclose((ours.azimuth - theirs.azimuth + 180) % 360, 180, atol=0.05)


def test_air_mass_is_pvlibs():
    elevation = np.linspace(0, 90, 181)
    assert_allclose(sun.air_mass(elevation), pvlib.atmosphere.get_relative_airmass(90 - elevation), rtol=1e-12)


def test_saturation_pressure_matches_ashrae_and_dew_point_inverts_it():
    assert_allclose(air.saturation_pressure(np.array([5.0, 25, 50])), [872.5, 3169.2, 12349.9], rtol=3e-4)
    temperatures = np.linspace(-70, 50, 241)
    assert_allclose(air.dew_point(air.saturation_pressure(temperatures)), temperatures, atol=0.01)


def test_kondo_by_hand_and_its_inverse():
    temp, dew = np.array([20.0]), np.array([10.0])
    assert_allclose(longwave.kondo(temp, dew, np.array([1.0])), 418.77 * 0.76617, rtol=1e-4)
    assert_allclose(longwave.kondo(temp, dew, np.array([0.0])), 418.77, rtol=1e-4)
    assert_allclose(longwave.cloud_factor_of_longwave(longwave.kondo(temp, dew, np.array([0.4])), temp, dew), 0.4)
    assert_allclose(longwave.cloud_factor_of_cover(np.array([10.0]), dew, np.array([True])), 0.236, atol=1e-3)


def test_wind():
    assert_allclose(wind.wind_at_height(np.array([4.0]), 160), 2)
    eastward, northward = wind.components(np.array([2.0, 3.0]), np.array([270.0, 180.0]))
    assert_allclose([eastward, northward], [[2, 0], [0, 3]], atol=1e-12)
    assert_allclose(wind.direction_of(eastward, northward), [270, 180])


def test_snow_falls_at_2_c_and_below_and_melts_to_bare_ground():
    change = snow.snow_change(np.array([10.0, 10, 0]), np.array([2.0, 2.1, 9]), np.array([-1.0, -1, 100]), 1)
    assert_allclose(snow.snow_depth(change, np.full(3, np.nan)), [4.7282, 4.6964, 0])
    assert_allclose(snow.snow_depth(change, np.array([30, np.nan, 7])), [30, 29.9682, 7])


def test_daylight_stays_physical_for_any_sky():
    random = np.random.default_rng(0)
    elevation, extra = random.uniform(0.01, 90, 20000), np.full(20000, 1367.0)
    ghi = sun.global_limit(elevation, extra) * random.uniform(0.001, 1, 20000)
    dhi = ghi * random.uniform(0.03, 1, 20000)
    light = igawa(ghi, (ghi - dhi) / sun.sine(elevation), dhi, elevation, extra, random.uniform(0.1, 7, 20000))
    assert (np.array(light) >= 0).all()
    assert (light.global_illuminance <= 200 * ghi).all()
    assert 105 < np.median(light.global_illuminance / ghi) < 130


@needs_engine
def test_ground_temperatures_equal_those_of_the_energyplus_converter():
    printed = CHICAGO.read_text(encoding="latin-1").splitlines()[3].split(",")[2:]
    table, _ = pvlib.iotools.read_epw(CHICAGO)
    monthly = table.groupby("month").temp_air.mean().to_numpy()
    for start in (0, 16, 32):
        expected = np.array(printed[start + 4 : start + 16], dtype=float)
        assert_allclose(ground_temperature(monthly, float(printed[start])), expected, atol=0.07)


def test_noise_is_standard_normal_and_fixed_by_its_key():
    noise = white_noise((1, 2), 100000)
    assert abs(noise.mean()) < 0.01 and abs(noise.std() - 1) < 0.01
    assert (white_noise((1, 2), 10) == noise[:10]).all()
    assert abs(np.corrcoef(noise, white_noise((1, 3), 100000))[0, 1]) < 0.01
