"""The process that holds the engine, so that a crash or a leak of EnergyPlus never reaches the caller.

It works in its current folder. When its standard input says `JOB_IS_READY`, it finds the `JOB` file there.
It keeps `PROGRESS` one byte long for each percent.
The first argument on its command line is the engine's library or program.
"""

import json
import os
import re
import signal
import subprocess
import sys
import threading
from array import array
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NoReturn

from eaplugin.energyplus.coupling.injection import ACTUATORS, EngineDay, Injector
from eaplugin.energyplus.coupling.library import BasicLibrary, Library, MissingFunctionError
from eaplugin.energyplus.coupling.light_driver import LightDriver
from eaplugin.energyplus.engine import native
from eaplugin.errors import SimulationError
from eaplugin.messages import Message

JOB = ".job.json"
JOB_IS_READY = b"!"
VALUES = ".values"
POWERS = ".powers"
PROGRESS = ".progress"
CONSOLE = ".console"
FAILURE = ".failure.json"  # the record of the message with which a callback failed
CALLBACK_FAILED = 70  # exit status

#: The program prints this line every 20 days or so.
_DATE_REACHED = re.compile(rb"Continuing Simulation at (\d+)/ ?(\d+)")


def describe_library() -> None:
    """Print the library's version, if it can run a model, and the first function that it lacks, if any."""
    version = lacks = None
    try:
        dll = native.load_library(Path(sys.argv[1]))
        version = BasicLibrary(dll).version_number()
        Library(dll)
    except MissingFunctionError as error:
        lacks = error.function
    except OSError as error:
        sys.stderr.buffer.write(str(error).encode(errors="replace"))
        sys.exit(1)
    sys.stdout.write("\n" + json.dumps({"version": version, "lacks": lacks}))


def run_library() -> NoReturn:
    """Run the job with the library."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    path = Path(sys.argv[1])
    dll = native.load_library(path)
    engine = BasicLibrary(dll)
    state = engine.new_state()  # takes a third of a second, in which the parent makes the weather
    job = _awaited_job()
    threading.Thread(target=_end_with_parent, daemon=True).start()
    engine.set_root(state, str(path.parent).encode(native.use_any_path(), "replace"))
    engine.set_console_output(state, 0)
    engine.on_progress(state, _report)
    if job["injected_days"] or job["lights"]:
        library = Library(dll)
        if job["injected_days"]:
            Injector(library, state, _DayReader(job["injected_days"]), _fail)
        if job["lights"]:
            LightDriver(library, state, job["lights"], job["lit_days"], lambda *place: _day_of(POWERS, *place), _fail)
    # The engine has closed its files by now, and some builds crash if their state is deleted.
    os._exit(engine.run(state, job["arguments"]))


def run_program() -> NoReturn:
    """Run the job with the program, which by itself would neither report percent nor end with the parent."""
    # Ctrl-C reaches the parent too, which then ends the run. A handler, unlike SIG_IGN, is not passed to the program.
    signal.signal(signal.SIGINT, lambda *_: None)
    job = _awaited_job()
    # Plugins run in the installation's own Python. It must not take this one's modules, nor write beside the user's.
    environment = {name: value for name, value in os.environ.items() if name not in ("PYTHONHOME", "PYTHONPATH")}
    program = subprocess.Popen(
        [sys.argv[1], *job["arguments"]],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        env=environment | {"PYTHONDONTWRITEBYTECODE": "1"},
    )
    threading.Thread(target=_end_with_parent, args=[program], daemon=True).start()
    for percent in percents_done(program.stdout or (), job["days"]):
        _report(percent)
    status = program.wait()
    if status in range(256):
        os._exit(status)
    sys.stderr.write(f"{Path(sys.argv[1]).name}: {status}\n")  # a signal, or a code of Windows
    sys.stderr.flush()
    os._exit(255)


def percents_done(console: Iterable[bytes], days: list[list[int]]) -> Iterator[int]:
    """Follow the dates that the program prints through the months and days of the run."""
    done = 0
    for line in console:
        if found := _DATE_REACHED.match(line):
            date = [int(found[1]), int(found[2])]
            if date in days[done:]:
                done = days.index(date, done)
                yield 100 * done // len(days)


def _awaited_job() -> dict[str, Any]:
    """Wait until the parent has written the job and its inputs. End if the parent gives up before that."""
    if os.read(0, 1) != JOB_IS_READY:
        os._exit(1)
    return dict(json.loads(Path(JOB).read_text(encoding="utf-8")))


def _report(percent: int) -> None:
    os.truncate(PROGRESS, max(percent, 0))


def _end_with_parent(program: "subprocess.Popen[bytes] | None" = None) -> None:
    """The parent holds the other end of standard input, so it closes even if the parent is killed."""
    os.read(0, 1)
    if program:
        program.kill()
        program.wait()
    os._exit(1)


def _fail(error: BaseException) -> NoReturn:
    """End at once. Asked to stop, the engine would write "Completed Successfully" under half a run."""
    message = error.message if isinstance(error, SimulationError) else None
    if isinstance(message, Message):
        Path(FAILURE).write_text(json.dumps(message.record()), encoding="utf-8")
    sys.stderr.write(f"{type(error).__name__}: {message or error}\n")
    sys.stderr.flush()
    os._exit(CALLBACK_FAILED)


class _DayReader:
    """Reads one day from `VALUES`, which holds the rows of the job's days as doubles."""

    def __init__(self, days: list[list[int]]) -> None:
        self._positions = {tuple(date): position for position, date in enumerate(days)}

    def __call__(self, day: EngineDay) -> list[list[float]]:
        position = self._positions.get((day.file_year, day.month, day.day))
        if position is None:
            raise SimulationError(Message("run.day_not_made", year=day.file_year, month=day.month, day=day.day))
        return _day_of(VALUES, position, 1440 // day.step, len(ACTUATORS))


def _day_of(name: str, position: int, rows: int, width: int) -> list[list[float]]:
    numbers = array("d")
    with Path(name).open("rb") as stream:
        stream.seek(position * rows * width * numbers.itemsize)
        numbers.fromfile(stream, rows * width)
    return [numbers[start : start + width].tolist() for start in range(0, rows * width, width)]
