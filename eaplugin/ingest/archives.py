"""The files in a zip archive. They are read where they are: nothing is written, and no name is used as a path."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import PurePosixPath
from typing import cast

from eaplugin.errors import InputError
from eaplugin.ingest.packing import too_large_unpacked, unpacked_limit
from eaplugin.ingest.reading import InputFile
from eaplugin.messages import Message

#: An archive begins with its first file or, if it is empty, with its end.
_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
#: Python unpacks the other methods without a limit on memory.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_ENCRYPTED_FLAG = 0x1
_UTF8_NAME_FLAG = 0x800
_MOST_FILES = 2000  # five years of daily files
#: The starts of the names of hidden files, of Excel's lock files, and of what macOS adds to an archive.
_HIDDEN = (".", "~$", "__MACOSX")
#: What `zipfile` raises for a damaged archive.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OSError, OverflowError)


def is_zip(file: InputFile) -> bool:
    """Say whether a file is a zip archive. An Excel workbook is one too."""
    return file.head.startswith(_SIGNATURES)


@contextmanager
def opened_archive(file: InputFile) -> Iterator[zipfile.ZipFile]:
    """Open an archive whose content is within the limits. `zipfile` never gives more than the sizes that it states."""
    with file.open() as stream:
        try:
            packed_size = stream.seek(0, io.SEEK_END)
            with zipfile.ZipFile(stream) as archive:
                _check_content(file.name, archive.infolist(), packed_size)
                yield archive
        except InputError:
            raise
        except _DAMAGE:
            raise InputError(Message("containers.damaged", name=file.name)) from None


def _check_content(name: str, entries: list[zipfile.ZipInfo], packed_size: int) -> None:
    if len(entries) > _MOST_FILES:
        raise InputError(Message("containers.too_many_files", name=name, limit=_MOST_FILES))
    if sum(entry.file_size for entry in entries) > unpacked_limit(packed_size):
        raise too_large_unpacked(name, packed_size)
    if any(entry.flag_bits & _ENCRYPTED_FLAG for entry in entries):
        raise InputError(Message("containers.encrypted", name=name))
    if any(entry.compress_type not in _METHODS for entry in entries):
        raise InputError(Message("containers.other_method", name=name))


def files_in(file: InputFile) -> list[InputFile]:
    """Return an archive's files, from any of its folders, in the order of their names."""
    with opened_archive(file) as archive:
        entries = {_path_of(entry): entry for entry in archive.infolist() if not entry.filename.endswith("/")}
    members: dict[PurePosixPath, InputFile] = {}

    def beside(path: PurePosixPath, ending: str) -> InputFile | None:
        return members.get(path.with_name(path.stem + ending))

    for path in sorted(entries):
        is_hidden = any(part.startswith(_HIDDEN) and part != ".." for part in path.parts)
        if path.stem and path.name != ".." and not is_hidden:
            opener = partial(_opened_member, file, entries[path])
            members[path] = InputFile(path.name, opener, beside=partial(beside, path))
    return list(members.values())


@contextmanager
def _opened_member(file: InputFile, entry: zipfile.ZipInfo) -> Iterator[io.BufferedIOBase]:
    with opened_archive(file) as archive, archive.open(entry) as stream:
        yield cast(io.BufferedIOBase, stream)


def _path_of(entry: zipfile.ZipInfo) -> PurePosixPath:
    """Return an entry's name for messages. Japanese Windows writes it in CP932, and does not say so."""
    name = entry.filename
    if not entry.flag_bits & _UTF8_NAME_FLAG:
        written = name.encode("cp437", "replace")
        try:
            name = written.decode("utf-8")
        except UnicodeError:
            name = written.decode("cp932", "replace")
    printable = "".join(character if character.isprintable() else " " for character in name)
    return PurePosixPath(printable.replace("\\", "/"))
