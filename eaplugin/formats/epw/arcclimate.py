"""What the EPWs of ArcClimate need: an earlier clock, their true origin, and an elevation.

ArcClimate writes its row of 00:00 as hour 1, so every row is an hour late.
"""

import dataclasses
import datetime as dt

import numpy as np

from eaplugin.formats.epw.early_stamps import moved
from eaplugin.ingest.sun_check import lateness_of
from eaplugin.ingest.timeline import Reading, midnight
from eaplugin.messages import Message
from eaplugin.physics import air
from eaplugin.weather import NOMINAL_YEAR, Array, Remark

_LOCATION = ("-", "-", "JPN", "-", "-")
#: Its extraterrestrial irradiance in every row. That is not the field's code for no value.
_UNUSED_FIELD = 999
#: The first day of its standard year.
_ITS_STANDARD_YEAR = dt.date(1970, 1, 1)
_NOMINAL_NEW_YEAR = dt.date(NOMINAL_YEAR, 1, 1)
_HOUR = 60  # minutes
#: The weather's own mean pressure differs from the standard atmosphere's by up to about this height [m].
_LOWEST_TELLING_ELEVATION = 100
_ELEVATIONS = range(0, 4000, 10)  # m; those of Japan


def corrected(reading: Reading) -> Reading:
    """Return ArcClimate's rows at their true times, unless their sun shows that they are there already."""
    location = reading.origin.header["LOCATION"]
    if location[: len(_LOCATION)] != _LOCATION or not (reading.values["ghi_extra"] == _UNUSED_FIELD).all():
        return reading
    is_standard_year = not reading.origin.typical and reading.starts[0] == midnight(_ITS_STANDARD_YEAR)
    if is_standard_year:
        reading = dataclasses.replace(reading, starts=reading.starts + midnight(_NOMINAL_NEW_YEAR))
    origin = dataclasses.replace(
        reading.origin,
        nature="modelled",
        credit=Message("epw.arcclimate_credit"),
        typical=reading.origin.typical or bool(is_standard_year),
        japanese_holidays=True,
    )
    values = {**reading.values, "ghi_extra": np.full(len(reading.starts), np.nan)}
    remarks = {name: np.maximum(codes, Remark.ESTIMATED).astype(np.int8) for name, codes in reading.remarks.items()}
    reading = dataclasses.replace(reading, origin=origin, values=values, remarks=remarks)

    late = lateness_of(reading)
    if late is None or late > _HOUR / 2:
        reading = moved(reading, -_HOUR).noting(Message("epw.arcclimate_late", name=origin.name))
    elevation = _elevation_of(values["pressure"])
    if reading.site.elevation != 0 or elevation < _LOWEST_TELLING_ELEVATION:
        return reading
    reading = reading.noting(Message("epw.arcclimate_elevation", name=origin.name, elevation=elevation))
    return dataclasses.replace(reading, site=dataclasses.replace(reading.site, elevation=elevation))


def _elevation_of(pressure: Array) -> float:
    """Return the elevation [m] at which the standard atmosphere has the median of some pressures [Pa], or else 0."""
    known = pressure[pressure > 0]
    if not len(known):
        return 0.0
    median = np.median(known)
    return float(min(_ELEVATIONS, key=lambda elevation: abs(air.standard_pressure(elevation) - median)))
