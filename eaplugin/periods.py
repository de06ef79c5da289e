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
from eaplugin.weather import MINUTES_A_DAY, Array, Weather

When: TypeAlias = str | dt.date

_WRITTEN = re.compile(r"(?:(\d{4})[-/])?(\d{1,2})[-/](\d{1,2})(?:(?:T|\s+)(\d{1,2}):([0-5]\d)(?::([0-5]\d))?)?")


class Moment(NamedTuple):
    """A date, whose year may be open, and the minutes since its midnight if a time was given."""

    year: int | None
    month: int
    day: int
    minutes: float | None = None

    def __str__(self) -> str:
        return ("" if self.year is None else f"{self.year}-") + f"{self.month:02}-{self.day:02}"


def parse(when: When, source: Weather) -> Moment:
    """Read `MM-DD` or `YYYY-MM-DD`, with or without `HH:MM`, or take a date or datetime."""
    if isinstance(when, dt.datetime):
        if when.tzinfo is not None:
            when = when.astimezone(dt.timezone(dt.timedelta(hours=source.site.utc_offset)))
        return Moment(when.year, when.month, when.day, when.hour * 60 + when.minute + when.second / 60)
    if isinstance(when, dt.date):
        return Moment(when.year, when.month, when.day)
    match = _WRITTEN.fullmatch(unicodedata.normalize("NFKC", str(when)).strip())
    if match:
        year, month, day, hour, minute, second = match.groups()
        minutes = None if hour is None else int(hour) * 60 + int(minute) + int(second or 0) / 60
        real = 1 <= int(month) <= 12 and 1 <= int(day) <= calendar.monthrange(2000, int(month))[1]
        if real and (minutes or 0) <= MINUTES_A_DAY:
            return Moment(int(year) if year else None, int(month), int(day), minutes)
    raise InputError(f"{when!r} is not a date. Write month and day, as in 07-21, 07-21 12:05 or 2020-07-21 12:05.")


def date_of(source: Weather, position: int) -> dt.date:
    """Return the date of a source's day."""
    return source.first_day + dt.timedelta(days=position)


def dates_of(source: Weather, positions: Sequence[int]) -> list[dt.date]:
    """Return the dates of some of a source's days."""
    first = source.first_day
    return [first + dt.timedelta(days=position) for position in positions]


def daily_means(source: Weather, values: ArrayLike) -> Array:
    """Return the mean of each day of a column that has the source's rows."""
    return np.asarray(np.asarray(values).reshape(source.days, -1).mean(axis=1))


def is_one_year(source: Weather) -> bool:
    """Say whether a source holds each day of the year once, wherever it starts."""
    first, after = source.first_day, date_of(source, source.days)
    return (after.year, after.month, after.day) == (first.year + 1, first.month, first.day)


def is_several_years(source: Weather) -> bool:
    """Say whether some month and day occur twice in a source."""
    return source.days > 365 and not is_one_year(source)


def find(source: Weather, moment: Moment, not_before: int = 0) -> int | None:
    """Return the first position of a date, if the source has it. A typical year stands for every year."""
    first = source.first_day
    open_year = moment.year is None or source.origin.typical
    for year in range(first.year, date_of(source, source.days - 1).year + 1):
        if (open_year or year == moment.year) and moment.day <= calendar.monthrange(year, moment.month)[1]:
            position = (dt.date(year, moment.month, moment.day) - first).days
            if not_before <= position < source.days:
                return position
    return None


def locate(source: Weather, moment: Moment) -> int:
    """Return the first position of a date that the source must have."""
    position = find(source, moment)
    if position is None:
        raise InputError(f"{source.origin.name} has no {moment}. It covers {coverage(source)}.")
    return position


def coverage(source: Weather) -> str:
    """Describe the days that a source holds."""
    form = "%m-%d" if source.origin.typical else "%Y-%m-%d"
    return f"{source.first_day:{form}} to {date_of(source, source.days - 1):{form}} ({source.days} days)"


def days_between(source: Weather, start: Moment | None, end: Moment | None) -> list[int]:
    """Return the positions from `start` to `end`, both included. None is the source's own first or last day."""
    if source.origin.typical and start and end and start.year and end.year:
        past_new_year = (end.month, end.day) < (start.month, start.day)
        if end.year != start.year + past_new_year:
            raise InputError(f"{source.origin.name} holds one year at most, so it cannot run from {start} to {end}.")
    first = 0 if start is None else locate(source, start)
    last = source.days - 1 if end is None else find(source, end, not_before=first)
    if last is not None:
        return list(range(first, last + 1))
    assert end is not None
    last = locate(source, end)
    if is_one_year(source) and (end.year is None or source.origin.typical):
        return [*range(first, source.days), *range(last + 1)]
    raise InputError(f"{source.origin.name} has no {end} after {start}. It covers {coverage(source)}.")


def runs(days: Sequence[int], longest: int) -> Iterator[range]:
    """Split positions into unbroken runs of limited length."""
    begin = 0
    for index in range(1, len(days) + 1):
        if index == len(days) or days[index] != days[index - 1] + 1 or index - begin == longest:
            yield range(days[begin], days[index - 1] + 1)
            begin = index
