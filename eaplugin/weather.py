"""`Weather`, the one value that travels from a source to a simulation, and the glossary of its columns.

Time is local standard time. A row is stamped at the end of its interval: a flux is the mean of the interval,
rain and sunshine are its sum, and a state holds at the stamp. Only readers and writers know any other convention.
"""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from eaplugin.errors import InputError
from eaplugin.messages import Message

if TYPE_CHECKING:
    from eaplugin.provenance import Origin

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Codes: TypeAlias = NDArray[np.int8]
Integers: TypeAlias = NDArray[np.int64]

SECONDS_A_MINUTE = 60
MINUTES_AN_HOUR = 60
MINUTES_A_DAY = 1440
SECONDS_A_DAY = 86400
HOURS_A_DAY = 24
DAYS_A_YEAR = 365  # in a common year
#: A typical year is dated so. 2017 has the weekdays and holidays of the EA standard year.
NOMINAL_YEAR = 2017
#: The same for a typical year that has a 29 February.
NOMINAL_LEAP_YEAR = 2016
JAPAN_UTC_OFFSET = 9.0  # hours
#: The steps [minutes] that divide an hour.
STEPS = (1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60)
EARTH_RADIUS_KM = 6371.0  # the mean radius


class Remark(IntEnum):
    """How a value came to be. 0 to 5 are the EA method's codes (Akasaka 2023, table 7.1).

    A value made from others takes the highest of their remarks.
    """

    OBSERVED = 0
    SHORT_GAP = 1
    LONG_GAP = 2
    CORRECTED = 3
    SMOOTHED = 4
    ESTIMATED = 5
    SYNTHESIZED = 6


class Element(NamedTuple):
    """A column's unit, its relation to the interval, the decimals of a minute's value, and its possible range."""

    unit: str
    kind: Literal["state", "mean", "sum"]
    decimals: int
    lowest: float
    highest: float

    def possible_only(self, values: Array) -> Array:
        """Return the values with NaN for those outside the possible range."""
        return np.where((values >= self.lowest) & (values <= self.highest), values, np.nan)


ELEMENTS: Mapping[str, Element] = {
    "temp_air": Element("C", "state", 2, -90, 70),
    "temp_dew": Element("C", "state", 2, -90, 70),  # over water, also below 0 C
    "relative_humidity": Element("%", "state", 2, 0, 110),  # over water, also below 0 C
    "pressure": Element("Pa", "state", 0, 31000, 120000),
    "ghi": Element("W/m2", "mean", 2, -50, 2200),
    "dni": Element("W/m2", "mean", 2, -50, 1500),
    "dhi": Element("W/m2", "mean", 2, -50, 1500),
    "longwave_down": Element("W/m2", "mean", 2, 30, 800),
    "ghi_extra": Element("W/m2", "mean", 2, 0, 1500),
    "dni_extra": Element("W/m2", "mean", 2, 0, 1500),
    "global_illuminance": Element("lx", "mean", 0, 0, 300000),
    "direct_illuminance": Element("lx", "mean", 0, 0, 300000),
    "diffuse_illuminance": Element("lx", "mean", 0, 0, 300000),
    "zenith_luminance": Element("cd/m2", "mean", 0, 0, 300000),
    "wind_speed": Element("m/s", "state", 2, 0, 90),  # at 10 m
    "wind_direction": Element("degrees", "state", 1, 0, 360),  # where it comes from, clockwise from north
    "total_sky_cover": Element("tenths", "state", 1, 0, 10),
    "opaque_sky_cover": Element("tenths", "state", 1, 0, 10),
    "precipitable_water": Element("cm", "state", 2, 0, 15),
    "precipitation": Element("mm", "sum", 3, 0, 400),
    "sunshine_duration": Element("s", "sum", 0, 0, 3600),
    "snow_depth": Element("cm", "state", 1, 0, 998),
    "solar_elevation": Element("degrees", "state", 3, -90, 90),  # geometric
    "solar_azimuth": Element("degrees", "state", 3, 0, 360),  # clockwise from north
    # Passed on from a source that has them, and NaN otherwise:
    "visibility": Element("km", "state", 1, 0, 9998),
    "ceiling_height": Element("m", "state", 0, 0, 99998),
    "aerosol_optical_depth": Element("1", "state", 4, 0, 0.998),
    "albedo": Element("1", "state", 3, 0, 1),
}

#: The elements that stations observe. The overall shares of observed, filled and synthesized values count these.
MAIN_ELEMENTS = ("temp_air", "relative_humidity", "pressure", "ghi", "wind_speed", "wind_direction", "precipitation")


