"""What monthly normals do not tell: how weather varies and what goes with what. calibration/fit_normal_year.py fits it.

All places share one draw of spells, so that comparing places compares their climates.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from eaplugin.files import packaged_json
from eaplugin.physics.noise import white_noise
from eaplugin.sources.normal.monthly import MONTH, daily, monthly
from eaplugin.weather import Array

SEASON = (MONTH + 1) % 12 // 3  # 0 is December to February


class Sizes(NamedTuple):
    """The fitted sizes. "By warmth" is for each 10 K by which the month's mean lies above 15 C."""

    #: The Johnson distribution's bounds as shares of a clear day, and a factor on its published parameter b.
    dullest_day: float
    clearest_day: float
    johnson_factor: float
    johnson_factor_by_warmth: float
    #: The share of sunless days in a month whose share of sunshine is 0; it falls as the cube of the rest.
    sunless_days: float
    sun_persistence: float
    passing_clouds: float
    temperature_spread: float
    temperature_spread_by_warmth: float
    temperature_spread_in_spring: float
    temperature_persistence: float
    temperature_by_hour: float
    range_by_sun: float
    range_by_sun_and_warmth: float
    range_by_sun_and_sunshine: float
    range_spread: float
    dew_follows_air: float
    dryness_spread: float
    dryness_by_hour: float
    moistening_by_rain: float
    #: The terms of the logarithm of a wet hour's mean rain [mm].
    rain: float
    rain_by_warmth: float
    rain_by_total: float
    rain_by_day: float
    rain_skew: float
    pressure_spread: float
    pressure_spread_by_warmth: float
    wind_by_day: float
    wind_cycle: float
    wind_cycle_by_warmth: float
    wind_shape: float
    wind_wander: float


class Spells(NamedTuple):
    """365 days of N(0, 1) anomalies that have no monthly mean."""

    sun: Array
    warmth: Array
    #: Of the daily range of temperature, what the sun does not explain.
    range: Array
    dryness: Array
    rain: Array
    pressure: Array
    wind: Array


class Structure(NamedTuple):
    """The sizes; each season's autoregression of `Spells` and daily cycle of temperature; and the chosen draw."""

    sizes: Sizes
    #: By season: what carries over from the day before, and how new weather is mixed.
    carried: Array
    mixed: Array
    #: By season, over 24 hours of a day whose sun rises at 6 and sets at 18, with a range of 1.
    cycles: Array
    draw: int

    def spells(self) -> Spells:
        """Run the autoregression round the year until its start is forgotten."""
        count = len(Spells._fields)
        new = white_noise((self.draw, 0), 365 * count).reshape(365, count)
        days = np.zeros((365, count))
        for day in range(-60, 365):
            days[day] = self.carried[SEASON[day]] @ days[day - 1] + self.mixed[SEASON[day]] @ new[day]
        return Spells(*map(persistent, days.T))

    def hours(self, stream: int, memory: float) -> Array:
        """Return 8760 hours of N(0, 1) noise that fades over `memory` of them and joins at New Year."""
        kernel = np.exp(-np.arange(8760) / memory)
        noise = np.fft.irfft(np.fft.rfft(white_noise((self.draw, stream), 8760)) * np.fft.rfft(kernel), 8760)
        return np.asarray((noise - noise.mean()) / noise.std())


def persistent(days: Array, more: float = 0.0) -> Array:
    """Return anomalies of size 1 without monthly means, after mixing in `more` of each day's two neighbours."""
    days = days + more * (np.roll(days, 1) + np.roll(days, -1))
    days = days - daily(monthly(days))
    # One draw has calm and wild months by chance, which a normal year should not.
    size = np.sqrt(np.convolve(np.pad(days**2, 30, mode="wrap"), np.hanning(61) / 30, mode="valid"))
    return np.asarray(days / size / (days / size).std())


@cache
def fitted_structure() -> Structure:
    """Return the packaged structure."""
    stored = packaged_json("sources/normal/structure.json")
    carried, mixed, cycles = (np.array(stored[name]) for name in ("carried", "mixed", "cycles"))
    return Structure(Sizes(**stored["sizes"]), carried, mixed, cycles, stored["draw"])
