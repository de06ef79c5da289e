"""Separating global irradiance into direct and diffuse, by the five models that the EA data offers, or by our own.

Each model returns direct normal irradiance [W/m2]. All were fitted on hours. Use them at the interval of the
observations; on single minutes they read too high.

In the formulas, h is the sun's elevation, and the clearness index K is global over extraterrestrial irradiance.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.polynomial.polynomial import polyval

from eaplugin.physics import learned_separation
from eaplugin.physics.air import SEA_LEVEL_PRESSURE
from eaplugin.physics.sun import sine
from eaplugin.weather import Array

_LOWEST_SINE = 0.05  # the sun at 2.9 degrees; nearer the horizon, the clearness index grows without limit
_HIGHEST_TRANSMITTANCE = 0.85  # as in the EA method
# The limits of DISC, as pvlib sets them:
_DISC_LOWEST_ELEVATION = 3  # degrees
_DISC_LOWEST_SINE = 0.065
_DISC_HIGHEST_AIR_MASS = 12
_BISECTIONS = 24  # they find the transmittance to 5e-8


class Sky(NamedTuple):
    """What the models need to know, in rows that follow each other in time."""

    ghi: Array  # W/m2
    elevation: Array  # degrees
    dni_extra: Array  # W/m2
    times: "pd.Index[Any]"
    pressure: Array | float = SEA_LEVEL_PRESSURE
    temp_dew: Array | None = None  # C
    temp_air: Array | None = None  # C
    #: The measured share of the sun's time above the horizon in which it shone, or NaN.
    sunny_share: Array | None = None


def dirint(sky: Sky) -> Array:
    """DIRINT (Perez et al. 1992), the EA method's "Perez" model. It also looks at the rows before and after."""
    from pvlib import irradiance

    # Night is marked as missing. Otherwise the first and last hours of a clear day would look changeable.
    ghi = pd.Series(np.where(sky.elevation > 0, sky.ghi, np.nan), sky.times)
    zenith = pd.Series(90 - sky.elevation, sky.times)
    dni = irradiance.dirint(ghi, zenith, sky.times, sky.pressure, use_delta_kt_prime=True, temp_dew=sky.temp_dew)
    return np.asarray(dni, dtype=np.float64)


def learned(sky: Sky) -> Array:
    """eaplugin's own model, in `learned_separation`. It is made for hours. Shorter rows get DIRINT."""
    if len(sky.times) < 2 or sky.times[1] - sky.times[0] != pd.Timedelta(hours=1):
        return dirint(sky)
    return learned_separation.corrected_dni(learned_inputs(sky), learned_separation.packaged_weights())


def learned_inputs(sky: Sky) -> learned_separation.Inputs:
    """Return what the learned model takes from some hours."""
    unknown = np.full(len(sky.ghi), np.nan)
    hours = learned_separation.Hours(
        ghi=np.nan_to_num(sky.ghi),
        elevation=sky.elevation,
        dni_extra=sky.dni_extra,
        disc_dni=np.nan_to_num(disc(sky)),
        dew_point_depression=unknown if sky.temp_air is None or sky.temp_dew is None else sky.temp_air - sky.temp_dew,
        sunny_share=unknown if sky.sunny_share is None else sky.sunny_share,
    )
    return learned_separation.Inputs.of(hours)


def disc(sky: Sky) -> Array:
    """DISC (Maxwell 1987): the beam's transmittance is a clear sky's, less a function of K and the air mass m.

    pvlib has it too, but importing pvlib would take longer than all else that the default model does.
    """
    zenith = 90 - np.maximum(sky.elevation, 0)
    sin_h = sine(sky.elevation)
    k = (sky.ghi / (sky.dni_extra * np.maximum(sin_h, _DISC_LOWEST_SINE))).clip(0, 1)
    air_mass_at_sea_level = 1 / (sin_h + 0.15 * (93.885 - zenith) ** -1.253)  # Kasten (1966)
    m = np.minimum(air_mass_at_sea_level * sky.pressure / SEA_LEVEL_PRESSURE, _DISC_HIGHEST_AIR_MASS)
    is_cloudy = k <= 0.6
    a = np.where(is_cloudy, polyval(k, (0.512, -1.56, 2.286, -2.222)), polyval(k, (-5.743, 21.77, -27.49, 11.56)))
    b = np.where(is_cloudy, polyval(k, (0.37, 0.962)), polyval(k, (41.4, -118.5, 66.05, 31.9)))
    c = np.where(is_cloudy, polyval(k, (-0.28, 0.932, -2.048)), polyval(k, (-47.01, 184.2, -222.0, 73.81)))
    clear_sky = polyval(m, (0.866, -0.122, 0.0121, -0.000653, 0.000014))
    transmittance = np.maximum(clear_sky - a - b * np.exp(c * m), 0)
    return np.where(sky.elevation >= _DISC_LOWEST_ELEVATION, sky.dni_extra * transmittance, 0.0)


