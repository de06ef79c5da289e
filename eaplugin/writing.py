"""What every writer is given: an `ExportJob` and a path. It returns the files to write, each as chunks of bytes.

A format's module ends with `WRITER = Writer(...)`, and a row of formats/registry.py names that.
"""

import calendar
import datetime as dt
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
import pandas as pd

from eaplugin.marked_files import write_marked
from eaplugin.periods import dates_of, is_leap_day
from eaplugin.provenance import Mark, Origin
from eaplugin.weather import MINUTES_A_DAY, Array, Integers, Site, Weather

if TYPE_CHECKING:
    from eaplugin.ingest.reading import KnownStation

#: Each file's content, made only as it is written. Its first or its last chunk holds `job.mark.text(...)`.
Files: TypeAlias = Mapping[Path, Iterable[bytes]]


@dataclass(frozen=True)
class ExportJob:
    """Some days of weather at a step, and what must be said of them. `dataclasses.replace` gives a changed job."""

    #: The whole source, at its own step.
    source: Weather
    #: The source's origin, to which the format's cautions are added.
    origin: Origin
    #: The days to write, in their order, counted from the source's first day.
    days: Sequence[int]
    step: int
    #: Where the weather came from and what wrote it, without a full stop.
    statement: str
    mark: Mark
    #: Makes some days at the step; its arguments are `days` and `centred`. Writers call `blocks` instead.
    make_blocks: Callable[[Sequence[int], bool], Iterator[Weather]]
    #: The height [m] for which the user wants the wind. The blocks always have it at 10 m.
    wind_height: float = 10.0
    #: The listed station at the site, if there is one.
    station: "KnownStation | None" = None

    @property
    def site(self) -> Site:
        """The place."""
        return self.source.site

    @cached_property
    def dates(self) -> Sequence[dt.date]:
        """The date of each of `days`."""
        return dates_of(self.source, self.days)

    @property
    def sentences(self) -> list[str]:
        """The statement, the notes and the credit."""
        return [f"{self.statement}.", *self.origin.notes, f"Credit: {self.origin.credit}"]

    @property
    def lost_facts(self) -> str:
        """The elevation and a real year, for a comment in a format that has no field for them. Readers look for it."""
        elevation = f"Elevation {self.site.elevation:.1f} m."
        days_follow_on = (self.dates[-1] - self.dates[0]).days == len(self.dates) - 1
        is_dated = days_follow_on and not self.origin.typical
        if is_dated:
            return f"{elevation} First year {self.dates[0].year}."
        if not calendar.isleap(self.dates[0].year):
            return elevation
        if any(is_leap_day(date) and date < self.dates[0] for date in self.dates):
            return f"{elevation} Leap year. 29 February follows New Year."
        return f"{elevation} Leap year."

    def blocks(self, centred: bool = False) -> Iterator[Weather]:
        """Yield the weather, some days at a time. If `centred`, radiation is the mean around its stamp."""
        return self.make_blocks(self.days, centred)


def _no_cautions(dates: Sequence[dt.date]) -> Iterable[str]:
    return ()


@dataclass(frozen=True)
class Writer:
    """How a format is written."""

    #: Checks the job at once, and returns the files for the path that the user gave.
    files: Callable[[ExportJob, Path], Files]
    #: Gives a `Message` for each trouble that the format's program may have with some dates.
    cautions: Callable[[Sequence[dt.date]], Iterable[str]] = _no_cautions
    #: For a file of statistics: says what they are made of, and how far they can be trusted.
    basis: Callable[[Weather], str] | None = None
    #: Whether it writes the columns of tilted surfaces that the blocks may have.
    takes_surfaces: bool = False
    #: Whether it heeds `ExportJob.wind_height`.
    takes_wind_height: bool = False
    #: The step [minutes] at which it is always written, if the format has only one.
    only_step: int | None = None

    def write(self, job: ExportJob, path: Path) -> list[Path]:
        """Write all the files or none, and return their paths."""
        origin = job.origin.noting(*self.cautions(job.dates))
        files = self.files(replace(job, origin=origin), path)
        write_marked(files, origin.files)
        return list(files)


def row_starts(weather: Weather) -> tuple[pd.DatetimeIndex, Integers]:
    """Return each row's date, and the minute of that day at which its interval begins."""
    starts = np.arange(len(weather.table)) * weather.step
    dates = pd.date_range(weather.first_day, periods=weather.days + 1, unit="s")
    return dates[starts // MINUTES_A_DAY], starts % MINUTES_A_DAY


def rounded(values: Array, decimals: int) -> Array | Integers:
    """Return values that print with at most `decimals`, and never as "-0.0"."""
    if decimals == 0:
        return np.round(values).astype(np.int64)
    return np.round(values, decimals) + 0.0  # -0.0 + 0.0 is 0.0


def negated(number: float) -> float:
    """Return a number with the other sign, but never "-0.0". Some programs count longitude westward."""
    return 0.0 - number


def ascii_only(text: str) -> str:
    """Replace all but printable ASCII with "?", for a program that may know no other letters."""
    return "".join(character if " " <= character <= "~" else "?" for character in text)
