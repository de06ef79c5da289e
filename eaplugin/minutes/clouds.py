"""The stochastic model of passing clouds.

The beam is a clear sky's, dimmed where a random cloud field passes a threshold. The threshold moves smoothly, so
that each interval gets its share of sun and nothing jumps between intervals. Diffuse light has a field of its own,
and also follows the first: it brightens beside the sun's clouds, which lifts global above a clear sky's.

A small neural network turns `sky_signs`, and two random numbers that last some hours, into the traits of both
fields. calibration/fit_clouds.py fits it through this code, which therefore takes JAX's arrays as well as NumPy's.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from eaplugin.minutes.sunlit import Shapes, Sunlit
from eaplugin.minutes.window import MEMORY, Stream, Window
from eaplugin.weather import Array

#: The fields are sums of bands of noise, each between two of these Gaussian widths [minutes].
_WIDTHS = (0.1, 0.8, 2.4, 8, 26)
BANDS = len(_WIDTHS)
#: The network's outputs: the bands of both fields, and six traits.
TRAITS = 2 * BANDS + 6
#: Faster clouds move each field's weight evenly from its slow bands to its quick ones.
_TILTS = np.kron(np.eye(2), np.linspace(1, -1, BANDS))
_SURE = 0.999  # a share of sun beyond this is all of it


class Chance(NamedTuple):
    """N(0, 1) numbers: the bands of the two fields by band, row and minute, and two for each row."""

    cloud: Array
    diffuse: Array
    sky_type: Array

    @classmethod
    def of(cls, window: Window, sunlit: Sunlit) -> "Chance":
        """Draw the numbers of a window's sunlit rows."""
        bands, slow = _kernels()

        def draw(stream: Stream, kernels: Array) -> Array:
            return window.noise(stream, kernels).reshape(len(kernels), -1, window.step)[:, sunlit.positions]

        sky_type = draw(Stream.SKY_TYPE, slow)[:, :, window.step // 2].T
        return cls(draw(Stream.CLOUD, bands), draw(Stream.DIFFUSE, bands), sky_type)


@cache
def _kernels() -> tuple[Array, Array]:
    """Return the bands' filters, and two slow ones whose results are independent because one is odd."""
    lag = np.arange(MEMORY) - MEMORY // 2
    bells = np.exp(-0.5 * (lag / np.array([*_WIDTHS, 55])[:, None]) ** 2)
    bells /= bells.sum(axis=1, keepdims=True)
    kernels = np.vstack([-np.diff(bells[:-1], axis=0), bells[-2:], bells[-1] * lag])
    kernels /= np.linalg.norm(kernels, axis=1, keepdims=True)
    return kernels[:BANDS], kernels[BANDS:]


def cloud_shapes(sunlit: Sunlit, signs: Array, chance: Chance, layers: Sequence[Array]) -> Shapes:
    """Return the shapes of beam and diffuse.

    Each of the network's `layers` has its biases as its last row. Storminess, the last of the `signs`, passes it by:
    the last of the `layers` lets it tilt the bands and nothing else. Only one of the two records of the fit has
    pressure, and the network would tell the places apart by that.
    """
    xp, between = signs.__array_namespace__(), sunlit.grid.between
    traits = xp.concat([signs[:, :-1], chance.sky_type], axis=1)
    for layer in layers[:-2]:
        traits = xp.tanh(traits @ layer[:-1] + layer[-1])
    traits = (traits @ layers[-2][:-1] + layers[-2][-1]).T
    bands = traits[: 2 * BANDS] + (layers[-1] @ _TILTS).T * signs[:, -1]
    headroom, sharpness, lopsided, with_sun, with_field, at_edges = traits[2 * BANDS :]

    weights = xp.exp(bands[:BANDS])
    weights = weights / xp.sqrt((weights**2).sum(axis=0))
    parts = [between(weights[band]) * chance.cloud[band] for band in range(BANDS)]
    unshaded = sunlit.beam_index + _logistic(headroom) * xp.maximum(1.08 - sunlit.beam_index, 0.03)
    top = sunlit.clear_beam * between(unshaded)
    visible = _sun_visible(sunlit, top, sum(parts[1:], parts[0]), 1 + 30 * _logistic(sharpness - 2), xp.tanh(lopsided))

    glow = between(with_sun) * visible + between(at_edges) * visible * (1 - visible)
    glow = glow + between(0.3 * with_field) * (parts[2] + parts[3] + parts[4])
    for band in range(BANDS):
        glow = glow + between(0.6 * _logistic(bands[BANDS + band] - 2)) * chance.diffuse[band]
    glow = xp.exp(glow)
    diffuse = sunlit.limit * between((sunlit.diffuse_index + 1e-3) / glow.mean(axis=1)) * glow
    own = sunlit.clear_beam * (sunlit.dni / xp.maximum(sunlit.clear_beam.mean(axis=1), 1e-6))[:, None]
    return Shapes(top * (visible + 1e-4), diffuse, xp.minimum(sunlit.most_beam, 1.03 * xp.maximum(top, own)))


def _logistic(x: Array) -> Array:
    value: Array = 0.5 + 0.5 * x.__array_namespace__().tanh(x / 2)
    return value


def _sun_visible(sunlit: Sunlit, top: Array, field: Array, sharpness: Array, lopsided: Array) -> Array:
    """Return how much of the beam `top` each minute sees, moving the threshold towards each row's mean."""
    xp, between = top.__array_namespace__(), sunlit.grid.between
    whole = top.mean(axis=1) + 1e-3

    def odds(part: Array) -> Array:
        share = (part / whole).clip(1 - _SURE, _SURE)
        value: Array = xp.log(share / (1 - share))
        return value

    aim, steep, lean = odds(sunlit.dni), between(sharpness), between(0.8 * lopsided)
    threshold = xp.tanh(aim / 4) * 2.4 + aim / sharpness
    for _ in range(7):
        x = steep * (between(threshold) + field)
        visible = _logistic(x + lean * xp.abs(x))
        threshold = threshold + ((aim - odds((top * visible).mean(axis=1))) * (0.3 + 0.6 / sharpness)).clip(-0.8, 0.8)
    return visible
