"""From EnergyPlus 23.2 to 24.1."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.draft import Draft, DraftObject
from eaplugin.energyplus.model.upgrade.step import Step
from eaplugin.energyplus.model.upgrade.steps.curves import add_line
from eaplugin.messages import Message

_HEAT_EXCHANGER = "HeatExchanger:AirToAir:SensibleAndLatent"
#: The flow, as a share of the nominal one, at which the second effectiveness was given.
_PART_FLOW = 0.75
#: The line through the two values had no end. No heat exchanger reaches this multiple of its nominal flow.
_LARGEST_FLOW_RATIO = 10

_UNITS_WITH_IDLE_FLOW = (
    "AirLoopHVAC:UnitarySystem",
    "ZoneHVAC:PackagedTerminalAirConditioner",
    "ZoneHVAC:PackagedTerminalHeatPump",
    "ZoneHVAC:WaterToAirHeatPump",
)
_WATTS_PER_AREA = {"watts_per_zone_floor_area": "watts_per_floor_area"}
_POWER_PER_AREA = {"power_per_zone_floor_area": "power_per_floor_area"}


def _make_effectiveness_curves(draft: Draft) -> None:
    for exchanger in draft.objects(_HEAT_EXCHANGER):
        for duty in ("heating", "cooling"):
            for heat in ("sensible", "latent"):
                _make_effectiveness_curve(draft, exchanger, heat, duty)


def _make_effectiveness_curve(draft: Draft, exchanger: DraftObject, heat: str, duty: str) -> None:
    """The straight line through the values at 75 % and 100 % of the flow becomes a factor on the latter."""
    full_field = f"{heat}_effectiveness_at_100_{duty}_air_flow"
    part_field = f"{heat}_effectiveness_at_75_{duty}_air_flow"
    at_full_flow = exchanger.number(full_field, 0)
    at_part_flow = exchanger.number(part_field, 0)
    draft.take(exchanger, part_field)
    if at_part_flow == at_full_flow:
        return
    reference = at_full_flow
    if at_full_flow == 0:  # no factor can raise a zero, so the curve multiplies the other value
        reference = at_part_flow
        draft.set(exchanger, full_field, reference)
    slope = (at_full_flow - at_part_flow) / (1 - _PART_FLOW) / reference
    constant = at_full_flow / reference - slope
    wanted = f"{exchanger.name} {heat.title()} {duty.title()} Effectiveness"
    name = add_line(draft, exchanger, wanted, constant, slope, _LARGEST_FLOW_RATIO)
    draft.set(exchanger, f"{heat}_effectiveness_of_{duty}_air_flow_curve_name", name)


def _keep_idle_air_flow(draft: Draft) -> None:
    """Without a load, only a unit with a variable-speed DX coil fell to its lowest air flow. The new default is Yes."""
    reason = Message("upgrade.keeps_old_behaviour", version=str(draft.version))
    for unit in draft.objects(*_UNITS_WITH_IDLE_FLOW):
        has_variable_cooling = unit.says("cooling_coil_object_type", "Coil:Cooling:DX:VariableSpeed")
        has_variable_heating = unit.says("heating_coil_object_type", "Coil:Heating:DX:VariableSpeed")
        answer = "Yes" if has_variable_cooling or has_variable_heating else "No"
        draft.set(unit, "no_load_supply_air_flow_rate_control_set_to_low_speed", answer, reason)


STEP = Step(
    Version(24, 1),
    rules=(_make_effectiveness_curves, _keep_idle_air_flow),
    renamed_keys={"People": {"mean_radiant_temperature_calculation_type": {"ZoneAveraged": "EnclosureAveraged"}}},
    dropped_fields={"ComfortViewFactorAngles": ["zone_name"]},
    renamed_fields={
        "Lights": _WATTS_PER_AREA,
        "ElectricEquipment": _WATTS_PER_AREA,
        "ElectricEquipment:ITE:AirCooled": _WATTS_PER_AREA,
        "GasEquipment": _POWER_PER_AREA,
        "HotWaterEquipment": _POWER_PER_AREA,
        "SteamEquipment": _POWER_PER_AREA,
        "OtherEquipment": _POWER_PER_AREA,
    },
    # The older schema declares these curve names as numbers by mistake.
    harmless={
        "HeatPump:PlantLoop:EIR:Cooling": [
            f"{limit}_supply_water_temperature_curve_name" for limit in ("minimum", "maximum")
        ]
    },
    left_to_rules={
        _HEAT_EXCHANGER: [
            f"{heat}_effectiveness_at_75_{duty}_air_flow"
            for heat in ("sensible", "latent")
            for duty in ("heating", "cooling")
        ]
    },
)
