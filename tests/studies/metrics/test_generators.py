"""Generators, batteries and self-consumption, on half-hourly powers whose figures are worked out by hand."""

import pytest
from made_up_results import KWH, bus, codes, drawn, figures, model, results_of
from pytest import approx

from eaplugin.studies.metrics import batteries, generators
from eaplugin.studies.metrics.load_centers import AC_POWER, DC_POWER

HEAT = "Generator Produced Thermal Rate"
CHARGE = "Electric Storage Charge Power"
DISCHARGE = "Electric Storage Discharge Power"
SUPPLIED = "Electric Load Center Supplied Electricity Rate"
SOLD = {"ElectricitySurplusSold:Facility": [(7, 0.1 * KWH), (8, 0.025 * KWH)]}
ROOF = "Roof, Generator:PVWatts, 2000"
MILL = "Mill, Generator:WindTurbine, 5000"
COLLECTOR = "SolarCollector:FlatPlate:PhotovoltaicThermal, Panel;"


def test_each_kind_has_its_electricity_and_its_heat():
    objects = "Generator:WindTurbine, Mill; Generator:WindTurbine, Vane; Generator:FuelCell, Cell;" + COLLECTOR
    electricity = {"MILL": [0, 3000, 1000, 0], "VANE": [0, 1000, 1000, 0], "CELL": [700] * 4, "PANEL": [9] * 4}
    heat = {"CELL": [500] * 4, "PANEL": [0, 200, 200, 0], "MILL": [9] * 4}
    results = results_of(objects, {AC_POWER: electricity, HEAT: heat})
    assert figures(generators, results) == approx(
        {
            "Wind turbine electricity produced [kWh]": 3,
            "Largest wind turbine ramp in a step [kW]": 4,
            "Fuel cell electricity produced [kWh]": 1.4,
            "Fuel cell heat produced [kWh]": 1,
            "PVT collector heat produced [kWh]": 0.2,
        }
    )
    assert drawn(results) == {"Wind turbine power [kW]": [0, 4, 2, 0], "Fuel cell power [kW]": [0.7] * 4}
    assert codes(results) == []


def test_a_generator_that_did_not_run_is_named():
    results = results_of("Generator:WindTurbine, Mill;")
    assert figures(generators, results) == {}
    assert [note.values for note in results.notes] == [{"kind": "Generator:WindTurbine", "names": ["MILL"]}]


def test_kinds_that_share_a_name_are_left_out_and_the_others_stay():
    objects = "Generator:WindTurbine, Twin; Generator:MicroTurbine, TWIN; Generator:FuelCell, Cell;"
    results = results_of(objects, {AC_POWER: {"TWIN": [1] * 4, "CELL": [500] * 4}})
    assert figures(generators, results) == {"Fuel cell electricity produced [kWh]": 1}
    assert [(note.code, note.values) for note in results.notes] == [
        ("metrics.generators_share_name", {"names": ["TWIN"]})
    ]


def test_with_a_battery_self_consumption_is_of_all_that_the_buses_supplied():
    series = {SUPPLIED: [-300, 0, 400, 600], CHARGE: [300, 100, 0, 0], DISCHARGE: [0, 0, 0, 600]}
    results = results_of(bus("AlternatingCurrentWithStorage", MILL), series, SOLD)
    assert figures(generators, results) | figures(batteries, results) == approx(
        {
            "Self-consumption of all generators and batteries [%]": 100 * (0.5 - 0.125) / 0.5,
            "Battery throughput [kWh]": 0.5,
            "Battery energy charged [kWh]": 0.2,
            "Battery energy discharged [kWh]": 0.3,
        }
    )


def test_beside_a_turbine_self_consumption_is_of_the_meter_of_production():
    meters = {"ElectricityProduced:Facility": [(7, 1.25 * KWH)], **SOLD}
    results = results_of(bus("AlternatingCurrent", ROOF, MILL), meters=meters)
    assert figures(generators, results) == approx({"Self-consumption of all generators [%]": 90})


def test_pv_alone_has_a_self_consumption_of_its_own():
    results = results_of(bus("AlternatingCurrent", ROOF), {DC_POWER: {"ROOF": [0, 250, 250, 0]}}, SOLD)
    assert figures(generators, results) == approx({"PV self-consumption [%]": 50})


@pytest.mark.parametrize(
    ("objects", "series", "meters"),
    [
        (bus("AlternatingCurrent", ROOF), {DC_POWER: {"ROOF": [0] * 4}}, SOLD),
        (bus("AlternatingCurrent", ROOF), {DC_POWER: {"ROOF": [100] * 4}}, {}),
        (bus("AlternatingCurrent", MILL), {}, SOLD),
        (bus("AlternatingCurrentWithStorage", MILL), {}, SOLD),
        ("", {}, SOLD),
    ],
)
def test_without_production_or_its_sale_there_is_no_self_consumption(objects, series, meters):
    assert figures(generators, results_of(objects, series, meters)) == {}


@pytest.mark.parametrize(
    ("objects", "variables"),
    [
        (bus("DirectCurrentWithInverter", ROOF), []),
        ("Generator:WindTurbine, Mill;", [AC_POWER]),
        ("Generator:MicroCHP, Engine;", [AC_POWER, HEAT]),
        (COLLECTOR, [HEAT]),
        (bus("AlternatingCurrentWithStorage", ROOF), [SUPPLIED, CHARGE, DISCHARGE]),
    ],
)
def test_the_outputs_follow_the_model(objects, variables):
    assert [name for each in (generators, batteries) for name in each.wanted(model(objects)).variables] == variables
