"""A run's results in Python and as tables, against the CSV that the engine itself writes."""

import json
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
from command_line import command
from helpers import DESIGN_DAY, ROOT, needs_engine, office, run_period, template, write
from numpy.testing import assert_allclose

import eaplugin
from eaplugin import InputError, WeatherProvider

pytestmark = needs_engine

OUTDOORS = "Environment:Site Outdoor Air Drybulb Temperature [C]"
OTHER_FREQUENCIES = """
Output:Variable, *, Site Outdoor Air Drybulb Temperature, Hourly;
Output:Variable, *, Site Outdoor Air Drybulb Temperature, Daily;
Output:Meter:MeterFileOnly, Electricity:Facility, Monthly;
"""


@pytest.fixture(scope="module")
def quarter_hours(tokyo):
    return tokyo._with_step(15)


@pytest.fixture(scope="module")
def result(tmp_path_factory, quarter_hours):
    folder = tmp_path_factory.mktemp("results")
    text = office(run_period("01-31", "02-01"), OTHER_FREQUENCIES, design_days=True)
    return eaplugin.run(write(folder / "m.idf", text), quarter_hours, out=folder / "out")


def test_the_series_are_stamped_like_the_weather(result, quarter_hours):
    series = eaplugin.open_run(result.directory).series()
    weather = quarter_hours.frame("01-31", "02-01")
    assert series.index.equals(weather.index)
    assert_allclose(series[OUTDOORS], weather.temp_air, atol=0.006)
    assert series.attrs["units"][OUTDOORS] == "C" and "synthetic" in series.attrs["weather"].lower()


def test_design_days_stand_apart(result):
    series = result.series("Drybulb", design_days=True)
    assert "Hot, 7, 21, SummerDesignDay, 35" in DESIGN_DAY
    assert series.index.get_level_values("design_day").unique().tolist() == ["HOT"]
    assert series.shape == (96, 1) and series[OUTDOORS].max() == pytest.approx(35)


def test_longer_intervals_are_stamped_at_their_ends(result):
    steps = result.series("Drybulb")[OUTDOORS]
    for frequency, rule in (("hourly", "1h"), ("daily", "24h")):
        expected = steps.resample(rule, closed="right", label="right").mean()
        series = result.series("Drybulb", frequency=frequency)[OUTDOORS]
        assert list(series.index) == list(expected.index)
        assert_allclose(series, expected)
    months = result.series("Electricity:Facility")
    assert months.index.strftime("%m-%d %H:%M").tolist() == ["02-01 00:00", "02-02 00:00"]
    assert result.metrics().set_index("metric").value["Total electricity"] == pytest.approx(months.sum().item() / 3.6e6)


def test_a_leap_year_keeps_its_dates(tmp_path, leap_epw):
    weather = WeatherProvider.from_file(leap_epw, 60)
    result = eaplugin.run(write(tmp_path / "m.idf", office(run_period("2020-02-28", "2020-03-01"))), weather)
    assert result.series().index.equals(weather.frame("02-28", "03-01").index)


def test_a_folder_of_version_1_gives_what_its_engine_s_csv_has():
    folder = ROOT / "tests" / "released" / "run_version_1"
    expected = pd.read_csv(folder / "eplusout.csv", index_col=0).rename(columns=lambda name: name.split("(")[0])
    result = eaplugin.open_run(folder)
    series = result.series()
    assert list(series.columns) == list(expected.columns)
    assert_allclose(series, expected)
    assert series.index[0] == pd.Timestamp("2017-07-21 00:30+09:00")
    delivered = expected["INVERTER:Inverter AC Output Electricity Rate [W]"].sum() / 2000
    assert result.metrics().set_index("metric").value["PV AC energy"] == pytest.approx(delivered)


@pytest.mark.parametrize("format", ["csv", "parquet"])
def test_the_command_writes_the_series_and_sums_up(tmp_path, format):
    model = write(tmp_path / "m.idf", re.sub(r"(?<=\s)Inverter(?=[,;])", "=1+1", template("pv", "07-21", "07-21")))
    done = command("run", model, "--station", 3630, "--step", 30, "--series", format, "--out", "out")
    path = tmp_path / "out" / f"series_timestep.{format}"
    assert done.returncode == 0 and "PV AC energy: " in done.stdout and str(path) in done.stdout, done.stderr
    table = pd.read_csv(path, parse_dates=["time"]) if format == "csv" else pd.read_parquet(path)
    name = "=1+1:Inverter AC Output Electricity Rate [W]"
    expected = pd.read_csv(tmp_path / "out" / "eplusout.csv")[f"{name}(TimeStep)"]
    assert_allclose(table[f"'{name}" if format == "csv" else name], expected)
    assert table.time[0] == pd.Timestamp("2017-07-21 00:30+09:00")
    assert table.weather.str.contains("synthetic", case=False).all()


