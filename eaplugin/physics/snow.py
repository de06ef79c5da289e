"""Snow depth from precipitation and temperature (Akasaka 2023, note 14, equation 4)."""

import numpy as np

from eaplugin.weather import Array

WARMEST_SNOWFALL = 2.0  # C; precipitation in warmer air is rain

_DEPTH_OF_SNOWFALL = 0.476  # cm for each mm of precipitation
_MELTING = 0.049  # cm/h for each K by which the day's mean temperature is above 0 C
_SETTLING = 0.0318  # cm/h at any temperature
_COVERING_DEPTH = 5  # cm, from which snow hides grass


def snow_cover(depth: Array) -> Array:
    """Return the share of the ground that snow of a depth [cm] hides. An unknown depth counts as none."""
    return np.asarray(np.clip(np.nan_to_num(depth) / _COVERING_DEPTH, 0, 1))


def snow_change(precipitation: Array, temp_air: Array, daily_mean: Array, hours: float) -> Array:
    """Return the change in snow depth [cm] over intervals of `hours`.

    It follows from each interval's precipitation [mm] and temperature [C], and its day's mean temperature [C].
    """
    gain = _DEPTH_OF_SNOWFALL * np.where(temp_air <= WARMEST_SNOWFALL, precipitation, 0.0)
    loss = (_MELTING * np.maximum(daily_mean, 0) + _SETTLING) * hours
    return gain - loss


def snow_depth(change: Array, observed: Array, start: float = 0.0) -> Array:
    """Return the depth [cm] after each `change`, from a depth of `start`. It never falls below bare ground.

    Where a depth was `observed` (not NaN), it is kept, and the sum goes on from there.
    """
    depth = start
    depths = []
    for difference, observed_depth in zip(change.tolist(), observed.tolist(), strict=True):
        was_observed = observed_depth >= 0  # false for NaN
        depth = observed_depth if was_observed else max(depth + difference, 0.0)
        depths.append(depth)
    return np.array(depths)
