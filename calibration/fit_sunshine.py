"""Fit hourly global irradiance on sunshine, and write eaplugin/physics/sunshine.json.

    python calibration/fit_sunshine.py DATA

DATA holds jma_hourly/. The errors printed are at each station when it is left out of the fit.
"""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from jma_years import STATIONS, observed_years

from eaplugin.completion.sunlight import IntervalSun
from eaplugin.physics.sunshine import sunshine_terms
from eaplugin.weather import Weather

TARGET = Path(__file__).parents[1] / "eaplugin" / "physics" / "sunshine.json"


def examples(year: Weather) -> pd.DataFrame:
    """Return the terms [W/m2] and the irradiance of each sunlit hour in which both were observed."""
    light, v = IntervalSun.of(year), {name: column.to_numpy() for name, column in year.table.items()}
    share = np.minimum(np.where(light.up > 0, v["sunshine_duration"], 0) / (3600 * np.maximum(light.up, 1e-9)), 1)
    terms = sunshine_terms(share, light.up, light.ghi_extra, v["temp_air"], v["precipitation"])
    return (
        pd.DataFrame(terms, year.table.index).mul(light.ghi_extra, axis=0).assign(ghi=v["ghi"])[light.up > 0].dropna()
    )


def fit(table: pd.DataFrame) -> pd.Series:
    terms = table.drop(columns="ghi")
    return pd.Series(np.linalg.lstsq(terms, table["ghi"])[0], terms.columns)


def main(data: Path) -> None:
    tables = {station: pd.concat(map(examples, observed_years(data, station))) for station in STATIONS}
    for station, table in tables.items():
        others = pd.concat(each for name, each in tables.items() if name != station)
        both = table[["ghi"]].assign(made=table.drop(columns="ghi") @ fit(others))
        errors = {}
        for period, sums in (("hour", both), ("day", both.resample("D").sum()), ("month", both.resample("ME").sum())):
            errors[period] = f"{np.sqrt(((sums.made - sums.ghi) ** 2).mean()) / sums.ghi.mean():.1%}"
        print(f"{station}: bias {both.made.sum() / both.ghi.sum() - 1:+.1%}, rms {errors}")
    TARGET.write_text(json.dumps(fit(pd.concat(tables.values())).round(5).to_dict(), indent=2) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
