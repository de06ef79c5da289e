"""Asking a model for outputs, and reading them from eplusout.eso. Sizing periods are left out."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import polars as pl

from eaplugin.energyplus.model.document import Model
from eaplugin.weather import Array

NAME = "eplusout.eso"
_SIZING = ("SizingPeriod:DesignDay", "SizingPeriod:WeatherFileDays", "SizingPeriod:WeatherFileConditionType")
#: Always asked for, to give the steps their times.
_CLOCK = "Site Solar Altitude Angle"
_ENTRY = re.compile(r"(\d+),\d+,(?:(.*),)?([^,]*?) \[[^\]]*\] !(TimeStep|Monthly)(?: +\[[^\]]*\])?\s*")


def ask_for(
    model: Model, reason: str, variables: Iterable[tuple[str, str]] = (), meters: Iterable[tuple[str, str]] = ()
) -> None:
    """Ask for variables by key and name at each step, and for meters by name and frequency."""
    for key, name in dict.fromkeys([("*", _CLOCK), *variables]):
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

    def total(self, name: str) -> Array | None:
        """Return the sum over a variable's keys, if the run has it."""
        return np.sum(list(self.series[name].values()), axis=0) if name in self.series else None

    def sine(self) -> Array:
        """Return the sine of the engine's sun, 0 at night."""
        return np.sin(np.radians(np.maximum(next(iter(self.series[_CLOCK].values())), 0)))


def read_outputs(folder: Path, model: Model, names: Collection[str]) -> Outputs | None:
    """Read the series of some names, and every monthly meter. None if the run had no weather-file days."""
    entries, sizing = {}, model.names(*_SIZING)
    with (folder / NAME).open("rb") as stream:
        for line in stream:
            if line.startswith(b"End of Data Dictionary"):
                break
            found = _ENTRY.fullmatch(line.decode(errors="replace"))
            if found and (found[3] in (*names, _CLOCK) if found[4] == "TimeStep" else found[2] is None):
                entries[int(found[1])] = (found[3], found[2] or "", found[4])
        parts: dict[int, list[Array]] = {code: [] for code in entries}
        clock = next(code for code, (name, _, _) in entries.items() if name == _CLOCK)
        for rows in _rows(iter(lambda: stream.read(1 << 24) + stream.readline(), b""), sizing):
            for (code,), own in (
                rows.filter(pl.col("code").is_in(list(entries))).partition_by("code", as_dict=True).items()
            ):
                parts[code].append(_values(own, entries[code][2], timed=code == clock))
    if not parts[clock]:
        return None
    columns = {code: np.concatenate(values) for code, values in parts.items() if values}
    outputs = Outputs(columns[clock][:, 1], columns[clock][:, 2], columns[clock][:, 3])
    for code, values in columns.items():
        name, key, frequency = entries[code]
        if frequency == "Monthly":
            outputs.meters[name] = values
        elif len(values) == len(outputs.minute):
            outputs.series.setdefault(name, {})[key] = values[:, 0]
    return outputs


def _rows(chunks: Iterator[bytes], sizing: list[str]) -> Iterator[pl.DataFrame]:
    """Yield the data lines of the weather-file periods, each with the last line of time before it."""
    code, rest = pl.col("code"), pl.col("rest")
    carried: list[str] = []
    for chunk in chunks:
        lines = pl.Series("line", [chunk.decode(errors="replace")]).str.split("\n").explode(empty_as_null=True)
        split = pl.concat([pl.Series("line", carried, pl.String), lines]).str.splitn(",", 2).struct.unnest()
        rows = split.select(code=pl.nth(0).cast(pl.Int32, strict=False), rest=pl.nth(1)).with_columns(
            period=pl.when(code == 1).then(rest).forward_fill(),
            time=pl.when(code.is_in([2, 4])).then(rest).forward_fill(),
            sized=pl.when(code == 1).then(rest.str.split(",").list.first().is_in(sizing)).forward_fill(),
        )
        carried = [f"{number},{rows[name][-1]}" for number, name in ((1, "period"), (2, "time"))]
        yield rows.filter(~pl.col("sized"))


def _values(rows: pl.DataFrame, frequency: str, timed: bool) -> Array:
    def cells(column: str, *places: int) -> list[Array]:
        split = rows[column].str.split_exact(",", max(*places, 1)).struct.unnest()
        return [split.to_series(place).str.strip_chars().cast(pl.Float64, strict=False).to_numpy() for place in places]

    if frequency == "Monthly":
        return np.stack([*cells("time", 1), *cells("rest", 0)], axis=1)
    values = rows["rest"].str.strip_chars().cast(pl.Float64, strict=False).to_numpy()
    if not timed:
        return values[:, None]
    month, day, hour, minute = cells("time", 1, 2, 4, 6)
    return np.stack([values, month, day, (hour - 1) * 60 + np.round(minute)], axis=1)
