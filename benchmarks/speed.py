"""Time whole processes side by side. Prints the tables of docs/speed.md.

    python benchmarks/speed.py [export] [run-zone] [run-office] [sweep-zone] [engines] [sweep-office]

The commands run in turns, and each figure is the median over the turns. Memory is the peak of the process. A child
starts with its parent's peak, so figures near this script's own say nothing. It needs Linux.
"""

import compileall
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
import timeit
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

import pandas as pd

import eaplugin
from eaplugin.energyplus.model.examples import packaged_models

DATA = Path(find_spec("pyenergyplus").origin).parent / "data"
CHICAGO = DATA / "weather" / "USA_IL_Chicago-OHare.Intl.AP.725300_TMY3.epw"
OFFICE = DATA / "model" / "ASHRAE901_OfficeSmall_STD2019_Denver.idf"
EAPLUGIN = [sys.executable, "-m", "eaplugin"]
OBVIOUS = """
import sys, pandas as pd, pvlib
hours, place = pvlib.iotools.read_epw(sys.argv[1], coerce_year=2017)
hours = hours.select_dtypes("number").set_axis(hours.index + pd.Timedelta(hours=1))
minutes = hours.reindex(pd.date_range(end=hours.index[-1], periods=525600, freq="min")).interpolate().bfill()
sun = pvlib.solarposition.spa_python(minutes.index, place["latitude"], place["longitude"])
minutes["dni"] = pvlib.irradiance.dirint(minutes.ghi, sun.zenith, minutes.index, minutes.atmospheric_pressure).fillna(0)
minutes["dhi"] = minutes.ghi - minutes.dni * pvlib.tools.cosd(sun.zenith)
minutes.round(2).to_csv("obvious.csv", index=False)
"""
#: The engine alone. Its arguments are the folder for the results, the EPW and the model.
BARE = """
import os, sys
from pyenergyplus.api import EnergyPlusAPI
api = EnergyPlusAPI()
os._exit(api.runtime.run_energyplus(api.state_manager.new_state(), ["-d", sys.argv[1], "-w", *sys.argv[2:]]))
"""


def measure(command: list[object]) -> tuple[float, float]:
    """Return seconds and MB."""
    Path("a.epw").unlink(missing_ok=True)
    if "--out" in command:
        shutil.rmtree(command[command.index("--out") + 1], ignore_errors=True)
    started = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {command}")
    return time.perf_counter() - started, usage.ru_maxrss / 1e3


def side_by_side(commands: dict[str, list[object]], turns: int, at_once: bool = False) -> None:
    """Print each command's figures, and the ratios to the first command of the same turn.

    Long commands that need one core each run `at_once`, so that a machine whose speed drifts slows both alike.
    """
    with ThreadPoolExecutor(len(commands) if at_once else 1) as pool:
        rows = [
            (turn, name, *figures)
            for turn in range(turns)
            for name, figures in zip(commands, pool.map(measure, commands.values()), strict=True)
        ]
    runs = pd.DataFrame(rows, columns=["turn", "job", "s", "MB"])
    runs["ratio"] = runs["s"] / runs.groupby("turn")["s"].transform("first")
    table = runs.groupby("job", sort=False).agg({"s": "median", "MB": "median", "ratio": ["median", "min", "max"]})
    print(table.round(2).to_string(), end="\n\n", flush=True)


def export() -> None:
    minutes = [*EAPLUGIN, "export", "--step", 1, "--out", "a.epw", "--weather"]
    jobs = {
        "the obvious script": [sys.executable, "-c", OBVIOUS, CHICAGO],
        "a one-minute year": [*minutes, CHICAGO],
        "a station's hourly year": [*EAPLUGIN, "export", "--station", 3630, "--step", 60, "--out", "a.epw"],
    }
    side_by_side(jobs, 5)

    weather = eaplugin.WeatherProvider.from_file(CHICAGO, 60)
    lines = weather.to_epw("one.epw").read_text(encoding="utf-8").splitlines()
    years = (
        f"{year},{row[5:].replace('2,28,', '2,29,', leap)}"
        for year in range(2011, 2021)
        for day in range(8, len(lines), 24)
        for leap in range(1 + (year % 4 == 0 and lines[day][5:].startswith("2,28,")))
        for row in lines[day : day + 24]
    )
    Path("ten.epw").write_text("\n".join([*lines[:5], "COMMENTS 1,", *lines[6:8], *years]), encoding="utf-8")
    side_by_side({"one year": [*minutes, "one.epw"], "ten years": [*minutes, "ten.epw"]}, 2)

    weather = eaplugin.WeatherProvider.from_file(CHICAGO, 1)
    day, year = (
        min(timeit.repeat(job, number=1, repeat=5)) for job in (lambda: weather.frame("07-01", "07-01"), weather.frame)
    )
    print(f"from the provider: a day {day:.3f} s, a year {year:.2f} s, 1 to {year / day:.0f}\n")
    side_by_side({"--help": [*EAPLUGIN, "--help"], "stations": [*EAPLUGIN, "stations"]}, 3)


