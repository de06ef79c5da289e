import json
import re

import pytest
from command_line import command
from helpers import epw_text, jma_text, made_up_weather, write

from eaplugin.studies.report import inspection_page

TABLE = made_up_weather("2021-05-01", 12)


def test_a_source_is_described_and_drawn(tmp_path, open_page):
    holed = TABLE.copy()
    holed.loc["2021-05-04":"2021-05-06", "temp_air"] = float("nan")
    write(tmp_path / "a.csv", jma_text(holed[:"2021-05-07"]), "cp932")
    write(tmp_path / "b.csv", jma_text(holed["2021-05-08":]), "cp932")
    done = command("inspect", "--weather", "a.csv", "b.csv", "--plot", "page.html")
    assert done.returncode == 0, done.stderr
    lines = {line.split()[0]: " ".join(line.split()[1:]) for line in done.stdout.splitlines()}
    assert (
        lines["Site"].startswith("Tokyo")
        and lines["Interval"] == "60 min"
        and "2021-05-01 to 2021-05-12" in lines["Period"]
    )
    assert lines["temp_air"].startswith("C 75.0% 25.0% 0.0% 0.0%") and lines["dni"].startswith("W/m2 0.0% 100.0%")
    assert "Note" not in lines
    page = open_page(tmp_path / "page.html")
    assert [page.locator(f"#{name} .js-plotly-plot").count() for name in ("clock", "series", "sky")] == [1, 8, 2]
    assert command("inspect", "--weather", "a.csv", "--plot", "page.html").returncode == 0


def test_what_is_suspicious_is_named(tmp_path):
    odd = made_up_weather("2021-05-01", 12, zone=10).assign(
        ghi_extra=9999, pressure=90000, wind_speed=3.0, relative_humidity=999
    )
    done = command("inspect", "--weather", write(tmp_path / "a.epw", epw_text(odd)))
    for words in (
        "60 minutes after the sun",
        "averages 900 hPa",
        "wind_speed is 3 throughout",
        "has no humidity",
    ):
        assert words in done.stdout
    assert done.returncode == 2


def test_days_are_drawn_with_their_sum_of_rain_and_a_real_direction(tmp_path, monkeypatch):
    monkeypatch.setattr(inspection_page, "_MOST_POINTS", 100)
    half = len(TABLE) // 2
    northerly = TABLE.assign(wind_direction=[337.5, 22.5] * half, precipitation=[0.5, 0] * half)
    done = command("inspect", "--weather", write(tmp_path / "a.epw", epw_text(northerly)), "--plot", "page.html")
    (directions,) = (line.split() for line in done.stdout.splitlines() if line.startswith("wind_direction"))
    assert directions[-2] == "-"
    text = (tmp_path / "page.html").read_text(encoding="utf-8")
    plots = re.findall(r"\((\w+)\)</figcaption><div class=\"plot\" data-figure='([^']*)'", text)
    drawn = {name: json.loads(figure)["data"][0]["y"] for name, figure in plots}
    assert drawn["precipitation"] == [12 * 0.5] * 12
    assert drawn["wind_direction"] == pytest.approx([22.5] * 12, abs=0.5)
