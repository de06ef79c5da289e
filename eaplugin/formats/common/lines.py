"""Finding a format's lines in a text, and cutting them into cells. Errors keep the file's line numbers."""

import dataclasses
import io
import re
from collections.abc import Callable, Sequence

import polars as pl

from eaplugin.errors import InputError
from eaplugin.ingest.table import Table
from eaplugin.ingest.text import END_OF_FILE, Rows, Text
from eaplugin.ingest.units import plain_spelling
from eaplugin.messages import Message

#: A format's first line is looked for among this many, so that a title or empty lines may stand above it.
_LINES_SEARCHED = 60


def first_line(text: Text, fits: Callable[[int], object]) -> int | None:
    """Return the index of the first of a text's early lines that fits."""
    return next((line for line in range(min(len(text.lines), _LINES_SEARCHED)) if fits(line)), None)


def line_matching(text: Text, pattern: str) -> int | None:
    """Return the index of the first early line that starts with a pattern, in any letter case."""
    return first_line(text, lambda line: re.match(pattern, text.lines[line], re.IGNORECASE))


def plain_fields(text: Text, line: int) -> list[str]:
    """Return a line's fields in lower case, without blanks and signs. A line that cannot be split has none."""
    try:
        return [plain_spelling(field) for field in text.fields(line)]
    except InputError:
        return []


def line_with_labels(text: Text, *labels: str) -> int | None:
    """Return the index of the first early line that has all of some labels, which are spelled as `plain_fields`."""
    return first_line(text, lambda line: set(labels) <= set(plain_fields(text, line)))


def next_filled_line(text: Text, line: int) -> int:
    """Return the index of the first line after another that is not empty."""
    for later in range(line + 1, len(text.lines)):
        if text.fields(later):
            return later
    raise InputError(Message("text.no_rows", name=text.name))


def wrong_line(text: Text, line: int, cause: Message) -> InputError:
    """Return the error about the line with some index."""
    return InputError(Message("text.wrong_line", name=text.name, line=line + 1, cause=cause))


def with_lines(text: Text, lines: pl.Series, separator: str) -> Text:
    """Return a text that has other lines in the same places."""
    content = str(lines.str.join("\n").item()).encode()
    return dataclasses.replace(text, open=lambda: io.BytesIO(content), encoding="utf-8", separator=separator)


def labelled_table(text: Text, header: int) -> Table:
    """Return the table whose labels are on a line. Every row must have as many cells as the labels."""
    labels = text.fields(header)
    rows = Rows(text, header + 1, len(labels) + 1)
    rows.refuse((rows.strings(len(labels)) != "").to_numpy(), Message("formats.long_row", cells=len(labels)))
    rows.refuse(rows.widths < len(labels), Message("formats.short_row", cells=len(labels)))
    return Table(text.name, labels, (), rows)


def fixed_columns(text: Text, first: int, spans: Sequence[tuple[int, int]]) -> Rows:
    """Cut the lines from `first` on into cells. A span is a cell's first and last column, counted from 1."""
    line = pl.col("line").str.replace_all(END_OF_FILE, "", literal=True).str.replace_all("\t", " ", literal=True)
    cells = [pl.col("line").str.slice(start - 1, end - start + 1) for start, end in spans]
    lines = text.every_line().to_frame("line").select(line).select(pl.concat_str(cells, separator="\t")).to_series()
    return Rows(with_lines(text, lines, "\t"), first, len(spans))


def blank_separated(text: Text, first: int, width: int, comment: str) -> Rows:
    """Cut the lines from `first` on at blanks, commas or semicolons. The sign `comment` starts a comment."""
    lines = text.every_line().str.replace(f"{comment}.*", "").str.strip_chars(' \t",;')
    # Where blanks or semicolons part the cells, a comma between digits is a decimal comma.
    has_other_separator = lines[first:].str.contains(r"\d[ \t;]+[-\d]").any()
    separators = r"(?:,?[ \t;])+" if has_other_separator else r"[ \t,]+"
    rows = Rows(with_lines(text, lines.str.replace_all(separators, "\t"), "\t"), first, width)
    rows.refuse(rows.widths < width, Message("formats.short_row", cells=width))
    rows.refuse(rows.widths != rows.widths[0], Message("formats.uneven_row", cells=int(rows.widths[0])))
    return rows
