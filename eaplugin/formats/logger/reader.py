"""From a table with named columns to a `Reading`."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from eaplugin.errors import InputError
from eaplugin.formats.logger import pvlib_services, pvlib_tables
from eaplugin.formats.logger.columns import read_remarks, read_values
from eaplugin.formats.logger.labels import TIME_PARTS, height_in
from eaplugin.formats.logger.names import NamedColumn, find_columns, listed
from eaplugin.formats.logger.statements import Statements, place_in_json, stamps_by_label, statements_of
from eaplugin.formats.logger.table import header_line, line_of_unknown_labels, split_at_blanks, table_from_text
from eaplugin.formats.logger.times import read_stamps, with_columns_of_time
from eaplugin.ingest import sun_check
from eaplugin.ingest.intervals import RowTimes, reading_on_step, regular_times
from eaplugin.ingest.reading import SAME_PLACE_KM, InputFile, Layout, NotWeatherError, Reader, Request
from eaplugin.ingest.stamps import has_short_year
from eaplugin.ingest.table import Table, table_from_frame
from eaplugin.ingest.text import Text
from eaplugin.ingest.time_zones import in_zone
from eaplugin.ingest.timeline import Reading
from eaplugin.ingest.understanding import UnderstoodColumn, clock_words
from eaplugin.messages import Message
from eaplugin.physics.wind import STANDARD_HEIGHT
from eaplugin.provenance import Origin
from eaplugin.weather import Site, distance_km

#: Returns a table's site, given the standard time [hours ahead of UTC] that its stamps suggest.
SiteFinder: TypeAlias = Callable[[float | None], Site]

_SHARE_IN_REVERSE = 0.75  # of the rows, in a table whose newest row is first
_LONGEST_LIST = 200  # characters of labels that a note shows
_INTERVALS_TO_END = {"start": 1, "centre": 0.5, "end": 0}  # from a stamp


class _Timed(NamedTuple):
    """A table's rows in the order of time, with their times and their place."""

    table: Table
    site: Site
    times: RowTimes
    is_typical: bool
    #: The zone of the stamps in words, or None if nothing states it.
    zone: str | None
    obeys_time_zone: bool
    notes: list[Message]


def read_file(file: InputFile, request: Request) -> Reading:
    """Read a text file as a logger's table."""
    text = file.text
    header = header_line(text, request.layout.columns)
    if header is None and (split := split_at_blanks(text, request.layout.columns)):
        text, header = split
    if header is None:
        raise NotWeatherError(_why_unknown(text))
    place = request.place
    if place.site is None and place.name is None and (stated := place_in_json(text.lines[:header])):
        request = replace(request, place=request.new_place(*stated, place.anemometer))
    table = table_from_text(text, header, request.layout.columns)
    return _read_at_place(table._replace(title=[*table.title, [], *file.notes_beside]), request)


def read_frame(frame: pd.DataFrame, name: str, request: Request) -> Reading:
    """Read a DataFrame as a logger's table. Messages call it `name`."""
    return _read_at_place(table_from_frame(frame, name), request)


def _why_unknown(text: Text) -> Message:
    encoding = text.encoding.upper()
    line = line_of_unknown_labels(text)
    if line is None:
        start = next(each for each in [*text.lines, "?"] if each.strip())[:_LONGEST_LIST]
        return Message("logger.no_header", name=text.name, encoding=encoding, start=start)
    labels = listed(text.fields(line))
    return Message("logger.unknown_labels", name=text.name, line=line + 1, encoding=encoding, labels=labels)


