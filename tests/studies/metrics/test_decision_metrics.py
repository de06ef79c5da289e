"""Demand, the grid, batteries and occupied hours, worked out again with pandas from the engine's own outputs."""

import re

import numpy as np
import pandas as pd
import pytest
from helpers import needs_engine, template, write

import eaplugin

pytestmark = needs_engine

STEP = 20  # a step that straddles the half hours
HOURS = STEP / 60
BATTERY_KWH = 4
AREAS = {"OFFICE": 6 * 8, "=1+1": 3 * 2 * 2}
VOLUMES = {"OFFICE": 6 * 8 * 3, "=1+1": 3 * 2 * 2 * 2}

#: Three sheds of 2 m each way, used from noon to 22 h. They leak with the wind, and have a window.
SHEDS = """
Zone, =1+1, , 20, , , , 3;
Wall:Exterior, S, Outer wall, =1+1, , 180, 90, 0, 0, 0, 2, 2;
Wall:Exterior, E, Outer wall, =1+1, , 90, 90, 2, 0, 0, 2, 2;
Wall:Exterior, N, Outer wall, =1+1, , 0, 90, 2, 2, 0, 2, 2;
Wall:Exterior, W, Outer wall, =1+1, , 270, 90, 0, 2, 0, 2, 2;
Floor:Adiabatic, F, Floor, =1+1, , 0, 180, 0, 0, 0, 2, 2;
Roof, R, Outer wall, =1+1, , 180, 0, 0, 0, 2, 2, 2;
Window, Pane, Window, S, , 1, 0.5, 0.8, 1, 1;
Schedule:Compact, Late, Fraction, Through: 12/31, For: AllDays, Until: 12:00, 0, Until: 22:00, 1, Until: 24:00, 0;
People, Guard, =1+1, Late, People, 0.15, , , 0.3, , Desk work;
Lights, Lamp, =1+1, Late, LightingLevel, 20, , , 0, 0.4, 0.2, 1;
Daylighting:ReferencePoint, Seat, =1+1, 1, 1, 0.8;
Daylighting:Controls, Switch, =1+1, SplitFlux, , Continuous, 0.1, 0.1, , 1, , , , , Seat, 1, 300;
Schedule:Constant, On, Fraction, 1;
ZoneInfiltration:DesignFlowRate, Leaks, =1+1, On, AirChanges/Hour, , , , 1, 0, 0, 0.6, 0;
Schedule:Constant, Outdoor CO2, Any, 420;
ZoneAirContaminantBalance, Yes, Outdoor CO2;
"""
POWER = f"""
Generator:PVWatts, Array, 5, 4000, Standard, FixedOpenRack, 0.14, TiltAzimuth, 30, 180;
ElectricLoadCenter:Inverter:Simple, Inverter, On, , 0, 0.9;
ElectricLoadCenter:Storage:Simple, Battery, On, , 0, 0.95, 0.95, {BATTERY_KWH * 3.6e6}, 300, 1000, 0;
ElectricLoadCenter:Generators, List, Array, Generator:PVWatts, 4000;
ElectricLoadCenter:Distribution, Panel, List, Baseload, , , , DirectCurrentWithInverterACStorage, Inverter, Battery;
"""
#: Outputs that the metrics do not read.
WITNESSES = (
    "Facility Total Electricity Demand Rate",
    "Facility Total Purchased Electricity Rate",
    "Facility Total Surplus Electricity Rate",
    "Electric Storage Charge Energy",
    "Electric Storage Discharge Energy",
    "Zone Infiltration Current Density Volume",
    "Zone Ventilation Current Density Volume",
    "Zone Mean Air Temperature",
    "Zone Mean Radiant Temperature",
)


@pytest.fixture(scope="module")
def result(tmp_path_factory, tokyo):
    folder = tmp_path_factory.mktemp("decisions")
    asked = "".join(f"Output:Variable, *, {name}, Timestep;" for name in WITNESSES)
    model = write(folder / "m.idf", template("daylighting", "06-05", "06-09") + SHEDS + POWER + asked)
    return eaplugin.run(model, tokyo._with_step(STEP), metrics=True, out=folder / "out")


@pytest.fixture(scope="module")
def got(result):
    return result.metrics(min_air_changes=1).set_index("metric").value


@pytest.fixture(scope="module")
def engine(result):
    """The values of each step, by the output's name and then its key."""
    dictionary, _, data = (result.directory / "eplusout.eso").read_text("utf-8").partition("End of Data Dictionary")
    listed = re.findall(r"(?m)^(\d+),1,([^,\n]*),(.*) \[.*!TimeStep", dictionary)
    lines = pd.DataFrame([line.split(",")[:2] for line in data.splitlines()[1:-2]], columns=["code", "value"])
    return pd.DataFrame(
        {(name, key): lines.value[lines.code == code].astype(float).values for code, key, name in listed}
    )


