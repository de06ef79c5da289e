"""Filling the gaps of an hourly source, as in the EA data (Akasaka, 2011-2020 edition, sections 2 and 3).

A gap of up to three hours is interpolated linearly. A longer gap is taken from the second source, and what that lacks
from the days before and after. Its first and last two hours are then interpolated, so that there is no jump.
"""

import numpy as np

from eaplugin.completion import numerics
from eaplugin.completion.columns import Columns
from eaplugin.completion.interval_sun import IntervalSun
from eaplugin.completion.required import LONGEST_GAP_DAYS, require
from eaplugin.completion.second_source import SecondSource
from eaplugin.messages import Message
from eaplugin.minutes.gaps import bridge, bridge_short
from eaplugin.physics import air, wind
from eaplugin.physics.sunshine import global_from_sunshine
from eaplugin.weather import MINUTES_A_DAY, Array, Mask, Remark

#: The longest gap that the EA method interpolates linearly.
SHORT_GAP_MINUTES = 180
#: Observers report cloud only every three or six hours.
_CLOUD_GAP_MINUTES = 360
#: Precipitation that is missing for more than this share of the time was probably not reported because none fell.
_RARELY_MISSING = 0.02
#: K. If the two sources' temperatures are closer, the second's vapour pressure is used; if not, its relative humidity.
_SIMILAR_TEMPERATURE = 1.0
#: W/m2. In an hour whose limit is lower, global irradiance is too weak to tell how clear the sky is.
_WEAK_SUN = 50
#: Global irradiance's share of its limit, if no hour tells it.
_UNKNOWN_CLEARNESS = 0.5


def fill_hourly_gaps(columns: Columns, second: SecondSource, sun: IntervalSun) -> None:
    """Fill the gaps in the elements that stations observe. The order matters: later elements use earlier ones."""
    _Filling("temp_air", columns, second).run()
    _HumidityFilling(columns, second).run()
    _fill_pressure(columns, second)
    _Filling("wind_speed", columns, second).run()
    _WindDirectionFilling("wind_direction", columns, second).run()
    _fill_precipitation(columns, second)
    _fill_global(columns, second, sun)
    columns.fill("total_sky_cover", _interpolated(columns["total_sky_cover"], _CLOUD_GAP_MINUTES), Remark.SHORT_GAP)
    for name in ("total_sky_cover", "longwave_down", "snow_depth"):
        columns.fill(name, second.values[name], second.remarks[name])


def _interpolated(hourly: Array, longest_gap_minutes: int = SHORT_GAP_MINUTES) -> Array:
    return bridge_short(hourly, 60, longest_gap_minutes)


class _Filling:
    """The stages that fill one needed element. A subclass interpolates another quantity in the element's place."""

    def __init__(self, name: str, columns: Columns, second: SecondSource) -> None:
        self.name = name
        self.columns = columns
        self.second = second

    def run(self) -> None:
        """Fill every gap, or refuse the source."""
        name = self.name
        columns = self.columns
        columns.fill(name, self.to_element(_interpolated(self.to_quantity(columns[name]))), Remark.SHORT_GAP)
        long_gaps = columns.missing(name)
        if not long_gaps.any():
            return

        columns.fill(name, self.from_second_source(), self.second.remarks[name])
        require(columns, name, self.counted_as_gap(columns.missing(name)))
        columns.fill(name, self.from_days_around(), Remark.LONG_GAP)

        joints = numerics.joints(long_gaps)
        without_joints = np.where(joints, np.nan, columns[name])
        smoothed = self.to_element(bridge(self.to_quantity(without_joints)))
        columns.set(name, joints, smoothed, Remark.SMOOTHED, made_from=(name,))

    def to_quantity(self, values: Array) -> Array:
        """Convert the element to the quantity that is interpolated."""
        return values

    def to_element(self, quantity: Array) -> Array:
        """Convert the interpolated quantity back to the element."""
        return quantity

    def counted_as_gap(self, missing: Mask) -> Mask:
        """Return the hours that count towards the length of a gap."""
        return missing

    def from_second_source(self) -> Array:
        """Return the element as the second source gives it."""
        return self.second.values[self.name]

    def from_days_around(self) -> Array:
        """Return the element as the same hours of the days before and after give it."""
        return self.to_element(numerics.from_days_around(self.to_quantity(self.columns[self.name]), 60))


class _HumidityFilling(_Filling):
    """Relative humidity follows the temperature, so the steadier vapour pressure is interpolated."""

    def __init__(self, columns: Columns, second: SecondSource) -> None:
        super().__init__("relative_humidity", columns, second)
        self._saturation = air.saturation_pressure(columns["temp_air"])

    def to_quantity(self, values: Array) -> Array:
        return values * self._saturation  # 100 times the vapour pressure [Pa]

    def to_element(self, quantity: Array) -> Array:
        return np.minimum(quantity / self._saturation, 100)

    def from_second_source(self) -> Array:
        other = self.second.values
        vapour = air.vapour_pressure(other["temp_air"], other["relative_humidity"])
        similar = np.abs(other["temp_air"] - self.columns["temp_air"]) < _SIMILAR_TEMPERATURE
        return np.where(similar, self.to_element(100 * vapour), other["relative_humidity"])


