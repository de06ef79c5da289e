"""The random part of the minutes."""

import importlib.util
import sys

import numpy as np
import pandas as pd
import pytest
from helpers import SHARED, cli, epw_text, jma_text, made_up_weather, needs_shared, write
from hypothesis import example, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from eaplugin import InputError, Remark, WeatherProvider
from eaplugin.physics.sun import global_limit, sine, sun_by_minute


def hours(series):
    return series.to_numpy().reshape(-1, 60)


@settings(max_examples=20, deadline=None, derandomize=True, database=None)
@given(
    latitude=st.sampled_from([-90, -78, -34, 0, 35, 66, 78, 90]) | st.floats(-90, 90),
    longitude=st.floats(-180, 180),
    day=st.integers(0, 365),
    seed=st.integers(0, 2**40),
    parts=st.booleans(),
    fluctuation=st.sampled_from(["model", "none"]),
)
@example(latitude=-78, longitude=0, day=95, seed=0, parts=True, fluctuation="model")  # no light at all
def test_minutes_keep_the_hours_and_every_limit_anywhere(latitude, longitude, day, seed, parts, fluctuation):
    first, zone = pd.Timestamp("2020-01-01") + pd.Timedelta(days=day), round(longitude / 15)
    table = made_up_weather(first, 4, 60, latitude, longitude, zone, seed).drop(
        columns=["ghi_extra", *(() if parts else ("dni", "dhi"))]
    )
    place = {
        "site": (latitude, longitude, 0, zone),
        "stamps": "start",
        "units": {"ghi": "W/m2", "dni": "W/m2", "dhi": "W/m2"},
    }
    weather = WeatherProvider.from_frame(table, 1, seed=seed, fluctuation=fluctuation, **place)
    frame, source = weather.frame(), weather.source.table
    for name in ("temp_air", "relative_humidity", "pressure", "wind_speed", "wind_direction"):
        assert_allclose(hours(frame[name])[:, -1], table[name], err_msg=name)
    assert_allclose(hours(frame.ghi).mean(axis=1), source.ghi, atol=0.01)
    assert frame.dni.mean() == pytest.approx(source.dni.mean(), rel=0.005, abs=0.05)
    assert_allclose(hours(frame.precipitation).sum(axis=1), table.precipitation)
    sun = sun_by_minute(weather.site, weather.source.first_day, 4)
    assert (frame.ghi <= global_limit(sun.elevation, sun.dni_extra) + 0.01).all() and (frame.dni <= sun.dni_extra).all()
    assert (frame.loc[sun.elevation <= 0, ["ghi", "dni", "dhi", "sunshine_duration"]] == 0).all(axis=None)
    assert_allclose(frame.ghi, frame.dni * sine(sun.elevation) + frame.dhi, atol=0.06)
    assert frame.iloc[:, :24].notna().all(axis=None) and (frame[["dni", "dhi", "wind_speed"]] >= 0).all(axis=None)
    assert frame.relative_humidity.between(0, 100).all() and (frame.temp_dew <= frame.temp_air).all()


@pytest.mark.slow
def test_a_year_keeps_its_direct_and_diffuse_totals(tokyo):
    totals = tokyo.frame()[["dni", "dhi"]].mean()
    assert_allclose(totals, tokyo.source.table[["dni", "dhi"]].mean(), rtol=0.005)


@pytest.mark.slow
def test_clouds_have_sharp_edges_and_lift_global_above_a_clear_sky_s(tokyo):
    frame = tokyo._with_step(1).frame()
    beam, high = hours(frame.dni), hours(frame.solar_elevation).min(axis=1) > 30
    broken = high & (beam.mean(axis=1) > 250) & (beam.mean(axis=1) < 550)
    assert ((beam[broken] < 100) | (beam[broken] > 650)).mean() > 0.25  # straight lines never get there
    clearness = hours(frame.ghi / frame.ghi_extra)
    assert np.quantile(clearness[broken], 0.95) > np.quantile(clearness[high & (beam.mean(axis=1) > 800)], 0.5) + 0.03


def test_without_fluctuations_the_curve_is_smooth_and_needs_no_seed():
    first, other = (WeatherProvider.from_station(3630, 1, fluctuation="none", seed=seed) for seed in (0, 1))
    frame = first.frame("04-01", "04-30")
    assert frame.equals(other.frame("04-01", "04-30")) and "smooth curve only" in first.description
    cloudy = WeatherProvider.from_station(3630, 1).frame("04-01", "04-30")
    assert frame.ghi.diff().abs().max() < cloudy.ghi.diff().abs().max() / 10
    assert frame.ghi.diff().diff().abs().mean() < cloudy.ghi.diff().diff().abs().mean() / 50
    assert frame.wind_speed.diff().abs().max() < 0.2


