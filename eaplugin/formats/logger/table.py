"""Finding the table in a logger's file: its header below any title, its row of units, and its first row of values."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from eaplugin.formats.logger.names import count_known_labels
from eaplugin.ingest.cells import Cells, FrameCells
from eaplugin.ingest.text import Rows, Text
from eaplugin.messages import Message

_LINES_SEARCHED = 60
_MOST_HEADER_LINES = 8  # the labels, and the lines below them such as units and kinds of sampling


class Table(NamedTuple):
    """A table's name in messages, its labels, its row of units if it has one, and its cells."""

    name: str
    labels: Sequence[str]
    unit_row: Sequence[str]
    cells: Cells


def header_line(text: Text, users_labels: Mapping[str, str]) -> int | None:
    """Return the line that names the most columns, if any names two, or one beside a first column without a name."""
    scores = []
    for line in range(min(len(text.lines), _LINES_SEARCHED)):
        labels = text.fields(line)
        known = count_known_labels(labels, users_labels)
        may_have_unnamed_time = len(labels) > 1 and not labels[0]
        scores.append(known + 0.5 if may_have_unnamed_time else known)
    return int(np.argmax(scores)) if max(scores) > 1 else None


def table_from_text(text: Text, header: int) -> Table:
    """Return the table whose labels are on the line `header`, counted from 0."""
    labels = text.fields(header)
    first_row = _first_row_of_values(text, header)
    lines_between = map(text.fields, range(header + 1, first_row))
    unit_row = next((fields for fields in lines_between if fields), [])

    rows = Rows(text, first_row, width=len(labels) + 1)
    rows.refuse((rows.strings(len(labels)) != "").to_numpy(), Message("logger.row_too_long"))
    usual_width = min(np.median(rows.widths), len(labels))
    rows.refuse(rows.widths < usual_width, Message("logger.row_cut_short"))
    return Table(text.name, labels, unit_row, rows)


def _first_row_of_values(text: Text, header: int) -> int:
    """A row of values has a digit in its first cell, which is usually the time, or a number in any cell."""
    limit = min(len(text.lines), header + _MOST_HEADER_LINES)
    for line in range(header + 1, limit):
        cells = text.fields(line)
        begins_with_time = bool(cells) and any(character.isdecimal() for character in cells[0])
        if begins_with_time or any(np.isfinite(text.number(cell)) for cell in cells):
            return line
    return limit


def table_from_frame(frame: pd.DataFrame, name: str) -> Table:
    """Return a DataFrame as a table."""
    cells = FrameCells(frame, name)
    return Table(name, cells.labels, (), cells)
