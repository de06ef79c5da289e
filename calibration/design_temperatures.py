"""ASHRAE's design temperatures at JMA's observatories, from the index of climate.onebuilding.org that idfkit carries.

They tell the tails of temperature at places for which we have no hours.
"""

import numpy as np
from idfkit.weather import StationIndex
from jma_years import STATIONS

from eaplugin.sources.stations import Station, all_stations, find_station
from eaplugin.weather import Array

#: The shares of the hours below the two values, which ASHRAE calls 99 % heating and 1 % cooling.
DESIGN_PERCENTS = (1, 99)


def design_temperatures() -> dict[Station, Array]:
    """Return the two temperatures [C] of each observatory that has its own, but for the three that have hours."""
    published: dict[str, list[tuple[float, float]]] = {}
    for entry in StationIndex.load().filter(country="JPN"):
        if entry.design_conditions_source_wmo is None:
            published.setdefault(entry.wmo, []).append((entry.heating_design_db_c, entry.cooling_design_db_c))
    with_hours = [find_station(name) for name in STATIONS]
    return {
        station: np.median(published[f"{station.site.wmo}0"], axis=0)  # the index has several files of a station
        for station in all_stations()
        if f"{station.site.wmo}0" in published and station not in with_hours
    }


def is_for_fitting(station: Station) -> bool:
    """The stations that observe radiation are fitted on. All the others are kept for checking."""
    return getattr(station, "observes_radiation", True)
