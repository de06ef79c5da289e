"""The holidays of a run. They belong to the calendar that the engine runs on, whatever year the weather is from."""

import calendar
import datetime as dt
import itertools
import re
from collections.abc import Sequence

from eaplugin import periods
from eaplugin.energyplus.model.document import Model, number
from eaplugin.energyplus.model.run_periods import PRESENT_HOLIDAYS_SINCE, RunPeriod, date_in
from eaplugin.formats.epw.header import Holiday, japanese_holidays, listed_holidays
from eaplugin.messages import Message
from eaplugin.messages.weekdays import WEEKDAY_NAMES
from eaplugin.periods import Moment
from eaplugin.weather import DAYS_A_YEAR, Weather

_WEEKEND_DAYS = 2
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
WEEKEND_RULE = "apply_weekend_holiday_rule"


def holidays_of(model: Model, source: Weather, run_periods: Sequence[RunPeriod]) -> tuple[Holiday, ...] | None:
    """Return the holidays for the EPW's header, or None for those of the source. Doubts go into the model's notes."""
    using = [each for each in run_periods if not each.item.says("use_weather_file_holidays_and_special_days", "No")]
    if listed := listed_holidays(source):
        model.notes.extend(_monday_holidays_on_other_days(source, listed, using)[:1])
        return tuple(listed)
    if not (source.origin.japanese_holidays and using):
        return None

    names: dict[tuple[int, int], str] = {}  # "" for a working day
    differ = False
    for period in using:
        for date, name in _japanese_days(source, period).items():
            if bool(names.setdefault((date.month, date.day), name)) != bool(name):
                differ = True
    if differ:
        model.notes.append(Message("period.one_year_of_holidays", first=str(using[0].first)))
    return tuple(Holiday(name, f"{month}/{day}") for (month, day), name in names.items() if name)


def _japanese_days(source: Weather, period: RunPeriod) -> dict[dt.date, str]:
    """Return each of a period's dates with the name of its holiday, or with ""."""
    dates = period.dates()
    if period.item.says(WEEKEND_RULE, "Yes") and len(dates) + _WEEKEND_DAYS < DAYS_A_YEAR:
        # The rule can move a holiday into the period from the two days before it.
        dates += [period.first - dt.timedelta(days=days) for days in range(_WEEKEND_DAYS, 0, -1)]
    years = {date: date.year + period.holiday_offset for date in dates}
    if leap_day := period.skipped_leap_day(source):
        offset = _year_whose_march_begins_on(leap_day.weekday()) - leap_day.year
        years |= {date: date.year + offset for date in dates if date > leap_day}
    japan = {(date.year, date.month, date.day): name for date, name in japanese_holidays(years.values()).items()}
    return {date: japan.get((year, date.month, date.day), "") for date, year in years.items()}


def _year_whose_march_begins_on(weekday: int) -> int:
    recent = itertools.count(PRESENT_HOLIDAYS_SINCE)
    return next(year for year in recent if dt.date(year, 3, 1).weekday() == weekday and not calendar.isleap(year + 1))


def apply_weekend_rule_across_new_year(
    model: Model, source: Weather, run_periods: Sequence[RunPeriod], holidays: tuple[Holiday, ...] | None
) -> tuple[Holiday, ...] | None:
    """After New Year the engine mistakes the weekends. Apply the rule for it, if a holiday has only one weekday."""
    for period in run_periods:
        if period.first.year == period.last.year or not period.item.says(WEEKEND_RULE, "Yes"):
            continue
        if len(run_periods) == 1 and not period.is_over_a_year and not period.skipped_leap_day(source):
            return apply_weekend_rule(model, period, holidays, Message("period.weekend_rule_after_new_year"))
        model.notes.append(Message("period.weekend_rule_unsure", name=period.item.name))
    return holidays


def apply_weekend_rule(
    model: Model, period: RunPeriod, holidays: tuple[Holiday, ...] | None, reason: Message
) -> tuple[Holiday, ...] | None:
    """Move the holidays that fall on a weekend to Monday, in the engine's place.

    The engine does so only for days inside the RunPeriod. A shortened one that starts on the Monday would lose it.
    """
    if not period.item.says(WEEKEND_RULE, "Yes"):
        return holidays
    model.edit(period.item, WEEKEND_RULE, "No", reason)
    for item in model.items("RunPeriodControl:SpecialDays"):
        if number(item["duration"], 1) == 1:
            model.edit(item, "start_date", _off_the_weekend(item["start_date"], period), reason)
    if holidays is None:
        return None
    return tuple(Holiday(name, _off_the_weekend(date, period)) for name, date in holidays)


def _off_the_weekend(written: str, period: RunPeriod) -> str:
    moment = _fixed_date(written)
    if moment is None:
        return written
    earliest = period.first - dt.timedelta(days=_WEEKEND_DAYS)
    for year in range(earliest.year, period.last.year + 1):
        date = date_in(year, moment)
        if date and earliest <= date <= period.last and date.weekday() >= calendar.SATURDAY:
            monday = date + dt.timedelta(days=7 - date.weekday())
            return f"{monday.month}/{monday.day}"
    return written


def _fixed_date(written: str) -> Moment | None:
    """Read "7/4", "July 4" or "4 Jul". A rule such as "2nd Monday in January" is no fixed date."""
    words = re.findall(r"[a-z]+|[0-9]{1,4}", written.lower())
    if len(words) != 2:
        return None
    month, day = reversed(words) if words[1].isalpha() else words
    if month[:3] in MONTHS:
        month = str(MONTHS.index(month[:3]) + 1)
    try:
        date = dt.date(2000, int(month), int(day))  # a leap year
    except ValueError:
        return None
    return Moment(None, date.month, date.day)


def _monday_holidays_on_other_days(source: Weather, listed: list[Holiday], using: list[RunPeriod]) -> list[Message]:
    """Find the holidays that an EPW lists by the date of a Monday, which is another weekday in the run."""
    notes = []
    for holiday in listed:
        moment = _fixed_date(holiday.date)
        position = periods.find(source, moment) if moment else None
        if position is None or periods.date_of(source, position).weekday() != calendar.MONDAY:
            continue
        monday = periods.date_of(source, position)
        for date in (date for period in using for date in period.dates()):
            if (date.month, date.day) == (monday.month, monday.day) and date.weekday() != calendar.MONDAY:
                notes.append(
                    Message(
                        "period.holiday_on_other_weekday",
                        weather=source.origin.name,
                        holiday=holiday.name,
                        date=f"{date:%m-%d}",
                        weekday=WEEKDAY_NAMES[date.weekday()],
                    )
                )
    return notes
