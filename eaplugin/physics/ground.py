"""Undisturbed ground temperature, as the EnergyPlus weather converter computes it."""

import numpy as np

from eaplugin.weather import Array

_SOIL_DIFFUSIVITY = 2.322576e-3  # m2/h, which is 0.025 ft2/h
_HOURS_A_YEAR = 8760
_DAYS_A_YEAR = 365
#: The day of the year that stands for each month. The converter has 95 for April, although its middle is day 105.
_DAY_OF_MONTHS = np.array([15, 46, 74, 95, 135, 166, 196, 227, 258, 288, 319, 349])
_RADIANS_A_DAY = 0.017214  # the converter's rounding of 2 pi / 365
_SURFACE_LAG = 0.341787  # radians (about 20 days) by which the ground's surface follows the air


def ground_temperature(monthly_air: Array, depth: float) -> Array:
    """Return twelve monthly ground temperatures [C] for a depth [m], from the twelve monthly means of the air [C].

    The air's year is taken as a cosine wave with its lowest point in the coldest month. The soil damps and delays it.
    """
    damping, lag = _damping_and_lag(depth)
    amplitude = np.ptp(monthly_air) / 2
    coldest_day = _DAY_OF_MONTHS[np.argmin(monthly_air)]
    phase = 2 * np.pi * _DAY_OF_MONTHS / _DAYS_A_YEAR - _RADIANS_A_DAY * coldest_day - _SURFACE_LAG - lag
    return np.asarray(monthly_air.mean() - amplitude * damping * np.cos(phase))


def _damping_and_lag(depth: float) -> tuple[float, float]:
    """Return the share of the yearly wave's amplitude that is left, and its delay [radians].

    Both are of the mean temperature between the surface and the depth [m] (Kusuda and Achenbach 1965).
    """
    beta = depth * np.sqrt(np.pi / (_HOURS_A_YEAR * _SOIL_DIFFUSIVITY))  # the depth over the damping depth
    decay = np.exp(-beta)
    cos, sin = np.cos(beta), np.sin(beta)
    damping = np.sqrt((decay**2 - 2 * decay * cos + 1) / (2 * beta**2))
    lag = np.arctan((1 - decay * (cos + sin)) / (1 - decay * (cos - sin)))
    return damping, lag
