"""Minutes of temperature, humidity, pressure and wind: the smooth curve plus a part that vanishes at each stamp."""

from typing import NamedTuple

import numpy as np

from eaplugin.minutes.curve import harmonic, lines
from eaplugin.minutes.window import Window
from eaplugin.physics import air, wind
from eaplugin.weather import Array

NAMES = ("temp_air", "temp_dew", "relative_humidity", "pressure", "wind_speed", "wind_direction")


class Air(NamedTuple):
    """The air in terms that can be added up: C, the logarithm of vapour pressure [Pa], m/s and degrees.

    The moisture in the air is smooth; relative humidity then follows each change of temperature.
    """

    temperature: Array
    moisture: Array
    speed: Array
    direction: Array

    @classmethod
    def of(cls, values: dict[str, Array]) -> "Air":
        """Take the glossary's columns."""
        moisture = np.log(air.vapour_pressure(values["temp_air"], values["relative_humidity"]))
        return cls(values["temp_air"], moisture, values["wind_speed"], values["wind_direction"])

    def smooth(self, step: int) -> "Air":
        """Return minutes through these values. Direction goes through the components, but speed as it is.

        The speed of smoothed components sags whenever the wind turns, which would lower the mean.
        """
        heading = wind.direction_of(*(harmonic(part, step) for part in wind.components(self.speed, self.direction)))
        temperature, moisture, speed = (harmonic(values, step) for values in self[:3])
        return Air(temperature, moisture, np.maximum(speed, 0), heading)


def given_states(window: Window) -> dict[str, Array]:
    """Return the source's own states."""
    return {name: window.states(name) for name in NAMES}


def states(window: Window, smooth: Air, random: Air | None) -> dict[str, Array]:
    """Return each of `NAMES` for each minute. At the source's stamps they are the source's."""
    given, step = given_states(window), window.step
    temp_air, moisture, speed, direction = smooth if random is None else map(np.add, smooth, random)
    saturated = air.saturation_pressure(temp_air)
    vapour = np.minimum(np.exp(moisture), saturated)
    # A source's dew point differs a little from the one its rounded humidity gives. Keep that difference.
    offset = given["temp_dew"] - air.dew_point(air.vapour_pressure(given["temp_air"], given["relative_humidity"]))
    minutes = {
        "temp_air": temp_air,
        "temp_dew": np.minimum(air.dew_point(vapour) + lines(offset, step), temp_air),
        "relative_humidity": 100 * vapour / saturated,
        "pressure": harmonic(given["pressure"], step),
        "wind_speed": np.maximum(speed, 0),
        "wind_direction": direction - 360 * np.floor(direction / 360),
    }
    for name in NAMES:
        minutes[name][step - 1 :: step] = given[name]
    return minutes
