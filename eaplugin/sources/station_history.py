"""Where a station stood on each date, how high its instruments were, and what it observed.

calibration/station_periods.py writes `station_history.csv` from JMA's histories of AMeDAS and of the observatories.
"""

import csv
import datetime as dt
from dataclasses import dataclass, replace

from eaplugin.files import packaged
from eaplugin.sources.stations import Station

#: The letters of the file's last column. An `e` stands for sunshine that JMA estimates from satellite images.
ELEMENT_LETTERS = {
    "t": "temp_air",
    "r": "precipitation",
    "w": "wind_speed",
    "s": "sunshine_duration",
    "e": "sunshine_duration",
    "h": "relative_humidity",
    "p": "pressure",
    "n": "snow_depth",
}


@dataclass(frozen=True)
class Period:
    """The days on which a station's position, heights and elements stay the same. It lasts until the next period."""

    first_day: dt.date
    #: The station, with the site and the heights of these days.
    station: Station
    #: The columns that JMA gives. Radiation is not in the histories: see `Station.observes_radiation`.
    elements: frozenset[str]
    #: True at most small stations since March 2021.
    sunshine_is_estimated: bool


def periods_of(station: Station) -> list[Period]:
    """Return a station's periods in order. The first begins when it opened, or in 1961 at an older observatory."""
    lines = packaged("sources/station_history.csv").read_text(encoding="utf-8").splitlines()
    own_lines = [line for line in lines if line.startswith(f"{station.amedas},")]
    return [_period(station, row) for row in csv.reader(own_lines)]


def period_on(station: Station, day: dt.date) -> Period:
    """Return the period of a day, or the first period for a day before it."""
    first, *later = periods_of(station)
    return next((period for period in reversed(later) if period.first_day <= day), first)


def _period(station: Station, row: list[str]) -> Period:
    _, first_day, *numbers, letters = row
    latitude, longitude, elevation, anemometer_height, barometer_elevation = map(float, numbers)
    site = replace(station.site, latitude=latitude, longitude=longitude, elevation=elevation)
    return Period(
        dt.date.fromisoformat(first_day),
        replace(station, site=site, anemometer_height=anemometer_height, barometer_elevation=barometer_elevation),
        frozenset(ELEMENT_LETTERS[letter] for letter in letters),
        "e" in letters,
    )
