"""Fit the fluctuation model on observed minutes, and write eaplugin/minutes/parameters.json.

    python calibration/fit_fluctuations.py DATA

DATA holds minute/lyngby_2016.csv.gz and minute/los_angeles_2012.csv.gz; every other record is kept for checking.
Each year is reduced to hours and synthesized again. The fit matches the sizes of ramps and the spread within
hours, class by class of hour, and the distributions of global and direct irradiance. It takes a few minutes.
"""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from eaplugin.minutes.complete import complete
from eaplugin.minutes.parameters import AirParameters, SkyParameters
from eaplugin.minutes.sky import irradiance
from eaplugin.minutes.states import states
from eaplugin.minutes.window import Window
from eaplugin.physics.air import vapour_pressure
from eaplugin.weather import ELEMENTS, Array, Mask, Origin, Remark, Site, assemble

TARGET = Path(__file__).parents[1] / "eaplugin" / "minutes" / "parameters.json"
COLUMNS = {"rh": "relative_humidity", "wind_dir": "wind_direction"}
USED = ["ghi", "dni", "dhi", "temp_air", "relative_humidity", "wind_speed", "wind_direction"]
QUANTILES = np.linspace(0.025, 0.975, 20)

# Lowest, first guess and highest.
SKY = (
    SkyParameters(3, -0.5, 0.05, 0.7, -9, -9, -9, -9, -9, 3, -1, 0, 0),
    SkyParameters(20, 0.2, 0.3, 0.95, -1, 0.1, 4, 2, 0.1, 20, -0.3, 0.2, 0.1),
    SkyParameters(90, 1, 1.5, 1.15, 9, 9, 15, 15, 9, 60, 1, 1, 1),
)
AIR = (
    AirParameters(2, -0.5, 0, 0, 0, 0, 2, -0.5, 0, 0, 0),
    AirParameters(15, 0.6, 0.2, 0.12, 8, 30, 20, 0.1, 0.1, 0.1, 0.01),
    AirParameters(90, 2, 1, 0.5, 30, 90, 90, 2, 1, 1, 0.1),
)

Fitted = TypeVar("Fitted", SkyParameters, AirParameters)


class Record:
    """A year of observed minutes, as rows of 60, and the window of its hourly values."""

    def __init__(self, path: Path) -> None:
        place = json.loads(pd.read_csv(path, nrows=0, sep="\t", quoting=3).columns[0].lstrip("# "))
        site = Site(**place)
        table = pd.read_csv(path, skiprows=1, index_col=0, parse_dates=True).rename(columns=COLUMNS)
        table.index = table.index.tz_localize(None) + pd.Timedelta(hours=site.utc_offset)
        first = table.index[0].floor("D")
        table = table.reindex(pd.date_range(first, table.index[-1].ceil("D"), freq="min")[1:], columns=USED)
        table["relative_humidity"] = table["relative_humidity"].clip(1, 100)
        self.seen = {name: table[name].to_numpy().reshape(-1, 60) for name in USED}
        whole = table.interpolate(limit_direction="both").fillna(3.0)  # Lyngby has no wind
        rows = {name: whole[name].to_numpy().reshape(-1, 60) for name in USED}
        hourly = {name: x.mean(axis=1) if ELEMENTS[name].kind == "mean" else x[:, -1] for name, x in rows.items()}
        source = complete(assemble(site, Origin(path.name, "observed", ""), first.date(), 60, hourly, Remark.OBSERVED))
        self.window = Window(source, range(source.days), seed=0)
        self.hourly = hourly

    def by_hour(self, minutes: Array) -> Array:
        return minutes[self.window.core].reshape(-1, 60)


def variability(hours: Array) -> Array:
    """Return each hour's mean one-minute ramp, mean five-minute ramp, and standard deviation."""
    fives = hours.reshape(-1, 12, 5).mean(axis=2)
    return np.stack([np.abs(np.diff(hours)).mean(axis=1), np.abs(np.diff(fives)).mean(axis=1), hours.std(axis=1)], 1)