def occupied(engine, zone):
    return engine["Zone People Occupant Count"][zone] > 0


def check_zones_and_building(got, name, by_zone, sizes):
    assert len(set(by_zone.values())) == 2, "the zones must differ, or the weights are not tested"
    for zone, expected in by_zone.items():
        assert got[f"{name}, zone {zone}"] == pytest.approx(expected, rel=1e-4)
    weighted = sum(by_zone[zone] * sizes[zone] for zone in sizes) / sum(sizes.values())
    assert got[name] == pytest.approx(weighted, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "variable"),
    [("Peak electricity", WITNESSES[0]), ("Peak purchased electricity", WITNESSES[1])],
)
def test_the_billed_peak_is_the_highest_half_hour_of_the_clock(got, engine, name, variable):
    first, second, third = engine[variable].squeeze().to_numpy().reshape(-1, 3).T / 1000
    half_hours = np.append((20 * first + 10 * second) / 30, (10 * second + 20 * third) / 30)
    assert got[f"{name}, 30-minute mean"] == pytest.approx(half_hours.max())
    assert got[name] == pytest.approx(max(first.max(), second.max(), third.max()))


def test_the_grid_and_self_sufficiency(got, engine):
    used, purchased, exported = (engine[name].squeeze().sum() * HOURS / 1000 for name in WITNESSES[:3])
    assert min(purchased, exported) > 1
    assert got["Electricity purchased"] == pytest.approx(purchased)
    assert got["Electricity exported to the grid"] == pytest.approx(exported)
    assert got["Self-sufficiency"] == pytest.approx(100 * (used - purchased) / used)


def test_a_battery_s_throughput_and_cycles(got, engine):
    charged, discharged = (engine[name].squeeze().sum() / 3.6e6 for name in WITNESSES[3:5])
    assert charged > discharged > 1
    assert got["Battery throughput"] == pytest.approx(charged + discharged)
    assert got["Battery equivalent full cycles"] == pytest.approx(discharged / BATTERY_KWH)


def test_daylight_counts_each_zone_s_own_hours_and_is_weighted_by_area(got, engine):
    at_sensor = engine["Daylighting Reference Point 1 Illuminance"]
    lux = {zone: at_sensor[key][occupied(engine, zone)] for zone, key in (("OFFICE", "DIMMING"), ("=1+1", "SWITCH"))}
    assert [len(each) * HOURS for each in lux.values()] == pytest.approx([5 * 9, 5 * 10])
    autonomy = {"OFFICE": 100 * (lux["OFFICE"] >= 500).mean(), "=1+1": 100 * (lux["=1+1"] >= 300).mean()}
    check_zones_and_building(got, "Daylight autonomy, occupied hours", autonomy, AREAS)
    useful = {zone: 100 * each.between(100, 3000).mean() for zone, each in lux.items()}
    check_zones_and_building(got, "Useful daylight illuminance (100-3000 lx), occupied hours", useful, AREAS)


def test_air_changes_are_weighted_by_volume(got, engine):
    rates = {
        "OFFICE": engine[WITNESSES[6]]["OFFICE"][occupied(engine, "OFFICE")] / HOURS / 144,
        "=1+1": engine[WITNESSES[5]]["=1+1"][occupied(engine, "=1+1")] / HOURS / 8,
    }
    means = {zone: each.mean() for zone, each in rates.items()}
    check_zones_and_building(got, "Air changes with outdoor air, occupied hours", means, VOLUMES)
    below = {zone: (each < 1).sum() * HOURS for zone, each in rates.items()}
    check_zones_and_building(got, "Time below 1 air changes an hour, occupied hours", below, VOLUMES)


def test_co2(got, engine):
    ppm = {zone: engine["Zone Air CO2 Concentration"][zone][occupied(engine, zone)] for zone in VOLUMES}
    means = {zone: each.mean() for zone, each in ppm.items()}
    check_zones_and_building(got, "CO2 concentration, occupied hours", means, VOLUMES)
    above = {zone: (each > 1000).sum() * HOURS for zone, each in ppm.items()}
    check_zones_and_building(got, "Time above 1000 ppm of CO2, occupied hours", above, VOLUMES)


def test_overheating_is_of_the_operative_temperature(got, engine):
    operative = (engine[WITNESSES[7]] + engine[WITNESSES[8]]) / 2
    hours = {zone: (operative[zone][occupied(engine, zone)] > 28).sum() * HOURS for zone in AREAS}
    check_zones_and_building(got, "Overheating above 28 C, occupied hours", hours, AREAS)
