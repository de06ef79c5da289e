"""Where weather came from, and the mark that says so in every file that eaplugin writes.

The mark gives the layout's version and the weather's nature, so that synthesized values never come back as observed.
Its last word is the CRC-32 of the file with zeros in that place, which tells whether someone has changed the file.
"""

import dataclasses
import re
import zlib
from collections.abc import Collection, Iterable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import BinaryIO, Literal, NamedTuple, cast

from eaplugin.errors import InputError
from eaplugin.files import written_whole
from eaplugin.weather import Remark

VERSION = 1
_UNSIGNED = "00000000"
_PATTERN = r"\[eaplugin-[a-z0-9]+ (\d{1,9}) (observed|given|synthetic) (typical|dated)( synthesized)? ([0-9a-f]{8})\]"
NEAR_AN_END = 1 << 20  # bytes from a file's start or end within which its mark lies


@dataclass(frozen=True)
class Origin:
    """Where weather came from, and what must be said wherever it goes."""

    name: str
    #: "given" is a file that does not say how its values were made.
    nature: Literal["observed", "given", "synthetic"]
    credit: str
    #: A typical year's dates are nominal, and its end leads into its beginning.
    typical: bool = False
    japanese_holidays: bool = False
    #: The fields of a source EPW's header lines, by the line's first word.
    header: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    #: What was corrected or is doubtful, in whole sentences.
    notes: tuple[str, ...] = ()
    #: The minutes before its stamp over which the wind is a mean.
    wind_minutes: int = 1
    #: The user's files that it was read from.
    files: tuple[Path, ...] = ()
    #: The station's number in the EA data, if the source gives one.
    ea_number: int = 0
    #: Whether this is a table that eaplugin wrote with every column, which comes back unchanged at its own step.
    finished: bool = False

    def noting(self, *notes: str) -> "Origin":
        """Return this origin with more notes."""
        return replace(self, notes=tuple(dict.fromkeys((*self.notes, *notes))))


class Mark(NamedTuple):
    """What a mark says. `synthesized` is for formats without remarks, whose step is finer than their source's."""

    nature: Literal["observed", "given", "synthetic"]
    typical: bool
    synthesized: bool = False

    def text(self, layout: str) -> str:
        """Return the mark, yet unsigned."""
        words = f"{self.nature} {'typical' if self.typical else 'dated'}{' synthesized' * self.synthesized}"
        return f"[eaplugin-{layout} {VERSION} {words} {_UNSIGNED}]"

    @property
    def words(self) -> str:
        """The same in plain words, for a format with no room for more."""
        source = {
            "observed": "observations",
            "given": "a weather file",
            "synthetic": "SYNTHETIC weather (not observed)",
        }
        return f"{'SYNTHESIZED minutes from ' * (self.synthesized and self.nature != 'synthetic')}{source[self.nature]}"

    def origin(self, origin: Origin) -> Origin:
        """Return an origin with what the mark says."""
        return dataclasses.replace(origin, nature=self.nature, typical=self.typical or origin.typical, wind_minutes=1)

    @property
    def least_remark(self) -> Remark:
        """The remark of a value that has none of its own."""
        return Remark.SYNTHESIZED if self.synthesized or self.nature == "synthetic" else Remark.OBSERVED


def read(name: str, header: str) -> Mark | None:
    """Return the last mark in a header's text, if it has one. Names from users' files come before it."""
    found = re.findall(_PATTERN, header)
    if not found:
        return None
    version, nature, dates, synthesized, _ = found[-1]
    if int(version) > VERSION:
        raise InputError(f"{name} was written by a newer eaplugin. Upgrade eaplugin to read it.")
    return Mark(cast(Literal["observed", "given", "synthetic"], nature), dates == "typical", bool(synthesized))


def write_signed(stream: BinaryIO, chunks: Iterable[bytes]) -> None:
    """Write chunks of which the first or the last holds an unsigned mark, and then sign that."""
    checksum, place, chunk = 0, -1, b""
    for index, chunk in enumerate(chunks):
        place = chunk.rfind(f" {_UNSIGNED}]".encode()) if index == 0 else place
        checksum = zlib.crc32(chunk, checksum)
        stream.write(chunk)
    stream.seek(place + 1 if place >= 0 else stream.tell() - len(chunk) + chunk.rindex(f" {_UNSIGNED}]".encode()) + 1)
    stream.write(f"{checksum:08x}".encode())


def is_as_written(path: Path) -> bool:
    """Say whether eaplugin wrote a file, and nobody has changed it since."""
    with path.open("rb") as stream:
        for offset in (0, max(path.stat().st_size - NEAR_AN_END, 0)):
            stream.seek(offset)
            if found := list(re.finditer(_PATTERN.encode(), stream.read(NEAR_AN_END))):
                break
        else:
            return False
        checksum, rest = 0, offset + found[-1].start(5)
        stream.seek(0)
        while chunk := stream.read(min(rest, 1 << 24)):
            checksum, rest = zlib.crc32(chunk, checksum), rest - len(chunk)
        stream.read(len(_UNSIGNED))
        checksum = zlib.crc32(_UNSIGNED.encode(), checksum)
        while chunk := stream.read(1 << 24):
            checksum = zlib.crc32(chunk, checksum)
    return checksum == int(found[-1][5], 16)


def write_marked(files: Mapping[Path, Iterable[bytes]], inputs: Collection[Path] = ()) -> None:
    """Write marked files, all or none. They replace unchanged files that eaplugin wrote, and no others."""
    path = next(iter(files))
    try:
        check_replaceable(files, inputs)
        with ExitStack() as stack:
            for path, chunks in files.items():
                path.parent.mkdir(parents=True, exist_ok=True)
                stream = stack.enter_context(written_whole(path))
                write_signed(stream, chunks)
                stream.flush()
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from None


def check_replaceable(paths: Iterable[Path], inputs: Collection[Path] = ()) -> None:
    """Refuse to write in the place of a user's file."""
    for path in paths:
        if path.resolve() in inputs:
            raise InputError(f"{path} is the source of this weather. Choose another name.")
        if path.exists() and (not path.is_file() or (path.stat().st_size and not is_as_written(path))):
            raise InputError(
                f"{path} exists, and eaplugin did not write it or it has changed since. Choose another name."
            )
