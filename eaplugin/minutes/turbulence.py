"""The stochastic model of gusts, and of the small fluctuations of temperature and humidity."""

import numpy as np

from eaplugin.minutes.curve import harmonic, lines_between_middles
from eaplugin.minutes.parameters import AirParameters
from eaplugin.minutes.states import Air
from eaplugin.minutes.window import MEMORY, Stream, Window
from eaplugin.physics.wind import wind_at_height
from eaplugin.weather import Array

FITTED_AT = 3.0  # m
_WARMING = np.exp(-np.arange(48) / 8) / 8  # how the air answers sunshine, by the minute


def turbulence(window: Window, smooth: Air, ghi: Array, p: AirParameters, height: float = 10.0) -> Air:
    """Return the random part of the air's minutes, which is 0 at the source's stamps.

    Near the ground the size of gusts hardly changes with height, while the mean wind grows. So they are those of the
    wind that blows at the height of the fit, and turn the faster wind above it less.
    """
    step = window.step
    sunlight = lines_between_middles(window.fluxes("ghi"), step) / 1000
    windy, airy = _Pinned(window, p.wind_memory, p.wind_roughness), _Pinned(window, p.air_memory, p.air_roughness)
    low = wind_at_height(smooth.speed, height, FITTED_AT)

    drift = (
        p.drift_spread * np.tanh(2 * low) * _Pinned(window, p.wind_memory, p.drift_roughness).noise(Stream.WIND_SPEED)
    )
    spread = p.gust_spread * low**p.gust_power + p.gust_spread_by_sun * sunlight * np.tanh(2 * low)
    gusts = drift + spread * _Pinned(window, p.gust_memory, 0).noise(Stream.GUST)
    averaged = window.source.origin.wind_minutes
    if 1 < averaged <= step:
        gusts = (p.speed_spread_of_means * gusts).reshape(-1, step)
        have = (smooth.speed.reshape(-1, step) + gusts)[:, -averaged:].mean(axis=1)
        gusts = (gusts + np.outer(window.states("wind_speed") - have, windy.way_to_mean(averaged))).ravel()
    swing = p.direction_spread + p.direction_spread_by_sun * sunlight + p.direction_spread_in_calm / (1 + low)
    turns = swing * (FITTED_AT / height) ** 0.25 * windy.noise(Stream.WIND_DIRECTION)

    warmth = (p.temperature_spread + p.temperature_spread_by_sun * sunlight) * airy.noise(Stream.TEMPERATURE)
    moisture = (p.vapour_spread + p.vapour_spread_by_sun * sunlight) * airy.noise(Stream.HUMIDITY)
    return Air(warmth + p.temperature_by_sun * sunny_spells(ghi, step), moisture, gusts, turns)


def sunny_spells(ghi: Array, step: int) -> Array:
    """Return the irradiance [kW/m2] of the last minutes, less what its values at the stamps would tell."""
    felt = np.convolve(ghi / 1000, _WARMING)[: len(ghi)]
    return felt - harmonic(felt[step - 1 :: step], step)


class _Pinned:
    """N(0, 1) minutes that fade over `memory`, at first by a power law of `roughness`, given 0 at each stamp."""

    def __init__(self, window: Window, memory: float, roughness: float) -> None:
        self._window, step = window, window.step
        lag = np.arange(MEMORY, dtype=np.float64)
        kernel = np.exp(-lag / memory) * (1 + lag) ** -roughness
        self._kernel = kernel / np.linalg.norm(kernel)
        likeness = np.correlate(self._kernel, self._kernel, mode="full")[MEMORY - 1 :]
        minutes, ends = np.arange(step + 1), [0, step]
        together = likeness[np.abs(minutes[:, None] - minutes)]
        #: What the stamps before and after tell of each minute, and the covariance that they leave.
        self._told = np.linalg.solve(together[ends][:, ends], together[ends])[:, 1:]
        self._left = together[1:, 1:] - together[1:, ends] @ self._told

    def noise(self, stream: Stream) -> Array:
        free = self._window.noise(stream, self._kernel[None]).reshape(-1, self._window.step)
        end = free[:, -1:]
        return np.asarray(free - np.concatenate([end[:1], end[:-1]]) * self._told[0] - end * self._told[1]).ravel()

    def way_to_mean(self, minutes: int) -> Array:
        """Return the likeliest change to an interval that raises the mean of its last `minutes` by 1."""
        way = self._left[:, -minutes:].sum(axis=1)
        return np.asarray(way / way[-minutes:].mean())