@dataclass(frozen=True)
class Site:
    """A place: degrees north and east, metres above the sea, and hours ahead of UTC in standard time."""

    name: str
    latitude: float
    longitude: float
    elevation: float
    utc_offset: float
    region: str = ""
    country: str = ""
    wmo: str = ""


def great_circle_km(
    latitude: Array | float, longitude: Array | float, north: Array | float, east: Array | float
) -> Array:
    """Return the great-circle distances [km] from a point to others [degrees], by the haversine formula."""
    start = np.radians(latitude)
    end = np.radians(north)
    across = np.cos(start) * np.cos(end) * np.sin((np.radians(east) - np.radians(longitude)) / 2) ** 2
    haversine = np.sin((end - start) / 2) ** 2 + across
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1))))


def distance_km(site: Site, latitude: float, longitude: float) -> float:
    """Return the great-circle distance from a site to a point [degrees]."""
    return float(great_circle_km(site.latitude, site.longitude, latitude, longitude))


@dataclass(frozen=True, eq=False)
class Weather:
    """Whole days of weather at one step [minutes]: a table of values, and a table of their remarks."""

    site: Site
    table: pd.DataFrame
    remarks: pd.DataFrame
    step: int
    origin: "Origin"

    @property
    def first_day(self) -> dt.date:
        """The date of the first row."""
        first: dt.date = (self.table.index[0] - dt.timedelta(minutes=self.step)).date()
        return first

    @property
    def days(self) -> int:
        """The number of days in the table."""
        return len(self.table) * self.step // MINUTES_A_DAY


def assemble(
    site: Site,
    origin: "Origin",
    first_day: dt.date,
    step: int,
    values: Mapping[str, Array],
    remarks: Mapping[str, Codes] | Remark,
    copy: bool = True,
) -> Weather:
    """Make a `Weather` of columns that start with `first_day`. One remark may stand for all.

    Without `copy`, the table holds the arrays of `values` themselves, so nothing else may change them.
    """
    names = [name for name in ELEMENTS if name in values]
    index = stamps(site, first_day, step, len(values[names[0]]))
    if isinstance(remarks, Remark):
        remarks = dict.fromkeys(names, np.full(len(index), remarks, dtype=np.int8))
    table = pd.DataFrame({name: values[name] for name in names}, index=index, dtype=np.float64, copy=copy)
    codes = pd.DataFrame({name: remarks[name] for name in names}, index=index, dtype=np.int8)
    return Weather(site, table, codes, step, origin)


def stamps(site: Site, first_day: dt.date, step: int, count: int) -> pd.DatetimeIndex:
    """Return the ends of `count` intervals from the start of a day, with the site's fixed offset from UTC."""
    zone = dt.timezone(dt.timedelta(minutes=round(MINUTES_AN_HOUR * site.utc_offset)))
    midnight = dt.datetime.combine(first_day, dt.time(), zone)
    return pd.date_range(midnight + dt.timedelta(minutes=step), periods=count, freq=f"{step}min", name="time")


def check_step(step: object) -> int:
    """Return `step` if it is a whole number of minutes that divides an hour."""
    if isinstance(step, bool) or step not in STEPS:
        raise InputError(Message("provider.bad_step", steps=STEPS, given=repr(step)))
    return STEPS[STEPS.index(step)]  # a plain int, also for 5.0 or a NumPy number


class Tally:
    """Counts remarks, to say what share of the values was observed, filled and synthesized."""

    def __init__(self) -> None:
        self._counts: dict[str, NDArray[np.intp]] = {}

    def add(self, weather: Weather) -> Weather:
        """Count the values that `weather` holds, and pass it on."""
        for name in weather.table.columns:
            codes = weather.remarks[name].to_numpy()[~np.isnan(weather.table[name].to_numpy())]
            if len(codes):
                counts = np.array([np.count_nonzero(codes == remark.value) for remark in Remark])
                self._counts[name] = self._counts.get(name, 0) + counts
        return weather

    def shares(self, names: tuple[str, ...] = MAIN_ELEMENTS) -> dict[str, float]:
        """Return the three shares over some elements. "Filled" is every remark from 1 to 5."""
        counts = np.sum([self._counts[name] for name in names], axis=0)
        parts = {
            "observed": counts[Remark.OBSERVED],
            "filled": counts[Remark.SHORT_GAP : Remark.SYNTHESIZED].sum(),
            "synthesized": counts[Remark.SYNTHESIZED],
        }
        return {key: round(float(count / counts.sum()), 6) for key, count in parts.items()}

    def shares_by_element(self) -> dict[str, dict[str, float]]:
        """Return the three shares of each element that has values."""
        return {name: self.shares((name,)) for name in self._counts}
