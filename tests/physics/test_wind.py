import numpy as np
from numpy.testing import assert_allclose

from eaplugin.physics import wind


def test_sixteen_times_the_height_doubles_the_speed():
    assert_allclose(wind.wind_at_height(np.array([4.0]), 160), 2)
    assert_allclose(wind.wind_at_height(np.array([4.0]), 2, 32), 8)


def test_a_wind_blows_away_from_its_direction():
    directions = np.array([270.0, 180, 30])
    eastward, northward = wind.components(np.array([2.0, 3, 4]), directions)
    assert_allclose(eastward, [2, 0, -2], atol=1e-12)
    assert_allclose(northward, [0, 3, -(12**0.5)], atol=1e-12)
    assert_allclose(wind.direction_of(eastward, northward), directions)
