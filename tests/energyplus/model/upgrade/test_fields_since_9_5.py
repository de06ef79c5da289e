"""The rules since 9.5 that are checked field by field: long objects, refusals, and versions after pip's engine."""

import pytest
from twins import obj, upgrade

from eaplugin.energyplus.model.schema import Version, layout_of
from eaplugin.energyplus.model.upgrade import VERSIONS
from eaplugin.energyplus.model.upgrade.step import new_field_name
from eaplugin.energyplus.model.upgrade.steps import STEPS_UP
from eaplugin.errors import InputError

SERIES = "AirTerminal:SingleDuct:SeriesPIU:Reheat"
PARALLEL = "AirTerminal:SingleDuct:ParallelPIU:Reheat"
LOW_SPEED = "no_load_supply_air_flow_rate_control_set_to_low_speed"


def step_through(old, new, *objects):
    return upgrade(f"Version, {old};\n" + "\n".join(objects), new)


def only(model, kind):
    (item,) = model.items(kind)
    return item


@pytest.mark.parametrize(
    "step", [step for step in STEPS_UP if step.version >= (9, 5)], ids=lambda step: str(step.version)
)
def test_a_renamed_field_keeps_its_place_among_its_neighbours(step):
    """EnergyPlus's own Transition copies these by position, so two fields that changed places are wrongly paired."""
    start = VERSIONS[VERSIONS.index(step.version) - 1]
    for kind, renames in step.renamed_fields.items():
        before, after = layout_of(start, kind), layout_of(step.version, kind)
        order = [*after.fields, *after.group_fields]
        names = [new_field_name(field, renames) for field in (*before.fields, *before.group_fields)]
        places = [order.index(name) for name in names if name in order]
        assert places == sorted(set(places)), kind


#: Old version, new version, kind, the old fields, and fields of the twin.
TWINS = [
    (
        "9.4",
        "9.5",
        "ZoneAirMassFlowConservation",
        {"adjust_zone_mixing_for_zone_air_mass_flow_balance": "No"},
        {"adjust_zone_mixing_and_return_for_air_mass_flow_balance": "None"},
    ),
    ("9.4", "9.5", "UtilityCost:Variable", {"variable_type": "Power"}, {"variable_type": "Demand"}),
    (
        "9.5",
        "9.6",
        "Sizing:System",
        {"system_outdoor_air_method": "VENTILATIONRATEPROCEDURE"},
        {"system_outdoor_air_method": "Standard62.1VentilationRateProcedure"},
    ),
    (
        "9.5",
        "9.6",
        "Controller:MechanicalVentilation",
        {"system_outdoor_air_method": "VentilationRateProcedure"},
        {"system_outdoor_air_method": "Standard62.1VentilationRateProcedure"},
    ),
    ("9.5", "9.6", "PerformancePrecisionTradeoffs", {"override_mode": "Mode07"}, {"override_mode": "Mode08"}),
    ("22.1", "22.2", "CoolingTower:SingleSpeed", {"number_of_cells": 2}, {"cell_control": ""}),
    (
        "22.1",
        "22.2",
        "ConstructionProperty:InternalHeatSource",
        {"dimensions_for_the_ctf_calculation": 1, "tube_spacing": 0},
        {"tube_spacing": "0.15"},
    ),
    (
        "23.1",
        "23.2",
        "WaterHeater:Mixed",
        {"heater_fuel_type": "Steam", "on_cycle_parasitic_fuel_type": "DistrictHeating"},
        {"heater_fuel_type": "DistrictHeatingSteam", "on_cycle_parasitic_fuel_type": "DistrictHeatingWater"},
    ),
    (
        "23.2",
        "24.1",
        "AirLoopHVAC:UnitarySystem",
        {"cooling_coil_object_type": "Coil:Cooling:DX:MultiSpeed"},
        {LOW_SPEED: "No"},
    ),
    (
        "23.2",
        "24.1",
        "ZoneHVAC:PackagedTerminalHeatPump",
        {"heating_coil_object_type": "coil:heating:dx:variablespeed"},
        {LOW_SPEED: "Yes"},
    ),
    (
        "23.2",
        "24.1",
        "ZoneHVAC:WaterToAirHeatPump",
        {"cooling_coil_object_type": "Coil:Cooling:WaterToAirHeatPump:VariableSpeedEquationFit"},
        {LOW_SPEED: "No"},
    ),
    (
        "24.1",
        "24.2",
        "OutputControl:Files",
        {"output_zone_sizing": "No"},
        {"output_space_sizing": "No", "output_zone_sizing": "No"},
    ),
    (
        "25.1",
        "25.2",
        "HeatExchanger:Desiccant:BalancedFlow",
        {"availability_schedule_name": "On"},
        {"economizer_lockout": "No"},
    ),
    (
        "25.1",
        "25.2",
        "ThermalStorage:ChilledWater:Stratified",
        {"deadband_temperature_difference": 0},
        {"deadband_temperature_difference": "0.0001", "nominal_cooling_capacity": "0"},
    ),
    (
        "25.1",
        "25.2",
        "HeatPump:AirToWater:FuelFired:Heating",
        {"minimum_part_load_ratio": 0.15},
        {"minimum_unloading_ratio": "0.15"},
    ),
    (
        "25.1",
        "25.2",
        "Output:Table:ReportPeriod",
        {"report_name_": "ThermalResilienceSummary"},
        {"name": "Report Period", "report_name": "ThermalResilienceSummary"},
    ),
    (
        "26.1",
        "26.2",
        "ZoneControl:Humidistat",
        {"humidifying_relative_humidity_setpoint_schedule_name": "Dry"},
        {"humidifying_setpoint_schedule_name": "Dry"},
    ),
    (
        "26.2",
        "26.1",
        "FenestrationSurface:Detailed",
        {"surface_type": "Skylight", "construction_name": "Glass"},
        {"surface_type": "Window"},
    ),
]


