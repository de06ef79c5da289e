"""A normal year's relative humidity, made as a dew point that stays below the air and below the climate's limit."""

import numpy as np

from eaplugin.physics import air
from eaplugin.sources.normal.limits import soft_excess, soft_minimum
from eaplugin.sources.normal.monthly import MONTH, by_day, by_hour, daily, hourly, monthly, normal_scores
from eaplugin.sources.normal.normals import Normals
from eaplugin.sources.normal.parameters import Parameters, warming_of, warmth_of
from eaplugin.sources.normal.structure import (
    DEW_CEILING_NOISE,
    HUMIDITY_NOISE,
    SATURATION_NOISE,
    DailyAnomalies,
    Structure,
)
from eaplugin.weather import Array

_USUAL_DEPRESSION = 6  # K
_DEPRESSION_LIMITS = (2.5, 10)  # K; the spread of dryness does not follow a month's depression beyond them
_FITTED_TEMPERATURES = (-5, 27)  # C

_FITTED_RAIN_TEMPERATURES = (0, 20)  # C
_USUAL_SPEED, _FITTED_SPEEDS = 2.2, (0.7, 5)  # m/s
_MOST_DEPRESSION_IN_RAIN = 3  # K; about 82 %
#: K by which the dew point of air that is saturated over ice lies below that air, for each K of frost.
_DEPRESSION_OVER_ICE = 0.11
#: The least depression makes up at most this share of a month's mean depression.
_MOST_SHARE_OF_MEAN = 0.55

_USUAL_SUMMER_DEW_POINT = 21  # C
#: The headroom shrinks by this much for each K of summer dew point, as all places near the tropical sea's 29 C.
_HEADROOM_SLOPE = 0.4
_HEADROOM_LIMITS = (2.5, 8)  # K
_CEILING_WIDTH = 1.0  # K
_CEILING_SPREAD = 0.4  # K; the standard deviation of the ceiling from hour to hour

_MOST_DEPRESSION = 45  # K; about 4 % of humidity
_ITERATIONS = 9


def hourly_humidity(
    normals: Normals,
    structure: Structure,
    anomalies: DailyAnomalies,
    temp_air: Array,
    wetness: Array,
    wind_speed: Array,
) -> Array:
    """Return relative humidity [%] that has each month's mean.

    The dew-point depression is the month's level, plus most of the temperature's daily cycle, plus a share of the
    day's anomaly of temperature, plus the rest of its dryness. It levels off towards saturation, and rain shrinks it.
    The month's level is found by iteration.
    """
    parameters = structure.parameters
    wanted = normals["relative_humidity"]
    mean_depression = normals["temp_mean"] - _mean_dew_point(normals)

    dryness = hourly(normal_scores(_unrelated(anomalies.dryness, anomalies.temperature)))
    dryness = dryness + parameters.dryness_by_hour * structure.hourly_noise(HUMIDITY_NOISE)
    spread = by_hour(_dryness_spread(normals["temp_mean"], mean_depression, parameters))
    departure = _depression_by_temperature(normals["temp_mean"], parameters, temp_air) + spread * dryness

    least = _least_depression(structure, mean_depression, temp_air, wind_speed)
    left_by_rain = np.exp(-parameters.moistening_by_rain * wetness)
    ceiling = highest_dew_point(normals, parameters) + _CEILING_SPREAD * structure.hourly_noise(DEW_CEILING_NOISE)
    saturation = air.saturation_pressure(temp_air)

    level = mean_depression
    for _ in range(_ITERATIONS):
        depression = least + left_by_rain * soft_excess(by_hour(level) + departure, parameters.saturation_width)
        dew_point = soft_minimum(temp_air - np.minimum(depression, _MOST_DEPRESSION), ceiling, _CEILING_WIDTH)
        humidity = 100 * air.saturation_pressure(dew_point) / saturation
        # The deficit from 100 % is nearly proportional to the depression, so this is close to Newton's step.
        step = mean_depression + parameters.saturation_width
        level = level + step * np.log((100 - wanted) / (100 - monthly(humidity)))
    return np.asarray(humidity)


