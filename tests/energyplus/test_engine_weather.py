"""What the real engine makes of eaplugin's weather, through both ways in."""

import re

import pandas as pd
import pytest
from engine_weather import SUN_KINDS, outputs, shed
from helpers import (
    CHICAGO,
    ENGINE_DATA,
    REPORTED,
    epw_text,
    made_up_weather,
    needs_engine,
    office,
    plain_run,
    results,
    run_period,
    write,
)
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import eaplugin
from eaplugin import InputError, WeatherProvider

pytestmark = needs_engine
slow = pytest.mark.slow
both_modes = pytest.mark.parametrize("mode", ["epw", "inject"])
#: For what the two modes do by the same code, or what another test of the default suite shows for the slow one.
epw_by_default = pytest.mark.parametrize("mode", ["epw", pytest.param("inject", marks=slow)])
inject_by_default = pytest.mark.parametrize("mode", [pytest.param("epw", marks=slow), "inject"])

ADAPTIVE = """
Schedule:Constant, Zero, Any, 0; Schedule:Constant, Clothes, Any, 1; Schedule:Constant, Draught, Any, 0.1;
People, Guests, Office, Office hours, People, 1, , , 0.3, , Desk work, , No, EnclosureAveraged, , Zero,
  ClothingInsulationSchedule, , Clothes, Draught, {};
Output:Variable, *, Zone Thermal Comfort ASHRAE 55 Adaptive Model Temperature, Timestep;
Output:Variable, *, Zone Thermal Comfort CEN 15251 Adaptive Model Temperature, Timestep;
"""
MAINS = "Site:WaterMainsTemperature, CorrelationFromWeatherFile;"


@pytest.fixture
def simulate(tmp_path):
    def go(text, weather, mode="auto"):
        result = eaplugin.run(write(tmp_path / "model.idf", text), weather, mode=mode)
        return results(result.directory), result

    return go


def labels(frame):
    """A frame's stamps as the engine writes them, with 24:00 for midnight."""
    day = (frame.index - pd.Timedelta(seconds=1)).strftime("%m-%d ")
    return list(day + frame.index.strftime("%H:%M").str.replace("00:00", "24:00"))


def assert_engine_saw(reported, frame):
    assert list(reported.index) == labels(frame)
    for name in ("temp_air", "relative_humidity", "wind_speed", "wind_direction"):
        assert_allclose(reported[name], frame[name], atol=1e-6, err_msg=name)
    # The engine drops irradiance whenever its own sun, placed at the step's middle, is down.
    up = reported.altitude.to_numpy() > 0.001
    for name in ("dni", "dhi"):
        assert_allclose(reported[name], frame[name] * up, atol=6e-4, err_msg=name)


@both_modes
@pytest.mark.parametrize(
    "step", [pytest.param(1, marks=slow), 5, pytest.param(20, marks=slow), pytest.param(60, marks=slow)]
)
def test_every_step_arrives_across_midnight_month_end_and_leap_day(simulate, leap_epw, mode, step):
    weather = WeatherProvider.from_file(leap_epw, step)
    frame = weather.frame("02-28", "03-01")
    assert (frame.wind_direction.diff() != 0).mean() > 0.9  # a constant would hide a lag
    reported, result = simulate(office(run_period("2020-02-28", "2020-03-01")), weather, mode)
    assert result.mode == mode
    assert_engine_saw(reported, frame)


@epw_by_default
def test_a_sub_hourly_file_s_own_values_arrive(simulate, from_text, mode):
    table = made_up_weather("2020-02-28", 3, 5)
    reported, _ = simulate(office(run_period("2020-02-28", "2020-03-01")), from_text(epw_text(table), 5), mode)
    names = ["temp_air", "relative_humidity", "dni", "dhi", "wind_speed", "wind_direction"]
    assert_allclose(reported[names], table[names], atol=0.006)