def _read_at_place(table: Table, request: Request) -> Reading:
    """Read a table for the place that is asked for, or else for the one that it states, and note what was assumed."""
    assumptions: list[str] = []
    stated = statements_of(table)
    place = request.place
    if stated.position and place.site is None and place.name is None:
        place = request.new_place(stated.place_name, stated.position, place.anemometer)

    def find_site(utc_offset: float | None) -> Site:
        site, notes = place.locate(table.name, utc_offset)
        assumptions.extend(notes)
        distance = distance_km(site, *stated.position[:2]) if stated.position else 0
        if distance > SAME_PLACE_KM:
            assumptions.append(Message("logger.other_place", name=table.name, distance=distance, site=site.name))
        return site

    if of_service := pvlib_services.read_service_table(table, request, find_site):
        return of_service.noting(*assumptions)
    reading = pvlib_services.as_modelled(read_table(table, request.layout, find_site, stated), table)
    return _with_wind_at_10_m(reading.noting(*assumptions), request)


def _with_wind_at_10_m(reading: Reading, request: Request) -> Reading:
    """The user's height of the anemometer comes before one in the wind's label."""
    labels = (column.label for column in reading.understanding.columns if column.element == "wind_speed")
    height = height_in(next(labels, ""))
    if not height or request.place.anemometer is not None:
        return request.with_wind_at_10_m(reading)
    if height == STANDARD_HEIGHT:
        return reading
    return reading.with_wind_from(height).noting(Message("logger.wind_height", name=reading.origin.name, height=height))


def read_table(table: Table, layout: Layout, find_site: SiteFinder, stated: Statements) -> Reading:
    """Name a table's columns, read its times and values, and check its clock against the sun."""
    if pvlib_columns := pvlib_tables.recognised_columns(table):
        reading = pvlib_tables.read_pvlib_table(table, pvlib_columns, layout, find_site)
        return reading.described(options=["--column", "--time-zone"])
    found = find_columns(table.name, table.labels, table.unit_row, layout, table.other_rows, stated.units)
    if all(name in TIME_PARTS for name in found):
        raise InputError(Message("logger.no_element", name=table.name, labels=listed(table.labels)))

    found = with_columns_of_time(table, found)
    timed = _timed(table, found, layout.time_zone, stated.zone, find_site)
    if stated.doubtful_zone and not timed.zone:
        timed.notes.append(Message("logger.doubtful_zone", name=table.name, words=stated.doubtful_zone))
    table = timed.table
    by_labels = (stamps_by_label(found[part].label) for part in ("time", "hour", "date") if part in found)
    by_label = next(filter(None, by_labels), None)
    said = layout.stamps or by_label or stated.stamps
    stamps: Literal["start", "centre", "end"] = "start" if said == "start" else "centre" if said == "centre" else "end"
    times = timed.times._replace(ends=timed.times.ends + _INTERVALS_TO_END[stamps] * timed.times.interval)

    values, columns, notes = read_values(table, found, timed.times, timed.site.elevation)
    remark_labels = {element: f"{element}_remark" for element in values if f"{element}_remark" in table.labels}
    remarks = {element: read_remarks(table, label) for element, label in remark_labels.items()}
    used = [column.position for column in found.values()] + list(map(table.labels.index, remark_labels.values()))
    unused = _unused_labels(table, used)
    origin = _origin(table.name, timed, unused, has_remarks=bool(remarks)).noting(*timed.notes, *notes)
    origin = origin.noting(*_notes_on_unused_units(table.name, layout, found))

    reading = reading_on_step(timed.site, origin, times, values, remarks)
    late = sun_check.lateness_of(reading) if layout.stamps is None else None
    if late is not None and said is None and sun_check.stamps_open_intervals(late, times.interval):
        stamps = "start"
        origin = origin.noting(Message("logger.stamps_open_intervals", name=table.name))
        reading = reading_on_step(timed.site, origin, times.one_interval_later(), values, remarks)
    elif late is not None and not layout.time_zone:
        sun_check.refuse_wrong_clock(reading, late)

    time_columns = [UnderstoodColumn(found[part].label, part) for part in TIME_PARTS if part in found]
    unused_columns = [UnderstoodColumn(label, Message("inspection.not_used")) for label in unused]
    obeyed = {"--column": True, "--unit": True, "--stamps": layout.stamps, "--time-zone": timed.obeys_time_zone}
    return replace(reading, clock="known" if timed.zone else "assumed").described(
        [*time_columns, *columns, *unused_columns],
        clock_words(timed.zone, stamps),
        [flag for flag, is_obeyed in obeyed.items() if is_obeyed],
    )


