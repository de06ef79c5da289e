"""A logger's own codes for a missing value, where they could also be weather.

They are looked for in the numbers as the file has them, because 99.9 km/h no longer looks like a code in m/s.
"""

from collections.abc import Mapping

import numpy as np

from eaplugin.ingest.impossible import FAR_BELOW_CODE, NINES, possible_range
from eaplugin.ingest.units import GLOSSARY_UNIT, Unit
from eaplugin.weather import ELEMENTS, Array, Mask

#: A value outside the range of one of these is surely a code. Sums are left out, because they may be running totals.
_WITH_CLEAR_LIMITS = ("temp_air", "temp_dew", "relative_humidity", "pressure", "wind_speed", "wind_direction")
#: A smaller code, such as -1, is too often another element's true value.
_SMALLEST_SHARED_CODE = 10
_NINES_IN_INCHES = 9.99


def codes_in(numbers: Mapping[str, Array], units: Mapping[str, Unit], interval: float) -> dict[str, Mask]:
    """Return the rows of each element that hold a code, in a table whose rows are `interval` minutes apart."""
    codes = {
        element: _nines_in_other_unit(element, column, units[element]) | _is_dead_row(numbers, len(column))
        for element, column in numbers.items()
    }
    for limited in numbers.keys() & _WITH_CLEAR_LIMITS:
        lowest, highest = possible_range(limited, interval)
        values = units[limited].convert(numbers[limited], interval)
        is_code = ((values < lowest) | (values > highest)) & (np.abs(numbers[limited]) >= _SMALLEST_SHARED_CODE)
        if is_code.mean() > 0.5:  # the sensor is absent, which says nothing of the others
            continue
        for element in numbers.keys() - {limited}:
            codes[element] |= is_code & (numbers[element] == numbers[limited])
    return codes


def _is_dead_row(numbers: Mapping[str, Array], rows: int) -> Mask:
    """A logger that has lost its sensors may write 0 for all. No air has both 0 degrees and 0 % humidity."""
    if not {"temp_air", "relative_humidity"} <= numbers.keys():
        return np.zeros(rows, dtype=bool)
    is_dead = (numbers["temp_air"] == 0) & (numbers["relative_humidity"] == 0)
    return np.asarray(is_dead & ~np.any([np.abs(column) > 0 for column in numbers.values()], axis=0))


def _nines_in_other_unit(element: str, numbers: Array, unit: Unit) -> Mask:
    """Find rain far above all other rain, and wind far above the rows before and after it."""
    is_nines = np.isin(numbers, (_NINES_IN_INCHES, *NINES) if unit.factor > 1 else NINES)
    others = np.flatnonzero(~is_nines & ~np.isnan(numbers))
    if unit == GLOSSARY_UNIT or element not in ("wind_speed", "precipitation") or not len(others):
        return np.zeros(len(numbers), dtype=bool)
    if ELEMENTS[element].kind == "sum":
        return np.asarray(is_nines & (numbers[others].max() < FAR_BELOW_CODE * numbers))
    after = np.searchsorted(others, np.arange(len(numbers)))
    beside = np.minimum(numbers[others[(after - 1).clip(0)]], numbers[others[after.clip(max=len(others) - 1)]])
    return np.asarray(is_nines & (beside < FAR_BELOW_CODE * numbers))
