"""Aligning and wrapping text on a terminal, where a Japanese letter takes two columns."""

import re
import unicodedata

from eaplugin.messages.spacing import WIDE_LETTERS

#: A line may break after a space, and after a wide letter unless a closing mark follows it.
_UNBREAKABLE = re.compile(rf"[（「]*(?:[{WIDE_LETTERS}]|[^ {WIDE_LETTERS}]+)[、。：）」ー]* *")


def width(text: str) -> int:
    """Return the number of columns that a text takes."""
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)


def padding(text: str, columns: int) -> str:
    """Return the spaces that make a text take some columns."""
    return " " * (columns - width(text))


def wrapped(paragraph: str, columns: int) -> list[str]:
    """Break a paragraph into lines of at most some columns. A longer word gets a line of its own."""
    lines = [""]
    for piece in _UNBREAKABLE.findall(paragraph):
        if lines[-1] and width(lines[-1] + piece.rstrip()) > columns:
            lines.append("")
        lines[-1] += piece
    return [line.rstrip() for line in lines]
