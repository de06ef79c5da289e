"""The layout that the EPW reader and writer share."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from eaplugin.weather import Array

#: The number of fields in a record. Positions are counted from 0.
WIDTH = 35
YEAR_FIELD, MONTH_FIELD, DAY_FIELD, HOUR_FIELD, MINUTE_FIELD = range(5)
#: The data source field, in which eaplugin writes "R" and one remark for each of FIELDS, in their order.
REMARKS_FIELD = 5
WEATHER_OBSERVATION_FIELD = 26
WEATHER_CODES_FIELD = 27
DAYS_SINCE_SNOW_FIELD = 31
RAIN_HOURS_FIELD = 34


class Field(NamedTuple):
    """Where and how a record holds one of the columns of `Weather`."""

    position: int
    #: The code for "no value". EnergyPlus takes any larger number for it too.
    missing: float
    #: The decimals that eaplugin writes.
    decimals: int
    #: The EPW's number is ours times this.
    factor: float = 1.0


FIELDS: Mapping[str, Field] = {
    "temp_air": Field(6, 99.9, 2),
    "temp_dew": Field(7, 99.9, 2),
    "relative_humidity": Field(8, 999, 2),
    "pressure": Field(9, 999999, 0),
    "ghi_extra": Field(10, 9999, 0),
    "dni_extra": Field(11, 9999, 0),
    "longwave_down": Field(12, 9999, 2),
    "ghi": Field(13, 9999, 3),
    "dni": Field(14, 9999, 3),
    "dhi": Field(15, 9999, 3),
    "global_illuminance": Field(16, 999999, 0),
    "direct_illuminance": Field(17, 999999, 0),
    "diffuse_illuminance": Field(18, 999999, 0),
    "zenith_luminance": Field(19, 9999, 0),
    "wind_direction": Field(20, 999, 1),
    "wind_speed": Field(21, 999, 2),
    "total_sky_cover": Field(22, 99, 0),
    "opaque_sky_cover": Field(23, 99, 0),
    "visibility": Field(24, 9999, 1),
    "ceiling_height": Field(25, 99999, 0),
    "precipitable_water": Field(28, 999, 1, factor=10),  # mm, where ours is cm
    "aerosol_optical_depth": Field(29, 0.999, 4),
    "snow_depth": Field(30, 999, 1),
    "albedo": Field(32, 999, 3),
    "precipitation": Field(33, 999, 3),
}

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

#: The zenith's missing code 9999 lies among real luminances [cd/m2], so a larger number may well be a value.
_MISSING_LUMINANCES = (9999, 99999, 999999)


def without_missing(element: str, numbers: Array, lowest_code: float) -> Array:
    """Return an element's numbers with NaN for the codes that stand for no value."""
    is_missing = np.isin(numbers, _MISSING_LUMINANCES) if element == "zenith_luminance" else numbers >= lowest_code
    return np.where(is_missing, np.nan, numbers)
