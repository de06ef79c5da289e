"""The noise of temperature and humidity: a slow drift, and the quick changes that eddies bring.

With S for the smooth global irradiance [kW/m2], D and H for the temperature's roughness (over its usual value) within a
day and within three hours, and each n for an independent `ConditionedNoise`,

    temperature = temperature_std H ** hours_roughness_exponent n
                  + (eddy_std + eddy_std_per_kw_m2 S) D ** day_roughness_exponent n
    ln(vapour pressure) = (vapour_std + vapour_std_per_kw_m2 S) D ** vapour_roughness_exponent n
"""

from typing import NamedTuple

import numpy as np

from eaplugin.minutes.air.conditioned_noise import ConditionedNoise
from eaplugin.minutes.air.fitted import AirParameters
from eaplugin.minutes.day_block import DayBlock, RandomStream
from eaplugin.minutes.smooth_curve import lines_between_stamps
from eaplugin.minutes.temperature_roughness import log_roughness
from eaplugin.weather import Array

#: The logarithms of D and H are held to the ranges that the records of the fit cover well.
_DAY_ROUGHNESS_RANGE = (-0.9, 0.45)
_HOURS_ROUGHNESS_RANGE = (-1.4, 0.95)

#: The filters of the noise, chosen before the fit. The time scales are in minutes.
_DRIFT_TIME_SCALE = 5
_DRIFT_LAG_EXPONENT = -1
_EDDY_TIME_SCALE = 4


class TemperatureNoise(NamedTuple):
    """All that the equations need besides their parameters, by minute."""

    sunlight: Array
    log_day_roughness: Array
    log_hours_roughness: Array
    drift: Array
    eddies: Array
    humidity_eddies: Array

    @classmethod
    def draw(cls, block: DayBlock, sunlight: Array) -> "TemperatureNoise":
        """Draw the random numbers, and measure the source's roughness."""
        eddy_noise = ConditionedNoise(block, _EDDY_TIME_SCALE, lag_exponent=0)
        return cls(
            sunlight,
            log_day_roughness=lines_between_stamps(log_roughness(block, hours=24).clip(*_DAY_ROUGHNESS_RANGE), 60),
            log_hours_roughness=lines_between_stamps(log_roughness(block, hours=3).clip(*_HOURS_ROUGHNESS_RANGE), 60),
            drift=ConditionedNoise(block, _DRIFT_TIME_SCALE, _DRIFT_LAG_EXPONENT).draw(RandomStream.TEMPERATURE),
            eddies=eddy_noise.draw(RandomStream.EDDIES),
            humidity_eddies=eddy_noise.draw(RandomStream.HUMIDITY),
        )

    def temperature(self, fitted: AirParameters) -> Array:
        """Return the noise of temperature [K]."""
        drift_factor = np.exp(fitted.hours_roughness_exponent * self.log_hours_roughness)
        eddy_std = fitted.eddy_std + fitted.eddy_std_per_kw_m2 * self.sunlight
        eddy_factor = np.exp(fitted.day_roughness_exponent * self.log_day_roughness)
        return np.asarray(fitted.temperature_std * drift_factor * self.drift + eddy_std * eddy_factor * self.eddies)

    def log_vapour_pressure(self, fitted: AirParameters) -> Array:
        """Return the noise of ln(vapour pressure)."""
        std = fitted.vapour_std + fitted.vapour_std_per_kw_m2 * self.sunlight
        factor = np.exp(fitted.vapour_roughness_exponent * self.log_day_roughness)
        return np.asarray(std * factor * self.humidity_eddies)
