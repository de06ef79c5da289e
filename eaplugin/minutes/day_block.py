"""The days of a source that minutes are made from, with their sun and their random numbers.

A minute has the same value whichever period asked for it. Two rules ensure that: a model looks no further than
`MARGIN_DAYS` to each side, and random numbers depend only on the seed and the date.
"""

from enum import IntEnum
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from eaplugin.periods import date_of, is_one_year
from eaplugin.physics.noise import normal_quantiles, uniform_noise
from eaplugin.physics.sun import Sun, SunHeight, sun_by_minute
from eaplugin.weather import MINUTES_A_DAY, Array, Codes, Weather

MARGIN_DAYS = 2
FILTER_MINUTES = 360  # the length of every filter of white noise; minutes further apart are independent


class RandomStream(IntEnum):
    """Each use of random numbers has its own stream, so that adding a use changes no other."""

    CLOUD = 0
    DIFFUSE = 1
    WIND_SPEED = 2
    WIND_DIRECTION = 3
    TEMPERATURE = 4
    HUMIDITY = 5
    LATENT_NOISE = 6
    DONOR = 7
    GUST = 8
    EDDIES = 9


class DayBlock:
    """Some consecutive days of a completed source, and a margin on each side. Every array includes the margins.

    Beyond the source's ends, a typical year goes on with its other end. Any other source holds its first or last
    state, and repeats the fluxes of its first or last day.
    """

    def __init__(self, source: Weather, days: range, seed: int) -> None:
        self.source = source
        self.step = source.step
        self.seed = seed
        self.first_day = date_of(source, days.start - MARGIN_DAYS)
        self.days = len(days) + 2 * MARGIN_DAYS
        #: The minutes of the days that were asked for, without the margins.
        self.wanted_minutes = slice(MARGIN_DAYS * MINUTES_A_DAY, -MARGIN_DAYS * MINUTES_A_DAY)

        positions = np.arange(days.start - MARGIN_DAYS, days.stop + MARGIN_DAYS)
        if source.origin.typical and is_one_year(source):
            positions %= source.days
            state_rows = self._rows_of_days(positions)
            flux_rows = state_rows
        else:
            state_rows = self._rows_of_days(positions).clip(0, len(source.table) - 1)
            flux_rows = self._rows_of_days(positions.clip(0, source.days - 1))
        self._states = _columns(source.table, state_rows)
        same_rows = np.array_equal(flux_rows, state_rows)
        self._fluxes = self._states if same_rows else _columns(source.table, flux_rows)
        self._remarks = _columns(source.remarks, state_rows)
        self._day_numbers: list[int] = (source.first_day.toordinal() + positions).tolist()

    def _rows_of_days(self, positions: NDArray[np.intp]) -> NDArray[np.intp]:
        rows_a_day = MINUTES_A_DAY // self.step
        return (positions[:, None] * rows_a_day + np.arange(rows_a_day)).ravel()

    def states(self, name: str) -> Array:
        """Return the source's values of an element that holds at each stamp, such as temperature."""
        return np.array(self._states[name], dtype=np.float64)

    def fluxes(self, name: str) -> Array:
        """Return the source's values of an element that is a mean or a sum over each interval, such as irradiance."""
        return np.array(self._fluxes[name], dtype=np.float64)

    def remarks(self, name: str) -> Codes:
        """Return the source's remarks of an element, one for each interval."""
        return np.array(self._remarks[name], dtype=np.int8)

    @cached_property
    def sun(self) -> Sun:
        """The sun in the middle of each minute."""
        return sun_by_minute(self.source.site, self.first_day, self.days)

    @cached_property
    def _sun_height(self) -> SunHeight:
        return SunHeight(self.sun.elevation)

    @property
    def sine_elevation(self) -> Array:
        """The sine of the sun's elevation in each minute. It is 0 at night."""
        return self._sun_height.sine

    @cached_property
    def clear_sky_dni(self) -> Array:
        """The direct normal irradiance [W/m2] under a clear, clean sky in each minute."""
        return self._sun_height.clear_direct(self.sun.dni_extra)

    @cached_property
    def ghi_limit(self) -> Array:
        """The highest global irradiance [W/m2] that the EA method allows in each minute."""
        return self._sun_height.global_limit(self.sun.dni_extra)

    def filtered_noise(self, stream: RandomStream, filters: Array) -> Array:
        """Convolve a stream's white noise with each row of `filters`, and return one row of minutes for each."""
        length = FILTER_MINUTES + MINUTES_A_DAY
        draws = [uniform_noise((self.seed, stream, day), MINUTES_A_DAY) for day in self._day_numbers]
        noise = np.concatenate([np.zeros(FILTER_MINUTES), normal_quantiles(np.concatenate(draws))])
        # Filtering each day by itself keeps even the rounding errors the same for every period.
        days_with_lead_in = sliding_window_view(noise, length)[::MINUTES_A_DAY]
        spectra = np.fft.rfft(days_with_lead_in) * np.fft.rfft(filters, length)[:, None]
        days = np.fft.irfft(spectra)[..., FILTER_MINUTES:]
        return np.asarray(days.reshape(len(filters), -1))


def _columns(table: pd.DataFrame, rows: NDArray[np.intp]) -> dict[str, NDArray[np.generic]]:
    """Take some rows of all columns at once. pandas is slow to hand out columns one by one."""
    return dict(zip(table.columns.tolist(), table.take(rows).to_numpy().T, strict=True))
