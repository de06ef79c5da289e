"""How unevenly a source's hourly temperatures run. The models of clouds and of temperature both depend on it.

Wind mixes the air, so temperature runs evenly through a windy night and unevenly through a calm one. Roughness
thus tells about the wind even where the source has none, and is not affected by the anemometer's height or shelter.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from eaplugin.minutes.day_block import DayBlock
from eaplugin.minutes.resampling import at_stamps
from eaplugin.weather import Array, Remark

#: K; the medians at Tokyo, Sapporo and Sendai in 2020. They stand in where nothing was measured.
USUAL_ROUGHNESS = 0.7
USUAL_NIGHT_ROUGHNESS = 0.55

_WEIGHT_OF_USUAL = 1.0  # it counts as this many measured hours
_STRAIGHT = 1e-6  # K; temperatures on a straight line were probably interpolated or held, and are left out


def log_roughness(block: DayBlock, hours: int, nights_only: bool = False) -> Array:
    """Return ln(roughness / its usual value) for each hour of the block.

    Roughness is the mean of |T(-1 h) - 2 T + T(+1 h)| over the measured hours within `hours` to each side.
    """
    usual = USUAL_NIGHT_ROUGHNESS if nights_only else USUAL_ROUGHNESS
    counted = at_stamps(block.sine_elevation, 60) == 0 if nights_only else True
    stamps_an_hour = 60 // block.step
    temperature = at_stamps(block.states("temp_air"), stamps_an_hour)
    is_observed = block.remarks("temp_air")[stamps_an_hour - 1 :: stamps_an_hour] <= Remark.SHORT_GAP
    second_difference = np.pad(np.abs(np.diff(temperature, 2)), 1)
    weight = np.where(counted & is_observed & (second_difference > _STRAIGHT), 1.0, 0.0)

    def sum_around(values: Array) -> Array:
        return np.asarray(sliding_window_view(np.pad(values, hours), 2 * hours + 1).sum(axis=1))

    total = sum_around(weight * second_difference / usual) + _WEIGHT_OF_USUAL
    return np.asarray(np.log(total / (sum_around(weight) + _WEIGHT_OF_USUAL)))
