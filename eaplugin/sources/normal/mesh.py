"""Monthly normals at any place in Japan, from those of the stations.

Temperatures, precipitation, sunshine, wind speed, the dew point and the pressure at sea level are interpolated.
Humidity follows from the dew point and the place's own temperature. Radiation and snow are estimated from the place's
other normals, and corrected by what the estimates miss at the stations. calibration/fit_mesh.py writes mesh.json.
"""

from functools import cache

import numpy as np

from eaplugin.files import packaged_json
from eaplugin.physics import air
from eaplugin.physics.wind import wind_at_height
from eaplugin.sources.normal.estimates import deepest_snow, deepest_snow_of_year, radiation_from_sunshine
from eaplugin.sources.normal.harmonics import as_curves, fitted_normals
from eaplugin.sources.normal.interpolation import Surroundings
from eaplugin.sources.normal.normals import NORMAL_ELEMENTS, Normals, published_normals
from eaplugin.sources.stations import Station, all_stations, station_positions
from eaplugin.weather import Array, Site

_FITTED = "sources/normal/mesh.json"
_DEW_POINT_LAPSE_RATE = 0.005  # K/m
#: Snow is corrected by a ratio of depths, to which this is added [cm] so that shallow snow gives no wild ratio.
_SHALLOW_SNOW = 3
_TRACE_OF_SNOW = 0.1  # cm; an estimate below this stays 0


@cache
def observed_normals() -> Normals:
    """Return what the stations observe, with a row for each of `all_stations`: published at the 48, and else fitted."""
    fitted = fitted_normals()
    return {
        name: np.where(np.isfinite(published), published, fitted.get(name, np.nan))
        for name, published in published_normals().items()
    }


@cache
def _interpolated() -> dict[str, Array]:
    """Return the stations' normals in the form in which they are carried to a place: at sea level, or as logarithms."""
    stations = all_stations()
    normals = observed_normals()
    fitted = packaged_json(_FITTED)
    elevation = station_positions()[:, 2:]
    anemometers = [station.anemometer_height for station in stations]
    wind_speed = np.array(list(map(wind_at_height, normals["wind_speed"], anemometers)))
    barometer = np.array([[station.barometer_elevation] for station in stations])
    temp_mean = normals["temp_mean"]
    dew_point = air.dew_point(air.vapour_pressure(temp_mean, normals["relative_humidity"]))
    snow = deepest_snow(temp_mean, normals["precipitation"], fitted["snow"])
    no_values = [np.nan] * 12
    return as_curves(normals | {"wind_speed": wind_speed}) | {
        "temp_mean": temp_mean + air.LAPSE_RATE * elevation,
        "dew_point": dew_point + _DEW_POINT_LAPSE_RATE * elevation,
        "pressure": air.pressure_above(normals["pressure"], -barometer, temp_mean),
        "snow_ratio": np.log((normals["deepest_snow"] + _SHALLOW_SNOW) / (snow + _SHALLOW_SNOW)),
        "radiation_ratio": np.log([fitted["radiation_ratio"].get(str(each.number), no_values) for each in stations]),
    }


def normals_at(site: Site, known: Normals | None = None, without: Station | None = None) -> Normals:
    """Return the normals of a place, with wind at 10 m. At a station they are its own.

    What is `known` is kept, and the rest is estimated to agree with it. To measure the method, go `without` a station.
    """
    around = Surroundings(site, without)
    tables = _interpolated()
    observed = observed_normals()
    known = known or {}

    def within_range(name: str) -> Array:
        return around.regressed(tables[name]).clip(np.nanmin(tables[name], axis=0), np.nanmax(tables[name], axis=0))

    temp_mean = known.get("temp_mean", around.regressed(tables["temp_mean"]) - air.LAPSE_RATE * site.elevation)
    normals = {
        "temp_mean": temp_mean,
        "temp_max": temp_mean + within_range("above_mean"),
        "temp_min": temp_mean - within_range("below_mean"),
        **{name: np.exp(within_range(name)) for name in ("precipitation", "sunshine", "wind_speed")},
        "wind_direction": observed["wind_direction"][around.nearest(observed["wind_direction"])].copy(),
    } | known

    temp_at_sea_level = temp_mean + air.LAPSE_RATE * site.elevation
    radiation_ratio = np.exp(around.residual(tables["radiation_ratio"]))
    normals = {
        "relative_humidity": _humidity(around, temp_mean, site.elevation),
        "pressure": air.pressure_above(within_range("pressure"), site.elevation, temp_at_sea_level),
        "daily_mj": radiation_from_sunshine(site, normals["sunshine"]) * radiation_ratio,
        "deepest_snow": _snow(around, normals),
    } | normals
    excess = packaged_json(_FITTED)["snow_excess"]
    normals.setdefault("deepest_snow_of_year", deepest_snow_of_year(normals["deepest_snow"], excess))
    return {name: normals[name] for name in NORMAL_ELEMENTS}


def _humidity(around: Surroundings, temp_mean: Array, elevation: float) -> Array:
    """Return the humidity [%] of the observatories' water vapour at the place's temperature, within their range."""
    dew_point = around.regressed(_interpolated()["dew_point"]) - _DEW_POINT_LAPSE_RATE * elevation
    humidity = 100 * air.saturation_pressure(dew_point) / air.saturation_pressure(temp_mean)
    observed = observed_normals()["relative_humidity"]
    return humidity.clip(np.nanmin(observed, axis=0), np.nanmax(observed, axis=0))


def _snow(around: Surroundings, normals: Normals) -> Array:
    parameters = packaged_json(_FITTED)["snow"]
    estimate = deepest_snow(normals["temp_mean"], normals["precipitation"], parameters)
    ratio = np.exp(around.residual(_interpolated()["snow_ratio"]))
    corrected = (estimate + _SHALLOW_SNOW) * ratio - _SHALLOW_SNOW
    deepest_observed = np.nanmax(observed_normals()["deepest_snow"])
    return np.where(estimate < _TRACE_OF_SNOW, 0, np.round(corrected.clip(0, deepest_observed)))
