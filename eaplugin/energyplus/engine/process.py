"""Starting the worker that holds the engine, watching it, and ending it."""

import json
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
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


def run_worker(command: list[str], folder: Path, job: EngineJob, progress: Callable[[int], None]) -> int:
    """Run in `folder`, reporting percent done, and return the exit status. Any exception ends the engine."""
    (folder / worker.JOB).write_text(json.dumps(job._asdict()), encoding="utf-8")
    (folder / worker.PROGRESS).write_bytes(b"")
    with (folder / worker.CONSOLE).open("wb") as console:
        process = subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE, stdout=console, stderr=console)
    with process:
        try:
            # A thread learns of the end at once. `process.wait` with a timeout would sleep between its looks.
            waiting = threading.Thread(target=process.wait, daemon=True)
            waiting.start()
            while True:
                waiting.join(_SECONDS_BETWEEN_LOOKS)
                if not waiting.is_alive():
                    return process.wait()
                progress((folder / worker.PROGRESS).stat().st_size)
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
