"""Monthly normals, and those that JMA publishes for the 48 stations that observe radiation.

`normals.csv` holds JMA's normals of 1991-2020: temperatures [C], humidity [%], pressure at the barometer [Pa], global
radiation [MJ/m2 a day], precipitation [mm a month], wind at the anemometer [m/s, degrees], sunshine [h a month], and
the deepest snow of the month and of the winter [cm].
"""

import csv
from typing import TypeAlias

import numpy as np

from eaplugin.files import packaged
from eaplugin.messages import Message
from eaplugin.sources.stations import all_stations
from eaplugin.weather import Array

CREDIT = Message("credit.normals")

#: Twelve values for each of `NORMAL_ELEMENTS`. Those of snow may be absent.
Normals: TypeAlias = dict[str, Array]

SNOW_ELEMENTS = ("deepest_snow", "deepest_snow_of_year")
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
    *SNOW_ELEMENTS,
)


def published_normals() -> Normals:
    """Return each element with a row for each of `all_stations`. Only the rows of the 48 are not NaN."""
    row_of = {station.number: row for row, station in enumerate(all_stations())}
    tables = {name: np.full((len(row_of), 12), np.nan) for name in NORMAL_ELEMENTS}
    for line in csv.DictReader(packaged("sources/normal/normals.csv").read_text(encoding="utf-8").splitlines()):
        cell = row_of[int(line["number"])], int(line["month"]) - 1
        for name, table in tables.items():
            table[cell] = float(line[name] or "nan")
    return tables