def misfit(made: Array, seen: Array, classes: Array, keep: Mask) -> Array:
    """Return how far the variability of each class of hours, and of all hours, is from the observed."""
    keep = keep & np.isfinite(seen).all(axis=1)
    if keep.sum() < 100:
        return np.zeros(0)
    ours, theirs = (pd.DataFrame(variability(x[keep])).groupby(classes[keep]) for x in (made, seen))
    weight = np.sqrt(ours.size() / keep.sum()).to_numpy()[:, None]
    floor = 0.15 * theirs.sum().sum() / keep.sum()
    by_class = weight * np.log((ours.mean() + floor) / (theirs.mean() + floor)).to_numpy()
    return np.concatenate([by_class.ravel(), np.log(ours.sum().sum() / theirs.sum().sum())])


def sky_residuals(record: Record, parameters: SkyParameters) -> Array:
    made = {name: record.by_hour(x) for name, x in irradiance(record.window, parameters).items()}
    high = record.by_hour(record.window.sun.elevation).min(axis=1) > 5
    beam = record.hourly["dni"]
    change = np.abs(np.diff(beam, prepend=0)) + np.abs(np.diff(beam, append=0))
    classes = np.digitize(beam, [10, 100, 300, 500, 700, 850]) * 100 + np.digitize(change, [100, 300]) * 10
    classes += record.by_hour(record.window.sine).mean(axis=1) > 0.5
    residuals = [misfit(made[name], record.seen[name], classes, high) for name in ("ghi", "dni")]
    residuals.append(0.4 * misfit(made["dhi"], record.seen["dhi"], classes, high))
    for name in ("ghi", "dni"):
        keep = high & np.isfinite(record.seen[name]).all(axis=1)
        ours, theirs = made[name][keep], record.seen[name][keep]
        residuals.append((np.quantile(ours, QUANTILES) - np.quantile(theirs, QUANTILES)) / 150)
        largest = [np.quantile(np.abs(np.diff(x)), 0.99) for x in (ours, theirs)]
        residuals.append(np.log([largest[0] / largest[1]]))
    return np.concatenate(residuals)


def air_residuals(record: Record, parameters: AirParameters) -> Array:
    made = {name: record.by_hour(x) for name, x in states(record.window, parameters).items()}
    by_wind = np.digitize(record.hourly["wind_speed"], [0.5, 1, 2, 3, 5])
    by_sun = np.digitize(record.hourly["ghi"], [1, 200, 500])
    every = np.ones(len(by_sun), dtype=bool)

    def vapour(x: dict[str, Array]) -> Array:
        return np.log(vapour_pressure(x["temp_air"], x["relative_humidity"]))

    def heading(x: dict[str, Array]) -> Array:
        return np.unwrap(x["wind_direction"], period=360)

    return np.concatenate(
        [
            misfit(made["wind_speed"], record.seen["wind_speed"], by_wind, every),
            misfit(heading(made), heading(record.seen), by_wind, record.seen["wind_speed"].min(axis=1) > 0.3),
            misfit(made["temp_air"], record.seen["temp_air"], by_sun, every),
            0.5 * misfit(vapour(made), vapour(record.seen), by_sun, every),
        ]
    )


def fit(
    residuals: Callable[[Record, Fitted], Array], records: list[Record], limits: tuple[Fitted, Fitted, Fitted]
) -> dict[str, float]:
    lowest, guess, highest = limits

    def stacked(numbers: Array) -> Array:
        return np.concatenate([residuals(record, type(guess)(*numbers)) for record in records])

    scale = np.subtract(highest, lowest)
    result = least_squares(stacked, guess, bounds=(lowest, highest), x_scale=scale, diff_step=0.02, max_nfev=25)
    print(f"{type(guess).__name__}: cost {result.cost:.4f}")
    return {name: float(f"{value:.4g}") for name, value in zip(guess._fields, result.x, strict=True)}


def main(data: Path) -> None:
    records = [Record(data / "minute" / f"{name}.csv.gz") for name in ("lyngby_2016", "los_angeles_2012")]
    parameters = {"sky": fit(sky_residuals, records, SKY), "air": fit(air_residuals, records, AIR)}
    TARGET.write_text(json.dumps(parameters, indent=2) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