def highest_dew_point(normals: Normals, parameters: Parameters) -> float:
    """Return the dew point [C] at which humid hours level off. The sea from which the summer's air comes sets it."""
    summer = float(_mean_dew_point(normals).max())
    headroom = parameters.dew_headroom - _HEADROOM_SLOPE * (summer - _USUAL_SUMMER_DEW_POINT)
    return summer + float(np.clip(headroom, *_HEADROOM_LIMITS))


def _mean_dew_point(normals: Normals) -> Array:
    return air.dew_point(air.vapour_pressure(normals["temp_mean"], normals["relative_humidity"]))


def _unrelated(days: Array, others: Array) -> Array:
    """Return what is left of daily anomalies after each month's regression on other anomalies."""
    others = others - monthly(others)[MONTH]
    slope = monthly(days * others) / monthly(others**2)
    return np.asarray(days - slope[MONTH] * others)


def _depression_by_temperature(temp_mean: Array, parameters: Parameters, temp_air: Array) -> Array:
    """Return the part [K] of the temperature's changes that the dew point does not follow.

    It follows little of the daily cycle, but most of a warm spell, which is the arrival of another air mass.
    """
    daily_mean = by_day(temp_air).mean(axis=1)
    share_of_anomaly = (
        parameters.dryness_of_warm_days
        + parameters.dryness_of_warm_days_by_warmth * warmth_of(temp_mean.clip(*_FITTED_TEMPERATURES))
        + parameters.dryness_of_warm_days_in_spring * warming_of(temp_mean)
    )
    by_cycle = (1 - parameters.dew_follows_air) * (temp_air - hourly(daily_mean))
    return by_cycle + hourly(daily(share_of_anomaly) * (daily_mean - daily(temp_mean)))


def _dryness_spread(temp_mean: Array, mean_depression: Array, parameters: Parameters) -> Array:
    """Return the standard deviation [K] of each month's daily depression. It is largest in dry months and in spring."""
    relative_depression = mean_depression.clip(*_DEPRESSION_LIMITS) / _USUAL_DEPRESSION
    log_factor = (
        parameters.dryness_spread_by_depression * np.log(relative_depression)
        + parameters.dryness_spread_by_warmth * warmth_of(temp_mean.clip(*_FITTED_TEMPERATURES))
        + parameters.dryness_spread_in_spring * warming_of(temp_mean)
    )
    return np.asarray(parameters.dryness_spread * np.exp(log_factor))


def _least_depression(structure: Structure, mean_depression: Array, temp_air: Array, wind_speed: Array) -> Array:
    """Return the depression [K] that each hour would have in lasting rain or snow.

    Calm, warm air comes nearest to saturation. Wind mixes drier air down, and frost takes vapour out as ice.
    """
    parameters = structure.parameters
    in_rain = np.exp(
        parameters.least_depression
        + parameters.least_depression_by_warmth * warmth_of(temp_air.clip(*_FITTED_RAIN_TEMPERATURES))
        + parameters.least_depression_by_wind * np.log(wind_speed.clip(*_FITTED_SPEEDS) / _USUAL_SPEED)
        + parameters.least_depression_scatter * structure.hourly_noise(SATURATION_NOISE)
    )
    in_rain = _MOST_DEPRESSION_IN_RAIN * np.tanh(in_rain / _MOST_DEPRESSION_IN_RAIN)
    least = np.hypot(in_rain, _DEPRESSION_OVER_ICE * np.minimum(temp_air, 0))
    allowed_share = np.minimum(_MOST_SHARE_OF_MEAN * mean_depression / monthly(least), 1)
    return np.asarray(least * by_hour(allowed_share).clip(0, 1))
