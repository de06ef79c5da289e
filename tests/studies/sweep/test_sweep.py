import gc
import json
import os
import shutil
import signal
import subprocess
import sys
import time
import weakref

import idfkit
import pandas as pd
import pytest
from command_line import command
from helpers import eaplugin_command, epw_text, made_up_weather, needs_engine, template, write
from pandas.testing import assert_frame_equal

import eaplugin
from eaplugin import InputError
from eaplugin.energyplus import passes, weather_files
from eaplugin.energyplus.engine.installation import find_engine
from eaplugin.energyplus.run_options import RunOptions
from eaplugin.studies.sweep import weathers
from eaplugin.studies.sweep.cases import Outcome
from eaplugin.studies.sweep.entries import Entries
from eaplugin.studies.sweep.store import stored

pytestmark = needs_engine

RATIO = "ElectricLoadCenter:Inverter:PVWatts.Inverter.DC to AC Size Ratio"
MAY = ("--start", "05-01", "--end", "05-31")
COMMAND = ("sweep", "m.idf", "--station", "Tokyo,札幌", "--step", "5,15", "--vary", f"{RATIO}=1.2,2", *MAY)


@pytest.fixture(autouse=True)
def model(tmp_path):
    """The PV template, with its load in a file beside it."""
    write(tmp_path / "load.csv", "0.5\n" * 8760)
    text = template("pv", "05-01", "05-01").replace("Electricity, Use,", "Electricity, From file,")
    return write(tmp_path / "m.idf", text + "Schedule:File, From file, Fraction, load.csv, 1, 0, 8760;")


@pytest.fixture(scope="module")
def tables():
    return {}


@pytest.fixture
def whole(tables):
    """The table of an undisturbed sweep."""
    if not tables:
        done = command(*COMMAND, "--out", "whole")
        assert done.returncode == 0 and "8 run, 0 kept" in done.stdout and "SYNTHETIC" in done.stdout, done.stderr
        tables["whole"] = pd.read_csv("whole/sweep.csv")
    return tables["whole"]


def wait_for_cases(process, folder, count):
    while len(list(folder.glob("cases/*/case.json"))) < count:
        assert process.poll() is None
        time.sleep(0.02)


@pytest.mark.slow
def test_a_killed_sweep_resumes_to_the_same_table(whole, tmp_path):
    clipped = whole[whole.metric == "PV energy clipped"].pivot_table("value", ["station", "step"], RATIO)
    assert clipped.shape == (4, 2) and (clipped[2] > clipped[1.2]).all()
    process = subprocess.Popen(eaplugin_command(*COMMAND, "--jobs", 1))
    wait_for_cases(process, tmp_path / "sweep", 3)
    process.kill()
    process.wait()
    assert not (tmp_path / "sweep" / "sweep.csv").exists()
    done = command(*COMMAND)
    assert done.returncode == 0 and " 0 kept" not in done.stdout, done.stderr
    assert_frame_equal(pd.read_csv("sweep/sweep.csv"), whole)
    assert not list((tmp_path / "sweep").glob(".incomplete*"))


def test_no_more_engines_run_at_once_than_jobs(model, tokyo, monkeypatch):
    running, most, real = [], [], passes.one_pass

    def counted(*given):
        running.append(given)
        most.append(len(running))
        simulated = real(*given)
        running.pop()
        return simulated

    monkeypatch.setattr(passes, "one_pass", counted)
    eaplugin.sweep(model, tokyo._with_step(30), vary={RATIO: [1.2, 2, 3]}, jobs=1)
    assert most == [1, 1, 1]


def test_only_changed_cases_run_again_and_weather_is_made_once(model, tokyo, tmp_path, monkeypatch):
    made, real = [], weather_files.write_weather
    monkeypatch.setattr(weather_files, "write_weather", lambda *given: made.append(given[1].seed) or real(*given))

    def counts(*values):
        table = eaplugin.sweep(model, tokyo._with_step(30), seeds=[0, 1], vary={RATIO: values})
        return table.attrs["ran"], table.attrs["kept"]

    assert counts(1.2, 2) == (4, 0) and sorted(made) == [0, 1]
    assert counts(1.2, 2, 3) == (2, 4)
    write(tmp_path / "load.csv", "0.6\n" * 8760)
    assert counts(1.2) == (2, 0)


