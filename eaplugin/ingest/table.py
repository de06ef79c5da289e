"""A table with labelled columns, from a text file or from a DataFrame."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from eaplugin.ingest.cells import Cells, FrameCells


class Table(NamedTuple):
    """A table's name in messages, its labels, its row of units if it has one, and its cells."""

    name: str
    labels: Sequence[str]
    unit_row: Sequence[str]
    cells: Cells
    #: The header's other rows below the labels.
    other_rows: Sequence[Sequence[str]] = ()
    #: The fields of each line above the labels.
    title: Sequence[Sequence[str]] = ()


def table_from_frame(frame: pd.DataFrame, name: str) -> Table:
    """Return a DataFrame as a table."""
    cells = FrameCells(frame, name)
    return Table(name, cells.labels, (), cells)
