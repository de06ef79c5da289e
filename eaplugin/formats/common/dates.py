"""The times of a file's rows. A typical year, whose months come from different years, gets one nominal year."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from eaplugin.formats.common.own_exports import OwnExport
from eaplugin.ingest.cells import Refuse
from eaplugin.ingest.intervals import regular_times
from eaplugin.ingest.timeline import day_numbers
from eaplugin.messages import Message
from eaplugin.weather import DAYS_A_YEAR, MINUTES_A_DAY, NOMINAL_LEAP_YEAR, NOMINAL_YEAR, SECONDS_A_DAY, Array, Integers

_FIRST_YEAR_OF_TWO_DIGITS = 1951  # as in NewHASP
_A_CENTURY = 100 * 366 * MINUTES_A_DAY


class Times(NamedTuple):
    """Each row's stamp on the file's clock [minutes since 1970], and the usual minutes between rows."""

    stamps: Array
    interval: float
    typical: bool


def full_years(two_digits: Array) -> Array:
    """Return the years from 1951 to 2050 that end in two digits."""
    return _FIRST_YEAR_OF_TWO_DIGITS + (two_digits - _FIRST_YEAR_OF_TWO_DIGITS) % 100


def times_of_parts(name: str, year: Array | None, month: Array, day: Array, minutes: Array, refuse: Refuse) -> Times:
    """Join dates with the minutes of the day, from 0 to 1440. Without years, the rows are a typical year."""
    refuse(~((minutes >= 0) & (minutes <= MINUTES_A_DAY)), Message("formats.no_such_time"), None)
    days, typical = days_of(year, month, day, refuse)
    return checked_times(name, days * MINUTES_A_DAY + minutes, typical, refuse)


def times_of_stamps(name: str, seconds: Array, refuse: Refuse, midnight_ends_day: bool = False) -> Times:
    """Take stamps [seconds since 1970]. If `midnight_ends_day`, 0:00 has the month and year of the day before."""
    days = ((seconds - 1 if midnight_ends_day else seconds) // SECONDS_A_DAY).astype(np.int64)
    year, month, day = date_parts(days)
    return times_of_parts(name, year, month, day, seconds / 60 - days * MINUTES_A_DAY, refuse)


def date_parts(days: Integers) -> tuple[Array, Array, Array]:
    """Return the year, the month and the day of days since 1970."""
    dates = pd.DatetimeIndex(days.astype("datetime64[D]"))
    return dates.year.to_numpy(np.float64), dates.month.to_numpy(np.float64), dates.day.to_numpy(np.float64)


def checked_times(name: str, stamps: Array, typical: bool, refuse: Refuse) -> Times:
    """Find the interval of stamps, and refuse them if they repeat, go back or lie far apart."""
    return Times(stamps, regular_times(name, stamps, refuse).interval, typical)


def new_years_passed(month: Array) -> Array:
    """Count, for each row, how often December has turned into January up to it."""
    month_before = np.concatenate([month[:1], month[:-1]])
    is_new_year = (month_before == 12) & (month == 1)
    return np.cumsum(is_new_year, dtype=np.float64)


def nominal_years(month: Array, day: Array) -> Array:
    """Return the year of each row of a typical year, so that a 29 February falls in a leap year."""
    years_passed = new_years_passed(month)
    is_leap_day = (month == 2) & (day == 29)
    first_year = NOMINAL_LEAP_YEAR - years_passed[is_leap_day.argmax()] if is_leap_day.any() else NOMINAL_YEAR
    return first_year + years_passed


def years_counted_on(first_year: float, month: Array, day: Array) -> Array:
    """Return the year of each row of a typical period: from `first_year` on, if February's length then fits."""
    years = first_year + new_years_passed(month)
    days, no_such_date = day_numbers(years, month, day)
    skips_leap_day = (month[:-1] == 2) & (day[:-1] == 28) & (np.diff(days) == 2)
    return nominal_years(month, day) if no_such_date.any() or skips_leap_day.any() else years


def days_of(year: Array | None, month: Array, day: Array, refuse: Refuse) -> tuple[Integers, bool]:
    """Return days since 1970, and whether they are those of a typical year."""
    years_passed = new_years_passed(month)
    is_at_most_one_year = np.count_nonzero(np.diff(month)) <= 12
    typical = year is None or (bool(is_at_most_one_year) and _mixes_years(year - years_passed, day))
    if year is None or typical:
        year = nominal_years(month, day)
    days, no_such_date = day_numbers(year, month, day)
    refuse(no_such_date, Message("formats.no_such_date"), None)
    return days, typical


def _mixes_years(first_year: Array, day: Array) -> bool:
    """Tell whether the year jumps, and only where months meet. In UTC, that may be some hours from midnight."""
    jumps = np.diff(first_year, prepend=first_year[0]) != 0
    return bool(jumps.any() and ((day[jumps] == 1) | (day[jumps] >= 28)).all())


def hours_of_days(days: Integers, typical: bool) -> Times:
    """Return the stamps 01:00 to 24:00 of some days."""
    stamps = days[:, None] * MINUTES_A_DAY + 60.0 * np.arange(1, 25)
    return Times(stamps.ravel(), 60.0, typical)


def times_since_new_year(name: str, minutes: Array, own: OwnExport | None, refuse: Refuse) -> Times:
    """Take minutes that count from the start of a year. Without an export's year, the rows are a typical year."""
    refuse(~(np.abs(minutes) < _A_CENTURY), Message("formats.no_such_time"), None)
    is_leap_year = round(minutes[-1] / MINUTES_A_DAY, 1) == 366 and minutes[0] <= 60
    nominal_year = NOMINAL_LEAP_YEAR if is_leap_year or (own and own.is_leap_year) else NOMINAL_YEAR
    year = own.year if own else None
    new_year = np.datetime64(f"{year or nominal_year}-01-01T00:00").astype(np.int64)
    if own and own.has_leap_day_after_new_year:
        new_year -= (DAYS_A_YEAR + 1) * MINUTES_A_DAY  # so that the minutes after New Year are those of the leap year
    return checked_times(name, new_year + minutes, year is None, refuse)
