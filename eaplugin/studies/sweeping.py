"""`sweep`: every combination of models, weathers, steps, seeds and field values, in one table.

A case's folder is named by the hash of all its inputs, and gets its record only when the case has ended. So running
a sweep again finds what is done, and redoes a case only if its inputs changed or it failed.
"""

import dataclasses
import hashlib
import itertools
import json
import os
import shutil
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from eaplugin._version import __version__
from eaplugin.energyplus.coupling import daylighting
from eaplugin.energyplus.engine.installation import find_engine
from eaplugin.energyplus.model.linked_files import relink
from eaplugin.energyplus.model.loading import load_model
from eaplugin.energyplus.plan import MODES
from eaplugin.energyplus.results.folder import Kind, ResultFolder
from eaplugin.energyplus.runner import Progress
from eaplugin.errors import InputError, check_choice
from eaplugin.periods import date_of
from eaplugin.provider import WeatherProvider, check_provider
from eaplugin.studies import vary as varying
from eaplugin.studies.cases import Case, Outcome
from eaplugin.studies.output import write_table
from eaplugin.studies.pool import usable_cores
from eaplugin.studies.summary import summary
from eaplugin.studies.workers import Task, on_cluster, on_cores

TABLE, PAGE, CASES = "sweep.csv", "summary.html", "cases"
_KIND = Kind("sweep", r"sweep\.csv|summary\.html")
_RECORD, _FORMAT = "case.json", {"format": "eaplugin-case", "format_version": 1}


class _Entry(NamedTuple):
    """A case before its fields are set, and its columns in the table."""

    case: Case
    weather: WeatherProvider
    values: dict[str, str]
    columns: dict[str, Any]


