"""What users stored with an earlier release still opens. tests/released/README.md describes the files."""

import json
import lzma
import runpy
import shutil

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, needs_engine, office, run_period, template, write
from numpy.testing import assert_allclose

import eaplugin
from eaplugin import Remark, WeatherProvider
from eaplugin.provider import with_step
from eaplugin.studies.sweep.store import stored

RELEASED = ROOT / "tests" / "released"
THE_DAY = {"start": "07-21", "end": "07-21"}
KJ_AN_HOUR_PER_WATT = 3.6


@pytest.fixture(scope="module")
def exported():
    """The values of the released CSV, read by pandas. The other exports are of the same weather."""
    return pd.read_csv(RELEASED / "version_1.csv", comment="#", encoding="utf-8-sig")


def read_json(path):
    return json.loads(path.read_bytes())


def test_an_epw_of_version_1_opens_as_it_was_written_and_may_be_replaced(tmp_path, tokyo):
    path = shutil.copy(RELEASED / "version_1.epw", tmp_path / "a.epw")
    rows = [line.split(",") for line in path.read_text(encoding="utf-8").splitlines()[8:]]
    weather = WeatherProvider.from_file(path, 30)
    assert weather.frame().temp_air.tolist() == [float(row[6]) for row in rows]
    assert "SYNTHETIC" in weather.description and (weather.remarks().ghi == Remark.SYNTHESIZED).all()
    assert tokyo.to_epw(path, "01-01", "01-01") == path


@pytest.mark.parametrize("name", ["version_1.csv", "version_1.parquet"])
def test_a_table_gives_back_every_value_and_remark_and_may_be_replaced(tmp_path, tokyo, exported, name):
    path = shutil.copy(RELEASED / name, tmp_path / name)
    weather = WeatherProvider.from_file(path, 30)
    frame = weather.frame()
    remarks = weather.remarks()
    columns = [column for column in exported if f"{column}_remark" in exported]
    assert len(columns) == 28
    for column in columns:
        assert_allclose(frame[column], exported[column], atol=1e-3, err_msg=column)
        assert remarks[column].tolist() == exported[f"{column}_remark"].tolist()
    assert frame.index[0] == pd.Timestamp("2017-07-21 00:30+09:00")
    assert "SYNTHETIC" in weather.description
    assert eaplugin.export(tokyo, path, **THE_DAY) == [path]


@pytest.mark.parametrize("kind", ["standard", "extended", "detailed"])
def test_an_ea_file_opens_as_synthetic_weather_and_may_be_replaced(tmp_path, tokyo, exported, kind):
    path = shutil.copy(RELEASED / f"ea_{kind}.csv", tmp_path / "a.csv")
    weather = WeatherProvider.from_file(path, 30)
    frame = weather.frame()
    assert_allclose(frame.temp_air, exported.temp_air, atol=0.051)  # the format has one decimal
    assert frame.ghi.sum() == pytest.approx(exported.ghi.sum(), rel=0.02)
    assert "SYNTHETIC" in weather.description and (weather.remarks().temp_air == Remark.SYNTHESIZED).all()
    assert eaplugin.export(tokyo, path, format=f"ea-{kind}", **THE_DAY) == [path]


def trnsys_outputs(module):
    """Call a Type 3157 module as TRNSYS does, for each half hour of 21 July."""
    functions = runpy.run_path(str(module))
    data = {"weather": {"time": 4824.0, "simulation time step": 0.5, "outputs": np.zeros(15)}}
    functions["Initialization"](data)
    functions["StartTime"](data)
    rows = []
    for half_hours in range(1, 49):
        data["weather"]["time"] = 4824 + half_hours / 2
        functions["Iteration"](data)
        functions["EndOfTimeStep"](data)
        rows.append(data["weather"]["outputs"].copy())
    functions["LastCallOfSimulation"](data)
    return np.array(rows)


