"""Score synthesized minutes against observed ones, beside straight lines and a Gaussian copula.

    python -m pip install solarspatialtools matplotlib
    python benchmarks/minutes.py FOLDER [PICTURE.png]

Prints the tables of docs/accuracy.md, and draws its picture. eaplugin's minutes come from its command line.
"""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
from observed import RECORDS, SEEDS, Record

DONORS = {"lyngby_2017": "lyngby_2016", "los_angeles_2013": "los_angeles_2012"}
DIRECT_AND_DIFFUSE = (14, 15)  # fields of an EPW row, counted from 0
CLOUD_SPEED = 10.0  # m/s


def synthesized(record: Record, hourly: Path, *options: object) -> Iterator[pd.DataFrame]:
    """Yield eaplugin's minutes for each seed."""
    for seed in SEEDS:
        out = hourly.with_name("minutes.epw")
        command = ["-m", "eaplugin", "export", "--weather", hourly, "--step", 1, "--seed", seed, "--out", out, *options]
        subprocess.run([sys.executable, *map(str, command)], check=True, stdout=subprocess.DEVNULL)
        yield record.scorer.read_epw(out)


def straight_lines(hours: pd.DataFrame) -> pd.DataFrame:
    """Interpolate as EnergyPlus does: irradiance between the hours' middles, and the rest between their ends."""
    ends = 60.0 * np.arange(1, len(hours) + 1)
    minutes = np.arange(1, 60 * len(hours) + 1)
    columns = {}
    for name in hours:
        times = ends - 30 if name in ("ghi", "dni", "dhi") else ends
        columns[name] = np.interp(minutes, times, hours[name])
    return pd.DataFrame(columns)


def copula(record: Record, hours: pd.DataFrame, seed: int) -> pd.DataFrame:
    """Downscale each hour's clear-sky index (Widén and Munkhammar 2019), with the package's own parameters."""
    from solarspatialtools.synthirrad.copula import DEFAULT_PARAMS, downscale

    clear = pvlib.clearsky.haurwitz(90 - record.minutes["altitude"])["ghi"].to_numpy().reshape(-1, 60)
    made = straight_lines(hours)
    times = record.minutes.index[:60]
    here = np.zeros(1)  # the east and north coordinates of the only sensor
    ghi = made["ghi"].to_numpy(copy=True).reshape(-1, 60)
    for hour in np.flatnonzero((clear.min(axis=1) > 0) & (hours["ghi"] > 0)):
        index = min(hours["ghi"][hour] / clear[hour].mean(), 1.2)
        shape = downscale(times, here, here, CLOUD_SPEED, 0, index, DEFAULT_PARAMS, seed * 10_000 + hour)[:, 0]
        shape = np.nan_to_num(shape, nan=1) * clear[hour] + 1e-9
        ghi[hour] = shape * hours["ghi"][hour] / shape.mean()
    return made.assign(ghi=ghi.ravel())


def scores(folder: Path, record: Record, work: Path) -> tuple[pd.DataFrame, dict[str, pd.Series]]:
    """Return the scores of each method, and three versions of global irradiance."""
    hourly = record.epw(work / "hourly.epw")
    hours = record.scorer.read_epw(hourly)
    ours = list(synthesized(record, hourly))
    methods = {
        "eaplugin": ours,
        "global only": synthesized(record, record.epw(work / "global.epw", unknown=DIRECT_AND_DIFFUSE)),
        "lines": [straight_lines(hours)],
        "copula": (copula(record, hours, seed) for seed in SEEDS),
    }
    if record.name in DONORS:
        donor = folder / "data" / "minute" / f"{DONORS[record.name]}.csv.gz"
        methods["--donor"] = synthesized(record, hourly, "--donor", donor)
    table = pd.DataFrame({name: pd.DataFrame(map(record.score, draws)).mean() for name, draws in methods.items()})
    table.loc[~table.index.str.startswith("ghi"), "copula"] = np.nan  # it makes global irradiance only
    for name in ("dni", "dhi"):
        table.loc[f"{name}_total", "eaplugin"] = np.mean([each[name].mean() for each in ours]) / hours[name].mean()
    return table, {"Observed": record.minutes["ghi"], "Lines": methods["lines"][0]["ghi"], "Ours": ours[0]["ghi"]}


def draw(series: dict[str, pd.Series], path: Path) -> None:
    """Draw the summer days whose observed ramps are at the 5th, 50th and 95th percentile."""
    import matplotlib.pyplot as plt

    days = {name: values.to_numpy()[: 365 * 1440].reshape(365, 1440) for name, values in series.items()}
    mid_may_to_mid_august = range(135, 227)
    summer = [day for day in mid_may_to_mid_august if np.isfinite(days["Observed"][day]).all()]
    ranked = sorted(summer, key=lambda day: np.abs(np.diff(days["Observed"][day])).sum())
    titles = ("Observed", "Straight lines between its hours", "SYNTHESIZED from its hours (seed 0)")
    figure, axes = plt.subplots(3, 3, figsize=(11, 6), sharex=True, sharey=True, layout="constrained")
    for column, day in enumerate(ranked[int(share * len(ranked))] for share in (0.05, 0.5, 0.95)):
        for row, (values, colour) in enumerate(zip(days.values(), ("#333333", "#d9730d", "#1f5fa8"), strict=True)):
            axes[row, column].plot(np.arange(1440) / 60, values[day], color=colour, linewidth=0.7)
            date = pd.Timestamp("2017-01-01") + pd.Timedelta(days=day)
            title = f"{titles[row]}, {date:%d %B}" if row == 0 else titles[row]
            axes[row, column].set_title(title, loc="left", fontsize=10)
    axes[0, 0].set(xlim=(3, 21), xticks=range(4, 21, 4))
    figure.supxlabel("Hour of the day, Lyngby 2017 (observations: DTU Climate Station)", fontsize=10)
    figure.supylabel("Global irradiance [W/m2]", fontsize=10)
    figure.savefig(path, dpi=90)


if __name__ == "__main__":
    for name in RECORDS:
        with tempfile.TemporaryDirectory() as work:
            table, series = scores(Path(sys.argv[1]), Record(Path(sys.argv[1]), name), Path(work))
        print(name, table.round(3).to_string(na_rep=""), sep="\n", end="\n\n", flush=True)
        if name == RECORDS[0] and sys.argv[2:]:
            draw(series, Path(sys.argv[2]))
