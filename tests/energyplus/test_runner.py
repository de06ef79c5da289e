"""What a run does with a model before the engine starts: choices, notes and refusals."""

import pytest
from helpers import needs_engine, office, results, run_period, write
from numpy.testing import assert_allclose
from user_models import DAY, INSTALLATION, edits, needs_installation, schedule_file

import eaplugin
from eaplugin import InputError
from eaplugin.energyplus.engine.installation import find_engine
from eaplugin.energyplus.model.loading import load_model
from eaplugin.energyplus.run_options import RunOptions
from eaplugin.energyplus.runner import Run

pytestmark = needs_engine


@needs_installation
def test_another_installation_can_be_chosen(tmp_path, tokyo, monkeypatch):
    monkeypatch.setenv("EAPLUGIN_ENERGYPLUS", str(INSTALLATION))
    assert find_engine().folder == INSTALLATION.resolve()
    result = eaplugin.run(write(tmp_path / "m.idf", office(DAY)), tokyo, mode="inject")
    assert_allclose(results(result.directory).wind_speed, tokyo.frame("07-21", "07-21").wind_speed)
    with pytest.raises(InputError, match="not an EnergyPlus folder"):
        eaplugin.run("m.idf", tokyo, energyplus=tmp_path)


def test_weather_periods_that_are_switched_off_are_switched_on(tmp_path, tokyo):
    text = office(DAY, design_days=True).replace("No, No, No, Yes, Yes", "No, No, No, Yes, NO")
    result = eaplugin.run(write(tmp_path / "m.idf", text), tokyo)
    assert len(results(result.directory)) == 2 * 288
    assert [edit["object"] for edit in edits(result)] == ["SimulationControl"]


def test_a_model_without_a_version_is_noted(tmp_path, tokyo):
    loaded = load_model(write(tmp_path / "m.idf", office(DAY, without=["Version"])))
    run = Run(loaded, tokyo, find_engine(), RunOptions())
    assert [note.code for note in run.model.notes] == ["upgrade.no_version"]


def test_design_days_of_another_place_and_no_run_period_are_noted(tmp_path):
    weather = eaplugin.WeatherProvider.from_station("Sapporo", 60)
    notes = eaplugin.run(write(tmp_path / "m.idf", office(design_days=True)), weather).record["notes"]
    assert "no RunPeriod" in notes[0]
    notes = eaplugin.run(write(tmp_path / "m.idf", office(DAY, design_days=True)), weather).record["notes"]
    assert "for Tokyo, 830 km from Sapporo" in notes[0]


@pytest.mark.parametrize(
    ("text", "mode", "message"),
    [
        (office(DAY).replace("25.2;", "8.1;"), "auto", r"EnergyPlus 8\.1.* 8\.9"),
        (office(run_period("02-30", "03-01")), "auto", "no real begin date"),
        (office(run_period("2020-02-29", "2020-03-01")), "auto", "RunPeriod Period cannot run.*no 02-29"),
        (office(DAY, schedule_file("none.csv")), "auto", "Schedule:File Read needs none.csv"),
        (office(DAY, "PerformancePrecisionTradeoffs, No, ScriptF, Mode03;"), "auto", "forces steps of one hour"),
        (office(DAY, "Site:Location, Denver, 39.7, -104.8, -7, 1726, Yes;"), "auto", "keeps the sun at Denver"),
        (
            office(DAY, "EnergyManagementSystem:Actuator, A, Environment, Weather Data, Wind Speed;"),
            "inject",
            "--mode epw",
        ),
        (office(DAY), "fast", "mode must be"),
        ("just words", "auto", "not an EnergyPlus model"),
        ('{"Version": ', "auto", "line 1 is not valid JSON"),
        ('{"Version": 25}', "auto", "not an epJSON model"),
    ],
    ids=lambda value: value[:24] if len(value) < 90 else "",
)
def test_models_that_cannot_run_are_refused_and_leave_nothing(tmp_path, tokyo, text, mode, message):
    with pytest.raises(InputError, match=message):
        eaplugin.run(write(tmp_path / "m.idf", text), tokyo, mode=mode)
    assert [path.name for path in tmp_path.iterdir()] == ["m.idf"]
