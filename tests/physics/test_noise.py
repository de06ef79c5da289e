from fractions import Fraction
from statistics import NormalDist

import numpy as np
from numpy.testing import assert_allclose
from scipy.special import ndtri

from eaplugin.physics.noise import normal_quantiles, uniform_noise


def white_noise(key, count):
    return normal_quantiles(uniform_noise(key, count))


def test_the_normal_quantiles_are_scipys_out_to_the_smallest_share_that_is_drawn():
    lower = np.concatenate([np.geomspace(2.0**-53, 0.1, 500), np.linspace(0.05, 0.5, 500)])
    shares = np.concatenate([lower, 1 - lower])
    assert_allclose(normal_quantiles(shares), ndtri(shares), rtol=2e-15, atol=1e-16)


def test_noise_is_standard_normal_and_fixed_by_its_key():
    noise = white_noise((1, 2), 100000)
    assert abs(noise.mean()) < 0.01
    assert abs(noise.std() - 1) < 0.01
    assert (white_noise((1, 2), 10) == noise[:10]).all()
    assert abs(np.corrcoef(noise, white_noise((1, 3), 100000))[0, 1]) < 0.01


def test_noise_is_the_normal_quantile_of_pcg64s_raw_stream():
    """Each number stands for the middle of one of 2^52 equal bins. The tails show a shift by even half a bin."""
    raw = np.random.PCG64([7, 8, 9]).random_raw(5000).tolist()
    middles = [Fraction(2 * (number // 4096) + 1, 2**53) for number in raw]
    expected = [NormalDist().inv_cdf(float(middle)) for middle in middles]
    assert_allclose(white_noise((7, 8, 9), 5000), expected, rtol=0, atol=1e-14)
