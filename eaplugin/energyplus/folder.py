"""A run's folder. Work happens in a hidden folder inside it, and the files move up when the run has ended.

`run.json` lists the files that the run wrote, with their SHA-256. A later run into the same folder replaces those
that are still unchanged, and never any other.
"""

import hashlib
import itertools
import json
import re
import secrets
import shutil
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path
from types import TracebackType
from typing import Any, Self

from eaplugin.errors import InputError
from eaplugin.files import written_whole

RECORD = "run.json"
FORMAT = {"format": "eaplugin-run", "format_version": 1}

_RESULT_NAMES = re.compile(
    r"eplus(out|tbl|mtr|zsz|ssz|spsz|psz|map|screen|shading)[._].*|in\.(idf|epjson)|expanded\.idf|weather\.epw|run\.json",
    re.IGNORECASE,
)


class RunFolder:
    """Use as a context manager. Without a path, it makes a new folder `NAME-run`, `NAME-run-2`, ... here."""

    def __init__(self, path: Path | None, name: str) -> None:
        self._created = path is None or not path.exists()
        try:
            self.path = (path or _new_folder(name)).absolute()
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
            if _RESULT_NAMES.fullmatch(path.name) and path.name not in earlier:
                raise InputError(
                    f"{path} would be overwritten, but eaplugin did not write it, or it has changed since. "
                    "Choose another folder, or move the file."
                )

    def publish(self, record: dict[str, Any], only: Collection[str] | None = None) -> None:
        """Move the run's files, or `only` some of them, up in place of an earlier run's, and write the record last."""
        made = (path for path in sorted(self.work.iterdir()) if path.is_file() and not path.name.startswith("."))
        files = {path.name: _sha256(path) for path in made if only is None or path.name in only}
        earlier = self._earlier_files()
        taken = next((name for name in (*files, RECORD) if name not in earlier and (self.path / name).exists()), None)
        if obstacle := taken or self._set_aside(earlier):
            kept = self.path / f"results-{secrets.token_hex(4)}"
            kept.mkdir()
            self._move(files, record, kept)
            why = "is not eaplugin's to replace" if taken else "is in use"
            raise InputError(f"{self.path / obstacle} {why}, so the results are in {kept}.")
        self._move(files, record, self.path)

    def _set_aside(self, names: Collection[str]) -> str | None:
        """Move an earlier run away, its record first. If a file will not move, put all back and return its name."""
        aside, moved = self.work / ".earlier", []
        aside.mkdir()
        for name in sorted(names, key=lambda name: name != RECORD):
            try:
                moved.append((self.path / name).replace(aside / name))
            except OSError:  # Windows, with the file open in a spreadsheet
                for path in reversed(moved):
                    path.replace(self.path / path.name)
                return name
        return None

    def _move(self, files: dict[str, str], record: dict[str, Any], target: Path) -> None:
        _write_record(target, {"status": "incomplete", "files": files})
        for name in files:
            (self.work / name).replace(target / name)
        _write_record(target, record | {"files": files})

    def _earlier_files(self) -> dict[str, str]:
        """Return the files here that an earlier run wrote and that nobody has changed, its record among them."""
        try:
            record = json.loads((self.path / RECORD).read_text(encoding="utf-8"))
            listed = dict(record["files"]) if record["format"] == FORMAT["format"] else None
        except (OSError, ValueError, KeyError, TypeError):
            return {}
        if listed is None:
            return {}
        present = (path for path in self.path.iterdir() if path.name in listed and path.is_file())
        return {path.name: listed[path.name] for path in present if _sha256(path) == listed[path.name]} | {RECORD: ""}


def _new_folder(name: str) -> Path:
    for number in itertools.count(1):
        path = Path(f"{name}-run" if number == 1 else f"{name}-run-{number}")
        with suppress(FileExistsError):
            path.mkdir()
            break
    return path


def _write_record(folder: Path, record: dict[str, Any]) -> None:
    with written_whole(folder / RECORD) as stream:
        stream.write((json.dumps(FORMAT | record, indent=2) + "\n").encode())


def _sha256(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
