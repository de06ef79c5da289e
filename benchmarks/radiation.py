"""The errors of the models for direct and diffuse irradiance, longwave, PAR and UV.

    python benchmarks/radiation.py FOLDER [PAYERNE]

FOLDER holds the observations: data/tsukuba_radiation/, data/jma_hourly/, and the minutes that observed.py reads.
PAYERNE is BSRN's file of Payerne for June 2016, which pvlib's source package has as tests/data/bsrn-pay0616.dat.gz.
"""

import io
import re
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from observed import Record
from pvlib.iotools import read_bsrn

from eaplugin import WeatherProvider
from eaplugin.completion.interval_sun import IntervalSun
from eaplugin.physics import air, spectrum
from eaplugin.physics.separation import MODELS
from eaplugin.physics.sun import sun_by_minute
from eaplugin.sources.station_lookup import find_station
from eaplugin.weather import MINUTES_A_DAY, Site

PUBLISHED = Path(__file__).parents[1] / "tests" / "published"
LONGWAVE_FIELD = 12  # of an EPW row, counted from 0
LOWEST_ELEVATION = 5  # degrees; measurements under a lower sun are unreliable
SAPPORO = 460  # the station of the EA document's printed tables
MID_JUNE = 167  # the day of the year
MID_NOVEMBER = 320  # the day of the year

KJ_AN_HOUR = 3.6  # in 1 W
#: Table 11.4 has PAR in umol/m2 s, UV-A in kJ/m2 h, and UV-B in J/m2 h.
TO_PRINTED_UNIT = {"par": 1, "uva": KJ_AN_HOUR, "uvb": 1000 * KJ_AN_HOUR}

# In JMA's monthly radiation tables, a day's row has its date in the first 18 columns, and then its 24 hours.
DAY_ROW = re.compile(r" {14}[ 1]\d[ \d]\d ")
DATE_WIDTH = 18
JOULES_A_UNIT = 1e4  # the values are in 0.01 MJ/m2


def errors(estimated: pd.Series, observed: pd.Series) -> dict[str, float]:
    """Return the count and the observed mean of the rows that have both values, with the bias and the rms error."""
    error = (estimated - observed).dropna()
    return {
        "count": len(error),
        "mean": observed[error.index].mean(),
        "bias": error.mean(),
        "rms": np.sqrt((error**2).mean()),
    }


def read_tsukuba(folder: Path, element: str) -> np.ndarray:
    """Return the hours of 2016 to 2018 [W/m2] from JMA's monthly tables, in which dots are night."""
    months = []
    for path in sorted((folder / "data" / "tsukuba_radiation").glob(f"{element}_*.txt")):
        days = [line for line in path.read_text(encoding="latin-1").splitlines() if DAY_ROW.match(line)]
        text = "\n".join(" ".join(line[DATE_WIDTH:].split()[:24]) for line in days)
        cells = pd.read_csv(io.StringIO(text.replace("...", "0")), sep=" ", header=None)
        months.append(cells.apply(pd.to_numeric, errors="coerce"))
    return pd.concat(months).to_numpy(float).ravel() * JOULES_A_UNIT / 3600


def at_tsukuba(folder: Path) -> None:
    """Global irradiance is the sum of the measured parts. The air is Tokyo's, 50 km away: the tables have none."""
    files = [folder / "data" / "jma_hourly" / f"tokyo_{year}.csv" for year in (2016, 2017, 2018)]
    tokyo = WeatherProvider.from_file(files, 60).frame()[["temp_air", "relative_humidity", "precipitation"]]
    tokyo = tokyo.assign(wind_speed=2.0, wind_direction=180.0)  # a source needs wind, but these models do not use it
    dni = pd.Series(read_tsukuba(folder, "DR"), tokyo.index)
    dhi = pd.Series(read_tsukuba(folder, "DF"), tokyo.index)
    longwave = pd.Series(read_tsukuba(folder, "DL"), tokyo.index)

    def completed(ghi: pd.Series, separation: str = "dirint") -> WeatherProvider:
        table = tokyo.assign(ghi=ghi)
        table.attrs = {}  # they describe Tokyo
        return WeatherProvider.from_frame(table, 60, station="Tsukuba", stamps="end", separation=separation)

    sun = IntervalSun.of(completed(dhi.fillna(0)).source)
    ghi = dni * sun.sine + dhi
    compared = (sun.elevation > LOWEST_ELEVATION) & ghi.notna()
    rows = {}
    for model in MODELS:
        estimated = completed(ghi.interpolate(), model).frame()
        rows["dni", model] = errors(estimated["dni"], dni[compared])
        rows["dhi", model] = errors(estimated["dhi"], dhi[compared])
    rows["longwave", "kondo"] = errors(completed(ghi.interpolate()).frame()["longwave_down"], longwave)
    print("Tsukuba, hours [W/m2]", pd.DataFrame(rows).T.sort_index().round(1), sep="\n", end="\n\n")


def par_and_uv(
    table: pd.DataFrame, site: Site, day_of_year: int, names: tuple[str, ...] = spectrum.BANDS
) -> pd.DataFrame:
    """Return PAR and UV for a table with the columns of `Weather`."""
    ozone = spectrum.ozone(site, np.full(len(table), float(day_of_year)))
    columns = {name: column.to_numpy() for name, column in table.items()}
    return pd.DataFrame(spectrum.bands(columns, ozone, names), table.index)


