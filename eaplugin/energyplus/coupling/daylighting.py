"""Making daylighting controls follow the weather's illuminance, which the engine itself ignores.

Daylight at a reference point is linear in outdoor illuminance. A first pass records it under the engine's own, and a
second drives the lights by the same controls from the rescaled value. The irradiance is never touched.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from eaplugin.energyplus.model.document import Model, capitals, number
from eaplugin.energyplus.results import eso
from eaplugin.messages import Message
from eaplugin.weather import Array, Remark, Weather

CHOICES = ("engine", "weather")
SKY = "Site Exterior Horizontal Sky Illuminance"
BEAM = "Site Exterior Beam Normal Illuminance"
LIGHT = ("global_illuminance", "direct_illuminance", "diffuse_illuminance")
_POWER = "Lights Electricity Rate"
_SCHEDULE = "Schedule Value"


class Control(NamedTuple):
    """A Daylighting:Controls object. Each of its points has a share of the lights and a setpoint [lx]."""

    name: str
    place: str
    method: str
    schedule: str
    kind: str
    least_power: float
    least_light: float
    steps: float
    chance: float
    points: list[tuple[float, float]]

    def variables(self) -> list[str]:
        """Return the names of its points' illuminances."""
        return [f"Daylighting Reference Point {index} Illuminance" for index in range(1, len(self.points) + 1)]

    def daylight(self, outputs: eso.Outputs) -> list[Array]:
        """Return its points' illuminances; none if the engine does not report them."""
        found = [outputs.series.get(name, {}).get(self.name) for name in self.variables()]
        return [each for each in found if each is not None] if all(each is not None for each in found) else []

    def power(self, daylight: list[Array]) -> Array:
        """Return the share of full power, by the engine's rules (Engineering Reference, Lighting Control)."""
        share = np.full(len(daylight[0]), 1 - sum(part for part, _ in self.points), dtype=np.float64)
        for (part, setpoint), lux in zip(self.points, daylight, strict=True):
            lacking = np.clip(1 - lux / max(setpoint, 1e-9), 0, 1)
            if self.kind == "STEPPED":
                power = np.where(
                    lux < 0.1, 1, np.where(lux < setpoint, (np.floor(self.steps * lacking) + 1) / self.steps, 0)
                )
            else:
                dimmed = (lacking + (1 - lacking) * self.least_power - self.least_light) / (1 - self.least_light)
                in_full_daylight = 0 if self.kind == "CONTINUOUSOFF" else self.least_power
                power = np.where(lacking > self.least_light, dimmed, in_full_daylight)
            share += part * power
        return share


def controls(model: Model) -> list[Control]:
    """Return a model's controls, with the engine's defaults for empty fields."""
    found = []
    for item in model.items("Daylighting:Controls"):
        name, place, method, schedule, kind, *numbers = (capitals(item[field]) for field in item.layout.fields[:9])
        least_power, least_light, steps, chance = map(number, numbers, (0.3, 0.2, 1, 1))
        points = [(number(share, 1), number(setpoint, 500)) for _, share, setpoint in item.groups()]
        found.append(Control(name, place, method, schedule, kind, least_power, least_light, steps, chance, points))
    return found


def point_variables(model: Model) -> list[tuple[str, str]]:
    """Return the keys and names of the outputs that give the daylight at every point."""
    return [("*", name) for control in controls(model) if control.method != "DELIGHT" for name in control.variables()]


def first_pass_variables(model: Model) -> list[tuple[str, str]]:
    """Return the keys and names of the outputs that `lighting` needs."""
    schedules = [item["schedule_name"] for item in model.items("Lights")] + [each.schedule for each in controls(model)]
    return [
        *point_variables(model),
        ("*", SKY),
        ("*", BEAM),
        ("*", _POWER),
        *((name, _SCHEDULE) for name in schedules if name),
    ]


