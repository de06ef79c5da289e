"""The metrics of sun, energy, daylight and ventilation, on series whose figures are worked out by hand."""

import pytest
from made_up_results import KWH, drawn, figures, model, results_of
from pytest import approx

from eaplugin.studies.metrics import daylight, energy, sun, ventilation

DIRECT = "Site Direct Solar Radiation Rate per Area"
DIFFUSE = "Site Diffuse Solar Radiation Rate per Area"
LUX_1 = "Daylighting Reference Point 1 Illuminance"
LUX_2 = "Daylighting Reference Point 2 Illuminance"
BLIND = "Surface Shading Device Is On Time Fraction"
OPENING = "AFN Surface Venting Window or Door Opening Factor"
INFILTRATION = "Zone Infiltration Current Density Air Change Rate"
MECHANICAL = "Zone Mechanical Ventilation Air Changes per Hour"
UNMET = "Facility {} Setpoint Not Met While Occupied Time"


def test_the_sun_on_the_horizontal_is_the_beam_times_the_sine_and_the_sky():
    series = {DIRECT: [100, 800, 600, 0], DIFFUSE: [10, 100, 200, 90], "Site Solar Altitude Angle": [-5, 30, 90, 10]}
    results = results_of(series=series)
    assert figures(sun, results) == approx(
        {"Solar energy received, horizontal [kWh/m2]": 0.7, "Solar energy received, direct normal [kWh/m2]": 0.75}
    )
    assert drawn(results) == {"Global irradiance [W/m2]": [10, 500, 800, 90]}


@pytest.mark.parametrize("reported", [DIRECT, DIFFUSE])
def test_half_of_the_sun_gives_nothing_on_the_horizontal(reported):
    found = figures(sun, results_of(series={reported: [1, 1, 1, 1]}))
    assert set(found) <= {"Solar energy received, direct normal [kWh/m2]"}


def kwh(*values):
    return [value * KWH for value in values]


def test_energies_come_from_the_months_and_peaks_from_the_steps():
    series = {
        "Heating:EnergyTransfer": kwh(1, 4, 2, 0),
        "Electricity:Facility": kwh(3, 1, 1, 1),
        "InteriorLights:Electricity": kwh(0.5, 0.5, 0, 0),
        UNMET.format("Heating"): [0.5, 0.25, 0, 0],
    }
    totals = {
        "Heating:EnergyTransfer": 7,
        "Cooling:EnergyTransfer": 9,  # without a thermostat's series, this is no load
        "InteriorLights:Electricity": 1,
        "Fans:Electricity": 0,
        "Heating:NaturalGas": 8,
        "Cogeneration:Electricity": 0,
        "Cogeneration:Diesel": 0.5,
        "Electricity:Facility": 6,
        "NaturalGas:Facility": 8,
    }
    results = results_of(series=series, meters={name: [(7, total * KWH)] for name, total in totals.items()})
    assert list(figures(energy, results).items()) == [
        ("Heating load [kWh]", 7),
        ("Peak heating load [kW]", 8),
        ("Heating energy, natural gas [kWh]", 8),
        ("Lighting energy, electricity [kWh]", 1),
        ("Fan energy, electricity [kWh]", 0),
        ("Generator input energy, Diesel [kWh]", 0.5),
        ("Total electricity [kWh]", 6),
        ("Peak electricity [kW]", 6),
        ("Peak electricity, 30-minute mean [kW]", 6),
        ("Total natural gas [kWh]", 8),
        ("Unmet heating hours, occupied [h]", 0.75),
    ]
    assert drawn(results) == {
        "Lighting power [kW]": [1, 1, 0, 0],
        "Heating load [kW]": [2, 8, 4, 0],
        "Electricity demand [kW]": [6, 2, 2, 2],
    }


@pytest.mark.parametrize(
    ("objects", "meters"),
    [
        ("Zone, Room;  ! It burns no Propane.\n", []),
        ("Lights, Lamp;", ["InteriorLights:Electricity", "Electricity:Facility"]),
        ("ZoneHVAC:Baseboard:Convective:Electric, Heater;", ["Electricity:Facility"]),
        ("Boiler:HotWater, Boiler, PROPANE;", ["Propane:Facility"]),
        ("GasEquipment, Stove;", ["NaturalGas:Facility"]),
        ("ChillerHeater:Absorption:DirectFired, Chiller;", ["NaturalGas:Facility"]),
        ("ZoneHVAC:IdealLoadsAirSystem, Ideal;", ["DistrictCooling:Facility", "DistrictHeatingWater:Facility"]),
    ],
)
def test_a_fuel_s_meter_is_asked_for_if_the_model_names_or_implies_the_fuel(objects, meters):
    assert energy.wanted(model(objects)) == ([], meters)


