"""Delimited text as people and spreadsheets save it, with line numbers kept for error messages."""

import codecs
import copy
import csv
import io
import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np
import polars as pl

from eaplugin.errors import InputError
from eaplugin.ingest.cells import cause_with_cell, without_extremes
from eaplugin.ingest.encodings import DAMAGED, decode_head
from eaplugin.ingest.packing import HEAD_BYTES, Opener, opened
from eaplugin.ingest.quotes import INNER_SEPARATOR, with_whole_cells
from eaplugin.messages import Message
from eaplugin.weather import Array, Integers, Mask

_HEAD_LINES = 200
_CHUNK_BYTES = 2**20
_MOST_LINES = 32_000_000  # sixty years of minutes
#: A table whose rows lack more cells than this is not split, because each absent cell would take memory too.
_MOST_ABSENT_CELLS = 50_000_000

_CONTAINER_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # zip or .xlsx, and .xls
_SEPARATORS = "\t;|,"
#: What is trimmed from a cell: blanks, quotes, and the full-width and no-break spaces.
_PADDING = ' \t"\u3000\u00a0'
END_OF_FILE = "\x1a"  # written by MS-DOS programs
_MINUS_SIGN = "\u2212"


def read_head(path: Path) -> bytes:
    """Return the first bytes of a file, which tell its format."""
    with opened(path) as stream:
        return stream.read(HEAD_BYTES)


