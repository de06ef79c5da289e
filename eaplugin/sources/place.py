"""The place that a user names: a station, a position, a mesh code, or a station and its position."""

import dataclasses
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from eaplugin.errors import InputError
from eaplugin.ingest.reading import SAME_PLACE_KM, KnownStation, PlacelessError
from eaplugin.messages import Message
from eaplugin.sources.positions import Position, parse_site
from eaplugin.sources.station_history import Period, periods_of
from eaplugin.sources.station_lookup import find_station, station_called, stations_called
from eaplugin.sources.station_names import name_key
from eaplugin.sources.stations import Station
from eaplugin.weather import Site, distance_km

_HIGHEST_ANEMOMETER = 1000  # m


@dataclass(frozen=True)
class Place:
    """What `--station`, `--site` and `--anemometer` say. A name need not be a station's: files have their own."""

    name: str | None = None
    position: Position | None = None
    anemometer: float | None = None

    def __post_init__(self) -> None:
        height = self.anemometer
        if height is not None and not (math.isfinite(height) and 0 < height <= _HIGHEST_ANEMOMETER):
            raise InputError(Message("place.bad_anemometer", given=height))
        site = self.site
        named = station_called(self.name) if self.name else None
        if named and site and not self.station:
            # Beside a distant position, a small station's name may be any place's, and four digits a block number.
            may_be_elsewhere = not named.observes_radiation or re.fullmatch(r"\d{4}", self.name or "")
            if not may_be_elsewhere:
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
        """The station that is meant, if any. The position settles a name or a number that may mean several."""
        if not self.name:
            return None
        site = self.site
        return _nearest_called(self.name, site) if site else station_called(self.name)

    def station_named(self, name: str) -> Station | None:
        """Return the station of a file that gives only its name, or None if there is none near the position.

        The user's station or position settles a shared name. Without them, it is refused.
        """
        found = stations_called(name)
        station = self.station
        if station in found:
            return station
        site = self.site
        if site:
            return _nearest_called(name, site)
        return find_station(name) if found else None

    def history_of(self, station: KnownStation) -> list[Period]:
        """Return the periods of a station that `station_named` has found."""
        return periods_of(find_station(station.number))

    def is_called(self, names: Iterable[object]) -> bool:
        """Say whether the place's name, or any other name of its station, is among some names."""
        if not self.name:
            return False
        station = self.station
        keys = set(station.keys) if station else set()
        # An EA file may hold a station with the very number that was typed. A block number's zeros are not EA's.
        if not (station and self.name.startswith("0")):
            keys.add(name_key(self.name))
        return any(name_key(name) in keys for name in names)

    def locate(self, what: str, utc_offset: float | None = None) -> tuple[Site, tuple[str, ...]]:
        """Return the place of a file that does not give its own, and notes on what is assumed about it."""
        if self.position is not None:
            site, notes = parse_site(self.position, utc_offset)
            return dataclasses.replace(site, name=self.name or site.name), notes
        if self.name:
            return find_station(self.name).site, ()
        raise PlacelessError(Message("place.unknown", source=what))


def _nearest_called(name: str, site: Site) -> Station | None:
    """Return the nearest of the stations that a name may mean, unless it is far from the site."""
    distances = {each: distance_km(each.site, site.latitude, site.longitude) for each in stations_called(name)}
    near = [station for station, distance in distances.items() if distance <= SAME_PLACE_KM]
    return min(near, key=distances.__getitem__, default=None)
