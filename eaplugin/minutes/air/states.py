"""Minutes of temperature, humidity, pressure and wind that equal the source at its stamps."""

from typing import NamedTuple

import numpy as np

from eaplugin.minutes.day_block import DayBlock
from eaplugin.minutes.smooth_curve import fourier_curve, lines_between_stamps
from eaplugin.physics import air, wind
from eaplugin.weather import Array

_ELEMENTS = ("temp_air", "temp_dew", "relative_humidity", "pressure", "wind_speed", "wind_direction")


class Air(NamedTuple):
    """The air, or its fluctuations, in quantities that can be added.

    Humidity is kept as vapour pressure, which changes little when the temperature does.
    """

    temperature: Array  # C
    log_vapour_pressure: Array  # ln(Pa)
    wind_speed: Array  # m/s
    wind_direction: Array  # degrees

    @classmethod
    def of(cls, columns: dict[str, Array]) -> "Air":
        """Convert the glossary's columns."""
        vapour_pressure = air.vapour_pressure(columns["temp_air"], columns["relative_humidity"])
        return cls(columns["temp_air"], np.log(vapour_pressure), columns["wind_speed"], columns["wind_direction"])

    def smooth_curve(self, step: int) -> "Air":
        """Interpolate these values, which are `step` minutes apart, to each minute.

        The direction comes from the interpolated components of the wind. The speed is interpolated by itself, because
        the speed of interpolated components drops whenever the wind turns, which would lower the mean.
        """
        eastward, northward = wind.components(self.wind_speed, self.wind_direction)
        return Air(
            temperature=fourier_curve(self.temperature, step),
            log_vapour_pressure=fourier_curve(self.log_vapour_pressure, step),
            wind_speed=np.maximum(fourier_curve(self.wind_speed, step), 0),
            wind_direction=wind.direction_of(fourier_curve(eastward, step), fourier_curve(northward, step)),
        )

    def plus(self, other: "Air") -> "Air":
        """Add each quantity of `other`."""
        return Air(*map(np.add, self, other))

    def minus(self, other: "Air") -> "Air":
        """Subtract each quantity of `other`."""
        return Air(*map(np.subtract, self, other))


def source_states(block: DayBlock) -> dict[str, Array]:
    """Return the source's own temperature, dew point, humidity, pressure and wind, one value for each stamp."""
    return {name: block.states(name) for name in _ELEMENTS}


def states_by_minute(block: DayBlock, minutes: Air) -> dict[str, Array]:
    """Convert minutes of the air to the glossary's columns, within physical limits, and add the pressure."""
    step = block.step
    given = source_states(block)
    saturation_pressure = air.saturation_pressure(minutes.temperature)
    vapour_pressure = np.minimum(np.exp(minutes.log_vapour_pressure), saturation_pressure)

    # A source's dew point differs a little from the one that its rounded humidity gives. Keep that difference.
    dew_point_of_humidity = air.dew_point(air.vapour_pressure(given["temp_air"], given["relative_humidity"]))
    dew_point_offset = lines_between_stamps(given["temp_dew"] - dew_point_of_humidity, step)
    whole_turns = np.floor(minutes.wind_direction / 360)
    columns = {
        "temp_air": minutes.temperature.copy(),
        "temp_dew": np.minimum(air.dew_point(vapour_pressure) + dew_point_offset, minutes.temperature),
        "relative_humidity": 100 * vapour_pressure / saturation_pressure,
        "pressure": fourier_curve(given["pressure"], step),
        "wind_speed": np.maximum(minutes.wind_speed, 0),
        "wind_direction": minutes.wind_direction - 360 * whole_turns,
    }
    stamps = slice(step - 1, None, step)
    for name, column in columns.items():
        column[stamps] = given[name]
    return columns