@pytest.mark.slow
def test_a_sweep_of_stations_lets_go_of_each_weather_when_its_cases_are_done(model, monkeypatch):
    made, alive, real = [], [], weathers.provider_for

    def make(options, step):
        gc.collect()
        alive.append(sum(table() is not None for table in made))
        provider = real(options, step)
        made.append(weakref.ref(provider.source.table))
        return provider

    monkeypatch.setattr(weathers, "provider_for", make)
    done = command("sweep", model, "--station", "Tokyo,Naha,Sapporo,Osaka,Sendai", "--step", 60, "--jobs", 1)
    assert "5 run, 0 kept" in done.stdout, done.stderr
    assert len(made) == 5 and max(alive) <= 2
    assert "Tokio0" in command("sweep", model, "--station", "Kobe,Tokio0").stderr and len(made) == 5


def electricity(model, weather, **options):
    """Return how many cases ran, and the kWh of each."""
    table = eaplugin.sweep(model, weather, **options)
    return table.attrs["ran"], table[table.metric == "Total electricity"].value.round(6).tolist()


def test_a_case_runs_again_for_the_files_that_it_reads_and_for_no_other(model, tokyo, tmp_path):
    hourly = tokyo._with_step(60)
    top = write(tmp_path / "top.imf", "##include m.idf\n")
    vary = {"Schedule:File.From file.File Name": ["other.csv"]}
    write(tmp_path / "other.csv", "1\n" * 8760)
    assert electricity(top, hourly, vary=vary) == (1, [3.5 * 24])
    (tmp_path / "load.csv").unlink()
    assert electricity(top, hourly, vary=vary, idd="none.idd") == (0, [3.5 * 24])
    write(tmp_path / "other.csv", "0.25\n" * 8760)
    assert electricity(top, hourly, vary=vary) == (1, [3.5 * 24 / 4])
    write(model, model.read_text(encoding="utf-8").replace("From file, 3500", "From file, 1000"))
    assert electricity(top, hourly, vary=vary) == (1, [24 / 4])
    assert electricity(top, hourly, vary=vary, start="05-01", end="05-02") == (1, [48 / 4])
    assert json.loads((tmp_path / "sweep" / "sweep.json").read_bytes())["end"] == "05-02"
    with pytest.raises(InputError, match=r"load\.csv"):
        eaplugin.sweep(top, hourly)


def test_the_weather_s_files_and_a_plugin_are_part_of_a_case_s_name(model, tmp_path):
    table = made_up_weather("2021-05-01", 2)
    write(tmp_path / "a.epw", epw_text(table.assign(wind_speed=999)))
    write(tmp_path / "b.epw", epw_text(table))
    write(model, model.read_text(encoding="utf-8") + "PythonPlugin:Instance, Own, No, own, Own;")
    write(tmp_path / "own.py", "")

    def name():
        weather = eaplugin.WeatherProvider.from_file("a.epw", fill_from="b.epw")
        options = RunOptions()
        (only,) = Entries([model], [{}], find_engine(), options, tmp_path).on(weather, "a.epw")
        return only

    names = [name()]
    assert name() == names[0]
    for path, text in {
        "b.epw": epw_text(table.assign(wind_speed=table.wind_speed + 1)),
        "a.stat": "Statistics",
        "own.py": "#",
    }.items():
        write(tmp_path / path, text)
        names.append(name())
    assert len(set(names)) == 4


def test_an_old_model_s_upgrade_and_notes_are_told_also_when_its_cases_are_kept(model, tmp_path):
    text = model.read_text(encoding="utf-8").replace("Version, 25.2", "Version, 23.1")
    write(model, text + "Site:Location, Osaka, 34.68, 135.52, 9, 23;")
    for counts in ("1 run, 0 kept", "0 run, 1 kept"):
        done = command("sweep", model, "--station", 3630, "--step", 60)
        assert counts in done.stdout and done.stdout.count("23.1 to 25.2") == 1 and "Osaka" in done.stdout, done.stderr
    record = json.loads((tmp_path / "sweep" / "sweep.json").read_bytes())
    assert record["upgrades"] == [{"model": "m.idf", "from": "23.1", "to": "25.2"}]
    assert any("Osaka" in each["note"] and each["cases"] == record["cases"] for each in record["notes"])
    assert json.loads(next(tmp_path.glob("sweep/cases/*/run.json")).read_bytes())["upgrade"]["changes"]


def test_a_case_of_the_first_release_opens(tmp_path):
    record = {"format": "eaplugin-case", "format_version": 1, "case": {}, "error": None, "metrics": [["PV", "kWh", 2]]}
    write(tmp_path / "case.json", json.dumps(record))
    assert stored(tmp_path) == Outcome([("PV", "kWh", 2.0)])


