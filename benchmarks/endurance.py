"""Run every reference building that comes with the engine, and then fifty runs from one process.

    python benchmarks/endurance.py [buildings] [memory]

Each building runs a January week of Chicago's weather at its own Timestep: plainly, and in both modes. Memory is read
from /proc, so that part needs Linux.
"""

import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from speed import BARE, CHICAGO, DATA, running

import eaplugin
from eaplugin.energyplus.model.examples import packaged_models


def one_week(path: Path) -> str:
    return running(path.read_text(encoding="latin-1"), 1, 15, 1, 21)


def severe_errors(folder: Path) -> set[str]:
    """Return the kinds of severe error in a run's log, whatever their numbers."""
    log = (folder / "eplusout.err").read_text(encoding="utf-8", errors="replace")
    return {re.sub(r"[\d.]+", "#", line).strip() for line in re.findall(r"\*\* +(?:Severe|Fatal) +\*\*(.*)", log)}


def building(path: Path) -> tuple[str, int]:
    """Return a line about a building, and its number of new severe errors."""
    with tempfile.TemporaryDirectory() as name:
        model = Path(name) / path.name
        model.write_text(text := one_week(path), encoding="utf-8")
        step = 60 // int(re.search(r"(?i);\s*Timestep\s*,\s*(\d+)", text)[1])
        subprocess.run([sys.executable, "-c", BARE, "bare", CHICAGO, model], cwd=name, check=True, capture_output=True)
        plain, weather = severe_errors(Path(name) / "bare"), eaplugin.WeatherProvider.from_file(CHICAGO, step)
        new = {
            mode: severe_errors(eaplugin.run(model, weather, mode=mode, out=Path(name) / mode).directory) - plain
            for mode in ("epw", "inject")
        }
    found = "".join(f"\n    new in {mode}: {error}" for mode, errors in new.items() for error in sorted(errors))
    return f"{path.stem}, {step} min: {len(plain)} severe in the plain run{found}", sum(map(len, new.values()))


def buildings() -> None:
    paths, failing = sorted((DATA / "model").glob("*.idf")), 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for line, new in pool.map(building, paths):
            print(line, flush=True)
            failing += bool(new)
    print(f"{failing} of {len(paths)} buildings have a severe error that the plain run lacks\n")


def memory() -> None:
    with tempfile.TemporaryDirectory() as name:
        model = Path(name) / "office.idf"
        model.write_text(one_week(packaged_models()["daylighting"]), encoding="utf-8")
        for number in range(1, 51):
            weather = eaplugin.WeatherProvider.from_station(3630, 5, seed=number)
            eaplugin.run(model, weather, mode=("epw", "inject")[number % 2], out=Path(name) / "run")
            if number in (1, 5) or number % 10 == 0:
                pages = int(Path("/proc/self/statm").read_text(encoding="ascii").split()[1])
                print(f"after run {number}: {pages * os.sysconf('SC_PAGE_SIZE') / 1e6:.0f} MB", flush=True)


if __name__ == "__main__":
    for part in sys.argv[1:] or ("buildings", "memory"):
        {"buildings": buildings, "memory": memory}[part]()
