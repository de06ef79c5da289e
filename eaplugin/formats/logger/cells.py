"""A CSV file and a DataFrame, made to look alike."""

from collections.abc import Collection, Mapping
from typing import Any, Protocol

import numpy as np
import pandas as pd
import polars as pl

from eaplugin.errors import InputError
from eaplugin.formats.logger.names import header_score
from eaplugin.ingest.text import Rows, Text, workable
from eaplugin.weather import Array, Mask


class Cells(Protocol):
    """Rows by column, as `Rows` gives them."""

    def strings(self, column: int) -> pl.Series: ...
    def numbers(self, column: int, what: str, blanks: Collection[str] = ()) -> Array: ...
    def refuse(self, wrong: Mask, cause: str, cells: pl.Series | None = None) -> None: ...


def header_line(text: Text, columns: Mapping[str, str]) -> int | None:
    """Return the line that names the most columns, if any names two, or one beside a first column without a name."""
    scores = [
        header_score(cells, columns) + (len(cells) > 1 and not cells[0]) / 2
        for cells in map(text.fields, range(min(len(text.lines), 60)))
    ]
    return int(np.argmax(scores)) if max(scores) > 1 else None


def csv_table(text: Text, line: int) -> tuple[list[str], list[str], Rows]:
    """Return the labels, the row of units if there is one, and the rows below them."""
    labels = text.fields(line)
    first, below = line + 1, []
    while first < min(len(text.lines), line + 8):
        cells = text.fields(first)
        if any(character.isdecimal() for cell in cells[:1] for character in cell) or any(
            np.isfinite(text.number(cell)) for cell in cells
        ):
            break
        below += [cells] if cells else []
        first += 1
    rows = Rows(text, first, len(labels) + 1)
    rows.refuse((rows.strings(len(labels)) != "").to_numpy(), "the row has more values than the header has names")
    rows.refuse(rows.widths < min(np.median(rows.widths), len(labels)), "the row is cut short")
    return labels, below[0] if below else [], rows


class FrameCells:
    """A DataFrame's index, if that is its time, and its columns."""

    def __init__(self, frame: pd.DataFrame, name: str) -> None:
        if not isinstance(frame, pd.DataFrame) or frame.empty:
            raise InputError("The weather must be a pandas DataFrame that has rows.")
        self._name = name
        self._columns: list[pd.Series[Any]] = [frame.iloc[:, position] for position in range(frame.shape[1])]
        self.labels = [str(label) for label in frame.columns]
        if isinstance(frame.index, pd.DatetimeIndex):
            self._columns.insert(0, frame.index.to_series())
            self.labels.insert(0, "")

    def strings(self, column: int) -> pl.Series:
        values = self._columns[column]
        if pd.api.types.is_datetime64_any_dtype(values):
            times = pd.DatetimeIndex(values)
            clock = times.tz_localize(None)
            text = pl.Series(clock.to_numpy("datetime64[ms]")).dt.to_string("%Y-%m-%d %H:%M:%S%.3f")
            if times.tz is not None:
                minutes = pl.Series(np.nan_to_num((clock - times.tz_convert(None)).total_seconds()) // 60).cast(
                    pl.Int64
                )
                zones = {m: f"{'-' if m < 0 else '+'}{abs(m) // 60:02}:{abs(m) % 60:02}" for m in minutes.unique()}
                text = text + minutes.replace_strict(zones)
            return text.fill_null("")
        return pl.Series(["" if pd.isna(value) else str(value).strip() for value in values], dtype=pl.String)

    def numbers(self, column: int, what: str, blanks: Collection[str] = ()) -> Array:
        values = self._columns[column]
        numbers = pd.to_numeric(values, errors="coerce").to_numpy(np.float64, na_value=np.nan)
        if not pd.api.types.is_numeric_dtype(values):
            cells = self.strings(column)
            self.refuse(np.isnan(numbers) & ~cells.is_in(["", *blanks]).to_numpy(), f"{what} should be a number", cells)
        return workable(numbers)

    def refuse(self, wrong: Mask, cause: str, cells: pl.Series | None = None) -> None:
        if wrong.any():
            row = int(wrong.argmax())
            found = "" if cells is None else f", but it is {cells[row][:40]!r}"
            raise InputError(f"{self._name}, row {row} (counted from 0): {cause}{found}.")
