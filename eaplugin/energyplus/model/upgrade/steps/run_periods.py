"""The RunPeriods of 8.9, which repeat and choose their weekday freely, as ranges of real dates."""

import calendar
import datetime as dt

from eaplugin.energyplus.model.run_periods import CALENDAR_CYCLE_YEARS, WEEKDAY
from eaplugin.energyplus.model.upgrade.draft import Draft, DraftObject
from eaplugin.formats.epw.fields import WEEKDAYS
from eaplugin.messages import Message

#: The calendar that EnergyPlus uses, from 9.0 on, when it is given neither a year nor a weekday.
DEFAULT_YEAR = 2017
_REPEATS = "number_of_times_runperiod_to_be_repeated"
_INCREMENT = "increment_day_of_week_on_repeat"


def date_run_periods(draft: Draft) -> None:
    """Give each RunPeriod its years, and make each RunPeriod:CustomRange a RunPeriod."""
    for period in draft.objects("RunPeriod"):
        _move_start_year(draft, period)
        _turn_repeats_into_years(draft, period)
    for period in draft.objects("RunPeriod:CustomRange"):
        draft.change_kind(period, "RunPeriod")
        if period.says(WEEKDAY, "UseWeatherFile"):
            draft.take(period, WEEKDAY)
        elif not _weekday_fits(period, int(period.number("begin_year", 0))):
            draft.drop(period, WEEKDAY)


def _move_start_year(draft: Draft, period: DraftObject) -> None:
    """From 9.0 on the year decides the weekday. Schedules follow the weekday, so it stays if the two disagree."""
    year = int(period.number("start_year", 0))
    if period.says(WEEKDAY, "UseWeatherFile", ""):
        draft.take(period, WEEKDAY)
        draft.warn(Message("upgrade_9.weekday_from_year", name=period.name, year=year or DEFAULT_YEAR))
    if year and _weekday_fits(period, year):
        draft.take(period, "start_year")
        draft.set(period, "begin_year", year)
    else:
        draft.drop(period, "start_year")


def _turn_repeats_into_years(draft: Draft, period: DraftObject) -> None:
    repeats = int(period.number(_REPEATS, 1))
    if repeats > 1:
        if not _is_whole_year(period):
            draft.refuse(period, Message("upgrade_9.part_of_year_repeats", repeats=repeats))
        first_year = int(period.number("begin_year", 0)) or _year_with_weekday(period)
        begins_with_the_year = _date(period, "begin", first_year) == dt.date(first_year, 1, 1)
        draft.set(period, "begin_year", first_year)
        draft.set(period, "end_year", first_year + repeats - 1 if begins_with_the_year else first_year + repeats)
        if period.says(_INCREMENT, "No"):
            draft.drop(period, _INCREMENT)
    draft.take(period, _REPEATS)
    draft.take(period, _INCREMENT)


def _date(period: DraftObject, side: str, year: int) -> dt.date | None:
    """Return the period's "begin" or "end" in a year, if that year has such a day."""
    try:
        return dt.date(year, int(period.number(f"{side}_month", 0)), int(period.number(f"{side}_day_of_month", 0)))
    except (ValueError, OverflowError):
        return None


def _weekday_fits(period: DraftObject, year: int) -> bool:
    begin = _date(period, "begin", year)
    return begin is not None and period.says(WEEKDAY, "", WEEKDAYS[begin.weekday()])


def _is_whole_year(period: DraftObject) -> bool:
    begin = _date(period, "begin", DEFAULT_YEAR)
    end = _date(period, "end", DEFAULT_YEAR)
    if begin is None or end is None:
        return False
    next_day = end + dt.timedelta(days=1)
    return (next_day.month, next_day.day) == (begin.month, begin.day)


def _year_with_weekday(period: DraftObject) -> int:
    """Return the latest common year, up to the default one, in which the period begins on its weekday."""
    years = range(DEFAULT_YEAR, DEFAULT_YEAR - CALENDAR_CYCLE_YEARS, -1)
    return next((year for year in years if not calendar.isleap(year) and _weekday_fits(period, year)), DEFAULT_YEAR)
