"""The distribution of luminance and radiance over the sky, by Igawa's improved All Sky Model (i-As; Igawa 2014).

A point at the altitude y, whose angle from the sun is z, has the relative luminance

    (1 + a exp(b / sin y)) (1 + c (exp(d z) - exp(d pi/2)) + e cos^2 z)

The first factor is the gradation and the second the scattering indicatrix. a to e follow from the clear-sky index Kc
and the cloudless index Cle (see `daylight`). Luminance and radiance have the same distribution.
"""

import numpy as np

from eaplugin.physics import igawa_coefficients, sky_patches
from eaplugin.physics.daylight import clear_sky_index, cloudless_index
from eaplugin.physics.sun import Sun
from eaplugin.weather import Array

#: Kc counts as this at most. Above it, the gradation can turn negative.
_HIGHEST_CLEAR_SKY_INDEX = 1.2


def sky_parameters(kc: Array, cle: Array) -> tuple[Array, Array, Array, Array, Array]:
    """Return a, b, c, d and e. b is at most 0, and c and e are at least 0."""
    a, b, c, d, e = (_parameter(kc, cle, row) for row in igawa_coefficients.ALL_SKY)
    return a, np.minimum(b, 0), np.maximum(c, 0), d, np.maximum(e, 0)


def _parameter(kc: Array, cle: Array, coefficients: tuple[float, ...]) -> Array:
    constant, of_kc, kc_centre, kc_width, of_cle, cle_centre, cle_width, of_both = coefficients
    kc_bell = np.exp(-(((kc - kc_centre) / kc_width) ** 2) / 2)
    cle_bell = np.exp(-(((cle - cle_centre) / cle_width) ** 2) / 2)
    return constant + of_kc * kc_bell + of_cle * cle_bell + of_both * kc_bell * cle_bell


def distribution(kc: Array, cle: Array, elevation: Array, azimuth: Array) -> Array:
    """Return each patch's luminance for 1 lx of diffuse illuminance [1/sr], with a column for each time.

    The patches are scaled so that they add up to exactly 1 on the horizontal. The sun's disc is not among them.
    """
    a, b, c, d, e = sky_parameters(kc, cle)
    cosine = sky_patches.cosines_to(elevation, azimuth)
    gradation = 1 + a * np.exp(b / np.sin(np.radians(sky_patches.ALTITUDE))[:, None])
    indicatrix = 1 + c * (np.exp(d * np.arccos(cosine)) - np.exp(d * np.pi / 2)) + e * cosine**2
    relative = np.maximum(gradation, 0) * np.maximum(indicatrix, 0)
    return np.asarray(relative / (sky_patches.ON_HORIZONTAL @ relative))


def sky_of_irradiance(ghi: Array, dhi: Array, sun: Sun) -> Array:
    """Return the `distribution` for global and diffuse irradiance [W/m2]. In twilight the sun is on the horizon."""
    elevation = np.maximum(sun.elevation, 0)
    kc = np.minimum(clear_sky_index(ghi, elevation, sun.dni_extra), _HIGHEST_CLEAR_SKY_INDEX)
    return distribution(kc, cloudless_index(ghi, dhi, elevation), elevation, sun.azimuth)
