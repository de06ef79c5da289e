"""The time zone of a table's stamps, and the way from them to local standard time."""

import re
import unicodedata
import zoneinfo
from typing import NamedTuple

import numpy as np
import pandas as pd

from eaplugin.errors import InputError
from eaplugin.ingest.cells import Refuse
from eaplugin.messages import Message
from eaplugin.weather import Array

#: A time zone in a label: UTC+9, JST or, in brackets, +09:00, PDT or Asia/Tokyo. LST is local standard time.
ZONE_IN_LABEL = re.compile(
    r"(?<![A-Za-z])(?i:(?:UTC|GMT)(?: ?[+-] ?\d[\d:.]*)?|JST)(?![A-Za-z])"
    r"|(?<=[(\[])(?:[+-]\d[\d:.]*|(?!LST)[A-Z]{2,3}T|[A-Z][a-z]{3,}/[A-Z][a-z_]+\w*)(?=[)\]])"
)
_FIXED_ZONE = re.compile(r"(?:Z|UTC|GMT)?(?:(?P<sign>[+-]?)(?P<hours>\d{1,2}(?:\.\d+)?)(?::?(?P<minutes>\d\d))?:?)?")
_LOWEST_OFFSET, _HIGHEST_OFFSET = -12, 14  # hours; the world's zones
_MIDWINTER_AND_MIDSUMMER = np.array(["2017-01-15T12:00", "2017-07-15T12:00"], "datetime64[s]").astype(np.float64)


class Stamps(NamedTuple):
    """Seconds since 1970 as the clock read, and that clock's hours ahead of UTC at each stamp, if they are known."""

    seconds: Array
    ahead: Array | None = None

    @property
    def local_offset(self) -> float | None:
        """The standard time [hours ahead of UTC] that the stamps suggest for their place. UTC suggests none."""
        if self.ahead is None or not self.ahead.any():
            return None
        return float(self.ahead.min())

    def standard_minutes(self, utc_offset: float) -> Array:
        """Return minutes since 1970 in a place's standard time. Stamps of no known zone are taken to be in it."""
        if self.ahead is None:
            return self.seconds / 60
        return (self.seconds + 3600 * (utc_offset - self.ahead)) / 60


def zone_in_label(label: str) -> str:
    """Return the time zone that a label names, or an empty text."""
    zone = ZONE_IN_LABEL.search(unicodedata.normalize("NFKC", label))
    return zone[0].replace(" ", "") if zone else ""


def is_zone(text: str) -> bool:
    """Say whether a text is a zone that `in_zone` knows."""
    return bool(np.isfinite(fixed_offset(text))) or ("/" in text and text in zoneinfo.available_timezones())


def fixed_offset(zone: str) -> float:
    """Return the hours ahead of UTC of a zone written as UTC, JST, +9, -03:30 or UTC+5.5. Any other gives NaN."""
    parts = _FIXED_ZONE.fullmatch(zone.upper().replace("JST", "+9"))
    if not zone or not parts:
        return np.nan
    hours = float(parts["hours"] or 0) + int(parts["minutes"] or 0) / 60
    if parts["sign"] == "-":
        hours = -hours
    return hours if _LOWEST_OFFSET <= hours <= _HIGHEST_OFFSET else np.nan


def in_zone(seconds: Array, zone: str, refuse: Refuse) -> Stamps:
    """Give stamps the offset of a fixed zone, or the offsets of a named one with its daylight saving."""
    offset = fixed_offset(zone.strip())
    if np.isfinite(offset):
        return Stamps(seconds, np.full(len(seconds), offset))
    try:
        rules = zoneinfo.ZoneInfo(zone)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(Message("stamps.unknown_zone", zone=zone)) from None
    clock = pd.DatetimeIndex(seconds.astype("datetime64[s]"))
    # In the hour that autumn repeats, a stamp is summer time until the clock has gone back.
    latest_so_far = np.maximum.accumulate(seconds)
    is_first_pass = np.concatenate([[True], seconds[1:] > latest_so_far[:-1]])
    utc = clock.tz_localize(rules, ambiguous=is_first_pass, nonexistent="NaT").tz_convert(None)
    refuse(np.asarray(utc.isna()), Message("stamps.skipped_time", zone=zone), None)
    return Stamps(seconds, np.asarray((clock - utc).total_seconds()) / 3600)


def standard_offset(zone: str, refuse: Refuse) -> float:
    """Return a zone's hours ahead of UTC without daylight saving, on either side of the equator."""
    offsets = in_zone(_MIDWINTER_AND_MIDSUMMER, zone, refuse).ahead
    assert offsets is not None
    return float(offsets.min())
