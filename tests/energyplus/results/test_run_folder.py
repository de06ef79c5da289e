"""A run never costs a user a file, and a failed one never looks complete."""

import json
from pathlib import Path

import pytest
from helpers import needs_engine, office, results, run_period, write

import eaplugin
from eaplugin import InputError, SimulationError
from eaplugin.energyplus import weather_files
from eaplugin.energyplus.engine import worker

pytestmark = needs_engine

MODEL = office(run_period("07-21", "07-22"))


@pytest.fixture
def model(tmp_path):
    return write(tmp_path / "office.idf", MODEL)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def record_in(folder):
    return json.loads((folder / "run.json").read_bytes())


def test_the_record_tells_what_was_run(model, leap_jma):
    result = eaplugin.run(model, eaplugin.WeatherProvider.from_file(leap_jma, 10, seed=4))
    record = record_in(result.directory)
    assert record == result.record | {"format": "eaplugin-run", "format_version": 1, "files": record["files"]}
    assert (record["status"], record["seed"], record["step"], record["mode"]) == ("complete", 4, 10, "epw")
    assert record["versions"]["energyplus"] == "25.2.0" and record["source"]["nature"] == "observed"
    assert record["shares_by_element"]["temp_air"] == pytest.approx(
        {"observed": 1 / 6, "filled": 0, "synthesized": 5 / 6}, abs=1e-6
    )
    assert {"eplusout.err", "eplusout.eso", "weather.epw", "in.idf"} < set(record["files"])
    assert set(contents(result.directory)) == {*record["files"], "run.json"}


def test_the_record_has_the_days_asked_for_and_a_code_for_each_note(model, tokyo):
    write(model, office(run_period("01-01", "12-31"), without=["Daylighting"]))
    result = eaplugin.run(model, tokyo, illuminance="weather", start="07-21", end="07-21")
    record = record_in(result.directory)
    assert (record["start"], record["end"], record["error_code"]) == ("07-21", "07-21", None)
    assert len(results(result.directory)) == 288
    notes = {code["code"]: note for code, note in zip(record["note_codes"], record["notes"], strict=True)}
    assert "no daylighting controls" in notes["run.no_daylighting"]


def test_each_run_without_a_folder_gets_a_new_one(model, tokyo):
    assert [eaplugin.run(model, tokyo).directory.name for _ in range(2)] == ["office-run", "office-run-2"]


def test_a_second_run_replaces_the_first_and_leaves_other_files(model, tokyo, tmp_path):
    write(tmp_path / "out" / "notes.txt", "mine")
    eaplugin.run(model, tokyo, out="out")
    write(model, MODEL.replace("OutputControl:Files, Yes;", ""))
    eaplugin.run(model, tokyo, out="out", mode="inject")
    files = contents(tmp_path / "out")
    assert (
        files["notes.txt"] == b"mine"
        and "eplusout.csv" not in files
        and record_in(tmp_path / "out")["mode"] == "inject"
    )


@pytest.mark.parametrize("name", ["weather.epw", "eplusout.csv", "run.json", "in.idf"])
def test_a_user_s_file_is_never_overwritten(model, tokyo, tmp_path, name):
    write(tmp_path / "out" / name, "{}")
    with pytest.raises(InputError, match=f"{name} would be overwritten"):
        eaplugin.run(model, tokyo, out="out")
    assert contents(tmp_path / "out") == {name: b"{}"}


def test_a_result_that_the_user_has_edited_or_gives_as_input_is_theirs(model, tokyo, tmp_path):
    eaplugin.run(model, tokyo, out="out")
    with pytest.raises(InputError, match="is an input of this run"):
        eaplugin.run("out/in.idf", tokyo, out="out")
    write(tmp_path / "out" / "eplusout.csv", "my sums")
    with pytest.raises(InputError, match="has changed since"):
        eaplugin.run(model, tokyo, out="out")


def test_a_file_that_appears_during_the_run_is_kept_and_so_are_the_results(model, tokyo, tmp_path):
    def meddle(stage, share):
        write(tmp_path / "out" / "weather.epw", "mine")

    with pytest.raises(InputError, match="the results are in"):
        eaplugin.run(model, tokyo, out="out", progress=meddle)
    assert (tmp_path / "out" / "weather.epw").read_bytes() == b"mine"
    assert record_in(next((tmp_path / "out").glob("results-*")))["status"] == "complete"


def test_a_result_that_is_open_elsewhere_costs_neither_run(model, tokyo, tmp_path, monkeypatch):
    eaplugin.run(model, tokyo, out="out")
    before, replace = contents(tmp_path / "out"), Path.replace

    def locked(path, target):
        if path == tmp_path / "out" / "eplusout.eso":
            raise PermissionError
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match=r"eplusout\.eso is in use"):
        eaplugin.run(model, tokyo, out="out")
    assert {name: (tmp_path / "out" / name).read_bytes() for name in before} == before
    assert record_in(next((tmp_path / "out").glob("results-*")))["status"] == "complete"


def test_a_failed_run_shows_its_errors_and_keeps_no_results(model, tokyo, tmp_path):
    eaplugin.run(model, tokyo, out="out")
    write(model, MODEL.replace("Construction, Window, Double glazing", "Construction, Window, Triple glazing"))
    with pytest.raises(SimulationError, match=r"(?i)Severe: .*triple glazing"):
        eaplugin.run(model, tokyo, out="out")
    assert set(contents(tmp_path / "out")) == {"run.json", "eplusout.err", "in.idf", "weather.epw"}
    assert record_in(tmp_path / "out")["status"] == "failed"
    assert record_in(tmp_path / "out")["error_code"] == "run.stopped"


def test_a_failure_in_the_callback_stops_the_run_and_is_raised(model, tokyo, tmp_path, monkeypatch):
    real = weather_files.write_weather

    def lose_the_second_day(folder, *arguments):
        real(folder, *arguments)
        (folder / worker.VALUES).write_bytes((folder / worker.VALUES).read_bytes()[: 288 * 7 * 8])

    monkeypatch.setattr(weather_files, "write_weather", lose_the_second_day)
    with pytest.raises(SimulationError, match=r"Injecting the weather .*failed.*EOFError"):
        eaplugin.run(model, tokyo, out="out", mode="inject")
    assert record_in(tmp_path / "out")["status"] == "failed"
    assert not any(b"Completed Successfully" in content for content in contents(tmp_path / "out").values())


def test_an_interrupted_run_leaves_the_earlier_one_as_it_was(model, tokyo, tmp_path):
    eaplugin.run(model, tokyo, out="out")
    before = contents(tmp_path / "out")

    def interrupt(stage, share):
        if stage == "simulation":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        eaplugin.run(write(model, office(run_period("01-01", "03-31"))), tokyo, out="out", progress=interrupt)
    assert contents(tmp_path / "out") == before
