import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from eaplugin.physics import air


def test_saturation_pressure_matches_ashraes_table():
    """ASHRAE Fundamentals, chapter 1, table 3."""
    assert_allclose(air.saturation_pressure(np.array([5.0, 25, 50])), [872.5, 3169.2, 12349.9], rtol=3e-4)


@pytest.mark.parametrize("celsius", [-40.0, 0.0, 35.0])
def test_saturation_pressure_is_hyland_and_wexlers_equation_also_below_freezing(celsius):
    t = celsius + 273.15
    powers = -5.8002206e3 / t + 1.3914993 - 4.8640239e-2 * t + 4.1764768e-5 * t**2 - 1.4452093e-8 * t**3
    assert_allclose(air.saturation_pressure(np.array(celsius)), math.exp(powers) * t**6.5459673, rtol=1e-12)


def test_vapour_pressure_is_a_share_of_saturation_and_never_zero():
    vapour = air.vapour_pressure(np.full(3, 25.0), np.array([100.0, 40, 0]))
    assert_allclose(vapour, [3169.2, 1267.68, 3.1692], rtol=1e-5)


@pytest.mark.parametrize(("coldest", "tolerance"), [(-55, 0.002), (-70, 0.01)])
def test_dew_point_inverts_saturation_pressure(coldest, tolerance):
    temperatures = np.linspace(coldest, 50, 241)
    assert_allclose(air.dew_point(air.saturation_pressure(temperatures)), temperatures, atol=tolerance)


@pytest.mark.parametrize("guess", [-60.0, 10.0, 45.0])
def test_dew_point_is_magnuss_value_corrected_once(guess):
    vapour = 611.2 * math.exp(17.62 * guess / (243.12 + guess))
    log_ratio = math.log(air.saturation_pressure(np.array(guess)) / 611.2)
    error = 243.12 / (17.62 / log_ratio - 1) - guess
    assert_allclose(air.dew_point(np.array(vapour)), guess - error, atol=1e-10)


def test_frost_point_matches_ashraes_table_over_ice_and_over_water():
    vapour = np.array([12.84, 103.26, 259.90, 401.76, 872.5, 3169.2])
    assert_allclose(air.frost_point(vapour), [-40, -20, -10, -5, 5, 25], atol=0.01)


def test_precipitable_water_by_hand():
    assert_allclose(air.precipitable_water(np.array([0.0, 20])), [math.exp(-0.075), math.exp(1.325)])


def test_humidity_ratio_and_relative_humidity_by_hand():
    assert_allclose(air.humidity_ratio(np.array(2000.0), np.array(102000.0)), 12.44)
    assert_allclose(air.relative_humidity(np.array(25.0), np.array(12.44), 102000.0), 100 * 2000 / 3169.2, rtol=1e-5)


def test_pressure_above_by_hand():
    """The layer's mean temperature is 3 K away from that at its start."""
    up = air.pressure_above(np.array(100000.0), 1000.0)
    down = air.pressure_above(np.array(90000.0), -1000.0, -10.0)
    assert_allclose(up, 100000 * math.exp(-9806.65 / 287.05 / 285.15))
    assert_allclose(down, 90000 * math.exp(9806.65 / 287.05 / 266.15))


@pytest.mark.parametrize(("height", "pressure"), [(0, 101325), (1000, 89874.6), (5000, 54019.9), (11000, 22632.0)])
def test_standard_pressure_matches_iso_2533(height, pressure):
    assert air.standard_pressure(height) == pytest.approx(pressure, abs=0.1)
