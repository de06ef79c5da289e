"""JMA's table of monthly normals, as arrays."""

from pathlib import Path

import numpy as np
import pandas as pd

from eaplugin.ingest.compass import JAPANESE_COMPASS, JAPANESE_POINTS
from eaplugin.sources.stations import all_stations
from eaplugin.weather import Array

COLUMNS = {
    "temperature": "temp_mean",
    "temperature_max": "temp_max",
    "temperature_min": "temp_min",
    "moisture": "relative_humidity",
    "air_pressure_land": "pressure",
    "global_solar_radiation": "daily_mj",
    "precipitation": "precipitation",
    "wind_speed": "wind_speed",
    "sunshine": "sunshine",
    "wind_direction": "wind_direction",
    "snow_deepest": "deepest_snow",
}
_DEGREES = {name: str(JAPANESE_COMPASS[name]) for name in JAPANESE_POINTS}


def published(data: Path) -> dict[str, Array]:
    """Return twelve columns for each element, with a row for each station. Missing values are NaN."""
    table = pd.read_csv(data / "stations" / "jma_monthly_normals.csv", dtype=str).set_index(["station_no", "month"])
    table = table[list(COLUMNS)].rename(columns=COLUMNS).apply(lambda cells: cells.str.strip(" @"))
    table["wind_direction"] = table["wind_direction"].map(_DEGREES)
    table["deepest_snow"] = table["deepest_snow"].replace("---", "0")
    table = table.apply(pd.to_numeric, errors="coerce")
    table["pressure"] = (100 * table["pressure"]).round()
    by_station = table.unstack().reindex([station.block for station in all_stations()])
    months = [f"{month}月" for month in range(1, 13)]
    normals = {name: by_station[name][months].to_numpy() for name in table}
    normals["deepest_snow_of_year"] = np.repeat(by_station["deepest_snow"][["年"]].to_numpy(), 12, axis=1)
    return normals
