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
from eaplugin.physics.noise import white_noise
from eaplugin.sources.normal.monthly import DAYS, HOURS, MONTH, daily, monthly
from eaplugin.weather import Array

SEASON = (MONTH + 1) % 12 // 3  # of each day; 0 is December to February
_SPIN_UP_DAYS = 60
_SPREAD_HALF_WINDOW = 30  # days


class Noise(NamedTuple):
    """A series of hourly noise: the key of its random numbers, and the hours over which it fades."""

    key: int
    memory: float


CLOUD_NOISE = Noise(1, 3)
RAIN_TIMING_NOISE = Noise(2, 4)
RAIN_INTENSITY_NOISE = Noise(3, 1.5)
TEMPERATURE_NOISE = Noise(4, 4)
HUMIDITY_NOISE = Noise(5, 4)
SLOW_WIND_NOISE = Noise(6, 4)
FAST_WIND_NOISE = Noise(7, 0.3)
DIRECTION_NOISE = Noise(8, 8)


class Parameters(NamedTuple):
    """The fitted parameters. One that ends in `_by_warmth` is the change for each unit of `warmth_of`."""

    #: The bounds of the Johnson distribution of daily radiation, as shares of a clear day's.
    dullest_day: float
    clearest_day: float
    #: A factor on that distribution's published parameter b.
    johnson_factor: float
    johnson_factor_by_warmth: float
    #: The share of sunless days in a month whose share of sunshine is 0. It falls as the cube of the rest.
    sunless_days: float
    #: The weight of the two neighbouring days in a day's anomaly of radiation.
    sun_persistence: float
    #: The standard deviation of an hour's clearness within its day, on the logit scale.
    passing_clouds: float
    #: The standard deviation [K] of daily mean temperature, and its rise for 10 K of warming over two months.
    temperature_spread: float
    temperature_spread_by_warmth: float
    temperature_spread_in_spring: float
    #: The weight of the two neighbouring days in a day's anomaly of temperature.
    temperature_persistence: float
    #: The standard deviation [K] of the hourly noise.
    temperature_by_hour: float
    #: The relative change of the daily range for a relative change of radiation, and how the month changes that.
    range_by_sun: float
    range_by_sun_and_warmth: float
    range_by_sun_and_sunshine: float
    #: The standard deviation of the logarithm of the daily range, at a given radiation.
    range_spread: float
    #: The share of the temperature's daily cycle that the dew point follows.
    dew_follows_air: float
    #: The standard deviations of dryness (see humidity.py) from day to day, and from hour to hour.
    dryness_spread: float
    dryness_by_hour: float
    #: How far towards saturation lasting rain brings the air.
    moistening_by_rain: float
    #: The terms of the logarithm of a wet hour's mean rain [mm].
    rain: float
    rain_by_warmth: float
    rain_by_total: float
    #: The weight of the daily anomaly, against hourly noise, in choosing the wet hours.
    rain_by_day: float
    #: The scale of the logarithm of a wet hour's rain.
    rain_skew: float
    #: The standard deviation [Pa] of daily mean pressure.
    pressure_spread: float
    pressure_spread_by_warmth: float
    #: The weights of the daily anomaly and of the daily cycle, against hourly noise, in wind speed.
    wind_by_day: float
    wind_cycle: float
    wind_cycle_by_warmth: float
    #: The shape parameter of the Weibull distribution of wind speed.
    wind_shape: float
    #: The scale [degrees] of the direction's deviation from the prevailing wind.
    wind_wander: float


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
        noise = white_noise((self.seed, 0), DAYS * elements).reshape(DAYS, elements)
        days = np.zeros((DAYS, elements))
        for day in range(-_SPIN_UP_DAYS, DAYS):
            season = SEASON[day]
            days[day] = self.lag_matrices[season] @ days[day - 1] + self.noise_matrices[season] @ noise[day]
        return DailyAnomalies(*map(standardized, days.T))

    def hourly_noise(self, noise: Noise) -> Array:
        """Return 8760 hours of standard normal noise with an exponential memory. Its end leads into its beginning."""
        white = white_noise((self.seed, noise.key), HOURS)
        kernel = np.exp(-np.arange(HOURS) / noise.memory)
        hours = np.fft.irfft(np.fft.rfft(white) * np.fft.rfft(kernel), HOURS)
        return np.asarray((hours - hours.mean()) / hours.std())


def warmth_of(temp_mean: Array) -> Array:
    """Return how far a month's mean temperature [C] lies above 15 C, in units of 10 K."""
    return (temp_mean - 15) / 10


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
def fitted_structure() -> Structure:
    """Return the packaged structure."""
    stored = packaged_json("sources/normal/structure.json")
    return Structure(
        Parameters(**stored["parameters"]),
        np.array(stored["lag_matrices"]),
        np.array(stored["noise_matrices"]),
        np.array(stored["daily_cycles"]),
        stored["seed"],
    )
