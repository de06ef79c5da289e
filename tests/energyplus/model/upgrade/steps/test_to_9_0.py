"""The step from 8.9 to 9.0."""

import numpy as np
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
    upgrade_as_epjson,
)
from twins import assert_twins, building, obj, room, simulate, upgrade

from eaplugin import InputError

COMMON = """
    WindowMaterial:Shade, Cloth, 0.1, 0.6, 0.1, 0.6, 0.9, 0, 0.001, 0.1;
    Construction, Shaded, Cloth, Glass;
    WindowMaterial:Glazing, Pane, SpectralAverage, , 0.003, 0.8, 0.07, 0.07, 0.9, 0.08, 0.08, 0, 0.84, 0.84, 0.9;
    WindowMaterial:Glazing, Dark, SpectralAverage, , 0.003, 0.1, 0.07, 0.07, 0.05, 0.08, 0.08, 0, 0.84, 0.84, 0.9;
    Construction, Clear, Pane;
    Construction, Tinted, Dark;
    Lights, Lamps, Hall, Year, LightingLevel, 500, , , 0, 0.4, 0.2, 1;
    Daylighting:ReferencePoint, Desk, Hall, 12, 2, 0.8;
    Daylighting:Controls, Dimmer, Hall, SplitFlux, , Continuous, 0.1, 0.1, , 1, Desk, 0, 22, , Desk, 1, 900;
    Schedule:Day:Interval, Low, , No, Until: 24:00, 0.25;
    Schedule:Day:Interval, High, , No, Until: 24:00, 0.75;
    Schedule:Week:Compact, Low, AllDays, Low;
    Schedule:Week:Compact, High, AllDays, High;
    Schedule:Year, Year, , Low, 1, 1, 7, 21, High, 7, 22, 12, 31;
    Output:Variable, Year, Schedule Value, Daily;
""" + outputs(
    "Site Day Type Index",
    "Surface Shading Device Is On Time Fraction",
    "Surface Window Switchable Glazing Switching Factor",
    "Boiler Heating Rate",
)
CORNERS = "4, 1, 0, 2.5, 1, 0, 1, 4, 0, 1, 4, 0, 2.5"


def office(version, periods, objects, **boiler_fields):
    loop = plant_loop(version, "Hot", [("Boiler:HotWater", "Boiler")], setpoint=60, load=3000)
    heater = boiler(
        version, "Boiler", "Hot 0", "Hot 1", design_water_flow_rate=0.001, maximum_part_load_ratio=0.5, **boiler_fields
    )
    return building(version, room(version, "Hall", east_of=10), COMMON, loop, heater, objects, period=periods)


OLD = office(
    "8.9",
    """
    RunPeriod, First, 7, 21, 7, 21, UseWeatherFile, No, No, No, Yes, Yes, 1, Yes, 2015;
    RunPeriod:CustomRange, Second, 7, 22, 2016, 7, 22, 2016, UseWeatherFile, No, No, No, Yes, Yes;
    """,
    f"""
    FenestrationSurface:Detailed, Wide, Window, Glazing, Room South, , , Sunny, , 1, {CORNERS};
    GlazedDoor, Door, Glazing, Room East, Warm, , 1, 1, 0.1, 1, 2;
    Window, Bare, Glazing, Room West, , , 1, 1, 1, 1, 1;
    Window, Side, Glazing, Hall West, sunny, , 1, 1, 1, 1, 1;
    Window, Left, Clear, Hall South, Dimming, , 1, 0.5, 1, 1.5, 1.5;
    Window, Right, Clear, Hall South, Dimming, , 1, 3, 1, 1.5, 1.5;
    WindowProperty:ShadingControl, Sunny, InteriorShade, , OnIfHighSolarOnWindow, , 200, No, No, Cloth;
    WindowProperty:ShadingControl, Warm, ExteriorShade, Shaded, OnIfHighOutdoorAirTemperature, , 25;
    WindowProperty:ShadingControl, Dimming, SwitchableGlazing, Tinted, MeetDaylightIlluminanceSetpoint;
    WindowProperty:ShadingControl, Spare, InteriorShade, , AlwaysOn, , , No, No, Cloth;
    """,
    design_water_outlet_temperature=82,
)
TWIN = office(
    "25.2",
    """
    RunPeriod, First, 7, 21, 2015, 7, 21, , , No, No, No, Yes, Yes;
    RunPeriod, Second, 7, 22, 2016, 7, 22, 2016, , No, No, No, Yes, Yes;
    """,
    f"""
    FenestrationSurface:Detailed, Wide, Window, Glazing, Room South, , , , 1, {CORNERS};
    GlazedDoor, Door, Glazing, Room East, , 1, 1, 0.1, 1, 2;
    Window, Bare, Glazing, Room West, , 1, 1, 1, 1, 1;
    Window, Side, Glazing, Hall West, , 1, 1, 1, 1, 1;
    Window, Left, Clear, Hall South, , 1, 0.5, 1, 1.5, 1.5;
    Window, Right, Clear, Hall South, , 1, 3, 1, 1.5, 1.5;
    WindowShadingControl, A, Room, 1, InteriorShade, , OnIfHighSolarOnWindow, , 200, No, No, Cloth, , , , , , Wide;
    WindowShadingControl, B, Room, 2, ExteriorShade, Shaded, OnIfHighOutdoorAirTemperature, , 25, , , , , , , , , Door;
    WindowShadingControl, C, Hall, 1, InteriorShade, , OnIfHighSolarOnWindow, , 200, No, No, Cloth, , , , Dimmer, ,
      Side;
    WindowShadingControl, D, Hall, 2, SwitchableGlazing, Tinted, MeetDaylightIlluminanceSetpoint, , , , , , , , ,
      Dimmer, Group, Left, Right;
    """,
)


