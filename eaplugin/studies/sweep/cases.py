"""One case of a sweep. It carries all that it needs, so that it can run on a machine that shares no disk."""

import dataclasses
import pickle
import tempfile
import zlib
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

from eaplugin.energyplus import weather_files
from eaplugin.energyplus.engine.installation import find_engine
from eaplugin.energyplus.model.loading import Loaded
from eaplugin.energyplus.run_options import RunOptions
from eaplugin.energyplus.runner import Finished, Progress, Run
from eaplugin.errors import EapluginError, system_cause_and_file
from eaplugin.messages import Message
from eaplugin.provider import WeatherProvider
from eaplugin.studies import metrics
from eaplugin.studies.metrics import Metric
from eaplugin.studies.sweep.vary import overridden

Files: TypeAlias = Mapping[str, bytes]

#: What a case leaves behind, besides the files that its model reads. Its series would fill a disk.
_KEPT = ("in*", "run.json", "eplusout.err", "eplustbl.*")


@dataclass(frozen=True)
class Case:
    """A model with its fields set, the files that it reads, and how to run it."""

    #: A pickled and compressed `Loaded`, because a sweep may hold thousands of large models.
    packed_model: bytes
    linked: Files
    options: RunOptions

    @classmethod
    def of(cls, loaded: Loaded, linked: Files, options: RunOptions) -> "Case":
        """Pack a model, with its notes and the record of its upgrade."""
        return cls(zlib.compress(pickle.dumps(loaded), 1), linked, options)

    def prepare(self, weather: WeatherProvider, folder: Path) -> Run:
        """Unpack the model's files into an empty folder, and return the run."""
        loaded: Loaded = pickle.loads(zlib.decompress(self.packed_model))
        loaded.model.folder = folder
        _write(self.linked, folder)
        run = Run(loaded, weather, find_engine(self.options.energyplus), self.options)
        metrics.ask(run.model)
        run.model.notes.extend(dict.fromkeys(overridden(run.model)))
        return run


@dataclass(frozen=True)
class Outcome:
    """A case's metrics as name, unit and value, or why it has none; what must be said of it; and the files to keep."""

    metrics: list[tuple[str, str, float]] = dataclasses.field(default_factory=list)
    error: str | None = None
    #: Those of the model and the metrics. The weather has its own.
    notes: list[str] = dataclasses.field(default_factory=list)
    #: The versions `from` and `to` which the model was upgraded, if it was.
    upgrade: Mapping[str, Any] | None = None
    files: Files = dataclasses.field(default_factory=dict)
    #: The metrics with their titles, subjects and scales. A case that version 0.1.0 stored has none.
    described: list[Metric] = dataclasses.field(default_factory=list)

    @property
    def error_line(self) -> str:
        """The error on one line, for a table. It is "" if the case ended well."""
        return " ".join((self.error or "").split())


def make_weather(
    weather: WeatherProvider, order: weather_files.Order, packed: bool, scratch: Path | None = None
) -> Files:
    """Return the weather files of the cases that share them, `packed` if they must travel."""
    with tempfile.TemporaryDirectory(dir=scratch) as folder:
        weather_files.write_weather(Path(folder), weather, order, lambda share: None)
        files = read_files(Path(folder))
    return {name: zlib.compress(content, 1) for name, content in files.items()} if packed else files


def run_case(
    case: Case,
    weather: WeatherProvider,
    files: Callable[[], Files] | Files,
    scratch: Path | None = None,
    progress: Progress | None = None,
    engine_turn: AbstractContextManager[object] | None = None,
) -> Outcome:
    """Run in a temporary folder. `files` are packed weather files, or what gives plain ones. No failure is raised.

    The engine runs within `engine_turn`. The weather is made before that, and the results are measured after it.
    """

    with tempfile.TemporaryDirectory(dir=scratch, ignore_cleanup_errors=True) as name:
        inputs, results = Path(name, "inputs"), Path(name, "run")
        names = [name for name in case.linked if "/" not in name]
        try:
            run = case.prepare(weather, inputs)
            names += run.model.made_files
            plain_files = files() if callable(files) else {name: zlib.decompress(each) for name, each in files.items()}
            with engine_turn or nullcontext():
                finished = run.into(results, progress, supply=partial(_write, {**plain_files, **case.linked}))
            outcome = _measured(run, finished)
        except (EapluginError, OSError) as error:
            outcome = Outcome(error=cause_of(error))
        paths = [*(path for pattern in _KEPT for path in results.glob(pattern)), *(results / each for each in names)]
        kept = {path.name: path.read_bytes() for path in paths if path.is_file()}
    return dataclasses.replace(outcome, files=kept)


def _measured(run: Run, result: Finished) -> Outcome:
    found = metrics.measure(run, result)
    upgrade = result.record["upgrade"]
    return Outcome(
        metrics=[(metric.name, metric.unit, metric.value) for metric in found.metrics],
        notes=[note for note in (*result.record["notes"], *found.notes) if note not in run.weather.notes],
        upgrade=upgrade and {"from": upgrade["from"], "to": upgrade["to"]},
        described=[dataclasses.replace(metric, months=None) for metric in found.metrics],
    )


def cause_of(error: EapluginError | OSError) -> str:
    """Return why a case failed, without the temporary folder in which it ran."""
    if isinstance(error, OSError):
        return Message("sweep.system_error", cause=system_cause_and_file(error))
    message = error.message
    if isinstance(message, Message) and message.code == "run.failed":
        failure: Message = message.values["failure"]
        return failure
    return message


def read_files(folder: Path) -> dict[str, bytes]:
    """Return the content of the files in a folder and below it."""
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def _write(files: Files, folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
