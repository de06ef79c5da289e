"""The observed minutes, and their scorer.

The benchmarks that use them take a FOLDER which holds data/ and tools/minute_score.py.
"""

import runpy
from pathlib import Path
from types import SimpleNamespace

import pandas as pd

RECORDS = ("lyngby_2017", "los_angeles_2013", "brasilia_2015_11")
SEEDS = (0, 1, 2)
DIRECT_AND_DIFFUSE = (14, 15)  # fields of an EPW row, counted from 0
_EPW_HEADER_LINES = 8


def _with_missing_code(line: str, fields: tuple[int, ...]) -> str:
    return ",".join("9999" if field in fields else cell for field, cell in enumerate(line.split(",")))


class Record:
    """A record's site and minutes, stamped at their ends in local standard time."""

    def __init__(self, folder: Path, name: str) -> None:
        self.name = name
        self.scorer = SimpleNamespace(**runpy.run_path(str(folder / "tools" / "minute_score.py")))
        self.site, self.minutes = self.scorer.load(folder / "data" / "minute" / f"{name}.csv.gz")

    def epw(self, path: Path, per_hour: int = 1, unknown: tuple[int, ...] = ()) -> Path:
        """Write the observations as an EPW, with the missing code in the `unknown` fields (counted from 0)."""
        self.scorer.write_epw(self.site, self.minutes, path, per_hour)
        if unknown:
            lines = path.read_text(encoding="utf-8").splitlines()
            rows = [_with_missing_code(line, unknown) for line in lines[_EPW_HEADER_LINES:]]
            path.write_text("\n".join([*lines[:_EPW_HEADER_LINES], *rows, ""]), encoding="utf-8")
        return path

    def score(self, made: pd.DataFrame) -> dict[str, float]:
        """Return the scorer's figures for some minutes."""
        return dict(self.scorer.score(self.minutes, made))
