"""Gives TRNSYS the weather of each of its steps. It needs Python 3.10 and numpy, and the .npy file beside it.

A flux is its mean over the step that ends at TRNSYS's time, and a state is its value at that time. The outputs depend
on nothing but that time, so repeated calls are safe. The deck fragment lists them.
"""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

# eaplugin sets these four when it exports the module.
#: TRNSYS's time at the start of the first row's interval.
START_HOUR = 0
#: The interval between rows.
STEP_MINUTES = 60
#: Whether the rows are a whole year, which starts again at its end.
REPEATS = False
#: Each output is a "mean", a "state" or an "angle".
KINDS: tuple[str, ...] = ()

#: TRNSYS keeps this unit's data under the module's name.
NAME = Path(__file__).stem
#: The places of the two angles among the outputs.
WIND_DIRECTION = 3
SOLAR_AZIMUTH = -1
#: How far, in rows, TRNSYS's time may stray beyond the data.
TOLERANCE = 0.01


@cache
def _tables() -> tuple[Any, Any]:
    """Return the rows, and the running sums before each row and after the last."""
    rows = np.load(Path(__file__).with_suffix(".npy"), allow_pickle=False)
    sums = np.vstack([np.zeros(rows.shape[1]), rows.cumsum(axis=0)])
    return rows, sums


def _position(hour: float) -> float:
    """Return a time as the number of rows since the start. Row 0 covers the positions from 0 to 1."""
    # TRNSYS's time gathers rounding errors, which must not tip a step into the next row.
    return round(((hour - START_HOUR) * 60) / STEP_MINUTES, 4)


def _positions_of_step(time: float, step: float) -> tuple[float, float]:
    """Return the positions at which a step starts and ends. Unless the rows repeat, they are kept within the rows."""
    start = _position(time - step)
    end = _position(time)
    if REPEATS:
        return start, end
    count = len(_tables()[0])
    if not -TOLERANCE <= end <= count + TOLERANCE:
        last_hour = START_HOUR + count * STEP_MINUTES // 60
        raise ValueError(f"{NAME} has weather from hour {START_HOUR} to {last_hour}, but TRNSYS is at hour {time:g}.")
    if end <= 0:  # at the start time no step has passed, so the first row stands in
        return 0, 1
    return max(start, 0), min(end, count)


def _sum_until(position: float) -> Any:
    """Return the integral of the rows from the start to a position."""
    rows, sums = _tables()
    whole_years, within_year = divmod(position, len(rows))
    row = min(int(within_year), len(rows) - 1)
    return whole_years * sums[-1] + sums[row] + (within_year - row) * rows[row]


def _means(start: float, end: float) -> Any:
    """Return the mean of each output between two positions."""
    rows, _ = _tables()
    row = int(np.ceil(end)) - 1
    if start >= row:  # the step lies within one row
        return rows[row % len(rows)]
    return (_sum_until(end) - _sum_until(start)) / (end - start)


def _half_turn(degrees: Any) -> Any:
    """Return the same direction as an angle from -180 to 180 degrees."""
    return (degrees + 180) % 360 - 180


def _states(position: float) -> Any:
    """Return each output at a position, interpolated between the rows' ends. An angle turns the shorter way."""
    rows, _ = _tables()
    row = int(np.ceil(position)) - 1
    previous_row = row - 1 if REPEATS else max(row - 1, 0)
    after = rows[row % len(rows)]
    change = after - rows[previous_row % len(rows)]
    change = np.where(np.array(KINDS) == "angle", _half_turn(change), change)
    states = after - change * (row + 1 - position)
    states[SOLAR_AZIMUTH] = _half_turn(states[SOLAR_AZIMUTH])
    states[WIND_DIRECTION] %= 360
    if states[WIND_DIRECTION] == 0:  # north is 360 and calm is 0, and the row says which it is
        states[WIND_DIRECTION] = after[WIND_DIRECTION]
    return states


def weather_at(time: float, step: float) -> Any:
    """Return the outputs for the step of `step` hours that ends at the hour `time`."""
    start, end = _positions_of_step(time, step)
    return np.where(np.array(KINDS) == "mean", _means(start, end), _states(end))


def _set_outputs(data: Any) -> None:
    unit = data[NAME]
    values = weather_at(float(unit["time"]), float(unit["simulation time step"]))
    for index, value in enumerate(values[: len(unit["outputs"])]):
        unit["outputs"][index] = float(value)


# TRNSYS calls the functions below by these names.


def Initialization(TRNData: Any) -> None:
    _tables()


def StartTime(TRNData: Any) -> None:
    _set_outputs(TRNData)


def Iteration(TRNData: Any) -> None:
    _set_outputs(TRNData)


def EndOfTimeStep(TRNData: Any) -> None:
    """Nothing carries over from one step to the next."""


def LastCallOfSimulation(TRNData: Any) -> None:
    _tables.cache_clear()
