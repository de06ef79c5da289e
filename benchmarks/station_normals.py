"""Compare the stations' years, and the normals of `--site`, with JMA's published normals.

    python benchmarks/station_normals.py DATA [--no-years]

DATA holds stations/jma_monthly_normals.csv. It ends with status 1 if a month of a station's year misses its normal
temperature by more than 0.4 K, or if `--site` has more than 0.5 K rms. `--no-years` takes the normals that the years
are made from, which is much faster.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from eaplugin.sources.normal.mesh import normals_at
from eaplugin.sources.normal.monthly import LENGTHS, by_day, monthly
from eaplugin.sources.normal.normals import Normals
from eaplugin.sources.normal.radiation import MJ_A_DAY
from eaplugin.sources.normal.station_normals import monthly_normals, own_normals
from eaplugin.sources.normal.year import station_year
from eaplugin.sources.stations import Station, all_stations
from eaplugin.weather import Array

sys.path.append(str(Path(__file__).parents[1] / "calibration"))
from fit_harmonics import wind_at_present_heights
from jma_normals import published

MOST_AT_A_STATION, MOST_RMS_AT_A_SITE = 0.4, 0.5  # K
UNITS = {
    "temp_mean": "K",
    "temp_max": "K",
    "temp_min": "K",
    "relative_humidity": "points",
    "pressure": "Pa",
    "daily_mj": "%",
    "precipitation": "%",
    "sunshine": "%",
    "wind_speed": "%",
    "wind_direction": "degrees",
    "deepest_snow": "cm",
    "deepest_snow_of_year": "cm",
}


def at_standard_heights(data: Path) -> list[Normals]:
    tables = published(data)
    is_packaged = np.array([[station.observes_radiation] for station in all_stations()])
    tables["wind_speed"] = np.where(is_packaged, tables["wind_speed"], wind_at_present_heights(tables["wind_speed"]))
    return [
        station.to_standard_heights({name: table[row] for name, table in tables.items()})
        for row, station in enumerate(all_stations())
    ]


def months_of_year(station: Station) -> Normals:
    year = {name: column.to_numpy() for name, column in station_year(station).table.items()}
    return {
        "temp_mean": monthly(year["temp_air"]),
        "temp_max": monthly(by_day(year["temp_air"]).max(axis=1)),
        "temp_min": monthly(by_day(year["temp_air"]).min(axis=1)),
        "daily_mj": monthly(year["ghi"]) * MJ_A_DAY,
        "precipitation": monthly(year["precipitation"]) * 24 * LENGTHS,
        **{name: monthly(year[name]) for name in ("relative_humidity", "pressure", "wind_speed")},
    }


def error(name: str, made: Array, normal: Array) -> Array:
    if UNITS[name] == "%":
        return 100 * np.log(made / normal)
    if UNITS[name] == "cm":  # months without snow say nothing
        return np.where(made + normal > 0, made - normal, np.nan)
    return (made - normal + 180) % 360 - 180 if UNITS[name] == "degrees" else made - normal


def report(title: str, made: dict[Station, Normals], normals: dict[Station, Normals]) -> pd.DataFrame:
    rows = {}
    for name, unit in UNITS.items():
        errors = {
            str(each): error(name, ours[name], normals[each][name]) for each, ours in made.items() if name in ours
        }
        months = pd.DataFrame(errors).T.stack().dropna()
        if len(months):
            rows[name] = {
                "unit": unit,
                "stations": months.index.get_level_values(0).nunique(),
                "bias": months.mean(),
                "rms": np.sqrt((months**2).mean()),
                "worst": months.abs().max(),
                "at": months.abs().idxmax()[0],
            }
    table = pd.DataFrame.from_dict(rows, orient="index")
    print(f"\n{title}", table.round(3).to_string(), sep="\n")
    return table


def from_own_temperature_and_sunshine(station: Station) -> Normals:
    """Return the estimates that a small station gets, as if this one were such."""
    known = {
        name: own for name, own in own_normals(station).items() if name in ("temp_mean", "sunshine", "precipitation")
    }
    return {
        name: values for name, values in normals_at(station.site, known, without=station).items() if name not in known
    }


def main(data: Path, with_years: bool) -> int:
    stations = all_stations()
    normals = dict(zip(stations, at_standard_heights(data), strict=True))
    made = {station: station.to_standard_heights(monthly_normals(station)) for station in stations}
    if with_years:
        made = {station: ours | months_of_year(station) for station, ours in made.items()}

    the_48 = report("The 48 stations", {each: made[each] for each in stations if each.observes_radiation}, normals)
    others = report("The others", {each: made[each] for each in stations if not each.observes_radiation}, normals)
    report(
        "Estimates, each station left out",
        {each: from_own_temperature_and_sunshine(each) for each in stations},
        normals,
    )
    sites = report(
        "--site, each station left out", {each: normals_at(each.site, without=each) for each in stations}, normals
    )
    worst = max(the_48["worst"]["temp_mean"], others["worst"]["temp_mean"])
    return 1 if worst > MOST_AT_A_STATION or sites["rms"]["temp_mean"] > MOST_RMS_AT_A_SITE else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), with_years="--no-years" not in sys.argv))
