"""Check the normal year against its normals, against observed years, and in an office's energy.

    python benchmarks/normal_year.py FOLDER

The observed years are warmer than the normals of 1991-2020. To allow for that, each month's temperatures are lowered by
the nine years' mean excess in that month, at the same relative humidity, before the office runs on them.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from speed import OFFICE, running

import eaplugin
from eaplugin.sources.normal.monthly import LENGTHS, MONTH, monthly
from eaplugin.sources.normal.normals import monthly_normals
from eaplugin.sources.stations import all_stations, find_station

sys.path.append(str(Path(__file__).parents[1] / "calibration"))
from fit_normal_year import main_statistics
from jma_years import STATIONS, YEARS, common_year, observed_years

OFFICES = (OFFICE, Path("idf_templates/daylighting.idf"))
ENERGY = ["Heating load", "Cooling load", "Lighting energy, electricity"]
KEPT = ["temp_air", "relative_humidity", "pressure", "ghi", "wind_speed", "wind_direction", "precipitation"]


def against_the_normals() -> None:
    rows = []
    for station in all_stations():
        year, normals = (
            common_year(eaplugin.WeatherProvider.from_station(station.number).source),
            monthly_normals(station),
        )
        days, mast = year["temp_air"].reshape(365, 24), (station.anemometer_height / 10) ** 0.25
        rows.append(
            pd.DataFrame(
                {
                    "mean temperature [K]": monthly(days) - normals["temp_mean"],
                    "daily maximum [K]": monthly(days.max(axis=1)) - normals["temp_max"],
                    "daily minimum [K]": monthly(days.min(axis=1)) - normals["temp_min"],
                    "radiation [%]": 100 * (monthly(year["ghi"]) * 0.0864 / normals["daily_mj"] - 1),
                    "humidity [points]": monthly(year["relative_humidity"]) - normals["relative_humidity"],
                    "precipitation [mm]": monthly(year["precipitation"]) * 24 * LENGTHS - normals["precipitation"],
                    "wind [%]": 100 * (monthly(year["wind_speed"]) * mast / normals["wind_speed"] - 1),
                }
            )
        )
    print("Largest error of any month at any station", pd.concat(rows).abs().max().round(2).to_string(), "", sep="\n")


def against_observed_years(data: Path, name: str, work: Path) -> None:
    years = [common_year(year) for year in observed_years(data, name)]
    normal = eaplugin.WeatherProvider.from_station(name, 15)
    seen, made = pd.DataFrame(map(main_statistics, years)), main_statistics(common_year(normal.source))
    print(name, pd.DataFrame({"normal year": made, "least": seen.min(), "most": seen.max()}).round(2), sep="\n")

    warmth = (
        np.mean([monthly(year["temp_air"]) for year in years], axis=0)
        - monthly_normals(find_station(name))["temp_mean"]
    )
    ends, cooled = pd.date_range("2017-01-01 01:00", periods=8760, freq="h"), []
    for year in years:
        table = pd.DataFrame(year, ends).assign(temp_air=year["temp_air"] - warmth[MONTH].repeat(24))[KEPT]
        cooled.append(eaplugin.WeatherProvider.from_frame(table, 15, station=name, stamps="end"))
    print(f"kWh; {len(YEARS)} years, {warmth.mean():.2f} K cooler")
    for office in OFFICES:
        (work / office.name).write_text(running(office.read_text(encoding="latin-1"), 1, 1, 12, 31), encoding="utf-8")
        results = eaplugin.sweep(work / office.name, [normal, *cooled], out=work / name)
        energy = results.pivot_table("value", "case", "metric", sort=False)[ENERGY]
        ours, theirs = energy.iloc[0], energy.iloc[1:]
        table = {"normal year": ours, "mean": theirs.mean(), "least": theirs.min(), "most": theirs.max()}
        table["%"] = 100 * (ours / theirs.mean() - 1)
        print(office.stem, pd.DataFrame(table).round(1), sep="\n", end="\n\n", flush=True)


if __name__ == "__main__":
    against_the_normals()
    with tempfile.TemporaryDirectory() as work:
        for name in STATIONS:
            against_observed_years(Path(sys.argv[1]) / "data", name, Path(work))
