"""What is measured of a run. The outputs are chosen by the objects that the model has."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from eaplugin.energyplus.coupling import daylighting
from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.results import eso
from eaplugin.energyplus.runner import Run, RunResult
from eaplugin.errors import InputError
from eaplugin.studies import pv
from eaplugin.weather import Array

#: Japan's Building Standard Law asks this of dwellings.
MIN_AIR_CHANGES = 0.5

DIRECT, DIFFUSE = "Site Direct Solar Radiation Rate per Area", "Site Diffuse Solar Radiation Rate per Area"
_AC, _DC = "Inverter AC Output Electricity Rate", "Inverter DC Input Electricity Rate"
_MADE, _BLIND = "Generator Produced DC Electricity Rate", "Surface Shading Device Is On Time Fraction"
_OPENING = "AFN Surface Venting Window or Door Opening Factor"
_NETWORK = ("AFN Zone Ventilation Air Change Rate", "AFN Zone Infiltration Air Change Rate")
_VENTED, _LEAKED = (f"Zone {way} Current Density Air Change Rate" for way in ("Ventilation", "Infiltration"))
_SUPPLIED = "Zone Mechanical Ventilation Air Changes per Hour"
_UNMET = {load: f"Facility {load.title()} Setpoint Not Met While Occupied Time" for load in ("heating", "cooling")}
_LIGHTS, _ELECTRICITY = "InteriorLights:Electricity", "Electricity:Facility"
_PRODUCED, _SOLD = "ElectricityProduced:Facility", "ElectricitySurplusSold:Facility"
_LOADS = {"Heating load": "Heating:EnergyTransfer", "Cooling load": "Cooling:EnergyTransfer"}
#: The beginnings of kinds of object, and the variables that they have.
_BY_KIND = (
    (pv.KINDS, (_MADE,)),
    (("electricloadcenter:inverter",), (_AC, _DC)),
    (("windowshadingcontrol",), (_BLIND,)),
    (("airflownetwork:multizone:zone",), _NETWORK),
    (
        ("airflownetwork:multizone:component:simpleopening", "airflownetwork:multizone:component:detailedopening"),
        (_OPENING,),
    ),
    (("zoneventilation:",), (_VENTED,)),
    (("zoneinfiltration:",), (_LEAKED,)),
    (("zonehvac:equipmentconnections", "hvactemplate:zone:"), (_SUPPLIED,)),
    (("zonecontrol:thermostat", "hvactemplate:thermostat"), tuple(_UNMET.values())),
)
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
}
_FUELS = {
    "Electricity": "electricity",
    "NaturalGas": "natural gas",
    "DistrictCooling": "district cooling",
    "DistrictHeatingWater": "district heat",
    "DistrictHeatingSteam": "district steam",
    **{
        name: name
        for name in ("Propane", "FuelOilNo1", "FuelOilNo2", "Diesel", "Gasoline", "Coal", "OtherFuel1", "OtherFuel2")
    },
}
_IDEAL = ("zonehvac:idealloadsairsystem", "hvactemplate:zone:idealloadsairsystem")
#: The beginnings of the kinds of object that may use a fuel without naming it.
_IMPLIED = {
    "Electricity": ("lights", "electricequipment", "exterior:lights", "fan:", "pump:", "hvactemplate:system"),
    "NaturalGas": (
        "gasequipment",
        "coil:heating:fuel",
        "coil:heating:gas",
        "hvactemplate:system",
        "hvactemplate:plant",
    ),
    "DistrictCooling": _IDEAL,
    "DistrictHeatingWater": (*_IDEAL, "districtheating:water", "hotwaterequipment"),
    "DistrictHeatingSteam": ("districtheating:steam", "steamequipment"),
}
_KWH = 3.6e6  # J


class Metric(NamedTuple):
    """A figure, and for one that adds up, its twelve months."""

    name: str
    unit: str
    value: float
    months: Array | None = None


class Measured(NamedTuple):
    """A run's metrics, and the series that the report draws, by name and unit."""

    metrics: list[Metric]
    series: dict[tuple[str, str], Array]
    outputs: eso.Outputs


def _fuels(model: Model) -> list[str]:
    """Return the fuels that a model may use. The engine warns of a meter that it lacks, so not all are asked for."""
    text, kinds = re.sub(rb"!.*", b"", model.to_bytes()).lower(), model.kinds()
    return [
        fuel
        for fuel in _FUELS
        if fuel.lower().encode() in text or any(kind.startswith(_IMPLIED.get(fuel, ())) for kind in kinds)
    ]


