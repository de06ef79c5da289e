"""Fit the structure of the normal year, and write eaplugin/sources/normal/structure.json.

    python calibration/fit_normal_year.py DATA

DATA holds jma_hourly/. The autoregression and the daily cycles are taken straight from the observed years. The
parameters are then fitted one element at a time, so that each station's normal year has the statistics of its observed
years, less their warming. Temperature is also fitted to published design temperatures from Hokkaido to Okinawa.
Those parameters serve all places. Last, each station that has hours gets its own, which are pulled towards them.
"""

import json
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import year_statistics as statistics
from design_temperatures import DESIGN_PERCENTS, design_temperatures, is_for_fitting
from fit_anomalies import fit_anomalies_and_cycles
from jma_years import STATIONS, common_year, observed_years, without_warming
from normal_year_stages import FIRST_GUESS, STAGES, Guess, StationYear
from year_statistics import Statistics, Year

from eaplugin.physics import air
from eaplugin.sources.normal.radiation import year_sun
from eaplugin.sources.normal.station_normals import monthly_normals
from eaplugin.sources.normal.structure import Structure
from eaplugin.sources.station_lookup import find_station
from eaplugin.sources.stations import Station
from eaplugin.weather import Array

TARGET = Path(__file__).parents[1] / "eaplugin" / "sources" / "normal" / "structure.json"

#: The statistics that matter most to a building count this many times.
MAIN_WEIGHT = 2.5
#: Parts of those statistics' names.
MAIN = (
    *("0.4 %", "99.6 %", "temperature 1 %", "temperature 99 %", "dew point 1 %", "dew point 99 %"),
    *("irradiance 99 %", "wind 1 %", "wind 99 %", "highest", "brightest"),
    *("humidity in rain", "wide turns", "radiation spread", "persistence"),
)
DESIGN_TOLERANCE = 0.4  # K; the miss of a design temperature that counts as one standard deviation
#: K by which design temperatures may lie from those of the observed years, which are warmer than the normals.
DESIGN_LAG, DESIGN_LAG_TOLERANCE = 1.2, 0.1
ITERATIONS = 5
LEAST_GAIN = 0.02  # of the sum of squares; a stage ends after an iteration that gains less
#: No statistic's spread counts as less than this share of its size, and this is added so that none is 0.
LEAST_RELATIVE_SPREAD, ADDED_SPREAD = 0.004, 0.01
SLOPE_STEP = 0.25  # of a parameter's uncertainty; counts move in whole numbers, so the differences must be wide


def observed_statistics(station: Station, years: list[Year]) -> pd.DataFrame:
    """Return a row of statistics for each observed year, less the years' warming."""
    normals = monthly_normals(station)
    cooled = without_warming(years, normals["temp_mean"])
    return pd.DataFrame(statistics.of_year(year, normals, year_sun(station.site)) for year in cooled)


def usual_spread(seen: list[pd.DataFrame]) -> pd.Series:
    """Return how much each statistic varies between years. Stations share it, so that a steady one does not rule."""
    years = pd.concat(seen)
    variance = sum(table.var(ddof=0) for table in seen) / len(seen)
    return np.hypot(np.sqrt(variance), LEAST_RELATIVE_SPREAD * years.abs().mean()) + ADDED_SPREAD


def misses(made: Statistics, mean: pd.Series, spread: pd.Series) -> Array:
    """Return how far each statistic lies from the observed years' mean, in units of their spread."""
    weights = [MAIN_WEIGHT if any(part in name for part in MAIN) else 1 for name in made]
    return weights * np.array([(value - mean[name]) / spread[name] for name, value in made.items()])


def fit_stage(structure: Structure, guesses: dict[str, Guess], residuals: Callable[[Structure], Array]) -> Structure:
    """Fit some parameters by Gauss and Newton's method. A step that makes the fit worse is halved."""
    first, uncertainty = np.array(list(guesses.values())).T

    def with_steps(steps: Array) -> Structure:
        values = [float(f"{value:.4g}") for value in first + uncertainty * steps]
        return structure._replace(parameters=structure.parameters._replace(**dict(zip(guesses, values, strict=True))))

    def misfit(steps: Array) -> Array:
        return np.concatenate([steps, residuals(with_steps(steps))])

    steps = np.zeros(len(guesses))
    here = misfit(steps)
    for _ in range(ITERATIONS):
        nudges = SLOPE_STEP * np.eye(len(steps))
        slopes = np.array([misfit(steps + nudge) - misfit(steps - nudge) for nudge in nudges]).T / (2 * SLOPE_STEP)
        move = -np.linalg.lstsq(slopes, here)[0]
        for share in (1, 0.5, 0.25):
            there = misfit(steps + share * move)
            if there @ there < here @ here:
                break
        else:
            break
        gain = 1 - (there @ there) / (here @ here)
        steps = steps + share * move
        here = there
        if gain < LEAST_GAIN:
            break
    return with_steps(steps)


