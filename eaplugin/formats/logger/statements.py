"""What a table says of itself outside its labels: its time zone, its place, its units, and where its stamps stand.

A statement is "Latitude: 35.69" in one cell, a name and its value in two cells, a row of names above a row of values,
a line of JSON, or a column that has the same value in every row.
"""

import json
import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from eaplugin.formats.logger.labels import name_and_unit
from eaplugin.formats.logger.stated_position import position_in
from eaplugin.ingest.table import Table
from eaplugin.ingest.time_zones import fixed_offset, is_zone, zone_in_label
from eaplugin.ingest.units import elements_measured_in, plain_spelling, unit_called

#: The names of each fact, as `plain_spelling` gives them.
_FACTS = {
    "latitude": "latitude lat 緯度 北緯",
    "longitude": "longitude lon long lng 経度 東経",
    "elevation": "elevation elev altitude alt 標高 海抜",
    "zone": "timezone tz utcoffset gmtoffset offsetfromutc offsetfromgmt offsettoutc timezoneoffset tzoffset "
    "utcoffsetseconds utcoffsetminutes utcoffsethours 時差 タイムゾーン 標準時",
    "name": "name station stationname site sitename 地点 地点名 観測地点",
}
_BY_SPELLING = {spelling: fact for fact, spellings in _FACTS.items() for spelling in spellings.split()}
_ABOUT_TIMES = re.compile(r"(?i)time\s?zone|times\b|stamp|\btime (?:is |in )|時差|タイムゾーン|時刻[はの]")
_AT_START = re.compile(r"(?i)(?<![a-z])(?:start|beginning|begin)|開始|始点|始まり")
_AT_END = re.compile(r"(?i)(?<![a-z])end|終了|終点|終わり")
_AT_CENTRE = re.compile(r"(?i)(?<![a-z])(?:middle|mid-?point|cent(?:re|er)(?:d|ed)? (?:of|on))|の中央|の中心|中央時刻")
_ABOUT_INTERVALS = re.compile(
    r"(?i)stamp|convention|(?:hour|period|interval)[ -](?:beginning|ending)"
    r"|(?:of|the) (?:each |the )?(?:interval|period|hour)|時刻は|タイムスタンプ"
)
_NAME_AND_VALUE = re.compile(
    r"(?P<name>[^\W\d][\w ()\[\]°.]{0,40}?)\s*[:=]\s*(?P<value>[^\s,;]+(?: (?:[NSEWm]|ft)\b)?)"
)
_DATE_OR_TIME = re.compile(r"\d[-/.年]\d+[-/.月]\d|(?<![+\d-])\d\d?:\d\d")
_LOCAL_TIME = re.compile(r"(?i)local|lst|standard$|現地|地方|^\W*$")
_NAME_OF_OFFSET = re.compile(r"(?i)(?:utc|gmt)[ _]?offset|offset (?:from|to) (?:utc|gmt)")
_LONGEST_QUOTE = 80  # characters
_LIST_OF_UNITS = re.compile(r"(?i)\W*(?:units?(?: system)?|単位)\W+(?P<units>.*)")
_IMPERIAL_UNITS = {"temp_air": "F", "temp_dew": "F", "wind_speed": "mph", "precipitation": "in"}
_LONGEST_CELL = 300


class Statements(NamedTuple):
    """What was found. The rest is empty."""

    zone: str
    #: Latitude and longitude, and the elevation [m] if it is stated.
    position: tuple[float, ...]
    place_name: str | None
    stamps: Literal["start", "centre", "end"] | None
    units: dict[str, str]
    #: Words that seem to be of a time zone, but are not understood or may not be about the stamps.
    doubtful_zone: str = ""


def statements_of(table: Table) -> Statements:
    """Return what the lines above a table, and its columns of one value, state."""
    title = [[unicodedata.normalize("NFKC", cell[:_LONGEST_CELL]) for cell in row] for row in table.title]
    pairs = [*_pairs_in_title(title), *_pairs_in_columns(table)]
    facts: dict[str, list[tuple[str, str]]] = {}
    lines = [" ".join(row) for row in title]
    units = dict(_units_in_lines(lines))
    for name, value in pairs:
        if fact := _fact_called(name):
            facts.setdefault(fact, []).append((name, value))
        element = name_and_unit(re.sub(r"(?i)units?|の?単位", "", name))[0]
        if element and unit_called(element, value):
            units[element] = value
    units |= _units_in_columns(table)
    names = [value for _, value in facts.get("name", []) if value and not _fact_called(value)]
    zone = _zone(facts, lines)
    doubtful_zone = "" if zone else _doubtful_zone(facts, lines)
    return Statements(zone, position_in(facts, lines), next(iter(names), None), _stamps(lines), units, doubtful_zone)


