"""The array functions that the stages share."""

import numpy as np
from numpy.testing import assert_allclose
from small_sources import NAN

from eaplugin.completion.numerics import from_days_around, joints, ratio, unwrap_direction


def test_a_ratio_is_exact_by_day_and_zero_at_night():
    assert ratio(np.array([3, 1e-4, 0]), np.array([4, 1e-4, 0])).tolist() == [0.75, 1, 0]


def test_directions_are_unwrapped_across_gaps():
    assert_allclose(unwrap_direction(np.array([350, NAN, 10, 200])), [350, NAN, 370, 200])


def test_a_gap_is_interpolated_between_days_and_then_between_times_of_day():
    days = np.array([[0, 10, NAN, 30], [NAN, NAN, NAN, NAN], [NAN, 20, NAN, NAN], [6, 0, NAN, 60]])
    expected = [[0, 10, 20, 30], [2, 15, 27.5, 40], [4, 20, 35, 50], [6, 0, 30, 60]]
    assert_allclose(from_days_around(days.ravel(), 360), np.ravel(expected))


def test_joints_are_the_two_hours_next_to_a_known_value():
    gap = np.array([letter == "x" for letter in "xxxx.xxxxxx.xxx"])
    assert np.flatnonzero(joints(gap)).tolist() == [2, 3, 5, 6, 9, 10, 12, 13]
