"""One winter's hours of wind at seven small stations of Tokyo Prefecture.

Unlike the three cities, they differ in mean speed, and most have their anemometer at 10 m.
"""

from pathlib import Path

import numpy as np

from eaplugin.ingest.reading import Layout
from eaplugin.ingest.timeline import lay_out
from eaplugin.sources.file_sets import read_paths
from eaplugin.sources.place import Place
from eaplugin.sources.station_lookup import find_station
from eaplugin.sources.stations import Station
from eaplugin.weather import Array

FILE = "jma_samples/hourly_multistation_literal_excel_resaved.csv"
#: Ogochi, Ome, Nerima, Hachioji, Fuchu, Edogawa-Rinkai and Haneda.
AMEDAS_NUMBERS = (44046, 44056, 44071, 44112, 44116, 44136, 44166)
#: The hours of a normal year that the file covers: 1 December to 19 February.
WINTER_HOURS = np.arange(-31 * 24, 50 * 24)


def observed_winters(data: Path) -> dict[Station, Array]:
    """Return each station's observed wind speeds."""
    winters = {}
    for station in map(find_station, AMEDAS_NUMBERS):
        weather = lay_out(read_paths(data / FILE, Place(str(station.number)), Layout()))
        winters[station] = weather.table["wind_speed"].dropna().to_numpy()
    return winters


def wind_shape(speed: Array) -> Array:
    """Return the 1, 2, 10 and 99 % values and the standard deviation, all as shares of the mean speed."""
    relative = speed / speed.mean()
    return np.array([*np.percentile(relative, (1, 2, 10, 99)), relative.std()])
