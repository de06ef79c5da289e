"""The way from a completed source to any step: make every minute, then sample, average or add them."""

from collections.abc import Iterator, Sequence

import numpy as np

from eaplugin.minutes import events
from eaplugin.minutes.derived import derive
from eaplugin.minutes.parameters import fitted
from eaplugin.minutes.sky import irradiance
from eaplugin.minutes.states import states
from eaplugin.minutes.window import Window
from eaplugin.periods import date_of, runs
from eaplugin.weather import ELEMENTS, Array, Codes, Mask, Remark, Weather, assemble

_BLOCK_DAYS = 48  # bounds the memory, and keeps the margins' share of the work small
_GEOMETRY = ("ghi_extra", "dni_extra", "solar_elevation", "solar_azimuth")
_MODELLED_FROM = {"precipitable_water": "temp_dew", "sunshine_duration": "dni"}  # the rest come from ghi


def blocks(source: Weather, days: Sequence[int], steps: Sequence[int], seed: int) -> Iterator[list[Weather]]:
    """Yield some days of a completed source, a block of days at a time, at each of `steps` from the same minutes."""
    for run in runs(days, _BLOCK_DAYS):
        window = Window(source, run, seed)
        minutes, modelled = _minutes(window)
        at_steps = []
        for step in steps:
            values = {name: resample(minutes[name][window.core], ELEMENTS[name].kind, step) for name in ELEMENTS}
            remarks = {name: _remarks(window, name, minutes[name], modelled.get(name), step) for name in ELEMENTS}
            at_steps.append(assemble(source.site, source.origin, date_of(source, run.start), step, values, remarks))
        yield at_steps


def resample(minutes: Array, kind: str, step: int) -> Array:
    """Take a state at the stamp, and the mean or sum of the step before it (Akasaka 2023, section 10)."""
    rows = minutes.reshape(-1, step)
    if kind == "state":
        return rows[:, -1]
    return np.asarray(np.round(rows.mean(axis=1) if kind == "mean" else rows.sum(axis=1), 9))


def _minutes(window: Window) -> tuple[dict[str, Array], dict[str, Mask]]:
    parameters = fitted()
    minutes = states(window, parameters.air) | irradiance(window, parameters.sky)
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