def test_a_thermostat_brings_loads_and_unmet_hours():
    assert energy.wanted(model("HVACTemplate:Thermostat, Dial; Fan:OnOff, Fan;")) == (
        [UNMET.format("Heating"), UNMET.format("Cooling")],
        ["Electricity:Facility", "Heating:EnergyTransfer", "Cooling:EnergyTransfer"],
    )


def controls(*setpoints, name="Dimmer", method="SplitFlux"):
    points = "".join(f", Point, 0.5, {setpoint}" for setpoint in setpoints)
    return f"Daylighting:Controls, {name}, Room, {method}, , Continuous, 0.3, 0.2, 1, 1, , 0, 22, {points};"


def test_daylight_is_judged_from_8_to_18_and_lighting_from_9_to_17():
    hours = [1, 8, 9, 10, 12, 17, 18, 19]
    first = [0, 600, 500, 499, 3000, 3001, 100, 700]
    second = [0, 0, 99, 200, 200, 200, 200, 0]
    series = {
        LUX_1: {"DIMMER": first},
        LUX_2: {"DIMMER": second},
        "InteriorLights:Electricity": kwh(1, 2, 4, 8, 16, 32, 64, 128),
    }
    objects = controls(500, 200) + controls(300, name="Unreported", method="DElight")
    results = results_of(objects, series, minutes=[60 * hour for hour in hours])
    assert figures(daylight, results) == approx(
        {
            "Lighting energy, 9-17 h [kWh]": 8 + 16 + 32,
            "Lighting switchings (setpoint crossings per sensor), 8-18 h [times]": (3 + 1) / 2,
            "Daylight autonomy, 8-18 h [%]": 100 * (3 + 4) / 10,
            "Useful daylight illuminance (100-3000 lx), 8-18 h [%]": 100 * (4 + 4) / 10,
        }
    )
    assert drawn(results) == {"Daylight at the first sensor [lx]": first}


def test_daylight_follows_the_weather_s_illuminance():
    results = results_of(controls(500), {LUX_1: {"DIMMER": [400, 600]}}, minutes=[600, 660], ratio=[2, 3])
    assert figures(daylight, results)["Daylight autonomy, 8-18 h [%]"] == 100
    assert drawn(results) == {"Daylight at the first sensor [lx]": [800, 1800]}


def test_a_blind_moves_when_it_is_down_for_any_part_of_a_step():
    results = results_of(series={BLIND: {"A": [0, 0.5, 1, 0], "B": [1, 1, 1, 1]}})
    assert figures(daylight, results) == {"Blind movements, per window [times]": 1}


def test_the_outputs_of_daylight_and_air_follow_the_model():
    assert daylight.wanted(model("WindowShadingControl, B;", controls(1, 2))).variables == [BLIND, LUX_1, LUX_2]
    assert daylight.wanted(model(controls(1, method="DElight"))).variables == []
    airy = model("ZoneInfiltration:FlowCoefficient, Leak; AirflowNetwork:MultiZone:Component:SimpleOpening, Sash;")
    assert ventilation.wanted(airy).variables == [INFILTRATION, OPENING]


def test_air_changes_of_all_kinds_add_up_in_each_zone():
    series = {
        INFILTRATION: {"A": [0.25, 0.25, 0.25, 0.25], "B": [0, 0, 0, 0]},
        MECHANICAL: {"A": [0, 0.25, 0.75, 1.75]},
        OPENING: {"Sash": [0, 0.5, 1, 0], "Door": [0, 0, 0, 1]},
    }
    results = results_of(series=series)
    assert figures(ventilation, results) == {
        "Air changes with outdoor air, mean of the zones [1/h]": 3.75 / 8,
        "Time below 0.5 air changes an hour, per zone [h]": (0.5 + 2) / 2,
        "Openings and closings, per window [times]": (2 + 1) / 2,
    }
    assert drawn(results) == {"Air changes, mean of the zones [1/h]": [0.125, 0.25, 0.5, 1]}


def test_a_sealed_building_has_no_air_changes():
    assert figures(ventilation, results_of(series={MECHANICAL: {"A": [0, 0, 0, 0]}})) == {}
