"""A normal year's air temperature: the season, the daily anomaly, hourly noise, and a daily cycle."""

import numpy as np

from eaplugin.sources.normal.humidity import highest_dew_point
from eaplugin.sources.normal.limits import soft_excess, soft_minimum
from eaplugin.sources.normal.monthly import (
    MONTH,
    MONTH_STARTS,
    by_day,
    by_hour,
    daily,
    hourly,
    monthly,
    normal_scores,
    shifted_to,
)
from eaplugin.sources.normal.normals import Normals
from eaplugin.sources.normal.parameters import MAINLAND_ANNUAL_RANGE, Parameters, warming_of, warmth_of
from eaplugin.sources.normal.radiation import YearSun
from eaplugin.sources.normal.structure import SEASON, TEMPERATURE_NOISE, DailyAnomalies, Structure, standardized
from eaplugin.weather import Array, Integers

_SPREAD_LIMITS = (0.7, 4.5)  # K; the standard deviation of the daily means
#: The change from day to day is part of the daily range, so the spread is at most this share of the range.
_MOST_SPREAD_IN_RANGE = 0.62
_SKEW_LIMITS = (-0.5, 0.5)
_ANNUAL_RANGE_LIMITS = (6, 31)  # K between the warmest and the coldest month; the least and most in Japan
_HUMID_LAPSE_RATE = 0.0053  # K/m; humid summer air cools less with height than the mean 0.006
_LEVELLING_WIDTH = 1.5  # K
_WARMTH_LIMITS = (-2, 1.5)  # -5 to 30 C, the months on which the range's spread was fitted
#: How fast rain flattens the daily cycle and cools hot air, for each unit of wetness.
_COOLING_BY_RAIN = 2.5
_FLATTENING_BY_RAIN = 0.5  # the share of the afternoon's warmth that lasting rain takes
_WARMEST_RAIN = -1.5  # K from the highest dew point
_DAYLIGHT_LIMITS = (4, 20)  # hours; they keep the cycle's shape near the poles
_SUN_SENSITIVITY_LIMITS = (0.1, 1.3)
_RELATIVE_SUN_LIMITS = (-1, 1.5)
_LEAST_RANGE = 1  # K
#: A day's "width" is its range of temperature over that of a usual day. These are its lower limits.
_LEAST_DAILY_WIDTH, _LEAST_HOURLY_WIDTH = 0.1, 0.05
#: A day's range levels off at this many K, or in a desert at this many times the normal range.
_WIDEST_RANGE, _LEAST_WIDEST = 21, 1.3
_WIDTH_ROUNDING = 0.12  # the span of widths over which it levels off
#: K by which a day's extreme, which the normals give, may lie beyond its hourly values.
_BETWEEN_HOURS = 0.1
_ITERATIONS = 6
#: A day's peak and trough begin this far from its mean, with this rounding; both are shares of the range.
_PEAK_FROM, _PEAK_WIDTH = 0.1, 0.08
#: The limits of the cycle's size and of its skewness, as shares of the normal range.
_SIZE_LIMITS, _SKEWNESS_LIMITS = (0.05, 2), (-3, 3)


def hourly_temperature(
    normals: Normals,
    structure: Structure,
    anomalies: DailyAnomalies,
    sun: YearSun,
    elevation: float,
    daily_ghi: Array,
    wetness: Array,
) -> Array:
    """Return temperature [C] that has each month's mean, mean daily maximum and mean daily minimum."""
    parameters = structure.parameters
    sunniness = sun.sunniness(normals["sunshine"])
    anomaly = _daily_anomaly(normals, parameters, anomalies, sunniness, elevation)
    spread = np.sqrt(monthly((anomaly - monthly(anomaly)[MONTH]) ** 2))
    noise = parameters.temperature_by_hour * by_hour(spread) * structure.hourly_noise(TEMPERATURE_NOISE)
    without_cycle = by_hour(normals["temp_mean"]) + hourly(anomaly)
    normal_range = by_hour(normals["temp_max"] - normals["temp_min"]).clip(_LEAST_RANGE)

    width = _cycle_width(normals, parameters, anomalies, sunniness, daily_ghi)
    width = np.maximum(hourly(width), _LEAST_HOURLY_WIDTH)
    cycle = _cycle_shape(structure, sun) * width

    # Evaporating rain cools the air towards its wet-bulb temperature, so it never rains in the heat of a day.
    in_rain = 1 - np.exp(-_COOLING_BY_RAIN * wetness)
    cycle = cycle - _FLATTENING_BY_RAIN * in_rain * np.maximum(cycle, 0) + noise / normal_range
    expected = without_cycle + normal_range * cycle
    too_warm = soft_excess(expected - highest_dew_point(normals, parameters) - _WARMEST_RAIN, _LEVELLING_WIDTH)
    return _with_daily_extremes(without_cycle - in_rain * too_warm, cycle, width, normals)


