"""The parameters of the model in `turbulence`. calibration/fit_air.py fits them, and writes air.json."""

from functools import cache
from typing import NamedTuple

from eaplugin.files import packaged_json


class AirParameters(NamedTuple):
    """The parameters in the equations of `turbulence` and `temperature_noise`. Wind is as at 3 m above the ground.

    A "time_scale" [minutes] and a "lag_exponent" shape the filter of a `ConditionedNoise`. A "std" is a
    standard deviation.
    "_per_kw_m2" is the increase for each kW/m2 of global irradiance, because the sun stirs the air.
    """

    #: Of the direction, and of the slow drift of the speed.
    wind_time_scale: float
    direction_lag_exponent: float
    drift_lag_exponent: float
    drift_std: float  # m/s
    gust_time_scale: float
    gust_std: float  # m/s, in a wind of 1 m/s
    gust_exponent: float
    gust_std_per_kw_m2: float
    #: Ten-minute means hide part of the wind's variance. For such a source, this factor gives it back.
    speed_factor_for_means: float
    direction_std: float  # degrees
    direction_std_in_calm: float  # added in full when there is no wind
    direction_std_per_kw_m2: float
    #: Of the temperature's slow drift.
    temperature_std: float  # K
    hours_roughness_exponent: float
    #: Of the quick changes of temperature that eddies bring.
    eddy_std: float  # K
    eddy_std_per_kw_m2: float
    day_roughness_exponent: float
    #: The warming [K] that follows each kW/m2 of `lagged_ghi_anomaly`.
    warming_per_kw_m2: float
    vapour_std: float  # as a share of the vapour pressure
    vapour_std_per_kw_m2: float
    vapour_roughness_exponent: float


@cache
def air_parameters() -> AirParameters:
    """Return the packaged parameters."""
    return AirParameters(**packaged_json("minutes/air/air.json"))
