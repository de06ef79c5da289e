"""The hourly CSV of NASA's POWER: radiation from satellites, and the rest from the reanalysis MERRA-2.

A stamp opens its hour, and every value is the mean of that hour. The header states the clock and each unit.
"""

import dataclasses
import re
from collections.abc import Sequence

import numpy as np

from eaplugin.formats.common.columns import Meaning, name_and_unit, numbers_under, position_of, read_series
from eaplugin.formats.common.dates import times_of_parts
from eaplugin.formats.common.lines import labelled_table, line_matching, next_filled_line, wrong_line
from eaplugin.formats.common.place import Stated, site_of
from eaplugin.formats.common.records import Records
from eaplugin.ingest.reading import InputFile, Reader, Request
from eaplugin.ingest.regrid import Regrid
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.physics.wind import wind_at_height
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


def _meanings(header: Sequence[str]) -> dict[str, Meaning]:
    """A parameter's line starts with its name, and ends with its unit in brackets."""
    meanings = dict(MEANINGS)
    for line in header:
        words, unit = name_and_unit(line.strip(' \t",;|'))
        label = words.partition(" ")[0].upper()
        if label in meanings and unit:
            meanings[label] = meanings[label]._replace(unit=unit)
    return meanings


def _read(file: InputFile, request: Request) -> Reading:
    text = file.text
    end = line_matching(text, _END_OF_HEADER)
    assert end is not None
    header = "\n".join(text.lines[:end])
    labels = next_filled_line(text, end)
    table = labelled_table(text, labels)
    if position_of(table, "HR") is None:
        raise wrong_line(text, labels, Message("formats.power_not_hourly"))

    place = re.search(rf"Latitude\s+{_NUMBER}\s+Longitude\s+{_NUMBER}", header, re.IGNORECASE)
    clock = re.search(r"\bin (UTC|LST)\b", header, re.IGNORECASE)
    if place is None or clock is None:
        raise wrong_line(text, end, Message("formats.power_header"))
    elevation = re.search(rf"=\s*{_NUMBER} meters", header, re.IGNORECASE)
    stated = Stated(float(place[1]), float(place[2]), float(elevation[1]) if elevation else None)
    site, notes = site_of(text.name, stated, request)
    # POWER's local solar time is that of the nearest meridian of 15 degrees, and not the civil time.
    zone = 0.0 if clock[1].upper() == "UTC" else float(round(site.longitude / _DEGREES_AN_HOUR))

    year, month, day, hour = (numbers_under(table, label) for label in ("YEAR", "MO", "DY", "HR"))
    times = times_of_parts(text.name, year, month, day, 60 * hour, table.cells.refuse)
    series = read_series(table, _meanings(text.lines[:end]))
    records = Records(text.name, Message("formats.credit_power"), series, times, "start", zone, nature="modelled")
    return reading_of_means(records, site).noting(*notes)


def reading_of_means(records: Records, site: Site) -> Reading:
    """Read POWER's records. A state's mean holds in the middle of its hour, and is interpolated to the hour's end."""
    reading = records.reading(site)
    step = reading.step
    from_middles = Regrid(site, reading.starts + step / 2, step, reading.starts, step)
    values = dict(reading.values)
    for element, column in reading.values.items():
        if ELEMENTS[element].kind == "state":
            at_ends = from_middles.state(element, column)
            values[element] = np.where(np.isnan(at_ends), column, at_ends)  # the last hour before a gap has no other
    for series in records.series:
        if height := _OTHER_WIND_HEIGHTS.get(series.label.upper()):
            values["wind_speed"] = wind_at_height(values["wind_speed"], height)
            reading = reading.noting(Message("formats.wind_moved", name=records.name, height=height))
    return dataclasses.replace(reading, values=values)


READER = Reader(recognises=lambda file: line_matching(file.text, _END_OF_HEADER) is not None, read=_read)
