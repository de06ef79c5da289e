"""Two runs with one folder: neither costs the other its results."""

import subprocess
import sys
from pathlib import Path

import pytest
from helpers import needs_engine, office, run_period, write

import eaplugin
from eaplugin import InputError
from eaplugin.energyplus.results import locks
from eaplugin.energyplus.results.folder import ResultFolder

HOLD = """
import sys
from pathlib import Path
from eaplugin.energyplus.results.folder import ResultFolder
with ResultFolder(Path("out"), "") as folder:
    (folder.work / "eplusout.eso").write_bytes(b"first")
    print(flush=True)
    sys.stdin.read()
    folder.publish({})
"""


@pytest.fixture
def first_run():
    """Another process at work in `out`. It finishes when its input is closed."""
    with subprocess.Popen([sys.executable, "-c", HOLD], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline()
        yield process


def publish(folder, content):
    (folder.work / "eplusout.eso").write_bytes(content)
    folder.publish({})


@needs_engine
@pytest.mark.parametrize("job", ["run", "compare", "sweep"])
def test_a_second_job_is_refused_and_the_first_ends_whole(first_run, tokyo, tmp_path, job):
    model = write(tmp_path / "m.idf", office(run_period("07-21", "07-21")))
    with pytest.raises(InputError) as caught:
        getattr(eaplugin, job)(model, tokyo, out="out")
    assert caught.value.code == "folder.in_use"
    first_run.communicate()
    assert sorted(path.name for path in Path("out").iterdir()) == ["eplusout.eso", "run.json"]
    assert Path("out/eplusout.eso").read_bytes() == b"first"


def test_a_killed_run_does_not_hold_its_folder(first_run):
    first_run.kill()
    first_run.wait()
    with ResultFolder(Path("out"), "") as folder:
        publish(folder, b"second")
    assert Path("out/eplusout.eso").read_bytes() == b"second"


def test_two_runs_of_one_process_see_each_other():
    with ResultFolder(Path("out"), ""), pytest.raises(InputError, match="Another run"):
        ResultFolder(Path("out"), "")


def test_on_a_drive_without_locks_both_results_are_kept(monkeypatch):
    monkeypatch.setattr(locks, "is_claimed", lambda folder: False)
    with ResultFolder(Path("out"), "") as slow, ResultFolder(Path("out"), "") as quick:
        publish(quick, b"quick")
        with pytest.raises(InputError) as caught:
            publish(slow, b"slow")
    assert caught.value.code == "folder.written_meanwhile"
    assert Path("out/eplusout.eso").read_bytes() == b"quick"
    assert (caught.value.message.values["kept"] / "eplusout.eso").read_bytes() == b"slow"
