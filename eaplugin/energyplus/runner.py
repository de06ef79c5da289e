"""One simulation: a model and a provider in, a folder of results out."""

import os
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from eaplugin import periods
from eaplugin.energyplus import passes, record, weather_files
from eaplugin.energyplus.coupling.light_relays import add_relays
from eaplugin.energyplus.engine import plugins, templates
from eaplugin.energyplus.engine.installation import Engine, installation_of
from eaplugin.energyplus.engine.process import EngineJob, Worker
from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.linked_files import relink
from eaplugin.energyplus.model.loading import Loaded
from eaplugin.energyplus.model.upgrade import upgraded
from eaplugin.energyplus.partial_minutes import PartialMinutes
from eaplugin.energyplus.plan import make_plan
from eaplugin.energyplus.results import log
from eaplugin.energyplus.results.folder import ResultFolder
from eaplugin.energyplus.run_options import RunOptions
from eaplugin.errors import InputError, SimulationError, system_cause_and_file
from eaplugin.messages import Message
from eaplugin.provider import WeatherProvider, pipeline_of, with_step
from eaplugin.weather import Array

Progress = Callable[[str, float], None]


class Finished(NamedTuple):
    """The folder of a run's results, the way in that it took, and the content of its `run.json`."""

    directory: Path
    mode: str
    record: dict[str, Any]


