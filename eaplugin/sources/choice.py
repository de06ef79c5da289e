"""From what a user asks for to the source that is meant."""

import dataclasses
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from eaplugin import periods
from eaplugin.completion.complete import complete
from eaplugin.errors import InputError, check_choice
from eaplugin.formats.logger.reader import Layout
from eaplugin.ingest.checks import doubts
from eaplugin.ingest.timeline import Reading, lay_out
from eaplugin.minutes.synthesis import Synthesis
from eaplugin.physics.separation import MODELS
from eaplugin.sources import jma_service
from eaplugin.sources.data_folder import DataFolder
from eaplugin.sources.file_sets import Beside, PathLike, Paths, read_paths
from eaplugin.sources.normal.anywhere import own_year, site_year
from eaplugin.sources.normal.year import station_year
from eaplugin.sources.place import Place
from eaplugin.sources.standard_year import standard_year
from eaplugin.sources.stations import find_station
from eaplugin.sources.user_files import read_file, read_frame
from eaplugin.weather import MINUTES_A_DAY, Weather, assemble

Years: TypeAlias = int | str | Iterable[int]


def parse_years(years: Years | None) -> list[int]:
    """Read 2020, "2016-2024", "2016,2018" or some numbers."""
    if years is None:
        return []
    written = ",".join(map(str, years)) if isinstance(years, Iterable) and not isinstance(years, str) else str(years)
    spans = [
        re.fullmatch(r"(\d{4})(?:\s*[-~–]\s*(\d{4}))?", part.strip())
        for part in unicodedata.normalize("NFKC", written).split(",")
    ]
    ranges = [range(int(span[1]), int(span[2] or span[1]) + 1) for span in spans if span]
    if len(ranges) < len(spans) or not all(each and each[0] >= 1872 and each[-1] <= 2200 for each in ranges):
        raise InputError(f"{written!r} is not a year. Write 2020, or 2016-2024 for several.")
    return sorted({year for each in ranges for year in each})


class Sources(NamedTuple):
    """The source as it is, the one that fills its gaps, and the one that lends its fluctuations."""

    main: Weather
    second: Weather | None
    donor: Weather | None


