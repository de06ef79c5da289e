"""Generators other than PV, and how much of the electricity is used on the site."""

from collections import Counter
from collections.abc import Iterator

from eaplugin.energyplus.model.document import Model
from eaplugin.messages import Message
from eaplugin.studies.metrics import pv
from eaplugin.studies.metrics.grid import SOLD
from eaplugin.studies.metrics.load_centers import AC_POWER, load_centers
from eaplugin.studies.metrics.measured import Metric
from eaplugin.studies.metrics.results import Results, Wanted

_WIND = "Generator:WindTurbine"
#: The kinds that burn a fuel, and the words for them in the metrics' names.
_FUELLED = {
    "Generator:MicroTurbine": Message("metric.micro_turbine"),
    "Generator:CombustionTurbine": Message("metric.combustion_turbine"),
    "Generator:InternalCombustionEngine": Message("metric.engine_generator"),
    "Generator:FuelCell": Message("metric.fuel_cell"),
    "Generator:MicroCHP": Message("metric.micro_chp"),
}
_MAKE_ELECTRICITY = {_WIND: Message("metric.wind_turbine"), **_FUELLED}
#: A PVT collector's electricity is that of its Generator:Photovoltaic, so the PV metrics have it.
_MAKE_HEAT = {**_FUELLED, "SolarCollector:FlatPlate:PhotovoltaicThermal": Message("metric.pvt_collector")}

_HEAT = "Generator Produced Thermal Rate"
_SUPPLIED = "Electric Load Center Supplied Electricity Rate"
_PRODUCED = "ElectricityProduced:Facility"


def wanted(model: Model) -> Wanted:
    """Name the outputs of a model's generators and batteries."""
    variables = []
    if model.names(*_MAKE_ELECTRICITY):
        variables.append(AC_POWER)
    if model.names(*_MAKE_HEAT):
        variables.append(_HEAT)
    if any(center.has_battery for center in load_centers(model)):
        variables.append(_SUPPLIED)
    return Wanted(variables)


def metrics(results: Results) -> Iterator[Metric]:
    """Yield what each kind of generator made, before any inverter or battery."""
    yield from _self_consumption(results)
    shared_names = _shared_names(results)
    for kind, words in (_MAKE_ELECTRICITY | _MAKE_HEAT).items():
        names = results.model.names(kind)
        if shared_names.intersection(names):
            continue
        power = results.of_objects(AC_POWER, names) if kind in _MAKE_ELECTRICITY else None
        heat = results.of_objects(_HEAT, names) if kind in _MAKE_HEAT else None
        if power is not None:
            yield results.energy(Message("metric.electricity_produced", generator=words), power)
            results.draw(Message("metric.series_generator", generator=words), "kW", power / 1000)
        if power is not None and kind == _WIND:
            yield Metric(Message("metric.wind_largest_ramp"), "kW", results.outputs.ramps(power).max() / 1000)
        if heat is not None:
            yield results.energy(Message("metric.heat_produced", generator=words), heat)
        was_asked_for = AC_POWER not in results.not_asked_for and _HEAT not in results.not_asked_for
        if names and was_asked_for and power is None and heat is None:
            results.notes.append(Message("metrics.generator_not_run", kind=kind, names=names))


def _shared_names(results: Results) -> set[str]:
    """Return the names that generators of two kinds have. The engine's outputs do not tell those apart."""
    counts = Counter(results.model.names(*(_MAKE_ELECTRICITY | _MAKE_HEAT)))
    shared = [name for name, count in counts.items() if count > 1]
    if shared:
        results.notes.append(Message("metrics.generators_share_name", names=shared))
    return set(shared)


def _self_consumption(results: Results) -> Iterator[Metric]:
    """Yield the share of the electricity produced that is not exported.

    The meter of exports does not say who produced them, so PV has a row of its own only if there is nothing else.
    """
    centers = load_centers(results.model)
    produced_kwh = None
    if any(center.has_battery for center in centers):
        title = Message("metric.batteries_self_consumption")
        if (supplied := results.outputs.total(_SUPPLIED)) is not None:
            produced_kwh = results.energy(title, supplied.clip(min=0)).value  # it is negative while a battery charges
    elif any(center.other_generators for center in centers):
        title = Message("metric.generators_self_consumption")
        if produced := results.metered(title, _PRODUCED):
            produced_kwh = produced.value
    else:
        title = Message("metric.pv_self_consumption")
        if flows := pv.flows_of(results):
            produced_kwh = results.energy(title, flows.delivered).value
    sold = results.metered(title, SOLD)
    if sold and produced_kwh is not None and produced_kwh > 0:
        yield Metric(title, "%", 100 * (1 - sold.value / produced_kwh), repeats=str(Message("metric.exported")))
