"""Score synthesized minutes against observed ones, as the mean of three seeds.

    python benchmarks/minutes.py FOLDER [RECORD ...] [--months 1 5 9] [--donor] [--rivals] [--picture PICTURE.png]

Prints the figures of docs/accuracy.md. --rivals adds straight lines and a Gaussian copula, and needs solarspatialtools.
--picture needs matplotlib. To score a site that is left out, put its copy from calibration/leave_out.py on the path:

    PYTHONPATH=FITS/lyngby python benchmarks/minutes.py FOLDER lyngby_2017
"""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
from observed import DIRECT_AND_DIFFUSE, RECORDS, SEEDS, Record

from eaplugin import WeatherProvider

ALL_RECORDS = ("abashiri_2023_odd_months", "cachoeira_paulista_2017", *RECORDS, "singapore_2016", "bangkok_2024")
DONORS = {"lyngby_2017": "lyngby_2016", "los_angeles_2013": "los_angeles_2012"}
CLOUD_SPEED = 10.0  # m/s


def synthesized(hourly: Path, donor: Path | None = None) -> Iterator[pd.DataFrame]:
    """Yield eaplugin's minutes for each seed. They are the values that `eaplugin export --step 1` writes."""
    for seed in SEEDS:
        yield WeatherProvider.from_file(hourly, 1, seed=seed, donor=donor).frame()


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


def scores(record: Record, work: Path, arguments: argparse.Namespace) -> pd.DataFrame:
    """Return the scores of each method."""
    hourly = record.epw(work / "hourly.epw")
    hours = record.scorer.read_epw(hourly)
    methods = {"global only": synthesized(record.epw(work / "global.epw", unknown=DIRECT_AND_DIFFUSE))}
    if record.scorer.has_parts(record.minutes):
        methods["with parts"] = synthesized(hourly)
    if arguments.donor and record.name in DONORS:
        methods["--donor"] = synthesized(hourly, arguments.folder / "data" / "minute" / f"{DONORS[record.name]}.csv.gz")
    if arguments.rivals:
        methods["lines"] = [straight_lines(hours)]
        methods["copula"] = (copula(record, hours, seed) for seed in SEEDS)
    if arguments.picture and record.name == "lyngby_2017":
        versions = (record.minutes, straight_lines(hours), next(synthesized(hourly)))
        draw(
            dict(zip(("Observed", "Lines", "Ours"), (each["ghi"] for each in versions), strict=True)), arguments.picture
        )
    if arguments.months:
        record.minutes.loc[~record.minutes.index.month.isin(arguments.months), ["ghi", "dni", "dhi"]] = np.nan
    table = pd.DataFrame({name: pd.DataFrame(map(record.score, draws)).mean() for name, draws in methods.items()})
    if arguments.rivals:
        table.loc[~table.index.str.startswith("ghi"), "copula"] = np.nan  # it makes global irradiance only
    return table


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
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("records", nargs="*", default=ALL_RECORDS)
    parser.add_argument("--months", type=int, nargs="+", help="score the irradiance of these months alone")
    parser.add_argument("--donor", action="store_true")
    parser.add_argument("--rivals", action="store_true")
    parser.add_argument("--picture", type=Path)
    arguments = parser.parse_args()
    for name in arguments.records:
        with tempfile.TemporaryDirectory() as work:
            table = scores(Record(arguments.folder, name), Path(work), arguments)
        print(name, table.round(3).to_string(na_rep=""), sep="\n", end="\n\n", flush=True)
