"""A study's numbers and units as people read them."""

import math
from collections.abc import Sequence

import numpy as np

from eaplugin.messages import Message

_UNIT_NAMES = {
    "times": Message("page.unit_times"),
    "h": Message("page.unit_hours"),
    "1/h": Message("page.unit_air_changes"),
    "degrees": "°",
    "C": "°C",
    "W/m2": "W/m²",
    "kWh/m2": "kWh/m²",
}


def figure(value: float) -> str:
    """Return a number with about four digits, for reading."""
    if not np.isfinite(value):
        return "-"
    if abs(value) >= 1000:
        return f"{value:,.0f}"
    return np.format_float_positional(value + 0.0, 4, fractional=False, trim="-")


def percent(value: float) -> str:
    """Return a difference with its sign."""
    if not np.isfinite(value):
        return "-"
    return f"{value:+,.{1 if abs(value) < 100 else 0}f} %" if abs(value) >= 0.05 else "0.0 %"


def signed(value: float) -> str:
    """Return a difference with its sign, and with three digits but no more than three decimals."""
    if not np.isfinite(value):
        return "-"
    rounded = round(value if abs(value) >= 1000 else float(f"{value:.3g}"), 3)
    return f"+{figure(rounded)}" if rounded > 0 else figure(rounded)


def signed_alike(values: Sequence[float]) -> list[str]:
    """Return the parts of a sum with their signs, all rounded to the third digit of the largest."""
    largest = max((abs(value) for value in values if np.isfinite(value)), default=0)
    decimals = max(2 - math.floor(math.log10(largest)), 0) if largest else 0
    return [signed(round(value, decimals)) for value in values]


def unit_name(unit: str) -> str:
    """Return a unit for reading. Those that are words are translated."""
    return _UNIT_NAMES.get(unit, unit)


def amount(value: float, unit: str) -> Message:
    """Return a value with its unit for a sentence, in three digits or as a whole number."""
    rounded = round(value) if abs(value) >= 100 else float(f"{value:.3g}")
    return Message("page.amount", value=figure(rounded), unit=unit_name(unit))
