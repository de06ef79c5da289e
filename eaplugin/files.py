"""Decoding users' text files, and writing files whole or not at all."""

import codecs
import json
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from eaplugin.errors import InputError, system_cause
from eaplugin.messages import Message

_SAMPLE_BYTES = 4000  # enough of a file's start to recognise UTF-16
_LAST_COMMON_LEAD_BYTE = 0x9F  # in CP932, kana and the common kanji start with a byte up to this
_FIRST_NON_ASCII_BYTE = 0x80


def packaged(name: str) -> Path:
    """Return the path of a file inside the package."""
    return Path(__file__).parent / name


def packaged_json(name: str) -> Any:
    """Read a JSON file inside the package."""
    return json.loads(packaged(name).read_text(encoding="utf-8"))


def unreadable(what: str, path: Path, error: OSError) -> InputError:
    """Return the error for a user's file that does not open."""
    cause = Message("common.is_a_folder") if path.is_dir() else system_cause(error)
    return InputError(Message("common.cannot_read", what=what, path=path, cause=cause))


def decode(data: bytes) -> tuple[str, str]:
    """Return the text and the name of its encoding: a byte-order mark's, or UTF-8, CP932 or Latin-1."""
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeError:
            continue
        if encoding != "cp932" or _reads_as_japanese(text):
            return text, encoding
    return data.decode("latin-1"), "latin-1"


def _likely_encodings(data: bytes) -> list[str]:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ["utf-16"]
    sample = data[:_SAMPLE_BYTES]
    if sample.count(0) > len(sample) / 4:
        # UTF-16 without a byte-order mark: each ASCII character has a zero byte, which is second in little-endian.
        zeros_come_second = sample[1::2].count(0) > sample[0::2].count(0)
        return ["utf-16-le" if zeros_come_second else "utf-16-be"]
    if data.startswith(codecs.BOM_UTF8):
        return ["utf-8-sig"]
    return ["utf-8", "cp932"]


def _reads_as_japanese(text: str) -> bool:
    """Tell CP932 from Latin-1, whose accented letters often decode as CP932 too.

    Read as CP932, an accented letter and the ASCII letter after it make one rare kanji. Real Japanese has kana or
    common kanji, whose first byte Latin-1 text does not use, or two bytes above ASCII in a row.
    """
    encoded = (character.encode("cp932") for character in set(text) if not character.isascii())
    pairs = (code for code in encoded if len(code) == 2)
    return any(lead <= _LAST_COMMON_LEAD_BYTE or trail >= _FIRST_NON_ASCII_BYTE for lead, trail in pairs)


@contextmanager
def written_whole(path: Path) -> Iterator[BinaryIO]:
    """Open a hidden file beside `path`, and give it that name only once it is complete."""
    partial = path.with_name(f".incomplete-{secrets.token_hex(4)}")
    try:
        with partial.open("xb") as stream:
            yield stream
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
