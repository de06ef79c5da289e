"""When each record of an EPW begins. The records decide the step and the period, because headers are often wrong.

A real period keeps its dates. A typical year joins months of different years, so it is given the dates of one year.
"""

import calendar
import datetime as dt
from typing import NamedTuple

import numpy as np

from eaplugin.errors import InputError
from eaplugin.formats.common.dates import new_years_passed
from eaplugin.formats.epw.fields import DAY_FIELD, HOUR_FIELD, MINUTE_FIELD, MONTH_FIELD, WEEKDAYS, YEAR_FIELD
from eaplugin.ingest.text import Rows
from eaplugin.ingest.timeline import day_numbers
from eaplugin.messages import Message
from eaplugin.weather import MINUTES_A_DAY, NOMINAL_YEAR, STEPS, Array, Integers

_A_LEAP_YEAR = 2000.0
_LONGEST_YEAR = 366 * MINUTES_A_DAY
#: The calendar repeats after 28 years, so these have every weekday both with and without a leap day.
_NOMINAL_YEARS = range(2003, 2032)


class RecordTimes(NamedTuple):
    """Each record's start in minutes since 1970, the step [minutes], and whether the dates are only nominal."""

    starts: Integers
    step: int
    typical: bool


def read_times(name: str, rows: Rows, weekday: str, may_be_excerpt: bool) -> RecordTimes:
    """Read the records' times. `weekday` is that of the first day, as the header gives it.

    With `may_be_excerpt`, a file of less than 24 hours may end within a day.
    """
    year, month, day, hour, minute = (
        rows.numbers(field, Message("epw.date_field"))
        for field in (YEAR_FIELD, MONTH_FIELD, DAY_FIELD, HOUR_FIELD, MINUTE_FIELD)
    )
    rows.refuse(~np.isin(hour, range(1, 25)), Message("epw.bad_hour"), rows.strings(HOUR_FIELD))
    _, no_such_day = day_numbers(np.full(len(rows), _A_LEAP_YEAR), month, day)
    rows.refuse(no_such_day, Message("epw.bad_date"))

    per_hour = _records_per_hour(name, rows, month, day, hour, minute)
    is_excerpt = may_be_excerpt and len(rows) < 24 * per_hour
    if not is_excerpt:
        is_last_row = np.arange(len(rows)) == len(rows) - 1
        rows.refuse(is_last_row & (hour != 24), Message("epw.ends_within_day"))

    # Like EnergyPlus, go by a record's place in its hour: files disagree on what the minute field means.
    step = 60 // per_hour
    place_in_hour = np.arange(len(rows)) % per_hour
    minute_of_day = (hour.astype(np.int64) - 1) * 60 + place_in_hour * step

    days, no_such_date = day_numbers(year, month, day)
    dated = days * MINUTES_A_DAY + minute_of_day
    dates_exist = not no_such_date.any()
    if dates_exist and (np.diff(dated) == step).all():
        return RecordTimes(dated, step, typical=False)

    nominal = _nominal_days(month, day, weekday) * MINUTES_A_DAY + minute_of_day
    past_one_year = nominal - nominal[0] >= _LONGEST_YEAR
    if not past_one_year[-1] and (np.diff(nominal) == step).all():
        return RecordTimes(nominal, step, typical=True)

    # Some hours are absent. The period is a real one if its years follow on, and a typical one otherwise.
    years_follow_on = np.isin(np.diff(year), (0, 1)).all()
    if dates_exist and years_follow_on and (np.diff(dated) > 0).all():
        return RecordTimes(dated, step, typical=False)
    rows.refuse_disorder(nominal)
    rows.refuse(past_one_year, Message("epw.years_do_not_follow"))
    return RecordTimes(nominal, step, typical=True)


def _records_per_hour(name: str, rows: Rows, month: Array, day: Array, hour: Array, minute: Array) -> int:
    """Count the records of each hour. Every hour must have as many as most have, in the order of their minutes."""
    same_hour = (np.diff(month) == 0) & (np.diff(day) == 0) & (np.diff(hour) == 0)
    continues_hour = np.concatenate([[False], same_hour])
    first_rows = np.flatnonzero(~continues_hour)
    counts = np.diff(first_rows, append=len(rows))
    per_hour = int(np.bincount(counts).argmax())
    rows.refuse(np.repeat(counts != per_hour, counts), Message("epw.uneven_hour", records=per_hour))
    if per_hour not in STEPS:  # the divisors of 60
        raise InputError(Message("epw.bad_records_per_hour", name=name, records=per_hour))

    # Some files write an hour's last minute as 0 and not as 60.
    goes_back = (np.diff(minute, prepend=minute[0]) < 0) & (minute != 0)
    rows.refuse(continues_hour & goes_back, Message("epw.minute_goes_back"))
    return per_hour


def _nominal_days(month: Array, day: Array, weekday: str) -> Integers:
    """Return days since 1970 for the rows of a typical year.

    The year must have a 29 February only if the rows have one. Then it should start on `weekday`, and be near 2017.
    """
    years_passed = new_years_passed(month)
    has_leap_day = ((month == 2) & (day == 29)).any()
    years_to_february = int(years_passed[(month == 2).argmax()])

    def suitability(year: int) -> tuple[bool, bool, int]:
        right_length = calendar.isleap(year + years_to_february) == has_leap_day
        # Counted from the first of the month, because the rows may start on a 29 February that this year lacks.
        first_day = dt.date(year, int(month[0]), 1) + dt.timedelta(days=int(day[0]) - 1)
        right_weekday = WEEKDAYS[first_day.weekday()] == weekday
        return right_length, right_weekday, -abs(year - NOMINAL_YEAR)

    first_year = max(_NOMINAL_YEARS, key=suitability)
    days, _ = day_numbers(first_year + years_passed, month, day)
    return days
