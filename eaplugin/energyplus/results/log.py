"""Whether the engine finished, and what its error file says."""

import os
import re
import shutil
from pathlib import Path
from typing import NamedTuple

NAME = "eplusout.err"

_MESSAGE = re.compile(r"\s*\*\*\s*(Severe|Fatal|~~~|Warning)\s*\*\*\s?(.*)")
_ENDING = re.compile(r"EnergyPlus Completed Successfully-- *(\d+) Warning; *(\d+) Severe")
_SHOWN, _LINES_EACH = 5, 4
_SERIES = ("eplusout.eso", "eplusout.mtr")
_NO_ROOM = 1 << 16  # bytes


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


def cut_short(folder: Path) -> str | None:
    """Say why the results may not be whole. The engine ignores a failure to write, and reports success."""
    if shutil.disk_usage(folder).free < _NO_ROOM:
        return "The disk is full, so the engine's results may be cut short. Make room, or choose another folder."
    for name in _SERIES:
        if (folder / name).is_file() and (size := (folder / name).stat().st_size):
            with (folder / name).open("rb") as stream:
                stream.seek(-min(size, 200), os.SEEK_END)
                if b"End of Data" not in stream.read():
                    return f"The engine could not write all of {name}. The disk or your quota may be full."
    return None
