"""What is measured of a run. The outputs are chosen by the objects that the model has.

Each subject is a module with two functions. `wanted(model)` names the outputs that it needs, and `metrics(results)`
makes its figures of them. A new metric goes into its subject's module, and a new subject also into `_SUBJECTS`.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.schema import REFERENCE_VERSION
from eaplugin.energyplus.results import eso
from eaplugin.energyplus.runner import Run, RunResult
from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.studies.metrics import daylight, energy, generators, pv, sun, ventilation
from eaplugin.studies.metrics.old_names import name_in, with_reference_names
from eaplugin.studies.metrics.results import Metric, Results, Wanted
from eaplugin.weather import Array

#: Air changes an hour. Japan's Building Standard Law asks this of dwellings.
MIN_AIR_CHANGES = 0.5


class _Subject(NamedTuple):
    wanted: Callable[[Model], Wanted]
    metrics: Callable[[Results], Iterator[Metric]]


#: In the order of the table's rows.
_SUBJECTS = [_Subject(each.wanted, each.metrics) for each in (sun, energy, daylight, pv, generators, ventilation)]


class Measured(NamedTuple):
    """A run's metrics, the series that the report draws (by name and unit), and what must be said of the metrics."""

    metrics: list[Metric]
    series: dict[tuple[str, str], Array]
    outputs: eso.Outputs
    notes: list[str]


def ask(model: Model) -> None:
    """Add the outputs that `measure` reads to the model of a `Run`, which has the engine's version."""
    if "runperiod" not in model.kinds():
        raise InputError(Message("metrics.no_run_period", model=model.label))
    wanted = _wanted(model)
    variables = [("*", name_in(model.version, name)) for name in wanted.variables]
    meters = [(name_in(model.version, name), "Timestep") for name in wanted.meters]
    eso.ask_for(model, Message("metrics.output_needed"), variables, [("*", "Monthly"), *meters])
    eso.without_csv(model, Message("metrics.csv_too_large"))


def measure(run: Run, result: RunResult, min_air_changes: float = MIN_AIR_CHANGES) -> Measured:
    """Read a finished run."""
    model = run.model
    variables = _wanted(model).variables
    names = [*variables, *energy.STEP_METERS]
    outputs = eso.read_outputs(result.directory, model, [name_in(model.version, name) for name in names])
    if outputs is None:
        raise InputError(Message("metrics.no_day", model=model.label))
    outputs = with_reference_names(outputs, model.version, names)
    results = Results(model, outputs, run.illuminance_ratio, min_air_changes)
    missing = [name for name in variables if name not in results.outputs.series]
    if missing and model.version != REFERENCE_VERSION:
        results.notes.append(Message("metrics.not_reported", version=str(model.version), outputs=missing))
    found = [metric for subject in _SUBJECTS for metric in subject.metrics(results)]
    plain = [metric._replace(value=float(metric.value)) for metric in found]
    return Measured(plain, results.series, results.outputs, results.notes)


def _wanted(model: Model) -> Wanted:
    parts = [subject.wanted(model) for subject in _SUBJECTS]
    variables = dict.fromkeys(name for part in parts for name in part.variables)
    meters = dict.fromkeys(name for part in parts for name in part.meters)
    return Wanted(list(variables), list(meters))
