"""From EnergyPlus 24.1 to 24.2."""

from eaplugin.energyplus.model.document import Value
from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.draft import Draft, DraftObject
from eaplugin.energyplus.model.upgrade.losses import some_of
from eaplugin.energyplus.model.upgrade.step import Step
from eaplugin.energyplus.model.upgrade.steps.curves import unused_curve_name
from eaplugin.messages import Message

_VRF_TERMINAL = "ZoneHVAC:TerminalUnit:VariableRefrigerantFlow"
_PHYSICS_BASED_VRF = (
    "AirConditioner:VariableRefrigerantFlow:FluidTemperatureControl",
    "AirConditioner:VariableRefrigerantFlow:FluidTemperatureControl:HR",
)
_ROOM_AIR_EQUIPMENT = "RoomAir:Node:AirflowNetwork:HVACEquipment"
_EQUIPMENT_TYPE = "zonehvac_or_air_terminal_equipment_object_type"
_HEAT_PUMP_WATER_HEATERS = ("WaterHeater:HeatPump:PumpedCondenser", "WaterHeater:HeatPump:WrappedCondenser")

#: The fields of Fan:VariableVolume that Fan:SystemModel has under other names. The rest have the same defaults.
_FAN_FIELDS = {
    "pressure_rise": "design_pressure_rise",
    "maximum_flow_rate": "design_maximum_air_flow_rate",
    "motor_in_airstream_fraction": "motor_in_air_stream_fraction",
}
_POWER_TERMS = ("constant", "x", "x_2", "x_3", "x_4")
_DEFAULT_MINIMUM_FLOW_FRACTION = 0.25  # of Fan:VariableVolume


def _replace_vrf_fans(draft: Draft) -> None:
    for terminal in draft.objects(_VRF_TERMINAL):
        if terminal.says("supply_air_fan_object_type", "Fan:VariableVolume"):
            name = terminal["supply_air_fan_object_name"]
            fan = draft.find("Fan:VariableVolume", name)
            if fan is None:
                draft.refuse(
                    terminal, Message("upgrade_since_9_5.no_such_object", kind="Fan:VariableVolume", name=name)
                )
            _make_system_fan(draft, fan)
            draft.set(terminal, "supply_air_fan_object_type", "Fan:SystemModel")


def _make_system_fan(draft: Draft, fan: DraftObject) -> None:
    """Turn a Fan:VariableVolume into the Fan:SystemModel that uses the same power at every flow."""
    for fault in draft.objects("FaultModel:Fouling:AirFilter"):
        if fault.says("fan_object_type", fan.kind) and fault.says("fan_name", fan.name):
            draft.refuse(fault, Message("upgrade_since_9_5.fouled_vrf_fan", fan=fan.name))
    for component in draft.objects("AirflowNetwork:Distribution:Component:Fan"):
        if component.says("fan_name", fan.name):
            draft.set(component, "supply_fan_object_type", "Fan:SystemModel")
    fields: dict[str, Value] = {
        "electric_power_minimum_flow_rate_fraction": _take_minimum_flow_fraction(draft, fan),
        "electric_power_function_of_flow_fraction_curve_name": _take_power_curve(draft, fan),
        "speed_control_method": "Continuous",
        "design_electric_power_consumption": "Autosize",
        "design_power_sizing_method": "TotalEfficiencyAndPressure",
        **{new: draft.take(fan, old) for old, new in _FAN_FIELDS.items()},
    }
    draft.change_kind(fan, "Fan:SystemModel")
    for field, value in fields.items():
        draft.set(fan, field, value)


def _take_minimum_flow_fraction(draft: Draft, fan: DraftObject) -> float:
    fraction = fan.number("fan_power_minimum_flow_fraction", _DEFAULT_MINIMUM_FLOW_FRACTION)
    if fan.says("fan_power_minimum_flow_rate_input_method", "FixedFlowRate"):
        minimum = fan.number("fan_power_minimum_air_flow_rate", 0)
        maximum = fan.number("maximum_flow_rate", 0)
        if minimum > 0 and maximum <= 0:
            draft.refuse(fan, Message("upgrade_since_9_5.fixed_minimum_of_autosized_fan"))
        fraction = min(minimum / maximum, 1) if minimum > 0 else 0
    for ending in ("flow_rate_input_method", "flow_fraction", "air_flow_rate"):
        draft.take(fan, f"fan_power_minimum_{ending}")
    return fraction


