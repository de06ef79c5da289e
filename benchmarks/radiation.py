"""The errors of the models for direct and diffuse irradiance, longwave, PAR and UV.

python benchmarks/radiation.py FOLDER
"""

import io
import re
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from observed import Record

from eaplugin import WeatherProvider
from eaplugin.completion.sunlight import IntervalSun
from eaplugin.physics import spectrum
from eaplugin.physics.daylight import cloudless_index, igawa
from eaplugin.physics.separation import MODELS
from eaplugin.sources.stations import find_station

PUBLISHED = Path(__file__).parents[1] / "tests" / "published"
LONGWAVE_FIELD = 12


def errors(made: pd.Series, seen: pd.Series) -> dict[str, float]:
    off = (made - seen).dropna()
    return {"count": len(off), "mean": seen[off.index].mean(), "bias": off.mean(), "rms": np.sqrt((off**2).mean())}


def tsukuba(folder: Path, kind: str) -> pd.Series:
    """Return the hours of 2016 to 2018 [W/m2] from JMA's monthly tables, in which dots are night."""
    rows = []
    for path in sorted((folder / "data" / "tsukuba_radiation").glob(f"{kind}_*.txt")):
        days = [
            line for line in path.read_text(encoding="latin-1").splitlines() if re.match(r" {14}[ 1]\d[ \d]\d ", line)
        ]
        cells = "\n".join(" ".join(line[18:].split()[:24]).replace("...", "0") for line in days)
        rows.append(pd.read_csv(io.StringIO(cells), sep=" ", header=None).apply(pd.to_numeric, errors="coerce"))
    values = pd.concat(rows).to_numpy(float).ravel() * 1e4 / 3600
    return pd.Series(values, pd.date_range("2016-01-01 01:00", "2019-01-01", freq="h", tz="Etc/GMT-9"))


def at_tsukuba(folder: Path) -> None:
    """Global irradiance is the sum of the measured parts. The air is Tokyo's, 50 km away: the tables have none."""
    files = [folder / "data" / "jma_hourly" / f"tokyo_{year}.csv" for year in (2016, 2017, 2018)]
    air = WeatherProvider.from_file(files, 60).frame()[["temp_air", "relative_humidity", "precipitation"]]
    air = air.assign(wind_speed=2.0, wind_direction=180.0)
    dni, dhi, longwave = (tsukuba(folder, kind).set_axis(air.index) for kind in ("DR", "DF", "DL"))

    def completed(table: pd.DataFrame, **options: str) -> WeatherProvider:
        table.attrs = {}
        return WeatherProvider.from_frame(table, 60, station="Tsukuba", stamps="end", **options)

    light = IntervalSun.of(completed(air.assign(ghi=dhi.fillna(0))).source)
    ghi, high = dni * light.sine + dhi, light.elevation > 5
    rows = {}
    for model in MODELS:
        made = completed(air.assign(ghi=ghi.interpolate()), separation=model).frame()
        for name, seen in (("dni", dni), ("dhi", dhi)):
            rows[name, model] = errors(made[name], seen[high & ghi.notna()])
    rows["longwave", "kondo"] = errors(completed(air.assign(ghi=ghi.interpolate())).frame()["longwave_down"], longwave)
    print("Tsukuba, hours [W/m2]", pd.DataFrame(rows).T.sort_index().round(1), sep="\n", end="\n\n")


def spectra(table: pd.DataFrame, site: object, day: int) -> dict[str, np.ndarray]:
    light = (table[f"{part}_illuminance"].to_numpy() for part in ("global", "direct", "diffuse"))
    ghi, dhi, elevation = (table[name].to_numpy() for name in ("ghi", "dhi", "solar_elevation"))
    ozone = spectrum.ozone(site, np.full(len(table), float(day)))
    return spectrum.bands(*light, elevation, cloudless_index(ghi, dhi, elevation), ozone)


def at_brasilia(folder: Path, work: Path) -> None:
    record = Record(folder, "brasilia_2015_11")
    hours = WeatherProvider.from_file(record.epw(work / "hours.epw", unknown=(LONGWAVE_FIELD,)), 60).frame()
    weather = WeatherProvider.from_file(record.epw(work / "minutes.epw", 60), 1)
    minutes, seen = weather.frame(), record.minutes.reset_index()
    rows = {
        "longwave, hours [W/m2]": errors(
            pd.Series(hours["longwave_down"].to_numpy()), pd.Series(seen["lw_down"].to_numpy().reshape(-1, 60).mean(1))
        ),
        "PAR, minutes [umol/m2 s]": errors(
            pd.Series(spectra(minutes, weather.site, 320)["par_global"]), seen["par_umol"][seen["altitude"] > 5]
        ),
    }
    print("Brasilia", pd.DataFrame(rows).T.round(1), sep="\n", end="\n\n")


def on_the_printed_rows() -> None:
    given, printed = (pd.read_csv(PUBLISHED / f"table_11_{number}.csv") for number in (3, 4))
    table = pd.DataFrame({name: printed[f"{name}_kJ_m2h"] / 3.6 for name in ("ghi", "dni", "dhi")})
    table["solar_elevation"] = printed["solar_altitude_deg"]
    others = (given["etr_normal_kJ_m2h"] / 3.6, given["precipitable_water_mm"] / 10)
    light = igawa(*(column.to_numpy() for column in (*(table[name] for name in table), *others)))
    made, high = spectra(table.assign(**light._asdict()), find_station(460).site, 1), table["solar_elevation"] > 5
    rows = {}
    for column in printed.filter(regex="^(par|uv)"):
        factor = {"par": 1, "uva": 3.6, "uvb": 3600}[column[:3]]
        ours, theirs = factor * made["_".join(column.split("_")[:2])][high], printed[column][high]
        off = 100 * (ours / theirs[theirs > 0] - 1) if theirs.all() else np.array([np.nan])
        rows[column] = {"of the sum": 100 * (ours.sum() / theirs.sum() - 1), "least": off.min(), "most": off.max()}
    print(f"Table 11.4, {high.sum()} rows above 5 degrees [%]", pd.DataFrame(rows).T.round(1), sep="\n")


if __name__ == "__main__":
    at_tsukuba(Path(sys.argv[1]))
    with tempfile.TemporaryDirectory() as work:
        at_brasilia(Path(sys.argv[1]), Path(work))
    on_the_printed_rows()
