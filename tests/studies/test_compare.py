import html
import json
import re

import pandas as pd
import pytest
from command_line import command
from helpers import ENGINE_DATA, epw_text, made_up_weather, needs_engine, one_week, results, template, write
from numpy.testing import assert_allclose

import eaplugin
from eaplugin import InputError, SimulationError, WeatherProvider
from eaplugin.energyplus.model.loading import load_model
from eaplugin.studies.metrics import pv

pytestmark = needs_engine


def compared(name, weather, tmp_path, last_day="07-07", **options):
    return eaplugin.compare(
        write(tmp_path / "m.idf", template(name, end=last_day)), weather, out="out", **options
    ).set_index("metric")


def test_the_templates_are_listed_and_copied_but_never_over_a_file(tmp_path):
    assert [line.split()[0] for line in command("template").stdout.splitlines()] == ["daylighting", "pv", "ventilation"]
    assert command("template", "pv").returncode == 0 and b"PVWatts" in (tmp_path / "pv.idf").read_bytes()
    assert "pv.idf exists" in command("template", "pv").stderr


@pytest.mark.slow
@pytest.mark.parametrize("name", ["daylighting", "pv", "ventilation"])
def test_a_template_runs_a_year_without_warnings_of_its_own(tokyo, name):
    """The engine's search for the wet bulb fails in a few steps near 0 C, whatever the model."""
    result = eaplugin.run(f"idf_templates/{name}.idf", tokyo._with_step(15))
    warnings = re.findall(r"\*\* Warning \*\*.*", (result.directory / "eplusout.err").read_text(encoding="utf-8"))
    assert [each for each in warnings if not each.endswith(("(PsyTwbFnTdbWPb)", "(PsyPsatFnTemp)"))] == []
    assert result.record["severe_errors"] == 0 and result.record["warnings"] < 10


def test_daylighting_and_the_command_s_outputs(tmp_path):
    done = command(
        "compare",
        write(tmp_path / "m.idf", template("daylighting")),
        "--station",
        3630,
        "--step",
        2,
        "--start",
        "07-01",
        "--end",
        "07-03",
    )
    assert done.returncode == 0 and "Daylight autonomy" in done.stdout and "SYNTHETIC" in done.stdout, done.stderr
    folder = tmp_path / "m-compare"
    table = pd.read_csv(folder / "comparison.csv")
    assert list(table.columns[:5]) == ["metric", "unit", "hourly", "minute", "difference_percent"]
    assert_allclose(table.difference_percent, (100 * (table.minute / table.hourly - 1)).fillna(0), atol=1e-6)
    table = table.set_index("metric")
    assert table.filter(like="switchings", axis=0).difference_percent.item() > 100
    assert abs(table.difference_percent["Solar energy received, horizontal"]) < 1
    for case, records in (("hourly", 1), ("minute", 30)):
        assert f"DATA PERIODS,1,{records},".encode() in (folder / case / "weather.epw").read_bytes()
        steps = results(folder / case)
        assert len(steps) == 3 * 720
        assert table[case]["Lighting energy, electricity"] == pytest.approx(
            steps["Lights Electricity Rate"].sum() / 30_000
        )
        assert table[case]["Peak electricity"] == pytest.approx(steps["Lights Electricity Rate"].max() / 1000 + 0.576)
    record = json.loads((folder / "compare.json").read_bytes())
    assert (record["format_version"], record["start"], record["end"]) == (1, "07-01", "07-03")
    page = html.unescape((folder / "report.html").read_text(encoding="utf-8").partition("</main>")[0])
    opening = re.findall("<li>(.*?)</li>", re.search('id="findings">(.*?)</ul>', page)[1])
    assert len(opening) > 2 and "\n".join(opening) in done.stdout
    assert "m.idf --station 3630 --seed 0 --step 2 --start 07-01 --end 07-03</pre>" in re.sub("</?span>", "", page)


