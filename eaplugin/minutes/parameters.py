"""The fitted parameters. calibration/fit_air.py writes `air.json`, and calibration/fit_clouds.py `clouds.json`."""

from functools import cache
from typing import NamedTuple

import numpy as np

from eaplugin.files import packaged_json
from eaplugin.weather import Array


class AirParameters(NamedTuple):
    """What `minutes.states` needs. Memories are in minutes; spreads in m/s, degrees, K and shares of the vapour.

    Wind is as at 3 m. "By sun" is for each kW/m2 of global irradiance, which tells a stirred day from a calm night.
    """

    wind_memory: float
    wind_roughness: float
    #: Speed drifts slowly in any wind, and has quick gusts that grow as a power of it.
    drift_roughness: float
    drift_spread: float
    gust_memory: float
    gust_spread: float
    gust_power: float
    gust_spread_by_sun: float
    #: Hourly means of ten minutes hide part of the wind's variance, which this factor gives back.
    speed_spread_of_means: float
    direction_spread: float
    direction_spread_in_calm: float
    direction_spread_by_sun: float
    air_memory: float
    air_roughness: float
    temperature_spread: float
    temperature_spread_by_sun: float
    #: The warming that follows a spell of sun.
    temperature_by_sun: float
    vapour_spread: float
    vapour_spread_by_sun: float


class CloudNetwork(NamedTuple):
    """The names of the network's inputs, and its layers."""

    signs: list[str]
    layers: list[Array]


@cache
def air_parameters() -> AirParameters:
    """Return the packaged parameters of wind, temperature and humidity."""
    return AirParameters(**packaged_json("minutes/air.json"))


@cache
def cloud_network() -> CloudNetwork:
    """Return the packaged network of the cloud model."""
    stored = packaged_json("minutes/clouds.json")
    return CloudNetwork(stored["signs"], [np.array(layer) for layer in stored["layers"]])
