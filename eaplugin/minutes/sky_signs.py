"""What a source tells of the sky in each sunlit interval: the predictors of the cloud model.

None of them names a place or a season. Each is a ratio or a difference that means the same under any sky.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from eaplugin.minutes.sunlit import Sunlit
from eaplugin.minutes.window import Window
from eaplugin.weather import Array, Remark


def sky_signs(window: Window, sunlit: Sunlit) -> dict[str, Array]:
    """Return each predictor for each row, all between about -1.5 and 1.5."""
    rows, grid, step = sunlit.positions, sunlit.grid, window.step
    beam, diffuse, sine = sunlit.beam_index, sunlit.diffuse_index, sunlit.sine.mean(axis=1)
    clearness = (sunlit.ghi / np.maximum(sunlit.limit.mean(axis=1), 1e-9)).clip(0, 1)
    trust = np.minimum(sine / 0.2, 1) + 1e-6  # a low sun's indices are mostly the instruments' errors

    hours = rows * step // 60

    def nearby(values: Array, reach: int) -> Array:
        """Return for each row the hourly means of the hours around it, which are 0 at night."""
        hourly = np.bincount(hours, values, minlength=window.days * 24) * step / 60
        return sliding_window_view(np.pad(hourly, reach), 2 * reach + 1)[hours]

    def mean(values: Array, reach: int) -> Array:
        return np.asarray(nearby(values * trust, reach).sum(axis=1) / nearby(trust, reach).sum(axis=1))

    def bend(values: Array) -> Array:
        return np.abs(values - (values[grid.before] + values[grid.after]) / 2)

    measured = window.remarks("dni")[rows] < Remark.ESTIMATED
    up = np.maximum((sunlit.sine > 0).sum(axis=1), 1)
    sunshine = (window.fluxes("sunshine_duration")[rows] / (60 * up)).clip(0, 1)
    sunshine[window.remarks("sunshine_duration")[rows] >= Remark.ESTIMATED] = np.nan
    return {
        "sun_height": sine,
        "clearness": clearness,
        "beam": beam,
        "beam_root": np.sqrt(beam),
        "diffuse": 2 * diffuse,
        "beam_of_brighter_neighbour": np.maximum(beam[grid.before], beam[grid.after]),
        "beam_of_darker_neighbour": np.minimum(beam[grid.before], beam[grid.after]),
        "beam_bend": np.sqrt(bend(beam)),
        "diffuse_bend": np.sqrt(2 * bend(diffuse)),
        "clearness_bend": np.sqrt(bend(clearness)),
        "brightest_beam_within_3_hours": nearby(beam * trust, 3).max(axis=1, initial=0),
        "brightest_beam_within_a_day": nearby(beam * trust, 24).max(axis=1, initial=0),
        "beam_within_3_hours": mean(beam, 3),
        "diffuse_within_3_hours": 2 * mean(diffuse, 3),
        "unrest_within_3_hours": np.sqrt(2 * mean(bend(clearness), 3)),
        "unrest_within_a_day": np.sqrt(2 * mean(bend(clearness), 24)),
        "beam_is_measured": measured.astype(np.float64),
        "sunshine_is_measured": (~np.isnan(sunshine)).astype(np.float64),
        "sunshine": np.nan_to_num(2 * sunshine - 1),
        "sunshine_is_partial": np.nan_to_num(np.sqrt(4 * sunshine * (1 - sunshine))),
        "shortness": np.full(len(rows), np.log(60 / max(step, 5)) / np.log(12)),
        "storminess": _storminess(window)[hours],
    }


def _storminess(window: Window) -> Array:
    """Return for each hour the logarithm of how much pressure changes in a day, over the three days around it.

    It stands for the wind that drives the clouds. A whole day's difference leaves out the air's tides. Pressure that
    never changes is unknown, and counts as the usual 4 hPa.
    """
    pressure = window.wider(2).states("pressure")[60 // window.step - 1 :: 60 // window.step]
    change = sliding_window_view(np.abs(pressure[24:] - pressure[:-24]), 73).mean(axis=1)
    return np.where(change > 0, np.log(change.clip(100, 1200) / 400), 0.0)
