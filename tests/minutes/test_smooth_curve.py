import numpy as np
from numpy.testing import assert_allclose

from eaplugin.minutes.smooth_curve import fourier_curve, lines_between_middles, lines_between_stamps


def test_the_smooth_curve_is_the_fourier_series_of_28_detrended_hours():
    hourly = np.random.default_rng(0).normal(size=72).cumsum()
    known, at = np.arange(28), 1 + np.arange(1, 1441) / 60  # hours from 23:00 on the first day
    trend = np.polyfit([0, 27], hourly[[22, 49]], 1)

    def waves(x):
        angles = 2 * np.pi * np.outer(x, np.arange(15)) / 28
        return np.hstack([np.cos(angles), np.sin(angles[:, 1:-1])])

    weights = np.linalg.solve(waves(known), hourly[22:50] - np.polyval(trend, known))
    assert_allclose(fourier_curve(hourly, 60)[1440:2880], waves(at) @ weights + np.polyval(trend, at), atol=1e-9)


def test_lines_between_stamps():
    assert_allclose(lines_between_stamps(np.array([3.0, 6, 0]), 3), [3, 3, 3, 4, 5, 6, 4, 2, 0])


def test_lines_between_middles():
    assert_allclose(lines_between_middles(np.array([0.0, 8, 4]), 4), [0, 0, 1, 3, 5, 7, 7.5, 6.5, 5.5, 4.5, 4, 4])
