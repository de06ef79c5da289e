"""Keeping a run's series on disk, so that only those in use take memory.

The engine writes all outputs of a step together, but the metrics take one output at a time, over the whole run.
"""

import os
import tempfile
import weakref
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from eaplugin.weather import Array

_BYTES_IN_MEMORY = 32 * 1024 * 1024
_BYTES_A_VALUE = 8


class ColumnStore:
    """A table that is written by rows and read by columns. Its temporary file ends with it."""

    def __init__(self, folder: Path) -> None:
        """Use `folder` for the file if possible, because the system's temporary folder may be small."""
        place = str(folder) if os.access(folder, os.W_OK) else None
        self._file = tempfile.SpooledTemporaryFile(_BYTES_IN_MEMORY, prefix=".series-", dir=place)  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        #: Where each block of rows begins in the file, and how many rows it has.
        self._blocks: list[tuple[int, int]] = []

    def append(self, rows: Array) -> None:
        """Add rows at the end."""
        self._blocks.append((self._file.seek(0, os.SEEK_END), len(rows)))
        self._file.write(rows.tobytes(order="F"))

    def column(self, place: int) -> Array:
        """Return one whole column."""
        parts = []
        for start, rows in self._blocks:
            self._file.seek(start + place * rows * _BYTES_A_VALUE)
            parts.append(np.frombuffer(self._file.read(rows * _BYTES_A_VALUE)))
        return np.concatenate(parts)


class StoredColumns(Mapping[str, Array]):
    """Some columns of a store by their keys. Each is read when it is asked for."""

    def __init__(self, store: ColumnStore, places: Mapping[str, int]) -> None:
        self._store = store
        self._places = places

    def __getitem__(self, key: str) -> Array:
        return self._store.column(self._places[key])

    def __contains__(self, key: object) -> bool:
        return key in self._places

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)
