"""Random numbers that depend only on their key, on every machine and with every version of NumPy."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtri

from eaplugin.weather import Array


def white_noise(key: Sequence[int], count: int) -> Array:
    """Return independent standard normal numbers.

    NumPy promises to keep a bit generator's raw stream, but not the way its distributions draw from it.
    """
    raw = np.random.PCG64(np.random.SeedSequence(list(key))).random_raw(count)
    return np.asarray(ndtri(((raw >> np.uint64(12)) + 0.5) / 2**52))
