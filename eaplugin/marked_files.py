"""Writing files with a checksum, so that eaplugin replaces its own unchanged files and never a user's.

The checksum is the last word of the file's mark (see `provenance`): the CRC-32 of the file with zeros in that place.
"""

import io
import re
import zlib
from collections.abc import Collection, Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import BinaryIO

from eaplugin.errors import InputError, system_cause
from eaplugin.files import written_whole
from eaplugin.messages import Message

NO_CHECKSUM = "00000000"
NEAR_AN_END = 1 << 20  # bytes from a file's start or end within which its mark lies
_READ_AT_ONCE = 1 << 20  # bytes
_END_OF_A_NEW_MARK = f" {NO_CHECKSUM}]".encode()
_MARK = re.compile(rb"\[eaplugin-[a-z0-9]+ \d{1,9} [a-z ]{1,40} (?P<checksum>[0-9a-f]{8})\]")


def write_marked(files: Mapping[Path, Iterable[bytes]], inputs: Collection[Path] = ()) -> None:
    """Write files from their chunks, all of them or none. `inputs` are the files that the weather was read from."""
    path = next(iter(files))
    try:
        check_replaceable(files, inputs)
        with ExitStack() as stack:
            for path, chunks in files.items():
                path.parent.mkdir(parents=True, exist_ok=True)
                stream = stack.enter_context(written_whole(path))
                _write_with_checksum(stream, chunks)
                stream.flush()  # a full disk must show before any of the files gets its name
    except OSError as error:
        raise InputError(Message("provider.cannot_write", path=path, cause=system_cause(error))) from None


def check_replaceable(paths: Iterable[Path], inputs: Collection[Path] = ()) -> None:
    """Refuse to write in the place of a user's file. An empty file may be replaced."""
    for path in paths:
        if path.resolve() in inputs:
            raise InputError(Message("provider.would_replace_source", path=path))
        if not path.exists():
            continue
        replaceable = path.is_file() and (path.stat().st_size == 0 or is_as_written(path))
        if not replaceable:
            raise InputError(Message("provider.would_replace_other_file", path=path))


def is_as_written(path: Path) -> bool:
    """Say whether eaplugin wrote a file, and nobody has changed it since."""
    with path.open("rb") as stream:
        return stream_is_as_written(stream)


def stream_is_as_written(stream: BinaryIO) -> bool:
    """Say the same of a seekable stream, such as a file that was unpacked in memory."""
    place = _place_of_checksum(stream)
    if place is None:
        return False
    stream.seek(0)
    checksum = 0
    while stream.tell() < place:
        chunk = stream.read(min(place - stream.tell(), _READ_AT_ONCE))
        if not chunk:  # another program has cut the file short meanwhile
            return False
        checksum = zlib.crc32(chunk, checksum)
    written = stream.read(len(NO_CHECKSUM))
    checksum = zlib.crc32(NO_CHECKSUM.encode(), checksum)
    while chunk := stream.read(_READ_AT_ONCE):
        checksum = zlib.crc32(chunk, checksum)
    return written == _as_word(checksum)


def _place_of_checksum(stream: BinaryIO) -> int | None:
    """Find the last mark near the file's start, or else near its end."""
    size = stream.seek(0, io.SEEK_END)
    for offset in (0, max(size - NEAR_AN_END, 0)):
        stream.seek(offset)
        marks = list(_MARK.finditer(stream.read(NEAR_AN_END)))
        if marks:
            return offset + marks[-1].start("checksum")
    return None


def _write_with_checksum(stream: BinaryIO, chunks: Iterable[bytes]) -> None:
    """Write chunks of which the first or the last holds a new mark, and then fill in its checksum."""
    checksum = 0
    place = -1
    chunk = b""
    for index, chunk in enumerate(chunks):
        if index == 0:
            place = chunk.rfind(_END_OF_A_NEW_MARK)
        checksum = zlib.crc32(chunk, checksum)
        stream.write(chunk)
    if place < 0:
        start_of_last_chunk = stream.tell() - len(chunk)
        place = start_of_last_chunk + chunk.rindex(_END_OF_A_NEW_MARK)
    stream.seek(place + len(" "))
    stream.write(_as_word(checksum))


def _as_word(checksum: int) -> bytes:
    return f"{checksum:08x}".encode()