def erbs(sky: Sky) -> Array:
    """Erbs, Klein and Duffie (1982): the diffuse fraction is a polynomial in K."""
    from pvlib import irradiance

    parts = irradiance.erbs(sky.ghi, 90 - sky.elevation, pd.DatetimeIndex(sky.times))
    return np.asarray(parts["dni"], dtype=np.float64)


def udagawa(sky: Sky) -> Array:
    """Udagawa and Kimura (1978): direct over extraterrestrial irradiance is cubic in K, and linear in clear skies."""
    sin_h, clearness = _sine_and_clearness(sky)
    cubic = (2.277 - 1.258 * sin_h + 0.2396 * sin_h**2) * clearness**3
    linear = 1.43 * clearness - 0.43
    linear_from = 0.5163 + 0.333 * sin_h + 0.00803 * sin_h**2
    return sky.dni_extra * np.where(clearness < linear_from, cubic, linear)


def nagata(sky: Sky) -> Array:
    """Nagata and Sawada (1978): Bouguer's law for the beam, and a formula for the sky in the same transmittance."""

    def diffuse_clearness(transmittance: Array, sin_h: Array) -> Array:
        lost_from_beam = 1 - _beam_share(transmittance, sin_h)
        return lost_from_beam * (0.66 - 0.32 * sin_h) * (0.5 + (0.4 - 0.3 * transmittance) * sin_h)

    return _direct_by_transmittance(sky, diffuse_clearness)


def watanabe(sky: Sky) -> Array:
    """Watanabe, Urano and Hayashi (1983), with the coefficients that Japan's Building Research Institute uses.

    It differs from `nagata` only in the formula for the sky.
    """

    def diffuse_clearness(transmittance: Array, sin_h: Array) -> Array:
        lost_from_beam = 1 - _beam_share(transmittance, sin_h)
        q = (0.8672 + 0.7505 * sin_h) * transmittance ** (0.421 / sin_h) * lost_from_beam**2.277
        return q / (1 + q)

    return _direct_by_transmittance(sky, diffuse_clearness)


def _sine_and_clearness(sky: Sky) -> tuple[Array, Array]:
    """Return sin h, and K of at most 1."""
    sin_h = np.maximum(sine(sky.elevation), _LOWEST_SINE)
    clearness = np.minimum(sky.ghi / (sky.dni_extra * sin_h), 1)
    return sin_h, clearness


def _beam_share(transmittance: Array, sin_h: Array) -> Array:
    """Return direct over extraterrestrial irradiance by Bouguer's law, from the transmittance towards the zenith."""
    return transmittance ** (1 / sin_h)


def _direct_by_transmittance(sky: Sky, diffuse_clearness: Callable[[Array, Array], Array]) -> Array:
    """Return the beam at the atmospheric transmittance for which beam and sky add up to the observed irradiance.

    `diffuse_clearness` gives diffuse over extraterrestrial horizontal irradiance from the transmittance and sin h.
    """
    sin_h, clearness = _sine_and_clearness(sky)
    low = np.zeros_like(sin_h)
    high = np.full_like(sin_h, _HIGHEST_TRANSMITTANCE)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        too_clear = _beam_share(middle, sin_h) + diffuse_clearness(middle, sin_h) > clearness
        low = np.where(too_clear, low, middle)
        high = np.where(too_clear, middle, high)
    return np.asarray(sky.dni_extra * _beam_share(low, sin_h))


MODELS: Mapping[str, Callable[[Sky], Array]] = {
    "learned": learned,
    "dirint": dirint,
    "erbs": erbs,
    "udagawa": udagawa,
    "nagata": nagata,
    "watanabe": watanabe,
}


def model_used(model: str, step: int) -> str:
    """Return the name of the model that does the work for rows of `step` minutes, when `model` is asked for."""
    return "dirint" if model == "learned" and step < 60 else model


def direct_normal(model: str, sky: Sky) -> Array:
    """Return direct normal irradiance [W/m2] by one of `MODELS`. It is 0 at night, and where the model gives none."""
    return np.where(sky.elevation > 0, np.nan_to_num(MODELS[model](sky)), 0.0)
