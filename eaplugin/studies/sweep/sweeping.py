"""`sweep`: every combination of models, weathers, steps, seeds and field values, in one table.

A case's folder is named by the hash of all its inputs, and gets its record only when the case has ended. So running
a sweep again finds what is done, and redoes a case only if its inputs changed or it failed.
"""

import itertools
import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from eaplugin import periods
from eaplugin._version import __version__
from eaplugin.energyplus.engine.installation import find_engine
from eaplugin.energyplus.results.folder import Kind, ResultFolder
from eaplugin.energyplus.run_options import RunOptions
from eaplugin.energyplus.runner import Progress
from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.provider import WeatherProvider, check_provider, pipeline_of, with_seed, with_step
from eaplugin.studies.pool import usable_cores
from eaplugin.studies.report import command
from eaplugin.studies.report.output import write_table
from eaplugin.studies.report.sweep_page import Study, summary
from eaplugin.studies.sweep.cases import Outcome, cause_of
from eaplugin.studies.sweep.entries import Entry, make_entries
from eaplugin.studies.sweep.store import store, stored
from eaplugin.studies.sweep.vary import split
from eaplugin.studies.sweep.workers import Task, on_cluster, on_cores

TABLE, PAGE, CASES = "sweep.csv", "summary.html", "cases"
_KIND = Kind("sweep", r"sweep\.csv|summary\.html")
#: The name, unit and value in the one row of a case that failed.
_NO_METRIC = ("", "", float("nan"))


