"""Whether the engine finished, and what its error file says."""

import os
import re
import shutil
from pathlib import Path
from typing import NamedTuple

from eaplugin.energyplus.results import eso_file
from eaplugin.messages import Message

NAME = "eplusout.err"

_MESSAGE = re.compile(r"\s*\*\*\s*(Severe|Fatal|~~~|Warning)\s*\*\*\s?(.*)")
_ENDING = re.compile(r"EnergyPlus Completed Successfully-- *(\d+) Warning; *(\d+) Severe")
_ERRORS_SHOWN = 5
_LINES_EACH = 4
_CONTINUED = "~~~"
#: A disk with fewer free bytes than this counts as full.
_LEAST_FREE_BYTES = 64 * 1024
#: "End of Data" stands within this many bytes of the end of a whole file.
_CLOSING_BYTES = 200


class Log(NamedTuple):
    """Whether the engine reached its end, what it counted, and its first severe errors with their details."""

    completed: bool
    warnings: int
    severe_errors: int
    first_errors: list[str]


def read_log(folder: Path) -> Log:
    """Read the error file in a run's folder. A crash may have left none."""
    if not (folder / NAME).is_file():
        return Log(completed=False, warnings=0, severe_errors=0, first_errors=[])
    errors: list[list[str]] = []
    latest: list[str] = []  # the lines of the latest warning or error
    ending = None
    with (folder / NAME).open(encoding="utf-8", errors="replace") as lines:
        for line in lines:
            ending = _ENDING.search(line) or ending
            if not (message := _MESSAGE.match(line)):
                continue
            level, text = message[1], message[2].strip()
            if level == _CONTINUED:
                latest.append(text)
                continue
            latest = [f"{level}: {text}"]
            if level != "Warning" and len(errors) < _ERRORS_SHOWN:
                errors.append(latest)
    first_errors = ["\n    ".join(error[:_LINES_EACH]) for error in errors]
    if ending is None:
        return Log(completed=False, warnings=0, severe_errors=0, first_errors=first_errors)
    return Log(completed=True, warnings=int(ending[1]), severe_errors=int(ending[2]), first_errors=first_errors)


def cut_short(folder: Path) -> Message | None:
    """Say why the results may not be whole. The engine ignores a failure to write, and reports success."""
    if shutil.disk_usage(folder).free < _LEAST_FREE_BYTES:
        return Message("run.disk_full")
    for name in (eso_file.ESO, eso_file.METERS):
        if (folder / name).is_file() and (size := (folder / name).stat().st_size):
            with (folder / name).open("rb") as stream:
                stream.seek(-min(size, _CLOSING_BYTES), os.SEEK_END)
                if b"End of Data" not in stream.read():
                    return Message("run.cut_short", name=name)
    return None
