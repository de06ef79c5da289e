"""Reading the files and folders that make up one source."""

import dataclasses
import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, TypeAlias

from eaplugin.errors import InputError
from eaplugin.files import unreadable
from eaplugin.formats.logger.reader import Layout
from eaplugin.ingest.checks import doubts
from eaplugin.ingest.timeline import Reading, lay_out
from eaplugin.sources.place import Place, PlacelessError, Position
from eaplugin.sources.user_files import NotWeatherError, OtherPlaceError, read_file
from eaplugin.weather import Site, Weather

PathLike: TypeAlias = str | os.PathLike[str]
Paths: TypeAlias = PathLike | Sequence[PathLike]


def read_paths(paths: Paths, place: Place, layout: Layout) -> list[Reading]:
    """Read files and folders. Of a folder's files, those of no known format or of another place are passed over."""
    readings: list[Reading] = []
    for path in map(Path, [paths] if isinstance(paths, str | os.PathLike) else paths):
        if not path.is_dir():
            readings.append(read_file(path, place, layout))
            continue
        try:
            files = sorted(
                file
                for file in path.rglob("*")
                if file.is_file() and not any(part.startswith((".", "~$")) for part in file.relative_to(path).parts)
            )
        except OSError as error:
            raise unreadable("folder", path, error) from None
        found, passed = [], []
        for file in files:
            try:
                found.append(read_file(file, place, layout))
            except (NotWeatherError, OtherPlaceError) as error:
                passed.append((isinstance(error, NotWeatherError), file.name, str(error)))
        if not found:
            raise InputError(f"The folder {path} has no file to use. {min(passed)[2] if passed else 'It is empty.'}")
        if unknown := [name for no_weather, name, _ in passed if no_weather and "stninfo" not in name.lower()]:
            note = (
                f"{len(unknown)} file(s) in {path.name} are of no known format, and are not used: "
                f"{', '.join(unknown[:5])}."
            )
            found[0] = dataclasses.replace(found[0], origin=found[0].origin.noting(note))
        readings += found
    if not readings:
        raise InputError("No weather file is given.")
    return readings


class Beside(NamedTuple):
    """Files that serve the main source, where the user says they are from, and the option that says so."""

    paths: Paths
    position: Position | None
    option: str

    def read(self, main: Place, site: Site, layout: Layout) -> Weather:
        """Read them. The `main` source's place chooses among several stations; its `site` stands in for an unknown one.

        The notes returned are those that the main source must carry.
        """
        notes = []
        try:
            readings = self._where_they_are(dataclasses.replace(main, anemometer=None), layout)
        except PlacelessError:
            readings = read_paths(self.paths, Place(position=site), layout)
            notes.append(
                f"{readings[0].origin.name} does not say where it is from, and is taken to lie at {site.name}, "
                f"{site.elevation:.0f} m. {self.option} gives its own place."
            )
        weather = lay_out(readings)
        if any(each.clock == "assumed" for each in readings):
            notes.append(
                f"The stamps of {weather.origin.name} are read as local standard time. If they are not, put their zone "
                "in their column's name, as in time (UTC)."
            )
        origin = dataclasses.replace(weather.origin, notes=(*notes, *doubts(weather)))
        return dataclasses.replace(weather, origin=origin)

    def _where_they_are(self, main: Place, layout: Layout) -> list[Reading]:
        try:
            return read_paths(self.paths, Place(position=self.position), layout)
        except InputError as error:
            if isinstance(error, PlacelessError) or self.position is not None or main == Place():
                raise
            return read_paths(self.paths, main, layout)
