"""Finding an EnergyPlus, and learning what it can do.

An installation has a library and a program. The library is preferred, because only it lets eaplugin act during a run.
The program needs nothing but an EPW, so it serves for every version. pip's engine is a library alone.
"""

import json
import os
import platform
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from eaplugin.energyplus.engine import worker
from eaplugin.energyplus.engine.process import Worker, started_worker, worker_command
from eaplugin.energyplus.engine.usual_folders import usual_folders
from eaplugin.energyplus.model.schema import REFERENCE_VERSION, Version, parse_version
from eaplugin.errors import InputError, system_cause
from eaplugin.messages import Message

ENVIRONMENT_VARIABLE = "EAPLUGIN_ENERGYPLUS"

LIBRARY = {"win32": "energyplusapi.dll", "darwin": "libenergyplusapi.dylib"}.get(sys.platform, "libenergyplusapi.so")
PROGRAM = "energyplus.exe" if sys.platform == "win32" else "energyplus"

#: The program may have its version in its name. An installer's name is longer, and must not be started.
_PROGRAM_NAME = re.compile(r"energyplus(-\d+\.\d+\.\d+)?(\.exe)?", re.IGNORECASE)
_PROGRAM_SAYS = re.compile(r"EnergyPlus,? Version (\d+\.\d+\.\d+)")
_SECONDS_TO_ANSWER = 120  # a virus scanner may hold a new program for long


@dataclass(frozen=True)
class Engine:
    """An installation's folder, and the version that it reports, such as "25.2.0"."""

    folder: Path
    version: str
    #: Its `energyplus` program, if it has one.
    program: Path | None = None
    #: Why its library cannot inject weather or drive lights, if it cannot.
    obstacle: Message | None = None

    @property
    def input_version(self) -> Version:
        """The version of the models that it reads."""
        return parse_version(self.version) or REFERENCE_VERSION

    @property
    def uses_program(self) -> bool:
        """Whether the program runs in place of the library. A library with too few functions can still run an EPW."""
        return self.obstacle is not None and self.program is not None

    def started(self, folder: Path) -> AbstractContextManager[Worker]:
        """Start in a process of its own in `folder`. It gets ready while the caller writes its inputs there."""
        if self.program and self.uses_program:
            return started_worker(worker_command(worker.run_program, self.program), folder)
        return started_worker(worker_command(worker.run_library, self.folder / LIBRARY), folder)


def find_engine(folder: str | os.PathLike[str] | None = None) -> Engine:
    """Return the installation that a folder or a program's path names.

    Without one it is the environment variable's, else the one that pip installed, else the newest in a usual folder.
    """
    if chosen := folder or os.environ.get(ENVIRONMENT_VARIABLE):
        return _named(Path(chosen).expanduser())
    spec = find_spec("pyenergyplus")
    if spec and spec.origin and (beside := Path(spec.origin).parents[1] / LIBRARY).is_file():
        return _engine_in(beside.parent, None)
    if found := installations():
        return next((engine for engine in found if engine.input_version == REFERENCE_VERSION), found[0])
    raise InputError(Message("engine.none", system=platform.system(), machine=platform.machine()))


@contextmanager
def finding_engine_meanwhile(folder: str | os.PathLike[str] | None) -> Iterator[None]:
    """Let another process load the library while the block runs. `find_engine` then answers at once, or raises."""
    with ThreadPoolExecutor(1) as pool:
        pool.submit(find_engine, folder)
        yield


def installations() -> list[Engine]:
    """Return the working installations in the usual folders, newest first."""
    found = []
    for folder in usual_folders():
        with suppress(InputError):
            found.append(_named(folder))
    return sorted(found, key=lambda engine: engine.input_version, reverse=True)


def installation_of(version: Version | None) -> Engine | None:
    """Return an installation in the usual folders that reads models of a version, if there is one."""
    return next((engine for engine in installations() if engine.input_version == version), None)


def advice(suits: Callable[[Engine], bool]) -> Message:
    """Return the last sentence of an error: which installation here `suits` the model, or else to install one."""
    engine = next(filter(suits, installations()), None)
    if engine is None:
        return Message("engine.install_one")
    return Message("engine.use_this_one", version=engine.version, folder=engine.folder)


def _named(path: Path) -> Engine:
    if _PROGRAM_NAME.fullmatch(path.name) and _is_file(path):
        program = path.resolve()  # /usr/local/bin/energyplus is a link into the installation
        return _engine_in(program.parent, program)
    folder = path.parent if path.name == LIBRARY else path
    if _is_file(folder / PROGRAM):
        return _named(folder / PROGRAM)
    if _is_file(folder / LIBRARY):
        return _engine_in(folder.resolve(), None)
    raise InputError(Message("engine.not_an_installation", path=path, program=PROGRAM, library=LIBRARY))


def _is_file(path: Path) -> bool:
    """Unlike `Path.is_file`, this also answers in a folder that may not be read."""
    return os.path.isfile(path)  # noqa: PTH113


@cache
def _engine_in(folder: Path, program: Path | None) -> Engine:
    version, obstacle = _ask_library(folder / LIBRARY)
    if program and obstacle:
        return Engine(folder, _ask_program(program), program, obstacle)
    if version is None:
        raise InputError(Message("engine.unusable", obstacle=obstacle, program=PROGRAM))
    return Engine(folder, version, program, obstacle)


def _ask_library(library: Path) -> tuple[str | None, Message | None]:
    """Return the library's version, if it can run a model at all, and why it cannot be coupled, if it cannot."""
    if not library.is_file():
        return None, Message("engine.no_library", folder=library.parent, library=library.name)
    output, trouble = _ask(worker_command(worker.describe_library, library))
    if trouble is not None:
        return None, Message("engine.library_does_not_load", library=library, cause=trouble)
    answer = json.loads(output.splitlines()[-1])
    if answer["lacks"]:
        return answer["version"], Message("engine.library_lacks", library=library, function=answer["lacks"])
    return answer["version"], None


def _ask_program(program: Path) -> str:
    output, trouble = _ask([str(program), "--version"])
    if found := _PROGRAM_SAYS.search(output):
        return found[1]
    raise InputError(Message("engine.program_does_not_start", program=program, cause=trouble or output.strip()[:200]))


def _ask(command: list[str]) -> tuple[str, str | None]:
    """Return what a command prints and, if it fails, its last words."""
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_SECONDS_TO_ANSWER)
    except OSError as error:
        return "", system_cause(error)
    except subprocess.TimeoutExpired:
        return "", Message("engine.no_answer", seconds=_SECONDS_TO_ANSWER)
    last_words = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
    trouble = last_words or Message("engine.exit_status", status=done.returncode)
    return done.stdout.decode(errors="replace"), trouble if done.returncode else None
