"""Scaling minutes so that each interval has a given mean, without jumps from one interval to the next.

Here the minutes are a table, with one row for each interval and one column for each of its minutes.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from eaplugin.minutes.smooth_curve import minute_middles
from eaplugin.weather import Array

NO_CEILING = 1e6  # W/m2, far above any irradiance
TINY_MEAN = 1e-6  # W/m2; the least that a mean counts as when we divide by it

_SMOOTH_PASSES = 4
_LEAST_FACTOR = 0.2  # of one pass; these two bounds keep a dark interval from distorting its neighbours
_MOST_FACTOR = 3
_DARK = 1e-3  # W/m2, added to both sides of a ratio so that 0 / 0 is 1


def array_library(values: Array) -> Any:
    """Return NumPy for NumPy's arrays and JAX for JAX's. By convention the result is named `xp`.

    calibration/fit_clouds.py differentiates the cloud model with JAX, through the same code that makes the weather.
    """
    return values.__array_namespace__()


class IntervalGrid(NamedTuple):
    """Some intervals, not always adjacent, and their neighbours. A row without a neighbour names itself instead."""

    #: For each row, the row of the interval before it, and of the interval after it.
    before: NDArray[np.intp]
    after: NDArray[np.intp]
    #: The weights of the row before, the row itself and the row after, for linear interpolation to each minute.
    weights: Array

    @classmethod
    def of(cls, positions: NDArray[np.intp], step: int) -> "IntervalGrid":
        """Make the grid of the intervals with these numbers, which are in rising order."""
        rows = np.arange(len(positions))
        before = np.where(np.isin(positions - 1, positions), rows - 1, rows)
        after = np.where(np.isin(positions + 1, positions), rows + 1, rows)
        offset = minute_middles(step) - 0.5
        weights = np.stack([np.maximum(-offset, 0), 1 - np.abs(offset), np.maximum(offset, 0)])
        return cls(before, after, weights)

    def interpolate(self, values: Array) -> Array:
        """Return minutes on straight lines between one value for each row, placed at the interval's middle."""
        xp = array_library(values)
        with_neighbours: Array = xp.stack([values[self.before], values, values[self.after]], axis=1)
        return with_neighbours @ self.weights

    def parabolas(self, means: Array) -> Array:
        """Return minutes on one parabola for each row, which has the row's mean and joins its neighbours' parabolas.

        Two rows join at the harmonic mean of their means. That keeps the parabolas of positive means positive.
        """
        start = _harmonic_mean(means, means[self.before])
        end = _harmonic_mean(means, means[self.after])
        x = minute_middles(self.weights.shape[1])
        weight_of_start = (1 - x) * (1 - 3 * x)
        weight_of_mean = 6 * x * (1 - x)
        weight_of_end = x * (3 * x - 2)
        basis = np.stack([weight_of_start, weight_of_mean, weight_of_end])
        return np.asarray(np.stack([start, means, end], axis=1) @ basis)

    def scale_smoothly(self, minutes: Array, means: Array, ceiling: Array) -> Array:
        """Scale positive minutes so that the rows have the `means`, without jumps between rows.

        Factors that are interpolated between the rows do nearly all of it. A last factor for each row makes it exact.
        No minute passes its `ceiling`. A row stays below its mean only if its ceiling is too low.
        """
        xp = array_library(minutes)
        for _ in range(_SMOOTH_PASSES):
            factor = (means + _DARK) / (minutes.mean(axis=1) + _DARK)
            minutes = xp.minimum(minutes * self.interpolate(factor.clip(_LEAST_FACTOR, _MOST_FACTOR)), ceiling)
        return scale_rows_exactly(minutes, means, ceiling)


def _harmonic_mean(first: Array, second: Array) -> Array:
    return 2 * first * second / (first + second)


def scale_rows_exactly(minutes: Array, means: Array, ceiling: Array) -> Array:
    """Scale each row by one factor to its mean. What the ceiling cuts off goes to the row's minutes that have room."""
    xp = array_library(minutes)
    factor = means / xp.maximum(minutes.mean(axis=1), TINY_MEAN)
    scaled = xp.minimum(minutes * factor[:, None], ceiling)
    room = ceiling - scaled
    shortfall = means - scaled.mean(axis=1)
    share_of_room = shortfall / xp.maximum(room.mean(axis=1), TINY_MEAN)
    topped_up: Array = scaled + room * share_of_room.clip(0, 1)[:, None]
    return topped_up


def scale_series_smoothly(minutes: Array, means: Array, step: int) -> Array:
    """Apply `IntervalGrid.scale_smoothly` to one unbroken series of minutes, with no ceiling."""
    rows = minutes.reshape(-1, step)
    grid = IntervalGrid.of(np.arange(len(means)), step)
    return grid.scale_smoothly(rows, means, np.broadcast_to(NO_CEILING, rows.shape)).ravel()
