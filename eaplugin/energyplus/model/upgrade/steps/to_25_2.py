"""From EnergyPlus 25.1 to 25.2."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.draft import Draft
from eaplugin.energyplus.model.upgrade.step import Step
from eaplugin.energyplus.model.upgrade.steps.refusals import refuse_if_empty
from eaplugin.messages import Message

_CHILLED_WATER_TANK = "ThermalStorage:ChilledWater:Stratified"
_SMALLEST_DEADBAND = 0.0001  # K
_FUEL_FIRED_HEAT_PUMPS = ("HeatPump:AirToWater:FuelFired:Heating", "HeatPump:AirToWater:FuelFired:Cooling")
_DEFAULT_MINIMUM_PART_LOAD = 0.1
_WITH_DESIGN_OBJECTS = (
    "ZoneHVAC:Baseboard:RadiantConvective:Water",
    "ZoneHVAC:Baseboard:RadiantConvective:Steam",
    "ZoneHVAC:LowTemperatureRadiant:VariableFlow",
    "ZoneHVAC:LowTemperatureRadiant:ConstantFlow",
)
_COOLER_DESIGN_TEMPERATURES = (
    "design_entering_water_temperature",
    "design_entering_air_temperature",
    "design_entering_air_wet_bulb_temperature",
)


def _raise_zero_deadbands(draft: Draft) -> None:
    for tank in draft.objects(_CHILLED_WATER_TANK):
        if tank.number("deadband_temperature_difference", _SMALLEST_DEADBAND) < _SMALLEST_DEADBAND:
            draft.set(tank, "deadband_temperature_difference", _SMALLEST_DEADBAND)


def _keep_modulation_of_fuel_fired_heat_pumps(draft: Draft) -> None:
    """They modulated down to their minimum part load. The new field would stop them at 0.25."""
    reason = Message("upgrade.keeps_old_behaviour", version=str(draft.version))
    for heat_pump in draft.objects(*_FUEL_FIRED_HEAT_PUMPS):
        lowest = heat_pump.number("minimum_part_load_ratio", _DEFAULT_MINIMUM_PART_LOAD)
        draft.set(heat_pump, "minimum_unloading_ratio", lowest, reason)


def _check_radiant_setpoints(draft: Draft) -> None:
    refuse_if_empty(draft, "ZoneHVAC:HighTemperatureRadiant", "heating_setpoint_temperature_schedule_name")


def _name_report_periods(draft: Draft) -> None:
    for period in draft.objects("Output:Table:ReportPeriod"):
        if not period.name:
            draft.set(period, "name", draft.unused_name("Report Period", period.kind))


STEP = Step(
    Version(25, 2),
    rules=(_raise_zero_deadbands, _keep_modulation_of_fuel_fired_heat_pumps, _check_radiant_setpoints),
    filled_blanks={
        "HeatExchanger:Desiccant:BalancedFlow": {"economizer_lockout": "No"},
        _CHILLED_WATER_TANK: {"nominal_cooling_capacity": 0},
    },
    # The heating coil has the same field. In the heat pump, a sizing ratio takes its place.
    dropped_fields={
        "AirLoopHVAC:UnitaryHeatPump:AirToAir:MultiSpeed": [
            "minimum_outdoor_dry_bulb_temperature_for_compressor_operation"
        ]
    },
    new_lists={"ComfortViewFactorAngles": {"surface_{n}_name": "surface_name", "angle_factor_{n}": "angle_factor"}},
    renamed_fields={
        "Coil:Cooling:DX:VariableSpeed": {
            "speed_{n}_reference_unit_condenser_air_flow_rate": (
                "speed_{n}_reference_unit_rated_condenser_air_flow_rate"
            ),
            "speed_7_reference_unit_condenser_flow_rate": "speed_7_reference_unit_rated_condenser_air_flow_rate",
        },
        "Coil:Heating:DX:VariableSpeed": {
            "speed_{n}_heating_capacity_function_of_air_flow_fraction_curve_name": (
                "speed_{n}_total_heating_capacity_function_of_air_flow_fraction_curve_name"
            )
        },
        "Coil:Heating:WaterToAirHeatPump:VariableSpeedEquationFit": {
            "speed_1_reference_unit_rated_air_flow": "speed_1_reference_unit_rated_air_flow_rate"
        },
        "Coil:WaterHeating:AirToWaterHeatPump:VariableSpeed": {
            "rated_water_heating_capacity_at_speed_{n}": "speed_{n}_rated_water_heating_capacity",
            "rated_water_heating_cop_at_speed_{n}": "speed_{n}_rated_water_heating_cop",
            "rated_sensible_heat_ratio_at_speed_{n}": "speed_{n}_rated_sensible_heat_ratio",
        },
        "Output:Table:ReportPeriod": {"name_": "name", "report_name_": "report_name"},
    },
    rules_after=(_name_report_periods,),
    left_to_rules={
        _CHILLED_WATER_TANK: ["deadband_temperature_difference"],
        "ZoneHVAC:HighTemperatureRadiant": ["heating_setpoint_temperature_schedule_name"],
        "Output:Table:ReportPeriod": ["name_"],
    },
    harmless={
        # The engine could not run these without a design object.
        **{kind: ["design_object"] for kind in _WITH_DESIGN_OBJECTS},
        # The one input method that used these temperatures demanded them.
        "EvaporativeFluidCooler:SingleSpeed": _COOLER_DESIGN_TEMPERATURES,
        "EvaporativeFluidCooler:TwoSpeed": _COOLER_DESIGN_TEMPERATURES,
    },
)
