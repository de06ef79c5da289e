"""A normal year's wind."""

import numpy as np
from scipy.special import gamma, ndtr

from eaplugin.sources.normal.monthly import DAYS, MONTH, by_hour, hourly, monthly
from eaplugin.sources.normal.normals import Normals
from eaplugin.sources.normal.radiation import YearSun
from eaplugin.sources.normal.structure import (
    DIRECTION_NOISE,
    FAST_WIND_NOISE,
    SLOW_WIND_NOISE,
    DailyAnomalies,
    Parameters,
    Structure,
    warmth_of,
)
from eaplugin.weather import Array

_SLOW_NOISE_WEIGHT, _FAST_NOISE_WEIGHT = 0.8, 0.6  # their squares add up to 1
_BREEZE_PEAK = 2.8  # hours after noon
_LEAST_BREEZE = 0.1
_USUAL_DAILY_RANGE = 8  # K
_MOST_RANGE_RATIO = 1.3
_ITERATIONS = 3
#: The cubic term gives the direction long tails: the wind is mostly near the prevailing one, but can be any.
_CUBIC_WEIGHT = 0.9
_MOST_DEVIATION = 20  # in units of `wind_wander`


def hourly_wind_speed(normals: Normals, structure: Structure, anomalies: DailyAnomalies, sun: YearSun) -> Array:
    """Return wind speed [m/s] that has each month's mean.

    The sum of the daily anomaly, the afternoon breeze and hourly noise is turned into a Weibull distribution.
    """
    parameters = structure.parameters
    score = (
        parameters.wind_by_day * hourly(anomalies.wind)
        + _breeze(normals, parameters, sun)
        + _SLOW_NOISE_WEIGHT * structure.hourly_noise(SLOW_WIND_NOISE)
        + _FAST_NOISE_WEIGHT * structure.hourly_noise(FAST_WIND_NOISE)
    )
    share_of_windier_hours = ndtr(-score / score.std())
    speed = (-np.log(share_of_windier_hours)) ** (1 / parameters.wind_shape) / gamma(1 + 1 / parameters.wind_shape)
    for _ in range(_ITERATIONS):
        speed = speed * np.exp(by_hour(np.log(normals["wind_speed"] / monthly(speed))))
    return np.asarray(speed)


def _breeze(normals: Normals, parameters: Parameters, sun: YearSun) -> Array:
    """Return the wind's daily cycle. It comes from the land's warming, so it grows with the range of temperature."""
    amplitude = parameters.wind_cycle + parameters.wind_cycle_by_warmth * warmth_of(normals["temp_mean"])
    range_ratio = (normals["temp_max"] - normals["temp_min"]) / _USUAL_DAILY_RANGE
    amplitude = amplitude.clip(_LEAST_BREEZE) * range_ratio.clip(0, _MOST_RANGE_RATIO)
    after_noon = np.tile(np.arange(1.0, 25), DAYS) - sun.noon.repeat(24)
    return np.asarray(by_hour(amplitude) * np.cos(2 * np.pi * (after_noon - _BREEZE_PEAK) / 24))


def hourly_wind_direction(normals: Normals, structure: Structure) -> Array:
    """Return directions [degrees] around the prevailing one, which turns from month to month within a day."""
    unit_vectors = np.exp(1j * np.radians(normals["wind_direction"]))[MONTH].repeat(24)
    smoothed = np.convolve(np.pad(unit_vectors, 12, mode="wrap"), np.hanning(25), mode="valid")
    prevailing = np.degrees(np.angle(smoothed))
    noise = structure.hourly_noise(DIRECTION_NOISE)
    deviation = (noise + _CUBIC_WEIGHT * noise**3).clip(-_MOST_DEVIATION, _MOST_DEVIATION)
    return np.asarray((prevailing + structure.parameters.wind_wander * deviation) % 360)
