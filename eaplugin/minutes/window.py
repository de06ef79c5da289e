"""The days of a source that minutes are made from, with their sun and their random numbers.

Whatever makes minutes may look `MARGIN` days to each side, and further only through `wider`,
and draws random numbers by date. That is why a minute has the same value whichever period asked for it.
"""

from enum import IntEnum
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from eaplugin.periods import date_of, is_one_year
from eaplugin.physics import sun
from eaplugin.physics.noise import white_noise
from eaplugin.weather import MINUTES_A_DAY, Array, Codes, Weather

MARGIN = 2
MEMORY = 360  # minutes after which noise has forgotten its past


class Stream(IntEnum):
    """Each use of random numbers has its own, so that adding one changes no other."""

    CLOUD = 0
    DIFFUSE = 1
    WIND_SPEED = 2
    WIND_DIRECTION = 3
    TEMPERATURE = 4
    HUMIDITY = 5
    SKY_TYPE = 6
    DONOR = 7
    GUST = 8


class Window:
    """Some days of a completed source and the margin around them.

    Beyond the source's ends, a typical year goes on with its other end. Real weather holds its first or last states.
    """

    def __init__(self, source: Weather, days: range, seed: int) -> None:
        self.source, self.step, self.seed = source, source.step, seed
        self._core_days = days
        self.first_day = date_of(source, days.start - MARGIN)
        self.days = len(days) + 2 * MARGIN
        #: The minutes of the days that were asked for.
        self.core = slice(MARGIN * MINUTES_A_DAY, -MARGIN * MINUTES_A_DAY)

        a_day = MINUTES_A_DAY // self.step
        positions = np.arange(days.start - MARGIN, days.stop + MARGIN)
        rows = (positions[:, None] * a_day + np.arange(a_day)).ravel()
        if source.origin.typical and is_one_year(source):
            positions %= source.days
            self._state_rows = self._flux_rows = rows % len(source.table)
        else:
            self._state_rows = rows.clip(0, len(source.table) - 1)
            self._flux_rows = (positions.clip(0, source.days - 1)[:, None] * a_day + np.arange(a_day)).ravel()
        #: The day numbers that key the random numbers.
        self.dates: list[int] = (source.first_day.toordinal() + positions).tolist()
        self._white: dict[Stream, NDArray[np.complex128]] = {}

    def wider(self, days: int) -> "Window":
        """Return the window with more days on each side."""
        return Window(self.source, range(self._core_days.start - days, self._core_days.stop + days), self.seed)

    def states(self, name: str) -> Array:
        """Return a source's column of states."""
        return self.source.table[name].to_numpy(np.float64)[self._state_rows]

    def fluxes(self, name: str) -> Array:
        """Return a source's column of means or sums."""
        return self.source.table[name].to_numpy(np.float64)[self._flux_rows]

    def remarks(self, name: str) -> Codes:
        """Return the remarks of a source's column."""
        return self.source.remarks[name].to_numpy(np.int8)[self._state_rows]

    @cached_property
    def sun(self) -> sun.Sun:
        """The sun in the middle of each minute."""
        return sun.sun_by_minute(self.source.site, self.first_day, self.days)

    @cached_property
    def sine(self) -> Array:
        """The sine of the sun's elevation in each minute, 0 at night."""
        return sun.sine(self.sun.elevation)

    @cached_property
    def clear_beam(self) -> Array:
        """The direct irradiance of a clean sky in each minute."""
        return sun.clear_direct(self.sun.elevation, self.sun.dni_extra)

    @cached_property
    def limit(self) -> Array:
        """The most global irradiance that each minute may have."""
        return sun.global_limit(self.sun.elevation, self.sun.dni_extra)

    def noise(self, stream: Stream, kernels: Array) -> Array:
        """Return one stream's minutes of white noise, filtered by each row of `kernels`."""
        if stream not in self._white:
            draws = [white_noise((self.seed, stream, date), MINUTES_A_DAY) for date in self.dates]
            # Filtering each day apart keeps even the rounding errors the same for every period.
            days = sliding_window_view(np.concatenate([np.zeros(MEMORY), *draws]), MEMORY + MINUTES_A_DAY)
            self._white[stream] = np.fft.rfft(days[::MINUTES_A_DAY])
        spectra = self._white[stream] * np.fft.rfft(kernels, MEMORY + MINUTES_A_DAY)[:, None]
        return np.asarray(np.fft.irfft(spectra)[..., MEMORY:].reshape(len(kernels), -1))
