"""Choosing the year whose month is the most typical (the EA data's 2010 document, 2.7)."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from eaplugin.physics import air
from eaplugin.weather import MINUTES_A_DAY, Array, Mask, Remark, Weather

_MOST_FILLED = 0.1  # the share of a month's temperature and irradiance that may lie in long gaps
_TEMPERATURE = 0  # its row in `_daily_means`


def typical_year_for(month: int, years: Mapping[int, Weather]) -> int:
    """Screen the years by five elements' monthly means, and then by the distributions of their daily values.

    A screen keeps the years within one standard deviation. One that would leave no year is passed over.
    Of the years that are left, the one whose temperature is nearest to the mean is taken.
    """
    days = [_daily_means(weather, month) for weather in years.values()]
    pooled = np.sort(np.concatenate(days, axis=1), axis=1)
    # These arrays have a row for each year and a column for each element.
    means = np.array([each.mean(axis=1) for each in days])
    deviations = np.abs(means - means.mean(axis=0))
    statistics = np.array([list(map(_finkelstein_schafer, each, pooled)) for each in days])

    well_observed = np.array([_filled_share(weather, month) for weather in years.values()]) <= _MOST_FILLED
    usual_means = deviations <= means.std(axis=0)
    usual_days = statistics <= statistics.mean(axis=0) + statistics.std(axis=0)
    candidates = np.ones(len(years), dtype=bool)
    for screen in (well_observed, *usual_means.T, *usual_days.T):
        if (candidates & screen).any():
            candidates &= screen
    return list(years)[int(np.where(candidates, deviations[:, _TEMPERATURE], np.inf).argmin())]


def _in_month(weather: Weather, month: int) -> Mask:
    starts = pd.date_range(weather.first_day, periods=len(weather.table), freq=f"{weather.step}min")
    return np.asarray(starts.month == month)


def _daily_means(weather: Weather, month: int) -> Array:
    """Return a row of daily means for temperature, irradiance, humidity ratio, precipitation and wind speed."""
    table = weather.table[_in_month(weather, month)]
    vapour_pressure = air.vapour_pressure(table["temp_air"].to_numpy(), table["relative_humidity"].to_numpy())
    humidity_ratio = air.humidity_ratio(vapour_pressure, table["pressure"].to_numpy())
    elements = np.array([table["temp_air"], table["ghi"], humidity_ratio, table["precipitation"], table["wind_speed"]])
    return np.asarray(elements.reshape(len(elements), -1, MINUTES_A_DAY // weather.step).mean(axis=2))


def _filled_share(weather: Weather, month: int) -> float:
    remarks = weather.remarks[["temp_air", "ghi"]].to_numpy()[_in_month(weather, month)]
    return float((remarks == Remark.LONG_GAP).mean())


def _finkelstein_schafer(days: Array, pooled_and_sorted: Array) -> float:
    """Return the mean distance between the distribution of one month's days and that of all the years' days."""
    own = np.searchsorted(np.sort(days), days, "right") / len(days)
    long_term = np.searchsorted(pooled_and_sorted, days, "right") / len(pooled_and_sorted)
    return float(np.abs(own - long_term).mean())