class Run:
    """A model that has been checked and edited for some weather.

    With `hourly`, the engine gets only the hours of that weather and draws its own lines, at the same Timestep.
    With `partial`, only some elements have their minutes.
    """

    def __init__(
        self,
        loaded: Loaded,
        weather: WeatherProvider,
        engine: Engine,
        options: RunOptions,
        hourly: bool = False,
        partial: PartialMinutes | None = None,
    ) -> None:
        self._loaded = loaded
        self._options = options
        self.model = _in_version_of(engine, loaded.model)
        self._engine = plugins.engine_for(self.model, engine)
        sun_is_interpolated = hourly or (partial is not None and not partial.has_sun)
        self.plan = make_plan(
            self.model,
            weather.source,
            weather.step,
            options.mode,
            options.start,
            options.end,
            sun_is_interpolated,
            options.design_days,
        )
        if hourly:
            self.plan = self.plan._replace(mode="epw", reason=Message("run.hourly_for_comparison"))
        self.weather = with_step(weather, 60) if hourly else weather
        self._expanding = templates.needs_expanding(self.model)
        has_daylighting = {"daylighting:controls", "lights", "runperiod"} <= self.model.kinds()
        self._two_passes = options.illuminance == "weather" and has_daylighting
        if options.illuminance == "weather" and not has_daylighting:
            self.plan.notes.append(Message("run.no_daylighting"))
        self._check_library(options.mode)
        self._relays = add_relays(self.model) if self._two_passes else {}
        self.order = weather_files.Order(self.plan.calendar, self.plan.mode == "inject", self._two_passes, partial)
        #: After two passes, the weather's illuminance over the engine's in each step.
        self.illuminance_ratio: Array | None = None

    def into(
        self,
        out: str | os.PathLike[str] | None,
        progress: Progress | None = None,
        supply: Callable[[Path], None] | None = None,
        add_files: Callable[[Path, Mapping[str, Any]], None] | None = None,
    ) -> Finished:
        """Run, and move the results into a folder.

        `supply` provides the files of `order`, and those that the model reads, if they are made elsewhere.
        `add_files` gets the folder and the record of a run that has ended well, before its files move.
        """
        began = time.monotonic()
        report = progress or (lambda stage, share: None)
        with ResultFolder(None if out is None else Path(out), Path(self.model.label).stem) as folder:
            try:
                with self._engine.started(folder.work) as started:
                    ran = self._write_inputs(folder, supply, lambda share: report("weather", share))
                    inputs = [path.name for path in folder.work.iterdir()]
                    simulated = self._simulate(started, ran, lambda share: report("simulation", share))
                content = self._record(folder.work, ran, simulated, time.monotonic() - began)
                if add_files and not simulated.failure:
                    add_files(folder.work, content)
                # Half a year of results must not be taken for a year's, so a failed run keeps only its inputs and log.
                written = folder.publish(content, only=[*inputs, log.NAME] if simulated.failure else None)
            except OSError as error:
                raise InputError(
                    Message("run.cannot_write", folder=folder.path, cause=system_cause_and_file(error))
                ) from None
        if simulated.failure:
            raise SimulationError(Message("run.failed", failure=simulated.failure, folder=folder.path))
        report("simulation", 1.0)
        return Finished(folder.path, self.plan.mode, written)

    def _check_library(self, mode: str) -> None:
        """Refuse what needs the engine's library, if that cannot be used."""
        obstacle = self._engine.obstacle
        if obstacle is None:
            return
        if mode == "inject":
            raise InputError(Message("engine.cannot_inject", obstacle=obstacle))
        if self.plan.mode == "inject":
            label = self.model.label
            raise InputError(Message("engine.must_inject", model=label, reason=self.plan.reason, obstacle=obstacle))
        if self._two_passes:
            raise InputError(Message("engine.cannot_drive_lights", obstacle=obstacle))

    def _write_inputs(
        self, folder: ResultFolder, supply: Callable[[Path], None] | None, progress: Callable[[float], None]
    ) -> str:
        """Write all that the engine reads, and return the name of the model's file."""
        linked = [] if supply else relink(self.model, folder.work)
        read = [self._loaded.path, *self._loaded.included, *self.weather.source.origin.files, *linked]
        folder.check(path for path in read if path)
        if supply:
            supply(folder.work)
        plugins.link_plugins(self.model, self._engine, folder.work)
        ran = self._write_model(self.model, folder.work)
        if not supply:
            weather_files.write_weather(folder.work, self.weather, self.order, progress)
        return ran

    def _write_model(self, model: Model, folder: Path) -> str:
        path = folder / f"in{model.suffix}"
        path.write_bytes(model.to_bytes())
        for name, content in model.made_files.items():
            (folder / name).write_bytes(content)
        return (templates.expand(self._engine, path) if self._expanding else path).name

    def _simulate(self, started: Worker, ran: str, progress: Callable[[float], None]) -> passes.Simulated:
        dates = periods.dates_of(self.weather.source, self.plan.calendar.days)
        job = EngineJob(
            arguments=["--weather", weather_files.EPW, "--output-directory", ".", ran],
            injected_days=[(date.year, date.month, date.day) for date in dates] if self.order.injected else [],
            days=[(date.month, date.day) for date in dates],
        )
        if not self._two_passes:
            return passes.one_pass(started, job, progress)
        simulated = passes.two_passes(
            self._engine,
            started,
            job,
            progress,
            model=self.model,
            write_model=self._write_model,
            weather=with_step(self.weather, 60) if self.order.has_hourly_sun else self.weather,
            relays=self._relays,
        )
        self.illuminance_ratio = simulated.illuminance_ratio
        return simulated

    def _record(self, folder: Path, ran: str, simulated: passes.Simulated, seconds: float) -> dict[str, Any]:
        days = self.plan.calendar.days
        first, last = periods.dates_of(self.weather.source, [days[0], days[-1]])
        return {
            "status": "failed" if simulated.failure else "complete",
            **record.about_engine(self._engine),
            "source": pipeline_of(self.weather).facts | {"first_day": str(first), "last_day": str(last)},
            "step": self.weather.step,
            "seed": self.weather.seed,
            **self._options.record(),
            "mode": self.plan.mode,
            "mode_reason": self.plan.reason,
            **record.about_model(self._loaded, self.model, ran),
            **weather_files.read_shares(folder),
            **record.about_notes([*self.weather.notes, *self.model.notes, *self.plan.notes, *simulated.notes]),
            **record.about_ending(simulated),
            "seconds": round(seconds, 2),
        }


def _in_version_of(engine: Engine, model: Model) -> Model:
    """Upgrade a model. If that is refused, name an installation of the model's own version, where there is one."""
    version = model.stated_version
    if version is None:
        model.notes.append(Message("upgrade.no_version", model=model.label, version=str(engine.input_version)))
    try:
        return upgraded(model, engine.input_version)
    except InputError as error:
        own = installation_of(version)
        if own is None or version == engine.input_version:
            raise
        found = Message("engine.own_version_found", error=error.message, version=own.version, folder=own.folder)
        raise InputError(found) from None