def design_misses(temp_air: Array, years: list[Year]) -> Array:
    """Return how far design temperatures lie beyond `DESIGN_LAG` from those of the years as they were observed."""
    pooled = np.concatenate([year["temp_air"] for year in years])
    off = np.percentile(temp_air, statistics.PERCENTS) - np.percentile(pooled, statistics.PERCENTS)
    return np.maximum(np.abs(off) - DESIGN_LAG, 0) / DESIGN_LAG_TOLERANCE


def own_misses(made: Statistics, seen: pd.DataFrame, as_observed: Statistics) -> Array:
    """Return the further misses of a station's own fit: sunny days fewer than in any year, and lagging dew points."""
    too_few = [seen[name].min() - made[name] for name in made if name.startswith("days above")]
    lags = [as_observed[name] - made[name] - DESIGN_LAG for name in as_observed if name in made]
    return np.concatenate([MAIN_WEIGHT * np.maximum(too_few, 0), np.maximum(lags, 0) / DESIGN_LAG_TOLERANCE])


def design_dew_points(years: list[Year]) -> Statistics:
    vapour = np.concatenate([air.vapour_pressure(year["temp_air"], year["relative_humidity"]) for year in years])
    return statistics.tails("dew point", air.dew_point(vapour), (99, 99.6))


def fit_parameters(
    structure: Structure, observed: dict[Station, list[Year]], published: dict[Station, Array]
) -> Structure:
    """Fit to observed years and to published design temperatures, with a pull towards the structure's parameters."""
    places = {station: StationYear(station, structure) for station in observed}
    seen = {station: observed_statistics(station, years) for station, years in observed.items()}
    means = {station: table.mean() for station, table in seen.items()}
    dew_points = {station: design_dew_points(years) for station, years in observed.items()}
    spread = usual_spread(list(seen.values()))
    for element, guesses in STAGES.items():
        design = {}
        if element is StationYear.temperature:
            design = {StationYear(station, structure): values for station, values in published.items()}

        def residuals(tried: Structure, element=element, design=design) -> Array:
            made = {station: element(place, tried) for station, place in places.items()}
            parts = [misses(made[station], means[station], spread) for station in places]
            if len(places) == 1:
                parts += [own_misses(made[station], seen[station], dew_points[station]) for station in places]
            if element is StationYear.temperature:
                parts += [design_misses(place.temp_air(tried), observed[station]) for station, place in places.items()]
            for place, values in design.items():
                parts.append((np.percentile(place.temp_air(tried), DESIGN_PERCENTS) - values) / DESIGN_TOLERANCE)
            return np.concatenate(parts)

        start = {name: guess._replace(value=getattr(structure.parameters, name)) for name, guess in guesses.items()}
        structure = fit_stage(structure, start, residuals)
        for place in places.values():
            place.remake(structure)
    return structure


def fit(observed: dict[Station, list[Year]], seed: int | None = None) -> Structure:
    """Return the structure for all places that these stations' years give."""
    published = {station: values for station, values in design_temperatures().items() if is_for_fitting(station)}
    return fit_parameters(fit_anomalies_and_cycles(observed, FIRST_GUESS, seed), observed, published)


def fit_own(shared: Structure, station: Station, years: list[Year]) -> Structure:
    """Return a station's own structure. The second pass goes on where counts of whole days stopped the first."""
    structure = shared
    for _ in range(2):
        structure = fit_parameters(structure, {station: years}, {})
    return structure


def write(shared: Structure, own: dict[Station, Structure]) -> None:
    stored = {name: part.tolist() if isinstance(part, np.ndarray) else part for name, part in shared._asdict().items()}
    stored["parameters"] = shared.parameters._asdict()
    stored["own_parameters"] = {station.site.wmo: its.parameters._asdict() for station, its in own.items()}
    text = json.dumps(stored).replace("], ", "],\n").replace("}, ", "},\n")
    TARGET.write_text(text + "\n", encoding="utf-8")


def read_years(data: Path) -> dict[Station, list[Year]]:
    return {find_station(name): list(map(common_year, observed_years(data, name))) for name in STATIONS}


def main(data: Path) -> None:
    observed = read_years(data)
    shared = fit(observed)
    write(shared, {station: fit_own(shared, station, years) for station, years in observed.items()})


if __name__ == "__main__":
    main(Path(sys.argv[1]))
