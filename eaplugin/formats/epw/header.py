"""Writing the eight header lines of an EPW. What a source EPW lists is kept, and the rest is made from the weather."""

import calendar
import datetime as dt
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from eaplugin.formats import ground_temperatures
from eaplugin.formats.epw.climate_lines import (
    daily_temperature,
    days_of_year,
    ground_temperature_fields,
    typical_week_fields,
)
from eaplugin.formats.epw.fields import WEEKDAYS
from eaplugin.ingest.csv_output import as_field
from eaplugin.periods import dates_of
from eaplugin.provenance import Mark
from eaplugin.weather import Weather

#: The source field of LOCATION, for each nature of weather.
_SOURCES = {
    "observed": "eaplugin from observations",
    "given": "eaplugin from a file",
    "modelled": "eaplugin MODELLED",
    "synthetic": "eaplugin SYNTHETIC",
}
#: The library `holidays` has Japan's for these years. Its older releases raise an error for any other.
_YEARS_WITH_KNOWN_HOLIDAYS = range(1949, 2100)
#: A line that lists things starts with their number.
_NOTHING_LISTED = ("0",)
#: HOLIDAYS/DAYLIGHT SAVINGS has: leap year or not, daylight saving's start and end, the number of holidays, and those.
_DAYLIGHT_SAVING_FIELDS = (1, 2)
_FIRST_HOLIDAY_FIELD = 4


class Holiday(NamedTuple):
    """A holiday's name, and its date as EnergyPlus writes one: "1/9", or "2nd Monday in January"."""

    name: str
    date: str


class Calendar(NamedTuple):
    """The source's days that a file holds, whether its header gives their years, and the holidays that it lists."""

    days: Sequence[int]
    with_years: bool = False
    #: None for those of the source, in the days' own years.
    holidays: tuple[Holiday, ...] | None = None


def header_lines(source: Weather, held: Calendar, step: int, description: str) -> list[str]:
    """Return the header for some days of a source at a step [minutes]."""
    origin = source.origin
    dates = dates_of(source, held.days)
    weeks = _listed_in_source(source, "TYPICAL")
    ground = _listed_in_source(source, "GROUND")
    days = days_of_year(source, dates[0].year)
    if days is not None and not weeks:
        daily = daily_temperature(source, days)
        weeks = [] if daily is None else typical_week_fields(daily, source.site.latitude)
    if days is not None and not ground:
        ground = ground_temperature_fields(source, days)
        if ground:
            description += f" Ground temperatures are {ground_temperatures.METHOD}."
    mark = Mark(origin.nature, origin.typical).text("epw")
    lines = [
        ["LOCATION", *_location_fields(source)],
        ["DESIGN CONDITIONS", *(_listed_in_source(source, "DESIGN") or _NOTHING_LISTED)],
        ["TYPICAL/EXTREME PERIODS", *(weeks or _NOTHING_LISTED)],
        ["GROUND TEMPERATURES", *(ground or _NOTHING_LISTED)],
        ["HOLIDAYS/DAYLIGHT SAVINGS", *_calendar_fields(source, held, dates)],
        ["COMMENTS 1", " ".join([description, *origin.notes, mark])],
        ["COMMENTS 2", f"Credit: {origin.credit}"],
        ["DATA PERIODS", *_period_fields(dates, held.with_years, step)],
    ]
    return [",".join(as_field(field) for field in line) for line in lines]


def _location_fields(source: Weather) -> list[str]:
    site = source.site
    names = (site.name, site.region, site.country, _SOURCES[source.origin.nature], site.wmo)
    numbers = (site.latitude, site.longitude, site.utc_offset, site.elevation)
    return [name or "-" for name in names] + [f"{number:.10g}" for number in numbers]


def _listed_in_source(source: Weather, title: str) -> list[str]:
    """Return the fields of a source EPW's header line, or none if that line lists nothing."""
    count, *listed = source.origin.header.get(title) or _NOTHING_LISTED
    return [count, *listed] if listed and count.isdecimal() and int(count) > 0 else []


def _period_fields(dates: list[dt.date], with_years: bool, step: int) -> list[str]:
    """Return the number of periods, the records an hour, and the period's name, weekday, first day and last day."""

    def written(date: dt.date) -> str:
        return f"{date.month}/{date.day}/{date.year}" if with_years else f"{date.month}/{date.day}"

    return ["1", str(60 // step), "Data", WEEKDAYS[dates[0].weekday()], written(dates[0]), written(dates[-1])]


def _calendar_fields(source: Weather, held: Calendar, dates: list[dt.date]) -> list[str]:
    holidays = _holidays_of_source(source, dates) if held.holidays is None else held.holidays
    fields = ["Yes" if _observes_leap_year(dates, held.with_years) else "No", *_daylight_saving(source)]
    fields.append(str(len(holidays)))
    for holiday in holidays:
        fields += [holiday.name, holiday.date]
    return fields


def _observes_leap_year(dates: list[dt.date], with_years: bool) -> bool:
    """Say whether the days lie in a leap year. Without years in the header, its 29 February must not be left out."""
    held = {(date.month, date.day) for date in dates}
    if not with_years and (2, 28) in held and (3, 1) in held:
        return (2, 29) in held
    return any(calendar.isleap(year) for year in {date.year for date in dates})


def _daylight_saving(source: Weather) -> list[str]:
    """Return the start and the end of daylight saving as a source EPW gives them, or "0" for none."""
    given = dict(enumerate(source.origin.header.get("HOLIDAYS", ())))
    return [given.get(field) or "0" for field in _DAYLIGHT_SAVING_FIELDS]


def _holidays_of_source(source: Weather, dates: list[dt.date]) -> list[Holiday]:
    listed = listed_holidays(source)
    if not listed and source.origin.japanese_holidays:
        return _japanese_holidays_among(dates)
    return listed


def listed_holidays(source: Weather) -> list[Holiday]:
    """Return the holidays in the header of a source EPW."""
    line = source.origin.header.get("HOLIDAYS", ())
    fields = [field for field in line[_FIRST_HOLIDAY_FIELD:] if field]
    return [Holiday(name, date) for name, date in zip(fields[::2], fields[1::2], strict=False)]


def japanese_holidays(years: Iterable[int]) -> dict[dt.date, str]:
    """Return the names of Japan's public holidays in some years, in the order of their dates."""
    import holidays

    known_years = {year for year in years if year in _YEARS_WITH_KNOWN_HOLIDAYS}
    return dict(sorted(holidays.country_holidays("JP", years=known_years, language="en_US").items()))


def _japanese_holidays_among(dates: list[dt.date]) -> list[Holiday]:
    """The header has room for one year's holidays only, so a month and day count in the year where they first occur."""
    first_year_of: dict[tuple[int, int], int] = {}
    for date in dates:
        first_year_of.setdefault((date.month, date.day), date.year)
    return [
        Holiday(name, f"{date.month}/{date.day}")
        for date, name in japanese_holidays(first_year_of.values()).items()
        if first_year_of.get((date.month, date.day)) == date.year
    ]
