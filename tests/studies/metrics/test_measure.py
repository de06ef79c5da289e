"""Asking a model for the outputs of the metrics, and measuring an eplusout.eso that is written by hand."""

from types import SimpleNamespace

import pytest
from helpers import run_period, write
from made_up_results import model
from pytest import approx

from eaplugin import InputError
from eaplugin.energyplus.results import eso_file
from eaplugin.studies import metrics

DAY = run_period("07-21", "07-21")
LEAK = "ZoneInfiltration:FlowCoefficient, Leak;"
SUN = ["Site Direct Solar Radiation Rate per Area", "Site Diffuse Solar Radiation Rate per Area"]


def dictionary(air_changes):
    return f"""Program Version,EnergyPlus
7,1,Environment,Site Solar Altitude Angle [deg] !TimeStep
8,1,Environment,{SUN[0]} [W/m2] !TimeStep
9,1,Environment,{SUN[1]} [W/m2] !TimeStep
10,1,ROOM,{air_changes} [ach] !TimeStep
11,1,Electricity:Facility [J] !Each Call
12,9,Electricity:Facility [J] !Monthly [Value,Min,Day,Hour,Minute,Max,Day,Hour,Minute]
End of Data Dictionary
"""


def environment(title):
    return f"""1,{title},  35.69, 139.75,   9.00,  25.20
2,1, 7,21, 0, 1, 0.00,30.00,Friday
7,30.0
8,800.0
9,100.0
10,0.49
11,1800000.0
2,1, 7,21, 0, 1,30.00,60.00,Friday
7,90.0
8,600.0
9,100.0
10,0.51
11,5400000.0
4,1, 7
12,7200000.0,1800000.0,21,1,30,5400000.0,21,1,60
"""


def measured(folder, text, *objects, version="25.2"):
    write(folder / "eplusout.eso", f"{text}End of Data\n")
    run = SimpleNamespace(model=model(DAY, *objects, version=version), illuminance_ratio=None)
    return metrics.measure(run, SimpleNamespace(directory=folder))


@pytest.mark.parametrize("bytes_at_once", [1, 100, 10_000])
def test_only_the_run_periods_count_however_the_file_is_cut(tmp_path, monkeypatch, bytes_at_once):
    monkeypatch.setattr(eso_file, "_BYTES_AT_ONCE", bytes_at_once)
    titles = ["HOT HVAC Sizing Pass 1", "HOT", "Warmup {1} PERIOD", "Warmup {2} PERIOD", "PERIOD"]
    text = dictionary("Zone Infiltration Current Density Air Change Rate") + "".join(map(environment, titles))
    found = measured(tmp_path, text, LEAK, "SizingPeriod:DesignDay, Hot;")
    assert {metric.name: metric.value for metric in found.metrics} == approx(
        {
            "Solar energy received, horizontal": 0.6,
            "Solar energy received, direct normal": 0.7,
            "Total electricity": 2,
            "Peak electricity": 3,
            "Peak electricity, 30-minute mean": 3,
            "Air changes with outdoor air, mean of the zones": 0.5,
            "Time below 0.5 air changes an hour, per zone": 0.5,
        }
    )
    assert found.steps.dates() == [(7, 21)]
    assert found.steps.minute.tolist() == [30, 60]
    assert found.series["Electricity demand"].values == approx([1, 3])
    assert found.notes == []


@pytest.mark.parametrize(
    ("version", "reported", "missing"),
    [
        ("24.2", "Zone Infiltration Air Change Rate", []),
        ("24.2", "Something Else", [["Zone Infiltration Current Density Air Change Rate"]]),
        ("25.2", "Something Else", []),
    ],
)
def test_what_another_engine_does_not_report_is_named(tmp_path, version, reported, missing):
    found = measured(tmp_path, dictionary(reported) + environment("PERIOD"), LEAK, version=version)
    assert [note.values["outputs"] for note in found.notes] == missing


def test_a_run_of_design_days_alone_is_refused(tmp_path):
    with pytest.raises(InputError) as refused:
        measured(tmp_path, dictionary("Air") + environment("HOT"), "SizingPeriod:DesignDay, Hot;")
    assert refused.value.code == "metrics.no_day"


def test_the_outputs_are_asked_for_by_the_engine_s_own_names():
    old = model(DAY, LEAK, "SteamEquipment, Kettle; OutputControl:Files, Yes, , No;", version="23.1")
    metrics.ask(old)
    assert [item["variable_name"] for item in old.items("Output:Variable")] == [
        "Site Solar Altitude Angle",
        *SUN,
        "Zone Infiltration Air Change Rate",
    ]
    meters = [(item["key_name"], item["reporting_frequency"]) for item in old.items("Output:Meter")]
    assert meters == [("*", "Monthly"), ("Steam:Facility", "Timestep")]
    (files,) = old.items("OutputControl:Files")
    assert (files["output_csv"], files["output_eso"]) == ("No", "Yes")


def test_a_model_without_a_run_period_is_refused():
    with pytest.raises(InputError) as refused:
        metrics.ask(model())
    assert refused.value.code == "metrics.no_run_period"
