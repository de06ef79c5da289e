"""The CSV of the European Commission's PVGIS: a typical year, or an hourly series. Its stamps are in UTC.

Radiation is a satellite's or a reanalysis's value for one moment, some minutes after the hour.
"""

import dataclasses
import re
from typing import NamedTuple

from eaplugin.errors import InputError
from eaplugin.formats.common.columns import Meaning, position_of, read_columns
from eaplugin.formats.common.dates import times_of_stamps
from eaplugin.formats.common.lines import first_line, labelled_table, line_matching, plain_fields, with_lines
from eaplugin.formats.common.place import StatedPlace, site_of
from eaplugin.formats.common.records import Records
from eaplugin.ingest import sun_check
from eaplugin.ingest.reading import InputFile, Reader, Request
from eaplugin.ingest.stamps import parse_stamps
from eaplugin.ingest.table import Table
from eaplugin.ingest.text import Text
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.messages.elements import element_name
from eaplugin.weather import Site

_LATITUDE = r'[\s"]*Latitude \(decimal degrees\):'
#: The legend and the credit follow the last line that has a time.
_TIME = r"\d:\d\d"
MEANINGS = {
    "T2m": Meaning("temp_air"),
    "RH": Meaning("relative_humidity"),
    "G(h)": Meaning("ghi"),
    "Gb(n)": Meaning("dni"),
    "Gd(h)": Meaning("dhi"),
    "IR(h)": Meaning("longwave_down"),
    "WS10m": Meaning("wind_speed"),
    "WD10m": Meaning("wind_direction"),
    "SP": Meaning("pressure"),
}
#: A series has the radiation on a plane, which serves only if that plane is horizontal.
_ON_THE_PLANE = {"G(i)": Meaning("ghi"), "Gb(i)": Meaning("beam_horizontal", "W/m2"), "Gd(i)": Meaning("dhi")}
_LARGEST_OFFSET = 60  # minutes


class Facts(NamedTuple):
    """What a file says beside its table."""

    place: StatedPlace | None
    #: Hours from a stamp to the moment of the radiation. A series has none, because it stamps that moment.
    offset: float | None
    is_horizontal: bool


def _header(text: Text) -> int | None:
    """A file that has lost the lines above its labels is still known by those of a typical year."""
    has_place = line_matching(text, _LATITUDE) is not None

    def fits(line: int) -> bool:
        labels = set(plain_fields(text, line))
        return bool(labels & {"time", "timeutc"}) and "t2m" in labels and (has_place or "gh" in labels)

    return first_line(text, fits)


def _fact(text: Text, header: int, words: str) -> float | None:
    """Return the number after some words and a colon, if a line above the labels starts with them."""
    for line in text.lines[:header]:
        if found := re.match(rf'[\s"]*{words}[^:]*:[\s",;]*(-?\d+(?:[.,]\d+)?)?', line, re.IGNORECASE):
            return text.number(found[1] or "")
    return None


def _read(file: InputFile, request: Request) -> Reading:
    text = file.text
    header = _header(text)
    assert header is not None
    latitude, longitude, elevation = (_fact(text, header, words) for words in ("Latitude", "Longitude", "Elevation"))
    stated = None if latitude is None or longitude is None else StatedPlace(latitude, longitude, elevation)
    facts = Facts(stated, _fact(text, header, "Irradiance Time Offset"), _fact(text, header, "Slope") == 0)

    lines = text.every_line()
    rows = lines.str.contains(_TIME).arg_true()
    if len(rows) and rows[-1] > header:
        lines = lines[: rows[-1] + 1]
    return reading_of(labelled_table(with_lines(text, lines, text.separator), header), facts, request)


def reading_of(table: Table, facts: Facts, request: Request) -> Reading:
    """Read a table with PVGIS's labels."""
    name = table.name
    site, notes = site_of(name, facts.place, request)
    stamps = table.cells.strings(position_of(table, "time", "time(UTC)") or 0).str.replace(r"^(\d{8}):", "${1} ")
    times = times_of_stamps(name, parse_stamps(stamps, table.cells.refuse).seconds, table.cells.refuse)
    series = read_columns(table, MEANINGS | _ON_THE_PLANE if facts.is_horizontal else MEANINGS)
    if not facts.is_horizontal and any("(i)" in label.lower() for label in table.labels):
        notes = (*notes, Message("formats.tilted_plane", name=name, element=element_name("ghi")))

    past_the_hour = float(times.stamps[0] % 60)
    minutes = past_the_hour if facts.offset is None else 60 * facts.offset
    if not abs(minutes) <= _LARGEST_OFFSET:
        raise InputError(Message("formats.bad_offset", name=name))
    times = times._replace(stamps=times.stamps - past_the_hour)
    credit = Message("formats.credit_pvgis")
    records = Records(name, credit, series, times, "centre", zone=0.0, radiation_later=minutes, nature="modelled")
    if facts.offset is None and minutes == 0:
        return with_offset_from_sun(records, site).noting(*notes)
    return records.reading(site, notes)


def with_offset_from_sun(records: Records, site: Site) -> Reading:
    """Read records that do not say how long after the hour their radiation lies, and find that from the sun."""
    reading = records.reading(site)
    late = sun_check.lateness_of(reading)
    if not late or abs(late) >= _LARGEST_OFFSET:
        return reading
    note = Message("formats.offset_from_sun", name=records.name, minutes=-late)
    return dataclasses.replace(records, radiation_later=-late).reading(site, [note])


READER = Reader(recognises=lambda file: _header(file.text) is not None, read=_read)
