"""Finding a station's year among the weather files that a user keeps in one folder.

A format is served if its `Reader` has a `survey`, which tells from a file's header what the file holds.
"""

import calendar
import datetime as dt
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from eaplugin.errors import InputError
from eaplugin.formats import registry
from eaplugin.formats.registry import Format
from eaplugin.ingest.reading import Holding, InputFile, Layout, NotTextError, OtherPlaceError, Preference
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.sources.place import Place
from eaplugin.sources.user_files import LINES_TO_MARK, read_file, recognise, request_for
from eaplugin.weather import DAYS_A_YEAR, JAPAN_UTC_OFFSET, MINUTES_A_DAY, MINUTES_AN_HOUR

VARIABLE = "EAPLUGIN_DATA"
#: A whole year has, on every day, one element of each of these groups.
_NEEDED_ELEMENTS = (("temp_air",), ("wind_speed",), ("ghi", "sunshine_duration"))


class DataFolder:
    """The files of one place in a folder and the folders below it. eaplugin's own exports are never among them."""

    def __init__(self, folder: str | os.PathLike[str] | None, place: Place) -> None:
        self._place = place
        self._holdings: dict[Path, Holding] = {}
        #: Why files that look like the EA data's were skipped.
        self.skipped: list[str] = []
        #: The same, and then which files hold only part of a year that was asked for.
        self.notes: list[str] = []
        chosen = folder or os.environ.get(VARIABLE)
        if not chosen:
            return
        if not Path(chosen).is_dir():
            raise InputError(Message("user_files.data_folder_missing", folder=chosen, variable=VARIABLE))
        formats = [row for row in registry.readable() if row.load_reader().survey]
        for path in _files_in(Path(chosen), formats):
            try:
                holding = self._survey(InputFile.on_disk(path), formats)
            except InputError as error:
                if _is_named_as_ea_file(path):
                    self.skipped.append(Message("user_files.data_file_skipped", cause=error.message))
                continue
            if holding is not None:
                self._holdings[path] = holding
        self.notes += self.skipped

    def _survey(self, file: InputFile, formats: Sequence[Format]) -> Holding | None:
        if _is_own_export(file):
            return None
        row = recognise(file, formats)
        if row is None:
            _ = file.text  # raises the error that says why, if the file is empty or binary
            return None
        survey = row.load_reader().survey
        return survey(file, request_for(self._place, Layout())) if survey else None

    def year(self, year: int | None) -> list[Reading]:
        """Return the best files that together hold all of a year, or of a standard year for None; else none."""
        by_rank: dict[tuple[Preference, tuple[int, ...]], list[Path]] = {}
        for path, holding in self._holdings.items():
            if year in holding.years:
                by_rank.setdefault((holding.preference, holding.rank), []).append(path)

        for (preference, _), paths in sorted(by_rank.items()):
            parts = []
            for reading in self._read(paths, year):
                # Further downloads may add elements. Further files of other kinds are only copies of a whole one.
                if preference != Preference.DOWNLOAD and _is_whole_year([reading], year):
                    return [reading]
                parts.append(reading)
            if _is_whole_year(parts, year):
                return parts
            if parts:
                self.notes.append(Message("user_files.part_of_year", name=parts[0].origin.name))
        return []

    def _read(self, paths: Sequence[Path], year: int | None) -> Iterator[Reading]:
        """Yield the year's rows of each file that has any for the place."""
        for path in paths:
            try:
                reading = read_file(path, self._place, Layout())
            except OtherPlaceError:
                continue
            if year is not None:
                reading = reading.within([year])
            if len(reading.starts) > 0:
                yield reading


def _files_in(folder: Path, formats: Sequence[Format]) -> Iterator[Path]:
    endings = {".gz", *(ending for row in formats for ending in row.endings)}
    for path in sorted(folder.rglob("*")):
        if path.suffix.lower() in endings and path.is_file() and not path.name.startswith("."):
            yield path


def _is_own_export(file: InputFile) -> bool:
    try:
        return any("[eaplugin-" in line for line in file.text.lines[:LINES_TO_MARK])
    except NotTextError:
        return False


def _is_named_as_ea_file(path: Path) -> bool:
    """The user expects such a file to be served. Other unreadable files may be anything, and get no note."""
    return path.suffix.lower().startswith(".wea") or "EA_" in path.name


def last_observed_day(year: int) -> dt.date:
    """Return the last day of a year that can have been observed. The current year ends yesterday, in Japan."""
    today = dt.datetime.now(dt.timezone(dt.timedelta(hours=JAPAN_UTC_OFFSET))).date()
    return min(dt.date(year, 12, 31), today - dt.timedelta(days=1))


def _days_needed(year: int | None) -> int:
    """Return how many days make a year whole. The current year is whole if it reaches yesterday."""
    if year is None:
        return DAYS_A_YEAR
    last = last_observed_day(year)
    if last.year == year:
        return last.timetuple().tm_yday
    return 366 if calendar.isleap(year) else 365  # a file of future weather


def _is_whole_year(readings: Sequence[Reading], year: int | None) -> bool:
    for elements in _NEEDED_ELEMENTS:
        days: set[int] = set()
        for reading in readings:
            if any(element in reading.values for element in elements):
                hourly_starts = reading.starts[:: MINUTES_AN_HOUR // reading.step]
                days.update((hourly_starts // MINUTES_A_DAY).tolist())
        if len(days) < _days_needed(year):
            return False
    return True
