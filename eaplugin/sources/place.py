"""The place that a user names: a station, a position, a mesh code, or a station and its position."""

import dataclasses
import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from eaplugin.errors import InputError
from eaplugin.sources.stations import Station, by_nearness, find_station, name_key, search, station_called
from eaplugin.weather import Site, distance_km

FARTHEST_KM = 330  # Aogashima, the inhabited place furthest from a station, is within it
SAME_PLACE_KM = 50

Position: TypeAlias = str | int | Sequence[float] | Site


class PlacelessError(InputError):
    """A file does not say where it is from, and neither does the user."""


def parse_site(position: Position, utc_offset: float | None = None) -> tuple[Site, tuple[str, ...]]:
    """Read `LAT,LON[,ELEVATION[,UTC_OFFSET]]`, where a mesh code may stand for the first two; say what is assumed."""
    if isinstance(position, Site):
        return position, ()
    written = ",".join(map(str, position)) if isinstance(position, list | tuple) else str(position)
    text = unicodedata.normalize("NFKC", written).replace("\u2212", "-").strip()
    mesh = re.match(r"(\d\d)(\d\d)-?([0-7])([0-7])-?(\d)(\d)(?=$|[, ])", text)
    try:
        numbers = [float(part) for part in re.split(r"[,\s]+", text[mesh.end() if mesh else 0 :]) if part]
    except ValueError:
        numbers, mesh = [], None
    if mesh:
        north, east, row, column, small_row, small_column = map(int, mesh.groups())
        middle = (
            (north + (row + (small_row + 0.5) / 10) / 8) / 1.5,
            100 + east + (column + (small_column + 0.5) / 10) / 8,
        )
        numbers = [*(round(degrees, 5) for degrees in middle), *numbers]
    limits = ((-90, 90), (-180, 180), (-500, 9000), (-12, 14))
    if not 2 <= len(numbers) <= 4 or not all(low <= x <= high for x, (low, high) in zip(numbers, limits, strict=False)):
        raise InputError(
            f"{written!r} is not a place. Write latitude, longitude and elevation in m, as in 36.35,138.6,950; "
            "or a third-level mesh code, as in 53394611,25."
        )
    latitude, longitude = numbers[:2]
    away, nearest = by_nearness(latitude, longitude)[0]
    abroad = (
        (latitude > 34.75 and longitude < 130.5) or longitude < 122.9 or latitude > 45.6 or latitude - longitude > -94.5
    )
    in_japan = away <= FARTHEST_KM and not abroad
    name = f"{abs(latitude):.3f}{'NS'[latitude < 0]} {abs(longitude):.3f}{'EW'[longitude < 0]}"
    elevation = numbers[2] if len(numbers) > 2 else nearest.site.elevation * in_japan
    zone = numbers[3] if len(numbers) > 3 else 9.0 if in_japan else utc_offset or float(round(longitude / 15))
    notes = []
    if len(numbers) < 3:
        whose = f", that of {nearest}" if in_japan else ""
        notes.append(
            f"The elevation of {name} is not given, and is taken as {elevation:.0f} m{whose}. Each 100 m is 0.6 K."
        )
    if len(numbers) < 4 and not in_japan:
        notes.append(f"Standard time at {name} is taken as UTC{zone:+g}. A fourth number in --site gives another.")
    return Site(name, latitude, longitude, elevation, zone, country="JPN" * in_japan), tuple(notes)


@dataclass(frozen=True)
class Place:
    """What `--station`, `--site` and `--anemometer` say. A name need not be one of the 48: files have their own."""

    name: str | None = None
    position: Position | None = None
    anemometer: float | None = None

    def __post_init__(self) -> None:
        if self.anemometer is not None and not (math.isfinite(self.anemometer) and 0 < self.anemometer <= 1000):
            raise InputError(f"The anemometer's height must be metres above the ground, not {self.anemometer!r}.")
        station, site = station_called(self.name) if self.name else None, self.site
        # Four digits beside a position far from the EA station of that number are an AMeDAS number.
        if station and site and not self.station and not re.fullmatch(r"\d{4}", self.name or ""):
            raise InputError(f"{site.name} is not where {station} is. Leave out the station or the site.")

    @property
    def site(self) -> Site | None:
        """The position, if one is given."""
        return None if self.position is None else parse_site(self.position)[0]

    @property
    def station(self) -> Station | None:
        """The one of the 48 stations that is meant, if any."""
        station, site = station_called(self.name) if self.name else None, self.site
        if station and site and distance_km(site, station.site.latitude, station.site.longitude) > SAME_PLACE_KM:
            return None
        return station

    def is_called(self, names: Iterable[object]) -> bool:
        """Say whether the place's name, or any other name of its station, is among some names."""
        station = self.station
        ours = station.keys if station else (name_key(self.name),) if self.name else ()
        return any(name_key(name) in ours for name in names)

    def locate(self, what: str, utc_offset: float | None = None) -> tuple[Site, tuple[str, ...]]:
        """Return the place of a file that does not give its own, and what is assumed about it."""
        if self.position is not None:
            site, notes = parse_site(self.position, utc_offset)
            return dataclasses.replace(site, name=self.name) if self.name else site, notes
        if self.name:
            return find_station(self.name).site, ()
        raise PlacelessError(
            f"{what} does not say where it is from. Add --site LAT,LON,ELEVATION, or a --station next to it."
        )


def stations_found(text: str, near: str | None) -> Sequence[tuple[float | None, Station]]:
    """Return the stations that match a text. For a position, return the five nearest of them with their distances."""
    if near is None and ("," in text or re.fullmatch(r"\d{8}", text)):
        text, near = "", text
    found = search(text)
    if not found:
        raise InputError(f"No station matches {text!r}. `eaplugin stations` lists them all.")
    if near is None:
        return [(None, station) for station in found]
    site = Place(near).locate("")[0] if station_called(near) else parse_site(near)[0]
    return [(away, station) for away, station in by_nearness(site.latitude, site.longitude) if station in found][:5]
