"""Small completed sources for testing the parts of `eaplugin.minutes` one by one."""

import datetime as dt

import numpy as np

from eaplugin.minutes.day_block import DayBlock
from eaplugin.physics import sun
from eaplugin.provenance import Origin
from eaplugin.weather import ELEMENTS, Remark, Site, assemble

SITE = Site("Testville", 35.7, 139.8, 25, 9)
FIRST_DAY = dt.date(2021, 5, 1)
STEADY = {
    "temp_air": 20,
    "relative_humidity": 50,
    "temp_dew": 9.3,
    "pressure": 101000,
    "wind_speed": 4,
    "wind_direction": 90,
    "longwave_down": 330,
    "precipitation": 0,
    "snow_depth": 0,
}


def rows(minutes, step=60):
    return np.asarray(minutes).reshape(-1, step)


def clear_sky(days=1):
    """The sine of the elevation, the clear-sky dni and the limit of ghi in each minute."""
    elevation, _, extra = sun.sun_by_minute(SITE, FIRST_DAY, days)
    return sun.sine(elevation), sun.clear_direct(elevation, extra), sun.global_limit(elevation, extra)


def source_of(step=60, days=1, beam_index=0.5, dhi_over_ghi_limit=0.2, origin=None, remarks=None, **columns):
    """Steady weather whose irradiance has the given indices. `columns` replace any element."""
    sine, clear, limit = clear_sky(days)
    dhi = dhi_over_ghi_limit * rows(limit, step).mean(axis=1)
    ghi = beam_index * rows(clear * sine, step).mean(axis=1) + dhi
    given = STEADY | {"ghi": ghi, "dni": beam_index * rows(clear, step).mean(axis=1), "dhi": dhi} | columns
    values = {name: np.zeros(len(ghi)) + given.get(name, np.nan) for name in ELEMENTS}
    codes = {name: np.zeros(len(ghi), np.int8) + (remarks or {}).get(name, Remark.OBSERVED) for name in ELEMENTS}
    return assemble(SITE, Origin("made up", "observed", "", **(origin or {})), FIRST_DAY, step, values, codes)


def block_of(step=60, days=1, seed=0, **options):
    """The block of all days of `source_of`. Its arrays have two more days on each side."""
    return DayBlock(source_of(step, days, **options), range(days), seed)


def wanted(block, minutes):
    """One row for each interval, without the block's margins."""
    return rows(minutes[block.wanted_minutes], block.step)
