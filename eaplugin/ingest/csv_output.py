"""Numbers, times and users' text as the cells of a CSV file."""

import io
import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import polars as pl

#: A spreadsheet runs a cell that begins with one of these signs. A negative number is harmless.
_FORMULA = re.compile(r"[=+@]|-(?![\d.]*$)")


def csv_bytes(rows: "pl.DataFrame", separator: str = ",", line_end: str = "\n") -> bytes:
    """Return rows of numbers as lines of text."""
    buffer = io.BytesIO()
    rows.write_csv(buffer, include_header=False, separator=separator, line_terminator=line_end, float_scientific=False)
    return buffer.getvalue()


def offset_as_text(minutes_ahead: int) -> str:
    """Write a clock's minutes ahead of UTC as in "+09:00"."""
    sign = "-" if minutes_ahead < 0 else "+"
    hours, minutes = divmod(abs(minutes_ahead), 60)
    return f"{sign}{hours:02}:{minutes:02}"


def as_cell(text: str) -> str:
    """Keep any text on one line, and keep a spreadsheet from taking it for a formula."""
    printable = "".join(character if character.isprintable() else " " for character in text).strip()
    return f"'{printable}" if _FORMULA.match(printable) else printable


def as_field(text: str) -> str:
    """Do as `as_cell` does, for a format that cannot quote a comma."""
    return as_cell(text.replace(",", ";").replace('"', "'"))
