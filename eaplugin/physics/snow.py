"""Snow depth from precipitation and temperature (Akasaka 2023, note 14)."""

import numpy as np

from eaplugin.weather import Array


def snow_change(precipitation: Array, temp_air: Array, daily_mean: Array, hours: float) -> Array:
    """Return the change in depth [cm] over intervals of `hours`, from precipitation [mm] and temperatures [C]."""
    fallen = 0.476 * np.where(temp_air <= 2, precipitation, 0.0)
    return fallen - (0.049 * np.maximum(daily_mean, 0) + 0.0318) * hours


def snow_depth(change: Array, observed: Array, start: float = 0.0) -> Array:
    """Add up changes [cm], never below bare ground, starting afresh from each `observed` depth that is not NaN."""
    depth, depths = start, []
    for step, seen in zip(change.tolist(), observed.tolist(), strict=True):
        depth = seen if seen >= 0 else max(depth + step, 0.0)
        depths.append(depth)
    return np.array(depths)
