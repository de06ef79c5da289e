"""What is measured of a run. The outputs are chosen by the objects that the model has.

Each subject is a module with two functions. `wanted(model)` names the outputs that it needs, and `metrics(results)`
makes its figures of them. A new metric goes into its subject's module and its name into
`messages/en/metric.toml`, and a new module also into `_SUBJECTS`.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.schema import REFERENCE_VERSION
from eaplugin.energyplus.results import eso
from eaplugin.energyplus.results.steps import Steps
from eaplugin.energyplus.results.zones import read_zones
from eaplugin.energyplus.runner import Finished, Run
from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.studies.metrics import batteries, comfort, daylight, energy, generators, grid, pv, sun, ventilation
from eaplugin.studies.metrics.measured import Measured, Metric, Series, Subject
from eaplugin.studies.metrics.old_names import name_in, with_reference_names
from eaplugin.studies.metrics.results import Results, Wanted
from eaplugin.studies.metrics.scales import with_scales
from eaplugin.weather import Array

__all__ = ["MIN_AIR_CHANGES", "Measured", "Metric", "Series", "ask", "check_threshold", "measure", "measure_as_asked"]

#: Air changes an hour. Japan's Building Standard Law asks this of dwellings.
MIN_AIR_CHANGES = 0.5


class _Module(NamedTuple):
    subject: Subject
    wanted: Callable[[Model], Wanted]
    metrics: Callable[[Results], Iterator[Metric]]


#: In the order of the table's rows.
_SUBJECTS = [
    _Module("sun", sun.wanted, sun.metrics),
    _Module("energy", energy.wanted, energy.metrics),
    _Module("daylight", daylight.wanted, daylight.metrics),
    _Module("generation", pv.wanted, pv.metrics),
    _Module("generation", generators.wanted, generators.metrics),
    _Module("generation", batteries.wanted, batteries.metrics),
    _Module("generation", grid.wanted, grid.metrics),
    _Module("ventilation", ventilation.wanted, ventilation.metrics),
    _Module("comfort", comfort.wanted, comfort.metrics),
]


def check_threshold(min_air_changes: float) -> None:
    """Refuse a threshold of the air changes that is no positive number."""
    if not 0 < min_air_changes < float("inf"):
        raise InputError(Message("studies.bad_threshold", given=min_air_changes))


def ask(model: Model) -> None:
    """Add the outputs that `measure` reads to the model of a `Run`, which has the engine's version."""
    if "runperiod" not in model.kinds():
        raise InputError(Message("metrics.no_run_period", model=model.label))
    wanted = _wanted(model)
    variables = [("*", name_in(model.version, name)) for name in wanted.variables]
    meters = [(name_in(model.version, name), "Timestep") for name in wanted.meters]
    # The engine warns of each meter that a model lacks, so the end uses are not asked for by name. It warns of "*"
    # only once, because that includes its meters of carbon emissions.
    every_meter = ("*", "Monthly")
    eso.ask_for(model, Message("metrics.output_needed"), variables, [every_meter, *meters])
    eso.without_csv(model, Message("metrics.csv_too_large"))


def measure(run: Run, finished: Finished, min_air_changes: float = MIN_AIR_CHANGES) -> Measured:
    """Read a run whose model went through `ask`."""
    found = _measure(finished.directory, run.model, run.illuminance_ratio, min_air_changes, not_asked_for=())
    if found is None:
        raise InputError(Message("metrics.no_day", model=run.model.label))
    return found


def measure_as_asked(
    folder: Path, model: Model, illuminance_ratio: Array | None, min_air_changes: float, unusable: Collection[str] = ()
) -> Measured | None:
    """Read what the outputs of any run allow, or None if that is nothing. `model` is the copy that ran.

    A variable is used only if the model asks for it at each step for every object, and it is not `unusable`.
    """
    requests = [item for item in model.items("Output:Variable") if item.says("reporting_frequency", "Timestep")]
    whole = [item for item in requests if item.says("key_value", "*", "", "Environment") and not item["schedule_name"]]
    asked = {item["variable_name"].casefold() for item in whole}
    lacking = [name for name in _wanted(model).variables if name_in(model.version, name).casefold() not in asked]
    return _measure(folder, model, illuminance_ratio, min_air_changes, [*lacking, *unusable])


def _measure(
    folder: Path, model: Model, illuminance_ratio: Array | None, min_air_changes: float, not_asked_for: Collection[str]
) -> Measured | None:
    variables = [name for name in _wanted(model).variables if name not in not_asked_for]
    names = [*variables, *energy.STEP_METERS, grid.PURCHASED]
    outputs = eso.read_outputs(folder, model, [name_in(model.version, name) for name in names])
    if outputs is None:
        return None
    outputs = with_reference_names(outputs, model.version, names)
    results = Results(model, outputs, illuminance_ratio, min_air_changes, read_zones(folder), not_asked_for)
    missing = [name for name in variables if name not in outputs.series]
    if missing and model.version != REFERENCE_VERSION:
        results.notes.append(Message("metrics.not_reported", version=str(model.version), outputs=missing))

    found: list[Metric] = []
    series: list[Series] = []
    for module in _SUBJECTS:
        found += [replace(each, value=float(each.value), subject=module.subject) for each in module.metrics(results)]
        series += [each._replace(subject=module.subject) for each in results.series]
        results.series.clear()
    steps = Steps(outputs.month, outputs.day, outputs.minute, period_starts=outputs.period_starts)
    days = len(steps.dates()) if outputs.series else 0
    scaled = with_scales(_without_absent_references(found), series, days)
    return Measured(scaled, {str(each.title): each for each in series}, steps, results.notes)


def _without_absent_references(metrics: list[Metric]) -> list[Metric]:
    """Clear each `part_of` and `repeats` that names a metric which this run does not have."""
    names = {metric.name for metric in metrics}

    def if_present(name: str | None) -> str | None:
        return name if name in names else None

    return [replace(each, part_of=if_present(each.part_of), repeats=if_present(each.repeats)) for each in metrics]


def _wanted(model: Model) -> Wanted:
    parts = [module.wanted(model) for module in _SUBJECTS]
    variables = dict.fromkeys(name for part in parts for name in part.variables)
    meters = dict.fromkeys(name for part in parts for name in part.meters)
    return Wanted(list(variables), list(meters))
