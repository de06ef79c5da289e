"""Delimited text as people and spreadsheets save it, with line numbers kept for error messages."""

import codecs
import csv
import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

from eaplugin.errors import InputError
from eaplugin.files import decode, unreadable
from eaplugin.weather import Array, Integers, Mask

#: Thirty years of minutes take 2.9 GB as an EPW with every field.
LARGEST_FILE = 4 << 30
_HEAD, _CHUNK = 1 << 18, 1 << 24  # bytes
_PADDING = ' \t"\u3000\u00a0'


@contextmanager
def opened(path: Path) -> Iterator[io.BufferedIOBase]:
    """Open a weather file, which may be packed with gzip, and turn every failure to read it into an `InputError`."""
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            raise InputError(f"{path} is not an ordinary file.")
        check_size(path, path.stat().st_size)
        with path.open("rb") as stream:
            yield gzip.GzipFile(fileobj=stream) if stream.peek(3).startswith(b"\x1f\x8b\x08") else stream
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(f"{path.name} is packed with gzip, but is damaged or cut short.") from None
    except OSError as error:
        raise unreadable("weather file", path, error) from None


def check_size(path: Path, size: int) -> None:
    """Refuse a file beyond `LARGEST_FILE`."""
    if size > LARGEST_FILE:
        raise InputError(
            f"{path.name} is larger than the {LARGEST_FILE >> 30} GiB that eaplugin reads. Split it by years."
        )


def read_head(path: Path) -> bytes:
    """Return the first bytes of a file, which tell its format."""
    with opened(path) as stream:
        return stream.read(_HEAD)


@dataclass(frozen=True)
class Text:
    """A text file's first lines, and the encoding and separator that they use. `Rows` reads the rest."""

    path: Path
    lines: list[str]
    encoding: str
    separator: str

    @property
    def name(self) -> str:
        """The file's name."""
        return self.path.name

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
            number = float(unicodedata.normalize("NFKC", cell).replace("\u2212", "-").replace(",", "."))
        except ValueError:
            return np.nan
        return float(workable(np.array(number)))

    def every_line(self) -> pl.Series:
        """Read the whole file."""
        parts, rest = [], ""
        decoder = codecs.getincrementaldecoder(self.encoding)("replace")
        newlines = io.IncrementalNewlineDecoder(decoder, translate=True)
        with opened(self.path) as stream:
            while chunk := stream.read(_CHUNK):
                check_size(self.path, stream.tell())
                *lines, rest = (rest + newlines.decode(chunk)).split("\n")
                parts.append(pl.Series("line", lines, dtype=pl.String))
                if len(rest) > _HEAD:
                    raise InputError(
                        f"{self.name}, line {sum(map(len, parts)) + 1} is too long to be a row of weather."
                    )
        return pl.concat([*parts, pl.Series("line", (rest + newlines.decode(b"", final=True)).split("\n"))])


def read_text(path: Path) -> Text:
    """Begin to read a text file in any usual encoding and with any line ends."""
    head = read_head(path)
    if len(head) == _HEAD:  # end between two characters
        end = max(head.rfind(b"\n"), head.rfind(b"\r"), 0)
        head = head[: end - end % 2] if b"\0" in head else head[:end]
    content, encoding = decode(head)
    if "\0" in content:
        hint = " Save the workbook as CSV." if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")) else ""
        raise InputError(f"{path.name} is not a text file, nor one of the binary files that eaplugin reads.{hint}")
    if not content.strip():
        raise InputError(f"{path.name} is empty.")
    lines = re.split(r"\r\n|\r|\n", content)[:200]
    return Text(path, lines, encoding, _separator(lines))


def _separator(lines: list[str]) -> str:
    """Return the commonest separator. A decimal comma, which stands in a number before another one, does not count."""
    whole = re.sub(r"(?<=\d),(?=\d+[\t;|])", "", "".join(lines))
    return max("\t;|,", key=whole.count)


