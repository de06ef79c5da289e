"""One case of a sweep. It carries all that it needs, so that it can run on a machine that shares no disk."""

import dataclasses
import tempfile
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from eaplugin.energyplus import weather_files
from eaplugin.energyplus.engine.installation import find_engine
from eaplugin.energyplus.model.loading import from_bytes
from eaplugin.energyplus.runner import Progress, Run
from eaplugin.errors import EapluginError
from eaplugin.provider import WeatherProvider
from eaplugin.studies import metrics

Files: TypeAlias = Mapping[str, bytes]

#: What a case leaves behind. Its series would fill a disk; `eaplugin run` on its model gives them.
_KEPT = ("in*", "run.json", "eplusout.err", "eplustbl.*")


@dataclass(frozen=True)
class Case:
    """A model's content and the files that it reads, and how to run it."""

    label: str
    content: bytes
    linked: Files
    mode: str
    illuminance: str
    energyplus: str | None

    def prepare(self, weather: WeatherProvider, folder: Path) -> Run:
        """Return the run, which finds its linked files in `folder`."""
        loaded = from_bytes(self.content, self.label, folder)
        metrics.ask(loaded.model)
        return Run(loaded, weather, find_engine(self.energyplus), self.mode, self.illuminance)


@dataclass(frozen=True)
class Outcome:
    """A case's metrics as name, unit and value, or why it has none; and the files to keep."""

    metrics: list[tuple[str, str, float]] = dataclasses.field(default_factory=list)
    error: str | None = None
    files: Files = dataclasses.field(default_factory=dict)


def make_weather(
    weather: WeatherProvider, order: weather_files.Order, packed: bool, scratch: Path | None = None
) -> Files:
    """Return the weather files of the cases that share them, `packed` if they must travel."""
    with tempfile.TemporaryDirectory(dir=scratch) as folder:
        weather_files.write_weather(Path(folder), weather, order, lambda share: None)
        return {
            path.name: zlib.compress(path.read_bytes(), 1) if packed else path.read_bytes()
            for path in Path(folder).iterdir()
        }


def run_case(
    case: Case,
    weather: WeatherProvider,
    files: Callable[[], Files] | Files,
    scratch: Path | None = None,
    progress: Progress | None = None,
) -> Outcome:
    """Run in a temporary folder. `files` are packed weather files, or what gives plain ones. No failure is raised."""

    def supply(folder: Path) -> None:
        for name, content in (files() if callable(files) else files).items():
            (folder / name).write_bytes(content if callable(files) else zlib.decompress(content))
        for name, content in case.linked.items():
            (folder / name).write_bytes(content)

    with tempfile.TemporaryDirectory(dir=scratch, ignore_cleanup_errors=True) as name:
        folder = Path(name)
        try:
            run = case.prepare(weather, folder)
            found = metrics.measure(run, run.into(folder / "run", progress, supply))
            outcome = Outcome([(metric.name, metric.unit, metric.value) for metric in found.metrics])
        except (EapluginError, OSError) as error:
            outcome = Outcome(error=" ".join(str(error).partition("\nThe engine's log")[0].split()))
        kept = {path.name: path.read_bytes() for pattern in _KEPT for path in (folder / "run").glob(pattern)}
    return dataclasses.replace(outcome, files=kept)