def named(version, kind, **fields):
    has_name = "name" in layout_of(Version(*map(int, version.split("."))), kind).fields
    return obj(version, kind, **({"name": "Mine"} if has_name else {}), **fields)


@pytest.mark.parametrize(
    ("old", "new", "kind", "fields", "expected"), TWINS, ids=[f"{row[1]} {row[2]}" for row in TWINS]
)
def test_an_object_has_the_fields_of_its_twin(old, new, kind, fields, expected):
    item = only(step_through(old, new, named(old, kind, **fields)), kind)
    assert {field: item[field] for field in expected} == expected


@pytest.mark.parametrize(
    ("old", "new", "kind", "field", "value"),
    [
        ("9.5", "9.6", "AirLoopHVAC:OutdoorAirSystem", "availability_manager_list_name", "Managers"),
        ("22.1", "22.2", "FuelFactors", "energy_per_unit_factor", "37000"),
        ("23.1", "23.2", "AirLoopHVAC:UnitarySystem", "maximum_cycling_rate", "3.5"),
        ("23.1", "23.2", "HVACTemplate:Zone:WaterToAirHeatPump", "fraction_of_on_cycle_power_use", "0.03"),
        (
            "25.1",
            "25.2",
            "AirLoopHVAC:UnitaryHeatPump:AirToAir:MultiSpeed",
            "minimum_outdoor_dry_bulb_temperature_for_compressor_operation",
            "-12",
        ),
        ("25.2", "26.1", "HeatExchanger:FluidToFluid", "heat_transfer_metering_end_use_type", "HeatRecovery"),
        ("26.1", "26.2", "ChillerHeaterPerformance:Electric:EIR", "condenser_type", "AirCooled"),
    ],
)
def test_a_dropped_value_is_a_warning_and_lands_in_no_other_field(old, new, kind, field, value):
    model = step_through(old, new, named(old, kind, **{field: value}))
    item = only(model, kind)
    assert value not in [item[each] for each in item.layout.fields]
    assert [note.values["field"] for note in model.notes] == [field]
    was_never_used = kind == "AirLoopHVAC:OutdoorAirSystem"
    assert model.notes[0].code == ("upgrade.dropped_unused_values" if was_never_used else "upgrade.dropped_values")


@pytest.mark.parametrize(
    ("old", "new", "kind", "fields", "code"),
    [
        (
            "22.1",
            "22.2",
            "ConstructionProperty:InternalHeatSource",
            {"dimensions_for_the_ctf_calculation": 2, "tube_spacing": 3},
            "out_of_range",
        ),
        (
            "22.1",
            "22.2",
            "ElectricLoadCenter:Storage:Simple",
            {"nominal_discharging_energetic_efficiency": 0},
            "out_of_range",
        ),
        ("22.1", "22.2", "EvaporativeFluidCooler:SingleSpeed", {}, "field_required"),
        (
            "24.1",
            "24.2",
            "ZoneHVAC:TerminalUnit:VariableRefrigerantFlow",
            {"supply_air_fan_object_type": "Fan:VariableVolume", "supply_air_fan_object_name": "Absent"},
            "no_such_object",
        ),
        ("25.1", "25.2", "ZoneHVAC:HighTemperatureRadiant", {}, "field_required"),
        ("26.1", "25.2", PARALLEL, {"backdraft_damper_leakage_fraction_curve_name": "Leak"}, "field_lacking"),
        ("26.2", "25.2", "Material", {"solar_absorptance_inside_face": 0.3}, "field_lacking"),
        ("26.2", "25.2", "People:Definition", {}, "kind_lacking"),
        ("26.2", "25.2", "ZoneBaseboard:OutdoorTemperatureControlled", {}, "cannot_autosize"),
    ],
)
def test_what_has_no_equal_is_refused_by_name(old, new, kind, fields, code):
    with pytest.raises(InputError, match=f'{kind} "Mine"') as refusal:
        step_through(old, new, named(old, kind, **fields))
    assert refusal.value.args[0].values["cause"].code == f"upgrade_since_9_5.{code}"


