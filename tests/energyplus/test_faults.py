"""Full disks, kills, crashes, runs at the same time, and Japanese Windows's paths and console."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from engine_weather import shed
from helpers import cli, eaplugin_command, jma_text, made_up_weather, needs_engine, office, run_period, write

import eaplugin
from eaplugin import SimulationError, WeatherProvider

posix_only = pytest.mark.skipif(os.name != "posix", reason="it uses POSIX's signals and limits")


def with_room_for(size):
    """Let a command's files grow no larger, as on a full disk."""
    import resource

    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))}


def files_in(folder):
    return sorted(path.name for path in folder.rglob("*") if path.is_file())


@posix_only
@pytest.mark.parametrize("name", ["a.epw", "a.parquet", "minutes.py"])
def test_a_full_disk_leaves_the_earlier_export(tokyo, tmp_path, name):
    before = {path: path.read_bytes() for path in eaplugin.export(tokyo, name, start="07-01", end="07-01")}
    done = cli("export", "--station", 3630, "--out", name, **with_room_for(300_000))
    assert (done.returncode, done.stderr.count("\n")) == (2, 1) and "Cannot write" in done.stderr
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@needs_engine
@posix_only
def test_a_disk_that_fills_during_the_simulation_leaves_the_earlier_run(tmp_path, tokyo):
    model = write(tmp_path / "m.idf", office(run_period("07-01", "07-07")))
    before = {path: path.read_bytes() for path in eaplugin.run(model, tokyo, out="out").directory.iterdir()}
    done = cli("run", model, "--station", 3630, "--mode", "inject", "--out", "out", **with_room_for(200_000))
    assert done.returncode == 1 and "could not write all of eplusout.eso" in done.stderr
    assert {path: path.read_bytes() for path in (tmp_path / "out").iterdir()} == before


@posix_only
def test_a_killed_export_leaves_nothing_that_looks_whole(tmp_path):
    process = subprocess.Popen(eaplugin_command("export", "--station", 3630, "--step", 1, "--out", "a.csv"))
    while not any(path.stat().st_size for path in tmp_path.glob(".incomplete-*")):
        assert process.poll() is None
        time.sleep(0.01)
    process.kill()
    process.wait()
    assert not (tmp_path / "a.csv").exists()


@needs_engine
@pytest.mark.slow
def test_two_runs_at_once_do_not_disturb_each_other(tmp_path):
    model = write(tmp_path / "m.idf", office(run_period("07-01", "07-07")))
    commands = [eaplugin_command("run", model, "--station", 3630, "--seed", seed) for seed in (1, 2)]
    assert [each.wait() for each in [subprocess.Popen(command) for command in commands]] == [0, 0]
    records = [json.loads(path.read_bytes()) for path in tmp_path.glob("m-run*/run.json")]
    alone = eaplugin.run(model, WeatherProvider.from_station(3630, seed=2)).directory
    together = next(record for record in records if record["seed"] == 2)
    assert len(records) == 2
    assert together["files"]["weather.epw"] == json.loads((alone / "run.json").read_bytes())["files"]["weather.epw"]


@needs_engine
@posix_only
def test_a_crash_of_the_engine_is_an_exception_in_the_caller(tmp_path, tokyo, monkeypatch):
    started, start = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: started.append(start(*a, **k)) or started[-1])

    def crash(stage, share):
        if stage == "simulation" and share > 0:
            started[-1].send_signal(signal.SIGSEGV)

    with pytest.raises(SimulationError, match="ended abruptly"):
        eaplugin.run(write(tmp_path / "m.idf", office(run_period("01-01", "12-31"))), tokyo, out="out", progress=crash)
    assert "eplusout.eso" not in files_in(tmp_path / "out")


@needs_engine
def test_the_engine_s_crash_at_an_annual_output_in_its_csv_comes_with_advice(tmp_path, tokyo):
    annual = "OutputControl:Files, Yes; Output:Variable, *, Site Wind Speed, Annual;"
    with pytest.raises(SimulationError, match="Change Annual to RunPeriod"):
        eaplugin.run(write(tmp_path / "m.idf", shed(run_period("12-31", "12-31"), annual)), tokyo)


@needs_engine
@pytest.mark.parametrize("command", ["run", "compare", "sweep"])
def test_japanese_paths_on_a_cp932_console(tmp_path, command):
    folder = tmp_path / "設計 資料 ①"
    model = write(folder / "事務所 é.idf", "! 南向きの部屋\n" + office(run_period("07-01", "07-01")), "cp932")
    weather = write(folder / "東京 2020.csv", jma_text(made_up_weather("2020-07-01", 2)), "cp932")
    line = [sys.executable, "-X", "warn_default_encoding", *eaplugin_command(command, model)[1:]]
    done = subprocess.run(
        [*line, "--weather", weather, "--out", "結果 表"],
        cwd=folder,
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "cp932"},
    )
    assert done.returncode == 0 and "結果 表" in done.stdout.decode("cp932"), done.stderr.decode("cp932")
    assert not [
        line for line in done.stderr.splitlines() if b"EncodingWarning" in line and b"site-packages" not in line
    ]


@pytest.mark.parametrize("arguments", [["--help"], ["stations", "Tokyo"]])
def test_help_and_stations_load_neither_pvlib_nor_the_engine(arguments):
    done = subprocess.run([sys.executable, "-X", "importtime", "-m", "eaplugin", *arguments], capture_output=True)
    assert done.returncode == 0 and b"eaplugin.cli" in done.stderr
    assert b"pvlib" not in done.stderr and b"energyplus" not in done.stderr
