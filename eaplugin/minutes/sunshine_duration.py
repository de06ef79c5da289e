"""Seconds of sunshine in each minute (Akasaka 2023, 6.7)."""

import numpy as np

from eaplugin.minutes.day_block import DayBlock
from eaplugin.minutes.portions import share_in_portions
from eaplugin.weather import SECONDS_A_MINUTE, Array

_SUNSHINE_THRESHOLD = 120  # W/m2 of direct normal irradiance, the WMO's definition of sunshine
_TIE_BREAK = 1e-3  # among equally bright minutes, the one with the higher sun goes first


def sunshine_by_minute(block: DayBlock, dni: Array) -> Array:
    """Share each interval's sunshine duration [s] among its brightest minutes.

    Where the source has no duration, a minute is sunny if its direct irradiance reaches the WMO's threshold.
    """
    durations = block.fluxes("sunshine_duration")
    sun_is_up = block.sine_elevation > 0
    if block.step == 1:
        shared = np.where(sun_is_up, durations, 0)
    else:
        brightness = dni / np.maximum(block.clear_sky_dni, 1) + _TIE_BREAK * block.sine_elevation
        rounded_seconds = np.round(durations, -1)  # the EA method gives sunshine in steps of 10 s
        shared = share_in_portions(rounded_seconds, SECONDS_A_MINUTE, brightness, sun_is_up)
    from_irradiance = np.where(dni >= _SUNSHINE_THRESHOLD, SECONDS_A_MINUTE, 0)
    is_unknown = np.isnan(durations).repeat(block.step)
    return np.where(is_unknown, from_irradiance, np.minimum(shared, SECONDS_A_MINUTE))
