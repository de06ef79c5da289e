"""Correlated Gaussian noise that is 0 at each of the source's stamps, so that adding it changes no given value."""

import numpy as np

from eaplugin.minutes.day_block import FILTER_MINUTES, DayBlock, RandomStream
from eaplugin.weather import Array


class ConditionedNoise:
    """White noise through the filter exp(-lag / time_scale) * (1 + lag) ** -lag_exponent, with lags in minutes.

    The filtered noise has a variance of 1. From each minute we subtract its linear regression on the noise at the two
    stamps around it (simple kriging). What remains is 0 at the stamps, and varies most halfway between them.
    A higher `lag_exponent` gives larger changes from one minute to the next. A negative one gives smoother noise.
    """

    def __init__(self, block: DayBlock, time_scale: float, lag_exponent: float) -> None:
        self._block = block
        lag = np.arange(FILTER_MINUTES, dtype=np.float64)
        weights = np.exp(-lag / time_scale) * (1 + lag) ** -lag_exponent
        self._filter = weights / np.linalg.norm(weights)

        # Minute 0 is the stamp before an interval, and minute `step` is the interval's own stamp.
        minutes = np.arange(block.step + 1)
        stamps = [0, block.step]
        autocorrelation = np.correlate(self._filter, self._filter, mode="full")[FILTER_MINUTES - 1 :]
        covariance = autocorrelation[np.abs(minutes[:, None] - minutes)]
        #: The regression coefficients of the interval's minutes: one row for each of the two stamps.
        self._regression = np.linalg.solve(covariance[stamps][:, stamps], covariance[stamps])[:, 1:]
        self._remaining_covariance = covariance[1:, 1:] - covariance[1:, stamps] @ self._regression

    def draw(self, stream: RandomStream) -> Array:
        """Return the noise of each minute of the block."""
        noise = self._block.filtered_noise(stream, self._filter[None]).reshape(-1, self._block.step)
        at_end = noise[:, -1:]
        at_start = np.concatenate([at_end[:1], at_end[:-1]])
        on_start, on_end = self._regression
        return np.asarray(noise - at_start * on_start - at_end * on_end).ravel()

    def change_that_raises_mean(self, last_minutes: int) -> Array:
        """Return the most probable change of an interval's minutes that raises the mean of the last ones by 1."""
        covariance_with_their_sum = self._remaining_covariance[:, -last_minutes:].sum(axis=1)
        return np.asarray(covariance_with_their_sum / covariance_with_their_sum[-last_minutes:].mean())
