"""What the subjects of the metrics share: a run's results, and the ways to make a figure of a series."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.results import eso
from eaplugin.weather import Array, Mask

JOULES_A_KWH = 3.6e6


class Metric(NamedTuple):
    """A figure, and for one that adds up, its twelve months."""

    name: str
    unit: str
    value: float
    months: Array | None = None


class Wanted(NamedTuple):
    """The output variables and the meters that are needed at each step, by their names in the reference version."""

    variables: Sequence[str] = ()
    meters: Sequence[str] = ()


def has_kind(model: Model, *beginnings: str) -> bool:
    """Say whether a model has an object whose kind begins in one of some ways, given in lower case."""
    return any(kind.startswith(beginnings) for kind in model.kinds())


def variables_of(model: Model, by_kind: Mapping[str, tuple[str, ...]]) -> list[str]:
    """Return the variables that a model has, given for each the beginnings of the kinds of object that report it."""
    return [variable for variable, beginnings in by_kind.items() if has_kind(model, *beginnings)]


def by_month(month: Array, values: Array) -> Array:
    """Return the twelve sums of values whose months are counted from 1."""
    return np.bincount(month.astype(int) - 1, values, 12).astype(float)


@dataclass
class Results:
    """A finished run. The subjects add the `series` that the report draws, and their `notes`."""

    model: Model
    outputs: eso.Outputs
    #: The weather's illuminance over the engine's in each step, if the daylighting follows the weather's.
    illuminance_ratio: Array | None
    min_air_changes: float
    series: dict[tuple[str, str], Array] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @property
    def step_hours(self) -> float:
        """The length of a step."""
        return self.outputs.step / 60

    def of_objects(self, variable: str, names: Iterable[str]) -> Array | None:
        """Return the sum of a variable over some objects, or None if none of them reports it."""
        reported = self.outputs.series.get(variable, {})
        found = [reported[name] for name in dict.fromkeys(names) if name in reported]
        return np.sum(found, axis=0) if found else None

    def between(self, first_hour: int, last_hour: int) -> Mask:
        """Say of each step whether it lies between two hours of the day."""
        return (self.outputs.minute > 60 * first_hour) & (self.outputs.minute <= 60 * last_hour)

    def total(self, name: str, unit: str, by_step: Array) -> Metric:
        """Add up the amounts of the steps."""
        return Metric(name, unit, by_step.sum(), by_month(self.outputs.month, by_step))

    def energy(self, name: str, watts: Array) -> Metric:
        """Add up a power to kWh."""
        return self.total(name, "kWh", watts * self.step_hours / 1000)

    def metered(self, name: str, meter: str) -> Metric | None:
        """Add up a monthly meter to kWh, if the run has it."""
        if meter not in self.outputs.meters:
            return None
        month, joules = self.outputs.meters[meter].T
        return Metric(name, "kWh", joules.sum() / JOULES_A_KWH, by_month(month, joules / JOULES_A_KWH))

    def changes(self, name: str, states: Sequence[Mask], during: Mask | bool = True) -> Metric:
        """Count how often a yes turns to a no or back, on average over some places."""
        changed = [np.diff(state, prepend=state[0]) & during for state in states]
        return self.total(name, "times", np.mean(changed, axis=0))


def ramps(power: Array) -> Array:
    """Return the size of the change from each step to the next."""
    return np.abs(np.diff(power, prepend=power[0]))
