"""The "learned" separation model: the direct share of an hour by Maxwell's DISC, corrected by a small neural network.

DISC knows only the hour's clearness and the sun's elevation. The network also knows the hours around it, the dryness of
the air, and sunshine duration if that is measured. With f for the share of global irradiance that is direct, and x for
the `predictors` followed by a 1,

    logit(f + 0.02) = logit(DISC's f + 0.02) + x @ linear + tanh(x @ hidden) @ output

So weights of 0 give DISC back. calibration/fit_separation.py fits them, and writes learned_separation.json.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from eaplugin.files import packaged_json
from eaplugin.physics import sun
from eaplugin.physics.sunshine import sunshine_from_direct
from eaplugin.weather import Array, Mask

_SHARE_OFFSET = 0.02  # keeps the logit of an overcast hour finite
_HIGHEST_SHARE = 0.95
_LOWEST_SINE = 0.05  # the sun at 2.9 degrees
_RELIABLE_SINE = 0.2  # hours with a lower sun count for less in the means
_LEAST_CLEAR_GHI = 20  # W/m2
_HIGHEST_CLEAR_SKY_INDEX = 1.3
_MOST_OVER_CLEAR_SKY = 1.15  # the correction lifts no beam further above a clear sky's
_DEPRESSION_RANGE = (0, 25)  # K
_USUAL_DEPRESSION = 6.0  # K; stands in where it is unknown
#: A sunny share that is further than this from the one that DISC implies is taken for a fault, and is not used.
_LARGEST_SUNSHINE_MISMATCH = 0.8


class Hours(NamedTuple):
    """Consecutive hours. Irradiance [W/m2] and sunshine are those of the time that the sun is up."""

    ghi: Array
    elevation: Array  # degrees
    dni_extra: Array
    disc_dni: Array
    #: Temperature less dew point [K], and the measured share of time with sunshine. Both are NaN where unknown.
    dew_point_depression: Array
    sunny_share: Array


class Weights(NamedTuple):
    """`linear` and `hidden` have one row for each predictor, and then one for the constant."""

    linear: Array
    hidden: Array
    output: Array


class Inputs(NamedTuple):
    """All that the equation needs besides its weights, with one row for each hour."""

    predictors: Array
    disc_logit: Array
    #: The direct normal irradiance [W/m2] if all of global irradiance were direct, and the most that is allowed.
    dni_if_all_direct: Array
    highest_dni: Array

    @classmethod
    def of(cls, hours: Hours) -> "Inputs":
        """Work out the inputs."""
        share = _disc_share(hours) + _SHARE_OFFSET
        clear_dni = sun.clear_direct(hours.elevation, hours.dni_extra)
        return cls(
            predictors=np.stack([*predictors(hours).values(), np.ones(len(share))], axis=1),
            disc_logit=np.log(share / (1 - share)),
            dni_if_all_direct=_dni_if_all_direct(hours),
            highest_dni=np.maximum(hours.disc_dni, _MOST_OVER_CLEAR_SKY * clear_dni),
        )


@cache
def packaged_weights() -> Weights:
    """Return the fitted weights."""
    stored = packaged_json("physics/learned_separation.json")
    return Weights(*(np.array(stored[name]) for name in Weights._fields))


def corrected_dni(inputs: Inputs, weights: Weights) -> Array:
    """Return direct normal irradiance [W/m2]. The fit passes JAX's arrays, to differentiate this function."""
    xp = weights.linear.__array_namespace__()
    x = inputs.predictors
    logit = inputs.disc_logit + x @ weights.linear + xp.tanh(x @ weights.hidden) @ weights.output
    share = (1 / (1 + xp.exp(-logit)) - _SHARE_OFFSET).clip(0, _HIGHEST_SHARE)
    dni: Array = xp.minimum(share * inputs.dni_if_all_direct, inputs.highest_dni)
    return dni


def predictors(hours: Hours) -> dict[str, Array]:
    """Return what the network knows of each hour. The factors and offsets only bring them to about -1 to 1."""
    sine = sun.sine(hours.elevation)
    clearness = _clear_sky_index(hours)
    before, after = _neighbours(clearness, is_day=sine > 0)
    curvature = np.abs(clearness - (before + after) / 2)
    depression = np.nan_to_num(hours.dew_point_depression, nan=_USUAL_DEPRESSION).clip(*_DEPRESSION_RANGE)
    implied_sunny_share = sunshine_from_direct(hours.disc_dni / hours.dni_extra)
    has_sunshine = np.abs(hours.sunny_share - implied_sunny_share) <= _LARGEST_SUNSHINE_MISMATCH
    sunny_share = hours.sunny_share.clip(0, 1)
    return {
        "sine_elevation": 2 * sine - 1,
        "clearness": 3 * clearness - 2,
        "disc_share": 3 * _disc_share(hours) - 1.3,
        "clearness_of_brighter_neighbour": 3 * np.maximum(before, after) - 2,
        "clearness_of_darker_neighbour": 3 * np.minimum(before, after) - 2,
        "clearness_within_3_hours": 3 * _mean_around(clearness, sine, hours=3) - 2,
        "clearness_within_a_day": 3 * _mean_around(clearness, sine, hours=24) - 2,
        "curvature": 4 * np.sqrt(curvature) - 1,
        "variability_within_2_hours": 5 * np.sqrt(_mean_around(curvature, sine, hours=2)) - 1.3,
        "variability_within_a_day": 5 * np.sqrt(_mean_around(curvature, sine, hours=24)) - 1.3,
        "dryness": np.sqrt(depression) / 1.5 - 1.5,
        "sunshine_is_measured": np.where(has_sunshine, 1.0, 0.0),
        "sunshine": np.where(has_sunshine, 2 * sunny_share - 1, 0),
        "sunshine_is_partial": np.where(has_sunshine, np.sqrt(4 * sunny_share * (1 - sunny_share)), 0),
    }


def _dni_if_all_direct(hours: Hours) -> Array:
    return np.asarray(hours.ghi / np.maximum(sun.sine(hours.elevation), _LOWEST_SINE))


def _disc_share(hours: Hours) -> Array:
    return np.asarray((hours.disc_dni / np.maximum(_dni_if_all_direct(hours), 1)).clip(0, _HIGHEST_SHARE))


def _clear_sky_index(hours: Hours) -> Array:
    """Return Igawa's Kc, and 0 at night."""
    clear_ghi = sun.standard_global(np.maximum(hours.elevation, 0), hours.dni_extra)
    index = hours.ghi / np.maximum(clear_ghi, _LEAST_CLEAR_GHI)
    return np.where(hours.elevation > 0, index.clip(0, _HIGHEST_CLEAR_SKY_INDEX), 0)


def _neighbours(values: Array, is_day: Mask) -> tuple[Array, Array]:
    """Return the values of the hours before and after. An hour stands in for a neighbour that is in the night."""
    padded = np.pad(np.where(is_day, values, np.nan), 1, constant_values=np.nan)
    before, after = padded[:-2], padded[2:]
    return np.where(np.isnan(before), values, before), np.where(np.isnan(after), values, after)


def _mean_around(values: Array, sine: Array, hours: int) -> Array:
    """Return the mean of the daylight hours within `hours` to each side."""
    weight = np.minimum(sine / _RELIABLE_SINE, 1) + 1e-6

    def sum_around(terms: Array) -> Array:
        return np.asarray(sliding_window_view(np.pad(terms, hours), 2 * hours + 1).sum(axis=1))

    return sum_around(values * weight) / sum_around(weight)
