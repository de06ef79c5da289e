"""A normal year's relative humidity."""

import numpy as np

from eaplugin.physics import air
from eaplugin.sources.normal.monthly import by_day, by_hour, hourly, monthly
from eaplugin.sources.normal.normals import Normals
from eaplugin.sources.normal.structure import HUMIDITY_NOISE, DailyAnomalies, Structure
from eaplugin.weather import Array

#: How much a wet hour moistens the hours from three before it to three after it.
_RAIN_INFLUENCE = np.array([0, 1, 2, 5, 3, 2, 1]) / 14
_HUMIDITY_IN_RAIN = 98  # %
_HUMIDITY_LIMITS = (5, 100)  # %
_DEW_POINT_LIMITS = (-80, 60)  # C
_FIRST_DEPRESSION = 5.0  # K
_POINTS_PER_KELVIN = 4  # roughly how far relative humidity falls with the dew point
_ITERATIONS = 14


def hourly_humidity(
    normals: Normals, structure: Structure, anomalies: DailyAnomalies, temp_air: Array, rain: Array
) -> Array:
    """Return relative humidity [%] that has each month's mean.

        dew point = Tm + dew_follows_air x (T - Tm) - D - sqrt(|D| + 1) x dryness

    Tm is the day's mean temperature. D is the month's dew-point depression, which is found by iteration.
    Rain then brings the air nearer to saturation.
    """
    parameters = structure.parameters
    day_mean = hourly(by_day(temp_air).mean(axis=1))
    undepressed = day_mean + parameters.dew_follows_air * (temp_air - day_mean)
    dryness = hourly(parameters.dryness_spread * anomalies.dryness)
    dryness = dryness + parameters.dryness_by_hour * structure.hourly_noise(HUMIDITY_NOISE)
    near_rain = np.convolve(np.pad(rain > 0, 3, mode="wrap"), _RAIN_INFLUENCE, mode="valid")
    saturation = air.saturation_pressure(temp_air)

    monthly_depression = np.full(12, _FIRST_DEPRESSION)
    for _ in range(_ITERATIONS):
        depression = by_hour(monthly_depression)
        dew_point = undepressed - depression - np.sqrt(np.abs(depression) + 1) * dryness
        vapour_pressure = air.saturation_pressure(dew_point.clip(*_DEW_POINT_LIMITS))
        without_rain = np.clip(100 * vapour_pressure / saturation, *_HUMIDITY_LIMITS)
        moistening = parameters.moistening_by_rain * near_rain * np.maximum(_HUMIDITY_IN_RAIN - without_rain, 0)
        humidity = without_rain + moistening
        excess = monthly(humidity) - normals["relative_humidity"]
        monthly_depression = monthly_depression + excess / _POINTS_PER_KELVIN
    return np.asarray(humidity)