def _variables(model: Model) -> list[tuple[str, str]]:
    kinds = model.kinds()
    names = [name for starts, names in _BY_KIND if any(kind.startswith(starts) for kind in kinds) for name in names]
    return [*(("*", name) for name in (DIRECT, DIFFUSE, *names)), *daylighting.point_variables(model)]


def ask(model: Model) -> None:
    """Add the outputs that `measure` reads."""
    if "runperiod" not in model.kinds():
        raise InputError(f"{model.label} has no RunPeriod, so the weather would change nothing. Add one.")
    variables = _variables(model)
    meters = [_LIGHTS] * ("lights" in model.kinds()) + [f"{fuel}:Facility" for fuel in _fuels(model)]
    meters += list(_LOADS.values()) * (("*", _UNMET["heating"]) in variables)
    eso.ask_for(model, "The metrics need it.", variables, [("*", "Monthly"), *((name, "Timestep") for name in meters)])
    eso.without_csv(model, "The outputs of the metrics would make it very large.")


def measure(run: Run, result: RunResult, min_air_changes: float = MIN_AIR_CHANGES) -> Measured:
    """Read a finished run."""
    meters = [_LIGHTS, *_LOADS.values(), *(f"{fuel}:Facility" for fuel in _FUELS)]
    outputs = eso.read_outputs(result.directory, run.model, [*(name for _, name in _variables(run.model)), *meters])
    if outputs is None:
        raise InputError(f"{run.model.label} ran no day of the weather.")
    reader = _Reader(outputs)
    metrics = [
        *reader.sun(),
        *reader.energy(),
        *reader.daylight(daylighting.controls(run.model), run.illuminance_ratio),
        *reader.photovoltaics(run.model),
        *reader.ventilation(min_air_changes),
    ]
    return Measured([each._replace(value=float(each.value)) for each in metrics], reader.series, outputs)


