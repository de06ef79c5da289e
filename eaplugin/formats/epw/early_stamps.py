"""Finding and correcting an EPW whose records are stamped an hour early.

In an EPW, hour H and minute M end at the clock time (H-1):M. The EA data's vendor writes them for H:M (Akasaka 2023,
table 11.5). The sun in the file's own values tells which is meant, whoever made the file.
"""

import dataclasses

import numpy as np

from eaplugin.ingest.timeline import Reading, date_since_1970
from eaplugin.messages import Message
from eaplugin.physics.sun import sine, sun_position
from eaplugin.weather import MINUTES_A_DAY, Array, Integers

_HOUR = 60  # minutes
_DAYS_EXAMINED = 60
#: The later clock must fit the file's extraterrestrial irradiance this many times better than the stated one.
_CLEARLY_BETTER = 4
#: Global irradiance is cut off here [W/m2]. What is left shows dawn and dusk, and hardly depends on clouds.
_TWILIGHT_IRRADIANCE = 20
#: About this share of the extraterrestrial irradiance reaches the ground when the sun is low.
_LOW_SUN_CLEARNESS = 0.25


def is_an_hour_early(reading: Reading, is_suspected: bool) -> bool:
    """Say whether the file's extraterrestrial irradiance fits the sun of an hour later.

    If it has none, its dawns and dusks decide. They are weaker evidence, so only a file that `is_suspected` is tried.
    """
    starts = reading.starts[reading.starts < reading.starts[0] + _DAYS_EXAMINED * MINUTES_A_DAY]
    stated = reading.values["ghi_extra"][: len(starts)]
    has_extraterrestrial = len(np.unique(stated[~np.isnan(stated)])) > 1
    if not has_extraterrestrial and not is_suspected:
        return False

    as_stamped = _extraterrestrial_horizontal(reading, starts, minutes_later=0)
    an_hour_on = _extraterrestrial_horizontal(reading, starts, minutes_later=_HOUR)
    if has_extraterrestrial:
        return _CLEARLY_BETTER * _misfit(an_hour_on, stated) < _misfit(as_stamped, stated)
    ghi = reading.values["ghi"][: len(starts)]
    return _twilight_misfit(an_hour_on, ghi) < _twilight_misfit(as_stamped, ghi)


def _extraterrestrial_horizontal(reading: Reading, starts: Integers, minutes_later: int) -> Array:
    """Return the irradiance above the atmosphere [W/m2], some minutes after the middle of each interval."""
    first_day = int(starts[0]) // MINUTES_A_DAY
    days = int(starts[-1]) // MINUTES_A_DAY + 1 - first_day
    middles = np.arange(0, MINUTES_A_DAY, reading.step) + reading.step / 2
    sun = sun_position(reading.site, date_since_1970(first_day), days, middles + minutes_later)
    whole_days = sun.dni_extra * sine(sun.elevation)
    return np.asarray(whole_days[(starts - first_day * MINUTES_A_DAY) // reading.step])


def _misfit(expected: Array, found: Array) -> float:
    return float(np.nansum(np.abs(expected - found)))


def _twilight_misfit(extraterrestrial: Array, ghi: Array) -> float:
    expected = extraterrestrial * _LOW_SUN_CLEARNESS
    return _misfit(np.minimum(expected, _TWILIGHT_IRRADIANCE), np.minimum(ghi, _TWILIGHT_IRRADIANCE))


def an_hour_later(reading: Reading) -> Reading:
    """Move the rows an hour later. A whole year keeps its dates: its last hour becomes its first."""
    return moved(reading, _HOUR).noting(Message("epw.stamped_early", name=reading.origin.name))


def moved(reading: Reading, minutes_later: int) -> Reading:
    """Move all rows by whole steps. A whole year keeps its dates: what leaves one end comes in at the other."""
    is_whole_year = len(reading.starts) * reading.step in (365 * MINUTES_A_DAY, 366 * MINUTES_A_DAY)
    if not is_whole_year:
        return dataclasses.replace(reading, starts=reading.starts + minutes_later)
    rows = minutes_later // reading.step
    values = {name: np.roll(column, rows) for name, column in reading.values.items()}
    remarks = {name: np.roll(column, rows) for name, column in reading.remarks.items()}
    return dataclasses.replace(reading, values=values, remarks=remarks)
