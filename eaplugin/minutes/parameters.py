"""The fluctuation model's parameters. calibration/fit_fluctuations.py writes them to `parameters.json`."""

import json
from functools import cache
from importlib import resources
from typing import NamedTuple


class SkyParameters(NamedTuple):
    """What `minutes.sky` needs. Memories are in minutes."""

    cloud_memory: float
    cloud_roughness: float
    edge_width: float
    sunlit_beam: float
    #: The terms of the logit of how broken the sky is.
    broken_base: float
    broken_by_beam: float
    broken_by_change: float
    broken_by_diffuse: float
    broken_by_sun: float
    diffuse_memory: float
    diffuse_roughness: float
    diffuse_overcast: float
    diffuse_broken: float


class AirParameters(NamedTuple):
    """What `minutes.states` needs. Spreads are in m/s, degrees, K, and shares of the vapour pressure."""

    wind_memory: float
    wind_roughness: float
    speed_spread: float
    speed_spread_by_speed: float
    direction_spread: float
    direction_spread_in_calm: float
    air_memory: float
    air_roughness: float
    temperature_spread: float
    temperature_spread_by_sun: float
    vapour_spread: float


class Parameters(NamedTuple):
    """All parameters of the model."""

    sky: SkyParameters
    air: AirParameters


@cache
def fitted() -> Parameters:
    """Return the packaged parameters."""
    stored = json.loads(resources.files("eaplugin.minutes").joinpath("parameters.json").read_text(encoding="utf-8"))
    return Parameters(SkyParameters(**stored["sky"]), AirParameters(**stored["air"]))
