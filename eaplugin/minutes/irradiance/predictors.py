"""The predictors of the cloud model: what a source tells about the sky in each daytime interval.

None of them names a place or a season. Each is a ratio or a difference that means the same under any sky.
Square roots and factors of 2 only bring them to a similar range. After any change, run calibration/fit_clouds.py.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from eaplugin.minutes.day_block import DayBlock
from eaplugin.minutes.irradiance.daytime import Daytime
from eaplugin.minutes.resampling import at_stamps
from eaplugin.minutes.scaling import IntervalGrid
from eaplugin.weather import Array, Remark

_RELIABLE_SINE = 0.2  # under a lower sun (11.5 degrees) the indices are mostly the instruments' errors
_LEAST_WEIGHT = 1e-6
_TINY = 1e-9  # avoids a division by zero
_SHORTEST_FITTED_STEP = 5  # minutes

#: The change of pressure [Pa] in 24 hours: its usual size, and the range that the model takes.
_USUAL_PRESSURE_CHANGE = 400
_PRESSURE_CHANGE_RANGE = (100, 1200)
_PRESSURE_HOURS = 73  # the changes are averaged over this many: the hour itself, and 36 on each side
_PRESSURE_EXTRA_DAYS = 2  # on each side: those 36 hours, and half of the 24


def sky_predictors(block: DayBlock, daytime: Daytime) -> dict[str, Array]:
    """Return each predictor for each daytime interval. All lie between about -1.5 and 1.5."""
    grid = daytime.grid
    beam = daytime.beam_index
    diffuse = daytime.dhi_over_ghi_limit
    sine_elevation = daytime.sine_elevation.mean(axis=1)
    ghi_over_limit = (daytime.ghi / np.maximum(daytime.ghi_limit.mean(axis=1), _TINY)).clip(0, 1)
    ghi_curvature = curvature(ghi_over_limit, grid)
    around = _HoursAround(block, daytime)
    sunshine = _sunshine_fraction(block, daytime)
    return {
        "sine_elevation": sine_elevation,
        "ghi_over_limit": ghi_over_limit,
        "beam": beam,
        "beam_square_root": np.sqrt(beam),
        "diffuse": 2 * diffuse,
        "beam_of_brighter_neighbour": np.maximum(beam[grid.before], beam[grid.after]),
        "beam_of_darker_neighbour": np.minimum(beam[grid.before], beam[grid.after]),
        "beam_curvature": np.sqrt(curvature(beam, grid)),
        "diffuse_curvature": np.sqrt(2 * curvature(diffuse, grid)),
        "ghi_curvature": np.sqrt(ghi_curvature),
        "brightest_beam_within_3_hours": around.highest(beam, hours=3),
        "brightest_beam_within_a_day": around.highest(beam, hours=24),
        "beam_within_3_hours": around.mean(beam, hours=3),
        "diffuse_within_3_hours": 2 * around.mean(diffuse, hours=3),
        "variability_within_3_hours": np.sqrt(2 * around.mean(ghi_curvature, hours=3)),
        "variability_within_a_day": np.sqrt(2 * around.mean(ghi_curvature, hours=24)),
        "beam_is_measured": np.where(block.remarks("dni")[daytime.positions] < Remark.ESTIMATED, 1.0, 0.0),
        "sunshine_is_measured": np.where(np.isnan(sunshine), 0.0, 1.0),
        "sunshine": np.nan_to_num(2 * sunshine - 1),  # from -1 for none to 1 for all the time; 0 if unknown
        "sunshine_is_partial": np.nan_to_num(np.sqrt(4 * sunshine * (1 - sunshine))),  # 1 for half of the time
        "step_fineness": np.full(len(beam), step_fineness(block.step)),
        "log_pressure_variability": log_pressure_variability(block)[around.hour_of_row],
    }


def curvature(values: Array, grid: IntervalGrid) -> Array:
    """Return how far each row's value lies from the mean of its two neighbours. It is large under broken cloud."""
    return np.abs(values - (values[grid.before] + values[grid.after]) / 2)


def step_fineness(step: int) -> float:
    """Return 0 for an hourly source and 1 for a source of five minutes or less, on a logarithmic scale."""
    return float(np.log(60 / max(step, _SHORTEST_FITTED_STEP)) / np.log(60 / _SHORTEST_FITTED_STEP))


def log_pressure_variability(block: DayBlock) -> Array:
    """Return for each hour ln(mean change of pressure in 24 hours / its usual size), over the three days around it.

    It stands for the wind that drives the clouds. A difference over 24 hours leaves out the atmospheric tides.
    Pressure that never changes was not measured, and gives 0.
    """
    hourly = at_stamps(block.widened(_PRESSURE_EXTRA_DAYS).states("pressure"), 60 // block.step)
    change = np.abs(hourly[24:] - hourly[:-24])
    mean_change = sliding_window_view(change, _PRESSURE_HOURS).mean(axis=1)
    return np.where(mean_change > 0, np.log(mean_change.clip(*_PRESSURE_CHANGE_RANGE) / _USUAL_PRESSURE_CHANGE), 0.0)


def _sunshine_fraction(block: DayBlock, daytime: Daytime) -> Array:
    """Return each row's measured sunshine duration over the time that the sun is up, or NaN if it is not measured."""
    possible_seconds = 60 * np.maximum((daytime.sine_elevation > 0).sum(axis=1), 1)
    fraction = (block.fluxes("sunshine_duration")[daytime.positions] / possible_seconds).clip(0, 1)
    is_measured = block.remarks("sunshine_duration")[daytime.positions] < Remark.ESTIMATED
    return np.where(is_measured, fraction, np.nan)


class _HoursAround:
    """Statistics over each row's own hour and some hours before and after it. Rows with a low sun count for less."""

    def __init__(self, block: DayBlock, daytime: Daytime) -> None:
        self._block = block
        self.hour_of_row = daytime.positions * block.step // 60
        self._weight = np.minimum(daytime.sine_elevation.mean(axis=1) / _RELIABLE_SINE, 1) + _LEAST_WEIGHT

    def mean(self, values: Array, hours: int) -> Array:
        """Return the weighted mean within `hours` to each side."""
        weighted_sum = self._hourly_means(values * self._weight, hours).sum(axis=1)
        return np.asarray(weighted_sum / self._hourly_means(self._weight, hours).sum(axis=1))

    def highest(self, values: Array, hours: int) -> Array:
        """Return the highest hourly mean of the weighted values within `hours` to each side."""
        return np.asarray(self._hourly_means(values * self._weight, hours).max(axis=1, initial=0))

    def _hourly_means(self, values: Array, hours: int) -> Array:
        """Return for each row the means of the hours around it, one column for each hour. They are 0 at night."""
        hourly_sums = np.bincount(self.hour_of_row, values, minlength=self._block.days * 24)
        hourly_means = hourly_sums * self._block.step / 60
        return sliding_window_view(np.pad(hourly_means, hours), 2 * hours + 1)[self.hour_of_row]
