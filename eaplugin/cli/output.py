"""Printing on the terminal. Users' text is printed as it is, never read as markup or terminal codes."""

import logging
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

import click

from eaplugin.cli.widths import padding, width
from eaplugin.messages import Message, language, translated

#: A label, and the text that follows it.
Line: TypeAlias = tuple[str, str]

_LABEL_WIDTHS = {"en": 9, "ja": 12}
_ALSO_PRINTABLE = "\n\u3000"  # a line break, and the Japanese full-width space
_NEVER_REACHED = 1.0001  # the bar's total: at its total, the bar would stop its clock


def say(text: str, error: bool = False) -> None:
    """Print lines of plain text. Control characters become spaces."""
    text = translated(text)
    safe = (character if character.isprintable() or character in _ALSO_PRINTABLE else " " for character in text)
    click.echo("".join(safe), err=error)


def labelled(lines: Iterable[Line]) -> None:
    """Print a line for each label and its text."""
    for label, text in lines:
        start = f"{translated(label)} "
        say(start + padding(start, _LABEL_WIDTHS[language()]) + translated(text))


def columns(rows: Sequence[Sequence[str]], left: int = 0, last_is_text: bool = False) -> None:
    """Print a table. The first `left` columns are text, aligned left; the others are numbers, aligned right."""
    rows = [[translated(cell) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    text_columns = set(range(left))
    if last_is_text:
        text_columns.add(len(widths) - 1)
    for row in rows:
        cells = [
            cell + padding(cell, widths[index]) if index in text_columns else padding(cell, widths[index]) + cell
            for index, cell in enumerate(row)
        ]
        say("  ".join(cells).rstrip())


def unit(name: str) -> str:
    """Return a metric's unit, as a message if it is a word."""
    return {"times": Message("page.unit_times"), "h": Message("page.unit_hours")}.get(name, name)


def note_lines(notes: Iterable[str]) -> list[Line]:
    """Return a line for each note."""
    return [(Message("label.note"), note) for note in notes]


def upgrade_line(model: str, upgrade: Mapping[str, Any]) -> Line:
    """Return the line that says between which versions of EnergyPlus a model's copy was changed."""
    return Message("label.upgrade"), Message("cli.upgraded", model=model, old=upgrade["from"], new=upgrade["to"])


class _ToTerminal(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(record.msg, error=True)


@contextmanager
def showing_log() -> Iterator[None]:
    """Print what the package logs while the block runs, such as the progress of a download."""
    logger = logging.getLogger("eaplugin")
    handler = _ToTerminal()
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float], None]]:
    """Show a bar while the block runs, if there is a terminal to show it on."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield lambda stage, share: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    stages = {"weather": Message("label.making_weather"), "simulation": Message("label.simulating")}
    parts = (TextColumn("{task.description}"), BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    with Progress(*parts, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(translated(Message("label.reading_weather")), total=_NEVER_REACHED)
        yield lambda stage, share: bar.update(task, description=translated(stages[stage]), completed=share)
