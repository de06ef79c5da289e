"""What a writer is given."""

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from eaplugin.provenance import Mark, Origin
from eaplugin.weather import MINUTES_A_DAY, Array, Integers, Site, Weather


class ExportJob(NamedTuple):
    """Some days of weather at a step, and what must be said of them."""

    site: Site
    origin: Origin
    dates: Sequence[dt.date]
    step: int
    #: Where the weather came from and what wrote it, without a full stop.
    statement: str
    mark: Mark
    #: Makes the days in blocks, in the order of `dates`.
    blocks: Callable[[], Iterator[Weather]]

    @property
    def sentences(self) -> list[str]:
        """The statement, the notes and the credit."""
        return [f"{self.statement}.", *self.origin.notes, f"Credit: {self.origin.credit}"]


def row_starts(weather: Weather) -> tuple[pl.Series, Integers]:
    """Return each row's date, and the minute of that day at which its interval begins."""
    starts = np.arange(len(weather.table)) * weather.step
    return pl.Series(np.datetime64(weather.first_day) + starts // MINUTES_A_DAY), starts % MINUTES_A_DAY


def rounded(values: Array, decimals: int) -> Array | Integers:
    """Return values that print with at most `decimals`, and never as "-0.0"."""
    return np.round(values, decimals) + 0.0 if decimals else np.round(values).astype(np.int64)


def ascii_only(text: str) -> str:
    """Return text for a program that may know no other letters."""
    return "".join(character if " " <= character <= "~" else "?" for character in text)
