"""Figures over the hours in which each zone is occupied, for the zone and for the building."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from eaplugin.energyplus.model.document import Model
from eaplugin.messages import Message
from eaplugin.studies.metrics.measured import Metric
from eaplugin.studies.metrics.results import Results
from eaplugin.weather import Mask

_OCCUPANTS = "Zone People Occupant Count"
Size = Literal["area", "volume"]


def wanted(model: Model) -> list[str]:
    """Name the output that says when a zone is occupied, if any zone can be."""
    return [_OCCUPANTS] if "people" in model.kinds() else []


def occupied_zones(results: Results, zones: Iterable[str]) -> Iterator[tuple[str, Mask]]:
    """Yield those of some zones that are ever occupied, each with the steps in which it is."""
    occupants = results.outputs.series.get(_OCCUPANTS, {})
    for zone in zones:
        if zone in occupants and (occupied := occupants[zone] > 0).any():
            yield zone, occupied


def by_zone(
    results: Results, zones: Iterable[tuple[str, Mask]], size: Size, figures: Callable[[str, Mask], Sequence[Metric]]
) -> Iterator[Metric]:
    """Yield each figure for the building, as the mean of the zones weighted by their size, and then for each zone.

    `figures` gives the same metrics for every zone, from its name and the steps that count.
    """
    found = {zone: figures(zone, during) for zone, during in zones}
    sizes = [getattr(results.zones[zone], size) if zone in results.zones else 0.0 for zone in found]
    for of_zones in zip(*found.values(), strict=True):
        building = _weighted_mean(of_zones, sizes) if sum(sizes) > 0 else None
        if building:
            yield building
        for zone, metric in zip(found, of_zones, strict=True):
            title = Message("metric.in_zone", metric=metric.title, zone=zone)
            yield replace(metric, title=title, zone=zone, part_of=building.name if building else None)


def _weighted_mean(metrics: Sequence[Metric], sizes: Sequence[float]) -> Metric:
    """A month in which a zone has no mean, because it is empty, is that of the other zones."""
    months = np.ma.masked_invalid(np.array([metric.months for metric in metrics]))
    return replace(
        metrics[0],
        value=np.average([metric.value for metric in metrics], weights=sizes),
        months=np.ma.filled(np.ma.average(months, axis=0, weights=sizes), np.nan),
        scale=np.average([metric.scale for metric in metrics], weights=sizes),
    )
