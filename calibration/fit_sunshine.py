"""Fit hourly global irradiance on sunshine, and write eaplugin/physics/sunshine.json.

    python calibration/fit_sunshine.py DATA

DATA holds jma_hourly/. The errors printed are at each station when it is left out of the fit.
`eaplugin.physics.sunshine.global_from_sunshine` describes the model.
"""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from jma_years import STATIONS, observed_years

from eaplugin.completion.interval_sun import IntervalSun
from eaplugin.physics.sunshine import sunshine_terms
from eaplugin.weather import Weather

TARGET = Path(__file__).parents[1] / "eaplugin" / "physics" / "sunshine.json"


def sunlit_hours(year: Weather) -> pd.DataFrame:
    """Return the terms and the irradiance `ghi` of each sunlit hour in which both were observed.

    The terms are multiplied by extraterrestrial irradiance, so that the fit minimises the error in W/m2.
    """
    sun = IntervalSun.of(year)
    observed = {name: column.to_numpy() for name, column in year.table.items()}
    sunny_seconds = np.where(sun.up > 0, observed["sunshine_duration"], 0)
    possible_seconds = 3600 * np.maximum(sun.up, 1e-9)
    share = np.minimum(sunny_seconds / possible_seconds, 1)

    terms = sunshine_terms(share, sun.up, sun.ghi_extra, observed["temp_air"], observed["precipitation"])
    hours = pd.DataFrame(terms, year.table.index).mul(sun.ghi_extra, axis=0)
    hours["ghi"] = observed["ghi"]
    return hours[sun.up > 0].dropna()


def fit(hours: pd.DataFrame) -> pd.Series:
    """Return each term's coefficient by least squares."""
    terms = hours.drop(columns="ghi")
    coefficients, *_ = np.linalg.lstsq(terms, hours["ghi"])
    return pd.Series(coefficients, terms.columns)


def print_errors(station: str, hours: pd.DataFrame, coefficients: pd.Series) -> None:
    """Print the bias, and the rms error of hourly, daily and monthly sums, as shares of the observed mean."""
    hourly = pd.DataFrame({"observed": hours["ghi"], "estimated": hours.drop(columns="ghi") @ coefficients})
    periods = {"hour": hourly, "day": hourly.resample("D").sum(), "month": hourly.resample("ME").sum()}
    errors = {}
    for period, sums in periods.items():
        rms = np.sqrt(((sums.estimated - sums.observed) ** 2).mean())
        errors[period] = f"{rms / sums.observed.mean():.1%}"
    bias = hourly.estimated.sum() / hourly.observed.sum() - 1
    print(f"{station}: bias {bias:+.1%}, rms {errors}")


def main(data: Path) -> None:
    by_station = {station: pd.concat(map(sunlit_hours, observed_years(data, station))) for station in STATIONS}
    for station, hours in by_station.items():
        others = pd.concat(by_station[name] for name in STATIONS if name != station)
        print_errors(station, hours, fit(others))
    coefficients = fit(pd.concat(by_station.values())).round(5)
    TARGET.write_text(json.dumps(coefficients.to_dict(), indent=2) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