def _units_in_lines(lines: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Yield elements with their units, from "Units: F, km/h", "Units: imperial" or "ws = wind speed (km/h)"."""
    for line in lines:
        listed = _LIST_OF_UNITS.fullmatch(line)
        for word in re.split(r"[ ,;、]+", listed["units"]) if listed else ():
            if word.casefold() in ("imperial", "english", "us"):
                yield from _IMPERIAL_UNITS.items()
            elif word not in ("in", "of", "deg", "度"):  # which have other meanings
                yield from ((element, word) for element in elements_measured_in(word) if element in _IMPERIAL_UNITS)
        for phrase in re.split(r"[:=]| - ", line):
            element, unit = name_and_unit(phrase.strip("# "))
            if element and unit_called(element, unit):
                yield element, unit


def _units_in_columns(table: Table) -> dict[str, str]:
    """Return the units in columns called "unit" that follow their values."""
    units = {}
    for position, label in enumerate(table.labels[1:], 1):
        element = name_and_unit(table.labels[position - 1])[0]
        if element and re.search(r"(?i)(?<![a-z])units?$|単位$", label):
            written = table.cells.strings(position).unique().to_list()
            units[element] = " / ".join(sorted(filter(None, written)))[:_LONGEST_QUOTE]  # several are an unknown unit
    return units


def place_in_json(lines: Sequence[str]) -> tuple[str | None, list[float]] | None:
    """Return the name, and the latitude, longitude, elevation and UTC offset, from a line of JSON."""
    for line in lines:
        try:
            stated = json.loads(line.lstrip("# "))
            numbers = [float(stated[key]) for key in ("latitude", "longitude", "elevation", "utc_offset")]
        except (ValueError, KeyError, TypeError, RecursionError, OverflowError):
            continue
        return str(stated["name"]) if stated.get("name") else None, numbers
    return None


def stamps_by_label(label: str) -> Literal["start", "end"] | None:
    """Return where the stamps stand by a label such as period_start."""
    ends_with_word = plain_spelling(label).endswith(("start", "beginning"))  # as HourBeginning does
    if _AT_START.search(label) or ends_with_word or label.casefold() == "from":
        return "start"
    return "end" if _AT_END.search(label) else None


def _fact_called(name: str) -> str | None:
    words = re.sub(r"[(\[].*", "", name).split()
    spellings = (plain_spelling("".join(words[first:])) for first in range(len(words)))
    return next((_BY_SPELLING[spelling] for spelling in spellings if spelling in _BY_SPELLING), None)


def _pairs_in_title(title: Sequence[Sequence[str]]) -> Iterator[tuple[str, str]]:
    for index, row in enumerate(title):
        for cell in row:
            yield from ((pair["name"], pair["value"]) for pair in _NAME_AND_VALUE.finditer(cell))
        is_row_of_names = len(row) > 2 and not any(re.match(r"[+-]?\d", cell) for cell in row)
        if is_row_of_names and index + 1 < len(title):
            yield from zip(row, title[index + 1], strict=False)
        yield from zip(row, row[1:], strict=False)  # noqa: RUF007


def _pairs_in_columns(table: Table) -> Iterator[tuple[str, str]]:
    for position, label in enumerate(table.labels):
        if _BY_SPELLING.get(plain_spelling(re.sub(r"[(\[].*", "", label))) not in (None, "name"):
            values = table.cells.strings(position).unique()
            if len(values) == 1:
                yield label, values[0]


def _zone(facts: dict[str, list[tuple[str, str]]], lines: Sequence[str]) -> str:
    """A line such as "Saved at 10:00 UTC" says nothing of the stamps, so a zone beside a time needs words on them."""
    for name, value in facts.get("zone", []):
        for word, units_an_hour in ((r"(?i)sec|\(s\)", 3600), ("(?i)min", 60)):
            if re.search(word, name) and re.fullmatch(r"[+-]?[0-9]{1,5}", value):
                return f"UTC{int(value) / units_an_hour:+g}"
        if hours := re.fullmatch(r"([+-][0-9.]{1,5}) ?(?:時間|h|hours?)", value):
            return f"UTC{hours[1]}"
    for _, value in facts.get("zone", []):
        if is_zone(value) and not math.isfinite(fixed_offset(value)):
            return value
    zones = {line: zone_in_label(_NAME_OF_OFFSET.sub("", line)) for line in lines}
    about_times = [zone for line, zone in zones.items() if is_zone(zone) and _ABOUT_TIMES.search(line)]
    stated = [value for _, value in facts.get("zone", []) if is_zone(value)]
    # Without words on the stamps, another abbreviation may as well be a part of a name.
    alone = [
        zone for line, zone in zones.items() if re.match("(?i)UTC|GMT|JST", zone) and not _DATE_OR_TIME.search(line)
    ]
    return next(iter([*about_times, *stated, *alone]), "")


def _doubtful_zone(facts: dict[str, list[tuple[str, str]]], lines: Sequence[str]) -> str:
    unknown = [value for _, value in facts.get("zone", []) if not _LOCAL_TIME.search(value)]
    mentioned = [line for line in lines if zone_in_label(line) not in ("", "JST")]
    return next(iter([*unknown, *mentioned]), "")[:_LONGEST_QUOTE]


def _stamps(lines: Sequence[str]) -> Literal["start", "centre", "end"] | None:
    """A line such as "Start time: 2021-07-19" gives a period, so a line with a date does not count."""
    for line in lines:
        if _ABOUT_INTERVALS.search(line) and not re.search(r"\d[-/:.]\d+[-/.]\d", line):
            is_start = _AT_START.search(line) is not None
            if is_start != (_AT_END.search(line) is not None):
                return "start" if is_start else "end"
            if _AT_CENTRE.search(line):
                return "centre"
    return None
