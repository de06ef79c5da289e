"""Smooth minutes from values at a coarser step. Every array covers whole days; `step` is the source's, in minutes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eaplugin.weather import MINUTES_A_DAY, Array


def means(minutes: Array, step: int) -> Array:
    """Return the mean of each interval."""
    return np.asarray(minutes.reshape(-1, step).mean(axis=1))


def resample(values: Array, kind: str, count: int) -> Array:
    """Take every `count`th state, and the mean or sum of the rows up to it (Akasaka 2023, section 10)."""
    rows = values.reshape(-1, count)
    if kind == "state" or count == 1:
        return rows[:, -1]
    return np.asarray(np.round(rows.mean(axis=1) if kind == "mean" else rows.sum(axis=1), 9))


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


class Grid(NamedTuple):
    """Intervals as rows of minutes, and the row before and after each. A row without a neighbour names itself.

    Its methods take NumPy's arrays or JAX's, so that the calibration differentiates the very code that runs.
    """

    before: NDArray[np.intp]
    after: NDArray[np.intp]
    #: The weights of the row before, the row itself and the row after, in each minute.
    weights: Array

    @classmethod
    def of(cls, positions: NDArray[np.intp], step: int) -> "Grid":
        """Lay out the intervals at some rising positions."""
        rows = np.arange(len(positions))
        offset = (np.arange(step) + 0.5) / step - 0.5
        weights = np.stack([np.maximum(-offset, 0), 1 - np.abs(offset), np.maximum(offset, 0)])
        return cls(rows - np.isin(positions - 1, positions), rows + np.isin(positions + 1, positions), weights)

    def between(self, values: Array) -> Array:
        """Draw straight lines between values that stand at the intervals' middles."""
        three: Array = values.__array_namespace__().stack([values[self.before], values, values[self.after]], axis=1)
        return three @ self.weights

    def parabolas(self, values: Array) -> Array:
        """Return a parabola for each row that has its value as its mean, meets its neighbours', and stays positive."""
        start, end = (2 * values * values[side] / (values + values[side]) for side in (self.before, self.after))
        x = (np.arange(self.weights.shape[1]) + 0.5) / self.weights.shape[1]
        basis = np.stack([(1 - x) * (1 - 3 * x), 6 * x * (1 - x), x * (3 * x - 2)])
        return np.asarray(np.stack([start, values, end], axis=1) @ basis)

    def with_means(self, shape: Array, wanted: Array, ceiling: Array) -> Array:
        """Scale positive minutes so that each row has its `wanted` mean, without jumps between rows.

        A factor that varies smoothly does nearly all of it, and a last one for each row makes it exact.
        No minute passes `ceiling`; a row falls short only if its ceiling is too low.
        """
        xp = shape.__array_namespace__()
        for _ in range(4):
            ratio = (wanted + 1e-3) / (shape.mean(axis=1) + 1e-3)
            shape = xp.minimum(shape * self.between(ratio.clip(0.2, 3)), ceiling)
        return exactly(shape, wanted, ceiling)


def exactly(shape: Array, wanted: Array, ceiling: Array) -> Array:
    """Scale each row to its `wanted` mean, and give what the ceiling cuts off to the minutes that have room."""
    xp = shape.__array_namespace__()
    shape = xp.minimum(shape * (wanted / xp.maximum(shape.mean(axis=1), 1e-6))[:, None], ceiling)
    room = ceiling - shape
    needed = (wanted - shape.mean(axis=1)) / xp.maximum(room.mean(axis=1), 1e-6)
    scaled: Array = shape + room * needed.clip(0, 1)[:, None]
    return scaled


def with_means(shape: Array, wanted: Array, step: int, ceiling: Array | float = 1e6) -> Array:
    """Apply `Grid.with_means` to unbroken minutes."""
    top = np.broadcast_to(ceiling, shape.shape).reshape(-1, step)
    return Grid.of(np.arange(len(wanted)), step).with_means(shape.reshape(-1, step), wanted, top).ravel()
