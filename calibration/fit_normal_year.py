"""Fit the structure of the normal year, and write eaplugin/sources/normal/structure.json.

    python calibration/fit_normal_year.py DATA

DATA holds jma_hourly/ and jma_samples/. The autoregression and the daily cycles are taken straight from the observed
years. The parameters are then fitted one element at a time, so that each station's normal year has the statistics of
its observed years, less their warming. Temperature is also fitted to published design temperatures from Hokkaido to
Okinawa, and wind speed to one winter of seven small stations. Those parameters serve all places. Last, each station
that has hours gets its own, which are pulled towards them.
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
from normal_year_stages import FIRST_GUESS, SMALL_STATIONS_STAGE, STAGES, Guess, StationYear
from small_stations import WINTER_HOURS, observed_winters, wind_shape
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
    *("humidity in rain", "wide turns", "coincident wet bulb", "dew point for each K"),
    *("radiation spread", "persistence"),
)
DESIGN_TOLERANCE = 0.4  # K; the miss of a design temperature that counts as one standard deviation
#: K by which design temperatures may lie from those of the observed years, which are warmer than the normals.
DESIGN_LAG, DESIGN_LAG_TOLERANCE = 1.2, 0.1
#: The misses of `wind_shape` that count as one standard deviation: about as much as a city's winters differ.
WIND_SHAPE_TOLERANCE = np.array([0.02, 0.02, 0.03, 0.2, 0.03])
ITERATIONS = 12
LEAST_GAIN = 0.005  # of the sum of squares; an iteration that gains less has failed
#: No statistic's spread counts as less than this share of its size, and this is added so that none is 0.
LEAST_RELATIVE_SPREAD, ADDED_SPREAD = 0.004, 0.01
#: The steps over which slopes are taken, in a parameter's uncertainty. Counts move in whole numbers, so they must be
#: wide. A failed iteration goes on to the next one, and the last ends the stage.
SLOPE_STEPS = (0.5, 0.25, 0.1)
MOVE_SHARES = (1, 0.7, 0.5, 0.25, 0.1)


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


def tempered(off: Array) -> Array:
    """Return misses whose large ones cost in proportion to their size, and not to its square (the pseudo-Huber loss).

    In a fit that stations share, a large miss is a peculiarity of one site or instrument, which must not bend the
    seasonal terms.
    """
    return np.sign(off) * np.sqrt(2 * (np.hypot(1, off) - 1))


def misses(made: Statistics, mean: pd.Series, spread: pd.Series, is_shared: bool) -> Array:
    """Return how far each statistic lies from the observed years' mean, in units of their spread."""
    weights = [MAIN_WEIGHT if any(part in name for part in MAIN) else 1 for name in made]
    off = np.array([(value - mean[name]) / spread[name] for name, value in made.items()])
    return weights * (tempered(off) if is_shared else off)


def fit_stage(structure: Structure, guesses: dict[str, Guess], residuals: Callable[[Structure], Array]) -> Structure:
    """Fit some parameters by Gauss and Newton's method. Each iteration takes the best of some shares of its move."""
    first, uncertainty = np.array(list(guesses.values())).T

    def with_steps(steps: Array) -> Structure:
        values = [float(f"{value:.4g}") for value in first + uncertainty * steps]
        return structure._replace(parameters=structure.parameters._replace(**dict(zip(guesses, values, strict=True))))

    def misfit(steps: Array) -> Array:
        return np.concatenate([steps, residuals(with_steps(steps))])

    steps = np.zeros(len(guesses))
    here = misfit(steps)
    for width in SLOPE_STEPS:
        for _ in range(ITERATIONS):
            nudges = width * np.eye(len(steps))
            slopes = np.array([misfit(steps + nudge) - misfit(steps - nudge) for nudge in nudges]).T / (2 * width)
            move = -np.linalg.lstsq(slopes, here)[0]
            trials = [(misfit(steps + share * move), steps + share * move) for share in MOVE_SHARES]
            there, best = min(trials, key=lambda trial: trial[0] @ trial[0])
            gain = 1 - (there @ there) / (here @ here)
            if gain > 0:
                steps, here = best, there
            if gain < LEAST_GAIN:
                break
    return with_steps(steps)


def design_misses(temp_air: Array, years: list[Year]) -> Array:
    """Return how far design temperatures lie beyond `DESIGN_LAG` from those of the years as they were observed."""
    pooled = np.concatenate([year["temp_air"] for year in years])
    off = np.percentile(temp_air, statistics.PERCENTS) - np.percentile(pooled, statistics.PERCENTS)
    return np.maximum(np.abs(off) - DESIGN_LAG, 0) / DESIGN_LAG_TOLERANCE


