"""Through EnergyPlus: how much of an hourly run's error do synthesized minutes remove?

    python benchmarks/effects.py FOLDER RECORD ...

The daylighting template, without and with its blind, and the pv template are compared twice at one minute: on observed
minutes, which are the truth, and on three seeds of minutes synthesized from their hours. Days on which an irradiance
was not observed are made dark in both, so that they add nothing to any difference. To score a site that is left out,
put its copy from calibration/leave_out.py on the path, as for minutes.py.
"""

import re
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from observed import SEEDS, Record

import eaplugin
from eaplugin.energyplus.model.examples import packaged_models

OFFICE = packaged_models()["daylighting"].read_text(encoding="utf-8")
OFFICE_WITHOUT_COMMENTS = re.sub(r"!.*", "", OFFICE)
ARRAY = packaged_models()["pv"].read_text(encoding="utf-8")
LIGHTING = ("Lighting energy, 9-17 h", "Lighting switchings")
#: Each model's text, and the beginnings of its metrics' names.
MODELS = {
    "office": (re.sub(r"WindowShadingControl,[^;]*;", "", OFFICE_WITHOUT_COMMENTS), LIGHTING),
    "office with blind": (OFFICE, LIGHTING),
    "array": (ARRAY, ("Inverter losses", "PV ramps")),
}
IRRADIANCES = ["ghi", "dni", "dhi"]
MOST_MISSING_MINUTES = 10  # of a day's daylight
LARGEST_MISMATCH = 0.1  # between a day's global irradiation and the sum of its parts; more shows a tracker's fault
LONGEST_DARK_SPELL = pd.Timedelta(days=45)  # a longer one is not simulated


def darken_unobserved_days(record: Record) -> list[tuple[str, str]]:
    """Set the irradiance of the days with holes or faults to 0. Return the periods that hold all other days."""
    minutes = record.minutes
    day = (minutes.index - pd.Timedelta(minutes=1)).floor("D")
    has_hole = minutes[IRRADIANCES].isna().any(axis=1) & (minutes["altitude"] > 0)
    excess_of_global = minutes["ghi"] - minutes["dni"] * np.sin(np.radians(minutes["altitude"])) - minutes["dhi"]
    mismatch = excess_of_global.groupby(day).sum().abs() / minutes["ghi"].groupby(day).sum()
    is_observed = (has_hole.groupby(day).sum() <= MOST_MISSING_MINUTES) & (mismatch <= LARGEST_MISMATCH)
    minutes.loc[~is_observed[day].to_numpy(), IRRADIANCES] = 0

    days = is_observed.index[is_observed].to_series()
    periods = days.groupby((days.diff() > LONGEST_DARK_SPELL).cumsum())
    print(f"{len(days)} days are observed.")
    return [(f"{period.min():%m-%d}", f"{period.max():%m-%d}") for _, period in periods]


def effects(record: Record, work: Path) -> pd.DataFrame:
    """Return each metric on observed, hourly and synthesized weather, and the share of the error that is removed."""
    periods = darken_unobserved_days(record)
    observed = eaplugin.WeatherProvider.from_file(record.epw(work / "60.epw", per_hour=60), 1)
    hours = eaplugin.WeatherProvider.from_file(record.epw(work / "1.epw", per_hour=1), 1)

    def totals(weather: eaplugin.WeatherProvider, seeds: int, metrics: tuple[str, ...]) -> pd.DataFrame:
        tables = [
            eaplugin.compare(work / "model.idf", weather, seeds=seeds, start=start, end=end, out=work / "out", jobs=1)
            for start, end in periods
        ]
        table = pd.concat(tables).groupby("metric")[["hourly", "minute"]].sum()
        return table[table.index.str.startswith(metrics)]

    parts = {}
    for name, (text, metrics) in MODELS.items():
        (work / "model.idf").write_text(text, encoding="utf-8")
        true = totals(observed, 1, metrics)
        made = totals(hours, len(SEEDS), metrics)
        parts[name] = pd.DataFrame(
            {"observed": true["minute"], "hourly": true["hourly"], "synthesized": made["minute"]}
        )
    table = pd.concat(parts)
    errors = table[["hourly", "synthesized"]].sub(table["observed"], axis=0).abs()
    return table.assign(ratio=table["hourly"] / table["observed"], removed=1 - errors["synthesized"] / errors["hourly"])


if __name__ == "__main__":
    for name in sys.argv[2:]:
        with tempfile.TemporaryDirectory() as work:
            table = effects(Record(Path(sys.argv[1]), name), Path(work))
        print(name, table.round(3).to_string(), sep="\n", end="\n\n", flush=True)
