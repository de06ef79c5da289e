"""Finding the table in a logger's file: its header below any title, its row of units, and its first row of values."""

import re
from collections.abc import Mapping, Sequence
from itertools import zip_longest

import numpy as np

from eaplugin.formats.logger.labels import EXTREME, SAMPLING, TIME_PARTS, is_channel, name_and_unit
from eaplugin.formats.logger.names import known_names
from eaplugin.ingest.table import Table
from eaplugin.ingest.text import Rows, Text
from eaplugin.ingest.units import elements_measured_in, unit_called
from eaplugin.messages import Message

_LINES_SEARCHED = 150
_CELLS_SEARCHED = 150  # of a line
_MOST_HEADER_LINES = 8  # the labels, and the lines below them such as units and kinds of sampling
_DATE_OR_TIME = re.compile(r"\W?(?:[RH]|令和|平成)?\d{1,4}[-/.:年月時]\s?\w|[A-Za-z]{3,9}[ .-]\d{1,2}[ ,-]+\d\d")
_MOST_FOOTER_ROWS = 20


def header_line(text: Text, users_labels: Mapping[str, str]) -> int | None:
    """Return the line that names the most columns, if any names two, or one that has a table below it."""
    lines = range(min(len(text.lines), _LINES_SEARCHED))
    scores = [_score(text, line, users_labels) if not _has_values(text, line) else 0 for line in lines]
    if max(scores) > 1:
        return int(np.argmax(scores))
    above_values = line_of_unknown_labels(text)
    is_named_by_position = any(label.startswith("#") for label in users_labels.values())
    if above_values is not None and (is_named_by_position or scores[above_values] > 0):
        return above_values
    return None


def split_at_blanks(text: Text, users_labels: Mapping[str, str]) -> tuple[Text, int] | None:
    """Return the text with blanks as its separator, and its header's line, if that has one word for each column."""
    split = text.with_blanks_separating()
    header = header_line(split, users_labels)
    if header is None:
        return None
    rows = (line for line in range(header + 1, len(split.lines)) if _has_values(split, line))
    first_row = next(rows, None)
    if first_row is None or len(split.fields(first_row)) != len(split.fields(header)):
        return None
    return split, header


def line_of_unknown_labels(text: Text) -> int | None:
    """Return the first line of the header that stands above the first two rows of values, if there are such rows."""
    filled = [line for line in range(min(len(text.lines), _LINES_SEARCHED)) if text.fields(line)]
    for index in range(1, len(filled) - 1):
        first, second = filled[index : index + 2]
        width = len(text.fields(first))
        if width < 2 or not (_has_values(text, first) and _has_values(text, second)):
            continue
        header = None
        for line in reversed(filled[max(index - _MOST_HEADER_LINES, 0) : index]):
            if len(text.fields(line)) < width or _has_values(text, line):
                break
            header = line
        if header is not None:
            return header
    return None


def has_rows_of_times(text: Text) -> bool:
    """Say whether several lines begin with a date or a time, as those of a table do."""
    lines = range(min(len(text.lines), _LINES_SEARCHED))
    first_cells = (next(filter(None, text.fields(line)), "") for line in lines)
    return len([cell for cell in first_cells if _DATE_OR_TIME.match(cell)]) > 1


def _score(text: Text, line: int, users_labels: Mapping[str, str]) -> float:
    """Count the different names in a line. A list of settings may have names too, but no table follows it."""
    labels = _labels_at(text, line, users_labels)
    names = set(known_names(labels, users_labels))
    if not names:
        return 0
    may_have_unnamed_time = len(labels) > 1 and not labels[0]
    has_channels = bool(names.intersection(TIME_PARTS)) and any(label and is_channel(label) for label in labels)
    return len(names) + (0.5 if may_have_unnamed_time or has_channels else 0)


def _labels_at(text: Text, line: int, users_labels: Mapping[str, str]) -> list[str]:
    """Return a line's labels. They are joined with the line above if that names more, as Wind above Speed does."""

    def clearness(labels: Sequence[str]) -> tuple[int, int]:
        names = known_names(labels, users_labels)
        return len(set(names)), -len(names)

    labels = text.fields(line)
    above = text.fields(line - 1) if line else []
    if len(above) < 2 or len(above) > len(labels) or _has_values(text, line - 1):
        return labels
    joined = [f"{upper} {lower}".strip() for upper, lower in zip_longest(above, labels, fillvalue="")]
    return joined if clearness(joined) > max(clearness(labels), clearness(above)) else labels


