"""Weather in which only some elements have their minutes, to find out which of them a difference comes from.

The other elements get the values that the engine itself draws between hours (Engineering Reference, Weather Data
Hourly Interpolation). So such a run differs from the hourly run in one group of elements alone.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from eaplugin.minutes import chain
from eaplugin.minutes.synthesis import Synthesis
from eaplugin.weather import Array, Remark, Weather

_IRRADIANCE = ("ghi", "dni", "dhi")
_LIGHT = ("global_illuminance", "direct_illuminance", "diffuse_illuminance", "zenith_luminance")
SUN = (*_IRRADIANCE, *_LIGHT)
WIND = ("wind_speed", "wind_direction")
#: The sky's radiation follows the air's temperature and humidity, so it goes with them.
AIR = ("temp_air", "temp_dew", "relative_humidity", "pressure", "longwave_down", "total_sky_cover", "opaque_sky_cover")
_RAIN = "precipitation"


class PartialMinutes(NamedTuple):
    """The elements that keep their minutes. With `smooth`, they get the curve that keeps each hour's energy instead."""

    elements: tuple[str, ...]
    smooth: bool = False

    @property
    def has_sun(self) -> bool:
        """Whether the irradiance is the mean of each step, and not the engine's value at the step's end."""
        return set(_IRRADIANCE) <= set(self.elements)

    def of(self, minutes: Weather, hours: Weather, hours_before: Weather | None) -> Weather:
        """Mix one block of days. `hours_before` is the block before it, if there is one."""
        kept = minutes
        if self.smooth:
            ((kept,),) = chain.blocks(hours, range(hours.days), [minutes.step], Synthesis(fluctuation="none"))
        # Before the first hour of a run, the engine puts the last hour of the same day.
        before = hours.table.iloc[23] if hours_before is None else hours_before.table.iloc[-1]
        table = minutes.table.copy()
        remarks = minutes.remarks.copy()
        for name in (*SUN, *WIND, *AIR, _RAIN):
            if name in self.elements:
                table[name] = kept.table[name].to_numpy()
            else:
                table[name] = _as_the_engine(name, hours.table[name].to_numpy(), before, 60 // minutes.step)
            if self.smooth or name not in self.elements:
                remarks[name] = np.int8(Remark.SYNTHESIZED)
        return replace(minutes, table=table, remarks=remarks)


def _as_the_engine(name: str, hours: Array, before: "pd.Series[float]", steps_an_hour: int) -> Array:
    """Draw straight lines between hourly values. Those of the sun stand at half past, and the others at the hour."""
    step_ends = np.arange(1, len(hours) * steps_an_hour + 1) / steps_an_hour
    if name in SUN:
        return np.asarray(np.interp(step_ends, np.arange(len(hours)) + 0.5, hours))
    values = np.append(before[name], hours)
    hour_ends = np.arange(len(values))
    if name == "wind_direction":
        return np.asarray(np.interp(step_ends, hour_ends, np.unwrap(values, period=360)) % 360)
    lines = np.asarray(np.interp(step_ends, hour_ends, values))
    return lines / steps_an_hour if name == _RAIN else lines
