"""The days of a source that minutes are made from, with their sun and their random numbers.

Whatever makes minutes may look `MARGIN` days to each side and no further, and draws random numbers by date.
That is why a minute has the same value whichever period asked for it.
"""

from enum import IntEnum
from functools import cached_property

import numpy as np

from eaplugin.periods import date_of, is_one_year
from eaplugin.physics import sun
from eaplugin.physics.noise import white_noise
from eaplugin.weather import MINUTES_A_DAY, Array, Codes, Weather

MARGIN = 2
_MEMORY = 360  # minutes after which noise has forgotten its past


class Stream(IntEnum):
    """Each use of random numbers has its own, so that adding one changes no other."""

    CLOUD = 0
    DIFFUSE = 1
    WIND_SPEED = 2
    WIND_DIRECTION = 3
    TEMPERATURE = 4
    HUMIDITY = 5


class Window:
    """Some days of a completed source and the margin around them.

    Beyond the source's ends, a typical year goes on with its other end. Real weather holds its first or last states.
    """

    def __init__(self, source: Weather, days: range, seed: int) -> None:
        self.source, self.step, self._seed = source, source.step, seed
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
        self._dates = (source.first_day.toordinal() + positions).tolist()
        self._white: dict[Stream, Array] = {}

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
    def limit(self) -> Array:
        """The most global irradiance that each minute may have."""
        return sun.global_limit(self.sun.elevation, self.sun.dni_extra)

    def noise(self, stream: Stream, memory: float, roughness: float) -> Array:
        """Return N(0, 1) minutes that fade over `memory` minutes, and at first by a power law of `roughness`."""
        if stream not in self._white:
            draws = [white_noise((self._seed, stream, date), MINUTES_A_DAY) for date in self._dates]
            self._white[stream] = np.concatenate([np.zeros(_MEMORY), *draws])
        # Filtering each day apart keeps even the rounding errors the same for every period.
        days = np.lib.stride_tricks.sliding_window_view(self._white[stream], _MEMORY + MINUTES_A_DAY)[::MINUTES_A_DAY]
        spectrum = np.fft.rfft(days) * np.fft.rfft(_kernel(memory, roughness), _MEMORY + MINUTES_A_DAY)
        return np.asarray(np.fft.irfft(spectrum)[:, _MEMORY:].ravel())

    def pinned_noise(self, stream: Stream, memory: float, roughness: float) -> Array:
        """Return that noise given that it is 0 at each of the source's stamps, where the truth is known."""
        noise = self.noise(stream, memory, roughness).reshape(-1, self.step)
        kernel = _kernel(memory, roughness)
        likeness = np.correlate(kernel, kernel, mode="full")[_MEMORY - 1 :]
        to_start, to_end, across = likeness[1 : self.step + 1], likeness[self.step - 1 :: -1], likeness[self.step]
        end = noise[:, -1:]
        start = np.concatenate([end[:1], end[:-1]])
        expected = (start * (to_start - across * to_end) + end * (to_end - across * to_start)) / (1 - across**2)
        return np.asarray((noise - expected).ravel())


def _kernel(memory: float, roughness: float) -> Array:
    lag = np.arange(_MEMORY, dtype=np.float64)
    kernel = np.exp(-lag / memory) * (1 + lag) ** -roughness
    return np.asarray(kernel / np.sqrt((kernel**2).sum()))
