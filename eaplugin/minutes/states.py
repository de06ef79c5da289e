"""Minutes of temperature, humidity, pressure and wind: the smooth curve plus noise that vanishes at each stamp."""

import numpy as np

from eaplugin.minutes.curve import harmonic, lines, lines_between_middles
from eaplugin.minutes.parameters import AirParameters
from eaplugin.minutes.window import Stream, Window
from eaplugin.physics import air, wind
from eaplugin.weather import Array

NAMES = ("temp_air", "temp_dew", "relative_humidity", "pressure", "wind_speed", "wind_direction")


def states(window: Window, p: AirParameters) -> dict[str, Array]:
    """Return each of `NAMES` for each minute. At the source's stamps they are the source's."""
    given = {name: window.states(name) for name in NAMES}
    step = window.step
    if step == 1:
        return given
    minutes = _air(window, given, p) | _wind(window, given["wind_speed"], given["wind_direction"], p)
    for name in NAMES:
        minutes[name][step - 1 :: step] = given[name]
    return minutes


def _air(window: Window, given: dict[str, Array], p: AirParameters) -> dict[str, Array]:
    step = window.step
    sunlight = lines_between_middles(window.fluxes("ghi"), step) / 1000
    spread = p.temperature_spread + p.temperature_spread_by_sun * sunlight
    temp_air = harmonic(given["temp_air"], step)
    temp_air += spread * window.pinned_noise(Stream.TEMPERATURE, p.air_memory, p.air_roughness)

    # The moisture in the air is smooth; relative humidity then follows each change of temperature.
    given_vapour = air.vapour_pressure(given["temp_air"], given["relative_humidity"])
    noise = p.vapour_spread * window.pinned_noise(Stream.HUMIDITY, p.air_memory, p.air_roughness)
    saturated = air.saturation_pressure(temp_air)
    vapour = np.minimum(np.exp(harmonic(np.log(given_vapour), step) + noise), saturated)
    # A source's dew point differs a little from the one its rounded humidity gives. Keep that difference.
    offset = lines(given["temp_dew"] - air.dew_point(given_vapour), step)
    return {
        "temp_air": temp_air,
        "temp_dew": np.minimum(air.dew_point(vapour) + offset, temp_air),
        "relative_humidity": 100 * vapour / saturated,
        "pressure": harmonic(given["pressure"], step),
    }


def _wind(window: Window, speed: Array, direction: Array, p: AirParameters) -> dict[str, Array]:
    """Smooth the direction through the components, as the method does, but the speed as it is.

    The speed of smoothed components sags whenever the wind turns, which would lower the mean.
    """
    step = window.step
    smooth = np.maximum(harmonic(speed, step), 0)
    heading = wind.direction_of(*(harmonic(part, step) for part in wind.components(speed, direction)))
    spread = p.speed_spread * np.tanh(2 * smooth) + p.speed_spread_by_speed * smooth
    gusts = spread * window.pinned_noise(Stream.WIND_SPEED, p.wind_memory, p.wind_roughness)
    swing = p.direction_spread + p.direction_spread_in_calm / (1 + smooth)
    turns = swing * window.pinned_noise(Stream.WIND_DIRECTION, p.wind_memory, p.wind_roughness)
    return {"wind_speed": np.maximum(smooth + gusts, 0), "wind_direction": (heading + turns) % 360}
