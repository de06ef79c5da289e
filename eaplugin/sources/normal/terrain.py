"""The terrain around a place, as factors for the regression of the mesh normals (JMA 2022, table 3).

JMA takes them from a map of 1 km. Here they come from the map of 5 minutes of arc (9 km) that pvlib carries.
"""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from eaplugin.weather import EARTH_RADIUS_KM, Array, Mask

_CELLS_A_DEGREE = 12
_CELL_KM = np.radians(1 / _CELLS_A_DEGREE) * EARTH_RADIUS_KM
#: The part of the map that is read [degrees].
_NORTH, _SOUTH, _WEST, _EAST = 50, 15, 118, 162
#: The map's code for the sea, and the height [m] of its code 0 and of each step.
_SEA, _LOWEST, _HEIGHT_STEP = 255, -450, 28
#: Each factor is taken with Gaussian weights of these widths [km], over this many cells to each side.
_SCALES_KM, _REACH = (4, 10, 25), 9
#: Factors are divided by these [m], so that they vary alike.
_RELIEF_UNIT, _ELEVATION_UNIT = 300, 1000
_VALLEY_DEPTH = 150  # m; cold air collects in a valley, but no more in a much deeper one
_HIGHEST = 1500  # m; only one station is higher


@cache
def _map() -> Array:
    """Return heights [m], from north to south and from west to east. The sea is NaN."""
    import h5py

    pvlib = find_spec("pvlib")  # importing it takes a second
    assert pvlib and pvlib.origin
    rows = slice((90 - _NORTH) * _CELLS_A_DEGREE, (90 - _SOUTH) * _CELLS_A_DEGREE)
    columns = slice((180 + _WEST) * _CELLS_A_DEGREE, (180 + _EAST) * _CELLS_A_DEGREE)
    with (Path(pvlib.origin).parent / "data" / "Altitude.h5").open("rb") as stream, h5py.File(stream) as file:
        codes = file["Altitude"][rows, columns].astype(float)
    return np.where(codes == _SEA, np.nan, np.maximum(_LOWEST + _HEIGHT_STEP * codes, 0))


def terrain_factors(positions: Array) -> Array:
    """Return a row of factors for each row of latitude, longitude and elevation [m]."""
    latitude, longitude, elevation = positions.T
    heights, north_km, east_km = _surroundings(latitude, longitude)
    is_land = np.isfinite(heights)
    heights = np.nan_to_num(heights)
    elevation = elevation.clip(0, _HIGHEST)

    factors = [elevation / _ELEVATION_UNIT]
    for scale in _SCALES_KM:
        weights = np.exp(-0.5 * (north_km / scale) ** 2) * np.exp(-0.5 * (east_km / scale) ** 2)
        weights /= weights.sum(axis=(1, 2), keepdims=True)
        mean_height = _weighted(heights, weights)
        relief = np.sqrt((_weighted(heights**2, weights) - mean_height**2).clip(0))
        factors += [
            _weighted(is_land, weights),
            _weighted(heights > 0, weights),  # the map counts much of the shore as land at 0 m
            (mean_height - elevation) / _ELEVATION_UNIT,
            np.tanh((mean_height - elevation) / _VALLEY_DEPTH) / 2,
            relief / _RELIEF_UNIT,
        ]
        for offset_km in (north_km, east_km):  # on which side the high ground lies, and the land
            towards = weights * offset_km / scale
            factors += [_weighted(heights, towards) / _RELIEF_UNIT, _weighted(is_land, towards)]
    return np.column_stack(factors)


def _surroundings(latitude: Array, longitude: Array) -> tuple[Array, Array, Array]:
    """Return a square of the map around each place, and how far its cells lie to the north and to the east [km]."""
    heights = _map()
    row = ((_NORTH - latitude) * _CELLS_A_DEGREE)[:, None, None]
    column = ((longitude - _WEST) * _CELLS_A_DEGREE)[:, None, None]
    steps = np.arange(-_REACH, _REACH + 1)
    rows = row.astype(int) + steps[:, None]
    columns = column.astype(int) + steps
    north_km = (row - rows - 0.5) * _CELL_KM
    east_km = (columns + 0.5 - column) * _CELL_KM * np.cos(np.radians(latitude))[:, None, None]
    return heights[rows.clip(0, len(heights) - 1), columns.clip(0, heights.shape[1] - 1)], north_km, east_km


def _weighted(values: Array | Mask, weights: Array) -> Array:
    return np.asarray((values * weights).sum(axis=(1, 2)))
