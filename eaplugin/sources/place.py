"""The place that a user names: a station, a position, a mesh code, or a station and its position."""

import dataclasses
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from eaplugin.errors import InputError
from eaplugin.ingest.reading import SAME_PLACE_KM, PlacelessError
from eaplugin.messages import Message
from eaplugin.sources.positions import Position, parse_site
from eaplugin.sources.stations import Station, by_nearness, find_station, name_key, search, station_called
from eaplugin.weather import Site, distance_km

_HIGHEST_ANEMOMETER = 1000  # m
_NEAREST_LISTED = 5


@dataclass(frozen=True)
class Place:
    """What `--station`, `--site` and `--anemometer` say. A name need not be one of the 48: files have their own."""

    name: str | None = None
    position: Position | None = None
    anemometer: float | None = None

    def __post_init__(self) -> None:
        height = self.anemometer
        if height is not None and not (math.isfinite(height) and 0 < height <= _HIGHEST_ANEMOMETER):
            raise InputError(Message("place.bad_anemometer", given=height))
        site = self.site
        named = self._named_station
        # Four digits beside a position far from the EA station of that number are an AMeDAS block number.
        may_be_amedas = re.fullmatch(r"\d{4}", self.name or "")
        if named and site and not self.station and not may_be_amedas:
            raise InputError(Message("place.station_elsewhere", site=site.name, station=named))

    @property
    def site(self) -> Site | None:
        """The position, if one is given."""
        if self.position is None:
            return None
        site, _ = parse_site(self.position)
        return site

    @property
    def station(self) -> Station | None:
        """The one of the 48 stations that is meant, if any."""
        station = self._named_station
        site = self.site
        if station and site and distance_km(site, station.site.latitude, station.site.longitude) > SAME_PLACE_KM:
            return None
        return station

    @property
    def _named_station(self) -> Station | None:
        return station_called(self.name) if self.name else None

    def is_called(self, names: Iterable[object]) -> bool:
        """Say whether the place's name, or any other name of its station, is among some names."""
        if not self.name:
            return False
        station = self.station
        keys = station.keys if station else (name_key(self.name),)
        return any(name_key(name) in keys for name in names)

    def locate(self, what: str, utc_offset: float | None = None) -> tuple[Site, tuple[str, ...]]:
        """Return the place of a file that does not give its own, and notes on what is assumed about it."""
        if self.position is not None:
            site, notes = parse_site(self.position, utc_offset)
            return dataclasses.replace(site, name=self.name or site.name), notes
        if self.name:
            return find_station(self.name).site, ()
        raise PlacelessError(Message("place.unknown", source=what))


def stations_found(text: str, near: str | None) -> Sequence[tuple[float | None, Station]]:
    """Return the stations that match a text. For a position, return the five nearest of them with their distances."""
    is_position = "," in text or re.fullmatch(r"\d{8}", text)
    if near is None and is_position:
        return stations_found("", near=text)
    found = search(text)
    if not found:
        raise InputError(Message("place.no_match", text=text))
    if near is None:
        return [(None, station) for station in found]
    station_there = station_called(near)
    site = station_there.site if station_there else parse_site(near)[0]
    nearest_first = by_nearness(site.latitude, site.longitude)
    return [(distance, station) for distance, station in nearest_first if station in found][:_NEAREST_LISTED]
