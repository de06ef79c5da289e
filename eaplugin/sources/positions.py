"""Reading a position as `--site` gives it: coordinates or a mesh code, an elevation and a time zone."""

import re
import unicodedata
from collections.abc import Sequence
from typing import TypeAlias

from eaplugin.errors import InputError
from eaplugin.formats.common.place import SITE_LIMITS
from eaplugin.messages import Message
from eaplugin.sources.stations import Station, by_nearness
from eaplugin.weather import JAPAN_UTC_OFFSET, Site

Position: TypeAlias = str | int | Sequence[float] | Site

FARTHEST_KM = 330  # Iwo Jima, the inhabited place furthest from a station, is within it

_MESH_CODE = re.compile(r"(\d\d)(\d\d)-?([0-7])([0-7])-?(\d)(\d)(?=$|[, ])")
_MINUS_SIGN = "\u2212"
_HIGHEST_TOWN = 2000  # m; only the station on the summit of Mount Fuji is higher


def parse_site(position: Position, utc_offset: float | None = None) -> tuple[Site, tuple[str, ...]]:
    """Read `LAT,LON[,ELEVATION[,UTC_OFFSET]]`, where a mesh code may stand for the first two.

    Return the site, and a note for each thing that had to be assumed. `utc_offset` is that of a file's
    stamps. Outside Japan it is taken for the site's, unless it is 0: files from anywhere are stamped in UTC.
    """
    if isinstance(position, Site):
        return position, ()
    latitude, longitude, *others = _numbers(position)
    distance, nearest = nearest_town(latitude, longitude)
    in_japan = distance <= FARTHEST_KM and not _in_a_neighbouring_country(latitude, longitude)
    name = f"{abs(latitude):.3f}{'S' if latitude < 0 else 'N'} {abs(longitude):.3f}{'W' if longitude < 0 else 'E'}"
    notes = []

    if others:
        elevation = others[0]
    elif in_japan:
        elevation = nearest.site.elevation
        notes.append(Message("place.elevation_of_station", site=name, elevation=elevation, station=nearest))
    else:
        elevation = 0.0
        notes.append(Message("place.elevation_zero", site=name))

    if len(others) > 1:
        zone = others[1]
    elif in_japan:
        zone = JAPAN_UTC_OFFSET
    else:
        zone = utc_offset or float(round(longitude / 15))
        notes.append(Message("place.zone_assumed", site=name, zone=zone))
    return Site(name, latitude, longitude, elevation, zone, country="JPN" if in_japan else ""), tuple(notes)


def nearest_town(latitude: float, longitude: float) -> tuple[float, Station]:
    """Return the nearest station that is not on Mount Fuji, with its distance [km]."""
    return next(pair for pair in by_nearness(latitude, longitude, 2) if pair[1].site.elevation < _HIGHEST_TOWN)


def _numbers(position: Position) -> list[float]:
    written = ",".join(map(str, position)) if isinstance(position, list | tuple) else str(position)
    text = unicodedata.normalize("NFKC", written).replace(_MINUS_SIGN, "-").strip()
    not_a_place = InputError(Message("place.not_a_place", given=written))
    mesh = _MESH_CODE.match(text)
    numbers = _centre_of_cell(*map(int, mesh.groups())) if mesh else []
    rest = text[mesh.end() :] if mesh else text
    try:
        numbers += [float(part) for part in re.split(r"[,\s]+", rest) if part]
    except ValueError:
        raise not_a_place from None
    in_range = all(low <= number <= high for number, (low, high) in zip(numbers, SITE_LIMITS.values(), strict=False))
    if not (2 <= len(numbers) <= len(SITE_LIMITS) and in_range):
        raise not_a_place
    return numbers


def _centre_of_cell(north: int, east: int, row: int, column: int, small_row: int, small_column: int) -> list[float]:
    """Return the centre of a third-level mesh cell (JIS X 0410).

    A first-level cell is 2/3 degree high and 1 degree wide. It is cut into 8 by 8, and those into 10 by 10.
    """
    latitude = (north + (row + (small_row + 0.5) / 10) / 8) / 1.5
    longitude = 100 + east + (column + (small_column + 0.5) / 10) / 8
    return [round(latitude, 5), round(longitude, 5)]


def _in_a_neighbouring_country(latitude: float, longitude: float) -> bool:
    """Tell the foreign land that lies within `FARTHEST_KM` of a station."""
    korea = latitude > 34.75 and longitude < 130.5
    taiwan = longitude < 122.9
    sakhalin = latitude > 45.6
    across_the_sea_of_japan = latitude - longitude > -94.5  # Jeju, Korea's south coast, Ulleungdo and Primorye
    return korea or taiwan or sakhalin or across_the_sea_of_japan
