"""Asking a model for outputs, and reading them from eplusout.eso. Sizing periods and warm-up days are left out.

The file begins with a dictionary that gives each output a code. Each line of data after it begins with a code too:

    1,RUN PERIOD 1,35.69,139.75,9.00,25.20    an environment begins: its title, and the place
    2,1, 7,21, 0, 1, 0.00, 5.00,Friday        a step: day of the run, month, day, summer time, hour, from and to minute
    4,31, 7                                   a month: day of the run, month
    7,26.4                                    the value of output 7 in that step or month
"""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np
import polars as pl

from eaplugin.energyplus.model.document import Model
from eaplugin.weather import Array

NAME = "eplusout.eso"
_SIZING_KINDS = ("SizingPeriod:DesignDay", "SizingPeriod:WeatherFileDays", "SizingPeriod:WeatherFileConditionType")
#: The titles of the environments that Output:Diagnostics adds, by ReportDuringWarmup and its like.
_DIAGNOSTIC_TITLE = r"^Warmup \{\d+\} | HVAC Sizing Pass \d+$"
#: Always asked for, to give the steps their times.
_SOLAR_ALTITUDE = "Site Solar Altitude Angle"
#: A line of the dictionary. A meter has no key. An output that is limited by a schedule does not match.
_DICTIONARY_LINE = re.compile(
    r"(?P<code>\d+),\d+,(?:(?P<key>.*),)?(?P<name>[^,]*?) \[[^\]]*\]"
    r" !(?P<frequency>TimeStep|Each Call|Monthly)(?: +\[[^\]]*\])?\s*"
)
# The codes of the lines that are not outputs, and the places of the cells after a step's or a month's code.
_ENVIRONMENT_CODE, _STEP_CODE, _MONTH_CODE = 1, 2, 4
_MONTH, _DAY, _HOUR, _LAST_MINUTE = 1, 2, 4, 6
#: A year of minutes makes a file of gigabytes, so it is read in parts.
_BYTES_AT_ONCE = 16 * 1024 * 1024


def ask_for(
    model: Model, reason: str, variables: Iterable[tuple[str, str]] = (), meters: Iterable[tuple[str, str]] = ()
) -> None:
    """Ask for variables by key and name at each step, and for meters by name and frequency."""
    for key, name in dict.fromkeys([("*", _SOLAR_ALTITUDE), *variables]):
        model.add("Output:Variable", reason, key_value=key, variable_name=name, reporting_frequency="Timestep")
    for name, frequency in meters:
        model.add("Output:Meter", reason, key_name=name, reporting_frequency=frequency)
    for item in model.items("OutputControl:Files"):
        for switch in ("output_eso", "output_eio"):
            if item.says(switch, "No"):
                model.edit(item, switch, "Yes", reason)


def without_csv(model: Model, reason: str) -> None:
    """Spare the engine a CSV of outputs that the user did not ask for."""
    for item in model.items("OutputControl:Files"):
        if item.says("output_csv", "Yes"):
            model.edit(item, "output_csv", "No", reason)


@dataclass
class Outputs:
    """A run's series at each step, by name and then key, and its monthly meters."""

    #: For each step: its month, its day, and the minute of the day at which it ends.
    month: Array
    day: Array
    minute: Array
    series: dict[str, dict[str, Array]] = field(default_factory=dict)
    #: By name, a row for each month of the run: the month and its total.
    meters: dict[str, Array] = field(default_factory=dict)

    @property
    def step(self) -> int:
        """The minutes of a step."""
        return int(self.minute.min())

    def dates(self) -> list[tuple[int, int]]:
        """Return the month and the day of each day of the run."""
        begins_a_day = self.minute == self.step
        months_and_days = zip(self.month[begins_a_day], self.day[begins_a_day], strict=True)
        return [(int(month), int(day)) for month, day in months_and_days]

    def total(self, name: str) -> Array | None:
        """Return the sum over a variable's keys, if the run has it."""
        return np.sum(list(self.series[name].values()), axis=0) if name in self.series else None

    def sine(self) -> Array:
        """Return the sine of the altitude of the engine's sun, 0 at night."""
        (altitude,) = self.series[_SOLAR_ALTITUDE].values()
        return np.sin(np.radians(np.maximum(altitude, 0)))


class _Entry(NamedTuple):
    """An output in the dictionary. A meter's key is ""."""

    name: str
    key: str
    is_monthly: bool


