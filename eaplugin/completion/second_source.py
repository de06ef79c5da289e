"""A second source, such as a nearby station or a forecast model, moved to the place and the hours of the first."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from eaplugin.completion.columns import Columns
from eaplugin.completion.estimates import humidity_from_dew_point
from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.minutes.resampling import resample
from eaplugin.periods import coverage
from eaplugin.physics import air
from eaplugin.weather import ELEMENTS, Array, Codes, Integers, Remark, Weather, distance_km

#: A second source within this distance is taken to be the same station's own hourly record.
_SAME_PLACE_KM = 2
#: A second source from farther away has other weather, and is probably a mistake.
_FARTHEST_KM = 400
#: The air temperature [C] of the standard atmosphere, for moving a pressure whose temperature is missing.
_STANDARD_TEMPERATURE = 15
#: Stands for an hour that the second source does not cover.
_NO_HOUR = -1


class SecondSource(NamedTuple):
    """For each element and each hour of the first source: a value or NaN, and the remark that it gets if it is used."""

    values: dict[str, Array]
    remarks: dict[str, Codes]
    #: Whether these are the first source's own hourly values. Its filled minutes must then agree with them.
    same_place: bool = False
    #: Tells the user where the values come from. It is None if there is no second source.
    note: Message | None = None

    @classmethod
    def absent(cls, source: Weather) -> "SecondSource":
        """Return a second source in which every value is missing."""
        hours = source.days * 24
        return cls(
            values=dict.fromkeys(ELEMENTS, np.full(hours, np.nan)),
            remarks=dict.fromkeys(ELEMENTS, np.full(hours, Remark.LONG_GAP, dtype=np.int8)),
        )

    @classmethod
    def of(cls, other: Weather, source: Weather) -> "SecondSource":
        """Move `other` to the hours and the elevation of `source`."""
        distance = distance_km(source.site, other.site.latitude, other.site.longitude)
        _check_distance(other, source, distance)
        values, remarks = _hourly_values(other, _matching_hours(other, source))

        rise = source.site.elevation - other.site.elevation
        temp_air = np.nan_to_num(values["temp_air"], nan=_STANDARD_TEMPERATURE)
        values["pressure"] = air.pressure_above(values["pressure"], rise, temp_air)
        values["temp_air"] = values["temp_air"] - air.LAPSE_RATE * rise
        return cls(values, remarks, same_place=distance < _SAME_PLACE_KM, note=_note(other, source, distance, rise))


def _check_distance(other: Weather, source: Weather, distance: float) -> None:
    if distance > _FARTHEST_KM:
        raise InputError(
            Message(
                "completion.too_far",
                other=other.origin.name,
                other_place=other.site.name,
                distance=distance,
                place=source.site.name,
                farthest=_FARTHEST_KM,
            )
        )


def _hourly_values(other: Weather, hours: Integers) -> tuple[dict[str, Array], dict[str, Codes]]:
    """Return the values and remarks of `other` in some of its hours. No remark is better than that of a long gap."""
    columns = Columns(other)
    humidity_from_dew_point(columns)
    values = {}
    remarks = {}
    for name, element in ELEMENTS.items():
        hourly = resample(columns[name], element.kind, columns.rows_per_hour)
        highest_remark = columns.remarks[name].reshape(-1, columns.rows_per_hour).max(axis=1)
        values[name] = np.where(hours == _NO_HOUR, np.nan, hourly[hours])
        remarks[name] = np.maximum(highest_remark[hours], Remark.LONG_GAP)
    return values, remarks


def _matching_hours(other: Weather, source: Weather) -> Integers:
    """Return for each hour of `source` the position of the same hour in `other`, or `_NO_HOUR`."""
    hours_ahead = source.site.utc_offset - other.site.utc_offset
    if hours_ahead % 1 != 0:
        raise InputError(
            Message("completion.clocks_differ", source=source.origin.name, other=other.origin.name, hours=hours_ahead)
        )
    wanted = _hour_starts(source) - pd.Timedelta(hours=hours_ahead)
    offered = _hour_starts(other)
    if other.origin.typical or source.origin.typical:
        positions = _match_in_any_year(offered, wanted)
    else:
        positions = np.asarray(offered.get_indexer(wanted), dtype=np.int64)
    if (positions == _NO_HOUR).all():
        raise InputError(
            Message(
                "completion.other_period",
                other=other.origin.name,
                other_period=coverage(other),
                source=source.origin.name,
                period=coverage(source),
            )
        )
    return positions


def _hour_starts(weather: Weather) -> pd.DatetimeIndex:
    return pd.date_range(weather.first_day, periods=weather.days * 24, freq="h")


def _match_in_any_year(offered: pd.DatetimeIndex, wanted: pd.DatetimeIndex) -> Integers:
    """Match by month, day and hour, in the first year that has them. 28 February replaces an absent 29th."""
    first_position: dict[tuple[int, int, int], int] = {}
    for position, (month, day, hour) in enumerate(zip(offered.month, offered.day, offered.hour, strict=True)):
        first_position.setdefault((month, day, hour), position)
    for hour in range(24):
        first_position.setdefault((2, 29, hour), first_position.get((2, 28, hour), _NO_HOUR))
    times = zip(wanted.month, wanted.day, wanted.hour, strict=True)
    return np.array([first_position.get(time, _NO_HOUR) for time in times], dtype=np.int64)


def _note(other: Weather, source: Weather, distance: float, rise: float) -> Message:
    """Say where the filled values come from. `source` lies `distance` km from `other`, and `rise` m above it."""
    name = other.origin.name
    if other.origin.nature == "synthetic":
        name = Message("completion.synthetic_name", name=name)
    credit = other.origin.credit
    if round(distance) == 0 and round(rise) == 0:
        return Message("completion.filled_from_same_place", other=name, credit=credit)
    if rise > 0:
        return Message(
            "completion.filled_from_lower",
            source=source.origin.name,
            other=name,
            distance=distance,
            height=rise,
            credit=credit,
        )
    return Message(
        "completion.filled_from_higher",
        source=source.origin.name,
        other=name,
        distance=distance,
        height=abs(rise),
        credit=credit,
    )
