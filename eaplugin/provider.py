"""`WeatherProvider`: any period of a source at any step, made on demand."""

import copy
import dataclasses
import math
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, Self, TypedDict, Unpack

import pandas as pd

from eaplugin import periods
from eaplugin._version import __version__
from eaplugin.completion.complete import complete
from eaplugin.errors import InputError
from eaplugin.formats.epw.header import Calendar, header_lines
from eaplugin.formats.epw.writer import epw_chunks
from eaplugin.formats.logger.reader import Layout
from eaplugin.minutes.chain import blocks
from eaplugin.minutes.donor import Donor
from eaplugin.minutes.synthesis import Synthesis
from eaplugin.periods import When
from eaplugin.provenance import Mark, write_marked
from eaplugin.sources.choice import Choice, Years, parse_years
from eaplugin.sources.file_sets import Beside, PathLike, Paths
from eaplugin.sources.place import Place, Position
from eaplugin.weather import MINUTES_A_DAY, Site, Tally, Weather, check_step


class Options(TypedDict, total=False):
    """What every way of making a provider takes. docs/python.md describes each."""

    seed: int
    fluctuation: str
    donor: Paths | None
    donor_site: Position | None
    fill_from: Paths | None
    fill_site: Position | None
    separation: str
    year: Years | None
    standard_year: bool
    data_dir: PathLike | None
    normals: PathLike | None
    anemometer: float | None
    overlay: bool
    columns: Mapping[str, str] | None
    units: Mapping[str, str] | None
    time_zone: str | None
    stamps: str | None


