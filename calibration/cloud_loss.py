"""The loss that fit_clouds.py minimizes. It compares the observed minutes with two independent syntheses of them.

Its main part is the continuous ranked probability score (CRPS) of each hour's statistics, which rewards the right
spread as much as the right mean. The rest penalizes each site's bias in the `summed_statistics`.
The weights are chosen, not fitted. Minutes are arrays by component (ghi, dni, dhi), hour and minute.
"""

import jax.numpy as jnp
from cloud_examples import Hours
from jax import Array

from eaplugin.minutes.irradiance.clouds import cloudy_profiles
from eaplugin.minutes.irradiance.network import CloudNetwork, cloud_parameters
from eaplugin.minutes.irradiance.random_fields import RandomFields

TAIL_LEVELS = jnp.array([-300, -100, 100, 300])  # W/m2 from the hour's mean
LEVELS_OVER_HIGH_GHI = jnp.array([0.15, 0.3, 0.5, 0.7, 0.85, 1, 1.15])
DNI_LEVELS = jnp.array([100, 400, 700])  # W/m2
VARIABILITY_STATISTICS = 4  # the first of the `hourly_statistics`

SQUARED_ERROR_WEIGHT = 1 / 35
SCATTER_SHARE = 0.1
JUMP_WEIGHT = 0.4


def synthesize(network: CloudNetwork, hours: Hours, fields: RandomFields) -> Array:
    """Return the model's minutes for some hours."""
    daytime = hours.daytime
    parameters = cloud_parameters(network, hours.sky_predictors, hours.air_predictors, fields.latent_noise)
    dni, dhi = daytime.scale_to_source(cloudy_profiles(daytime, parameters, fields))
    return jnp.stack([dni * daytime.sine_elevation + dhi, dni, dhi]).reshape(3, -1, 60)


def mean_ramps(minutes: Array) -> tuple[Array, Array]:
    """Return each hour's mean change from one minute to the next, and from one five-minute mean to the next."""
    five_minute_means = minutes.reshape(*minutes.shape[:-1], 12, 5).mean(axis=-1)
    return jnp.abs(jnp.diff(minutes)).mean(axis=-1), jnp.abs(jnp.diff(five_minute_means)).mean(axis=-1)


def hourly_statistics(minutes: Array) -> Array:
    """Return weighted statistics [W/m2], by component, hour and statistic."""
    deviation = minutes - minutes.mean(axis=2, keepdims=True)
    ramps = jnp.abs(jnp.diff(deviation))
    rms_ramp = jnp.sqrt((ramps**2).mean(axis=2) + 0.01)  # the root has no gradient at 0
    variability = jnp.stack([*mean_ramps(deviation), rms_ramp, jnp.abs(deviation).mean(axis=2)], axis=2)
    extremes = jnp.stack([deviation.max(axis=2), deviation.min(axis=2)], axis=2)
    tails = [jnp.maximum((deviation - level) * jnp.sign(level), 0).mean(axis=2) for level in TAIL_LEVELS]
    ten_minute_means = deviation.reshape(3, -1, 6, 10).mean(axis=3)
    ramps_at_ends = jnp.stack([ramps[..., :3].mean(axis=2), ramps[..., -3:].mean(axis=2)], axis=2)
    groups = [
        variability * jnp.array([2, 1, 0.7, 2]),
        # The logarithm makes the smoothness of a calm hour count as much as the ramps under broken cloud.
        12 * jnp.log(variability + 1),
        0.25 * extremes,
        4 * jnp.stack(tails, axis=2),
        ten_minute_means / 4,
        ramps_at_ends / 4,
    ]
    return jnp.concatenate(groups, axis=2)


def summed_statistics(minutes: Array, hours: Hours) -> Array:
    """Return what users add up over a year, by hour: ghi's two mean ramps, and ghi and dni above some levels."""
    ghi, dni, _ = minutes
    ghi_above = [jnp.maximum(ghi - level * hours.high_ghi[:, None], 0).mean(axis=1) for level in LEVELS_OVER_HIGH_GHI]
    dni_is_observed = hours.weight[:, 1] > 0
    dni_above = [jnp.where(dni_is_observed, jnp.maximum(dni - level, 0).mean(axis=1), 0) for level in DNI_LEVELS]
    return jnp.stack([*mean_ramps(ghi), *ghi_above, *dni_above], axis=1)


def crps(truth: Array, first: Array, second: Array) -> Array:
    """Estimate the CRPS from two independent draws."""
    return (jnp.abs(first - truth) + jnp.abs(second - truth) - jnp.abs(first - second)) / 2


def jumps_between_hours(minutes: Array) -> Array:
    """Return the change from each hour's last minute to the next hour's first."""
    return jnp.abs(minutes[:, 1:, 0] - minutes[:, :-1, -1])


def loss(network: CloudNetwork, hours: Hours, draws: list[RandomFields], bias_slopes: Array) -> tuple[Array, Array]:
    """Return the mean loss of some hours, and each hour's errors in the `summed_statistics`.

    `bias_slopes` has, by hour and statistic, how much the penalty for the site's bias rises with that error.
    """
    versions = [hours.observed, *(synthesize(network, hours, fields) for fields in draws)]
    weight = hours.weight.T
    statistics = [hourly_statistics(minutes) for minutes in versions]
    score = (weight * crps(*statistics).sum(axis=2)).sum()

    # Each hour's variability should be right on average, with no more random scatter than is needed. The product of
    # the two draws' errors estimates the squared error of their expectation.
    truth, first, second = (each[..., :VARIABILITY_STATISTICS] for each in statistics)
    squared_error = (first - truth) * (second - truth) + SCATTER_SHARE * (first - second) ** 2
    score += SQUARED_ERROR_WEIGHT * (weight**2 * squared_error.sum(axis=2)).sum()

    truth, first, second = (summed_statistics(minutes, hours) for minutes in versions)
    errors = (first + second) / 2 - truth
    score += (bias_slopes * errors).sum()

    # The change from one hour to the next should be like that between any two minutes.
    rows = jnp.arange(len(hours.sky_predictors))
    rows_an_hour = len(rows) // len(errors)
    follows_previous_hour = (hours.daytime.grid.before != rows)[::rows_an_hour]
    pair_weight = jnp.where(follows_previous_hour[1:], jnp.minimum(weight[:, 1:], weight[:, :-1]), 0)
    score += JUMP_WEIGHT * (pair_weight * crps(*map(jumps_between_hours, versions))).sum()
    return score / len(errors), errors
