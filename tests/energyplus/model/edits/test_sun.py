"""The engine's sun against pvlib's at the middle of each step, and design days against the bare engine's."""

import numpy as np
import pandas as pd
import pvlib
import pytest
from engine_weather import model_of, note_codes, outputs, planned, shed
from helpers import DESIGN_DAY, epw_text, made_up_weather, needs_engine, office, plain_run, results, run_period, write
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import eaplugin
from eaplugin.energyplus.engine.installation import find_engine
from eaplugin.energyplus.model.loading import load_model
from eaplugin.energyplus.run_options import RunOptions
from eaplugin.energyplus.runner import Run

BEAM = "Surface Outside Face Incident Beam Solar Radiation Rate per Area"
DAY = run_period("06-21", "06-21")
WALLS = "ShadowCalculation, PolygonClipping, Timestep;" + outputs(BEAM, key="East")
slow = pytest.mark.slow


def sun_at(starts, minutes):
    times = (starts + pd.Timedelta(minutes=minutes) - pd.Timedelta(hours=9)).tz_localize("UTC")
    return pvlib.solarposition.ephemeris(times, 35.69, 139.75)


@pytest.fixture(scope="module")
def clear(tmp_path_factory):
    """A cloudless day's minutes as an EPW, and the day's mean beam on an east wall [W/m2]."""
    table = made_up_weather("2021-06-21", 1, 1)
    sun = sun_at(table.index, 0.5)
    up = np.sin(np.radians(sun.elevation.to_numpy())).clip(0)
    table["dni"] = 1000 * np.exp(-0.2 / up.clip(1e-3))
    table["dhi"] = 100 * up
    table["ghi"] = table.dni * up + table.dhi
    east = np.cos(np.radians(sun.elevation.to_numpy())) * np.sin(np.radians(sun.azimuth.to_numpy()))
    path = write(tmp_path_factory.mktemp("clear") / "clear.epw", epw_text(table.round(2)))
    return path, (table.dni * east.clip(0)).mean()


@needs_engine
@pytest.mark.parametrize(
    ("step", "mode", "hourly"),
    [
        (15, "epw", False),
        (15, "epw", True),
        (30, "inject", False),
        pytest.param(5, "epw", False, marks=slow),
        pytest.param(5, "epw", True, marks=slow),
    ],
)
def test_an_east_wall_gets_the_beam_of_the_minutes(clear, tmp_path, step, mode, hourly):
    """Without help it gets 1.2, 3.6 and 7 % too little. The hourly run would get as much too much with it."""
    path, expected = clear
    model = load_model(write(tmp_path / "m.idf", shed(DAY, WALLS)))
    weather = eaplugin.WeatherProvider.from_file(path, step)
    folder = Run(model, weather, find_engine(None), RunOptions(mode), hourly=hourly).into("out").directory
    assert results(folder)[BEAM].mean() == pytest.approx(expected, rel=0.006)
    assert ",35.69,139.75,9,25\n" in (folder / "weather.epw").read_text(encoding="utf-8")


@needs_engine
def test_the_first_shadows_after_a_design_day_have_the_moved_sun(clear, tmp_path):
    path, expected = clear
    model = write(tmp_path / "m.idf", shed(DAY, DESIGN_DAY, outputs(BEAM, key="East"), sizing_periods="Yes"))
    folder = eaplugin.run(model, eaplugin.WeatherProvider.from_file(path, 30)).directory
    assert results(folder)[BEAM].iloc[48:].mean() == pytest.approx(expected, rel=0.006)


@needs_engine
def test_design_days_and_sizing_are_the_bare_engine_s(clear, tmp_path):
    sizing = "Sizing:Zone, Office, SupplyAirTemperature, 14, , SupplyAirTemperature, 40, , 0.009, 0.004;"
    text = office(DAY, sizing, design_days=True).replace("No, No, No, Yes, Yes;", "Yes, No, No, Yes, Yes;")
    text = text.replace("Timestep, 12;", "Timestep, 2;")
    ours = eaplugin.run(write(tmp_path / "m.idf", text), eaplugin.WeatherProvider.from_file(clear[0], 30)).directory
    bare = tmp_path / "bare"
    assert plain_run(bare, text, ours / "weather.epw") == 0
    assert (ours / "epluszsz.csv").read_bytes() == (bare / "epluszsz.csv").read_bytes()
    assert_frame_equal(results(ours).iloc[:48], results(bare).iloc[:48], atol=1e-6, rtol=0)
    middles = sun_at(pd.date_range("2021-06-21", periods=48, freq="30min"), 15)
    assert_allclose(results(ours).altitude.iloc[48:], middles.elevation, atol=0.15)


def longitudes(model):
    return [float(item["hourly_value"]) for item in model.items("Schedule:Constant") if "longitude" in item.name]


def test_the_move_is_an_eighth_of_a_degree_a_minute_from_the_engine_s_place(tokyo, from_text):
    assert longitudes(planned(shed(DAY), tokyo)[0]) == [pytest.approx(tokyo.site.longitude - 5 / 8)]
    kept = "Site:Location, Chiba, 35.6, 140.1, 9, 5, Yes;"
    assert longitudes(planned(shed(DAY, kept), tokyo)[0]) == [pytest.approx(140.1 - 5 / 8)]
    table = made_up_weather("2021-06-21", 1, latitude=-16.8, longitude=-179.9, zone=12)
    fiji = from_text(epw_text(table, "Taveuni,-,FJI,made up,0,-16.8,-179.9,12,5"), 30)
    assert longitudes(planned(shed(DAY), fiji)[0]) == [pytest.approx(176.35)]


def test_nothing_moves_at_an_hour_or_under_the_model_s_own_voyage(tokyo):
    assert not planned(shed(DAY), tokyo._with_step(60))[0].items("Site:VariableLocation")
    assert note_codes(shed(DAY, "Site:VariableLocation, Ship;"), tokyo) == ["plan.own_variable_location"]


def test_a_run_s_copy_can_be_run_at_another_step(tokyo):
    copy = planned(shed(DAY, DESIGN_DAY, sizing_periods="Yes"), tokyo)[0].to_bytes().decode()
    again = model_of(planned(copy, tokyo._with_step(20))[0].to_bytes().decode())
    assert longitudes(again) == [pytest.approx(tokyo.site.longitude - 2.5)]
    assert len(again.items("EnergyManagementSystem:Program")) == len(again.items("Site:VariableLocation")) == 1
    assert not longitudes(planned(copy, tokyo._with_step(60))[0])


def test_an_older_engine_gets_the_fields_where_it_reads_them(tokyo):
    (item,) = planned(shed(DAY).replace("25.2", "23.2"), tokyo)[0].items("Site:VariableLocation")
    assert [item[field] for field in item.layout.fields] == ["eaplugin latitude", "eaplugin longitude", "", ""]
