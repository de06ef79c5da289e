"""Monthly normals at any place in Japan, after JMA's mesh normals 2020 (its section 3.2).

For temperatures, precipitation and sunshine:

    normal = coefficients @ position_terms(place) + the weighted residuals of the four nearest stations

JMA has a station every 20 km. The 48 stations lie far apart and in cities, so here a residual fades as
exp(-distance / fading_km). calibration/fit_mesh.py fits the coefficients and `fading_km`, and writes mesh.json.
Radiation follows from sunshine. Humidity, pressure and wind are those of the nearest stations.
"""

from collections.abc import Sequence

import numpy as np

from eaplugin.files import packaged_json
from eaplugin.physics import air
from eaplugin.sources.normal.monthly import monthly
from eaplugin.sources.normal.normals import Normals, monthly_normals
from eaplugin.sources.normal.radiation import MJ_A_DAY, year_sun
from eaplugin.sources.stations import Station, all_stations, by_nearness
from eaplugin.weather import Array, Site, distance_km

_CENTRE_LATITUDE, _CENTRE_LONGITUDE, _SCALE_DEGREES = 36, 137, 5
_HIGHEST_KM = 1.5  # few stations lie higher
_COASTAL_KM = 0.06  # of elevation; low ground stands in for nearness to the sea
_REGION_KM = 90  # the width of the regional terms, one around each station
_NEIGHBOURS = 4
_WEIGHT_DECAY = 0.1  # for each km by which a neighbour is further away than the nearest
#: JMA's lower limits: K from the mean to the mean daily maximum and minimum, and mm of rain a month.
_LEAST_ABOVE, _LEAST_BELOW, _LEAST_RAIN = 1.9, 1.6, 14

#: Table 4, by month: clearness is d0 + d1 x the share of sunshine + d2 x the sine of the sun's elevation at noon.
_SOUTH_OF = 29  # degrees north
_NORTH = (
    (0.409, 0.537, 0.619, 0.509, 0.491, 0.844, 0.721, 0.411, 0.281, 0.225, 0.218, 0.305),
    (0.520, 0.527, 0.564, 0.556, 0.544, 0.599, 0.562, 0.534, 0.566, 0.545, 0.542, 0.535),
    (-0.334, -0.461, -0.524, -0.335, -0.287, -0.660, -0.526, -0.201, -0.090, -0.028, -0.033, -0.193),
)
_SOUTH = (
    (0.180, 0.179, 0.177, 0.207, 0.224, 0.221, 0.245, 0.231, 0.216, 0.202, 0.207, 0.191),
    (0.694, 0.706, 0.691, 0.626, 0.588, 0.577, 0.517, 0.532, 0.569, 0.613, 0.624, 0.650),
    (0.0,) * 12,
)
_THIN_AIR_GAIN = 0.32  # the relative rise of clearness for a relative fall of pressure
_MOST_CLEARNESS = 0.68


def _stations() -> list[Station]:
    return sorted((each for each in all_stations() if each.observes_radiation), key=lambda each: each.number)


def position_terms(site: Site) -> Array:
    """Return the regression's predictors: five for the whole country, and a regional one for each station."""
    elevation_km = site.elevation / 1000
    national = [
        1,
        (site.latitude - _CENTRE_LATITUDE) / _SCALE_DEGREES,
        (site.longitude - _CENTRE_LONGITUDE) / _SCALE_DEGREES,
        min(elevation_km, _HIGHEST_KM),
        np.exp(-max(elevation_km, 0) / _COASTAL_KM),
    ]
    distances = np.array([distance_km(each.site, site.latitude, site.longitude) for each in _stations()])
    return np.concatenate([national, np.exp(-0.5 * (distances / _REGION_KM) ** 2)])


