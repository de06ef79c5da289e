"""Fit the structure of the normal year, and write eaplugin/sources/normal/structure.json.

    python calibration/fit_normal_year.py DATA

DATA holds jma_hourly/. The autoregression and the daily cycles are taken straight from the observed years. The
parameters are then fitted one element at a time, so that each station's normal year has the statistics of its observed
years, less their warming. Temperature is also fitted to published design temperatures from Hokkaido to Okinawa.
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

from eaplugin.sources.normal.humidity import hourly_humidity
from eaplugin.sources.normal.monthly import by_day
from eaplugin.sources.normal.normals import monthly_normals
from eaplugin.sources.normal.parameters import Parameters
from eaplugin.sources.normal.precipitation import hourly_precipitation, wetness
from eaplugin.sources.normal.radiation import daily_irradiance, hourly_irradiance, year_sun
from eaplugin.sources.normal.structure import Structure, standardized
from eaplugin.sources.normal.temperature import hourly_temperature
from eaplugin.sources.normal.wind import hourly_wind_direction, hourly_wind_speed
from eaplugin.sources.normal.year import hourly_pressure, hours_of_year
from eaplugin.sources.stations import Station, find_station
from eaplugin.weather import Array

TARGET = Path(__file__).parents[1] / "eaplugin" / "sources" / "normal" / "structure.json"

#: The statistics that matter most to a building count this many times.
MAIN_WEIGHT = 2.5
MAIN = ("0.4 %", "99.6 %", "ure 1 %", "point 1 %", "ure 99 %", "point 99 %", "ance 99 %", "wind 99 %")
MAIN += ("highest", "brightest", "humidity in rain", "wide turns", "radiation spread", "persistence")
DESIGN_TOLERANCE = 0.4  # K; the miss of a design temperature that counts as one standard deviation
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
        humidity = hourly_humidity(self.normals, structure, self.anomalies, self.year["temp_air"], self.wetness)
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
        "cloud_enhancement": Guess(0.04, 0.015),
        "overcast_hour": Guess(0.35, 0.1),
    },
    Place.rain: {
        "rain": Guess(0.7, 0.2),
        "rain_by_warmth": Guess(0.4, 0.15),
        "rain_by_total": Guess(0.2, 0.1),
        "rain_by_sunshine": Guess(0.5, 0.5),
        "rain_by_day": Guess(1.2, 0.4),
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
    Place.humidity: {
        "dew_follows_air": Guess(0.1, 0.1),
        "dryness_spread": Guess(2.6, 0.5),
        "dryness_spread_by_depression": Guess(0.7, 0.25),
        "dryness_spread_by_warmth": Guess(0, 0.1),
        "dryness_spread_in_spring": Guess(0.1, 0.1),
        "dryness_by_hour": Guess(0.55, 0.15),
        "saturation_width": Guess(1.5, 0.3),
        "least_depression": Guess(-0.5, 1),
        "least_depression_by_range": Guess(-3, 2),
        "moistening_by_rain": Guess(2, 0.5),
        "dew_headroom": Guess(5, 0.7),
    },
    Place.pressure: {"pressure_spread": Guess(590, 80), "pressure_spread_by_warmth": Guess(-0.25, 0.1)},
    Place.wind_speed: {
        "wind_by_day": Guess(0.7, 0.2),
        "wind_cycle": Guess(0.6, 0.2),
        "wind_cycle_by_warmth": Guess(0.1, 0.1),
        "wind_spread": Guess(0.58, 0.08),
        "wind_exponent": Guess(0.35, 0.08),
    },
    Place.wind_direction: {
        "prevailing_flow": Guess(0.4, 0.2),
        "prevailing_flow_by_speed": Guess(0.3, 0.2),
        "cross_flow": Guess(0.5, 0.15),
        "warm_flow": Guess(0.2, 0.15),
        "eddies": Guess(0.6, 0.2),
        "turning": Guess(15, 4),
        "turning_by_speed": Guess(1.3, 0.3),
    },
}
FIRST_GUESS = Parameters(**{name: guess.value for stage in STAGES.values() for name, guess in stage.items()})


def observed_statistics(station: Station, years: list[Year]) -> pd.DataFrame:
    """Return a row of statistics for each observed year, less the years' warming."""
    normals = monthly_normals(station)
    cooled = without_warming(years, normals["temp_mean"])
    return pd.DataFrame(statistics.of_year(year, normals, year_sun(station.site)) for year in cooled)


def misses(made: Statistics, seen: pd.DataFrame) -> Array:
    """Return how far each statistic lies from the observed years' mean, in units of their spread."""
    values = seen[list(made)].to_numpy()
    weights = [MAIN_WEIGHT if any(part in name for part in MAIN) else 1 for name in made]
    spread = np.hypot(values.std(axis=0), 0.004 * np.abs(values).mean(axis=0)) + 0.01
    return weights * (np.array(list(made.values())) - values.mean(axis=0)) / spread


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
        slopes = np.array([misfit(steps + SLOPE_STEP * way) - here for way in np.eye(len(steps))]).T / SLOPE_STEP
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


def fit(observed: dict[Station, list[Year]], seed: int | None = None) -> Structure:
    """Return the structure that these stations' years give."""
    structure = fit_anomalies_and_cycles(observed, FIRST_GUESS, seed)
    seen = {Place(station, structure): observed_statistics(station, years) for station, years in observed.items()}
    published = {station: values for station, values in design_temperatures().items() if is_for_fitting(station)}
    for element, guesses in STAGES.items():
        design = {}
        if element is Place.temperature:
            design = {Place(station, structure): values for station, values in published.items()}

        def residuals(tried: Structure, element=element, design=design) -> Array:
            parts = [misses(element(place, tried), table) for place, table in seen.items()]
            for place, values in design.items():
                parts.append((np.percentile(place.temp_air(tried), DESIGN_PERCENTS) - values) / DESIGN_TOLERANCE)
            return np.concatenate(parts)

        structure = fit_stage(structure, guesses, residuals)
        for place in seen:
            place.remake(structure)
    return structure


def write(structure: Structure) -> None:
    stored = {
        name: part.tolist() if isinstance(part, np.ndarray) else part for name, part in structure._asdict().items()
    }
    text = json.dumps(stored | {"parameters": structure.parameters._asdict()})
    TARGET.write_text(text.replace("], ", "],\n") + "\n", encoding="utf-8")


def read_years(data: Path) -> dict[Station, list[Year]]:
    return {find_station(name): list(map(common_year, observed_years(data, name))) for name in STATIONS}


if __name__ == "__main__":
    write(fit(read_years(Path(sys.argv[1]))))
