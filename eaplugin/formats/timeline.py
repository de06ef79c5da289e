"""Turning a file's dates into a regular run of whole days."""

import datetime as dt
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from eaplugin.errors import InputError
from eaplugin.weather import MINUTES_A_DAY, Array, Mask

Integers: TypeAlias = NDArray[np.int64]

_EPOCH = dt.date(1970, 1, 1)


def day_numbers(year: Array, month: Array, day: Array) -> tuple[Integers, Mask]:
    """Return days since 1970, and which of the dates do not exist or lie outside the years 1700 to 2250."""
    sound = (year >= 1700) & (year <= 2250) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    sound &= (year % 1 == 0) & (month % 1 == 0) & (day % 1 == 0)
    months = np.where(sound, (year - 1970) * 12 + month - 1, 0).astype(np.int64).astype("datetime64[M]")
    dates = months.astype("datetime64[D]") + np.where(sound, day - 1, 0).astype(np.int64)
    return dates.astype(np.int64), ~sound | (dates.astype("datetime64[M]") != months)


class Timeline(NamedTuple):
    """Whole days at one step, and the slot in them of each row of a file. Rows of a broken first or last day drop."""

    first_day: dt.date
    length: int
    slots: Integers
    notes: tuple[str, ...]

    def spread(self, columns: Mapping[str, Array]) -> dict[str, Array]:
        """Put each row in its slot, leaving NaN where the file has no row."""
        inside = (self.slots >= 0) & (self.slots < self.length)
        spread = {name: np.full(self.length, np.nan) for name in columns}
        for name, values in columns.items():
            spread[name][self.slots[inside]] = values[inside]
        return spread


def timeline(name: str, starts: Integers, step: int) -> Timeline:
    """Lay out intervals that begin `starts` minutes after 1970, in rising order.

    A first or last day that lacks up to three hours is kept, to be filled. One that lacks more is dropped.
    """
    first = (int(starts[0]) + MINUTES_A_DAY - 181) // MINUTES_A_DAY
    after = (int(starts[-1]) + step + 180) // MINUTES_A_DAY
    if after <= first:
        raise InputError(f"{name} does not hold one whole day of weather.")
    length = (after - first) * MINUTES_A_DAY // step
    first_day = _EPOCH + dt.timedelta(days=first)
    if length > 2 * len(starts):
        last_day = _EPOCH + dt.timedelta(days=after - 1)
        raise InputError(f"{name} runs from {first_day} to {last_day} but lacks most rows between. Check its dates.")
    slots = (starts - first * MINUTES_A_DAY) // step
    dropped = int(((slots < 0) | (slots >= length)).sum())
    notes = (f"{name} begins or ends within a day; that part ({dropped} rows) is not used.",) if dropped else ()
    return Timeline(first_day, length, slots, notes)
