"""The model's place and wind against the weather's."""

import pytest
from engine_weather import note_codes, outputs, planned, shed
from helpers import DESIGN_DAY, epw_text, made_up_weather, needs_engine, plain_run, results, run_period, write
from numpy.testing import assert_allclose

import eaplugin
from eaplugin import WeatherProvider

DAY = run_period("06-01", "06-01")
MAST = "Site:WeatherStation, 40, 0.2, 300, 1.5; Site:HeightVariation, 0.2, 300;"
ROOF_WIND = "Surface Outside Face Outdoor Air Wind Speed"
TURBINE_WIND = "Generator Turbine Local Wind Speed"
TURBINE = """Generator:WindTurbine, Rotor, , HorizontalAxisWindTurbine, FixedSpeedFixedPitch,
  50, 8, 15, 3, 10000, 11, 3, 22, 0.8, 6, 0.35, 6, 15;
ElectricLoadCenter:Generators, Farm, Rotor, Generator:WindTurbine, 10000;
ElectricLoadCenter:Distribution, Board, Farm, Baseload, , , , AlternatingCurrent;"""


@pytest.mark.parametrize(
    ("location", "expected"),
    [
        ("Site:Location, Yokohama, 35.44, 139.65, 9, 39;", []),
        ("Site:Location, Nagoya, 35.17, 136.97, 9, 51;", ["other_place"]),
        ("Site:Location, Nagoya, 35.17, 136.97, 9, 51, Yes;", ["other_place_kept"]),
        (DESIGN_DAY.replace("35.6917, 139.75", "43.06, 141.33"), ["other_place_design_days"]),
        ("Site:Location, Tokyo, 35.69, 139.75, , 25;", ["other_time_zone"]),
        ("Site:Location, Takao, 35.63, 139.25, 9, 599;", ["other_elevation"]),
    ],
)
def test_another_place_is_noted(tokyo, location, expected):
    assert note_codes(shed(DAY, location), tokyo) == [f"plan.{code}" for code in expected]


@needs_engine
def test_the_wind_is_lowered_once_and_design_days_keep_theirs(tokyo, tmp_path):
    text = shed(DAY, MAST, DESIGN_DAY, outputs(ROOF_WIND, key="Top"), sizing_periods="Yes")
    result = eaplugin.run(write(tmp_path / "m.idf", text), tokyo._with_step(60))
    roof = results(result.directory)[ROOF_WIND]
    assert_allclose(roof.iloc[:24], 3 * (3 / 40) ** 0.2, rtol=1e-6)
    assert_allclose(roof.iloc[24:], tokyo._with_step(60).frame("06-01", "06-01").wind_speed * 0.3**0.2, rtol=1e-6)
    assert "Site:WeatherStation" in result.record["notes"][-1]


def test_the_sensor_stays_only_for_an_epw_that_does_not_state_its_height(tokyo, from_text, tmp_path):
    foreign = from_text(epw_text(made_up_weather("2017-06-01", 1)))
    model, _ = planned(shed(DAY, MAST), foreign)
    assert not model.notes and model.items("Site:WeatherStation")[0]["wind_sensor_height_above_ground"] == "40"
    exported = WeatherProvider.from_file(tokyo._with_step(60).to_epw(tmp_path / "ours.epw", "06-01", "06-01"))
    assert note_codes(shed(DAY, MAST), exported) == ["plan.sensor_height"]
    assert note_codes(shed(DAY, "Site:WeatherStation, 10.0;"), tokyo) == []


@needs_engine
def test_a_turbine_is_scaled_by_the_stat_file_as_in_a_plain_run(tokyo, tmp_path):
    epw = write(tmp_path / "coast.epw", epw_text(made_up_weather("2017-06-01", 1)))
    stat = write(tmp_path / "coast.stat", " - Wind Speed m/s, 20 °C\n\tDaily Avg\t" + "2.0\t" * 12 + "\n", "latin-1")
    text = shed(DAY, TURBINE, outputs(TURBINE_WIND))
    result = eaplugin.run(write(tmp_path / "m.idf", text), WeatherProvider.from_file(epw, 60))
    assert plain_run(tmp_path / "plain", text, epw, timestep=1) == 0
    ours = results(result.directory)[TURBINE_WIND]
    assert len(ours) == 24 and not result.record["notes"]
    assert_allclose(ours, results(tmp_path / "plain")[TURBINE_WIND], rtol=1e-6)
    assert (result.directory / "weather.stat").read_bytes() == stat.read_bytes()
    assert note_codes(text, tokyo) == ["plan.turbine_without_stat"]
