"""From EnergyPlus 9.2 to 9.3."""

import re

from eaplugin.energyplus.model.schema import REFERENCE_VERSION, Version, field_definitions
from eaplugin.energyplus.model.upgrade.draft import Draft
from eaplugin.energyplus.model.upgrade.step import Step
from eaplugin.energyplus.model.upgrade.steps.uncontrolled_terminals import (
    NEW_TERMINAL,
    OLD_TERMINAL,
    connect_uncontrolled_terminals,
)
from eaplugin.messages import Message

_VERSION = Version(9, 3)
#: Every spelling of a fuel that an older engine took in some field.
_FUELS = {
    **dict.fromkeys(["Electric", "Elec"], "Electricity"),
    **dict.fromkeys(["Gas", "Natural Gas"], "NaturalGas"),
    **dict.fromkeys(["PropaneGas", "Propane Gas", "LPG"], "Propane"),
    **dict.fromkeys(["FuelOil#1", "Fuel Oil #1", "Fuel Oil", "Distillate Oil", "DistillateOil"], "FuelOilNo1"),
    **dict.fromkeys(["FuelOil#2", "Fuel Oil #2", "Residual Oil", "ResidualOil"], "FuelOilNo2"),
}
_WATER_HEATER_FUELS = ["heater_fuel_type", "off_cycle_parasitic_fuel_type", "on_cycle_parasitic_fuel_type"]
_FUEL_FIELDS = {
    "AirConditioner:VariableRefrigerantFlow": ["fuel_type"],
    "Boiler:HotWater": ["fuel_type"],
    "Boiler:Steam": ["fuel_type"],
    "Chiller:CombustionTurbine": ["fuel_type"],
    "Chiller:EngineDriven": ["fuel_type"],
    "ChillerHeater:Absorption:DirectFired": ["fuel_type"],
    "Coil:Cooling:DX:MultiSpeed": ["fuel_type"],
    "Coil:Heating:DX:MultiSpeed": ["fuel_type"],
    "Coil:Heating:Fuel": ["fuel_type"],
    "EnergyManagementSystem:MeteredOutputVariable": ["resource_type"],
    "Exterior:FuelEquipment": ["fuel_use_type"],
    "FuelFactors": ["existing_fuel_resource_name"],
    "Generator:CombustionTurbine": ["fuel_type"],
    "Generator:InternalCombustionEngine": ["fuel_type"],
    "Generator:MicroTurbine": ["fuel_type"],
    "HVACTemplate:Plant:Boiler": ["fuel_type"],
    "HVACTemplate:System:VRF": ["fuel_type"],
    "LifeCycleCost:UseAdjustment": ["resource"],
    "LifeCycleCost:UsePriceEscalation": ["resource"],
    "Meter:Custom": ["fuel_type"],
    "Meter:CustomDecrement": ["fuel_type"],
    "OtherEquipment": ["fuel_type"],
    "WaterHeater:Mixed": _WATER_HEATER_FUELS,
    "WaterHeater:Stratified": _WATER_HEATER_FUELS,
    "ZoneHVAC:HybridUnitaryHVAC": ["first_fuel_type", "second_fuel_type", "third_fuel_type"],
}
_COORDINATE_FIELDS = (
    "coordinate_system",
    "daylighting_reference_point_coordinate_system",
    "rectangular_surface_coordinate_system",
)
_COORDINATE_SYSTEMS = {"WCS": "World", "WorldCoordinateSystem": "World", "Absolute": "World", "Local": "Relative"}
_REPORTS = "Output:Table:SummaryReports"

#: In an EMS program: a name, a number, or an expression in brackets.
_OPERAND = r"(?:-?[\d.]+[eE][-+]?\d+|-?[\w.]+|\([^()]*\))"
_OLD_SPECIFIC_HEAT = re.compile(rf"@CpAirFnWTdb\s*({_OPERAND})(?:\s+|(?<=\))|(?=\()){_OPERAND}", re.IGNORECASE)


def _shorten_specific_heat_calls(draft: Draft) -> None:
    """The EMS function for the specific heat of air loses its second argument, the temperature."""
    for program in draft.objects("EnergyManagementSystem:Program", "EnergyManagementSystem:Subroutine"):
        for place, group in enumerate(program.groups):
            line = _OLD_SPECIFIC_HEAT.sub(r"@CpAirFnW \1", group.get("program_line", ""))
            if "@cpairfnwtdb" in line.casefold():
                draft.refuse(program, Message("upgrade_9.specific_heat_call", line=group["program_line"]))
            draft.set_in_group(program, place, "program_line", line)


def _spell_out_relative(draft: Draft) -> None:
    """Any word that began with "Rel" meant relative coordinates."""
    for rules in draft.objects("GlobalGeometryRules"):
        for field in _COORDINATE_FIELDS:
            if rules[field].casefold().startswith("rel") and not rules.says(field, "Relative"):
                draft.set(rules, field, "Relative")


def _refuse_water_as_fuel(draft: Draft) -> None:
    for equipment in draft.objects("OtherEquipment"):
        if equipment.says("fuel_type", "Water"):
            draft.refuse(equipment, Message("upgrade_9.water_as_fuel"))


