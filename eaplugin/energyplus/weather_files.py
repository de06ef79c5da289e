"""The files in which a run's weather reaches the engine."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from eaplugin.energyplus.coupling.daylighting import LIGHT
from eaplugin.energyplus.coupling.injection import ACTUATORS
from eaplugin.energyplus.engine import worker
from eaplugin.energyplus.partial_minutes import PartialMinutes
from eaplugin.formats.epw.header import Calendar
from eaplugin.formats.epw.statistics import statistics_of
from eaplugin.marked_files import write_marked
from eaplugin.provider import WeatherProvider, pipeline_of
from eaplugin.weather import Array, Tally, Weather
from eaplugin.writing import row_starts

EPW = "weather.epw"
#: The engine looks for its statistics under the name of the EPW.
STAT = "weather.stat"
_SHARES = ".shares.json"
_LIGHT = ".light"


class Order(NamedTuple):
    """The days to make, whether they are injected, and whether their illuminance is needed."""

    calendar: Calendar
    injected: bool
    with_light: bool
    partial: PartialMinutes | None = None

    @property
    def has_hourly_sun(self) -> bool:
        """Whether the sun must be as in the hourly run, in which the lights follow each hour's mean illuminance."""
        return self.partial is not None and not self.partial.has_sun


def write_weather(folder: Path, weather: WeatherProvider, order: Order, progress: Callable[[float], None]) -> None:
    """Write the EPW at the step; or, to inject, the step's values and the hourly EPW of the same weather."""
    pipeline = pipeline_of(weather)
    tally = Tally()
    days = order.calendar.days
    steps: Sequence[int] = [weather.step, 60] if order.injected or order.partial else [weather.step]
    with ExitStack() as stack:
        values = stack.enter_context((folder / worker.VALUES).open("wb")) if order.injected else None
        light = stack.enter_context((folder / _LIGHT).open("wb")) if order.with_light else None

        def blocks_for_epw() -> Iterator[Weather]:
            """Each block of days is made once, and goes into the other files on its way to the EPW."""
            days_done = 0
            hours_before = None
            for at_each_step in pipeline.blocks_at(days, steps):
                block = at_each_step[0]
                if order.partial:
                    block = order.partial.of(block, at_each_step[-1], hours_before)
                    hours_before = at_each_step[-1]
                tally.add(block)
                if values:
                    values.write(block.table[list(ACTUATORS)].to_numpy().tobytes(order="C"))
                if light:
                    light.write(_light_rows(at_each_step[-1] if order.has_hourly_sun else block).tobytes(order="C"))
                yield at_each_step[-1] if order.injected else block
                days_done += block.days
                progress(days_done / len(days))

        progress(0.0)
        step_of_epw = 60 if order.injected else weather.step
        write_marked({folder / EPW: pipeline.with_step(step_of_epw).epw(order.calendar, blocks_for_epw())})
    if (statistics := statistics_of(weather.source.origin)) is not None:
        (folder / STAT).write_bytes(statistics)
    shares = {"shares": tally.shares(), "shares_by_element": tally.shares_by_element()}
    (folder / _SHARES).write_text(json.dumps(shares), encoding="utf-8")


def _light_rows(block: Weather) -> Array:
    """Return the month, the day and the illuminances of each step."""
    dates = row_starts(block)[0]
    return np.column_stack([dates.month, dates.day, block.table[list(LIGHT)]])


def read_shares(folder: Path) -> dict[str, Any]:
    """Return the shares of observed, filled and synthesized values in what was written."""
    return dict(json.loads((folder / _SHARES).read_text(encoding="utf-8")))


def read_light(folder: Path, step: int) -> pd.DataFrame:
    """Return the illuminances that were written, with their months, days and step."""
    rows = np.fromfile(folder / _LIGHT).reshape(-1, 2 + len(LIGHT))
    return pd.DataFrame(rows, columns=["month", "day", *LIGHT]).astype({"month": int, "day": int}).assign(step=step)
