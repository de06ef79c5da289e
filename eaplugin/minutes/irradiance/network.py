"""The small neural network that estimates the cloud model's parameters for each interval from its predictors.

    inputs  = the predictors except the pressure variability, and the two numbers of latent noise
    hidden  = tanh(inputs @ weights + biases), once for each hidden layer
    outputs = hidden @ weights + biases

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

#: A spectral slope of 1 adds 1 to the output of a field's shortest time scale, and takes 1 from its longest.
#: There is one row for each field.
_SLOPE_PATTERN = np.kron(np.eye(2), np.linspace(1, -1, TIME_SCALES))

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
    #: One row of two numbers: the spectral slope that a pressure variability of 1 gives to each of the two fields.
    spectral_slopes: Array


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


@cache
def packaged_network() -> tuple[list[str], CloudNetwork]:
    """Return the names of the predictors in the order that the fitted network takes them, and the network."""
    stored = packaged_json("minutes/irradiance/clouds.json")
    hidden_layers = [np.array(layer) for layer in stored["hidden_layers"]]
    network = CloudNetwork(hidden_layers, np.array(stored["output_layer"]), np.array(stored["spectral_slopes"]))
    return stored["predictors"], network


def cloud_parameters(network: CloudNetwork, predictors: Array, latent_noise: Array) -> CloudParameters:
    """Estimate each interval's parameters. `predictors` has one row for each interval, the pressure variability last.

    The pressure variability is no input of the layers: it only moves weight to shorter time scales. Only one of the
    two records of the fit has pressure, so the layers would have used it to tell the two places apart.
    """
    xp = array_library(predictors)
    outputs = _network_outputs(network, xp.concat([predictors[:, :-1], latent_noise], axis=1))
    log_pressure_variability = predictors[:, -1]
    by_time_scale = outputs[: 2 * TIME_SCALES] + (network.spectral_slopes @ _SLOPE_PATTERN).T * log_pressure_variability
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
