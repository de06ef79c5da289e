import datetime as dt
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from helpers import epw_text, made_up_weather
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import eaplugin
from eaplugin import InputError, Remark, WeatherProvider
from eaplugin.minutes import chain
from eaplugin.provider import with_step
from eaplugin.weather import ELEMENTS, STEPS


def test_frame_holds_whole_days_stamped_at_each_step_s_end(tokyo):
    frame = tokyo.frame("07-21", "07-23")
    assert len(frame) == 3 * 288
    assert frame.index[0] == pd.Timestamp("2017-07-21 00:05+09:00")
    assert frame.index[-1] == pd.Timestamp("2017-07-24 00:00+09:00")
    assert "SYNTHETIC" in frame.attrs["description"]
    assert_frame_equal(tokyo.frame("07-21 09:00", "07-22 00:00"), frame.iloc[108:288])


def test_at_gives_the_step_that_ends_then_or_holds_that_time(tokyo):
    frame = tokyo.frame("07-21", "07-21")
    for when in ("07-21 12:05", "7/21 12:01", dt.datetime(2017, 7, 21, 12, 5), pd.Timestamp("2017-07-21 03:05Z")):
        assert tokyo.at(when).equals(frame.iloc[144])
    assert tokyo.at("07-21 12:05").dni == frame.dni.iloc[144]
    assert tokyo.at("07-22 00:00").equals(frame.iloc[-1]) and tokyo.at("07-21 24:00").equals(frame.iloc[-1])
    assert tokyo.at("01-01 00:00").equals(tokyo.at("12-31 24:00"))


@pytest.mark.parametrize("source_step", [60, 10])
def test_a_minute_is_the_same_in_any_period_and_order(from_text, source_step):
    text = epw_text(made_up_weather("2020-02-01", 70, source_step))
    whole = from_text(text, 1).frame()
    other = from_text(text, 1)
    for start, end in [("04-10", "04-10"), ("03-18", "03-21"), ("02-01", "02-01"), ("02-28", "03-01")]:
        part = other.frame(start, end)
        assert_frame_equal(part, whole.loc[part.index], check_exact=True, check_freq=False)


def test_a_minute_is_the_same_in_another_process(tokyo, tmp_path):
    script = "import eaplugin; eaplugin.WeatherProvider.from_station('東京').frame('03-02', '03-09').to_pickle('f')"
    subprocess.run([sys.executable, "-c", script], check=True)
    assert_frame_equal(pd.read_pickle(tmp_path / "f").iloc[288:576], tokyo.frame("03-03", "03-03"), check_exact=True)


def test_every_step_samples_averages_or_adds_the_same_minutes(tokyo):
    minutes = with_step(tokyo, 1).frame("09-01", "09-12")
    assert minutes.precipitation.sum() > 0
    for step in STEPS:
        frame = with_step(tokyo, step).frame("09-01", "09-12")
        for name, element in ELEMENTS.items():
            rows = minutes[name].to_numpy().reshape(-1, step)
            expected = {"state": rows[:, -1], "mean": rows.mean(axis=1), "sum": rows.sum(axis=1)}[element.kind]
            assert_allclose(frame[name], expected, atol=1e-8, err_msg=f"{name} at {step}")


def test_a_week_makes_only_a_week_of_minutes(tokyo, monkeypatch):
    made, real = [], chain._minutes
    monkeypatch.setattr(chain, "_minutes", lambda window, *how: made.append(window.days) or real(window, *how))
    tokyo.frame("07-01", "07-07")
    assert made == [7 + 4]


def test_the_seed_changes_the_minutes_but_not_the_hours(leap_epw):
    a, b = (WeatherProvider.from_file(leap_epw, 1, seed=seed).frame("06-01", "06-02") for seed in (0, 1))
    assert (a.ghi - b.ghi).abs().max() > 50
    assert_allclose(*(x.ghi.to_numpy().reshape(-1, 60).mean(axis=1) for x in (a, b)), atol=0.01)


