"""Carrying monthly values from the stations to a place, after JMA's mesh normals 2020 (its section 3.2).

    value = a regression on position and terrain + the weighted residuals of the nearest stations

JMA fits one regression to each of its regions. Here each place has its own, in which near stations count most.
"""

from functools import cache

import numpy as np

from eaplugin.sources.normal.terrain import terrain_factors
from eaplugin.sources.stations import Station, all_stations, distances_km, station_positions
from eaplugin.weather import Array, Site

#: A station's weight in the regression is exp(-km / `_REGION_KM`) + `_FAR_WEIGHT`. The km are counted from the nearest
#: station's distance, so that a remote island follows its neighbours and not the mainland's gradient.
_REGION_KM, _FAR_WEIGHT = 80, 0.003
#: The ridge penalties on the factors of terrain, and on latitude and longitude.
_TERRAIN_RIDGE, _POSITION_RIDGE = 0.5, 0.25
#: A residual's weight is exp(-distance / `_RESIDUAL_KM`) / distance. The regression itself has `_OWN_WEIGHT`.
_NEIGHBOURS, _RESIDUAL_KM, _OWN_WEIGHT = 12, 20, 0.01
_KM_FOR_A_METRE = 0.1  # a station that lies 100 m higher or lower counts as 10 km away
_LEAST_KM = 1e-6


@cache
def _station_factors() -> Array:
    return terrain_factors(station_positions())


class Surroundings:
    """The stations as seen from one place. Tables have a row for each of `all_stations`, and NaN where it has none."""

    def __init__(self, site: Site, without: Station | None = None) -> None:
        positions = station_positions()
        self._distances = distances_km(site.latitude, site.longitude)
        self._separations = np.hypot(self._distances, _KM_FOR_A_METRE * (positions[:, 2] - site.elevation))
        self._usable = np.array([station is not without for station in all_stations()])

        factors = _station_factors()
        own = terrain_factors(np.array([[site.latitude, site.longitude, site.elevation]]))
        own = own.clip(factors.min(axis=0), factors.max(axis=0))
        # Each predictor is 0 at the place, so the regression's constant is its estimate there.
        offsets = positions[:, :2] - (site.latitude, site.longitude)
        self._predictors = np.column_stack([np.ones(len(factors)), offsets, factors - own])
        self._ridge = np.diag([0, _POSITION_RIDGE, _POSITION_RIDGE, *[_TERRAIN_RIDGE] * own.size])

    def nearest(self, table: Array) -> int:
        """Return the row of the nearest station that has values."""
        return int(self._nearest_first(table)[0])

    def regressed(self, table: Array) -> Array:
        """Return the place's twelve values by the regression and its residuals. At a station they are its own."""
        rows = self._nearest_first(table)
        predictors = self._predictors[rows]
        beyond_nearest = self._distances[rows] - self._distances[rows].min()
        weighted = predictors.T * (np.exp(-beyond_nearest / _REGION_KM) + _FAR_WEIGHT)
        coefficients = np.linalg.solve(weighted @ predictors + self._ridge, weighted @ table[rows])
        return np.asarray(coefficients[0] + self.residual(table - self._predictors @ coefficients))

    def residual(self, table: Array) -> Array:
        """Return the weighted mean of the nearest stations' residuals, which fades to 0 far from them."""
        rows = self._nearest_first(table)[:_NEIGHBOURS]
        separations = np.maximum(self._separations[rows], _LEAST_KM)
        weights = np.exp(-separations / _RESIDUAL_KM) / separations
        return np.asarray(weights @ table[rows] / (weights.sum() + _OWN_WEIGHT))

    def _nearest_first(self, table: Array) -> np.typing.NDArray[np.intp]:
        rows = np.flatnonzero(self._usable & np.isfinite(table[:, 0]))
        return rows[np.argsort(self._separations[rows], kind="stable")]