@inject_by_default
def test_a_period_without_a_year_skips_leap_day_and_stays_in_step(simulate, leap_epw, mode):
    weather = WeatherProvider.from_file(leap_epw, 15)
    reported, result = simulate(office(run_period("02-28", "03-01")), weather, mode)
    assert_engine_saw(reported, pd.concat([weather.frame("02-28", "02-28"), weather.frame("03-01", "03-01")]))
    assert any("29 February" in note for note in result.record["notes"])


@inject_by_default
def test_a_leap_year_s_period_runs_on_weather_without_the_day(simulate, tokyo, mode):
    reported, _ = simulate(office(run_period("2020-02-28", "2020-03-01")), tokyo, mode)
    assert_engine_saw(reported, tokyo.frame("02-28", reported.index[-1][:5]))


@inject_by_default
def test_several_periods_one_across_new_year(simulate, tokyo, mode):
    periods = (
        run_period("07-31", "08-01", "Summer"),
        run_period("12-31", "01-01", "Winter"),
        run_period("03-05", "03-05", "Spring"),
    )
    reported, _ = simulate(office(*periods), tokyo, mode)
    spans = ("07-31", "08-01"), ("12-31", "01-01"), ("03-05", "03-05")
    assert_engine_saw(reported, pd.concat(tokyo.frame(*span) for span in spans))


@inject_by_default
def test_among_several_years_the_period_s_own_is_used(simulate, from_text, mode):
    weather = from_text(epw_text(made_up_weather("2019-01-01", 731)), 30)
    reported, _ = simulate(office(run_period("2020-06-01", "2020-06-02")), weather, mode)
    assert_engine_saw(reported, weather.frame("2020-06-01", "2020-06-02"))
    spans = ("2019-06-01", "2019-06-01"), ("2019-12-31", "2020-01-01"), ("2020-06-01", "2020-06-01")
    reported, _ = simulate(office(*(run_period(*span, name=span[0]) for span in spans)), weather, mode)
    assert_engine_saw(reported, pd.concat(weather.frame(*span) for span in spans))


@slow
def test_a_run_that_enters_a_leap_year_but_ends_before_february(simulate, from_text):
    weather = from_text(epw_text(made_up_weather("2019-01-01", 731)), 30, station=3630)
    spans = ("2019-01-14", "2019-01-14"), ("2020-01-13", "2020-01-14")
    reported, result = simulate(office(*(run_period(*span, name=span[0]) for span in spans)), weather)
    assert_engine_saw(reported, pd.concat(weather.frame(*span) for span in spans))
    assert "one year's holidays" in result.record["notes"][-1]


@epw_by_default
def test_a_period_that_leaves_a_leap_year_runs_to_its_last_day(simulate, tokyo, from_text, mode):
    period = run_period("2024-12-30", "2025-01-02")
    observed = from_text(epw_text(made_up_weather("2024-12-30", 4)), 30, station=3630)
    for weather in (tokyo._with_step(30), observed):
        reported, result = simulate(office(period), weather, mode)
        frame = weather.frame("12-30", "01-02")
        assert_engine_saw(reported, frame)
        assert result.series().index.equals(frame.index)
        assert reported.day_type.iloc[::48].tolist() == [2, 3, 1, 5]  # Monday, Tuesday, New Year's Day, Thursday


@slow
@pytest.mark.parametrize(
    ("period", "days"), [(("2019-12-30", "2020-03-01"), 63), (("12-30", "03-01", "Winter", "Wednesday"), 64)]
)
def test_a_winter_with_a_leap_day_runs(simulate, from_text, period, days):
    """Without a year, the engine takes 2015 for a 30 December that is a Wednesday."""
    weather = from_text(epw_text(made_up_weather("2019-12-30", days)))
    reported, _ = simulate(shed(run_period(*period), outputs(REPORTED["temp_air"])), weather)
    assert list(reported.index) == labels(weather.frame("12-30", "03-01"))
    assert_allclose(reported.temp_air, weather.frame("12-30", "03-01").temp_air)
    with pytest.raises(InputError, match="Begin on 30 December"):
        simulate(shed(run_period("2019-12-31", "2020-03-01")), weather)