def read_outputs(folder: Path, model: Model, names: Collection[str]) -> Outputs | None:
    """Read the series of some names, and every monthly meter. None if the run had no weather-file days."""
    with (folder / NAME).open("rb") as stream:
        entries = _read_dictionary(stream, [*names, _SOLAR_ALTITUDE])
        clock = next(code for code, entry in entries.items() if entry.name == _SOLAR_ALTITUDE)
        times = []
        parts: dict[int, list[Array]] = {}
        for lines in _data_lines(stream, model.names(*_SIZING_KINDS)):
            wanted = lines.filter(pl.col("code").is_in(list(entries)))
            for (code,), own in wanted.partition_by("code", as_dict=True).items():
                values = _months_and_totals(own) if entries[code].is_monthly else _numbers(own["cells"])
                parts.setdefault(code, []).append(values)
                if code == clock:
                    times.append(_months_days_and_minutes(own))
    if not times:
        return None

    outputs = Outputs(*np.concatenate(times).T)
    for code, entry in entries.items():
        if code not in parts:
            continue
        values = np.concatenate(parts[code])
        if entry.is_monthly:
            outputs.meters[entry.name] = values
        elif len(values) == len(outputs.minute):
            outputs.series.setdefault(entry.name, {})[entry.key] = values
    return outputs


def _read_dictionary(stream: BinaryIO, names: Collection[str]) -> dict[int, _Entry]:
    """Return the monthly meters, and the outputs of some names that come at each step, by their codes."""
    entries = {}
    for line in stream:
        if line.startswith(b"End of Data Dictionary"):
            break
        found = _DICTIONARY_LINE.fullmatch(line.decode(errors="replace"))
        if found is None:
            continue
        is_meter = found["key"] is None
        is_monthly = found["frequency"] == "Monthly"
        # A meter that the model asks for as Detailed has that label alone, although it comes once in a step.
        is_at_each_step = found["frequency"] == "TimeStep" or (is_meter and not is_monthly)
        if (is_meter and is_monthly) or (is_at_each_step and found["name"] in names):
            entries[int(found["code"])] = _Entry(found["name"], found["key"] or "", is_monthly)
    return entries


def _data_lines(stream: BinaryIO, sizing_titles: list[str]) -> Iterator[pl.DataFrame]:
    """Yield the lines of the RunPeriods: each one's `code` and `cells`, and those of its step or month as `time`."""
    code = pl.col("code")
    cells = pl.col("cells")
    title = pl.col("title")
    context: list[str] = []  # the environment and the time at which the part before ended
    while part := stream.read(_BYTES_AT_ONCE) + stream.readline():
        text = "".join(context) + part.decode(errors="replace")
        lines = pl.Series([text]).str.split("\n").explode(empty_as_null=True)
        table = (
            lines.str.splitn(",", 2)
            .struct.unnest()
            .select(code=pl.nth(0).cast(pl.Int32, strict=False), cells=pl.nth(1))
            .with_columns(
                title=pl.when(code == _ENVIRONMENT_CODE).then(cells).str.split(",").list.first(),
                time=pl.when(code.is_in([_STEP_CODE, _MONTH_CODE])).then(cells).forward_fill(),
            )
            .with_columns(
                title.forward_fill(),
                is_left_out=(title.is_in(sizing_titles) | title.str.contains(_DIAGNOSTIC_TITLE)).forward_fill(),
            )
        )
        context = [f"{_ENVIRONMENT_CODE},{table['title'][-1]}\n", f"{_STEP_CODE},{table['time'][-1]}\n"]
        yield table.filter(~pl.col("is_left_out"))


def _months_and_totals(lines: pl.DataFrame) -> Array:
    """A monthly meter's total is the first of its cells."""
    return np.column_stack([*_cells_at(lines["time"], _MONTH), *_cells_at(lines["cells"], 0)])


def _months_days_and_minutes(lines: pl.DataFrame) -> Array:
    """The engine counts the hours of a day from 1."""
    month, day, hour, minute = _cells_at(lines["time"], _MONTH, _DAY, _HOUR, _LAST_MINUTE)
    return np.column_stack([month, day, (hour - 1) * 60 + np.round(minute)])


def _cells_at(texts: pl.Series, *places: int) -> list[Array]:
    cells = texts.str.split_exact(",", max(places) + 1).struct.unnest()
    return [_numbers(cells.to_series(place)) for place in places]


def _numbers(texts: pl.Series) -> Array:
    return texts.str.strip_chars().cast(pl.Float64, strict=False).to_numpy()
