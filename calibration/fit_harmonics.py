"""Write normals.csv and harmonics.json in eaplugin/sources/normal/: the 48 stations' normals, and the others' curves.

    python calibration/fit_harmonics.py DATA

DATA holds stations/jma_monthly_normals.csv. Run station_periods.py first, and fit_mesh.py next.
"""

import datetime as dt
import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from jma_normals import published
from scipy.optimize import least_squares

from eaplugin.physics.wind import wind_at_height
from eaplugin.sources.normal.harmonics import LOGARITHMIC, as_curves, harmonic_terms
from eaplugin.sources.normal.normals import NORMAL_ELEMENTS, Normals
from eaplugin.sources.station_history import period_on
from eaplugin.sources.stations import all_stations, distances_km
from eaplugin.weather import Array

FOLDER = Path(__file__).parents[1] / "eaplugin" / "sources" / "normal"
TERMS, SNOW_TERMS = harmonic_terms(9), harmonic_terms(5)
LEAST_MONTHS = 6
END_OF_NORMALS = dt.date(2020, 12, 31)
#: Temperature errors count with their fourth power, which keeps the worst month near.
TEMPERATURE_POWER = 4
#: A slight pull towards 0 settles the coefficients that a few snowy months leave open.
SNOW_RIDGE = 0.02


def write_radiation_stations(normals: Normals) -> None:
    tables = [
        pd.DataFrame({"number": station.number, "month": range(1, 13)} | {n: normals[n][row] for n in NORMAL_ELEMENTS})
        for row, station in enumerate(all_stations())
        if station.observes_radiation
    ]
    pd.concat(tables).to_csv(FOLDER / "normals.csv", index=False, float_format="%.7g", lineterminator="\n")


def wind_at_present_heights(speeds: Array) -> Array:
    """Many anemometers were raised after the years of the normals."""
    then = [period_on(station, END_OF_NORMALS).station.anemometer_height for station in all_stations()]
    rows = zip(speeds, then, all_stations(), strict=True)
    return np.array([wind_at_height(months, height, station.anemometer_height) for months, height, station in rows])


def completed(table: Array, row: int) -> Array:
    """Give a station's missing months the course of the nearest station that has all twelve."""
    site = all_stations()[row].site
    distances = np.where(np.isfinite(table).all(axis=1), distances_km(site.latitude, site.longitude), np.inf)
    nearest = table[distances.argmin()]
    return np.where(np.isfinite(table[row]), table[row], nearest + np.nanmean(table[row] - nearest))


def fitted_curve(name: str, months: Array, common: Array) -> Array:
    terms = SNOW_TERMS if name == "deepest_snow" else TERMS
    coefficients = np.linalg.lstsq(terms.T, months - common)[0]

    def errors(tried: Array) -> Array:
        return common + tried @ terms - months

    if name == "temp_mean":
        coefficients = least_squares(lambda tried: np.abs(errors(tried)) ** (TEMPERATURE_POWER / 2), coefficients).x
    if name == "deepest_snow" and months.any():  # below 0, the curve stands for no snow
        coefficients = least_squares(
            lambda tried: np.append(np.where(months > 0, errors(tried), errors(tried).clip(0)), SNOW_RIDGE * tried),
            coefficients,
        ).x
    if name in LOGARITHMIC:  # keep the year's total
        coefficients[0] += np.log(np.exp(months).sum() / np.exp(common + coefficients @ terms).sum())
    return coefficients


def fitted_element(name: str, table: Array) -> dict[str, object]:
    common = np.zeros(12) if name == "deepest_snow" else table[np.isfinite(table).all(axis=1)].mean(axis=0).round(3)
    decimals = 3 if name in LOGARITHMIC else 2
    curves = {
        station.amedas: (fitted_curve(name, completed(table, row), common).round(decimals) + 0.0).tolist()
        for row, station in enumerate(all_stations())
        if np.isfinite(table[row]).sum() >= LEAST_MONTHS and not station.observes_radiation
    }
    return {"common": common.tolist(), "stations": curves}


def main(data: Path) -> None:
    normals = published(data)
    write_radiation_stations(normals)
    normals["wind_speed"] = wind_at_present_heights(normals["wind_speed"])
    fitted = {name: fitted_element(name, table) for name, table in as_curves(normals).items()}
    text = json.dumps(fitted, separators=(",", ":")).replace("],", "],\n")
    (FOLDER / "harmonics.json").write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