def test_a_typical_year_gets_the_holidays_of_the_run_s_year(simulate, tokyo):
    reported, _ = simulate(office(run_period("2025-07-17", "2025-07-21")), tokyo._with_step(60))
    assert reported.day_type.iloc[::24].tolist() == [5, 6, 7, 1, 1]  # Marine Day is Monday the 21st, not the 17th


@slow
@both_modes
def test_a_fiscal_year_serves_a_calendar_year(simulate, from_text, mode):
    weather = from_text(epw_text(made_up_weather("2021-04-01", 365)), 30)
    reported, _ = simulate(office(run_period("03-31", "04-01")), weather, mode)
    assert_engine_saw(reported, weather.frame("03-31", "04-01"))


@inject_by_default
def test_daylight_saving_does_not_move_the_weather(simulate, from_text, mode):
    weather = from_text(epw_text(made_up_weather("2021-07-01", 2), holidays="3/14,11/7,0"), 10)
    period = run_period("07-01", "07-02", tail="Yes, Yes, No, Yes, Yes")
    reported, _ = simulate(
        office(period, "Output:Variable, *, Site Daylight Saving Time Status, Timestep;"), weather, mode
    )
    assert (reported.filter(like="Daylight Saving") == 1).all(axis=None)
    assert_engine_saw(reported, weather.frame())


@inject_by_default
def test_design_days_equal_a_plain_run_s(simulate, leap_epw, tmp_path, mode):
    text = office(run_period("2020-07-21", "2020-07-21"), MAINS, design_days=True)
    weather = WeatherProvider.from_file(leap_epw)
    reported, _ = simulate(text, weather, mode)
    assert plain_run(tmp_path / "plain", text, leap_epw) == 0
    assert_frame_equal(reported.iloc[:288], results(tmp_path / "plain").iloc[:288], atol=1e-6, rtol=0)
    assert_engine_saw(reported.iloc[288:], weather.frame("07-21", "07-21"))


def test_design_days_after_injected_days_get_their_own_weather_back(simulate, tokyo):
    """HVAC sizing runs every sizing period once more before the simulation proper."""
    sizing = """
    SizingPeriod:WeatherFileDays, Days, 1, 10, 1, 10, Monday;
    Sizing:Zone, Office, SupplyAirTemperature, 14, , SupplyAirTemperature, 40, , 0.009, 0.004;
    """
    text = office(run_period("07-21", "07-21"), sizing, design_days=True)
    text = text.replace("No, No, No, Yes, Yes;", "Yes, No, No, Yes, Yes, Yes, 1;")
    injected, from_file = (simulate(text, tokyo._with_step(30), mode)[0] for mode in ("inject", "epw"))
    assert injected.temp_air.iloc[:48].max() == 35
    assert_allclose(injected.temp_air, from_file.temp_air, atol=1e-6)


@epw_by_default
def test_mains_water_is_that_of_a_plain_hourly_run(simulate, tmp_path, mode):
    text = office(run_period("01-15", "01-15", "January"), run_period("07-15", "07-15", "July"), MAINS)
    reported, _ = simulate(text, WeatherProvider.from_file(CHICAGO), mode)
    assert plain_run(tmp_path / "plain", text, CHICAGO) == 0
    assert_allclose(reported.mains, results(tmp_path / "plain").mains, atol=0.001)
    assert reported.mains.iloc[-1] > 17


@pytest.mark.parametrize("comfort", [pytest.param(name, marks=slow) for name in ("AdaptiveASH55", "AdaptiveCEN15251")])
def test_adaptive_comfort_is_injected_and_equals_a_plain_run_s(simulate, tmp_path, comfort):
    text = office(run_period("07-10", "07-11"), ADAPTIVE.format(comfort))
    weather = WeatherProvider.from_file(CHICAGO)
    reported, result = simulate(text, weather)
    assert result.mode == "inject" and comfort in result.record["mode_reason"]
    assert_engine_saw(reported, weather.frame("07-10", "07-11"))
    assert plain_run(tmp_path / "plain", text, CHICAGO) == 0
    ours, plain = (table.filter(like="Adaptive Model") for table in (reported, results(tmp_path / "plain")))
    assert plain.min(axis=None) > 20
    assert_allclose(ours, plain, atol=0.2)
    with pytest.raises(InputError, match="--mode inject"):
        simulate(text, weather, "epw")


