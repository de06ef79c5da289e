"""Hourly sources whose global irradiance is not the sum of its parts, as with three separate instruments.

EnergyPlus reads only direct and diffuse irradiance. If diffuse irradiance took up the mismatch, a run on minutes would
get more or less energy than a run on the hours. So on such days the minutes keep the mismatch, and all three means.
"""

import numpy as np

from eaplugin.minutes.day_block import DayBlock
from eaplugin.minutes.irradiance.daytime import Daytime
from eaplugin.minutes.scaling import scale_rows_exactly
from eaplugin.weather import Array, Mask, Remark

# These limits are chosen, not fitted.
#: Of a day's global irradiation. A smaller mismatch can come from rounding, and from how the sun's height is averaged.
_LEAST_MISMATCH = 0.005
_ROUNDING = 1.0  # Wh/m2 that a day's mismatch may have besides, which matters on the darkest days
#: Of an hour's global irradiance. More than this shows a fault, and diffuse irradiance takes the rest.
_MOST_MISMATCH = 0.1
_LEAST_SHARE_LEFT = 0.1  # of a minute's diffuse irradiance, when the mismatch is taken from it
_TINY = 1e-9  # avoids a division by zero


def with_mismatch_of_source(block: DayBlock, daytime: Daytime, ghi: Array, dhi: Array) -> Array:
    """Return `dhi`, the minutes that complete the beam to `ghi`, changed to the source's means where those differ.

    An instrument's error grows with the light, so each minute's share of the mismatch follows its global irradiance.
    Diffuse irradiance never passes global irradiance.
    """
    keeps_mismatch = _hours_that_keep_mismatch(block, daytime)
    if not keeps_mismatch.any():
        return dhi
    mean_dhi = dhi.mean(axis=1)
    largest = _MOST_MISMATCH * daytime.ghi
    mismatch = (mean_dhi - block.fluxes("dhi")[daytime.positions]).clip(-largest, largest) * keeps_mismatch
    share = daytime.grid.interpolate(mismatch / np.maximum(daytime.ghi, _TINY))
    shifted = np.maximum(dhi - share * ghi, _LEAST_SHARE_LEFT * dhi)
    return np.where(keeps_mismatch[:, None], scale_rows_exactly(shifted, mean_dhi - mismatch, ceiling=ghi), dhi)


def _hours_that_keep_mismatch(block: DayBlock, daytime: Daytime) -> Mask:
    """Mark the hours for which the source gives all three values, on the days on which those do not add up."""
    remarks = np.max([block.remarks(name)[daytime.positions] for name in ("ghi", "dni", "dhi")], axis=0)
    is_given = remarks <= Remark.SHORT_GAP
    horizontal_beam = (daytime.steady_beam() * daytime.sine_elevation).mean(axis=1)
    mismatch = daytime.ghi - horizontal_beam - block.fluxes("dhi")[daytime.positions]
    day = daytime.positions // 24
    allowed = _LEAST_MISMATCH * np.bincount(day, daytime.ghi) + _ROUNDING
    day_differs = np.abs(np.bincount(day, mismatch * is_given)) > allowed
    return np.asarray(is_given & day_differs[day])
