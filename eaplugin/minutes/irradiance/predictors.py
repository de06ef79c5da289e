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
from eaplugin.minutes.temperature_roughness import log_roughness
from eaplugin.weather import Array, Remark

_RELIABLE_SINE = 0.2  # under a lower sun (11.5 degrees) the indices are mostly the instruments' errors
_LEAST_WEIGHT = 1e-6
_TINY = 1e-9  # avoids a division by zero
_SHORTEST_FITTED_STEP = 5  # minutes

# The predictors of `air_predictors` are held to the ranges that the records of the fit cover well.
_NIGHT_ROUGHNESS_RANGE = (-0.5, 0.8)
_LOG_WIND_RANGE = (-0.7, 0.5)
_USUAL_WIND_SPEED = 3.0  # m/s
_MOIST_DEPRESSION = 2.7  # K of temperature over dew point; moister air brings layers of low cloud
_TROPICAL_DEW_POINTS = (15.0, 25.0)  # C; from the first to the second, the air counts more and more as tropical
_LARGE_DRYING = 6.0  # K by which the dew point falls in 12 hours


def sky_predictors(block: DayBlock, daytime: Daytime) -> dict[str, Array]:
    """Return what irradiance and sunshine tell about each daytime interval. All lie between about -1.5 and 1.5."""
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
        "ghi_over_neighbours": 2 * (ghi_over_limit - mean_of_neighbours(ghi_over_limit, grid)),
        "brightest_beam_within_3_hours": around.highest(beam, hours=3),
        "brightest_beam_within_a_day": around.highest(beam, hours=24),
        "beam_within_3_hours": around.mean(beam, hours=3),
        "diffuse_within_3_hours": 2 * around.mean(diffuse, hours=3),
        "variability_within_1_hour": np.sqrt(2 * around.mean(ghi_curvature, hours=1)),
        "variability_within_3_hours": np.sqrt(2 * around.mean(ghi_curvature, hours=3)),
        "variability_within_a_day": np.sqrt(2 * around.mean(ghi_curvature, hours=24)),
        "beam_is_measured": np.where(block.remarks("dni")[daytime.positions] < Remark.ESTIMATED, 1.0, 0.0),
        "sunshine_is_measured": np.where(np.isnan(sunshine), 0.0, 1.0),
        "sunshine": np.nan_to_num(2 * sunshine - 1),  # from -1 for none to 1 for all the time; 0 if unknown
        "sunshine_is_partial": np.nan_to_num(np.sqrt(4 * sunshine * (1 - sunshine))),  # 1 for half of the time
        "step_fineness": np.full(len(beam), step_fineness(block.step)),
    }


def air_predictors(block: DayBlock, daytime: Daytime) -> dict[str, Array]:
    """Return what the air at the ground tells about the clouds' size and speed. All are 0 in ordinary weather.

    Wind moves the clouds. Tropical air has large clouds that move slowly. Air that is drying, as behind a cold front,
    has small cumulus that moves fast.
    """

    def by_hour(name: str) -> Array:
        return at_stamps(block.states(name), 60 // block.step)

    dew_point = _running_mean(by_hour("temp_dew"), hours=3)
    dew_point_fall = np.pad(dew_point[:-12] - dew_point[12:], 6)
    depression = by_hour("temp_air") - by_hour("temp_dew")
    log_wind = np.log((_running_mean(by_hour("wind_speed"), hours=3) + 1) / (_USUAL_WIND_SPEED + 1))
    hourly = {
        "night_roughness": log_roughness(block, hours=24, nights_only=True).clip(*_NIGHT_ROUGHNESS_RANGE),
        "wind": log_wind.clip(*_LOG_WIND_RANGE),
        "moist_air": (1 - depression / _MOIST_DEPRESSION).clip(0, 1),
        "tropical_air": np.interp(dew_point, _TROPICAL_DEW_POINTS, (0, 1)),
        "drying_air": (dew_point_fall / _LARGE_DRYING).clip(-1, 1),
    }
    hour_of_row = daytime.positions * block.step // 60
    return {name: values[hour_of_row] for name, values in hourly.items()}


def _running_mean(hourly: Array, hours: int) -> Array:
    """Return the mean within `hours` to each side."""
    return np.asarray(sliding_window_view(np.pad(hourly, hours, mode="edge"), 2 * hours + 1).mean(axis=1))


def as_table(predictors: dict[str, Array], names: list[str]) -> Array:
    """Return one row for each interval, and one column for each of the named predictors."""
    return np.stack([predictors[name] for name in names], axis=1)


def mean_of_neighbours(values: Array, grid: IntervalGrid) -> Array:
    """Return the mean of the rows before and after each row."""
    return (values[grid.before] + values[grid.after]) / 2


def curvature(values: Array, grid: IntervalGrid) -> Array:
    """Return how far each row's value lies from the mean of its two neighbours. It is large under broken cloud."""
    return np.abs(values - mean_of_neighbours(values, grid))


def step_fineness(step: int) -> float:
    """Return 0 for an hourly source and 1 for a source of five minutes or less, on a logarithmic scale."""
    return float(np.log(60 / max(step, _SHORTEST_FITTED_STEP)) / np.log(60 / _SHORTEST_FITTED_STEP))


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
