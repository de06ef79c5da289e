"""The way from a completed source to any step: make every minute, then sample, average or add them."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from eaplugin.formats.ea.layout import minutes_after
from eaplugin.minutes import events
from eaplugin.minutes.curve import resample
from eaplugin.minutes.derived import derive
from eaplugin.minutes.parameters import air_parameters
from eaplugin.minutes.sky import irradiance
from eaplugin.minutes.states import Air, given_states, states
from eaplugin.minutes.synthesis import Synthesis
from eaplugin.minutes.turbulence import turbulence
from eaplugin.minutes.window import Window
from eaplugin.periods import date_of, runs
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, Array, Codes, Mask, Remark, Weather, assemble

_AHEAD = 2
_BLOCK_DAYS = 46  # bounds the memory, and keeps the margins' share of the work small
_GEOMETRY = ("ghi_extra", "dni_extra", "solar_elevation", "solar_azimuth")
_MODELLED_FROM = {"precipitable_water": "temp_dew", "sunshine_duration": "dni"}  # the rest come from ghi


def blocks(
    source: Weather, days: Sequence[int], steps: Sequence[int], synthesis: Synthesis, centred: bool = False
) -> Iterator[list[Weather]]:
    """Yield some days of a completed source, a block of days at a time, at each of `steps` from the same minutes.

    With `centred`, radiation and sunshine are of the window around each stamp, as the EA formats want them.
    """

    def block(run: range) -> list[Weather]:
        if source.origin.finished and set(steps) == {source.step} and not centred:
            rows = slice(*(day * MINUTES_A_DAY // source.step for day in (run.start, run.stop)))
            return [replace(source, table=source.table[rows], remarks=source.remarks[rows])] * len(steps)
        window = Window(source, run, synthesis.seed)
        minutes, modelled = _minutes(window, synthesis)
        at_steps = []
        for step in steps:
            values, remarks = {}, {}
            for name, element in ELEMENTS.items():
                later = minutes_after(step) * (centred and element.kind != "state" and name != "precipitation")
                values[name] = resample(
                    minutes[name][window.core.start + later : window.core.stop + later], element.kind, step
                )
                remarks[name] = _remarks(window, name, minutes[name], modelled.get(name), step)
            at_steps.append(assemble(source.site, source.origin, date_of(source, run.start), step, values, remarks))
        return at_steps

    every = list(runs(days, _BLOCK_DAYS))
    return map(block, every) if len(every) == 1 else _ahead(block, every)


def _ahead(make: Callable[[range], list[Weather]], every: list[range]) -> Iterator[list[Weather]]:
    """Yield the blocks in order while the next ones are made. NumPy lets other threads run as it works."""
    with ThreadPoolExecutor(_AHEAD) as pool:
        coming = deque(pool.submit(make, run) for run in every[:_AHEAD])
        for run in every[_AHEAD:]:
            made = coming.popleft().result()
            coming.append(pool.submit(make, run))
            yield made
        while coming:
            yield coming.popleft().result()


def _states(window: Window, ghi: Array, synthesis: Synthesis) -> dict[str, Array]:
    if window.step == 1:
        return given_states(window)
    smooth = Air.of(given_states(window)).smooth(window.step)
    if synthesis.smooth:
        return states(window, smooth, None)
    random = turbulence(window, smooth, ghi, air_parameters())
    return states(window, smooth, synthesis.donor.lend_air(window, smooth, random) if synthesis.donor else random)


def _minutes(window: Window, synthesis: Synthesis) -> tuple[dict[str, Array], dict[str, Mask]]:
    minutes = irradiance(window, synthesis)
    minutes |= _states(window, minutes["ghi"], synthesis)
    minutes["precipitation"] = events.precipitation(window, minutes["ghi"], minutes["relative_humidity"])
    minutes["sunshine_duration"] = events.sunshine(window, minutes["dni"])
    minutes["snow_depth"] = events.snow_depth(window, minutes["precipitation"])
    derived, modelled = derive(window, minutes)
    modelled["sunshine_duration"] = np.isnan(window.fluxes("sunshine_duration"))
    # Rounding here lets a file hold exactly what the provider gives.
    minutes = {name: np.round(values, ELEMENTS[name].decimals) + 0.0 for name, values in (minutes | derived).items()}
    # EnergyPlus divides by diffuse irradiance to judge the sky.
    minutes["dhi"] = np.where(minutes["dni"] > 0, np.maximum(minutes["dhi"], 0.05), minutes["dhi"])
    return minutes, modelled


def _remarks(window: Window, name: str, minutes: Array, modelled: Mask | None, step: int) -> Codes:
    """Give a value its source's remark if the source fixes it, and call it synthesized otherwise."""
    ends = np.arange(step, len(minutes[window.core]) + 1, step) + window.core.start
    if name in _GEOMETRY:
        return np.full(len(ends), Remark.ESTIMATED, dtype=np.int8)
    codes = window.remarks(name)
    if modelled is not None:
        estimated = np.maximum(window.remarks(_MODELLED_FROM.get(name, "ghi")), Remark.ESTIMATED)
        codes = np.where(modelled, estimated, codes)
    if name in ("dni", "dhi"):
        moved = np.abs(resample(minutes, "mean", window.step) - window.fluxes(name)) > 1
        codes = np.where(moved, np.maximum(codes, Remark.CORRECTED), codes)
    by_minute = codes.repeat(window.step)[window.core].reshape(-1, step)
    if ELEMENTS[name].kind == "state":
        return np.where(ends % window.step == 0, by_minute[:, -1], Remark.SYNTHESIZED).astype(np.int8)
    return np.where(step % window.step == 0, by_minute.max(axis=1), Remark.SYNTHESIZED).astype(np.int8)
