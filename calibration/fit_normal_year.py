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
from typing import NamedTuple

import numpy as np
import pandas as pd
import year_statistics as statistics
from design_temperatures import DESIGN_PERCENTS, design_temperatures, is_for_fitting
from fit_anomalies import fit_anomalies_and_cycles
from jma_years import STATIONS, common_year, observed_years, without_warming
from year_statistics import Statistics, Year

from eaplugin.physics import air
from eaplugin.sources.normal.humidity import hourly_humidity
from eaplugin.sources.normal.monthly import by_day
from eaplugin.sources.normal.parameters import Parameters
from eaplugin.sources.normal.precipitation import hourly_precipitation, wetness
from eaplugin.sources.normal.radiation import daily_irradiance, hourly_irradiance, year_sun
from eaplugin.sources.normal.station_normals import monthly_normals
from eaplugin.sources.normal.structure import Structure, standardized
from eaplugin.sources.normal.temperature import hourly_temperature
from eaplugin.sources.normal.wind import hourly_wind_direction, hourly_wind_speed
from eaplugin.sources.normal.year import hourly_pressure, hours_of_year
from eaplugin.sources.station_lookup import find_station
from eaplugin.sources.stations import Station
from eaplugin.weather import Array

TARGET = Path(__file__).parents[1] / "eaplugin" / "sources" / "normal" / "structure.json"

#: The statistics that matter most to a building count this many times.
MAIN_WEIGHT = 2.5
MAIN = ("0.4 %", "99.6 %", "ure 1 %", "point 1 %", "ure 99 %", "point 99 %", "ance 99 %", "wind 1 %", "wind 99 %")
MAIN += ("highest", "brightest", "humidity in rain", "wide turns", "radiation spread", "persistence")
DESIGN_TOLERANCE = 0.4  # K; the miss of a design temperature that counts as one standard deviation
#: K by which design temperatures may lie from those of the observed years, which are warmer than the normals.
DESIGN_LAG, DESIGN_LAG_TOLERANCE = 1.2, 0.1
ITERATIONS = 5
SLOPE_STEP = 0.25  # of a parameter's uncertainty; counts move in whole numbers, so the differences must be wide


class Place:
    """A station and its normal year. Each method makes one element anew, and returns its statistics."""

    def __init__(self, station: Station, structure: Structure) -> None:
        self.site = station.site
        self.normals = station.to_standard_heights(monthly_normals(station))
        self.sun = year_sun(station.site)
        self.anomalies = structure.daily_anomalies()
        self.remake(structure)

    def remake(self, structure: Structure) -> None:
        self.year = hours_of_year(self.site, self.normals, structure)
        self.daily_ghi = by_day(self.year["ghi"]).mean(axis=1)
        self.wetness = wetness(self.year["precipitation"])

    def radiation(self, structure: Structure) -> Statistics:
        anomaly = standardized(self.anomalies.sun, structure.parameters.sun_persistence)
        days = daily_irradiance(self.normals, self.sun, structure.parameters, anomaly)
        ghi = hourly_irradiance(self.normals, self.sun, structure, days, self.wetness)
        return statistics.of_radiation({"ghi": ghi}, self.sun)

    def rain(self, structure: Structure) -> Statistics:
        rain = hourly_precipitation(self.normals, structure, self.anomalies, self.sun, self.daily_ghi)
        return statistics.of_rain({"precipitation": rain})

    def temp_air(self, structure: Structure) -> Array:
        return hourly_temperature(
            self.normals, structure, self.anomalies, self.sun, self.site.elevation, self.daily_ghi, self.wetness
        )

    def temperature(self, structure: Structure) -> Statistics:
        return statistics.of_temperature(self.year | {"temp_air": self.temp_air(structure)})

    def humidity(self, structure: Structure) -> Statistics:
        temp_air, wind_speed = self.year["temp_air"], self.year["wind_speed"]
        humidity = hourly_humidity(self.normals, structure, self.anomalies, temp_air, self.wetness, wind_speed)
        return statistics.of_humidity(self.year | {"relative_humidity": humidity})

    def pressure(self, structure: Structure) -> Statistics:
        return statistics.of_pressure({"pressure": hourly_pressure(self.normals, structure.parameters, self.anomalies)})

    def wind_speed(self, structure: Structure) -> Statistics:
        speed = hourly_wind_speed(self.normals, structure, self.anomalies, self.sun)
        return statistics.of_wind_speed({"wind_speed": speed})

    def wind_direction(self, structure: Structure) -> Statistics:
        speed = self.year["wind_speed"]
        direction = hourly_wind_direction(self.normals, structure, self.anomalies, speed, self.site.latitude)
        return statistics.of_wind_direction(self.year | {"wind_direction": direction}, self.normals)


class Guess(NamedTuple):
    """A parameter's first value and its uncertainty. The pull towards it settles what the statistics leave open."""

    value: float
    uncertainty: float