class _Reader:
    def __init__(self, outputs: eso.Outputs) -> None:
        self._outputs, self._hours = outputs, outputs.step / 60
        self.series: dict[tuple[str, str], Array] = {}

    def _sum(self, name: str, unit: str, by_step: Array) -> Metric:
        return Metric(
            name, unit, by_step.sum(), np.bincount(self._outputs.month.astype(int) - 1, by_step, 12).astype(float)
        )

    def _between(self, first_hour: int, last_hour: int) -> Array:
        return np.asarray(
            (self._outputs.minute > 60 * first_hour) & (self._outputs.minute <= 60 * last_hour), dtype=float
        )

    def _changes(self, name: str, states: list[Array], during: Array | float = 1.0) -> Metric:
        """Count how often a yes turns to a no or back, on average over some places."""
        return self._sum(
            name, "times", np.mean([np.diff(each, prepend=each[0]) != 0 for each in states], axis=0) * during
        )

    def sun(self) -> Iterator[Metric]:
        direct, diffuse = (np.asarray(self._outputs.total(name)) for name in (DIRECT, DIFFUSE))
        total = self.series["Global irradiance", "W/m2"] = direct * self._outputs.sine() + diffuse
        yield self._sum("Solar energy received, horizontal", "kWh/m2", total * self._hours / 1000)
        yield self._sum("Solar energy received, direct normal", "kWh/m2", direct * self._hours / 1000)

    def energy(self) -> Iterator[Metric]:
        outputs = self._outputs
        named = {
            f"{use} energy, {fuel}": f"{key}:{code}" for key, use in _END_USES.items() for code, fuel in _FUELS.items()
        }
        totals = {f"Total {fuel}": f"{code}:Facility" for code, fuel in _FUELS.items()}
        loads = {name: meter for name, meter in _LOADS.items() if meter in outputs.series}
        for name, meter in (loads | named | totals).items():
            if meter in outputs.meters:
                month, total = outputs.meters[meter].T
                yield Metric(
                    name, "kWh", total.sum() / _KWH, np.bincount(month.astype(int) - 1, total / _KWH, 12).astype(float)
                )
                # The monthly meters have a maximum too, but design days that run before them spoil it.
                if name not in named and (joules := outputs.total(meter)) is not None:
                    yield Metric(f"Peak {name.removeprefix('Total ').lower()}", "kW", joules.max() / _KWH / self._hours)
        for name, meter in {"Lighting power": _LIGHTS, **_LOADS, "Electricity demand": _ELECTRICITY}.items():
            if (joules := outputs.total(meter)) is not None:
                self.series[name, "kW"] = joules / _KWH / self._hours
        for load, name in _UNMET.items():
            if (unmet := outputs.total(name)) is not None:
                yield self._sum(f"Unmet {load} hours, occupied", "h", unmet)

    def daylight(self, controls: list[daylighting.Control], ratio: Array | None) -> Iterator[Metric]:
        points = [
            (lux if ratio is None else lux * ratio, setpoint)
            for control in controls
            for lux, (_, setpoint) in zip(control.daylight(self._outputs), control.points, strict=False)
        ]
        if blinds := self._outputs.series.get(_BLIND):
            yield self._changes(
                "Blind movements, per window", [np.asarray(each > 0, float) for each in blinds.values()]
            )
        if not points:
            return
        if (joules := self._outputs.total(_LIGHTS)) is not None:
            yield self._sum("Lighting energy, 9-17 h", "kWh", joules * self._between(9, 17) / _KWH)
        day = self._between(8, 18)
        enough = [np.asarray(lux >= setpoint, float) for lux, setpoint in points]
        yield self._changes("Lighting switchings (setpoint crossings per sensor), 8-18 h", enough, day)
        yield Metric("Daylight autonomy, 8-18 h", "%", 100 * np.mean(enough, axis=0) @ day / day.sum())
        useful = np.mean([(lux >= 100) & (lux <= 3000) for lux, _ in points], axis=0)
        yield Metric("Useful daylight illuminance (100-3000 lx), 8-18 h", "%", 100 * useful @ day / day.sum())
        self.series["Daylight at the first sensor", "lx"] = points[0][0]

    def photovoltaics(self, model: Model) -> Iterator[Metric]:
        outputs, kwh = self._outputs, self._hours / 1000
        if (made := outputs.total(_MADE)) is None:
            return
        yield self._sum("PV DC energy", "kWh", made * kwh)
        ac, dc = outputs.total(_AC), outputs.total(_DC)
        if ac is not None and dc is not None:
            clipped = np.sum(
                [pv.clipped(outputs.series[_AC][key], outputs.series[_DC][key]) for key in outputs.series[_AC]], axis=0
            )
            yield self._sum("PV AC energy", "kWh", ac * kwh)
            yield self._sum("Inverter losses, clipping included", "kWh", (dc - ac) * kwh)
            yield self._sum("PV energy clipped", "kWh", clipped * kwh)
        power = made if ac is None else ac
        self.series["PV power", "kW"] = power / 1000
        ramps = np.abs(np.diff(power, prepend=power[0]))
        if rating := pv.rating(model):
            yield self._sum(
                "PV ramps above 10 % of the rating in a step", "times", (ramps > 0.1 * rating).astype(float)
            )
        yield Metric("Largest PV ramp in a step", "kW", ramps.max() / 1000)
        name, generated = "PV self-consumption", power.sum() * kwh * _KWH
        if pv.has_other_generators(model):
            name, generated = "Self-consumption of all generators", outputs.meters[_PRODUCED][:, 1].sum()
        if _SOLD in outputs.meters and generated > 0:
            yield Metric(name, "%", 100 * (1 - outputs.meters[_SOLD][:, 1].sum() / generated))

    def ventilation(self, threshold: float) -> Iterator[Metric]:
        zones: dict[str, Array] = {}
        for name in (*_NETWORK, _VENTED, _LEAKED, _SUPPLIED):
            for zone, rate in self._outputs.series.get(name, {}).items():
                zones[zone] = zones.get(zone, 0) + rate
        if any(rate.any() for rate in zones.values()):
            rates = np.array(list(zones.values()))
            self.series["Air changes, mean of the zones", "1/h"] = rates.mean(axis=0)
            yield Metric("Air changes with outdoor air, mean of the zones", "1/h", rates.mean())
            yield self._sum(
                f"Time below {threshold:g} air changes an hour, per zone",
                "h",
                (rates < threshold).mean(axis=0) * self._hours,
            )
        if openings := self._outputs.series.get(_OPENING):
            yield self._changes(
                "Openings and closings, per window", [np.asarray(each > 0, float) for each in openings.values()]
            )
