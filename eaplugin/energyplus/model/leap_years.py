"""RunPeriods that cross New Year into or out of a leap year.

Unless it treats the weather as actual, the engine counts their days wrongly (WeatherManager.cc, SetupEnvironmentTypes).
"""

import calendar
import datetime as dt
import itertools
from collections.abc import Sequence

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.run_periods import RunPeriod
from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.periods import is_leap_day
from eaplugin.weather import DAYS_A_YEAR


def stops_a_day_early(period: RunPeriod) -> bool:
    """Say whether the engine would leave out the last day. It gives the first year 365 days, even a leap year."""
    first = period.first
    return _is_counted_by_engine(period) and calendar.isleap(first.year) and first >= dt.date(first.year, 2, 28)


def needs_a_day_more(period: RunPeriod) -> bool:
    """Say whether the engine would refuse an EPW that has 29 February and ends on the period's last day."""
    last = period.last
    return _is_counted_by_engine(period) and calendar.isleap(last.year) and last > dt.date(last.year, 2, 28)


def refuse_miscounted(model: Model, period: RunPeriod, held: Sequence[dt.date]) -> None:
    """Refuse a period that the engine gets wrong in spite of every edit, with an EPW that holds some dates."""
    label = model.label
    name = period.item.name
    if _misses_new_year(period, held):
        raise InputError(Message("period.misses_new_year", model=label, name=name))
    if not has_leap_day(held):
        return
    if stops_a_day_early(period) and (period.first.month == 2 or period.last.year > period.first.year + 1):
        raise InputError(Message("period.loses_last_day", model=label, name=name, year=period.first.year))
    if needs_a_day_more(period) and not _seems_within(period, held):
        raise InputError(Message("period.ends_with_weather", model=label, name=name, year=period.last.year))


def leave_leap_year(model: Model, period: RunPeriod) -> None:
    """Move a period that would stop early, and that begins after February, to common years with the same weekdays."""
    first = period.first
    if not (stops_a_day_early(period) and first.month > 2 and period.item.has("begin_year")):
        return
    common = (year for year in itertools.count(first.year) if not (calendar.isleap(year) or calendar.isleap(year + 1)))
    year = next(year for year in common if first.replace(year=year).weekday() == first.weekday())
    reason = Message("period.leaves_leap_year", year=first.year)
    model.edit(period.item, "begin_year", year, reason)
    model.edit(period.item, "end_year", year + period.last.year - first.year, reason)


def has_leap_day(dates: Sequence[dt.date]) -> bool:
    """Say whether a 29 February is among some dates."""
    return any(map(is_leap_day, dates))


def passes_common_february(dates: Sequence[dt.date]) -> bool:
    """Say whether 1 March follows on 28 February among some dates."""
    return any((date.month, date.day, after.month) == (2, 28, 3) for date, after in itertools.pairwise(dates))


def _misses_new_year(period: RunPeriod, held: Sequence[dt.date]) -> bool:
    """The engine stays in the old year if a period begins on 31 December, and so mistakes the length of February."""
    if (period.first.month, period.first.day) != (12, 31):
        return False
    dates = period.dates()
    loses_leap_day = has_leap_day(dates) and has_leap_day(held)
    demands_leap_day = period.actual and calendar.isleap(period.first.year) and passes_common_february(dates)
    return loses_leap_day or demands_leap_day


def _seems_within(period: RunPeriod, held: Sequence[dt.date]) -> bool:
    """The engine numbers the EPW's days as in the period's first year, but the period's last day as in its own."""

    def number(date: dt.date, year: int) -> int:
        return dt.date(year, date.month, 1).timetuple().tm_yday + date.day - 1

    first_held, last_held = (number(date, period.first.year) for date in (held[0], held[-1]))
    ends = [number(date, date.year) for date in (period.first, period.last)]
    if first_held > last_held:
        return all(day >= first_held or day <= last_held for day in ends)
    is_whole_year = first_held == 1 and last_held >= DAYS_A_YEAR
    return is_whole_year or all(first_held <= day <= last_held for day in ends)


def _is_counted_by_engine(period: RunPeriod) -> bool:
    return period.first.year < period.last.year and not period.actual
