"""The random numbers of the cloud model: Gaussian noise on five time scales, from seconds to hours."""

from functools import cache
from typing import NamedTuple

import numpy as np

from eaplugin.minutes.day_block import FILTER_MINUTES, DayBlock, RandomStream
from eaplugin.minutes.irradiance.daytime import Daytime
from eaplugin.weather import Array

#: Standard deviations [minutes] of Gaussian filters. The noise of one time scale is what passes one filter but
#: not the next. That of the last is all that passes the last filter.
_TIME_SCALE_MINUTES = (0.1, 0.8, 2.4, 8, 26)
_LATENT_FILTER_MINUTES = 55
TIME_SCALES = len(_TIME_SCALE_MINUTES)
LATENT_NUMBERS = 2


class RandomFields(NamedTuple):
    """Standard normal numbers for the daytime intervals of a block."""

    #: The field that decides when clouds hide the sun, by time scale (the shortest first), row and minute.
    cloud: Array
    #: The field that varies diffuse irradiance, likewise.
    diffuse: Array
    #: Two numbers for each row that change over hours. They stand for what the predictors cannot tell about the clouds.
    latent_noise: Array

    @classmethod
    def draw(cls, block: DayBlock, daytime: Daytime) -> "RandomFields":
        """Draw the numbers, which depend only on the seed and the time."""

        def daytime_noise(stream: RandomStream, filters: Array) -> Array:
            noise = block.filtered_noise(stream, filters)
            return noise.reshape(len(filters), -1, block.step)[:, daytime.positions]

        middle_minute = block.step // 2
        return cls(
            cloud=daytime_noise(RandomStream.CLOUD, time_scale_filters()),
            diffuse=daytime_noise(RandomStream.DIFFUSE, time_scale_filters()),
            latent_noise=daytime_noise(RandomStream.LATENT_NOISE, latent_noise_filters())[:, :, middle_minute].T,
        )


@cache
def time_scale_filters() -> Array:
    """Return one filter for each time scale: differences of Gaussian filters, and the widest Gaussian filter itself."""
    gaussians = _gaussian_filters(_TIME_SCALE_MINUTES)
    return _with_unit_variance(np.vstack([gaussians[:-1] - gaussians[1:], gaussians[-1]]))


@cache
def latent_noise_filters() -> Array:
    """Return two slow filters. One is even and the other odd, so that their results are independent."""
    (gaussian,) = _gaussian_filters((_LATENT_FILTER_MINUTES,))
    return _with_unit_variance(np.vstack([gaussian, gaussian * _lags()]))


def _lags() -> Array:
    """Return the minutes from a filter's centre."""
    return np.arange(FILTER_MINUTES, dtype=np.float64) - FILTER_MINUTES // 2


def _gaussian_filters(widths: tuple[float, ...]) -> Array:
    """Return one row of Gaussian weights that add up to 1 for each standard deviation [minutes]."""
    weights = np.exp(-0.5 * (_lags() / np.array(widths)[:, None]) ** 2)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def _with_unit_variance(filters: Array) -> Array:
    """Scale each filter so that it turns white noise of variance 1 into noise of variance 1."""
    return np.asarray(filters / np.linalg.norm(filters, axis=1, keepdims=True))
