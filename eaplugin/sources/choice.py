"""The first two stages of the way through: find the source that the options mean, and ingest it.

A source is one of three things: the user's own files or table, a station's observed years, or a typical year.
What comes out is `Weather` that still has its gaps. `eaplugin.pipeline` takes it from there.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from eaplugin.errors import InputError
from eaplugin.ingest.reading import Layout
from eaplugin.ingest.screening import screened
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.options import WeatherOptions, Years
from eaplugin.provenance import with_files, with_notes
from eaplugin.sources.data_folder import DataFolder
from eaplugin.sources.file_sets import Auxiliary, AuxiliaryFiles, PathLike, read_paths
from eaplugin.sources.normal.anywhere import own_year, site_year
from eaplugin.sources.normal.year import station_year
from eaplugin.sources.place import Place
from eaplugin.sources.station_lookup import find_station
from eaplugin.sources.user_files import read_frame
from eaplugin.weather import Site, Weather

_EARLIEST_YEAR = 1872  # Japan's first weather station opened at Hakodate
_LATEST_YEAR = 2200  # anything later is taken for a typing error
_YEAR_OR_RANGE = re.compile(r"(?P<first>\d{4})(?:\s*[-~–]\s*(?P<last>\d{4}))?")


@dataclass(frozen=True)
class Choice:
    """Options that fit together, with the place, the years and the layout of a table read from them."""

    options: WeatherOptions
    place: Place
    years: Sequence[int]
    layout: Layout

    @classmethod
    def of(cls, options: WeatherOptions) -> Self:
        """Read and check the options. No file is opened yet."""
        layout = Layout(options.columns or {}, options.units or {}, options.time_zone, options.stamps)
        station = None if options.station is None else str(options.station)
        choice = cls(options, Place(station, options.site, options.anemometer), parse_years(options.year), layout)
        choice._refuse_conflicts()
        return choice

    @property
    def has_own_weather(self) -> bool:
        """Whether the user gives files or a table."""
        return self.options.files is not None or self.options.frame is not None

    def readings(self) -> list[Reading]:
        """Read the user's own weather, or else the observed years. The list is empty if a typical year is meant."""
        if self.options.frame is not None:
            return [read_frame(self.options.frame, Message("choice.frame_name"), self.place, self.layout)]
        if self.options.files is not None:
            return read_paths(self.options.files, self.place, self.layout)
        if self.years:
            from eaplugin.sources.observed_years import observed_years  # with the reader of JMA's files

            use_neighbours = self.options.fill_from is None  # the user's second source takes their place
            return observed_years(self.place, self.years, self.options.data_dir, use_neighbours)
        return []

    def typical_year(self) -> Weather:
        """Return the year of the user's normals, or else of the data folder, or else the synthetic normal year."""
        place = self.place
        if place.name is None and place.position is None:
            raise InputError(Message("choice.no_weather"))
        if self.options.normals is not None:
            return self._year_of_own_normals(self.options.normals)

        folder_notes: Sequence[str] = ()
        if place.name:
            folder = DataFolder(self.options.data_dir, place)
            readings = folder.year(None)
            folder_notes = folder.notes
            if readings:
                return with_notes(screened(readings), *folder_notes)
        if place.position is not None:
            site, site_notes = place.locate("")
            return with_notes(site_year(site), *site_notes)
        return with_notes(station_year(find_station(place.name or "")), *folder_notes)

    def second_source(self, site: Site, main_readings: Sequence[Reading]) -> Auxiliary | None:
        """Read the weather that fills the gaps of the main source at `site`, if the user gives any."""
        if self.options.fill_from is None:
            return None
        files = AuxiliaryFiles(self.options.fill_from, self.options.fill_site, "--fill-site")
        return files.read(self.place, site, self._layout_left_by(main_readings))

    def donor(self, site: Site, main_readings: Sequence[Reading]) -> Auxiliary | None:
        """Read the minutes whose fluctuations the main source at `site` takes, if the user gives any."""
        if self.options.donor is None:
            return None
        files = AuxiliaryFiles(self.options.donor, self.options.donor_site, "--donor-site")
        return files.read(self.place, site, self._layout_left_by(main_readings))

    def ingest(self, readings: Sequence[Reading], years: Sequence[int] = ()) -> Weather:
        """Put readings, or only some years of them, on one time grid, and correct or note what is wrong in them."""
        has_second_source = self.options.overlay or self.options.fill_from is not None
        chosen = _within_years(readings, years) if years else readings
        return screened(chosen, has_second_source, self.layout)

    def _layout_left_by(self, main_readings: Sequence[Reading]) -> Layout:
        """What the user says about a logger's table is meant for the main source, if that is such a table."""
        main_is_a_table = any(reading.clock for reading in main_readings)
        return Layout() if main_is_a_table else self.layout

    def _year_of_own_normals(self, normals: PathLike) -> Weather:
        path = Path(normals)
        site, notes = self.place.locate(str(normals))
        station = None if self.place.site else self.place.station
        year = own_year(path, site, station, self.place.anemometer)
        return with_files(with_notes(year, *notes), path.resolve())

    def _refuse_conflicts(self) -> None:
        options = self.options
        if options.fill_site is not None and options.fill_from is None:
            raise InputError(Message("choice.place_without_file", place_flag="--fill-site", file_flag="--fill-from"))
        if options.donor_site is not None and options.donor is None:
            raise InputError(Message("choice.place_without_file", place_flag="--donor-site", file_flag="--donor"))
        year_comes_from_files = self.has_own_weather and not options.overlay
        if options.normals is not None and (year_comes_from_files or self.years):
            raise InputError(Message("choice.normals_with_other_weather"))
        if options.overlay and (not self.has_own_weather or options.fill_from is not None):
            raise InputError(Message("choice.bad_overlay"))
        if options.standard_year and not self.has_own_weather and not self.years:
            raise InputError(Message("choice.standard_year_without_years"))
        if self.years and not options.standard_year and options.fill_from is None:
            left_out = sorted(set(range(self.years[0], self.years[-1])) - set(self.years))
            if left_out:
                raise InputError(Message("choice.years_not_in_a_row", year=left_out[0]))


def years_in(readings: Sequence[Reading]) -> list[int]:
    """Return the calendar years of which the readings hold some part, in order."""
    return sorted({int(year) for reading in readings for year in np.unique(reading.years)})


def _within_years(readings: Sequence[Reading], years: Sequence[int]) -> list[Reading]:
    parts = [reading.within(years) for reading in readings if not reading.origin.typical]
    parts = [part for part in parts if len(part.starts)]
    held = years_in(parts)
    for year in years:
        if year not in held:
            raise InputError(Message("choice.year_not_in_files", name=readings[0].origin.name, year=year))
    return parts


def parse_years(years: Years | None) -> list[int]:
    """Read 2020, "2016-2024", "2016,2018" or a list of numbers, and return the years in order."""
    if years is None:
        return []
    listed = years if isinstance(years, Iterable) and not isinstance(years, str) else [years]
    written = ",".join(map(str, listed))

    found: set[int] = set()
    for part in unicodedata.normalize("NFKC", written).split(","):  # NFKC turns full-width digits into ASCII
        match = _YEAR_OR_RANGE.fullmatch(part.strip())
        span = range(int(match["first"]), int(match["last"] or match["first"]) + 1) if match else range(0)
        if not span or span[0] < _EARLIEST_YEAR or span[-1] > _LATEST_YEAR:
            raise InputError(Message("choice.bad_year", given=written))
        found.update(span)
    return sorted(found)
