"""A standard year from observed years, by the EA rule (2010 document, 2.7; Akasaka 2023, section 9)."""

import calendar
import dataclasses
import datetime as dt
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from eaplugin.errors import InputError
from eaplugin.physics import air, wind
from eaplugin.sources.normal.monthly import FIRST_DAY, LENGTHS
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, Array, Codes, Integers, Remark, Weather, assemble

FEWEST_YEARS = 3
_JOINT = 360  # minutes on each side of a month's end
_MOST_FILLED = 0.1
#: Blended at the joints. Rain and sunlight do not carry on through midnight.
_BLENDED = ("temp_air", "temp_dew", "relative_humidity", "pressure", "longwave_down", "total_sky_cover", "wind_speed")


def standard_year(years: Sequence[Weather]) -> Weather:
    """Join the most typical January, February and so on of some completed calendar years."""
    if len(years) < FEWEST_YEARS:
        raise InputError(f"A standard year needs at least {FEWEST_YEARS} whole years, but there are {len(years)}.")
    if len({each.step for each in years}) > 1:
        raise InputError("The years have different intervals, so their months cannot be joined. Use one kind of file.")
    by_year = {each.first_day.year: each for each in years}
    chosen = [_typical(by_year, month) for month in range(1, 13)]
    step, a_day = years[0].step, MINUTES_A_DAY // years[0].step

    def rows(year: int, month: int, offsets: Integers, part: str = "table") -> dict[str, Array]:
        """Return rows counted from a month's start. Beyond the years at hand, the nearest day serves."""
        at = (dt.date(year, month, 1) - dt.date(year, 1, 1)).days * a_day + offsets
        beyond = -1 if at[-1] < 0 else int(at[0] >= len(by_year[year].table))
        if beyond and year + beyond in by_year:
            at, year = at if beyond < 0 else at - len(by_year[year].table), year + beyond
        elif beyond:
            at = at - beyond * a_day
        return {name: column.to_numpy()[at] for name, column in getattr(by_year[year], part).items()}

    spans = [(year, month + 1, np.arange(LENGTHS[month] * a_day)) for month, year in enumerate(chosen)]
    tables, codes = ([rows(*span, part) for span in spans] for part in ("table", "remarks"))
    values = {name: np.concatenate([each[name] for each in tables]) for name in ELEMENTS}
    remarks: dict[str, Codes] = {
        name: np.concatenate([each[name] for each in codes]).astype(np.int8) for name in ELEMENTS
    }

    def blend(at: Integers, other: Mapping[str, Array], weight: Array) -> None:
        ours = {name: values[name][at] for name in ELEMENTS}
        parts = (wind.components(x["wind_speed"], x["wind_direction"]) for x in (ours, other))
        eastward, northward = (a + weight * (b - a) for a, b in zip(*parts, strict=True))
        mixed = {name: ours[name] + weight * (other[name] - ours[name]) for name in _BLENDED}
        mixed["temp_dew"] = air.dew_point(air.vapour_pressure(mixed["temp_air"], mixed["relative_humidity"]))
        mixed |= {"wind_speed": np.hypot(eastward, northward), "wind_direction": wind.direction_of(eastward, northward)}
        for name, column in mixed.items():
            values[name][at], remarks[name][at] = column, np.maximum(remarks[name][at], Remark.SMOOTHED)

    if calendar.isleap(chosen[1]):  # 28 February turns into the 29th, and so leads into March
        day = np.arange(a_day)
        blend(58 * a_day + day, rows(chosen[1], 2, 28 * a_day + day), (day + 1) / a_day)
    side = np.arange(_JOINT // step)
    weight = (side + 0.5) / (2 * len(side))
    for month, start in enumerate((np.cumsum(LENGTHS) - LENGTHS) * a_day):
        before, after = chosen[month - 1], chosen[month]
        if before + (month == 0) != after:
            earlier_month = month or 12
            length = calendar.monthrange(before, earlier_month)[1] * a_day
            blend(start + side - len(side), rows(after, month + 1, side - len(side)), weight)
            blend(start + side, rows(before, earlier_month, length + side), weight[::-1])

    origins = [each.origin for each in years]
    listed = ", ".join(f"{calendar.month_abbr[month]} {year}" for month, year in enumerate(chosen, 1))
    origin = dataclasses.replace(
        origins[0],
        name=f"The standard year of {years[0].site.name} from {len(years)} years, {min(by_year)} to {max(by_year)}",
        typical=True,
        header={},
        finished=False,
        notes=(
            f"Its months are {listed}.",
            *dict.fromkeys(note for year in chosen for note in by_year[year].origin.notes),
        ),
        files=tuple(dict.fromkeys(path for each in origins for path in each.files)),
    )
    return assemble(years[0].site, origin, FIRST_DAY, step, values, remarks)


def _typical(years: Mapping[int, Weather], month: int) -> int:
    """Screen by five elements' monthly means, then by their daily values; of what is left, take the usual temperature.

    A screen keeps the years within one standard deviation. One that would leave none is passed over.
    """
    days, filled = [], []
    for each in years.values():
        inside = pd.date_range(each.first_day, periods=len(each.table), freq=f"{each.step}min").month == month
        v = {name: each.table[name].to_numpy()[inside] for name in ELEMENTS}
        ratio = air.humidity_ratio(air.vapour_pressure(v["temp_air"], v["relative_humidity"]), v["pressure"])
        columns = np.stack([v["temp_air"], v["ghi"], ratio, v["precipitation"], v["wind_speed"]])
        days.append(columns.reshape(5, -1, MINUTES_A_DAY // each.step).mean(axis=2))
        filled.append(each.remarks[["temp_air", "ghi"]][inside].isin([Remark.LONG_GAP]).to_numpy().mean())
    means, every = np.array([each.mean(axis=1) for each in days]), np.sort(np.concatenate(days, axis=1), axis=1)
    # The Finkelstein-Schafer statistic: how far a month's days are from the distribution of all years' days.
    unlike = np.array([[_distance(own, pooled) for own, pooled in zip(each, every, strict=True)] for each in days])
    off = np.abs(means - means.mean(axis=0))
    screens = [
        np.array(filled) <= _MOST_FILLED,
        *(off <= means.std(axis=0)).T,
        *(unlike <= unlike.mean(axis=0) + unlike.std(axis=0)).T,
    ]
    left = np.ones(len(years), dtype=bool)
    for screen in screens:
        left = left & screen if (left & screen).any() else left
    return list(years)[int(np.where(left, off[:, 0], np.inf).argmin())]


def _distance(own: Array, pooled: Array) -> float:
    ours, all_years = (np.searchsorted(days, own, "right") / len(days) for days in (np.sort(own), pooled))
    return float(np.abs(ours - all_years).mean())
