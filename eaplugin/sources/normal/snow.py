"""A normal year's snow depth.

Snow falls with the year's own precipitation in its cold hours, settles, and melts by degree-hours. Where the normals
give each month's deepest snow, the depth of snowfall and the speed of melting are adjusted to it, month by month.
"""

import numpy as np

from eaplugin.sources.normal.monthly import HOURS, LENGTHS, MONTH_STARTS, bisect
from eaplugin.sources.normal.normals import Normals
from eaplugin.weather import ELEMENTS, Array

#: Precipitation is all snow below the first temperature [C], and all rain above the second.
_ALL_SNOW, _ALL_RAIN = 0.5, 3.0
_FRESH_DEPTH = 1.0  # cm for each mm of precipitation
#: Fresh snow loses this share of its depth, with this time constant [h].
_SETTLING_SHARE, _SETTLING_HOURS = 0.55, 60
_MELTING = 0.03  # cm/h for each K above 0 C
_GROUND_MELTING = 0.008  # cm/h at any temperature
#: The natural logarithms of the factors by which snowfall and melting may be adjusted.
_SNOWFALL_LIMITS, _MELTING_LIMITS = (-5.0, 1.6), (-1.5, 3.0)
#: A pack that is deeper than this [cm] lasts from one month into the next.
_LASTING_DEPTH = 15


def hourly_snow_depth(normals: Normals, temp_air: Array, precipitation: Array) -> Array:
    """Return snow depth [cm]. The ground is bare at the end of the warmest month."""
    snowfall = _FRESH_DEPTH * precipitation * np.interp(temp_air, (_ALL_SNOW, _ALL_RAIN), (1, 0))
    depth = np.zeros(HOURS)
    if not snowfall.any():
        return depth
    growth = snowfall - _settling(snowfall)
    melting = _GROUND_MELTING + _MELTING * np.maximum(temp_air, 0)
    deepest = _wanted_depths(normals)

    start = 0.0
    for month in np.roll(np.arange(12), -1 - normals["temp_mean"].argmax()):
        hours = slice(24 * MONTH_STARTS[month], 24 * (MONTH_STARTS[month] + LENGTHS[month]))
        if deepest is None:
            depth[hours] = _pack(start, growth[hours] - melting[hours])
        elif deepest[month] > 0 or start > 0:
            following = deepest[(month + 1) % 12]
            depth[hours] = _adjusted_pack(start, growth[hours], melting[hours], deepest[month], following)
        start = float(depth[hours][-1])
    return np.minimum(depth, ELEMENTS["snow_depth"].highest)


def _settling(snowfall: Array) -> Array:
    """Return the depth [cm] that each hour takes from the snow that fell before it."""
    remaining = np.exp(-np.arange(5 * _SETTLING_HOURS) / _SETTLING_HOURS)
    earlier = np.pad(snowfall, (len(remaining) - 1, 0), mode="wrap")
    return np.asarray(_SETTLING_SHARE * np.convolve(earlier, remaining / remaining.sum(), mode="valid"))


def _wanted_depths(normals: Normals) -> Array | None:
    """Return each month's deepest snow [cm], if the normals have it.

    A winter's peak comes in different months, so its normal is above every month's. The snowiest month is given it.
    """
    if "deepest_snow" not in normals:
        return None
    deepest = normals["deepest_snow"].astype(np.float64)
    if "deepest_snow_of_year" in normals:
        snowiest = np.lexsort((normals["temp_mean"], -deepest))[0]  # of equal months, the coldest
        deepest[snowiest] = max(deepest[snowiest], normals["deepest_snow_of_year"][0])
    return deepest


def _pack(start: float, change: Array) -> Array:
    """Return the depth after each hour's change. Bare ground loses nothing."""
    unbounded = start + np.cumsum(change)
    return np.asarray(unbounded - np.minimum(np.minimum.accumulate(unbounded), 0))


def _adjusted_pack(start: float, growth: Array, melting: Array, deepest: float, following: float) -> Array:
    """Return a month whose greatest depth is `deepest`, and which leaves no more than the `following` month's.

    In the thaw, a month's snow is deepest on its first day, so the month before must leave just that much.
    """
    thawing = _LASTING_DEPTH < following < deepest

    def pack(log_snowfall: Array, log_melting: Array) -> Array:
        return _pack(start, np.exp(log_snowfall) * growth - np.exp(log_melting) * melting)

    def snowfall_for(log_melting: Array) -> Array:
        peak = np.array([max(deepest, start + 0.01)])
        return bisect(lambda tried: pack(tried, log_melting).max(keepdims=True), peak, *_SNOWFALL_LIMITS, steps=10)

    def melting_for(log_snowfall: Array) -> Array:
        left = np.array([-following - 0.01])
        return bisect(lambda tried: -pack(log_snowfall, tried)[-1:], left, *_MELTING_LIMITS, steps=10)

    log_melting = np.zeros(1)
    log_snowfall = snowfall_for(log_melting)
    if thawing or pack(log_snowfall, log_melting)[-1] > following:
        for _ in range(2):
            log_melting = melting_for(log_snowfall)
            log_snowfall = snowfall_for(log_melting)
    return pack(log_snowfall, log_melting)
