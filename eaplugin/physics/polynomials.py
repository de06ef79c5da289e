"""Evaluating polynomials on long arrays."""

from collections.abc import Iterable

from eaplugin.weather import Array


def polynomial(coefficients: Iterable[float] | Iterable[Array], x: Array) -> Array:
    """Return what `numpy.polyval` does for two or more coefficients, but make only one new array."""
    highest, *between, constant = coefficients
    value: Array = highest * x
    for coefficient in between:
        value += coefficient
        value *= x
    value += constant
    return value
