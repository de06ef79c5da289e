"""A normal year's global irradiance, by the daily distribution of Kikuchihara, Shinoki and Yoshida (1985).

In that paper a day's radiation follows a Johnson SB distribution between two bounds. Here the bounds are shares of a
clear day's radiation, and z is standard normal:

    radiation = clear day x (dullest + (clearest - dullest) x logistic((z - a) / b))
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from eaplugin.physics import air
from eaplugin.physics.sun import HIGHEST_CLEAR_SKY_INDEX, global_limit, sine, sun_position
from eaplugin.sources.normal.limits import logistic
from eaplugin.sources.normal.monthly import (
    DAYS,
    FIRST_DAY,
    LENGTHS,
    MONTH,
    bisect,
    by_day,
    by_hour,
    even_shares,
    monthly,
    normal_scores,
)
from eaplugin.sources.normal.normals import Normals
from eaplugin.sources.normal.parameters import Parameters, warmth_of
from eaplugin.sources.normal.structure import CLOUD_NOISE, ENHANCEMENT_NOISE, Structure
from eaplugin.weather import MINUTES_A_DAY, Array, Site

MJ_A_DAY = 0.0864  # MJ/m2 a day for each W/m2

_SUN_STEP = 5  # minutes
_SUNRISE_ELEVATION = -0.8  # degrees; refraction and the sun's radius

_USUAL_SUNSHINE_SHARE = 0.45

_WINTER = [11, 0, 1]  # December to February
_SNOW_SEASON = [11, 0, 1, 2, 3]  # December to April
#: A winter with less sunshine and a colder January [C] is taken for one by the Sea of Japan.
_SNOWY_SUNSHINE_SHARE, _SNOWY_JANUARY = 0.36, 6
_B_LIMITS = (0.35, 1.6)
_FITTED_TEMPERATURES = (0, 25)  # C; `johnson_factor_by_warmth` is not used beyond them
#: In a very sunny month the upper bound is this factor above the month's mean, and at most that above a clear day.
_HEADROOM = 1.08

_USUAL_VAPOUR = 1500  # Pa
_VAPOUR_LIMITS = (300, 2800)  # Pa; those of the months on which the clear sky was fitted
_HIGH_SUN = 800  # W/m2 under a clear sky
THIN_AIR_GAIN = 0.32  # the relative rise of clearness for a relative fall of pressure (JMA's mesh normals)
#: No hour passes these shares of Igawa's clear sky and of the irradiance above the atmosphere.
_MOST_OVER_CLEAR_SKY, _MOST_CLEARNESS = 1.17, 0.9

_HOURLY_HEADROOM = 0.01
#: A day that lacks this share of a cloudless day's radiation has enough cloud for the full enhancement.
_BROKEN_CLOUD = 0.15
#: Hours of like brightness share out the enhancements evenly, in groups of this many. It divides 8760.
_ENHANCEMENT_GROUP = 12
#: The steps of the bisection that only puts the hours in order, and of the one that gives them.
_ROUGH_STEPS, _FINE_STEPS = 9, 18
_DARKENING_BY_RAIN = 2  # on the logit scale, for each unit of wetness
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

    def sunniness(self, hours: Array) -> Array:
        """Return how far each month's share of sunshine lies above the usual one."""
        return self.sunshine_share(hours) - _USUAL_SUNSHINE_SHARE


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
        clear=hourly_mean(global_limit(elevation, dni_extra) / HIGHEST_CLEAR_SKY_INDEX),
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


def cloudless_irradiance(normals: Normals, sun: YearSun, parameters: Parameters) -> Array:
    """Return the place's cloudless hours [W/m2]. They are brighter in dry air and in thin air."""
    vapour = air.vapour_pressure(normals["temp_mean"], normals["relative_humidity"]).clip(*_VAPOUR_LIMITS)
    by_vapour = parameters.clear_sky + parameters.clear_sky_by_vapour * np.log(vapour / _USUAL_VAPOUR)
    thin_air = 1 + THIN_AIR_GAIN * (1 - normals["pressure"] / air.standard_pressure(0))
    by_height = (sun.clear / _HIGH_SUN + _TINY) ** parameters.clear_sky_by_height
    return np.asarray(np.minimum(sun.clear * by_height * by_hour(by_vapour * thin_air), _brightest_possible(sun)))


