"""From a file to minutes, through the provider."""

import numpy as np
import pandas as pd
import pytest
from helpers import SHARED, epw_text, jma_text, made_up_weather, needs_shared
from numpy.testing import assert_allclose

from eaplugin import InputError, Remark, WeatherProvider
from eaplugin.physics.sun import global_limit, sine, sun_by_minute


def hours(series):
    return series.to_numpy().reshape(-1, 60)


@pytest.mark.parametrize(
    ("first", "latitude", "longitude", "zone"),
    [
        ("2020-03-01", 35.7, 139.8, 9),
        ("2020-06-15", 78.2, 15.6, 1),
        ("2020-12-15", 78.2, 15.6, 1),
        ("2021-01-05", -33.9, 151.2, 10),
    ],
)
def test_minutes_give_back_the_hours_and_keep_every_limit(from_text, first, latitude, longitude, zone):
    table = made_up_weather(first, 4, 60, latitude, longitude, zone)
    weather = from_text(epw_text(table, f"Place,-,-,-,0,{latitude},{longitude},{zone},10"), 1)
    frame = weather.frame()
    for name in ("temp_air", "relative_humidity", "pressure", "wind_speed", "wind_direction"):
        assert_allclose(hours(frame[name])[:, -1], table[name], err_msg=name)
    for name in ("ghi", "dni"):
        assert_allclose(hours(frame[name]).mean(axis=1), table[name], atol=0.01, err_msg=name)
    assert_allclose(hours(frame.precipitation).sum(axis=1), table.precipitation)

    sun = sun_by_minute(weather.site, weather.source.first_day, 4)
    assert (frame.ghi <= global_limit(sun.elevation, sun.dni_extra) + 0.01).all()
    assert (frame.loc[sun.elevation <= 0, ["ghi", "dni", "dhi", "global_illuminance"]] == 0).all(axis=None)
    assert_allclose(frame.ghi, frame.dni * sine(sun.elevation) + frame.dhi, atol=0.06)
    assert (frame.dhi[frame.dni > 0] > 0).all()
    assert frame.relative_humidity.between(0, 100).all() and (frame.temp_dew <= frame.temp_air).all()
    assert (frame.wind_speed >= 0).all() and frame.wind_direction.between(0, 360).all()
    assert frame.iloc[:, :24].notna().all(axis=None)


def test_broken_hours_vary_clear_hours_do_not_and_nothing_jumps_on_the_hour(tokyo):
    frame = tokyo._with_step(1).frame("03-01", "06-30")
    ramps = hours(frame.ghi.diff().abs())
    high, beam = hours(frame.solar_elevation).min(axis=1) > 20, hours(frame.dni).mean(axis=1)
    broken, clear = high & (beam > 200) & (beam < 550), high & (beam > 850)
    assert ramps[broken].mean() > 25
    assert np.median(ramps[clear]) < 4
    assert ramps[high, 0].mean() < 1.3 * ramps[high].mean()
    assert 0.1 < frame.wind_speed.diff().abs().mean() < 0.6


def test_rain_falls_in_tips_in_the_darkest_minutes(from_text):
    table = made_up_weather("2020-06-01", 2).assign(precipitation=0.0)
    table.loc[["2020-06-01 11:00", "2020-06-01 22:00", "2020-06-02 11:00"], "precipitation"] = 3, 1.2, 47.5
    frame = from_text(epw_text(table), 1).frame()
    rain, clearness, humidity = (
        hours(frame.precipitation),
        hours(frame.ghi / frame.ghi_extra),
        hours(frame.relative_humidity),
    )
    assert rain[11][rain[11] > 0].tolist() == [0.5] * 6
    assert clearness[11][rain[11] > 0].mean() < np.quantile(clearness[11], 0.15)
    assert sorted(rain[22][rain[22] > 0]) == [0.2, 0.5, 0.5]
    assert humidity[22][rain[22] > 0].min() >= humidity[22][rain[22] == 0].max()
    assert set(rain[35]) == {0.5, 1.0} and rain[35].sum() == 47.5


def test_snow_deepens_as_it_falls(from_text):
    table = made_up_weather("2020-01-01", 2).assign(precipitation=0.0, temp_air=-5.0)
    table.loc["2020-01-01 11:00", "precipitation"] = 10
    frame = from_text(epw_text(table), 1).frame()
    assert_allclose(hours(frame.snow_depth)[11], hours(frame.precipitation)[11].cumsum() * 0.47282, atol=0.051)
    assert frame.snow_depth.iloc[-1] == pytest.approx(4.76 - 37 * 0.0318, abs=0.05)


