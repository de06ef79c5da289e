"""Daylight at the sensors, the lights that follow it, and blinds."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from eaplugin.energyplus.coupling.lighting_controls import controls, point_variables
from eaplugin.energyplus.model.document import Model
from eaplugin.studies.metrics.energy import LIGHTS
from eaplugin.studies.metrics.results import JOULES_A_KWH, Metric, Results, Wanted, variables_of
from eaplugin.weather import Array

_BLIND = "Surface Shading Device Is On Time Fraction"
_SHADING_CONTROLS = ("windowshadingcontrol", "windowproperty:shadingcontrol")
# The first and the last hour of the day.
_OFFICE_HOURS = (9, 17)
_DAYTIME = (8, 18)
# Useful daylight illuminance [lx] (Mardaljevic et al. 2012).
_LOWEST_USEFUL = 100
_HIGHEST_USEFUL = 3000


def wanted(model: Model) -> Wanted:
    """Name the outputs of a model's shading and daylighting controls."""
    return Wanted([*variables_of(model, {_BLIND: _SHADING_CONTROLS}), *point_variables(model)])


def metrics(results: Results) -> Iterator[Metric]:
    """Yield the blinds' movements, and means over the daylight sensors."""
    if blinds := results.outputs.series.get(_BLIND):
        yield results.changes("Blind movements, per window", [share > 0 for share in blinds.values()])
    sensors = list(_sensors(results))
    if not sensors:
        return
    if (joules := results.outputs.total(LIGHTS)) is not None:
        in_office_hours = np.where(results.between(*_OFFICE_HOURS), joules, 0)
        yield results.total("Lighting energy, 9-17 h", "kWh", in_office_hours / JOULES_A_KWH)
    daytime = results.between(*_DAYTIME)
    enough = [sensor.lux >= sensor.setpoint for sensor in sensors]
    useful = [(sensor.lux >= _LOWEST_USEFUL) & (sensor.lux <= _HIGHEST_USEFUL) for sensor in sensors]
    yield results.changes("Lighting switchings (setpoint crossings per sensor), 8-18 h", enough, daytime)
    yield Metric("Daylight autonomy, 8-18 h", "%", 100 * np.array(enough)[:, daytime].mean())
    yield Metric("Useful daylight illuminance (100-3000 lx), 8-18 h", "%", 100 * np.array(useful)[:, daytime].mean())
    results.series["Daylight at the first sensor", "lx"] = sensors[0].lux


class _Sensor(NamedTuple):
    lux: Array
    setpoint: float


def _sensors(results: Results) -> Iterator[_Sensor]:
    """Yield the daylight that each reported reference point acted on."""
    ratio = 1 if results.illuminance_ratio is None else results.illuminance_ratio
    for control in controls(results.model):
        for lux, point in zip(control.daylight(results.outputs), control.points, strict=False):
            yield _Sensor(lux * ratio, point.setpoint)
