"""The monthly normals of the 48 stations.

`normals.csv` holds JMA's normals of 1991-2020: temperatures [C], humidity [%], pressure at the barometer [Pa], global
radiation [MJ/m2 a day], precipitation [mm a month], wind at the anemometer [m/s, degrees] and sunshine [h a month].
"""

import csv
from typing import TypeAlias

import numpy as np

from eaplugin.files import packaged
from eaplugin.sources.stations import Station
from eaplugin.weather import Array

CREDIT = "monthly normals of 1991-2020 by the Japan Meteorological Agency (JMA); processed by eaplugin"

#: Twelve values for each of `NORMAL_ELEMENTS`.
Normals: TypeAlias = dict[str, Array]

NORMAL_ELEMENTS = (
    "temp_mean",
    "temp_max",
    "temp_min",
    "relative_humidity",
    "pressure",
    "daily_mj",
    "precipitation",
    "wind_speed",
    "wind_direction",
    "sunshine",
)


def monthly_normals(station: Station) -> Normals:
    """Return a station's normals, as its instruments measured them."""
    header, *lines = packaged("sources/normal/normals.csv").read_text(encoding="utf-8").splitlines()
    own_lines = [line for line in lines if line.startswith(f"{station.number},")]
    months = list(csv.DictReader([header, *own_lines]))
    return {name: np.array([float(month[name]) for month in months]) for name in NORMAL_ELEMENTS}
