"""From EnergyPlus 23.1 to 23.2."""

import math

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.draft import Draft, DraftObject
from eaplugin.energyplus.model.upgrade.step import Step
from eaplugin.energyplus.model.upgrade.steps.curves import add_line
from eaplugin.messages import Message

_HEAT_PUMPS = ("ZoneHVAC:WaterToAirHeatPump", "AirLoopHVAC:UnitaryHeatPump:WaterToAir", "AirLoopHVAC:UnitarySystem")
#: A heat pump's field, the field of its cooling coil that takes the value, and the heat pump's default.
_CYCLING_FIELDS = (
    ("maximum_cycling_rate", "maximum_cycling_rate", 2.5),
    ("heat_pump_time_constant", "latent_capacity_time_constant", 60),
    ("heat_pump_fan_delay_time", "fan_delay_time", 60),
)
_COILS_WITH_CYCLING_FIELDS = (
    "Coil:Cooling:DX:VariableSpeed",
    "Coil:Cooling:WaterToAirHeatPump:EquationFit",
    "Coil:Cooling:WaterToAirHeatPump:ParameterEstimation",
    "Coil:Cooling:WaterToAirHeatPump:VariableSpeedEquationFit",
)
_COILS_NEEDING_A_CURVE = (
    "Coil:Cooling:WaterToAirHeatPump:EquationFit",
    "Coil:Cooling:WaterToAirHeatPump:ParameterEstimation",
    "Coil:Heating:WaterToAirHeatPump:EquationFit",
    "Coil:Heating:WaterToAirHeatPump:ParameterEstimation",
)
_PART_LOAD_CURVE = "part_load_fraction_correlation_curve_name"
#: The engine enforces this, with a severe error if the curve itself does not.
_LOWEST_PART_LOAD_FRACTION = 0.7
_SECONDS_PER_HOUR = 3600

_DISTRICT_FUELS = {"DistrictHeating": "DistrictHeatingWater", "Steam": "DistrictHeatingSteam"}
_WATER_HEATER_FUELS = ("heater_fuel_type", "off_cycle_parasitic_fuel_type", "on_cycle_parasitic_fuel_type")
_FUEL_FIELDS = {
    "OtherEquipment": ("fuel_type",),
    "Exterior:FuelEquipment": ("fuel_use_type",),
    "ZoneHVAC:HybridUnitaryHVAC": ("first_fuel_type", "second_fuel_type", "third_fuel_type"),
    "WaterHeater:Mixed": _WATER_HEATER_FUELS,
    "WaterHeater:Stratified": _WATER_HEATER_FUELS,
    "EnergyManagementSystem:MeteredOutputVariable": ("resource_type",),
    "PythonPlugin:OutputVariable": ("resource_type",),
    "Meter:Custom": ("resource_type",),
    "Meter:CustomDecrement": ("resource_type",),
    "LifeCycleCost:UsePriceEscalation": ("resource",),
    "LifeCycleCost:UseAdjustment": ("resource",),
}
_ON_CYCLE_LOAD = {"parasitic_electric_load": "on_cycle_parasitic_electric_load"}


def degradation_coefficient(cycles_per_hour: float, time_constant: float) -> float:
    """Return Cd of the part-load fraction 1 - Cd (1 - PLR), for a start-up time constant in seconds.

    The formula is that of EnergyPlus's "Input Changes version 23.1.0 to 23.2.0".
    """
    start_up_share = 4 * time_constant * cycles_per_hour / _SECONDS_PER_HOUR
    if start_up_share <= 0:
        return 0.0
    return start_up_share * (1 - math.exp(-1 / start_up_share))


def _move_cycling_to_coils(draft: Draft) -> None:
    """A heat pump's cycling becomes its coils' part-load curve, and its cooling coil's loss of latent capacity."""
    for heat_pump in draft.objects(*_HEAT_PUMPS):
        values = {new: heat_pump.number(old, default) for old, new, default in _CYCLING_FIELDS}
        used: set[str] = set()
        for coil in _coils_of(draft, heat_pump):
            if coil.kind in _COILS_WITH_CYCLING_FIELDS:
                for field, value in values.items():
                    draft.set(coil, field, value)
                used.update(values)
            if coil.kind in _COILS_NEEDING_A_CURVE:
                _add_part_load_curve(draft, coil, values)
                draft.warn(Message("upgrade_since_9_5.part_load_approximated"))
                used.update(("maximum_cycling_rate", "latent_capacity_time_constant"))
        for old, new, _ in _CYCLING_FIELDS:
            if new in used:
                draft.take(heat_pump, old)
            else:
                draft.drop(heat_pump, old)


