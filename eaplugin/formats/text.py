"""Delimited text as people and spreadsheets save it, with line numbers kept for error messages."""

import csv
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

from eaplugin.errors import InputError
from eaplugin.files import decode
from eaplugin.weather import Array, Mask

_PADDING = ' \t"\u3000\u00a0'


@dataclass(frozen=True)
class Text:
    """A file's name, its lines, and the separator that they use."""

    name: str
    lines: list[str]
    separator: str

    def fields(self, index: int) -> list[str]:
        """Return the trimmed fields of one header line, without the empty ones that spreadsheets add at its end."""
        try:
            cells = next(csv.reader([self.lines[index]], delimiter=self.separator, skipinitialspace=True), [])
        except csv.Error as error:
            raise InputError(f"{self.name}, line {index + 1} cannot be read: {error}.") from None
        cells = [cell.strip(_PADDING) for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def number(self, cell: str) -> float:
        """Return a header field as a number, or NaN."""
        try:
            return float(unicodedata.normalize("NFKC", cell).replace("\u2212", "-").replace(",", "."))
        except ValueError:
            return np.nan


def read_text(path: Path) -> Text:
    """Read a text file in any usual encoding and with any line ends."""
    try:
        content, _ = decode(path.read_bytes())
    except OSError as error:
        cause = "it is a folder" if path.is_dir() else error.strerror
        raise InputError(f"Cannot read the weather file {path}: {cause}.") from None
    if "\0" in content:
        raise InputError(f"{path.name} is not a text file. Give an EPW, or an hourly CSV from JMA.")
    lines = content.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    sample = "".join(lines[:200])
    return Text(path.name, lines, max("\t;,", key=sample.count))


class Rows:
    """The data rows of a `Text` from one line on, by column. Empty rows are left out."""

    def __init__(self, text: Text, first_line: int, width: int) -> None:
        self._text = text
        line = pl.col("line")
        frame = pl.DataFrame({"line": text.lines[first_line:]}, schema={"line": pl.String})
        frame = frame.with_row_index("number", first_line + 1)
        frame = frame.filter(line.str.strip_chars(_PADDING + text.separator + "\x1a") != "")
        if frame.is_empty():
            raise InputError(f"{text.name} has a header but no rows of weather.")
        self._numbers = frame["number"].to_numpy()
        # "1,234" may be a thousand or about one, and splitting it would shift every later column.
        split_cell = frame["line"].str.contains(rf'^(?:[^"]*"[^"]*")*[^"]*"[^"]*{text.separator}').to_numpy()
        self.refuse(split_cell, f"a quoted value has {text.separator!r} in it. Save the numbers without separators")
        self._cells = frame["line"].str.split_exact(text.separator, width - 1).struct.unnest()
        #: The number of fields in each row.
        self.widths = frame["line"].str.count_matches(text.separator, literal=True).to_numpy() + 1

    def __len__(self) -> int:
        return len(self._numbers)

    def strings(self, column: int) -> pl.Series:
        """Return a column's trimmed cells; a row too short for it gives an empty one."""
        return self._cells.to_series(column).str.strip_chars(_PADDING).fill_null("")

    def numbers(self, column: int, what: str, blanks: Collection[str] = ()) -> Array:
        """Return a column as numbers. Empty cells and `blanks` are NaN, and any other text is an error."""
        cells = self.strings(column)
        plain = cells if self._text.separator == "," else cells.str.replace(",", ".", literal=True)
        values = plain.cast(pl.Float64, strict=False)
        unread = values.is_null() & ~cells.is_in(["", *blanks])
        self.refuse(unread.to_numpy(), f"{what} should be a number", cells)
        numbers = values.to_numpy()
        return np.where(np.abs(numbers) < 1e15, numbers, np.nan)

    def refuse(self, wrong: Mask, cause: str, cells: pl.Series | None = None) -> None:
        """Raise an error about the first wrong row, if there is one."""
        if wrong.any():
            row = int(wrong.argmax())
            found = "" if cells is None else f", but it is {cells[row][:40]!r}"
            raise InputError(f"{self._text.name}, line {self._numbers[row]}: {cause}{found}.")
