"""`attach` in a user's own pyenergyplus script."""

import signal
import sys

import pytest
from engine_weather import shed
from helpers import CHICAGO, epw_text, made_up_weather, needs_engine, office, results, run_period, write
from numpy.testing import assert_allclose

import eaplugin
from eaplugin import InputError, SimulationError, WeatherProvider
from eaplugin.energyplus.coupling import injection

pytestmark = [needs_engine, pytest.mark.filterwarnings("error::UserWarning")]


class Script:
    """What a user's script holds."""

    def __init__(self, folder):
        from pyenergyplus.api import EnergyPlusAPI

        self.folder, self.api = folder, EnergyPlusAPI()
        self.state = self.api.state_manager.new_state()
        self.api.runtime.set_console_output_status(self.state, False)

    def run(self, text, epw):
        model = write(self.folder / "m.idf", text)
        return self.api.runtime.run_energyplus(self.state, ["-w", str(epw), "-d", str(self.folder), str(model)])


@pytest.fixture
def script(tmp_path):
    script = Script(tmp_path)
    yield script
    script.api.state_manager.delete_state(script.state)


@pytest.mark.parametrize("provider_step", [pytest.param(5, marks=pytest.mark.slow), 15])
def test_the_weather_arrives_at_the_model_s_own_step(script, leap_epw, provider_step):
    eaplugin.attach(script.api, script.state, WeatherProvider.from_file(leap_epw, provider_step))
    assert script.run(office(run_period("2020-02-28", "2020-03-01"), design_days=True), leap_epw) == 0
    reported, frame = results(script.folder), WeatherProvider.from_file(leap_epw, 5).frame("02-28", "03-01")
    names = ["temp_air", "relative_humidity", "wind_speed", "wind_direction"]
    assert reported.temp_air.iloc[:288].max() == 35
    assert_allclose(reported[names].iloc[288:], frame[names], atol=1e-6)


def test_it_serves_one_run_and_the_last_attachment_wins(script, leap_epw):
    # EnergyPlus 25.2 corrupts its memory when a daylit model runs again on a reset state, so this one has no dimming.
    text = office(run_period("2020-06-01", "2020-06-01"), without=("Daylighting", "WindowShadingControl"))
    for seed in (1, 2):
        eaplugin.attach(script.api, script.state, weather := WeatherProvider.from_file(leap_epw, seed=seed))
    script.run(text, leap_epw)
    assert_allclose(results(script.folder).wind_speed, weather.frame("06-01", "06-01").wind_speed)
    script.api.state_manager.reset_state(script.state)
    script.run(text, leap_epw)
    assert results(script.folder).wind_speed.iloc[12:24].diff().std() < 1e-9  # straight lines again


def test_an_attachment_lost_by_a_reset_is_warned_of(script, leap_epw):
    eaplugin.attach(script.api, script.state, WeatherProvider.from_file(leap_epw))
    script.api.state_manager.reset_state(script.state)
    with pytest.warns(UserWarning, match="never used the attached weather"):
        assert script.run(office(run_period("06-01", "06-01")), leap_epw) == 0


def test_weather_that_runs_out_stops_the_run_and_is_raised(script, leap_epw, from_text):
    eaplugin.attach(script.api, script.state, from_text(epw_text(made_up_weather("2020-06-01", 2))))
    with pytest.raises(InputError, match="has no 06-03"):
        script.run(office(run_period("06-01", "08-31")), leap_epw)
    assert len(results(script.folder)) < 3 * 288
    assert "eaplugin stopped this run" in (script.folder / "eplusout.err").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("action", "error"),
    [(lambda: 1 / 0, ZeroDivisionError), (lambda: signal.raise_signal(signal.SIGINT), KeyboardInterrupt)],
)
def test_a_failure_or_ctrl_c_in_the_user_s_callback_is_raised(script, leap_epw, action, error):
    calls, hook = [], sys.unraisablehook

    def callback(state):
        calls.append(state)
        if len(calls) == 10:
            action()

    script.api.runtime.callback_end_zone_timestep_after_zone_reporting(script.state, callback)
    eaplugin.attach(script.api, script.state, WeatherProvider.from_file(leap_epw))
    with pytest.raises(error):
        script.run(office(run_period("06-01", "08-31")), leap_epw)
    assert len(calls) < 20 and sys.unraisablehook is hook


def test_a_missing_actuator_is_an_error(script, leap_epw, monkeypatch):
    monkeypatch.setitem(injection.ACTUATORS, "dni", b"No Such Thing")
    eaplugin.attach(script.api, script.state, WeatherProvider.from_file(leap_epw))
    with pytest.raises(SimulationError, match="No Such Thing"):
        script.run(office(run_period("06-01", "06-01")), leap_epw)


def test_an_epw_of_another_place_is_warned_of(script, tokyo):
    eaplugin.attach(script.api, script.state, tokyo)
    with pytest.warns(UserWarning, match="EPW is for Chicago"):
        script.run(office(run_period("06-01", "06-01")), CHICAGO)


@pytest.mark.parametrize(
    ("first", "change", "words"),
    [
        ("2015-06-01", {}, "is of the year 2015, but the injected weather is of 2019"),
        ("2019-06-01", {"pressure": 99000}, "daily means of pressure differ"),
        ("2019-06-01", {"temp_air": 35, "precipitation": 5}, "temp_air.*precipitation differ"),
    ],
)
def test_an_epw_of_another_year_or_other_weather_is_warned_of(script, from_text, tmp_path, first, change, words):
    other = write(tmp_path / "other.epw", epw_text(made_up_weather(first, 2).assign(**change)))
    eaplugin.attach(script.api, script.state, from_text(epw_text(made_up_weather("2019-06-01", 2))))
    with pytest.warns(UserWarning, match=words):
        assert script.run(shed(run_period("06-01", "06-01")), other) == 0


@pytest.mark.parametrize("source", ["typical", "minutes"])
def test_the_hourly_epw_of_the_same_weather_gives_no_warning(script, tokyo, from_text, tmp_path, source):
    weather = tokyo if source == "typical" else from_text(epw_text(made_up_weather("2019-06-01", 2, 5)), 5)
    hourly = weather._with_step(60).to_epw(tmp_path / "hourly.epw", "06-01", "06-02")
    eaplugin.attach(script.api, script.state, weather)
    assert script.run(shed(run_period("06-01", "06-02")), hourly) == 0
