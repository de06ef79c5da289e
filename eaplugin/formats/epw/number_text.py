"""Columns of numbers as lines of comma-separated text, made faster than polars writes them.

A one-minute year has 18 million numbers, all with few decimals. So each number is cut into groups of three digits, and
the text of a group is looked up in a table. That text is a "cell" of four bytes, whose unused bytes are zero. Deleting
the zero bytes from a line's cells leaves the line.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from eaplugin.weather import Array, Integers

#: One cell for each line, or a single one that all lines share.
Cells: TypeAlias = NDArray[np.uint32]

_CELL_BYTES = 4
_GROUP_DIGITS = 3
_GROUP = 10**_GROUP_DIGITS
_LINES_AT_ONCE = 4000  # their cells fit into the processor's cache


def number_field(values: Array | Integers, decimals: int = 0, separator: str = ",") -> list[Cells]:
    """Return the cells of a separator and a finite number. Its decimals end with no zero, and 0 has no sign."""
    units = np.rint(values * 10**decimals).astype(np.int64)
    lowest = units.min()
    if lowest == units.max():
        units = units[:1]
    size = np.abs(units)
    whole = size // 10**decimals
    fraction = _fraction_cells(size - whole * 10**decimals, decimals)
    if lowest >= 0:
        return [*_whole_cells(whole, separator), *fraction]
    sign = np.where(units < 0, _cells_of([f"{separator}-"]), _cells_of([separator]))
    return [sign, *_whole_cells(whole, ""), *fraction]


def digits_field(prefix: str, digits: NDArray[np.int8]) -> list[Cells]:
    """Return the cells of a comma, a prefix and one row of a table of single digits."""
    start = f",{prefix}".encode()
    length = len(start) + digits.shape[1]
    characters = np.zeros((len(digits), length + -length % _CELL_BYTES), dtype=np.uint8)
    characters[:, : len(start)] = list(start)
    characters[:, len(start) : length] = digits + ord("0")
    return list(characters.view(np.uint32).T)


def lines_of(fields: Sequence[Sequence[Cells]], count: int) -> Iterator[bytes]:
    """Yield `count` lines, some at a time."""
    columns = [*(cells for field in fields for cells in field), _cells_of(["\n"])]
    table = np.empty((len(columns), count), dtype=np.uint32)
    for position, cells in enumerate(columns):
        table[position] = cells
    for first in range(0, count, _LINES_AT_ONCE):
        characters = np.ascontiguousarray(table[:, first : first + _LINES_AT_ONCE].T).view(np.uint8).ravel()
        yield characters.compress(characters != 0).tobytes()  # unlike `bytes.translate`, lets other threads run


def _whole_cells(whole: Integers, separator: str) -> list[Cells]:
    """Return the cells of the digits before the decimal point, the highest first."""
    cells = []
    text_if_first = _first_or_zero
    while whole.max() >= _GROUP:
        higher = whole // _GROUP
        group = whole - higher * _GROUP
        cells.append(_table("", text_if_first).take(np.where(higher > 0, group + _GROUP, group)))
        whole = higher
        text_if_first = _first_or_nothing
    cells.append(_table(separator, text_if_first).take(whole))
    return cells[::-1]


def _fraction_cells(fraction: Integers, decimals: int) -> list[Cells]:
    """Return the cells of the decimal point and the digits after it. A whole number has none."""
    cells: list[Cells] = []
    while fraction.any():
        if decimals <= _GROUP_DIGITS:
            group = fraction * 10 ** (_GROUP_DIGITS - decimals)
            return [*cells, _table("" if cells else ".", _last_or_nothing).take(group)]
        decimals -= _GROUP_DIGITS
        group = fraction // 10**decimals
        fraction = fraction - group * 10**decimals
        cells.append(_table("" if cells else ".", _last_or_nothing).take(np.where(fraction > 0, group + _GROUP, group)))
    return cells


def _first_or_zero(prefix: str, group: int) -> str:
    return f"{prefix}{group}"


def _first_or_nothing(prefix: str, group: int) -> str:
    return f"{prefix}{group or ''}"


def _last_or_nothing(prefix: str, group: int) -> str:
    return f"{prefix}{group:03}".rstrip("0") if group else ""


@cache
def _table(prefix: str, text_at_end: Callable[[str, int], str]) -> Cells:
    """Return the cell of each group at an end of a number, and after those, the cell of each group within a number."""
    at_end = [text_at_end(prefix, group) for group in range(_GROUP)]
    within = [f"{prefix}{group:03}" for group in range(_GROUP)]
    return _cells_of(at_end + within)


def _cells_of(texts: list[str]) -> Cells:
    return np.array(texts, dtype=f"S{_CELL_BYTES}").view(np.uint32)
