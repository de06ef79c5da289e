"""Wind: heights, components and the points of the compass."""

import numpy as np

from eaplugin.weather import Array

STANDARD_HEIGHT = 10.0  # m above the ground
COMPASS_POINTS = 16
DEGREES_A_POINT = 360 / COMPASS_POINTS


def wind_at_height(speed: Array, measured_at: float, wanted_at: float = STANDARD_HEIGHT) -> Array:
    """Move a wind speed [m/s] between heights [m] by the 1/4 power law (Akasaka 2023, 6.3)."""
    return speed * float((wanted_at / measured_at) ** 0.25)


def components(speed: Array, direction: Array) -> tuple[Array, Array]:
    """Return the eastward and northward components [m/s] of a wind from `direction` [degrees clockwise from north]."""
    angle = np.radians(direction)
    return -speed * np.sin(angle), -speed * np.cos(angle)


def direction_of(eastward: Array, northward: Array) -> Array:
    """Return the direction that a wind comes from [degrees clockwise from north], given its components."""
    return np.degrees(np.arctan2(-eastward, -northward)) % 360


def nearest_point(direction: Array) -> Array:
    """Return the point of the compass, from 1 (NNE) to 16 (N), that is nearest to a direction [degrees]."""
    point = np.round(direction / DEGREES_A_POINT)
    return np.where(point == 0, COMPASS_POINTS, point)
