"""Limits that a value nears smoothly, so that no hours pile up at them."""

import numpy as np

from eaplugin.weather import Array


def soft_excess(values: Array, width: float) -> Array:
    """Return the part of each value above 0, with the corner rounded over `width`: the softplus function."""
    return np.asarray(np.maximum(values, 0) + width * np.log1p(np.exp(-np.abs(values) / width)))


def logistic(values: Array | float) -> Array:
    """Return 1 / (1 + exp(-values)), which rises from 0 to 1, in a form that cannot overflow."""
    return np.asarray((1 + np.tanh(values / 2)) / 2)


def soft_minimum(values: Array, ceiling: Array | float, width: float) -> Array:
    """Return values that are unchanged far below a ceiling, and never reach it."""
    return values - soft_excess(values - ceiling, width)
