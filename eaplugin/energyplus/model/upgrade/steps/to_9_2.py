"""From EnergyPlus 9.1 to 9.2."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.draft import Draft
from eaplugin.energyplus.model.upgrade.step import Step
from eaplugin.energyplus.model.upgrade.steps.table_conversion import convert_tables
from eaplugin.energyplus.model.upgrade.steps.table_reading import TABLE_KINDS

_FRACTIONS = ("zone_equipment_sequential_cooling_fraction", "zone_equipment_sequential_heating_fraction")
_SCHEDULE_KINDS = ("Schedule:Constant", "Schedule:Compact", "Schedule:Year", "Schedule:File")


def _name_run_periods(draft: Draft) -> None:
    """Give a name of its own to each RunPeriod that has none, or that of an earlier one."""
    seen = set()
    for period in draft.objects("RunPeriod"):
        if not period.name or period.name.casefold() in seen:
            draft.set(period, "name", draft.unused_name(period.name or "Run Period", "RunPeriod"))
        seen.add(period.name.casefold())


def _schedule_load_fractions(draft: Draft) -> None:
    """The share of the load that a piece of zone equipment takes becomes a constant schedule, one for each value."""
    schedules: dict[str, str] = {}
    for equipment_list in draft.objects("ZoneHVAC:EquipmentList"):
        for place, equipment in enumerate(equipment_list.groups):
            for field in _FRACTIONS:
                if fraction := equipment.get(field):
                    schedules.setdefault(fraction, draft.unused_name(f"Load fraction {fraction}", *_SCHEDULE_KINDS))
                    draft.set_in_group(equipment_list, place, field, schedules[fraction])
    if not schedules:
        return
    limits = draft.unused_name("Load fraction", "ScheduleTypeLimits")
    draft.add(
        "ScheduleTypeLimits",
        {"name": limits, "lower_limit_value": 0, "upper_limit_value": 1, "numeric_type": "Continuous"},
    )
    for fraction, name in schedules.items():
        draft.add("Schedule:Constant", {"name": name, "schedule_type_limits_name": limits, "hourly_value": fraction})


STEP = Step(
    Version(9, 2),
    rules=[_name_run_periods, _schedule_load_fractions, convert_tables],
    renamed_keys={
        "Schedule:File": {"column_separator": {"Fixed": "Space"}},
        # In 9.1, the form of a curve decides what its two variables are.
        "ThermalStorage:Ice:Detailed": {
            "discharging_curve_object_type": {
                "QuadraticLinear": "FractionDischargedLMTD",
                "CubicLinear": "LMTDMassFlow",
            },
            "charging_curve_object_type": {"QuadraticLinear": "FractionChargedLMTD", "CubicLinear": "LMTDMassFlow"},
        },
    },
    filled_blanks={
        # The unit changed its mode at once. The new field's default would make it wait for 15 minutes.
        "AirLoopHVAC:UnitaryHeatCool:VAVChangeoverBypass": {"minimum_runtime_before_operating_mode_change": 0},
    },
    renamed_fields={
        "CoolingTower:SingleSpeed": {
            "free_convection_air_flow_rate": "free_convection_regime_air_flow_rate",
            "free_convection_air_flow_rate_sizing_factor": "free_convection_regime_air_flow_rate_sizing_factor",
            "free_convection_u_factor_times_area_value": "free_convection_regime_u_factor_times_area_value",
        },
        "InternalMass": {"zone_name": "zone_or_zonelist_name"},
        "ThermalStorage:Ice:Detailed": {
            "discharging_curve_object_type": "discharging_curve_variable_specifications",
            "charging_curve_object_type": "charging_curve_variable_specifications",
        },
        "WindowShadingControl": {"construction_with_shading_name_": "construction_with_shading_name"},
        "ZoneHVAC:EquipmentList": {field: f"{field}_schedule_name" for field in _FRACTIONS},
        "ZoneProperty:UserViewFactors:bySurfaceName": {"zone_name": "zone_or_zonelist_name"},
    },
    left_to_rules={
        "RunPeriod": ["name"],
        "ZoneHVAC:EquipmentList": _FRACTIONS,
        **{kind: ["*"] for kind in TABLE_KINDS},
    },
    harmless={
        # The field gains a default, but it was required.
        "ZoneHVAC:WaterToAirHeatPump": ["maximum_supply_air_temperature_from_supplemental_heater"],
        # The same unit in other words.
        "Pump:VariableSpeed": ["minimum_rpm_schedule", "maximum_rpm_schedule"],
        # These are newly required by the schema, but the engine already stopped without them.
        "ThermalStorage:Ice:Detailed": [
            "discharging_curve_object_type",
            "discharging_curve_name",
            "charging_curve_object_type",
            "charging_curve_name",
        ],
    },
)