def sweep(
    models: Any,
    weathers: WeatherProvider | Sequence[WeatherProvider],
    *,
    steps: Sequence[int] | None = None,
    seeds: Sequence[int] | None = None,
    vary: Mapping[str, Sequence[object]] | None = None,
    mode: str = "auto",
    illuminance: str = "engine",
    design_days: str = "model",
    start: periods.When | None = None,
    end: periods.When | None = None,
    out: str | os.PathLike[str] = "sweep",
    jobs: int | None = None,
    scheduler: str | None = None,
    idd: str | os.PathLike[str] | None = None,
    energyplus: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Return a row for each case and metric, and write the table and a summary page into `out`.

    `steps` and `seeds` are by default each provider's own. `vary` gives values to fields named "Type.Name.Field".
    `idd` has no effect, since fields are found without one. A case that fails has one row, with its `error`.
    The table's `attrs` have the `directory`, the numbers of cases that `ran` and that were `kept` from before, and
    the `upgrades` and `notes` of sweep.json.
    """
    options = RunOptions.among(locals())
    if any(isinstance(values, str | int | float) for values in (steps, seeds, *(vary or {}).values())):
        raise InputError(Message("sweep.needs_lists"))
    cores = usable_cores(jobs)
    engine = find_engine(energyplus)
    listed = models if isinstance(models, list | tuple) else [models]
    providers = list(weathers) if isinstance(weathers, Sequence) else [weathers]
    drawn = [each for provider in providers for each in _drawn(provider, steps, seeds)]
    settings = _settings(vary or {})
    for when, weather in itertools.product(filter(None, (start, end)), providers):
        periods.parse(when, weather.source)  # a misspelt date is no single case's fault

    with ResultFolder(Path(out), "", _KIND) as folder:
        try:
            folder.check([])
            entries = make_entries(listed, drawn, settings, engine, options, folder.work)
            if not entries:
                raise InputError(Message("sweep.no_case"))
            kept = {name: found for name in entries if (found := stored(folder.path / CASES / name))}
            tasks, refused = _tasks({name: each for name, each in entries.items() if name not in kept}, folder.work)
            outcomes = kept | refused
            _clear_killed_sweeps(folder)
            for name, outcome in _run(tasks, cores, scheduler, folder.work, progress):
                about = {"case": entries[name].columns, **options.record()}
                outcomes[name] = store(outcome, about, folder.path / CASES / name, folder.work)
            table = _table(entries, outcomes)
            said = {"upgrades": _upgrades(entries, outcomes), "notes": _notes(entries, outcomes)}
            sources = [pipeline_of(each).facts | {"notes": each.notes} for each in providers]
            write_table(table, folder.work / TABLE)
            versions = {"eaplugin": __version__, "energyplus": engine.version}
            described = [metric for outcome in outcomes.values() for metric in outcome.described]
            repeating = command.of_sweep(listed, providers, drawn, vary or {}, options)
            given = options.record()
            study = Study(sources, said["notes"], versions, described, given["start"], given["end"], repeating)
            (folder.work / PAGE).write_bytes(summary(table, study))
            record = {"status": "complete", "versions": versions, "sources": sources, "cases": list(entries)}
            folder.publish(record | given | said)
        except OSError as error:
            raise InputError(Message("studies.cannot_write", folder=folder.path, cause=str(error))) from None
    table.attrs = {"directory": folder.path, "ran": len(entries) - len(kept), "kept": len(kept)}
    table.attrs.update(said.items())
    return table


def _drawn(
    provider: WeatherProvider, steps: Sequence[int] | None, seeds: Sequence[int] | None
) -> Iterator[WeatherProvider]:
    check_provider(provider)
    for seed in [provider.seed] if seeds is None else seeds:
        seeded = with_seed(provider, seed)
        for step in [provider.step] if steps is None else steps:
            yield with_step(seeded, step)


def _settings(vary: Mapping[str, Sequence[object]]) -> list[dict[str, str]]:
    """Return every choice of one value for each field."""
    texts = {key: [str(value) for value in values] for key, values in vary.items()}
    for key, values in texts.items():
        for value in values:
            split(key, value)
    return [dict(zip(texts, values, strict=True)) for values in itertools.product(*texts.values())]


def _tasks(entries: Mapping[str, Entry], scratch: Path) -> tuple[dict[str, Task], dict[str, Outcome]]:
    """Plan each case. A model that cannot run on some weather fails alone."""
    tasks, refused = {}, {}
    for name, (case, weather, _) in entries.items():
        if isinstance(case, str):
            refused[name] = Outcome(error=case)
            continue
        try:
            with tempfile.TemporaryDirectory(dir=scratch) as folder:
                tasks[name] = Task(case, weather, case.prepare(weather, Path(folder)).order)
        except InputError as error:
            refused[name] = Outcome(error=cause_of(error))
    return tasks, refused


def _clear_killed_sweeps(folder: ResultFolder) -> None:
    """Remove the work of earlier sweeps, which cannot be running in a folder that is ours, and mark our own."""
    for left in set(folder.path.glob(".incomplete-*/.sweep")):
        shutil.rmtree(left.parent, ignore_errors=True)
    (folder.work / ".sweep").touch()


def _run(
    tasks: Mapping[str, Task], cores: int, scheduler: str | None, scratch: Path, progress: Progress | None
) -> Iterator[tuple[str, Outcome]]:
    names = list(tasks)
    todo = list(tasks.values())
    ended = on_cluster(todo, scheduler, progress) if scheduler and todo else on_cores(todo, cores, scratch, progress)
    return ((names[place], outcome) for place, outcome in ended)


def _table(entries: Mapping[str, Entry], outcomes: Mapping[str, Outcome]) -> pd.DataFrame:
    rows = []
    for name, entry in entries.items():
        outcome = outcomes[name]
        case = {**entry.columns, "status": "failed" if outcome.error else "complete"}
        for metric, unit, value in outcome.metrics or [_NO_METRIC]:
            rows.append({**case, "metric": metric, "unit": unit, "value": value, "error": outcome.error_line})
    return pd.DataFrame(rows)


def _upgrades(entries: Mapping[str, Entry], outcomes: Mapping[str, Outcome]) -> list[dict[str, Any]]:
    by_model = {each.columns["model"]: upgrade for name, each in entries.items() if (upgrade := outcomes[name].upgrade)}
    return [{"model": model, **upgrade} for model, upgrade in by_model.items()]


def _notes(entries: Mapping[str, Entry], outcomes: Mapping[str, Outcome]) -> list[dict[str, Any]]:
    """Return each note once for each model, with the cases that it is about."""
    cases: dict[tuple[str, str], list[str]] = {}
    for name, entry in entries.items():
        for note in dict.fromkeys([*entry.weather.notes, *outcomes[name].notes]):
            cases.setdefault((entry.columns["model"], note), []).append(name)
    return [{"model": model, "note": note, "cases": names} for (model, note), names in cases.items()]
