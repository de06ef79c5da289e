"""ASHRAE's design temperatures at JMA's stations, from the index of climate.onebuilding.org that idfkit carries.

They tell the tails of temperature at places for which we have no hours.
"""

import numpy as np
from idfkit.weather import StationIndex
from jma_years import STATIONS

from eaplugin.sources.station_lookup import find_station
from eaplugin.sources.stations import Station, all_stations
from eaplugin.weather import Array

#: The shares of the hours below the two values, which ASHRAE calls 99 % heating and 1 % cooling.
DESIGN_PERCENTS = (1, 99)
#: An entry without JMA's number is a station's if it lies within these degrees of latitude and longitude, and metres.
SAME_PLACE = (0.02, 0.025, 30)


def design_temperatures() -> dict[Station, Array]:
    """Return the two temperatures [C] of each station that has its own, but for the three that have hours."""
    with_hours = [find_station(name) for name in STATIONS]
    stations = [station for station in all_stations() if station not in with_hours]
    places = np.array([(each.site.latitude, each.site.longitude, each.site.elevation) for each in stations])
    published: dict[Station, list[tuple[float, float]]] = {}
    for entry in StationIndex.load().filter(country="JPN"):
        if entry.design_conditions_source_wmo is not None or entry.heating_design_db_c is None:
            continue
        is_near = (np.abs(places - (entry.latitude, entry.longitude, entry.elevation)) < SAME_PLACE).all(axis=1)
        for station, near in zip(stations, is_near, strict=True):
            if entry.wmo == f"{station.site.wmo}0" or (near and not station.is_observatory):
                published.setdefault(station, []).append((entry.heating_design_db_c, entry.cooling_design_db_c))
    # The index has several files of a station.
    return {station: np.median(values, axis=0) for station, values in published.items()}


def is_for_fitting(station: Station) -> bool:
    """The stations that observe radiation are fitted on. All the others are kept for checking."""
    return station.observes_radiation
