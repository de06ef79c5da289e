"""The place that a file states. What it leaves out comes from the user's place, or is assumed with a note."""

import dataclasses
from typing import NamedTuple

from eaplugin.errors import InputError
from eaplugin.ingest.reading import SAME_PLACE_KM, Request, asked_site
from eaplugin.messages import Message
from eaplugin.weather import Site, distance_km

#: The lowest and the highest value of each number of a `Site`.
SITE_LIMITS = {"latitude": (-90, 90), "longitude": (-180, 180), "elevation": (-500, 9000), "utc_offset": (-12, 14)}
_DEGREES_AN_HOUR = 15
_LONGEST_NAME = 60


class StatedPlace(NamedTuple):
    """What a file says of its place. `zone` is the place's standard time, which need not be that of the stamps."""

    latitude: float
    longitude: float
    elevation: float | None = None
    zone: float | None = None
    name: str = ""


def is_within_limits(part: str, number: float) -> bool:
    """Say whether a number can be a site's "latitude", "longitude", "elevation" or "utc_offset". NaN cannot."""
    lowest, highest = SITE_LIMITS[part]
    return lowest <= number <= highest


def is_on_earth(latitude: float, longitude: float, elevation: float = 0) -> bool:
    """Say whether a position [degrees, m] is possible."""
    position = {"latitude": latitude, "longitude": longitude, "elevation": elevation}
    return all(is_within_limits(part, number) for part, number in position.items())


def hours_from_solar_time(longitude: float, utc_offset: float) -> float:
    """Return the hours, from 0 to 12, between a zone's time and the mean solar time of a longitude."""
    difference = longitude / _DEGREES_AN_HOUR - utc_offset
    return abs((difference + 12) % 24 - 12)


def check_zone(file_name: str, zone: float) -> float:
    """Return a stated zone [hours ahead of UTC] if the world has such a one."""
    if not (is_within_limits("utc_offset", zone) and zone % 0.25 == 0):
        raise InputError(Message("formats.bad_zone", name=file_name, zone=zone))
    return zone


def site_of(file_name: str, stated: StatedPlace | None, request: Request) -> tuple[Site, tuple[str, ...]]:
    """Return a file's site, or the user's if it states none, and a note for each thing that had to be assumed."""
    if stated is None:
        return request.place.locate(file_name)
    latitude, longitude, elevation, zone, name = stated
    if not is_on_earth(latitude, longitude, elevation or 0):
        found = [f"{number:g}" for number in (latitude, longitude, elevation) if number is not None]
        raise InputError(Message("formats.bad_place", name=file_name, found=found))
    asked = asked_site(request.place)
    if asked is not None and distance_km(asked, latitude, longitude) <= SAME_PLACE_KM:
        elevation = asked.elevation if elevation is None else elevation
        zone = asked.utc_offset if zone is None else zone

    position = [latitude, longitude] if elevation is None else [latitude, longitude, elevation]
    site, notes = request.new_place(None, position, None).locate(file_name)
    if zone is not None:
        site = dataclasses.replace(site, utc_offset=check_zone(file_name, zone))
        notes = tuple(note for note in notes if getattr(note, "code", "") != "place.zone_assumed")
    has_name = name.strip("-? ") != ""
    return dataclasses.replace(site, name=name.strip()[:_LONGEST_NAME] if has_name else site.name), notes
