"""What minute weather changes in each metric, and whether that change is worth telling.

docs/reports.md states these rules for users.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

import pandas as pd

from eaplugin.messages import Message
from eaplugin.studies.metrics.measured import Measured, Metric

#: The columns that `--causes` adds, which sum to the difference; and the two parts of the sun's.
CAUSES = ("due_to_sun", "due_to_wind", "due_to_air", "interaction")
PARTS_OF_THE_SUN = ("sun_interpolation", "sun_fluctuation")


class MetricKind(Enum):
    """What sort of figure a metric is."""

    ENERGY = auto()
    PEAK = auto()
    #: A share, a time, or a mean such as of air changes.
    CONDITION = auto()
    SWITCHING = auto()
    RAMP = auto()


#: The least size of a finding. These limits are eaplugin's own choice. A peak or a time hangs on few steps, so it
#: needs more than a sum does. Counts and ramps grow with any fluctuation, so they need much more.
_LEAST_SIZE = {
    MetricKind.ENERGY: 0.002,
    MetricKind.PEAK: 0.02,
    MetricKind.CONDITION: 0.01,
    MetricKind.SWITCHING: 0.2,
    MetricKind.RAMP: 0.1,
}
#: A finding also changes by this share of its own value.
_LEAST_CHANGE = 0.01
#: A finding is slight if it changes by less than this share of its own value.
_SLIGHT = 0.03
#: An energy or a load is negligible below this share of what is large for the building.
_NEGLIGIBLE = 0.01
#: What is paid for comes first, then what occupants feel, then how the equipment moves.
_RANK = {MetricKind.ENERGY: 0, MetricKind.PEAK: 0, MetricKind.CONDITION: 1, MetricKind.SWITCHING: 2, MetricKind.RAMP: 2}
#: A part or a cause explains a difference if it makes up this share of it.
MOST = 2 / 3
_RAMPS = ("metric.pv_steep_ramps", "metric.pv_largest_ramp", "metric.wind_largest_ramp")
_LOAD_OF_A_PEAK = {
    "metric.peak_heating_load": Message("metric.heating_load"),
    "metric.peak_cooling_load": Message("metric.cooling_load"),
}


def kind_of(metric: Metric) -> MetricKind:
    """Tell a metric's kind from its unit and its code."""
    if metric.title.code in _RAMPS:
        return MetricKind.RAMP
    return {"kWh": MetricKind.ENERGY, "kW": MetricKind.PEAK, "times": MetricKind.SWITCHING}.get(
        metric.unit, MetricKind.CONDITION
    )


@dataclass(frozen=True)
class Change:
    """A metric on hourly and on minute weather. With several seeds, `minute` is their mean."""

    metric: Metric
    hourly: float
    minute: float
    #: What is large for this building, in the metric's unit.
    scale: float
    #: The lowest and the highest of several seeds.
    seed_range: tuple[float, float] | None = None
    within_spread: bool = False
    #: The parts of the difference by their columns' names, if the causes were run.
    causes: Mapping[str, float] = field(default_factory=dict)

    @property
    def kind(self) -> MetricKind:
        """The kind of its metric."""
        return kind_of(self.metric)

    @property
    def difference(self) -> float:
        """The minute run less the hourly run."""
        return self.minute - self.hourly

    @property
    def percent(self) -> float:
        """The difference in percent of the hourly run, which is the base of every percentage. NaN if that is 0."""
        if self.difference == 0:
            return 0.0
        return 100 * self.difference / abs(self.hourly) if self.hourly else math.nan

    @property
    def size(self) -> float:
        """The difference as a share of what is large for this building."""
        if self.difference == 0 or math.isnan(self.difference):
            return 0.0
        return abs(self.difference) / max(self.scale, abs(self.hourly), abs(self.minute))

    @property
    def is_negligible(self) -> bool:
        """Whether it is an energy that the building hardly has in either run."""
        return self.kind is MetricKind.ENERGY and max(abs(self.hourly), abs(self.minute)) <= _NEGLIGIBLE * self.scale

    @property
    def is_noticeable(self) -> bool:
        """Whether it changes by enough of its own value."""
        return abs(self.difference) >= _LEAST_CHANGE * abs(self.hourly)

    @property
    def is_slight(self) -> bool:
        """Whether it changes by only a few percent of its own value."""
        return abs(self.difference) < _SLIGHT * abs(self.hourly)

    @property
    def is_large(self) -> bool:
        """Whether it is large both for the building and for the metric itself."""
        return self.size >= _LEAST_SIZE[self.kind] and self.is_noticeable and not self.is_negligible

    @property
    def matters(self) -> bool:
        """Whether it is large, and not by the chance of the seeds."""
        return self.is_large and not self.within_spread

    @property
    def is_of_the_building(self) -> bool:
        """Whether it is a result of the whole building that no other metric tells better."""
        return self.metric.subject != "sun" and self.metric.zone is None and self.metric.repeats is None

    @property
    def main_causes(self) -> list[str]:
        """The cause that explains the difference, or else the two that do so together, or else none."""
        if not self.causes or self.difference == 0:
            return []
        shares = {name: self.causes[name] / self.difference for name in CAUSES if name != "interaction"}
        ordered = sorted(shares, key=lambda name: -shares[name])
        for leading in (ordered[:1], ordered[:2]):
            if sum(shares[name] for name in leading) >= MOST:
                return leading
        return []


