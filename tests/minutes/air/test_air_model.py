"""The smooth curve of the air, and the turbulence model against its stated equations and moments."""

import numpy as np
import pytest
from day_blocks import block_of, rows, wanted
from numpy.testing import assert_allclose

from eaplugin.minutes.air.conditioned_noise import ConditionedNoise
from eaplugin.minutes.air.fitted import air_parameters
from eaplugin.minutes.air.states import Air, source_states, states_by_minute
from eaplugin.minutes.air.turbulence import air_fluctuations, lagged_ghi_anomaly
from eaplugin.minutes.day_block import RandomStream
from eaplugin.minutes.smooth_curve import fourier_curve


def smooth_air(block):
    return Air.of(source_states(block)).smooth_curve(block.step)


def test_a_turning_wind_takes_the_short_way_and_keeps_its_speed():
    block = block_of(days=3, wind_direction=np.tile([330, 30], 36))
    smooth = smooth_air(block)
    assert_allclose(smooth.wind_speed, 4)
    assert np.cos(np.radians(wanted(block, smooth.wind_direction)[24:48])).min() > 0.8
    assert_allclose(np.exp(smooth.log_vapour_pressure), 2338.8 / 2, rtol=1e-4)  # ASHRAE's table at 20 C
    assert smooth_air(block_of(wind_speed=np.tile([0, 0, 5], 8))).wind_speed.min() == 0


def test_minutes_are_kept_within_limits_and_the_stamps_are_the_source_s():
    block = block_of(temp_dew=9.0)  # 20 C and 50 % give 9.27 C
    change = Air(*(np.tile(three, 2400) for three in ([0, 0, 1], [0, 1, 0], [0, -9, 1], [-100, 300, 1])))
    minutes = states_by_minute(block, smooth_air(block).plus(change))
    assert_allclose(minutes["relative_humidity"][[0, 1, 2, 59]], [50, 100, 50 * 2338.8 / 2487.7, 50], rtol=1e-4)
    assert_allclose(minutes["temp_dew"][:2], [9, 19.73], atol=0.02)
    assert_allclose(minutes["wind_speed"][[0, 1, 2, 59]], [4, 0, 5, 4])
    assert_allclose(minutes["wind_direction"][[0, 1, 2, 59]], [350, 30, 91, 90])


def test_exponential_noise_is_an_ornstein_uhlenbeck_bridge():
    block = block_of(10, days=20)
    noise = ConditionedNoise(block, time_scale=4, lag_exponent=0)
    minute = np.arange(1, 11)
    earlier, later = np.minimum.outer(minute, minute), np.maximum.outer(minute, minute)
    covariance = 2 * np.sinh(earlier / 4) * np.sinh((10 - later) / 4) / np.sinh(10 / 4)
    assert_allclose(np.cov(wanted(block, noise.draw(RandomStream.GUST)).T), covariance, atol=0.06)
    expected = covariance[:, -3:].mean(axis=1) / covariance[-3:, -3:].mean()
    assert_allclose(noise.change_that_raises_mean(3), expected, atol=1e-12)


def test_noise_is_the_filtered_noise_less_its_regression_on_the_stamps():
    block = block_of(5)
    weights = np.array([np.exp(-lag / 9) / (1 + lag) ** 0.7 for lag in range(360)])
    weights /= np.sqrt(weights @ weights)
    correlation = [weights[lag:] @ weights[: 360 - lag] for lag in range(6)]
    free = block.filtered_noise(RandomStream.GUST, weights[None])[0]
    on_stamps = np.linalg.solve([[1, correlation[5]], [correlation[5], 1]], correlation[2:4])
    drawn = ConditionedNoise(block, 9, 0.7).draw(RandomStream.GUST)
    assert drawn[1001] == pytest.approx(free[1001] - on_stamps @ free[[999, 1004]])
    assert drawn[1] == pytest.approx(free[1] - on_stamps.sum() * free[4])


def test_a_sunny_minute_warms_the_next_48_with_a_time_constant_of_8():
    ghi = np.zeros(1440)
    ghi[605] = 800
    expected = np.zeros(1440)
    expected[605:653] = 0.1 * np.exp(-np.arange(48) / 8)
    assert_allclose(lagged_ghi_anomaly(ghi, 60), expected, atol=1e-12)
    ghi = np.roll(ghi, 30)
    expected = np.roll(expected, 30)
    assert_allclose(lagged_ghi_anomaly(ghi, 60), expected - fourier_curve(expected[59::60], 60), atol=1e-12)


def test_the_fluctuations_follow_their_equations():
    block = block_of(days=3, wind_speed=0.8, ghi=600, temp_air=np.tile([20, 20.5], 36))
    ghi = np.random.default_rng(0).uniform(0, 900, 7 * 1440)
    p = air_parameters()
    made = air_fluctuations(block, smooth_air(block), ghi, p)

    def n(stream, time_scale, lag_exponent):
        return ConditionedNoise(block, time_scale, lag_exponent).draw(RandomStream[stream])

    u = 0.8 * 0.3**0.25
    drift = p.drift_std * np.tanh(2 * u) * n("WIND_SPEED", p.wind_time_scale, p.drift_lag_exponent)
    gust_std = p.gust_std * u**p.gust_exponent + p.gust_std_per_kw_m2 * 0.6 * np.tanh(2 * u)
    direction_std = (p.direction_std + p.direction_std_per_kw_m2 * 0.6 + p.direction_std_in_calm / (1 + u)) * 0.3**0.25
    # Away from the ends every second difference is 1 K, and the usual 0.7 K counts as one more hour.
    day, hours = (49 / 0.7 + 1) / 50, (7 / 0.7 + 1) / 8
    expected = Air(
        p.temperature_std * hours**p.hours_roughness_exponent * n("TEMPERATURE", 5, -1)
        + (p.eddy_std + p.eddy_std_per_kw_m2 * 0.6) * day**p.day_roughness_exponent * n("EDDIES", 4, 0)
        + p.warming_per_kw_m2 * lagged_ghi_anomaly(ghi, 60),
        (p.vapour_std + p.vapour_std_per_kw_m2 * 0.6) * day**p.vapour_roughness_exponent * n("HUMIDITY", 4, 0),
        drift + gust_std * n("GUST", p.gust_time_scale, 0),
        direction_std * n("WIND_DIRECTION", p.wind_time_scale, p.direction_lag_exponent),
    )
    noon_of_middle_day = slice(3 * 1440 + 600, 3 * 1440 + 840)
    assert_allclose(np.array(made)[:, noon_of_middle_day], np.array(expected)[:, noon_of_middle_day], atol=1e-9)


@pytest.mark.parametrize(("step", "wind_minutes"), [(60, 10), (10, 10), (60, 2)])
def test_a_mean_wind_is_the_mean_of_the_last_minutes(step, wind_minutes):
    def gusts(minutes):
        block = block_of(step, origin={"wind_minutes": minutes})
        return rows(air_fluctuations(block, smooth_air(block), np.zeros(7200), air_parameters()).wind_speed, step)

    assert_allclose(gusts(wind_minutes)[:, -wind_minutes:].mean(axis=1), 0, atol=1e-9)
    correction = gusts(wind_minutes) - air_parameters().speed_factor_for_means * gusts(1)
    assert np.linalg.matrix_rank(correction, tol=1e-6) == 1
    assert_allclose(gusts(step + 1), gusts(1))
