"""The eight header lines of an EPW. What a source EPW's header has is kept, and the rest is made from the weather."""

import calendar
import datetime as dt
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from eaplugin.formats.epw.fields import WEEKDAYS
from eaplugin.ingest.text import as_field
from eaplugin.periods import daily_means, dates_of
from eaplugin.physics.ground import ground_temperature
from eaplugin.provenance import Mark
from eaplugin.weather import Weather

_COMMON_YEAR = pd.date_range("2017-01-01", "2017-12-31")
_SOURCES = {
    "observed": "eaplugin from observations",
    "given": "eaplugin from a file",
    "synthetic": "eaplugin SYNTHETIC",
}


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
    """Return the header for some days of a source at a step."""
    days, with_years, holidays = held
    site, origin = source.site, source.origin
    dates = dates_of(source, days)
    daily = _daily_temperature(source, dates[0].year)
    position = (f"{number:.10g}" for number in (site.latitude, site.longitude, site.utc_offset, site.elevation))
    place = (site.name, site.region, site.country, _SOURCES[origin.nature], site.wmo)
    mark = Mark(origin.nature, origin.typical).text("epw")
    ends = (f"{date.month}/{date.day}" + (f"/{date.year}" if with_years else "") for date in (dates[0], dates[-1]))
    leap = "Yes" if _leap(dates, with_years) else "No"
    lines = [
        ["LOCATION", *(name or "-" for name in place), *position],
        ["DESIGN CONDITIONS", *(_kept(source, "DESIGN") or ["0"])],
        ["TYPICAL/EXTREME PERIODS", *(_kept(source, "TYPICAL") or _weeks(daily, site.latitude))],
        ["GROUND TEMPERATURES", *(_kept(source, "GROUND") or _ground(daily))],
        ["HOLIDAYS/DAYLIGHT SAVINGS", leap, *_special_days(source, dates, holidays)],
        ["COMMENTS 1", " ".join([description, *origin.notes, mark])],
        ["COMMENTS 2", f"Credit: {origin.credit}"],
        ["DATA PERIODS", "1", str(60 // step), "Data", WEEKDAYS[dates[0].weekday()], *ends],
    ]
    return [",".join(map(as_field, line)) for line in lines]


def _kept(source: Weather, key: str) -> list[str]:
    """Return a source EPW's header line if it lists anything."""
    fields = source.origin.header.get(key, ())
    return list(fields) if len(fields) > 1 and fields[0].isdecimal() and int(fields[0]) > 0 else []


def _leap(dates: list[dt.date], with_years: bool) -> bool:
    """Say whether the days lie in a leap year. Without years in the header, its 29 February must not be left out."""
    held = {(date.month, date.day) for date in dates}
    if not with_years and {(2, 28), (3, 1)} <= held:
        return (2, 29) in held
    return any(calendar.isleap(year) for year in {date.year for date in dates})


def listed_holidays(source: Weather) -> list[Holiday]:
    """Return the holidays in the header of a source EPW."""
    cells = [cell for cell in source.origin.header.get("HOLIDAYS", ())[4:] if cell]
    return [Holiday(name, date) for name, date in zip(cells[::2], cells[1::2], strict=False)]


def japanese_holidays(years: Iterable[int]) -> dict[dt.date, str]:
    """Return the names of Japan's public holidays in some years, in the order of their dates."""
    import holidays

    return dict(sorted(holidays.country_holidays("JP", years=set(years), language="en_US").items()))


def _special_days(source: Weather, dates: list[dt.date], holidays: Sequence[Holiday] | None) -> list[str]:
    """Return the start and end of daylight saving, the number of holidays, and each one's name and date."""
    given = [*source.origin.header.get("HOLIDAYS", ())[1:], "", ""]
    saving = [cell or "0" for cell in given[:2]]
    if holidays is None:
        holidays = listed_holidays(source)
        if not holidays and source.origin.japanese_holidays:
            holidays = _japanese_holidays_among(dates)
    return [*saving, str(len(holidays)), *(cell for holiday in holidays for cell in holiday)]


def _japanese_holidays_among(dates: list[dt.date]) -> list[Holiday]:
    """The header has room for one year's holidays only, so a date counts where it first occurs."""
    years = {(date.month, date.day): date.year for date in reversed(dates)}
    return [
        Holiday(name, f"{date.month}/{date.day}")
        for date, name in japanese_holidays(years.values()).items()
        if years.get((date.month, date.day)) == date.year
    ]


def _daily_temperature(source: Weather, year: int) -> "pd.Series[float] | None":
    """Return the mean temperature of each of the 365 days, from the years nearest `year`, if the source has all."""
    dates = pd.date_range(source.first_day, periods=source.days)
    means = pd.Series(daily_means(source, source.table["temp_air"]), dates.strftime("%m%d"))
    nearest = means.iloc[np.argsort(np.abs(dates.year - year), kind="stable")]
    daily = nearest[~nearest.index.duplicated()].reindex(_COMMON_YEAR.strftime("%m%d")).set_axis(_COMMON_YEAR)
    return None if daily.isna().any() else daily


def _ground(daily: "pd.Series[float] | None") -> list[str]:
    if daily is None:
        return ["0"]
    monthly = np.asarray(daily.groupby(_COMMON_YEAR.month).mean(), dtype=np.float64)
    fields = ["3"]
    for depth in (0.5, 2, 4):
        fields += [str(depth), "", "", "", *(f"{value:.2f}" for value in ground_temperature(monthly, depth))]
    return fields


def _weeks(daily: "pd.Series[float] | None", latitude: float) -> list[str]:
    """Return each season's week nearest its mean, and summer's warmest and winter's coldest.

    EnergyPlus recognizes these periods by their titles.
    """
    if daily is None:
        return ["0"]
    seasons = ["Winter", "Spring", "Summer", "Autumn"] if latitude >= 0 else ["Summer", "Autumn", "Winter", "Spring"]
    season_of = pd.Series(np.array(seasons)[_COMMON_YEAR.month % 12 // 3], _COMMON_YEAR)
    week_ending = daily.rolling(7).mean()
    fields = ["6"]
    for season, extreme in (("Summer", "Max"), ("Winter", "Min"), ("Autumn", None), ("Spring", None)):
        inside = season_of == season
        weeks = week_ending[inside & (season_of.shift(6) == season)]
        chosen = {"Average": (weeks - daily[inside].mean()).abs().idxmin()}
        if extreme:
            chosen = {extreme: weeks.idxmax() if extreme == "Max" else weeks.idxmin()} | chosen
        for aim, label in chosen.items():
            last = pd.Timestamp(str(label))
            first = last - pd.Timedelta(days=6)
            title = f"{season} - Week Nearest {aim} Temperature For Period"
            kind = "Typical" if aim == "Average" else "Extreme"
            fields += [title, kind, f"{first.month}/{first.day}", f"{last.month}/{last.day}"]
    return fields
