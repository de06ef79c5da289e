"""`compare`: one model on hourly and on minute weather, which differ in nothing but their resolution."""

import copy
import os
import shutil
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from eaplugin.energyplus.engine.installation import find_engine
from eaplugin.energyplus.engine.preprocessing import open_model
from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.partial_minutes import PartialMinutes
from eaplugin.energyplus.record import about_notes
from eaplugin.energyplus.results.folder import Kind, ResultFolder
from eaplugin.energyplus.results.steps import Steps
from eaplugin.energyplus.run_options import RunOptions
from eaplugin.energyplus.runner import Progress, Run
from eaplugin.errors import InputError, system_cause
from eaplugin.messages import Message
from eaplugin.periods import When
from eaplugin.provider import WeatherProvider, check_provider, pipeline_of, with_seed
from eaplugin.studies import metrics
from eaplugin.studies.causes import RUNS_OF_CAUSES, SMOOTH_SUN, columns_of_causes
from eaplugin.studies.csv_table import write_table
from eaplugin.studies.pool import as_share_of, side_by_side, usable_cores
from eaplugin.studies.report import command, sentences
from eaplugin.studies.report.changes import changes_of
from eaplugin.studies.report.comparison_page import report

TABLE, PAGE = "comparison.csv", "report.html"
_KIND = Kind("compare", r"comparison\.csv|report\.html")
#: The keys of the minute run's record that compare.json repeats.
_RECORDED = ("status", "versions", "model", "upgrade", "source", "step", "start", "end", "shares")
#: A difference of more standard deviations than this is taken not to come from the seed.
_DEVIATIONS_OF_SPREAD = 2
#: At these steps [min], the hourly run's PVWatts arrays that face east or west can be more than 1 % off.
_STEPS_THAT_MISLEAD_PVWATTS = range(10, 60)


class _Finished(NamedTuple):
    measured: metrics.Measured
    record: dict[str, Any]


