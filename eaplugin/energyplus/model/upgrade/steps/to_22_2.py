"""From EnergyPlus 22.1 to 22.2."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.draft import Draft
from eaplugin.energyplus.model.upgrade.step import Step
from eaplugin.energyplus.model.upgrade.steps.refusals import refuse_if_empty, refuse_outside
from eaplugin.messages import Message

_ZONES_OR_SPACES = {"zone_or_zonelist_name": "zone_or_zonelist_or_space_or_spacelist_name"}
_ZONE_OR_SPACE = {"zone_name": "zone_or_space_name"}
_MIXING = {
    **_ZONE_OR_SPACE,
    "flow_rate_per_zone_floor_area": "flow_rate_per_floor_area",
    "source_zone_name": "source_zone_or_space_name",
    "minimum_zone_temperature_schedule_name": "minimum_receiving_temperature_schedule_name",
    "maximum_zone_temperature_schedule_name": "maximum_receiving_temperature_schedule_name",
    "minimum_source_zone_temperature_schedule_name": "minimum_source_temperature_schedule_name",
    "maximum_source_zone_temperature_schedule_name": "maximum_source_temperature_schedule_name",
}
#: The fan power of the rating standard of 2017. A field for that of 2023 follows each.
_RATED_FAN_POWER = {
    "Coil:Cooling:DX:CurveFit:Speed": "rated_evaporator_fan_power_per_volume_flow_rate",
    "Coil:Cooling:DX:SingleSpeed": "rated_evaporator_fan_power_per_volume_flow_rate",
    "Coil:Cooling:DX:MultiSpeed": "speed_{n}_rated_evaporator_fan_power_per_volume_flow_rate",
    "Coil:Heating:DX:SingleSpeed": "rated_supply_fan_power_per_volume_flow_rate",
    "Coil:Heating:DX:MultiSpeed": "speed_{n}_rated_supply_air_fan_power_per_volume_flow_rate",
}
_TOWERS = (
    "CoolingTower:SingleSpeed",
    "CoolingTower:TwoSpeed",
    "CoolingTower:VariableSpeed",
    "CoolingTower:VariableSpeed:Merkel",
)

#: The limits that this version sets.
_SMALLEST_TUBE_SPACING = 0.01  # m
_LARGEST_TUBE_SPACING = 1.0  # m
_LOWEST_STORAGE_EFFICIENCY = 0.001
#: The spacing by which the engine sizes a radiant surface's tube when the construction gives no usable one.
_USUAL_TUBE_SPACING = 0.15  # m


def _limit_tube_spacing(draft: Draft) -> None:
    """Only conduction in two dimensions depends on the spacing, so in one dimension it can be replaced."""
    for source in draft.objects("ConstructionProperty:InternalHeatSource"):
        if _SMALLEST_TUBE_SPACING <= source.number("tube_spacing", _USUAL_TUBE_SPACING) <= _LARGEST_TUBE_SPACING:
            continue
        if source.number("dimensions_for_the_ctf_calculation", 1) != 1:
            refuse_outside(draft, source, "tube_spacing", _SMALLEST_TUBE_SPACING, _LARGEST_TUBE_SPACING)
        draft.warn(
            Message(
                "upgrade_since_9_5.tube_spacing",
                construction=source["construction_name"],
                old=source["tube_spacing"],
                new=_USUAL_TUBE_SPACING,
            )
        )
        draft.set(source, "tube_spacing", _USUAL_TUBE_SPACING)


def _check_new_demands(draft: Draft) -> None:
    refuse_if_empty(draft, "EvaporativeFluidCooler:SingleSpeed", "performance_input_method")
    for storage in draft.objects("ElectricLoadCenter:Storage:Simple"):
        for field in ("nominal_energetic_efficiency_for_charging", "nominal_discharging_energetic_efficiency"):
            refuse_outside(draft, storage, field, _LOWEST_STORAGE_EFFICIENCY, 1)


STEP = Step(
    Version(22, 2),
    rules=(_limit_tube_spacing, _check_new_demands),
    filled_blanks={"CoolingTower:VariableSpeed": {"drift_loss_percent": 0}},
    dropped_fields={"FuelFactors": ["units_of_measure", "energy_per_unit_factor"]},
    renamed_fields={
        "ZoneInfiltration:DesignFlowRate": {
            **_ZONES_OR_SPACES,
            "flow_per_zone_floor_area": "flow_rate_per_floor_area",
            "flow_per_exterior_surface_area": "flow_rate_per_exterior_surface_area",
        },
        "ZoneInfiltration:EffectiveLeakageArea": _ZONE_OR_SPACE,
        "ZoneInfiltration:FlowCoefficient": _ZONE_OR_SPACE,
        "ZoneVentilation:DesignFlowRate": {
            **_ZONES_OR_SPACES,
            "flow_rate_per_zone_floor_area": "flow_rate_per_floor_area",
        },
        "ZoneVentilation:WindandStackOpenArea": _ZONE_OR_SPACE,
        "ZoneMixing": _MIXING,
        "ZoneCrossMixing": _MIXING,
        **{kind: {field: f"2017_{field}"} for kind, field in _RATED_FAN_POWER.items()},
    },
    left_to_rules={"EvaporativeFluidCooler:SingleSpeed": ["performance_input_method"]},
    harmless={
        # The new defaults are what the engine always did with an empty field (CondenserLoopTowers.cc). That holds for
        # cell control too: the older schemas say MinimalCell, but the older engines take MaximalCell.
        **dict.fromkeys(_TOWERS, ("cell_control", "evaporation_loss_mode", "blowdown_calculation_mode")),
        "WindowShadingControl": ["setpoint_2"],  # its list of units grew, for new kinds of control
    },
)
