"""Fit the fluctuations of wind, temperature and humidity on observed minutes, and write eaplugin/minutes/air/air.json.

    python calibration/fit_air.py DATA [LEFT_OUT]

DATA holds the records that `records.FOR_FITTING` names. Each is reduced to hours and synthesized again. The fit
matches the sizes of ramps and the standard deviation within hours, in each class of hours. Wind is fitted on Los
Angeles, the only long record that has it. Temperature and humidity are fitted on all records.
LEFT_OUT is for leave_out.py. With it, the wind's parameters stay as they are.
"""

import json
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from records import PACKAGE, FittingRecord, read_records
from scipy.optimize import least_squares

from eaplugin.minutes.air.fitted import AirParameters, air_parameters
from eaplugin.minutes.air.states import Air, source_states
from eaplugin.minutes.air.temperature_noise import TemperatureNoise
from eaplugin.minutes.air.turbulence import FITTED_WIND_HEIGHT, air_fluctuations, lagged_ghi_anomaly
from eaplugin.minutes.day_block import DayBlock
from eaplugin.minutes.smooth_curve import lines_between_middles
from eaplugin.weather import Array, Mask

TARGET = PACKAGE / "minutes" / "air" / "air.json"

#: The lower bound, the first guess and the upper bound of each parameter.
RANGES = AirParameters(
    wind_time_scale=(2, 60, 90),
    direction_lag_exponent=(-0.5, 0.9, 2),
    drift_lag_exponent=(-0.5, 0.3, 2),
    drift_std=(0, 0.3, 1),
    gust_time_scale=(0.2, 1.2, 9),
    gust_std=(0, 0.2, 0.5),
    gust_exponent=(0.5, 0.8, 1),
    gust_std_per_kw_m2=(0, 0.05, 1),
    speed_factor_for_means=(0.5, 1.1, 2),
    direction_std=(0, 2, 30),
    direction_std_in_calm=(0, 50, 90),
    direction_std_per_kw_m2=(0, 10, 40),
    temperature_std=(0, 0.08, 1),
    hours_roughness_exponent=(0, 1, 3),
    eddy_std=(0, 0.06, 1),
    eddy_std_per_kw_m2=(0, 0.2, 1),
    day_roughness_exponent=(0, 1.5, 3),
    warming_per_kw_m2=(0, 1, 9),
    vapour_std=(0, 0.007, 0.1),
    vapour_std_per_kw_m2=(0, 0.02, 0.1),
    vapour_roughness_exponent=(0, 0.7, 2),
)
WIND_PARAMETERS = AirParameters._fields[: AirParameters._fields.index("temperature_std")]
NOISE_PARAMETERS = tuple(name for name in AirParameters._fields if name not in (*WIND_PARAMETERS, "warming_per_kw_m2"))

GHI_CLASS_LIMITS = [1, 200, 500]  # W/m2
SPEED_CLASS_LIMITS = [0.5, 1, 2, 3, 5]  # m/s
LEAST_SPEED_FOR_DIRECTION = 0.3  # m/s; a vane does not follow a weaker wind
FEWEST_HOURS = 100
MOST_HOURS = 1500
CLASS_SIZE_EXPONENT = 0.25  # a low power of a class's size as its weight lets the rare strong winds count
FLOOR_SHARE = 0.15  # of the overall variability; added so that the ratios of very calm classes do not dominate
#: Of temperature and humidity. The product is for Japan. Lyngby's thermometer is slow: its spread within the hour is
#: like the others', but its one-minute ramps are less than half of what the others would suggest.
SITE_WEIGHTS = {"abashiri": 1.5, "cachoeira_paulista": 1, "brasilia": 0.7, "lyngby": 0.6, "los_angeles": 1}
MINOR_WEIGHT = 0.5  # of humidity, and of the wind from ten-minute means


def variability(hours: Array) -> Array:
    """Return each hour's mean one-minute ramp, mean five-minute ramp, and standard deviation."""
    five_minute_means = hours.reshape(-1, 12, 5).mean(axis=2)
    one_minute_ramp = np.abs(np.diff(hours)).mean(axis=1)
    five_minute_ramp = np.abs(np.diff(five_minute_means)).mean(axis=1)
    return np.stack([one_minute_ramp, five_minute_ramp, hours.std(axis=1)], axis=1)


def misfit(made: Array, observed: Array, classes: Array, usable: Mask | bool = True) -> Array:
    """Return the logarithms of synthesized over observed variability, for each class of hours and for all hours."""
    keep = usable & np.isfinite(observed).all(axis=1)
    hours = keep.sum()
    if hours < FEWEST_HOURS:
        return np.zeros(0)
    ours = pd.DataFrame(variability(made[keep])).groupby(classes[keep])
    theirs = pd.DataFrame(variability(observed[keep])).groupby(classes[keep])
    weight = ((ours.size() / hours / ours.ngroups) ** CLASS_SIZE_EXPONENT).to_numpy()[:, None]
    floor = FLOOR_SHARE * theirs.sum().sum() / hours
    by_class = weight * np.log((ours.mean() + floor) / (theirs.mean() + floor)).to_numpy()
    overall = np.log(ours.sum().sum() / theirs.sum().sum())
    return np.concatenate([by_class.ravel(), overall])