def sweep(
    models: Any,
    weathers: WeatherProvider | Sequence[WeatherProvider],
    *,
    steps: Sequence[int] | None = None,
    seeds: Sequence[int] | None = None,
    vary: Mapping[str, Sequence[object]] | None = None,
    mode: str = "auto",
    illuminance: str = "engine",
    out: str | os.PathLike[str] = "sweep",
    jobs: int | None = None,
    scheduler: str | None = None,
    idd: str | os.PathLike[str] | None = None,
    energyplus: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Return a row for each case and metric, and write the table and a summary page into `out`.

    `steps` and `seeds` are by default each provider's own. `vary` gives values to fields named "Type.Name.Field".
    A case that fails has one row, with its `error`. The table's `attrs` have the `directory`, and the numbers of cases
    that `ran` and that were `kept` from before.
    """
    from filelock import FileLock, Timeout

    check_choice("mode", mode, MODES)
    check_choice("illuminance", illuminance, daylighting.CHOICES)
    cores, engine = usable_cores(jobs), find_engine(energyplus)
    lists = (steps, seeds, *(vary or {}).values())
    if any(isinstance(values, str | int | float) for values in lists):
        raise InputError("The steps, the seeds and each field to vary need a list of values, as in [5, 15].")
    providers = list(weathers) if isinstance(weathers, Sequence) else [weathers]
    drawn = [each for provider in providers for each in _drawn(provider, steps, seeds)]
    settings = [
        dict(zip(vary or {}, map(str, values), strict=True)) for values in itertools.product(*(vary or {}).values())
    ]
    for key, value in (pair for values in settings for pair in values.items()):
        varying.split(key, value)

    with ResultFolder(Path(out), "", _KIND) as folder:
        try:
            folder.check([])
            listed = models if isinstance(models, list | tuple) else [models]
            bases = [_base(model, folder.work, mode, illuminance, energyplus) for model in listed]
            entries = {e.columns["case"]: e for e in _entries(listed, bases, drawn, settings, engine.version)}
            if not entries:
                raise InputError("The sweep has no case: a list of models, weathers, steps, seeds or values is empty.")
            cases = folder.path / CASES
            outcomes = {name: found for name in entries if (found := _stored(cases / name))}
            tasks, refused = _tasks({n: e for n, e in entries.items() if n not in outcomes}, folder.work, idd)
            kept, names = len(outcomes), list(tasks)
            cases.mkdir(exist_ok=True)
            with FileLock(cases / ".lock", timeout=0):
                for left in set(folder.path.glob(".incomplete-*/.sweep")):  # by a sweep that was killed
                    shutil.rmtree(left.parent, ignore_errors=True)
                (folder.work / ".sweep").touch()
                todo = list(tasks.values())
                ended = (
                    on_cluster(todo, scheduler, progress)
                    if scheduler and todo
                    else on_cores(todo, cores, folder.work, progress)
                )
                for place, outcome in ended:
                    outcomes[names[place]] = _store(outcome, entries[names[place]], cases / names[place], folder.work)
                table = _table(entries, outcomes | refused)
                facts = [each._facts | {"notes": each.notes} for each in providers]
                write_table(table, folder.work / TABLE)
                (folder.work / PAGE).write_bytes(summary(table, facts))
                versions = {"eaplugin": __version__, "energyplus": engine.version}
                folder.publish({"status": "complete", "versions": versions, "sources": facts, "cases": list(entries)})
        except Timeout:
            raise InputError(
                f"Another sweep is running in {folder.path}. Wait for it, or choose another folder."
            ) from None
        except OSError as error:
            raise InputError(f"Cannot write the results into {folder.path}: {error}.") from None
    table.attrs = {"directory": folder.path, "ran": len(entries) - kept, "kept": kept}
    return table


def _drawn(
    provider: WeatherProvider, steps: Sequence[int] | None, seeds: Sequence[int] | None
) -> Iterator[WeatherProvider]:
    check_provider(provider)
    for seed in [provider.seed] if seeds is None else seeds:
        seeded = provider._with_seed(seed)
        yield from map(seeded._with_step, [provider.step] if steps is None else steps)


def _base(model: Any, scratch: Path, mode: str, illuminance: str, energyplus: str | os.PathLike[str] | None) -> Case:
    """Read a model together with the files that it reads."""
    loaded, linked = load_model(model).model, scratch / "linked"
    linked.mkdir()
    relink(loaded, linked, carry=True)
    files = {path.name: path.read_bytes() for path in sorted(linked.iterdir())}
    shutil.rmtree(linked)
    return Case(loaded.label, loaded.to_bytes(), files, mode, illuminance, str(energyplus) if energyplus else None)


def _entries(
    models: Sequence[Any], bases: list[Case], drawn: list[WeatherProvider], settings: list[dict[str, str]], engine: str
) -> Iterator[_Entry]:
    sources = {id(each.source): _digest_of_source(each) for each in {id(each.source): each for each in drawn}.values()}
    labels = _told_apart([case.label for case in bases], models)
    origins = list({id(each.source.origin): each.source.origin for each in drawn}.values())
    called = _told_apart([each.name for each in origins], [next(iter(each.files), None) for each in origins])
    names = {id(origin): name for origin, name in zip(origins, called, strict=True)}
    for (case, label), weather, values in itertools.product(zip(bases, labels, strict=True), drawn, settings):
        source, origin = weather.source, weather.source.origin
        inputs = [
            __version__,
            engine,
            case.label,
            case.mode,
            case.illuminance,
            sources[id(source)],
            weather.step,
            weather.seed,
            sorted(values.items()),
        ]
        digest = hashlib.sha256(json.dumps(inputs).encode())
        for content in (case.content, *case.linked.values()):
            digest.update(hashlib.sha256(content).digest())
        years = dict.fromkeys(str(date_of(source, day).year) for day in (0, source.days - 1))
        year = "normal" if origin.nature == "synthetic" else "typical" if origin.typical else "-".join(years)
        columns: dict[str, Any] = {
            "case": digest.hexdigest()[:12],
            "model": label,
            "station": source.site.name,
            "year": year,
            "source": names[id(origin)],
        }
        columns |= {"step": weather.step, "seed": weather.seed, **values, "weather": weather._mark.words}
        yield _Entry(case, weather, values, columns)


def _told_apart(names: list[str], paths: Sequence[Any]) -> list[str]:
    """Return the names, with the paths in place of those that different files share."""
    files = [os.fspath(path) if isinstance(path, str | os.PathLike) else "" for path in paths]
    distinct = Counter(name for name, _ in set(zip(names, files, strict=True)))
    return [file if file and distinct[name] > 1 else name for name, file in zip(names, files, strict=True)]


def _digest_of_source(weather: WeatherProvider) -> str:
    source, donor = weather.source, weather._synthesis.donor
    origin = source.origin
    said = (
        source.site,
        source.first_day,
        origin.nature,
        origin.typical,
        origin.japanese_holidays,
        origin.wind_minutes,
        dict(origin.header),
    )
    digest = hashlib.sha256(repr((said, weather._synthesis.fluctuation, donor and donor.digest)).encode())
    for frame in (source.table.round(6).fillna(-1e9), source.remarks):
        digest.update(frame.to_numpy().tobytes())
    return digest.hexdigest()


def _tasks(
    entries: Mapping[str, _Entry], scratch: Path, idd: str | os.PathLike[str] | None
) -> tuple[dict[str, Task], dict[str, Outcome]]:
    """Set the fields and plan each case. A model that cannot run on some weather fails alone."""
    contents: dict[tuple[int, str], bytes] = {}
    tasks, refused = {}, {}
    for name, (case, weather, values, _) in entries.items():
        if (key := (id(case), str(values))) not in contents:
            contents[key] = varying.varied(case.content, case.label, values, find_engine(case.energyplus), idd)
        ready = dataclasses.replace(case, content=contents[key])
        try:
            tasks[name] = Task(ready, weather, ready.prepare(weather, scratch).order)
        except InputError as error:
            refused[name] = Outcome(error=str(error))
    return tasks, refused


def _stored(folder: Path) -> Outcome | None:
    try:
        record = json.loads((folder / _RECORD).read_text(encoding="utf-8"))
        whole = record["error"] is None and {key: record[key] for key in _FORMAT} == _FORMAT
        return Outcome([(name, unit, float(value)) for name, unit, value in record["metrics"]]) if whole else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _store(outcome: Outcome, entry: _Entry, folder: Path, scratch: Path) -> Outcome:
    """Move a case's files into its folder, its record last, and return the outcome without them."""
    record = _FORMAT | {"case": entry.columns, "error": outcome.error, "metrics": outcome.metrics}
    folder.mkdir(exist_ok=True)
    for name, content in {**outcome.files, _RECORD: json.dumps(record, indent=1).encode()}.items():
        (scratch / ".part").write_bytes(content)
        (scratch / ".part").replace(folder / Path(name).name)
    return Outcome(outcome.metrics, outcome.error)


def _table(entries: Mapping[str, _Entry], outcomes: Mapping[str, Outcome]) -> pd.DataFrame:
    return pd.DataFrame(
        entry.columns
        | {
            "status": "failed" if outcomes[name].error else "complete",
            "metric": metric,
            "unit": unit,
            "value": value,
            "error": outcomes[name].error or "",
        }
        for name, entry in entries.items()
        for metric, unit, value in outcomes[name].metrics or [("", "", float("nan"))]
    )
