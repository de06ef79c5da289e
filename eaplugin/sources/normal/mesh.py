"""Monthly normals at any place in Japan, after JMA's mesh normals 2020 (its section 3.2).

Temperatures, precipitation and sunshine are a regression on position and elevation, which calibration/fit_mesh.py
fits, plus the residuals of the four nearest of the 48 stations. Radiation follows from sunshine.
"""

import numpy as np

from eaplugin.files import packaged_json
from eaplugin.physics import air
from eaplugin.sources.normal.monthly import monthly
from eaplugin.sources.normal.normals import Normals, monthly_normals
from eaplugin.sources.normal.radiation import MJ_A_DAY, year_sun
from eaplugin.sources.stations import all_stations, by_nearness
from eaplugin.weather import Array, Site, distance_km

_REGION_KM = 90  # the width of the regression's regional terms, one around each station
#: Table 4: clearness is d0 + d1 x the share of sunshine + d2 x the sine of the sun at noon. North and south of 29 N.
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


def position_terms(site: Site) -> Array:
    """Return the regression's predictors."""
    away = np.array([distance_km(each.site, site.latitude, site.longitude) for each in all_stations()])
    height = site.elevation / 1000
    whole = [1, (site.latitude - 36) / 5, (site.longitude - 137) / 5, min(height, 1.5), np.exp(-max(height, 0) / 0.06)]
    return np.concatenate([whole, np.exp(-0.5 * (away / _REGION_KM) ** 2)])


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
    light = year_sun(site)
    d0, d1, d2 = np.array(_NORTH if site.latitude >= 29 else _SOUTH)
    clearness = d0 + d1 * light.sunshine_share(sunshine) + d2 * np.sin(np.radians(monthly(light.highest)))
    thinner = 1 + 0.32 * (1 - air.standard_pressure(site.elevation) / 100_000)
    return np.asarray(np.minimum(clearness * thinner, 0.68) * monthly(light.extraterrestrial) * MJ_A_DAY)


def normals_at(site: Site) -> Normals:
    """Return the normals of a place, with wind at 10 m. At one of the stations they are its own."""
    fitted = packaged_json("sources/normal/mesh.json")

    def regression(place: Site) -> dict[str, Array]:
        return {name: np.array(months) @ position_terms(place) for name, months in fitted["terms"].items()}

    distances, stations = zip(*by_nearness(site.latitude, site.longitude)[:4], strict=True)
    away = np.array(distances)
    weights = np.exp(-0.1 * (away - away[0]))
    weights /= weights.sum()
    theirs = [each.to_standard_heights(monthly_normals(each)) for each in stations]

    def mean(rows: list[Array], fading_km: float = np.inf) -> Array:
        return np.asarray((weights * np.exp(-away / fading_km)) @ np.array(rows))

    # JMA has a station every 20 km. These lie far apart and in cities, so their residuals fade with distance.
    residuals = [
        (as_regressed(own, each.site.elevation), regression(each.site))
        for each, own in zip(stations, theirs, strict=True)
    ]
    here = {
        name: values + mean([seen[name] - expected[name] for seen, expected in residuals], fitted["fading_km"][name])
        for name, values in regression(site).items()
    }
    temp_mean, sunshine = here["temp_mean"] - air.LAPSE_RATE * site.elevation, np.exp(here["sunshine"])
    pairs = list(zip((each.site for each in stations), theirs, strict=True))
    misses = [np.log(own["daily_mj"] / radiation_from_sunshine(place, own["sunshine"])) for place, own in pairs]
    return {
        "temp_mean": temp_mean,
        "temp_max": temp_mean + np.maximum(here["above"], 1.9),  # JMA's least distances and least rain
        "temp_min": temp_mean - np.maximum(here["below"], 1.6),
        "precipitation": np.maximum(np.exp(here["precipitation"]), 14),
        "sunshine": sunshine,
        "daily_mj": radiation_from_sunshine(site, sunshine) * np.exp(mean(misses, fitted["fading_km"]["sunshine"])),
        "pressure": mean(
            [
                air.pressure_above(own["pressure"], site.elevation - place.elevation, own["temp_mean"])
                for place, own in pairs
            ]
        ),
        "relative_humidity": mean([own["relative_humidity"] for own in theirs]),
        "wind_speed": mean([own["wind_speed"] for own in theirs]),
        "wind_direction": theirs[0]["wind_direction"],
    }
