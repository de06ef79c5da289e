"""Dates that are given by a rule, such as "2nd Monday in January", in the runs where the engine misplaces them.

It finds the weekdays of the months as if February had 28 days, and it renews them wrongly at some New Years.
"""

import calendar
import datetime as dt
import re
from collections.abc import Sequence

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.leap_years import has_leap_day
from eaplugin.energyplus.model.run_holidays import MONTHS, WEEKEND_RULE
from eaplugin.energyplus.model.run_periods import RunPeriod
from eaplugin.formats.epw.fields import WEEKDAYS
from eaplugin.formats.epw.header import Holiday
from eaplugin.messages import Message

_WEEKDAYS = [name[:3].lower() for name in WEEKDAYS]
_RULE = re.compile(rf"(last|[1-5])\w*\s+({'|'.join(_WEEKDAYS)})\w*\s+(?:in|of)\s+({'|'.join(MONTHS)})\w*")


def as_fixed_dates(
    model: Model, run_periods: Sequence[RunPeriod], held: Sequence[dt.date], holidays: tuple[Holiday, ...] | None
) -> tuple[Holiday, ...] | None:
    """Give dates in place of the rules in a model and among the holidays of an EPW that holds some days.

    A rule for which no one date serves is left as it is, with a note.
    """
    if not any(_misplaces_rules(period, held) for period in run_periods):
        return holidays
    run_dates = [date for period in run_periods for date in period.dates()]
    has_real_weekdays = has_leap_day(held) or not has_leap_day(run_dates)
    has_weekend_rule = any(period.item.says(WEEKEND_RULE, "Yes") for period in run_periods)

    def fixed(written: str, is_holiday: bool) -> str:
        rule = _RULE.fullmatch(written.strip().lower())
        if rule is None:
            return written
        date = _one_date(rule, run_dates) if has_real_weekdays else None
        # The weekend rule moves a holiday that has a fixed date, but not one that has a rule.
        if date is None or (is_holiday and has_weekend_rule and date.weekday() >= calendar.SATURDAY):
            model.notes.append(Message("period.rule_misplaced", rule=written))
            return written
        return f"{date.month}/{date.day}"

    reason = Message("period.rule_as_date")
    for item in model.items("RunPeriodControl:SpecialDays"):
        model.edit(item, "start_date", fixed(item["start_date"], is_holiday=True), reason)
    for item in model.items("RunPeriodControl:DaylightSavingTime"):
        for field in ("start_date", "end_date"):
            model.edit(item, field, fixed(item[field], is_holiday=False), reason)
    if holidays is None:
        return None
    return tuple(Holiday(name, fixed(date, is_holiday=True)) for name, date in holidays)


def _misplaces_rules(period: RunPeriod, held: Sequence[dt.date]) -> bool:
    first = period.first
    if has_leap_day(held) and has_leap_day([date for date in period.dates() if date.year == first.year]):
        return True
    begins_on = (first.month, first.day)
    return first.year < period.last.year and (begins_on == (12, 31) or (period.actual and begins_on != (1, 1)))


def _one_date(rule: re.Match[str], run_dates: Sequence[dt.date]) -> dt.date | None:
    """Return a date whose month and day mean the same days of a run as a rule does, if there is one."""
    candidates = [date for year in sorted({date.year for date in run_dates}) for date in _dates_in(year, rule)]
    meant = set(candidates).intersection(run_dates)
    for candidate in candidates:
        if meant == {date for date in run_dates if (date.month, date.day) == (candidate.month, candidate.day)}:
            return candidate
    return None


def _dates_in(year: int, rule: re.Match[str]) -> list[dt.date]:
    """Return a rule's date in some year, or none if the month has no fifth such weekday."""
    ordinal, weekday, month_name = rule.groups()
    month = MONTHS.index(month_name) + 1
    days = (dt.date(year, month, day + 1) for day in range(calendar.monthrange(year, month)[1]))
    on_weekday = [date for date in days if date.weekday() == _WEEKDAYS.index(weekday)]
    return on_weekday[-1:] if ordinal == "last" else on_weekday[int(ordinal) - 1 : int(ordinal)]
