"""The step from 9.2 to 9.3."""

import pytest
from helpers import needs_engine
from twin_systems import (
    TERMINAL,
    UNCONTROLLED_TERMINAL,
    air_loop,
    assert_same_fields,
    boiler,
    note_codes,
    outputs,
    plant_loop,
    probes,
)
from twins import assert_twins, building, obj, upgrade

from eaplugin import InputError

OLD_TERMINAL = "AirTerminal:SingleDuct:Uncontrolled"
NEW_TERMINAL = "AirTerminal:SingleDuct:ConstantVolume:NoReheat"


def heat_pump(version, kind, **fields):
    """Heats the loop "Floor" from the loop "Source", which an oil boiler keeps warm."""
    pump = obj(
        version,
        kind,
        name="Pump",
        load_side_inlet_node_name="Floor 0",
        load_side_outlet_node_name="Floor 1",
        source_side_inlet_node_name="Source use in",
        source_side_outlet_node_name="Source use out",
        load_side_reference_flow_rate=0.001,
        source_side_reference_flow_rate=0.001,
        reference_capacity=9000,
        reference_coefficient_of_performance=4,
        capacity_modifier_function_of_temperature_curve_name="Flat",
        electric_input_to_output_ratio_modifier_function_of_temperature_curve_name="Flat",
        electric_input_to_output_ratio_modifier_function_of_part_load_ratio_curve_name="Level",
        **fields,
    )
    return (
        pump
        + plant_loop(version, "Floor", [(kind, "Pump")], setpoint=40, load=4000)
        + plant_loop(version, "Source", [("Boiler:HotWater", "Boiler")], setpoint=20, load=1, consumer=(kind, "Pump"))
        + "Curve:Biquadratic, Flat, 1, 0, 0, 0, 0, 0, 0, 99, 0, 99; Curve:Quadratic, Level, 1, 0, 0, 0, 1;"
    )


def house(version, terminal_kind, oil, propane, specific_heat, *objects):
    return building(
        version,
        boiler(version, "Boiler", "Source 0", "Source 1", fuel_type=oil, design_water_flow_rate=0.001),
        f"""
        Exterior:FuelEquipment, Grill, {propane}, Always, 100;
        EnergyManagementSystem:InternalVariable, Most, Diffuser, {terminal_kind} Maximum Mass Flow Rate;
        EnergyManagementSystem:Actuator, Flow, Diffuser, {terminal_kind}, Mass Flow Rate;
        Output:Meter, Heating:{oil}, Timestep;
        Output:Meter, Propane:Facility, Timestep;
        Output:Variable, Register, System Node Mass Flow Rate, Timestep;
        """,
        probes("SET w = 0.01", "SET Flow = 0.1", Heat=specific_heat, Limit="Most"),
        outputs(
            "Zone Air Terminal Sensible Heating Rate",
            "Heat Pump Electricity Rate",
            "Surface Outside Face Sunlit Fraction",
            "Heating Coil Heating Rate",
        ),
        *objects,
        period="RunPeriod, Days, 3, 20, , 3, 22;",
    )


@needs_engine
def test_terminals_fuels_shadows_heat_pumps_and_ems_give_their_twins_results(tmp_path):
    eave = "Shading:Zone:Detailed, Eave, Room South, , 4, 0, 0, 3, 0, -1, 3, 5, -1, 3, 5, 0, 3;"
    # This shows the number of warm-up days. Loose tolerances leave it to the minimum.
    warm_up = "Output:Diagnostics, ReportDuringWarmup;"
    old = house(
        "9.2",
        OLD_TERMINAL,
        "FuelOil#2",
        "PropaneGas",
        "2 * (@CpAirFnWTdb w 20.5)",
        air_loop("9.2", "Register", fuel="Gas"),
        UNCONTROLLED_TERMINAL,
        heat_pump("9.2", "HeatPump:WaterToWater:EIR:Heating"),
        "ShadowCalculation, TimestepFrequency, 30, 15000, , DetailedSkyDiffuseModeling, InternalCalculation;",
        "Output:Table:SummaryReports, ABUPS, Nonsense, EnvelopeSummary;",
        eave,
        warm_up,
    )
    old = old.replace("UpperLeftCorner, Counterclockwise, World", "ULC, CCW, WCS, Absolute")
    old = old.replace("0.04, 0.4, FullExterior, 25, 6;", "0.5, 0.5, FullExterior, 25;")
    twin = house(
        "25.2",
        NEW_TERMINAL,
        "FuelOilNo2",
        "Propane",
        "2 * (@CpAirFnW w)",
        air_loop("25.2", "Damper"),
        TERMINAL,
        heat_pump("25.2", "HeatPump:PlantLoop:EIR:Heating", condenser_type="WaterSource"),
        "ShadowCalculation, PolygonClipping, Timestep, 30, 15000, , , DetailedSkyDiffuseModeling;",
        "Output:Table:SummaryReports, AnnualBuildingUtilityPerformanceSummary, EnvelopeSummary;",
        eave,
        warm_up,
    ).replace("0.04, 0.4, FullExterior", "0.5, 0.5, FullExterior")
    model, found = assert_twins(tmp_path, old, twin)
    assert len(found["ROOM,Zone Mean Air Temperature"]) == (6 + 3) * 96
    assert found["REGISTER,System Node Mass Flow Rate"][-1] == pytest.approx(0.1)
    assert found["DIFFUSER,Zone Air Terminal Sensible Heating Rate"][-1] > 0
    assert found["PUMP,Heat Pump Electricity Rate"][-1] == pytest.approx(1000, rel=0.01)  # 4 kW at a COP of 4
    assert found["EMS,Heat"][-1] == pytest.approx(2 * 1023.4, rel=1e-3)  # 1004.8 + 1859 w J/(kg K)
    assert found["Heating:FuelOilNo2"][-1] > 0
    assert found["Propane:Facility"][-1] == pytest.approx(100 * 900)
    assert "upgrade_9.unknown_reports" in note_codes(model)


