"""A normal year's air temperature: the season, the daily anomaly, hourly noise, and a daily cycle."""

import numpy as np

from eaplugin.sources.normal.monthly import LENGTHS, MONTH, by_day, by_hour, daily, hourly, monthly, shifted_to
from eaplugin.sources.normal.normals import Normals
from eaplugin.sources.normal.radiation import YearSun
from eaplugin.sources.normal.structure import (
    SEASON,
    TEMPERATURE_NOISE,
    DailyAnomalies,
    Parameters,
    Structure,
    standardized,
    warmth_of,
)
from eaplugin.weather import Array

_SPREAD_LIMITS = (1, 4)  # K; the standard deviation of the daily means
_DAYLIGHT_LIMITS = (4, 20)  # hours; they keep the cycle's shape near the poles
_USUAL_SUNSHINE_SHARE = 0.45
_SUN_SENSITIVITY_LIMITS = (0.1, 1.3)
_RELATIVE_SUN_LIMITS = (-1, 1.5)
_LEAST_DAILY_WIDTH, _LEAST_HOURLY_WIDTH = 0.1, 0.05
#: K by which a day's extreme, which the normals give, may lie beyond its hourly values.
_BETWEEN_HOURS = 0.1
_ITERATIONS = 14
_LEAST_RANGE = 0.2  # K
_SKEWNESS_GAIN = 1.5
_SKEWNESS_LIMITS = (-0.8, 1.5)  # as shares of the range


def hourly_temperature(
    normals: Normals, structure: Structure, anomalies: DailyAnomalies, sun: YearSun, ghi: Array, damping: float
) -> Array:
    """Return temperature [C] that has each month's mean, mean daily maximum and mean daily minimum."""
    parameters = structure.parameters
    spread = daily(damping * _monthly_spread(normals["temp_mean"], parameters))
    anomaly = spread * standardized(anomalies.temperature, parameters.temperature_persistence)
    noise = damping * parameters.temperature_by_hour * structure.hourly_noise(TEMPERATURE_NOISE)
    without_cycle = hourly(daily(normals["temp_mean"]) + anomaly) + noise

    width = _cycle_width(normals, parameters, anomalies, sun, ghi)
    cycle = _cycle_shape(structure, sun) * np.maximum(hourly(width), _LEAST_HOURLY_WIDTH)
    return _with_daily_extremes(without_cycle, cycle, normals)


def solar_hour(noon: Array, daylight: Array) -> Array:
    """Return each hour's time in a day that is stretched so that its sun rises at 6 and sets at 18."""
    half_day = np.clip(daylight, *_DAYLIGHT_LIMITS).repeat(24) / 2
    clock = np.tile(np.arange(1.0, 25), len(noon))
    after_noon = (clock - noon.repeat(24) + 12) % 24 - 12
    from_noon = np.abs(after_noon)
    by_daylight = 6 * from_noon / half_day
    by_night = 6 + 6 * (from_noon - half_day) / (12 - half_day)
    return np.asarray(12 + np.sign(after_noon) * np.where(from_noon < half_day, by_daylight, by_night))


def _monthly_spread(temp_mean: Array, parameters: Parameters) -> Array:
    """Return the standard deviation [K] of each month's daily means. It is larger in cold months and in spring."""
    warming = (np.roll(temp_mean, -1) - np.roll(temp_mean, 1)) / 10  # from the month before to the one after, in 10 K
    spread = (
        parameters.temperature_spread
        + parameters.temperature_spread_by_warmth * warmth_of(temp_mean)
        + parameters.temperature_spread_in_spring * warming
    )
    return spread.clip(*_SPREAD_LIMITS)


def _cycle_shape(structure: Structure, sun: YearSun) -> Array:
    """Return a daily cycle with a range of 1, which changes smoothly from one season's shape to the next."""
    time = solar_hour(sun.noon, sun.daylight)
    season_of_month = SEASON[np.cumsum(LENGTHS) - 15]
    shape = np.zeros(len(time))
    for season, cycle in enumerate(structure.daily_cycles):
        in_season = np.where(season_of_month == season, 1.0, 0.0)
        shape += by_hour(in_season) * np.interp(time, np.arange(24), cycle, period=24)
    return shape


def _cycle_width(
    normals: Normals, parameters: Parameters, anomalies: DailyAnomalies, sun: YearSun, ghi: Array
) -> Array:
    """Return each day's temperature range over that of a usual day. A sunny day has a wide range."""
    sunshine_share = sun.sunshine_share(normals["sunshine"])
    sensitivity = (
        parameters.range_by_sun
        + parameters.range_by_sun_and_warmth * warmth_of(normals["temp_mean"])
        + parameters.range_by_sun_and_sunshine * (sunshine_share - _USUAL_SUNSHINE_SHARE)
    ).clip(*_SUN_SENSITIVITY_LIMITS)
    daily_ghi = by_day(ghi).mean(axis=1)
    relative_sun = (daily_ghi / np.maximum(daily(monthly(daily_ghi)), 1) - 1).clip(*_RELATIVE_SUN_LIMITS)
    width = (1 + sensitivity[MONTH] * relative_sun).clip(_LEAST_DAILY_WIDTH)
    return np.asarray(width * np.exp(parameters.range_spread * anomalies.daily_range))


def _with_daily_extremes(without_cycle: Array, cycle: Array, normals: Normals) -> Array:
    """Add the cycle, with the range and the skewness that give each month its mean maximum and mean minimum.

    The skewness multiplies the cycle's absolute value: above 0 it sharpens the afternoon and flattens the night.
    """
    mean = normals["temp_mean"]
    wanted_above = normals["temp_max"] - mean - _BETWEEN_HOURS
    wanted_below = mean - normals["temp_min"] - _BETWEEN_HOURS
    smooth_absolute = np.sqrt(cycle**2 + 0.01)
    daily_range = wanted_above + wanted_below
    skewness = np.zeros(12)
    for _ in range(_ITERATIONS):
        hours = shifted_to(without_cycle + by_hour(daily_range) * cycle + by_hour(skewness) * smooth_absolute, mean)
        lacking_above = wanted_above - (monthly(by_day(hours).max(axis=1)) - mean)
        lacking_below = wanted_below - (mean - monthly(by_day(hours).min(axis=1)))
        daily_range = np.maximum(daily_range + lacking_above + lacking_below, _LEAST_RANGE)
        skewness = skewness + _SKEWNESS_GAIN * (lacking_above - lacking_below)
        skewness = np.clip(skewness, *(limit * daily_range for limit in _SKEWNESS_LIMITS))
    return hours
