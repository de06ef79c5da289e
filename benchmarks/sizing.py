"""Is equipment sized as in a plain run, whatever the step?

    python benchmarks/sizing.py FOLDER [--steps 15 5 1] [--only TEXT] [--steady] [--table]

Each of the 32 reference buildings that come with pip's engine is sized by the bare engine at its own Timestep, and
through eaplugin at each step. Nothing is simulated beyond the sizing. Sizes are kept in FOLDER, so the work can be
stopped and taken up again; --table only prints what is there. --steady holds the thermostats of both runs at 21 and
24 C, which shows how much of a difference comes from the recovery after a setback.
"""

import argparse
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

import pandas as pd

import eaplugin
from eaplugin.energyplus.engine.installation import find_engine
from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.loading import load_model
from eaplugin.energyplus.run_options import RunOptions
from eaplugin.energyplus.runner import Run

DATA = Path(find_spec("pyenergyplus").origin).parent / "data"
WEATHER = {
    "Denver": DATA / "weather/USA_CO_Denver-Aurora-Buckley.AFB.724695_TMY3.epw",
    "Chicago": DATA / "weather/USA_IL_Chicago-OHare.Intl.AP.725300_TMY3.epw",
}
BARE_ENGINE = (
    "import os, sys; from pyenergyplus.api import EnergyPlusAPI; api = EnergyPlusAPI(); "
    "os._exit(api.runtime.run_energyplus(api.state_manager.new_state(), sys.argv[1:]))"
)
REPORTS = ("Output:Variable", "Output:Meter", "Output:SQLite", "Output:Table:SummaryReports", "Output:Table:Monthly")
TOLERANCE = 3  # percent


def only_size(model: Model) -> None:
    for item in model.items("SimulationControl"):
        item.put("run_simulation_for_sizing_periods", "No")
        item.put("run_simulation_for_weather_file_run_periods", "No")
    for kind in REPORTS:
        for item in model.items(kind):
            model.remove(item, "Only the sizes are needed.")


def hold_setpoints(model: Model) -> None:
    for use, celsius in {"heating": 21, "cooling": 24}.items():
        model.add("Schedule:Constant", "It was asked for.", name=f"Steady {use}", hourly_value=celsius)
        for item in model.items("ThermostatSetpoint:DualSetpoint"):
            item.put(f"{use}_setpoint_temperature_schedule_name", f"Steady {use}")


def size(building: Path, step: int | None, steady: bool, folder: Path) -> str:
    """Size a building at a step, or with the bare engine if there is none, and return the engine's lines on sizing."""
    epw = WEATHER[building.stem.rpartition("_")[2]]
    loaded = load_model(building)
    if steady:
        hold_setpoints(loaded.model)
    if step is None:
        only_size(loaded.model)
        (folder / "in.idf").write_bytes(loaded.model.to_bytes())
        command = [sys.executable, "-c", BARE_ENGINE, "--weather", str(epw), "in.idf"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
    else:
        weather = eaplugin.WeatherProvider.from_file(epw, step)
        run = Run(loaded, weather, find_engine(), RunOptions(start="07-21", end="07-21"))
        only_size(run.model)
        folder = run.into(folder / "run").directory
    lines = (folder / "eplusout.eio").read_text(encoding="utf-8", errors="replace").splitlines(keepends=True)
    return "".join(line for line in lines if "Sizing" in line.partition(",")[0])


def capacities(path: Path) -> pd.Series:
    """Return the autosized capacities [W]. A component that is sized again counts with its last size."""
    found = {}
    for line in path.read_text(encoding="utf-8").splitlines():
        if line.startswith(" Component Sizing Information"):
            _, kind, name, *words, value = (cell.strip() for cell in line.split(","))
            quantity = " ".join(words)
            is_capacity = quantity.endswith("[W]") and ("Capacity" in quantity or "Load" in quantity)
            if is_capacity and not quantity.startswith(("User-Specified", "Initial")):
                found[kind, name, quantity] = float(value)
    return pd.Series(found, dtype=float)


def kept(folder: Path, building: Path, step: int | None) -> Path:
    return folder / f"{building.stem}-{step or 'bare'}.txt"


def table(folder: Path, buildings: list[Path], steps: list[int]) -> pd.DataFrame:
    """Compare the sum of each building's capacities, and each capacity by itself, with the bare engine's [%]."""
    rows = []
    for building in buildings:
        for step in steps:
            if not (kept(folder, building, None).exists() and kept(folder, building, step).exists()):
                continue
            bare = capacities(kept(folder, building, None))
            bare = bare[bare > 0]
            ours = capacities(kept(folder, building, step)).reindex(bare.index, fill_value=0)
            off = 100 * (ours / bare - 1)
            worst = off.abs().idxmax()
            rows.append(
                {
                    "building": building.stem,
                    "step": step,
                    "sum %": 100 * (ours.sum() / bare.sum() - 1),
                    "capacities": len(bare),
                    f"beyond {TOLERANCE} %": int((off.abs() > TOLERANCE).sum()),
                    "worst %": off[worst],
                    "its W": round(bare[worst]),
                    "worst": " ".join(worst[:2]),
                }
            )
    return pd.DataFrame(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--steps", type=int, nargs="*", default=[15, 5, 1])
    parser.add_argument("--only", default="", help="a part of the buildings' file names")
    parser.add_argument("--steady", action="store_true")
    parser.add_argument("--table", action="store_true")
    options = parser.parse_args()
    folder = options.folder / "steady" if options.steady else options.folder
    folder.mkdir(parents=True, exist_ok=True)
    buildings = [path for path in (DATA / "model").glob("*.idf") if options.only in path.name]
    buildings.sort(key=lambda path: path.stat().st_size)
    for building in [] if options.table else buildings:
        for step in (None, *options.steps):
            if not kept(folder, building, step).exists():
                with tempfile.TemporaryDirectory() as work:
                    sizes = size(building, step, options.steady, Path(work))
                kept(folder, building, step).write_text(sizes, encoding="utf-8")
    print(table(folder, buildings, options.steps).to_string(index=False, float_format="%.1f"))


if __name__ == "__main__":
    main()
