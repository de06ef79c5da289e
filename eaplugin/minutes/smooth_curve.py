"""Interpolation from one value for each interval to one for each minute. `step` is the interval's length [minutes]."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from eaplugin.weather import MINUTES_A_DAY, Array

_EXTRA_VALUES = 2  # that a day's Fourier series takes from the day before, and from the day after


def fourier_curve(states: Array, step: int) -> Array:
    """Interpolate whole days of values at the stamps by the EA method's Fourier series (Akasaka 2023, 6.5(2)).

    Each day has its own series, through its values and two more on each side. The straight line from the first of
    those values to the last is subtracted before the series is fitted, and added again afterwards.
    """
    values_a_day = MINUTES_A_DAY // step
    count = values_a_day + 2 * _EXTRA_VALUES
    days = sliding_window_view(np.pad(states, _EXTRA_VALUES, mode="edge"), count)[::values_a_day]
    first = days[:, :1]
    slope = (days[:, -1:] - first) / (count - 1)

    spectrum = np.fft.rfft(days - first - slope * np.arange(count))
    spectrum[:, -1] /= 2  # halve the Nyquist term before the spectrum is padded with zeros
    detrended = step * np.fft.irfft(spectrum, count * step)
    curve = detrended + first + slope * np.arange(count * step) / step

    first_minute = step + 1  # the curve starts one step before midnight, and the day's first minute ends at 00:01
    return np.asarray(curve[:, first_minute : first_minute + MINUTES_A_DAY].ravel())


def lines_between_stamps(states: Array, step: int) -> Array:
    """Interpolate linearly between values at the intervals' ends. The first interval is constant."""
    previous = np.concatenate([states[:1], states[:-1]])
    share_of_previous = np.arange(step - 1, -1, -1) / step
    return (states[:, None] + (previous - states)[:, None] * share_of_previous).ravel()


def lines_between_middles(values: Array, step: int) -> Array:
    """Interpolate linearly between values at the intervals' middles. The first and last half intervals are constant."""
    offset = minute_middles(step) - 0.5
    change = np.diff(np.pad(values, 1, mode="edge"))[:, None]
    slope = np.where(offset < 0, change[:-1], change[1:])
    return np.asarray(values[:, None] + slope * offset).ravel()


def minute_middles(step: int) -> Array:
    """Return where the middle of each minute lies in its interval, from 0 at the start to 1 at the end."""
    return np.asarray((np.arange(step) + 0.5) / step)
