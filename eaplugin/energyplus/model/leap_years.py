"""RunPeriods that cross New Year into or out of a leap year.

Unless it treats the weather as actual, the engine counts their days wrongly (WeatherManager.cc, SetupEnvironmentTypes).
"""

import calendar
import datetime as dt
import itertools

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.run_periods import RunPeriod
from eaplugin.messages import Message


def stops_a_day_early(period: RunPeriod) -> bool:
    """Say whether the engine would leave out the last day. It gives the first year 365 days, even a leap year."""
    first = period.first
    return _is_counted_by_engine(period) and calendar.isleap(first.year) and first >= dt.date(first.year, 2, 28)


def needs_a_day_more(period: RunPeriod) -> bool:
    """Say whether the engine would refuse an EPW that has 29 February and ends on the period's last day."""
    last = period.last
    return _is_counted_by_engine(period) and calendar.isleap(last.year) and last > dt.date(last.year, 2, 28)


def misses_new_year(period: RunPeriod) -> bool:
    """Say whether the engine would lose a 29 February. It stays in the old year if a period begins on 31 December."""
    begins_on_new_year_s_eve = (period.first.month, period.first.day) == (12, 31)
    return begins_on_new_year_s_eve and any((date.month, date.day) == (2, 29) for date in period.dates())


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


def _is_counted_by_engine(period: RunPeriod) -> bool:
    return period.first.year < period.last.year and not period.actual
