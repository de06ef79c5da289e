"""Air changes with outdoor air, and the opening of windows."""

from collections.abc import Iterator

import numpy as np

from eaplugin.energyplus.model.document import Model
from eaplugin.studies.metrics.results import Metric, Results, Wanted, variables_of
from eaplugin.weather import Array

#: Each way in which outdoor air enters a zone, and the beginnings of the kinds of object that have it.
_AIR_CHANGES = {
    "AFN Zone Ventilation Air Change Rate": ("airflownetwork:multizone:zone",),
    "AFN Zone Infiltration Air Change Rate": ("airflownetwork:multizone:zone",),
    "Zone Ventilation Current Density Air Change Rate": ("zoneventilation:",),
    "Zone Infiltration Current Density Air Change Rate": ("zoneinfiltration:",),
    "Zone Mechanical Ventilation Air Changes per Hour": ("zonehvac:equipmentconnections", "hvactemplate:zone:"),
}
_OPENING = "AFN Surface Venting Window or Door Opening Factor"
_OPENING_KINDS = (
    "airflownetwork:multizone:component:simpleopening",
    "airflownetwork:multizone:component:detailedopening",
)


def wanted(model: Model) -> Wanted:
    """Name the outputs of a model's air flows."""
    return Wanted(variables_of(model, {**_AIR_CHANGES, _OPENING: _OPENING_KINDS}))


def metrics(results: Results) -> Iterator[Metric]:
    """Yield plain means over the zones and over the windows."""
    zones: dict[str, Array] = {}
    for variable in _AIR_CHANGES:
        for zone, rate in results.outputs.series.get(variable, {}).items():
            zones[zone] = zones.get(zone, 0) + rate
    if any(rate.any() for rate in zones.values()):
        rates = np.array(list(zones.values()))
        results.series["Air changes, mean of the zones", "1/h"] = rates.mean(axis=0)
        yield Metric("Air changes with outdoor air, mean of the zones", "1/h", rates.mean())
        threshold = results.min_air_changes
        hours_below = (rates < threshold).mean(axis=0) * results.step_hours
        yield results.total(f"Time below {threshold:g} air changes an hour, per zone", "h", hours_below)
    if openings := results.outputs.series.get(_OPENING):
        yield results.changes("Openings and closings, per window", [factor > 0 for factor in openings.values()])
