import numpy as np
import pytest
from day_blocks import block_of, rows
from numpy.testing import assert_allclose

from eaplugin.minutes.irradiance.daytime import Daytime, irradiance_index
from eaplugin.minutes.scaling import IntervalGrid

FIRST_OF_MAY = slice(30, 45)  # the sun is up from 04:54 to 18:23, in 15 of the hours


def test_daytime_has_the_hours_with_sun_and_their_indices():
    daytime = Daytime.of(block_of(beam_index=0.6, dhi_over_ghi_limit=0.25))
    assert daytime.positions[FIRST_OF_MAY].tolist() == list(range(52, 67))
    assert Daytime.of(block_of(30)).positions[60:90].tolist() == list(range(104, 134))
    assert_allclose(daytime.beam_index[FIRST_OF_MAY], 0.6)
    assert_allclose(daytime.dhi_over_ghi_limit[FIRST_OF_MAY], 0.25)
    smooth = daytime.smooth_profiles()
    assert_allclose(smooth.beam[37], 0.6001 * daytime.clear_sky_dni[37])
    assert_allclose(smooth.diffuse[37], 0.251 * daytime.ghi_limit[37])


def test_a_glimpse_of_sun_takes_its_brighter_neighbour_s_index():
    reference = np.array([4.9, 100, 5, 0.5, 0.02])
    index = irradiance_index(reference * [1, 0.3, 2, 0.1, 1], reference, IntervalGrid.of(np.arange(5), 60))
    assert_allclose(index, [0.3, 0.3, 1.5, 0.1, 0.1])


@pytest.mark.parametrize(("beam_index", "ceiling"), [(0.5, 1.12), (1.1, 1.155), (1.45, 1.5225)])
def test_the_beam_s_limit(beam_index, ceiling):
    block = block_of(beam_index=beam_index)
    daytime = Daytime.of(block)
    hour = 36
    by_global = 0.97 * daytime.ghi_limit[hour] / daytime.sine_elevation[hour]
    expected = np.min([ceiling * daytime.clear_sky_dni[hour], by_global, rows(block.sun.dni_extra)[58]], axis=0)
    assert_allclose(daytime.dni_limit[hour], expected)


def test_a_beam_that_leaves_no_room_is_first_steadied_and_then_weakened():
    ones = np.ones((3, 2))
    ghi = np.array([0.5, 0.35, 0.15]) / 0.97
    grid = IntervalGrid.of(np.array([0, 2, 4]), 2)
    daytime = Daytime(None, grid, ones * [0.2, 0.4], 0.8 * ones, 9 * ones, 9 * ones, ghi, np.ones(3), None, None)
    # On the horizontal, this beam gives 0.4 and a steady one 0.3.
    assert_allclose(daytime.leave_room_for_diffuse(ones * [0, 2]), [[0, 2], [0.5, 1.5], [0.5, 0.5]])


def test_scaling_gives_the_means_within_the_limit_of_global():
    daytime = Daytime.of(block_of(beam_index=0.7, dhi_over_ghi_limit=0.3))
    profiles = daytime.smooth_profiles()
    dni, dhi = daytime.scale_to_source(profiles._replace(diffuse=profiles.diffuse * np.tile([1, 9], 30)))
    ghi = (dni * daytime.sine_elevation + dhi)[33:42]
    assert_allclose(dni.mean(axis=1)[33:42], daytime.dni[33:42])
    assert_allclose(ghi.mean(axis=1), daytime.ghi[33:42])
    assert (ghi / daytime.ghi_limit[33:42]).max() == pytest.approx(1)
    dark = daytime._replace(ghi=daytime.ghi / 10)
    assert dark.scale_to_source(profiles)[0][37].mean() < daytime.dni[37] / 5
    assert not dark.scale_to_source(profiles, enforce_least_diffuse_fraction=False)[1][37].any()
