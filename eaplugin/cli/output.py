"""What the command line prints. Users' text is printed as it is, never read as markup or terminal codes."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import typer

_STAGES = {"weather": "Making weather", "simulation": "Simulating"}
_MOST_EDITS = 6


def say(text: str, error: bool = False) -> None:
    """Print lines of plain text."""
    typer.echo("".join(c if c.isprintable() or c in "\n\u3000" else " " for c in text), err=error)


def labelled(rows: Iterable[tuple[str, str]]) -> None:
    """Print a line for each label and its text."""
    for label, text in rows:
        say(f"{label:<9}{text}")


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float], None]]:
    """Show a bar while the block runs, if there is a terminal to show it on."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    console = Console(stderr=True)
    if not console.is_terminal:
        yield lambda stage, share: None
        return
    columns = (TextColumn("{task.description}"), BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    with Progress(*columns, console=console, transient=True) as bar:
        task = bar.add_task("Reading weather", total=1.0001)  # never "finished", which would stop the clock
        yield lambda stage, share: bar.update(task, description=_STAGES[stage], completed=share)


def run_summary(record: dict[str, Any], directory: Path) -> None:
    """Print what a finished run's record says."""
    shares = ", ".join(f"{share:.1%} {name}" for name, share in record["shares"].items())
    edits = [_edit(edit) for edit in record["edits"]]
    if len(edits) > _MOST_EDITS:
        edits[_MOST_EDITS - 1 :] = [f"and {len(edits) - _MOST_EDITS + 1} more, listed in run.json"]
    counts = f"{record['warnings']} warnings, {record['severe_errors']} severe errors"
    labelled(
        [
            ("Weather", record["source"]["description"]),
            ("Values", f"{shares}, at a step of {record['step']} min"),
            ("Mode", f"{record['mode']}. {record['mode_reason']}"),
            *(("Edit", edit) for edit in edits),
            *(("Note", note) for note in record["notes"]),
            ("Engine", f"EnergyPlus {record['versions']['energyplus']}: {counts}, {record['seconds']:.0f} s in all"),
            ("Results", str(directory)),
        ]
    )


def _edit(edit: dict[str, Any]) -> str:
    place = " ".join(filter(None, (edit["object"], edit["name"], edit["field"].replace("_", " "))))
    return f"{place}: {edit['old'] or 'none'} -> {edit['new']}"
