"""Random numbers that depend only on their key, on every machine and with every version of NumPy."""

from collections.abc import Sequence

import numpy as np

from eaplugin.weather import Array

_RAW_BITS = 64
_KEPT_BITS = 52  # few enough that adding 0.5 is exact in a float


def white_noise(key: Sequence[int], count: int) -> Array:
    """Return independent standard normal numbers."""
    from scipy.special import ndtri  # slow to import, and a normal year does without it

    return np.asarray(ndtri(uniform_noise(key, count)))


def uniform_noise(key: Sequence[int], count: int) -> Array:
    """Return independent numbers between 0 and 1.

    NumPy promises to keep a bit generator's raw stream, but not the way its distributions draw from it.
    """
    raw = np.random.PCG64(np.random.SeedSequence(list(key))).random_raw(count)
    whole_numbers = raw >> np.uint64(_RAW_BITS - _KEPT_BITS)
    return np.asarray((whole_numbers + 0.5) / 2**_KEPT_BITS)  # never 0 or 1, whose normal quantiles are infinite
