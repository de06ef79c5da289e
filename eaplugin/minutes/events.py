"""Minutes of rain, sunshine and snow depth (Akasaka 2023, 6.7 and note 14)."""

import numpy as np

from eaplugin.minutes.curve import lines, means
from eaplugin.minutes.window import Window
from eaplugin.weather import Array, Mask

TIP = 0.5  # mm
_SUNSHINE = 120  # W/m2 of direct irradiance, the WMO's threshold


def precipitation(window: Window, ghi: Array, relative_humidity: Array) -> Array:
    """Let each interval's rain [mm] fall in tips."""
    priority = wetness(ghi, window.limit, relative_humidity, window.step)
    return hand_out(window.fluxes("precipitation"), TIP, priority, np.ones(len(ghi), dtype=bool))


def wetness(ghi: Array, limit: Array, relative_humidity: Array, count: int) -> Array:
    """Rank each interval's `count` rows for rain: the darkest first by day, and the most humid by night."""
    by_day = (limit.reshape(-1, count) > 0).all(axis=1).repeat(count)
    return np.where(by_day, -100 * ghi / np.maximum(limit, 1e-9), relative_humidity)


def sunshine(window: Window, dni: Array) -> Array:
    """Give each interval's sunshine [s] to its brightest minutes. If it is unknown, count those of strong beam."""
    totals = window.fluxes("sunshine_duration")
    if window.step == 1:
        shared = np.where(window.sine > 0, totals, 0 * totals)
    else:
        brightness = dni / np.maximum(window.clear_beam, 1) + 1e-3 * window.sine
        shared = hand_out(np.round(totals, -1), 60, brightness, window.sine > 0)
    return np.where(np.isnan(totals).repeat(window.step), 60.0 * (dni >= _SUNSHINE), np.minimum(shared, 60))


def snow_depth(window: Window, rain: Array) -> Array:
    """Let snow [cm] deepen with the running share of the interval's precipitation, and melt evenly."""
    step, depth = window.step, window.states("snow_depth")
    growth = np.diff(depth, prepend=depth[0])
    total = means(rain, step) * step
    fallen = rain.reshape(-1, step).cumsum(axis=1) / np.maximum(total, 1e-9)[:, None]
    deepening = (depth[:, None] - growth[:, None] * (1 - fallen)).ravel()
    return np.where(((growth > 0) & (total > 0)).repeat(step), deepening, lines(depth, step))


def hand_out(totals: Array, portion: float, priority: Array, open_rows: Mask) -> Array:
    """Give each open row of an interval a portion in order of priority, round after round, until none is left."""
    some = totals > 0
    shared = np.zeros((len(totals), len(priority) // len(totals)))
    taking = open_rows.reshape(shared.shape)[some]
    order = np.argsort(np.where(taking, -priority.reshape(shared.shape)[some].round(6), np.inf), axis=1, kind="stable")
    count = np.maximum(taking.sum(axis=1, keepdims=True), 1)
    rounds = np.floor(totals[some, None] / (portion * count)) * portion
    last_round = np.clip(totals[some, None] - rounds * count - portion * np.argsort(order, axis=1), 0, portion)
    shared[some] = (rounds + last_round) * taking
    return shared.ravel()
