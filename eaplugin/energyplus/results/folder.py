"""A folder of results. Work happens in a hidden folder inside it, and the files move up when the run has ended.

Its record, such as `run.json`, lists the files that the run wrote, with their SHA-256. A later run into the same
folder replaces those that are still unchanged, and never any other.
"""

import hashlib
import itertools
import json
import os
import re
import secrets
import shutil
import signal
import tempfile
import threading
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import TracebackType
from typing import Any, NamedTuple, Self

from eaplugin.errors import InputError


class Kind(NamedTuple):
    """A kind of folder: the word that names it and its record, and the names that its results may take."""

    word: str
    names: str


RUN = Kind(
    "run", r"eplus(out|tbl|mtr|zsz|ssz|spsz|psz|map|screen|shading)[._].*|in\.(idf|epjson)|expanded\.idf|weather\.epw"
)
FORMAT_VERSION = 1
_MOVING, _MOVED = ".record-while-moving", ".record"


class ResultFolder:
    """Use as a context manager. Without a path, it makes a new folder here: `NAME-run`, `NAME-run-2`, and so on."""

    def __init__(self, path: Path | None, name: str, kind: Kind = RUN) -> None:
        self._record, self._names = f"{kind.word}.json", re.compile(f"{kind.names}|{kind.word}\\.json", re.IGNORECASE)
        self._format = {"format": f"eaplugin-{kind.word}", "format_version": FORMAT_VERSION}
        self._created = path is None or not path.exists()
        try:
            self.path = (path or _new_folder(f"{name}-{kind.word}")).absolute()
            self.path.mkdir(parents=True, exist_ok=True)
            self.work = self.path / f".incomplete-{secrets.token_hex(4)}"
            self.work.mkdir()
        except OSError as error:
            raise InputError(f"Cannot write into the folder {path or Path.cwd()}: {error.strerror}.") from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None) -> None:
        shutil.rmtree(self.work, ignore_errors=True)
        if self._created:
            with suppress(OSError):
                self.path.rmdir()  # only if nothing was published

    def check(self, inputs: Iterable[Path]) -> None:
        """Refuse, before any work, a folder in which the results would take the place of someone's files."""
        earlier = self._earlier_files()
        for path in inputs:
            if path.parent == self.path.resolve() and path.name in earlier:
                raise InputError(f"{path} is an input of this run, which would replace it. Choose another folder.")
        for path in sorted(self.path.iterdir()):
            if self._names.fullmatch(path.name) and path.name not in earlier:
                raise InputError(
                    f"{path} would be overwritten, but eaplugin did not write it, or it has changed since. "
                    "Choose another folder, or move the file."
                )

    def publish(self, record: dict[str, Any], only: Collection[str] | None = None) -> None:
        """Move the run's files, or `only` some of them, up in place of an earlier run's, and the record last."""
        made = [path for path in sorted(self.work.iterdir()) if path.is_file() and not path.name.startswith(".")]
        files = {path.name: _sha256(path) for path in made if only is None or path.name in only}
        for path in (path for path in made if path.name not in files):
            path.unlink()
        # Written before anything moves, so that a full disk cannot cost the earlier run.
        for name, content in ((_MOVING, {"status": "incomplete"}), (_MOVED, record)):
            text = json.dumps(self._format | content | {"files": files}, indent=2)
            (self.work / name).write_bytes(f"{text}\n".encode())
        with _turn(self.path):
            self._swap(files)

    def _swap(self, files: Collection[str]) -> None:
        earlier = self._earlier_files()
        foreign = (name for name in (*files, self._record) if name not in earlier and (self.path / name).exists())
        taken = next(foreign, None)
        if obstacle := taken or self._set_aside(earlier):
            kept = self.path / f"results-{secrets.token_hex(4)}"
            kept.mkdir()
            self._move(files, kept)
            why = "is not eaplugin's to replace" if taken else "is in use"
            raise InputError(f"{self.path / obstacle} {why}, so the results are in {kept}.")
        self._move(files, self.path)

    def _set_aside(self, names: Collection[str]) -> str | None:
        """Move an earlier run away, its record first. If a file will not move, put all back and return its name."""
        aside, moved = self.work / ".earlier", []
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

    def _earlier_files(self) -> dict[str, str]:
        """Return the files here that an earlier run wrote and that nobody has changed, its record among them."""
        try:
            record = json.loads((self.path / self._record).read_text(encoding="utf-8"))
            listed = dict(record["files"]) if record["format"] == self._format["format"] else None
        except (OSError, ValueError, KeyError, TypeError):
            return {}
        if listed is None:
            return {}
        present = (path for path in self.path.iterdir() if path.name in listed and path.is_file())
        return {path.name: listed[path.name] for path in present if _sha256(path) == listed[path.name]} | {
            self._record: ""
        }


@contextmanager
def _turn(folder: Path) -> Iterator[None]:
    """Let one run at a time move its files into a folder, and put off Ctrl-C until it has."""
    from filelock import FileLock

    pressed: list[int] = []
    in_charge = threading.current_thread() is threading.main_thread() and signal.getsignal(signal.SIGINT) is not None
    # Named by the folder but kept elsewhere, since a lock's file cannot be removed while another run may wait for it.
    # 256 names for each user bound the files that stay behind.
    place, user = (hashlib.sha256(os.fsencode(path)).hexdigest() for path in (folder.resolve(), Path.home()))
    with FileLock(Path(tempfile.gettempdir()) / f"eaplugin-{place[:2]}-{user[:8]}.lock"):
        usual = signal.signal(signal.SIGINT, lambda number, _: pressed.append(number)) if in_charge else None
        try:
            yield
        finally:
            if in_charge:
                signal.signal(signal.SIGINT, usual)
    if pressed:
        signal.raise_signal(signal.SIGINT)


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
