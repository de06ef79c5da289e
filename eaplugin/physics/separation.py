"""Separating global irradiance into direct and diffuse, by the five models that the EA data offers.

All were fitted on hours. Use them at the interval of the observations; on single minutes they read too high.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from eaplugin.physics.sun import sine
from eaplugin.weather import Array


class Sky(NamedTuple):
    """Rows that follow each other in time: W/m2, degrees, W/m2, their stamps, Pa and C."""

    ghi: Array
    elevation: Array
    dni_extra: Array
    times: "pd.Index[Any]"
    pressure: Array | float = 101325.0
    temp_dew: Array | None = None


def dirint(sky: Sky) -> Array:
    """DIRINT (Perez et al. 1992), the EA method's "Perez" model. It looks at each row's neighbours."""
    from pvlib import irradiance

    # Night must be no neighbour, or the first and last hours of a clear day would look changeable.
    global_ = pd.Series(np.where(sky.elevation > 0, sky.ghi, np.nan), sky.times)
    zenith = pd.Series(90 - sky.elevation, sky.times)
    direct = irradiance.dirint(global_, zenith, sky.times, sky.pressure, use_delta_kt_prime=True, temp_dew=sky.temp_dew)
    return np.asarray(direct, dtype=np.float64)


def erbs(sky: Sky) -> Array:
    """Erbs, Klein and Duffie (1982)."""
    from pvlib import irradiance

    return np.asarray(irradiance.erbs(sky.ghi, 90 - sky.elevation, pd.DatetimeIndex(sky.times))["dni"], np.float64)


def udagawa(sky: Sky) -> Array:
    """Udagawa and Kimura (1978): a cubic in the clearness index, and a straight line above a knee."""
    s, clearness = _sine_and_clearness(sky)
    cubic = (2.277 - 1.258 * s + 0.2396 * s**2) * clearness**3
    return sky.dni_extra * np.where(clearness < 0.5163 + 0.333 * s + 0.00803 * s**2, cubic, 1.43 * clearness - 0.43)


def nagata(sky: Sky) -> Array:
    """Nagata and Sawada (1978)."""
    return _by_transmittance(sky, lambda p, s: (1 - p ** (1 / s)) * (0.66 - 0.32 * s) * (0.5 + (0.4 - 0.3 * p) * s))


def watanabe(sky: Sky) -> Array:
    """Watanabe, Urano and Hayashi (1983), with the coefficients that Japan's Building Research Institute uses."""

    def diffuse(p: Array, s: Array) -> Array:
        q = (0.8672 + 0.7505 * s) * p ** (0.421 / s) * (1 - p ** (1 / s)) ** 2.277
        return q / (1 + q)

    return _by_transmittance(sky, diffuse)


def _sine_and_clearness(sky: Sky) -> tuple[Array, Array]:
    s = np.maximum(sine(sky.elevation), 0.05)  # the index runs away at the horizon
    return s, np.minimum(sky.ghi / (sky.dni_extra * s), 1)


def _by_transmittance(sky: Sky, diffuse: Callable[[Array, Array], Array]) -> Array:
    """Find by halving the transmittance, at most 0.85, whose beam and `diffuse` clearness add up to the observed."""
    s, clearness = _sine_and_clearness(sky)
    low, high = np.zeros_like(s), np.full_like(s, 0.85)
    for _ in range(24):
        middle = (low + high) / 2
        above = middle ** (1 / s) + diffuse(middle, s) > clearness
        low, high = np.where(above, low, middle), np.where(above, middle, high)
    return np.asarray(sky.dni_extra * low ** (1 / s))


MODELS: Mapping[str, Callable[[Sky], Array]] = {
    model.__name__: model for model in (dirint, erbs, udagawa, nagata, watanabe)
}


def direct_normal(model: str, sky: Sky) -> Array:
    """Return direct normal irradiance [W/m2] by one of `MODELS`; 0 at night."""
    return np.where(sky.elevation > 0, np.nan_to_num(MODELS[model](sky)), 0.0)
