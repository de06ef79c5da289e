"""An hour's sunshine from its direct irradiance, and its global irradiance from its sunshine."""

import numpy as np

from eaplugin.files import packaged_json
from eaplugin.physics.snow import WARMEST_SNOWFALL
from eaplugin.physics.sun import SOLAR_CONSTANT
from eaplugin.weather import HOURS_A_DAY, Array

_ALWAYS_SUNNY_ABOVE = 0.65  # direct over extraterrestrial irradiance (EA hourly method, note 7)
_CLEARNESS_RANGE = (0.02, 0.85)  # the regression's result is held within what an hour can have

_HOT_DAY = 30  # C; it scales the day's mean temperature to about 1
_NO_SNOW_COVER_FROM = 3  # C, the day's mean temperature
_TINY = 1e-9  # keeps 0 / 0 at 0 where the sun is never up


def sunshine_from_direct(transmittance: Array) -> Array:
    """Return the sunny share of an hour from its direct over extraterrestrial irradiance (EA hourly method, note 7)."""
    x = np.minimum(transmittance, _ALWAYS_SUNNY_ABOVE)
    cubic = -0.0038 + x * (5.29 + x * (-9.67 + 6.0 * x))
    return np.where(transmittance > _ALWAYS_SUNNY_ABOVE, 1, np.clip(cubic, 0, 1))


def global_from_sunshine(share: Array, up: Array, ghi_extra: Array, temp_air: Array, precipitation: Array) -> Array:
    """Return global irradiance [W/m2] for the hours of whole days.

    `up` is the share of each hour in which the sun is above the horizon, and `share` (s) is the sunny share of that
    time. The other arguments are extraterrestrial horizontal irradiance [W/m2], temperature [C] and precipitation [mm].

        ghi / ghi_extra = (1 - s) sum(a_i x_i) + s sum(b_i x_i) + c sqrt(s (1 - s))

    As in the EA hourly method (note 10), s weighs one regression for a sunless hour and one for a sunny hour.
    `sunshine_terms` describes the predictors x_i. The method's coefficients are not published, so these are eaplugin's
    own: "sunless_..." (a), "sunny_..." (b) and "partly_sunny" (c) in sunshine.json, by calibration/fit_sunshine.py.
    """
    terms = sunshine_terms(share, up, ghi_extra, temp_air, precipitation)
    coefficients = packaged_json("physics/sunshine.json")
    clearness = sum(coefficients[name] * term for name, term in terms.items())
    return np.asarray(ghi_extra * np.clip(clearness, *_CLEARNESS_RANGE))


def sunshine_terms(
    share: Array, up: Array, ghi_extra: Array, temp_air: Array, precipitation: Array
) -> dict[str, Array]:
    """Return the terms of `global_from_sunshine`, each under the name of its coefficient."""
    sun_height = ghi_extra / SOLAR_CONSTANT  # about the sine of the sun's elevation
    daily_sunshine, adjacent_sunshine = _sunshine_of_day_and_adjacent_hours(share, up)
    daily_temperature = _daily_sum(temp_air) / HOURS_A_DAY
    predictors = {
        "constant": np.ones_like(share),
        "sun_height": sun_height,
        "root_of_sun_height": np.sqrt(sun_height),
        # Clouds are thinner when there is sunshine at other times.
        "root_of_daily_sunshine": np.sqrt(daily_sunshine),
        "root_of_adjacent_sunshine": np.sqrt(adjacent_sunshine),
        # Warm air holds more vapour, which absorbs sunlight.
        "daily_temperature": daily_temperature / _HOT_DAY,
        # Snow reflects light back to the clouds. It is taken to lie on days at or below 0 C.
        "snow_cover": np.clip(1 - daily_temperature / _NO_SNOW_COVER_FROM, 0, 1),
    }
    sunless_predictors = predictors | _precipitation_predictors(temp_air, precipitation)
    return {
        **{f"sunless_{name}": (1 - share) * predictor for name, predictor in sunless_predictors.items()},
        **{f"sunny_{name}": share * predictor for name, predictor in predictors.items()},
        "partly_sunny": np.sqrt(share * (1 - share)),
    }


def _sunshine_of_day_and_adjacent_hours(share: Array, up: Array) -> tuple[Array, Array]:
    """Return the sunny share of each hour's day, and that of the hours before and after it. Gaps are left out."""
    possible_hours = np.where(np.isnan(share), 0, up)
    sunny_hours = possible_hours * np.nan_to_num(share)
    of_day = _daily_sum(sunny_hours) / np.maximum(_daily_sum(possible_hours), _TINY)
    of_adjacent_hours = _adjacent_sum(sunny_hours) / np.maximum(_adjacent_sum(possible_hours), _TINY)
    return of_day, of_adjacent_hours


def _precipitation_predictors(temp_air: Array, precipitation: Array) -> dict[str, Array]:
    """Return the signs of thick cloud, each from 0 to 1."""
    wet = precipitation > 0
    wet_within_two_hours = np.convolve(np.where(wet, 1, 0), [1, 1, 0, 1, 1], "same")
    return {
        "rain": np.where(wet & (temp_air > WARMEST_SNOWFALL), 1.0, 0.0),
        "snowfall": np.where(wet & (temp_air <= WARMEST_SNOWFALL), 1.0, 0.0),
        "nearby_precipitation": np.minimum(wet_within_two_hours, 2) / 2,  # two wet hours count in full
    }


def _daily_sum(hourly: Array) -> Array:
    """Return, for each hour, the sum over its day."""
    return np.asarray(hourly.reshape(-1, HOURS_A_DAY).sum(axis=1).repeat(HOURS_A_DAY))


def _adjacent_sum(hourly: Array) -> Array:
    """Return, for each hour, the sum of the hour before and the hour after."""
    return np.convolve(hourly, [1, 0, 1], "same")
