"""Dates as users write them, and the days of a source that they mean.

A day is its position in the source, counted from 0. A period is a list of positions, which starts again
from 0 where it runs past the end of a source that is exactly one year long.
"""

import calendar
import datetime as dt
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.weather import DAYS_A_YEAR, MINUTES_A_DAY, Array, Weather

When: TypeAlias = str | dt.date

_DATE = r"(?:(?P<year>\d{4})[-/])?(?P<month>\d{1,2})[-/](?P<day>\d{1,2})"
_TIME = r"(?P<hour>\d{1,2}):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d))?"
_DATE_AND_TIME = re.compile(rf"{_DATE}(?:(?:T|\s+){_TIME})?")
_A_LEAP_YEAR = 2000  # in which every month and day exists


class Moment(NamedTuple):
    """A date, whose year may be open, and the minutes since its midnight if a time was given."""

    year: int | None
    month: int
    day: int
    minutes: float | None = None

    def __str__(self) -> str:
        month_and_day = f"{self.month:02}-{self.day:02}"
        return month_and_day if self.year is None else f"{self.year}-{month_and_day}"


def parse(when: When, source: Weather) -> Moment:
    """Read `MM-DD` or `YYYY-MM-DD`, with or without `HH:MM`, or take a date or datetime."""
    if isinstance(when, dt.datetime):
        if when.tzinfo is not None:
            when = when.astimezone(dt.timezone(dt.timedelta(hours=source.site.utc_offset)))
        return Moment(when.year, when.month, when.day, when.hour * 60 + when.minute + when.second / 60)
    if isinstance(when, dt.date):
        return Moment(when.year, when.month, when.day)
    moment = _parse_text(str(when))
    if moment is None:
        raise InputError(Message("dates.not_a_date", given=str(when)))
    return moment


def _parse_text(text: str) -> Moment | None:
    match = _DATE_AND_TIME.fullmatch(unicodedata.normalize("NFKC", text).strip())  # NFKC: full-width digits to ASCII
    if match is None:
        return None
    year = int(match["year"]) if match["year"] else None
    month = int(match["month"])
    day = int(match["day"])
    if not (1 <= month <= 12 and 1 <= day <= calendar.monthrange(_A_LEAP_YEAR, month)[1]):
        return None
    if match["hour"] is None:
        return Moment(year, month, day)
    minutes = int(match["hour"]) * 60 + int(match["minute"]) + int(match["second"] or 0) / 60
    return Moment(year, month, day, minutes) if minutes <= MINUTES_A_DAY else None


def as_end_of_step(moment: Moment, source: Weather) -> Moment:
    """Turn 00:00 into 24:00 of the day before, because that day's last step ends then. Other times stay."""
    if moment.minutes != 0:
        return moment
    any_year = moment.year is None or source.origin.typical
    position = find(source, moment, not_before=1)
    if position is None:
        # The midnight at the very end of the source has the date of a day that the source does not hold.
        position = source.days
        day_after = date_of(source, position)
        same_day = (moment.month, moment.day) == (day_after.month, day_after.day)
        if not (same_day and (any_year or moment.year == day_after.year)):
            raise InputError(
                Message("dates.no_step_ends_then", name=source.origin.name, day=str(moment), covered=coverage(source))
            )
    day_before = date_of(source, position - 1)
    return Moment(None if any_year else day_before.year, day_before.month, day_before.day, MINUTES_A_DAY)


def date_of(source: Weather, position: int) -> dt.date:
    """Return the date of a source's day."""
    return source.first_day + dt.timedelta(days=position)


def last_day(source: Weather) -> dt.date:
    """Return the date of a source's last day."""
    return date_of(source, source.days - 1)


def dates_of(source: Weather, positions: Sequence[int]) -> list[dt.date]:
    """Return the dates of some of a source's days."""
    first = source.first_day
    return [first + dt.timedelta(days=position) for position in positions]


