"""A station's monthly normals: what it observes, and estimates of the rest."""

import numpy as np

from eaplugin.messages import Message
from eaplugin.physics.air import pressure_above
from eaplugin.physics.wind import STANDARD_HEIGHT, wind_at_height
from eaplugin.sources.normal.mesh import normals_at, observed_normals
from eaplugin.sources.normal.normals import NORMAL_ELEMENTS, Normals
from eaplugin.sources.stations import Station, all_stations


def own_normals(station: Station) -> Normals:
    """Return the normals of the elements that a station has observed for long enough."""
    row = all_stations().index(station)
    return {name: table[row].copy() for name, table in observed_normals().items() if np.isfinite(table[row]).all()}


def monthly_normals(station: Station) -> Normals:
    """Return a station's normals of every element, with wind at its anemometer and pressure at its barometer."""
    own = own_normals(station)
    if len(own) == len(NORMAL_ELEMENTS):
        return own
    normals = normals_at(station.site, known=station.to_standard_heights(own))
    normals["wind_speed"] = wind_at_height(normals["wind_speed"], STANDARD_HEIGHT, station.anemometer_height)
    normals["pressure"] = pressure_above(normals["pressure"], station.barometer_elevation - station.site.elevation)
    return normals | own


def estimated_elements(station: Station, normals: Normals) -> list[Message]:
    """Name the elements whose normals are estimates. Snow is named only where some is estimated."""
    names = {
        "temp_mean": Message("station_normals.temperature"),
        "relative_humidity": Message("station_normals.humidity"),
        "pressure": Message("station_normals.pressure"),
        "daily_mj": Message("station_normals.radiation"),
        "precipitation": Message("station_normals.precipitation"),
        "wind_speed": Message("station_normals.wind_speed"),
        "wind_direction": Message("station_normals.wind_direction"),
        "sunshine": Message("station_normals.sunshine"),
        "deepest_snow": Message("station_normals.snow"),
    }
    own = own_normals(station)
    return [words for name, words in names.items() if name not in own and normals[name].any()]
