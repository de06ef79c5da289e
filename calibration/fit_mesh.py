"""Fit the regression of monthly normals on position, and write eaplugin/sources/normal/mesh.json.

    python calibration/fit_mesh.py DATA

DATA holds stations/. Every other station of JMA's table, in the order of their numbers, is left out of the fit, and
the errors printed are at those. The 48 packaged stations are in neither half.
"""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from eaplugin.physics.air import LAPSE_RATE
from eaplugin.sources.normal.mesh import as_regressed, normals_at, position_terms
from eaplugin.sources.normal.normals import Normals, monthly_normals
from eaplugin.sources.stations import all_stations, by_nearness
from eaplugin.weather import Site

TARGET = Path(__file__).parents[1] / "eaplugin" / "sources" / "normal" / "mesh.json"
COLUMNS = {
    "temperature": "temp_mean",
    "temperature_max": "temp_max",
    "temperature_min": "temp_min",
    "precipitation": "precipitation",
    "sunshine": "sunshine",
    "global_solar_radiation": "daily_mj",
    "moisture": "relative_humidity",
}
RIDGE = 0.3


def other_stations(data: Path) -> list[tuple[Site, Normals]]:
    places = pd.read_csv(data / "stations" / "amedas_stations_all.csv", dtype={"block_no": str})
    places = places.drop_duplicates("block_no").set_index("block_no")
    table = pd.read_csv(data / "stations" / "jma_monthly_normals.csv", dtype=str)
    table = table[table["month"].str.endswith("月")].drop_duplicates(["station_no", "month"]).set_index("station_no")
    table = table[list(COLUMNS)].apply(lambda cells: pd.to_numeric(cells.str.strip(" @"), errors="coerce"))
    numbers = sorted(set(table.index) & set(places.index) - {each.site.wmo for each in all_stations()})
    return [
        (
            Site(number, *places.loc[number, ["latitude_decimal", "longitude_decimal", "elevation"]].astype(float), 9),
            {name: table.loc[number, column].to_numpy() for column, name in COLUMNS.items()},
        )
        for number in numbers
    ]


def fit(stations: list[tuple[Site, Normals]]) -> dict[str, dict[str, object]]:
    terms = np.array([position_terms(site) for site, _ in stations])
    seen = [as_regressed(normals, site.elevation) for site, normals in stations]
    away, nearest = zip(*(by_nearness(site.latitude, site.longitude)[0] for site, _ in stations), strict=True)
    ours = {
        each: (position_terms(each.site), as_regressed(monthly_normals(each), each.site.elevation))
        for each in all_stations()
    }
    fitted: dict[str, dict[str, object]] = {"terms": {}, "fading_km": {}}
    for name in seen[0]:
        values = np.array([each[name] for each in seen])
        known = np.isfinite(values).all(axis=1)
        x = np.vstack([terms[known], [each[0] for each in ours.values()]])
        y = np.vstack([values[known], [each[1][name] for each in ours.values()]])
        penalty = np.diag([0.0] * 5 + [RIDGE] * (x.shape[1] - 5))
        weights = np.linalg.solve(x.T @ x + penalty, x.T @ y).round(3)
        residuals = np.array([ours[each][1][name] - ours[each][0] @ weights for each in nearest])[known]
        left = values[known] - terms[known] @ weights
        errors = {
            km: ((left - residuals * np.exp(-np.array(away)[known, None] / km)) ** 2).mean() for km in range(5, 200, 5)
        }
        fitted["terms"][name], fitted["fading_km"][name] = weights.T.tolist(), min(errors, key=errors.__getitem__)
    return fitted


def report(stations: list[tuple[Site, Normals]]) -> None:
    rows = []
    for site, seen in stations:
        nearest = by_nearness(site.latitude, site.longitude)[0][1]
        theirs, colder = monthly_normals(nearest), LAPSE_RATE * (site.elevation - nearest.site.elevation)
        lapsed = theirs | {name: values - colder for name, values in theirs.items() if name.startswith("temp")}
        for method, made in (("--site", normals_at(site)), ("nearest", theirs), ("nearest, lapsed", lapsed)):
            for name, values in seen.items():
                off = made[name] - values if name.startswith(("temp", "rel")) else 100 * np.log(made[name] / values)
                rows.append((name, method, (off**2).mean()))
    errors = pd.DataFrame(rows, columns=["element", "method", "square"]).groupby(["element", "method"])["square"]
    print("rms of monthly errors [K, points or %]")
    print(np.sqrt(errors.mean()).unstack().round(2).assign(stations=errors.count().unstack()["nearest"]).to_string())


def main(data: Path) -> None:
    stations = other_stations(data)
    TARGET.write_text(json.dumps(fit(stations[::2])).replace("], ", "],\n") + "\n", encoding="utf-8")
    report(stations[1::2])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
