"""The cells of a table, column by column, whether they are in a text file or in a DataFrame."""

import copy
from collections.abc import Callable, Collection
from typing import Any, Protocol, Self, TypeAlias

import numpy as np
import pandas as pd
import polars as pl

from eaplugin.errors import InputError
from eaplugin.ingest.csv_output import offset_as_text
from eaplugin.messages import Message
from eaplugin.weather import Array, Integers, Mask

#: The method `Cells.refuse`, for functions that need nothing else of a table.
Refuse: TypeAlias = Callable[[Mask, str, pl.Series | None], None]

_LONGEST_QUOTE = 40  # characters of a wrong cell that an error shows
_LARGEST_NUMBER = 1e15
_SMALLEST_NUMBER = 1e-15


class Cells(Protocol):
    """What a reader needs of a table. `text.Rows` gives it for a file, and `FrameCells` for a DataFrame."""

    def take(self, rows: Integers) -> Self:
        """Return some of the rows, in the order given. Errors still give their first places."""

    def strings(self, column: int) -> pl.Series:
        """Return a column's cells as trimmed text."""

    def numbers(self, column: int, what: str, blanks: Collection[str] = ()) -> Array:
        """Return a column as numbers. Empty cells and `blanks` are NaN. Other text is an error that names `what`."""

    def refuse(self, wrong: Mask, cause: str, cells: pl.Series | None = None) -> None:
        """Raise an error about the first `wrong` row, if there is one, and quote its cell from `cells`."""


def without_extremes(numbers: Array) -> Array:
    """Turn numbers that would overflow in sums into NaN, and those that would overflow in quotients into 0."""
    size = np.abs(numbers)
    return np.where(size < _LARGEST_NUMBER, np.where(size < _SMALLEST_NUMBER, 0.0, numbers), np.nan)


def cause_with_cell(cause: str, cells: pl.Series | None, row: int) -> str:
    """Add to the cause of an error what was found in the row."""
    if cells is None:
        return cause
    return Message("text.with_cell", cause=cause, found=cells[row][:_LONGEST_QUOTE])


class FrameCells:
    """The `Cells` of a DataFrame. An index of times is the first column, and has an empty label."""

    def __init__(self, frame: pd.DataFrame, name: str) -> None:
        if not isinstance(frame, pd.DataFrame) or frame.empty:
            raise InputError(Message("text.not_a_dataframe"))
        self._name = name
        self._columns: list[pd.Series[Any]] = [frame.iloc[:, position] for position in range(frame.shape[1])]
        self.labels = [str(label) for label in frame.columns]
        if isinstance(frame.index, pd.DatetimeIndex):
            self._columns.insert(0, frame.index.to_series())
            self.labels.insert(0, "")
        self._row_numbers = np.arange(len(frame))

    def take(self, rows: Integers) -> Self:
        """Return some of the rows, in the order given. They keep their numbers."""
        taken = copy.copy(self)
        taken._columns = [column.iloc[rows] for column in self._columns]
        taken._row_numbers = self._row_numbers[rows]
        return taken

    def strings(self, column: int) -> pl.Series:
        """Return a column's cells as trimmed text."""
        values = self._columns[column]
        if pd.api.types.is_datetime64_any_dtype(values):
            return _times_as_text(pd.DatetimeIndex(values))
        return pl.Series(["" if pd.isna(value) else str(value).strip() for value in values], dtype=pl.String)

    def numbers(self, column: int, what: str, blanks: Collection[str] = ()) -> Array:
        """Return a column as numbers. Empty cells and `blanks` are NaN. Other text is an error that names `what`."""
        values = self._columns[column]
        numbers = pd.to_numeric(values, errors="coerce").to_numpy(np.float64, na_value=np.nan)
        if not pd.api.types.is_numeric_dtype(values):
            cells = self.strings(column)
            is_blank = cells.is_in(["", *blanks]).to_numpy()
            self.refuse(np.isnan(numbers) & ~is_blank, Message("text.not_a_number", what=what), cells)
        return without_extremes(numbers)

    def refuse(self, wrong: Mask, cause: str, cells: pl.Series | None = None) -> None:
        """Raise an error about the first `wrong` row, if there is one, and quote its cell from `cells`."""
        if wrong.any():
            row = int(wrong.argmax())
            cause = cause_with_cell(cause, cells, row)
            number = int(self._row_numbers[row])
            raise InputError(Message("text.wrong_frame_row", name=self._name, row=number, cause=cause))


def _times_as_text(times: pd.DatetimeIndex) -> pl.Series:
    """Write times as in 2020-07-21 13:05:00.000+09:00, so that they are read as a file's are."""
    clock = times.tz_localize(None)
    text = pl.Series(clock.to_numpy("datetime64[ms]")).dt.to_string("%Y-%m-%d %H:%M:%S%.3f")
    if times.tz is not None:
        seconds_ahead = np.nan_to_num((clock - times.tz_convert(None)).total_seconds())
        minutes_ahead = pl.Series(seconds_ahead // 60).cast(pl.Int64)
        text = text + minutes_ahead.replace_strict({each: offset_as_text(each) for each in minutes_ahead.unique()})
    return text.fill_null("")
