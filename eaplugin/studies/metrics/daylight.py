"""Daylight at the sensors, the lights that follow it, and blinds."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from eaplugin.energyplus.coupling.lighting_controls import Control, controls, point_variables
from eaplugin.energyplus.model.document import Model, capitals
from eaplugin.messages import Message
from eaplugin.studies.metrics import occupancy
from eaplugin.studies.metrics.energy import LIGHTS, end_use_title
from eaplugin.studies.metrics.measured import Metric
from eaplugin.studies.metrics.results import JOULES_A_KWH, Results, Wanted, mean_of, variables_of
from eaplugin.weather import Array, Mask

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
    points = point_variables(model)
    occupants = occupancy.wanted(model) if points else []
    return Wanted([*variables_of(model, {_BLIND: _SHADING_CONTROLS}), *points, *occupants])


def metrics(results: Results) -> Iterator[Metric]:
    """Yield the blinds' movements, means over the daylight sensors, and the daylight of the occupied hours."""
    if blinds := results.outputs.series.get(_BLIND):
        yield results.changes(Message("metric.blind_movements"), (share > 0 for share in blinds.values()))
    if any(name in results.not_asked_for for name in point_variables(results.model)):
        return
    reported = [control for control in controls(results.model) if control.daylight(results.outputs)]
    if not reported:
        return
    if (joules := results.outputs.total(LIGHTS)) is not None:
        in_office_hours = np.where(results.between(*_OFFICE_HOURS), joules, 0)
        lighting = results.total(Message("metric.office_lighting"), "kWh", in_office_hours / JOULES_A_KWH)
        yield replace(lighting, repeats=str(end_use_title(*LIGHTS.split(":"))))

    daytime = results.between(*_DAYTIME)
    autonomy_occupied = Message("metric.autonomy_occupied")
    useful_occupied = Message("metric.useful_daylight_occupied")
    yield results.changes(Message("metric.switchings"), map(_has_enough, _sensors(results, reported)), daytime)
    autonomy = results.mean(Message("metric.autonomy"), "%", _percent(_has_enough, results, reported), daytime)
    yield replace(autonomy, repeats=str(autonomy_occupied))
    useful = results.mean(Message("metric.useful_daylight"), "%", _percent(_is_useful, results, reported), daytime)
    yield replace(useful, repeats=str(useful_occupied))

    of_zone = _by_zone(results.model, reported)

    def figures(zone: str, occupied: Mask) -> list[Metric]:
        return [
            results.mean(autonomy_occupied, "%", _percent(_has_enough, results, of_zone[zone]), occupied),
            results.mean(useful_occupied, "%", _percent(_is_useful, results, of_zone[zone]), occupied),
        ]

    yield from occupancy.by_zone(results, occupancy.occupied_zones(results, of_zone), "area", figures)
    results.draw(Message("metric.series_daylight"), "lx", next(_sensors(results, reported)).lux)


class _Sensor(NamedTuple):
    lux: Array
    setpoint: float


def _sensors(results: Results, of_controls: Sequence[Control]) -> Iterator[_Sensor]:
    """Yield the daylight that each reference point acted on."""
    ratio = 1 if results.illuminance_ratio is None else results.illuminance_ratio
    for control in of_controls:
        for lux, point in zip(control.daylight(results.outputs), control.points, strict=True):
            yield _Sensor(lux * ratio, point.setpoint)


def _has_enough(sensor: _Sensor) -> Mask:
    return sensor.lux >= sensor.setpoint


def _is_useful(sensor: _Sensor) -> Mask:
    return (sensor.lux >= _LOWEST_USEFUL) & (sensor.lux <= _HIGHEST_USEFUL)


def _percent(holds: Callable[[_Sensor], Mask], results: Results, of_controls: Sequence[Control]) -> Array:
    """Return the share of some controls' sensors at which something holds in each step."""
    return 100 * mean_of(map(holds, _sensors(results, of_controls)))


def _by_zone(model: Model, all_controls: Sequence[Control]) -> dict[str, list[Control]]:
    zone_of_space = {capitals(space.name): capitals(space["zone_name"]) for space in model.items("Space")}
    zones = model.names("Zone")
    found: dict[str, list[Control]] = {}
    for control in all_controls:
        place = control.zone_or_space
        found.setdefault(place if place in zones else zone_of_space.get(place, place), []).append(control)
    return found
