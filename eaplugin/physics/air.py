"""Moist air. Saturation is over liquid water at every temperature, as in JMA's records and in EPW files."""

import numpy as np

from eaplugin.weather import Array

KELVIN = 273.15
LAPSE_RATE = 0.006  # K/m, as in the EA method and JMA's mesh normals


def saturation_pressure(temperature: Array) -> Array:
    """Return the saturation vapour pressure [Pa] at a temperature [C] (Hyland and Wexler 1983, over water)."""
    t = temperature + KELVIN
    polynomial = 1.3914993 + t * (-4.8640239e-2 + t * (4.1764768e-5 - 1.4452093e-8 * t))
    return np.exp(-5800.2206 / t + polynomial + 6.5459673 * np.log(t))


def vapour_pressure(temp_air: Array, relative_humidity: Array) -> Array:
    """Return the vapour pressure [Pa] of air at a temperature [C] and relative humidity [%], at least 0.1 %."""
    return saturation_pressure(temp_air) * np.maximum(relative_humidity, 0.1) / 100


def dew_point(vapour: Array) -> Array:
    """Return the temperature [C] at which a vapour pressure [Pa] saturates; within 0.002 K from -70 to 50 C."""

    def magnus(pressure: Array) -> Array:
        x = np.log(pressure / 611.2)
        return 243.12 * x / (17.62 - x)

    # Magnus's formula inverts in closed form. Applying it to the guess's own pressure shows its error there.
    guess = magnus(vapour)
    return 2 * guess - magnus(saturation_pressure(guess))


def precipitable_water(temp_dew: Array) -> Array:
    """Return precipitable water [cm] from the dew point [C] (Perez et al. 1990)."""
    return np.exp(0.07 * temp_dew - 0.075)


def humidity_ratio(vapour: Array, pressure: Array) -> Array:
    """Return the water in each kg of dry air [g], from vapour pressure and air pressure [Pa]."""
    return 622 * vapour / (pressure - vapour)


def relative_humidity(temp_air: Array, ratio: Array, pressure: Array | float) -> Array:
    """Return the relative humidity [%] of air at a temperature [C], humidity ratio [g/kg] and pressure [Pa]."""
    return 100 * pressure * ratio / (622 + ratio) / saturation_pressure(temp_air)


def frost_point(vapour: Array) -> Array:
    """Return the dew point [C] over ice below 0 C, and over water above (Magnus's formula, WMO 2008)."""
    x = np.log(vapour / 611.2)
    return np.where(x < 0, 272.62 * x / (22.46 - x), dew_point(vapour))


def pressure_above(pressure: Array, rise: float, temp_air: Array | float = 15.0) -> Array:
    """Return the pressure [Pa] `rise` metres above a place with this pressure and temperature [C]."""
    return pressure * np.exp(-9.80665 * rise / (287.05 * (temp_air + KELVIN - LAPSE_RATE * rise / 2)))


def standard_pressure(elevation: float) -> float:
    """Return the pressure [Pa] of the standard atmosphere (ISO 2533) at an elevation [m]."""
    return float(101325 * (1 - 2.25577e-5 * elevation) ** 5.25588)