@pytest.mark.parametrize(
    ("old", "twin"),
    [
        (
            "ShadowCalculation, AverageOverDaysInFrequency, 7, 200, , , ImportedShading, Yes, No, Yes, Wing;",
            "ShadowCalculation, Imported, Periodic, 7, 200, , , , Yes, No, Yes, Wing;",
        ),
        ("ShadowCalculation, , , , , , scheduledshading;", "ShadowCalculation, Scheduled;"),
        (
            "GlobalGeometryRules, LRC, CW, RelativeCoordinates, Absolute, Absolute;",
            "GlobalGeometryRules, LowerRightCorner, Clockwise, Relative, World, World;",
        ),
        ("FuelFactors, Fuel Oil #1, kg;", "FuelFactors, FuelOilNo1, kg;"),
        (
            "Controller:MechanicalVentilation, Fresh, , No, , , Room, Air;",
            "Controller:MechanicalVentilation, Fresh, , No, , , Room, Air;",
        ),
        (
            "HeatPump:WaterToWater:EIR:Cooling, Pump, A, B, C, D, , 1, 2, 3, 4, 5, E, F, G;",
            "HeatPump:PlantLoop:EIR:Cooling, Pump, A, B, WaterSource, C, D, , 1, 2, 3, 4, 5, E, F, G;",
        ),
        (
            "EnergyManagementSystem:Subroutine, Air, SET a = @cpairfnwtdb 1e-2 (t + 1) * m, SET b = a;",
            "EnergyManagementSystem:Subroutine, Air, SET a = @CpAirFnW 1e-2 * m, SET b = a;",
        ),
    ],
    ids=lambda text: text.split(",")[0],
)
def test_other_keys_and_fields_keep_their_meaning(old, twin):
    assert_same_fields("9.2", old, "9.3", twin)


def test_whatever_fed_an_uncontrolled_terminal_feeds_its_new_inlet():
    zone_side = "NodeList, One, A; NodeList, Both, B, Other;"
    old = f"""{zone_side}
        {OLD_TERMINAL}, First, , One, 0.1, Fresh, DesignOccupancy, Sizing;
        {OLD_TERMINAL}, Second, , B, Autosize;
        AirLoopHVAC:SupplyPlenum, Plenum, Attic, Attic air, In, a, Elsewhere;
        AirLoopHVAC, Air, , , 1, Branches, , In, Out, Both, Supply;
    """
    twin = f"""{zone_side}
        NodeList, Both Terminal Inlets, B Terminal Inlet, Other;
        {NEW_TERMINAL}, First, , A Terminal Inlet, One, 0.1, Fresh, DesignOccupancy;
        {NEW_TERMINAL}, Second, , B Terminal Inlet, B, Autosize;
        ZoneHVAC:AirDistributionUnit, First, A, {NEW_TERMINAL}, First, , , Sizing;
        ZoneHVAC:AirDistributionUnit, Second, B, {NEW_TERMINAL}, Second;
        AirLoopHVAC:SupplyPlenum, Plenum, Attic, Attic air, In, A Terminal Inlet, Elsewhere;
        AirLoopHVAC, Air, , , 1, Branches, , In, Out, Both Terminal Inlets, Supply;
    """
    assert_same_fields("9.2", old, "9.3", twin)


@pytest.mark.parametrize(
    ("objects", "advice"),
    [
        ("OtherEquipment, Culprit, Water, Room, Always, EquipmentLevel, 1;", "WaterUse:Equipment"),
        ("EnergyManagementSystem:Program, Culprit, SET a = @CpAirFnWTdb ((w)) t;", "in a variable first"),
        (f"{UNCONTROLLED_TERMINAL} AirflowNetwork:Distribution:Node, Culprit, Register;", "no duct leads to it"),
    ],
    ids=["fuel", "program", "network"],
)
def test_what_cannot_be_upgraded_is_refused_by_name(objects, advice):
    with pytest.raises(InputError, match=f'"Culprit".*{advice}'):
        upgrade(f"Version, 9.2;\n{objects}", "9.3")
