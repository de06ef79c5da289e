"""`WeatherProvider`: any period of a source at any step, made on demand.

This is the public face: signatures, dates and DataFrames. The way from the source to the step is in `pipeline.py`.
Other modules of the package reach that through the functions at the end of this file.
"""

import copy
import inspect
import math
import os
import textwrap
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, Self, TypeVar

import pandas as pd

from eaplugin import periods
from eaplugin.errors import InputError
from eaplugin.formats.epw import writer as epw_writer
from eaplugin.messages import Message
from eaplugin.minutes.synthesis import Synthesis
from eaplugin.options import DEFAULTS, FLAGS, WeatherOptions, Years, options_among
from eaplugin.periods import When
from eaplugin.pipeline import Pipeline, Sources
from eaplugin.sources.file_sets import PathLike, Paths
from eaplugin.sources.positions import Position
from eaplugin.weather import MINUTES_A_DAY, Site, Weather, check_step

_Method = TypeVar("_Method", bound=Callable[..., Any])


def _explains_options(method: _Method) -> _Method:
    """Add the help of each weather option that a method takes to its docstring."""
    names = [name for name in inspect.signature(method).parameters if name in FLAGS]
    entries = [textwrap.fill(f"{name}: {FLAGS[name].help}", 100, subsequent_indent="    ") for name in names]
    method.__doc__ = "\n".join([inspect.getdoc(method) or "", "", *entries])
    return method


