"""Moving values from a file's own windows to intervals that end on the step."""

import datetime as dt

import numpy as np

from eaplugin.ingest.timeline import EPOCH
from eaplugin.physics import sun
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, Array, Integers, Site

SOLAR = ("ghi", "dni", "dhi", "global_illuminance", "direct_illuminance", "diffuse_illuminance", "zenith_luminance")
_FOLLOWS_BEAM = ("dni", "direct_illuminance", "sunshine_duration")


class Regrid:
    """From windows of `length` minutes that end at `ends`, to the intervals of `step` that begin at `starts`.

    Times are minutes since 1970. An amount is spread over its window smoothly and, if it comes from the sun, as the
    sun's is. So none is lost, and none moves into the night.
    """

    def __init__(self, site: Site, ends: Array, length: float, starts: Integers, step: int) -> None:
        self._ends, self._length, self._starts, self._step = ends, length, starts, step
        first = int(min(ends[0] - length, starts[0])) // MINUTES_A_DAY
        days = int(max(ends[-1], starts[-1] + step)) // MINUTES_A_DAY + 1 - first
        elevation = sun.sun_by_minute(site, EPOCH + dt.timedelta(days=first), days).elevation
        self._minutes = first * MINUTES_A_DAY + np.arange(len(elevation) + 1.0)
        self._sine = sun.sine(elevation)

    def flux(self, name: str, values: Array) -> Array:
        """Move a mean or a sum. An interval of which less than four tenths are known is NaN."""
        from scipy.interpolate import PchipInterpolator

        pace = np.sqrt(self._sine) if name in _FOLLOWS_BEAM else self._sine if name in SOLAR else 1 + 0 * self._sine
        passed = np.concatenate([[0], np.cumsum(pace + 1e-5)])

        def clock(times: Array | Integers) -> Array:
            return np.asarray(np.interp(times, self._minutes, passed))

        known = ~np.isnan(values)
        if not known.any():
            return np.full(len(self._starts), np.nan)
        ends, is_mean = self._ends[known], ELEMENTS[name].kind == "mean"
        begins = np.maximum(ends - self._length, np.concatenate([[-np.inf], ends[:-1]]))
        edges, first = np.unique(clock(np.stack([begins, ends], axis=1).ravel()), return_index=True)

        def by_edge(amounts: Array) -> Array:
            return np.asarray(np.concatenate([[0], np.cumsum(amounts).repeat(2)])[first])

        opening, closing = clock(self._starts), clock(self._starts + self._step)
        total = PchipInterpolator(edges, by_edge(np.maximum(values[known], 0) * (ends - begins if is_mean else 1)))
        amount = total(closing.clip(edges[0], edges[-1])) - total(opening.clip(edges[0], edges[-1]))
        seen = by_edge(clock(ends) - clock(begins))
        share = (np.interp(closing, edges, seen) - np.interp(opening, edges, seen)) / (closing - opening)
        whole = np.maximum(amount, 0) / np.maximum(share, 0.4) / (self._step if is_mean else 1)
        return np.where(share >= 0.4, np.round(whole, 6), np.nan)

    def state(self, name: str, values: Array) -> Array:
        """Draw straight lines to the intervals' ends, but not across a missing value."""
        known, stamps = ~np.isnan(values), self._starts + self._step
        if not known.any():
            return np.full(len(stamps), np.nan)
        times, turning = self._ends[known], name == "wind_direction"
        line = np.interp(stamps, times, np.unwrap(values[known], period=360) if turning else values[known])
        after = np.searchsorted(times, stamps).clip(0, len(times) - 1)
        apart = np.maximum(np.abs(times[after] - stamps), stamps - times[(after - 1).clip(0)])
        near = (times[after] == stamps) | (apart <= max(self._length, self._step))
        return np.where(near, line % 360 if turning else line, np.nan)