@dataclass(frozen=True)
class Choice:
    """A place, and perhaps files or a table, years, and what to make of them."""

    place: Place
    files: Paths | None = None
    frame: pd.DataFrame | None = None
    layout: Layout = field(default_factory=Layout)
    years: Sequence[int] = ()
    standard_year: bool = False
    overlay: bool = False
    normals: PathLike | None = None
    data_dir: PathLike | None = None
    fill_from: Beside | None = None
    donor: Beside | None = None

    def sources(self, synthesis: Synthesis, separation: str) -> Sources:
        """Read or make all that is asked for."""
        check_choice("separation", separation, MODELS)
        own = self.files is not None or self.frame is not None
        if self.normals is not None and ((own and not self.overlay) or self.years):
            raise InputError("Normals make a year of their own. Leave out --normals, or --weather and --year.")
        if self.overlay and (not own or self.fill_from is not None):
            raise InputError("--overlay lays a --weather file over a --station's year, and needs no --fill-from.")
        if self.standard_year and not own and not self.years:
            raise InputError("A standard year is made of observed years. Give them, as in --year 2016-2024.")
        readings = self._own() if own else self._observed() if self.years else []
        main = None if readings else self._typical()
        site = main.site if main else readings[0].site
        # What the user says of a table is meant for the main source, if that is one.
        layout = Layout() if any(each.clock for each in readings) else self.layout
        second, donor = (each and each.read(self.place, site, layout) for each in (self.fill_from, self.donor))
        notes = [note for each in (second, donor) if each for note in each.origin.notes]
        files = [path for each in (second, donor) if each for path in each.origin.files]
        if self.overlay:
            beneath = dataclasses.replace(self, files=None, frame=None, overlay=False, donor=None)
            base = beneath.sources(synthesis, separation).main
            main, second = _over(_checked(lay_out(readings)), base), complete(base, synthesis, None, separation)
            files += base.origin.files
        elif self.standard_year:
            main, second = self._standard(readings, second, synthesis, separation), None
        elif main is None:
            main = _checked(lay_out(_of_years(readings, self.years) if self.years else readings))
        origin = dataclasses.replace(main.origin.noting(*notes), files=(*main.origin.files, *files))
        return Sources(dataclasses.replace(main, origin=origin), second, donor)

    def _standard(
        self, readings: list[Reading], second: Weather | None, synthesis: Synthesis, separation: str
    ) -> Weather:
        if any(each.origin.typical for each in readings):
            raise InputError(
                f"A standard year is made of observed years, but {readings[0].origin.name} is a typical one."
            )
        held = {int(year) for each in readings for year in np.unique(each.years)}
        years = [_checked(lay_out(_of_years(readings, [year]))) for year in self.years or sorted(held)]
        whole = [each for each in years if periods.is_one_year(each)]
        made = standard_year([complete(each, synthesis, second, separation) for each in whole])
        left_out = (
            f"{each.first_day.year} is not whole, and is left out." for each in years if not periods.is_one_year(each)
        )
        return _noting(made, *left_out)

    def _own(self) -> list[Reading]:
        if self.frame is not None:
            return [read_frame(self.frame, "The DataFrame", self.place, self.layout)]
        return read_paths(() if self.files is None else self.files, self.place, self.layout)

    def _typical(self) -> Weather:
        place = self.place
        if place.name is None and place.position is None:
            raise InputError(
                "Say which weather to use: --station 3630, or --weather FILE, or --site LAT,LON,ELEVATION."
            )
        if self.normals is not None:
            site, notes = place.locate(str(self.normals))
            year = own_year(Path(self.normals), site, None if place.site else place.station, place.anemometer)
            origin = dataclasses.replace(year.origin.noting(*notes), files=(Path(self.normals).resolve(),))
            return dataclasses.replace(year, origin=origin)
        folder = DataFolder(self.data_dir, place) if place.name else None
        if folder and (readings := folder.year(None)):
            return _noting(lay_out(readings), *folder.notes)
        if place.position is not None:
            site, notes = place.locate("")
            return _noting(site_year(site), *notes)
        return _noting(station_year(find_station(place.name or "")), *(folder.notes if folder else ()))

    def _observed(self) -> list[Reading]:
        """Take each year from the data folder, or else from JMA. Nothing synthetic ever stands in for it."""
        folder, readings = DataFolder(self.data_dir, self.place), []
        for year in self.years:
            readings += folder.year(year) or [
                jma_service.downloaded_year(self.place, year, lambda path: read_file(path, self.place, Layout()))
            ]
        readings[0] = dataclasses.replace(readings[0], origin=readings[0].origin.noting(*folder.notes))
        return readings


def _of_years(readings: Sequence[Reading], years: Sequence[int]) -> list[Reading]:
    kept = [part for each in readings if not each.origin.typical and len((part := each.within(years)).starts)]
    held = {int(year) for each in kept for year in np.unique(each.years)}
    if lacking := [year for year in years if year not in held]:
        raise InputError(f"{readings[0].origin.name} has no observed weather of {lacking[0]}. Check --year.")
    return kept


def _noting(weather: Weather, *notes: str) -> Weather:
    return dataclasses.replace(weather, origin=weather.origin.noting(*notes))


def _checked(weather: Weather) -> Weather:
    return _noting(weather, *doubts(weather))


def _over(own: Weather, base: Weather) -> Weather:
    """Widen a source to the days of the year that it is laid over; a typical year takes the source's calendar."""
    first, last = base.first_day, periods.date_of(base, base.days - 1)
    if base.origin.typical:
        first = own.first_day.replace(month=1, day=1)
        last = periods.date_of(own, own.days - 1).replace(month=12, day=31)
    if own.first_day > last or periods.date_of(own, own.days) <= first:
        raise InputError(
            f"{own.origin.name} covers {periods.coverage(own)}, but {base.origin.name} {periods.coverage(base)}."
        )
    rows = (
        (first - own.first_day).days * MINUTES_A_DAY + np.arange(0, ((last - first).days + 1) * MINUTES_A_DAY, own.step)
    ) // own.step
    inside = (rows >= 0) & (rows < len(own.table))
    rows = np.where(inside, rows, 0)
    values = {name: np.where(inside, own.table[name].to_numpy()[rows], np.nan) for name in own.table.columns}
    remarks = {name: own.remarks[name].to_numpy()[rows] for name in own.table.columns}
    name = f"{own.origin.name} over {'SYNTHETIC weather, ' * (base.origin.nature == 'synthetic')}{base.origin.name}"
    return assemble(
        own.site, dataclasses.replace(own.origin, name=name, finished=False), first, own.step, values, remarks
    )
