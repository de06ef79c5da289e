"""The stochastic model of passing clouds. In each minute,

    cloud field    = sum over the time scales of cloud_weight * noise
    x              = sharpness * (cloud field + offset)
    transmittance  = logistic(x + edge_asymmetry * |x|)            0 behind a cloud, 1 in a gap between clouds
    beam           = unobscured dni * transmittance
    diffuse        = diffuse_factor, scaled to dhi_over_ghi_limit, * the limit of global irradiance

The offset is solved for, so that each interval gets the source's mean beam. It and all parameters are interpolated
between the intervals, so that nothing jumps. Diffuse irradiance rises when the sun is near a cloud's edge, which lifts
global irradiance above that of a clear sky.

`network.CloudParameters` explains the parameters. calibration/fit_clouds.py fits the network that estimates them.
"""

from eaplugin.minutes.irradiance.daytime import BEAM_INDEX_FLOOR, DIFFUSE_RATIO_FLOOR, Daytime, Profiles
from eaplugin.minutes.irradiance.network import CloudParameters, logistic
from eaplugin.minutes.irradiance.random_fields import TIME_SCALES, RandomFields
from eaplugin.minutes.scaling import IntervalGrid, array_library
from eaplugin.weather import Array

# These constants are chosen, not fitted. Repeat the fit if one changes. `daytime` has the other caps on the beam.
_CLEAREST_BEAM_INDEX = 1.08  # of the unobscured beam, if gap_beam_fraction is 1
_LEAST_INDEX_RANGE = 0.03  # between the interval's beam index and the clearest
_SCALING_ALLOWANCE = 1.03  # scaling to the interval's mean may lift the beam this far above the unobscured beam
_FIRST_SLOW_SCALE = 2  # this time scale and the later ones last for several minutes or more

# The search for the offset:
_ITERATIONS = 7
_LARGEST_CORRECTION = 0.8  # standard deviations of the cloud field
_HIGHEST_SHARE = 0.999  # keeps the log-odds finite
_DARK = 1e-3  # W/m2; avoids a division by zero
#: 2.4 tanh(L / 4) approximates the quantile of the normal distribution at the probability whose log-odds are L.
_QUANTILE_LIMIT = 2.4
_QUANTILE_WIDTH = 4
#: An error of 1 in the log-odds moves the offset by 0.3 + 0.6 / sharpness. That is about half of what the first guess
#: would give, so that the search does not overshoot.
_GAIN = 0.3
_GAIN_FOR_SOFT_EDGES = 0.6


def cloudy_profiles(daytime: Daytime, parameters: CloudParameters, fields: RandomFields) -> Profiles:
    """Return the course of beam and diffuse irradiance under passing clouds."""
    xp = array_library(parameters.sharpness)
    grid = daytime.grid
    cloud_parts = [
        grid.interpolate(parameters.cloud_weights[scale]) * fields.cloud[scale] for scale in range(TIME_SCALES)
    ]
    unobscured = unobscured_dni(daytime, parameters.gap_beam_fraction)
    transmittance = cloud_transmittance(
        daytime, unobscured, _total(cloud_parts), parameters.sharpness, parameters.edge_asymmetry
    )
    beam = unobscured * (transmittance + BEAM_INDEX_FLOOR)

    slow_clouds = _total(cloud_parts[_FIRST_SLOW_SCALE:])
    factor = diffuse_factor(grid, parameters, transmittance, slow_clouds, fields.diffuse)
    index_per_factor = (daytime.dhi_over_ghi_limit + DIFFUSE_RATIO_FLOOR) / factor.mean(axis=1)
    diffuse = daytime.ghi_limit * grid.interpolate(index_per_factor) * factor

    ceiling = _SCALING_ALLOWANCE * xp.maximum(unobscured, daytime.steady_beam())
    return Profiles(beam, diffuse, xp.minimum(daytime.dni_limit, ceiling))


def unobscured_dni(daytime: Daytime, gap_beam_fraction: Array) -> Array:
    """Estimate the direct normal irradiance [W/m2] that each minute has if no cloud hides the sun."""
    xp = array_library(gap_beam_fraction)
    index_range = xp.maximum(_CLEAREST_BEAM_INDEX - daytime.beam_index, _LEAST_INDEX_RANGE)
    return daytime.clear_sky_dni * daytime.grid.interpolate(daytime.beam_index + gap_beam_fraction * index_range)


def cloud_transmittance(
    daytime: Daytime, unobscured: Array, cloud_field: Array, sharpness: Array, edge_asymmetry: Array
) -> Array:
    """Return the share of `unobscured` that passes the clouds in each minute, from 0 to 1.

    Each row's offset is corrected a few times, until the row's mean beam is close to the source's.
    """
    xp = array_library(unobscured)
    grid = daytime.grid
    mean_unobscured = unobscured.mean(axis=1) + _DARK
    sharpness_by_minute = grid.interpolate(sharpness)
    edge_asymmetry_by_minute = grid.interpolate(edge_asymmetry)
    gain = _GAIN + _GAIN_FOR_SOFT_EDGES / sharpness

    wanted = log_odds(daytime.dni / mean_unobscured)
    offset = first_guess_of_offset(wanted, sharpness)
    for _ in range(_ITERATIONS):
        x = sharpness_by_minute * (grid.interpolate(offset) + cloud_field)
        transmittance = logistic(x + edge_asymmetry_by_minute * xp.abs(x))
        reached = log_odds((unobscured * transmittance).mean(axis=1) / mean_unobscured)
        offset = offset + ((wanted - reached) * gain).clip(-_LARGEST_CORRECTION, _LARGEST_CORRECTION)
    return transmittance


def first_guess_of_offset(wanted_log_odds: Array, sharpness: Array) -> Array:
    """Estimate the offset at which the mean transmittance has the wanted log-odds.

    With sharp edges, the sun is visible whenever the field is above -offset, so the offset is a normal quantile.
    With soft edges the field hardly matters, and the offset is the log-odds over the sharpness. The guess adds the two.
    """
    xp = array_library(wanted_log_odds)
    normal_quantile: Array = xp.tanh(wanted_log_odds / _QUANTILE_WIDTH) * _QUANTILE_LIMIT
    return normal_quantile + wanted_log_odds / sharpness


def diffuse_factor(
    grid: IntervalGrid, parameters: CloudParameters, transmittance: Array, slow_clouds: Array, noise: Array
) -> Array:
    """Return each minute's diffuse irradiance relative to the minutes around it. With v for the transmittance,

    ln(factor) = diffuse_with_sun * v + diffuse_at_edges * v * (1 - v) + diffuse_with_slow_clouds * slow_clouds
                 + sum over the time scales of diffuse_amplitude * noise
    """
    terms = [
        grid.interpolate(parameters.diffuse_with_sun) * transmittance,
        grid.interpolate(parameters.diffuse_at_edges) * transmittance * (1 - transmittance),
        grid.interpolate(parameters.diffuse_with_slow_clouds) * slow_clouds,
        *(grid.interpolate(parameters.diffuse_amplitudes[scale]) * noise[scale] for scale in range(TIME_SCALES)),
    ]
    factor: Array = array_library(transmittance).exp(_total(terms))
    return factor


def log_odds(share: Array) -> Array:
    """Return ln(share / (1 - share)), the inverse of the logistic function, for a share kept away from 0 and 1."""
    share = share.clip(1 - _HIGHEST_SHARE, _HIGHEST_SHARE)
    value: Array = array_library(share).log(share / (1 - share))
    return value


def _total(terms: list[Array]) -> Array:
    return sum(terms[1:], start=terms[0])
