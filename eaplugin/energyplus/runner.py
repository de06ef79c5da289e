"""`run`: a model and a provider in, a folder of results out."""

import dataclasses
import datetime as dt
import os
import platform
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

from eaplugin import periods
from eaplugin._version import __version__
from eaplugin.energyplus import log, templates, worker
from eaplugin.energyplus.engine import Engine, find_engine
from eaplugin.energyplus.folder import RunFolder
from eaplugin.energyplus.injection import ACTUATORS
from eaplugin.energyplus.linked_files import relink
from eaplugin.energyplus.loading import Loaded, load_model
from eaplugin.energyplus.plan import MODES, Plan, make_plan
from eaplugin.errors import InputError, SimulationError
from eaplugin.provider import WeatherProvider, check_provider
from eaplugin.weather import Tally, Weather

WEATHER_FILE = "weather.epw"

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
    out: str | os.PathLike[str] | None = None,
    energyplus: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> RunResult:
    """Run a model (the path of an IDF or epJSON file, or an eppy `IDF`) at the provider's step.

    `mode` is "epw", "inject", or "auto" for the one that suits the model. `out` is the folder for the results; by
    default a new one, named after the model. `energyplus` is the folder of an installation to use. `progress` is
    called with "weather" or "simulation" and the share done.

    Raises `InputError` if the run cannot start, and `SimulationError` if the engine does not finish.
    """
    if mode not in MODES:
        raise InputError(f"The mode must be one of {', '.join(MODES)}, not {mode!r}.")
    check_provider(weather)
    started = time.monotonic()
    loaded = load_model(model)
    engine = find_engine(energyplus)
    plan = make_plan(loaded.model, weather.source, weather.step, mode, engine.version)
    expanding = templates.needs_expanding(loaded.model)
    report = progress or (lambda stage, share: None)

    with RunFolder(None if out is None else Path(out), Path(loaded.model.label).stem) as folder:
        try:
            linked = relink(loaded.model, folder.work)
            folder.check(filter(None, [loaded.path, weather._path, *linked]))
            copy = ran = folder.work / f"in{loaded.model.suffix}"
            copy.write_bytes(loaded.model.to_bytes())
            if expanding:
                ran = templates.expand(engine, copy)
            tally = _write_weather(folder.work, weather, plan, report)
            inputs = [path.name for path in folder.work.iterdir()]

            dates = periods.dates_of(weather.source, plan.calendar.days)
            injected = [date.timetuple()[:3] for date in dates] if plan.mode == "inject" else []
            arguments = ["--weather", WEATHER_FILE, "--output-directory", ".", ran.name]
            status = engine.simulate(
                folder.work, arguments, injected, lambda percent: report("simulation", percent / 100)
            )
            engine_log = log.read_log(folder.work)
            failure = _failure(status, engine_log, folder.work)

            record = {
                "status": "failed" if failure else "complete",
                **_describe(loaded, ran.name, engine, weather, plan, dates, tally),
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
    return RunResult(folder.path, plan.mode, record)


def _write_weather(folder: Path, weather: WeatherProvider, plan: Plan, report: Progress) -> Tally:
    """Write the EPW at the step; or, to inject, the step's values and the hourly EPW of the same weather."""
    tally = Tally()

    def made(steps: Sequence[int]) -> Iterator[list[Weather]]:
        done = 0
        for blocks in weather._blocks_at(plan.calendar.days, steps):
            done += tally.add(blocks[0]).days
            yield blocks
            report("weather", done / len(plan.calendar.days))

    def hours_beside(values: BinaryIO) -> Iterator[Weather]:
        for block, hours in made([weather.step, 60]):
            values.write(block.table[list(ACTUATORS)].to_numpy().tobytes(order="C"))
            yield hours

    report("weather", 0.0)
    if plan.mode == "epw":
        weather._write_epw(folder / WEATHER_FILE, plan.calendar, (block for (block,) in made([weather.step])))
    else:
        with (folder / worker.VALUES).open("wb") as values:
            weather._with_step(60)._write_epw(folder / WEATHER_FILE, plan.calendar, hours_beside(values))
    return tally


def _failure(status: int, engine_log: log.Log, folder: Path) -> str | None:
    if status == 0 and engine_log.completed:
        return None
    last_words = (folder / worker.CONSOLE).read_text(encoding="utf-8", errors="replace").strip().rpartition("\n")[2]
    if status == worker.CALLBACK_FAILED:
        return f"Injecting the weather failed, and the run was stopped. {last_words}"
    if status == 1 and engine_log.first_errors:
        return "\n  ".join(["EnergyPlus stopped. Its first errors:", *engine_log.first_errors])
    return "\n  ".join(
        [f"EnergyPlus ended abruptly with status {status}. {last_words}".strip(), *engine_log.first_errors]
    )


def _describe(
    loaded: Loaded,
    ran: str,
    engine: Engine,
    weather: WeatherProvider,
    plan: Plan,
    dates: Sequence[dt.date],
    tally: Tally,
) -> dict[str, Any]:
    origin = weather.source.origin
    return {
        "versions": {"eaplugin": __version__, "energyplus": engine.version, "python": platform.python_version()},
        "model": {
            "name": loaded.model.label,
            "path": loaded.path and str(loaded.path),
            "sha256": loaded.sha256,
            "ran": ran,
        },
        "source": {
            "name": origin.name,
            "path": weather._path and str(weather._path),
            "nature": origin.nature,
            "description": weather.description,
            "credit": origin.credit,
            "step": weather.source.step,
            "site": dataclasses.asdict(weather.site),
            "first_day": str(dates[0]),
            "last_day": str(dates[-1]),
        },
        "step": weather.step,
        "seed": weather.seed,
        "mode": plan.mode,
        "mode_reason": plan.reason,
        "edits": [dataclasses.asdict(edit) for edit in loaded.model.edits],
        "shares": tally.shares(),
        "shares_by_element": tally.shares_by_element(),
        "notes": [*weather.notes, *plan.notes],
    }
