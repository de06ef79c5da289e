"""Measure the work on large models. For docs/speed.md.

    python benchmarks/large_models.py upgrade MODEL    # upgrade and edit a model, and one of ten times its size
    python benchmarks/large_models.py zones            # compare a one-minute year of 10 and of 100 zones

Times are processor times. It needs Linux.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import eaplugin
from eaplugin.energyplus.engine.installation import find_engine
from eaplugin.energyplus.engine.preprocessing import open_model
from eaplugin.energyplus.model.loading import load_model
from eaplugin.energyplus.model.schema import definition_of
from eaplugin.energyplus.run_options import RunOptions
from eaplugin.energyplus.runner import Run

BUILDING = """
Version, 25.2; Timestep, 60; Building, Row, 0, City, 0.04, 0.4, MinimalShadowing, 25, 1;
SimulationControl, No, No, No, No, Yes; GlobalGeometryRules, UpperLeftCorner, Counterclockwise, Relative;
RunPeriod, Year, 1, 1, , 12, 31;
Material:NoMass, Panel, MediumRough, 2; Construction, Panel, Panel;
Schedule:Constant, On, , 1; Schedule:Constant, Work, , 120;
"""
ZONE = """
Zone, Z{0}, , , , , , , 3, 48, 16; Roof, R{0}, Panel, Z{0}, , 180, 0, {0}0, 0, 3, 4, 4;
People, P{0}, Z{0}, On, People, 1, , , 0.3, , Work;
ZoneInfiltration:DesignFlowRate, I{0}, Z{0}, On, AirChanges/Hour, , , , 1, 0, 0, 0.3, 0;
"""
#: Prints the peak memory of the process that reads the outputs. The engines have processes of their own.
COMPARE = """
import re, eaplugin
eaplugin.compare("m.idf", eaplugin.WeatherProvider.from_station(3630, 1), out="out")
print(int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) // 1000)
"""


def ten_times(path: Path) -> str:
    """Return a model with ten copies of each named object, under new names."""
    version = load_model(path).model.version
    text = re.sub(r"!.*", "", path.read_text(encoding="latin-1"))
    objects = [[field.strip() for field in part.split(",")] for part in text.split(";") if part.strip()]

    def is_repeatable(kind: str) -> bool:
        definition = definition_of(version, kind) or {}
        return "name" in definition and definition.get("maxProperties") != 1 and kind.lower() != "runperiod"

    repeatable = [fields for fields in objects if is_repeatable(fields[0])]
    names = {fields[1].lower() for fields in repeatable if len(fields) > 1}
    copies = [
        [kind, *(f"{field} {copy}" if field and field.lower() in names else field for field in fields)]
        for copy in range(2, 11)
        for kind, *fields in repeatable
    ]
    return "".join(f"{', '.join(fields)};\n" for fields in [*objects, *copies])


def upgrade(path: Path) -> None:
    weather = eaplugin.WeatherProvider.from_station(3630, 5)
    engine = find_engine()

    def measure(name: str, model: Path) -> None:
        started = time.process_time()
        run = Run(open_model(model, engine), weather, engine, RunOptions(start="07-21", end="07-22"))
        size = len(run.model.to_bytes())
        print(f"{name}: {time.process_time() - started:.2f} s, {size / 1e6:.1f} MB written")

    measure("the model, with the loading of each version's schema", path)
    measure("the model again", path)
    Path("ten.idf").write_text(ten_times(path), encoding="latin-1")
    measure("ten times the model", Path("ten.idf"))


def zones() -> None:
    for count in (10, 100):
        Path("m.idf").write_text(BUILDING + "".join(map(ZONE.format, range(count))), encoding="utf-8")
        peak = subprocess.run([sys.executable, "-c", COMPARE], check=True, capture_output=True, text=True).stdout
        size = Path("out/minute/eplusout.eso").stat().st_size
        print(f"{count} zones: {peak.strip()} MB of memory, for two files of {size / 1e6:,.0f} MB", flush=True)


if __name__ == "__main__":
    given = [Path(each).resolve() for each in sys.argv[2:]]
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        {"upgrade": upgrade, "zones": zones}[sys.argv[1]](*given)
