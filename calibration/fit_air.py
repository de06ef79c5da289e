"""Fit the fluctuations of wind, temperature and humidity on observed minutes, and write eaplugin/minutes/air/air.json.

    python calibration/fit_air.py DATA

DATA holds the records that `records.FOR_FITTING` names. Each is reduced to hours and synthesized again. The fit
matches the sizes of ramps and the standard deviation within hours, in each class of hours. It takes about a minute.
"""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from records import FOR_FITTING, FittingRecord
from scipy.optimize import least_squares

from eaplugin.minutes.air.fitted import AirParameters
from eaplugin.minutes.air.states import Air, source_states
from eaplugin.minutes.air.turbulence import FITTED_WIND_HEIGHT, air_fluctuations, lagged_ghi_anomaly
from eaplugin.minutes.day_block import DayBlock
from eaplugin.weather import Array, Mask

TARGET = Path(__file__).parents[1] / "eaplugin" / "minutes" / "air" / "air.json"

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
    air_time_scale=(2, 5, 90),
    air_lag_exponent=(-0.6, -0.3, 2),
    temperature_std=(0, 0.04, 1),
    temperature_std_per_kw_m2=(0, 0.4, 1),
    warming_per_kw_m2=(0, 1, 9),
    vapour_std=(0, 0.01, 0.1),
    vapour_std_per_kw_m2=(0, 0.02, 0.1),
)

GHI_CLASS_LIMITS = [1, 200, 500]  # W/m2
SPEED_CLASS_LIMITS = [0.5, 1, 2, 3, 5]  # m/s
LEAST_SPEED_FOR_DIRECTION = 0.3  # m/s; a vane does not follow a weaker wind
FEWEST_HOURS = 100
CLASS_SIZE_EXPONENT = 0.25  # a low power of a class's size as its weight lets the rare strong winds count
FLOOR_SHARE = 0.15  # of the overall variability; added so that the ratios of very calm classes do not dominate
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

    def residuals(self, parameters: AirParameters) -> Array:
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
        temperature = misfit(made.temperature, observed.temperature, self.sun_class)
        humidity = misfit(made.log_vapour_pressure, observed.log_vapour_pressure, self.sun_class)
        return np.concatenate([speed, direction, temperature, MINOR_WEIGHT * humidity])


def warming_per_kw_m2(trials: list[HourlyTrial]) -> float:
    """Regress the fluctuations of temperature on the sunny spells. Variability alone cannot tell them from noise."""
    spells = np.concatenate([trial.hours(lagged_ghi_anomaly(trial.ghi, 60)) for trial in trials])
    warming = np.concatenate([trial.observed.temperature - trial.hours(trial.smooth.temperature) for trial in trials])
    known = np.isfinite(warming)
    return float(spells[known] @ warming[known] / (spells[known] @ spells[known]))


def main(data: Path) -> None:
    lyngby, los_angeles = (FittingRecord(data, name) for name in FOR_FITTING)
    trials = [HourlyTrial(record, record.as_source()) for record in (lyngby, los_angeles)]
    warming = warming_per_kw_m2(trials)
    trials.append(HourlyTrial(los_angeles, los_angeles.as_source(wind_minutes=10)))

    def parameters(numbers: Array) -> AirParameters:
        return AirParameters(*numbers)._replace(warming_per_kw_m2=warming)

    def residuals(numbers: Array) -> Array:
        return np.concatenate([trial.residuals(parameters(numbers)) for trial in trials])

    lowest, guess, highest = np.array(RANGES).T
    fit = least_squares(
        residuals, guess, bounds=(lowest, highest), x_scale=highest - lowest, diff_step=0.02, max_nfev=10
    )
    print(f"cost {fit.cost:.4f}")
    fitted = {name: float(f"{value:.4g}") for name, value in parameters(fit.x)._asdict().items()}
    TARGET.write_text(json.dumps(fitted, indent=2) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
