"""From the rows that readers find to `Weather`: a regular run of whole days, from one file or several."""

import dataclasses
import datetime as dt
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from eaplugin.errors import InputError
from eaplugin.provenance import Origin
from eaplugin.weather import MINUTES_A_DAY, Array, Codes, Integers, Mask, Site, Weather, assemble, distance_km

EPOCH = dt.date(1970, 1, 1)
LONGEST_YEARS = 60
_SPARE = 180  # minutes that a first or last day may lack, and that a lone part of a day must have
_SAME_PLACE_KM = 20


def day_numbers(year: Array, month: Array, day: Array) -> tuple[Integers, Mask]:
    """Return days since 1970, and which of the dates do not exist or lie outside the years 1700 to 2250."""
    sound = (year >= 1700) & (year <= 2250) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    sound &= (year % 1 == 0) & (month % 1 == 0) & (day % 1 == 0)
    months = np.where(sound, (year - 1970) * 12 + month - 1, 0).astype(np.int64).astype("datetime64[M]")
    dates = months.astype("datetime64[D]") + np.where(sound, day - 1, 0).astype(np.int64)
    return dates.astype(np.int64), ~sound | (dates.astype("datetime64[M]") != months)


def midnight(day: dt.date) -> int:
    """Return the minutes from 1970 to the start of a day."""
    return (day - EPOCH).days * MINUTES_A_DAY


@dataclass(frozen=True)
class Reading:
    """A file's rows in the glossary's units and convention. A column without remarks is observed."""

    site: Site
    origin: Origin
    step: int
    #: When each row's interval begins, in minutes of local standard time since 1970; rising.
    starts: Integers
    values: Mapping[str, Array]
    remarks: Mapping[str, Codes] = field(default_factory=dict)
    #: For a logger's table, whether its time zone is known. Other formats fix theirs.
    clock: Literal["known", "assumed"] | None = None

    @property
    def years(self) -> Integers:
        """The year of each row."""
        return self.starts.astype("datetime64[m]").astype("datetime64[Y]").astype(np.int64) + 1970

    def within(self, years: Collection[int]) -> "Reading":
        """Return the rows of some years."""
        keep = np.isin(self.years, list(years))
        values = {name: column[keep] for name, column in self.values.items()}
        remarks = {name: column[keep] for name, column in self.remarks.items()}
        return dataclasses.replace(self, starts=self.starts[keep], values=values, remarks=remarks)


def lay_out(readings: Sequence[Reading]) -> Weather:
    """Put the rows of one place into whole days, leaving NaN where no file has a value.

    A first or last day that lacks up to three hours is kept, to be filled. One that lacks more is dropped, unless
    there is no other.
    """
    origin, step = _joint_origin(readings), readings[0].step
    begin, end = min(int(each.starts[0]) for each in readings), max(int(each.starts[-1]) for each in readings) + step
    first, after = (begin + MINUTES_A_DAY - _SPARE - 1) // MINUTES_A_DAY, (end + _SPARE) // MINUTES_A_DAY
    rows = sum(len(each.starts) for each in readings)
    if after <= first:
        if rows * step < _SPARE:
            held = f"{rows * step} minute(s) of weather from {np.datetime64(begin, 'm')}"
            raise InputError(f"{origin.name} holds only {held}. Give files that cover a whole day.")
        first, after = begin // MINUTES_A_DAY, -(-end // MINUTES_A_DAY)
        origin = origin.noting(
            f"{origin.name} holds no whole day, only {rows * step / 60:.1f} hours. The rest is filled."
        )
    length = (after - first) * MINUTES_A_DAY // step
    first_day, last_day = (EPOCH + dt.timedelta(days=day) for day in (first, after - 1))
    if length > 4 * rows + 8 * MINUTES_A_DAY // step:
        raise InputError(
            f"{origin.name} runs from {first_day} to {last_day} but lacks most rows between. Check its dates."
        )
    if after - first > 366 * LONGEST_YEARS:
        raise InputError(f"{origin.name} covers more than the {LONGEST_YEARS} years that eaplugin reads. Split it.")

    names = dict.fromkeys(name for each in readings for name in each.values)
    values = {name: np.full(length, np.nan) for name in names}
    remarks = {name: np.zeros(length, dtype=np.int8) for name in names}
    dropped, others = 0, len(readings) > 1
    for each in readings:
        slots = (each.starts - first * MINUTES_A_DAY) // step
        inside = (slots >= 0) & (slots < length)
        dropped += int((~inside).sum())
        for name, column in each.values.items():
            rows_given = inside & ~np.isnan(column)
            taken = slots[rows_given]
            if (clash := np.abs(values[name][taken] - column[rows_given]) > 1e-6).any():
                when = np.datetime64(int(each.starts[rows_given][clash.argmax()]) + step, "m")
                raise InputError(
                    f"{each.origin.name} and another of the files disagree on {name} at {when}. Leave one out."
                )
            values[name][taken] = column[rows_given]
            if name in each.remarks:
                said = rows_given if others or not each.origin.finished else inside
                remarks[name][slots[said]] = each.remarks[name][said]
    if dropped:
        origin = origin.noting(f"{origin.name} begins or ends within a day; that part ({dropped} rows) is not used.")
    return assemble(readings[0].site, origin, first_day, step, values, remarks)


def _joint_origin(readings: Sequence[Reading]) -> Origin:
    one, *others = readings
    for other in others:
        both = f"{one.origin.name} and {other.origin.name}"
        if distance_km(one.site, other.site.latitude, other.site.longitude) > _SAME_PLACE_KM:
            raise InputError(f"{both} are for different places, {one.site.name} and {other.site.name}. Add --station.")
        if (other.step, other.site.utc_offset) != (one.step, one.site.utc_offset):
            raise InputError(
                f"{both} have different intervals or clocks. Give the finer one, and the other as --fill-from."
            )
        if one.origin.typical != other.origin.typical:
            raise InputError(f"Of {both}, one is a typical year and the other a real one. Leave one out.")
    if not others:
        return one.origin
    origins = [each.origin for each in readings]
    natures = {origin.nature for origin in origins}
    return dataclasses.replace(
        one.origin,
        name=f"{one.origin.name} and {len(others)} more file{'s' * (len(others) > 1)}",
        nature="synthetic" if natures == {"synthetic"} else "observed" if natures == {"observed"} else "given",
        credit="; ".join(dict.fromkeys(origin.credit for origin in origins)),
        notes=tuple(dict.fromkeys(note for origin in origins for note in origin.notes)),
        finished=False,
        files=tuple(path for origin in origins for path in origin.files),
    )
