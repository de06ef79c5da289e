"""Reading an EPW's header: its lines, its place, and where its weather came from."""

import re
from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from eaplugin import provenance
from eaplugin.errors import InputError
from eaplugin.formats.common.place import hours_from_solar_time, is_on_earth, is_within_limits
from eaplugin.ingest.text import Text
from eaplugin.messages import Message
from eaplugin.provenance import Mark, Origin
from eaplugin.weather import Site

#: The fields of each header line after its title, under the beginning of that title.
Header: TypeAlias = Mapping[str, tuple[str, ...]]

_TITLES = ("LOCATION", "DESIGN", "TYPICAL", "GROUND", "HOLIDAYS", "COMMENTS 1", "COMMENTS 2", "DATA")
#: SAM's files and some loggers' have a Location line too, but none of these.
_TITLES_OF_EPW_ONLY = ("DESIGN", "TYPICAL", "GROUND", "HOLIDAYS", "DATA PERIODS")
#: The header is looked for in this many lines, because editors add titles and empty lines.
_LONGEST_HEADER = 40
_TIME_FIELDS = 5  # year, month, day, hour, minute
#: LOCATION has city, region, country, source and WMO number, and then latitude, longitude, time zone and elevation.
_LOCATION_FIELDS = 9
_MOST_LOCATION_FIELDS = 40
_FARTHEST_ZONE = 3.5  # hours between standard time and solar time; western China has 3
_SOURCE_FROM_END = -6
#: DATA PERIODS has the number of periods, the records an hour, and a period's name, weekday, first day and last day.
_RECORDS_PER_HOUR = 1
_WEEKDAY = 3
_FIRST_AND_LAST_DAY = slice(4, 6)


def is_epw(text: Text) -> bool:
    """Say whether a text has an EPW's LOCATION line near its top, and another of its lines or its file ending."""
    lines = [line.lstrip(' \t",;').upper() for line in text.lines[:_LONGEST_HEADER]]
    if not any(line.startswith("LOCATION") for line in lines):
        return False
    return text.name.lower().endswith(".epw") or any(line.startswith(_TITLES_OF_EPW_ONLY) for line in lines)


def read_header(text: Text) -> tuple[Header, int]:
    """Return the header, and the index of the line with the first record."""
    header: dict[str, tuple[str, ...]] = {}
    for index in range(min(len(text.lines), _LONGEST_HEADER)):
        fields = text.fields(index)
        if not fields:
            continue
        is_record = len(fields) >= _TIME_FIELDS and np.isfinite(text.number(fields[0]))
        if is_record and "LOCATION" in header:
            header["LOCATION"] = _without_extra_fields(text, header["LOCATION"])
            return header, index
        for title in _TITLES:
            if fields[0].upper().startswith(title):
                header.setdefault(title, tuple(_with_decimal_point(field) for field in fields[1:]))
    raise InputError(Message("epw.no_records", name=text.name))


def _without_extra_fields(text: Text, location: tuple[str, ...]) -> tuple[str, ...]:
    """Drop what some programs write after the elevation.

    The place is the first four numbers that can be one. A comma in the city's name moves a WMO number to the place of
    the latitude, so where several fit, the one whose time zone suits its longitude is taken.
    """
    candidates = []
    for end in range(_LOCATION_FIELDS, min(len(location), _MOST_LOCATION_FIELDS) + 1):
        latitude, longitude, utc_offset, elevation = (text.number(field) for field in location[end - 4 : end])
        if _is_a_place(latitude, longitude, utc_offset) and np.isfinite(elevation):
            is_far_off = hours_from_solar_time(longitude, utc_offset) > _FARTHEST_ZONE
            candidates.append((is_far_off, end))
    if not candidates:
        return location
    is_far_off, end = min(candidates)
    if is_far_off and end < len(location):  # such as numbers that were split at decimal commas
        return location
    return location[:end]


def _is_a_place(latitude: float, longitude: float, utc_offset: float) -> bool:
    return is_on_earth(latitude, longitude) and is_within_limits("utc_offset", utc_offset)


def _with_decimal_point(field: str) -> str:
    """Turn the "35,69" of a European spreadsheet into "35.69"."""
    return re.sub(r"^(-?\d*),(\d+)$", r"\1.\2", field)


def site_of(text: Text, header: Header) -> Site:
    """Read the LOCATION line. Its fields are counted from the end, because a city's name may have commas in it."""
    fields = header["LOCATION"]
    bad_location = InputError(Message("epw.bad_location", name=text.name, ending=", ".join(fields[-4:])))
    if len(fields) < _LOCATION_FIELDS:
        raise bad_location
    *city, region, country, _source, wmo = fields[:-4]
    latitude, longitude, utc_offset, elevation = (text.number(field) for field in fields[-4:])
    if not _is_a_place(latitude, longitude, utc_offset):
        raise bad_location
    if not is_within_limits("elevation", elevation):
        raise InputError(Message("epw.bad_elevation", name=text.name, found=fields[-1]))
    return Site(" ".join(city), latitude, longitude, elevation, utc_offset, region, country, wmo)


def origin_of(name: str, header: Header) -> Origin:
    """Return what eaplugin's mark says of its own EPW. Another's is credited to the source and comments it states."""
    second_comment = _comment(header, "COMMENTS 2")
    mark = mark_of(name, header)
    if mark:
        return Origin(name, mark.nature, second_comment.removeprefix("Credit: "), mark.typical, header=header)
    statements = (header["LOCATION"][_SOURCE_FROM_END], _comment(header, "COMMENTS 1"), second_comment)
    credit = "; ".join(statement for statement in statements if statement)
    return Origin(name, "given", credit or Message("credit.not_stated"), header=header)


def mark_of(name: str, header: Header) -> Mark | None:
    """Return the mark of an EPW that eaplugin wrote."""
    return provenance.read(name, _comment(header, "COMMENTS 1"))


def _comment(header: Header, title: str) -> str:
    """Return a comment as one text, although its commas split it into fields."""
    return ", ".join(header.get(title, ()))


def records_per_hour(text: Text, header: Header) -> float:
    """Return the records an hour that DATA PERIODS states, or NaN."""
    period = header.get("DATA", ())
    return text.number(period[_RECORDS_PER_HOUR]) if len(period) > _RECORDS_PER_HOUR else np.nan


def first_weekday(header: Header) -> str:
    """Return the weekday on which DATA PERIODS says that the records start, or "" if it does not say."""
    period = header.get("DATA", ())
    return period[_WEEKDAY].title() if len(period) > _WEEKDAY else ""


def promises_whole_year(header: Header) -> bool:
    """Say whether DATA PERIODS runs from 1/1 to 12/31, which may be written as " 1/ 1" or "01/01"."""
    first_and_last = header.get("DATA", ())[_FIRST_AND_LAST_DAY]
    return [re.sub(r"\b0|\s", "", date) for date in first_and_last] == ["1/1", "12/31"]
