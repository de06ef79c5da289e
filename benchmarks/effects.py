"""Through EnergyPlus: how much of an hourly run's error do synthesized minutes remove?

    python benchmarks/effects.py FOLDER

The daylighting template, without and with its blind, and the pv template are compared twice at one minute: on observed
minutes, which are the truth, and on three seeds of minutes synthesized from their hours.
"""

import re
import sys
import tempfile
from pathlib import Path

import pandas as pd
from observed import RECORDS, SEEDS, Record

import eaplugin
from eaplugin.energyplus.model.examples import packaged_models

OFFICE = packaged_models()["daylighting"].read_text(encoding="utf-8")
OFFICE_WITHOUT_COMMENTS = re.sub(r"!.*", "", OFFICE)
ARRAY = packaged_models()["pv"].read_text(encoding="utf-8")
LIGHTING = ("Lighting energy, 9-17 h", "Lighting switchings", "Cooling load")
#: Each model's text, and the beginnings of its metrics' names.
MODELS = {
    "office": (re.sub(r"WindowShadingControl,[^;]*;", "", OFFICE_WITHOUT_COMMENTS), LIGHTING),
    "office with blind": (OFFICE, LIGHTING),
    "array": (ARRAY, ("PV AC energy", "Inverter losses", "PV ramps")),
}


def effects(record: Record, work: Path) -> pd.DataFrame:
    """Return each metric on observed, hourly and synthesized weather, and the share of the error that is removed."""
    observed = eaplugin.WeatherProvider.from_file(record.epw(work / "60.epw", per_hour=60), 1)
    hours = eaplugin.WeatherProvider.from_file(record.epw(work / "1.epw", per_hour=1), 1)
    parts = {}
    for name, (text, metrics) in MODELS.items():
        (work / "model.idf").write_text(text, encoding="utf-8")
        true = eaplugin.compare(work / "model.idf", observed, seeds=1, out=work / "out").set_index("metric")
        made = eaplugin.compare(work / "model.idf", hours, seeds=len(SEEDS), out=work / "out").set_index("metric")
        both = pd.DataFrame({"observed": true["minute"], "hourly": true["hourly"], "synthesized": made["minute"]})
        parts[name] = both[both.index.str.startswith(metrics)]
    table = pd.concat(parts)
    errors = table[["hourly", "synthesized"]].sub(table["observed"], axis=0).abs()
    return table.assign(ratio=table["hourly"] / table["observed"], removed=1 - errors["synthesized"] / errors["hourly"])


if __name__ == "__main__":
    for name in RECORDS[:2]:
        with tempfile.TemporaryDirectory() as work:
            table = effects(Record(Path(sys.argv[1]), name), Path(work))
        print(name, table.round(3).to_string(), sep="\n", end="\n\n", flush=True)
