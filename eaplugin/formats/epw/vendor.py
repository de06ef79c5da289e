"""What the EPWs of the EA data's vendor need: a later clock, their wind's height, and their true origin."""

import dataclasses
import re

from eaplugin.formats import ea
from eaplugin.formats.epw.early_stamps import an_hour_later, is_an_hour_early
from eaplugin.formats.epw.header_reader import Header
from eaplugin.formats.epw.statistics import without_statistics
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.physics.wind import STANDARD_HEIGHT
from eaplugin.provenance import Origin


def is_vendor(header: Header) -> bool:
    """Say whether an EPW's header names the EA data as its source."""
    location = " ".join(header.get("LOCATION", ()))
    return re.search(r"expanded\s+amedas", location, re.IGNORECASE) is not None


def station_names(header: Header) -> list[str]:
    """Return the station's name, and its EA number, which the vendor writes in the place of the WMO number."""
    location = header["LOCATION"]
    return [location[0], *location[4:5]]


def stated_year(name: str, header: Header) -> int | None:
    """Return the year that a vendor's file is named for, as in EAD2020 or "Year 2020"; None for a standard year."""
    words = " ".join([name, *header["LOCATION"]]).replace("_", " ")
    if re.search(r"\b(PRY|RWY|Reference|Standard)", words):
        return None
    year = re.search(r"(?:EAD|Year )(\d{4})\b", words)
    return int(year[1]) if year else None


def corrected(reading: Reading) -> Reading:
    """Return any EPW's rows at their true times, and a vendor's also with its wind at 10 m and its true origin."""
    from_vendor = is_vendor(reading.origin.header)
    if is_an_hour_early(reading, is_suspected=from_vendor):
        reading = an_hour_later(reading)
    if not from_vendor:
        return reading
    reading = _with_wind_at_10_m(reading)
    return dataclasses.replace(reading, origin=_vendor_origin(reading))


def _with_wind_at_10_m(reading: Reading) -> Reading:
    """The vendor states the wind's height in a comment, which the reader has put into the credit."""
    stated = re.search(r"wind speeds are the values at (\d+(?:\.\d+)?)", reading.origin.credit, re.IGNORECASE)
    if stated is None:
        return reading
    height = float(stated[1])
    if height in (0, STANDARD_HEIGHT):
        return reading
    origin = without_statistics(reading.origin)
    origin = origin.noting(Message("epw.wind_moved", name=origin.name, height=height))
    return dataclasses.replace(reading.with_wind_from(height), origin=origin)


def _vendor_origin(reading: Reading) -> Origin:
    origin = reading.origin
    year = stated_year(origin.name, origin.header)
    year_of_rows = int(reading.years[0])
    if year is None:
        origin = dataclasses.replace(origin, typical=True)
    elif year != year_of_rows:
        origin = origin.noting(Message("epw.other_year", name=origin.name, stated=year, dated=year_of_rows))
    return dataclasses.replace(origin, credit=ea.CREDIT, japanese_holidays=True, wind_minutes=ea.WIND_MINUTES)