class Rows:
    """The data rows of a `Text` from one line on, by column. Empty rows are left out."""

    def __init__(self, text: Text, first_line: int, width: int) -> None:
        self._text = text
        line, separator = pl.col("line"), re.escape(text.separator).replace("\\\t", "\t")
        frame = text.every_line()[first_line:].to_frame().with_row_index("number", first_line + 1)
        frame = frame.filter(line.str.strip_chars(_PADDING + text.separator + "\x1a") != "")
        if frame.is_empty():
            raise InputError(f"{text.name} has a header but no rows of weather.")
        self._numbers = frame["number"].to_numpy()
        self.refuse(frame["line"].str.contains("\0", literal=True).to_numpy(), "the row is binary data, not text")
        # "1,234" may be a thousand or about one, and splitting it would shift every later column.
        split_cell = frame["line"].str.contains(rf'^(?:[^"]*"[^"]*")*[^"]*"[^"]*{separator}').to_numpy()
        self.refuse(split_cell, f"a quoted value has {text.separator!r} in it. Save the numbers without separators")
        self._cells = frame["line"].str.split_exact(text.separator, width - 1).struct.unnest()
        #: The number of fields in each row.
        self.widths = frame["line"].str.count_matches(text.separator, literal=True).to_numpy() + 1

    def __len__(self) -> int:
        return len(self._numbers)

    def strings(self, column: int) -> pl.Series:
        """Return a column's trimmed cells; a row too short for it gives an empty one."""
        return self._cells.to_series(column).str.strip_chars(_PADDING + "\x1a").fill_null("")

    def numbers(self, column: int, what: str, blanks: Collection[str] = ()) -> Array:
        """Return a column as numbers. Empty cells and `blanks` are NaN, and any other text is an error."""
        values = self._cells.to_series(column).cast(pl.Float64, strict=False)
        if values.has_nulls():
            cells = self.strings(column)
            plain = cells.str.normalize("NFKC").str.replace("\u2212", "-", literal=True)
            plain = plain if self._text.separator == "," else plain.str.replace(",", ".", literal=True)
            values = plain.cast(pl.Float64, strict=False)
            self.refuse(
                (values.is_null() & ~cells.is_in(["", *blanks])).to_numpy(), f"{what} should be a number", cells
            )
        return workable(values.to_numpy())

    def refuse(self, wrong: Mask, cause: str, cells: pl.Series | None = None) -> None:
        """Raise an error about the first wrong row, if there is one."""
        if wrong.any():
            row = int(wrong.argmax())
            found = "" if cells is None else f", but it is {cells[row][:40]!r}"
            raise InputError(f"{self._text.name}, line {self._numbers[row]}: {cause}{found}.")

    def refuse_disorder(self, times: Array | Integers) -> None:
        """Refuse the first row whose time is not later than the one before."""
        self.refuse(np.diff(times, prepend=times[0] - 1) <= 0, "the time repeats or goes back. Check the rows' order")


def workable(numbers: Array) -> Array:
    """Turn numbers that would overflow in sums or quotients into NaN or 0."""
    return np.where(np.abs(numbers) < 1e15, np.where(np.abs(numbers) < 1e-15, 0.0, numbers), np.nan)


def csv_bytes(rows: pl.DataFrame, separator: str = ",", line_end: str = "\n") -> bytes:
    """Return rows of numbers as lines of text."""
    buffer = io.BytesIO()
    rows.write_csv(buffer, include_header=False, separator=separator, line_terminator=line_end, float_scientific=False)
    return buffer.getvalue()


def as_cell(text: str) -> str:
    """Keep any text on one line, and keep a spreadsheet from taking it for a formula."""
    printable = "".join(character if character.isprintable() else " " for character in text).strip()
    return f"'{printable}" if re.match(r"[=+@]|-(?![\d.]*$)", printable) else printable


def as_field(text: str) -> str:
    """Do as `as_cell` for a format that knows no quotes."""
    return as_cell(text.replace(",", ";").replace('"', "'"))
