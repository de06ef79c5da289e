"""Wind: heights and components."""

import numpy as np

from eaplugin.weather import Array


def wind_at_height(speed: Array, measured_at: float, wanted_at: float = 10.0) -> Array:
    """Move a wind speed [m/s] between heights [m] by the 1/4 power law (Akasaka 2023, 6.3)."""
    return speed * float((wanted_at / measured_at) ** 0.25)


def components(speed: Array, direction: Array) -> tuple[Array, Array]:
    """Return the eastward and northward components [m/s] of a wind from `direction` [degrees clockwise from north]."""
    angle = np.radians(direction)
    return -speed * np.sin(angle), -speed * np.cos(angle)


def direction_of(eastward: Array, northward: Array) -> Array:
    """Return the direction that a wind comes from [degrees clockwise from north], given its components."""
    return np.degrees(np.arctan2(-eastward, -northward)) % 360