def _has_values(text: Text, line: int) -> bool:
    """A row of values begins with a date or a time, or is numbers for the most part."""
    cells = [cell for cell in text.fields(line)[:_CELLS_SEARCHED] if cell]
    if any(_DATE_OR_TIME.match(cell) and not name_and_unit(cell)[0] for cell in cells[:2]):
        return True
    numbers = [cell for cell in cells if np.isfinite(text.number(cell))]
    return bool(numbers) and len(numbers) >= len(cells) / 2


def table_from_text(text: Text, header: int, users_labels: Mapping[str, str] | None = None) -> Table:
    """Return the table whose labels are on the line `header`, counted from 0."""
    labels = _labels_at(text, header, users_labels or {})
    limit = min(len(text.lines), header + _MOST_HEADER_LINES)
    first_row = next((line for line in range(header + 1, limit) if _begins_values(text, line)), limit)
    rows_between = [fields for fields in map(text.fields, range(header + 1, first_row)) if fields]
    unit_row = _unit_row(rows_between)
    other_rows = [row for row in rows_between if row is not unit_row]
    if not unit_row and header:
        unit_row = _units_above(text.fields(header - 1), labels)
    width = max(map(len, [labels, *rows_between]))
    labels += [""] * (width - len(labels))

    rows = _without_headers_and_footer(Rows(text, first_row, width=width + 1), [text.fields(header), *rows_between])
    rows.refuse((rows.strings(width) != "").to_numpy(), Message("logger.row_too_long"))
    usual_width = min(np.median(rows.widths), width)
    rows.refuse(rows.widths < usual_width, Message("logger.row_cut_short"))
    return Table(text.name, labels, unit_row, rows, other_rows, [text.fields(line) for line in range(header)])


def _begins_values(text: Text, line: int) -> bool:
    """A row of a header has no time. It may have the loggers' serial numbers, but then a word at its start."""
    cells = text.fields(line)
    begins_with_word = bool(cells) and bool(cells[0]) and not any(character.isdecimal() for character in cells[0])
    has_time = any(_DATE_OR_TIME.match(cell) for cell in cells[:3])
    if begins_with_word and not has_time and all(re.fullmatch(r"\d{6,}", cell) for cell in cells[1:] if cell):
        return False
    return _has_values(text, line) or any(np.isfinite(text.number(cell)) for cell in cells)


def _unit_row(rows: Sequence[list[str]]) -> list[str]:
    """Return the row with the most units. If none has a known one, it is the first that has nothing else known."""

    def count_units(row: Sequence[str]) -> int:
        return len([cell for cell in row if elements_measured_in(cell) and not EXTREME.search(cell)])

    def has_other_words(row: Sequence[str]) -> bool:
        return any(cell.casefold() in SAMPLING or name_and_unit(cell)[0] or EXTREME.search(cell) for cell in row)

    if any(map(count_units, rows)):
        return max(rows, key=count_units)
    return next((row for row in rows if not has_other_words(row)), [])


def _units_above(row: Sequence[str], labels: Sequence[str]) -> list[str]:
    """Return the row above the labels if all that it has above elements is their units."""
    names = (name_and_unit(label)[0] for label in labels)
    pairs = [(name, cell) for name, cell in zip(names, row, strict=False) if cell and name and name not in TIME_PARTS]
    is_as_wide = len(row) == len(labels)
    return list(row) if is_as_wide and pairs and all(unit_called(name, cell) for name, cell in pairs) else []


def _without_headers_and_footer(rows: Rows, header_rows: Sequence[Sequence[str]]) -> Rows:
    """Leave out the header where joined files repeat it, and a footer, such as rows of means, that has no times."""
    first_cells = rows.strings(0)
    has_digit = first_cells.str.contains(r"\d").to_numpy()
    if has_digit.all() or not has_digit[0]:
        return rows
    is_header = np.zeros(len(rows), dtype=bool)
    for first, second, *_ in ([*row, ""] for row in header_rows):
        is_header |= ((first_cells == first) & (rows.strings(1) == second)).to_numpy()
    after_last_time = len(rows) - int(has_digit[::-1].argmax())
    is_footer = np.arange(len(rows)) >= after_last_time
    has_times_of_day = rows.strings(1)[after_last_time:].str.contains(":").any()
    if is_footer.sum() > _MOST_FOOTER_ROWS or has_times_of_day:
        is_footer[:] = False
    elif (first_cells[:after_last_time] == "").any():  # the last rows of values may leave their date blank too
        is_footer &= (first_cells != "").to_numpy()
    return rows.take(np.flatnonzero(~is_header & ~is_footer))
