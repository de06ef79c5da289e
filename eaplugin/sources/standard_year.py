"""A standard year from observed years, by the EA rule (2010 document, 2.7; Akasaka 2023, section 9)."""

import calendar
import dataclasses
import datetime as dt
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from eaplugin.errors import InputError
from eaplugin.ingest.timeline import joint_origin
from eaplugin.messages import Message
from eaplugin.physics import air, wind
from eaplugin.provenance import Origin
from eaplugin.sources.normal.monthly import FIRST_DAY, LENGTHS, MONTH_STARTS
from eaplugin.sources.typical_month import typical_year_for
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, Array, Integers, Remark, Weather, assemble

FEWEST_YEARS = 3
_JOINT_MINUTES = 360  # on each side of a month's end
#: Blended at the joints, beside the dew point and the wind. Rain and sunlight do not carry on through midnight.
_BLENDED = ("temp_air", "relative_humidity", "pressure", "longwave_down", "total_sky_cover")
_FEBRUARY = 2


def standard_year(years: Sequence[Weather]) -> Weather:
    """Join the most typical January, February and so on of some completed calendar years."""
    if len(years) < FEWEST_YEARS:
        raise InputError(Message("standard_year.too_few_years", fewest=FEWEST_YEARS, years=len(years)))
    if len({each.step for each in years}) > 1:
        raise InputError(Message("standard_year.different_steps"))
    of_all_years = joint_origin(years)
    by_year = {each.first_day.year: each for each in years}
    chosen = {month: typical_year_for(month, by_year) for month in range(1, 13)}
    joined = _JoinedMonths(by_year, chosen)
    if calendar.isleap(chosen[_FEBRUARY]):
        joined.blend_leap_day()
    for month in chosen:
        joined.blend_start_of(month)
    origin = _origin(of_all_years, by_year, chosen)
    return assemble(years[0].site, origin, FIRST_DAY, years[0].step, joined.values, joined.remarks)


class _JoinedMonths:
    """The chosen months one after another, while their joints are being smoothed."""

    def __init__(self, by_year: Mapping[int, Weather], chosen: Mapping[int, int]) -> None:
        self._by_year = by_year
        self._chosen = chosen
        step = by_year[chosen[1]].step
        self._rows_a_day = MINUTES_A_DAY // step
        self._joint_rows = _JOINT_MINUTES // step
        months = [
            self._locate(year, month, np.arange(LENGTHS[month - 1] * self._rows_a_day))
            for month, year in chosen.items()
        ]
        table = pd.concat(weather.table.iloc[rows] for weather, rows in months)
        remarks = pd.concat(weather.remarks.iloc[rows] for weather, rows in months)
        self.values = {name: table[name].to_numpy(copy=True) for name in ELEMENTS}
        self.remarks = {name: remarks[name].to_numpy(dtype=np.int8, copy=True) for name in ELEMENTS}

    def blend_leap_day(self) -> None:
        """Let 28 February turn into the 29th, which is left out, so that it leads into March."""
        day = np.arange(self._rows_a_day)
        last_of_february = (MONTH_STARTS[_FEBRUARY] - 1) * self._rows_a_day + day
        leap_day = self._observed(self._chosen[_FEBRUARY], _FEBRUARY, 28 * self._rows_a_day + day)
        self._blend(last_of_february, leap_day, (day + 1) / self._rows_a_day)

    def blend_start_of(self, month: int) -> None:
        """Fade from one year's weather to the other's over the hours around the start of a month."""
        month_before = 12 if month == 1 else month - 1
        year, year_before = self._chosen[month], self._chosen[month_before]
        follows_on = year == (year_before + 1 if month == 1 else year_before)
        if follows_on:
            return
        start = MONTH_STARTS[month - 1] * self._rows_a_day
        after = np.arange(self._joint_rows)
        before = after - self._joint_rows
        rising_to_half = (after + 0.5) / (2 * self._joint_rows)
        self._blend(start + before, self._observed(year, month, before), rising_to_half)
        rows_of_month_before = calendar.monthrange(year_before, month_before)[1] * self._rows_a_day
        continued = self._observed(year_before, month_before, rows_of_month_before + after)
        self._blend(start + after, continued, rising_to_half[::-1])

    def _locate(self, year: int, month: int, offsets: Integers) -> tuple[Weather, Integers]:
        """Find rows that are counted from a month's start. Beyond the years at hand, the nearest day serves."""
        weather = self._by_year[year]
        rows = (dt.date(year, month, 1) - dt.date(year, 1, 1)).days * self._rows_a_day + offsets
        if rows[-1] < 0:
            if year - 1 in self._by_year:
                return self._by_year[year - 1], rows  # negative rows count from its end
            return weather, rows + self._rows_a_day
        if rows[0] >= len(weather.table):
            if year + 1 in self._by_year:
                return self._by_year[year + 1], rows - len(weather.table)
            return weather, rows - self._rows_a_day
        return weather, rows

    def _observed(self, year: int, month: int, offsets: Integers) -> dict[str, Array]:
        weather, rows = self._locate(year, month, offsets)
        return {name: weather.table[name].to_numpy()[rows] for name in ELEMENTS}

    def _blend(self, rows: Integers, other: Mapping[str, Array], weight: Array) -> None:
        """Move some rows towards other weather by a weight from 0 to 1. Wind is blended as a vector."""

        def mix(ours: Array, theirs: Array) -> Array:
            return ours + weight * (theirs - ours)

        mixed = {name: mix(self.values[name][rows], other[name]) for name in _BLENDED}
        mixed["temp_dew"] = air.dew_point(air.vapour_pressure(mixed["temp_air"], mixed["relative_humidity"]))
        our_wind = wind.components(self.values["wind_speed"][rows], self.values["wind_direction"][rows])
        their_wind = wind.components(other["wind_speed"], other["wind_direction"])
        eastward, northward = map(mix, our_wind, their_wind)
        mixed["wind_speed"] = np.hypot(eastward, northward)
        mixed["wind_direction"] = wind.direction_of(eastward, northward)
        for name, column in mixed.items():
            self.values[name][rows] = column
            self.remarks[name][rows] = np.maximum(self.remarks[name][rows], Remark.SMOOTHED)


def _origin(of_all_years: Origin, by_year: Mapping[int, Weather], chosen: Mapping[int, int]) -> Origin:
    first = next(iter(by_year.values()))
    name = Message(
        "standard_year.name", site=first.site.name, years=len(by_year), first=min(by_year), last=max(by_year)
    )
    months = [
        Message("standard_year.month", name=calendar.month_abbr[month], number=month, year=year)
        for month, year in chosen.items()
    ]
    their_notes = dict.fromkeys(note for year in chosen.values() for note in by_year[year].origin.notes)
    return dataclasses.replace(
        of_all_years,
        name=name,
        typical=True,
        header={},
        finished=False,
        notes=(Message("standard_year.months", months=months), *their_notes),
        files=tuple(dict.fromkeys(of_all_years.files)),
    )
