"""The step from 9.3 to 9.4."""

import math

import pytest
from helpers import needs_engine
from twin_systems import TERMINAL, air_loop, assert_same_fields, note_codes, outputs, probes
from twins import assert_twins, building, obj

SIDES = ("South", "North", "East", "West", "Roof", "Floor")


def house(version, fan_power, view_factors, floor_heating, *objects):
    fan = f"Fan:SystemModel, Fan, Always, Mixed, Blown, 0.2, Discrete, 0, 300, 0.9, 1, {fan_power};"
    factors = [f"Room {source}, Room {to}, {0 if source == to else 0.2}" for source in SIDES for to in SIDES]
    heater = "ZoneHVAC:LowTemperatureRadiant:Electric"
    text = building(
        version,
        air_loop(version, "Damper", fan),
        TERMINAL.replace("1, 1;", f"1, 1, , , {heater}, Mat, 2, 2;"),
        f"""
        {heater}, Mat, Always, Room, Room Floor, HeatingDesignCapacity, 800, , , MeanAirTemperature, {floor_heating};
        ZoneProperty:UserViewFactors:{view_factors}, Room, {", ".join(factors)};
        Curve:DoubleExponentialDecay, Decay, 1, 2, -3, 4, -0.5, 0, 9;
        EnergyManagementSystem:CurveOrTableIndexVariable, Decay, Decay;
        Meter:Custom, Heat, Generic, Burner, Heating Coil Heating Energy;
        Output:Meter, Heat, Timestep;
        """,
        probes(Decayed="@CurveValue Decay 1"),
        outputs("Fan Rise in Air Temperature", "Zone Radiant HVAC Heating Rate", "Surface Inside Face Temperature"),
        *objects,
    )
    return text.replace("Floor,\n  Solid", "Floor,\n  Heated")


@needs_engine
def test_fans_radiant_floors_curves_meters_and_diagnostics_give_their_twins_results(tmp_path):
    old = house(
        "9.3",
        "",
        "bySurfaceName",
        "8, Warm",
        "Construction:InternalSource, Heated, 1, 1, 1, 0.15, Concrete, Concrete;",
        "Output:Diagnostics, DisplayUnusedSchedules; Output:Diagnostics, DisplayUnusedSchedules, ReportDuringWarmup;",
        "Output:DebuggingData, 0, 1;",
    )
    twin = house(
        "25.2",
        0,
        "BySurfaceName",
        "HalfFlowPower, 8, Warm",
        "Construction, Heated, Concrete, Concrete;",
        "ConstructionProperty:InternalHeatSource, Wire, Heated, 1, 1, 1, 0.15;",
        "Output:Diagnostics, DisplayUnusedSchedules, ReportDuringWarmup;",
        "Output:DebuggingData, No, Yes;",
    )
    _, found = assert_twins(tmp_path, old, twin)
    assert len(found["ROOM,Zone Mean Air Temperature"]) > 96  # with the warm-up days
    assert found["EMS,Decayed"][-1] == pytest.approx(1 + 2 * math.exp(-3) + 4 * math.exp(-0.5))
    assert 0 < found["MAT,Zone Radiant HVAC Heating Rate"][-1] < 800


@pytest.mark.parametrize(
    ("old", "twin"),
    [
        ("Output:DebuggingData, 1.0, 2;", "Output:DebuggingData, Yes, No;"),
        (
            "Controller:WaterCoil, Valve, Temperature, Normal, Flow, Air, Water;",
            "Controller:WaterCoil, Valve, Temperature, Normal, Flow, Air, Water, , 0, 1e-7;",
        ),
        ("Meter:CustomDecrement, Rest, Generic, All, Key, Part;",) * 2,
        ("PythonPlugin:Variables, Shared, One, Two; PythonPlugin:SearchPaths, Paths, Yes, No, here, there;",) * 2,
        (
            "PythonPlugin:OutputVariable, Oil, One, Metered, ZoneTimestep, J, FuelOil#1;",
            "PythonPlugin:OutputVariable, Oil, One, Metered, ZoneTimestep, J, FuelOilNo1;",
        ),
    ],
    ids=lambda text: text.split(",")[0],
)
def test_other_keys_and_fields_keep_their_meaning(old, twin):
    assert_same_fields("9.3", old, "9.4", twin)


def test_a_hybrid_unit_gets_no_fan_heat_that_it_did_not_have():
    def unit(version, **fields):
        nodes = {"return_air_node_name": "Return", "outdoor_air_node_name": "Outside", "supply_air_node_name": "Supply"}
        return obj(version, "ZoneHVAC:HybridUnitaryHVAC", "Cool", name="Unit", scaling_factor=2, **nodes, **fields)

    old = unit("9.3", number_of_operating_modes=2)
    model = assert_same_fields("9.3", old, "9.4", unit("9.4", fan_heat_included_in_lookup_tables="Yes"))
    assert note_codes(model) == ["upgrade.dropped_values"]
