"""The small neural network that estimates the cloud model's parameters for each interval from its predictors.

    inputs  = the predictors of the sky, and the two numbers of latent noise
    hidden  = tanh(inputs @ weights + biases), once for each hidden layer
    outputs = hidden @ weights + biases + the predictors of the air @ air_weights

`cloud_parameters` maps the outputs into their ranges. calibration/fit_clouds.py fits the network on observed minutes,
and writes clouds.json.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from eaplugin.files import packaged_json
from eaplugin.minutes.irradiance.random_fields import TIME_SCALES
from eaplugin.minutes.scaling import array_library
from eaplugin.weather import Array

#: One output for each time scale of the two random fields, and one for each of the six other `CloudParameters`.
OUTPUTS = 2 * TIME_SCALES + 6

# The ranges of the parameters. They were chosen before the fit, which must be repeated if one changes.
_MOST_EXTRA_SHARPNESS = 30
_MOST_EDGE_ASYMMETRY = 0.8
_MOST_DIFFUSE_AMPLITUDE = 0.6

_SLOW_CLOUD_FACTOR = 0.3  # multiplies an output, which has no bounds
_LOGIT_OFFSET = 2  # taken from an output, so that the fit starts at an eighth of the parameter's range


class CloudNetwork(NamedTuple):
    """The fitted numbers. A layer has one row of weights for each of its inputs, and then one row of biases."""

    hidden_layers: list[Array]
    output_layer: Array
    #: One row for each predictor of the air, and one column for each output.
    air_weights: Array


class CloudParameters(NamedTuple):
    """The parameters in the equations of `clouds`, with one value for each daytime interval."""

    #: The weight of each time scale in the cloud field. Their squares add up to 1.
    cloud_weights: Array
    #: The standard deviation that each time scale of the diffuse field gives to the logarithm of diffuse irradiance.
    diffuse_amplitudes: Array
    #: Where the unobscured beam lies between the interval's mean beam (0) and the clearest sky's (1).
    gap_beam_fraction: Array
    #: How abruptly a cloud's edge cuts off the beam: from 1 for haze to 31 for cumulus.
    sharpness: Array
    #: Above 0, the beam reaches full sun more abruptly than full shade. Below 0, the other way round.
    edge_asymmetry: Array
    #: How ln(diffuse irradiance) rises with the transmittance, at a cloud's edge, and with the cloud field.
    diffuse_with_sun: Array
    diffuse_at_edges: Array
    diffuse_with_slow_clouds: Array


class FittedNetwork(NamedTuple):
    """A network, and the names of its predictors in the order that it takes them."""

    sky_predictors: list[str]
    air_predictors: list[str]
    network: CloudNetwork


@cache
def packaged_network() -> FittedNetwork:
    """Return the network that was fitted on all records."""
    stored = packaged_json("minutes/irradiance/clouds.json")
    hidden_layers = [np.array(layer) for layer in stored["hidden_layers"]]
    network = CloudNetwork(hidden_layers, np.array(stored["output_layer"]), np.array(stored["air_weights"]))
    return FittedNetwork(stored["sky_predictors"], stored["air_predictors"], network)


def cloud_parameters(network: CloudNetwork, sky: Array, air: Array, latent_noise: Array) -> CloudParameters:
    """Estimate each interval's parameters from the predictors of the `sky` and the `air`, one row for each interval.

    Those of the air only shift the outputs in proportion. As inputs of the layers they could serve to recognise the
    few places of the fit, which would not carry over to other places.
    """
    xp = array_library(sky)
    outputs = _network_outputs(network, xp.concat([sky, latent_noise], axis=1)) + (air @ network.air_weights).T
    by_time_scale = outputs[: 2 * TIME_SCALES]
    cloud_weights = xp.exp(by_time_scale[:TIME_SCALES])
    gap_beam_fraction, sharpness, edge_asymmetry, with_sun, with_slow_clouds, at_edges = outputs[2 * TIME_SCALES :]
    return CloudParameters(
        cloud_weights=cloud_weights / xp.sqrt((cloud_weights**2).sum(axis=0)),
        diffuse_amplitudes=_MOST_DIFFUSE_AMPLITUDE * logistic(by_time_scale[TIME_SCALES:] - _LOGIT_OFFSET),
        gap_beam_fraction=logistic(gap_beam_fraction),
        sharpness=1 + _MOST_EXTRA_SHARPNESS * logistic(sharpness - _LOGIT_OFFSET),
        edge_asymmetry=_MOST_EDGE_ASYMMETRY * xp.tanh(edge_asymmetry),
        diffuse_with_sun=with_sun,
        diffuse_at_edges=at_edges,
        diffuse_with_slow_clouds=_SLOW_CLOUD_FACTOR * with_slow_clouds,
    )


def _network_outputs(network: CloudNetwork, inputs: Array) -> Array:
    """Run the layers on one row of inputs for each interval, and return one row for each output."""
    xp = array_library(inputs)
    values = inputs
    for layer in network.hidden_layers:
        values = xp.tanh(_weighted_sums(values, layer))
    return _weighted_sums(values, network.output_layer).T


def _weighted_sums(inputs: Array, layer: Array) -> Array:
    weights = layer[:-1]
    biases: Array = layer[-1]
    return inputs @ weights + biases


def logistic(x: Array) -> Array:
    """Return 1 / (1 + exp(-x)), in a form that cannot overflow."""
    value: Array = 0.5 + 0.5 * array_library(x).tanh(x / 2)
    return value
