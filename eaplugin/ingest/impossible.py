"""Values that cannot be weather. They become gaps before anything is interpolated, so that they do not spread."""

from collections.abc import Mapping

import numpy as np

from eaplugin.messages import Message
from eaplugin.messages.elements import element_name
from eaplugin.weather import ELEMENTS, Array, Mask

#: Numbers that loggers write for a missing value. Some of them are possible values of some elements.
NINES = (99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9)
#: The world's record rains grow with this power of their duration (Jennings 1950, Monthly Weather Review 78).
_RAIN_EXPONENT = 0.475
_SUNSHINE_ROUNDING = 360  # s; sunshine is often given in tenths of an hour
_IRRADIANCES = ("ghi", "dni", "dhi")
_FEWEST_VALUES_TO_COMPARE = 3
#: A number of nines is a code if the other values stay below this share of it.
FAR_BELOW_CODE = 0.3


def possible_range(element: str, interval: float) -> tuple[float, float]:
    """Return the limits of a value in a row of `interval` minutes. The glossary's limits of sums are for an hour."""
    limits = ELEMENTS[element]
    if element == "precipitation":
        return limits.lowest, limits.highest * (max(interval, 1) / 60) ** _RAIN_EXPONENT
    if element == "sunshine_duration":
        return limits.lowest, interval * 60 + _SUNSHINE_ROUNDING
    return limits.lowest, limits.highest


def without_impossible(
    name: str, values: Mapping[str, Array], ends: Array, interval: float
) -> tuple[dict[str, Array], list[Message]]:
    """Return the columns of the file `name` with NaN for impossible values, and a note for each column that had any.

    The rows end at `ends` [minutes since 1970]. A value of `NINES` that could be weather is a gap too if its own
    column, or another column of its row, shows that it is a code.
    """
    outside = {element: _out_of_range(element, column, interval) for element, column in values.items()}
    has_code = np.zeros(len(ends), dtype=bool)
    for element, column in values.items():
        has_code[outside[element]] |= np.isin(column[outside[element]], NINES)

    possible = dict(values)
    notes = []
    for element, column in values.items():
        wrong = outside[element]
        if has_code.any():
            wrong = wrong | (has_code & np.isin(column, NINES))
        if element in _IRRADIANCES:
            wrong = wrong | _codes_in_irradiance(column, ends)
        if element == "precipitation":
            wrong = wrong | _codes_in_rain(column, wrong)
        if not wrong.any():
            continue
        possible[element] = np.where(wrong, np.nan, column)
        if column[wrong].any():  # many files put 0 in the fields that they do not use
            notes.append(note_on_impossible(name, element, column, wrong, ends))
    return possible, notes


def note_on_impossible(name: str, element: str, values: Array, wrong: Mask, ends: Array) -> Message:
    """Say that the `wrong` rows of an element count as missing."""
    first = int(wrong.argmax())
    time = str(np.datetime64(int(ends[first]), "m")).replace("T", " ")
    count = int(wrong.sum())
    return Message(
        "checks.impossible", name=name, element=element_name(element), count=count, value=values[first], time=time
    )


def _out_of_range(element: str, values: Array, interval: float) -> Mask:
    lowest, highest = possible_range(element, interval)
    return (values < lowest) | (values > highest)


def _codes_in_rain(rain: Array, is_impossible: Mask) -> Mask:
    """Find 99.9 and the like in a record that has no other rain near that size."""
    is_nines = np.isin(rain, NINES)
    heaviest = rain[~is_nines & ~is_impossible & ~np.isnan(rain)].max(initial=0)
    return np.asarray(is_nines & (heaviest < FAR_BELOW_CODE * rain))


def _codes_in_irradiance(irradiance: Array, ends: Array) -> Mask:
    """Find 999 and the like: in an hour that is far darker on other days, or with a decimal that no other value has."""
    codes = np.zeros(len(irradiance), dtype=bool)
    is_nines = np.isin(irradiance, NINES)
    if not is_nines.any():
        return codes
    is_other = ~is_nines & ~np.isnan(irradiance)
    others_are_whole = is_other.sum() >= _FEWEST_VALUES_TO_COMPARE and not (irradiance[is_other] % 1).any()
    hour = (ends // 60 % 24).astype(np.int64)
    brightest = np.full(24, np.nan)
    np.fmax.at(brightest, hour[is_other], irradiance[is_other])
    for code in NINES:
        rows = irradiance == code
        if (others_are_whole and code % 1) or (brightest[hour[rows]] < FAR_BELOW_CODE * code).any():
            codes |= rows
    return codes
