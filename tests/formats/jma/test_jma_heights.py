"""A JMA file is read with the position and the heights of its own dates. The heights are from JMA's histories."""

import numpy as np
import pytest
from helpers import made_up_weather
from jma_server import download_of
from numpy.testing import assert_allclose


@pytest.fixture
def read(from_text):
    def load(first, days, station="東京", **options):
        table = made_up_weather(first, days)
        table["sunshine_duration"] = 3600 * (table["dni"] > 200)
        return table, from_text(download_of(table, station).decode("cp932"), **options)

    return load


def test_wind_follows_tokyos_anemometer_down_from_74_metres(read):
    table, weather = read("2007-10-30", 4)
    heights = np.repeat([74.5, 35.1], 48)
    assert_allclose(weather.source.table["wind_speed"], table["wind_speed"] * (10 / heights) ** 0.25, atol=0.005)
    assert any("from 74.5 m to 35.1 m above the ground on 2007-11-01" in note for note in weather.notes)

    table, weather = read("2007-10-30", 4, anemometer=160)
    assert_allclose(weather.source.table["wind_speed"], table["wind_speed"] / 2, atol=0.005)
    assert not any("74.5" in note for note in weather.notes)


@pytest.mark.parametrize(("first", "days_before", "elevation"), [("2014-11-29", 3, 6.1), ("2014-12-01", 1, 25.2)])
def test_a_station_that_moves_is_where_it_stood_longest(read, first, days_before, elevation):
    table, weather = read(first, 4)
    assert weather.site.elevation == elevation
    # The barometer was 30.4 m above the ground, and then 1 m below it. Pressure falls by 12 Pa a metre.
    above_ground = np.repeat([30.4, -1], [24 * days_before, 24 * (4 - days_before)])
    assert_allclose(weather.source.table["pressure"], table["pressure"] + 12 * above_ground, atol=3)
    assert any("moved 0.9 km on 2014-12-02" in note for note in weather.notes)


def test_sunshine_from_satellite_images_is_not_called_observed(read):
    _, weather = read("2021-03-01", 2, "八王子")
    assert weather.source.remarks["sunshine_duration"].iloc[[12, 36]].tolist() == [0, 5]
    assert any("satellite" in note for note in weather.notes)


def test_a_small_stations_empty_night_of_good_quality_has_no_sunshine(from_text):
    table = made_up_weather("2020-06-01", 1)
    table["sunshine_duration"] = np.where(table["dni"] > 0, 1800, np.nan)
    text = download_of(table, "八王子", ["401", "201", "605", "301"]).decode("cp932").replace(":00,,0,", ":00,,8,")
    source = from_text(text).source
    assert_allclose(source.table["sunshine_duration"], table["sunshine_duration"].fillna(0))
    assert not source.remarks["sunshine_duration"].any()
