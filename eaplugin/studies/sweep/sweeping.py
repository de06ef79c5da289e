"""`sweep`: every combination of models, weathers, steps, seeds and field values, in one table.

A case's folder is named by the hash of all its inputs, and gets its record only when the case has ended. So running
a sweep again finds what is done, and redoes a case only if its inputs changed or it failed.
"""

import itertools
import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import pandas as pd

from eaplugin import periods
from eaplugin._version import __version__
from eaplugin.energyplus.engine.installation import Engine, find_engine
from eaplugin.energyplus.results.folder import Kind, ResultFolder
from eaplugin.energyplus.run_options import RunOptions
from eaplugin.energyplus.runner import Progress
from eaplugin.errors import InputError, system_cause_and_file
from eaplugin.messages import Message
from eaplugin.provider import WeatherProvider
from eaplugin.studies.csv_table import write_table
from eaplugin.studies.pool import as_share_of, usable_cores
from eaplugin.studies.report import command
from eaplugin.studies.report.sweep_page import Study, summary
from eaplugin.studies.sweep.entries import Entries
from eaplugin.studies.sweep.ledger import Ledger
from eaplugin.studies.sweep.vary import split
from eaplugin.studies.sweep.weathers import Weathers
from eaplugin.studies.sweep.workers import Batch, on_cluster, on_cores

TABLE, PAGE, CASES = "sweep.csv", "summary.html", "cases"
_KIND = Kind("sweep", r"sweep\.csv|summary\.html")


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
    swept = Weathers(list(weathers) if isinstance(weathers, Sequence) else [weathers], steps, seeds)
    settings = _settings(vary or {})
    for provider in swept.providers:
        _check_dates(provider, options)

    with ResultFolder(Path(out), "", _KIND) as folder:
        try:
            folder.check([])
            entries = Entries(listed, settings, engine, options, folder.work)
            if not (entries and swept):
                raise InputError(Message("sweep.no_case"))
            _clear_killed_sweeps(folder)
            ledger = Ledger(folder.path / CASES, folder.work, options)
            batches = _batches(swept, entries, ledger, options)
            report_share = as_share_of(len(swept) * len(entries), progress)

            def report(cases_run: float) -> None:
                report_share(ledger.kept + cases_run)

            if scheduler:
                ended = on_cluster(batches, scheduler, report)
            else:
                ended = on_cores(batches, cores, folder.work, report)
            with closing(ended):
                for name, outcome in ended:
                    ledger.end(name, outcome)
            command_line = command.of_sweep(listed, swept.options, swept.draws, vary or {}, options)
            return _publish(folder, ledger, swept.facts, engine, options, command_line)
        except OSError as error:
            raise InputError(
                Message("studies.cannot_write", folder=folder.path, cause=system_cause_and_file(error))
            ) from None


def _check_dates(weather: WeatherProvider, options: RunOptions) -> None:
    """A misspelt date is no single case's fault."""
    for when in filter(None, (options.start, options.end)):
        periods.parse(when, weather.source)


def _batches(weathers: Weathers, entries: Entries, ledger: Ledger, options: RunOptions) -> Iterator[Batch]:
    """Yield the cases that must run, one weather after another."""
    for weather, label in weathers:
        _check_dates(weather, options)
        if tasks := ledger.tasks_for(entries.on(weather, label), weather):
            yield Batch(weather, tasks)


def _publish(
    folder: ResultFolder,
    ledger: Ledger,
    sources: list[dict[str, Any]],
    engine: Engine,
    options: RunOptions,
    command_line: str,
) -> pd.DataFrame:
    """Write the table, the page and the record, and return the table."""
    table = ledger.table()
    said = {"upgrades": ledger.upgrades(), "notes": ledger.notes()}
    versions = {"eaplugin": __version__, "energyplus": engine.version}
    described = [metric for name in ledger.names() for metric in ledger.outcomes[name].described]
    write_table(table, folder.work / TABLE)
    given = options.record()
    study = Study(sources, said["notes"], versions, described, given["start"], given["end"], command_line)
    (folder.work / PAGE).write_bytes(summary(ledger.table(for_page=True), study))
    record = {"status": "complete", "versions": versions, "sources": sources, "cases": ledger.names()}
    folder.publish(record | given | said)
    table.attrs = {"directory": folder.path, "ran": len(ledger.outcomes) - ledger.kept, "kept": ledger.kept}
    table.attrs.update(said.items())
    table.attrs.update(cases=ledger.cases())
    return table


def _settings(vary: Mapping[str, Sequence[object]]) -> list[dict[str, str]]:
    """Return every choice of one value for each field."""
    texts = {key: [str(value) for value in values] for key, values in vary.items()}
    for key, values in texts.items():
        for value in values:
            split(key, value)
    return [dict(zip(texts, values, strict=True)) for values in itertools.product(*texts.values())]


def _clear_killed_sweeps(folder: ResultFolder) -> None:
    """Remove the work of earlier sweeps, which cannot be running in a folder that is ours, and mark our own."""
    for left in set(folder.path.glob(".incomplete-*/.sweep")):
        shutil.rmtree(left.parent, ignore_errors=True)
    (folder.work / ".sweep").touch()
