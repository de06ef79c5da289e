"""A normal year's global irradiance, by the daily distribution of Kikuchihara, Shinoki and Yoshida (1985).

In that paper a day's radiation follows a Johnson SB distribution between two bounds. Here the bounds are shares of a
clear day's radiation, and z is standard normal:

    radiation = clear day x (dullest + (clearest - dullest) x logistic((z - a) / b))
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import expit, ndtri

from eaplugin.physics import air
from eaplugin.physics.sun import global_limit, sine, sun_position
from eaplugin.sources.normal.monthly import DAYS, FIRST_DAY, LENGTHS, MONTH, bisect, by_day, monthly, ranks
from eaplugin.sources.normal.normals import Normals
from eaplugin.sources.normal.structure import Parameters, warmth_of
from eaplugin.weather import MINUTES_A_DAY, Array, Site

MJ_A_DAY = 0.0864  # MJ/m2 a day for each W/m2

_SUN_STEP = 5  # minutes
_LIMIT_OVER_CLEAR_SKY = 1.2  # the EA method's upper limit of global irradiance, over Igawa's clear sky
_SUNRISE_ELEVATION = -0.8  # degrees; refraction and the sun's radius

_WINTER = [11, 0, 1]  # December to February
_SNOW_SEASON = [11, 0, 1, 2, 3]  # December to April
#: A winter with less sunshine and a colder January [C] is taken for one by the Sea of Japan.
_SNOWY_SUNSHINE_SHARE, _SNOWY_JANUARY = 0.36, 6
_B_LIMITS = (0.35, 1.6)
_FITTED_TEMPERATURES = (0, 25)  # C; `johnson_factor_by_warmth` is not used beyond them
#: In a very sunny month the upper bound is this factor above the month's mean, and at most that above a clear day.
_HEADROOM = 1.08

_DULLEST_HOUR, _CLEAREST_HOUR = 0.02, 1.02  # as shares of the clear sky
_HOURLY_HEADROOM = 0.02
#: The hours vary least on a day with this share of the clear sky, and fully on one that is duller by the width.
_CLOUDLESS_DAY, _CLOUDLESS_WIDTH, _LEAST_VARIATION = 0.92, 0.2, 0.1
_TINY = 1e-9  # W/m2; avoids dividing by the polar night


class YearSun(NamedTuple):
    """The sun of a place's year."""

    #: Each hour's irradiance on the horizontal [W/m2], above the atmosphere and under a clear sky.
    extraterrestrial: Array
    clear: Array
    #: Each day's time of noon [h], hours between sunrise and sunset, and elevation at noon [degrees].
    noon: Array
    daylight: Array
    noon_elevation: Array

    def sunshine_share(self, hours: Array) -> Array:
        """Return each month's hours of sunshine as a share of the possible hours."""
        possible = monthly(self.daylight) * LENGTHS
        return np.asarray(np.clip(hours / np.maximum(possible, 1), 0, 1))


@lru_cache(maxsize=8)
def year_sun(site: Site) -> YearSun:
    """Follow the sun through the year in steps of five minutes."""
    minutes = np.arange(_SUN_STEP / 2, MINUTES_A_DAY, _SUN_STEP)
    elevation, _, dni_extra = sun_position(site, FIRST_DAY, DAYS, minutes)
    elevations = by_day(elevation)

    def hourly_mean(values: Array) -> Array:
        return np.asarray(values.reshape(-1, 60 // _SUN_STEP).mean(axis=1))

    # Noon is the phase of the elevation's daily harmonic.
    above_midnight = elevations - elevations.min(axis=1, keepdims=True)
    phase = np.angle(above_midnight @ np.exp(2j * np.pi * minutes / MINUTES_A_DAY)) % (2 * np.pi)
    return YearSun(
        extraterrestrial=hourly_mean(dni_extra * sine(elevation)),
        clear=hourly_mean(global_limit(elevation, dni_extra) / _LIMIT_OVER_CLEAR_SKY),
        noon=phase * 12 / np.pi,
        daylight=24 * (elevations > _SUNRISE_ELEVATION).mean(axis=1),
        noon_elevation=elevations.max(axis=1),
    )


def johnson_b(normals: Normals, sun: YearSun, sunless_days: float) -> Array:
    """Return each month's parameter b by the paper's equation 4, whose X15 is a misprint for X13.

    The equation's second form is for winter by the Sea of Japan.
    """
    sunshine = sun.sunshine_share(normals["sunshine"])
    sunless = sunless_days * (1 - sunshine) ** 3
    vapour_hpa = air.vapour_pressure(normals["temp_mean"], normals["relative_humidity"]) / 100
    elevation = monthly(sun.noon_elevation)
    b = 1.179 + 0.0080 * vapour_hpa - 0.0122 * normals["daily_mj"] - 1.223 * sunless - 0.74 * sunshine
    if sunshine[_WINTER].mean() < _SNOWY_SUNSHINE_SHARE and normals["temp_mean"][0] < _SNOWY_JANUARY:
        by_sun = 2.202 - 0.0649 * vapour_hpa - 4.433 * sine(elevation) + 0.0550 * elevation
        b[_SNOW_SEASON] = (by_sun - 0.976 * sunless - 0.83 * sunshine)[_SNOW_SEASON]
    return np.asarray(b.clip(*_B_LIMITS))


def daily_irradiance(normals: Normals, sun: YearSun, parameters: Parameters, anomaly: Array) -> Array:
    """Give each month's days [W/m2] the quantiles of the distribution, in the order of their anomalies.

    Parameter a is the one that gives the month its normal.
    """
    clear = by_day(sun.clear).mean(axis=1)
    z = ndtri(ranks(anomaly))
    warmth = warmth_of(normals["temp_mean"].clip(*_FITTED_TEMPERATURES))
    factor = parameters.johnson_factor + parameters.johnson_factor_by_warmth * warmth
    b = (factor * johnson_b(normals, sun, parameters.sunless_days))[MONTH]
    above_the_mean = _HEADROOM * normals["daily_mj"] / MJ_A_DAY / monthly(clear + _TINY)
    clearest = np.maximum(parameters.clearest_day, np.minimum(above_the_mean, _HEADROOM))[MONTH]
    dullest = parameters.dullest_day

    def days(minus_a: Array) -> Array:
        return np.asarray(clear * (dullest + (clearest - dullest) * expit((z + minus_a[MONTH]) / b)))

    return days(bisect(lambda minus_a: monthly(days(minus_a)), normals["daily_mj"] / MJ_A_DAY, low=-8, high=8))


def hourly_irradiance(days: Array, sun: YearSun, clearness_noise: Array) -> Array:
    """Return hours [W/m2] that have each day's mean, and are brighter where the noise is higher."""
    clear = by_day(sun.clear)
    clear_sky_index = (days / np.maximum(clear.mean(axis=1), _TINY))[:, None]
    clearest = np.maximum(_CLEAREST_HOUR, clear_sky_index + _HOURLY_HEADROOM)
    variation = ((_CLOUDLESS_DAY - clear_sky_index) / _CLOUDLESS_WIDTH).clip(_LEAST_VARIATION, 1)
    noise = by_day(clearness_noise) * variation

    def hours(level: Array) -> Array:
        return np.asarray(clear * (_DULLEST_HOUR + (clearest - _DULLEST_HOUR) * expit(level[:, None] + noise)))

    return hours(bisect(lambda level: hours(level).mean(axis=1), days, low=-12, high=12)).ravel()
