"""Fit the fluctuations of wind, temperature and humidity on observed minutes, and write eaplugin/minutes/air.json.

    python calibration/fit_air.py DATA

DATA holds the records that `records.FOR_FITTING` names. Each is reduced to hours and synthesized again. The fit
matches the sizes of ramps and the spread within hours, class by class of hour. It takes about a minute.
"""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from records import FOR_FITTING, Record
from scipy.optimize import least_squares

from eaplugin.minutes.parameters import AirParameters
from eaplugin.minutes.states import Air, given_states
from eaplugin.minutes.turbulence import FITTED_AT, sunny_spells, turbulence
from eaplugin.minutes.window import Window
from eaplugin.weather import Array, Mask

TARGET = Path(__file__).parents[1] / "eaplugin" / "minutes" / "air.json"
LOWEST = AirParameters(2, -0.5, -0.5, 0, 0.2, 0, 0.5, 0, 0.5, 0, 0, 0, 2, -0.6, 0, 0, 0, 0, 0)
GUESS = AirParameters(60, 0.9, 0.3, 0.3, 1.2, 0.2, 0.8, 0.05, 1.1, 2, 50, 10, 5, -0.3, 0.04, 0.4, 1, 0.01, 0.02)
HIGHEST = AirParameters(90, 2, 2, 1, 9, 0.5, 1, 1, 2, 30, 90, 40, 90, 2, 1, 1, 9, 0.1, 0.1)


def variability(hours: Array) -> Array:
    """Return each hour's mean one-minute ramp, mean five-minute ramp, and standard deviation."""
    fives = hours.reshape(-1, 12, 5).mean(axis=2)
    return np.stack([np.abs(np.diff(hours)).mean(axis=1), np.abs(np.diff(fives)).mean(axis=1), hours.std(axis=1)], 1)


def misfit(made: Array, seen: Array, classes: Array, keep: Mask) -> Array:
    """Return how far the variability of each class of hours, and of all hours, is from the observed."""
    keep = keep & np.isfinite(seen).all(axis=1)
    if keep.sum() < 100:
        return np.zeros(0)
    ours, theirs = (pd.DataFrame(variability(x[keep])).groupby(classes[keep]) for x in (made, seen))
    weight = ((ours.size() / keep.sum() / ours.ngroups) ** 0.25).to_numpy()[:, None]  # lets rare strong winds count
    floor = 0.15 * theirs.sum().sum() / keep.sum()
    by_class = weight * np.log((ours.mean() + floor) / (theirs.mean() + floor)).to_numpy()
    return np.concatenate([by_class.ravel(), np.log(ours.sum().sum() / theirs.sum().sum())])


class Case:
    """A record as an hourly source. The observed irradiance stands for the synthesized."""

    def __init__(self, record: Record, window: Window) -> None:
        self.window = window
        self.smooth = Air.of(given_states(window)).smooth(60)
        self.ghi = np.pad(np.nan_to_num(record.seen["ghi"]), window.core.start)
        self.seen = Air.of(record.seen)
        self.by_sun = np.digitize(self.rows(self.ghi).mean(axis=1), [1, 200, 500])
        self.by_wind = np.digitize(self.rows(self.smooth.speed).mean(axis=1), [0.5, 1, 2, 3, 5]) * 10 + self.by_sun // 2

    def rows(self, minutes: Array) -> Array:
        return minutes[self.window.core].reshape(-1, 60)

    def residuals(self, parameters: AirParameters) -> Array:
        random = turbulence(self.window, self.smooth, self.ghi, parameters, height=FITTED_AT)
        made = Air(*map(self.rows, map(np.add, self.smooth, random)))
        seen = Air(*(column.reshape(-1, 60) for column in self.seen))
        every = np.ones(len(self.by_sun), dtype=bool)
        speed = misfit(np.maximum(made.speed, 0), seen.speed, self.by_wind, every)
        if self.window.source.origin.wind_minutes > 1:
            return 0.5 * speed
        headings = (np.unwrap(x.direction, period=360) for x in (made, seen))
        return np.concatenate(
            [
                speed,
                misfit(*headings, self.by_wind, seen.speed.min(axis=1) > 0.3),
                misfit(made.temperature, seen.temperature, self.by_sun, every),
                0.5 * misfit(made.moisture, seen.moisture, self.by_sun, every),
            ]
        )


def warming_by_sun(cases: list[Case]) -> float:
    """Regress temperature's random part on the spells of sun. Matching spreads cannot tell it from noise."""
    spells = np.concatenate([case.rows(sunny_spells(case.ghi, 60)).ravel() for case in cases])
    random = np.concatenate([case.seen.temperature - case.rows(case.smooth.temperature).ravel() for case in cases])
    known = np.isfinite(random)
    return float(spells[known] @ random[known] / (spells[known] @ spells[known]))


def main(data: Path) -> None:
    records = [Record(data, name) for name in FOR_FITTING]
    cases = [Case(record, record.window()) for record in records]
    warming = warming_by_sun(cases)
    cases.append(Case(records[1], records[1].window(wind_minutes=10)))

    def parameters(numbers: Array) -> AirParameters:
        return AirParameters(*numbers)._replace(temperature_by_sun=warming)

    def residuals(numbers: Array) -> Array:
        return np.concatenate([case.residuals(parameters(numbers)) for case in cases])

    scale = np.subtract(HIGHEST, LOWEST)
    result = least_squares(residuals, GUESS, bounds=(LOWEST, HIGHEST), x_scale=scale, diff_step=0.02, max_nfev=10)
    print(f"cost {result.cost:.4f}")
    fitted = {name: float(f"{value:.4g}") for name, value in parameters(result.x)._asdict().items()}
    TARGET.write_text(json.dumps(fitted, indent=2) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
