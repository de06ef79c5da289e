"""Where weather came from, and the mark that says so in every file that eaplugin writes.

    [eaplugin-epw 1 observed dated synthesized 5f3a9c01]

A mark gives the file's layout, its version and the weather's nature, so that synthesized values never come back as
observed. Its last word is the file's checksum, which `marked_files` fills in.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import reduce
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias, cast

from eaplugin import marked_files
from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.weather import Remark, Weather

#: "given" is a file that does not say how its values were made. "modelled" is from satellites or a weather model.
Nature: TypeAlias = Literal["observed", "given", "modelled", "synthetic"]

VERSION = 1
_MARK = re.compile(
    r"\[eaplugin-[a-z0-9]+ (?P<version>\d{1,9}) (?P<nature>observed|given|modelled|synthetic) "
    r"(?P<dates>typical|dated)(?P<synthesized> synthesized)? [0-9a-f]{8}\]"
)


@dataclass(frozen=True)
class Origin:
    """Where weather came from, and what must be said wherever it goes."""

    name: str
    nature: Nature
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


def joined_credits(credits: Iterable[str]) -> str:
    """Return one or more credits as one, with each named once."""
    return reduce(lambda first, second: Message("credit.two", first=first, second=second), dict.fromkeys(credits))


def with_notes(weather: Weather, *notes: str) -> Weather:
    """Return the same weather with more notes in its origin."""
    return replace(weather, origin=weather.origin.noting(*notes))


def with_files(weather: Weather, *files: Path) -> Weather:
    """Return the same weather with more of the user's files in its origin. No output may replace those."""
    return replace(weather, origin=replace(weather.origin, files=(*weather.origin.files, *files)))


class Mark(NamedTuple):
    """What a mark says. `synthesized` is for formats without remarks, whose step is finer than their source's."""

    nature: Nature
    typical: bool
    synthesized: bool = False

    def text(self, layout: str) -> str:
        """Return the mark for a file of some layout, such as "epw", with zeros in place of the checksum."""
        words = [f"eaplugin-{layout}", str(VERSION), self.nature, "typical" if self.typical else "dated"]
        if self.synthesized:
            words.append("synthesized")
        return f"[{' '.join(words)} {marked_files.NO_CHECKSUM}]"

    @property
    def words(self) -> str:
        """The same in a few words, for a header or a table's cell."""
        if self.nature == "synthetic":
            return Message("description.short_synthetic")
        sources = {
            "observed": Message("description.short_observed"),
            "given": Message("description.short_given"),
            "modelled": Message("description.short_modelled"),
        }
        source = sources[self.nature]
        return Message("description.short_synthesized", source=source) if self.synthesized else source

    def origin(self, origin: Origin) -> Origin:
        """Return an origin with what the mark says."""
        return replace(origin, nature=self.nature, typical=self.typical or origin.typical, wind_minutes=1)

    @property
    def least_remark(self) -> Remark:
        """The remark of a value that has none of its own."""
        if self.synthesized or self.nature == "synthetic":
            return Remark.SYNTHESIZED
        return Remark.ESTIMATED if self.nature == "modelled" else Remark.OBSERVED


def read(name: str, header: str) -> Mark | None:
    """Return the last mark in a header's text, if it has one. Names from users' files come before it."""
    found = list(_MARK.finditer(header))
    if not found:
        return None
    mark = found[-1]
    if int(mark["version"]) > VERSION:
        raise InputError(Message("provider.newer_file", name=name))
    return Mark(cast(Nature, mark["nature"]), mark["dates"] == "typical", bool(mark["synthesized"]))
