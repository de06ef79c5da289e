"""Loads, energy by end use and fuel, their peaks, and unmet hours."""

import re
from collections.abc import Iterator

from eaplugin.energyplus.model.document import Model
from eaplugin.studies.metrics.old_names import name_in
from eaplugin.studies.metrics.results import JOULES_A_KWH, Metric, Results, Wanted, has_kind
from eaplugin.weather import Array

LIGHTS = "InteriorLights:Electricity"
_ELECTRICITY = "Electricity:Facility"
_LOADS = {"Heating load": "Heating:EnergyTransfer", "Cooling load": "Cooling:EnergyTransfer"}
_UNMET = {load: f"Facility {load.title()} Setpoint Not Met While Occupied Time" for load in ("heating", "cooling")}
#: The end use of generators. Every inverter has its meter too, even if it takes nothing.
_GENERATORS = "Cogeneration"
#: The parts of the meters' names, and the words for them in the metrics' names.
_END_USES = {
    "Heating": "Heating",
    "Cooling": "Cooling",
    "InteriorLights": "Lighting",
    "ExteriorLights": "Exterior lighting",
    "InteriorEquipment": "Equipment",
    "ExteriorEquipment": "Exterior equipment",
    "Fans": "Fan",
    "Pumps": "Pump",
    "HeatRejection": "Heat rejection",
    "Humidifier": "Humidification",
    "HeatRecovery": "Heat recovery",
    "WaterSystems": "Hot water",
    "Refrigeration": "Refrigeration",
    _GENERATORS: "Generator input",
}
_OTHER_FUELS = ("Propane", "FuelOilNo1", "FuelOilNo2", "Diesel", "Gasoline", "Coal", "OtherFuel1", "OtherFuel2")
_FUELS = {
    "Electricity": "electricity",
    "NaturalGas": "natural gas",
    "DistrictCooling": "district cooling",
    "DistrictHeatingWater": "district heat",
    "DistrictHeatingSteam": "district steam",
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
        "generator:fuelsupply",
        "generator:microturbine",
        "generator:combustionturbine",
        "hvactemplate:system",
        "hvactemplate:plant",
    ),
    "DistrictCooling": _IDEAL_LOADS,
    "DistrictHeatingWater": (*_IDEAL_LOADS, "districtheating:water", "hotwaterequipment"),
    "DistrictHeatingSteam": ("districtheating:steam", "steamequipment"),
}
#: The meters that are read at each step if the run has them.
STEP_METERS = (LIGHTS, *_LOADS.values(), *(f"{fuel}:Facility" for fuel in _FUELS))


def wanted(model: Model) -> Wanted:
    """Name the meters that a model may have. The engine warns of a meter that it lacks, so not all are asked for."""
    meters = [LIGHTS] if "lights" in model.kinds() else []
    meters += [f"{fuel}:Facility" for fuel in _possible_fuels(model)]
    if has_kind(model, "zonecontrol:thermostat", "hvactemplate:thermostat"):
        return Wanted(list(_UNMET.values()), [*meters, *_LOADS.values()])
    return Wanted([], meters)


def _possible_fuels(model: Model) -> Iterator[str]:
    text = re.sub(rb"!.*", b"", model.to_bytes()).lower()
    for fuel in _FUELS:
        is_named = name_in(model.version, fuel).lower().encode() in text
        if is_named or has_kind(model, *_IMPLIED.get(fuel, ())):
            yield fuel


def metrics(results: Results) -> Iterator[Metric]:
    """Yield the loads, the end uses, the totals of each fuel and the unmet hours."""
    for name, meter in _LOADS.items():
        if meter in results.outputs.series:
            yield from _total_and_peak(results, meter, name, f"Peak {name.lower()}")
    yield from _end_uses(results)
    for fuel, words in _FUELS.items():
        yield from _total_and_peak(results, f"{fuel}:Facility", f"Total {words}", f"Peak {words.lower()}")
    for load, variable in _UNMET.items():
        if (unmet := results.outputs.total(variable)) is not None:
            yield results.total(f"Unmet {load} hours, occupied", "h", unmet)
    for name, meter in {"Lighting power": LIGHTS, **_LOADS, "Electricity demand": _ELECTRICITY}.items():
        if (power := _kilowatts(results, meter)) is not None:
            results.series[name, "kW"] = power


def _end_uses(results: Results) -> Iterator[Metric]:
    for use, use_words in _END_USES.items():
        for fuel, fuel_words in _FUELS.items():
            metric = results.metered(f"{use_words} energy, {fuel_words}", f"{use}:{fuel}")
            if metric and (use != _GENERATORS or metric.value > 0):
                yield metric


def _total_and_peak(results: Results, meter: str, total_name: str, peak_name: str) -> Iterator[Metric]:
    """The monthly meters have a maximum too, but design days that run before them spoil it."""
    if total := results.metered(total_name, meter):
        yield total
    if (power := _kilowatts(results, meter)) is not None:
        yield Metric(peak_name, "kW", power.max())


def _kilowatts(results: Results, meter: str) -> Array | None:
    joules = results.outputs.total(meter)
    return None if joules is None else joules / JOULES_A_KWH / results.step_hours
