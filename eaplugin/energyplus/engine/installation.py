"""Finding an EnergyPlus, and running it in a process of its own."""

import json
import os
import platform
import re
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from eaplugin.energyplus.engine import worker
from eaplugin.errors import InputError

ENVIRONMENT_VARIABLE = "EAPLUGIN_ENERGYPLUS"
CHOOSE = f"name its folder with --energyplus DIR or the variable {ENVIRONMENT_VARIABLE}"

_LIBRARY = {"win32": "energyplusapi.dll", "darwin": "libenergyplusapi.dylib"}.get(sys.platform, "libenergyplusapi.so")


class EngineJob(NamedTuple):
    """The engine's arguments; the dates of the rows to inject; and the lights to drive, with their months and days."""

    arguments: list[str]
    injected_days: Sequence[Sequence[int]] = ()
    lights: Mapping[str, str] | None = None
    lit_days: Sequence[Sequence[int]] = ()


@dataclass(frozen=True)
class Engine:
    """An installation's folder, and the version that its library reports, such as "25.2.0"."""

    folder: Path
    version: str

    def simulate(self, folder: Path, job: EngineJob, progress: Callable[[int], None]) -> int:
        """Run in `folder`, reporting percent done, and return the exit status. Any exception ends the process."""
        (folder / worker.JOB).write_text(json.dumps(job._asdict()), encoding="utf-8")
        (folder / worker.PROGRESS).write_bytes(b"")
        with (folder / worker.CONSOLE).open("wb") as console:
            command = _command("simulate", self.folder)
            process = subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE, stdout=console, stderr=console)
        with process:
            try:
                while True:
                    try:
                        return process.wait(timeout=0.1)
                    except subprocess.TimeoutExpired:
                        progress((folder / worker.PROGRESS).stat().st_size)
            finally:
                process.kill()


def find_engine(folder: str | os.PathLike[str] | None = None) -> Engine:
    """Return the installation in `folder`, else the environment variable's, else the one that pip installed."""
    chosen = folder or os.environ.get(ENVIRONMENT_VARIABLE)
    if chosen:
        if not (Path(chosen) / _LIBRARY).is_file():
            raise InputError(f"{chosen} is not an EnergyPlus folder: it has no {_LIBRARY}.")
        return _engine_in(Path(chosen).resolve())
    spec = find_spec("pyenergyplus")
    beside = Path(spec.origin).parents[1] if spec and spec.origin else None
    if beside is None or not (beside / _LIBRARY).is_file():
        raise InputError(
            f"No EnergyPlus was found; pip has one only for Windows and Linux on x86-64 and for Apple silicon, "
            f"and this is {platform.system()} on {platform.machine()}. Install EnergyPlus from energyplus.net and "
            f"{CHOOSE}. `eaplugin export` works without it."
        )
    return _engine_in(beside)


@cache
def _engine_in(folder: Path) -> Engine:
    asked = subprocess.run(_command("print_version", folder), stdin=subprocess.DEVNULL, capture_output=True)
    version = re.search(r"\d+\.\d+\.\d+", asked.stdout.decode(errors="replace"))
    if asked.returncode or not version:
        cause = asked.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise InputError(f"The EnergyPlus in {folder} does not load ({cause}). Install a recent one and {CHOOSE}.")
    return Engine(folder, version[0])


def _command(function: str, folder: Path) -> list[str]:
    """Start the worker from this very copy of eaplugin; -P keeps files in the current folder from being imported."""
    code = f"import sys; sys.path.append(sys.argv[2]); from {worker.__name__} import {function}; {function}()"
    return [sys.executable, "-P", "-c", code, str(folder / _LIBRARY), str(Path(__file__).parents[3])]