def test_adaptive_comfort_in_a_leap_year_and_in_part_of_one(simulate, leap_epw, from_text):
    text = office(run_period("2020-07-10", "2020-07-11"), ADAPTIVE.format("AdaptiveASH55"))
    weather = WeatherProvider.from_file(leap_epw, 30)
    reported, result = simulate(text, weather)
    assert_engine_saw(reported, weather.frame("07-10", "07-11"))
    assert any("29 February is left out" in note for note in result.record["notes"])
    with pytest.raises(InputError, match="reads a whole year"):
        simulate(text, from_text(epw_text(made_up_weather("2020-07-01", 31)), 5))


@slow
def test_an_adaptive_thermostat_is_injected_too(simulate, tmp_path):
    thermostat = """ZoneControl:Thermostat:OperativeTemperature, Thermostat, Constant, 0.4, , AdaptiveASH55CentralLine;
    Output:Variable, *, Zone Adaptive Comfort Operative Temperature Set Point, Timestep;"""
    text = office(run_period("07-10", "07-10"), thermostat).replace("18:00, 26", "18:00, 23")
    reported, result = simulate(text, WeatherProvider.from_file(CHICAGO))
    assert plain_run(tmp_path / "plain", text, CHICAGO) == 0
    ours, plain = (table.filter(like="Set Point") for table in (reported, results(tmp_path / "plain")))
    assert result.mode == "inject" and 23.5 < plain.iloc[144, 0] < 27
    assert_allclose(ours, plain, atol=0.01)


@both_modes
def test_rain_keeps_its_total_and_sets_the_status(simulate, from_text, mode):
    table = made_up_weather("2021-06-01", 2).assign(precipitation=0.0)
    table.loc[["2021-06-01 03:00", "2021-06-01 13:00", "2021-06-02 09:00"], "precipitation"] = 0.1, 12.5, 3
    weather = from_text(epw_text(table), 5)
    reported, _ = simulate(office(run_period("06-01", "06-02")), weather, mode)
    assert reported.rain.sum() * 1000 == pytest.approx(15.6, abs=2e-5)
    assert (
        reported.rain_status["06-01 13:05":"06-01 14:00"].any()
        and not reported.rain_status["06-01 16:00":"06-02 08:00"].any()
    )
    if mode == "epw":
        assert_allclose(reported.rain * 1000, weather.frame().precipitation, atol=1.1e-6)
        assert reported.rain_status[weather.frame().precipitation.to_numpy() > 0].all()
        assert reported.rain_status.sum() == 1 + 12 + 12  # a drizzle's one step, and two rainy hours


@inject_by_default
def test_pressure_comes_from_the_same_weather(simulate, tokyo, mode):
    reported, _ = simulate(office(run_period("03-01", "03-02")), tokyo, mode)
    assert_allclose(reported.pressure.iloc[11::12], tokyo.frame("03-01", "03-02").pressure.iloc[11::12])


@epw_by_default
def test_a_beam_without_diffuse_still_gives_daylight(simulate, from_text, mode):
    table = made_up_weather("2021-06-01", 1, 5)
    table = table.assign(ghi=table.ghi - table.dhi, dhi=0)
    reported, _ = simulate(office(run_period("06-01", "06-01")), from_text(epw_text(table), 5), mode)
    sunny = reported[(reported.dni > 200) & (reported.altitude > 20)]
    assert len(sunny) > 50 and (sunny.dhi > 0).all() and (sunny.beam_lux / sunny.dni).between(60, 130).all()


def test_the_engine_s_sun_is_the_provider_s_at_the_step_s_middle(simulate, tokyo):
    reported, _ = simulate(office(run_period("06-21", "06-21")), tokyo._with_step(10))
    assert_allclose(reported.altitude, tokyo.frame("06-21", "06-21").solar_elevation.iloc[::2], atol=0.15)


