"""The PV metrics, on half-hourly powers whose figures are worked out by hand."""

import numpy as np
import pytest
from made_up_results import bus, codes, drawn, figures, model, results_of
from pytest import approx

from eaplugin.studies.metrics import pv
from eaplugin.studies.metrics.load_centers import AC_POWER, DC_POWER, load_centers

TAKEN = "Inverter DC Input Electricity Rate"
GIVEN = "Inverter AC Output Electricity Rate"
ARRAY = "Generator:PVWatts, Roof, 5, 2000;"
ROOF = "Roof, Generator:PVWatts, 9999"
MILL = "Mill, Generator:WindTurbine, 5000"
STEEP = "PV ramps above 10 % of the rating in a step [times]"


def flows(made, taken, given, wind=None):
    series = {DC_POWER: {"ROOF": made}, TAKEN: {"INVERTER 1": taken}, GIVEN: {"INVERTER 1": given}}
    return series | ({AC_POWER: {"MILL": wind}} if wind else {})


def test_an_array_on_its_own_inverter():
    """The inverter gives 90 % of its input up to 900 W. The rating is 2000 W, so a ramp of 200 W is not yet steep."""
    made = [0, 500, 1200, 1500, 800, 600]
    series = flows(made, made, [0, 450, 900, 900, 720, 520])
    results = results_of(ARRAY + bus("DirectCurrentWithInverter", ROOF), series, minutes=range(30, 181, 30))
    assert figures(pv, results) == approx(
        {
            "PV DC energy [kWh]": 2.3,
            "PV AC energy [kWh]": 1.745,
            "Inverter losses, clipping included [kWh]": 0.555,
            "PV energy clipped [kWh]": (180 + 450) / 2000,
            STEEP: 2,
            "Largest PV ramp in a step [kW]": 0.45,
        }
    )
    assert drawn(results) == {"PV power [kW]": [0, 0.45, 0.9, 0.9, 0.72, 0.52]}
    assert codes(results) == []


def test_an_array_without_an_inverter_or_a_rating():
    objects = "Generator:Photovoltaic, Roof;" + bus("AlternatingCurrent", "Roof, Generator:Photovoltaic, ")
    results = results_of(objects, {DC_POWER: {"ROOF": [0, 400, 1000, 600]}})
    assert figures(pv, results) == approx({"PV DC energy [kWh]": 1, "Largest PV ramp in a step [kW]": 0.6})
    assert [each.tolist() for each in pv.flows_of(results)[1:3]] == [[0] * 4] * 2


def test_a_battery_before_the_inverter_takes_and_gives_what_is_not_pv():
    """In turn: the battery takes all, takes half, gives as much as the array, and gives alone."""
    series = flows(made=[1000, 1000, 400, 0], taken=[0, 500, 800, 700], given=[0, 450, 640, 610])
    results = results_of(ARRAY + bus("DirectCurrentWithInverterDCStorage", ROOF), series)
    found = figures(pv, results)
    assert found["PV AC energy [kWh]"] == approx((450 + 320) / 2000)
    assert found["PV energy sent to the battery before the inverter [kWh]"] == approx((1000 + 500) / 2000)
    assert drawn(results) == {"PV power [kW]": [0.85, 0.9, 0.32, 0]}  # 0.85 is the mean efficiency
    assert codes(results) == ["metrics.battery_before_inverter"]


def test_an_inverter_that_never_runs_loses_nothing_of_the_array_s_ramps():
    series = flows(made=[0, 1000, 400, 0], taken=[0] * 4, given=[0] * 4)
    results = results_of(ARRAY + bus("DirectCurrentWithInverterDCStorage", ROOF), series)
    assert figures(pv, results)["Largest PV ramp in a step [kW]"] == 1


def test_a_turbine_on_the_same_inverter_has_its_part_of_output_and_clipping():
    series = flows([0.25, 250, 600, 400], [0.5, 500, 1200, 1600], [0.4, 450, 900, 900], wind=[0.25, 250, 600, 1200])
    found = pv.flows_of(results_of(ARRAY + bus("DirectCurrentWithInverter", ROOF, MILL), series))
    assert found.delivered == approx([0.2, 225, 450, 225])
    assert found.clipped == approx([0, 0, 180 / 2, 540 / 4])
    assert found.stored == approx([0, 0, 0, 0])


