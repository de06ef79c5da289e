"""The pages, drawn from made-up results."""

import html
import json
import re

import numpy as np
import pandas as pd
import pytest

from eaplugin.energyplus.results.steps import Steps
from eaplugin.messages import Message
from eaplugin.studies.metrics.measured import Measured, Metric, Series
from eaplugin.studies.report.comparison_page import report
from eaplugin.studies.report.differences import changed_series
from eaplugin.studies.report.sweep_page import Study, summary

NAME = "<script>alert(1)</script>'\"=1+1"
LIGHTING = Message("metric.end_use", use="Lighting", fuel="electricity")
AUTONOMY = Message("metric.autonomy_occupied")
SITE = {"name": NAME, "latitude": 35, "longitude": 139, "elevation": 5, "utc_offset": 9}
SOURCE = {
    "site": SITE,
    "nature": "synthetic",
    "description": Message("description.synthetic", name=NAME, synthesis="seed 0"),
    "credit": NAME,
    "fluctuation": "model",
    "step": 60,
}
VERSIONS = {"eaplugin": "1", "energyplus": "25.2"}
RECORD = {
    "model": {"name": NAME, "sha256": "ab12"},
    "source": SOURCE,
    "shares": {"observed": 0, "filled": 0, "synthesized": 1},
    "edits": [{"object": "Zone", "name": NAME, "field": "", "old": "", "new": NAME, "reason": NAME}],
    "versions": VERSIONS,
    "notes": [NAME],
    "upgrade": None,
    "step": 30,
    "seeds": [0],
    "mode": "epw",
    "illuminance": "engine",
    "warnings": 0,
    "severe_errors": 0,
}


def run(more):
    """30 January to 1 February in half hours. The lights take `more` kW from 10:00 to 10:30 on the last day."""
    steps = Steps(np.repeat([1, 1, 2], 48), np.repeat([30, 31, 1], 48), np.tile(np.arange(30, 1441, 30), 3))
    lights = np.ones(144)
    lights[2 * 48 + 20] += more
    months = np.array([48, 24 + more / 2, *[0] * 10])
    metrics = [
        Metric(LIGHTING, "kWh", months.sum(), months, scale=100),
        Metric(AUTONOMY, "%", 50, subject="daylight", scale=100),
        Metric(Message("metric.in_zone", metric=LIGHTING, zone=NAME), "kWh", 9 + more, zone=NAME, scale=100),
        Metric(Message("metric.in_zone", metric=LIGHTING, zone="STILL"), "kWh", 9, zone="STILL", scale=100),
    ]
    series = [
        Series(Message("metric.series_lighting"), "kW", lights),
        Series(Message("metric.series_demand"), "kW", lights + 1),
        Series(Message("metric.heating_load"), "kW", np.arange(144) * 1e-6 * (1 + more)),
        Series(Message("metric.series_daylight"), "lx", np.ones(144), "daylight"),
    ]
    return Measured(metrics, {str(each.title): each for each in series}, steps, [])


def comparison(more=6, **columns):
    hourly, minute = run(0), run(more)
    rows = [
        {"metric": before.name, "hourly": before.value, "minute": after.value, **columns}
        for before, after in zip(hourly.metrics, minute.metrics, strict=True)
    ]
    return report(pd.DataFrame(rows), hourly, minute, RECORD, f"eaplugin compare {NAME}")


def main_of(page):
    return page.decode().partition("<main>")[2].partition("</main>")[0]


def figures(page):
    return [json.loads(text) for text in re.findall("data-figure='([^']*)'", main_of(page))]


def sweep(names=("1.5", "1.0")):
    rows = [
        {"case": f"{name}{step}{seed}", "model": "m", "source": "s", "step": step, "seed": seed, "A.B.Ratio": name}
        | {"weather": "", "status": "complete", "metric": str(title), "unit": "kWh", "value": value, "error": ""}
        for place, name in enumerate(names)
        for step in (30, 5)
        for seed in (0, 1)
        for title, value in ((LIGHTING, 100 + 50 * place + step + 2 * seed), (AUTONOMY, 7))
    ]
    return summary(pd.DataFrame(rows), Study([SOURCE], [], VERSIONS, [], "07-01", None, ""))


def test_a_series_that_is_negligible_or_repeats_another_is_not_drawn():
    assert [pair.series.title for pair in changed_series(run(0), run(6), "energy")] == ["Lighting power"]
    assert changed_series(run(0), run(6), "daylight") == []


def test_the_plots_put_a_difference_in_its_month_day_and_hour():
    page = comparison()
    bars, cells, day, _, _ = (figure["data"] for figure in figures(page))
    assert (bars[0]["x"], bars[0]["y"]) == (["Jan", "Feb"], [0, 3])
    expected = np.zeros((24, 3))
    expected[10, 2] = 3
    assert cells[0]["z"] == expected.tolist()
    assert "1 Feb, one of the days" in main_of(page) and day[1]["x"][np.argmax(day[1]["y"])] == 10.5


def test_a_page_has_its_model_s_subjects_and_the_causes_if_they_ran():
    def sections(page):
        return re.findall('<section id="(.*?)"', main_of(page))

    assert sections(comparison()) == ["head", "answer", "energy", "daylight", "checking"]
    with_causes = comparison(due_to_sun=3, due_to_wind=0, due_to_air=0, interaction=0)
    assert "causes" in sections(with_causes) and "mostly from the minutes of the sun" in main_of(with_causes)
    assert re.search('class="warning">SYNTHETIC', main_of(comparison()))


def test_the_zones_that_change_have_rows():
    text = html.unescape(main_of(comparison()))
    assert f"zone {NAME}</td>" in text and "STILL" not in text


def test_a_page_without_a_change_has_no_plot_and_no_script():
    page = comparison(more=0)
    assert not figures(page) and b"<script" not in page and len(page) < 20_000


def test_a_sweep_is_drawn_against_the_step_and_the_field_with_the_range_of_seeds():
    by_step, by_field = (figure["data"] for figure in figures(sweep()))
    assert [(line["name"], line["x"], line["y"]) for line in by_step] == [
        ("1.5", [5, 30], [106, 131]),
        ("1.0", [5, 30], [156, 181]),
    ]
    assert (by_field[0]["name"], by_field[0]["x"], by_field[0]["y"]) == ("30 min", [1, 1.5], [181, 131])
    assert by_field[0]["error_y"]["array"] == [1, 1]
    assert "ranges from 131 kWh (at 1.5) to 181 kWh (at 1.0)" in main_of(sweep())


@pytest.mark.parametrize(("language", "words"), [("en", "For checking"), ("ja", "計算条件と再現方法")])
def test_names_stay_text_in_both_languages(monkeypatch, language, words):
    monkeypatch.setenv("EAPLUGIN_LANG", language)
    for page in (comparison(), sweep([NAME, "b"])):
        assert f'<html lang="{language}">'.encode() in page and words in main_of(page)
        assert "<script" not in main_of(page) and NAME in html.unescape(main_of(page))
        assert "<script" not in str(figures(page))


@pytest.mark.slow
def test_a_page_fits_a_phone_and_its_plots_show_names_as_text(tmp_path, open_page):
    (tmp_path / "sweep.html").write_bytes(sweep(["<b>x</b>", NAME]))
    assert "<b>x</b>" in open_page(tmp_path / "sweep.html").locator(".legendtext").all_text_contents()
    (tmp_path / "report.html").write_bytes(comparison())
    page = open_page(tmp_path / "report.html")
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    last_number = page.locator("#energy td.number").last.bounding_box()
    assert last_number["x"] + last_number["width"] <= 360
