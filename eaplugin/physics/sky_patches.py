"""Tregenza's (1987) 145 patches of the sky, in Radiance's order.

Seven bands, each 12 degrees high, go up from the horizon, and a cap closes the sky. A band's first patch is centred on
north, and the others follow towards the east. An array of patches has a row for each patch and a column for each time.
"""

import numpy as np

from eaplugin.weather import Array

PATCHES_IN_BANDS = np.array([30, 30, 24, 24, 18, 12, 6, 1])
_BAND_HEIGHT = 12  # degrees
_BAND = np.repeat(np.arange(len(PATCHES_IN_BANDS)), PATCHES_IN_BANDS)
_FIRST_OF_BANDS = np.cumsum(PATCHES_IN_BANDS) - PATCHES_IN_BANDS

COUNT = len(_BAND)
#: Each patch's lower and upper edge, its width, and its centre, all in degrees. Azimuth is clockwise from north.
BOTTOM = _BAND_HEIGHT * _BAND.astype(np.float64)
TOP = np.minimum(BOTTOM + _BAND_HEIGHT, 90)
WIDTH = 360 / PATCHES_IN_BANDS[_BAND]
ALTITUDE = BOTTOM + _BAND_HEIGHT / 2
AZIMUTH = WIDTH * (np.arange(COUNT) - _FIRST_OF_BANDS[_BAND])

_SIN_BOTTOM = np.sin(np.radians(BOTTOM))
_SIN_TOP = np.sin(np.radians(TOP))
SOLID_ANGLE = np.radians(WIDTH) * (_SIN_TOP - _SIN_BOTTOM)  # sr
_MEAN_SINE = (_SIN_TOP + _SIN_BOTTOM) / 2
#: What a luminance of 1 cd/m2 in each patch adds to the horizontal illuminance [lx]. The sum is pi.
ON_HORIZONTAL = SOLID_ANGLE * _MEAN_SINE


def cosines_to(elevation: Array, azimuth: Array) -> Array:
    """Return the cosine of the angle between each patch's centre and each of some directions [degrees]."""
    return np.asarray(np.clip(_unit_vectors(ALTITUDE, AZIMUTH).T @ _unit_vectors(elevation, azimuth), -1, 1))


def _unit_vectors(elevation: Array, azimuth: Array) -> Array:
    """Return the components towards the east, the north and the zenith."""
    height = np.radians(elevation)
    bearing = np.radians(azimuth)
    return np.array([np.cos(height) * np.sin(bearing), np.cos(height) * np.cos(bearing), np.sin(height)])


def spread_sun(direct: Array, elevation: Array, azimuth: Array) -> Array:
    """Return patches [cd/m2 or W/m2 sr] that hold a direct normal illuminance [lx] or irradiance [W/m2].

    The four patches around the sun share it. The two bands' shares are linear in the sine of the altitude, which keeps
    the horizontal value too. A sun below the middle of the lowest band, at 6 degrees, counts as being that high.
    """
    bands = np.arange(len(PATCHES_IN_BANDS))
    among_bands = np.interp(np.sin(np.radians(elevation)), _MEAN_SINE[_FIRST_OF_BANDS], bands)
    share_of_band = np.maximum(1 - np.abs(_BAND[:, None] - among_bands), 0)

    degrees_aside = np.abs((AZIMUTH[:, None] - azimuth + 180) % 360 - 180)
    share_in_band = np.maximum(1 - degrees_aside / WIDTH[:, None], 0)
    share_in_band[-1] = 1  # the cap is its whole band
    return np.asarray(direct * share_of_band * share_in_band / SOLID_ANGLE[:, None])
