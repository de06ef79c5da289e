"""Finding the gaps in one column of a source, and interpolating across them. A gap is a run of NaNs.

The completion of a source and the reading of a donor record both use these functions.
"""

import numpy as np

from eaplugin.weather import ELEMENTS, Array, Mask, Weather

#: Relative humidity that never passes this value is a fraction and not a percentage. 1.1 is the glossary's 110 %.
_HIGHEST_FRACTION = 1.1


def out_of_range(values: Array, name: str) -> Mask:
    """Return the rows whose value is outside the possible range of the element `name`."""
    element = ELEMENTS[name]
    return (values < element.lowest) | (values > element.highest)


def looks_like_fraction(relative_humidity: Array) -> bool:
    """Say whether relative humidity runs from 0 to 1, and not from 0 to 100. Impossible values do not count."""
    unusable = np.isnan(relative_humidity) | out_of_range(relative_humidity, "relative_humidity")
    usable = relative_humidity[~unusable]
    return bool(usable.size and usable.max() <= _HIGHEST_FRACTION)


def valid_or_nan(source: Weather, name: str) -> Array:
    """Return a copy of one column, with NaN for each value that is absent or impossible.

    Relative humidity that is given as a fraction is NaN throughout. Irradiance a little below 0 becomes 0.
    """
    if name not in source.table:
        return np.full(len(source.table), np.nan)
    values = source.table[name].to_numpy(np.float64, copy=True)
    values[out_of_range(values, name)] = np.nan
    if name in ("ghi", "dni", "dhi"):
        return np.maximum(values, 0)  # sensors read a little below zero in the dark
    if name == "relative_humidity" and looks_like_fraction(values):
        values[:] = np.nan
    return values


def gap_lengths(missing: Mask) -> Array:
    """Return for each missing row the number of rows in its gap, and 0 for the other rows."""
    gap_number = np.cumsum(~missing)  # does not change within a gap
    rows_in_gap = np.bincount(gap_number, weights=missing)
    return np.where(missing, rows_in_gap[gap_number], 0.0)


def bridge(values: Array) -> Array:
    """Interpolate linearly across every gap. A gap at either end repeats the nearest value.

    A column with no value at all is returned as it is.
    """
    known = ~np.isnan(values)
    if known.all() or not known.any():
        return values
    return np.interp(np.arange(len(values)), np.flatnonzero(known), values[known])


def bridge_short(values: Array, step: int, minutes: int) -> Array:
    """Interpolate linearly across the gaps that last up to `minutes`, in rows that are `step` minutes apart."""
    missing = np.isnan(values)
    if missing.all() or not missing.any():
        return values
    return np.where(gap_lengths(missing) * step <= minutes, bridge(values), values)