def test_japanese_holidays_and_weekdays_reach_the_engine(simulate, leap_jma):
    reported, _ = simulate(office(run_period("2020-07-22", "2020-07-25")), WeatherProvider.from_file(leap_jma, 60))
    assert reported.day_type.iloc[::24].tolist() == [4, 1, 1, 7]  # the engine makes an EPW's holidays Sundays


@slow
@both_modes
def test_sizing_on_the_file_s_extreme_week_gets_the_whole_year(simulate, tokyo, mode):
    week = "SizingPeriod:WeatherFileConditionType, Hot week, SummerExtreme, Monday;"
    reported, _ = simulate(office(run_period("01-01", "01-01"), week, design_days=True), tokyo._with_step(30), mode)
    hot = reported.iloc[48:-48]
    assert len(hot) == 7 * 48 and hot.temp_air.mean() > 27
    assert_engine_saw(hot, tokyo._with_step(30).frame(hot.index[0][:5], hot.index[-1][:5]))


GROUND = {
    "kiva": (
        "Foundation:Kiva, Slab; SurfaceProperty:ExposedFoundationPerimeter, Floor, TotalExposedPerimeter, 6;",
        "Foundation, Slab",
    ),
    "finite difference": (
        """Site:GroundTemperature:Undisturbed:FiniteDifference, Soil, 1.08, 962, 2576, 30, 50, 0.4;
        SurfaceProperty:OtherSideConditionsModel, Below, GroundCoupledSurface;
        Site:GroundDomain:Slab, Domain, 5, 1, 5, 1.8, 3200, 836, 30, 50,
          Site:GroundTemperature:Undisturbed:FiniteDifference, Soil, 1, Below, OnGrade,
          , No, , Full, , No, , , Timestep;""",
        "OtherSideConditionsModel, Below",
    ),
}


@slow
@both_modes
@pytest.mark.parametrize("ground", GROUND)
def test_ground_models_see_the_whole_year(simulate, tmp_path, mode, ground):
    objects, boundary = GROUND[ground]
    text = office(
        run_period("07-10", "07-10"), objects, "Output:Variable, Floor, Surface Inside Face Temperature, Timestep;"
    )
    text = text.replace("Floor, Floor, Floor, Office, , Adiabatic, ", f"Floor, Floor, Floor, Office, , {boundary}")
    reported, result = simulate(text, WeatherProvider.from_file(CHICAGO, 15), mode)
    assert (result.record["source"]["first_day"], result.record["source"]["last_day"]) == ("2017-01-01", "2017-12-31")
    assert plain_run(tmp_path / "plain", text, CHICAGO, timestep=4) == 0
    ours, plain = (table.filter(like="Inside Face").mean() for table in (reported, results(tmp_path / "plain")))
    assert_allclose(ours, plain, atol=0.2)


@pytest.mark.parametrize("name", ["ASHRAE901_OfficeSmall", "ASHRAE901_RestaurantFastFood", "ASHRAE901_Warehouse"])
@pytest.mark.slow
def test_reference_buildings_run_with_no_edit_but_the_sun_s(tmp_path, name):
    path = ENGINE_DATA / "model" / f"{name}_STD2019_Denver.idf"
    assert b"daylighting:controls" in path.read_bytes().lower()
    denver = next((ENGINE_DATA / "weather").glob("*Denver*"))

    def severe(folder):
        return set(re.findall(r"\*\* Severe  \*\* (\w+)", (folder / "eplusout.err").read_text(encoding="latin-1")))

    assert plain_run(tmp_path / "plain", path.read_text(encoding="latin-1"), denver) == 0
    for mode in ("epw", "inject"):
        result = eaplugin.run(path, WeatherProvider.from_file(denver, 15), mode=mode)
        assert result.record["status"] == "complete"
        assert {edit["object"] for edit in result.record["edits"]} <= SUN_KINDS
        assert (result.directory / "in.idf").read_bytes().startswith(path.read_bytes())
        assert severe(result.directory) <= severe(tmp_path / "plain")
