"""Reading the files and folders that make up one source."""

import dataclasses
import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, TypeAlias

from eaplugin.errors import InputError
from eaplugin.files import unreadable
from eaplugin.ingest.reading import Layout, NotWeatherError, OtherPlaceError, PlacelessError
from eaplugin.ingest.screening import screened
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.sources.containers import MOST_NAMES_IN_NOTE, read_parts
from eaplugin.sources.place import Place
from eaplugin.sources.positions import Position
from eaplugin.weather import Site, Weather

PathLike: TypeAlias = str | os.PathLike[str]
Paths: TypeAlias = PathLike | Sequence[PathLike]

#: The starts of the names of hidden files, and of Excel's lock files.
_HIDDEN = (".", "~$")


def read_paths(paths: Paths, place: Place, layout: Layout) -> list[Reading]:
    """Read files and folders."""
    if isinstance(paths, str | os.PathLike):
        paths = [paths]
    readings: list[Reading] = []
    for path in map(Path, paths):
        if path.is_dir():
            readings += _read_folder(path, place, layout)
        else:
            readings += read_parts(path, place, layout)
    if not readings:
        raise InputError(Message("user_files.no_file_given"))
    return readings


def _visible_files(folder: Path) -> list[Path]:
    def is_hidden(path: Path) -> bool:
        return any(part.startswith(_HIDDEN) for part in path.relative_to(folder).parts)

    try:
        return sorted(path for path in folder.rglob("*") if path.is_file() and not is_hidden(path))
    except OSError as error:
        raise unreadable(Message("common.folder"), folder, error) from None


def _read_folder(folder: Path, place: Place, layout: Layout) -> list[Reading]:
    """Read a folder and those below it. Files of another place or of no known format are skipped."""
    readings = []
    # Each skipped file's name, and the reason.
    of_other_places: list[tuple[str, str]] = []
    of_no_format: list[tuple[str, str]] = []
    for path in _visible_files(folder):
        try:
            readings += read_parts(path, place, layout)
        except OtherPlaceError as error:
            of_other_places.append((path.name, error.message))
        except NotWeatherError as error:
            of_no_format.append((path.name, error.message))

    if not readings:
        skipped = of_other_places or of_no_format
        if not skipped:
            raise InputError(Message("user_files.empty_folder", folder=folder))
        _, cause = min(skipped)
        raise InputError(Message("user_files.no_usable_file", folder=folder, cause=cause))

    # StnInfo is the list of stations that comes with the EA binaries, whose reader uses it.
    unused = [name for name, _ in of_no_format if "stninfo" not in name.lower()]
    if unused:
        names = unused[:MOST_NAMES_IN_NOTE]
        note = Message("user_files.unknown_files", count=len(unused), folder=folder.name, names=names)
        readings[0] = readings[0].noting(note)
    return readings


class Auxiliary(NamedTuple):
    """The weather of `AuxiliaryFiles`, and the readings that it was made of."""

    weather: Weather
    readings: Sequence[Reading]


class AuxiliaryFiles(NamedTuple):
    """Files that serve the main source: those of --fill-from or of --donor."""

    paths: Paths
    #: Where the user says they are from.
    position: Position | None
    #: The option that gives `position`, for messages.
    option: str

    def read(self, main: Place, site: Site, layout: Layout) -> Auxiliary:
        """Read them. The `main` source's place chooses among several stations; its `site` stands in for an unknown one.

        The result's notes are those that the main source must carry.
        """
        notes = []
        try:
            readings = self._read_at_own_place(dataclasses.replace(main, anemometer=None), layout)
        except PlacelessError:
            readings = read_paths(self.paths, Place(position=site), layout)
            notes.append(
                Message(
                    "user_files.auxiliary_place_assumed",
                    name=readings[0].origin.name,
                    site=site.name,
                    elevation=site.elevation,
                    option=self.option,
                )
            )
        weather = screened(readings, layout=layout)
        if any(reading.clock == "assumed" for reading in readings):
            notes.append(Message("user_files.auxiliary_clock_assumed", name=weather.origin.name))
        origin = dataclasses.replace(weather.origin, notes=(*notes, *filter(_is_from_a_check, weather.origin.notes)))
        return Auxiliary(dataclasses.replace(weather, origin=origin), readings)

    def _read_at_own_place(self, main: Place, layout: Layout) -> list[Reading]:
        try:
            return read_paths(self.paths, Place(position=self.position), layout)
        except PlacelessError:
            raise
        except InputError:
            if self.position is not None or main == Place():
                raise
            # The files may hold several stations, among which the main source's place can choose.
            return read_paths(self.paths, main, layout)


def _is_from_a_check(note: str) -> bool:
    """Tell the notes on wrong or doubtful values from those on how a file was read."""
    return isinstance(note, Message) and note.code.startswith("checks.")
