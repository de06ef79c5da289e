"""Smooth minutes from values at a coarser step. Every array covers whole days; `step` is the source's, in minutes."""

import numpy as np

from eaplugin.weather import MINUTES_A_DAY, Array


def means(minutes: Array, step: int) -> Array:
    """Return the mean of each interval."""
    return np.asarray(minutes.reshape(-1, step).mean(axis=1))


def harmonic(states: Array, step: int) -> Array:
    """Pass through values at the intervals' ends by the EA method's Fourier series (Akasaka 2023, 6.5(2)).

    Each day has its own series, through its values and two more on each side, with their linear trend set aside.
    """
    a_day = MINUTES_A_DAY // step
    count = a_day + 4
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(states, 2, mode="edge"), count)[::a_day]
    first, slope = windows[:, :1], (windows[:, -1:] - windows[:, :1]) / (count - 1)
    spectrum = np.fft.rfft(windows - first - slope * np.arange(count))
    spectrum[:, -1] /= 2  # the highest frequency appears once among the values, but twice among the minutes
    curve = step * np.fft.irfft(spectrum, count * step) + first + slope * np.arange(count * step) / step
    return np.asarray(curve[:, step + 1 : step + 1 + MINUTES_A_DAY].ravel())


def lines(states: Array, step: int) -> Array:
    """Draw straight lines between values at the intervals' ends."""
    before = np.concatenate([states[:1], states[:-1]])
    return (states[:, None] + (before - states)[:, None] * (np.arange(step - 1, -1, -1) / step)).ravel()


def lines_between_middles(values: Array, step: int) -> Array:
    """Draw straight lines between values that stand at the intervals' middles."""
    offset = (np.arange(step) + 0.5) / step - 0.5
    change = np.diff(np.pad(values, 1, mode="edge"))[:, None]
    return np.asarray(values[:, None] + np.where(offset < 0, change[:-1], change[1:]) * offset).ravel()


def with_means(shape: Array, wanted: Array, step: int, ceiling: Array | None = None) -> Array:
    """Scale positive minutes so that each interval has its `wanted` mean, without jumps between intervals.

    A factor that varies smoothly does nearly all of it, and a last one for each interval makes it exact.
    No minute passes `ceiling`; an interval falls short only if its ceiling is too low.
    """

    def ratio(minutes: Array) -> Array:
        have = means(minutes, step)
        return np.divide(wanted, have, out=np.ones_like(wanted), where=have > 1e-9)

    for _ in range(4):
        shape = shape * lines_between_middles(ratio(shape).clip(0.2, 3), step)
        if ceiling is not None:
            shape = np.minimum(shape, ceiling)
    shape = shape * ratio(shape).repeat(step)
    if ceiling is None:
        return shape
    shape = np.minimum(shape, ceiling)
    room = ceiling - shape
    needed = (wanted - means(shape, step)) / np.maximum(means(room, step), 1e-9)
    return np.asarray(shape + room * needed.clip(0, 1).repeat(step))
