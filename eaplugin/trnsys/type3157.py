"""Gives TRNSYS the weather of each of its steps. It needs Python 3.10 and numpy, and the .npy file beside it.

A flux is its mean over the step that ends at TRNSYS's time, and a state is its value at that time. The outputs depend
on nothing but that time, so repeated calls are safe. The deck fragment lists them.
"""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

START_HOUR = 0
STEP_MINUTES = 60
REPEATS = False
KINDS: tuple[str, ...] = ()

NAME = Path(__file__).stem


@cache
def _tables() -> tuple[Any, Any]:
    """Return the rows, and the running sums before each row and after the last."""
    rows = np.load(Path(__file__).with_suffix(".npy"), allow_pickle=False)
    return rows, np.vstack([np.zeros(rows.shape[1]), rows.cumsum(axis=0)])


def _sum_until(position: float) -> Any:
    rows, sums = _tables()
    rounds, within = divmod(position, len(rows))
    row = min(int(within), len(rows) - 1)
    return rounds * sums[-1] + sums[row] + (within - row) * rows[row]


def weather_at(time: float, step: float) -> Any:
    """Return the outputs for the step of `step` hours that ends at the hour `time`."""
    rows, _ = _tables()
    # TRNSYS's time gathers rounding errors, which must not tip a step into the next row.
    end, start = (round(((hour - START_HOUR) * 60) / STEP_MINUTES, 4) for hour in (time, time - step))
    if not REPEATS:
        if not -0.01 <= end <= len(rows) + 0.01:
            last = START_HOUR + len(rows) * STEP_MINUTES // 60
            raise ValueError(f"{NAME} has weather from hour {START_HOUR} to {last}, but TRNSYS is at hour {time:g}.")
        end = min(max(end, 0), len(rows))
        start, end = (0, 1) if end == 0 else (max(start, 0), end)
    row = int(np.ceil(end)) - 1
    after, before = rows[row % len(rows)], rows[(row - 1) % len(rows) if REPEATS else max(row - 1, 0)]
    kinds, change = np.array(KINDS), after - before
    change = np.where(kinds == "angle", (change + 180) % 360 - 180, change)
    states = after - change * (row + 1 - end)
    states[3], states[-1] = states[3] % 360 or after[3], (states[-1] + 180) % 360 - 180
    means = after if start >= row else (_sum_until(end) - _sum_until(start)) / (end - start)
    return np.where(kinds == "mean", means, states)


def _give(data: Any) -> None:
    ours = data[NAME]
    for index, value in enumerate(weather_at(float(ours["time"]), float(ours["simulation time step"]))):
        if index < len(ours["outputs"]):
            ours["outputs"][index] = float(value)


def Initialization(TRNData: Any) -> None:
    _tables()


def StartTime(TRNData: Any) -> None:
    _give(TRNData)


def Iteration(TRNData: Any) -> None:
    _give(TRNData)


def EndOfTimeStep(TRNData: Any) -> None:
    """Nothing carries over from one step to the next."""


def LastCallOfSimulation(TRNData: Any) -> None:
    _tables.cache_clear()
