"""Fit the estimates of snow and radiation, and write eaplugin/sources/normal/mesh.json.

    python calibration/fit_mesh.py DATA

DATA holds stations/jma_monthly_normals.csv. benchmarks/station_normals.py measures the result.
"""

import json
import sys
from pathlib import Path

import numpy as np
from jma_normals import published
from scipy.optimize import least_squares

from eaplugin.sources.normal.estimates import deepest_snow, radiation_from_sunshine
from eaplugin.sources.normal.normals import Normals
from eaplugin.sources.stations import all_stations
from eaplugin.weather import Array

TARGET = Path(__file__).parents[1] / "eaplugin" / "sources" / "normal" / "mesh.json"
FIRST_GUESS = {"falls_below": 0, "falls_width": 1.5, "lasts_below": 0, "lasts_width": 2, "scale": 1, "exponent": 0.8}


def snow_parameters(normals: Normals) -> dict[str, float]:
    """Fit the square roots of the depths, so that the deepest packs do not decide everything."""
    tables = [normals[name] for name in ("temp_mean", "precipitation", "deepest_snow")]
    whole = np.isfinite(tables).all(axis=(0, 2))
    temp_mean, precipitation, depth = (table[whole] for table in tables)

    def errors(tried: Array) -> Array:
        estimate = deepest_snow(temp_mean, precipitation, dict(zip(FIRST_GUESS, tried, strict=True)))
        return (np.sqrt(estimate) - np.sqrt(depth)).ravel()

    return dict(zip(FIRST_GUESS, least_squares(errors, list(FIRST_GUESS.values())).x.round(3), strict=True))


def snow_excess(normals: Normals) -> float:
    snowiest, of_year = normals["deepest_snow"].max(axis=1), normals["deepest_snow_of_year"][:, 0]
    snowy = (snowiest > 0) & np.isfinite(of_year)
    return round(np.median((of_year - snowiest)[snowy] / np.sqrt(snowiest[snowy])), 2)


def radiation_ratios(normals: Normals) -> dict[int, list[float]]:
    """Return each radiation station's normals over their estimates from its sunshine."""
    return {
        station.number: (radiation / radiation_from_sunshine(station.site, sunshine)).round(3).tolist()
        for station, radiation, sunshine in zip(all_stations(), normals["daily_mj"], normals["sunshine"], strict=True)
        if station.observes_radiation
    }


def main(data: Path) -> None:
    normals = published(data)
    fitted = {
        "snow": snow_parameters(normals),
        "snow_excess": snow_excess(normals),
        "radiation_ratio": radiation_ratios(normals),
    }
    TARGET.write_text(json.dumps(fitted).replace("], ", "],\n") + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
