"""What monthly normals do not tell: how much the weather varies, and which elements vary together.

The daily anomalies x of seven elements follow a first-order vector autoregression with matrices for each season:

    x[day] = lag_matrix @ x[day - 1] + noise_matrix @ white noise

calibration/fit_normal_year.py fits the matrices and the `Parameters`, and writes structure.json.
All places share one series of anomalies, so that a comparison of places is a comparison of their climates.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from eaplugin.files import packaged_json
from eaplugin.physics.noise import normal_quantiles, uniform_noise
from eaplugin.sources.normal.monthly import DAYS, HOURS, MONTH, daily, hourly_quantiles, monthly
from eaplugin.sources.normal.parameters import Parameters
from eaplugin.weather import Array

SEASON = (MONTH + 1) % 12 // 3  # of each day; 0 is December to February
_SPIN_UP_DAYS = 60
_SPREAD_HALF_WINDOW = 30  # days


class Noise(NamedTuple):
    """A series of hourly noise: the key of its random numbers, and the hours over which it fades.

    Smooth noise has passed through that memory twice.
    """

    key: int
    memory: float
    smooth: bool = False


CLOUD_NOISE = Noise(1, 2.5, smooth=True)
RAIN_TIMING_NOISE = Noise(2, 4)
RAIN_INTENSITY_NOISE = Noise(3, 1.5)
TEMPERATURE_NOISE = Noise(4, 4)
HUMIDITY_NOISE = Noise(5, 4)
SLOW_WIND_NOISE = Noise(6, 4)
FAST_WIND_NOISE = Noise(7, 0.3)
ALONG_FLOW_NOISE = Noise(8, 16)
CROSS_FLOW_NOISE = Noise(9, 10)
ALONG_EDDY_NOISE = Noise(10, 0.7)
CROSS_EDDY_NOISE = Noise(11, 0.7)
TURNING_NOISE = Noise(12, 0.3)
ENHANCEMENT_NOISE = Noise(13, 1.5)
DEW_CEILING_NOISE = Noise(14, 3)
SATURATION_NOISE = Noise(15, 8)


class DailyAnomalies(NamedTuple):
    """For each element, 365 days of standard normal anomalies that have no monthly mean."""

    sun: Array
    temperature: Array
    #: The part of the daily range of temperature that the sun does not explain.
    daily_range: Array
    #: The dew-point depression.
    dryness: Array
    rain: Array
    pressure: Array
    wind: Array


class Structure(NamedTuple):
    """All that is fitted. The three arrays have the season as their first axis."""

    parameters: Parameters
    lag_matrices: Array
    noise_matrices: Array
    #: Temperature over the 24 hours of a day whose sun rises at 6 and sets at 18, with a range of 1.
    daily_cycles: Array
    #: The seed whose anomalies come nearest to the observed correlations.
    seed: int

    def daily_anomalies(self) -> DailyAnomalies:
        """Run the autoregression through the year. It starts in November, so that December leads into January."""
        elements = len(DailyAnomalies._fields)
        noise = normal_quantiles(uniform_noise((self.seed, 0), DAYS * elements)).reshape(DAYS, elements)
        days = np.zeros((DAYS, elements))
        for day in range(-_SPIN_UP_DAYS, DAYS):
            season = SEASON[day]
            days[day] = self.lag_matrices[season] @ days[day - 1] + self.noise_matrices[season] @ noise[day]
        return DailyAnomalies(*map(standardized, days.T))

    def hourly_noise(self, noise: Noise) -> Array:
        """Return 8760 hours of standard normal noise with an exponential memory. Its end leads into its beginning."""
        return _hourly_noise(self.seed, noise)


@cache
def _hourly_noise(seed: int, noise: Noise) -> Array:
    white = hourly_quantiles()[(HOURS * uniform_noise((seed, noise.key), HOURS)).astype(int)]
    kernel = np.exp(-np.arange(HOURS) / noise.memory)
    passes = 2 if noise.smooth else 1
    hours = np.fft.irfft(np.fft.rfft(white) * np.fft.rfft(kernel) ** passes, HOURS)
    hours = (hours - hours.mean()) / hours.std()
    hours.setflags(write=False)  # every place's year shares it
    return np.asarray(hours)


def standardized(days: Array, persistence: float = 0.0) -> Array:
    """Return anomalies with no monthly mean and a standard deviation of 1.

    `persistence` is the weight with which each day's two neighbours are added to it first.
    """
    days = days + persistence * (np.roll(days, 1) + np.roll(days, -1))
    days = days - daily(monthly(days))
    # A random series has calm and wild months by chance, which a normal year should not have.
    window = np.hanning(2 * _SPREAD_HALF_WINDOW + 1) / _SPREAD_HALF_WINDOW
    local_spread = np.sqrt(np.convolve(np.pad(days**2, _SPREAD_HALF_WINDOW, mode="wrap"), window, mode="valid"))
    evened = days / local_spread
    return np.asarray(evened / evened.std())


@cache
def fitted_structure(wmo: str = "") -> Structure:
    """Return the structure that all places share, or that of an observatory which was fitted to its own hours."""
    stored = packaged_json("sources/normal/structure.json")
    return Structure(
        Parameters(**stored["own_parameters"].get(wmo, stored["parameters"])),
        np.array(stored["lag_matrices"]),
        np.array(stored["noise_matrices"]),
        np.array(stored["daily_cycles"]),
        stored["seed"],
    )
