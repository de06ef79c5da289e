"""Filling holes in one column of a source."""

import numpy as np

from eaplugin.weather import MINUTES_A_DAY, Array, Codes, Mask, Remark

SHORT_GAP_MINUTES = 180


def gap_lengths(missing: Mask) -> Array:
    """Return for each missing row the number of rows in its gap, and 0 for the others."""
    gap = np.cumsum(~missing)
    return np.where(missing, np.bincount(gap, missing)[gap], 0.0)


def gap_remarks(missing: Mask, step: int) -> Codes:
    """Return the remarks of filled rows. Hours count as short up to three, and minutes up to two."""
    short = gap_lengths(missing) * step <= (SHORT_GAP_MINUTES if step == 60 else 2)
    return (missing * np.where(short, Remark.SHORT_GAP, Remark.LONG_GAP)).astype(np.int8)


def bridge(values: Array) -> Array:
    """Draw straight lines across NaNs, and hold the ends. A column of NaNs stays as it is."""
    known = ~np.isnan(values)
    if known.all() or not known.any():
        return values
    return np.interp(np.arange(len(values)), np.flatnonzero(known), values[known])


def bridge_short(values: Array, step: int, minutes: int = SHORT_GAP_MINUTES) -> Array:
    """Draw straight lines across the gaps of up to `minutes`."""
    return np.where(gap_lengths(np.isnan(values)) * step <= minutes, bridge(values), values)


def fill(values: Array, step: int) -> Array:
    """Fill gaps of up to three hours by lines, and longer ones from the same hours of the days before and after."""
    values = bridge_short(values, step)
    missing = np.isnan(values)
    if not missing.any():
        return values
    days = values.reshape(-1, MINUTES_A_DAY // step)
    borrowed = bridge(np.apply_along_axis(bridge, 0, days).ravel())
    # At each joint, go on from the last real value, and let that offset fade within three hours.
    reach = SHORT_GAP_MINUTES // step
    joints = np.diff(missing.astype(np.int8))
    for edge in np.flatnonzero(joints):
        real, way = (edge, 1) if joints[edge] > 0 else (edge + 1, -1)
        rows = real + way * np.arange(1, reach + 1)
        borrowed[rows] += (values[real] - borrowed[real + way]) * (1 - np.arange(1, reach + 1) / (reach + 1))
    return borrowed