def test_a_failed_case_stops_no_other_and_names_stay_text(model, tmp_path, open_page):
    done = command("sweep", model, "--station", 3630, "--step", 30, "--vary", f"{RATIO}=1.2,=<b>x</b>,2")
    assert done.returncode == 1 and "1 case failed" in done.stderr
    cases = pd.read_csv("sweep/sweep.csv").drop_duplicates("case")
    assert cases.status.tolist() == ["complete", "failed", "complete"] and cases[RATIO].iloc[1] == "'=<b>x</b>"
    page = open_page(tmp_path / "sweep" / "summary.html")
    assert "=<b>x</b>" in page.inner_text("#cases") and page.locator("main b").count() == 0
    assert "Case 2" in page.inner_text("#failed")


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("Generator:PVWatts.Roof.Tilt_Angle", "10", "has no Generator:PVWatts Roof. It has: Array"),
        ("Generator:PVWatts.*.Slope", "10", "no field Slope.*Tilt_Angle"),
        ("Generator:PVWatts.Array.Tilt_Angle", "10; Zone", "cannot be the value"),
        ("Tilt", "10", "Type.Name.Field"),
        ("Timestep.*.Number of Timesteps per Hour", "4", "--step"),
    ],
)
def test_a_wrong_field_is_refused_before_any_run(model, tokyo, tmp_path, key, value, message):
    with pytest.raises(InputError, match=message):
        eaplugin.sweep(model, tokyo, vary={key: [value]})
    assert not (tmp_path / "sweep").exists()


def test_an_epjson_s_fields_are_checked_too(tokyo, tmp_path):
    model = write(
        tmp_path / "m.epJSON",
        idfkit.write_epjson(idfkit.load_idf(str(write(tmp_path / "x.idf", template("pv", end="07-01"))))),
    )
    table = eaplugin.sweep(model, tokyo._with_step(60), vary={"generator:pvwatts.Array.Tilt Angle": [10, 80]})
    flat, steep = table[table.metric == "PV AC energy"].value
    assert flat > 1.2 * steep
    with pytest.raises(InputError, match=r"no field Tilt\. It has.*tilt_angle"):
        eaplugin.sweep(model, tokyo, vary={"Generator:PVWatts.Array.Tilt": [10]})


def test_files_of_one_name_are_told_apart(tokyo, tmp_path):
    hourly = tokyo._with_step(60)
    models = [write(tmp_path / name / "in.idf", template("pv", end="07-01") + f"! {name}") for name in "ab"]
    providers = [
        eaplugin.WeatherProvider.from_file(hourly.to_epw(f"{name}.epw", "07-01", "07-02"), step)
        for name, step in (("x", 60), ("y", 30))
    ]
    cases = eaplugin.sweep(models, providers).drop_duplicates("case")
    assert list(zip(cases.model, cases.source, strict=True)) == [
        (str(m), w) for m in models for w in ("x.epw", "y.epw")
    ]


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="kills a process group")
def test_a_dask_cluster_gives_the_same_table_though_a_worker_is_killed(whole, tmp_path):
    from distributed import Client, LocalCluster

    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None, processes=True) as cluster:
        workers = []
        try:
            for name in ("one", "two"):
                (tmp_path / name).mkdir()
                words = [
                    "-m",
                    "distributed.cli.dask_worker",
                    cluster.scheduler_address,
                    "--nthreads",
                    "1",
                    "--no-nanny",
                    "--no-dashboard",
                    "--host",
                    "127.0.0.1",
                ]
                own = {
                    "cwd": tmp_path / name,
                    "env": os.environ | {"TMPDIR": str(tmp_path / name)},
                    "start_new_session": True,
                }
                workers.append(subprocess.Popen([sys.executable, *words], stderr=subprocess.DEVNULL, **own))
            with Client(cluster) as client:
                client.wait_for_workers(2)
            process = subprocess.Popen(eaplugin_command(*COMMAND, "--scheduler", cluster.scheduler_address))
            wait_for_cases(process, tmp_path / "sweep", 1)
            (tmp_path / "load.csv").unlink()  # the workers must not need the client's files
            os.killpg(workers[0].pid, signal.SIGKILL)
            shutil.rmtree(tmp_path / "one", ignore_errors=True)
            assert process.wait() == 0
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert_frame_equal(pd.read_csv("sweep/sweep.csv"), whole)
