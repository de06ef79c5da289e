"""A normal year's global irradiance, by the daily distribution of Kikuchihara, Shinoki and Yoshida (1985)."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import expit, ndtri

from eaplugin.physics import air, sun
from eaplugin.sources.normal.monthly import FIRST_DAY, LENGTHS, MONTH, monthly, ranks, solve
from eaplugin.sources.normal.normals import Normals
from eaplugin.sources.normal.structure import Sizes
from eaplugin.weather import Array, Site

MJ_A_DAY = 0.0864  # for each W/m2
_DULLEST_HOUR, _CLEAREST_HOUR = 0.02, 1.02  # as shares of Igawa's clear sky


class YearSun(NamedTuple):
    """The sun of a place's year."""

    #: By hour [W/m2]:
    extraterrestrial: Array
    clear: Array
    #: By day: the time of noon and the hours between sunrise and sunset, and the elevation at noon [degrees].
    noon: Array
    daylight: Array
    highest: Array

    def sunshine_share(self, hours: Array) -> Array:
        """Return each month's hours of sunshine as a share of those possible."""
        return np.asarray(np.clip(hours / np.maximum(monthly(self.daylight) * LENGTHS, 1), 0, 1))


@lru_cache(maxsize=8)
def year_sun(site: Site) -> YearSun:
    """Follow the sun through the year in steps of five minutes."""
    elevation, _, extra = sun.sun_position(site, FIRST_DAY, 365, np.arange(2.5, 1440, 5))
    clear = sun.global_limit(elevation, extra) / 1.2
    days = elevation.reshape(365, -1)
    weight = days - days.min(axis=1, keepdims=True)
    noon = np.angle(weight @ np.exp(2j * np.pi * np.arange(2.5, 1440, 5) / 1440)) % (2 * np.pi) * 12 / np.pi
    top, clear = (values.reshape(-1, 12).mean(axis=1) for values in (extra * sun.sine(elevation), clear))
    return YearSun(top, clear, noon, 24 * (days > -0.8).mean(axis=1), days.max(axis=1))


def johnson_b(normals: Normals, light: YearSun, sunless_days: float) -> Array:
    """Return each month's parameter b by the paper's equation 4, whose X15 is a misprint for X13.

    Its second form is for winter by the Sea of Japan, which is known here by its lack of sunshine and its cold.
    """
    share = light.sunshine_share(normals["sunshine"])
    sunless = sunless_days * (1 - share) ** 3
    vapour = air.vapour_pressure(normals["temp_mean"], normals["relative_humidity"]) / 100
    height = monthly(light.highest)
    usual = 1.179 + 0.0080 * vapour - 0.0122 * normals["daily_mj"] - 1.223 * sunless - 0.74 * share
    wintry = 2.202 - 0.0649 * vapour - 4.433 * sun.sine(height) + 0.0550 * height - 0.976 * sunless - 0.83 * share
    snowy = share[[11, 0, 1]].mean() < 0.36 and normals["temp_mean"][0] < 6
    return np.asarray(np.where(snowy & np.isin(np.arange(12), (11, 0, 1, 2, 3)), wintry, usual).clip(0.35, 1.6))


def daily_irradiance(normals: Normals, light: YearSun, sizes: Sizes, sunny: Array) -> Array:
    """Give each month's days [W/m2] the quantiles of the distribution, in the order of `sunny`.

    Parameter a is the one that gives the month its normal.
    """
    clear, normal = light.clear.reshape(365, 24).mean(axis=1), ndtri(ranks(sunny))
    factor = sizes.johnson_factor + sizes.johnson_factor_by_warmth * (normals["temp_mean"].clip(0, 25) - 15) / 10
    b = (factor * johnson_b(normals, light, sizes.sunless_days))[MONTH]
    clearest = np.maximum(
        sizes.clearest_day, np.minimum(1.08 * normals["daily_mj"] / MJ_A_DAY / monthly(clear + 1e-9), 1.08)
    )[MONTH]

    def days(minus_a: Array) -> Array:
        return np.asarray(
            clear * (sizes.dullest_day + (clearest - sizes.dullest_day) * expit((normal + minus_a[MONTH]) / b))
        )

    return days(solve(lambda minus_a: monthly(days(minus_a)), normals["daily_mj"] / MJ_A_DAY, -8, 8))


def hourly_irradiance(days: Array, light: YearSun, passing: Array) -> Array:
    """Return hours that have each day's mean, brighter as `passing` is higher. No clouds pass on a clear day."""
    clear = light.clear.reshape(365, 24)
    index = (days / np.maximum(clear.mean(axis=1), 1e-9))[:, None]
    top = np.maximum(_CLEAREST_HOUR, index + 0.02)
    clouds = passing.reshape(365, 24) * ((0.92 - index) / 0.2).clip(0.1, 1)

    def hours(level: Array) -> Array:
        share = expit(level[:, None] + clouds)
        return np.asarray(clear * (_DULLEST_HOUR + (top - _DULLEST_HOUR) * share))

    return hours(solve(lambda level: hours(level).mean(axis=1), days, -12, 12)).ravel()
