"""What the engine's error file says."""

import re
from pathlib import Path
from typing import NamedTuple

NAME = "eplusout.err"

_MESSAGE = re.compile(r"\s*\*\*\s*(Severe|Fatal|~~~|Warning)\s*\*\*\s?(.*)")
_ENDING = re.compile(r"EnergyPlus Completed Successfully-- *(\d+) Warning; *(\d+) Severe")
_SHOWN, _LINES_EACH = 5, 4


class Log(NamedTuple):
    """Whether the engine reached its end, what it counted, and its first severe errors with their details."""

    completed: bool
    warnings: int
    severe_errors: int
    first_errors: list[str]


def read_log(folder: Path) -> Log:
    """Read the error file in a run's folder. A crash may have left none."""
    errors: list[list[str]] = []
    details: list[str] = []
    ending = None
    if (folder / NAME).is_file():
        with (folder / NAME).open(encoding="utf-8", errors="replace") as lines:
            for line in lines:
                ending = _ENDING.search(line) or ending
                if message := _MESSAGE.match(line):
                    if message[1] != "~~~":
                        details = []
                        if message[1] != "Warning" and len(errors) < _SHOWN:
                            errors.append(details)
                    details.append(message[2].strip() if message[1] == "~~~" else f"{message[1]}: {message[2].strip()}")
    first = ["\n    ".join(lines[:_LINES_EACH]) for lines in errors]
    return Log(True, int(ending[1]), int(ending[2]), first) if ending else Log(False, 0, 0, first)
