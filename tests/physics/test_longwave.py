import numpy as np
import pytest
from numpy.testing import assert_allclose

from eaplugin.physics import longwave

BLACK_BODY = {20: 418.766, 45: 580.951}  # W/m2 at a temperature [C]


@pytest.mark.parametrize(
    ("temp_air", "temp_dew", "cloud_factor", "emissivity"),
    [
        (20, 10, 1, 0.766175),  # 0.74 + 0.19 x + 0.07 x^2, with x = 0.1314
        (20, -20, 1, 0.631752),  # x = -0.8136
        (20, 10, 0.4, 0.906470),
        (20, 10, 0, 1),
        (45, 40, 1, 0.98),  # the formula alone would give 1.026
    ],
)
def test_kondo_by_hand_and_its_inverse(temp_air, temp_dew, cloud_factor, emissivity):
    temperatures = np.array(temp_air), np.array(temp_dew)
    expected = np.array(emissivity * BLACK_BODY[temp_air])
    assert_allclose(longwave.kondo(*temperatures, np.array(cloud_factor)), expected, rtol=1e-5)
    assert_allclose(longwave.cloud_factor_of_longwave(expected, *temperatures), cloud_factor, atol=5e-4)


@pytest.mark.parametrize(
    ("cover", "wet", "expected"), [(10, True, 0.23596), (10, False, 0.41912), (4, False, 0.76765), (0, False, 1)]
)
def test_the_cloud_factor_of_a_cover_by_hand(cover, wet, expected):
    """At a dew point of 10 C the vapour pressure is 12.28 hPa."""
    assert_allclose(longwave.cloud_factor_of_cover(np.array(cover), np.array(10.0), np.array(wet)), expected, atol=1e-5)