def percent_errors_by_sky(estimated: pd.Series, observed: pd.Series, table: pd.DataFrame) -> pd.DataFrame:
    """Return the bias and the rms error in % of the mean, for all minutes and for some kinds of sky."""
    elevation = table["solar_elevation"]
    clearness = table["ghi"] / (table["dni_extra"] * np.sin(np.radians(elevation)))
    skies = {
        "all": elevation > LOWEST_ELEVATION,
        "sunny (dni over 500)": table["dni"] > 500,
        "no sun (dni under 5)": table["dni"] < 5,
        "dark (clearness under 0.15)": clearness < 0.15,
        "sun below 20 degrees": elevation < 20,
    }
    rows = pd.DataFrame({sky: errors(estimated, observed[chosen & skies["all"]]) for sky, chosen in skies.items()}).T
    rows[["bias", "rms"]] = 100 * rows[["bias", "rms"]].div(rows["mean"], axis=0)
    return rows.round({"count": 0, "mean": 3, "bias": 1, "rms": 1})


def at_payerne(path: Path) -> None:
    """The station's UV-B meter weights the spectrum as sunburn does, so it is compared with erythemal UV."""
    measured, place = read_bsrn(path, logical_records=("0100", "0500"))
    site = Site("Payerne", place["latitude"], place["longitude"], place["altitude"], 0)
    sun = sun_by_minute(site, measured.index[0].date(), len(measured) // MINUTES_A_DAY)
    dew_point = air.dew_point(air.vapour_pressure(measured["temp_air"], measured["relative_humidity"]).to_numpy())
    table = measured[["ghi", "dni", "dhi"]].clip(lower=0)
    table = table.assign(solar_elevation=sun.elevation, dni_extra=sun.dni_extra, snow_depth=0.0)
    table = table.assign(precipitable_water=air.precipitable_water(dew_point)).dropna()
    estimated = par_and_uv(table, site, MID_JUNE, ("uva", "erythemal"))
    measured["uvb_global"] /= 1000  # the file has it in mW/m2
    for ours, theirs in {"uva_global": "uva_global", "erythemal_global": "uvb_global"}.items():
        scores = percent_errors_by_sky(estimated[ours], measured[theirs][table.index], table)
        print(f"Payerne, {ours}, minutes [W/m2, %]", scores, sep="\n", end="\n\n")


def at_brasilia(folder: Path, work: Path) -> None:
    record = Record(folder, "brasilia_2015_11")
    observed = record.minutes.reset_index()

    hours = WeatherProvider.from_file(record.epw(work / "hours.epw", unknown=(LONGWAVE_FIELD,)), 60).frame()
    longwave = pd.Series(hours["longwave_down"].to_numpy())
    observed_longwave = pd.Series(observed["lw_down"].to_numpy().reshape(-1, 60).mean(axis=1))

    minutes = WeatherProvider.from_file(record.epw(work / "minutes.epw", 60), 1)
    table = minutes.frame().reset_index(drop=True)
    par = par_and_uv(table, minutes.site, MID_NOVEMBER)["par_global"]

    longwave_errors = pd.Series(errors(longwave, observed_longwave)).round(1)
    print("Brasilia, longwave, hours [W/m2]", longwave_errors.to_string(), sep="\n", end="\n\n")
    par_errors = percent_errors_by_sky(par, observed["par_umol"], table)
    print("Brasilia, PAR, minutes [umol/m2 s, %]", par_errors, sep="\n", end="\n\n")


def weather_of_the_printed_rows() -> pd.DataFrame:
    """Return the weather of table 11.3, whose rows are those of table 11.4."""
    printed = pd.read_csv(PUBLISHED / "table_11_3.csv")
    return pd.DataFrame({name: printed[f"{name}_kJ_m2h"] / KJ_AN_HOUR for name in ("ghi", "dni", "dhi")}).assign(
        solar_elevation=printed["solar_altitude_deg"],
        dni_extra=printed["etr_normal_kJ_m2h"] / KJ_AN_HOUR,
        precipitable_water=printed["precipitable_water_mm"] / 10,
        snow_depth=printed["snow_depth_cm"],
    )


def on_the_printed_rows() -> None:
    printed = pd.read_csv(PUBLISHED / "table_11_4.csv")
    estimated = par_and_uv(weather_of_the_printed_rows(), find_station(SAPPORO).site, day_of_year=1)
    compared = printed["solar_altitude_deg"] > LOWEST_ELEVATION
    rows = {}
    for column in printed.filter(regex="^(par|uv)"):
        band, part, *_ = column.split("_")
        ours = TO_PRINTED_UNIT[band] * estimated[f"{band}_{part}"][compared]
        theirs = printed[column][compared]
        rows[column] = {"of the sum": 100 * (ours.sum() / theirs.sum() - 1)}
        if (theirs > 0).all():
            percent = 100 * (ours / theirs - 1)
            rows[column] |= {"least": percent.min(), "most": percent.max()}
    title = f"Table 11.4, {compared.sum()} rows above {LOWEST_ELEVATION} degrees [%]"
    print(title, pd.DataFrame(rows).T.round(1), sep="\n")


if __name__ == "__main__":
    at_tsukuba(Path(sys.argv[1]))
    with tempfile.TemporaryDirectory() as work:
        at_brasilia(Path(sys.argv[1]), Path(work))
    if len(sys.argv) > 2:
        at_payerne(Path(sys.argv[2]))
    on_the_printed_rows()
