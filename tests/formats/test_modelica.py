"""The table of the Modelica Buildings library."""

import numpy as np
import pytest
from helpers import epw_text, made_up_weather

import eaplugin
from eaplugin import WeatherProvider

ELEMENTS = ["temp_air", "relative_humidity", "pressure", "ghi", "dni", "dhi", "wind_speed", "precipitation"]


def table_in(path):
    lines = path.read_text(encoding="utf-8").splitlines()
    table = np.loadtxt(lines[2:], comments="#")
    assert lines[:2] == ["#1", f"double tab1({len(table)},30)"]
    assert lines[2].startswith("#LOCATION,")
    return table


@pytest.mark.parametrize("step", [60, 20, 5])
def test_the_library_s_look_ahead_of_30_minutes_finds_each_interval_s_radiation_at_its_middle(from_text, step):
    weather = from_text(epw_text(made_up_weather("2021-05-13", 2)), step)
    table = table_in(eaplugin.export(weather, "a.mos")[0])
    frame = weather.frame()
    ends = 86400 * 132 + 60 * step * np.arange(1, len(frame) + 1)
    np.testing.assert_allclose(np.interp(ends, table[:, 0], table[:, 1]), frame.temp_air, atol=0.006)
    # A delay of whole rows of 5 minutes cannot hit the middle, and hits the start.
    moments = ends - (300 if step == 5 else 30 * step)
    found = np.interp(moments + 1800, table[:, 0], table[:, 8])
    np.testing.assert_allclose(found, frame.ghi, atol=0.006)


@pytest.mark.parametrize("step", [60, 10])
def test_an_export_reads_back_with_its_dates_and_says_what_is_synthesized(from_text, step):
    weather = from_text(epw_text(made_up_weather("2020-02-28", 3)), step)
    back = WeatherProvider.from_file(eaplugin.export(weather, "a.mos")[0], step)
    assert "DATA PERIODS" not in back.source.origin.credit
    assert list(back.frame().index) == list(weather.frame().index)
    np.testing.assert_allclose(back.frame()[ELEMENTS], weather.frame()[ELEMENTS], atol=0.011)
    assert ("synthesized." in back.description.partition("The step")[0]) == (step == 10)


@pytest.mark.slow
def test_a_whole_year_starts_with_its_last_row_so_that_the_library_repeats_it():
    weather = WeatherProvider.from_station(3630, 60)
    (path,) = eaplugin.export(weather, "a.mos")
    table = table_in(path)
    assert list(table[[0, 1, -1], 0]) == [0, 3600, 8759 * 3600]
    np.testing.assert_allclose(table[:, 1], np.roll(weather.frame().temp_air, 1), atol=0.006)
    as_read = WeatherProvider.from_file(path, 60).source.table  # `frame` would make new minutes of these hours
    np.testing.assert_allclose(as_read[ELEMENTS], weather.frame()[ELEMENTS], atol=0.011)


@pytest.mark.slow
@pytest.mark.parametrize("format", ["modelica", "trnsys99"])
def test_the_end_of_a_leap_year_reads_back_on_its_own_days(from_text, format):
    weather = from_text(epw_text(made_up_weather("2020-01-01", 366)), 60)
    path = eaplugin.export(weather, "a.dat", format=format, start="12-30", end="01-02")[0]
    assert f"{WeatherProvider.from_file(path, 60).frame().index[0]:%m-%d %H}" == "12-30 01"