def _timed(
    table: Table, found: Mapping[str, NamedColumn], users_zone: str | None, title_zone: str, find_site: SiteFinder
) -> _Timed:
    """Read the times. Their zone is the one in the stamps themselves, or else the user's, a label's, or the title's."""
    stamps, is_typical = read_stamps(table, found)
    rows_going_back = np.count_nonzero(np.diff(stamps.seconds) < 0)
    if rows_going_back > _SHARE_IN_REVERSE * len(stamps.seconds):  # the newest row is first
        table = table._replace(cells=table.cells.take(np.arange(len(stamps.seconds))[::-1]))
        stamps, is_typical = read_stamps(table, found)

    notes = []
    date = found.get("date") or found.get("time")
    first_date = table.cells.strings(date.position if date else 0)[0]
    if has_short_year(first_date):
        read_as = str(np.datetime64(int(stamps.seconds[0]), "s").astype("datetime64[D]"))
        notes.append(Message("logger.short_year", name=table.name, written=first_date, date=read_as))
    if is_typical:
        notes.append(Message("logger.typical_year", name=table.name))

    zones_in_labels = (found[part].zone for part in TIME_PARTS if part in found and found[part].zone)
    zone = users_zone or next(zones_in_labels, None) or title_zone or None
    obeys_time_zone = bool(users_zone) and stamps.ahead is None
    if stamps.ahead is not None:
        zone = Message("inspection.zones_in_stamps")
    elif zone:
        stamps = in_zone(stamps.seconds, zone, table.cells.refuse)
    site = find_site(stamps.local_offset)

    minutes = stamps.standard_minutes(site.utc_offset)
    try:
        times = regular_times(table.name, minutes, table.cells.refuse)
    except InputError:
        # A logger writes an event, such as "Host connected", as a row without values, between its regular rows.
        elements = [column.position for name, column in found.items() if name not in TIME_PARTS]
        rows = np.flatnonzero(np.any([table.cells.strings(position) != "" for position in elements], axis=0))
        if len(rows) in (0, len(minutes)):
            raise
        table = table._replace(cells=table.cells.take(rows))
        times = regular_times(table.name, minutes[rows], table.cells.refuse)
    return _Timed(table, site, times, is_typical, zone, obeys_time_zone, notes)


def _unused_labels(table: Table, used_positions: Collection[int]) -> list[str]:
    return [label for position, label in enumerate(table.labels) if label and position not in used_positions]


def _notes_on_unused_units(name: str, layout: Layout, found: Mapping[str, NamedColumn]) -> list[Message]:
    without_effect = [element for element in layout.units if element not in found or element in TIME_PARTS]
    return [Message("logger.unit_without_column", name=name, column=element) for element in without_effect]


def _origin(name: str, timed: _Timed, unused: list[str], has_remarks: bool) -> Origin:
    """A logger's values are observed. An export's remarks say what its values are, and a typical year is no record."""
    in_japan = timed.site.country == "JPN"
    if has_remarks or timed.is_typical:
        origin = Origin(name, "given", Message("logger.credit_of_table"), timed.is_typical, japanese_holidays=in_japan)
    else:
        origin = Origin(name, "observed", Message("logger.credit_of_measurements"), japanese_holidays=in_japan)
    if not unused:
        return origin
    return origin.noting(Message("logger.unused_columns", name=name, labels=", ".join(unused)[:_LONGEST_LIST]))


#: Any text may be a logger's table, so this reader is tried last.
READER = Reader(recognises=lambda file: True, read=read_file, uses_place=True)
