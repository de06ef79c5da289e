"""A model's Daylighting:Controls, and the share of their power at which they run the lights."""

from typing import NamedTuple

import numpy as np

from eaplugin.energyplus.model.document import Item, Model, capitals, number
from eaplugin.energyplus.results import eso
from eaplugin.weather import Array

#: Below this illuminance [lx], the engine's stepped control gives full power.
_DARK = 0.1
#: Stands in for a setpoint of 0 lx, by which nothing can be divided.
_LOWEST_SETPOINT = 1e-9


class ReferencePoint(NamedTuple):
    """The fraction of the lights that a point controls, and its setpoint [lx]."""

    fraction: float
    setpoint: float


class Control(NamedTuple):
    """A Daylighting:Controls object. Its names and keys are in capitals."""

    name: str
    zone_or_space: str
    method: str
    availability_schedule: str
    control_type: str
    #: A dimmed light's least power and least output, as fractions of the full ones.
    minimum_power: float
    minimum_output: float
    number_of_steps: float
    #: The probability that occupants set a manual stepped control rightly.
    reset_probability: float
    points: list[ReferencePoint]

    def variables(self) -> list[str]:
        """Return the names of its points' illuminances."""
        return [f"Daylighting Reference Point {index} Illuminance" for index in range(1, len(self.points) + 1)]

    def daylight(self, outputs: eso.Outputs) -> list[Array]:
        """Return its points' illuminances; none if the engine does not report them all."""
        by_control = [outputs.series.get(variable, {}) for variable in self.variables()]
        if not all(self.name in reported for reported in by_control):
            return []
        return [reported[self.name] for reported in by_control]

    def power(self, daylight: list[Array]) -> Array:
        """Return the fraction of full power, by the engine's rules (Engineering Reference, Lighting Control)."""
        uncontrolled = 1 - sum(point.fraction for point in self.points)
        power = np.full(len(daylight[0]), uncontrolled, dtype=np.float64)
        for point, lux in zip(self.points, daylight, strict=True):
            needed_output = np.clip(1 - lux / max(point.setpoint, _LOWEST_SETPOINT), 0, 1)
            if self.control_type == "STEPPED":
                power += point.fraction * self._stepped(needed_output, lux, point.setpoint)
            else:
                power += point.fraction * self._dimmed(needed_output)
        return power

    def _stepped(self, needed_output: Array, lux: Array, setpoint: float) -> Array:
        """The lights go to the next step above what is needed."""
        next_step = (np.floor(self.number_of_steps * needed_output) + 1) / self.number_of_steps
        return np.select([lux < _DARK, lux < setpoint], [1, next_step], default=0)

    def _dimmed(self, needed_output: Array) -> Array:
        """Power is linear in output, from the least of both to the full of both."""
        above_minimum = (needed_output - self.minimum_output) / (1 - self.minimum_output)
        power = self.minimum_power + above_minimum * (1 - self.minimum_power)
        in_full_daylight = 0 if self.control_type == "CONTINUOUSOFF" else self.minimum_power
        return np.where(needed_output > self.minimum_output, power, in_full_daylight)


def controls(model: Model) -> list[Control]:
    """Return a model's controls, with the engine's defaults for empty fields."""
    return [_control(item) for item in model.items("Daylighting:Controls")]


def point_variables(model: Model) -> list[str]:
    """Return the outputs that give the daylight at every point. DElight reports none."""
    return [name for control in controls(model) if control.method != "DELIGHT" for name in control.variables()]


def _control(item: Item) -> Control:
    place = item["zone_name"] if item.has("zone_name") else item["zone_or_space_name"]  # spaces came with 9.6
    return Control(
        name=capitals(item.name),
        zone_or_space=capitals(place),
        method=capitals(item["daylighting_method"]),
        availability_schedule=capitals(item["availability_schedule_name"]),
        control_type=capitals(item["lighting_control_type"]),
        minimum_power=number(item["minimum_input_power_fraction_for_continuous_or_continuousoff_dimming_control"], 0.3),
        minimum_output=number(
            item["minimum_light_output_fraction_for_continuous_or_continuousoff_dimming_control"], 0.2
        ),
        number_of_steps=number(item["number_of_stepped_control_steps"], 1),
        reset_probability=number(item["probability_lighting_will_be_reset_when_needed_in_manual_stepped_control"], 1),
        points=[ReferencePoint(number(fraction, 1), number(setpoint, 500)) for _, fraction, setpoint in item.groups()],
    )
