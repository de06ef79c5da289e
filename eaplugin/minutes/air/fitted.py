"""The parameters of the model in `turbulence`. calibration/fit_air.py fits them, and writes air.json."""

from functools import cache
from typing import NamedTuple

from eaplugin.files import packaged_json


class AirParameters(NamedTuple):
    """The parameters in the equations of `turbulence`. Wind is as at 3 m above the ground.

    A "time_scale" [minutes] and a "roughness" shape the filter of a `ConditionedNoise`. A "std" is a standard
    deviation. "_per_sun" is the increase for each kW/m2 of global irradiance, because the sun stirs the air.
    """

    #: Of the direction, and of the slow drift of the speed.
    wind_time_scale: float
    direction_roughness: float
    drift_roughness: float
    drift_std: float  # m/s
    gust_time_scale: float
    gust_std: float  # m/s, in a wind of 1 m/s
    gust_exponent: float
    gust_std_per_sun: float
    #: Ten-minute means hide part of the wind's variance. For such a source, this factor gives it back.
    speed_factor_for_means: float
    direction_std: float  # degrees
    direction_std_in_calm: float  # added in full when there is no wind
    direction_std_per_sun: float
    #: Of temperature and vapour pressure.
    air_time_scale: float
    air_roughness: float
    temperature_std: float  # K
    temperature_std_per_sun: float
    #: The warming [K] that follows each kW/m2 of `sunny_spells`.
    warming_per_sun: float
    vapour_std: float  # as a share of the vapour pressure
    vapour_std_per_sun: float


@cache
def air_parameters() -> AirParameters:
    """Return the packaged parameters."""
    return AirParameters(**packaged_json("minutes/air/air.json"))
