"""Compare the normal year with the observed years of Tokyo, Sapporo and Sendai.

    python benchmarks/normal_year.py FOLDER [left-out] [packaged] [offices]

FOLDER holds data/jma_hourly/ and data/jma_samples/. `left-out` fits the model anew without each station, and scores it
there. `packaged` scores the packaged model, in which each of the three has its own parameters. `offices` compares the
energy of two offices.

The observed years are warmer than the normals of 1991-2020. To allow for that, each month's temperatures are lowered by
the nine years' mean excess in that month, at the same relative humidity.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from speed import OFFICE, running

import eaplugin
from eaplugin.sources.normal.station_normals import monthly_normals
from eaplugin.sources.normal.structure import Structure, fitted_structure
from eaplugin.sources.stations import Station

sys.path.append(str(Path(__file__).parents[1] / "calibration"))
import year_statistics as statistics
from fit_normal_year import fit, observed_statistics, read_years
from jma_years import without_warming
from normal_year_stages import StationYear
from small_stations import observed_winters
from year_statistics import Year

OFFICES = (OFFICE, Path("idf_templates/daylighting.idf"))
ENERGY = ["Heating load", "Cooling load", "Lighting energy, electricity"]
MAIN_STATISTICS = [
    *(f"{name} {percent} %" for name in ("temperature", "dew point", "wind") for percent in statistics.PERCENTS),
    *("irradiance 99 %", "irradiance 99.6 %", "brightest hour", "highest temperature", "highest dew point"),
    *("wide turns above 3 m/s", "humidity in rain", "deepest snow"),
]
KEPT = ["temp_air", "relative_humidity", "pressure", "ghi", "wind_speed", "wind_direction", "precipitation"]


def against_observed_years(station: Station, years: list[Year], structure: Structure) -> None:
    place = StationYear(station, structure)
    made = pd.Series(statistics.of_year(place.year, place.normals, place.sun))
    seen = observed_statistics(station, years)
    as_observed = pd.DataFrame(statistics.of_year(year, place.normals, place.sun) for year in years)
    table = pd.DataFrame({"normal year": made, "least": seen.min(), "most": seen.max()})
    table["outside by"] = made - made.clip(seen.min(), seen.max())
    table["least, with warming"] = as_observed.min()
    table["most, with warming"] = as_observed.max()
    print(station, table.round(2).to_string(), sep="\n")
    outside = table["outside by"][MAIN_STATISTICS].round(2)
    print(f"Of {len(outside)} main statistics, these are outside: {outside[outside != 0].to_dict()}")

    def design(hours: np.ndarray) -> np.ndarray:
        return np.percentile(hours, statistics.PERCENTS)

    print(f"Design temperatures {statistics.PERCENTS}: {design(place.year['temp_air']).round(1)}")
    for title, chosen in (("as observed", years), ("less warming", without_warming(years, place.normals["temp_mean"]))):
        pooled = design(np.concatenate([year["temp_air"] for year in chosen]))
        print(f"  less those of the nine years, {title}: {(design(place.year['temp_air']) - pooled).round(2)}")
    print(flush=True)


def in_offices(station: Station, years: list[Year], work: Path) -> None:
    ends = pd.date_range("2017-01-01 01:00", periods=8760, freq="h")
    weathers = [eaplugin.WeatherProvider.from_station(station.number, 15)]
    for year in without_warming(years, monthly_normals(station)["temp_mean"]):
        table = pd.DataFrame(year, ends)[KEPT]
        weathers.append(eaplugin.WeatherProvider.from_frame(table, 15, station=station.number, stamps="end"))
    for office in OFFICES:
        (work / office.name).write_text(running(office.read_text(encoding="latin-1"), 1, 1, 12, 31), encoding="utf-8")
        results = eaplugin.sweep(work / office.name, weathers, out=work / station.site.name)
        energy = results.pivot_table("value", "case", "metric", sort=False)[ENERGY]
        ours, theirs = energy.iloc[0], energy.iloc[1:]
        table = {"normal year": ours, "mean": theirs.mean(), "least": theirs.min(), "most": theirs.max()}
        table["%"] = 100 * (ours / theirs.mean() - 1)
        print(f"{station}, {office.stem} [kWh]", pd.DataFrame(table).round(1), sep="\n", end="\n\n", flush=True)


def main(folder: Path, parts: list[str]) -> None:
    observed = read_years(folder / "data")
    for station, years in observed.items():
        if "left-out" in parts:
            others = {other: theirs for other, theirs in observed.items() if other != station}
            print("Left out of the fit:")
            against_observed_years(
                station, years, fit(others, observed_winters(folder / "data"), fitted_structure().seed)
            )
        if "packaged" in parts:
            print("The packaged model:")
            against_observed_years(station, years, fitted_structure(station.site.wmo))
        if "offices" in parts:
            with tempfile.TemporaryDirectory() as work:
                in_offices(station, years, Path(work))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:] or ["left-out", "packaged", "offices"])