def as_regressed(normals: Normals, elevation: float) -> dict[str, Array]:
    """Return normals in the terms that are regressed: at sea level, as distances from the mean, or as logarithms."""
    return {
        "temp_mean": normals["temp_mean"] + air.LAPSE_RATE * elevation,
        "above": normals["temp_max"] - normals["temp_mean"],
        "below": normals["temp_mean"] - normals["temp_min"],
        "precipitation": np.log(normals["precipitation"]),
        "sunshine": np.log(normals["sunshine"]),
    }


def radiation_from_sunshine(site: Site, sunshine: Array) -> Array:
    """Return each month's radiation [MJ/m2 a day] from its hours of sunshine."""
    sun = year_sun(site)
    d0, d1, d2 = np.array(_SOUTH if site.latitude < _SOUTH_OF else _NORTH)
    clearness = d0 + d1 * sun.sunshine_share(sunshine) + d2 * np.sin(np.radians(monthly(sun.noon_elevation)))
    thin_air = 1 + _THIN_AIR_GAIN * (1 - air.standard_pressure(site.elevation) / 100_000)
    return np.asarray(np.minimum(clearness * thin_air, _MOST_CLEARNESS) * monthly(sun.extraterrestrial) * MJ_A_DAY)


class _Neighbours:
    """The nearest stations of a place, with their normals and their weights."""

    def __init__(self, site: Site) -> None:
        nearest = [pair for pair in by_nearness(site.latitude, site.longitude) if pair[1].observes_radiation]
        nearest = nearest[:_NEIGHBOURS]
        #: Each station's site and normals, the nearest first.
        self.stations = [(each.site, each.to_standard_heights(monthly_normals(each))) for _, each in nearest]
        self._distances = np.array([distance for distance, _ in nearest])
        weights = np.exp(-_WEIGHT_DECAY * (self._distances - self._distances[0]))
        self._weights = weights / weights.sum()

    def mean(self, months: Sequence[Array], fading_km: float = np.inf) -> Array:
        """Return the weighted mean of one series for each station."""
        return np.asarray((self._weights * np.exp(-self._distances / fading_km)) @ np.array(months))


def normals_at(site: Site) -> Normals:
    """Return the normals of a place, with wind at 10 m. At one of the stations they are its own."""
    fitted = packaged_json("sources/normal/mesh.json")
    neighbours = _Neighbours(site)
    stations = neighbours.stations

    def estimate(name: str) -> Array:
        coefficients = np.array(fitted["terms"][name])
        residuals = [
            as_regressed(normals, place.elevation)[name] - coefficients @ position_terms(place)
            for place, normals in stations
        ]
        return np.asarray(coefficients @ position_terms(site) + neighbours.mean(residuals, fitted["fading_km"][name]))

    temp_mean = estimate("temp_mean") - air.LAPSE_RATE * site.elevation
    sunshine = np.exp(estimate("sunshine"))
    radiation_residuals = [
        np.log(normals["daily_mj"] / radiation_from_sunshine(place, normals["sunshine"])) for place, normals in stations
    ]
    radiation_factor = np.exp(neighbours.mean(radiation_residuals, fitted["fading_km"]["sunshine"]))
    pressures = [
        air.pressure_above(normals["pressure"], site.elevation - place.elevation, normals["temp_mean"])
        for place, normals in stations
    ]
    _, nearest_normals = stations[0]
    return {
        "temp_mean": temp_mean,
        "temp_max": temp_mean + np.maximum(estimate("above"), _LEAST_ABOVE),
        "temp_min": temp_mean - np.maximum(estimate("below"), _LEAST_BELOW),
        "precipitation": np.maximum(np.exp(estimate("precipitation")), _LEAST_RAIN),
        "sunshine": sunshine,
        "daily_mj": radiation_from_sunshine(site, sunshine) * radiation_factor,
        "pressure": neighbours.mean(pressures),
        "relative_humidity": neighbours.mean([normals["relative_humidity"] for _, normals in stations]),
        "wind_speed": neighbours.mean([normals["wind_speed"] for _, normals in stations]),
        "wind_direction": nearest_normals["wind_direction"],
    }
