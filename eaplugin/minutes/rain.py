"""Minutes of precipitation and snow depth (Akasaka 2023, 6.7 and note 14)."""

import numpy as np

from eaplugin.minutes.day_block import DayBlock
from eaplugin.minutes.portions import share_in_portions
from eaplugin.minutes.resampling import interval_means
from eaplugin.minutes.smooth_curve import lines_between_stamps
from eaplugin.weather import Array

GAUGE_TIP_MM = 0.5  # one tip of JMA's tipping-bucket rain gauge
_TINY = 1e-9  # avoids a division by zero


def precipitation_by_minute(block: DayBlock, ghi: Array, relative_humidity: Array) -> Array:
    """Share each interval's precipitation [mm] among its darkest or most humid minutes, in tips of the gauge."""
    priority = rain_priority(ghi, block.ghi_limit, relative_humidity, block.step)
    every_minute = np.ones(len(ghi), dtype=bool)
    return share_in_portions(block.fluxes("precipitation"), GAUGE_TIP_MM, priority, every_minute)


def rain_priority(ghi: Array, ghi_limit: Array, relative_humidity: Array, count: int) -> Array:
    """Return a number that is highest where rain is most likely within each interval of `count` values.

    If the sun is up throughout the interval, that is where the sky is darkest. Otherwise it is where the air is most
    humid.
    """
    is_daytime = (ghi_limit.reshape(-1, count) > 0).all(axis=1).repeat(count)
    darkness = -100 * ghi / np.maximum(ghi_limit, _TINY)  # in percent of the limit
    return np.where(is_daytime, darkness, relative_humidity)


def snow_depth_by_minute(block: DayBlock, precipitation: Array) -> Array:
    """Return the snow depth [cm]. It grows as the interval's precipitation falls, and otherwise changes linearly."""
    step = block.step
    depth = block.states("snow_depth")
    growth = np.diff(depth, prepend=depth[0])
    total = interval_means(precipitation, step) * step
    share_fallen = precipitation.reshape(-1, step).cumsum(axis=1) / np.maximum(total, _TINY)[:, None]
    while_snowing = depth[:, None] - growth[:, None] * (1 - share_fallen)
    is_snowing = (growth > 0) & (total > 0)
    return np.where(is_snowing.repeat(step), while_snowing.ravel(), lines_between_stamps(depth, step))
