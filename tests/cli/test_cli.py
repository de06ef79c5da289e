import contextlib
import json
import os
import signal
import subprocess
import sys
import time

import pytest
from command_line import command
from helpers import (
    CHICAGO,
    ROOT,
    SHARED,
    eaplugin_command,
    needs_engine,
    needs_shared,
    office,
    results,
    run_period,
    write,
)

posix_only = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals or needs a pseudo-terminal")


@needs_engine
@pytest.mark.slow
def test_the_template_runs_on_a_station_from_any_folder(tmp_path):
    done = command("run", "idf_templates/daylighting.idf", "--station", 3630, "--step", 5)
    assert done.returncode == 0, done.stderr
    assert "SYNTHETIC" in done.stdout and "0 severe errors" in done.stdout and "daylighting-run" in done.stdout
    assert len((tmp_path / "daylighting-run" / "eplusout.csv").read_bytes().splitlines()) == 1 + 365 * 288


@needs_engine
def test_start_and_end_choose_the_days_and_an_upgrade_takes_one_line(tmp_path):
    model = write(tmp_path / "m.idf", office(run_period("01-01", "12-31")).replace("Version, 25.2", "Version, 24.2"))
    done = command("run", model, "--station", 3630, "--step", 30, "--start", "07-21", "--end", "07-22", "--out", "out")
    assert done.returncode == 0, done.stderr
    assert list(results(tmp_path / "out").index[[0, -1]]) == ["07-21 00:30", "07-22 24:00"]
    (line,) = (line for line in done.stdout.splitlines() if line.startswith("Upgrade"))
    assert "24.2 to 25.2" in line and "run.json" in line


@needs_engine
@needs_shared
@pytest.mark.slow
def test_a_real_jma_year_at_one_minute(tmp_path):
    model = write(tmp_path / "m.idf", office(run_period("2020-02-28", "2020-03-01")))
    done = command(
        "run", model, "--weather", SHARED / "data" / "jma_hourly" / "tokyo_2020.csv", "--step", 1, "--out", "out"
    )
    assert done.returncode == 0, done.stderr
    assert "hourly values observed" in done.stdout and "12 -> 60" in done.stdout


@needs_engine
def test_injecting_an_hourly_epw(tmp_path):
    model = write(tmp_path / "m.idf", office(run_period("07-01", "07-02")))
    assert command("run", model, "--weather", CHICAGO, "--mode", "inject", "--seed", 3, "--out", "out").returncode == 0
    record = json.loads((tmp_path / "out" / "run.json").read_bytes())
    assert (record["mode"], record["seed"], record["step"]) == ("inject", 3, 5)
    assert b"DATA PERIODS,1,1," in (tmp_path / "out" / "weather.epw").read_bytes()


@needs_engine
def test_a_failed_simulation_exits_with_1_and_no_traceback(tmp_path):
    done = command(
        "run", write(tmp_path / "m.idf", office(run_period("07-01", "07-01"), "Nonsense, [red]x;")), "--station", 3630
    )
    assert done.returncode == 1 and "Nonsense" in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "none.idf", "--station", 3630], "Cannot read the model none.idf"),
        (["export", "--out", "a.epw"], "--station 3630, or --weather FILE"),
        (["export", "--weather", "[b]none.csv", "--out", "a.epw"], "[b]none.csv"),
        (["export", "--station", 3630, "--step", 7, "--out", "a.epw"], "divide an hour"),
        (["export", "--station", 3630, "--out", "a.txt"], "--format epw"),
        (["stations", "Atlantis"], "No station matches"),
    ],
)
def test_bad_input_exits_with_2_and_one_line(tmp_path, arguments, message):
    done = command(*arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1) and message in done.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_without_an_engine_export_works_and_run_says_what_to_do(tmp_path):
    hidden = [sys.executable, "-c", "import sys; sys.modules['pyenergyplus'] = None; import eaplugin.__main__"]
    export = ["export", "--station", "札幌", "--step", "15", "--start", "12-31", "--end", "01-01", "--out", "new/a.epw"]
    assert subprocess.run([*hidden, *export]).returncode == 0
    assert len((tmp_path / "new" / "a.epw").read_bytes().splitlines()) == 8 + 2 * 96
    done = subprocess.run([*hidden, "run", "idf_templates/daylighting.idf", "--station", "3630"], capture_output=True)
    assert done.returncode == 2 and b"--energyplus DIR" in done.stderr


@pytest.mark.parametrize("encoding", ["cp932", "ascii"])
def test_stations_print_on_any_console(encoding):
    done = subprocess.run(
        eaplugin_command("stations", "sappo"), capture_output=True, env=os.environ | {"PYTHONIOENCODING": encoding}
    )
    assert done.returncode == 0 and b"460" in done.stdout and len(done.stdout.splitlines()) == 2


def start_long_run(tmp_path, **options):
    model = write(tmp_path / "m.idf", office(run_period("01-01", "04-30")))
    process = subprocess.Popen(
        eaplugin_command("run", model, "--station", 3630, "--step", 1, "--out", "out"), **options
    )
    while not list(tmp_path.glob("out/.*/eplusout.eso")):
        assert process.poll() is None
        time.sleep(0.05)
    return process


@needs_engine
@posix_only
@pytest.mark.slow
def test_ctrl_c_stops_the_run_and_leaves_nothing(tmp_path):
    usual = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}  # a background job ignores Ctrl-C
    process = start_long_run(tmp_path, stderr=subprocess.PIPE, start_new_session=True, **usual)
    os.killpg(process.pid, signal.SIGINT)
    assert b"Traceback" not in process.communicate()[1] and process.returncode == 130
    assert not (tmp_path / "out").exists()


@needs_engine
@posix_only
@pytest.mark.slow
def test_the_engine_ends_with_a_killed_parent(tmp_path):
    process = start_long_run(tmp_path)
    process.kill()
    process.wait()
    (output,) = tmp_path.glob("out/.incomplete-*/eplusout.eso")
    size = -1
    while size != (size := output.stat().st_size):
        time.sleep(1)
    assert not output.with_suffix(".end").exists() and not (tmp_path / "out" / "run.json").exists()


@needs_engine
@posix_only
@pytest.mark.slow
def test_a_terminal_shows_a_progress_bar(tmp_path):
    ours, theirs = os.openpty()
    words = eaplugin_command("run", write(tmp_path / "m.idf", office(run_period("01-01", "01-07"))), "--station", 3630)
    process = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=theirs, env=os.environ | {"TERM": "xterm"})
    os.close(theirs)
    shown = b""
    with os.fdopen(ours, "rb", buffering=0) as terminal, contextlib.suppress(OSError):
        while chunk := terminal.read(4096):
            shown += chunk
    assert process.wait() == 0 and b"Simulating" in shown and b"100%" in shown


@needs_engine
@pytest.mark.parametrize("example", sorted((ROOT / "examples").glob("*.py")), ids=lambda path: path.name)
@pytest.mark.slow
def test_examples_run(example):
    done = subprocess.run([sys.executable, example], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    assert "SYNTHETIC" in done.stdout