def _complete_other_coils(draft: Draft) -> None:
    """A coil that belongs to no heat pump needs a curve too, to be valid."""
    for coil in draft.objects(*_COILS_NEEDING_A_CURVE):
        if not coil[_PART_LOAD_CURVE]:
            _add_part_load_curve(draft, coil, {new: default for _, new, default in _CYCLING_FIELDS})


def _coils_of(draft: Draft, heat_pump: DraftObject) -> list[DraftObject]:
    found = [
        draft.find(heat_pump[f"{duty}_coil_object_type"], heat_pump[f"{duty}_coil_name"])
        for duty in ("cooling", "heating")
    ]
    return [coil for coil in found if coil is not None]


def _add_part_load_curve(draft: Draft, coil: DraftObject, cycling: dict[str, float]) -> None:
    slope = degradation_coefficient(cycling["maximum_cycling_rate"], cycling["latent_capacity_time_constant"])
    name = add_line(
        draft,
        coil,
        f"{coil.name} Part Load Fraction",
        constant=1 - slope,
        slope=slope,
        largest_x=1,
        lowest=_LOWEST_PART_LOAD_FRACTION,
    )
    draft.set(coil, _PART_LOAD_CURVE, name)


STEP = Step(
    Version(23, 2),
    rules=(_move_cycling_to_coils, _complete_other_coils),
    renamed_keys={kind: dict.fromkeys(fields, _DISTRICT_FUELS) for kind, fields in _FUEL_FIELDS.items()},
    filled_blanks={
        "HeatPump:PlantLoop:EIR:Cooling": {"reference_coefficient_of_performance": 7.5},
        "HeatPump:PlantLoop:EIR:Heating": {"reference_coefficient_of_performance": 7.5},
    },
    dropped_fields={
        kind: ["fraction_of_on_cycle_power_use"] for kind in (*_HEAT_PUMPS, "HVACTemplate:Zone:WaterToAirHeatPump")
    },
    renamed_fields={
        "Site:GroundTemperature:Undisturbed:Xing": {
            "average_soil_surface_tempeature": "average_soil_surface_temperature"
        },
        "Construction:ComplexFenestrationState": {
            f"{part}_directional_{side}_absoptance_matrix_name": f"{part}_directional_{side}_absorptance_matrix_name"
            for part in ("outside_layer", "layer_{n}", "cfs_gap_{n}", "gap_{n}")
            for side in ("front", "back")
        },
        "SurfaceProperty:LocalEnvironment": {
            "external_shading_fraction_schedule_name": "sunlit_fraction_schedule_name"
        },
        "HVACTemplate:Zone:WaterToAirHeatPump": {"heat_pump_time_constant": "latent_capacity_time_constant"},
        "Coil:Heating:Fuel": {**_ON_CYCLE_LOAD, "parasitic_fuel_load": "off_cycle_parasitic_fuel_load"},
        "Coil:Heating:Gas:MultiStage": {
            "parasitic_gas_load": "off_cycle_parasitic_gas_load",
            "stage_{n}_parasitic_electric_load": "stage_{n}_on_cycle_parasitic_electric_load",
        },
        "Coil:Heating:Desuperheater": _ON_CYCLE_LOAD,
        "Boiler:HotWater": _ON_CYCLE_LOAD,
        "EnvironmentalImpactFactors": {
            "district_heating_efficiency": "district_heating_water_efficiency",
            "steam_conversion_efficiency": "district_heating_steam_conversion_efficiency",
        },
    },
    renamed_kinds={"DistrictHeating": "DistrictHeating:Water"},
    left_to_rules={
        **{kind: [old for old, _, _ in _CYCLING_FIELDS] for kind in _HEAT_PUMPS},
        **{kind: [_PART_LOAD_CURVE] for kind in _COILS_NEEDING_A_CURVE},
    },
)
