"""Loads, energy by end use and fuel, their peaks, and unmet hours."""

import re
from collections.abc import Iterator
from dataclasses import replace

from eaplugin.energyplus.model.document import Model
from eaplugin.messages import Message
from eaplugin.studies.metrics.measured import Metric
from eaplugin.studies.metrics.old_names import name_in
from eaplugin.studies.metrics.results import Results, Wanted, has_kind

LIGHTS = "InteriorLights:Electricity"
ELECTRICITY = "Electricity:Facility"
#: Each load's meter, and the titles of its total and its peak.
_LOADS = {
    "Heating:EnergyTransfer": (Message("metric.heating_load"), Message("metric.peak_heating_load")),
    "Cooling:EnergyTransfer": (Message("metric.cooling_load"), Message("metric.peak_cooling_load")),
}
_UNMET = {
    "Facility Heating Setpoint Not Met While Occupied Time": Message("metric.unmet_heating"),
    "Facility Cooling Setpoint Not Met While Occupied Time": Message("metric.unmet_cooling"),
}
_THERMOSTATS = ("zonecontrol:thermostat", "hvactemplate:thermostat")
#: The end use of generators. Every inverter has its meter too, even if it takes nothing.
_GENERATORS = "Cogeneration"
#: The parts of the meters' names, and the words for them in the metrics' names.
_END_USES = {
    "Heating": Message("metric.use_heating"),
    "Cooling": Message("metric.use_cooling"),
    "InteriorLights": Message("metric.use_lighting"),
    "ExteriorLights": Message("metric.use_exterior_lighting"),
    "InteriorEquipment": Message("metric.use_equipment"),
    "ExteriorEquipment": Message("metric.use_exterior_equipment"),
    "Fans": Message("metric.use_fans"),
    "Pumps": Message("metric.use_pumps"),
    "HeatRejection": Message("metric.use_heat_rejection"),
    "Humidifier": Message("metric.use_humidification"),
    "HeatRecovery": Message("metric.use_heat_recovery"),
    "WaterSystems": Message("metric.use_hot_water"),
    "Refrigeration": Message("metric.use_refrigeration"),
    _GENERATORS: Message("metric.use_generators"),
}
_OTHER_FUELS = ("Propane", "FuelOilNo1", "FuelOilNo2", "Diesel", "Gasoline", "Coal", "OtherFuel1", "OtherFuel2")
_FUELS: dict[str, str] = {
    "Electricity": Message("metric.electricity"),
    "NaturalGas": Message("metric.natural_gas"),
    "DistrictCooling": Message("metric.district_cooling"),
    "DistrictHeatingWater": Message("metric.district_heat"),
    "DistrictHeatingSteam": Message("metric.district_steam"),
    **{name: name for name in _OTHER_FUELS},
}
_IDEAL_LOADS = ("zonehvac:idealloadsairsystem", "hvactemplate:zone:idealloadsairsystem")
#: The beginnings of the kinds of object that may use a fuel without naming it.
_IMPLIED = {
    "Electricity": (
        "lights",
        "electricequipment",
        "exterior:lights",
        "fan:",
        "pump:",
        "headeredpumps:",
        "refrigeration:",
        "zonehvac:baseboard:convective:electric",
        "zonehvac:baseboard:radiantconvective:electric",
        "zonehvac:lowtemperatureradiant:electric",
        "zonebaseboard:",
        "hvactemplate:system",
        "hvactemplate:zone:baseboardheat",
        "hvactemplate:zone:pt",
    ),
    "NaturalGas": (
        "gasequipment",
        "coil:heating:fuel",
        "coil:heating:gas",
        "humidifier:steam:gas",
        "chiller:combustionturbine",
        "chillerheater:absorption:directfired",
        "heatpump:airtowater:fuelfired",
        "generator:fuelsupply",
        "generator:microturbine",
        "generator:combustionturbine",
        "hvactemplate:system",
        "hvactemplate:plant",
    ),
    "Diesel": ("generator:internalcombustionengine",),
    "DistrictCooling": _IDEAL_LOADS,
    "DistrictHeatingWater": (*_IDEAL_LOADS, "districtheating:water", "hotwaterequipment"),
    "DistrictHeatingSteam": ("districtheating:steam", "steamequipment"),
}
#: The meters that are read at each step if the run has them.
STEP_METERS = (LIGHTS, *_LOADS, *(f"{fuel}:Facility" for fuel in _FUELS))