def test_two_buses_add_up_unless_one_is_not_reported():
    objects = ARRAY + "Generator:PVWatts, Wall, 5, 100;" + bus("DirectCurrentWithInverter", ROOF)
    objects += bus("AlternatingCurrent", "Wall, Generator:PVWatts, 100", number=2)
    objects += bus("AlternatingCurrent", MILL, number=3)
    series = flows([10, 20, 30, 40], [10, 20, 30, 40], [9, 18, 27, 36])
    assert pv.flows_of(results_of(objects, series)) is None
    series[DC_POWER]["WALL"] = [1, 1, 1, 1]
    assert pv.flows_of(results_of(objects, series)).delivered.tolist() == [10, 19, 28, 37]


@pytest.mark.parametrize("lacking", [TAKEN, GIVEN, AC_POWER])
def test_without_all_flows_of_a_bus_only_the_dc_energy_is_given(lacking):
    series = flows([500] * 4, [600] * 4, [540] * 4, wind=[100] * 4)
    del series[lacking]
    results = results_of(ARRAY + bus("DirectCurrentWithInverter", ROOF, MILL), series)
    assert figures(pv, results) == {"PV DC energy [kWh]": 1}


def test_an_inverter_without_pv_has_its_losses():
    series = {TAKEN: [1000] * 4, GIVEN: [750] * 4}
    assert figures(pv, results_of(series=series)) == {"Inverter losses, clipping included [kWh]": 0.5}
    assert figures(pv, results_of(series={TAKEN: [1000] * 4})) == {}
    assert figures(pv, results_of(series={GIVEN: [1000] * 4})) == {}


@pytest.mark.parametrize(
    ("ac", "dc", "expected"),
    [
        ([0, 450, 900, 900], [0, 500, 1200, 1500], [0, 0, 180, 450]),
        ([0.25, 0.5, 0.5], [0.5, 2, 3], [0, 0.5, 1]),
        ([450, 900, 900 - 1e-8], [500, 1200, 1500], [0, 180, 450]),  # at the limit but for rounding
        ([450, 900, 900], [500, 950, 1500], [0, 0, 450]),  # more efficient at the limit than below it
        ([490, 900, 900], [500, 1000, 1000], [0, 0, 0]),  # a level input, as from a battery
        ([490, 900, 900], [500, 1000, 1000 + 1e-8], [0, 0, 0]),
        ([0, 900, 900], [20, 1200, 1500], [0, 0, 0]),  # no efficiency is known
        ([10, 900, 900], [0, 1200, 1500], [0, 0, 0]),
        ([-5, -5, -5], [0, 1, 2], [0, 0, 0]),  # standing by
    ],
)
def test_clipping_is_the_input_beyond_the_limit_at_the_efficiency_below_it(ac, dc, expected):
    assert pv.clipped(np.array(ac, float), np.array(dc, float)).tolist() == approx(expected)


@pytest.mark.parametrize(
    ("objects", "watts"),
    [
        (ARRAY + "ElectricLoadCenter:Inverter:PVWatts, Inverter 1, 1.6;", 2000 / 1.6),
        (ARRAY + "ElectricLoadCenter:Inverter:PVWatts, Inverter 1;", 2000 / 1.1),
        (ARRAY, 2000),
        ("Generator:PVWatts, Roof;", 0),
        ("Generator:Photovoltaic, Roof;", 9999),
    ],
)
def test_the_rating_is_the_arrays_alone(objects, watts):
    assert pv.rating(model(objects, bus("DirectCurrentWithInverter", ROOF, MILL))) == approx(watts)


def test_the_outputs_follow_the_model():
    assert pv.wanted(model(ARRAY)).variables == [DC_POWER]
    assert pv.wanted(model("ElectricLoadCenter:Inverter:Simple, Inverter;")).variables == [GIVEN, TAKEN]


@pytest.mark.parametrize(
    ("kind", "generators", "inverter", "has_battery", "is_shared"),
    [
        ("AlternatingCurrent", [ROOF, MILL], "", False, False),
        ("AlternatingCurrentWithStorage", [ROOF], "", True, False),
        ("DirectCurrentWithInverter", [ROOF], "INVERTER 1", False, False),
        ("DirectCurrentWithInverter", [ROOF, MILL], "INVERTER 1", False, True),
        ("DirectCurrentWithInverterACStorage", [ROOF], "INVERTER 1", True, False),
        ("directcurrentwithinverterdcstorage", [ROOF], "INVERTER 1", True, True),
    ],
)
def test_a_bus_knows_what_shares_its_inverter(kind, generators, inverter, has_battery, is_shared):
    (center,) = load_centers(model(bus(kind, *generators)))
    assert (center.inverter, center.has_battery, center.shares_inverter) == (inverter, has_battery, is_shared)
    assert center.arrays == ["ROOF"]
    assert center.other_generators == (["MILL"] if MILL in generators else [])
