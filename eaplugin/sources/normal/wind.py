"""A normal year's wind."""

import numpy as np
from numpy.typing import NDArray

from eaplugin.physics.wind import STANDARD_HEIGHT
from eaplugin.sources.normal.limits import soft_excess
from eaplugin.sources.normal.monthly import DAYS, HOURS, MONTH, by_hour, hourly, hourly_quantiles, scaled_to, shifted_to
from eaplugin.sources.normal.normals import Normals
from eaplugin.sources.normal.parameters import Parameters, warmth_of
from eaplugin.sources.normal.radiation import YearSun
from eaplugin.sources.normal.structure import (
    ALONG_EDDY_NOISE,
    ALONG_FLOW_NOISE,
    CROSS_EDDY_NOISE,
    CROSS_FLOW_NOISE,
    FAST_WIND_NOISE,
    SLOW_WIND_NOISE,
    TURNING_NOISE,
    DailyAnomalies,
    Noise,
    Structure,
)
from eaplugin.weather import Array

_SLOW_NOISE_WEIGHT, _FAST_NOISE_WEIGHT = 0.8, 0.6  # their squares add up to 1
_BREEZE_PEAK = 2.8  # hours after noon
_LEAST_BREEZE = 0.1
_USUAL_DAILY_RANGE = 8  # K
_MOST_RANGE_RATIO = 1.3
_USUAL_SPEED = 2.2  # m/s at 10 m, where the spread was fitted
#: An anemometer at this height [m] or more is above the roofs and trees, and outside the night's layer of still air.
_ABOVE_THE_ROOFS = 35
_SPEED_RATIO_LIMITS = (0.4, 6)
_FITTED_TEMPERATURES = (-5, 27)  # C
_CALM_WIDTH = 0.05

_CALM = 0.3  # m/s; JMA gives no direction below it
_MODERATE_WIND = 3  # m/s
_TURNING_SPEED_LIMITS = (_CALM, 6)  # m/s
_SPIN_UP_HOURS = 72
_FRONT_TURN, _FRONT_HOURS = 75, 6  # degrees, and the time constant of the return
_GOLDEN_RATIO = (1 + 5**0.5) / 2  # the fractions of its multiples lie evenly between 0 and 1


def hourly_wind_speed(
    normals: Normals, structure: Structure, anomalies: DailyAnomalies, sun: YearSun, anemometer: float
) -> Array:
    """Return wind speed [m/s] that has each month's mean.

    The sum of the daily anomaly, the afternoon breeze and hourly noise puts the hours in order. Their speeds are the
    quantiles of a power-normal (Box-Cox) distribution, which has more storms than Weibull's at the same spread.
    In lulls, speed is the length of a vector that passes near zero, so it rises as the square root of its rank.
    """
    parameters = structure.parameters
    score = (
        parameters.wind_by_day * hourly(anomalies.wind)
        + _breeze(normals, parameters, sun)
        + _SLOW_NOISE_WEIGHT * structure.hourly_noise(SLOW_WIND_NOISE)
        + _FAST_NOISE_WEIGHT * structure.hourly_noise(FAST_WIND_NOISE)
    )
    rank = np.empty(HOURS, dtype=np.int64)
    # Rounding gives the same order on every machine.
    rank[np.argsort(score.round(9), kind="stable")] = np.arange(HOURS)
    spread = by_hour(_monthly_spread(normals, parameters, anemometer))
    exponent = parameters.wind_exponent
    speed = soft_excess(1 + exponent * spread * hourly_quantiles()[rank], _CALM_WIDTH) ** (1 / exponent)
    hours_of_lull = HOURS * np.exp(parameters.lulls)
    left_by_lulls = np.sqrt(1 - np.exp(-(rank + 0.5) / hours_of_lull))
    return scaled_to(speed * left_by_lulls, normals["wind_speed"])


def _monthly_spread(normals: Normals, parameters: Parameters, anemometer: float) -> Array:
    """Return the relative spread of speed. It is widest in cold months, at sheltered places and near the ground."""
    speed_ratio = np.clip(normals["wind_speed"].mean() / _USUAL_SPEED, *_SPEED_RATIO_LIMITS)
    near_ground = np.interp(np.log(anemometer), np.log([STANDARD_HEIGHT, _ABOVE_THE_ROOFS]), [1, 0])
    log_factor = (
        parameters.wind_spread_by_warmth * warmth_of(normals["temp_mean"].clip(*_FITTED_TEMPERATURES))
        + parameters.wind_spread_by_speed * np.log(speed_ratio)
        + parameters.wind_spread_near_ground * near_ground
    )
    return np.asarray(parameters.wind_spread * np.exp(log_factor))


