"""A run's outputs as a table, stamped like the weather."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.run_periods import read_run_periods
from eaplugin.energyplus.results import eso, eso_file, run_calendar
from eaplugin.energyplus.results.eso_file import Environment, Output, OutputRows
from eaplugin.errors import InputError, check_choice
from eaplugin.messages import Message

#: In the order in which one is chosen if none is asked for.
FREQUENCIES = tuple(eso_file.FREQUENCIES.values())


def column_name(output: Output) -> str:
    """Return "KEY:Name [unit]" as in the engine's CSV, and the schedule that limits the output if one does."""
    name = f"{output.key}:{output.name}" if output.key else output.name
    column = f"{name} [{output.unit}] {output.schedule}".rstrip()
    return column if output.number == 1 else f"{column} #{output.number}"


def frequencies_in(folder: Path) -> list[str]:
    """Return the frequencies at which a run has outputs."""
    found = {output.frequency for outputs in _outputs_by_file(folder).values() for output in outputs}
    return [frequency for frequency in FREQUENCIES if frequency in found]


def read_series(
    folder: Path,
    model: Model,
    record: Mapping[str, Any],
    names: Sequence[str] = (),
    frequency: str | None = None,
    design_days: bool = False,
) -> pd.DataFrame:
    """Return the outputs of one frequency whose columns contain one of `names`, or all of that frequency."""
    by_file, frequency, available = _chosen(folder, names, frequency)
    weather = run_calendar.read_run_weather(folder, record)
    parts = []
    for path, outputs in by_file.items():
        tables = dict(_tables(path, outputs, model, weather, design_days))
        if tables:
            parts.append(pd.concat(tables.values(), keys=[(each.number, each.title) for each in tables]))
    if parts:
        table = parts[0] if len(parts) == 1 else _joined(parts)
        titles = table.index.get_level_values(1)
        times = pd.DatetimeIndex(table.index.get_level_values(2), name="time")
    else:
        table = pd.DataFrame(columns=[column_name(each) for own in by_file.values() for each in own], dtype=float)
        titles = pd.Index([], dtype=str)
        times = pd.DatetimeIndex([], dtype="datetime64[ns]", name="time")
    times = times.tz_localize(weather.zone)
    table.index = pd.MultiIndex.from_arrays([titles, times], names=["design_day", "time"]) if design_days else times
    table.attrs = {
        "units": {column_name(output): output.unit for outputs in by_file.values() for output in outputs},
        "frequency": frequency,
        "frequencies": available,
        "weather": "the model's sizing periods" if design_days else weather.mark.words,
        "description": str(record["source"]["description"]),
        "credit": str(record["source"]["credit"]),
    }
    return table


def _outputs_by_file(folder: Path) -> dict[Path, list[Output]]:
    """The file of the meters repeats those of the other, and adds those that were asked for as MeterFileOnly."""
    outputs = eso_file.read_dictionary(folder / eso_file.ESO)
    known = {(output.name, output.frequency) for output in outputs}
    meters = eso_file.read_dictionary(folder / eso_file.METERS)
    others = [meter for meter in meters if (meter.name, meter.frequency) not in known]
    return {folder / eso_file.ESO: outputs, folder / eso_file.METERS: others}


def _chosen(
    folder: Path, names: Sequence[str], frequency: str | None
) -> tuple[dict[Path, list[Output]], str, list[str]]:
    """Return the outputs to read by their files, their frequency, and all the frequencies that the names have."""
    by_file = _outputs_by_file(folder)
    outputs = [output for own in by_file.values() for output in own]
    if not outputs:
        raise InputError(Message("results.no_series", folder=folder))
    if frequency is not None:
        check_choice("frequency", frequency, FREQUENCIES)

    def is_named(output: Output, name: str) -> bool:
        return name.casefold() in column_name(output).casefold()

    available = list(FREQUENCIES)
    for name in names or [""]:
        own = {output.frequency for output in outputs if is_named(output, name)}
        if not own:
            raise InputError(Message("results.no_such_output", folder=folder, name=name))
        available = [each for each in available if each in own]
    if not available:
        raise InputError(Message("results.no_common_frequency", names=list(names)))
    frequency = frequency or available[0]
    if frequency not in available:
        raise InputError(Message("results.no_such_frequency", folder=folder, given=frequency, frequencies=available))
    wanted = {
        each for each in outputs if each.frequency == frequency and any(is_named(each, name) for name in names or [""])
    }
    chosen = {path: [output for output in own if output in wanted] for path, own in by_file.items()}
    return {path: own for path, own in chosen.items() if own}, frequency, available


def _tables(
    path: Path, outputs: Sequence[Output], model: Model, weather: run_calendar.RunWeather, design_days: bool
) -> Iterator[tuple[Environment, pd.DataFrame]]:
    frequency = outputs[0].frequency
    by_environment: dict[Environment, list[OutputRows]] = {}
    for rows in eso_file.read_rows(path, {frequency: outputs}, model.names(*eso.SIZING_KINDS)):
        if rows.environment.is_sizing == design_days:
            by_environment.setdefault(rows.environment, []).append(rows)
    run_periods = read_run_periods(model)
    for environment, parts in by_environment.items():
        times = np.concatenate([rows.times for rows in parts])
        if design_days:
            stamps = run_calendar.stamps_of_sizing(times, frequency, weather)
        else:
            stamps = run_calendar.stamps_of_period(times, frequency, run_periods[environment.number], weather)
        values = np.concatenate([rows.values for rows in parts])
        parts.clear()
        yield environment, pd.DataFrame(values, stamps, [column_name(output) for output in outputs], copy=False)


def _joined(parts: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Put tables side by side. A stamp comes again if a RunPeriod repeats one year, so its turns are counted."""
    counted = [part.set_index(part.groupby(level=[0, 1, 2], dropna=False).cumcount(), append=True) for part in parts]
    return pd.concat(sorted(counted, key=len, reverse=True), axis=1, sort=False)
