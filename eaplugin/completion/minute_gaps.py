"""Filling the gaps of a sub-hourly source (Akasaka 2023, 6.5 to 6.7).

One or two minutes are a straight line. A longer gap is the smooth curve through the hourly values, plus the random
part of the same hour on a donor day. Where no day can be the donor, it is the stochastic model's.
"""

import dataclasses

import numpy as np

from eaplugin.completion import gaps
from eaplugin.completion.columns import NEEDED, Columns
from eaplugin.completion.donor_days import DonorDays
from eaplugin.completion.second_source import Second
from eaplugin.completion.sunlight import IntervalSun
from eaplugin.minutes import events
from eaplugin.minutes.chain import blocks
from eaplugin.minutes.curve import exactly, means, resample
from eaplugin.minutes.synthesis import Synthesis
from eaplugin.physics import air, wind
from eaplugin.weather import ELEMENTS, MAIN_ELEMENTS, MINUTES_A_DAY, Array, Codes, Mask, Remark, Weather, assemble

_SHORT = 2  # minutes
_COUNTED = ("precipitation", "sunshine_duration")
#: Filled only if some source measured them. Estimates are better made from the filled minutes.
_IF_MEASURED = ("longwave_down", "total_sky_cover", "snow_depth")


def fill_short_gaps(work: Columns, second: Second, light: IntervalSun) -> bool:
    """Fill the gaps of one or two minutes, and say whether longer ones remain."""
    v, step = work.values, work.step
    if work.has("ghi"):
        work.fill("ghi", np.where(light.limit == 0, 0, np.nan), Remark.OBSERVED)

    def line(values: Array) -> Array:
        return gaps.bridge_short(values, step, _SHORT)

    for name in ("pressure", "temp_air", "ghi", "dni", "dhi", "longwave_down"):
        work.fill(name, line(v[name]), Remark.SHORT_GAP)
    saturated = air.saturation_pressure(v["temp_air"])
    work.fill(
        "relative_humidity", np.minimum(line(v["relative_humidity"] * saturated) / saturated, 100), Remark.SHORT_GAP
    )
    eastward, northward = map(line, wind.components(v["wind_speed"], v["wind_direction"]))
    work.fill("wind_speed", np.hypot(eastward, northward), Remark.SHORT_GAP)
    work.fill("wind_direction", wind.direction_of(eastward, northward), Remark.SHORT_GAP)
    for name in _COUNTED:
        before, after = np.roll(v[name], 1), np.roll(v[name], -1)
        short = gaps.gap_lengths(work.missing(name)) * step <= _SHORT
        work.fill(name, np.where(short, np.where(np.isnan(before), after, before), np.nan), Remark.SHORT_GAP)
    wanted = [name for name in MAIN_ELEMENTS if name != "pressure" or work.has(name) or second.label]
    return any(work.missing(name).any() for name in wanted)


def hourly_form(work: Columns, second: Second, light: IntervalSun) -> Weather:
    """Return the hours that the source's rows tell, with its own hourly record's values in those that they do not."""
    source, per_hour = work.source, 60 // work.step
    values, remarks = {}, {}
    for name, element in ELEMENTS.items():
        column = work.values[name]
        hourly = resample(column, element.kind, per_hour)
        codes = np.where(np.isnan(hourly), 0, work.remarks[name].reshape(-1, per_hour).max(axis=1))
        guesses = [(second.values[name], second.remarks[name])] if second.same_place else []
        if work.has(name) and np.isnan(hourly).any():
            guesses.append((_from_part_of_hour(name, column, work.step, light), np.full(len(hourly), Remark.LONG_GAP)))
        for guess, remark in guesses:
            codes, hourly = np.where(np.isnan(hourly), remark, codes), np.where(np.isnan(hourly), guess, hourly)
        values[name], remarks[name] = hourly, codes.astype(np.int8)
    return assemble(source.site, dataclasses.replace(source.origin, notes=()), source.first_day, 60, values, remarks)


def _from_part_of_hour(name: str, column: Array, step: int, light: IntervalSun) -> Array:
    """Judge an hour by the rows that it has: a flux if they hold a quarter of it, a state if the gap is short."""
    per_hour = 60 // step
    if ELEMENTS[name].kind == "state":
        line = gaps.bridge_short(gaps.unwound(column) if name == "wind_direction" else column, step)
        return (line % 360 if name == "wind_direction" else line)[per_hour - 1 :: per_hour]
    weight = light.limit if name in ("ghi", "dhi") else light.up if name == "dni" else np.ones(len(column))
    seen = means(weight * ~np.isnan(column), per_hour) / np.maximum(means(weight, per_hour), 1e-9)
    total = resample(np.nan_to_num(column), ELEMENTS[name].kind, per_hour)
    return np.where(seen >= 0.25, total if name == "precipitation" else total / np.maximum(seen, 0.25), np.nan)