def compare(
    model: Any,
    weather: WeatherProvider,
    *,
    seeds: int = 1,
    causes: bool = False,
    mode: str = "auto",
    illuminance: str = "engine",
    design_days: str = "model",
    start: When | None = None,
    end: When | None = None,
    min_air_changes: float = metrics.MIN_AIR_CHANGES,
    out: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    energyplus: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Return a row for each metric, and write the table, a report and both runs into `out`.

    With several `seeds`, counted on from the provider's, `minute` is their mean and further columns give their spread.
    With `causes`, further runs divide each difference among the sun, the wind and the air.
    The table's `attrs` have the `directory`, the `findings` with which the report opens, the `notes` and the `upgrade`.
    The other arguments are those of `run`.
    """
    check_provider(weather)
    options = RunOptions.among(locals())
    if not isinstance(seeds, int) or seeds < 1:
        raise InputError(Message("studies.bad_seeds", given=seeds))
    metrics.check_threshold(min_air_changes)
    cores = usable_cores(jobs)
    engine = find_engine(energyplus)
    loaded = open_model(model, engine)
    draws = [with_seed(weather, weather.seed + more) for more in range(seeds)]

    def prepared(draw: WeatherProvider, hourly: bool = False, only: PartialMinutes | None = None) -> Run:
        run = Run(copy.deepcopy(loaded), draw, engine, options, hourly, only)
        metrics.ask(run.model)
        return run

    kept_runs = {"minute": prepared(weather), "hourly": prepared(weather, hourly=True)}
    further_seeds = {f"seed-{draw.seed}": prepared(draw) for draw in draws[1:]}
    further_runs = dict(further_seeds)
    if causes:
        further_runs["smooth-sun"] = prepared(weather, only=SMOOTH_SUN)
        for cause, only in RUNS_OF_CAUSES.items():
            further_runs |= {f"{cause}-{draw.seed}": prepared(draw, only=only) for draw in draws}
    with ResultFolder(None if out is None else Path(out), Path(loaded.model.label).stem, _KIND) as folder:
        folder.check([])
        tasks = [
            *(partial(_finish, run, folder.path / name, min_air_changes) for name, run in kept_runs.items()),
            *(partial(_figures_of, run, folder.work / name, min_air_changes) for name, run in further_runs.items()),
        ]
        names = [*kept_runs, *further_runs]
        in_turn = side_by_side(tasks, cores, as_share_of(len(tasks), progress))
        ended = {names[place]: finished for place, finished in in_turn}
        minute, hourly = ended["minute"], ended["hourly"]
        table = _table(hourly, [ended[name] for name in ("minute", *further_seeds)])
        if causes:
            alone = {
                cause: _values(ended[f"{cause}-{draw.seed}"] for draw in draws).mean(axis=1) for cause in RUNS_OF_CAUSES
            }
            table = table.join(columns_of_causes(table, alone, _values([ended["smooth-sun"]])[0]))
        table = table.rename_axis(["metric", "unit"]).reset_index()
        table["weather"] = pipeline_of(weather).mark.words
        pvwatts_notes = _pvwatts_notes(loaded.model, weather.step)
        notes = about_notes([*minute.record["notes"], *minute.measured.notes, *pvwatts_notes])
        settings = {"seeds": [each.seed for each in draws], "causes": causes, "min_air_changes": min_air_changes}
        record: dict[str, Any] = minute.record | notes | settings
        command_line = command.of_comparison(model, weather, options, settings)
        try:
            write_table(table, folder.work / TABLE)
            (folder.work / PAGE).write_bytes(report(table, hourly.measured, minute.measured, record, command_line))
            folder.publish({key: record[key] for key in _RECORDED} | options.record() | notes | settings)
        except OSError as error:
            raise InputError(Message("studies.cannot_write", folder=folder.path, cause=system_cause(error))) from None
    upgrade = record["upgrade"]
    table.attrs = {
        "directory": folder.path,
        "description": weather.description,
        "findings": sentences.opening(changes_of(table, hourly.measured, minute.measured), weather.step),
        "notes": record["notes"],
        "titles": [metric.title for metric in minute.measured.metrics if metric.zone is None],
        "upgrade": upgrade and {"model": loaded.model.label, "from": upgrade["from"], "to": upgrade["to"]},
    }
    return table


def _pvwatts_notes(model: Model, step: int) -> list[Message]:
    """PVWatts has a sun of its own, at the step's middle. The engine interpolates hours for the step's end."""
    if "generator:pvwatts" in model.kinds() and step in _STEPS_THAT_MISLEAD_PVWATTS:
        return [Message("studies.pvwatts_hourly", minutes=step / 2)]
    return []


def _finish(run: Run, folder: Path, min_air_changes: float, progress: Progress) -> _Finished:
    result = run.into(folder, progress)
    return _Finished(metrics.measure(run, result, min_air_changes), result.record)


def _figures_of(run: Run, folder: Path, min_air_changes: float, progress: Progress) -> _Finished:
    """Make a run for a further seed or a cause, and keep neither its series nor its files."""
    finished = _finish(run, folder, min_air_changes, progress)
    shutil.rmtree(folder)
    no_steps = Steps(np.empty(0), np.empty(0), np.empty(0))
    return finished._replace(measured=finished.measured._replace(series={}, steps=no_steps))


def _values(runs: Iterable[_Finished]) -> pd.DataFrame:
    """Return a column of metrics for each run."""
    columns = [pd.Series({(metric.name, metric.unit): metric.value for metric in run.measured.metrics}) for run in runs]
    return pd.concat(columns, axis=1)


def _table(hourly: _Finished, draws: list[_Finished]) -> pd.DataFrame:
    minutes = _values(draws)
    table = pd.DataFrame({"hourly": _values([hourly])[0].reindex(minutes.index), "minute": minutes.mean(axis=1)})
    change = table["minute"] - table["hourly"]
    base = table["hourly"].abs().where(table["hourly"] != 0)  # a change from 0 has no percentage
    table["difference_percent"] = (100 * change / base).mask(change == 0, 0.0)
    if len(draws) > 1:
        table["minute_min"] = minutes.min(axis=1)
        table["minute_max"] = minutes.max(axis=1)
        table["minute_std"] = minutes.std(axis=1)
        table["beyond_spread"] = change.abs() > _DEVIATIONS_OF_SPREAD * table["minute_std"]
    return table
