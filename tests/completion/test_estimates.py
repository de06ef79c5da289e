"""Moist air, cloud, longwave radiation and snow. Saturation pressures are ASHRAE's: 1228.0 Pa at 10 C, 2338.8 at 20."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from small_sources import NAN, STEADY, column, columns_of, square_sun

from eaplugin.completion import estimates

HUMIDITY_AT_DEW_POINT_10 = 100 * 1228.0 / 2338.8


def test_a_dew_point_gives_a_missing_humidity():
    columns = columns_of(temp_air=20, temp_dew=column(10, {1: 21}), relative_humidity=column(30, {0: [NAN, NAN]}))
    estimates.humidity_from_dew_point(columns)
    assert_allclose(columns["relative_humidity"][:3], [HUMIDITY_AT_DEW_POINT_10, 100, 30], atol=0.005)
    assert columns.remarks["relative_humidity"][:3].tolist() == [5, 5, 0]


def test_moist_air_is_at_most_saturated_and_pressure_is_the_standard_atmosphere_s():
    columns = columns_of(
        temp_air=20,
        relative_humidity=column(HUMIDITY_AT_DEW_POINT_10, {1: [100.5, 99.5]}),
        temp_dew=column(NAN, {3: [20.004, 20.006]}),
    )
    estimates.fill_moist_air(columns)
    assert columns["relative_humidity"][1:3].tolist() == [100, 99.5]
    assert columns.remarks["relative_humidity"][:3].tolist() == [0, 3, 0]
    assert_allclose(columns["temp_dew"][[0, 1, 3, 4]], [10, 20, 20.004, 20], atol=0.002)
    assert columns.remarks["temp_dew"][[0, 3, 4]].tolist() == [5, 0, 3]
    assert_allclose(columns["pressure"], 101_025, atol=0.5)  # at 25 m


@pytest.mark.parametrize(("factor", "kept"), [(0, True), (0.39, False), (0.41, True), (2.49, True), (2.51, False)])
def test_precipitable_water_in_another_unit_is_discarded(factor, kept):
    water = factor * math.exp(0.07 * 10 - 0.075)
    columns = columns_of(**STEADY, temp_dew=10, precipitable_water=column(0, {0: [water, water, NAN]}))
    estimates.fill_moist_air(columns)
    assert columns.has("precipitable_water") == kept


def test_cloud_comes_from_observers_then_rain_then_daylight_and_is_interpolated_at_night():
    h = math.radians(30)
    clear_sky_ratio = 0.08302 + 0.5358 * math.exp(-17.394 * h) + 0.3818 * math.exp(-3.2899 * h)
    columns = columns_of(
        ghi=400,
        dhi=column(200, {6: 0, 7: 400}),
        precipitation=column(0, {1: 0.5, 9: [0.5, 0.5]}),
        total_sky_cover=column(NAN, {10: 3}),
    )
    estimates.fill_cloud(columns, square_sun(columns))
    half_diffuse = 10 * (1 - 0.5 / (1 - clear_sky_ratio))
    assert_allclose(columns["total_sky_cover"][:11], [10, 10, 8, 6, 4, 2, 0, 10, half_diffuse, 10, 3])
    assert_allclose(columns["opaque_sky_cover"], columns["total_sky_cover"])
    assert columns.remarks["total_sky_cover"][9:11].tolist() == [5, 0]


@pytest.mark.parametrize(("elevation", "cover"), [(9.9, 5), (10.1, 10)])
def test_a_low_sun_tells_nothing_about_cloud(elevation, cover):
    columns = columns_of(ghi=50, dhi=50, precipitation=0)
    estimates.fill_cloud(columns, square_sun(columns, elevation=elevation))
    assert_allclose(columns["total_sky_cover"], cover)


def test_longwave_is_kondo_s_at_the_two_ends_of_the_interval():
    def kondo(temp_air, cloud_factor):
        x = 0.0315 * 10 - 0.1836
        return 5.670374e-8 * (temp_air + 273.15) ** 4 * (1 - (0.26 - 0.19 * x - 0.07 * x**2) * cloud_factor)

    columns = columns_of(
        temp_air=column(20, {0: 15}),
        temp_dew=10,
        total_sky_cover=column(10, {0: 0}),
        precipitation=column(0, {2: 0.5}),
    )
    estimates.fill_longwave(columns)
    clear = kondo(15, 1)
    cloudy = kondo(20, 1 - (0.63 - 0.004 * 12.28))
    rainy = kondo(20, 1 - (0.85 - 0.007 * 12.28))
    assert_allclose(columns["longwave_down"][:3], [clear, (clear + cloudy) / 2, (cloudy + rainy) / 2], atol=1e-3)


def test_snow_deepens_by_precipitation_and_melts_by_the_day_s_mean_temperature():
    """Note 14: 0.476 cm for each mm, less 0.049 cm/h for each degree and 0.0318 cm/h."""
    columns = columns_of(
        step=30,
        days=2,
        temp_air=np.repeat([-5, 4], 48),
        precipitation=column(0, {1: 10}, 96),
        snow_depth=column(NAN, {47: 20}, 96),
    )
    estimates.fill_snow(columns)
    assert_allclose(columns["snow_depth"][:3], [0, 4.76 - 0.0159, 4.76 - 0.0318])
    assert_allclose(columns["snow_depth"][47:49], [20, 20 - (0.196 + 0.0318) / 2])


@pytest.mark.parametrize(("days", "first_depth"), [(365, 4.76 - 2 * 0.0318), (364, 0)])
def test_a_whole_year_starts_with_the_snow_of_its_last_hour(days, first_depth):
    columns = columns_of(days=days, temp_air=-5, precipitation=column(0, {days * 24 - 1: 10}, days * 24))
    estimates.fill_snow(columns)
    assert columns["snow_depth"][0] == pytest.approx(first_depth)


def test_snow_stays_within_what_an_epw_can_hold():
    columns = columns_of(temp_air=-5, precipitation=400)
    estimates.fill_snow(columns)
    assert columns["snow_depth"][-1] == 998


def test_cloud_from_synthesized_sunlight_is_synthesized_also_over_the_night():
    columns = columns_of(days=2, ghi=300, dhi=100, precipitation=0, remarks={"ghi": column(0, {30: [6] * 12}, 48)})
    estimates.fill_cloud(columns, square_sun(columns))
    assert columns.remarks["total_sky_cover"][[0, 12, 24, 36]].tolist() == [5, 5, 6, 6]