def test_leap_day(leap_epw, tokyo):
    assert len(WeatherProvider.from_file(leap_epw, 15).frame("02-28", "03-01")) == 3 * 96
    assert len(tokyo.frame("02-28", "03-01")) == 2 * 288
    with pytest.raises(InputError, match="has no 02-29"):
        tokyo.at("02-29 12:00")


def test_a_typical_year_runs_on_across_new_year_without_a_jump(tokyo):
    frame = tokyo.frame("12-30", "01-02")
    assert frame.index[-1] == pd.Timestamp("2018-01-03 00:00+09:00") and frame.index.is_monotonic_increasing
    assert_allclose(frame.iloc[576:], tokyo.frame("01-01", "01-02"))
    assert abs(frame.temp_air.iloc[576] - frame.temp_air.iloc[575]) < 0.5


def test_a_typical_leap_years_29_february_is_not_stamped_1_march(leap_epw):
    source = WeatherProvider.from_file(leap_epw, 60).source
    weather = WeatherProvider(replace(source, origin=replace(source.origin, typical=True)), step=60)
    assert f"{weather.frame('12-31', '02-29').index[-12]:%m-%d}" == "02-29"
    assert weather.frame("12-31", "02-28").index.is_monotonic_increasing


def test_a_real_year_never_lends_its_values_to_another(leap_epw):
    weather = WeatherProvider.from_file(leap_epw, 60)
    assert weather.frame("12-31", "01-01").index[24] == pd.Timestamp("2020-01-01 01:00+09:00")
    with pytest.raises(InputError, match="has no 2021-01-01"):
        weather.frame("2020-12-31", "2021-01-01")
    with pytest.raises(InputError, match="has no 2019-07-01"):
        weather.at("2019-07-01 12:00")


def test_several_years_run_on_across_new_year(from_text):
    table = made_up_weather("2019-01-01", 731)
    weather = from_text(epw_text(table))
    assert_allclose(weather.frame("12-31", "01-01").temp_air, table.temp_air["2019-12-31":"2020-01-01"])
    assert weather.at("2020-07-01 13:00").temp_air == table.temp_air["2020-07-01 12:00"]


def test_remarks_call_only_the_source_s_own_values_observed(leap_jma):
    remarks = WeatherProvider.from_file(leap_jma, 5).remarks("06-01", "06-01")
    assert remarks.temp_air.tolist() == ([Remark.SYNTHESIZED] * 11 + [Remark.OBSERVED]) * 24
    assert (remarks.ghi == Remark.SYNTHESIZED).all()
    noon = WeatherProvider.from_file(leap_jma, 60).remarks("06-01", "06-01").iloc[11]
    assert (noon.ghi, noon.precipitation) == (Remark.OBSERVED, Remark.OBSERVED)
    assert {noon.dni, noon.longwave_down, noon.global_illuminance, noon.albedo} == {Remark.ESTIMATED}


def test_nothing_in_the_normal_year_is_called_observed(tokyo):
    assert np.isin(with_step(tokyo, 60).remarks("01-01", "01-10")[list(ELEMENTS)[:24]], (5, 6)).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda w: WeatherProvider.from_station(3630, step=7), "divide an hour"),
        (lambda w: WeatherProvider.from_station(3630, seed=-1), "seed"),
        (lambda w: WeatherProvider.from_station("Tokio"), r"Did you mean Tokyo \(3630\)"),
        (lambda w: w.frame("21-07"), "not a date"),
        (lambda w: w.at("07-21 24:05"), "not a date"),
        (lambda w: w.frame("2020-07-01", "2021-07-01"), "one year at most"),
        (lambda w: w.at("07-21"), "no time of day"),
        (lambda w: w.frame("07-21 12:00", "07-21 09:00"), "ends before it starts"),
        (lambda w: eaplugin.run("model.idf", "weather.epw"), "WeatherProvider"),
    ],
)
def test_bad_arguments(tokyo, call, message):
    with pytest.raises(InputError, match=message):
        call(tokyo)