def test_sunshine_and_ten_minute_wind_are_kept(from_text):
    table = made_up_weather("2020-05-01", 6)
    weather = from_text(jma_text(table), 1)
    speed = hours(weather.frame().wind_speed)
    assert_allclose(speed[:, -10:].mean(axis=1), weather.source.table.wind_speed, atol=0.05)
    assert_allclose(speed[:, -1], weather.source.table.wind_speed, atol=0.005)
    frame = weather.frame()
    assert_allclose(hours(frame.sunshine_duration).sum(axis=1), weather.source.table.sunshine_duration, atol=10)
    sunny, beam = hours(frame.sunshine_duration)[11], hours(frame.dni)[11]
    assert 0 < sunny.sum() < 3600 and beam[sunny == 60].mean() > beam[sunny == 0].mean()


def test_gusts_grow_with_the_wind_and_the_day(from_text):
    def gusts(speed):
        frame = from_text(epw_text(made_up_weather("2020-05-01", 30).assign(wind_speed=speed)), 1).frame()
        return np.abs(np.diff(hours(frame.wind_speed))).mean(axis=1)

    light, strong = gusts(1.0), gusts(12.0)
    assert strong.mean() > 1.2 * light.mean() and light[11::24].mean() > 1.05 * light[1::24].mean()


@pytest.mark.slow
def test_a_donor_gives_its_own_fluctuations_and_the_hours_stay(tmp_path, tokyo):
    record = tokyo._with_step(1).frame("04-01", "06-30")[["ghi", "dni", "wind_speed"]].tz_localize(None)
    wave = np.sin(2 * np.pi * np.arange(1, len(record) + 1) / 6)
    record["wind_speed"] = tokyo.source.table.wind_speed.to_numpy()[90 * 24 : 181 * 24].repeat(60) + 2 + wave
    record[["ghi", "dni"]] = (
        record[["ghi", "dni"]].rolling(90, center=True, min_periods=1).mean().mul(1 + 0.1 * wave, axis=0)
    )
    write(tmp_path / "mine.csv", record.to_csv())
    weather = WeatherProvider.from_station(3630, 1, donor="mine.csv")
    frame = weather.frame("05-01", "05-31")
    for name in ("ghi", "wind_speed"):
        steps = frame[name].diff().fillna(0)
        assert steps.autocorr(6) > 0.4 > tokyo._with_step(1).frame("05-01", "05-31")[name].diff().autocorr(6), name
    assert_allclose(hours(frame.ghi).mean(axis=1), tokyo.source.table.ghi[120 * 24 : 151 * 24], atol=0.01)
    assert weather.frame("05-10", "05-10").equals(frame[9 * 1440 : 10 * 1440])
    assert "mine.csv" in weather.description and weather.remarks("05-01", "05-01").ghi.iloc[700] == Remark.SYNTHESIZED
    with pytest.raises(InputError, match="one-minute values"):
        WeatherProvider.from_station(3630, donor=tokyo.to_epw("five.epw", "05-01", "05-01"))


@needs_shared
@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("lyngby_2017", True),
        ("los_angeles_2013", True),
        ("los_angeles_2013", False),
        ("abashiri_2023_odd_months", False),  # the only one of these that the fit saw
    ],
)
def test_minutes_against_observed_ones(name, parts, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    spec = importlib.util.spec_from_file_location("scorer", SHARED / "tools" / "minute_score.py")
    scorer = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(scorer)
    site, observed = scorer.load(SHARED / "data" / "minute" / f"{name}.csv.gz")
    scorer.write_epw(site, observed, "hours.epw", parts=parts)
    assert cli("export", "--weather", "hours.epw", "--step", 1, "--out", "minutes.epw").returncode == 0
    score = scorer.score(observed, scorer.read_epw("minutes.epw"))
    assert (
        score["ghi_hour_mean_error_p99"] <= 2 and score["ghi_distance"] <= 3 and score["ghi_which_hours_vary"] >= 0.65
    )
    assert 0.82 <= score["ghi_ramp_1min"] <= 1.2 and 0.9 <= score["ghi_clipped_energy"] <= 1.1
    assert score["dni_distance"] <= (7 if parts else 12) and 0.7 <= score["temp_air_ramp_1min"] <= 1.4