def _take_power_curve(draft: Draft, fan: DraftObject) -> str:
    name = unused_curve_name(draft, f"{fan.name} Power")
    fields: dict[str, Value] = {"name": name}
    for place, term in enumerate(_POWER_TERMS, start=1):
        fields[f"coefficient{place}_{term}"] = draft.take(fan, f"fan_power_coefficient_{place}") or 0
    draft.add("Curve:Quartic", {**fields, "minimum_value_of_x": 0, "maximum_value_of_x": 1}, after=fan)
    return name


def _tell_of_new_vrf_control(draft: Draft) -> None:
    """The engine itself changed, so the same input gives other results. docs/versions.md has a trial."""
    if systems := draft.objects(*_PHYSICS_BASED_VRF):
        names = some_of([f'"{system.name}"' for system in systems])
        draft.warn(Message("upgrade_since_9_5.vrf_control", names=names, version=str(draft.original_version)))


def _name_water_heater_kinds(draft: Draft) -> None:
    """One key stood for both kinds of heat pump water heater."""
    for node in draft.objects(_ROOM_AIR_EQUIPMENT):
        for place, equipment in enumerate(node.groups):
            if equipment.get(_EQUIPMENT_TYPE, "").casefold() == "waterheater:heatpump":
                name = equipment.get("zonehvac_or_air_terminal_equipment_object_name", "")
                kinds = [kind for kind in _HEAT_PUMP_WATER_HEATERS if draft.find(kind, name)]
                if not kinds:
                    draft.refuse(
                        node, Message("upgrade_since_9_5.no_such_object", kind="WaterHeater:HeatPump", name=name)
                    )
                draft.set_in_group(node, place, _EQUIPMENT_TYPE, kinds[0])


def _write_space_sizing_like_zone_sizing(draft: Draft) -> None:
    for files in draft.objects("OutputControl:Files"):
        draft.set(files, "output_space_sizing", files["output_zone_sizing"])


STEP = Step(
    Version(24, 2),
    rules=(_replace_vrf_fans, _tell_of_new_vrf_control, _name_water_heater_kinds, _write_space_sizing_like_zone_sizing),
    new_lists={
        "MaterialProperty:PhaseChange": {"temperature_{n}": "temperature", "enthalpy_{n}": "enthalpy"},
        "MaterialProperty:VariableThermalConductivity": {
            "temperature_{n}": "temperature",
            "thermal_conductivity_{n}": "thermal_conductivity",
        },
    },
    renamed_fields={
        "IndoorLivingWall": {
            "led_intensity_schedule_name_": "led_intensity_schedule_name",
            "led_nominal_intensity_": "led_nominal_intensity",
        },
        "Output:IlluminanceMap": {"zone_name": "zone_or_space_name"},
        "ZoneCoolTower:Shower": {"zone_name": "zone_or_space_name"},
        "ZoneRefrigerationDoorMixing": {"zone_{n}_name": "zone_or_space_name_{n}"},
        "ZoneThermalChimney": {
            "zone_{n}_name": "zone_or_space_name_{n}",
            "relative_ratios_of_air_flow_rates_passing_through_zone_{n}": (
                "relative_ratios_of_air_flow_rates_passing_through_inlet_{n}"
            ),
        },
    },
    left_to_rules={_VRF_TERMINAL: ["supply_air_fan_object_type"], _ROOM_AIR_EQUIPMENT: [_EQUIPMENT_TYPE]},
    harmless={
        # Both values of a pair are required, but only in the pairs that a material has.
        "MaterialProperty:PhaseChange": ["temperature_{n}", "enthalpy_{n}"],
        "MaterialProperty:VariableThermalConductivity": ["temperature_{n}", "thermal_conductivity_{n}"],
        # The older schema declares these curve names as numbers by mistake.
        "HeatPump:PlantLoop:EIR:Cooling": [
            f"{limit}_supply_water_temperature_curve_name" for limit in ("minimum", "maximum")
        ],
    },
)