class WeatherProvider:
    """Weather at a step of some minutes. Make one with `from_station`, `from_site`, `from_file` or `from_frame`.

    Dates are `"MM-DD"`, `"YYYY-MM-DD"`, either with `" HH:MM"`, or `date` and `datetime` objects, in local standard
    time. For one source and seed, a minute has the same value whatever period, order, step or process asks for it.
    """

    def __init__(self, source: Weather, *, step: int = 5, seed: int = 0) -> None:
        self._begin(check_step(step), Synthesis(seed), source, None, "dirint")

    def _begin(self, step: int, synthesis: Synthesis, source: Weather, second: Weather | None, separation: str) -> None:
        self._step, self._synthesis, self._separation = step, synthesis, separation
        self._source = complete(source, synthesis, second, separation)
        #: Gaps in minutes are filled by chance, so another seed needs the source as it was.
        self._holed = (source, second) if source.step < 60 and self._source_shares["observed"] < 1 else None
        self._last_day: tuple[int, pd.DataFrame] | None = None

    @classmethod
    def from_station(
        cls, station: int | str, step: int = 5, *, site: Position | None = None, **options: Unpack[Options]
    ) -> Self:
        """Serve a station's synthetic normal year, or with `year` its observations. `station` is a number or a name."""
        return cls._of(choose(station, site, options), step, options)

    @classmethod
    def from_site(cls, site: Position, step: int = 5, **options: Unpack[Options]) -> Self:
        """Serve the synthetic normal year of `(latitude, longitude, elevation)`, or of a third-level mesh code."""
        return cls._of(choose(None, site, options), step, options)

    @classmethod
    def from_file(
        cls,
        path: Paths,
        step: int = 5,
        *,
        station: int | str | None = None,
        site: Position | None = None,
        **options: Unpack[Options],
    ) -> Self:
        """Serve a file, several files or a folder. `station` or `site` names the place of a file that does not."""
        return cls._of(dataclasses.replace(choose(station, site, options), files=path), step, options)

    @classmethod
    def from_frame(
        cls,
        frame: pd.DataFrame,
        step: int = 5,
        *,
        station: int | str | None = None,
        site: Position | None = None,
        **options: Unpack[Options],
    ) -> Self:
        """Serve a table of measurements, read as a logger's file is. Its time is its index or a column."""
        return cls._of(dataclasses.replace(choose(station, site, options), frame=frame), step, options)

    @classmethod
    def _of(cls, choice: Choice, step: int, options: Options) -> Self:
        step, separation = check_step(step), options.get("separation", "dirint")
        synthesis = Synthesis(options.get("seed", 0), options.get("fluctuation", "model"))
        source, second, lender = choice.sources(synthesis, separation)
        if lender is not None:
            if source.step != 60:
                raise InputError(
                    f"A donor serves hourly weather, but {source.origin.name} has a step of {source.step} min."
                )
            synthesis = dataclasses.replace(synthesis, donor=Donor(lender))
        provider = cls.__new__(cls)
        provider._begin(step, synthesis, source, second, separation)
        return provider

    @property
    def source(self) -> Weather:
        """The source at its own step, with its gaps filled."""
        return self._source

    @property
    def site(self) -> Site:
        """The place."""
        return self._source.site

    @property
    def step(self) -> int:
        """The minutes between rows."""
        return self._step

    @property
    def seed(self) -> int:
        """The number that selects the random fluctuations."""
        return self._synthesis.seed

    @property
    def notes(self) -> tuple[str, ...]:
        """What was corrected in the source, or is doubtful about it."""
        return self._source.origin.notes

    @property
    def description(self) -> str:
        """Two sentences on where the weather came from, and how much of it is synthesized."""
        origin, source_step = self._source.origin, self._source.step
        interval = "hourly" if source_step == 60 else f"{source_step}-minute"
        if origin.nature == "synthetic":
            return f"SYNTHETIC weather (not observed). {origin.name}: every value is synthesized ({self._synthesis})."
        shares = self._source_shares
        what = "observed" if origin.nature == "observed" else "as in the file (counted as observed)"
        others = "".join(f"; {shares[key]:.2%} {key}" for key in ("filled", "synthesized") if shares[key])
        between = f"Values between them are synthesized ({self._synthesis})."
        if self.step % source_step == 0:
            between = "The step adds no synthesized values."
        return f"{origin.name}: {interval} values {what}{others}. {between}"

    def __repr__(self) -> str:
        return f"<WeatherProvider for {self.site.name}, step {self.step}. {self.description}>"

    def at(self, when: When) -> "pd.Series[float]":
        """Return the row of the step that ends at `when`, or that `when` falls in."""
        moment = periods.parse(when, self._source)
        if moment.minutes is None:
            raise InputError(f"{when!r} has no time of day. Add one, as in 07-21 12:05, or ask `frame` for whole days.")
        moment = self._as_end(moment)
        day = periods.locate(self._source, moment)
        cached = self._last_day
        if cached is None or cached[0] != day:
            cached = self._last_day = day, self._labelled(next(self._blocks([day])).table)
        return cached[1].iloc[math.ceil((moment.minutes or 0) / self.step) - 1].copy()

    def frame(self, start: When | None = None, end: When | None = None) -> pd.DataFrame:
        """Return the days from `start` to `end`, both included, or the steps between two times of day.

        Past New Year a source of one year starts again. A typical year's stamps then count on; a real year's
        go back, because a stamp never names a date that its values are not from.
        """
        return self._join(start, end, "table")

    def remarks(self, start: When | None = None, end: When | None = None) -> pd.DataFrame:
        """Return the `Remark` code of each value of `frame(start, end)`."""
        return self._join(start, end, "remarks")

    def to_epw(self, path: str | os.PathLike[str], start: When | None = None, end: When | None = None) -> Path:
        """Write whole days as an EPW. It replaces an unchanged EPW that eaplugin wrote, and no other file."""
        days = self._whole_days(start, end)
        chunks = self._epw(Calendar(days, with_years=len(days) > 366), self._blocks(days))
        write_marked({Path(path): chunks}, self._source.origin.files)
        return Path(path)

    def _whole_days(self, start: When | None, end: When | None) -> list[int]:
        first, last = (None if when is None else periods.parse(when, self._source) for when in (start, end))
        if any(moment and moment.minutes is not None for moment in (first, last)):
            raise InputError("A file holds whole days. Give its start and end without a time, as in 07-21.")
        return periods.days_between(self._source, first, last)

    @property
    def _mark(self) -> Mark:
        """What a file without remarks must say of this weather."""
        origin, made_up = self._source.origin, self.step % self._source.step or self._source_shares["synthesized"]
        return Mark(origin.nature, origin.typical, bool(made_up))

    @property
    def _facts(self) -> dict[str, Any]:
        """What a record of results says of its weather."""
        origin, synthesis = self._source.origin, self._synthesis
        return {
            "name": origin.name,
            "path": str(origin.files[0]) if origin.files else None,
            "nature": origin.nature,
            "description": self.description,
            "credit": origin.credit,
            "step": self._source.step,
            "site": dataclasses.asdict(self.site),
            "fluctuation": synthesis.fluctuation,
            "donor": synthesis.donor and synthesis.donor.name,
            "separation": self._separation,
        }

    @property
    def _statement(self) -> str:
        return f"{self.description} Written by eaplugin {__version__}"

    def _with_step(self, step: int) -> Self:
        other = copy.copy(self)
        other._step, other._last_day = check_step(step), None
        return other

    def _with_seed(self, seed: int) -> Self:
        other = self._with_step(self.step)
        if seed != self.seed:
            other._synthesis = dataclasses.replace(self._synthesis, seed=seed)
            if self._holed:
                other._source = complete(self._holed[0], other._synthesis, self._holed[1], self._separation)
        return other

    @cached_property
    def _source_shares(self) -> dict[str, float]:
        tally = Tally()
        tally.add(self._source)
        return tally.shares()

    def _blocks(self, days: Sequence[int]) -> Iterator[Weather]:
        return (block for (block,) in self._blocks_at(days, [self.step]))

    def _blocks_at(self, days: Sequence[int], steps: Sequence[int], centred: bool = False) -> Iterator[list[Weather]]:
        return blocks(self._source, days, steps, self._synthesis, centred)

    def _epw(self, held: Calendar, made: Iterable[Weather]) -> Iterator[bytes]:
        return epw_chunks(header_lines(self._source, held, self.step, f"{self._statement}; wind is at 10 m."), made)

    def _as_end(self, moment: periods.Moment) -> periods.Moment:
        """Turn 00:00 into 24:00 of the day before, since that day's last step ends then."""
        if moment.minutes != 0:
            return moment
        source = self._source
        any_year = moment.year is None or source.origin.typical
        position = periods.find(source, moment, not_before=1)
        if position is None:
            after = periods.date_of(source, source.days)
            if (moment.month, moment.day) != (after.month, after.day) or not (any_year or moment.year == after.year):
                covered = periods.coverage(source)
                raise InputError(f"{source.origin.name} has no step that ends at {moment} 00:00. It covers {covered}.")
            position = source.days
        before = periods.date_of(source, position - 1)
        return periods.Moment(None if any_year else before.year, before.month, before.day, MINUTES_A_DAY)

    def _join(self, start: When | None, end: When | None, part: str) -> pd.DataFrame:
        first = None if start is None else periods.parse(start, self._source)
        last = None if end is None else self._as_end(periods.parse(end, self._source))
        days = periods.days_between(self._source, first, last)
        table: pd.DataFrame = pd.concat(getattr(block, part) for block in self._blocks(days))
        if self._source.origin.typical:
            table.index = pd.date_range(table.index[0], periods=len(table), freq=f"{self.step}min", name="time")
        skip = int(first.minutes // self.step) if first and first.minutes else 0
        drop = int((MINUTES_A_DAY - last.minutes) // self.step) if last and last.minutes else 0
        if skip + drop >= len(table):
            raise InputError(f"The period from {start} to {end} ends before it starts.")
        return self._labelled(table.iloc[skip : len(table) - drop].copy() if skip or drop else table)

    def _labelled(self, table: pd.DataFrame) -> pd.DataFrame:
        table.attrs = {
            "description": self.description,
            "credit": self._source.origin.credit,
            "mark": self._mark.text("frame"),
        }
        return table


def check_provider(weather: object) -> None:
    """Refuse anything else where a provider is needed; a path is the likely mistake."""
    if not isinstance(weather, WeatherProvider):
        raise InputError("The weather must be a WeatherProvider, such as WeatherProvider.from_file(path).")


def choose(station: int | str | None, site: Position | None, options: Options) -> Choice:
    """Return the choice of a source that some options make."""
    if unknown := set(options) - set(Options.__annotations__):
        raise TypeError(f"A WeatherProvider has no option {min(unknown)!r}.")
    layout = Layout(
        options.get("columns") or {}, options.get("units") or {}, options.get("time_zone"), options.get("stamps")
    )
    return Choice(
        Place(None if station is None else str(station), site, options.get("anemometer")),
        layout=layout,
        years=parse_years(options.get("year")),
        standard_year=options.get("standard_year", False),
        overlay=options.get("overlay", False),
        normals=options.get("normals"),
        data_dir=options.get("data_dir"),
        fill_from=_beside(options.get("fill_from"), options.get("fill_site"), "--fill-site", "--fill-from"),
        donor=_beside(options.get("donor"), options.get("donor_site"), "--donor-site", "--donor"),
    )


def _beside(paths: Paths | None, position: Position | None, option: str, of: str) -> Beside | None:
    if paths is None and position is not None:
        raise InputError(f"{option} gives the place of {of}, which is missing.")
    return None if paths is None else Beside(paths, position, option)
