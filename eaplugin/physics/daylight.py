"""Illuminance and zenith luminance from irradiance, by Igawa's models (Igawa 2014; Igawa et al. 2016).

Two indices describe the sky. The clear-sky index Kc is global irradiance over that of a standard clear sky.
The cloudless index Cle is the direct share of global irradiance over that of a standard clear sky.
"""

from typing import NamedTuple

import numpy as np

from eaplugin.physics import igawa_coefficients
from eaplugin.physics.polynomials import polynomial
from eaplugin.physics.sun import sine, standard_global
from eaplugin.weather import Array

# The regressions give absurd values outside the skies they were fitted on. These ranges are eaplugin's own.
_CLEAR_SKY_INDEX_RANGE = (0.01, 1.3)
_CLOUDLESS_INDEX_RANGE = (0, 1.2)
_DIFFUSE_EFFICACY_RANGE = (60, 200)  # lm/W
_DIRECT_EFFICACY_RANGE = (0, 150)  # lm/W
_ZENITH_RATIO_RANGE = (0.03, 3)  # cd/m2 for each lx

#: Cle counts the sun as at least this high [degrees], because its denominator vanishes at the horizon.
_LOWEST_ELEVATION = 1
#: Below this elevation [degrees] the zenith luminance fades linearly to 0, as in the EA method's printed tables.
_ZENITH_FADES_BELOW = 5


class Daylight(NamedTuple):
    """Global horizontal, direct normal and diffuse horizontal illuminance [lx], and zenith luminance [cd/m2]."""

    global_illuminance: Array
    direct_illuminance: Array
    diffuse_illuminance: Array
    zenith_luminance: Array


def igawa(ghi: Array, dni: Array, dhi: Array, elevation: Array, dni_extra: Array, water: Array) -> Daylight:
    """Return daylight from irradiance [W/m2], the sun's elevation [degrees] and precipitable water [cm].

    Direct and diffuse illuminance are irradiance times luminous efficacy, and global illuminance is their sum on the
    horizontal. All are 0 where there is no global irradiance.
    """
    lit = ghi > 0
    daylight = np.zeros((len(Daylight._fields), len(ghi)))
    daylight[:, lit] = _daylight_of_lit_rows(ghi[lit], dni[lit], dhi[lit], elevation[lit], dni_extra[lit], water[lit])
    return Daylight(*daylight)


def _daylight_of_lit_rows(
    ghi: Array, dni: Array, dhi: Array, elevation: Array, dni_extra: Array, water: Array
) -> Daylight:
    h = np.radians(np.maximum(elevation, 0))
    kc = clear_sky_index(ghi, elevation, dni_extra)
    cle = cloudless_index(ghi, dhi, elevation)

    diffuse_efficacy, direct_efficacy = luminous_efficacies(kc, cle, h, water)
    diffuse = dhi * np.clip(diffuse_efficacy, *_DIFFUSE_EFFICACY_RANGE)
    direct = dni * np.clip(direct_efficacy, *_DIRECT_EFFICACY_RANGE)

    fading = np.clip(elevation / _ZENITH_FADES_BELOW, 0, 1)
    zenith = diffuse * np.clip(zenith_ratio(kc, cle, h), *_ZENITH_RATIO_RANGE) * fading
    return Daylight(diffuse + direct * sine(elevation), direct, diffuse, zenith)


def clear_sky_index(ghi: Array, elevation: Array, dni_extra: Array) -> Array:
    """Return Igawa's Kc from irradiance [W/m2]: near 0 under thick cloud, about 1 under a clear sky."""
    return np.asarray(np.clip(ghi / standard_global(elevation, dni_extra), *_CLEAR_SKY_INDEX_RANGE))


def cloudless_index(ghi: Array, dhi: Array, elevation: Array) -> Array:
    """Return Igawa's Cle from irradiance [W/m2]: 0 under full cloud and at night, about 1 under a clear sky.

    Cle = (1 - Ce) / (1 - Ces). The cloud ratio Ce is diffuse over global irradiance, and Ces is that of a clear sky.
    """
    h = np.radians(np.maximum(elevation, _LOWEST_ELEVATION))
    standard_cloud_ratio = 0.08302 + 0.5358 * np.exp(-17.394 * h) + 0.3818 * np.exp(-3.2899 * h)
    cloud_ratio = np.divide(dhi, ghi, out=np.ones_like(ghi), where=ghi > 0)
    return np.asarray(np.clip((1 - cloud_ratio) / (1 - standard_cloud_ratio), *_CLOUDLESS_INDEX_RANGE))


def luminous_efficacies(kc: Array, cle: Array, h: Array, water: Array) -> tuple[Array, Array]:
    """Return the efficacy [lm/W] of diffuse and of direct light, for a sun `h` radians high and water W [cm].

    efficacy = p1 Kc + p2 Cle + p3 ln Kc + p4 exp Cle + p5 W + p6, where each p is a quadratic in h.
    The term exp Cle is inferred: it reproduces the EA method's printed tables, but no source that was seen states it.
    """
    terms = (kc, cle, np.log(kc), np.exp(cle), water, np.ones_like(h))

    def efficacy(quadratics: tuple[tuple[float, float, float], ...]) -> Array:
        products = (polynomial(quadratic, h) * term for quadratic, term in zip(quadratics, terms, strict=True))
        return np.asarray(sum(products))

    return efficacy(igawa_coefficients.DIFFUSE_EFFICACY), efficacy(igawa_coefficients.DIRECT_EFFICACY)


def zenith_ratio(kc: Array, cle: Array, h: Array) -> Array:
    """Return zenith luminance over diffuse illuminance [cd/m2 for each lx], for a sun `h` radians high.

    It is the sum of C[k, j, i] Kc^k Cle^j h^i. The coefficients run from the highest power of each variable down.
    """
    coefficients = np.array(igawa_coefficients.ZENITH)
    powers_of_h = np.ones((coefficients.shape[-1], len(h)))
    for row in range(len(powers_of_h) - 1, 0, -1):
        powers_of_h[row - 1] = powers_of_h[row] * h
    factors_of_kc = [polynomial(by_power_of_cle @ powers_of_h, cle) for by_power_of_cle in coefficients]
    return polynomial(factors_of_kc, kc)
