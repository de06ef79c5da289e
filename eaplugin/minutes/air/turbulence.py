"""The stochastic model of gusts, and of the small fluctuations of temperature and humidity.

With U for the smooth wind speed at 3 m [m/s], S for the smooth global irradiance [kW/m2], and each n for an independent
`ConditionedNoise`, the fluctuations around the smooth curve are

    speed       = drift_std tanh(2 U) n
                  + (gust_std U ** gust_exponent + gust_std_per_kw_m2 S tanh(2 U)) n
    direction   = (direction_std + direction_std_per_kw_m2 S + direction_std_in_calm / (1 + U)) n
    temperature = `TemperatureNoise` + warming_per_kw_m2 * lagged_ghi_anomaly
    ln(vapour pressure) = `TemperatureNoise`

`fitted.AirParameters` explains the parameters, and calibration/fit_air.py fits them.
"""

import numpy as np

from eaplugin.minutes.air.conditioned_noise import ConditionedNoise
from eaplugin.minutes.air.fitted import AirParameters
from eaplugin.minutes.air.states import Air
from eaplugin.minutes.air.temperature_noise import TemperatureNoise
from eaplugin.minutes.day_block import DayBlock, RandomStream
from eaplugin.minutes.resampling import at_stamps
from eaplugin.minutes.smooth_curve import fourier_curve, lines_between_middles
from eaplugin.physics.wind import wind_at_height
from eaplugin.weather import Array

FITTED_WIND_HEIGHT = 3.0  # m, of the anemometer whose record the model was fitted on
_WIND_PROFILE_EXPONENT = 0.25  # as in `wind_at_height`
_CALM_SPEED = 0.5  # m/s; below about this speed the fluctuations fade away
_WATTS_A_KILOWATT = 1000
_WARMING_TIME_CONSTANT = 8  # minutes by which the air's temperature lags behind the sun
_WARMING_RESPONSE = np.exp(-np.arange(6 * _WARMING_TIME_CONSTANT) / _WARMING_TIME_CONSTANT) / _WARMING_TIME_CONSTANT


def air_fluctuations(
    block: DayBlock, smooth: Air, ghi: Array, fitted: AirParameters, wind_height: float = 10.0, with_wind: bool = True
) -> Air:
    """Return the random part of the air's minutes, which is 0 at the source's stamps.

    `ghi` has the minutes of global irradiance [W/m2], and `wind_height` [m] is the height of the `smooth` wind.
    Without `with_wind`, the wind's part is 0 throughout.
    """
    sunlight = lines_between_middles(block.fluxes("ghi"), block.step) / _WATTS_A_KILOWATT
    if with_wind:
        speed, direction = _wind_fluctuations(block, smooth, sunlight, fitted, wind_height)
    else:
        speed, direction = np.zeros((2, len(ghi)))
    noise = TemperatureNoise.draw(block, sunlight)
    return Air(
        temperature=noise.temperature(fitted) + fitted.warming_per_kw_m2 * lagged_ghi_anomaly(ghi, block.step),
        log_vapour_pressure=noise.log_vapour_pressure(fitted),
        wind_speed=speed,
        wind_direction=direction,
    )


def _wind_fluctuations(
    block: DayBlock, smooth: Air, sunlight: Array, fitted: AirParameters, wind_height: float
) -> tuple[Array, Array]:
    """Return the random parts of the speed [m/s] and the direction [degrees].

    Near the ground the size of gusts hardly changes with height, while the mean wind grows. So the gusts are those at
    the height of the fit, and they turn the faster wind above it by a smaller angle.
    """
    speed_at_3m = wind_at_height(smooth.wind_speed, wind_height, FITTED_WIND_HEIGHT)
    wind_noise = ConditionedNoise(block, fitted.wind_time_scale, fitted.direction_lag_exponent)

    speed = _speed_fluctuations(block, speed_at_3m, sunlight, fitted)
    if 1 < block.source.origin.wind_minutes <= block.step:
        speed = _keep_mean_speeds(block, smooth.wind_speed, fitted.speed_factor_for_means * speed, wind_noise)

    extra_in_light_wind = fitted.direction_std_in_calm / (1 + speed_at_3m)
    direction_std_at_3m = fitted.direction_std + fitted.direction_std_per_kw_m2 * sunlight + extra_in_light_wind
    direction_std = direction_std_at_3m * (FITTED_WIND_HEIGHT / wind_height) ** _WIND_PROFILE_EXPONENT
    return speed, direction_std * wind_noise.draw(RandomStream.WIND_DIRECTION)


def _speed_fluctuations(block: DayBlock, speed_at_3m: Array, sunlight: Array, fitted: AirParameters) -> Array:
    """Return a slow drift of the speed [m/s], plus quick gusts that grow with the wind and the sunlight."""
    fade_in_calm = np.tanh(speed_at_3m / _CALM_SPEED)
    drift_noise = ConditionedNoise(block, fitted.wind_time_scale, fitted.drift_lag_exponent).draw(
        RandomStream.WIND_SPEED
    )
    gust_noise = ConditionedNoise(block, fitted.gust_time_scale, lag_exponent=0).draw(RandomStream.GUST)
    drift_std = fitted.drift_std * fade_in_calm
    gust_std = fitted.gust_std * speed_at_3m**fitted.gust_exponent + fitted.gust_std_per_kw_m2 * sunlight * fade_in_calm
    return np.asarray(drift_std * drift_noise + gust_std * gust_noise)


def _keep_mean_speeds(block: DayBlock, smooth_speed: Array, fluctuations: Array, noise: ConditionedNoise) -> Array:
    """Correct the fluctuations for a source whose speed is a mean over the last minutes before each stamp, as JMA's is.

    With the corrected fluctuations, those minutes have that mean. The correction is also 0 at the stamps.
    """
    last_minutes = block.source.origin.wind_minutes
    speed = (smooth_speed + fluctuations).reshape(-1, block.step)
    shortfall = block.states("wind_speed") - speed[:, -last_minutes:].mean(axis=1)
    return fluctuations + np.outer(shortfall, noise.change_that_raises_mean(last_minutes)).ravel()


def lagged_ghi_anomaly(ghi: Array, step: int) -> Array:
    """Return how much sunnier [kW/m2] the last few minutes were than a smooth curve through the stamps would tell."""
    lagged = np.convolve(ghi / _WATTS_A_KILOWATT, _WARMING_RESPONSE)[: len(ghi)]
    return lagged - fourier_curve(at_stamps(lagged, step), step)
