"""Illuminance and zenith luminance from irradiance, by Igawa's models."""

from typing import NamedTuple

import numpy as np

from eaplugin.physics import igawa_coefficients as coefficients
from eaplugin.physics.sun import sine, standard_global
from eaplugin.weather import Array


class Daylight(NamedTuple):
    """Horizontal global, normal direct and horizontal diffuse illuminance [lx], and zenith luminance [cd/m2]."""

    global_illuminance: Array
    direct_illuminance: Array
    diffuse_illuminance: Array
    zenith_luminance: Array


def cloudless_index(ghi: Array, dhi: Array, elevation: Array) -> Array:
    """Return Igawa's Cle: 0 under full cloud, about 1 under a clear sky.

    Its denominator vanishes at the horizon, so the sun counts as at least 1 degree high and Cle stops at 1.2.
    """
    h = np.radians(np.maximum(elevation, 1))
    clear_ratio = 0.08302 + 0.5358 * np.exp(-17.394 * h) + 0.3818 * np.exp(-3.2899 * h)
    cloud_ratio = np.divide(dhi, ghi, out=np.ones_like(ghi), where=ghi > 0)
    return np.asarray(np.clip((1 - cloud_ratio) / (1 - clear_ratio), 0, 1.2))


def igawa(ghi: Array, dni: Array, dhi: Array, elevation: Array, dni_extra: Array, water: Array) -> Daylight:
    """Return daylight from irradiance [W/m2], the sun's elevation [degrees] and precipitable water [cm].

    The polynomials run away outside the skies they were fitted on, so their results are held to what daylight can
    be: 60 to 200 lm/W for the sky, 0 to 150 lm/W for the beam, and a zenith of 0.03 to 3 cd/m2 for each lx.
    """
    day = ghi > 0
    elevation, water = elevation[day], water[day]
    h = np.radians(np.maximum(elevation, 0))
    kc = np.clip(ghi[day] / standard_global(elevation, dni_extra[day]), 0.01, 1.3)
    cle = cloudless_index(ghi[day], dhi[day], elevation)
    terms = (kc, cle, np.log(kc), np.exp(cle), water, np.ones_like(h))

    def efficacy(rows: tuple[tuple[float, float, float], ...]) -> Array:
        return np.asarray(sum(np.polyval(row, h) * term for row, term in zip(rows, terms, strict=True)))

    diffuse = dhi[day] * np.clip(efficacy(coefficients.DIFFUSE_EFFICACY), 60, 200)
    direct = dni[day] * np.clip(efficacy(coefficients.DIRECT_EFFICACY), 0, 150)
    ratio = np.zeros_like(h)
    for block in coefficients.ZENITH:
        inner = np.zeros_like(h)
        for row in block:
            inner = inner * cle + np.polyval(row, h)
        ratio = ratio * kc + inner
    zenith = diffuse * np.clip(ratio, 0.03, 3) * np.clip(elevation / 5, 0, 1)

    result = np.zeros((4, len(ghi)))
    result[:, day] = diffuse + direct * sine(elevation), direct, diffuse, zenith
    return Daylight(*result)
