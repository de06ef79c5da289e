"""Filling holes in one column of a source."""

import numpy as np

from eaplugin.weather import MINUTES_A_DAY, Array, Mask

SHORT_GAP_MINUTES = 180


def gap_lengths(missing: Mask) -> Array:
    """Return for each missing row the number of rows in its gap, and 0 for the others."""
    gap = np.cumsum(~missing)
    return np.where(missing, np.bincount(gap, missing)[gap], 0.0)


def bridge(values: Array) -> Array:
    """Draw straight lines across NaNs, and hold the ends. A column of NaNs stays as it is."""
    known = ~np.isnan(values)
    if known.all() or not known.any():
        return values
    return np.interp(np.arange(len(values)), np.flatnonzero(known), values[known])


def bridge_short(values: Array, step: int, minutes: int = SHORT_GAP_MINUTES) -> Array:
    """Draw straight lines across the gaps of up to `minutes`."""
    missing = np.isnan(values)
    if missing.all() or not missing.any():
        return values
    return np.where(gap_lengths(missing) * step <= minutes, bridge(values), values)


def unwound(direction: Array) -> Array:
    """Add whole turns to directions [degrees], so that a straight line between two of them takes the short way."""
    known = ~np.isnan(direction)
    turned = direction.copy()
    turned[known] = np.unwrap(direction[known], period=360)
    return turned


def from_days_around(values: Array, step: int) -> Array:
    """Fill gaps from the same time of the nearest days before and after that have it."""
    if not np.isnan(values).any():
        return values
    return bridge(np.apply_along_axis(bridge, 0, values.reshape(-1, MINUTES_A_DAY // step)).ravel())


def joints(gap: Mask) -> Mask:
    """Return the first two and last two hours of each gap, where they meet a known hour."""
    known = np.pad(~gap, 2)
    return gap & (known[:-4] | known[1:-3] | known[3:-1] | known[4:])
