"""Between the months, days and hours of a year that has 365 days and whose end leads into its beginning."""

import datetime as dt
from collections.abc import Callable
from functools import cache

import numpy as np

from eaplugin.physics.noise import normal_quantiles
from eaplugin.weather import NOMINAL_YEAR, Array

FIRST_DAY = dt.date(NOMINAL_YEAR, 1, 1)
DAYS = 365
HOURS = 24 * DAYS
LENGTHS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH = np.repeat(np.arange(12), LENGTHS)  # of each day, from 0
MONTH_STARTS = np.cumsum(LENGTHS) - LENGTHS  # the days before each month

_SMOOTHING_PASSES, _SMOOTHING_DAYS = 3, 9
_NOON_ROW = 11  # a day's first row is stamped 01:00
_SCALING_PASSES = 3


def by_day(series: Array) -> Array:
    """Return a year's series with a row for each day."""
    return series.reshape(DAYS, -1)


def monthly(series: Array) -> Array:
    """Return the monthly means of a year of days or hours."""
    return np.asarray(np.bincount(MONTH, by_day(series).mean(axis=1)) / LENGTHS)


def daily(months: Array) -> Array:
    """Return smooth days that have these monthly means."""
    return months @ _month_shapes()


@cache
def _month_shapes() -> Array:
    """Return for each month the smooth days whose mean is 1 in that month and 0 in the others.

    The smoothing is JMA's: lines between mid-months, then three passes of a 9-day mean.
    """
    middles = np.cumsum(LENGTHS) - LENGTHS / 2
    running_mean = np.full(_SMOOTHING_DAYS, 1 / _SMOOTHING_DAYS)
    shapes = []
    for one_month in np.eye(12):
        days = np.interp(np.arange(DAYS) + 0.5, middles, one_month, period=DAYS)
        for _ in range(_SMOOTHING_PASSES):
            days = np.convolve(np.pad(days, _SMOOTHING_DAYS // 2, mode="wrap"), running_mean, mode="valid")
        shapes.append(days)
    return np.asarray(np.linalg.solve([monthly(shape) for shape in shapes], shapes), dtype=np.float64)


def hourly(days: Array) -> Array:
    """Return hours that pass through each day's value at noon, by Fourier interpolation."""
    return np.asarray(np.roll(24 * np.fft.irfft(np.fft.rfft(days), HOURS), _NOON_ROW))


def by_hour(months: Array) -> Array:
    """Return smooth hours that have these monthly means."""
    return np.asarray(np.einsum("m,mh->h", months, _hourly_month_shapes()))  # `@` would start threads


@cache
def _hourly_month_shapes() -> Array:
    return np.array([hourly(shape) for shape in _month_shapes()])


def shifted_to(hours: Array, months: Array) -> Array:
    """Shift hours smoothly, so that they have these monthly means."""
    return hours + by_hour(months - monthly(hours))


def scaled_to(hours: Array, months: Array) -> Array:
    """Scale positive hours smoothly, so that they have these monthly means."""
    for _ in range(_SCALING_PASSES):
        hours = hours * np.exp(by_hour(np.log(months / monthly(hours))))
    return hours


def ranks(days: Array) -> Array:
    """Return each day's rank within its month, as a share between 0 and 1."""
    by_month_and_value = np.lexsort((days.round(9), MONTH))  # rounding gives the same order on every machine
    rank = np.argsort(by_month_and_value) - MONTH_STARTS[MONTH]
    return np.asarray((rank + 0.5) / LENGTHS[MONTH])


def normal_scores(days: Array) -> Array:
    """Give each month's days the quantiles of the standard normal distribution, in the order of their values.

    Every month then has its share of extreme days, and none has a freak one by chance.
    """
    return normal_quantiles(ranks(days))


def even_shares(noise: Array, order_by: Array, group: int) -> Array:
    """Return each hour's rank by its noise, between 0 and 1, within a group of hours that are alike in `order_by`.

    Every group then has high and low values alike, so that the year's extreme is a typical one, and not a lucky draw.
    """
    groups = np.argsort(order_by.round(6), kind="stable").reshape(-1, group)  # rounded, as in `ranks`
    shares = np.empty(HOURS)
    shares[groups] = (noise[groups].argsort(axis=1).argsort(axis=1) + 0.5) / group
    return shares


@cache
def hourly_quantiles() -> Array:
    """Return a standard normal distribution as 8760 equally likely values, in rising order."""
    return normal_quantiles((np.arange(HOURS) + 0.5) / HOURS)


def bisect(function: Callable[[Array], Array], wanted: Array, low: float, high: float, steps: int = 18) -> Array:
    """Find the arguments for which a function gives the `wanted` values. Each value must rise with its argument."""
    lows = np.full(len(wanted), low)
    highs = np.full(len(wanted), high)
    for _ in range(steps):
        middle = (lows + highs) / 2
        too_high = function(middle) > wanted
        lows = np.where(too_high, lows, middle)
        highs = np.where(too_high, middle, highs)
    return np.asarray((lows + highs) / 2)
