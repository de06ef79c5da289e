"""What the subjects of the metrics share: a run's results, and the ways to make a figure of a series."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.results import eso
from eaplugin.energyplus.results.zones import Zone
from eaplugin.messages import Message
from eaplugin.studies.metrics.measured import Metric, Series
from eaplugin.weather import Array, Mask

JOULES_A_KWH = 3.6e6
#: Japan's tariffs bill the highest mean of a half hour that begins at minute 0 or 30.
_DEMAND_MINUTES = 30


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


def _peak(title: Message, month: Array, kilowatts: Array) -> Metric:
    highest = np.full(12, np.nan)
    for number in np.unique(month):
        highest[int(number) - 1] = kilowatts[month == number].max()
    return Metric(title, "kW", kilowatts.max(), highest)


@dataclass
class Results:
    """A finished run. The subjects add the `series` that the report draws, and their `notes`."""

    model: Model
    outputs: eso.Outputs
    #: The weather's illuminance over the engine's in each step, if the daylighting follows the weather's.
    illuminance_ratio: Array | None
    min_air_changes: float
    zones: Mapping[str, Zone] = field(default_factory=dict)
    #: The wanted variables that the run lacks because the model did not ask for all of them at each step.
    not_asked_for: Collection[str] = ()
    series: list[Series] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def step_hours(self) -> float:
        """The length of a step."""
        return self.outputs.step / 60

    def draw(self, title: Message, unit: str, values: Array) -> None:
        """Keep a series of the whole building for the report."""
        self.series.append(Series(title, unit, values))

    def of_objects(self, variable: str, names: Iterable[str]) -> Array | None:
        """Return the sum of a variable over some objects, or None if none of them reports it."""
        reported = self.outputs.series.get(variable, {})
        found = [name for name in dict.fromkeys(names) if name in reported]
        return sum((reported[name] for name in found), np.zeros(len(self.outputs.minute))) if found else None

    def kilowatts(self, meter: str) -> Array | None:
        """Return a meter's mean power in each step, if the run has it."""
        joules = self.outputs.total(meter)
        return None if joules is None else joules / JOULES_A_KWH / self.step_hours

    def between(self, first_hour: int, last_hour: int) -> Mask:
        """Say of each step whether it lies between two hours of the day."""
        return (self.outputs.minute > 60 * first_hour) & (self.outputs.minute <= 60 * last_hour)

    def total(self, title: Message, unit: str, by_step: Array) -> Metric:
        """Add up the amounts of the steps."""
        return Metric(title, unit, by_step.sum(), by_month(self.outputs.month, by_step))

    def mean(self, title: Message, unit: str, by_step: Array, during: Mask) -> Metric:
        """Average some of the steps."""
        month = self.outputs.month[during]
        counts = by_month(month, np.ones(len(month)))
        means = np.divide(by_month(month, by_step[during]), counts, out=np.full(12, np.nan), where=counts > 0)
        return Metric(title, unit, by_step[during].mean(), means)

    def hours(self, title: Message, share: Array | Mask, during: Mask) -> Metric:
        """Add up the time for which something holds in some of the steps."""
        metric = self.total(title, "h", np.where(during, share * self.step_hours, 0))
        return replace(metric, scale=during.sum() * self.step_hours)

    def energy(self, title: Message, watts: Array) -> Metric:
        """Add up a power to kWh."""
        return self.total(title, "kWh", watts * self.step_hours / 1000)

    def metered(self, title: Message, meter: str) -> Metric | None:
        """Add up a meter to kWh, if the run has it."""
        if meter not in self.outputs.meters:
            return None
        month, joules = self.outputs.meters[meter].T
        months = None if np.isnan(month).any() else by_month(month, joules / JOULES_A_KWH)
        return Metric(title, "kWh", joules.sum() / JOULES_A_KWH, months)

    def peak(self, title: Message, kilowatts: Array) -> Metric:
        """Take the highest power of a step."""
        return _peak(title, self.outputs.month, kilowatts)

    def billed_peak(self, title: Message, kilowatts: Array) -> Metric:
        """Take the highest mean power of a half hour. A step that lies in two of them is divided by its minutes."""
        step = self.outputs.step
        means = kilowatts.repeat(step).reshape(-1, _DEMAND_MINUTES).mean(axis=1)
        return _peak(title, self.outputs.month.repeat(step)[::_DEMAND_MINUTES], means)

    def changes(self, title: Message, states: Iterable[Mask], during: Mask | bool = True) -> Metric:
        """Count how often a yes turns to a no or back, on average over some places."""
        changed = (self.outputs.ramps(state) * during for state in states)
        return self.total(title, "times", mean_of(changed))


def mean_of(series: Iterable[Array | Mask]) -> Array:
    """Return the mean of some series in each step. Only one of them is in memory at a time."""
    total = np.zeros(1)
    count = 0
    for values in series:
        total = total + values
        count += 1
    return total / count
