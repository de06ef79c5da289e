"""Write the packaged positions and monthly normals of the 48 stations from JMA's published tables.

    python calibration/station_tables.py DATA

DATA holds stations/ea_stations.csv and stations/jma_monthly_normals.csv.
"""

import sys
from pathlib import Path

import pandas as pd

from eaplugin.formats.jma import WINDS

PACKAGE = Path(__file__).parents[1] / "eaplugin" / "sources"
STATIONS = {
    "ea_no": "number",
    "name_en": "name",
    "name_ja": "kanji",
    "name_kana": "kana",
    "wmo_no": "wmo",
    "lat": "latitude",
    "lon": "longitude",
    "elevation_m": "elevation",
    "anemometer_agl_m": "anemometer_height",
    "barometer_asl_m": "barometer_elevation",
}
NORMALS = {
    "temperature": "temp_mean",
    "temperature_max": "temp_max",
    "temperature_min": "temp_min",
    "moisture": "relative_humidity",
    "air_pressure_land": "pressure",
    "global_solar_radiation": "daily_mj",
    "precipitation": "precipitation",
    "wind_speed": "wind_speed",
    "sunshine": "sunshine",
}


def main(data: Path) -> None:
    stations = pd.read_csv(data / "stations" / "ea_stations.csv")[list(STATIONS)].rename(columns=STATIONS)
    stations["name"] = stations["name"].str.removesuffix(" Island")
    stations.to_csv(PACKAGE / "stations.csv", index=False, lineterminator="\n")

    table = pd.read_csv(data / "stations" / "jma_monthly_normals.csv", dtype=str)
    table = table.apply(lambda column: column.str.replace("@", "").str.strip())
    table["number"] = table["station_no"].map(stations.set_index(stations["wmo"].astype(str))["number"])
    table = table[table["number"].notna() & table["month"].str.endswith("月")]
    normals = table[list(NORMALS)].rename(columns=NORMALS).astype(float)
    normals["pressure"] = (100 * normals["pressure"]).round()
    normals.insert(0, "month", table["month"].str.removesuffix("月").astype(int))
    normals.insert(0, "number", table["number"].astype(int))
    normals["wind_direction"] = [22.5 * (WINDS.index(name) + 1) for name in table["wind_direction"]]
    normals = normals.drop_duplicates(["number", "month"]).sort_values(["number", "month"])
    normals.to_csv(PACKAGE / "normal" / "normals.csv", index=False, lineterminator="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
