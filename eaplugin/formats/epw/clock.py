"""Finding EPWs whose rows are stamped an hour early, as those of the EA data's vendor are."""

import dataclasses

import numpy as np

from eaplugin.periods import is_one_year
from eaplugin.physics.sun import sine, sun_position
from eaplugin.weather import MINUTES_A_DAY, Remark, Weather


def correct_clock(weather: Weather) -> Weather:
    """Move the rows an hour later if the file's own extraterrestrial irradiance proves that they belong there.

    The vendor's (hour H, minute M) ends at clock time H:M, where an EPW means (H-1):M. Its year starts at 01:00
    and wraps, so its last hour is the year's first.
    """
    stated = weather.table["ghi_extra"].to_numpy()[: 60 * MINUTES_A_DAY // weather.step]
    if np.isnan(stated).any() or not stated.any():
        return weather
    middles = np.arange(0, MINUTES_A_DAY, weather.step) + weather.step / 2

    def misfit(shift: int) -> float:
        sun = sun_position(weather.site, weather.first_day, len(stated) // len(middles), middles + shift)
        return float(np.abs(sun.dni_extra * sine(sun.elevation) - stated).mean())

    if 4 * misfit(60) >= misfit(0):
        return weather
    rows = 60 // weather.step
    table, remarks = (frame.apply(np.roll, shift=rows) for frame in (weather.table, weather.remarks))
    if not is_one_year(weather):
        table.iloc[:rows], remarks.iloc[:rows] = np.nan, int(Remark.OBSERVED)
    note = f"{weather.origin.name} is stamped an hour early by its own sun. Its rows were moved an hour later."
    origin = dataclasses.replace(weather.origin, notes=(*weather.origin.notes, note))
    return dataclasses.replace(weather, table=table, remarks=remarks, origin=origin)
