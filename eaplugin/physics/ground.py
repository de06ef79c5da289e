"""Undisturbed ground temperature, as the EnergyPlus weather converter computes it."""

import numpy as np

from eaplugin.weather import Array

_DIFFUSIVITY = 2.322576e-3  # m2/h
_MID_MONTH = np.array([15, 46, 74, 95, 135, 166, 196, 227, 258, 288, 319, 349])  # the converter's days, 95 included


def ground_temperature(monthly_air: Array, depth: float) -> Array:
    """Return twelve monthly temperatures [C] at a depth [m] from the twelve monthly means of the air."""
    beta = depth * np.sqrt(np.pi / (8760 * _DIFFUSIVITY))
    u, cos, sin = np.exp(-beta), np.cos(beta), np.sin(beta)
    gain = np.sqrt((u**2 - 2 * u * cos + 1) / (2 * beta**2))
    lag = np.arctan((1 - u * (cos + sin)) / (1 - u * (cos - sin)))
    phase = 2 * np.pi * _MID_MONTH / 365 - 0.017214 * _MID_MONTH[np.argmin(monthly_air)] - 0.341787 - lag
    return np.asarray(monthly_air.mean() - np.ptp(monthly_air) / 2 * gain * np.cos(phase))
