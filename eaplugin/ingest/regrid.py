"""Moving values from a file's own intervals to intervals that end on the step."""

import numpy as np

from eaplugin.ingest.timeline import date_since_1970
from eaplugin.ingest.units import DECIMALS
from eaplugin.physics import sun
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, SECONDS_A_MINUTE, Array, Codes, Integers, Remark, Site

#: These grow about as the sine of the sun's elevation.
_HORIZONTAL_SOLAR = ("ghi", "dhi", "global_illuminance", "diffuse_illuminance", "zenith_luminance")
#: These rise faster after sunrise, about as the square root of that sine.
_BEAM_SOLAR = ("dni", "direct_illuminance", "sunshine_duration")
#: All elements that come from the sun.
SUNLIT = (*_HORIZONTAL_SOLAR, *_BEAM_SOLAR)
_NIGHT_WEIGHT = 1e-5  # above 0, so that an amount which a file has at night is kept too
_SAME_TIME = 1e-4  # minutes; above the rounding error of minutes since 1970
_LEAST_KNOWN_SHARE = 0.4  # of a new interval, for it to get a value


class Regrid:
    """From a file's intervals of `length` minutes that end at `ends`, to the intervals of `step` from `starts`.

    Times are minutes since 1970. An amount is spread over its interval smoothly and, if it comes from the sun, as the
    sun's is. So none is lost, and none moves into the night.
    """

    def __init__(self, site: Site, ends: Array, length: float, starts: Integers, step: int) -> None:
        self._ends = ends
        self._length = length
        self._starts = starts
        self._step = step
        first_day = int(min(ends[0] - length, starts[0])) // MINUTES_A_DAY
        last_day = int(max(ends[-1], starts[-1] + step)) // MINUTES_A_DAY
        elevation = sun.sun_by_minute(site, date_since_1970(first_day), last_day - first_day + 1).elevation
        self._minute_edges = first_day * MINUTES_A_DAY + np.arange(len(elevation) + 1.0)
        self._sine = sun.sine(elevation)

    def flux(self, name: str, values: Array) -> Array:
        """Move a mean or a sum. A new interval of which less than four tenths are known is NaN.

        The running total is drawn as a monotone curve (PCHIP; Fritsch and Carlson 1980) against weighted time, which
        for a solar element passes quickly at noon and hardly at night. A new interval gets the curve's rise over it.
        """
        from scipy.interpolate import PchipInterpolator  # slow to import, and seldom needed

        known = ~np.isnan(values)
        if not known.any():
            return np.full(len(self._starts), np.nan)
        is_mean = ELEMENTS[name].kind == "mean"
        ends = self._ends[known]
        previous_ends = np.concatenate([[-np.inf], ends[:-1]])
        begins = np.maximum(ends - self._length, previous_ends)
        amounts = np.maximum(values[known], 0)
        if is_mean:
            amounts = amounts * (ends - begins)

        elapsed = np.concatenate([[0], np.cumsum(self._weights(name) + _NIGHT_WEIGHT)])
        old_begins, old_ends, new_begins, new_ends = (
            np.interp(times, self._minute_edges, elapsed)
            for times in (begins, ends, self._starts, self._starts + self._step)
        )
        edges, total = _running_total(old_begins, old_ends, amounts)
        curve = PchipInterpolator(edges, total)
        rise = curve(new_ends.clip(edges[0], edges[-1])) - curve(new_begins.clip(edges[0], edges[-1]))

        _, known_time = _running_total(old_begins, old_ends, old_ends - old_begins)
        known_within = np.interp(new_ends, edges, known_time) - np.interp(new_begins, edges, known_time)
        known_share = known_within / (new_ends - new_begins)
        moved = np.maximum(rise, 0) / np.maximum(known_share, _LEAST_KNOWN_SHARE)
        if is_mean:
            moved = moved / self._step
        if name == "sunshine_duration":  # the curve can rise faster than time passes
            moved = np.minimum(moved, SECONDS_A_MINUTE * self._step)
        return np.where(known_share >= _LEAST_KNOWN_SHARE, np.round(moved, DECIMALS), np.nan)

    def state(self, name: str, values: Array) -> Array:
        """Interpolate linearly to the new intervals' ends, where known rows on both sides are within one interval."""
        known = ~np.isnan(values)
        stamps = self._starts + self._step
        if not known.any():
            return np.full(len(stamps), np.nan)
        times = self._ends[known]
        if name == "wind_direction":  # turn the short way round
            line = np.interp(stamps, times, np.unwrap(values[known], period=360)) % 360
        else:
            line = np.interp(stamps, times, values[known])

        after = np.searchsorted(times, stamps).clip(0, len(times) - 1)
        before = (after - 1).clip(0)
        to_farther_row = np.maximum(np.abs(times[after] - stamps), stamps - times[before])
        is_on_a_row = times[after] == stamps
        return np.where(is_on_a_row | (to_farther_row <= max(self._length, self._step)), line, np.nan)

    def state_remarks(self, values: Array, remarks: Codes) -> Codes:
        """Return the remarks that go with `state`: a row's own on that row, and at least a short gap's between rows."""
        known = ~np.isnan(values)
        stamps = self._starts + self._step
        if not known.any():
            return np.zeros(len(stamps), dtype=np.int8)
        times = self._ends[known]
        codes = remarks[known]
        after = np.searchsorted(times, stamps - _SAME_TIME).clip(0, len(times) - 1)
        before = (after - 1).clip(0)
        between = np.maximum(codes[before], codes[after]).clip(Remark.SHORT_GAP)
        is_on_row = np.abs(times[after] - stamps) < _SAME_TIME
        return np.asarray(np.where(is_on_row, codes[after], between), dtype=np.int8)

    def flux_remarks(self, values: Array, remarks: Codes, is_interpolated: bool) -> Codes:
        """Return the remarks that go with `flux`: the highest of the rows that overlap each new interval.

        An interval is at least a short gap if it lacks a row, or if the whole column `is_interpolated`.
        """
        known = ~np.isnan(values)
        ends = self._ends[known]
        first = np.searchsorted(ends, self._starts + _SAME_TIME, side="right")
        after_last = np.searchsorted(ends - self._length, self._starts + self._step - _SAME_TIME)
        lacks_a_row = (after_last - first) * self._length < self._step - _SAME_TIME
        highest = np.where(lacks_a_row | is_interpolated, Remark.SHORT_GAP, Remark.OBSERVED)
        for remark in np.unique(remarks[known]):
            count = np.concatenate([[0], np.cumsum(remarks[known] == remark)])
            highest = np.where(count[after_last] > count[first], np.maximum(highest, remark), highest)
        return highest.astype(np.int8)

    def _weights(self, name: str) -> Array:
        """Return how much of an element each minute is expected to hold, on any scale."""
        if name in _BEAM_SOLAR:
            return np.sqrt(self._sine)
        if name in _HORIZONTAL_SOLAR:
            return self._sine
        return np.ones_like(self._sine)


def _running_total(begins: Array, ends: Array, amounts: Array) -> tuple[Array, Array]:
    """Return the edges of some intervals, each once, and the sum of the amounts up to each edge."""
    at_ends = np.cumsum(amounts)
    at_begins = np.concatenate([[0], at_ends[:-1]])
    edges, first_places = np.unique(np.column_stack([begins, ends]), return_index=True)
    return edges, np.column_stack([at_begins, at_ends]).ravel()[first_places]
