"""Normals of small stations and of bare positions. Expected values are JMA's normals of 1991-2020."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from eaplugin import Site, WeatherProvider
from eaplugin.sources.normal.mesh import normals_at, observed_normals
from eaplugin.sources.normal.station_normals import monthly_normals
from eaplugin.sources.normal.terrain import terrain_factors
from eaplugin.sources.station_lookup import find_station

JANUARY_AND_AUGUST = [0, 7]


def monthly_means(weather):
    table = weather.source.table
    return table.groupby((table.index - pd.Timedelta(minutes=1)).month).mean()


@pytest.mark.parametrize(
    ("name", "january", "august", "rain"),
    [("横浜", 6.1, 27.0, 1730.8), ("Kyoto", 4.8, 28.5, 1522.9), ("陸別", -11.1, 19.1, 823.9)],
)
def test_a_station_s_year_has_its_normals(name, january, august, rain):
    weather = WeatherProvider.from_station(name, 60)
    assert_allclose(monthly_means(weather).temp_air[[1, 8]], [january, august], atol=0.3)
    assert weather.source.table.precipitation.sum() == pytest.approx(rain, rel=0.005)


def test_the_description_names_what_is_estimated(tokyo):
    assert "estimated" not in tokyo.description
    assert "Yokohama (3850) [estimated: radiation]" in WeatherProvider.from_station("Yokohama", 60).description
    assert "[estimated: humidity, pressure, radiation," in WeatherProvider.from_station("八王子", 60).description


def test_the_fitted_curves_are_plausible_everywhere():
    normals = observed_normals()
    has_temperature = np.isfinite(normals["temp_mean"]).all(axis=1)
    assert has_temperature.sum() == 905
    assert (normals["temp_max"] - normals["temp_mean"])[has_temperature].min() > 1
    assert (normals["temp_mean"] - normals["temp_min"])[has_temperature].min() > 1
    assert np.sort(np.nan_to_num(normals["deepest_snow"][:, 7]))[-2] == 0  # in August, but for Mount Fuji


@pytest.mark.parametrize("name", ["Sendai", "八王子"])
def test_at_a_station_a_site_has_the_station_s_normals(name):
    station = find_station(name)
    own, there = station.to_standard_heights(monthly_normals(station)), normals_at(station.site)
    for element in own.keys() - {"deepest_snow_of_year"}:
        assert_allclose(
            there[element], own[element], rtol=0.005, atol=1 if "snow" in element else 0.02, err_msg=element
        )


def test_a_station_that_is_left_out_is_estimated_from_the_others():
    karuizawa = find_station("Karuizawa")
    estimate = normals_at(karuizawa.site, without=karuizawa)
    errors = estimate["temp_mean"][JANUARY_AND_AUGUST] - [-3.3, 20.8]
    assert 0.01 < np.abs(errors).max() < 1
    assert estimate["pressure"].mean() == pytest.approx(90_010, abs=200)
    assert estimate["precipitation"].sum() == pytest.approx(1246, rel=0.2)


def test_radiation_snow_and_humidity_follow_from_a_station_s_other_normals():
    akita = find_station("Akita")
    known = {name: monthly_normals(akita)[name] for name in ("temp_mean", "sunshine", "precipitation")}
    estimate = normals_at(akita.site, known, without=akita)
    assert_allclose(estimate["daily_mj"][JANUARY_AND_AUGUST], [4.7, 17.1], rtol=0.08)
    assert_allclose(estimate["relative_humidity"][JANUARY_AND_AUGUST], [74, 76], atol=5)
    assert 15 < estimate["deepest_snow"][0] < 45 and not estimate["deepest_snow"][4:10].any()  # 30 cm in January

    warmer = normals_at(akita.site, known | {"temp_mean": known["temp_mean"] + 1}, without=akita)
    assert_allclose(warmer["relative_humidity"] / estimate["relative_humidity"], 0.935, atol=0.01)


def test_okinawa_has_no_snow():
    assert not monthly_normals(find_station("糸数"))["deepest_snow_of_year"].any()


def test_a_place_in_the_mountains_says_that_it_is_estimated():
    weather = WeatherProvider.from_site((36.40, 138.52, 2000), 60)  # on Mount Asama, 1000 m above Karuizawa
    assert monthly_means(weather).temp_air[8] == pytest.approx(20.8 - 6, abs=1.5)
    assert "SYNTHETIC" in weather.description and "[estimated: all normals]" in weather.description


def test_the_terrain_tells_a_basin_from_a_cape():
    matsumoto, muroto = terrain_factors(np.array([[36.247, 137.970, 610], [33.252, 134.177, 185]]))
    land, ground_above_km = -9, -7  # within about 25 km
    assert matsumoto[land] > 0.99 and muroto[land] < 0.35
    assert 0.4 < matsumoto[ground_above_km] < 0.9 and muroto[ground_above_km] < 0


def test_a_remote_island_follows_its_neighbour_and_not_the_mainland_s_gradient():
    iwo_jima = Site("Iwo Jima", 24.78, 141.32, 0, 9)  # 270 km south of Chichijima, whose August has 28.0 C
    assert normals_at(iwo_jima)["temp_mean"][7] == pytest.approx(28.0, abs=1.5)
