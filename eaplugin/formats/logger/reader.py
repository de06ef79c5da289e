"""From a table with named columns to a `Reading`."""

import json
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import TypeAlias

import pandas as pd

from eaplugin.errors import InputError
from eaplugin.formats.logger import pvlib_tables
from eaplugin.formats.logger.columns import read_remarks, read_stamps, read_values
from eaplugin.formats.logger.names import TIME_PARTS, find_columns
from eaplugin.formats.logger.table import Table, header_line, table_from_frame, table_from_text
from eaplugin.ingest import sun_check
from eaplugin.ingest.intervals import reading_on_step, regular_times
from eaplugin.ingest.reading import InputFile, Layout, NotWeatherError, Reader, Request
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.provenance import Origin
from eaplugin.weather import Site

#: Returns a table's site, given the standard time [hours ahead of UTC] that its stamps suggest.
SiteFinder: TypeAlias = Callable[[float | None], Site]

_LONGEST_LIST = 200  # characters of labels that a note shows
_PLACE_KEYS = ("latitude", "longitude", "elevation", "utc_offset")


def read_file(file: InputFile, request: Request) -> Reading:
    """Read a text file as a logger's table."""
    text = file.text
    header = header_line(text, request.layout.columns)
    if header is None:
        raise NotWeatherError(Message("logger.no_header", name=file.name))
    return _read_at_place(table_from_text(text, header), _with_place_from_title(text.lines[:header], request))


def read_frame(frame: pd.DataFrame, name: str, request: Request) -> Reading:
    """Read a DataFrame as a logger's table. Messages call it `name`."""
    return _read_at_place(table_from_frame(frame, name), request)


def _with_place_from_title(title: Sequence[str], request: Request) -> Request:
    """Take the place from a line of JSON above the header, unless the user gives one."""
    if request.place.site is not None or request.place.name is not None:
        return request
    for line in title:
        try:
            stated = json.loads(line.lstrip("# "))
            numbers = [float(stated[key]) for key in _PLACE_KEYS]
        except (ValueError, KeyError, TypeError, RecursionError, OverflowError):
            continue
        name = str(stated["name"]) if stated.get("name") else None
        return replace(request, place=request.new_place(name, numbers, request.place.anemometer))
    return request


def _read_at_place(table: Table, request: Request) -> Reading:
    """Read a table for the place that is asked for, and note what had to be assumed about that place."""
    assumptions: list[str] = []

    def find_site(utc_offset: float | None) -> Site:
        site, notes = request.place.locate(table.name, utc_offset)
        assumptions.extend(notes)
        return site

    reading = read_table(table, request.layout, find_site)
    return request.with_wind_at_10_m(reading.noting(*assumptions))


def read_table(table: Table, layout: Layout, find_site: SiteFinder) -> Reading:
    """Name a table's columns, read its times and values, and check its clock against the sun."""
    if pvlib_columns := pvlib_tables.recognised_columns(table):
        return pvlib_tables.read_pvlib_table(table, pvlib_columns, layout, find_site)
    found = find_columns(table.name, table.labels, table.unit_row, layout)
    if all(name in TIME_PARTS for name in found):
        raise InputError(Message("logger.no_element", name=table.name))

    stamps = read_stamps(table, found, layout.time_zone)
    site = find_site(stamps.local_offset)
    times = regular_times(table.name, stamps.standard_minutes(site.utc_offset), table.cells.refuse)
    if layout.stamps == "start":
        times = times.one_interval_later()

    values = read_values(table, found, times.interval, site.elevation)
    remark_labels = {element: f"{element}_remark" for element in values if f"{element}_remark" in table.labels}
    remarks = {element: read_remarks(table, label) for element, label in remark_labels.items()}
    used = [column.position for column in found.values()] + list(map(table.labels.index, remark_labels.values()))
    origin = _origin(table, site, used, has_remarks=bool(remarks))

    reading = reading_on_step(site, origin, times, values, remarks)
    late = sun_check.lateness_of(reading) if layout.stamps is None else None
    if late is not None and sun_check.stamps_open_intervals(late, times.interval):
        origin = origin.noting(Message("logger.stamps_open_intervals", name=table.name))
        reading = reading_on_step(site, origin, times.one_interval_later(), values, remarks)
    elif late is not None and not layout.time_zone:
        sun_check.refuse_wrong_clock(reading, late)
    return replace(reading, clock="assumed" if stamps.ahead is None else "known")


def _origin(table: Table, site: Site, used_positions: Collection[int], has_remarks: bool) -> Origin:
    """A logger's values are observed. A table with remarks comes from an export, and its remarks say what they are."""
    in_japan = site.country == "JPN"
    if has_remarks:
        origin = Origin(table.name, "given", Message("logger.credit_of_table"), japanese_holidays=in_japan)
    else:
        origin = Origin(table.name, "observed", Message("logger.credit_of_measurements"), japanese_holidays=in_japan)
    unused = [label for position, label in enumerate(table.labels) if label and position not in used_positions]
    if not unused:
        return origin
    return origin.noting(Message("logger.unused_columns", name=table.name, labels=", ".join(unused)[:_LONGEST_LIST]))


#: Any text may be a logger's table, so this reader is tried last.
READER = Reader(recognises=lambda file: True, read=read_file, uses_place=True)
