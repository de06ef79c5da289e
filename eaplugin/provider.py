"""`WeatherProvider`: any period of a source at any step, made on demand."""

import copy
import math
import operator
import os
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import Self

import pandas as pd

from eaplugin import periods
from eaplugin._version import __version__
from eaplugin.errors import InputError
from eaplugin.formats.epw.header import Calendar, header_lines
from eaplugin.formats.epw.writer import is_as_written, write_epw
from eaplugin.minutes.chain import blocks
from eaplugin.minutes.complete import complete
from eaplugin.periods import When
from eaplugin.sources.normal_year import normal_year
from eaplugin.sources.stations import find_station
from eaplugin.sources.user_files import read_weather
from eaplugin.weather import MINUTES_A_DAY, Site, Tally, Weather, check_step


class WeatherProvider:
    """Weather at a step of some minutes. Make one with `from_station` or `from_file`.

    Dates are `"MM-DD"`, `"YYYY-MM-DD"`, either with `" HH:MM"`, or `date` and `datetime` objects, in local standard
    time. For one source and seed, a minute has the same value whatever period, order, step or process asks for it.
    """

    def __init__(self, source: Weather, *, step: int = 5, seed: int = 0) -> None:
        self._step, self._seed = check_step(step), _check_seed(seed)
        self._source = complete(source)
        self._path: Path | None = None
        self._last_day: tuple[int, pd.DataFrame] | None = None

    @classmethod
    def from_station(cls, station: int | str, step: int = 5, *, seed: int = 0) -> Self:
        """Serve a station's synthetic normal year. `station` is its EA or WMO number, or its name."""
        return cls(normal_year(find_station(station)), step=step, seed=seed)

    @classmethod
    def from_file(
        cls, path: str | os.PathLike[str], step: int = 5, *, station: int | str | None = None, seed: int = 0
    ) -> Self:
        """Serve an EPW or JMA's hourly CSV. `station` names the place of a file that does not."""
        source = read_weather(Path(path), None if station is None else find_station(station))
        provider = cls(source, step=step, seed=seed)
        provider._path = Path(path).resolve()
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
        return self._seed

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
            return f"SYNTHETIC weather (not observed). {origin.name}: every value is synthesized (seed {self.seed})."
        shares = self._source_shares
        what = "observed" if origin.nature == "observed" else "as in the file (counted as observed)"
        others = "".join(f"; {shares[key]:.2%} {key}" for key in ("filled", "synthesized") if shares[key])
        between = f"Values between them are synthesized (seed {self.seed})."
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
        target = Path(path)
        first, last = (None if when is None else periods.parse(when, self._source) for when in (start, end))
        if any(moment and moment.minutes is not None for moment in (first, last)):
            raise InputError("An EPW holds whole days. Give its start and end without a time, as in 07-21.")
        days = periods.days_between(self._source, first, last)
        try:
            if target.exists():
                self._check_replaceable(target)
            target.parent.mkdir(parents=True, exist_ok=True)
            self._write_epw(target, Calendar(days, with_years=len(days) > 366), self._blocks(days))
        except OSError as error:
            raise InputError(f"Cannot write {target}: {error.strerror}.") from None
        return target

    def _check_replaceable(self, target: Path) -> None:
        if target.resolve() == self._path:
            raise InputError(f"{target} is the source of this weather. Choose another name.")
        if not target.is_file() or (target.stat().st_size and not is_as_written(target)):
            raise InputError(
                f"{target} exists, and eaplugin did not write it or it has changed since. Choose another name."
            )

    def _with_step(self, step: int) -> Self:
        other = copy.copy(self)
        other._step, other._last_day = check_step(step), None
        return other

    @cached_property
    def _source_shares(self) -> dict[str, float]:
        tally = Tally()
        tally.add(self._source)
        return tally.shares()

    def _blocks(self, days: Sequence[int]) -> Iterator[Weather]:
        return (block for (block,) in self._blocks_at(days, [self.step]))

    def _blocks_at(self, days: Sequence[int], steps: Sequence[int]) -> Iterator[list[Weather]]:
        return blocks(self._source, days, steps, self.seed)

    def _write_epw(self, path: Path, held: Calendar, made: Iterable[Weather]) -> None:
        description = f"{self.description} Written by eaplugin {__version__}; wind is at 10 m."
        write_epw(path, header_lines(self._source, held, self.step, description), made)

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
        table.attrs = {"description": self.description, "credit": self._source.origin.credit}
        return table


def check_provider(weather: object) -> None:
    """Refuse anything else where a provider is needed; a path is the likely mistake."""
    if not isinstance(weather, WeatherProvider):
        raise InputError("The weather must be a WeatherProvider, such as WeatherProvider.from_file(path).")


def _check_seed(seed: int) -> int:
    try:
        if (number := operator.index(seed)) >= 0:
            return number
    except TypeError:
        pass
    raise InputError(f"The seed must be a whole number from 0 up, not {seed!r}.")
