"""PV arrays and their inverters.

An inverter may also carry the power of a battery or of another generator. The PV metrics then have only the arrays'
part of it. A battery is taken to be charged by all generators of its bus in proportion to their power, and what it
gives back later is the battery's.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from eaplugin.energyplus.model.document import Model, capitals, number
from eaplugin.messages import Message
from eaplugin.studies.metrics.load_centers import AC_POWER, DC_POWER, PV_KINDS, LoadCenter, load_centers
from eaplugin.studies.metrics.measured import Metric
from eaplugin.studies.metrics.results import Results, Wanted, variables_of
from eaplugin.weather import Array

_INVERTER_OUTPUT = "Inverter AC Output Electricity Rate"
_INVERTER_INPUT = "Inverter DC Input Electricity Rate"
_INVERTERS = ("electricloadcenter:inverter",)
#: The default of ElectricLoadCenter:Inverter:PVWatts.
_DC_TO_AC_RATIO = 1.1
#: A ramp counts as steep above this share of the rating.
_STEEP_RAMP = 0.1
#: Powers that differ by less than this share are equal but for rounding.
_ROUNDING = 1e-9


class Flows(NamedTuple):
    """Where the power of some arrays goes in each step [W]."""

    delivered: Array
    clipped: Array
    stored: Array
    #: What they would deliver if no battery took any of it. Its ramps are the weather's, not the battery's.
    unbuffered: Array


def wanted(model: Model) -> Wanted:
    """Name the outputs of a model's arrays and inverters."""
    arrays = tuple(kind.casefold() for kind in PV_KINDS)
    return Wanted(variables_of(model, {DC_POWER: arrays, _INVERTER_OUTPUT: _INVERTERS, _INVERTER_INPUT: _INVERTERS}))


def metrics(results: Results) -> Iterator[Metric]:
    """Yield the arrays' energies and ramps, and the losses of all inverters."""
    made = results.of_objects(DC_POWER, results.model.names(*PV_KINDS))
    if made is None:
        yield from _inverter_losses(results)
        return
    yield replace(results.energy(Message("metric.pv_dc"), made), repeats=str(Message("metric.pv_ac")))
    centers = [center for center in load_centers(results.model) if center.arrays]
    flows = flows_of(results)
    if flows is None:
        return
    if any(center.inverter for center in centers):
        yield results.energy(Message("metric.pv_ac"), flows.delivered)
        yield from _inverter_losses(results)
        yield results.energy(Message("metric.pv_clipped"), flows.clipped)
    if any(center.battery_is_before_inverter for center in centers):
        yield results.energy(Message("metric.pv_stored"), flows.stored)
        results.notes.append(Message("metrics.battery_before_inverter"))
    results.draw(Message("metric.series_pv"), "kW", flows.unbuffered / 1000)
    changes = results.outputs.ramps(flows.unbuffered)
    if rated := rating(results.model):
        steep = np.where(changes > _STEEP_RAMP * rated, 1.0, 0.0)
        yield results.total(Message("metric.pv_steep_ramps"), "times", steep)
    yield Metric(Message("metric.pv_largest_ramp"), "kW", changes.max() / 1000)


def _inverter_losses(results: Results) -> Iterator[Metric]:
    taken = results.outputs.total(_INVERTER_INPUT)
    given = results.outputs.total(_INVERTER_OUTPUT)
    if taken is not None and given is not None:
        losses = results.energy(Message("metric.inverter_losses"), taken - given)
        yield replace(losses, repeats=str(Message("metric.pv_clipped")))


def flows_of(results: Results) -> Flows | None:
    """Return the flows of all arrays together, or None if there are none or the engine did not report them all."""
    buses = [_flows_on(center, results) for center in load_centers(results.model) if center.arrays]
    reported = [flows for flows in buses if flows is not None]
    if not reported or len(reported) < len(buses):
        return None
    return Flows(*np.sum(reported, axis=0))


def _flows_on(center: LoadCenter, results: Results) -> Flows | None:
    made = results.of_objects(DC_POWER, center.arrays)
    if made is None:
        return None
    nothing = np.zeros(len(made))
    if not center.inverter:
        return Flows(made, nothing, nothing, made)
    taken = results.of_objects(_INVERTER_INPUT, [center.inverter])
    given = results.of_objects(_INVERTER_OUTPUT, [center.inverter])
    if _INVERTER_INPUT in results.not_asked_for and not center.shares_inverter:
        taken = made
    if taken is None or given is None:
        return None
    if not center.shares_inverter:
        return Flows(given, clipped(given, taken), nothing, given)
    others = results.of_objects(AC_POWER, center.other_generators) if center.other_generators else nothing
    return None if others is None else _arrays_part(made, made + others, taken, given)


def _arrays_part(made: Array, generated: Array, taken: Array, given: Array) -> Flows:
    """Divide an inverter's flows. The arrays `made` a part of what was `generated` on its bus."""
    not_stored = _ratio(taken, generated, otherwise=1).clip(0, 1)
    to_inverter = made * not_stored
    share = _ratio(to_inverter, taken, otherwise=0)
    mean_efficiency = given.sum() / taken.sum() if taken.any() else 1.0
    efficiency = _ratio(given, taken, otherwise=mean_efficiency)
    return Flows(given * share, clipped(given, taken) * share, made - to_inverter, made * efficiency)


def _ratio(part: Array, whole: Array, otherwise: float) -> Array:
    return np.asarray(np.divide(part, whole, out=np.full(len(part), float(otherwise)), where=whole > 0))


def clipped(ac: Array, dc: Array) -> Array:
    """Return what an inverter would have given beyond its limit, at the efficiency that it has just below it."""
    limited = ac >= ac.max() * (1 - _ROUNDING)
    just_below = np.where(limited, 0, ac).argmax()
    # A battery that follows a steady load holds the output level too, but then the input is as level.
    input_is_level = not limited.any() or np.ptp(dc[limited]) <= dc.max() * _ROUNDING
    if input_is_level or ac[just_below] <= 0 or dc[just_below] <= 0:
        return np.zeros(len(ac))
    efficiency = ac[just_below] / dc[just_below]
    return np.where(limited, np.maximum(dc * efficiency - ac, 0), 0)


def rating(model: Model) -> float:
    """Return the AC rating [W]: a PVWatts array's capacity or another's rated output, over the DC to AC ratio."""

    def by_name(kind: str, field: str, default: float) -> dict[str, float]:
        return {capitals(item.name): number(item[field], default) for item in model.items(kind)}

    capacities = by_name("Generator:PVWatts", "dc_system_capacity", 0)
    ratios = by_name("ElectricLoadCenter:Inverter:PVWatts", "dc_to_ac_size_ratio", _DC_TO_AC_RATIO)
    return sum(
        capacities.get(generator.name, generator.rated_output) / ratios.get(center.inverter, 1)
        for center in load_centers(model)
        for generator in center.generators
        if generator.is_pv
    )
