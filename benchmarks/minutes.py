"""Score synthesized minutes against observed ones that no fit has seen. Prints the table of docs/accuracy.md.

    python benchmarks/minutes.py FOLDER

FOLDER holds data/minute/*.csv.gz and tools/minute_score.py.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd

RECORDS = ("lyngby_2017", "los_angeles_2013", "brasilia_2015_11")
SEEDS = (0, 1, 2)


def python(*arguments: object) -> str:
    command = [sys.executable, "-B", *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def scores(folder: Path, record: str, work: Path) -> pd.Series:
    scorer, observed = folder / "tools" / "minute_score.py", folder / "data" / "minute" / f"{record}.csv.gz"
    hourly, minutes = work / f"{record}.epw", work / "minutes.epw"
    python(scorer, "epw", observed, hourly)
    rows = []
    for seed in SEEDS:
        python("-m", "eaplugin", "export", "--weather", hourly, "--step", 1, "--seed", seed, "--out", minutes)
        rows.append(json.loads(python(scorer, "score", observed, minutes)))
    return pd.DataFrame(rows).mean()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as work:
        table = pd.DataFrame({record: scores(Path(sys.argv[1]), record, Path(work)) for record in RECORDS})
    print(table.round(2).to_string())
