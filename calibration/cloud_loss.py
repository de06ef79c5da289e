"""The loss that fit_clouds.py minimizes. It compares the observed minutes with two independent syntheses of them.

Its main part is the continuous ranked probability score (CRPS) of each hour's statistics, which rewards the right
spread as much as the right mean. The product of the two syntheses' errors estimates a squared bias, free of their
random scatter. The weights were set by hand. Minutes are arrays by component (ghi, dni, dhi), hour and minute.
"""

import jax.numpy as jnp
from cloud_examples import Batch, Hours
from jax import Array

from eaplugin.minutes.irradiance.clouds import cloudy_profiles
from eaplugin.minutes.irradiance.network import CloudNetwork, cloud_parameters
from eaplugin.minutes.irradiance.random_fields import RandomFields

COMPONENT_WEIGHTS = jnp.array([1, 0.6, 0.7])
GHI_AND_DNI = slice(2)
TAIL_LEVELS = jnp.array([-400, -250, -130, -50, 50, 130, 250, 400])  # W/m2 from the hour's mean
IRRADIANCE_LEVELS = jnp.array([15, 60, *range(150, 1100, 100)])  # W/m2

BIAS_WEIGHT = 0.25
SQUARED_ERROR_WEIGHT = 1 / 35
SCATTER_SHARE = 0.08
DISTRIBUTION_WEIGHT = 1.5
JUMP_WEIGHT = 0.4


def synthesize(network: CloudNetwork, hours: Hours, fields: RandomFields) -> Array:
    """Return the model's minutes for some hours."""
    daytime = hours.daytime
    parameters = cloud_parameters(network, hours.predictors, fields.latent_noise)
    dni, dhi = daytime.scale_to_source(cloudy_profiles(daytime, parameters, fields))
    return jnp.stack([dni * daytime.sine_elevation + dhi, dni, dhi]).reshape(3, -1, 60)


def hourly_statistics(minutes: Array) -> dict[str, Array]:
    """Return groups of weighted statistics [W/m2], each by hour, component and statistic."""
    deviation = minutes - minutes.mean(axis=2, keepdims=True)
    five_minute_means = deviation.reshape(3, -1, 12, 5).mean(axis=3)
    ramps = jnp.abs(jnp.diff(deviation))
    five_minute_ramp = jnp.abs(jnp.diff(five_minute_means)).mean(axis=2)
    rms_ramp = jnp.sqrt((ramps**2).mean(axis=2) + 0.01)  # the root has no gradient at 0
    variability = jnp.stack([ramps.mean(axis=2), five_minute_ramp, rms_ramp, jnp.abs(deviation).mean(axis=2)], axis=2)
    extremes = jnp.stack([deviation.max(axis=2), deviation.min(axis=2), ramps.max(axis=2) / 2], axis=2)
    beyond_levels = jnp.maximum((deviation[..., None] - TAIL_LEVELS) * jnp.sign(TAIL_LEVELS), 0).mean(axis=2)
    ramps_at_ends = jnp.stack([ramps[..., :3].mean(axis=2), ramps[..., -3:].mean(axis=2)], axis=2)
    groups = {
        "variability": variability * jnp.array([2, 1, 0.5, 2]),
        # The logarithm makes the smoothness of a calm hour count as much as the ramps under broken cloud.
        "log_variability": 12 * jnp.log(variability + 1),
        "extremes": 0.25 * extremes,
        "tails": 2 * beyond_levels,
        "course": five_minute_means / 8,
        "ramps_at_ends": ramps_at_ends / 4,
    }
    return {name: jnp.moveaxis(group * COMPONENT_WEIGHTS[:, None, None], 1, 0) for name, group in groups.items()}


def crps(truth: Array, first: Array, second: Array) -> Array:
    """Estimate the CRPS from two independent draws."""
    return (jnp.abs(first - truth) + jnp.abs(second - truth) - jnp.abs(first - second)) / 2


def squared_bias(truth: Array, first: Array, second: Array, weight: Array) -> Array:
    """Estimate the squared bias over the hours (the first axis), summed over the statistics."""
    first_bias = (weight[:, None, None] * (first - truth)).mean(axis=0)
    second_bias = (weight[:, None, None] * (second - truth)).mean(axis=0)
    return (first_bias * second_bias).sum()


def energy_above_levels(minutes: Array) -> Array:
    """Return the mean irradiance above each of `IRRADIANCE_LEVELS`, by hour, component and level."""
    above = jnp.maximum(minutes[GHI_AND_DNI, ..., None] - IRRADIANCE_LEVELS, 0).mean(axis=2)
    return jnp.moveaxis(above, 1, 0)


def jumps_between_hours(minutes: Array) -> Array:
    """Return the change from each hour's last minute to the next hour's first."""
    return jnp.abs(minutes[GHI_AND_DNI, 1:, 0] - minutes[GHI_AND_DNI, :-1, -1])


def loss(network: CloudNetwork, batch: Batch) -> Array:
    """Return the mean loss of a batch's hours."""
    hours, weight, draws = batch
    versions = [hours.observed, *(synthesize(network, hours, fields) for fields in draws)]
    statistics = [hourly_statistics(minutes) for minutes in versions]
    groups = {name: [each[name] for each in statistics] for name in statistics[0]}
    score = sum(crps(*group).sum(axis=(1, 2)) for group in groups.values())
    score += BIAS_WEIGHT * (squared_bias(*groups["variability"], weight) + squared_bias(*groups["tails"], weight))

    # Users add ramps up over a year, so their mean must be right too, with no more random scatter than is needed.
    truth, first, second = groups["variability"]
    squared_error = (first - truth) * (second - truth) + SCATTER_SHARE * (first - second) ** 2
    score += SQUARED_ERROR_WEIGHT * squared_error.sum(axis=(1, 2))

    # The distribution of all minutes must be right as well.
    score += DISTRIBUTION_WEIGHT * squared_bias(*map(energy_above_levels, versions), weight)

    # The change from one hour to the next should be like that between any two minutes.
    rows = jnp.arange(len(hours.predictors))
    rows_an_hour = len(rows) // len(weight)
    follows_previous_hour = (hours.daytime.grid.before != rows)[::rows_an_hour]
    pair_weight = jnp.where(follows_previous_hour[1:], weight[1:] * weight[:-1], 0)
    jump_score = crps(*map(jumps_between_hours, versions)).sum(axis=0)
    return ((weight * score).sum() + JUMP_WEIGHT * (pair_weight * jump_score).sum()) / len(weight)
