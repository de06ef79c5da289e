"""The ways to make a figure of a series."""

import numpy as np
from made_up_results import KWH, model, results_of

from eaplugin.studies.metrics.results import has_kind, variables_of


def test_a_power_adds_up_to_kilowatt_hours_by_month():
    energy = results_of(months=[1, 1, 2, 12]).energy("E", np.array([1000.0, 3000, 8000, 500]))
    assert (energy.name, energy.unit, energy.value) == ("E", "kWh", 6.25)
    assert energy.months.tolist() == [2, 4, *[0] * 9, 0.25]


def test_a_meter_s_months_of_several_years_add_up():
    results = results_of(meters={"Gas": [(1, 2 * KWH), (3, 5 * KWH), (1, 4 * KWH)]})
    gas = results.metered("G", "Gas")
    assert (gas.name, gas.unit, gas.value) == ("G", "kWh", 11)
    assert gas.months.tolist() == [6, 0, 5, *[0] * 9]
    assert results.metered("C", "Coal") is None


def test_a_step_belongs_to_the_hour_in_which_it_ends():
    results = results_of(minutes=[539, 540, 541, 1019, 1020, 1021])
    assert results.between(9, 17).tolist() == [False, False, True, True, True, False]


def test_objects_are_added_once_each_and_only_if_they_report():
    results = results_of(series={"P": {"A": [1, 2, 3, 4], "B": [10, 20, 30, 40], "C": [7, 7, 7, 7]}})
    assert results.of_objects("P", ["A", "B", "A", "Absent"]).tolist() == [11, 22, 33, 44]
    assert results.of_objects("P", ["Absent"]) is None
    assert results.of_objects("Q", ["A"]) is None


def test_changes_are_a_mean_over_places_and_the_first_step_is_none():
    states = [np.array([True, False, True, False]), np.array([False, True, True, True])]
    assert results_of().changes("C", states).value == (3 + 1) / 2
    assert results_of().changes("C", states, np.array([True, False, True, True])).value == 2 / 2


def test_a_ramp_is_the_change_from_the_step_before():
    assert results_of().outputs.ramps(np.array([5.0, 7, 3, 4])).tolist() == [0, 2, 4, 1]


def test_variables_are_chosen_by_the_beginnings_of_kinds():
    fan = model("Fan:OnOff, F;")
    assert has_kind(fan, "pump:", "fan:")
    assert not has_kind(fan, "onoff")
    assert variables_of(fan, {"Flow": ("fan:",), "Head": ("pump:",)}) == ["Flow"]