def own_misses(made: Statistics, seen: pd.DataFrame, as_observed: Statistics) -> Array:
    """Return the further misses of a station's own fit: sunny days fewer than in any year, and lagging humidity."""
    too_few = [seen[name].min() - made[name] for name in made if name.startswith("days above")]
    lags = [as_observed[name] - made[name] - DESIGN_LAG for name in as_observed if name in made]
    return np.concatenate([MAIN_WEIGHT * np.maximum(too_few, 0), np.maximum(lags, 0) / DESIGN_LAG_TOLERANCE])


def design_humidity(years: list[Year]) -> Statistics:
    """Return the design dew points and the coincident wet bulb of all the years together."""
    pooled = {name: np.concatenate([year[name] for year in years]) for name in years[0]}
    dew_point = air.dew_point(air.vapour_pressure(pooled["temp_air"], pooled["relative_humidity"]))
    wet_bulb = statistics.coincident_wet_bulb(pooled)
    return statistics.tails("dew point", dew_point, (99, 99.6)) | {"coincident wet bulb": wet_bulb}


def fit_to_winters(
    structure: Structure, winters: dict[Station, Array], of_cities: Callable[[Structure], Array]
) -> Structure:
    """Fit how the wind's distribution depends on the site, to the small stations and the cities together."""
    shapes = {StationYear(station, structure): wind_shape(speed) for station, speed in winters.items()}

    def residuals(tried: Structure) -> Array:
        off = [wind_shape(place.speeds(tried)[WINTER_HOURS]) - shape for place, shape in shapes.items()]
        return np.concatenate([of_cities(tried), tempered(np.ravel(off / WIND_SHAPE_TOLERANCE))])

    return fit_stage(structure, SMALL_STATIONS_STAGE, residuals)


def fit_parameters(
    structure: Structure,
    observed: dict[Station, list[Year]],
    published: dict[Station, Array],
    winters: dict[Station, Array],
) -> Structure:
    """Fit to years, design temperatures and winters of wind, with a pull towards the structure's parameters."""
    places = {station: StationYear(station, structure) for station in observed}
    seen = {station: observed_statistics(station, years) for station, years in observed.items()}
    means = {station: table.mean() for station, table in seen.items()}
    humid = {station: design_humidity(years) for station, years in observed.items()}
    spread = usual_spread(list(seen.values()))
    for element, guesses in STAGES.items():
        design = {}
        if element is StationYear.temperature:
            design = {StationYear(station, structure): values for station, values in published.items()}

        def residuals(tried: Structure, element=element, design=design) -> Array:
            made = {station: element(place, tried) for station, place in places.items()}
            parts = [misses(made[station], means[station], spread, len(places) > 1) for station in places]
            if len(places) == 1:
                parts += [own_misses(made[station], seen[station], humid[station]) for station in places]
            if element is StationYear.temperature:
                parts += [design_misses(place.temp_air(tried), observed[station]) for station, place in places.items()]
            for place, values in design.items():
                parts.append((np.percentile(place.temp_air(tried), DESIGN_PERCENTS) - values) / DESIGN_TOLERANCE)
            return np.concatenate(parts)

        start = {name: guess._replace(value=getattr(structure.parameters, name)) for name, guess in guesses.items()}
        structure = fit_stage(structure, start, residuals)
        if element is StationYear.wind_speed and winters:
            structure = fit_to_winters(structure, winters, residuals)
        for place in places.values():
            place.remake(structure)
    return structure


def fit(observed: dict[Station, list[Year]], winters: dict[Station, Array], seed: int | None = None) -> Structure:
    """Return the structure for all places that these stations' years give."""
    published = {station: values for station, values in design_temperatures().items() if is_for_fitting(station)}
    return fit_parameters(fit_anomalies_and_cycles(observed, FIRST_GUESS, seed), observed, published, winters)


def fit_own(shared: Structure, station: Station, years: list[Year]) -> Structure:
    """Return a station's own structure. The second pass goes on where counts of whole days stopped the first."""
    structure = shared
    for _ in range(2):
        structure = fit_parameters(structure, {station: years}, {}, {})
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
    shared = fit(observed, observed_winters(data))
    write(shared, {station: fit_own(shared, station, years) for station, years in observed.items()})


if __name__ == "__main__":
    main(Path(sys.argv[1]))