@needs_engine
def test_periods_shades_schedules_and_a_boiler_give_their_twins_results(tmp_path):
    model, found = assert_twins(tmp_path, OLD, TWIN)
    assert list(found["Environment,Site Day Type Index"][[0, -1]]) == [3, 6]  # a Tuesday and a Friday
    assert list(found["YEAR,Schedule Value"]) == [0.25, 0.75]
    for window in ("WIDE", "DOOR", "SIDE"):
        assert 0 < found[f"{window},Surface Shading Device Is On Time Fraction"].mean() < 1
    assert found["LEFT,Surface Window Switchable Glazing Switching Factor"].max() > 0
    assert found["BOILER,Boiler Heating Rate"][-1] == pytest.approx(3000, rel=0.05)
    assert {"upgrade_9.weekday_from_year", "upgrade.dropped_values"} <= set(note_codes(model))

    from_json = simulate(tmp_path / "json", upgrade_as_epjson(OLD).to_bytes(), ".epJSON")
    for name, values in found.items():
        np.testing.assert_allclose(from_json[name], values, rtol=1e-4, atol=1e-6, err_msg=name)


def ducted_room(version, terminal, splitter_outlet, mixer, last_ducts):
    network = "AirflowNetwork:Distribution"
    nodes = ["Zones in", "Register", "Grille", "Zones out", "Loop in", "Mixed", "Blown", "Loop out"]
    ducts = [
        ("Zones in", "Split"),
        ("Register", "Room"),
        ("Room", "Grille"),
        ("Grille", "Join"),
        ("Join", "Zones out"),
        ("Zones out", "Loop in"),
        ("Loop in", "Mixing box"),
        ("Mixing box", "Mixed"),
        ("Loop out", "Zones in"),
    ]
    text = f"""
        AirflowNetwork:SimulationControl, Network, MultizoneWithDistribution, SurfaceAverageCalculation;
        AirflowNetwork:MultiZone:Zone, Room, NoVent;
        AirflowNetwork:MultiZone:ReferenceCrackConditions, Standard, 20, 101325, 0;
        AirflowNetwork:MultiZone:Surface:Crack, Crack, 0.01, 0.65, Standard;
        AirflowNetwork:MultiZone:Surface, Room South, Crack, , 1;
        AirflowNetwork:MultiZone:Surface, Room North, Crack, , 1;
        {network}:Node, Split, , AirLoopHVAC:ZoneSplitter, 0;
        {network}:Node, Join, , AirLoopHVAC:ZoneMixer, 0;
        {network}:Node, Mixing box, , AirLoopHVAC:OutdoorAirSystem, 0;
        {network}:Node, Outside, Outside, OAMixerOutdoorAirStreamNode, 0;
        {network}:Component:Duct, Duct, 5, 0.3, 0.07, 0.0009, 1, 0.9, 0.001, 5, 20;
        {network}:Component:Fan, Fan, Fan:ConstantVolume;
        {network}:Component:Coil, Burner, Coil:Heating:Fuel, 0.1, 1;
        {network}:Component:OutdoorAirFlow, Intake, {mixer} 0.001, 0.667, Standard;
        {network}:Component:ReliefAirFlow, Relief, {mixer} 0.001, 0.667, Standard;
        {network}:Linkage, Intake, Outside, Mixing box, Intake;
        {network}:Linkage, Relief, Mixing box, Outside, Relief;
        {network}:Linkage, Fan, Mixed, Blown, Fan;
        {network}:Linkage, Burner, Blown, Loop out, Burner;
    """
    text += "".join(f"{network}:Node, {node}, {node}, Other, 0;\n" for node in nodes)
    text += "".join(f"{network}:Linkage, From {start}, {start}, {end}, Duct, Room;\n" for start, end in ducts)
    reports = "Output:Variable, Intake, AFN Linkage Node 1 to Node 2 Volume Flow Rate, Timestep;"
    reports += "Output:Variable, Register, AFN Node Temperature, Timestep;"
    return building(version, air_loop(version, splitter_outlet), terminal, text, last_ducts, reports)


