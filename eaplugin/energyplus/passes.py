"""Taking the engine through a model: once, or twice where the lights are to follow the weather's illuminance.

The engine has no actuator for illuminance. So a first pass records its own daylight, and a second plays back the
lights' powers that the weather's daylight would have given.
"""

import copy
import json
import shutil
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from eaplugin.energyplus import weather_files
from eaplugin.energyplus.coupling import daylighting
from eaplugin.energyplus.engine import worker
from eaplugin.energyplus.engine.installation import Engine
from eaplugin.energyplus.engine.process import EngineJob, Worker
from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.results import eso, locks, log
from eaplugin.errors import SimulationError
from eaplugin.messages import Message
from eaplugin.provider import WeatherProvider
from eaplugin.weather import Array

_FIRST_PASS = ".first-pass"
#: Kept with the results, because the metrics of daylight need it.
ILLUMINANCE_RATIO = "illuminance_ratio.npy"
#: The engine's last words when it writes its CSV, and takes an Annual output for one of each call.
_ANNUAL_IN_CSV = "(Each Call)) not found output variable list"


class Simulated(NamedTuple):
    """The engine's log, and why it did not finish, if it did not."""

    log: log.Log
    failure: Message | None
    notes: Sequence[str] = ()
    #: After two passes, the weather's illuminance over the engine's in each step.
    illuminance_ratio: Array | None = None


def one_pass(started: Worker, job: EngineJob, progress: Callable[[float], None]) -> Simulated:
    """Run an engine whose folder holds its inputs. `progress` gets the share done."""
    status = started.run(job, lambda percent: progress(percent / 100))
    engine_log = log.read_log(started.folder)
    return Simulated(engine_log, _failure(status, engine_log, started.folder))


def two_passes(
    engine: Engine,
    started: Worker,
    job: EngineJob,
    progress: Callable[[float], None],
    *,
    model: Model,
    write_model: Callable[[Model, Path], object],
    weather: WeatherProvider,
    relays: Mapping[str, str],
) -> Simulated:
    """Run the engine twice; the second time, the one that has been `started`.

    `write_model` puts a model into a folder, and `relays` are from `add_relays`.
    """
    folder = started.folder
    first_folder = folder / _FIRST_PASS
    left_out = shutil.ignore_patterns(_FIRST_PASS, locks.CLAIM, worker.CONSOLE)
    shutil.copytree(folder, first_folder, ignore=left_out, copy_function=shutil.copyfile)
    recording = copy.deepcopy(model)
    variables = daylighting.first_pass_variables(recording)
    eso.ask_for(recording, "", variables)
    eso.without_csv(recording, "")
    write_model(recording, first_folder)

    with engine.started(first_folder) as started_for_first:
        first = one_pass(started_for_first, job, lambda share: progress(share / 2))
    outputs = None if first.failure else eso.read_outputs(first_folder, recording, [name for _, name in variables])
    if outputs is None:
        if (first_folder / log.NAME).exists():
            (first_folder / log.NAME).replace(folder / log.NAME)
        return Simulated(first.log, first.failure or Message("run.first_pass_empty"))

    light = weather_files.read_light(folder, weather.step)
    ratio = daylighting.illuminance_ratio(outputs, light, weather.source)
    powers, notes = daylighting.lighting(recording, first_folder, outputs, ratio)
    shutil.rmtree(first_folder)
    np.save(folder / ILLUMINANCE_RATIO, ratio)
    np.array(list(powers.values())).T.tofile(folder / worker.POWERS)
    lit_job = job._replace(lights={name: relays.get(name, "") for name in powers}, lit_days=outputs.dates())

    second = one_pass(started, lit_job, lambda share: progress((1 + share) / 2))
    return second._replace(notes=notes, illuminance_ratio=ratio)


def _failure(status: int, engine_log: log.Log, folder: Path) -> Message | None:
    if status == 0 and (cut := log.cut_short(folder)):
        raise SimulationError(cut)  # with no record, so that an earlier run stays
    if status == 0 and engine_log.completed:
        return None
    console = (folder / worker.CONSOLE).read_text(encoding="utf-8", errors="replace")
    last_words = console.strip().rpartition("\n")[2]
    errors = "".join(f"\n  {error}" for error in engine_log.first_errors)
    if status == worker.CALLBACK_FAILED:
        if (folder / worker.FAILURE).is_file():
            last_words = Message.from_record(json.loads((folder / worker.FAILURE).read_bytes()))
        return Message("run.callback_failed", last_words=last_words)
    if _ANNUAL_IN_CSV in errors:
        return Message("run.annual_in_csv", errors=errors)
    if status == 1 and errors:
        return Message("run.stopped", errors=errors)
    return Message("run.crashed", status=status, last_words=last_words, errors=errors)