def test_a_steam_baseboard_splits_off_its_design():
    kind = "ZoneHVAC:Baseboard:RadiantConvective:Steam"
    old = f"{kind}, Fins, On, In, Out, CapacityPerFloorArea, 900, 80, 0.9, 4, 0.002, 0.003, 0.3, 0.2, Wall, 0.8;"
    model = step_through("9.4", "9.5", old)
    unit, design = only(model, kind), only(model, f"{kind}:Design")
    assert [unit[field] for field in unit.layout.fields] == [
        "Fins",
        design.name,
        "On",
        "In",
        "Out",
        "900",
        "4",
        "0.002",
    ]
    assert unit.groups() == [("Wall", "0.8")]
    assert [design[field] for field in design.layout.fields[1:]] == [
        "CapacityPerFloorArea",
        "80",
        "0.9",
        "0.003",
        "0.3",
        "0.2",
    ]


@pytest.mark.parametrize("parent", ["AirLoopHVAC:UnitarySystem", "AirLoopHVAC:UnitaryHeatPump:WaterToAir"])
def test_an_air_loop_gives_its_cycling_to_its_coil(parent):
    kind = "Coil:Cooling:WaterToAirHeatPump:ParameterEstimation"
    unit = named(
        "23.1", parent, cooling_coil_object_type=kind.upper(), cooling_coil_name="MINE", heat_pump_time_constant=0
    )
    model = step_through("23.1", "23.2", unit, named("23.1", kind), "Curve:Cubic, Mine Part Load Fraction;")
    coil, curve = only(model, kind), only(model, "Curve:Linear")
    assert [
        float(coil[field]) for field in ("maximum_cycling_rate", "latent_capacity_time_constant", "fan_delay_time")
    ] == [2.5, 0, 60]
    assert coil["part_load_fraction_correlation_curve_name"] == curve.name != "Mine Part Load Fraction"
    assert (float(curve["coefficient1_constant"]), float(curve["coefficient2_x"])) == (1, 0)


def test_a_water_heater_in_a_room_air_node_gets_its_full_type():
    node = "RoomAir:Node:AirflowNetwork:HVACEquipment"
    heater = "WaterHeater:HeatPump:WrappedCondenser"
    model = step_through("24.1", "24.2", f"{node}, Node, WaterHeater:HeatPump, Tank, 1, 1;", f"{heater}, Tank;")
    assert only(model, node).groups() == [(heater, "Tank", "1", "1")]


def test_a_vrf_fan_with_a_fixed_minimum_needs_a_known_maximum():
    terminal = named(
        "24.1",
        "ZoneHVAC:TerminalUnit:VariableRefrigerantFlow",
        supply_air_fan_object_type="Fan:VariableVolume",
        supply_air_fan_object_name="Blower",
    )
    with pytest.raises(InputError, match='Fan:VariableVolume "Blower"'):
        step_through(
            "24.1", "24.2", terminal, "Fan:VariableVolume, Blower, , 0.6, 200, Autosize, FixedFlowRate, , 0.1;"
        )


def test_a_modulated_condenser_without_a_minimum_flow_is_a_warning():
    chiller = named("24.2", "Chiller:Electric:EIR", condenser_flow_control="ModulatedLoopPLR")
    assert [note.code for note in step_through("24.2", "25.1", chiller).notes] == [
        "upgrade_since_9_5.minimum_condenser_flow"
    ]


@pytest.mark.parametrize("kind", [SERIES, PARALLEL])
def test_an_induction_unit_gets_back_the_reheat_inlet_that_26_1_leaves_to_its_coil(kind):
    coil = "Coil:Heating:Electric, Reheat, , 1, 1000, Mixed, Supply;"
    fields = {
        "reheat_coil_air_inlet_node_name": "Mixed",
        "zone_mixer_name": "Mixer",
        "reheat_coil_object_type": "Coil:Heating:Electric",
        "reheat_coil_name": "Reheat",
    }
    newer = step_through("25.2", "26.1", named("25.2", kind, **fields), coil)
    terminal = only(upgrade(newer.to_bytes().decode()), kind)
    assert {field: terminal[field] for field in fields} == fields


def test_an_effectiveness_that_is_zero_at_full_flow_keeps_its_value_at_part_flow():
    kind = "HeatExchanger:AirToAir:SensibleAndLatent"
    model = step_through("23.2", "24.1", named("23.2", kind, latent_effectiveness_at_75_cooling_air_flow=0.4))
    nominal = float(only(model, kind)["latent_effectiveness_at_100_cooling_air_flow"])
    curve = only(model, "Curve:Linear")
    line = [float(curve["coefficient1_constant"]) + float(curve["coefficient2_x"]) * flow for flow in (0.75, 1)]
    assert [nominal * factor for factor in line] == pytest.approx([0.4, 0])
