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

#: Hours ahead of UTC, by the abbreviations that have one meaning. CST, IST and BST have several.
ABBREVIATIONS = {
    **{"UT": 0, "JST": 9, "KST": 9, "HKT": 8, "SGT": 8, "ICT": 7, "WIB": 7, "MEZ": 1, "MESZ": 2, "CEST": 2, "EEST": 3},
    **{"EST": -5, "EDT": -4, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7, "AKST": -9, "AKDT": -8, "HST": -10},
    **{"AWST": 8, "ACST": 9.5, "ACDT": 10.5, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13},
}
#: A label with both of a zone's abbreviations follows its daylight saving.
_WITH_DAYLIGHT_SAVING = {
    "EST/EDT": "America/New_York",
    "CST/CDT": "America/Chicago",
    "MST/MDT": "America/Denver",
    "PST/PDT": "America/Los_Angeles",
    "GMT/BST": "Europe/London",
    "CET/CEST": "Europe/Berlin",
}
_IN_WORDS = {
    "UTC": r"(?:協定)?世界(?:標準)?時|グリニッジ標準時|(?i:(?:coordinated )?universal time|greenwich mean time|zulu)",
    "JST": r"日本(?:標準時|時間)|(?i:(?:japan|tokyo) standard time)",
}
_REGIONS = "Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific|US"
#: A time zone in a label: UTC+9, JST, Asia/Tokyo or, in brackets, +09:00, Z or CST. LST is local standard time.
_ZONE_IN_LABEL = re.compile(
    rf"{'|'.join(_WITH_DAYLIGHT_SAVING)}"
    r"|(?:(?<![A-Za-z])|(?<=[a-z])(?=[A-Z]{3})|(?<=date)|(?<=time)|(?<=stamp))"
    r"(?i:(?:UTC|GMT)(?: ?[+-] ?\d[\d:.]*| \d\d?:\d\d)?|JST)(?![A-Za-z])"
    rf"|(?<![A-Za-z])(?:{'|'.join(ABBREVIATIONS)}|CES?T|EET|CST|IST|BST)(?![A-Za-z])"
    rf"|(?:{_REGIONS})(?:/[A-Z][A-Za-z_-]+)+"
    r"|(?<=[(\[])(?:[+-]\d[\d:.]*|(?!LST)[A-Z]{2,3}T|Z)(?=[)\]])"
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
    zones = [re.sub(" ?([+-]) ?", r"\1", zone) for zone in _ZONE_IN_LABEL.findall(_with_zones_abbreviated(label))]
    with_offset = (zone for zone in zones if re.search(r"\d", zone))  # as in "Universal time (UTC+9)"
    zone = next(with_offset, zones[0]) if zones else ""
    return _WITH_DAYLIGHT_SAVING.get(zone, zone)


def without_zone(label: str) -> str:
    """Return a label without the time zone that it names."""
    return _ZONE_IN_LABEL.sub("", _with_zones_abbreviated(label))


def _with_zones_abbreviated(label: str) -> str:
    text = unicodedata.normalize("NFKC", label).replace("\u2212", "-")
    for abbreviation, words in _IN_WORDS.items():
        text = re.sub(words, f" {abbreviation} ", text)
    return text


def is_zone(text: str) -> bool:
    """Say whether a text is a zone that `in_zone` knows."""
    return bool(np.isfinite(fixed_offset(text))) or ("/" in text and text in zoneinfo.available_timezones())


def fixed_offset(zone: str) -> float:
    """Return the hours ahead of UTC of a zone written as UTC, JST, +9, -03:30 or UTC+5.5. Any other gives NaN."""
    if zone.upper() in ABBREVIATIONS:
        return float(ABBREVIATIONS[zone.upper()])
    parts = _FIXED_ZONE.fullmatch(zone.upper())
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
