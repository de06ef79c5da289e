"""Irradiance and illuminance on tilted planes."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from eaplugin.physics.sun import Sun, air_mass
from eaplugin.weather import Array

SKY_MODELS = ("perez", "isotropic")

_USUAL_ALBEDO = 0.2  # for weather that gives none


class Surface(NamedTuple):
    """The orientation of a plane."""

    tilt: float  # degrees from the horizontal
    azimuth: float  # degrees clockwise from north, of the outward normal


def on_surface(surface: Surface, model: str, sun: Sun, weather: Mapping[str, Array]) -> dict[str, Array]:
    """Return a plane's global, direct and diffuse irradiance [W/m2] and its illuminance [lx], by one of `SKY_MODELS`.

    "poa" is pvlib's "plane of array". Diffuse irradiance includes what the ground reflects.
    As in the EA method, the sky's light is distributed in the same way as its irradiance.
    """
    beam_factor = _beam_factor(surface, sun)
    if model == "perez":
        sky_factor = _perez_sky_factor(surface, sun, weather["dni"], weather["dhi"])
    else:
        sky_factor = np.full(len(weather["dhi"]), _sky_view_factor(surface))
    ground_factor = (1 - _sky_view_factor(surface)) * ground_albedo(weather["albedo"])

    direct = beam_factor * weather["dni"]
    diffuse = sky_factor * weather["dhi"] + ground_factor * weather["ghi"]
    illuminance = (
        beam_factor * weather["direct_illuminance"]
        + sky_factor * weather["diffuse_illuminance"]
        + ground_factor * weather["global_illuminance"]
    )
    return {
        "poa_global": direct + diffuse,
        "poa_direct": direct,
        "poa_diffuse": diffuse,
        "poa_illuminance": illuminance,
    }


def _beam_factor(surface: Surface, sun: Sun) -> Array:
    """Return the cosine of the angle of incidence, and 0 when the sun is behind the plane or below the horizon."""
    from pvlib import irradiance

    cos_incidence = irradiance.aoi_projection(surface.tilt, surface.azimuth, 90 - sun.elevation, sun.azimuth)
    return np.where(sun.elevation > 0, np.maximum(cos_incidence, 0), 0.0)


def ground_albedo(given: Array) -> Array:
    """Return the weather's albedo, or the usual one where it has none."""
    return np.where(given > 0, given, _USUAL_ALBEDO)


def _sky_view_factor(surface: Surface) -> float:
    """Return the share of an isotropic sky's diffuse irradiance that a plane receives."""
    return float((1 + np.cos(np.radians(surface.tilt))) / 2)


def _perez_sky_factor(surface: Surface, sun: Sun, dni: Array, dhi: Array) -> Array:
    """Return the sky's irradiance on a plane over that on the horizontal (Perez et al. 1990).

    The model is undefined without diffuse irradiance. There the sky is taken as isotropic.
    """
    from pvlib import irradiance

    lit = dhi > 0
    on_plane = irradiance.perez(
        surface.tilt,
        surface.azimuth,
        dhi=dhi[lit],
        dni=dni[lit],
        dni_extra=sun.dni_extra[lit],
        solar_zenith=np.minimum(90 - sun.elevation[lit], 90),
        solar_azimuth=sun.azimuth[lit],
        airmass=air_mass(sun.elevation[lit]),
    )
    factor = np.full(len(dhi), _sky_view_factor(surface))
    factor[lit] = on_plane / dhi[lit]
    return factor