def running(text: str, month: int, day: int, last_month: int, last_day: int) -> str:
    """Return a model without its comments, and with one RunPeriod in place of its own."""
    text = re.sub(r"(?is)(?<=;)\s*RunPeriod\s*,[^;]*;", "", re.sub(r"!.*", "", text))
    text = re.sub(r"(?is)(SimulationControl\s*,(?:[^,;]*,){4})[^,;]*", r"\1Yes", text)
    return f"{text}\nRunPeriod, Run, {month}, {day}, , {last_month}, {last_day}, , Sunday, No, No, No, Yes, Yes;\n"


def with_timestep(text: str, step: int) -> str:
    return re.sub(r"(?i)(?<=;)\s*Timestep\s*,\s*\d+\s*;", f"Timestep, {60 // step};", text)


def run(name: str, text: str, step: int, modes: list[str], turns: int) -> None:
    """Time a year in some modes, and then the engine alone on the model and the weather of the last mode."""
    Path("model.idf").write_text(with_timestep(running(text, 1, 1, 12, 31), step), encoding="utf-8")
    bare = {f"{name}, bare": [sys.executable, "-c", BARE, "bare", CHICAGO, "model.idf"]}
    ours = [*EAPLUGIN, "run", "model.idf", "--weather", CHICAGO, "--step", step, "--out", "run"]
    for mode in modes:
        side_by_side(bare | {f"{name}, {mode}": [*ours, "--mode", mode]}, turns, at_once=True)
    if modes[-1] == "epw":
        subprocess.run([*map(str, ours)], check=True, capture_output=True)
        shutil.move("run", "inputs")
        on_our_inputs = [sys.executable, "-c", BARE, "alone", "inputs/weather.epw", "inputs/in.idf"]
        side_by_side(bare | {f"{name}, the engine on the minutes": on_our_inputs}, turns, at_once=True)


def sweep(model: object, vary: str, turns: int) -> None:
    cases = [*EAPLUGIN, "sweep", model, "--station", "Tokyo,Sapporo", "--vary", vary, "--out", "sweep"]
    side_by_side({"two cores": ["taskset", "-c", "0,1", *cases], "one core": ["taskset", "-c", "0", *cases]}, turns)


def engines(turns: int) -> None:
    """Time four bare engines, two at a time and one at a time. No sweep can gain more from this machine's two cores."""
    text = running(packaged_models()["daylighting"].read_text("utf-8"), 1, 1, 12, 31)
    Path("model.idf").write_text(with_timestep(text, 5), encoding="utf-8")
    one = shlex.join([sys.executable, "-c", BARE, "bare{}", str(CHICAGO), "model.idf"])
    side_by_side(
        {
            "bare engines, two cores": ["sh", "-c", f"seq 4 | xargs -P 2 -I {{}} {one}"],
            "bare engines, one core": ["sh", "-c", f"seq 4 | xargs -P 1 -I {{}} {one}"],
        },
        turns,
    )


PARTS = {
    "export": export,
    "run-zone": lambda: run("one zone", packaged_models()["daylighting"].read_text("utf-8"), 1, ["inject", "epw"], 5),
    "run-office": lambda: run("small office", OFFICE.read_text("latin-1"), 5, ["inject"], 5),
    "sweep-zone": lambda: sweep("idf_templates/daylighting.idf", "Lights.*.Watts per Floor Area=5,6,7,8,9,10", 3),
    "engines": lambda: engines(5),
    "sweep-office": lambda: sweep(OFFICE, "Building.*.North Axis=0,30,60,90,120,150", 2),
}

if __name__ == "__main__":
    compileall.compile_dir(Path(eaplugin.__file__).parent, quiet=1)  # as pip does when it installs a package
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for part in sys.argv[1:] or PARTS:
            PARTS[part]()
