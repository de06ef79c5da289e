"""Decoding users' text files, and writing files whole or not at all."""

import codecs
import json
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from eaplugin.errors import InputError
from eaplugin.messages import Message


def packaged(name: str) -> Path:
    """Return the path of a file inside the package."""
    return Path(__file__).parent / name


def packaged_json(name: str) -> Any:
    """Read a JSON file inside the package."""
    return json.loads(packaged(name).read_text(encoding="utf-8"))


def unreadable(what: str, path: Path, error: OSError) -> InputError:
    """Return the error for a user's file that does not open."""
    cause = Message("common.is_a_folder") if path.is_dir() else error.strerror
    return InputError(Message("common.cannot_read", what=what, path=path, cause=cause))


def decode(data: bytes) -> tuple[str, str]:
    """Return the text and the name of its encoding: a byte-order mark's, or UTF-8, CP932 or Latin-1."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        candidates = ["utf-16"]
    elif data[:4000].count(0) > len(data[:4000]) / 4:  # the same without its mark
        candidates = ["utf-16-le" if data[1:4000:2].count(0) > data[:4000:2].count(0) else "utf-16-be"]
    elif data.startswith(codecs.BOM_UTF8):
        candidates = ["utf-8-sig"]
    else:
        candidates = ["utf-8", "cp932"]
    for encoding in candidates:
        try:
            text = data.decode(encoding)
        except UnicodeError:
            continue
        if encoding != "cp932" or _reads_as_japanese(text):
            return text, encoding
    return data.decode("latin-1"), "latin-1"


def _reads_as_japanese(text: str) -> bool:
    """Tell CP932 from Latin-1, whose accented letters often decode as CP932 too.

    An accent swallows the ASCII letter after it and gives a lone rare character. Japanese has kana or common kanji,
    whose first byte Latin-1 text does not use, or two bytes above ASCII in a row.
    """
    pairs = (character.encode("cp932") for character in set(text) if not character.isascii())
    return any(len(pair) == 2 and (pair[0] <= 0x9F or pair[1] >= 0x80) for pair in pairs)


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
