"""Finding a station's year among the EA and JMA files that a user keeps in one folder."""

import datetime as dt
import os
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from eaplugin.errors import InputError
from eaplugin.formats import jma
from eaplugin.formats.ea.binary import EaBinary, is_ea_binary
from eaplugin.formats.ea.reader import is_ea_csv, read_ea_header
from eaplugin.formats.epw import vendor
from eaplugin.formats.epw.reader import is_epw, read_header
from eaplugin.formats.logger.reader import Layout
from eaplugin.ingest.text import Text, read_head, read_text
from eaplugin.ingest.timeline import Reading, midnight
from eaplugin.sources.place import Place
from eaplugin.sources.user_files import OtherPlaceError, read_file, station_in_download
from eaplugin.weather import MINUTES_A_DAY

VARIABLE = "EAPLUGIN_DATA"
_SUFFIXES = (".csv", ".epw", ".wea", ".wea2", ".txt", ".gz")
_MINUTES, _HOURS, _DOWNLOADS = range(3)


class _Holding(NamedTuple):
    """A file that may have the place's weather. A lower rank is preferred; a year of None is a standard year."""

    rank: tuple[int, ...]
    years: frozenset[int | None]
    path: Path


class DataFolder:
    """The files of one place in a folder and the folders below it. eaplugin's own exports are never among them."""

    def __init__(self, folder: str | os.PathLike[str] | None, place: Place) -> None:
        self._place = place
        self._holdings: list[_Holding] = []
        #: What was passed over, and why.
        self.notes: list[str] = []
        chosen = folder or os.environ.get(VARIABLE)
        if chosen and not Path(chosen).is_dir():
            raise InputError(f"The data folder {chosen} does not exist. Check --data-dir and the variable {VARIABLE}.")
        for path in sorted(Path(chosen).rglob("*")) if chosen else ():
            if path.suffix.lower() in _SUFFIXES and path.is_file() and not path.name.startswith("."):
                try:
                    self._holdings += self._survey(path)
                except InputError as error:
                    if path.suffix.lower().startswith(".wea") or "EA_" in path.name:
                        self.notes.append(f"A file in the data folder is passed over: {error}")

    def _survey(self, path: Path) -> Iterator[_Holding]:
        if is_ea_binary(path, read_head(path)):
            file = EaBinary(path)
            yield _Holding((_HOURS, -file.edition), frozenset([file.year]), path)
            return
        text = read_text(path)
        if "[eaplugin-" in "".join(text.lines[:12]):
            return
        if is_ea_csv(text):
            header = read_ea_header(text)
            if self._place.is_called([header.number, header.site.name]):
                yield _Holding((_MINUTES, header.step, -len(text.fields(5))), frozenset([header.year]), path)
        elif is_epw(text):
            lines, _ = read_header(text)
            if vendor.is_vendor(lines) and self._place.is_called([lines["LOCATION"][0], *lines["LOCATION"][4:5]]):
                per_hour = text.number(lines.get("DATA", ("", "1"))[:2][-1])
                step = int(60 // per_hour) if per_hour >= 1 else 60
                yield _Holding((_MINUTES, step, 0), frozenset([vendor.stated_year(path.name, lines)]), path)
        elif jma.is_jma(text):
            names = jma.JmaFile(text).stations
            known = [station.number for name in names if (station := station_in_download(name))]
            if self._place.is_called([*names, *known]):
                yield _Holding((_DOWNLOADS,), _years_of_download(text), path)

    def year(self, year: int | None) -> list[Reading]:
        """Return the best files that together hold all of a year, or of a standard year for None; else none."""
        holdings = [each for each in self._holdings if year in each.years]
        for rank in sorted({each.rank for each in holdings}):
            readings = []
            for each in (each for each in holdings if each.rank == rank):
                try:
                    reading = read_file(each.path, self._place, Layout())
                except OtherPlaceError:
                    continue
                reading = reading if year is None else reading.within([year])
                readings += [reading] * bool(len(reading.starts))
                # Only downloads are split by element. Another whole EA file is a copy.
                if rank[0] != _DOWNLOADS and _is_whole([reading], year):
                    return [reading]
            if readings and _is_whole(readings, year):
                return readings
            if readings:
                self.notes.append(
                    f"{readings[0].origin.name} in the data folder holds only part of that year's weather."
                )
        return []


def _years_of_download(text: Text) -> frozenset[int | None]:
    lines = text.every_line()
    return frozenset(int(year) for year in lines.str.extract(r'^"?(\d{4})\D').drop_nulls().unique())


def _is_whole(readings: list[Reading], year: int | None) -> bool:
    first = dt.date(year or 2017, 1, 1)
    days = (midnight(first.replace(year=first.year + 1)) - midnight(first)) // MINUTES_A_DAY
    for names in (("temp_air",), ("wind_speed",), ("ghi", "sunshine_duration")):
        held = (each.starts // MINUTES_A_DAY for each in readings if any(name in each.values for name in names))
        if len({day for starts in held for day in starts[:: 60 // readings[0].step].tolist()}) < days:
            return False
    return True
