"""Joining downloads of one station's successive periods into one file of the same layout."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import TypeAlias

from eaplugin.formats.jma.download import JmaFile

#: The cells above a column: its station, its element and its attributes.
_Heading: TypeAlias = tuple[str, ...]


def joined(parts: Sequence[JmaFile]) -> bytes:
    """Return a file with the rows of all parts, cell for cell. A column that a part lacks is empty in its rows."""
    tables = [_by_heading(part) for part in parts]
    headings = list(dict.fromkeys(heading for table in tables for heading in table))
    lines = [parts[0].first_line, "", *map(",".join, zip_longest(*headings, fillvalue=""))]
    for table in tables:
        columns = [table.get(heading, ()) for heading in headings]
        lines += map(",".join, zip_longest(*columns, fillvalue=""))
    return "\r\n".join([*lines, ""]).encode("cp932", "replace")


def _by_heading(part: JmaFile) -> dict[_Heading, tuple[str, ...]]:
    heading_lines, rows = part.cells()
    columns = zip_longest(*heading_lines, *rows, fillvalue="")
    return {column[: len(heading_lines)]: column[len(heading_lines) :] for column in columns}
