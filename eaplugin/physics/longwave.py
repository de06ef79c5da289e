"""Downward longwave radiation by Kondo, Nakamura and Yamazaki (1991), as the EA method uses it."""

import numpy as np

from eaplugin.physics.air import KELVIN, saturation_pressure
from eaplugin.weather import Array, Mask

STEFAN_BOLTZMANN = 5.670374e-8


def _black_body_and_window(temp_air: Array, temp_dew: Array) -> tuple[Array, Array]:
    """Return a black sky's radiation [W/m2], and the share of it that a clear sky lacks."""
    x = 0.0315 * temp_dew - 0.1836
    return STEFAN_BOLTZMANN * (temp_air + KELVIN) ** 4, np.maximum(1 - (0.74 + 0.19 * x + 0.07 * x**2), 0.02)


def kondo(temp_air: Array, temp_dew: Array, cloud_factor: Array) -> Array:
    """Return downward longwave [W/m2] from temperature and dew point [C] and the cloud factor (1 when clear)."""
    black, window = _black_body_and_window(temp_air, temp_dew)
    return black * (1 - window * cloud_factor)


def cloud_factor_of_longwave(longwave: Array, temp_air: Array, temp_dew: Array) -> Array:
    """Return the cloud factor with which `kondo` gives a known longwave [W/m2]."""
    black, window = _black_body_and_window(temp_air, temp_dew)
    return (1 - longwave / black) / window


def cloud_factor_of_cover(cover: Array, temp_dew: Array, wet: Mask) -> Array:
    """Return the cloud factor from total cover [tenths], dew point [C] and whether rain or snow falls.

    Kondo weights low, middle and high cloud apart. Stations report only the total, which is taken as middle cloud.
    """
    vapour = saturation_pressure(temp_dew) / 100
    return 1 - np.where(wet, 0.85 - 0.007 * vapour, 0.63 - 0.004 * vapour) * cover / 10
