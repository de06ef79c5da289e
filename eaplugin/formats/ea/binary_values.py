"""The hourly values in the words of an EA binary file.

A word is ten times a value, with a remark as its last digit. So -123 is the value -12 with the remark 3.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from eaplugin.physics import air
from eaplugin.physics.wind import DEGREES_A_POINT
from eaplugin.weather import Array, Codes, Integers, Remark

_MISSING = 32767
_W_M2_FOR_MJ_M2H = 1e6 / 3600

#: The element in each of a station's records, and what 1 in its value is in our units.
_WEA_UNITS = {
    "temp_air": 0.1,
    "humidity_ratio": 0.1,  # g/kg
    "ghi": 0.01 * _W_M2_FOR_MJ_M2H,
    "longwave_down": 0.01 * _W_M2_FOR_MJ_M2H,
    "wind_direction": DEGREES_A_POINT,  # one of sixteen points
    "wind_speed": 0.1,
    "precipitation": 1.0,
    "sunshine_duration": 360.0,  # 0.1 h
}
#: A .wea2 has finer rain and sunshine, and two more records.
_WEA2_UNITS = _WEA_UNITS | {
    "precipitation": 0.1,
    "sunshine_duration": 36.0,  # 0.01 h
    "pressure": 100.0,  # 1 hPa
    "relative_humidity": 0.1,
}

#: Our `Remark` for each of a .wea's digits 0 to 9 (2010 document, tables 5.1 to 5.8). Where the editions give a digit
#: different meanings, it has the one that is further from an observation.
_WEA_REMARKS = {
    "temp_air": (0, 0, 0, 2, 1, 3, 3, 2, 2, 1),
    "humidity_ratio": (5, 0, 5, 5, 1, 5, 5, 5, 5, 5),
    "ghi": (5, 0, 5, 0, 5, 5, 5, 5, 5, 5),
    "longwave_down": (5, 5, 5, 5, 5, 5, 5, 5, 5, 5),
    "wind_direction": (0, 0, 1, 2, 2, 1, 2, 2, 2, 2),
    "wind_speed": (0, 0, 1, 2, 2, 1, 2, 2, 2, 2),
    "precipitation": (0, 0, 0, 2, 2, 2, 2, 1, 2, 2),
    "sunshine_duration": (0, 0, 0, 0, 2, 2, 2, 1, 0, 1),
}
#: The standard year of 1981 to 1995 has its own digits for two elements.
_WEA_REMARKS_OF_1995 = _WEA_REMARKS | {
    "precipitation": (0, 1, 2, 0, 0, 2, 2, 2, 2, 2),
    "sunshine_duration": (0, 0, 2, 2, 1, 2, 0, 0, 2, 2),
}
#: No description of a .wea2's digits is to hand. They are read as the minute data's, so only 0 is an observation.
_WEA2_REMARKS = dict.fromkeys(_WEA2_UNITS, (0, 1, 2, 3, 4, 5, 5, 5, 5, 5))

#: Rounding of the humidity ratio explains a relative humidity [%] up to this. Cutting off more is a correction.
_ROUNDED_SATURATION = 105


class Hours(NamedTuple):
    """A station's columns in our units, and their remarks. The wind's height and the centring are still the file's."""

    values: dict[str, Array]
    remarks: dict[str, Codes]


def wea_hours(records: Integers, elevation: float, is_1995_standard_year: bool) -> Hours:
    """Decode the eight records of a .wea. It has no pressure, so humidity takes the standard one at `elevation` [m]."""
    values, remarks = _decoded(records, _WEA_UNITS, _WEA_REMARKS_OF_1995 if is_1995_standard_year else _WEA_REMARKS)
    humidity_ratio = values.pop("humidity_ratio").clip(min=0)
    possible_temperature = values["temp_air"].clip(-90, 70)
    humidity = air.relative_humidity(possible_temperature, humidity_ratio, air.standard_pressure(elevation))
    values["relative_humidity"] = np.minimum(humidity, 100)
    stated = remarks.pop("humidity_ratio")
    remarks["relative_humidity"] = np.where(
        humidity > _ROUNDED_SATURATION, np.maximum(stated, Remark.CORRECTED), stated
    )
    return Hours(values, remarks)


def wea2_hours(records: Integers) -> Hours:
    """Decode the ten records of a .wea2. It has the relative humidity, so its humidity ratio is not needed."""
    hours = _decoded(records, _WEA2_UNITS, _WEA2_REMARKS)
    del hours.values["humidity_ratio"]
    del hours.remarks["humidity_ratio"]
    return hours


def _decoded(records: Integers, units: Mapping[str, float], remark_of_digit: Mapping[str, tuple[int, ...]]) -> Hours:
    hours = Hours({}, {})
    for (name, unit), words in zip(units.items(), records, strict=True):
        value = np.round(np.trunc(words / 10) * unit, 6)
        digit = np.abs(words) % 10
        hours.values[name] = np.where(words == _MISSING, np.nan, value)
        hours.remarks[name] = np.array(remark_of_digit[name], dtype=np.int8)[digit]
    return hours