def _breeze(normals: Normals, parameters: Parameters, sun: YearSun) -> Array:
    """Return the wind's daily cycle. It comes from the land's warming, so it grows with the range of temperature."""
    amplitude = parameters.wind_cycle + parameters.wind_cycle_by_warmth * warmth_of(normals["temp_mean"])
    range_ratio = (normals["temp_max"] - normals["temp_min"]) / _USUAL_DAILY_RANGE
    amplitude = amplitude.clip(_LEAST_BREEZE) * range_ratio.clip(0, _MOST_RANGE_RATIO)
    after_noon = np.tile(np.arange(1.0, 25), DAYS) - sun.noon.repeat(24)
    return np.asarray(by_hour(amplitude) * np.cos(2 * np.pi * (after_noon - _BREEZE_PEAK) / 24))


def hourly_wind_direction(
    normals: Normals, structure: Structure, anomalies: DailyAnomalies, speed: Array, latitude: float
) -> Array:
    """Return directions [degrees] that follow the flow, as fast as a wind of each hour's speed can turn."""
    parameters = structure.parameters
    relative_speed = speed.clip(*_TURNING_SPEED_LIMITS) / _MODERATE_WIND
    usual_turn = parameters.turning / relative_speed**parameters.turning_by_speed
    widest_turn = usual_turn * np.exp(parameters.turning_spread * structure.hourly_noise(TURNING_NOISE))
    direction = _following(_flow_direction(normals, structure, anomalies, speed, latitude), widest_turn)
    return (direction + _turns_at_fronts(structure, speed)) % 360


def _turns_at_fronts(structure: Structure, speed: Array) -> Array:
    """Return the sudden turns [degrees] that a front or a sea breeze brings, and which fade over some hours.

    They fall evenly on light and strong winds, so that a place's few windy hours have their share of them.
    """
    lasting_speed = np.minimum(speed, np.roll(speed, 1))
    weakest_first = np.argsort(lasting_speed.round(9), kind="stable")
    at_front = weakest_first[np.arange(HOURS) * _GOLDEN_RATIO % 1 < structure.parameters.fronts]
    turns = np.zeros(HOURS)
    turns[at_front] = _FRONT_TURN * np.sign(structure.hourly_noise(CROSS_EDDY_NOISE)[at_front])
    fading = np.exp(-np.arange(6 * _FRONT_HOURS) / _FRONT_HOURS)
    return np.convolve(np.pad(turns, (len(fading) - 1, 0), mode="wrap"), fading, mode="valid")


def _flow_direction(
    normals: Normals, structure: Structure, anomalies: DailyAnomalies, speed: Array, latitude: float
) -> Array:
    """Return the direction [degrees] of a flow that varies most along the prevailing wind, and so often reverses.

    Strong winds keep closer to the prevailing one, warm days have wind from the equator, and eddies turn light winds.
    A flow is a complex number whose real part is the wind from the north.
    """
    parameters = structure.parameters

    def noise(which: Noise) -> Array:
        return shifted_to(structure.hourly_noise(which), np.zeros(12))

    strength = speed / by_hour(normals["wind_speed"]).clip(_CALM) - 1
    along = parameters.prevailing_flow + parameters.prevailing_flow_by_speed * strength + noise(ALONG_FLOW_NOISE)
    across = parameters.cross_flow * noise(CROSS_FLOW_NOISE)
    eddies = parameters.eddies * (noise(ALONG_EDDY_NOISE) + 1j * noise(CROSS_EDDY_NOISE)) / speed.clip(_CALM)
    from_north = -np.sign(latitude) * parameters.warm_flow * hourly(anomalies.temperature)
    return np.asarray(np.angle(_prevailing(normals) * (along + 1j * across) + eddies + from_north, deg=True))


def _prevailing(normals: Normals) -> NDArray[np.complex128]:
    """Return the prevailing wind as unit vectors. It turns from one month's to the next within a day."""
    unit_vectors = np.exp(1j * np.radians(normals["wind_direction"]))[MONTH].repeat(24)
    smoothed = np.convolve(np.pad(unit_vectors, 12, mode="wrap"), np.hanning(25), mode="valid")
    return np.asarray(np.exp(1j * np.angle(smoothed)))


def _following(wanted: Array, widest_turn: Array) -> Array:
    """Return directions that turn towards the wanted ones by the shorter way. December leads into January."""
    hours = list(zip(wanted.tolist(), widest_turn.tolist(), strict=True))
    direction = 0.0
    directions = []
    for target, widest in hours[-_SPIN_UP_HOURS:] + hours:
        turn = (target - direction + 180.0) % 360.0 - 180.0  # with whole numbers, this loop is much slower
        if turn > widest:
            turn = widest
        elif turn < -widest:
            turn = -widest
        direction += turn
        directions.append(direction)
    return np.array(directions[_SPIN_UP_HOURS:])
