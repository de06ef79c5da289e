"""What the three Types' files share: TRNSYS's clock, its text, and the form of a deck fragment."""

import calendar
import datetime as dt
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path

from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.periods import is_leap_day
from eaplugin.writing import ExportJob

#: The number by which a fragment refers to its data file.
LOGICAL_UNIT = 30
_LONGEST_COMMENT = 100  # letters in a line


def start_hour(job: ExportJob) -> int:
    """Return TRNSYS's time [h] at the start of the first day. Hour 0 is the start of that day's year."""
    first = job.dates[0]
    return 24 * (first - dt.date(first.year, 1, 1)).days


def leap_year_cautions(dates: Sequence[dt.date]) -> Iterator[Message]:
    """Yield a caution if the hours count a 29 February, whether it lies among the dates or before them."""
    first = dates[0]
    starts_after_leap_day = calendar.isleap(first.year) and first.month > 2
    if starts_after_leap_day or any(map(is_leap_day, dates)):
        yield Message("trnsys.leap_year")


def comment_lines(job: ExportJob) -> list[str]:
    """Return what must be said of the weather, in short lines without < and >, which mark Type 99's keywords."""
    lines = []
    for sentence in job.sentences:
        harmless = "".join(letter if letter.isprintable() and letter not in "<>" else " " for letter in sentence)
        lines += textwrap.wrap(harmless, _LONGEST_COMMENT)
    return lines


def encoded(lines: Sequence[str]) -> bytes:
    """Return lines as TRNSYS on Japanese Windows reads them. A letter that CP932 lacks becomes "?"."""
    return "".join(f"{line}\r\n" for line in lines).encode("cp932", "replace")


def check_data_name(path: Path) -> None:
    """Refuse a data file's name that a deck cannot hold. There, " ends a name and ! starts a comment."""
    name = path.name
    if '"' in name or "!" in name or not name.isprintable() or b"?" in encoded([name]):
        raise InputError(Message("trnsys.bad_file_name", name=name))
    if path.suffix.lower() == ".dck":
        raise InputError(Message("trnsys.name_of_deck", name=name))


def fragment(job: ExportJob, unit: Sequence[str], outputs: Sequence[tuple[int, str, str]]) -> list[bytes]:
    """Return a deck fragment: the SIMULATION line, the lines of a UNIT, and each output's number, meaning and unit."""
    start = start_hour(job)
    stop = start + 24 * len(job.dates)
    period = f"from {job.dates[0]:%m-%d} to {job.dates[-1]:%m-%d}"
    lines = [
        *(f"* {line}" for line in comment_lines(job)),
        f"* {job.mark.text('deck')}",
        "*",
        f"* The weather runs {period} in steps of {job.step} min. Use this SIMULATION line, or a",
        "* step that divides it. Change the unit number and the logical unit if your deck has them already.",
        f"SIMULATION {start} {stop} {job.step / 60!r}",
        *unit,
        "* OUTPUTS",
        *(f"* {number:2}  {meaning} [{measure}]" for number, meaning, measure in outputs),
    ]
    return [encoded(lines)]


def parameters(*pairs: tuple[object, str]) -> list[str]:
    """Return a PARAMETERS statement from values and their meanings."""
    lines = [f"{value}\t\t! {number} {meaning}" for number, (value, meaning) in enumerate(pairs, 1)]
    return [f"PARAMETERS {len(pairs)}", *lines]
