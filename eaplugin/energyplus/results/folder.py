"""A folder of results. Work happens in a hidden folder inside it, and the files move up when the run has ended.

Its record, such as `run.json`, lists the files that the run wrote, with their SHA-256. A later run into the same
folder replaces those that are still unchanged, and never any other. While one run works in a folder, a second is
refused.
"""

import hashlib
import itertools
import json
import re
import secrets
import shutil
from collections.abc import Collection, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from types import TracebackType
from typing import Any, NamedTuple, Self

from eaplugin.energyplus.results import locks
from eaplugin.errors import InputError, system_cause
from eaplugin.messages import Message


class Kind(NamedTuple):
    """A kind of folder: the word that names it and its record, and the names that its results may take."""

    word: str
    names: str


RUN = Kind(
    "run",
    r"eplus(out|tbl|mtr|zsz|ssz|spsz|psz|map|screen|shading)[._].*|in\.(idf|epjson)|expanded\.idf|weather\.epw"
    r"|series_(timestep|detailed|hourly|daily|monthly|annual|runperiod)\.(csv|parquet)|illuminance_ratio\.npy",
)
FORMAT_VERSION = 1
_WORK = ".incomplete-"
_MOVING = ".record-while-moving"
_MOVED = ".record"
_FILES_HASHED_AT_ONCE = 2


class ResultFolder:
    """Use as a context manager. Without a path, it makes a new folder here: `NAME-run`, `NAME-run-2`, and so on."""

    def __init__(self, path: Path | None, name: str, kind: Kind = RUN) -> None:
        self._record = f"{kind.word}.json"
        self._names = re.compile(f"{kind.names}|{kind.word}\\.json", re.IGNORECASE)
        self._format = {"format": f"eaplugin-{kind.word}", "format_version": FORMAT_VERSION}
        self._created = path is None or not path.exists()
        try:
            self.path = (path or _new_folder(f"{name}-{kind.word}")).absolute()
            self.work = self.path / f"{_WORK}{secrets.token_hex(4)}"
            with locks.turn(self.path):
                if any(locks.is_claimed(other) for other in self.path.glob(f"{_WORK}*")):
                    raise InputError(Message("folder.in_use", folder=self.path))
                self.work.mkdir(parents=True)
                self._claim = locks.Claim(self.work)
                self._record_at_start = self._record_now()
        except OSError as error:
            raise InputError(
                Message("folder.cannot_write", folder=path or Path.cwd(), cause=system_cause(error))
            ) from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None) -> None:
        with suppress(OSError), locks.turn(self.path):
            self._claim.give_up()
        shutil.rmtree(self.work, ignore_errors=True)
        if self._created:
            with suppress(OSError):
                self.path.rmdir()  # only if nothing was published

    def check(self, inputs: Iterable[Path]) -> None:
        """Refuse, before any work, a folder in which the results would take the place of someone's files."""
        earlier = self._earlier_files()
        for path in inputs:
            if path.parent == self.path.resolve() and path.name in earlier:
                raise InputError(Message("folder.holds_an_input", path=path))
        for path in sorted(self.path.iterdir()):
            if self._names.fullmatch(path.name) and path.name not in earlier:
                raise InputError(Message("folder.would_overwrite", path=path))

    def publish(self, record: dict[str, Any], only: Collection[str] | None = None) -> dict[str, Any]:
        """Move the run's files, or `only` some of them, up in place of an earlier run's, and the record last.

        Return the record as it was written, with its format and its files.
        """
        made = [path for path in sorted(self.work.iterdir()) if path.is_file() and not path.name.startswith(".")]
        kept = [path for path in made if only is None or path.name in only]
        with ThreadPoolExecutor(_FILES_HASHED_AT_ONCE) as pool:
            files = dict(zip((path.name for path in kept), pool.map(_sha256, kept), strict=True))
        for path in (path for path in made if path.name not in files):
            path.unlink()
        # Written before anything moves, so that a full disk cannot cost the earlier run.
        for name, content in ((_MOVING, {"status": "incomplete"}), (_MOVED, record)):
            text = json.dumps(self._format | content | {"files": files}, indent=2)
            (self.work / name).write_bytes(f"{text}\n".encode())
        with locks.turn(self.path), locks.without_interruption():
            self._swap(files)
        return self._format | record | {"files": files}

    def _swap(self, files: Collection[str]) -> None:
        earlier = self._earlier_files()
        kept = self.path / f"results-{secrets.token_hex(4)}"
        foreign = [name for name in (*files, self._record) if name not in earlier and (self.path / name).exists()]
        if foreign:
            obstacle = Message("folder.foreign_file", path=self.path / foreign[0], kept=kept)
        elif earlier and self._record_now() != self._record_at_start:  # on a file system without locks
            obstacle = Message("folder.written_meanwhile", folder=self.path, kept=kept)
        elif open_file := self._set_aside(earlier):
            obstacle = Message("folder.open_file", path=self.path / open_file, kept=kept)
        else:
            self._move(files, self.path)
            return
        kept.mkdir()
        self._move(files, kept)
        raise InputError(obstacle)

    def _record_now(self) -> bytes | None:
        record = self.path / self._record
        return record.read_bytes() if record.is_file() else None

    def _set_aside(self, names: Collection[str]) -> str | None:
        """Move an earlier run away, its record first. If a file will not move, put all back and return its name."""
        aside = self.work / ".earlier"
        moved = []
        aside.mkdir()
        for name in sorted(names, key=lambda name: name != self._record):
            try:
                moved.append((self.path / name).replace(aside / name))
            except OSError:  # Windows, with the file open in a spreadsheet
                for path in reversed(moved):
                    path.replace(self.path / path.name)
                return name
        return None

    def _move(self, files: Collection[str], target: Path) -> None:
        (self.work / _MOVING).replace(target / self._record)
        for name in files:
            (self.work / name).replace(target / name)
        (self.work / _MOVED).replace(target / self._record)

    def _earlier_files(self) -> set[str]:
        """Return the files here that an earlier run wrote and that nobody has changed, its record among them."""
        try:
            record = json.loads((self.path / self._record).read_text(encoding="utf-8"))
            listed = dict(record["files"]) if record["format"] == self._format["format"] else None
        except (OSError, ValueError, KeyError, TypeError):
            return set()
        if listed is None:
            return set()
        present = (path for path in self.path.iterdir() if path.name in listed and path.is_file())
        return {self._record, *(path.name for path in present if _sha256(path) == listed[path.name])}


def _new_folder(name: str) -> Path:
    for number in itertools.count(1):
        path = Path(name if number == 1 else f"{name}-{number}")
        with suppress(FileExistsError):
            path.mkdir()
            break
    return path


def _sha256(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
