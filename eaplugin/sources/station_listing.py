"""The list of stations that `eaplugin stations` prints and `eaplugin.stations` returns."""

import re
import unicodedata
from typing import NamedTuple

import pandas as pd

from eaplugin.sources.positions import parse_site
from eaplugin.sources.station_lookup import find_station, matching, stations_called
from eaplugin.sources.stations import Station, by_nearness

_NEAREST_LISTED = 5
_COLUMNS = {
    "number": "int64",
    "name": "string",
    "kanji": "string",
    "kana": "string",
    "prefecture": "string",
    "amedas": "int64",
    "wmo": "Int64",
    "block": "string",
    "ea": "Int64",
    "latitude": "float64",
    "longitude": "float64",
    "elevation": "float64",
    "anemometer_height": "float64",
}


class Found(NamedTuple):
    """Stations, and their distances [km] if a position was given."""

    stations: list[Station]
    distances: list[float] | None = None


def stations_found(text: str, near: str | None = None) -> Found:
    """Return the stations that match a text. For a position, return the five nearest of them."""
    is_position = re.search(r",|^\d{4}-?\d\d-?\d\d$", unicodedata.normalize("NFKC", text))
    if near is None and is_position:
        return stations_found("", near=text)
    found = matching(text)
    if near is None:
        return Found(found)
    site = find_station(near).site if stations_called(near) else parse_site(near)[0]
    numbers = {station.number for station in found}
    nearest = [pair for pair in by_nearness(site.latitude, site.longitude) if pair[1].number in numbers]
    nearest = nearest[:_NEAREST_LISTED]
    return Found([station for _, station in nearest], [distance for distance, _ in nearest])


def stations(text: str | int = "") -> pd.DataFrame:
    """Return a table of all stations, or of those that match a name, a number or a prefecture.

    Whole matches come first, and the table is empty if nothing matches. "LAT,LON" gives the five nearest stations,
    with `distance_km`. Each `number` finds its station in `WeatherProvider.from_station`.
    """
    found = stations_found(str(text))
    table = pd.DataFrame(map(_row, found.stations), columns=list(_COLUMNS)).astype(_COLUMNS)
    if found.distances is not None:
        table["distance_km"] = found.distances
    return table


def _row(station: Station) -> tuple[object, ...]:
    site = station.site
    return (
        station.number,
        site.name,
        station.kanji,
        station.kana,
        station.prefecture,
        station.amedas,
        int(site.wmo) if site.wmo else None,
        station.block,
        station.ea_number or None,
        site.latitude,
        site.longitude,
        site.elevation,
        station.anemometer_height,
    )
