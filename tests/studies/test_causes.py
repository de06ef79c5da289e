"""`compare` with `causes`: each difference lands on the element that makes it."""

import numpy as np
import pandas as pd
import pytest
from helpers import epw_text, made_up_weather, needs_engine, template, write
from numpy.testing import assert_allclose

import eaplugin
from eaplugin import WeatherProvider

pytestmark = needs_engine

PARTS = ["due_to_sun", "due_to_wind", "due_to_air", "interaction"]


def with_causes(text, weather, tmp_path):
    eaplugin.compare(write(tmp_path / "m.idf", text), weather, causes=True, out="out")
    table = pd.read_csv(tmp_path / "out" / "comparison.csv", index_col="metric")
    table["change"] = table.minute - table.hourly
    assert_allclose(table[PARTS].sum(axis=1), table.change, atol=1e-6)
    assert_allclose(table.sun_interpolation + table.sun_fluctuation, table.due_to_sun, atol=1e-6)
    return table


@pytest.mark.slow
def test_pv_s_clipping_is_the_sun_s(tokyo, tmp_path):
    table = with_causes(template("pv", "05-01", "05-20"), tokyo._with_step(2), tmp_path)
    clipped = table.loc["PV energy clipped"]
    assert clipped.change > 1
    assert clipped.due_to_sun == pytest.approx(clipped.change, rel=0.05)
    assert clipped.sun_fluctuation > 0.5 * clipped.change
    received = table.loc["Solar energy received, horizontal"]
    assert abs(received.sun_fluctuation) < 0.002 * received.hourly  # clouds that come and go keep each hour's energy


@pytest.mark.slow
def test_the_vents_openings_are_the_wind_s(tmp_path):
    hours = made_up_weather("2021-07-01", 3).assign(wind_speed=np.resize([4.4, 4.7], 72))
    weather = WeatherProvider.from_file(write(tmp_path / "a.epw", epw_text(hours)))
    table = with_causes(template("ventilation", "07-01", "07-03"), weather, tmp_path)
    openings = table.loc["Openings and closings, per window"]
    assert openings.due_to_wind == openings.change > 10
    assert openings.due_to_sun == openings.due_to_air == 0


@pytest.mark.slow
def test_lights_that_follow_the_weather_s_illuminance_owe_nothing_to_the_wind(tokyo, tmp_path):
    model = write(tmp_path / "m.idf", template("daylighting", "07-20", "07-21"))
    table = eaplugin.compare(model, tokyo._with_step(15), causes=True, illuminance="weather").set_index("metric")
    lighting = table.loc["Lighting energy, electricity"]
    assert abs(lighting.due_to_sun) > 0.01
    assert abs(lighting.due_to_wind) < 0.001 and abs(lighting.due_to_air) < 0.001
