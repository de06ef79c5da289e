"""Irradiance and illuminance on tilted planes."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from eaplugin.physics.sun import Sun, air_mass
from eaplugin.weather import Array

SKY_MODELS = ("perez", "isotropic")
_USUAL_ALBEDO = 0.2


class Surface(NamedTuple):
    """Degrees from the horizontal, and of the outward normal clockwise from north."""

    tilt: float
    azimuth: float


def on_surface(surface: Surface, model: str, sun: Sun, weather: Mapping[str, Array]) -> dict[str, Array]:
    """Return the plane's global, direct and diffuse irradiance [W/m2] and its illuminance [lx].

    Diffuse includes the ground's. As in the EA method, the sky's light is spread as its irradiance is.
    """
    from pvlib import irradiance

    ghi, dni, dhi, zenith = weather["ghi"], weather["dni"], weather["dhi"], 90 - sun.elevation
    facing = np.maximum(irradiance.aoi_projection(*surface, zenith, sun.azimuth), 0) * (sun.elevation > 0)
    to_sky = (1 + np.cos(np.radians(surface.tilt))) / 2
    sky = np.full(len(ghi), to_sky)
    if model == "perez":
        lit = dhi > 0
        given = (dhi, dni, sun.dni_extra, np.minimum(zenith, 90), sun.azimuth, air_mass(sun.elevation))
        sky[lit] = irradiance.perez(*surface, *(values[lit] for values in given)) / dhi[lit]
    ground = (1 - to_sky) * np.where(weather["albedo"] > 0, weather["albedo"], _USUAL_ALBEDO)
    direct, diffuse = facing * dni, sky * dhi + ground * ghi
    light = (
        facing * weather["direct_illuminance"]
        + sky * weather["diffuse_illuminance"]
        + ground * weather["global_illuminance"]
    )
    return {"poa_global": direct + diffuse, "poa_direct": direct, "poa_diffuse": diffuse, "poa_illuminance": light}
