"""Ground temperatures in the EPW's header and in the CSV."""

import numpy as np
import pandas as pd
import pytest
from direct_formats import weather_of
from numpy.testing import assert_allclose

import eaplugin
from eaplugin.formats.epw.header import Calendar, header_lines
from eaplugin.formats.ground_temperatures import daily_ground
from eaplugin.physics.longwave import STEFAN_BOLTZMANN

COLUMNS = ["temp_ground_0.5", "temp_ground_2", "temp_ground_4"]


def in_balance(first_day, daily_air, **others):
    """Saturated air in the dark, under a sky at its own temperature: the sol-air temperature is the air's."""
    air = np.repeat(daily_air, 24)
    columns = {"temp_air": air, "temp_dew": air, "longwave_down": STEFAN_BOLTZMANN * (air + 273.15) ** 4}
    return weather_of(first_day, len(daily_air), ghi=0, wind_speed=3, pressure=1e5, **columns, **others)


def seasons(first_day, days, warmest_day):
    day_of_year = pd.date_range(first_day, periods=days).day_of_year.to_numpy()
    return in_balance(first_day, 15 + 10 * np.cos(2 * np.pi * (day_of_year - warmest_day) / 365))


def monthly(line):
    return np.array(line.split(",")[2:], dtype=float).reshape(3, 16)[:, 4:]


def in_header(weather, day=0):
    return header_lines(weather, Calendar([day]), 60, "")[3]


@pytest.mark.parametrize("warmest_day", [205, 22])
@pytest.mark.parametrize(("first_day", "days"), [("2021-01-01", 365), ("2019-04-01", 366), ("2021-10-05", 500)])
def test_the_seasons_come_later_with_depth_in_both_hemispheres(first_day, days, warmest_day):
    """The damping depth is 2.55 m, so the wave is 23 days later for each metre. The surface adds a day or two."""
    line = in_header(seasons(first_day, days, warmest_day))
    assert line.startswith("GROUND TEMPERATURES,3,0.5,1.5,1800,1290,")
    lags = np.array([0.5, 2, 4]) / 2.55
    middles = np.arange(15.5, 365, 30.42)
    exact = 15 + 9.7 * np.exp(-lags[:, None]) * np.cos(2 * np.pi * (middles - warmest_day - 1.5) / 365 - lags[:, None])
    assert_allclose(monthly(line), exact, atol=0.3)


def test_the_header_is_of_the_year_that_is_written():
    weather = in_balance("2021-01-01", np.repeat([10.0, 20.0], 365))
    assert_allclose(monthly(in_header(weather, 0)), 10)
    assert 18.5 < monthly(in_header(weather, 365))[0, -1] < 20


def test_a_source_shorter_than_a_year_has_none():
    assert daily_ground(seasons("2021-01-01", 364, 205)) is None
    assert in_header(seasons("2020-01-01", 365, 205)) == "GROUND TEMPERATURES,0"  # it lacks 31 December


def table_of(weather, name, **period):
    (path,) = eaplugin.export(weather, name, **period)
    return pd.read_csv(path, comment="#", index_col="time")


def test_the_csv_has_them_last_whatever_the_period_and_agrees_with_the_epw(tokyo):
    hourly = tokyo._with_step(60)
    winter = table_of(hourly, "a.csv", start="12-30", end="01-31")
    assert list(winter.columns[-5:]) == ["albedo_remark", *COLUMNS, "temp_ground_remark"]
    assert set(winter.temp_ground_remark) == {6}
    assert winter[COLUMNS].diff().abs().max().max() < 0.03  # also across New Year

    january = winter[COLUMNS].iloc[48:]
    one_day = table_of(tokyo, "b.csv", start="01-02", end="01-02")[COLUMNS]
    assert one_day.iloc[11::12].to_numpy().tolist() == january.iloc[24:48].to_numpy().tolist()
    header = hourly.to_epw("a.epw", "07-01", "07-01").read_text(encoding="utf-8").splitlines()
    assert_allclose(january.mean(), monthly(header[3])[:, 0], atol=0.02)
    assert "Ground temperatures are estimated" in header[5]

    one_day_only = eaplugin.WeatherProvider.from_file("a.epw", 60)
    assert table_of(one_day_only, "c.csv")[COLUMNS].isna().all().all()
