"""Reading the System Advisor Model's CSV: two lines of facts, labels, and rows. The NSRDB has the same layout.

A row with a minute holds at its stamp, so its radiation is centred there. A row without one is the hour that follows.
"""

import numpy as np

from eaplugin.formats.common.columns import Meaning, numbers_under, position_of, read_columns
from eaplugin.formats.common.dates import Times, times_of_parts
from eaplugin.formats.common.lines import first_line, labelled_table, next_filled_line, plain_fields
from eaplugin.formats.common.own_exports import own_export
from eaplugin.formats.common.place import StatedPlace, check_zone, site_of
from eaplugin.formats.common.records import Records
from eaplugin.ingest.reading import InputFile, Reader, Request
from eaplugin.ingest.table import Table
from eaplugin.ingest.text import Text
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.provenance import Nature

_LATITUDE = ("latitude", "lat")
_LONGITUDE = ("longitude", "lon", "long", "lng")
_ELEVATION = ("elevation", "elev", "el", "siteelevation")
_ZONE = ("timezone", "tz")
_MINUTE = ("minute", "min")
_LINES_TO_LABELS = 10  # at most, with empty lines and remarks
_MISSING = (-999, -9999, -9900)
#: Each element's unit and its labels in plain spelling, among them pvlib's. The first label may have a fact "Units".
_COLUMNS = {
    "ghi": ("W/m2", "ghi gh global globalhorizontal globalhorizontalirradiance"),
    "dni": ("W/m2", "dni dn beam directnormal directnormalirradiance"),
    "dhi": ("W/m2", "dhi df diffuse diffusehorizontal diffusehorizontalirradiance"),
    "temp_air": ("C", "temperature tdry drybulb drybulbtemp drybulbtemperature ambienttemp tempair"),
    "temp_dew": ("C", "dewpoint tdew dewpointtemperature tempdew"),
    "relative_humidity": ("%", "relativehumidity rh rhum humidity"),
    "pressure": ("mbar", "pressure pres airpressure"),
    "wind_speed": ("m/s", "windspeed wspd"),
    "wind_direction": ("degrees", "winddirection wdir"),
    "snow_depth": ("cm", "snowdepth snow snowcover"),
    "precipitable_water": ("cm", "precipitablewater"),
    "albedo": ("", "surfacealbedo albedo alb"),
}


def facts_line(text: Text) -> int | None:
    """Return the index of the line that names the facts. The labels, two lines below, start with the time."""

    def fits(line: int) -> bool:
        names = set(plain_fields(text, line))
        has_place = all(names & set(spellings) for spellings in (_LATITUDE, _LONGITUDE, _ZONE))
        return has_place and _labels_line(text, line) is not None

    return first_line(text, fits)


def _labels_line(text: Text, facts: int) -> int | None:
    below = range(facts + 1, min(facts + _LINES_TO_LABELS, len(text.lines)))
    return next((line for line in below if {"month", "day", "hour"} <= set(plain_fields(text, line))), None)


def facts_of(text: Text, line: int) -> dict[str, str]:
    """Return the facts by their names in plain spelling."""
    return dict(zip(plain_fields(text, line), text.fields(next_filled_line(text, line)), strict=False))


def meanings(facts: dict[str, str]) -> dict[str, Meaning]:
    """Return what each label means, with the unit that the facts state."""
    found: dict[str, Meaning] = {}
    for element, (unit, spellings) in _COLUMNS.items():
        labels = spellings.split()
        stated = facts.get(f"{labels[0]}units", "") if unit else ""
        found |= dict.fromkeys(labels, Meaning(element, stated or unit, missing=_MISSING))
    return found


def times_of(table: Table) -> Times:
    """Return the stamps of a table with the columns Year, Month, Day, Hour and perhaps Minute."""
    year = None if position_of(table, "year") is None else numbers_under(table, "year")
    month, day, hour = (numbers_under(table, label) for label in ("month", "day", "hour"))
    minute = 0 if position_of(table, *_MINUTE) is None else numbers_under(table, *_MINUTE)
    return times_of_parts(table.name, year, month, day, 60 * hour + minute, table.cells.refuse)


def read_layout(text: Text, request: Request, nature: Nature, credit: str) -> Reading:
    """Read a file of this layout."""
    line = facts_line(text)
    assert line is not None
    facts = facts_of(text, line)

    def fact(*spellings: str) -> float | None:
        return next((text.number(facts[name]) for name in spellings if facts.get(name)), None)

    def needed_fact(*spellings: str) -> float:
        number = fact(*spellings)
        return np.nan if number is None else number

    latitude, longitude, zone = (needed_fact(*spellings) for spellings in (_LATITUDE, _LONGITUDE, _ZONE))
    check_zone(text.name, zone)
    own = own_export(text.name, facts.get("source", ""))
    local_zone = fact("localtimezone")
    if local_zone is None and (zone != 0 or own):  # stamps in UTC say nothing of the place's own time
        local_zone = zone
    stated = StatedPlace(latitude, longitude, fact(*_ELEVATION), local_zone, facts.get("city", ""))
    site, notes = site_of(text.name, stated, request)

    header = _labels_line(text, line)
    assert header is not None
    table = labelled_table(text, header)
    series = read_columns(table, meanings(facts))
    times = times_of(table)
    if own:  # eaplugin stamps the middle of the interval, but its states are those of the end
        times = times._replace(stamps=times.stamps - times.interval / 2)
        return Records(text.name, credit, series, times, "start", zone, own=own).reading(site, notes)
    if position_of(table, *_MINUTE) is not None:
        records = Records(text.name, credit, series, times, "centre", zone, nature=nature)
    else:
        counts_to_24 = numbers_under(table, "hour").max() == 24
        records = Records(text.name, credit, series, times, "end" if counts_to_24 else "start", zone, nature=nature)
    reading = records.reading(site, notes)
    return with_nsrdb_wind(reading, request) if nature == "modelled" else request.with_wind_at_10_m(reading)


def with_nsrdb_wind(reading: Reading, request: Request) -> Reading:
    """The NSRDB's wind is at 2 m since PSM 3, and at 10 m before. Its files do not say so, and the user decides."""
    if "wind_speed" in reading.values and request.place.anemometer is None:
        return reading.noting(Message("formats.nsrdb_wind", name=reading.origin.name))
    return request.with_wind_at_10_m(reading)


def _read(file: InputFile, request: Request) -> Reading:
    return read_layout(file.text, request, "given", Message("formats.credit_sam"))


READER = Reader(recognises=lambda file: facts_line(file.text) is not None, read=_read)