def test_a_type_3157_module_gives_its_values_and_may_be_replaced(tmp_path, tokyo, exported):
    folder = shutil.copytree(RELEASED / "type3157", tmp_path / "deck")
    module = (folder / "weather.py.txt").rename(folder / "weather.py")
    outputs = trnsys_outputs(module)
    assert_allclose(outputs[:, 0], exported.temp_air, atol=0.01)
    assert_allclose(outputs[:, 5], exported.ghi * KJ_AN_HOUR_PER_WATT, atol=0.1)

    other = with_step(WeatherProvider(tokyo.source, seed=1), 30)
    assert sorted(eaplugin.export(other, module, **THE_DAY)) == sorted(folder.iterdir())
    assert_allclose(trnsys_outputs(module)[:, 0], other.frame(**THE_DAY).temp_air, atol=0.01)


def test_a_year_in_the_cache_is_used_without_the_service(tmp_path, monkeypatch):
    cached = tmp_path / "cache" / "jma-1" / "s47662_2019.csv"
    cached.parent.mkdir(parents=True)
    cached.write_bytes(lzma.decompress((RELEASED / "jma-1" / "s47662_2019.csv.xz").read_bytes()))
    monkeypatch.setenv("EAPLUGIN_CACHE", str(tmp_path / "cache"))
    weather = WeatherProvider.from_station(3630, 60, year=2019)
    assert weather.source.table.temp_air.tolist() == [5 + hour / 2 for hour in range(24)] * 365
    assert "hourly values observed" in weather.description


@needs_engine
def test_a_run_folder_of_version_1_is_replaced_by_a_record_with_all_its_keys(tmp_path, tokyo):
    (tmp_path / "out").mkdir()
    shutil.copy(RELEASED / "version_1.epw", tmp_path / "out" / "weather.epw")
    old = read_json(shutil.copy(RELEASED / "run_version_1.json", tmp_path / "out" / "run.json"))
    eaplugin.run(write(tmp_path / "m.idf", office(run_period("07-01", "07-01"))), tokyo, out="out")
    new = read_json(tmp_path / "out" / "run.json")
    assert set(old) <= set(new) and all(set(old[key]) <= set(new[key]) for key in ("source", "model", "versions"))


@needs_engine
def test_a_comparison_of_version_1_is_replaced_by_one_with_all_its_keys_and_metrics(tmp_path, tokyo):
    old = RELEASED / "compare_version_1"
    folder = shutil.copytree(old, tmp_path / "out")
    model = write(tmp_path / "pv.idf", template("pv", "07-21", "07-21"))
    table = eaplugin.compare(model, with_step(tokyo, 30), out=folder)
    old_table = pd.read_csv(old / "comparison.csv")
    assert set(old_table.columns) <= set(table.columns)
    assert set(old_table.metric) <= set(table.metric)
    for record in ("compare.json", "minute/run.json", "hourly/run.json"):
        assert set(read_json(old / record)) <= set(read_json(folder / record))


def test_a_case_of_version_1_gives_its_metrics():
    (case,) = (RELEASED / "sweep_version_1" / "cases").iterdir()
    table = pd.read_csv(RELEASED / "sweep_version_1" / "sweep.csv")
    names, _, values = zip(*stored(case).metrics, strict=True)
    assert list(names) == table.metric.tolist()
    assert_allclose(values, table.value, rtol=1e-4)


@needs_engine
def test_a_sweep_of_version_1_is_continued_and_keeps_its_cases(tmp_path, tokyo):
    old = RELEASED / "sweep_version_1"
    folder = shutil.copytree(old, tmp_path / "out")
    table = eaplugin.sweep(
        [write(tmp_path / "pv.idf", template("pv", "07-21", "07-21"))], tokyo, steps=[60], out=folder
    )
    assert (table.status == "complete").all()
    assert set(pd.read_csv(old / "sweep.csv").columns) <= set(table.columns)
    assert set(read_json(old / "sweep.json")) <= set(read_json(folder / "sweep.json"))
    (case,) = old.glob("cases/*/case.json")
    assert (folder / case.relative_to(old)).read_bytes() == case.read_bytes()