@dataclass(frozen=True)
class Text:
    """A text file's first lines, and the encoding and separator that they use. `Rows` reads the rest."""

    name: str
    open: Opener
    lines: list[str]
    encoding: str
    separator: str
    #: True if each run of blanks in the file stands for the separator.
    blanks_separate: bool = False

    def with_blanks_separating(self) -> Self:
        """Return the text as a table whose cells have blanks between them. A unit in brackets stays with its label."""
        lines = [re.sub(r" (?![(\[])", "\t", " ".join(line.lstrip("#").split())) for line in self.lines]
        return replace(self, lines=lines, separator="\t", blanks_separate=True)

    def fields(self, index: int) -> list[str]:
        """Return the trimmed fields of one header line, without the empty ones that spreadsheets add at its end."""
        try:
            cells = next(csv.reader([self.lines[index]], delimiter=self.separator, skipinitialspace=True), [])
        except csv.Error as error:
            raise InputError(Message("text.bad_line", name=self.name, line=index + 1, cause=str(error))) from None
        cells = [cell.strip(_PADDING) for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def number(self, cell: str) -> float:
        """Return a header field as a number, or NaN. It may have full-width digits or a decimal comma."""
        try:
            number = float(unicodedata.normalize("NFKC", cell).replace(_MINUS_SIGN, "-").replace(",", "."))
        except ValueError:
            return np.nan
        return float(without_extremes(np.array(number)))

    def every_line(self) -> pl.Series:
        """Read the whole file, a chunk at a time."""
        characters = codecs.getincrementaldecoder(self.encoding)("replace")
        decoder = io.IncrementalNewlineDecoder(characters, translate=True)
        parts = []
        unfinished_line = ""
        with self.open() as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                *lines, unfinished_line = (unfinished_line + decoder.decode(chunk)).split("\n")
                parts.append(pl.Series("line", lines, dtype=pl.String))
                if sum(map(len, parts)) > _MOST_LINES:
                    raise InputError(Message("text.too_many_lines", name=self.name, limit=_MOST_LINES))
                if len(unfinished_line) > HEAD_BYTES:
                    raise InputError(Message("text.line_too_long", name=self.name, line=sum(map(len, parts)) + 1))
        last_lines = (unfinished_line + decoder.decode(b"", final=True)).split("\n")
        whole = pl.concat([*parts, pl.Series("line", last_lines)])
        return whole.str.strip_chars().str.replace_all(r"\s+", "\t") if self.blanks_separate else whole


def read_text(path: Path) -> Text:
    """Begin to read a text file on disk."""
    return text_from(path.name, read_head(path), lambda: opened(path))


def text_from(name: str, head: bytes, open: Opener) -> Text:
    """Begin to read text in any usual encoding and with any line ends. `head` is its first `HEAD_BYTES`."""
    is_one_long_line = len(head) == HEAD_BYTES and not _whole_lines(head).strip() and bool(head.strip())
    if len(head) == HEAD_BYTES and not is_one_long_line:
        head = _whole_lines(head)
    content, encoding = decode_head(head)
    if "\0" in content:
        if head.startswith(_CONTAINER_SIGNATURES):
            raise InputError(Message("text.workbook", name=name))
        raise InputError(Message("text.not_text", name=name))
    if is_one_long_line:
        raise InputError(Message("text.no_line_break", name=name, kibibytes=HEAD_BYTES // 1024))
    if not content.strip():
        raise InputError(Message("text.empty", name=name))
    lines = re.split(r"\r\n|\r|\n", content)[:_HEAD_LINES]
    return Text(name, open, lines, encoding, _commonest_separator(lines))


def _whole_lines(head: bytes) -> bytes:
    """Drop the unfinished last line, because it may end in the middle of a character."""
    end = max(head.rfind(b"\n"), head.rfind(b"\r"), 0)
    is_utf16 = b"\0" in head
    return head[: end - end % 2] if is_utf16 else head[:end]


def _commonest_separator(lines: list[str]) -> str:
    """A decimal comma, which stands in a number that ends at another separator, does not count."""
    without_decimal_commas = re.sub(r"(?<=\d),(?=\d+[\t;|])", "", "".join(lines))
    return max(_SEPARATORS, key=without_decimal_commas.count)


class Rows:
    """The `Cells` of a `Text`: its first `width` columns, from `first_line` (counted from 0) on, without empty rows."""

    def __init__(self, text: Text, first_line: int, width: int) -> None:
        self._text = text
        lines = with_whole_cells(text.every_line()[first_line:], text.separator)
        numbered = lines.to_frame().with_row_index("number", first_line + 1)
        any_other_character = f"[^{_PADDING}{text.separator}{END_OF_FILE}]"
        numbered = numbered.filter(pl.col("line").str.contains(any_other_character))
        if numbered.is_empty():
            raise InputError(Message("text.no_rows", name=text.name))
        self._line_numbers = numbered["number"].to_numpy()
        lines = numbered["line"]
        self.refuse(lines.str.contains("\0", literal=True).to_numpy(), Message("text.binary_row"))
        #: The number of fields in each row.
        self.widths = lines.str.count_matches(text.separator, literal=True).to_numpy() + 1
        if width * len(lines) - int(self.widths.sum()) > max(_MOST_ABSENT_CELLS, int(self.widths.sum())):
            self.refuse(self.widths < width / 2, Message("text.row_cut_short"))
        self._cells = lines.str.split_exact(text.separator, width - 1).struct.unnest()

    def take(self, rows: Integers) -> Self:
        """Return some of the rows, in the order given. They keep their line numbers."""
        taken = copy.copy(self)
        taken._line_numbers = self._line_numbers[rows]
        taken._cells = self._cells[rows]
        taken.widths = self.widths[rows]
        return taken

    def __len__(self) -> int:
        return len(self._line_numbers)

    def strings(self, column: int) -> pl.Series:
        """Return a column's trimmed cells; a row too short for it gives an empty one."""
        cells = self._cells.to_series(column).str.strip_chars(_PADDING + END_OF_FILE).fill_null("")
        return cells.str.replace_all(INNER_SEPARATOR, self._text.separator, literal=True)

    def numbers(self, column: int, what: str, blanks: Collection[str] = ()) -> Array:
        """Return a column as numbers. Empty cells and `blanks` are NaN. Other text is an error that names `what`."""
        values = self._cells.to_series(column).cast(pl.Float64, strict=False)
        if values.has_nulls():  # only then is the slower, tolerant reading needed
            cells = self.strings(column)
            plain = cells.str.normalize("NFKC").str.replace(_MINUS_SIGN, "-", literal=True)
            plain = plain.str.replace(r"^([+-]) +", "${1}")
            self._refuse_doubtful_commas(plain)
            values = plain.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
            is_other_text = values.is_null() & ~cells.is_in(["", *blanks])
            self.refuse(is_other_text.to_numpy(), Message("text.not_a_number", what=what), cells)
        return without_extremes(values.to_numpy())

    def _refuse_doubtful_commas(self, cells: pl.Series) -> None:
        """In a file of commas, a quoted "1,234" may be a thousand or about one. Only a cell such as "1,5" tells."""
        has_comma = cells.str.contains(r"^[+-]?\d+,\d")
        if self._text.separator != "," or not has_comma.any():
            return
        may_be_thousands = cells.str.contains(r"^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$")
        if not (has_comma & ~may_be_thousands).any() or cells.str.contains(".", literal=True).any():
            self.refuse(has_comma.to_numpy(), Message("text.quoted_separator", separator=","), cells)

    def refuse(self, wrong: Mask, cause: str, cells: pl.Series | None = None) -> None:
        """Raise an error about the first `wrong` row, if there is one, and quote its cell from `cells`.

        The `cause` is a `Message` of whole sentences, which follow "a.csv, line 9: ".
        """
        if wrong.any():
            row = int(wrong.argmax())
            line = int(self._line_numbers[row])
            if cells is not None and DAMAGED in cells[row]:
                cause = Message("text.damaged_character", encoding=self._text.encoding.upper())
            cause = cause_with_cell(cause, cells, row)
            raise InputError(Message("text.wrong_line", name=self._text.name, line=line, cause=cause))

    def refuse_disorder(self, times: Array | Integers) -> None:
        """Refuse the first row whose time is not later than the one before."""
        self.refuse(np.diff(times, prepend=times[0] - 1) <= 0, Message("text.rows_out_of_order"))
