"""Delimited text as people and spreadsheets save it, with line numbers kept for error messages."""

import codecs
import csv
import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import numpy as np
import polars as pl

from eaplugin.errors import InputError
from eaplugin.files import decode, unreadable
from eaplugin.ingest.cells import cause_with_cell, without_extremes
from eaplugin.messages import Message
from eaplugin.weather import Array, Integers, Mask

#: `with open() as stream` gives a file's bytes from the start, with gzip unpacked.
Opener: TypeAlias = Callable[[], AbstractContextManager[io.BufferedIOBase]]

_GIB = 2**30
#: Thirty years of minutes take 2.9 GB as an EPW with every field.
LARGEST_FILE = 4 * _GIB
HEAD_BYTES = 2**18  # the start of a file, from which its format is told; no line may be longer
_HEAD_LINES = 200
_CHUNK_BYTES = 2**24

_GZIP_SIGNATURE = b"\x1f\x8b\x08"
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # .xlsx and .xls
_SEPARATORS = "\t;|,"
#: What is trimmed from a cell: blanks, quotes, and the full-width and no-break spaces.
_PADDING = ' \t"\u3000\u00a0'
_END_OF_FILE = "\x1a"  # written by MS-DOS programs
_MINUS_SIGN = "\u2212"


@contextmanager
def opened(path: Path) -> Iterator[io.BufferedIOBase]:
    """Open a weather file, which may be packed with gzip, and turn every failure to read it into an `InputError`."""
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            raise InputError(Message("text.not_an_ordinary_file", path=str(path)))
        check_size(path.name, path.stat().st_size)
        with path.open("rb") as stream:
            is_packed = stream.peek(len(_GZIP_SIGNATURE)).startswith(_GZIP_SIGNATURE)
            yield gzip.GzipFile(fileobj=stream) if is_packed else stream
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(Message("text.damaged_gzip", name=path.name)) from None
    except OSError as error:
        raise unreadable("weather file", path, error) from None


def check_size(name: str, size: int) -> None:
    """Refuse a file whose size [bytes] is beyond `LARGEST_FILE`."""
    if size > LARGEST_FILE:
        raise InputError(Message("text.too_large", name=name, limit=LARGEST_FILE // _GIB))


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
                check_size(self.name, stream.tell())  # a packed file shows its true size only while it is read
                *lines, unfinished_line = (unfinished_line + decoder.decode(chunk)).split("\n")
                parts.append(pl.Series("line", lines, dtype=pl.String))
                if len(unfinished_line) > HEAD_BYTES:
                    raise InputError(Message("text.line_too_long", name=self.name, line=sum(map(len, parts)) + 1))
        last_lines = (unfinished_line + decoder.decode(b"", final=True)).split("\n")
        return pl.concat([*parts, pl.Series("line", last_lines)])


def read_text(path: Path) -> Text:
    """Begin to read a text file on disk."""
    return text_from(path.name, read_head(path), lambda: opened(path))


def text_from(name: str, head: bytes, open: Opener) -> Text:
    """Begin to read text in any usual encoding and with any line ends. `head` is its first `HEAD_BYTES`."""
    if len(head) == HEAD_BYTES:
        head = _whole_lines(head)
    content, encoding = decode(head)
    if "\0" in content:
        if head.startswith(_WORKBOOK_SIGNATURES):
            raise InputError(Message("text.workbook", name=name))
        raise InputError(Message("text.not_text", name=name))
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
        numbered = text.every_line()[first_line:].to_frame().with_row_index("number", first_line + 1)
        numbered = numbered.filter(pl.col("line").str.strip_chars(_PADDING + text.separator + _END_OF_FILE) != "")
        if numbered.is_empty():
            raise InputError(Message("text.no_rows", name=text.name))
        self._line_numbers = numbered["number"].to_numpy()
        lines = numbered["line"]
        self.refuse(lines.str.contains("\0", literal=True).to_numpy(), Message("text.binary_row"))
        # "1,234" may be a thousand or about one, and splitting it would shift every later column.
        self.refuse(
            _has_quoted_separator(lines, text.separator), Message("text.quoted_separator", separator=text.separator)
        )
        self._cells = lines.str.split_exact(text.separator, width - 1).struct.unnest()
        #: The number of fields in each row.
        self.widths = lines.str.count_matches(text.separator, literal=True).to_numpy() + 1

    def __len__(self) -> int:
        return len(self._line_numbers)

    def strings(self, column: int) -> pl.Series:
        """Return a column's trimmed cells; a row too short for it gives an empty one."""
        return self._cells.to_series(column).str.strip_chars(_PADDING + _END_OF_FILE).fill_null("")

    def numbers(self, column: int, what: str, blanks: Collection[str] = ()) -> Array:
        """Return a column as numbers. Empty cells and `blanks` are NaN. Other text is an error that names `what`."""
        values = self._cells.to_series(column).cast(pl.Float64, strict=False)
        if values.has_nulls():  # only then is the slower, tolerant reading needed
            cells = self.strings(column)
            plain = cells.str.normalize("NFKC").str.replace(_MINUS_SIGN, "-", literal=True)
            if self._text.separator != ",":
                plain = plain.str.replace(",", ".", literal=True)
            values = plain.cast(pl.Float64, strict=False)
            is_other_text = values.is_null() & ~cells.is_in(["", *blanks])
            self.refuse(is_other_text.to_numpy(), Message("text.not_a_number", what=what), cells)
        return without_extremes(values.to_numpy())

    def refuse(self, wrong: Mask, cause: str, cells: pl.Series | None = None) -> None:
        """Raise an error about the first `wrong` row, if there is one, and quote its cell from `cells`.

        The `cause` is a `Message` of whole sentences, which follow "a.csv, line 9: ".
        """
        if wrong.any():
            row = int(wrong.argmax())
            line = int(self._line_numbers[row])
            cause = cause_with_cell(cause, cells, row)
            raise InputError(Message("text.wrong_line", name=self._text.name, line=line, cause=cause))

    def refuse_disorder(self, times: Array | Integers) -> None:
        """Refuse the first row whose time is not later than the one before."""
        self.refuse(np.diff(times, prepend=times[0] - 1) <= 0, Message("text.rows_out_of_order"))


def _has_quoted_separator(lines: pl.Series, separator: str) -> Mask:
    """Tell the lines in which a separator follows an odd number of quotes."""
    pattern = r"\|" if separator == "|" else separator
    return lines.str.contains(rf'^(?:[^"]*"[^"]*")*[^"]*"[^"]*{pattern}').to_numpy()
