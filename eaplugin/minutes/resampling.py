"""From a fine step to a coarser one (Akasaka 2023, section 10)."""

import numpy as np

from eaplugin.weather import Array

_DECIMALS = 9  # removes the rounding noise of a sum, so that 0.1 + 0.2 is 0.3


def interval_means(values: Array, count: int) -> Array:
    """Return the mean of each group of `count` values."""
    return np.asarray(values.reshape(-1, count).mean(axis=1))


def at_stamps(minutes: Array, step: int) -> Array:
    """Return the value in the last minute of each interval."""
    return minutes[step - 1 :: step]


def resample(values: Array, kind: str, count: int) -> Array:
    """Reduce each group of `count` values to one: the last for the `kind` "state", or else their "mean" or "sum"."""
    groups = values.reshape(-1, count)
    if kind == "state" or count == 1:
        return groups[:, -1]
    reduced = groups.mean(axis=1) if kind == "mean" else groups.sum(axis=1)
    return np.asarray(np.round(reduced, _DECIMALS))


def minutes_after_stamp(step: int) -> int:
    """Return how many minutes of a window that is centred on a stamp lie after the stamp (Akasaka 2023, 10(2))."""
    return (step - 1) // 2