def illuminance_ratio(outputs: eso.Outputs, light: pd.DataFrame, source: Weather) -> Array:
    """Return the weather's outdoor illuminance over the engine's in each step, both on the horizontal.

    `light` has the run's weather by month and day. If that is hourly, the ratio is of each hour's means.
    """
    step = int(light["step"].iloc[0])
    rows = light.groupby(["month", "day"], sort=False).indices
    firsts = np.flatnonzero(outputs.minute == outputs.step)
    taken = []
    seen = dict.fromkeys(rows, 0)
    for key in zip(outputs.month[firsts].astype(int).tolist(), outputs.day[firsts].astype(int).tolist(), strict=True):
        days = np.asarray(rows[key]).reshape(-1, 1440 // step)
        taken.append(days[seen[key] % len(days)])  # several years come in their order
        seen[key] += 1
    total, direct, diffuse = (light[name].to_numpy()[np.concatenate(taken)] for name in LIGHT)

    def per_step(values: Array) -> Array:
        return np.asarray(values.reshape(len(total), -1).mean(axis=1))

    sky, beam = (np.asarray(outputs.total(name)) for name in (SKY, BEAM))
    measured = [bool((source.remarks[name] < Remark.ESTIMATED).any()) for name in LIGHT]
    ours = total if measured[0] and not all(measured) else diffuse + direct * per_step(outputs.sine())
    theirs = per_step(sky + beam * outputs.sine())
    ratio: Array = np.divide(ours, theirs, out=np.ones_like(ours), where=theirs > 0)
    return ratio.repeat(len(sky) // len(total))


class Lighting(NamedTuple):
    """The power [W] to give some lights at each step, and what does not follow the weather."""

    powers: dict[str, Array]
    notes: list[str]


def relays(model: Model) -> dict[str, str]:
    """Return an EMS variable for each Lights that the model's own EMS actuates, and add a program that passes it on.

    The engine lets the model's actuator win over one that is set from outside. The variable is the power plus 1 W, so
    that 0 can mean that the model's own program is left alone.
    """
    found: dict[str, tuple[str, str]] = {}
    for item in list(model.items("EnergyManagementSystem:Actuator")):
        if item.says("actuated_component_type", "Lights"):
            found[capitals(item["actuated_component_unique_name"])] = (f"eaplugin_lights_{len(found) + 1}", item.name)
    reason = Message("lighting.relay")
    for variable, actuator in found.values():
        model.add("EnergyManagementSystem:GlobalVariable", reason, [variable])
        programs = {
            "BeginNewEnvironment": [f"SET {variable} = 0"],
            "BeginZoneTimestepAfterInitHeatBalance": [
                f"IF {variable} > 0",
                f"SET {actuator} = {variable} - 1",
                "ENDIF",
            ],
        }
        for point, lines in programs.items():
            name = f"{variable}_{point}"
            model.add("EnergyManagementSystem:Program", reason, lines, name=name)
            model.add(
                "EnergyManagementSystem:ProgramCallingManager",
                reason,
                [name],
                name=name,
                energyplus_model_calling_point=point,
            )
    return {lights: variable for lights, (variable, _) in found.items()}


def lighting(model: Model, folder: Path, outputs: eso.Outputs, ratio: Array) -> Lighting:
    """Work out the powers from a first pass. In steps where these rules do not give that pass's power, it is kept."""
    powers = {}
    notes = list(_shading_notes(model))
    every = controls(model)
    schedules = outputs.series.get(_SCHEDULE, {})
    reported = outputs.series.get(_POWER, {})
    for name, zone, schedule, level in _dimmable_lights(folder):
        places = (_space_of(name, model), zone)
        control = next((each for place in places for each in every if each.place == place), None)
        if control is None:
            continue
        daylight = control.daylight(outputs)
        if not daylight:
            notes.append(Message("lighting.delight", name=name))
            continue
        if control.kind == "STEPPED" and control.chance < 1:
            notes.append(Message("lighting.manual", name=name))
            continue
        full = level * schedules[schedule]
        available = schedules[control.schedule] > 0 if control.schedule else True
        own, ours = (
            full * np.where(available, control.power([lux * scale for lux in daylight]), 1) for scale in (1, ratio)
        )
        ruled = np.abs(own - reported[name]) <= 1e-4 * level + 0.001  # the engine prints the level rounded
        powers[name] = reported[name] + np.where(ruled, ours - own, 0).clip(-reported[name])
        if not ruled.all():
            notes.append(Message("lighting.set_otherwise", share=1 - ruled.mean(), name=name))
    notes.append(Message("lighting.following", count=len(powers)))
    return Lighting(powers, notes)


def _dimmable_lights(folder: Path) -> Iterator[tuple[str, str, str, float]]:
    """Yield the name, zone, schedule and design level [W] of each instance of Lights in eplusout.eio that may dim.

    Under daylighting the engine takes any replaceable fraction above 0 as 1.
    """
    labels: list[str] = []
    with (folder / "eplusout.eio").open(encoding="utf-8", errors="replace") as lines:
        for line in (line for line in lines if "Lights Internal Gains Nominal" in line):
            cells = [cell.strip() for cell in line.split(",")]
            labels = cells if line.startswith("!") else labels
            row = dict(zip(labels, cells, strict=False))
            if number(row["Fraction Replaceable"], 0) > 0:
                yield row["Name"], row["Zone Name"], capitals(row["Schedule Name"]), float(row["Lighting Level {W}"])


def _space_of(instance: str, model: Model) -> str:
    """Lights that cover several spaces have an instance in each, named after the space and the object."""
    spaces = model.names("Space")
    for item in model.items("Lights"):
        name = capitals(item.name)
        if name == instance:
            return capitals(item["zone_or_zonelist_or_space_or_spacelist_name"])
        if instance.removesuffix(f" {name}") in spaces:
            return instance.removesuffix(f" {name}")
    return ""


def _shading_notes(model: Model) -> Iterator[str]:
    for item in model.items("WindowShadingControl"):
        kind = item["shading_control_type"].casefold()
        if "glare" in kind or "daylight" in kind or item.says("glare_control_is_active", "Yes"):
            yield Message("lighting.shading_by_daylight", name=item.name)
        elif "zone" in kind or "cooling" in kind or "heating" in kind:
            yield Message("lighting.shading_by_zone", name=item.name)
