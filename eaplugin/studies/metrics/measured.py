"""What measuring a run gives: its metrics, and a few series for the pages to draw."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from eaplugin.energyplus.results.steps import Steps
from eaplugin.messages import Message
from eaplugin.weather import Array

#: "sun" is the weather that the engine received, and no result of the building. "generation" is PV, other generators,
#: batteries and the grid.
Subject: TypeAlias = Literal["sun", "energy", "daylight", "generation", "ventilation", "comfort"]


@dataclass(frozen=True)
class Metric:
    """A figure of one run, and what is needed to judge a change in it."""

    #: From `messages/en/metric.toml`. Its code says which metric this is, whatever its zone, fuel or threshold.
    title: Message
    unit: str
    value: float
    #: Twelve values: the sums, peaks or means of the months. NaN for a peak or a mean of a month that did not run.
    months: Array | None = None
    subject: Subject = "energy"
    #: The zone that it is about, as the engine names it, or None for the whole building.
    zone: str | None = None
    #: The name of the metric that contains this one: a fuel's total for an end use, the building's row for a zone's.
    part_of: str | None = None
    #: The name of the metric that tells the same effect better, such as the 30-minute peak for the step's peak.
    repeats: str | None = None
    #: What is large for this building, in the metric's unit. A change divided by it is the size of that change.
    scale: float = 0.0

    @property
    def name(self) -> str:
        """The English name in tables and records. It is never translated."""
        return str(self.title)


class Series(NamedTuple):
    """A quantity of the whole building at each step."""

    title: Message
    unit: str
    values: Array
    subject: Subject = "energy"


class Measured(NamedTuple):
    """A run's metrics, its series by their English names, the times of its steps, and what must be said of them."""

    metrics: list[Metric]
    series: dict[str, Series]
    steps: Steps
    notes: list[str]