def stamps_count_on(source: Weather, positions: Sequence[int]) -> bool:
    """Say whether the stamps of these days go on into the next year, where the source starts again.

    Those of a typical year do, unless the next February has another length, which would give a day another's date.
    """
    dates = dates_of(source, positions)
    counted_on = (dates[0] + dt.timedelta(days=later) for later in range(len(dates)))
    return source.origin.typical and all(
        (own.month, own.day) == (other.month, other.day) for own, other in zip(dates, counted_on, strict=True)
    )


def daily_means(source: Weather, values: ArrayLike) -> Array:
    """Return the mean of each day of a column that has the source's rows."""
    return np.asarray(np.asarray(values).reshape(source.days, -1).mean(axis=1))


def is_leap_day(date: dt.date) -> bool:
    """Say whether a date is 29 February."""
    return (date.month, date.day) == (2, 29)


def is_common_year(dates: Sequence[dt.date]) -> bool:
    """Tell whether some dates are 365 days from 1 January."""
    return (dates[0].month, dates[0].day) == (1, 1) and len(dates) == DAYS_A_YEAR


def is_one_year(source: Weather) -> bool:
    """Say whether a source holds each day of the year once, wherever it starts."""
    first = source.first_day
    after = date_of(source, source.days)
    return (after.year, after.month, after.day) == (first.year + 1, first.month, first.day)


def is_several_years(source: Weather) -> bool:
    """Say whether some month and day occur twice in a source."""
    return source.days > 365 and not is_one_year(source)


def find(source: Weather, moment: Moment, not_before: int = 0) -> int | None:
    """Return the first position of a date, if the source has it. A typical year stands for every year."""
    first = source.first_day
    any_year = moment.year is None or source.origin.typical
    for year in range(first.year, last_day(source).year + 1):
        day_exists = moment.day <= calendar.monthrange(year, moment.month)[1]
        if day_exists and (any_year or year == moment.year):
            position = (dt.date(year, moment.month, moment.day) - first).days
            if not_before <= position < source.days:
                return position
    return None


def locate(source: Weather, moment: Moment) -> int:
    """Return the first position of a date that the source must have."""
    position = find(source, moment)
    if position is None:
        raise InputError(
            Message("dates.no_such_day", name=source.origin.name, day=str(moment), covered=coverage(source))
        )
    return position


def coverage(source: Weather) -> Message:
    """Describe the days that a source holds."""
    form = "%m-%d" if source.origin.typical else "%Y-%m-%d"
    first = source.first_day.strftime(form)
    return Message("dates.coverage", first=first, last=last_day(source).strftime(form), days=source.days)


def days_between(source: Weather, start: Moment | None, end: Moment | None) -> list[int]:
    """Return the positions from `start` to `end`, both included. None is the source's own first or last day."""
    if source.origin.typical and start and end:
        _check_within_one_year(source, start, end)
    first = 0 if start is None else locate(source, start)
    if end is None:
        return list(range(first, source.days))
    last = find(source, end, not_before=first)
    if last is not None:
        return list(range(first, last + 1))

    last = locate(source, end)  # it lies before the start
    starts_again = is_one_year(source) and (end.year is None or source.origin.typical)
    if starts_again:
        return [*range(first, source.days), *range(last + 1)]
    name = source.origin.name
    raise InputError(Message("dates.no_day_after", name=name, end=str(end), start=str(start), covered=coverage(source)))


def _check_within_one_year(source: Weather, start: Moment, end: Moment) -> None:
    if not start.year or not end.year:
        return
    crosses_new_year = (end.month, end.day) < (start.month, start.day)
    expected_year = start.year + 1 if crosses_new_year else start.year
    if end.year != expected_year:
        raise InputError(Message("dates.more_than_a_year", name=source.origin.name, start=str(start), end=str(end)))


def runs(days: Sequence[int], longest: int) -> Iterator[range]:
    """Split positions into ranges of consecutive days, each of `longest` days at most."""
    begin = 0
    for index in range(1, len(days) + 1):
        next_day_follows = index < len(days) and days[index] == days[index - 1] + 1
        if not next_day_follows or index - begin == longest:
            yield range(days[begin], days[index - 1] + 1)
            begin = index
