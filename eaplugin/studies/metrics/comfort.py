"""Overheating of the zones."""

from collections.abc import Iterator

import numpy as np

from eaplugin.energyplus.model.document import Model
from eaplugin.messages import Message
from eaplugin.studies.metrics import occupancy
from eaplugin.studies.metrics.measured import Metric
from eaplugin.studies.metrics.results import Results, Wanted, has_kind, mean_of
from eaplugin.weather import Mask

_OPERATIVE = "Zone Operative Temperature"
#: The operative temperature [C] above which offices and living rooms count as overheated (CIBSE Guide A, 2006).
_OVERHEATED = 28


def wanted(model: Model) -> Wanted:
    """Name the outputs of a model that has people, or ventilation to keep it cool."""
    if has_kind(model, "people", "airflownetwork:multizone:zone", "zoneventilation:"):
        return Wanted([_OPERATIVE, *occupancy.wanted(model)])
    return Wanted()


def metrics(results: Results) -> Iterator[Metric]:
    """Yield the hours of overheating. In a model without people, every hour of every zone counts."""
    temperatures = results.outputs.series.get(_OPERATIVE, {})
    if occupancy.wanted(results.model):
        title = Message("metric.overheating_occupied", limit=_OVERHEATED)
        zones = occupancy.occupied_zones(results, temperatures)
    else:
        title = Message("metric.overheating", limit=_OVERHEATED)
        always = np.ones(len(results.outputs.minute), dtype=bool)
        zones = ((zone, always) for zone in temperatures)

    def figures(zone: str, during: Mask) -> list[Metric]:
        return [results.hours(title, temperatures[zone] > _OVERHEATED, during)]

    found = list(occupancy.by_zone(results, zones, "area", figures))
    yield from found
    if found:
        mean = mean_of(temperatures[metric.zone] for metric in found if metric.zone)
        results.draw(Message("metric.series_operative"), "C", mean)
