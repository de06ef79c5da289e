"""Downward longwave radiation by Kondo, Nakamura and Yamazaki (1991), as in the EA hourly method, note 9.

    longwave = sigma T^4 (1 - (1 - clear-sky emissivity) cloud factor)

The cloud factor is 1 under a clear sky, and 0 under cloud that radiates as a black body at the air's temperature.
"""

import numpy as np

from eaplugin.physics.air import KELVIN, saturation_pressure
from eaplugin.weather import Array, Mask

STEFAN_BOLTZMANN = 5.670374e-8  # W/m2 K4

#: The fitted emissivity passes 1 above a dew point of 37 C. This floor keeps the cloud factor finite there.
_LEAST_EMISSIVITY_DEFICIT = 0.02


def kondo(temp_air: Array, temp_dew: Array, cloud_factor: Array) -> Array:
    """Return downward longwave [W/m2] from the temperature and dew point [C] and the cloud factor."""
    return black_body(temp_air) * (1 - _emissivity_deficit(temp_dew) * cloud_factor)


def cloud_factor_of_longwave(longwave: Array, temp_air: Array, temp_dew: Array) -> Array:
    """Return the cloud factor with which `kondo` gives a known longwave [W/m2]."""
    return (1 - longwave / black_body(temp_air)) / _emissivity_deficit(temp_dew)


def cloud_factor_of_cover(cover: Array, temp_dew: Array, wet: Mask) -> Array:
    """Return the cloud factor from total cloud cover [tenths], the dew point [C] and whether rain or snow falls.

    Kondo weights low, middle and high cloud apart. Stations report only the total, which is taken as middle cloud.
    """
    vapour_hpa = saturation_pressure(temp_dew) / 100
    weight_of_rain_cloud = 0.85 - 0.007 * vapour_hpa
    weight_of_middle_cloud = 0.63 - 0.004 * vapour_hpa
    return 1 - np.where(wet, weight_of_rain_cloud, weight_of_middle_cloud) * cover / 10


def black_body(temp_air: Array) -> Array:
    """Return the radiation [W/m2] of a black body at a temperature [C]."""
    return STEFAN_BOLTZMANN * (temp_air + KELVIN) ** 4


def _emissivity_deficit(temp_dew: Array) -> Array:
    """Return 1 minus the emissivity of a clear sky, from the dew point [C]."""
    log_water = 0.0315 * temp_dew - 0.1836  # Kondo's estimate of the logarithm of the air column's water vapour
    emissivity = 0.74 + 0.19 * log_water + 0.07 * log_water**2
    return np.maximum(1 - emissivity, _LEAST_EMISSIVITY_DEFICIT)
