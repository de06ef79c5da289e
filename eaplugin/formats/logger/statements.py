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
from eaplugin.formats.logger.table import Table
from eaplugin.ingest.time_zones import fixed_offset, is_zone, zone_in_label
from eaplugin.ingest.units import plain_spelling, unit_called

#: The names of each fact, as `plain_spelling` gives them.
_FACTS = {
    "latitude": "latitude lat 緯度 北緯",
    "longitude": "longitude lon long lng 経度 東経",
    "elevation": "elevation elev altitude alt 標高 海抜",
    "seconds_ahead": "utcoffsetseconds",
    "zone": "timezone tz utcoffset gmtoffset 時差 タイムゾーン 標準時",
    "name": "name station stationname site sitename 地点 地点名 観測地点",
}
_BY_SPELLING = {spelling: fact for fact, spellings in _FACTS.items() for spelling in spellings.split()}
_ABOUT_TIMES = re.compile(r"(?i)time\s?zone|times\b|stamp|\btime (?:is |in )|時差|タイムゾーン|時刻[はの]")
_AT_START = re.compile(r"(?i)(?<![a-z])(?:start|beginning|begin)|開始|始点|始まり")
_AT_END = re.compile(r"(?i)(?<![a-z])end|終了|終点|終わり")
_ABOUT_INTERVALS = re.compile(r"(?i)stamp|(?:of|the) (?:each |the )?(?:interval|period|hour)|時刻は|タイムスタンプ")
_NAME_AND_VALUE = re.compile(
    r"(?P<name>[^\W\d][\w ()\[\]°.]{0,40}?)\s*[:=]\s*(?P<value>[^\s,;]+(?: (?:[NSEWm]|ft)\b)?)"
)
_DEGREES = re.compile(r"(?P<before>[NSEW]?) ?(?P<number>[+-]?\d+(?:\.\d+)?) ?(?:°|度|deg)? ?(?P<after>[NSEW]?)")
_HEIGHT = re.compile(r"(?P<number>[+-]?\d+(?:\.\d+)?) ?(?P<unit>m|ft|)")
_FOOT = 0.3048  # m
_LONGEST_CELL = 300


class Statements(NamedTuple):
    """What was found. The rest is empty."""

    zone: str
    #: Latitude and longitude, and the elevation [m] if it is stated.
    position: tuple[float, ...]
    place_name: str | None
    stamps: Literal["start", "end"] | None
    units: dict[str, str]


def statements_of(table: Table) -> Statements:
    """Return what the lines above a table, and its columns of one value, state."""
    title = [[unicodedata.normalize("NFKC", cell[:_LONGEST_CELL]) for cell in row] for row in table.title]
    pairs = [*_pairs_in_title(title), *_pairs_in_columns(table)]
    facts: dict[str, list[tuple[str, str]]] = {}
    units = {}
    for name, value in pairs:
        if fact := _fact_called(name):
            facts.setdefault(fact, []).append((name, value))
        element = name_and_unit(re.sub(r"(?i)units?|の?単位", "", name))[0]
        if element and unit_called(element, value):
            units[element] = value
    lines = [" ".join(row) for row in title]
    names = [value for _, value in facts.get("name", []) if value and not _fact_called(value)]
    return Statements(_zone(facts, lines), _position(facts), next(iter(names), None), _stamps(lines), units)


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
    if _AT_START.search(label) or plain_spelling(label).endswith("start"):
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
    """A line such as "Saved at 10:00 UTC" says nothing of the stamps, so a zone counts only beside words on them."""
    for _, seconds in facts.get("seconds_ahead", []):
        if re.fullmatch(r"[+-]?\d{1,5}", seconds):
            return f"UTC{int(seconds) / 3600:+g}"
    for _, value in facts.get("zone", []):
        if is_zone(value) and not math.isfinite(fixed_offset(value)):
            return value
    for line in lines:
        zone = zone_in_label(line)
        if zone and (_ABOUT_TIMES.search(line) or plain_spelling(zone) == plain_spelling(line)):
            return zone
    return next((value for _, value in facts.get("zone", []) if is_zone(value)), "")


def _position(facts: dict[str, list[tuple[str, str]]]) -> tuple[float, ...]:
    position = []
    for fact, highest in (("latitude", 90), ("longitude", 180)):
        found = (_DEGREES.fullmatch(value) for _, value in facts.get(fact, []))
        degrees = next((each for each in found if each and abs(float(each["number"])) <= highest), None)
        if degrees is None:
            return ()
        is_south_or_west = degrees["before"] + degrees["after"] in ("S", "W")
        position.append(-abs(float(degrees["number"])) if is_south_or_west else float(degrees["number"]))
    if not any(position):  # a logger whose place was never set
        return ()
    for name, value in facts.get("elevation", []):
        if height := _HEIGHT.fullmatch(value):
            is_in_feet = height["unit"] == "ft" or re.search(r"\b(?:ft|feet)\b", name)
            return (*position, float(height["number"]) * (_FOOT if is_in_feet else 1))
    return tuple(position)


def _stamps(lines: Sequence[str]) -> Literal["start", "end"] | None:
    """A line such as "Start time: 2021-07-19" gives a period, so a line with a date does not count."""
    for line in lines:
        if _ABOUT_INTERVALS.search(line) and not re.search(r"\d[-/:.]\d+[-/.]\d", line):
            is_start = _AT_START.search(line) is not None
            if is_start != (_AT_END.search(line) is not None):
                return "start" if is_start else "end"
    return None