class WeatherProvider:
    """Weather at a step of some minutes. Make one with `from_station`, `from_site`, `from_file` or `from_frame`.

    Dates are `"MM-DD"`, `"YYYY-MM-DD"`, either with `" HH:MM"`, or `date` and `datetime` objects, in local standard
    time. For one source and seed, a minute has the same value whatever period, order, step or process asks for it.
    """

    #: The day that `at` made last, and its table. A controller asks for the same day many times in a row.
    _last_day: tuple[int, pd.DataFrame] | None = None
    #: What it was made from, unless it was given its source itself.
    _options: WeatherOptions | None = None

    def __init__(self, source: Weather, *, step: int = 5, seed: int = 0) -> None:
        """Serve a `Weather`, such as another provider's `source`, every `step` minutes with the given random `seed`."""
        self._pipeline = Pipeline.of(Sources(source), check_step(step), Synthesis(seed), DEFAULTS["separation"])

    @classmethod
    @_explains_options
    def from_station(
        cls,
        station: int | str,
        step: int = 5,
        *,
        site: Position | None = None,
        year: Years | None = None,
        normals: PathLike | None = None,
        standard_year: bool = False,
        overlay: bool = False,
        data_dir: PathLike | None = None,
        seed: int = 0,
        fluctuation: str = "model",
        donor: Paths | None = None,
        donor_site: Position | None = None,
        fill_from: Paths | None = None,
        fill_site: Position | None = None,
        separation: str = "learned",
        columns: Mapping[str, str] | None = None,
        units: Mapping[str, str] | None = None,
        time_zone: str | None = None,
        stamps: str | None = None,
        anemometer: float | None = None,
    ) -> Self:
        """Serve a station's synthetic normal year, or with `year` its observations.

        `step` is the minutes between rows, any divisor of 60. The keywords are the command line's weather options.
        """
        return cls._from_options(options_among(locals()), step)

    @classmethod
    @_explains_options
    def from_site(
        cls,
        site: Position,
        step: int = 5,
        *,
        year: Years | None = None,
        normals: PathLike | None = None,
        standard_year: bool = False,
        overlay: bool = False,
        data_dir: PathLike | None = None,
        seed: int = 0,
        fluctuation: str = "model",
        donor: Paths | None = None,
        donor_site: Position | None = None,
        fill_from: Paths | None = None,
        fill_site: Position | None = None,
        separation: str = "learned",
        columns: Mapping[str, str] | None = None,
        units: Mapping[str, str] | None = None,
        time_zone: str | None = None,
        stamps: str | None = None,
        anemometer: float | None = None,
    ) -> Self:
        """Serve the synthetic normal year of `(latitude, longitude, elevation)`, or of a third-level mesh code.

        `step` is the minutes between rows, any divisor of 60. The keywords are the command line's weather options.
        """
        return cls._from_options(options_among(locals()), step)

    @classmethod
    @_explains_options
    def from_file(
        cls,
        path: Paths,
        step: int = 5,
        *,
        station: int | str | None = None,
        site: Position | None = None,
        year: Years | None = None,
        normals: PathLike | None = None,
        standard_year: bool = False,
        overlay: bool = False,
        data_dir: PathLike | None = None,
        seed: int = 0,
        fluctuation: str = "model",
        donor: Paths | None = None,
        donor_site: Position | None = None,
        fill_from: Paths | None = None,
        fill_site: Position | None = None,
        separation: str = "learned",
        columns: Mapping[str, str] | None = None,
        units: Mapping[str, str] | None = None,
        time_zone: str | None = None,
        stamps: str | None = None,
        anemometer: float | None = None,
    ) -> Self:
        """Serve the weather in `path`: a file, a list of files, or a folder. The format is found from the content.

        `step` is the minutes between rows, any divisor of 60. The keywords are the command line's weather options.
        """
        return cls._from_options(options_among(locals() | {"files": path}), step)

    @classmethod
    @_explains_options
    def from_frame(
        cls,
        frame: pd.DataFrame,
        step: int = 5,
        *,
        station: int | str | None = None,
        site: Position | None = None,
        year: Years | None = None,
        normals: PathLike | None = None,
        standard_year: bool = False,
        overlay: bool = False,
        data_dir: PathLike | None = None,
        seed: int = 0,
        fluctuation: str = "model",
        donor: Paths | None = None,
        donor_site: Position | None = None,
        fill_from: Paths | None = None,
        fill_site: Position | None = None,
        separation: str = "learned",
        columns: Mapping[str, str] | None = None,
        units: Mapping[str, str] | None = None,
        time_zone: str | None = None,
        stamps: str | None = None,
        anemometer: float | None = None,
    ) -> Self:
        """Serve the measurements in `frame`, which is read like a logger's file. The time is its index or a column.

        `step` is the minutes between rows, any divisor of 60. The keywords are the command line's weather options.
        """
        return cls._from_options(options_among(locals()), step)

    @classmethod
    def _from_options(cls, options: WeatherOptions, step: int) -> Self:
        provider = cls.__new__(cls)
        provider._pipeline = Pipeline.from_options(options, step)
        provider._options = options
        return provider

    @property
    def source(self) -> Weather:
        """The source at its own step, with its gaps filled."""
        return self._pipeline.source

    @property
    def site(self) -> Site:
        """The place."""
        return self.source.site

    @property
    def step(self) -> int:
        """The minutes between rows."""
        return self._pipeline.step

    @property
    def seed(self) -> int:
        """The seed of the random fluctuations."""
        return self._pipeline.synthesis.seed

    @property
    def notes(self) -> tuple[str, ...]:
        """What was corrected in the source, or is doubtful about it."""
        return self.source.origin.notes

    @property
    def description(self) -> str:
        """Two sentences on where the weather came from, and how much of it is synthesized."""
        return self._pipeline.description

    def __repr__(self) -> str:
        return f"<WeatherProvider for {self.site.name}, step {self.step}. {self.description}>"

    def at(self, when: When) -> "pd.Series[float]":
        """Return the row of the step that ends at `when`, or that `when` falls in."""
        moment = periods.parse(when, self.source)
        if moment.minutes is None:
            raise InputError(Message("dates.no_time_of_day", given=str(when)))
        moment = periods.as_end_of_step(moment, self.source)
        day = periods.locate(self.source, moment)
        last_day = self._last_day
        if last_day is None or last_day[0] != day:
            block = next(self._pipeline.blocks([day]))
            last_day = (day, self._labelled(block.table))
            self._last_day = last_day
        row = math.ceil((moment.minutes or 0) / self.step) - 1
        return last_day[1].iloc[row].copy()

    def frame(self, start: When | None = None, end: When | None = None) -> pd.DataFrame:
        """Return the days from `start` to `end`, both included, or the steps between two times of day.

        After New Year, a source of one year starts again. The stamps of a typical year then count on, if the next
        February is as long. Other stamps go back to January, because they never name a date that is not their own.
        """
        return self._period(start, end, lambda block: block.table)

    def remarks(self, start: When | None = None, end: When | None = None) -> pd.DataFrame:
        """Return the `Remark` code of each value of `frame(start, end)`."""
        return self._period(start, end, lambda block: block.remarks)

    def to_epw(self, path: str | os.PathLike[str], start: When | None = None, end: When | None = None) -> Path:
        """Write the whole days from `start` to `end` as an EPW, and return its path.

        It replaces an unchanged file that eaplugin wrote, and no other file.
        """
        job = self._pipeline.export_job(self._pipeline.whole_days(start, end))
        (written,) = epw_writer.WRITER.write(job, Path(path))
        return written

    def _period(self, start: When | None, end: When | None, part: Callable[[Weather], pd.DataFrame]) -> pd.DataFrame:
        """Make the whole days of a period, join one `part` of them, and cut it at the times of day."""
        first = None if start is None else periods.parse(start, self.source)
        last = None if end is None else periods.as_end_of_step(periods.parse(end, self.source), self.source)
        days = periods.days_between(self.source, first, last)
        table = pd.concat(part(block) for block in self._pipeline.blocks(days))
        if periods.stamps_count_on(self.source, days):
            table.index = pd.date_range(table.index[0], periods=len(table), freq=f"{self.step}min", name="time")

        rows_before = int(first.minutes // self.step) if first and first.minutes else 0
        rows_after = int((MINUTES_A_DAY - last.minutes) // self.step) if last and last.minutes else 0
        if rows_before + rows_after >= len(table):
            raise InputError(Message("dates.ends_before_start", start=str(start), end=str(end)))
        if rows_before or rows_after:
            table = table.iloc[rows_before : len(table) - rows_after].copy()
        return self._labelled(table)

    def _labelled(self, table: pd.DataFrame) -> pd.DataFrame:
        """Say in `attrs` where a table came from. As plain `str`, a pickled table opens without eaplugin."""
        table.attrs = {
            "description": str(self.description),
            "credit": str(self.source.origin.credit),
            "mark": self._pipeline.mark.text("frame"),
        }
        return table

    def _with_step(self, step: int) -> Self:
        return self._serving(self._pipeline.with_step(step))

    def _with_seed(self, seed: int) -> Self:
        return self._serving(self._pipeline.with_seed(seed))

    def _serving(self, pipeline: Pipeline) -> Self:
        other = copy.copy(self)
        other._pipeline = pipeline
        other._last_day = None
        return other


def check_provider(weather: object) -> None:
    """Refuse anything else where a provider is needed; a path is the likely mistake."""
    if not isinstance(weather, WeatherProvider):
        raise InputError(Message("provider.not_a_provider"))


def provider_for(options: WeatherOptions, step: int) -> WeatherProvider:
    """Return the provider of the weather that some options ask for."""
    return WeatherProvider._from_options(options, step)


def pipeline_of(weather: WeatherProvider) -> Pipeline:
    """Return what a provider makes its weather with."""
    check_provider(weather)
    return weather._pipeline


def options_of(weather: WeatherProvider) -> WeatherOptions | None:
    """Return the options that a provider was made from, or None if it was given its source itself."""
    return weather._options


def with_step(weather: WeatherProvider, step: int) -> WeatherProvider:
    """Return a provider of the same weather at another step, without reading the source again."""
    return weather._with_step(step)


def with_seed(weather: WeatherProvider, seed: int) -> WeatherProvider:
    """Return a provider of the same source with other random fluctuations, without reading the source again."""
    return weather._with_seed(seed)