def _drop_unknown_reports(draft: Draft) -> None:
    """Older engines passed over a report that they did not know. From 9.3 on, it stops the run."""
    for reports in draft.objects(_REPORTS):
        names = [group["report_name"] for group in reports.groups if group]
        # The reference schema is loaded anyway, so that of 9.3 is read only for a name in doubt.
        known = [name for name in names if _is_report(name, REFERENCE_VERSION) or _is_report(name, _VERSION)]
        if unknown := [name for name in names if name not in known]:
            draft.warn(Message("upgrade_9.unknown_reports", names=unknown))
            draft.set_groups(reports, [{"report_name": name} for name in known])


def _is_report(name: str, version: Version) -> bool:
    return name.casefold() in map(str.casefold, field_definitions(version, _REPORTS)["report_name"]["enum"])


STEP = Step(
    _VERSION,
    rules=[connect_uncontrolled_terminals, _shorten_specific_heat_calls, _spell_out_relative, _refuse_water_as_fuel],
    renamed_keys={
        **{kind: dict.fromkeys(fields, _FUELS) for kind, fields in _FUEL_FIELDS.items()},
        "EnergyManagementSystem:InternalVariable": {
            "internal_data_type": {f"{OLD_TERMINAL} Maximum Mass Flow Rate": f"{NEW_TERMINAL} Maximum Mass Flow Rate"}
        },
        "GlobalGeometryRules": {
            "starting_vertex_position": {
                "ULC": "UpperLeftCorner",
                "LLC": "LowerLeftCorner",
                "LRC": "LowerRightCorner",
                "URC": "UpperRightCorner",
            },
            "vertex_entry_direction": {"CCW": "Counterclockwise", "CW": "Clockwise"},
            **dict.fromkeys(_COORDINATE_FIELDS, _COORDINATE_SYSTEMS),
        },
        _REPORTS: {
            "report_name": {
                "ABUPS": "AnnualBuildingUtilityPerformanceSummary",
                "BEPS": "AnnualBuildingUtilityPerformanceSummary",
                "IVRS": "InputVerificationandResultsSummary",
                "CSS": "ComponentSizingSummary",
                "SHAD": "SurfaceShadowingSummary",
                "EIO": "InitializationSummary",
            }
        },
        "ShadowCalculation": {
            "calculation_method": {"AverageOverDaysInFrequency": "Periodic", "TimestepFrequency": "Timestep"},
            "external_shading_calculation_method": {
                "InternalCalculation": "PolygonClipping",
                "ScheduledShading": "Scheduled",
                "ImportedShading": "Imported",
            },
        },
    },
    filled_blanks={
        "Building": {"minimum_number_of_warmup_days": 6},
        # This is the new field's default too, but the engine stops if it is not written.
        "HeatPump:WaterToWater:EIR:Cooling": {"condenser_type": "WaterSource"},
        "HeatPump:WaterToWater:EIR:Heating": {"condenser_type": "WaterSource"},
    },
    renamed_fields={
        OLD_TERMINAL: {"zone_supply_air_node_name": "air_outlet_node_name"},
        "Controller:MechanicalVentilation": {"zone_name": "zone_or_zonelist_name"},
        # Despite the names, the old "calculation method" says how often, and the "external" one says how.
        "ShadowCalculation": {
            "calculation_method": "shading_calculation_update_frequency_method",
            "calculation_frequency": "shading_calculation_update_frequency",
            "external_shading_calculation_method": "shading_calculation_method",
        },
    },
    renamed_kinds={
        OLD_TERMINAL: NEW_TERMINAL,
        "HeatPump:WaterToWater:EIR:Cooling": "HeatPump:PlantLoop:EIR:Cooling",
        "HeatPump:WaterToWater:EIR:Heating": "HeatPump:PlantLoop:EIR:Heating",
    },
    rules_after=[_drop_unknown_reports],
    left_to_rules={
        OLD_TERMINAL: ["air_inlet_node_name", "design_specification_air_terminal_sizing_object_name"],
        "OtherEquipment": ["fuel_type"],
        "ZoneHVAC:EquipmentList": ["zone_equipment_object_type"],
    },
    harmless={
        # A COP is the same number in W/W as without a unit.
        "Coil:Cooling:DX:VariableSpeed": ["speed_{n}_reference_unit_gross_rated_cooling_cop"],
        "Coil:Cooling:WaterToAirHeatPump:VariableSpeedEquationFit": [
            "speed_{n}_reference_unit_gross_rated_cooling_cop"
        ],
        "Coil:Heating:DX:VariableSpeed": ["speed_{n}_reference_unit_gross_rated_heating_cop"],
        "Coil:Heating:WaterToAirHeatPump:VariableSpeedEquationFit": [
            "speed_{n}_reference_unit_gross_rated_heating_cop"
        ],
        # These gain defaults, but the method that reads each one needed it.
        "SurfaceProperty:ExposedFoundationPerimeter": ["exposed_perimeter_fraction", "surface_segment_exposed"],
        # The field gains a default, but it was required.
        "WeatherProperty:SkyTemperature": ["calculation_type"],
    },
)
