import numpy as np
from numpy.testing import assert_allclose

from eaplugin.physics.snow import snow_change, snow_depth


def test_snow_falls_at_2_c_and_below_and_melts_to_bare_ground():
    change = snow_change(np.array([10.0, 10, 0]), np.array([2.0, 2.1, 9]), np.array([-1.0, -1, 100]), 1)
    assert_allclose(snow_depth(change, np.full(3, np.nan)), [4.7282, 4.6964, 0])
    assert_allclose(snow_depth(change, np.array([30, np.nan, 7])), [30, 29.9682, 7])


def test_a_whole_day_follows_the_daily_equation():
    """Akasaka 2023, note 14, equation 1. Its last constant is rounded to 0.763."""
    change = snow_change(np.array([20.0]), np.array([1.0]), np.array([3.0]), 24)
    assert_allclose(change, 0.476 * 20 - 1.176 * 3 - 0.763, atol=3e-4)


def test_depth_goes_on_from_its_start_and_from_observed_bare_ground():
    assert_allclose(snow_depth(np.full(3, 0.25), np.array([np.nan, 0, np.nan]), start=10), [10.25, 0, 0.25])