def _brightest_possible(sun: YearSun) -> Array:
    return np.minimum(_MOST_OVER_CLEAR_SKY * sun.clear, _MOST_CLEARNESS * sun.extraterrestrial)


def daily_irradiance(normals: Normals, sun: YearSun, parameters: Parameters, anomaly: Array) -> Array:
    """Give each month's days [W/m2] the quantiles of the distribution, in the order of their anomalies.

    Parameter a is the one that gives the month its normal.
    """
    clear = by_day(cloudless_irradiance(normals, sun, parameters)).mean(axis=1)
    z = normal_scores(anomaly)
    warmth = warmth_of(normals["temp_mean"].clip(*_FITTED_TEMPERATURES))
    factor = parameters.johnson_factor + parameters.johnson_factor_by_warmth * warmth
    b = (factor * johnson_b(normals, sun, parameters.sunless_days))[MONTH]
    above_the_mean = _HEADROOM * normals["daily_mj"] / MJ_A_DAY / monthly(clear + _TINY)
    clearest = np.maximum(parameters.clearest_day, np.minimum(above_the_mean, _HEADROOM))[MONTH]
    dullest = parameters.dullest_day

    def days(minus_a: Array) -> Array:
        return np.asarray(clear * (dullest + (clearest - dullest) * logistic((z + minus_a[MONTH]) / b)))

    return days(bisect(lambda minus_a: monthly(days(minus_a)), normals["daily_mj"] / MJ_A_DAY, low=-8, high=8))


def hourly_irradiance(normals: Normals, sun: YearSun, structure: Structure, days: Array, wetness: Array) -> Array:
    """Return hours [W/m2] that have each day's mean.

    An hour lies between overcast and sunny, and most hours lie near one of the two. So a partly cloudy day has hours
    as bright as a cloudless day's, and some brighter. Rain falls from dark clouds.
    The hours are made twice: first without the clouds' enhancement, to find the bright ones that share it out.
    """
    parameters = structure.parameters
    cloudless = by_day(cloudless_irradiance(normals, sun, parameters))
    clear_sky_index = (days / np.maximum(cloudless.mean(axis=1), _TINY))[:, None]
    least_sunny = np.minimum(
        cloudless * (clear_sky_index + _HOURLY_HEADROOM), by_day(HIGHEST_CLEAR_SKY_INDEX * sun.clear)
    )
    overcast = cloudless * parameters.overcast_hour * clear_sky_index
    clearness = parameters.passing_clouds * structure.hourly_noise(CLOUD_NOISE) - _DARKENING_BY_RAIN * wetness
    odds_of_cloud = np.exp(-by_day(clearness))

    def between_overcast_and(sunny: Array, steps: int) -> Array:
        gain = np.maximum(sunny, least_sunny) - overcast

        def hours(level: Array) -> Array:
            return np.asarray(overcast + gain / (1 + np.exp(-level)[:, None] * odds_of_cloud))

        return hours(bisect(lambda level: hours(level).mean(axis=1), days, low=-15, high=30, steps=steps)).ravel()

    most_enhancement = parameters.cloud_enhancement * ((1 - clear_sky_index) / _BROKEN_CLOUD).clip(0, 1)
    at_their_brightest = between_overcast_and(cloudless, _ROUGH_STEPS) * (1 + most_enhancement.repeat(24))
    shares = even_shares(structure.hourly_noise(ENHANCEMENT_NOISE), at_their_brightest, _ENHANCEMENT_GROUP)
    enhanced = cloudless * (1 + most_enhancement * by_day(2 * shares - 1))
    return between_overcast_and(np.minimum(enhanced, by_day(_brightest_possible(sun))), _FINE_STEPS)
