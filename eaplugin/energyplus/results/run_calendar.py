"""Giving the engine's times the dates of the weather. The engine reports no year, and its own may be another."""

import calendar
import datetime as dt
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import polars as pl
from numpy.typing import ArrayLike, NDArray

from eaplugin import provenance
from eaplugin.energyplus.model.run_periods import RunPeriod
from eaplugin.energyplus.results import eso_file
from eaplugin.periods import is_leap_day
from eaplugin.weather import DAYS_A_YEAR, MINUTES_A_DAY, Array

_EPW = "weather.epw"
_EPW_HEADER_LINES = 8
_DAYS_OF_EVERY_MONTH = 28
_STAMP = "datetime64[ns]"
Stamps = NDArray[np.datetime64]


class RunWeather(NamedTuple):
    """The days that a run's weather had, what kind of weather it was, and its offset from UTC."""

    dates: list[dt.date]
    mark: provenance.Mark
    zone: dt.timezone


def read_run_weather(folder: Path, record: Mapping[str, Any]) -> RunWeather:
    """Take the days from the run's EPW, or from its record if the EPW has been deleted."""
    source = record["source"]
    typical = source["nature"] == "synthetic"
    if (folder / _EPW).is_file():
        with (folder / _EPW).open(encoding="utf-8", errors="replace") as stream:
            marked = provenance.read(_EPW, "".join(stream.readline() for _ in range(_EPW_HEADER_LINES)))
        typical = marked.typical if marked else typical
        rows = pl.scan_csv(
            folder / _EPW, has_header=False, skip_lines=_EPW_HEADER_LINES, encoding="utf8-lossy", glob=False
        )
        dates = [dt.date(*row) for row in rows.select(pl.nth(0, 1, 2)).unique(maintain_order=True).collect().rows()]
    else:
        first, last = (dt.date.fromisoformat(source[key]) for key in ("first_day", "last_day"))
        dates = list(pd.date_range(first, last).date) or [first]
    mark = provenance.Mark(source["nature"], typical, record["shares"]["synthesized"] > 0)
    return RunWeather(dates, mark, dt.timezone(dt.timedelta(minutes=round(60 * source["site"]["utc_offset"]))))


def stamps_of_period(times: Array, frequency: str, period: RunPeriod, weather: RunWeather) -> Stamps:
    """Return the ends of a RunPeriod's intervals.

    As in `WeatherProvider.frame`, a typical year counts on after New Year, and one real year starts again. So does a
    typical year whose 29 February would fall in a common year.
    """
    years_on, month, day = _days(times, frequency, period)
    years_with_date: dict[tuple[int, int], list[int]] = {}
    for date in weather.dates:
        years_with_date.setdefault((date.month, date.day), []).append(date.year)
    first_years = years_with_date.get((period.first.month, period.first.day), [weather.dates[0].year])
    first_year = period.first.year if period.first.year in first_years else first_years[0]
    year = years_on + first_year
    counts_on = weather.mark.typical and not ((2, 29) in years_with_date and _loses_leap_day(period, first_year))
    if not counts_on and len(years_with_date) == len(weather.dates):
        year_of_date = np.zeros((13, 32), dtype=int)
        for date in weather.dates:
            year_of_date[date.month, date.day] = date.year
        year = np.where(year_of_date[month, day] > 0, year_of_date[month, day], year)
    ends = _dates(year, month, day) + _time_of_day(times, frequency)
    if frequency == "monthly":
        is_last_month = (years_on == period.last.year - period.first.year) & (month == period.last.month)
        ends = np.where(is_last_month, ends, _dates(year, month + 1, 1))
    return ends.astype(_STAMP)


def stamps_of_sizing(times: Array, frequency: str, weather: RunWeather) -> Stamps:
    """Return the ends of a sizing period's intervals in the weather's first year. Those above a day have no date."""
    if frequency in ("monthly", "annual", "runperiod"):
        return np.full(len(times), np.datetime64("NaT", "ns"))
    dates = _dates(weather.dates[0].year, times[:, eso_file.MONTH], times[:, eso_file.DAY])
    return (dates + _time_of_day(times, frequency)).astype(_STAMP)


def _loses_leap_day(period: RunPeriod, first_year: int) -> bool:
    """Say whether a period has a 29 February that does not exist if its years are counted from `first_year`."""
    leap_years = (date.year for date in period.dates() if is_leap_day(date))
    return any(not calendar.isleap(first_year + year - period.first.year) for year in leap_years)


def _days(times: Array, frequency: str, period: RunPeriod) -> tuple[NDArray[np.int64], ...]:
    """Return the day on which each interval ends: the years since the period's first, the month and the day."""
    count = len(times)
    if frequency == "runperiod":
        years_on = np.full(count, period.last.year - period.first.year)
        return years_on, np.full(count, period.last.month), np.full(count, period.last.day)
    if frequency == "annual":
        years_on = times[:, eso_file.DAY_OF_RUN].astype(int) - period.first.year
        return years_on, np.full(count, 12), np.full(count, 31)
    month = times[:, eso_file.MONTH].astype(int)
    if frequency == "monthly":  # only the last month's day is used, because the others are whole
        day = np.where(month == period.last.month, period.last.day, _DAYS_OF_EVERY_MONTH)
    else:
        day = times[:, eso_file.DAY].astype(int)
    # The years are counted by the day of the run, because an output with a schedule may skip whole months.
    days_in_first_year = _dates(period.first.year, month, day) - np.datetime64(period.first)
    days_of_whole_years = times[:, eso_file.DAY_OF_RUN] - days_in_first_year / np.timedelta64(1, "D")
    return np.round(days_of_whole_years / DAYS_A_YEAR).astype(int), month, day


def _dates(year: ArrayLike, month: ArrayLike, day: ArrayLike) -> Stamps:
    """A month or a day beyond the last counts on into the next."""
    months_since_1970 = (np.asarray(year, dtype=int) - 1970) * 12 + np.asarray(month, dtype=int) - 1
    first_days = months_since_1970.astype("datetime64[M]").astype("datetime64[D]")
    return np.asarray(first_days + (np.asarray(day, dtype=int) - 1))


def _time_of_day(times: Array, frequency: str) -> NDArray[np.timedelta64]:
    is_within_a_day = frequency in ("timestep", "detailed", "hourly")
    minutes = eso_file.minute_of_day(times) if is_within_a_day else np.full(len(times), MINUTES_A_DAY)
    return np.round(minutes * 60).astype(int).astype("timedelta64[s]")
