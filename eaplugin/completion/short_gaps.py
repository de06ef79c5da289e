"""Filling the gaps of one or two minutes in a sub-hourly source (Akasaka 2023, 6.5 and 6.7)."""

import numpy as np

from eaplugin.completion.columns import Columns
from eaplugin.completion.interval_sun import IntervalSun
from eaplugin.completion.numerics import nearest_known
from eaplugin.minutes.gaps import bridge_short, gap_lengths
from eaplugin.physics import air, wind
from eaplugin.weather import Array, Remark

#: The longest gap that the EA method interpolates linearly.
_SHORT_GAP_MINUTES = 2


def fill_short_gaps(columns: Columns, sun: IntervalSun) -> None:
    """Interpolate linearly: humidity as vapour pressure, and the wind as its eastward and northward components."""

    def interpolated(values: Array) -> Array:
        return bridge_short(values, columns.step, _SHORT_GAP_MINUTES)

    if columns.has("ghi"):  # many loggers record no irradiance at night
        columns.fill("ghi", np.where(sun.night, 0, np.nan), Remark.ESTIMATED)
    for name in ("pressure", "temp_air", "ghi", "dni", "dhi", "longwave_down"):
        columns.fill(name, interpolated(columns[name]), Remark.SHORT_GAP)

    saturation = air.saturation_pressure(columns["temp_air"])
    humidity = interpolated(columns["relative_humidity"] * saturation) / saturation
    columns.fill("relative_humidity", np.minimum(humidity, 100), Remark.SHORT_GAP)

    eastward, northward = map(interpolated, wind.components(columns["wind_speed"], columns["wind_direction"]))
    columns.fill("wind_speed", np.hypot(eastward, northward), Remark.SHORT_GAP)
    columns.fill("wind_direction", wind.direction_of(eastward, northward), Remark.SHORT_GAP)

    for name in ("precipitation", "sunshine_duration"):
        _repeat_neighbours(columns, name)


def _repeat_neighbours(columns: Columns, name: str) -> None:
    """Precipitation and sunshine are counted in whole steps, so a short gap repeats the row before it or after it."""
    missing = columns.missing(name)
    short = missing & (gap_lengths(missing) * columns.step <= _SHORT_GAP_MINUTES)
    if not short.any():
        return
    before, after = nearest_known(~missing)
    rows = np.arange(len(missing))
    nearest = np.where(rows - before <= after - rows, before, after)
    columns.set(name, short, columns[name][nearest], np.maximum(columns.remarks[name][nearest], Remark.SHORT_GAP))