#: The elements in the order in which they are made, each with its parameters.
STAGES: dict[Callable[[Place, Structure], Statistics], dict[str, Guess]] = {
    Place.radiation: {
        "clear_sky": Guess(0.98, 0.02),
        "clear_sky_by_vapour": Guess(-0.04, 0.02),
        "clear_sky_by_height": Guess(0.05, 0.03),
        "dullest_day": Guess(0.06, 0.01),
        "clearest_day": Guess(1.0, 0.015),
        "johnson_factor": Guess(0.85, 0.15),
        "johnson_factor_by_warmth": Guess(-0.05, 0.05),
        "sunless_days": Guess(0.7, 0.25),
        "sun_persistence": Guess(-0.05, 0.05),
        "passing_clouds": Guess(2.0, 0.4),
        "cloud_enhancement": Guess(0.06, 0.015),
        "overcast_hour": Guess(0.35, 0.1),
    },
    Place.rain: {
        "rain": Guess(0.7, 0.2),
        "rain_by_warmth": Guess(0.4, 0.15),
        "rain_by_total": Guess(0.2, 0.1),
        "rain_by_sunshine": Guess(0.5, 0.5),
        "rain_by_day": Guess(1.2, 0.4),
        "rain_by_day_and_sunshine": Guess(1, 1),
        "rain_skew": Guess(1.6, 0.4),
    },
    Place.temperature: {
        "temperature_spread": Guess(2.6, 0.3),
        "temperature_spread_by_warmth": Guess(0, 0.1),
        "temperature_spread_in_spring": Guess(0.05, 0.1),
        "temperature_spread_by_sunshine": Guess(-0.5, 0.4),
        "temperature_spread_in_frost": Guess(0.1, 0.2),
        "temperature_spread_by_annual_range": Guess(0.4, 0.2),
        "temperature_skew": Guess(0.05, 0.1),
        "temperature_skew_by_warmth": Guess(0, 0.1),
        "temperature_skew_by_sunshine": Guess(0, 0.4),
        "warmest_day": Guess(29, 1),
        "least_headroom": Guess(0.5, 0.7),
        "temperature_persistence": Guess(0, 0.08),
        "temperature_by_hour": Guess(0.23, 0.06),
        "range_by_sun": Guess(0.65, 0.15),
        "range_by_sun_and_warmth": Guess(0.2, 0.15),
        "range_by_sun_and_sunshine": Guess(0.5, 0.4),
        "range_spread": Guess(0.22, 0.05),
        "range_spread_by_warmth": Guess(-0.2, 0.15),
        "range_spread_by_sunshine": Guess(-0.5, 0.6),
        "range_in_frost": Guess(0.1, 0.1),
    },
    Place.wind_speed: {
        "wind_by_day": Guess(0.7, 0.2),
        "wind_cycle": Guess(0.6, 0.2),
        "wind_cycle_by_warmth": Guess(0.1, 0.1),
        "wind_spread": Guess(0.58, 0.08),
        "wind_spread_by_warmth": Guess(-0.04, 0.02),
        "wind_exponent": Guess(0.35, 0.08),
    },
    Place.humidity: {
        "dew_follows_air": Guess(0.1, 0.1),
        "dryness_spread": Guess(2.6, 0.5),
        "dryness_spread_by_depression": Guess(0.7, 0.25),
        "dryness_spread_by_warmth": Guess(0, 0.1),
        "dryness_spread_in_spring": Guess(0.1, 0.1),
        "dryness_by_hour": Guess(0.55, 0.15),
        "saturation_width": Guess(1.5, 0.3),
        "least_depression": Guess(-0.7, 0.6),
        # As between the seasons of one station. The differences between stations lie in their sites and instruments.
        "least_depression_by_warmth": Guess(-0.2, 0.02),
        "least_depression_by_wind": Guess(0.5, 0.1),
        "least_depression_scatter": Guess(0.6, 0.15),
        "moistening_by_rain": Guess(2, 0.5),
        "dew_headroom": Guess(5, 0.7),
    },
    Place.pressure: {"pressure_spread": Guess(590, 80), "pressure_spread_by_warmth": Guess(-0.25, 0.1)},
    Place.wind_direction: {
        "prevailing_flow": Guess(0.4, 0.2),
        "prevailing_flow_by_speed": Guess(0.3, 0.2),
        "cross_flow": Guess(0.5, 0.15),
        "warm_flow": Guess(0.2, 0.15),
        "eddies": Guess(0.6, 0.2),
        "turning": Guess(15, 4),
        "turning_by_speed": Guess(1.3, 0.3),
        "turning_spread": Guess(0.6, 0.15),
        "fronts": Guess(0.007, 0.005),
    },
}
FIRST_GUESS = Parameters(**{name: guess.value for stage in STAGES.values() for name, guess in stage.items()})


def observed_statistics(station: Station, years: list[Year]) -> pd.DataFrame:
    """Return a row of statistics for each observed year, less the years' warming."""
    normals = monthly_normals(station)
    cooled = without_warming(years, normals["temp_mean"])
    return pd.DataFrame(statistics.of_year(year, normals, year_sun(station.site)) for year in cooled)


def usual_spread(seen: list[pd.DataFrame]) -> pd.Series:
    """Return how much each statistic varies between years. Stations share it, so that a steady one does not rule."""
    years = pd.concat(seen)
    variance = sum(table.var(ddof=0) for table in seen) / len(seen)
    return np.hypot(np.sqrt(variance), 0.004 * years.abs().mean()) + 0.01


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
        if gain < 0.02:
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
    places = {station: Place(station, structure) for station in observed}
    seen = {station: observed_statistics(station, years) for station, years in observed.items()}
    means = {station: table.mean() for station, table in seen.items()}
    dew_points = {station: design_dew_points(years) for station, years in observed.items()}
    spread = usual_spread(list(seen.values()))
    for element, guesses in STAGES.items():
        design = {}
        if element is Place.temperature:
            design = {Place(station, structure): values for station, values in published.items()}

        def residuals(tried: Structure, element=element, design=design) -> Array:
            made = {station: element(place, tried) for station, place in places.items()}
            parts = [misses(made[station], means[station], spread) for station in places]
            if len(places) == 1:
                parts += [own_misses(made[station], seen[station], dew_points[station]) for station in places]
            if element is Place.temperature:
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
