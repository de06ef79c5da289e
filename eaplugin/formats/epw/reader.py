"""Reading an EPW, hourly or finer, into a `Reading`. Missing codes become NaN."""

import dataclasses
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import polars as pl

from eaplugin.formats.epw import arcclimate, vendor
from eaplugin.formats.epw.fields import FIELDS, REMARKS_FIELD, WIDTH, without_missing
from eaplugin.formats.epw.header_reader import (
    first_weekday,
    is_epw,
    mark_of,
    origin_of,
    promises_whole_year,
    read_header,
    records_per_hour,
    site_of,
)
from eaplugin.formats.epw.record_times import read_times
from eaplugin.formats.epw.statistics import with_packed_statistics, with_statistics
from eaplugin.ingest.reading import Holding, InputFile, Preference, Reader, Request
from eaplugin.ingest.text import Rows, Text, read_text
from eaplugin.ingest.timeline import Reading
from eaplugin.ingest.understanding import UnderstoodColumn, clock_words
from eaplugin.messages import Message
from eaplugin.provenance import Mark, Origin
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, Array, Codes, Remark, Site

#: Older files leave out the fields after the wind speed.
_SHORTEST_RECORD = FIELDS["wind_speed"].position + 1
#: What other programs write in a field that has no value.
_BLANKS = ("NA", "N/A", "n/a", "#N/A", "#DIV/0!", "#VALUE!", "null", "NULL", "None", "-")


def read_epw(text: Text, file: InputFile | None = None) -> Reading:
    """Read an EPW. Given its `file`, the .stat file beside it is read too."""
    header, first_record = read_header(text)
    site = site_of(text, header)
    rows = Rows(text, first_record, WIDTH + 1)
    rows.refuse(rows.widths < _SHORTEST_RECORD, Message("epw.short_record"))
    rows.refuse((rows.strings(WIDTH) != "").to_numpy(), Message("epw.long_record", fields=WIDTH))
    origin = origin_of(text.name, header)
    starts, step, typical = read_times(text.name, rows, first_weekday(header), may_be_excerpt=vendor.is_vendor(header))
    values = {name: _read_field(rows, name) for name in FIELDS}

    if typical:
        origin = dataclasses.replace(origin, typical=True)
    days = int(starts[-1] + step - starts[0]) // MINUTES_A_DAY
    if promises_whole_year(header) and days < 365:
        origin = origin.noting(Message("epw.less_than_a_year", name=text.name, days=days))
    if file is not None:
        origin = with_statistics(origin, file.path) if file.path else with_packed_statistics(origin, file)
    remarks = remarks_in(rows.strings(REMARKS_FIELD), unstated=Mark(origin.nature, origin.typical).least_remark)
    reading = Reading(site, origin, step, starts, values, remarks)
    reading = reading.described(_fields_with_values(values), clock_words(site.utc_offset, "end"))
    return arcclimate.corrected(vendor.corrected(reading))


def _fields_with_values(values: Mapping[str, Array]) -> Iterator[UnderstoodColumn]:
    for name, field in FIELDS.items():
        if not np.isnan(values[name]).all():
            unit = "mm" if name == "precipitable_water" else ELEMENTS[name].unit
            yield UnderstoodColumn(Message("epw.field_number", number=field.position + 1), name, unit)


def read_site(path: Path) -> Site:
    """Read only the place of an EPW."""
    text = read_text(path)
    header, _ = read_header(text)
    return site_of(text, header)


def has_unchanged_wind(origin: Origin) -> bool:
    """Say whether weather is from an EPW that does not state its wind's height, and so was not brought to 10 m."""
    is_from_epw = "LOCATION" in origin.header
    return is_from_epw and not vendor.is_vendor(origin.header) and mark_of(origin.name, origin.header) is None


def _read_field(rows: Rows, name: str) -> Array:
    """Return one field of every record, in the units of `Weather`."""
    field = FIELDS[name]
    numbers = rows.numbers(field.position, Message("epw.field", number=field.position + 1, element=name), _BLANKS)
    return without_missing(name, numbers, field.missing) / field.factor


def remarks_in(cells: pl.Series, unstated: Remark) -> dict[str, Codes]:
    """Return the remarks that eaplugin wrote in the data source field, so that synthesized values stay so.

    A record without them gets the remark `unstated`.
    """
    remarks = np.full((len(cells), len(FIELDS)), unstated, dtype=np.int8)
    has_remarks = cells.str.contains(f"^R[0-6]{{{len(FIELDS)}}}$")
    if has_remarks.any():
        characters = np.frombuffer("".join(cells.filter(has_remarks)).encode(), dtype=np.uint8)
        digits_after_r = characters.reshape(-1, len(FIELDS) + 1)[:, 1:]
        remarks[has_remarks.to_numpy()] = digits_after_r - ord("0")
    return dict(zip(FIELDS, remarks.T, strict=True))


def _survey(file: InputFile, request: Request) -> Holding | None:
    """Of EPWs, the data folder serves only those of the EA data's vendor. The finest step is preferred."""
    header, _ = read_header(file.text)
    if not vendor.is_vendor(header) or not request.place.is_called(vendor.station_names(header)):
        return None
    per_hour = records_per_hour(file.text, header)
    step = int(60 // per_hour) if per_hour >= 1 else 60
    # At the same step an EA minute file comes first, because its rank's second number is negative.
    return Holding(Preference.MINUTE_FILE, (step, 0), frozenset([vendor.stated_year(file.name, header)]))


READER = Reader(
    recognises=lambda file: is_epw(file.text),
    read=lambda file, request: read_epw(file.text, file),
    survey=_survey,
)
