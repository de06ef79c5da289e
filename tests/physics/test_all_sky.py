import numpy as np
import pytest
from numpy.testing import assert_allclose

from eaplugin.physics import all_sky, sky_patches
from eaplugin.physics.sun import Sun


def one(*numbers):
    return np.array(numbers, dtype=float)[:, None]


def test_the_patches_have_tregenzas_solid_angles_and_cover_the_sky():
    published = [0.0435, 0.0416, 0.0474, 0.0407, 0.0429, 0.0445, 0.0455, 0.0344]
    assert_allclose(sky_patches.SOLID_ANGLE, np.repeat(published, [30, 30, 24, 24, 18, 12, 6, 1]), atol=6e-5)
    assert_allclose([sky_patches.SOLID_ANGLE.sum(), sky_patches.ON_HORIZONTAL.sum()], [2 * np.pi, np.pi])


@pytest.mark.parametrize(
    ("kc", "cle", "parameters", "zenith"),
    [(1, 1, [-1.025, -0.397, 13.783, -3.605, 0.476], 0.192), (0.3, 0, [1.8, -0.945, 0.292, -0.983, 0.019], 0.385)],
)
def test_a_clear_and_an_overcast_sky_worked_out_apart_from_this_code(kc, cle, parameters, zenith):
    assert_allclose(np.ravel(all_sky.sky_parameters(*one(kc, cle))), parameters, atol=6e-4)
    assert_allclose(all_sky.distribution(*one(kc, cle, 45, 180))[-1], zenith, rtol=0.01)


def test_any_sky_is_positive_and_adds_up():
    ghi, share, elevation = (
        axis.ravel() for axis in np.meshgrid(np.arange(0, 1600, 50.0), np.arange(11) / 10, [-3, 2, 40, 90])
    )
    sky = all_sky.sky_of_irradiance(ghi, share * ghi, Sun(elevation, 0 * ghi + 100, 0 * ghi + 1367))
    assert sky.min() >= 0
    assert_allclose(sky_patches.ON_HORIZONTAL @ sky, 1)


@pytest.mark.parametrize(("elevation", "azimuth"), [(7, 90), (25, 359), (50, 200), (84, 10)])
def test_the_spread_sun_keeps_its_normal_and_horizontal_values_and_its_direction(elevation, azimuth):
    patches = sky_patches.spread_sun(*one(1000, elevation, azimuth))[:, 0]
    assert np.count_nonzero(patches) <= 4
    assert_allclose(sky_patches.SOLID_ANGLE @ patches, 1000)
    assert_allclose(sky_patches.ON_HORIZONTAL @ patches, 1000 * np.sin(np.radians(elevation)))
    assert_allclose((sky_patches.SOLID_ANGLE * patches) @ sky_patches.cosines_to(*one(elevation, azimuth)), 1000, 0.015)
