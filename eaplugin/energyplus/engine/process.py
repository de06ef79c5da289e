"""Starting the worker that holds the engine, watching it, and ending it."""

import json
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from eaplugin.energyplus.engine import worker

_SECONDS_BETWEEN_LOOKS = 0.1
_SECONDS_TO_END = 5


class EngineJob(NamedTuple):
    """What the engine is to do."""

    arguments: list[str]
    #: The year, month and day of each day of rows to inject.
    injected_days: Sequence[Sequence[int]] = ()
    #: The lights to drive, and the month and day of each day of their powers.
    lights: Mapping[str, str] | None = None
    lit_days: Sequence[Sequence[int]] = ()
    #: The month and day of each day of the weather. The program tells its progress by dates only.
    days: Sequence[Sequence[int]] = ()


def worker_command(function: Callable[[], object], engine_file: Path) -> list[str]:
    """Return the command that calls a function of the worker, from this very copy of eaplugin."""
    name = function.__name__
    code = f"import sys; sys.path.append(sys.argv[2]); from {worker.__name__} import {name}; {name}()"
    # -P keeps files in the current folder from being imported.
    return [sys.executable, "-P", "-c", code, str(engine_file), str(Path(__file__).parents[3])]


class Worker:
    """A process that has been started in a folder, and waits for its one job."""

    def __init__(self, process: "subprocess.Popen[bytes]", folder: Path) -> None:
        self._process = process
        self.folder = folder

    def run(self, job: EngineJob, progress: Callable[[int], None]) -> int:
        """Run the engine, reporting percent done, and return the exit status."""
        process = self._process
        (self.folder / worker.JOB).write_text(json.dumps(job._asdict()), encoding="utf-8")
        (self.folder / worker.PROGRESS).write_bytes(b"")
        with suppress(OSError):  # it has ended already, and its status and its console say why
            if process.stdin:
                process.stdin.write(worker.JOB_IS_READY)
        # A thread learns of the end at once. `process.wait` with a timeout would sleep between its looks.
        waiting = threading.Thread(target=process.wait, daemon=True)
        waiting.start()
        while True:
            waiting.join(_SECONDS_BETWEEN_LOOKS)
            if not waiting.is_alive():
                return process.wait()
            progress((self.folder / worker.PROGRESS).stat().st_size)


@contextmanager
def started_worker(command: list[str], folder: Path) -> Iterator[Worker]:
    """Start a worker in `folder`. Leaving the block ends it, and its engine."""
    with (folder / worker.CONSOLE).open("wb") as console:
        process = subprocess.Popen(
            command, bufsize=0, cwd=folder, stdin=subprocess.PIPE, stdout=console, stderr=console
        )
    with process:
        try:
            yield Worker(process, folder)
        finally:
            _end(process)


def _end(process: "subprocess.Popen[bytes]") -> None:
    """Close the worker's input, at which it ends the engine. If it were killed at once, a program would run on."""
    try:
        if process.stdin:
            process.stdin.close()
        with suppress(subprocess.TimeoutExpired):
            process.wait(_SECONDS_TO_END)
    finally:
        process.kill()