@needs_engine
def test_an_airflow_network_with_outdoor_air_and_an_uncontrolled_terminal_gives_its_twins_results(tmp_path):
    supply = "AirflowNetwork:Distribution:Linkage, Supply, Split, Register, Duct, Room;"
    bridged_supply = """
        AirflowNetwork:Distribution:Node, Damper, Damper, Other, 0;
        AirflowNetwork:Distribution:Linkage, Supply, Split, Damper, Duct, Room;
        AirflowNetwork:Distribution:Component:Duct, Stub, 0.0001, 0.3, 0.07, 0.0009, 0, 1e-7, 1e-7, 5, 20;
        AirflowNetwork:Distribution:Linkage, Stub, Damper, Register, Stub, Room;
    """
    old = ducted_room("8.9", UNCONTROLLED_TERMINAL, "Register", "", supply)
    twin = ducted_room("25.2", TERMINAL, "Damper", "Mixer,", bridged_supply)
    _, found = assert_twins(tmp_path, old, twin, rtol=1e-4)
    assert found["INTAKE,AFN Linkage Node 1 to Node 2 Volume Flow Rate"].mean() == pytest.approx(0.03, rel=0.1)
    assert 30 < found["REGISTER,AFN Node Temperature"].min() < 35


@pytest.mark.parametrize(
    ("old", "twin", "notes"),
    [
        # 1 January was a Monday in 2007, the last common year before 2017 to begin so.
        ("1, 1, 12, 31, Monday, , , , , , 3", "1, 1, 2007, 12, 31, 2009, Monday", []),
        ("4, 1, 3, 31, Friday, , , , , , 2, Yes, 2011", "4, 1, 2011, 3, 31, 2013, Friday", []),
        ("1, 1, 12, 31, Sunday, , , , , , 2, No", "1, 1, 2017, 12, 31, 2018, Sunday", ["upgrade.dropped_values"]),
        ("1, 1, 1, 7, Monday, No, , , , , 1, , 2017", "1, 1, , 1, 7, , Monday, No", ["upgrade.dropped_values"]),
        ("1, 1, 1, 7", "1, 1, , 1, 7", ["upgrade_9.weekday_from_year"]),
    ],
)
def test_a_run_period_keeps_its_length_and_its_first_weekday(old, twin, notes):
    model = assert_same_fields("8.9", f"RunPeriod, Period, {old};", "9.0", f"RunPeriod, Period, {twin};")
    assert note_codes(model) == notes


def test_lost_keys_are_replaced():
    def objects(version, layer_type, curve_type):
        table = {"name": "Table", "curve_type": curve_type, "interpolation_method": "LinearInterpolationOfTable"}
        shade = obj(version, "WindowMaterial:ComplexShade", name="Slats", layer_type=layer_type)
        return shade + obj(version, "Table:OneIndependentVariable", (0, 1), (1, 2), **table)

    assert_same_fields("8.9", objects("8.9", "venetian", "Exponent"), "9.0", objects("9.0", "VenetianHorizontal", ""))


def test_the_mixer_of_an_airflow_network_is_told_from_others_by_its_nodes():
    mixers = """
        OutdoorAir:Mixer, Other, A, B, C, D;
        OutdoorAir:Mixer, Main, E, F, G, H;
        AirflowNetwork:Distribution:Node, Intake, f, OAMixerOutdoorAirStreamNode, 0;
        AirflowNetwork:Distribution:Component:OutdoorAirFlow, Flow,
    """
    assert_same_fields("8.9", f"{mixers} 0.001, 0.6;", "9.0", f"{mixers} Main, 0.001, 0.6;")


@pytest.mark.parametrize(
    ("objects", "advice"),
    [
        ("RunPeriod, Culprit, 1, 1, 1, 31, Monday, , , , , , 3;", "Repeated to 1"),
        ("Window, Culprit, Glazing, Room South, Absent, , 1, 1, 1, 1, 1;", '"Absent", which is not in the model'),
        ("AirflowNetwork:Distribution:Component:ReliefAirFlow, Culprit, 0.001, 0.6;", "OutdoorAir:Mixer"),
        ("Table:OneIndependentVariable, Culprit, Exponent, EvaluateCurveToLimits;", "Curve object"),
    ],
)
def test_what_cannot_be_upgraded_is_refused_by_name(objects, advice):
    with pytest.raises(InputError, match=f'"Culprit".*{advice}'):
        upgrade(building("8.9", objects), "9.0")