def solar_hour(noon: Array, daylight: Array) -> Array:
    """Return each hour's time in a day that is stretched so that its sun rises at 6 and sets at 18."""
    half_day = np.clip(daylight, *_DAYLIGHT_LIMITS).repeat(24) / 2
    clock = np.tile(np.arange(1.0, 25), len(noon))
    after_noon = (clock - noon.repeat(24) + 12) % 24 - 12
    from_noon = np.abs(after_noon)
    by_daylight = 6 * from_noon / half_day
    by_night = 6 + 6 * (from_noon - half_day) / (12 - half_day)
    return np.asarray(12 + np.sign(after_noon) * np.where(from_noon < half_day, by_daylight, by_night))


def _daily_anomaly(
    normals: Normals, parameters: Parameters, anomalies: DailyAnomalies, sunniness: Array, elevation: float
) -> Array:
    """Return each day's departure [K] from the normal.

    Warm days level off, because no air mass is warmer than that of the subtropical high. So the hottest months of the
    hottest places vary least, and mostly downwards.
    """
    temp_mean = normals["temp_mean"]
    skew = (
        parameters.temperature_skew
        + parameters.temperature_skew_by_warmth * warmth_of(temp_mean)
        + parameters.temperature_skew_by_sunshine * sunniness
    ).clip(*_SKEW_LIMITS)
    scores = normal_scores(standardized(anomalies.temperature, parameters.temperature_persistence))
    skewed = scores + daily(skew) * np.sqrt(1 + scores**2)
    most_spread = _MOST_SPREAD_IN_RANGE * (normals["temp_max"] - normals["temp_min"])
    spread = np.minimum(_monthly_spread(temp_mean, parameters, sunniness), most_spread)
    anomaly = daily(spread) * (skewed - daily(monthly(skewed)))
    headroom = parameters.warmest_day - _HUMID_LAPSE_RATE * elevation - daily(temp_mean)
    return soft_minimum(anomaly, np.maximum(headroom, parameters.least_headroom), _LEVELLING_WIDTH)


def _monthly_spread(temp_mean: Array, parameters: Parameters, sunniness: Array) -> Array:
    """Return the standard deviation [K] of each month's daily means, before warm days level off."""
    annual_range = np.clip(np.ptp(temp_mean), *_ANNUAL_RANGE_LIMITS)
    log_factor = (
        parameters.temperature_spread_by_warmth * warmth_of(temp_mean)
        + parameters.temperature_spread_in_spring * warming_of(temp_mean)
        + parameters.temperature_spread_by_sunshine * sunniness
        + parameters.temperature_spread_in_frost * _frost_of(temp_mean)
        + parameters.temperature_spread_by_annual_range * np.log(annual_range / MAINLAND_ANNUAL_RANGE)
    )
    return np.asarray((parameters.temperature_spread * np.exp(log_factor)).clip(*_SPREAD_LIMITS))


def _frost_of(temp_mean: Array) -> Array:
    """Return how far a month's mean lies below 0 C, in units of 10 K and at most 1."""
    return np.asarray((-temp_mean / 10).clip(0, 1))


def _cycle_shape(structure: Structure, sun: YearSun) -> Array:
    """Return a daily cycle with a range of 1, which changes smoothly from one season's shape to the next."""
    time = solar_hour(sun.noon, sun.daylight)
    season_of_month = SEASON[MONTH_STARTS]
    shape = np.zeros(len(time))
    for season, cycle in enumerate(structure.daily_cycles):
        in_season = np.where(season_of_month == season, 1.0, 0.0)
        shape += by_hour(in_season) * np.interp(time, np.arange(24), cycle, period=24)
    return shape


