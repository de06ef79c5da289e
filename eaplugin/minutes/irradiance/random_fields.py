"""The random numbers of the cloud model: Gaussian noise in bands of time scale, from seconds to hours."""

from functools import cache
from typing import NamedTuple

import numpy as np

from eaplugin.minutes.day_block import FILTER_MINUTES, DayBlock, RandomStream
from eaplugin.minutes.irradiance.daytime import Daytime
from eaplugin.weather import Array

#: Standard deviations [minutes] of Gaussian smoothing filters. A band is the noise that passes one filter but not the
#: next. The last band is all that passes the last filter.
_BAND_WIDTHS = (0.1, 0.8, 2.4, 8, 26)
_SKY_TYPE_WIDTH = 55
BANDS = len(_BAND_WIDTHS)
SKY_TYPE_NUMBERS = 2


class RandomFields(NamedTuple):
    """Standard normal numbers for the daytime intervals of a block."""

    #: The field that decides when clouds hide the sun, by band (the fastest first), row and minute.
    cloud: Array
    #: The field that varies diffuse irradiance, likewise.
    diffuse: Array
    #: Two numbers for each row that change over hours. They stand for what the predictors cannot tell about the clouds.
    sky_type: Array

    @classmethod
    def draw(cls, block: DayBlock, daytime: Daytime) -> "RandomFields":
        """Draw the numbers, which depend only on the seed and the time."""

        def daytime_noise(stream: RandomStream, filters: Array) -> Array:
            noise = block.filtered_noise(stream, filters)
            return noise.reshape(len(filters), -1, block.step)[:, daytime.positions]

        middle_minute = block.step // 2
        return cls(
            cloud=daytime_noise(RandomStream.CLOUD, band_filters()),
            diffuse=daytime_noise(RandomStream.DIFFUSE, band_filters()),
            sky_type=daytime_noise(RandomStream.SKY_TYPE, sky_type_filters())[:, :, middle_minute].T,
        )


@cache
def band_filters() -> Array:
    """Return one filter for each band: differences of Gaussian filters, and the widest Gaussian filter itself."""
    gaussians = _gaussian_filters(_BAND_WIDTHS)
    return _with_unit_variance(np.vstack([gaussians[:-1] - gaussians[1:], gaussians[-1]]))


@cache
def sky_type_filters() -> Array:
    """Return two slow filters. One is even and the other odd, so that their results are independent."""
    (gaussian,) = _gaussian_filters((_SKY_TYPE_WIDTH,))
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
