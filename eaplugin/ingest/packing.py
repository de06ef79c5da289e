"""Opening a weather file, which may be packed, within the limits on its size."""

import gzip
import io
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import TypeAlias

from eaplugin.errors import InputError
from eaplugin.files import unreadable
from eaplugin.messages import Message

#: `with open() as stream` gives a file's bytes from the start, with gzip unpacked.
Opener: TypeAlias = Callable[[], AbstractContextManager[io.BufferedIOBase]]

HEAD_BYTES = 2**18  # the start of a file, from which its format is told; no line may be longer
MIB = 2**20
_GIB = 2**30
#: Thirty years of minutes take 2.9 GB as an EPW with every field.
LARGEST_FILE = 4 * _GIB
#: A packed file may hold this many times its own size, which is far more than weather can be packed.
_HIGHEST_PACKING = 50
#: Any packed file may hold this much, however small it is.
_ALWAYS_ALLOWED = 64 * MIB
_GZIP_SIGNATURE = b"\x1f\x8b\x08"


def check_size(name: str, size: int) -> None:
    """Refuse a file whose size [bytes] is beyond `LARGEST_FILE`."""
    if size > LARGEST_FILE:
        raise InputError(Message("text.too_large", name=name, limit=LARGEST_FILE // _GIB))


def unpacked_limit(packed_size: int) -> int:
    """Return the bytes that a packed file of some size [bytes] may hold."""
    return min(max(_ALWAYS_ALLOWED, _HIGHEST_PACKING * packed_size), LARGEST_FILE)


def too_large_unpacked(name: str, packed_size: int) -> InputError:
    """Return the error for a file that holds more than its `unpacked_limit`."""
    limit = unpacked_limit(packed_size) // MIB
    return InputError(Message("text.too_large_unpacked", name=name, limit=limit, largest=LARGEST_FILE // _GIB))


@contextmanager
def opened(path: Path) -> Iterator[io.BufferedIOBase]:
    """Open a weather file, which may be packed with gzip, and turn every failure to read it into an `InputError`."""
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            raise InputError(Message("text.not_an_ordinary_file", path=str(path)))
        size = path.stat().st_size
        check_size(path.name, size)
        with path.open("rb") as stream:
            is_packed = stream.peek(len(_GZIP_SIGNATURE)).startswith(_GZIP_SIGNATURE)
            yield _LimitedGzip(stream, path.name, size) if is_packed else stream
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(Message("text.damaged_gzip", name=path.name)) from None
    except OSError as error:
        raise unreadable(Message("ea.weather_file"), path, error) from None


class _LimitedGzip(gzip.GzipFile):
    """gzip does not state its true size. So before much of it is read, it is unpacked once and only measured."""

    def __init__(self, stream: io.BufferedReader, name: str, packed_size: int) -> None:
        super().__init__(fileobj=stream)
        self._file_name = name
        self._packed_size = packed_size
        self._is_measured = False

    def read(self, size: int | None = -1) -> bytes:
        """Read as any file does."""
        if size is None:
            size = -1
        if not self._is_measured and (size < 0 or self.tell() + size > _ALWAYS_ALLOWED // 2):
            self._measure()
        return super().read(size)

    def _measure(self) -> None:
        position = self.tell()
        while super().read(MIB):
            if self.tell() > unpacked_limit(self._packed_size):
                raise too_large_unpacked(self._file_name, self._packed_size)
        self.seek(position)
        self._is_measured = True
