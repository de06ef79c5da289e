import datetime as dt

import numpy as np
import pandas as pd
import pvlib
import pytest
from numpy.testing import assert_allclose

from eaplugin.physics import sun
from eaplugin.weather import Site

TOKYO = Site("Tokyo", 35.7, 139.8, 0, 9)


@pytest.mark.parametrize(
    ("latitude", "longitude", "zone"),
    [
        (35.7, 139.8, 9),
        (-33.9, -70.7, -4),
        (78.2, 15.6, 1),
        (-45, 180, 0),  # the sun crosses the meridian near this clock's midnight, where the hour angle wraps
    ],
)
def test_sun_agrees_with_the_full_algorithm_through_a_leap_year(latitude, longitude, zone):
    minutes = np.arange(7.5, 1440, 197)
    ours = sun.sun_position(Site("", latitude, longitude, 0, zone), dt.date(2020, 1, 1), 366, minutes)
    offsets = (np.arange(366)[:, None] * 1440 + minutes - zone * 60).ravel()
    times = pd.Timestamp("2020-01-01", tz="UTC") + pd.to_timedelta(offsets, "min")
    theirs = pvlib.solarposition.spa_python(times, latitude, longitude)
    assert_allclose(ours.elevation, theirs.elevation, atol=0.005)
    assert_allclose((ours.azimuth - theirs.azimuth + 180) % 360, 180, atol=0.05)
    distance = pvlib.solarposition.nrel_earthsun_distance(times)
    assert_allclose(ours.dni_extra, 1367 / distance**2, atol=0.005)


def test_at_midnight_only_the_parallax_differs_from_the_full_algorithm():
    ours = sun.sun_position(Site("", 0, 100, 0, -3), dt.date(2021, 4, 1), 3, np.zeros(1))
    times = pd.date_range("2021-04-01 03:00", periods=3, freq="D", tz="UTC")
    theirs = pvlib.solarposition.spa_python(times, 0, 100, delta_t=69).elevation
    distance = pvlib.solarposition.nrel_earthsun_distance(times, delta_t=69)
    parallax = 8.794 / 3600 / distance * np.cos(np.radians(theirs))
    assert_allclose(ours.elevation, theirs + parallax, rtol=0, atol=1e-6)


def test_the_example_in_the_report_on_spa():
    """Reda and Andreas 2004, table A5.1: Golden on 17 October 2003 at 12:30:30. Refraction adds 0.016 degree there."""
    golden = Site("Golden", 39.742476, -105.1786, 1830.14, -7)
    position = sun.sun_position(golden, dt.date(2003, 10, 17), 1, np.array([750.5]))
    assert_allclose(position.elevation, 90 - 50.11162 - 0.016, atol=0.005)
    assert_allclose(position.azimuth, 194.34024, atol=0.005)


def test_sun_by_minute_is_at_the_middle_of_each_minute():
    times = pd.date_range("2020-06-01 00:00:30", periods=2880, freq="min", tz="Etc/GMT-9")
    theirs = pvlib.solarposition.spa_python(times, TOKYO.latitude, TOKYO.longitude)
    assert_allclose(sun.sun_by_minute(TOKYO, dt.date(2020, 6, 1), 2).elevation, theirs.elevation, atol=0.005)


def test_spa_is_loaded_apart_from_the_pvlib_package():
    assert sun._load_spa() is not pvlib.spa
    assert sun._load_spa().__file__ == pvlib.spa.__file__


def test_spa_is_imported_as_usual_where_its_file_cannot_be_found(monkeypatch):
    monkeypatch.setattr(sun, "find_spec", lambda name: None)
    assert sun._load_spa.__wrapped__() is pvlib.spa


def test_sine_is_0_at_night():
    assert_allclose(sun.sine(np.array([-20.0, 0, 30, 90])), [0, 0, 0.5, 1])


def test_air_mass_is_pvlibs_and_that_of_the_horizon_at_night():
    elevation = np.linspace(0, 90, 181)
    assert_allclose(sun.air_mass(elevation), pvlib.atmosphere.get_relative_airmass(90 - elevation), rtol=1e-12)
    assert_allclose(sun.air_mass(np.array(-10.0)), 37.92, atol=0.001)


def test_clear_direct_by_hand():
    elevation = np.array([0.5, 30, 90])
    mass = pvlib.atmosphere.get_relative_airmass(90 - elevation)
    assert_allclose(sun.clear_direct(elevation, np.full(3, 1400.0)), 1400 * np.exp(np.log(0.76) * mass**0.678))
    assert sun.clear_direct(np.array([-0.5, 0]), np.full(2, 1400.0)).tolist() == [0, 0]


def test_standard_global_by_hand():
    """The air mass at 30 degrees is 1.99429."""
    assert_allclose(sun.standard_global(np.array(30.0), np.array(1400.0)), 1176 / 1.99429 * 0.897905, rtol=1e-5)


def test_the_limit_is_set_by_extraterrestrial_irradiance_at_the_horizon_and_by_the_clear_sky_above():
    limit = sun.global_limit(np.array([-5, 0.1, 30]), np.full(3, 1400.0))
    assert_allclose(limit, [0, 1.1 * 1400 * 0.00174533, 1.2 * 529.48], rtol=1e-5)