@pytest.mark.slow
def test_pv_clips_more_and_ramps_on_minutes(tokyo, tmp_path):
    table = compared("pv", tokyo._with_step(1), tmp_path, "07-04")
    steps = results(tmp_path / "out" / "minute")
    ac = steps["Inverter AC Output Electricity Rate"]
    assert table.minute["PV AC energy"] == pytest.approx(ac.sum() / 60_000) and ac.max() == pytest.approx(6250)
    assert table.minute["PV ramps above 10 % of the rating in a step"] == (ac.diff().abs() > 625).sum() > 50
    assert table.hourly["PV ramps above 10 % of the rating in a step"] == 0
    assert (
        0
        <= table.hourly["PV energy clipped"]
        < table.minute["PV energy clipped"]
        < table.minute["Inverter losses, clipping included"]
    )
    demand = table.minute["Total electricity"] - steps["Facility Total Purchased Electricity Rate"].sum() / 60_000
    assert table.minute["PV self-consumption"] == pytest.approx(100 * demand / table.minute["PV AC energy"])


@pytest.mark.slow
def test_ventilation_follows_direction_and_cut_off_and_seeds_give_a_spread(tmp_path):
    hours = made_up_weather("2021-07-01", 7).assign(wind_speed=4.6, wind_direction=180.0)
    hours.loc["2021-07-05":, "wind_direction"] = 90
    weather = WeatherProvider.from_file(write(tmp_path / "a.epw", epw_text(hours)))
    table = compared("ventilation", weather, tmp_path, seeds=3, min_air_changes=1)
    flow = results(tmp_path / "out" / "hourly")["AFN Zone Ventilation Air Change Rate"]
    assert flow["07-02 12:00"] > 3 * flow["07-06 12:00"]
    opened = table.loc["Openings and closings, per window"]
    assert opened.hourly == 0 < opened.minute_min < opened.minute < opened.minute_max and opened.beyond_spread
    assert table.filter(like="Time below 1 air", axis=0).difference_percent.abs().item() > 5
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == [
        "compare.json",
        "comparison.csv",
        "hourly",
        "minute",
        "report.html",
    ]


@pytest.mark.parametrize("illuminance", ["engine", "weather"])
def test_at_a_step_of_an_hour_nothing_differs(tokyo, tmp_path, illuminance):
    table = compared("daylighting", tokyo._with_step(60), tmp_path, "07-01", illuminance=illuminance)
    assert len(table) > 15 and (table.difference_percent == 0).all() and table.hourly.equals(table.minute)
    assert "both runs have the same weather" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_reference_building_needs_no_editing(tokyo, tmp_path):
    text = (ENGINE_DATA / "model" / "ASHRAE901_OfficeSmall_STD2019_Denver.idf").read_text(encoding="latin-1")
    table = eaplugin.compare(write(tmp_path / "m.idf", one_week(text)), tokyo._with_step(15), illuminance="weather")
    assert {
        "Fan energy, electricity",
        "Peak electricity",
        "Daylight autonomy, 8-18 h",
        "Unmet heating hours, occupied",
    } <= set(table.metric)
    uses = table[table.metric.str.endswith("energy, electricity")]
    assert uses.minute.sum() == pytest.approx(table.minute[table.metric == "Total electricity"].item())
    assert any("4 Lights objects follow" in note for note in table.attrs["notes"])


@pytest.mark.slow
def test_design_days_that_run_first_change_no_peak_and_supplied_air_counts(tokyo, tmp_path):
    text = (ENGINE_DATA / "model" / "RefBldgSmallOfficeNew2004_Chicago.idf").read_text(encoding="latin-1")
    text = re.sub(r"!.*", "", one_week(text))
    peaks = []
    for sizing in ("Yes", "No"):
        model = write(tmp_path / "m.idf", re.sub(r"(SimulationControl\s*,(?:[^,]*,){3})[^,]*", rf"\1{sizing}", text))
        table = eaplugin.sweep(model, tokyo._with_step(15)).set_index("metric")["value"]
        peaks.append(table.filter(like="Peak"))
    assert len(peaks[0]) == 5 and peaks[0]["Peak electricity"] > 5
    assert_allclose(*peaks, rtol=0.01)
    model = write(tmp_path / "m.idf", re.sub(r"ZoneInfiltration:DesignFlowRate,[^;]*;", "", text))
    assert (
        eaplugin.sweep(model, tokyo._with_step(30)).set_index("metric")["value"][
            "Air changes with outdoor air, mean of the zones"
        ]
        > 0.2
    )


