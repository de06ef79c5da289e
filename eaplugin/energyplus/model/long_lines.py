"""Shortening the lines of an IDF for EPMacro and ExpandObjects, which lose whatever follows a line's 500th byte."""

import re

#: A margin is left, because EPMacro adds blanks.
LONGEST_LINE_BYTES = 480


def short_lines(line: str) -> list[str]:
    """Return a line as it is if it is short enough. Else cut its comment short, or give each field a line."""
    if len(line.encode()) <= LONGEST_LINE_BYTES:
        return [line]
    code = line.partition("!")[0].rstrip()
    if len(code.encode()) < LONGEST_LINE_BYTES or code.lstrip().startswith("##"):
        return [line.encode()[: max(LONGEST_LINE_BYTES, len(code.encode()))].decode(errors="ignore")]
    return [field for field in re.split(r"(?<=[,;])", code) if field]
