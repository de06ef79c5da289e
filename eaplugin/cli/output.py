"""What the command line prints. Users' text is printed as it is, never read as markup or terminal codes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from eaplugin.messages import Message

if TYPE_CHECKING:
    import pandas as pd

_STAGES = {"weather": "Making weather", "simulation": "Simulating"}
_MOST_EDITS = 6


def say(text: str, error: bool = False) -> None:
    """Print lines of plain text."""
    typer.echo("".join(c if c.isprintable() or c in "\n\u3000" else " " for c in text), err=error)


def labelled(rows: Iterable[tuple[str, str]]) -> None:
    """Print a line for each label and its text."""
    for label, text in rows:
        say(f"{label:<9}{text}")


def columns(rows: Sequence[Sequence[str]], left: int = 0, last_is_text: bool = False) -> None:
    """Print a table whose first `left` columns are text, and the rest numbers."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        texts = (*range(left), len(row) - 1 if last_is_text else -1)
        say(
            "  ".join(
                cell.ljust(widths[i]) if i in texts else cell.rjust(widths[i]) for i, cell in enumerate(row)
            ).rstrip()
        )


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
    upgrade = record["upgrade"] and record["upgrade"] | {"model": record["model"]["name"]}
    counts = f"{record['warnings']} warnings, {record['severe_errors']} severe errors"
    labelled(
        [
            ("Weather", record["source"]["description"]),
            ("Values", f"{shares} of those at the step of {record['step']} min"),
            ("Mode", f"{record['mode']}. {record['mode_reason']}"),
            *_upgrade_lines([upgrade] if upgrade else []),
            *(("Edit", line) for line in _edit_lines(record["edits"])),
            *(("Note", note) for note in record["notes"]),
            ("Engine", f"EnergyPlus {record['versions']['energyplus']}: {counts}, {record['seconds']:.0f} s in all"),
            ("Results", str(directory)),
        ]
    )


def comparison_summary(table: "pd.DataFrame") -> None:
    """Print a comparison's table."""
    from eaplugin.studies.comparison import PAGE, TABLE
    from eaplugin.studies.report.output import figure, percent

    rows = [
        ["Metric", "Unit", "Hourly", "Minute", "Difference", *(["Range of seeds"] if "minute_min" in table else [])]
    ]
    for row in table.to_dict("records"):
        spread = [f"{figure(row['minute_min'])} to {figure(row['minute_max'])}"] if "minute_min" in row else []
        rows.append(
            [
                row["metric"],
                row["unit"],
                figure(row["hourly"]),
                figure(row["minute"]),
                percent(row["difference_percent"]),
                *spread,
            ]
        )
    columns(rows, left=2)
    folder = table.attrs["directory"]
    upgrade = table.attrs["upgrade"]
    labelled(
        [
            ("Weather", table.attrs["description"]),
            *_upgrade_lines([upgrade] if upgrade else []),
            *(("Note", note) for note in table.attrs["notes"]),
            ("Table", str(folder / TABLE)),
            ("Report", str(folder / PAGE)),
        ]
    )


def sweep_summary(table: "pd.DataFrame") -> None:
    """Print a sweep's cases."""
    from eaplugin.studies.report.sweep_page import varied_columns
    from eaplugin.studies.sweep.sweeping import PAGE, TABLE

    cases, names = table.drop_duplicates("case"), ["case", *varied_columns(table), "status"]
    columns([names, *cases[names].astype(str).to_numpy().tolist()], left=len(names))
    folder = table.attrs["directory"]
    labelled(
        [
            *(("Weather", words) for words in cases["weather"].unique()),
            *_upgrade_lines(table.attrs["upgrades"]),
            *(("Note", _note_of_cases(note, len(cases))) for note in table.attrs["notes"]),
            *(("Failed", f"{row['case']}: {row['error']}") for row in cases.to_dict("records") if row["error"]),
            ("Cases", f"{table.attrs['ran']} run, {table.attrs['kept']} kept from before"),
            ("Table", str(folder / TABLE)),
            ("Summary", str(folder / PAGE)),
        ]
    )


def _upgrade_lines(upgrades: Iterable[dict[str, Any]]) -> Iterator[tuple[str, str]]:
    for each in upgrades:
        yield "Upgrade", Message("cli.upgraded", model=each["model"], old=each["from"], new=each["to"])


def _note_of_cases(note: dict[str, Any], total: int) -> str:
    count = len(note["cases"])
    if count == total:
        return str(note["note"])
    return Message("cli.note_of_cases", model=note["model"], count=count, total=total, note=note["note"])


def _edit_lines(edits: Sequence[dict[str, Any]]) -> list[str]:
    """Return a few lines. Edits that have one reason share a line."""
    by_reason: dict[str, list[dict[str, Any]]] = {}
    for edit in edits:
        by_reason.setdefault(edit["reason"], []).append(edit)
    groups = list(by_reason.items())
    shown = groups if len(groups) <= _MOST_EDITS else groups[: _MOST_EDITS - 1]
    lines = [
        _edit(group[0]) if len(group) == 1 else Message("cli.edits_for_one_reason", count=len(group), reason=reason)
        for reason, group in shown
    ]
    if left_out := sum(len(group) for _, group in groups[len(shown) :]):
        lines.append(Message("cli.more_edits", count=left_out))
    return lines


def _edit(edit: dict[str, Any]) -> str:
    place = " ".join(filter(None, (edit["object"], edit["name"], edit["field"].replace("_", " "))))
    return f"{place}: {edit['old'] or 'none'} -> {edit['new']}"
