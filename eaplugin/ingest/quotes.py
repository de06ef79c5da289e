"""Quoted cells that hold a separator or a line break, as remarks do."""

import re

import numpy as np
import polars as pl

#: Takes the place of a separator within quotes while a line is split. It is ASCII's "unit separator".
INNER_SEPARATOR = "\x1f"
_MOST_LINES_IN_A_CELL = 20


def with_whole_cells(lines: pl.Series, separator: str) -> pl.Series:
    """Return lines that can be split at every separator. A row of several lines stands in the first of them."""
    if not lines.str.contains('"', literal=True).any():
        return lines
    mark = r"\|" if separator == "|" else separator
    cell_start = rf"(?:^|(?<={mark}))"
    quoted_cell = re.compile(rf'{cell_start} *+"(?:[^"]|"")*+"(?= *(?:{mark}|$))')
    unclosed_cell = re.compile(rf'{cell_start} *+"(?:[^"]|"")*+$')

    # Only lines in which a separator or the line's end follows an odd number of quotes need a closer look.
    doubtful = lines.str.contains(rf'^(?:[^"]*"[^"]*")*[^"]*"[^"]*(?:{mark}|$)').to_numpy()
    mended: dict[int, str] = {}
    for index in np.flatnonzero(doubtful).tolist():
        if index in mended:
            continue
        line = lines[index]
        if unclosed_cell.search(quoted_cell.sub("", line)):
            rest = _rest_of_cell(lines, index, mark)
            mended |= dict.fromkeys(range(index + 1, index + 1 + len(rest)), "")
            line = " ".join([line, *rest])
        mended[index] = quoted_cell.sub(lambda cell: cell[0].replace(separator, INNER_SEPARATOR), line)
    if not mended:
        return lines
    indices = sorted(mended)
    return lines.clone().scatter(indices, [mended[index] for index in indices])


def _rest_of_cell(lines: pl.Series, index: int, mark: str) -> list[str]:
    """Return the lines up to the one that closes an open quote. If none does, the quote was only a character."""
    following = lines[index + 1 : index + _MOST_LINES_IN_A_CELL].to_list()
    for count, line in enumerate(following, 1):
        if '"' in line.replace('""', ""):
            closes = re.match(rf'(?:[^"]|"")*+" *(?:{mark}|$)', line)
            return following[:count] if closes else []
    return []
