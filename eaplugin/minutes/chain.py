"""The order of the work: make every minute of a completed source, then sample, average or add them to any step."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from eaplugin.minutes import rain
from eaplugin.minutes.air.fitted import air_parameters
from eaplugin.minutes.air.states import Air, source_states, states_by_minute
from eaplugin.minutes.air.turbulence import air_fluctuations
from eaplugin.minutes.day_block import DayBlock
from eaplugin.minutes.derived import derived_elements
from eaplugin.minutes.irradiance.components import irradiance_by_minute
from eaplugin.minutes.resampling import minutes_after_stamp, resample
from eaplugin.minutes.step_remarks import remarks_at_step
from eaplugin.minutes.sunshine_duration import sunshine_by_minute
from eaplugin.minutes.synthesis import Synthesis
from eaplugin.periods import date_of, runs
from eaplugin.physics.sun import sun_at_stamps
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, MINUTES_AN_HOUR, Array, Mask, Remark, Weather, assemble


class _Blocking(NamedTuple):
    """The days of a block, and how many blocks threads make while the caller uses the present one."""

    days: int
    ahead: int


#: Longer blocks take more memory. In shorter ones, the margins are a larger share of the work.
_COARSE_BLOCKING = _Blocking(days=46, ahead=2)
#: Steps [minutes] below `_FINE_STEP_BELOW` give large tables, which keep the caller's own thread busy.
_FINE_BLOCKING = _Blocking(days=31, ahead=1)
_FINE_STEP_BELOW = 5
_LEAST_DHI_WITH_SUN = 0.05  # W/m2; EnergyPlus divides by diffuse irradiance to classify the sky


def blocks(
    source: Weather, days: Sequence[int], steps: Sequence[int], synthesis: Synthesis, centred: bool = False
) -> Iterator[list[Weather]]:
    """Yield some days of a completed source, one block of days at a time.

    Each block is a list with one `Weather` for each of the `steps`, all made from the same minutes.
    With `centred`, radiation and sunshine are of the window centred on each stamp, as in the EA formats.
    """

    # Nothing is derived from the wind, so its fluctuations matter only between the source's stamps.
    with_gusts = any(step % source.step for step in steps)

    def make_block(run: range) -> list[Weather]:
        if source.origin.finished and set(steps) == {source.step} and not centred:
            return [_unchanged_days(source, run)] * len(steps)
        block = DayBlock(source, run, synthesis.seed)
        minutes, source_is_missing = _minutes(block, synthesis, with_gusts)
        return [_weather_at_step(block, run, minutes, source_is_missing, step, centred) for step in steps]

    blocking = _FINE_BLOCKING if min(steps) < _FINE_STEP_BELOW else _COARSE_BLOCKING
    day_runs = list(runs(days, blocking.days))
    if len(day_runs) == 1:
        return map(make_block, day_runs)
    return _made_ahead(make_block, day_runs, blocking.ahead)


def _weather_at_step(
    block: DayBlock,
    days: range,
    minutes: dict[str, Array],
    source_is_missing: dict[str, Mask],
    step: int,
    centred: bool,
) -> Weather:
    """Resample the minutes to a step, and add the remarks and the sun's position."""
    source = block.source
    first_day = date_of(source, days.start)
    values = {name: _at_step(block, name, minutes[name], step, centred) for name in minutes}
    remarks = {name: remarks_at_step(block, name, minutes[name], source_is_missing.get(name), step) for name in minutes}

    sun = sun_at_stamps(source.site, first_day, len(days), step)
    for name, angle in (("solar_elevation", sun.elevation), ("solar_azimuth", sun.azimuth)):
        values[name] = _rounded(name, angle)
        remarks[name] = np.full(len(angle), Remark.ESTIMATED, dtype=np.int8)
    return assemble(source.site, source.origin, first_day, step, values, remarks, copy=False)


