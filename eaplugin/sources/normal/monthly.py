"""Between the months, days and hours of a year that has 365 days and whose end leads into its beginning."""

import datetime as dt
from collections.abc import Callable
from functools import cache

import numpy as np

from eaplugin.weather import Array

FIRST_DAY = dt.date(2017, 1, 1)  # the EA standard year's calendar: 365 days from a Sunday
LENGTHS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH = np.repeat(np.arange(12), LENGTHS)


def monthly(series: Array) -> Array:
    """Return the monthly means of a year of days or hours."""
    return np.asarray(np.bincount(MONTH, series.reshape(365, -1).mean(axis=1)) / LENGTHS)


def daily(months: Array) -> Array:
    """Return smooth days that have these monthly means."""
    return months @ _month_shapes()


@cache
def _month_shapes() -> Array:
    """Return for each month the smooth days whose mean is 1 in that month and 0 in the others.

    The smoothing is JMA's: lines between mid-months, then three passes of a 9-day mean.
    """
    shapes = []
    for knots in np.eye(12):
        days = np.interp(np.arange(365) + 0.5, np.cumsum(LENGTHS) - LENGTHS / 2, knots, period=365)
        for _ in range(3):
            days = np.convolve(np.pad(days, 4, mode="wrap"), np.full(9, 1 / 9), mode="valid")
        shapes.append(days)
    return np.asarray(np.linalg.solve([monthly(shape) for shape in shapes], shapes), dtype=np.float64)


def hourly(days: Array) -> Array:
    """Return the smoothest hours that pass through values standing at each noon."""
    return np.asarray(np.roll(24 * np.fft.irfft(np.fft.rfft(days), 8760), 11))


def by_hour(months: Array) -> Array:
    """Return smooth hours that have these monthly means."""
    return hourly(daily(months))


def shifted_to(hours: Array, months: Array) -> Array:
    """Shift hours smoothly until they have these monthly means."""
    return hours + by_hour(months - monthly(hours))


def ranks(days: Array) -> Array:
    """Return each day's place in its month, as a share between 0 and 1."""
    place = np.argsort(np.lexsort((days.round(9), MONTH))) - (np.cumsum(LENGTHS) - LENGTHS)[MONTH]
    return np.asarray((place + 0.5) / LENGTHS[MONTH])


def solve(make: Callable[[Array], Array], wanted: Array, low: float, high: float) -> Array:
    """Find by halving the settings with which `make` gives what is `wanted`. Each result must rise with its setting."""
    lows, highs = np.full(len(wanted), low), np.full(len(wanted), high)
    for _ in range(22):
        middle = (lows + highs) / 2
        above = make(middle) > wanted
        lows, highs = np.where(above, lows, middle), np.where(above, middle, highs)
    return np.asarray((lows + highs) / 2)
