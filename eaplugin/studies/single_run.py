"""`run` and `open_run`: one model on one weather, and its results in Python."""

import dataclasses
import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from eaplugin.energyplus import passes
from eaplugin.energyplus.coupling.lighting_controls import point_variables
from eaplugin.energyplus.engine import templates
from eaplugin.energyplus.engine.installation import find_engine
from eaplugin.energyplus.engine.preprocessing import open_model
from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.loading import load_model
from eaplugin.energyplus.results import series_files
from eaplugin.energyplus.results.folder import FORMAT_VERSION
from eaplugin.energyplus.results.run_calendar import read_run_weather
from eaplugin.energyplus.results.series import frequencies_in, read_series
from eaplugin.energyplus.run_options import RunOptions
from eaplugin.energyplus.runner import Progress, Run
from eaplugin.errors import InputError, check_choice
from eaplugin.files import unreadable
from eaplugin.messages import Message
from eaplugin.periods import When
from eaplugin.provider import WeatherProvider, check_provider
from eaplugin.studies.metrics import MIN_AIR_CHANGES, Measured, ask, check_threshold, measure_as_asked

_RECORD = "run.json"
_NEEDED_KEYS = {"status", "mode", "model", "source", "shares", "files"}


@dataclass(frozen=True)
class RunResult:
    """A finished run: the folder of its results, the mode that it used, and the content of its `run.json`."""

    directory: Path
    mode: str
    record: dict[str, Any] = dataclasses.field(repr=False)

    def series(
        self, names: str | Sequence[str] = (), *, frequency: str | None = None, design_days: bool = False
    ) -> pd.DataFrame:
        """Return the engine's outputs, stamped like the weather, with columns such as "ROOM:Zone Air Temperature [C]".

        `names` keeps the columns that contain one of some texts. `frequency` is "timestep", "detailed", "hourly",
        "daily", "monthly", "annual" or "runperiod"; by default the first of these that the run has. With `design_days`,
        the table has the sizing periods in place of the RunPeriods. Its `attrs` have the `units` and the `weather`.
        """
        wanted = [names] if isinstance(names, str) else names
        model = _model_in(self.directory, self.record)
        return read_series(self.directory, model, self.record, wanted, frequency, design_days)

    def metrics(self, min_air_changes: float = MIN_AIR_CHANGES) -> pd.DataFrame:
        """Return the rows of `compare` that the run's outputs allow. After `run(metrics=True)`, that is all of them."""
        found = measured(self, min_air_changes)
        rows = [(metric.name, metric.unit, metric.value) for metric in found.metrics] if found else []
        table = pd.DataFrame(rows, columns=["metric", "unit", "value"])
        table["weather"] = read_run_weather(self.directory, self.record).mark.words
        table.attrs = {"notes": found.notes if found else []}
        return table


def run(
    model: Any,
    weather: WeatherProvider,
    *,
    mode: str = "auto",
    illuminance: str = "engine",
    design_days: str = "model",
    start: When | None = None,
    end: When | None = None,
    metrics: bool = False,
    series: str | None = None,
    out: str | os.PathLike[str] | None = None,
    energyplus: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> RunResult:
    """Run a model (the path of an IDF, IMF or epJSON file, or an eppy `IDF`) at the provider's step.

    `mode` is "epw", "inject", or "auto" for the one that suits the model. With `illuminance` "weather", daylighting
    controls follow the provider's illuminance, which takes a second pass. `start` and `end`, such as "07-21", run
    those days in place of the model's own. `metrics` adds the outputs that the metrics need to the model's own.
    With `design_days` "station", the weather's own design conditions replace those of the model's design days.
    `series`, "csv" or "parquet", also writes the outputs in that format.
    `out` is the folder for the results; by default a new one, named after the model.
    `energyplus` is the folder or the program of an installation to use.
    `progress` is called with "weather" or "simulation" and the share done.

    Raises `InputError` if the run cannot start, and `SimulationError` if the engine does not finish.
    """
    check_provider(weather)
    options = RunOptions.among(locals())
    if series is not None:
        check_choice("series", series, series_files.FORMATS)
    engine = find_engine(energyplus)
    prepared = Run(open_model(model, engine), weather, engine, options)
    if metrics:
        ask(prepared.model)

    def write_series(folder: Path, record: Mapping[str, Any]) -> None:
        for frequency in frequencies_in(folder):
            table = read_series(folder, prepared.model, record, frequency=frequency)
            series_files.write_series(table, folder / f"series_{frequency}.{series}")

    return RunResult(*prepared.into(out, progress, add_files=write_series if series else None))


def open_run(folder: str | os.PathLike[str]) -> RunResult:
    """Return the run in a folder that `run` wrote, or in the folder `hourly` or `minute` of a comparison."""
    directory = Path(folder).absolute()
    path = directory / _RECORD
    if (directory / "compare.json").is_file() and not path.exists():
        raise InputError(Message("results.is_a_comparison", folder=directory))
    try:
        record = json.loads(path.read_bytes())
    except OSError as error:
        raise unreadable(Message("results.word_for_record"), path, error) from None
    except ValueError:
        raise InputError(Message("results.not_a_record", path=path)) from None
    if not isinstance(record, dict) or record.get("format") != "eaplugin-run":
        raise InputError(Message("results.not_a_record", path=path))
    if record.get("format_version") != FORMAT_VERSION:
        raise InputError(Message("results.newer_record", path=path))
    if record.get("status") != "complete":
        raise InputError(Message("results.not_complete", folder=directory))
    if not set(record) >= _NEEDED_KEYS:
        raise InputError(Message("results.not_a_record", path=path))
    return RunResult(directory, record["mode"], record)


def measured(result: RunResult, min_air_changes: float = MIN_AIR_CHANGES) -> Measured | None:
    """Measure what a run's outputs allow. None if they allow nothing."""
    check_threshold(min_air_changes)
    model = _model_in(result.directory, result.record)
    ratio_file = result.directory / passes.ILLUMINANCE_RATIO
    ratio = np.load(ratio_file) if ratio_file.is_file() else None
    # The engine reports the daylight of its own sky, which is not what the lights followed.
    lacks_ratio = ratio is None and result.record.get("illuminance") == "weather"
    unusable = point_variables(model) if lacks_ratio else []
    return measure_as_asked(result.directory, model, ratio, min_air_changes, unusable)


def _model_in(folder: Path, record: Mapping[str, Any]) -> Model:
    """Return the copy that ran, as it was before its templates were expanded."""
    name = record["model"]["ran"]
    if name == templates.EXPANDED:
        name = "in.epJSON" if "in.epJSON" in record["files"] else "in.idf"
    return load_model(folder / name).model
