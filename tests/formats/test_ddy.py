"""The DDY file, as the command writes it and EnergyPlus reads it."""

import math
import re

import pytest
from engine_weather import outputs, shed
from helpers import REPORTED, cli, needs_engine, plain_run, results

import eaplugin
from eaplugin import InputError, WeatherProvider


def test_a_normal_years_days_are_labelled_synthetic(tmp_path):
    done = cli("export", "--station", "Sapporo", "--format", "ddy", "--out", "days.txt")
    text = (tmp_path / "days.txt").read_text(encoding="utf-8")
    assert "Do not size real equipment" in done.stdout and "Do not size real equipment" in text
    assert text.count("Sapporo SYNTHETIC Ann ") == 3


def test_a_period_is_refused(tokyo):
    with pytest.raises(InputError, match="takes no --start"):
        eaplugin.export(tokyo, "days.ddy", start="07-01", end="07-31")


@needs_engine
def test_the_engine_gives_the_observed_extremes(leap_jma, leap_epw, leap_table, tmp_path):
    (path,) = eaplugin.export(WeatherProvider.from_file(leap_jma), "days.ddy")
    text = path.read_text(encoding="utf-8")
    assert "statistics of the observations" in text and "synthe" not in text.lower()

    reported = outputs(REPORTED["temp_air"], REPORTED["dni"], "Site Outdoor Air Dewpoint Temperature")
    model = shed(text, reported).replace("No, No, No, No, Yes", "No, No, No, Yes, No")
    assert plain_run(tmp_path, model, leap_epw) == 0
    heating, cooling, humid = (results(tmp_path).iloc[288 * day : 288 * (day + 1)] for day in range(3))
    coldest, hottest = leap_table["temp_air"].quantile([0.004, 0.996])
    assert heating["temp_air"].to_numpy() == pytest.approx(coldest, abs=0.06) and heating["dni"].max() == 0
    assert cooling["temp_air"].max() == pytest.approx(hottest, abs=0.06)
    # ASHRAE's equation 17 at noon on 21 July, when the air mass is 1.04 and the sun gives 1324 W/m2.
    beam_depth = float(re.search(r"([\d.]+), +!- .*Taub", text)[1])
    assert cooling["dni"].max() == pytest.approx(1324 * math.exp(-beam_depth * 1.04**0.65), rel=0.02)
    dew_point = WeatherProvider.from_file(leap_jma).source.table["temp_dew"].quantile(0.996)
    assert humid["Site Outdoor Air Dewpoint Temperature"].max() == pytest.approx(dew_point, abs=0.1)
