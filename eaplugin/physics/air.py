"""Moist air. Saturation is over liquid water at every temperature, as in JMA's records and in EPW files."""

import numpy as np

from eaplugin.weather import Array

KELVIN = 273.15  # K at 0 C
LAPSE_RATE = 0.006  # K/m, as in the EA method and JMA's mesh normals
SEA_LEVEL_PRESSURE = 101325.0  # Pa, in the standard atmosphere

_GRAVITY = 9.80665  # m/s2
_GAS_CONSTANT_OF_DRY_AIR = 287.05  # J/kg K
_MOLAR_MASS_RATIO = 622  # g/kg, water to dry air
_SATURATION_AT_0_C = 611.2  # Pa, in Magnus's formula
_LOWEST_HUMIDITY = 0.1  # %; perfectly dry air has no dew point


def saturation_pressure(temperature: Array) -> Array:
    """Return the saturation vapour pressure [Pa] over water at a temperature [C].

    Hyland and Wexler (1983), as in ASHRAE Fundamentals, chapter 1, equation 6. It was fitted from 0 to 200 C.
    The EA method uses it for supercooled water too.
    """
    kelvin = temperature + KELVIN
    polynomial = 1.3914993 + kelvin * (-4.8640239e-2 + kelvin * (4.1764768e-5 - 1.4452093e-8 * kelvin))
    return np.exp(-5800.2206 / kelvin + polynomial + 6.5459673 * np.log(kelvin))


def vapour_pressure(temp_air: Array, relative_humidity: Array) -> Array:
    """Return the vapour pressure [Pa] of air at a temperature [C] and relative humidity [%], at least 0.1 %."""
    return saturation_pressure(temp_air) * np.maximum(relative_humidity, _LOWEST_HUMIDITY) / 100


def vapour_pressure_of_wet_bulb(temp_air: Array, temp_wet: Array, pressure: float) -> Array:
    """Return the vapour pressure [Pa] from a ventilated psychrometer's bulbs [C] at a pressure [Pa].

    This is Sprung's formula for a bulb that is not frozen (JIS Z 8806).
    """
    return saturation_pressure(temp_wet) - 0.000662 * pressure * (temp_air - temp_wet)


def dew_point(vapour: Array) -> Array:
    """Return the dew point [C] over water for a vapour pressure [Pa].

    It inverts `saturation_pressure` to within 0.002 K from -55 to 50 C, and 0.01 K down to -70 C. That formula has no
    closed inverse, so Magnus's formula gives a guess. Applying Magnus's formula to the guess's own saturation pressure
    shows how far the two formulas differ there, and the difference is taken off.
    """
    guess = _magnus_dew_point(vapour)
    return 2 * guess - _magnus_dew_point(saturation_pressure(guess))


def _magnus_dew_point(vapour: Array) -> Array:
    """Return the dew point [C] over water for a vapour pressure [Pa] by Magnus's formula (WMO 2008, annex 4.B)."""
    log_ratio = np.log(vapour / _SATURATION_AT_0_C)
    return 243.12 * log_ratio / (17.62 - log_ratio)


def frost_point(vapour: Array) -> Array:
    """Return the dew point [C] for a vapour pressure [Pa]: over ice below 0 C, and over water above.

    Over ice it is Magnus's formula (WMO 2008, annex 4.B), which is valid down to -65 C.
    """
    log_ratio = np.log(vapour / _SATURATION_AT_0_C)
    over_ice = 272.62 * log_ratio / (22.46 - log_ratio)
    return np.where(log_ratio < 0, over_ice, dew_point(vapour))


def precipitable_water(temp_dew: Array) -> Array:
    """Return precipitable water [cm] from the dew point [C] (Perez et al. 1990)."""
    return np.exp(0.07 * temp_dew - 0.075)


def humidity_ratio(vapour: Array, pressure: Array) -> Array:
    """Return the humidity ratio [g/kg of dry air] from the vapour pressure and the air pressure [Pa]."""
    return _MOLAR_MASS_RATIO * vapour / (pressure - vapour)


def vapour_pressure_of_ratio(ratio: Array, pressure: Array | float) -> Array:
    """Return the vapour pressure [Pa] from the humidity ratio [g/kg] and the air pressure [Pa]."""
    return pressure * ratio / (_MOLAR_MASS_RATIO + ratio)


def relative_humidity(temp_air: Array, ratio: Array, pressure: Array | float) -> Array:
    """Return the relative humidity [%] of air at a temperature [C], humidity ratio [g/kg] and pressure [Pa]."""
    return 100 * vapour_pressure_of_ratio(ratio, pressure) / saturation_pressure(temp_air)


def pressure_above(pressure: Array, rise: Array | float, temp_air: Array | float = 15.0) -> Array:
    """Return the pressure [Pa] `rise` metres above a place with this pressure [Pa] and temperature [C].

    This is the hypsometric equation for dry air that cools by `LAPSE_RATE`. A negative `rise` goes down.
    """
    mean_kelvin = temp_air + KELVIN - LAPSE_RATE * rise / 2
    return pressure * np.exp(-_GRAVITY * rise / (_GAS_CONSTANT_OF_DRY_AIR * mean_kelvin))


def standard_pressure(elevation: float) -> float:
    """Return the pressure [Pa] of the standard atmosphere (ISO 2533) at a height above the sea [m], up to 11 km."""
    return float(SEA_LEVEL_PRESSURE * (1 - 2.25577e-5 * elevation) ** 5.25588)
