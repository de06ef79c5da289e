"""Wet-bulb temperature and enthalpy of moist air (ASHRAE Fundamentals 2017, chapter 1)."""

import numpy as np

from eaplugin.physics import air
from eaplugin.weather import Array

_GRAMS_A_KILOGRAM = 1000
_GREATEST_DEPRESSION = 40.0  # K from the dry bulb down to the wet bulb
_BISECTIONS = 16  # they narrow 40 K to less than 0.001 K


def wet_bulb(temp_air: Array, humidity_ratio: Array, pressure: Array) -> Array:
    """Return the wet-bulb temperature [C] from the dry bulb [C], humidity ratio [g/kg] and pressure [Pa].

    Equation 33 is solved by bisection. The bulb is taken to be wet with liquid water, also below 0 C.
    """
    low = temp_air - _GREATEST_DEPRESSION
    high = temp_air
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        too_warm = _humidity_ratio_at(temp_air, middle, pressure) > humidity_ratio
        low = np.where(too_warm, low, middle)
        high = np.where(too_warm, middle, high)
    return (low + high) / 2


def _humidity_ratio_at(temp_air: Array, temp_wet: Array, pressure: Array) -> Array:
    """Return the humidity ratio [g/kg] of air with this dry and wet bulb (equation 33)."""
    saturated = air.humidity_ratio(air.saturation_pressure(temp_wet), pressure) / _GRAMS_A_KILOGRAM
    numerator = (2501 - 2.326 * temp_wet) * saturated - 1.006 * (temp_air - temp_wet)
    return _GRAMS_A_KILOGRAM * numerator / (2501 + 1.86 * temp_air - 4.186 * temp_wet)


def enthalpy(temp_air: Array, humidity_ratio: Array) -> Array:
    """Return the enthalpy [kJ/kg of dry air] from the dry bulb [C] and the humidity ratio [g/kg] (equation 30)."""
    return 1.006 * temp_air + humidity_ratio / _GRAMS_A_KILOGRAM * (2501 + 1.86 * temp_air)
