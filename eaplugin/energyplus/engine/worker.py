"""The process that holds the engine, so that a crash or a leak of EnergyPlus never reaches the caller.

It works in its current folder, where it finds the `JOB` file, and keeps `PROGRESS` one byte long for each percent.
"""

import json
import os
import signal
import sys
import threading
from array import array
from ctypes import CDLL
from pathlib import Path
from typing import NoReturn

from eaplugin.energyplus.coupling.injection import ACTUATORS, EngineDay, Injector
from eaplugin.energyplus.coupling.library import Library
from eaplugin.energyplus.coupling.light_driver import LightDriver
from eaplugin.errors import SimulationError

JOB, VALUES, POWERS, PROGRESS, CONSOLE = ".job.json", ".values", ".powers", ".progress", ".console"
CALLBACK_FAILED = 70  # exit status


def print_version() -> None:
    """Print the version of the library named on the command line."""
    sys.stdout.write(Library(CDLL(sys.argv[1])).version().decode())


def simulate() -> NoReturn:
    """Run the job with the library named on the command line."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    job = json.loads(Path(JOB).read_text(encoding="utf-8"))
    library = Library(CDLL(sys.argv[1]))
    threading.Thread(target=_end_with_parent, daemon=True).start()
    state = library.new_state()
    library.set_root(state, str(Path(sys.argv[1]).parent).encode())
    library.set_console_output(state, 0)
    library.on_progress(state, lambda percent: os.truncate(PROGRESS, max(percent, 0)))
    if job["injected_days"]:
        Injector(library, state, _DayReader(job["injected_days"]), _fail)
    if job["lights"]:
        LightDriver(library, state, job["lights"], job["lit_days"], lambda *place: _day_of(POWERS, *place), _fail)
    # The engine has closed its files by now, and some builds crash if their state is deleted.
    os._exit(library.run(state, job["arguments"]))


def _end_with_parent() -> None:
    """The parent holds the other end of standard input, so it closes even if the parent is killed."""
    os.read(0, 1)
    os._exit(1)


def _fail(error: BaseException) -> NoReturn:
    """End at once. Asked to stop, the engine would write "Completed Successfully" under half a run."""
    sys.stderr.write(f"{type(error).__name__}: {error}\n")
    sys.stderr.flush()
    os._exit(CALLBACK_FAILED)


class _DayReader:
    """Reads one day from `VALUES`, which holds the rows of the job's days as doubles."""

    def __init__(self, days: list[list[int]]) -> None:
        self._positions = {tuple(date): position for position, date in enumerate(days)}

    def __call__(self, day: EngineDay) -> list[list[float]]:
        position = self._positions.get((day.file_year, day.month, day.day))
        if position is None:
            raise SimulationError(f"No weather was made for {day.file_year}-{day.month:02}-{day.day:02}.")
        return _day_of(VALUES, position, 1440 // day.step, len(ACTUATORS))


def _day_of(name: str, position: int, rows: int, width: int) -> list[list[float]]:
    numbers = array("d")
    with Path(name).open("rb") as stream:
        stream.seek(position * rows * width * numbers.itemsize)
        numbers.fromfile(stream, rows * width)
    return [numbers[start : start + width].tolist() for start in range(0, rows * width, width)]
