"""The random fields, the network and the cloud model, against their stated equations and moments."""

import numpy as np
import pytest
from day_blocks import block_of
from numpy.testing import assert_allclose
from scipy.special import expit, logit
from scipy.stats import norm

from eaplugin.minutes.day_block import RandomStream
from eaplugin.minutes.irradiance import clouds
from eaplugin.minutes.irradiance.daytime import Daytime
from eaplugin.minutes.irradiance.network import OUTPUTS, CloudParameters, cloud_parameters, packaged_network
from eaplugin.minutes.irradiance.random_fields import RandomFields, latent_noise_filters, time_scale_filters


def test_the_filters_are_differences_of_gaussians_with_unit_variance():
    lag = np.arange(-180, 180)
    bells = [norm.pdf(lag, scale=width) / norm.pdf(lag, scale=width).sum() for width in (0.1, 0.8, 2.4, 8, 26, 55)]
    expected = [*(bells[band] - bells[band + 1] for band in range(4)), bells[4], bells[5], bells[5] * lag]
    for made, each in zip([*time_scale_filters(), *latent_noise_filters()], expected, strict=True):
        assert_allclose(made, each / np.sqrt(each @ each), atol=1e-12)


def test_the_fields_are_standard_normal_and_the_latent_noise_is_of_the_middle_minute():
    block = block_of(days=10)
    daytime = Daytime.of(block)
    fields = RandomFields.draw(block, daytime)
    assert_allclose(fields.cloud.std(axis=(1, 2)), 1, atol=0.2)
    assert abs(np.corrcoef(fields.cloud[0].ravel(), fields.diffuse[0].ravel())[0, 1]) < 0.05
    slow = block.filtered_noise(RandomStream.LATENT_NOISE, latent_noise_filters())
    assert_allclose(fields.latent_noise, slow[:, 60 * daytime.positions + 30].T)


def test_the_network_s_parameters_for_one_interval():
    sky_names, air_names, network = packaged_network()
    assert network.output_layer.shape[1] == OUTPUTS
    random = np.random.default_rng(0)
    sky, air, latent_noise = (random.uniform(-1, 1, (3, count)) for count in (len(sky_names), len(air_names), 2))
    values = np.append(sky[1], latent_noise[1])
    for layer in network.hidden_layers:
        values = np.tanh(np.append(values, 1) @ layer)
    out = np.append(values, 1) @ network.output_layer + air[1] @ network.air_weights
    weights = np.exp(out[:5])
    expected = CloudParameters(
        cloud_weights=weights / np.linalg.norm(weights),
        diffuse_amplitudes=0.6 * expit(out[5:10] - 2),
        gap_beam_fraction=expit(out[10]),
        sharpness=1 + 30 * expit(out[11] - 2),
        edge_asymmetry=0.8 * np.tanh(out[12]),
        diffuse_with_sun=out[13],
        diffuse_with_slow_clouds=0.3 * out[14],
        diffuse_at_edges=out[15],
    )
    for made, each in zip(cloud_parameters(network, sky, air, latent_noise), expected, strict=True):
        assert_allclose(made[..., 1], each)


def test_the_first_guess_for_sharp_edges_is_near_the_normal_quantile():
    shares = np.array([0.1, 0.3, 0.5, 0.8])
    assert_allclose(clouds.first_guess_of_offset(logit(shares), 1e9), norm.ppf(shares), atol=0.09)


@pytest.mark.parametrize("beam_index", [0, 0.15, 0.5, 1.07])
def test_the_profiles_of_one_hour_follow_the_equations(beam_index):
    block = block_of(beam_index=beam_index)
    daytime = Daytime.of(block)
    fields = RandomFields.draw(block, daytime)
    count = len(daytime.positions)
    # Without neighbours nothing is interpolated, and each hour can be worked out by itself.
    daytime = daytime._replace(grid=daytime.grid._replace(before=np.arange(count), after=np.arange(count)))
    weights, amplitudes = np.array([0.1, 0.3, 0.4, 0.5, 0.7]), np.array([0.01, 0.02, 0.03, 0.04, 0.05])
    steady = (weights, amplitudes, 0.6, 9, 0.3, 0.2, 0.7, -0.1)
    parameters = CloudParameters(*(np.multiply.outer(each, np.ones(count)) for each in steady))
    made = clouds.cloudy_profiles(daytime, parameters, fields)

    for hour in (34, 37):
        gap_beam = daytime.clear_sky_dni[hour] * (beam_index + 0.6 * max(1.08 - beam_index, 0.03))

        def log_odds(mean_beam, gap_beam=gap_beam):
            return logit(np.clip(mean_beam / (gap_beam.mean() + 0.001), 0.001, 0.999))

        goal = log_odds(daytime.dni[hour])
        offset = 2.4 * np.tanh(goal / 4) + goal / 9
        for _ in range(7):
            x = 9 * (weights @ fields.cloud[:, hour] + offset)
            v = expit(np.where(x > 0, 1.3 * x, 0.7 * x))
            offset += np.clip((goal - log_odds(np.mean(gap_beam * v))) * (0.3 + 0.6 / 9), -0.8, 0.8)
        slow = weights[2:] @ fields.cloud[2:, hour]
        factor = np.exp(0.2 * v + 0.7 * v * (1 - v) - 0.1 * slow + amplitudes @ fields.diffuse[:, hour])
        assert_allclose(made.beam[hour], gap_beam * (v + 0.0001), rtol=1e-8)
        assert_allclose(made.diffuse[hour], 0.201 * daytime.ghi_limit[hour] * factor / factor.mean())
        assert_allclose(made.beam_ceiling[hour], np.minimum(1.03 * gap_beam, daytime.dni_limit[hour]))
        assert made.beam[hour].mean() == pytest.approx(daytime.dni[hour], abs=25)
