"""The sun, averaged over each row of a source."""

from typing import NamedTuple

import numpy as np

from eaplugin.completion.numerics import ratio
from eaplugin.minutes.resampling import interval_means
from eaplugin.periods import date_of, runs
from eaplugin.physics import sun
from eaplugin.weather import Array, Mask, Weather

_DAYS_AT_A_TIME = 48  # limits the memory that the minutes take


class IntervalSun(NamedTuple):
    """The sun over each interval of a source. The sun at an interval's middle would be wrong at sunrise and sunset."""

    #: The elevation [degrees] whose sine is the mean over the sunlit part of the interval. It is 0 at night.
    elevation: Array
    #: The sine of the elevation, weighted by a clear sky's direct irradiance, so that ghi = dni * sine + dhi.
    sine: Array
    #: Extraterrestrial irradiance [W/m2], normal to the sun and on a horizontal plane.
    dni_extra: Array
    ghi_extra: Array
    #: The highest global irradiance [W/m2] that the EA method allows.
    ghi_limit: Array
    #: The share of the interval in which the sun is above the horizon, from 0 to 1.
    up: Array

    @classmethod
    def of(cls, source: Weather) -> "IntervalSun":
        """Average the sun of every minute over the intervals of a source."""
        parts = [cls._of_days(source, days) for days in runs(range(source.days), _DAYS_AT_A_TIME)]
        return cls(*np.concatenate(parts, axis=1))

    @classmethod
    def _of_days(cls, source: Weather, days: range) -> "IntervalSun":
        def mean(minutes: Array) -> Array:
            return interval_means(minutes, source.step)

        by_minute = sun.sun_by_minute(source.site, date_of(source, days.start), len(days))
        height = sun.SunHeight(by_minute.elevation)
        sine = height.sine
        clear_direct = height.clear_direct(by_minute.dni_extra)
        up = mean(np.where(sine > 0, 1.0, 0.0))
        sine_while_up = np.minimum(ratio(mean(sine), up), 1)
        dni_extra = mean(by_minute.dni_extra)
        return cls(
            elevation=np.degrees(np.arcsin(sine_while_up)),
            sine=ratio(mean(clear_direct * sine), mean(clear_direct)),
            dni_extra=dni_extra,
            ghi_extra=dni_extra * mean(sine),
            ghi_limit=mean(height.global_limit(by_minute.dni_extra)),
            up=up,
        )

    @property
    def night(self) -> Mask:
        """The intervals in which the sun is never up."""
        return np.asarray(self.up == 0)

    @property
    def dni_limit(self) -> Array:
        """The highest direct normal irradiance [W/m2]: the extraterrestrial one for as long as the sun is up."""
        return self.dni_extra * self.up
