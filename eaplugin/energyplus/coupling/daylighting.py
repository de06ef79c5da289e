"""Making daylighting controls follow the weather's illuminance, which the engine itself ignores.

Daylight at a reference point is linear in outdoor illuminance. A first pass records it under the engine's own, and a
second drives the lights by the same controls from the rescaled value. The irradiance is never touched.
"""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from eaplugin.energyplus.coupling.lighting_controls import Control, controls, point_variables
from eaplugin.energyplus.model.document import Model, capitals, number
from eaplugin.energyplus.results import eso
from eaplugin.messages import Message
from eaplugin.weather import MINUTES_A_DAY, Array, Remark, Weather

CHOICES = ("engine", "weather")
#: The weather's columns that are needed.
LIGHT = ("global_illuminance", "direct_illuminance", "diffuse_illuminance")
_SKY = "Site Exterior Horizontal Sky Illuminance"
_BEAM = "Site Exterior Beam Normal Illuminance"
_POWER = "Lights Electricity Rate"
_SCHEDULE = "Schedule Value"
# The engine prints a design level rounded, so two powers count as equal within a share of it and some watts.
_SHARE_OF_LEVEL = 1e-4
_WATTS = 0.001


class Lighting(NamedTuple):
    """The power [W] to give some lights at each step, and what does not follow the weather."""

    powers: dict[str, Array]
    notes: list[str]


class _Lights(NamedTuple):
    """An instance of Lights as the engine lists it, with its names in capitals and its design level [W]."""

    name: str
    zone: str
    schedule: str
    level: float


def first_pass_variables(model: Model) -> list[tuple[str, str]]:
    """Return the keys and names of the outputs that `lighting` needs."""
    schedules = [item["schedule_name"] for item in model.items("Lights")]
    schedules += [control.availability_schedule for control in controls(model)]
    for_every_key = [("*", name) for name in (*point_variables(model), _SKY, _BEAM, _POWER)]
    return for_every_key + [(schedule, _SCHEDULE) for schedule in schedules if schedule]


def illuminance_ratio(outputs: eso.Outputs, light: pd.DataFrame, source: Weather) -> Array:
    """Return the weather's outdoor illuminance over the engine's in each step, both on the horizontal.

    `light` has the run's weather by month and day. If that is hourly, the ratio is of each hour's means.
    """
    records = light.iloc[_rows_of_the_run(outputs, light)]
    global_horizontal, direct, diffuse = (records[name].to_numpy() for name in LIGHT)
    steps_a_record = len(outputs.minute) // len(records)

    def record_means(by_step: Array) -> Array:
        return np.asarray(by_step.reshape(-1, steps_a_record).mean(axis=1))

    if _only_global_is_measured(source):
        of_weather = global_horizontal
    else:
        of_weather = diffuse + direct * record_means(outputs.sine())
    sky = np.asarray(outputs.total(_SKY))
    beam = np.asarray(outputs.total(_BEAM))
    of_engine = record_means(sky + beam * outputs.sine())
    ratio: Array = np.divide(of_weather, of_engine, out=np.ones_like(of_weather), where=of_engine > 0)
    return ratio.repeat(steps_a_record)


def _rows_of_the_run(outputs: eso.Outputs, light: pd.DataFrame) -> list[int]:
    """Return the weather's rows in the order of the engine's days. A date that comes again is of the next year."""
    rows_a_day = MINUTES_A_DAY // int(light["step"].iloc[0])
    rows_by_date = light.groupby(["month", "day"], sort=False).indices
    times_seen: Counter[tuple[int, int]] = Counter()
    rows = []
    for date in outputs.dates():
        years = np.asarray(rows_by_date[date]).reshape(-1, rows_a_day)
        rows += years[times_seen[date] % len(years)].tolist()
        times_seen[date] += 1
    return rows


def _only_global_is_measured(source: Weather) -> bool:
    """Say whether the global illuminance is measured, and at least one of its two parts is not."""
    global_horizontal, direct, diffuse = ((source.remarks[name] < Remark.ESTIMATED).any() for name in LIGHT)
    return bool(global_horizontal and not (direct and diffuse))


def lighting(model: Model, folder: Path, outputs: eso.Outputs, ratio: Array) -> Lighting:
    """Work out the powers from a first pass. In steps where these rules do not give that pass's power, it is kept."""
    powers = {}
    notes = list(_shading_notes(model))
    all_controls = controls(model)
    for lights in _dimmable_lights(folder):
        places = (_space_of(lights.name, model), lights.zone)
        control = next((each for place in places for each in all_controls if each.zone_or_space == place), None)
        if control is None:
            continue
        if not control.daylight(outputs):
            notes.append(Message("lighting.delight", name=lights.name))
            continue
        if control.control_type == "STEPPED" and control.reset_probability < 1:
            notes.append(Message("lighting.manual", name=lights.name))
            continue

        reported = outputs.series[_POWER][lights.name]
        under_engine = _controlled_power(lights, control, outputs, 1)
        under_weather = _controlled_power(lights, control, outputs, ratio)
        follows_control = np.abs(under_engine - reported) <= _SHARE_OF_LEVEL * lights.level + _WATTS
        change = np.where(follows_control, under_weather - under_engine, 0)
        powers[lights.name] = np.maximum(reported + change, 0)
        if not follows_control.all():
            notes.append(Message("lighting.set_otherwise", share=1 - follows_control.mean(), name=lights.name))
    notes.append(Message("lighting.following", count=len(powers)))
    return Lighting(powers, notes)


def _controlled_power(lights: _Lights, control: Control, outputs: eso.Outputs, ratio: Array | float) -> Array:
    """Return the power [W] that a control gives some lights if the first pass's daylight is multiplied by a ratio."""
    schedules = outputs.series[_SCHEDULE]
    fraction = control.power([lux * ratio for lux in control.daylight(outputs)])
    if control.availability_schedule:
        fraction = np.where(schedules[control.availability_schedule] > 0, fraction, 1)
    return lights.level * schedules[lights.schedule] * fraction


def _dimmable_lights(folder: Path) -> Iterator[_Lights]:
    """Yield the instances of Lights in eplusout.eio that may dim.

    Under daylighting the engine takes any replaceable fraction above 0 as 1.
    """
    labels: list[str] = []
    with (folder / "eplusout.eio").open(encoding="utf-8", errors="replace") as lines:
        for line in lines:
            if "Lights Internal Gains Nominal" not in line:
                continue
            cells = [cell.strip() for cell in line.split(",")]
            if line.startswith("!"):
                labels = cells
                continue
            row = dict(zip(labels, cells, strict=False))
            if number(row["Fraction Replaceable"], 0) > 0:
                level = float(row["Lighting Level {W}"])
                yield _Lights(row["Name"], row["Zone Name"], capitals(row["Schedule Name"]), level)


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
        key = item["shading_control_type"].casefold()
        if "glare" in key or "daylight" in key or item.says("glare_control_is_active", "Yes"):
            yield Message("lighting.shading_by_daylight", name=item.name)
        elif "zone" in key or "cooling" in key or "heating" in key:
            yield Message("lighting.shading_by_zone", name=item.name)