@pytest.mark.parametrize("step", [1, 5, 15])
def test_a_sub_hourly_source_comes_back_as_it_was(from_text, step):
    table = made_up_weather("2020-05-01", 3, step)
    weather = from_text(epw_text(table), step)
    names = list(table.columns.drop("ghi_extra"))
    assert_allclose(weather.frame()[names], table[names], atol=0.01)
    assert (weather.remarks()[names] == Remark.OBSERVED).all(axis=None)


def test_irradiance_beyond_the_limits_is_cut_and_remarked(from_text):
    table = made_up_weather("2020-05-01", 2, 1)
    table.loc[["2020-05-01 01:00", "2020-05-01 11:30"], ["ghi", "dni", "dhi"]] = [30, 0, 30], [1500, 1000, 560]
    weather = from_text(epw_text(table), 1)
    assert weather.at("05-01 01:01").ghi == 0
    assert 1100 < weather.at("05-01 11:31").ghi < 1250
    assert weather.remarks().ghi.value_counts()[Remark.CORRECTED] == 2


def test_a_source_s_illuminance_and_longwave_are_kept(tokyo, tmp_path):
    lines = tokyo._with_step(60).to_epw("a.epw", "05-01", "05-03").read_text(encoding="utf-8").splitlines()
    rows = [line.split(",") for line in lines[8:]]
    for hour, row in enumerate(rows):
        row[12], row[18] = str(333 + hour // 6), str(int(row[18]) // 2)
    (tmp_path / "b.epw").write_text("\n".join(lines[:8] + [",".join(row) for row in rows]), encoding="utf-8")
    frame = WeatherProvider.from_file("b.epw", 1).frame()
    assert_allclose(hours(frame.longwave_down).mean(axis=1), 333 + np.arange(72) // 6, atol=0.01)
    assert_allclose(hours(frame.diffuse_illuminance).mean(axis=1), [int(row[18]) for row in rows], rtol=0.001, atol=30)


def test_gaps_are_filled_and_remarked(from_text):
    table = made_up_weather("2020-05-01", 9)
    holed = table.copy()
    holed.loc["2020-05-02 10:00":"2020-05-02 12:00", ["temp_air", "ghi"]] = np.nan
    holed.loc["2020-05-04":"2020-05-05", ["temp_air", "relative_humidity", "ghi", "pressure"]] = np.nan
    weather = from_text(jma_text(holed))
    frame, remarks = weather.frame(), weather.remarks()
    assert_allclose(frame.temp_air.iloc[33:38], np.linspace(*table.temp_air.iloc[[33, 37]], 5), atol=0.006)
    assert remarks.temp_air.value_counts().to_dict() == {0: 165, 1: 3, 2: 44, 4: 4}
    assert np.abs(frame.temp_air.to_numpy() - table.temp_air)[72:120].mean() < 1  # a straight line would miss by 2
    assert frame.ghi.iloc[72:120].sum() == pytest.approx(table.ghi.iloc[72:120].sum(), rel=0.3)
    assert "filled" in weather.description


@pytest.mark.parametrize("name", ["temp_air", "relative_humidity", "ghi"])
def test_long_gaps_and_absent_elements_are_refused(from_text, name):
    table = made_up_weather("2020-05-01", 20)
    with pytest.raises(InputError, match="has no "):
        from_text(jma_text(table.assign(**{name: np.nan})))
    table.loc["2020-05-04":"2020-05-12", name] = np.nan
    with pytest.raises(InputError, match=r"lacks .* days from 05-04"):
        from_text(jma_text(table))


def test_weather_at_odds_with_its_sun_is_named(from_text):
    table = made_up_weather("2020-05-01", 5, zone=12).assign(ghi_extra=9999)
    assert any("time zone" in note for note in from_text(epw_text(table)).notes)


@needs_shared
@pytest.mark.slow
@pytest.mark.parametrize("name", ["tokyo_2020", "sapporo_2016", "sendai_2024"])
def test_real_jma_years_keep_their_totals(name):
    path = SHARED / "data" / "jma_hourly" / f"{name}.csv"
    raw = pd.read_csv(path, encoding="cp932", skiprows=6, header=None, usecols=[1, 4, 25])
    frame = WeatherProvider.from_file(path, 30).frame()
    assert frame.temp_air.mean() == pytest.approx(raw[1].mean(), abs=0.01)
    assert frame.precipitation.sum() == pytest.approx(raw[4].sum())
    assert frame.ghi.sum() * 1800 / 1e6 == pytest.approx(raw[25].sum(), rel=0.005)
