"""Daylight at the sensors, the lights that follow it, and blinds."""

from collections.abc import Iterator

import numpy as np

from eaplugin.energyplus.coupling import daylighting
from eaplugin.energyplus.model.document import Model
from eaplugin.studies.metrics.energy import LIGHTS
from eaplugin.studies.metrics.results import JOULES_A_KWH, Metric, Results, Wanted, variables_of

_BLIND = "Surface Shading Device Is On Time Fraction"
_SHADING_CONTROLS = ("windowshadingcontrol", "windowproperty:shadingcontrol")


def wanted(model: Model) -> Wanted:
    """Name the outputs of a model's shading and daylighting controls."""
    points = [name for _, name in daylighting.point_variables(model)]
    return Wanted([*variables_of(model, {_BLIND: _SHADING_CONTROLS}), *points])


def metrics(results: Results) -> Iterator[Metric]:
    """Yield the blinds' movements, and means over the daylight sensors."""
    outputs, ratio = results.outputs, results.illuminance_ratio
    if blinds := outputs.series.get(_BLIND):
        yield results.changes("Blind movements, per window", [share > 0 for share in blinds.values()])
    points = [
        (lux if ratio is None else lux * ratio, setpoint)
        for control in daylighting.controls(results.model)
        for lux, (_, setpoint) in zip(control.daylight(outputs), control.points, strict=False)
    ]
    if not points:
        return
    if (joules := outputs.total(LIGHTS)) is not None:
        in_office_hours = np.where(results.between(9, 17), joules, 0)
        yield results.total("Lighting energy, 9-17 h", "kWh", in_office_hours / JOULES_A_KWH)
    day = results.between(8, 18)
    enough = [lux >= setpoint for lux, setpoint in points]
    useful = [(lux >= 100) & (lux <= 3000) for lux, _ in points]
    yield results.changes("Lighting switchings (setpoint crossings per sensor), 8-18 h", enough, day)
    yield Metric("Daylight autonomy, 8-18 h", "%", 100 * np.array(enough)[:, day].mean())
    yield Metric("Useful daylight illuminance (100-3000 lx), 8-18 h", "%", 100 * np.array(useful)[:, day].mean())
    results.series["Daylight at the first sensor", "lx"] = points[0][0]
