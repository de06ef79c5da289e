"""Small array functions that the stages of the completion share."""

import numpy as np

from eaplugin.minutes.gaps import bridge
from eaplugin.weather import MINUTES_A_DAY, Array, Integers, Mask

#: The least denominator. It prevents a division by zero at night, and is too small to change a daytime value.
TINY = 1e-9

#: The hours at each end of a long gap that are smoothed (Akasaka, 2011-2020 edition, section 3).
_JOINT_HOURS = 2


def ratio(numerator: Array, denominator: Array) -> Array:
    """Divide by a quantity that is positive by day and zero at night."""
    return numerator / np.maximum(denominator, TINY)


def unwrap_direction(direction: Array) -> Array:
    """Add whole turns to wind directions [degrees], so that interpolation between two of them takes the shorter way."""
    known = ~np.isnan(direction)
    unwrapped = direction.copy()
    unwrapped[known] = np.unwrap(direction[known], period=360)
    return unwrapped


def nearest_known(known: Mask) -> tuple[Integers, Integers]:
    """Return for each row the nearest known row at or before it, and the nearest at or after it.

    Before the first known row, both are that row. After the last one, both are the last. Some row must be known.
    """
    known_rows = np.flatnonzero(known)
    rows = np.arange(len(known))
    before = np.searchsorted(known_rows, rows, side="right") - 1
    after = np.searchsorted(known_rows, rows, side="left")
    return known_rows.take(before, mode="clip"), known_rows.take(after, mode="clip")


def from_days_around(values: Array, step: int) -> Array:
    """Fill each gap by interpolating between the same time of day on the nearest days before and after it.

    A time of day that is missing on every day is interpolated between the times next to it.
    """
    if not np.isnan(values).any():
        return values
    by_day = values.reshape(-1, MINUTES_A_DAY // step)
    between_days = np.apply_along_axis(bridge, 0, by_day)
    return bridge(between_days.ravel())


def joints(gap: Mask) -> Mask:
    """Return the hours of a gap that lie within two hours of a known value."""
    known = np.pad(~gap, _JOINT_HOURS)
    neighbourhoods = np.lib.stride_tricks.sliding_window_view(known, 2 * _JOINT_HOURS + 1)
    return np.asarray(gap & neighbourhoods.any(axis=1))