def _unchanged_days(source: Weather, days: range) -> Weather:
    """Cut some days out of a source."""
    rows_a_day = MINUTES_A_DAY // source.step
    rows = slice(days.start * rows_a_day, days.stop * rows_a_day)
    return replace(source, table=source.table[rows], remarks=source.remarks[rows])


def _made_ahead(
    make_block: Callable[[range], list[Weather]], day_runs: list[range], ahead: int
) -> Iterator[list[Weather]]:
    """Yield the blocks in order while the next ones are made. NumPy lets other threads run as it works."""
    with ThreadPoolExecutor(ahead) as pool:
        pending = deque(pool.submit(make_block, run) for run in day_runs[:ahead])
        for run in day_runs[ahead:]:
            finished = pending.popleft().result()
            pending.append(pool.submit(make_block, run))
            yield finished
        while pending:
            yield pending.popleft().result()


def _minutes(block: DayBlock, synthesis: Synthesis, with_gusts: bool) -> tuple[dict[str, Array], dict[str, Mask]]:
    """Return the minutes of every element and, for some elements, the intervals in which the source has no value."""
    minutes = irradiance_by_minute(block, synthesis)
    minutes |= _air_by_minute(block, minutes["ghi"], synthesis, with_gusts)
    minutes["precipitation"] = rain.precipitation_by_minute(block, minutes["ghi"], minutes["relative_humidity"])
    minutes["snow_depth"] = rain.snow_depth_by_minute(block, minutes["precipitation"])
    minutes["sunshine_duration"] = sunshine_by_minute(block, minutes["dni"])
    derived, source_is_missing = derived_elements(block, minutes)
    minutes |= derived
    del derived  # so that each array is freed as soon as it has been rounded
    source_is_missing["sunshine_duration"] = np.isnan(block.fluxes("sunshine_duration"))

    for name, values in minutes.items():
        minutes[name] = _rounded(name, values)
    minutes["dhi"] = np.where(minutes["dni"] > 0, np.maximum(minutes["dhi"], _LEAST_DHI_WITH_SUN), minutes["dhi"])
    if block.step == MINUTES_AN_HOUR:  # a finer source keeps its own three parts, even if they do not add up
        minutes["ghi"] = np.maximum(minutes["ghi"], minutes["dhi"])
    return minutes, source_is_missing


def _rounded(name: str, values: Array) -> Array:
    """Round an element's values, so that a file can hold exactly what the provider gives."""
    rounded = np.round(values, ELEMENTS[name].decimals)
    rounded += 0.0  # turns -0.0 into 0.0
    return rounded


def _air_by_minute(block: DayBlock, ghi: Array, synthesis: Synthesis, with_gusts: bool) -> dict[str, Array]:
    """Return the minutes of temperature, humidity, pressure and wind: the smooth curve plus the chosen fluctuations."""
    if block.step == 1:
        return source_states(block)
    smooth = Air.of(source_states(block)).smooth_curve(block.step)
    if synthesis.smooth:
        return states_by_minute(block, smooth)
    fluctuations = air_fluctuations(block, smooth, ghi, air_parameters(), with_wind=with_gusts)
    if synthesis.donor:
        fluctuations = synthesis.donor.air.fluctuations(block, smooth, fluctuations)
    return states_by_minute(block, smooth.plus(fluctuations))


def _at_step(block: DayBlock, name: str, minutes: Array, step: int, centred: bool) -> Array:
    """Resample one element's minutes to a step, and drop the block's margins."""
    kind = ELEMENTS[name].kind
    is_radiation_or_sunshine = kind != "state" and name != "precipitation"
    shift = minutes_after_stamp(step) if centred and is_radiation_or_sunshine else 0
    wanted = block.wanted_minutes
    at_step = resample(minutes[wanted.start + shift : wanted.stop + shift], kind, step)
    return np.ascontiguousarray(at_step)  # a view of every 60th minute would keep all the minutes in memory
