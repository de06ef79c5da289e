"""The weather table (.mos) of the Modelica Buildings library: seconds since New Year, and an EPW's fields 7 to 35.

The library's ReaderTMY3 looks up solar radiation 30 minutes ahead, which is the middle of an hourly row's interval.
In a table with shorter rows, eaplugin therefore writes the solar columns some rows later, and says so in the header.
"""

import datetime as dt
import io
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import polars as pl

from eaplugin.formats.common.columns import FileColumn, Meaning
from eaplugin.formats.common.dates import times_since_new_year
from eaplugin.formats.common.lines import blank_separated, line_matching
from eaplugin.formats.common.own_exports import own_export
from eaplugin.formats.common.place import StatedPlace, site_of
from eaplugin.formats.common.records import Records
from eaplugin.formats.epw.fields import FIELDS, WIDTH, without_missing
from eaplugin.formats.epw.header import Calendar, header_lines
from eaplugin.formats.epw.writer import epw_chunks
from eaplugin.ingest.csv_output import csv_bytes
from eaplugin.ingest.reading import InputFile, Reader, Request
from eaplugin.ingest.text import Text
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.periods import is_common_year
from eaplugin.weather import DAYS_A_YEAR, MINUTES_A_DAY
from eaplugin.writing import ExportJob, Files, Writer

#: The EPW's first field that the table has, counted from 0. It is the table's second column.
_FIRST_FIELD = FIELDS["temp_air"].position
_COLUMNS = 1 + WIDTH - _FIRST_FIELD
_SOLAR = ("ghi", "dni", "dhi")
_LOOK_AHEAD = 30  # minutes
_TABLE = r"\s*(?:double|float) +tab1 *\("
_DELAY = "Solar radiation (columns 9 to 11) is written {rows} rows later, and its last rows come first."


def _column_of(element: str) -> int:
    """Return an element's column, counted from 0."""
    return FIELDS[element].position - _FIRST_FIELD + 1


def _rows_of_delay(step: int) -> int:
    """Return the delay [rows] after which the look-ahead finds an interval's radiation nearest to its middle."""
    return (2 * _LOOK_AHEAD - step) // (2 * step)


def _header(job: ExportJob, rows: int) -> bytes:
    epw_header = header_lines(job.source, Calendar(job.days), job.step, f"{job.statement}; wind is at 10 m.")
    comments = [re.sub(r" ?\[eaplugin-epw [^]]*\]", "", line) for line in epw_header]
    comments.append(f"{job.lost_facts} {job.mark.text('modelica')}")
    comments.append("Column 1 is seconds since New Year. The others are fields 7 to 35 of an EPW, in its units.")
    if delay := _rows_of_delay(job.step):
        comments.append(_DELAY.format(rows=delay))
    lines = ["#1", f"double tab1({rows},{_COLUMNS})", *(f"#{comment}" for comment in comments)]
    return "".join(f"{line}\n" for line in lines).encode()


def _chunks(job: ExportJob) -> Iterator[bytes]:
    """The table needs a row at its start. The library repeats a whole year, so that row is then the year's last."""
    records = b"".join(epw_chunks([], job.blocks()))
    table = pl.read_csv(io.BytesIO(records), has_header=False, infer_schema=False)[:, _FIRST_FIELD:]
    delayed = np.roll(np.arange(len(table)), _rows_of_delay(job.step))
    table = table.with_columns(table[:, _column_of(element) - 1].gather(delayed) for element in _SOLAR)

    first_day = job.dates[0].timetuple().tm_yday - 1
    table = pl.concat([table[-1:], table[:-1]] if is_common_year(job.dates) else [table[:1], table])
    seconds = 60 * (first_day * MINUTES_A_DAY + job.step * np.arange(len(table)))
    yield _header(job, len(table))
    yield csv_bytes(table.insert_column(0, pl.Series("seconds", seconds)), "\t")


def _files(job: ExportJob, path: Path) -> Files:
    return {path: _chunks(job)}


def _cautions(dates: Sequence[dt.date]) -> Iterator[Message]:
    if not is_common_year(dates):
        yield Message("export.modelica_not_a_year")


def _place(text: Text) -> StatedPlace | None:
    line = line_matching(text, "#LOCATION,")
    fields = [] if line is None else text.lines[line].split(",")
    if len(fields) < 10:
        return None
    latitude, longitude, zone, elevation = map(text.number, fields[6:10])
    return StatedPlace(latitude, longitude, elevation, zone, fields[1])


def _read(file: InputFile, request: Request) -> Reading:
    text = file.text
    declaration = line_matching(text, _TABLE)
    assert declaration is not None
    site, notes = site_of(text.name, _place(text), request)
    header = " ".join(line for line in text.lines if line.startswith("#"))
    own = own_export(text.name, header.replace(" #", " "))

    rows = blank_separated(text, declaration + 1, _COLUMNS, comment="#")
    minutes = rows.numbers(0, Message("formats.numbered_column", number=1)) / 60
    times = times_since_new_year(text.name, minutes, own, rows.refuse)
    order = np.arange(1, len(rows))  # the first row is only there to start the table
    starts_with_last_row = own and len(rows) * times.interval == DAYS_A_YEAR * MINUTES_A_DAY
    if starts_with_last_row:
        order = np.append(order, 0)
        times = times._replace(stamps=times.stamps + times.interval)
    else:
        times = times._replace(stamps=times.stamps[1:])
    delay = re.search(r"columns 9 to 11\) is written (\d\d?) rows later", header, re.IGNORECASE)

    series = []
    for element, field in FIELDS.items():
        label = Message("formats.numbered_column", number=_column_of(element) + 1)
        numbers = without_missing(element, rows.numbers(_column_of(element), label)[order], field.missing)
        if element == "wind_direction":  # the library's converter lets it run past north
            numbers = np.where((numbers < 0) | (numbers > 360), numbers % 360, numbers)
        if delay and element in _SOLAR:
            numbers = np.roll(numbers, -int(delay[1]))
        series.append(FileColumn(label, Meaning(element, scale=1 / field.factor), numbers))
    return Records(text.name, Message("formats.credit_modelica"), series, times, own=own).reading(site, notes)


READER = Reader(recognises=lambda file: line_matching(file.text, _TABLE) is not None, read=_read)
WRITER = Writer(_files, _cautions)
