"""Minutes of rain, sunshine and snow depth (Akasaka 2023, 6.7 and note 14)."""

import numpy as np

from eaplugin.minutes.curve import lines, means
from eaplugin.minutes.window import Window
from eaplugin.weather import Array

_TIP = 0.5  # mm
_SUNSHINE = 120  # W/m2 of direct irradiance, the WMO's threshold


def precipitation(window: Window, ghi: Array, relative_humidity: Array) -> Array:
    """Let each interval's rain [mm] fall in tips: in its darkest minutes by day, and its most humid by night."""
    step = window.step
    by_day = (window.sine.reshape(-1, step) > 0).all(axis=1).repeat(step)
    darkness = np.where(by_day, -100 * ghi / np.maximum(window.limit, 1e-9), relative_humidity)
    total = window.fluxes("precipitation")
    # More tips than minutes: every minute gets the whole rounds, and the darkest get the rest.
    rounds = np.floor(total / (_TIP * step)) * _TIP
    return rounds.repeat(step) + _hand_out(total - rounds * step, _TIP, darkness, step)


def sunshine(window: Window, dni: Array) -> Array:
    """Give each interval's measured sunshine [s] to its brightest minutes; else count the minutes of strong beam."""
    measured = window.fluxes("sunshine_duration")
    shared = _hand_out(np.round(measured / 10) * 10, 60, dni + window.sine, window.step) * (window.sine > 0)
    return np.where(np.isnan(shared), 60.0 * (dni >= _SUNSHINE), shared)


def snow_depth(window: Window, rain: Array) -> Array:
    """Let snow [cm] deepen with the running share of the interval's precipitation, and melt evenly."""
    step, depth = window.step, window.states("snow_depth")
    growth = np.diff(depth, prepend=depth[0])
    total = means(rain, step) * step
    fallen = rain.reshape(-1, step).cumsum(axis=1) / np.maximum(total, 1e-9)[:, None]
    deepening = (depth[:, None] - growth[:, None] * (1 - fallen)).ravel()
    return np.where(((growth > 0) & (total > 0)).repeat(step), deepening, lines(depth, step))


def _hand_out(totals: Array, portion: float, priority: Array, step: int) -> Array:
    """Give one portion to each minute in order of priority, until the interval's total is spent."""
    order = np.argsort(-priority.round(6).reshape(-1, step), axis=1, kind="stable")
    return np.clip(totals[:, None] - portion * np.argsort(order, axis=1), 0, portion).ravel()