class _WindDirectionFilling(_Filling):
    """Between hours, the direction turns the shorter way. Between days, the wind's components are interpolated."""

    def to_quantity(self, values: Array) -> Array:
        return numerics.unwrap_direction(values)

    def to_element(self, quantity: Array) -> Array:
        return quantity % 360

    def from_days_around(self) -> Array:
        eastward, northward = wind.components(self.columns["wind_speed"], self.columns["wind_direction"])
        return wind.direction_of(numerics.from_days_around(eastward, 60), numerics.from_days_around(northward, 60))


class _GlobalFilling(_Filling):
    """Global irradiance follows the sun, so its clearness, which is its share of its limit, is interpolated."""

    def __init__(self, columns: Columns, second: SecondSource, sun: IntervalSun) -> None:
        super().__init__("ghi", columns, second)
        self._sun = sun

    def to_quantity(self, values: Array) -> Array:
        limit = self._sun.ghi_limit
        missing = np.isnan(values)
        # Where the sun is always weak, as in a polar winter, the brighter half of the known hours must do.
        weak_sun = min(_WEAK_SUN, limit[~missing].max(initial=0) / 2)
        clearness = bridge(np.where(limit > weak_sun, numerics.ratio(values, limit), np.nan))
        return np.where(self.counted_as_gap(missing), np.nan, np.nan_to_num(clearness, nan=_UNKNOWN_CLEARNESS))

    def to_element(self, quantity: Array) -> Array:
        return np.asarray(quantity.clip(0, 1) * self._sun.ghi_limit)

    def counted_as_gap(self, missing: Mask) -> Mask:
        """Return the missing daytime hours, and each night between two of them, whether it has values or not."""
        missing_by_day = np.where(self._sun.night, np.nan, np.where(missing, 1.0, 0.0))
        return np.asarray(bridge(missing_by_day) == 1)  # a night stays at 1 only if both its ends are 1


def _fill_pressure(columns: Columns, second: SecondSource) -> None:
    """Pressure has hardly any daily cycle, so long gaps are interpolated linearly too."""
    columns.fill("pressure", _interpolated(columns["pressure"]), Remark.SHORT_GAP)
    columns.fill("pressure", second.values["pressure"], second.remarks["pressure"])
    columns.fill("pressure", _interpolated(columns["pressure"], LONGEST_GAP_DAYS * MINUTES_A_DAY), Remark.LONG_GAP)


def _fill_precipitation(columns: Columns, second: SecondSource) -> None:
    """Short gaps are interpolated only if they are rare. TMY3 files, for example, leave most dry hours missing."""
    if columns.missing("precipitation").mean() <= _RARELY_MISSING:
        columns.fill("precipitation", _interpolated(columns["precipitation"]), Remark.SHORT_GAP)
    columns.fill("precipitation", second.values["precipitation"], second.remarks["precipitation"])
    missing_share = columns.missing("precipitation").mean()
    if missing_share > _RARELY_MISSING:
        columns.notes.append(Message("completion.counts_as_dry", source=columns.name, share=missing_share))
    columns.fill("precipitation", 0.0, Remark.LONG_GAP)


def _fill_global(columns: Columns, second: SecondSource, sun: IntervalSun) -> None:
    """Fill global irradiance from the same hour's sunshine duration, and what remains like the other elements."""
    if not (columns.missing("ghi") & ~sun.night).any():
        columns.estimate("ghi", 0.0)
        return
    if columns.has("sunshine_duration"):
        _estimate_global_from_sunshine(columns, sun)

    filling = _GlobalFilling(columns, second, sun)
    missing = columns.missing("ghi")
    # A night within a gap stays missing for the present. Otherwise the gap would get joints at every dusk and dawn.
    night_within_gap = missing & filling.counted_as_gap(missing)
    columns.estimate("ghi", np.where(sun.night & ~night_within_gap, 0.0, np.nan))
    filling.run()

    # Where the second source's global irradiance is used unchanged, its parts and its sunshine fit too.
    from_second = missing & (columns["ghi"] == second.values["ghi"])
    for name in ("dni", "dhi", "sunshine_duration"):
        columns.fill(name, np.where(from_second, second.values[name], np.nan), second.remarks[name])


def _estimate_global_from_sunshine(columns: Columns, sun: IntervalSun) -> None:
    if not columns.has("ghi"):
        columns.notes.append(Message("completion.global_from_sunshine", source=columns.name))
    sunny_seconds = _interpolated(np.where(sun.night, 0, columns["sunshine_duration"]))
    possible_seconds = 3600 * np.maximum(sun.up, numerics.TINY)
    sunny_share = np.minimum(sunny_seconds / possible_seconds, 1)
    ghi = global_from_sunshine(sunny_share, sun.up, sun.ghi_extra, columns["temp_air"], columns["precipitation"])
    made_from = ("sunshine_duration", "temp_air", "precipitation")
    columns.estimate("ghi", np.where(sun.night, np.nan, ghi), made_from)