def wanted(model: Model) -> Wanted:
    """Name the meters that a model may have. The engine warns of a meter that it lacks, so not all are asked for."""
    meters = [LIGHTS] if "lights" in model.kinds() else []
    meters += [f"{fuel}:Facility" for fuel in _possible_fuels(model)]
    if has_kind(model, *_THERMOSTATS):
        return Wanted(list(_UNMET), [*meters, *_LOADS])
    return Wanted([], meters)


def _possible_fuels(model: Model) -> Iterator[str]:
    text = re.sub(rb"!.*", b"", model.to_bytes()).lower()
    for fuel in _FUELS:
        is_named = name_in(model.version, fuel).lower().encode() in text
        if is_named or has_kind(model, *_IMPLIED.get(fuel, ())):
            yield fuel


def metrics(results: Results) -> Iterator[Metric]:
    """Yield the loads, the end uses, the totals of each fuel and the unmet hours."""
    same_as = _loads_of_ideal_systems() if has_kind(results.model, *_IDEAL_LOADS) else {}
    for metric in _figures(results):
        yield replace(metric, repeats=same_as.get(metric.name, metric.repeats))


def _loads_of_ideal_systems() -> dict[str, str]:
    """The engine meters what ideal systems supply as district energy. Return the load for each of its metrics."""
    same_as = {}
    for use, fuel in (("Heating", "DistrictHeatingWater"), ("Cooling", "DistrictCooling")):
        total, peak = _LOADS[f"{use}:EnergyTransfer"]
        same_as[str(end_use_title(use, fuel))] = str(total)
        same_as[str(Message("metric.total", fuel=_FUELS[fuel]))] = str(total)
        same_as[str(Message("metric.peak", fuel=_FUELS[fuel]))] = str(peak)
    return same_as


def _figures(results: Results) -> Iterator[Metric]:
    for meter, (total, peak) in _LOADS.items():
        if meter in results.outputs.series or has_kind(results.model, *_THERMOSTATS):
            yield from _total_and_peak(results, meter, total, peak)
    yield from _end_uses(results)
    for fuel, words in _FUELS.items():
        total = Message("metric.total", fuel=words)
        peak = Message("metric.peak", fuel=words if isinstance(words, Message) else words.lower())
        yield from _total_and_peak(results, f"{fuel}:Facility", total, peak)
    for variable, title in _UNMET.items():
        if (unmet := results.outputs.total(variable)) is not None:
            yield results.total(title, "h", unmet)
    drawn = {ELECTRICITY: Message("metric.series_demand"), LIGHTS: Message("metric.series_lighting")}
    drawn |= {meter: total for meter, (total, _) in _LOADS.items()}
    for meter, title in drawn.items():
        if (power := results.kilowatts(meter)) is not None:
            results.draw(title, "kW", power)


def end_use_title(use: str, fuel: str) -> Message:
    """Return the title of the metric of a meter such as "InteriorLights:Electricity", from its two parts."""
    return Message("metric.end_use", use=_END_USES[use], fuel=_FUELS[fuel])


def _end_uses(results: Results) -> Iterator[Metric]:
    for use in _END_USES:
        for fuel, fuel_words in _FUELS.items():
            metric = results.metered(end_use_title(use, fuel), f"{use}:{fuel}")
            if metric and (use != _GENERATORS or metric.value > 0):
                yield replace(metric, part_of=str(Message("metric.total", fuel=fuel_words)))


def _total_and_peak(results: Results, meter: str, total_title: Message, peak_title: Message) -> Iterator[Metric]:
    """Yield a meter's total and its peak. The monthly meters' own maximum is not used: it may be a design day's."""
    if total := results.metered(total_title, meter):
        yield total
    power = results.kilowatts(meter)
    if power is None:
        return
    peak = results.peak(peak_title, power)
    if meter == ELECTRICITY:
        billed = results.billed_peak(Message("metric.billed_peak"), power)
        yield replace(peak, repeats=billed.name)
        yield billed
    else:
        yield peak
