"""eaplugin's own CSV: lines of facts that start with #, a line of labels, and the rows."""

import csv
import dataclasses
import io
import re
from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from eaplugin.errors import InputError
from eaplugin.formats.own_tables.contents import counted_on, facts_of, frames_of, reading_of, site_in, unit_of
from eaplugin.ingest.csv_output import as_cell, csv_bytes, offset_as_text
from eaplugin.ingest.reading import InputFile, Reader, Request
from eaplugin.ingest.stamps import parse_stamps
from eaplugin.ingest.text import Rows, Text
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.weather import Integers
from eaplugin.writing import ExportJob, Writer

#: The mark and the labels are looked for in this many lines, which leaves room for lines that a user has added.
_LINES_TO_MARK = 40
_LINES_TO_LABELS = 60
_FACT = re.compile(r'"?# *(?P<key>\w+)"?(?P<separator>[,;\t|]|$)')


def _header(job: ExportJob, labels: Sequence[str]) -> bytes:
    stream = io.StringIO()
    lines = csv.writer(stream, lineterminator="\n")
    for key, value in facts_of(job, "csv").items():
        lines.writerow([f"# {key}", as_cell(value)])
    lines.writerow(["# unit", *map(unit_of, labels[1:])])
    lines.writerow(labels)
    header = stream.getvalue()
    # Excel takes a file for UTF-8 only if it starts with a byte-order mark.
    return header.encode("utf-8" if header.isascii() else "utf-8-sig")


def _chunks(job: ExportJob) -> Iterator[bytes]:
    stamps = pl.col("time").dt.to_string("%Y-%m-%dT%H:%M:%S" + offset_as_text(round(60 * job.site.utc_offset)))
    for index, frame in enumerate(frames_of(job)):
        if index == 0:
            yield _header(job, frame.columns)
        yield csv_bytes(frame.with_columns(stamps))


def _recognises(file: InputFile) -> bool:
    return any("[eaplugin-csv " in line for line in file.text.lines[:_LINES_TO_MARK])


def _read(file: InputFile, request: Request) -> Reading:
    """Read the CSV, also after a spreadsheet has saved it."""
    facts = _facts_in(file.text)
    line, labels = _labels_in(file.text)
    rows = Rows(file.text, line + 1, len(labels) + 1)
    beyond_labels = rows.strings(len(labels))
    rows.refuse(rows.widths < len(labels), Message("logger.row_cut_short"))
    rows.refuse((beyond_labels != "").to_numpy(), Message("logger.row_too_long"))
    ends = _local_ends(rows, labels.index("time"), site_in(file.name, facts).utc_offset)
    return reading_of(file, facts, ends, labels, lambda label: rows.numbers(labels.index(label), label))


def _facts_in(text: Text) -> dict[str, str]:
    facts = {}
    for index, line in enumerate(text.lines[:_LINES_TO_LABELS]):
        found = _FACT.match(line)
        if found:
            # A program that changes the rows' separator may have left this line's as it was.
            cells = dataclasses.replace(text, separator=found["separator"] or ",").fields(index)
            value = ",".join(cells[1:])
            facts[found["key"].casefold()] = value.removeprefix("'")  # `as_cell` puts ' before a formula
    return facts


def _labels_in(text: Text) -> tuple[int, list[str]]:
    """Return the index of the line of labels, and the labels in lower case."""
    for index in range(min(len(text.lines), _LINES_TO_LABELS)):
        labels = [cell.casefold() for cell in text.fields(index)]
        if "time" in labels:
            return index, labels
    raise InputError(Message("own_tables.no_labels", name=text.name))


def _local_ends(rows: Rows, column: int, utc_offset: float) -> Integers:
    """Return the stamps as minutes of local standard time since 1970. A stamp without an offset is local already."""
    stamps = parse_stamps(rows.strings(column), rows.refuse)
    ends = np.round(stamps.standard_minutes(utc_offset)).astype(np.int64)
    rows.refuse_disorder(counted_on(ends))
    return ends


READER = Reader(_recognises, _read)
WRITER = Writer(lambda job, path: {path: _chunks(job)}, takes_surfaces=True)