def fill_long_gaps(work: Columns, hours: Weather, second: Second, light: IntervalSun, synthesis: Synthesis) -> None:
    """Fill what remains from the completed `hours`."""
    per_hour = 60 // work.step
    measured = {name: (hours.remarks[name].to_numpy() < Remark.ESTIMATED).repeat(per_hour) for name in ELEMENTS}
    remarks: dict[str, Codes] = {}
    for name in ELEMENTS:
        least = Remark.LONG_GAP if work.has(name) or not measured[name].any() else Remark.SYNTHESIZED
        codes = hours.remarks[name].to_numpy(np.int8).repeat(per_hour)
        remarks[name] = np.maximum(np.where(codes == Remark.SMOOTHED, Remark.LONG_GAP, codes), least)
    lacking = {name: work.missing(name) for name in ELEMENTS}
    wanted = {name: lacking[name] for name in NEEDED} | {
        name: lacking[name] & measured[name] for name in ("pressure", *_IF_MEASURED)
    }
    gap = np.any(list(wanted.values()), axis=0)

    donors = DonorDays(work, hours, gap)
    filled = _made(hours, gap, work.step, synthesis)
    if donors.found.any() and not synthesis.smooth:
        smooth = _made(hours, donors.found, work.step, Synthesis(fluctuation="none"))
        borrowed = donors.borrow(smooth, light, measured["dni"])
        filled |= {name: np.where(donors.found, values, filled[name]) for name, values in borrowed.items()}
    if second.same_place:
        _keep_own_hours(work, filled, hours, second, light)

    for name, rows in wanted.items():
        work.set(name, rows, filled[name], remarks[name])
    for name in ("dni", "dhi"):
        alone = lacking["ghi"] & lacking["dni"] & lacking["dhi"]
        work.fill(name, np.where(alone, filled[name], np.nan), np.maximum(remarks[name], remarks["ghi"]))
    _fill_counts(work, hours, light, remarks, measured["sunshine_duration"])


def _made(hours: Weather, rows: Mask, step: int, synthesis: Synthesis) -> dict[str, Array]:
    """Synthesize the days that hold some rows. The other days are NaN."""
    a_day = MINUTES_A_DAY // step
    made = {name: np.full(len(rows), np.nan) for name in (*NEEDED, "pressure", "dni", "dhi", *_IF_MEASURED)}
    days = np.flatnonzero(rows.reshape(-1, a_day).any(axis=1)).tolist()
    for (block,) in blocks(hours, days, [step], synthesis):
        start = (block.first_day - hours.first_day).days * a_day
        for name, column in made.items():
            column[start : start + len(block.table)] = block.table[name]
    return made


def _keep_own_hours(
    work: Columns, filled: dict[str, Array], hours: Weather, second: Second, light: IntervalSun
) -> None:
    """Where the hourly record is of the same place, give its states to the stamps and its energy to the gap."""
    per_hour = 60 // work.step
    stamps = slice(per_hour - 1, None, per_hour)
    for name in ("temp_air", "relative_humidity", "pressure", "wind_speed", "wind_direction"):
        filled[name][stamps] = np.where(np.isnan(second.values[name]), filled[name][stamps], hours.table[name])
    gap = work.missing("ghi")
    rest = np.maximum(second.values["ghi"] - means(np.nan_to_num(work.values["ghi"]), per_hour), 0)
    known = ~np.isnan(rest)
    shape, ceiling = (np.where(gap, values, 0) for values in (filled["ghi"], light.limit))
    scaled = exactly(shape.reshape(-1, per_hour)[known], rest[known], ceiling.reshape(-1, per_hour)[known])
    ghi = filled["ghi"].copy()
    ghi.reshape(-1, per_hour)[known] = scaled
    factor = ghi / np.maximum(filled["ghi"], 1e-9)
    filled |= {name: filled[name] * factor for name in ("ghi", "dni", "dhi")}


def _fill_counts(work: Columns, hours: Weather, light: IntervalSun, remarks: dict[str, Codes], sunshine: Mask) -> None:
    """Hand out what each hour's total leaves: rain to the darkest or most humid rows, sunshine to the brightest."""
    v, per_hour = work.values, 60 // work.step

    def rest(name: str) -> Array:
        return np.maximum(hours.table[name].to_numpy() - resample(np.nan_to_num(v[name]), "sum", per_hour), 0)

    wetness = events.wetness(v["ghi"], light.limit, v["relative_humidity"], per_hour)
    rain = events.hand_out(rest("precipitation"), events.TIP, wetness, work.missing("precipitation"))
    work.fill("precipitation", rain, remarks["precipitation"])
    clearness, open_rows = v["ghi"] / np.maximum(light.limit, 1e-9), work.missing("sunshine_duration") & (light.up > 0)
    seconds = events.hand_out(np.round(rest("sunshine_duration"), -1), 60 * work.step, clearness, open_rows)
    work.fill(
        "sunshine_duration", np.where(sunshine, seconds.clip(0, 60 * work.step), np.nan), remarks["sunshine_duration"]
    )
