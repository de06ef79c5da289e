"""`run`: a model and a provider in, a folder of results out."""

import copy
import dataclasses
import os
import platform
import shutil
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from eaplugin import periods
from eaplugin._version import __version__
from eaplugin.energyplus import weather_files
from eaplugin.energyplus.coupling import daylighting
from eaplugin.energyplus.engine import templates, worker
from eaplugin.energyplus.engine.installation import Engine, EngineJob, find_engine
from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.linked_files import relink
from eaplugin.energyplus.model.loading import Loaded, load_model
from eaplugin.energyplus.model.schema import REFERENCE_VERSION, parse_version
from eaplugin.energyplus.model.upgrade import upgraded
from eaplugin.energyplus.plan import MODES, make_plan
from eaplugin.energyplus.results import eso, log
from eaplugin.energyplus.results.folder import ResultFolder
from eaplugin.errors import InputError, SimulationError, check_choice
from eaplugin.provider import WeatherProvider, check_provider
from eaplugin.weather import Array

Progress = Callable[[str, float], None]


@dataclass(frozen=True)
class RunResult:
    """A finished run: the folder of its results, the way in that it took, and the content of its `run.json`."""

    directory: Path
    mode: str
    record: dict[str, Any] = dataclasses.field(repr=False)


def run(
    model: Any,
    weather: WeatherProvider,
    *,
    mode: str = "auto",
    illuminance: str = "engine",
    start: periods.When | None = None,
    end: periods.When | None = None,
    out: str | os.PathLike[str] | None = None,
    energyplus: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> RunResult:
    """Run a model (the path of an IDF or epJSON file, or an eppy `IDF`) at the provider's step.

    `mode` is "epw", "inject", or "auto" for the one that suits the model. With `illuminance` "weather", daylighting
    controls follow the provider's illuminance, which takes a second pass. `start` and `end`, such as "07-21", run
    those days in place of the model's own. `out` is the folder for the results; by default a new one, named after the
    model. `energyplus` is the folder or the program of an installation to use.
    `progress` is called with "weather" or "simulation" and the share done.

    Raises `InputError` if the run cannot start, and `SimulationError` if the engine does not finish.
    """
    check_provider(weather)
    engine = find_engine(energyplus)
    return Run(load_model(model), weather, engine, mode, illuminance, start=start, end=end).into(out, progress)


class Run:
    """A model that has been checked and edited for some weather.

    With `hourly`, the engine gets only the hours of that weather and draws its own lines, at the same Timestep.
    """

    def __init__(
        self,
        loaded: Loaded,
        weather: WeatherProvider,
        engine: Engine,
        mode: str,
        illuminance: str,
        hourly: bool = False,
        start: periods.When | None = None,
        end: periods.When | None = None,
    ) -> None:
        check_choice("mode", mode, MODES)
        check_choice("illuminance", illuminance, daylighting.CHOICES)
        self._loaded, self._engine, self._illuminance = loaded, engine, illuminance
        self.model = upgraded(loaded.model, parse_version(engine.version) or REFERENCE_VERSION)
        self.plan = make_plan(self.model, weather.source, weather.step, mode, start, end)
        self._start, self._end = start, end
        if hourly:
            self.plan = self.plan._replace(mode="epw", reason="The hourly form of the weather is run for comparison.")
        self.weather = weather._with_step(60) if hourly else weather
        self._expanding = templates.needs_expanding(self.model)
        self._two_passes = (
            illuminance == "weather" and {"daylighting:controls", "lights", "runperiod"} <= self.model.kinds()
        )
        if illuminance == "weather" and not self._two_passes:
            self.plan.notes.append(
                "Nothing follows the weather's illuminance: the model has no daylighting controls to run."
            )
        self._relays = daylighting.relays(self.model) if self._two_passes else {}
        self.order = weather_files.Order(self.plan.calendar, self.plan.mode == "inject", self._two_passes)
        #: After two passes, the weather's illuminance over the engine's in each step.
        self.illuminance_ratio: Array | None = None

    def into(
        self,
        out: str | os.PathLike[str] | None,
        progress: Progress | None = None,
        supply: Callable[[Path], None] | None = None,
    ) -> RunResult:
        """Run, and move the results into a folder.

        `supply` provides the files of `order`, and those that the model reads, if they are made elsewhere.
        """
        started, report = time.monotonic(), progress or (lambda stage, share: None)
        with ResultFolder(None if out is None else Path(out), Path(self.model.label).stem) as folder:
            try:
                linked = [] if supply else relink(self.model, folder.work)
                folder.check(filter(None, [self._loaded.path, *self.weather.source.origin.files, *linked]))
                ran = self._write_model(self.model, folder.work)
                if supply:
                    supply(folder.work)
                else:
                    weather_files.write_weather(
                        folder.work, self.weather, self.order, lambda share: report("weather", share)
                    )
                inputs = [path.name for path in folder.work.iterdir()]
                engine_log, failure = self._simulate(folder.work, ran, lambda share: report("simulation", share))
                record = {
                    "status": "failed" if failure else "complete",
                    **self._describe(ran),
                    **weather_files.read_shares(folder.work),
                    "notes": [*self.weather.notes, *self.model.notes, *self.plan.notes],
                    "warnings": engine_log.warnings,
                    "severe_errors": engine_log.severe_errors,
                    "error": failure,
                    "seconds": round(time.monotonic() - started, 2),
                }
                # Half a year of results must not be taken for a year's, so a failed run keeps only its inputs and log.
                folder.publish(record, only=[*inputs, log.NAME] if failure else None)
            except OSError as error:
                raise InputError(f"Cannot write the results into {folder.path}: {error}.") from None
        if failure:
            raise SimulationError(f"{failure}\nThe engine's log and inputs are in {folder.path}")
        report("simulation", 1.0)
        return RunResult(folder.path, self.plan.mode, record)

    def _write_model(self, model: Model, folder: Path) -> str:
        path = folder / f"in{model.suffix}"
        path.write_bytes(model.to_bytes())
        for name, content in model.made_files.items():
            (folder / name).write_bytes(content)
        return (templates.expand(self._engine, path) if self._expanding else path).name

    def _simulate(self, folder: Path, ran: str, progress: Callable[[float], None]) -> tuple[log.Log, str | None]:
        dates = periods.dates_of(self.weather.source, self.plan.calendar.days)
        injected = [date.timetuple()[:3] for date in dates] if self.order.injected else []
        job = EngineJob(["--weather", weather_files.EPW, "--output-directory", ".", ran], injected)

        def one_pass(place: Path, job: EngineJob, done: float) -> tuple[log.Log, str | None]:
            status = self._engine.simulate(
                place, job, lambda percent: progress((done + percent / 100) / (1 + self._two_passes))
            )
            engine_log = log.read_log(place)
            return engine_log, _failure(status, engine_log, place)

        if not self._two_passes:
            return one_pass(folder, job, 0)
        first, model = folder / ".first-pass", copy.deepcopy(self.model)
        shutil.copytree(folder, first, ignore=shutil.ignore_patterns(first.name))
        variables = daylighting.first_pass_variables(model)
        eso.ask_for(model, "", variables)
        eso.without_csv(model, "")
        self._write_model(model, first)
        engine_log, failure = one_pass(first, job, 0)
        outputs = None if failure else eso.read_outputs(first, model, [name for _, name in variables])
        if outputs is None:
            if (first / log.NAME).exists():
                (first / log.NAME).replace(folder / log.NAME)
            return engine_log, failure or "The first pass ran no day of the weather file."
        light = weather_files.read_light(folder, self.weather.step)
        self.illuminance_ratio = daylighting.illuminance_ratio(outputs, light, self.weather.source)
        powers, notes = daylighting.lighting(model, first, outputs, self.illuminance_ratio)
        shutil.rmtree(first)
        self.plan.notes.extend(notes)
        np.array(list(powers.values())).T.tofile(folder / worker.POWERS)
        days = np.column_stack([outputs.month, outputs.day])[outputs.minute == outputs.step]
        return one_pass(
            folder,
            job._replace(
                lights={name: self._relays.get(name, "") for name in powers}, lit_days=days.astype(int).tolist()
            ),
            1,
        )

    def _describe(self, ran: str) -> dict[str, Any]:
        loaded, days = self._loaded, self.plan.calendar.days
        first, last = periods.dates_of(self.weather.source, [days[0], days[-1]])
        return {
            "versions": {
                "eaplugin": __version__,
                "energyplus": self._engine.version,
                "python": platform.python_version(),
            },
            "model": {
                "name": self.model.label,
                "path": loaded.path and str(loaded.path),
                "sha256": loaded.sha256,
                "ran": ran,
            },
            "source": self.weather._facts | {"first_day": str(first), "last_day": str(last)},
            "step": self.weather.step,
            "seed": self.weather.seed,
            "start": None if self._start is None else str(self._start),
            "end": None if self._end is None else str(self._end),
            "mode": self.plan.mode,
            "mode_reason": self.plan.reason,
            "illuminance": self._illuminance,
            "upgrade": _upgrade_record(self.model),
            "edits": [dataclasses.asdict(edit) for edit in self.model.edits],
        }


def _upgrade_record(model: Model) -> dict[str, Any] | None:
    if model.upgrade is None:
        return None
    changes = [dataclasses.asdict(change) for change in model.upgrade.changes]
    return {"from": str(model.upgrade.original_version), "to": str(model.version), "changes": changes}


def _failure(status: int, engine_log: log.Log, folder: Path) -> str | None:
    if status == 0 and (cut := log.cut_short(folder)):
        raise SimulationError(cut)  # with no record, so that an earlier run stays
    if status == 0 and engine_log.completed:
        return None
    last_words = (folder / worker.CONSOLE).read_text(encoding="utf-8", errors="replace").strip().rpartition("\n")[2]
    if status == worker.CALLBACK_FAILED:
        return f"Injecting the weather or driving the lights failed, and the run was stopped. {last_words}"
    if status == 1 and engine_log.first_errors:
        return "\n  ".join(["EnergyPlus stopped. Its first errors:", *engine_log.first_errors])
    return "\n  ".join(
        [f"EnergyPlus ended abruptly with status {status}. {last_words}".strip(), *engine_log.first_errors]
    )