class HourlyTrial:
    """A record as an hourly source, and its observed minutes. The observed irradiance stands in for the synthesized."""

    def __init__(self, record: FittingRecord, block: DayBlock) -> None:
        self.block = block
        self.smooth = Air.of(source_states(block)).smooth_curve(60)
        self.ghi = np.pad(np.nan_to_num(record.observed["ghi"]), block.wanted_minutes.start)
        self.observed = Air(*(minutes.reshape(-1, 60) for minutes in Air.of(record.observed)))
        self.sun_class = np.digitize(self.hours(self.ghi).mean(axis=1), GHI_CLASS_LIMITS)
        speed_class = np.digitize(self.hours(self.smooth.wind_speed).mean(axis=1), SPEED_CLASS_LIMITS)
        is_sunny = self.sun_class >= 2
        self.wind_class = np.where(is_sunny, 2 * speed_class + 1, 2 * speed_class)  # each speed with and without sun

    def hours(self, minutes: Array) -> Array:
        """Drop the block's margins, and return one row for each hour."""
        return minutes[self.block.wanted_minutes].reshape(-1, 60)

    def wind_residuals(self, parameters: AirParameters) -> Array:
        fluctuations = air_fluctuations(self.block, self.smooth, self.ghi, parameters, wind_height=FITTED_WIND_HEIGHT)
        made = Air(*map(self.hours, self.smooth.plus(fluctuations)))
        observed = self.observed
        speed = misfit(np.maximum(made.wind_speed, 0), observed.wind_speed, self.wind_class)
        if self.block.source.origin.wind_minutes > 1:
            return MINOR_WEIGHT * speed
        direction = misfit(
            np.unwrap(made.wind_direction, period=360),
            np.unwrap(observed.wind_direction, period=360),
            self.wind_class,
            usable=observed.wind_speed.min(axis=1) > LEAST_SPEED_FOR_DIRECTION,
        )
        return np.concatenate([speed, direction])


class TemperatureTrial:
    """At most `MOST_HOURS` of a record's hours, with all that does not depend on the parameters worked out."""

    def __init__(self, record: FittingRecord) -> None:
        trial = HourlyTrial(record, record.as_block(direct=False))
        whole_hours = np.flatnonzero(np.isfinite(trial.observed.temperature).all(axis=1))
        chosen = np.random.default_rng(0).permutation(whole_hours)[:MOST_HOURS]
        sunlight = lines_between_middles(trial.block.fluxes("ghi"), 60) / 1000  # kW/m2
        noise = TemperatureNoise.draw(trial.block, sunlight)
        self.noise = TemperatureNoise(*(trial.hours(minutes)[chosen] for minutes in noise))
        self.smooth = Air(*(trial.hours(minutes)[chosen] for minutes in trial.smooth))
        self.observed = Air(*(hours[chosen] for hours in trial.observed))
        self.ghi_anomaly = trial.hours(lagged_ghi_anomaly(trial.ghi, 60))[chosen]
        self.sun_class = trial.sun_class[chosen]

    def residuals(self, parameters: AirParameters) -> Array:
        warming = parameters.warming_per_kw_m2 * self.ghi_anomaly
        temperature = self.smooth.temperature + self.noise.temperature(parameters) + warming
        humidity = self.smooth.log_vapour_pressure + self.noise.log_vapour_pressure(parameters)
        of_temperature = misfit(temperature, self.observed.temperature, self.sun_class)
        of_humidity = misfit(humidity, self.observed.log_vapour_pressure, self.sun_class)
        return np.concatenate([of_temperature, MINOR_WEIGHT * of_humidity])


def warming_per_kw_m2(trials: dict[str, TemperatureTrial]) -> float:
    """Regress the fluctuations of temperature on those of the sun. Variability alone cannot tell them from noise."""
    anomaly = np.concatenate([trial.ghi_anomaly for trial in trials.values()], axis=None)
    warming = np.concatenate([trial.observed.temperature - trial.smooth.temperature for trial in trials.values()], None)
    return float(anomaly @ warming / (anomaly @ anomaly))


def fit(start: AirParameters, names: tuple[str, ...], residuals: Callable[[AirParameters], Array]) -> AirParameters:
    """Return `start` with the named parameters fitted by least squares, from their first guesses."""

    def parameters(numbers: Array) -> AirParameters:
        return start._replace(**dict(zip(names, numbers, strict=True)))

    lowest, guess, highest = np.array([getattr(RANGES, name) for name in names]).T
    result = least_squares(
        lambda numbers: residuals(parameters(numbers)),
        guess,
        bounds=(lowest, highest),
        x_scale=highest - lowest,
        diff_step=0.02,
        max_nfev=10,
    )
    return parameters(result.x)


def fit_wind(record: FittingRecord) -> AirParameters:
    """Fit the wind on a record, both as single minutes at the stamps and as means of ten."""
    trials = [HourlyTrial(record, record.as_block(wind_minutes=minutes)) for minutes in (1, 10)]
    guesses = AirParameters(*(guess for _, guess, _ in RANGES))
    return fit(guesses, WIND_PARAMETERS, lambda each: np.concatenate([trial.wind_residuals(each) for trial in trials]))


def fit_temperature_and_humidity(start: AirParameters, trials: dict[str, TemperatureTrial]) -> AirParameters:
    def residuals(each: AirParameters) -> Array:
        return np.concatenate([SITE_WEIGHTS[site] * trial.residuals(each) for site, trial in trials.items()])

    return fit(start._replace(warming_per_kw_m2=warming_per_kw_m2(trials)), NOISE_PARAMETERS, residuals)


def write(parameters: AirParameters, path: Path) -> None:
    rounded = {name: float(f"{value:.4g}") for name, value in parameters._asdict().items()}
    path.write_text(json.dumps(rounded, indent=2) + "\n", encoding="utf-8")


def main(data: str, left_out: str | None = None) -> None:
    records = read_records(Path(data), left_out)
    wind = air_parameters() if left_out else fit_wind(records["los_angeles"])
    trials = {site: TemperatureTrial(record) for site, record in records.items()}
    write(fit_temperature_and_humidity(wind, trials), TARGET)


if __name__ == "__main__":
    main(*sys.argv[1:])
