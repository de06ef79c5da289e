"""The estimates of humidity and pressure from the nearest observatories, with each observatory left out in turn.

    python benchmarks/neighbours.py ../shared/data/stations/jma_monthly_normals.csv

Each month's normals stand for one day of constant weather, so this measures a month's error, not an hour's.
"""

import datetime as dt
import sys

import numpy as np
import pandas as pd

from eaplugin.errors import InputError
from eaplugin.ingest.timeline import Reading, midnight
from eaplugin.physics import air
from eaplugin.provenance import Origin
from eaplugin.sources.neighbours import with_estimates
from eaplugin.sources.stations import all_stations

STARTS = midnight(dt.date(2020, 1, 1)) + 60 * np.arange(12 * 24)
OWN = {"wind_speed": 2.0, "wind_direction": 90.0, "sunshine_duration": 0.0, "precipitation": 0.0}


def normals_of(table, station):
    rows = table[table["station_no"] == station.block][:12]  # the thirteenth row is the year's
    temp_air, vapour, pressure = (
        pd.to_numeric(rows[name].str.rstrip(" @"), errors="coerce").to_numpy().repeat(24)
        for name in ("temperature", "steam_pressure", "air_pressure_land")
    )
    if len(rows) != 12 or np.isnan(temp_air + vapour + pressure).any():
        return None
    humidity = 100 * 100 * vapour / air.saturation_pressure(temp_air)
    return station.to_standard_heights(
        {"temp_air": temp_air, "relative_humidity": humidity, "pressure": 100 * pressure}
    )


def reading(station, values):
    return Reading(station.site, Origin(station.site.name, "observed", ""), 60, STARTS, values)


def main(path):
    table = pd.read_csv(path, dtype=str)
    normals = {station: normals_of(table, station) for station in all_stations() if station.is_observatory}
    normals = {station: values for station, values in normals.items() if values}

    def year_of(station, year):
        if station not in normals:
            raise InputError("no normals")
        return [reading(station, normals[station])]

    errors = {}
    for station, truth in normals.items():
        own = {name: np.full(len(STARTS), value) for name, value in OWN.items()} | {"temp_air": truth["temp_air"]}
        (estimate,) = with_estimates([reading(station, own)], station, year_of)
        if "pressure" in estimate.values:
            errors[str(station)] = [estimate.values[name] - truth[name] for name in ("relative_humidity", "pressure")]
    print(f"{len(errors)} of {len(normals)} observatories have neighbours")
    for position, name in enumerate(("relative humidity [%]", "pressure [Pa]")):
        error = pd.DataFrame({station: both[position] for station, both in errors.items()})
        rms = np.sqrt((error**2).mean())
        print(f"{name}: mean {error.mean(axis=None):.1f}, rms {np.sqrt((rms**2).mean()):.1f}")
        print("  worst:", rms.nlargest(6).round(1).to_dict())


if __name__ == "__main__":
    main(sys.argv[1])
