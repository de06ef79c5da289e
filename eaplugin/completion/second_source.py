"""A second source, such as a nearby station or a forecast model, moved to the place and the hours of the first."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from eaplugin.completion.columns import Columns
from eaplugin.errors import InputError
from eaplugin.minutes.curve import resample
from eaplugin.periods import coverage
from eaplugin.physics import air
from eaplugin.weather import ELEMENTS, Array, Codes, Integers, Remark, Weather, distance_km

_SAME_PLACE_KM, _FARTHEST_KM = 2, 400


class Second(NamedTuple):
    """A value for each hour of the first source, or NaN, and the remark that it would get there."""

    values: dict[str, Array]
    remarks: dict[str, Codes]
    #: Whether these are the first source's own hourly values, and so bind its minutes.
    same_place: bool = False
    label: str = ""

    @classmethod
    def of(cls, other: Weather | None, source: Weather) -> "Second":
        """Lay `other` on the hours of `source`. Without one, every value is NaN."""
        hours = source.days * 24
        if other is None:
            remarks = dict.fromkeys(ELEMENTS, np.full(hours, Remark.LONG_GAP, dtype=np.int8))
            return cls(dict.fromkeys(ELEMENTS, np.full(hours, np.nan)), remarks)
        away = distance_km(source.site, other.site.latitude, other.site.longitude)
        if away > _FARTHEST_KM:
            raise InputError(
                f"{other.origin.name} is for {other.site.name}, {away:.0f} km from {source.site.name}. "
                f"Fill from a place within {_FARTHEST_KM} km."
            )
        theirs, rows = Columns(other), _rows(other, source)
        humidity_from_dew_point(theirs)
        values, remarks = {}, {}
        for name, element in ELEMENTS.items():
            hourly = resample(theirs.values[name], element.kind, 60 // other.step)
            values[name] = np.where(rows < 0, np.nan, hourly[rows])
            remarks[name] = np.maximum(theirs.remarks[name].reshape(len(hourly), -1).max(axis=1)[rows], Remark.LONG_GAP)
        rise = source.site.elevation - other.site.elevation
        values["pressure"] = air.pressure_above(values["pressure"], rise, np.nan_to_num(values["temp_air"], nan=15))
        values["temp_air"] = values["temp_air"] - air.LAPSE_RATE * rise
        synthetic = " (SYNTHETIC)" if other.origin.nature == "synthetic" else ""
        label = (
            f"{other.origin.name}{synthetic}, {away:.0f} km away and {abs(rise):.0f} m "
            f"{'lower' if rise > 0 else 'higher'}"
        )
        return cls(values, remarks, away < _SAME_PLACE_KM, label)


def humidity_from_dew_point(work: Columns) -> None:
    """Let a dew point stand in for a missing relative humidity."""
    v = work.values
    if (work.missing("relative_humidity") & ~work.missing("temp_dew")).any():
        humidity = 100 * air.saturation_pressure(v["temp_dew"]) / air.saturation_pressure(v["temp_air"])
        work.estimate("relative_humidity", np.minimum(humidity, 100), "temp_air", "temp_dew")


def _rows(other: Weather, source: Weather) -> Integers:
    """Return the hour of `other` for each hour of `source`, or -1. With a typical year, the years do not count."""
    ahead = source.site.utc_offset - other.site.utc_offset
    if ahead % 1:
        raise InputError(f"The clocks of {source.origin.name} and {other.origin.name} are {ahead:g} hours apart.")
    ours = pd.date_range(source.first_day, periods=source.days * 24, freq="h") - pd.Timedelta(hours=ahead)
    theirs = pd.date_range(other.first_day, periods=other.days * 24, freq="h")
    if other.origin.typical or source.origin.typical:
        keys = [(index.month * 32 + index.day) * 24 + index.hour for index in (theirs, ours)]
        first = np.full(13 * 32 * 24, -1)
        first[keys[0][::-1]] = np.arange(len(theirs))[::-1]
        leap_day = (ours.month == 2) & (ours.day == 29) & (first[keys[1]] < 0)
        rows = first[keys[1] - 24 * leap_day]
    else:
        rows = theirs.get_indexer(ours)
    if (rows < 0).all():
        raise InputError(
            f"{other.origin.name} covers {coverage(other)}, and so cannot fill {source.origin.name}, "
            f"which covers {coverage(source)}."
        )
    return np.asarray(rows, dtype=np.int64)