def _cycle_width(
    normals: Normals, parameters: Parameters, anomalies: DailyAnomalies, sunniness: Array, daily_ghi: Array
) -> Array:
    """Return each day's temperature range over that of a usual day. A sunny day has a wide range."""
    warmth = warmth_of(normals["temp_mean"])
    sensitivity = (
        parameters.range_by_sun
        + parameters.range_by_sun_and_warmth * warmth
        + parameters.range_by_sun_and_sunshine * sunniness
    ).clip(*_SUN_SENSITIVITY_LIMITS)
    relative_sun = (daily_ghi / np.maximum(daily(monthly(daily_ghi)), 1) - 1).clip(*_RELATIVE_SUN_LIMITS)
    spread = parameters.range_spread * np.exp(
        parameters.range_spread_by_warmth * warmth.clip(*_WARMTH_LIMITS)
        + parameters.range_spread_by_sunshine * sunniness
    )
    width = (
        1
        + sensitivity[MONTH] * relative_sun
        + spread[MONTH] * normal_scores(anomalies.daily_range)
        - parameters.range_in_frost * _frost_of(normals["temp_mean"])[MONTH] * normal_scores(anomalies.temperature)
    )
    widest = _WIDEST_RANGE / daily(normals["temp_max"] - normals["temp_min"]).clip(_LEAST_RANGE)
    return np.asarray(soft_minimum(width, np.maximum(widest, _LEAST_WIDEST), _WIDTH_ROUNDING).clip(_LEAST_DAILY_WIDTH))


def _with_daily_extremes(without_cycle: Array, cycle: Array, width: Array, normals: Normals) -> Array:
    """Add the cycle, with the size and the skewness that give each month its mean maximum and mean minimum.

    Skewness above 0 raises the afternoon's peak, and below 0 it deepens the night's trough. Newton's method finds both.
    """
    mean = normals["temp_mean"]
    wanted = np.array([normals["temp_max"] - _BETWEEN_HOURS, normals["temp_min"] + _BETWEEN_HOURS])
    normal_range = normals["temp_max"] - normals["temp_min"]
    # A day of wide range is skewed no more than a usual one, or it would get extremes that never happen.
    usual_cycle = cycle / np.maximum(width, 1)
    peak = soft_excess(usual_cycle - _PEAK_FROM, _PEAK_WIDTH)
    trough = soft_excess(-usual_cycle - _PEAK_FROM, _PEAK_WIDTH)
    day_starts = np.arange(0, len(cycle), 24)

    def at(extremes: Integers, series: Array) -> Array:
        """Return the monthly means of a series at the days' warmest hours, and at their coldest."""
        return np.array([monthly(series[which]) for which in extremes])

    size = normal_range
    skewness = np.zeros(12)
    for _ in range(_ITERATIONS):
        hourly_skewness = by_hour(skewness)
        skewed_part = np.where(hourly_skewness >= 0, peak, trough)
        hours = shifted_to(without_cycle + by_hour(size) * cycle + hourly_skewness * skewed_part, mean)
        extremes = day_starts + np.array([by_day(hours).argmax(axis=1), by_day(hours).argmin(axis=1)])
        slopes = np.array([at(extremes, part) - monthly(part) for part in (cycle, skewed_part)])
        lacking = wanted - at(extremes, hours)
        size_step = (np.linalg.pinv(slopes.T) @ lacking.T[:, :, None])[:, 0, 0]
        next_size = np.clip(size + size_step, *np.outer(_SIZE_LIMITS, normal_range))
        # The skewness does what is left, which is more where the size is at its limit.
        by_size, by_skewness = slopes
        left = lacking - by_size * (next_size - size)
        skewness_step = (by_skewness * left).sum(axis=0) / (by_skewness**2).sum(axis=0)
        size = next_size
        skewness = np.clip(skewness + skewness_step, *np.outer(_SKEWNESS_LIMITS, normal_range))
    return hours
