"""A model's RunPeriods, with the dates that the engine gives them."""

import calendar
import datetime as dt
from dataclasses import dataclass

from eaplugin import periods
from eaplugin.energyplus.model.document import Item, Model
from eaplugin.errors import InputError
from eaplugin.formats.epw.fields import WEEKDAYS
from eaplugin.messages import Message
from eaplugin.periods import Moment
from eaplugin.weather import Weather

WEEKDAY = "day_of_week_for_start_day"
AS_ACTUAL = "treat_weather_as_actual"
#: The years among which the engine chooses by the weekday, for a period without one (WeatherManager.cc).
#: It takes the first if the weekday is blank too, and a leap year only to begin on 29 February.
_COMMON_YEARS = (2017, 2007, 2013, 2014, 2015, 2010, 2011)
_LEAP_YEARS = (2012, 2008, 1992, 2004, 2016, 2000, 1996)
#: Japan's holidays have been as they are today since this year.
PRESENT_HOLIDAYS_SINCE = 2022
#: The weekdays and the leap years repeat after this many years.
CALENDAR_CYCLE_YEARS = 28
_LEAP_DAY = Moment(None, 2, 29)
#: The engine refuses years before the Gregorian calendar.
YEARS = range(1583, 9980)


@dataclass(frozen=True)
class RunPeriod:
    """A RunPeriod. `first` and `last` are the engine's dates, and `begin` and `end` say which weather it asks for."""

    item: Item
    first: dt.date
    last: dt.date
    begin: Moment
    end: Moment
    #: Whether the user chose the year. Otherwise the engine did.
    has_year: bool
    #: The years from the engine's year to the one whose holidays the period gets. Both have the same weekdays.
    holiday_offset: int = 0

    @property
    def actual(self) -> bool:
        """Whether the engine looks for the period's own years in the EPW."""
        return self.item.says(AS_ACTUAL, "Yes")

    @property
    def is_over_a_year(self) -> bool:
        """Whether the period comes back to the month and the day on which it began."""
        first, last = self.first, self.last
        return (last.year, last.month, last.day) >= (first.year + 1, first.month, first.day)

    def dates(self) -> list[dt.date]:
        """Return every date from the first to the last."""
        return [self.first + dt.timedelta(days=day) for day in range((self.last - self.first).days + 1)]

    def skipped_leap_day(self, source: Weather) -> dt.date | None:
        """Return the period's 29 February if a source has none. The engine then gives its weekday to 1 March."""
        leap_day = first_from(self.first, _LEAP_DAY)
        return leap_day if leap_day <= self.last and periods.find(source, _LEAP_DAY) is None else None


def read_run_periods(model: Model) -> list[RunPeriod]:
    """Return a model's RunPeriods, or refuse one whose dates do not exist."""
    return [_read(model, item) for item in model.items("RunPeriod")]


def date_in(year: int, moment: Moment) -> dt.date | None:
    """Return a month and day in some year, unless that is 29 February of a common year."""
    if moment.day > calendar.monthrange(year, moment.month)[1]:
        return None
    return dt.date(year, moment.month, moment.day)


def first_from(earliest: dt.date, moment: Moment) -> dt.date:
    """Return the first date with some month and day that is not before `earliest`."""
    dates = (date_in(year, moment) for year in range(earliest.year, earliest.year + 9))
    return next(date for date in dates if date and date >= earliest)


def _read(model: Model, item: Item) -> RunPeriod:
    begin = _moment(model, item, "begin")
    end = _moment(model, item, "end")
    first = dt.date(begin.year, begin.month, begin.day) if begin.year else _date_without_year(item, begin)
    last = dt.date(end.year, end.month, end.day) if end.year else first_from(first, end)
    if begin.year is None:
        return RunPeriod(item, first, last, begin, end, has_year=False, holiday_offset=_holiday_offset(first, last))
    return RunPeriod(item, first, last, begin, end._replace(year=last.year), has_year=True)


def _moment(model: Model, item: Item, side: str) -> Moment:
    year, month, day = (item[f"{side}_{part}"] for part in ("year", "month", "day_of_month"))
    try:
        found = Moment(int(float(year or 0)) or None, int(float(month)), int(float(day)))
        if found.year is None or found.year in YEARS:
            dt.date(found.year or _LEAP_YEARS[0], found.month, found.day)
            return found
    except (ValueError, OverflowError):
        pass
    if side == "begin":
        raise InputError(Message("period.no_begin", model=model.label, name=item.name, month=month, day=day, year=year))
    raise InputError(Message("period.no_end", model=model.label, name=item.name, month=month, day=day, year=year))


def _date_without_year(item: Item, begin: Moment) -> dt.date:
    years = _LEAP_YEARS if (begin.month, begin.day) == (2, 29) else _COMMON_YEARS
    dates = [dt.date(year, begin.month, begin.day) for year in years]
    return next((date for date in dates if item.says(WEEKDAY, WEEKDAYS[date.weekday()])), dates[0])


def _holiday_offset(first: dt.date, last: dt.date) -> int:
    """Find a recent year with the same weekdays, since the engine's choice of 2007, say, is no wish for old holidays.

    2017 is kept, because it is the year of eaplugin's typical weather.
    """

    def weekdays(year: int) -> tuple[int, int]:
        """February's first weekday and its length settle the weekdays of the whole year."""
        return calendar.monthrange(year, 2)

    if first.year == _COMMON_YEARS[0]:
        return 0
    least_offset = PRESENT_HOLIDAYS_SINCE - first.year
    offsets = range(least_offset, least_offset + CALENDAR_CYCLE_YEARS)
    years = {first.year, min(last.year, first.year + 1)}
    return next(offset for offset in offsets if all(weekdays(year + offset) == weekdays(year) for year in years))