def test_what_cannot_be_read_is_refused_by_its_cause(result, tmp_path):
    def code_of(call, *arguments, **options):
        with pytest.raises(InputError) as refusal:
            call(*arguments, **options)
        return refusal.value.code

    assert code_of(result.series, "Boiler") == "results.no_such_output"
    assert code_of(result.series, "Wind Speed", frequency="daily") == "results.no_such_frequency"
    assert code_of(eaplugin.open_run, ROOT / "tests" / "released" / "compare_version_1") == "results.is_a_comparison"
    copy = shutil.copytree(result.directory, tmp_path / "copy")
    (copy / "eplusout.eso").write_bytes((copy / "eplusout.eso").read_bytes()[:-200])
    assert code_of(eaplugin.open_run(copy).series) == "results.cut_short"
    write(copy / "run.json", json.dumps(result.record | {"format_version": 2}))
    assert code_of(eaplugin.open_run, copy) == "results.newer_record"


def test_two_outputs_of_one_name_are_two_columns(result, tmp_path):
    """The engine does this with the sun through an interior window."""
    eso = shutil.copytree(result.directory, tmp_path / "copy") / "eplusout.eso"
    twice = re.sub(r"(?m)^(\d+),1,Environment,Site Outdoor Air Drybulb .*Hourly\n", r"\g<0>9\g<0>", eso.read_text())
    eso.write_text(twice)
    series = eaplugin.open_run(eso.parent).series("Drybulb", frequency="hourly")
    assert series.columns.tolist() == [OUTDOORS, f"{OUTDOORS} #2"]


ANNUAL_METER = "Output:Meter, Electricity:Facility, Annual;"


def run_hourly(*objects, design_days=False, options=()):
    """Run the office by the command. The engine's own CSV is left out, because annual outputs can crash it."""
    text = office(*objects, without=("OutputControl:Files",), design_days=design_days)
    done = command("run", write(Path("m.idf"), text), "--station", 3630, "--step", 60, "--out", "out", *options)
    assert done.returncode == 0, done.stderr
    return eaplugin.open_run("out")


@pytest.mark.parametrize(("end", "design_days", "is_whole"), [("12-31", 0, 1), ("01-03", 0, 0), ("12-31", 1, 0)])
def test_an_annual_meter_is_a_total_only_if_it_has_just_the_run_s_days(end, design_days, is_whole):
    result = run_hourly(run_period("12-29", end), ANNUAL_METER, design_days=design_days)
    assert ("Total electricity" in list(result.metrics().metric)) == is_whole


def test_an_output_that_skips_months_keeps_its_dates():
    scheduled = """
    Schedule:Compact, January, Any, Through: 1/31, For: AllDays, Until: 24:00, 1,
      Through: 12/31, For: AllDays, Until: 24:00, 0;
    Schedule:Compact, December, Any, Through: 11/30, For: AllDays, Until: 24:00, 0,
      Through: 12/31, For: AllDays, Until: 24:00, 1;
    Output:Variable, *, Site Wind Speed, Daily, January;
    Output:Variable, *, Site Wind Speed, Monthly, December;"""
    result = run_hourly(run_period("2400-12-29", "2401-01-03"), scheduled)
    days, months = (result.series(frequency=each).index.strftime("%Y-%m-%d") for each in ("daily", "monthly"))
    assert list(days) == ["2018-01-02", "2018-01-03", "2018-01-04"]
    assert list(months) == ["2018-01-01"]


@pytest.mark.parametrize(("format", "read"), [("csv", pd.read_csv), ("parquet", pd.read_parquet)])
def test_a_frequency_without_rows_gives_a_table_without_rows(format, read):
    run_hourly(run_period("07-03", "07-03"), ANNUAL_METER, options=("--series", format))
    table = read(f"out/series_annual.{format}")
    assert table.empty and list(table) == ["time", "Electricity:Facility [J]", "weather"]
