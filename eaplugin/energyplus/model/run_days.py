"""Which days of a source a model's run needs, and how the engine will date them."""

import calendar
import datetime as dt
from typing import NamedTuple

from eaplugin import periods
from eaplugin.energyplus.model.document import Item, Model
from eaplugin.errors import InputError
from eaplugin.formats.epw.header import Calendar
from eaplugin.periods import Moment
from eaplugin.weather import Weather


class _Period(NamedTuple):
    item: Item
    begin: Moment
    end: Moment

    @property
    def actual(self) -> bool:
        return self.item.says("treat_weather_as_actual", "Yes")


def run_days(model: Model, source: Weather, whole_year: str | None) -> tuple[Calendar, list[str]]:
    """Return the days that cover every RunPeriod, and what the user should know about them.

    They are a whole year where `whole_year` names something that reads one.
    The engine finds a period's first day by month and day alone. Where that is ambiguous, RunPeriods are edited
    to match the year too.
    """
    run_periods = [_read_period(model, item) for item in model.items("RunPeriod")]
    spans = [_span(model, source, period) for period in run_periods]
    notes = [note for period, span in zip(run_periods, spans, strict=True) for note in _notes(source, period, span)]
    needed = {day for span in spans for day in span} or set(range(min(source.days, 366)))
    days = list(range(min(needed), max(needed) + 1))
    actual = any(period.actual for period in run_periods)

    if periods.is_one_year(source) and not actual:
        # The engine starts a file again at its end only if it runs from January to December.
        if whole_year or any(_reads_on(period, span) for period, span in zip(run_periods, spans, strict=True)):
            days = periods.days_between(source, Moment(None, 1, 1), Moment(None, 12, 31))
    elif whole_year:
        days = _calendar_years(model, source, days, whole_year)

    dates = periods.dates_of(source, days)
    if len({(date.month, date.day) for date in dates}) < len(dates):
        for period in run_periods:
            if period.begin.year is None:
                raise InputError(
                    f"{model.label}: give RunPeriod {period.item.name} a Begin Year, because the run needs more than "
                    f"one year of {source.origin.name}."
                )
            model.edit(period.item, "treat_weather_as_actual", "Yes", "The weather covers several years.")
            actual = True

    # Holidays belong to the calendar that the engine runs on, which for a typical year is the RunPeriods' own.
    years = {moment.year for period in run_periods for moment in (period.begin, period.end)}
    holiday_year = next(iter(years)) if source.origin.typical and len(years) == 1 else None
    if source.origin.japanese_holidays and len(years - {None}) > 1 and (source.origin.typical or actual):
        notes.append(
            f"An EPW lists one year's holidays, so those from {dates[0]} on are used in every year of the run."
        )
    return Calendar(days, actual, holiday_year), list(dict.fromkeys(notes))


def _read_period(model: Model, item: Item) -> _Period:
    def moment(side: str) -> Moment:
        year, month, day = (item[f"{side}_{part}"] for part in ("year", "month", "day_of_month"))
        try:
            found = Moment(int(float(year)) if year else None, int(float(month)), int(float(day)))
            if 1 <= found.day <= calendar.monthrange(2000, found.month)[1] and 0 <= (found.year or 0) <= 9999:
                return found
        except (ValueError, OverflowError):
            pass
        raise InputError(
            f"{model.label}: RunPeriod {item.name} has no real {side} date (month {month!r}, day {day!r}, "
            f"year {year!r})."
        )

    begin, end = moment("begin"), moment("end")
    if begin.year is not None and end.year is None:
        end = end._replace(year=begin.year + (end[1:3] < begin[1:3]))
    return _Period(item, begin, end)


def _span(model: Model, source: Weather, period: _Period) -> list[int]:
    """Return a period's days. Its years choose among a source's only if there are several, or if it insists."""
    begin, end = period.begin, period.end
    if not (period.actual or periods.is_several_years(source)):
        begin, end = begin._replace(year=None), end._replace(year=None)
    try:
        span = periods.days_between(source, begin, end)
    except InputError as error:
        raise InputError(f"{model.label}: RunPeriod {period.item.name} cannot run. {error}") from None
    if period.actual and periods.date_of(source, span[0]).year != period.begin.year:
        raise InputError(
            f"{model.label}: RunPeriod {period.item.name} treats the weather as that of the year {period.begin.year}, "
            f"but {source.origin.name} covers {periods.coverage(source)}. Set Treat Weather as Actual to No."
        )
    return span


def _reads_on(period: _Period, span: list[int]) -> bool:
    """Say whether the engine reads past a span's last day: it wraps, repeats, or counts an absent leap day."""
    if span[-1] < span[0]:
        return True
    begin, end = period.begin, period.end
    if begin.year is None or end.year is None:
        return False
    try:
        length = dt.date(end.year, end.month, end.day) - dt.date(begin.year, begin.month, begin.day)
    except ValueError:
        return True
    return length.days + 1 > len(span)


def _calendar_years(model: Model, source: Weather, days: list[int], reader: str) -> list[int]:
    first, last = (periods.date_of(source, day).year for day in (days[0], days[-1]))
    try:
        return periods.days_between(source, Moment(first, 1, 1), Moment(last, 12, 31))
    except InputError:
        raise InputError(
            f"{model.label} has {reader}, which reads a whole year of weather, but {source.origin.name} covers "
            f"{periods.coverage(source)}. Give a whole year."
        ) from None


def _notes(source: Weather, period: _Period, span: list[int]) -> list[str]:
    dates = periods.dates_of(source, span)
    year = period.begin.year
    if source.origin.typical or year == dates[0].year:
        notes = []
    elif year is None:
        notes = [
            f"A RunPeriod without a Begin Year does not get the weekdays of {dates[0].year}, the weather's year, "
            "and skips any 29 February. Set Begin Year to follow the real calendar."
        ]
    else:
        notes = [f"RunPeriod {period.item.name} is in {year}, but its weather is from {dates[0].year}."]
    if not source.origin.typical and span[-1] < span[0]:
        notes.append(f"RunPeriod {period.item.name} runs past the end of the weather, and goes on with its beginning.")
    return notes
