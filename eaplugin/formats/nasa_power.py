"""The hourly CSV of NASA's POWER: radiation from satellites, and the rest from the reanalysis MERRA-2.

A stamp opens its hour, and every value is the mean of that hour. The header states each unit.
"""

import dataclasses
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from eaplugin.errors import InputError
from eaplugin.formats.common.columns import Meaning, numbers_under, read_columns, split_label
from eaplugin.formats.common.dates import times_of_parts
from eaplugin.formats.common.lines import (
    labelled_table,
    line_matching,
    line_with_labels,
    next_filled_line,
    plain_fields,
)
from eaplugin.formats.common.place import StatedPlace, site_of
from eaplugin.formats.common.records import Records
from eaplugin.ingest import sun_check
from eaplugin.ingest.reading import InputFile, Reader, Request
from eaplugin.ingest.regrid import Regrid
from eaplugin.ingest.table import Table
from eaplugin.ingest.text import Text
from eaplugin.ingest.time_zones import standard_offset
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.weather import ELEMENTS, Site

_END_OF_HEADER = r"""["'=]*-END HEADER-"""
_NUMBER = r"(-?\d+(?:\.\d+)?)"
_MISSING = (-999.0,)
#: Each parameter, with the unit that holds if the header states none.
MEANINGS = {
    label: Meaning(element, unit, missing=_MISSING)
    for label, (element, unit) in {
        "ALLSKY_SFC_SW_DWN": ("ghi", "Wh/m2"),
        "ALLSKY_SFC_SW_DNI": ("dni", "Wh/m2"),
        "ALLSKY_SFC_SW_DIFF": ("dhi", "Wh/m2"),
        "ALLSKY_SFC_LW_DWN": ("longwave_down", "Wh/m2"),
        "T2M": ("temp_air", "C"),
        "T2MDEW": ("temp_dew", "C"),
        "RH2M": ("relative_humidity", "%"),
        "PS": ("pressure", "kPa"),
        "PRECTOTCORR": ("precipitation", "mm/hour"),
        "WS10M": ("wind_speed", "m/s"),
        "WS2M": ("wind_speed", "m/s"),
        "WS50M": ("wind_speed", "m/s"),
        "WD10M": ("wind_direction", "degrees"),
        "WD2M": ("wind_direction", "degrees"),
        "WD50M": ("wind_direction", "degrees"),
    }.items()
}
_OTHER_WIND_HEIGHTS = {"WS2M": 2.0, "WS50M": 50.0}  # m
_DEGREES_AN_HOUR = 15
_HALF_HOUR = 30  # minutes


class Facts(NamedTuple):
    """What a header says. Older ones do not name the clock."""

    place: StatedPlace | None
    #: "UTC", "LST" or nothing.
    clock: str
    units: Mapping[str, str]


def _labels_line(text: Text) -> int | None:
    """Daily and monthly data have other labels. They are known by their header, and then refused."""
    hourly = line_with_labels(text, "year", "mo", "dy", "hr")
    end_of_header = line_matching(text, _END_OF_HEADER)
    return hourly if hourly is not None or end_of_header is None else next_filled_line(text, end_of_header)


def _facts(header: Sequence[str]) -> Facts:
    """A parameter's line starts with its name, and ends with its unit in brackets."""
    whole = "\n".join(header)
    place = re.search(rf"Latitude\s+{_NUMBER}\s+Longitude\s+{_NUMBER}", whole, re.IGNORECASE)
    elevation = re.search(rf"=\s*{_NUMBER} m", whole, re.IGNORECASE)
    stated = (
        StatedPlace(float(place[1]), float(place[2]), float(elevation[1]) if elevation else None) if place else None
    )
    clock = re.search(r"\bin (UTC|LST)\b", whole, re.IGNORECASE)
    described = (split_label(line.strip(' \t",;|')) for line in header)
    return Facts(stated, clock[1] if clock else "", {words.partition(" ")[0]: unit for words, unit in described})


def _read(file: InputFile, request: Request) -> Reading:
    labels = _labels_line(file.text)
    assert labels is not None
    if "hr" not in plain_fields(file.text, labels):
        raise InputError(Message("formats.power_not_hourly", name=file.name))
    return reading_of(labelled_table(file.text, labels), _facts(file.text.lines[:labels]), request)


def reading_of(table: Table, facts: Facts, request: Request) -> Reading:
    """Read a table with POWER's labels. Its clock is the header's, the user's, the file name's, or else the sun's."""
    name = table.name
    site, notes = site_of(name, facts.place, request)
    units = {label.upper(): unit for label, unit in facts.units.items()}
    meanings = {label: meaning._replace(unit=units.get(label) or meaning.unit) for label, meaning in MEANINGS.items()}
    year, month, day, hour = (numbers_under(table, label) for label in ("YEAR", "MO", "DY", "HR"))
    times = times_of_parts(name, year, month, day, 60 * hour, table.cells.refuse)
    credit = Message("formats.credit_power")
    records = Records(name, credit, read_columns(table, meanings), times, "start", nature="modelled")

    def on_clock(zone: float) -> Reading:
        return reading_of_means(dataclasses.replace(records, zone=zone), site).noting(*notes)

    # POWER's local solar time is that of the nearest meridian of 15 degrees, and not the civil time.
    zones = {"UTC": 0.0, "LST": float(round(site.longitude / _DEGREES_AN_HOUR))}
    if facts.clock.upper() in zones:
        return on_clock(zones[facts.clock.upper()])
    if request.layout.time_zone:
        return on_clock(standard_offset(request.layout.time_zone, table.cells.refuse)).described(
            options=["--time-zone"]
        )
    if in_name := re.search(r"_(UTC|LST)\b", name):
        return on_clock(zones[in_name[1]])
    for zone in zones.values():
        reading = on_clock(zone)
        late = sun_check.lateness_of(reading)
        if zones["LST"] == 0 or (late is not None and abs(late) < _HALF_HOUR):
            return reading.noting(Message("formats.power_clock_from_sun", name=name, zone=zone))
    raise InputError(Message("formats.power_clock", name=name, zone=zones["LST"]))


def reading_of_means(records: Records, site: Site) -> Reading:
    """Read POWER's records. A state's mean holds in the middle of its hour, and is interpolated to the hour's end."""
    reading = records.reading(site)
    step = reading.step
    from_middles = Regrid(site, reading.starts.astype(np.float64) + step / 2, step, reading.starts, step)
    values = dict(reading.values)
    for element, column in reading.values.items():
        if ELEMENTS[element].kind == "state":
            at_ends = from_middles.state(element, column)
            values[element] = np.where(np.isnan(at_ends), column, at_ends)  # the last hour before a gap has no other
    reading = dataclasses.replace(reading, values=values)
    for series in records.series:
        if height := _OTHER_WIND_HEIGHTS.get(series.label.upper()):
            note = Message("formats.wind_moved", name=records.name, height=height)
            reading = reading.with_wind_from(height).noting(note)
    return reading


READER = Reader(recognises=lambda file: _labels_line(file.text) is not None, read=_read)