def test_pv_metrics_beside_a_second_inverter_and_a_turbine(tokyo, tmp_path):
    more = """
    Generator:PVWatts, Second, 5, 2000, Standard, FixedOpenRack, 0.14, TiltAzimuth, 30, 180;
    ElectricLoadCenter:Inverter:PVWatts, Small, 1.0, 0.96;
    ElectricLoadCenter:Generators, List 2, Second, Generator:PVWatts, 2000;
    ElectricLoadCenter:Distribution, Panel 2, List 2, Baseload, , , , DirectCurrentWithInverter, Small;
    Generator:WindTurbine, Mill, , , , 41, 19.2, 30.5, 3, 55000, 11, 3.5, 25, 0.835, 8, 0.5;
    ElectricLoadCenter:Generators, List 3, Mill, Generator:WindTurbine, 55000;
    ElectricLoadCenter:Distribution, Panel 3, List 3, Baseload, , , , AlternatingCurrent;
    """
    model = write(tmp_path / "m.idf", template("pv", end="07-02") + more)
    assert pv.rating(load_model(model).model) == 10000 / 1.6 + 2000
    table = eaplugin.compare(model, tokyo._with_step(10)).set_index("metric")
    assert [note.code for note in table.attrs["notes"] if "PVWatts" in note] == ["studies.pvwatts_hourly"]
    assert 0 < table.minute["Self-consumption of all generators"] < 100 and "PV self-consumption" not in table.index


def test_an_old_model_with_macros_is_measured_as_its_twin(tokyo, tmp_path):
    text = template("daylighting", end="07-01")
    twin = eaplugin.compare(write(tmp_path / "twin.idf", text), tokyo._with_step(30)).set_index("metric")
    old = text.replace("Version, 25.2", "Version, 24.2") + "Site:Location, Osaka, 34.68, 135.52, 9, 23;"
    write(tmp_path / "office.idf", old)
    done = command("compare", write(tmp_path / "m.imf", "##include office.idf\n"), "--station", 3630, "--step", 30)
    assert done.returncode == 0, done.stderr
    (line,) = (line for line in done.stdout.splitlines() if line.startswith("Upgrade"))
    record = json.loads((tmp_path / "m-compare" / "compare.json").read_bytes())
    assert "24.2 to 25.2" in line and record["upgrade"]["from"] == "24.2"
    assert any("Osaka" in note and note in done.stdout for note in record["notes"])
    table = pd.read_csv("m-compare/comparison.csv", index_col="metric")
    assert list(table.index) == list(twin.index)
    assert_allclose(table[["hourly", "minute"]], twin[["hourly", "minute"]], rtol=1e-6)


def test_a_failure_leaves_no_table_and_a_user_s_file_is_kept(tokyo, tmp_path):
    with pytest.raises(SimulationError, match="Nonsense"):
        eaplugin.compare(write(tmp_path / "bad.idf", template("pv") + "Nonsense, x;"), tokyo, out="out")
    assert not (tmp_path / "out" / "comparison.csv").exists()
    write(tmp_path / "out" / "report.html", "mine")
    with pytest.raises(InputError, match=r"report\.html would be overwritten"):
        compared("pv", tokyo, tmp_path)


def test_the_report_in_a_browser(tmp_path, open_page):
    nasty = "<img src=x onerror=alert(1)> {{7}} 東京"
    source = write(
        tmp_path / "a.epw", epw_text(made_up_weather("2021-07-01", 7), f"{nasty},-,-,</script><b>,0,35.69,139.75,9,25")
    )
    eaplugin.compare(
        write(tmp_path / "=a&b.idf", template("daylighting")), WeatherProvider.from_file(source), out="out"
    )
    page = open_page(tmp_path / "out" / "report.html")
    assert page.inner_text("h1") == "Do minutes matter for =a&b.idf?" and nasty in page.inner_text("main")
    assert page.locator("main img, main b").count() == 0 and "Minute weather" in page.inner_text("#findings li")
    assert page.locator(".plot").count() == page.locator(".js-plotly-plot").count() > 4
    day = page.locator("figure", has_text="differ most").locator(".plot").first
    day.scroll_into_view_if_needed()
    box, before = day.bounding_box(), day.locator(".xtick").all_text_contents()
    page.mouse.move(box["x"] + 200, box["y"] + 120)
    page.mouse.down()
    page.mouse.move(box["x"] + 260, box["y"] + 122, steps=5)
    page.mouse.up()
    day.locator(".xtick", has_text=before[0]).wait_for(state="detached")
    assert day.locator(".xtick").all_text_contents() != before
    assert (tmp_path / "out" / "report.html").stat().st_size < 10_000_000
