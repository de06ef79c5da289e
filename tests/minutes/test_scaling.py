import numpy as np
from numpy.testing import assert_allclose

from eaplugin.minutes.scaling import IntervalGrid, scale_rows_exactly, scale_series_smoothly


def test_rows_are_interpolated_only_towards_adjacent_intervals():
    grid = IntervalGrid.of(np.array([3, 4, 7]), 4)
    assert (grid.before.tolist(), grid.after.tolist()) == ([0, 0, 2], [1, 1, 2])
    assert_allclose(grid.interpolate(np.array([0.0, 8, 5])), [[0, 0, 1, 3], [5, 7, 8, 8], [5, 5, 5, 5]])


def test_parabolas_have_the_means_and_join_at_the_harmonic_means():
    minutes = IntervalGrid.of(np.arange(3), 2000).parabolas(np.array([1.0, 3, 6]))
    assert_allclose(minutes.mean(axis=1), [1, 3, 6], rtol=1e-6)
    assert_allclose(minutes[:, 0], [1, 1.5, 4], atol=0.005)
    assert_allclose(minutes[:, -1], [1.5, 4, 6], atol=0.005)


def test_what_the_ceiling_cuts_off_goes_to_the_minutes_with_room():
    minutes = np.array([[1.0, 3], [1, 3], [1, 3], [0, 0]]) / 10
    scaled = scale_rows_exactly(minutes, np.array([0.1, 0.4, 0.9, 0.2]), np.full((4, 2), 0.5))
    assert_allclose(scaled, [[0.05, 0.15], [0.3, 0.5], [0.5, 0.5], [0.2, 0.2]])


def test_smooth_scaling_is_four_passes_of_bounded_interpolated_factors():
    means = np.array([0.0, 0.5, 40, 2])
    expected = np.ones(24)
    for _ in range(4):
        factors = np.clip((means + 0.001) / (expected.reshape(4, 6).mean(axis=1) + 0.001), 0.2, 3)
        expected *= np.interp(np.arange(24) + 0.5, [3, 9, 15, 21], factors)
    expected *= np.repeat(means / expected.reshape(4, 6).mean(axis=1), 6)
    assert_allclose(scale_series_smoothly(np.ones(24), means, 6), expected, atol=1e-8)
