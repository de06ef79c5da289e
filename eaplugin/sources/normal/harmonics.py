"""The seasonal curves that are fitted to each station's normals.

    curve(month) = common(month) + a0 + the sum over k of a_k cos(k angle) + b_k sin(k angle)

`angle` is the middle of the month as an angle of the year, and `common` is the mean curve of all stations. Snow has
two harmonics, and the others four. calibration/fit_harmonics.py fits them and writes harmonics.json.
"""

import numpy as np

from eaplugin.files import packaged_json
from eaplugin.physics.wind import DEGREES_A_POINT, nearest_point
from eaplugin.sources.normal.normals import Normals
from eaplugin.sources.stations import all_stations
from eaplugin.weather import Array

#: Elements whose logarithms are fitted, so that they stay positive.
LOGARITHMIC = ("daily_mj", "precipitation", "sunshine", "wind_speed")


def harmonic_terms(count: int) -> Array:
    """Return twelve values for each of the first `count` terms: 1, cos, sin, cos 2, sin 2 and so on."""
    angles = (np.arange(12) + 0.5) * np.pi / 6
    waves = [wave(order * angles) for order in range(1, count // 2 + 1) for wave in (np.cos, np.sin)]
    return np.array([np.ones(12), *waves])


def as_curves(normals: Normals) -> dict[str, Array]:
    """Return normals in the form that is fitted."""
    direction = np.radians(normals["wind_direction"])
    return {
        "temp_mean": normals["temp_mean"],
        "above_mean": normals["temp_max"] - normals["temp_mean"],
        "below_mean": normals["temp_mean"] - normals["temp_min"],
        "relative_humidity": normals["relative_humidity"],
        "pressure": normals["pressure"] / 100,
        **{name: np.log(normals[name]) for name in LOGARITHMIC},
        "wind_from_east": np.sin(direction),
        "wind_from_north": np.cos(direction),
        "deepest_snow": np.sqrt(normals["deepest_snow"]),
    }


def _as_normals(curves: dict[str, Array]) -> Normals:
    direction = np.degrees(np.arctan2(curves["wind_from_east"], curves["wind_from_north"]))
    return {
        "temp_mean": curves["temp_mean"],
        "temp_max": curves["temp_mean"] + curves["above_mean"],
        "temp_min": curves["temp_mean"] - curves["below_mean"],
        "relative_humidity": curves["relative_humidity"],
        "pressure": 100 * curves["pressure"],
        **{name: np.exp(curves[name]) for name in LOGARITHMIC},
        "wind_direction": DEGREES_A_POINT * nearest_point(direction % 360),
        "deepest_snow": np.round(curves["deepest_snow"].clip(0) ** 2),
    }


def fitted_normals() -> Normals:
    """Return each element with a row for each of `all_stations`. A row is NaN where the station has no curve."""
    row_of = {str(station.amedas): row for row, station in enumerate(all_stations())}
    curves = {}
    for name, fitted in packaged_json("sources/normal/harmonics.json").items():
        rows = [row_of[amedas] for amedas in fitted["stations"]]
        coefficients = np.array(list(fitted["stations"].values()))
        curves[name] = np.full((len(row_of), 12), np.nan)
        curves[name][rows] = fitted["common"] + coefficients @ harmonic_terms(coefficients.shape[1])
    return _as_normals(curves)