def changes_of(table: pd.DataFrame, hourly: Measured, minute: Measured) -> list[Change]:
    """Join the rows of a comparison's table with what the two runs know of their metrics."""
    hourly_scales = {metric.name: metric.scale for metric in hourly.metrics}
    metrics = {metric.name: metric for metric in (*hourly.metrics, *minute.metrics)}
    return [
        Change(
            metric=metrics[row["metric"]],
            hourly=row["hourly"],
            minute=row["minute"],
            scale=max(metrics[row["metric"]].scale, hourly_scales.get(row["metric"], 0)),
            seed_range=(row["minute_min"], row["minute_max"]) if "minute_min" in row else None,
            within_spread=not row.get("beyond_spread", True),
            causes={name: row[name] for name in (*CAUSES, *PARTS_OF_THE_SUN) if name in row},
        )
        for row in table.to_dict("records")
        if row["metric"] in metrics
    ]


def ranked(changes: Iterable[Change]) -> list[Change]:
    """Put the most important first."""
    return sorted(changes, key=lambda change: (_RANK[change.kind], -change.size))


def building_results(changes: Sequence[Change]) -> list[Change]:
    """Return the results of the whole building, without negligible energies and their peaks."""
    left_out = negligible(changes)
    return [change for change in changes if change.is_of_the_building and change.metric.name not in left_out]


def negligible(changes: Sequence[Change]) -> set[str]:
    """Return the names of the energies that the building hardly has, and of their peaks."""
    energies = {change.metric.name for change in changes if change.is_negligible}
    folded = {name.casefold() for name in energies}  # a fuel has capitals in its total's name, but not in its peak's
    return energies | {each.metric.name for each in changes if _energy_under(each.metric).casefold() in folded}


def _energy_under(peak: Metric) -> str:
    """Return the name of the load or the fuel's total that a peak belongs to, or "" for any other metric."""
    if peak.title.code == "metric.peak":
        return Message("metric.total", fuel=peak.title.values["fuel"])
    return _LOAD_OF_A_PEAK.get(peak.title.code, "")


def findings(changes: Sequence[Change]) -> list[Change]:
    """Return the changes that matter, the most important first, and each effect once.

    Of a whole and its parts, the part that explains the whole is told, because it says why. If no one part does,
    the whole is told.
    """
    found = [change for change in building_results(changes) if change.matters]
    told_otherwise = set()
    for whole in found:
        parts = [change for change in found if change.metric.part_of == whole.metric.name]
        if any(part.difference / whole.difference >= MOST for part in parts):
            told_otherwise.add(whole.metric.name)
        else:
            told_otherwise |= {part.metric.name for part in parts}
    return ranked(change for change in found if change.metric.name not in told_otherwise)
