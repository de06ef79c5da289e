"""Demand windows and shortest running times. They are given in minutes, but the engine keeps them in whole steps."""

import math
import re
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from eaplugin.energyplus.model.document import Item, Model
from eaplugin.energyplus.model.time_step.change import StepChange, differs, finite, title, warn
from eaplugin.messages import Message

_TARIFF_WINDOWS = {15: "QuarterHour", 30: "HalfHour", 60: "FullHour"}
_CHARGES = ("UtilityCost:Charge:Simple", "UtilityCost:Charge:Block", "UtilityCost:Qualify", "UtilityCost:Ratchet")
#: The fields of those kinds that name what is charged for or tested.
_SOURCE_FIELD = re.compile(r"(baseline_|adjustment_)?source_variable|variable_name|block_size_multiplier|compute_step")
_DEMAND_MANAGERS = {
    "DemandManager:ExteriorLights": "minimum_limit_duration",
    "DemandManager:Lights": "minimum_limit_duration",
    "DemandManager:ElectricEquipment": "minimum_limit_duration",
    "DemandManager:Ventilation": "minimum_limit_duration",
    "DemandManager:Thermostats": "minimum_reset_duration",
}


def _nearest(steps: float) -> int:
    return math.floor(steps + 0.5)


def _rotates(item: Item) -> bool:
    return item.says("selection_control", "RotateMany", "RotateOne")


def _cycles_for_a_time(item: Item) -> bool:
    return not item.says("cycling_run_time_control_type", "Thermostat") and not item.says("control_type", "", "StayOff")


class _Duration(NamedTuple):
    """A field that holds a length of time, and how the engine makes whole steps of it."""

    kind: str
    field: str
    to_steps: Callable[[float], int] = math.ceil
    applies: Callable[[Item], bool] = lambda item: True
    minutes_per_unit: float = 1
    default: float = 0


_DURATIONS = (
    _Duration("DemandManagerAssignmentList", "demand_window_length", math.floor),
    *(_Duration(kind, field) for kind, field in _DEMAND_MANAGERS.items()),
    *(_Duration(kind, "rotation_duration", applies=_rotates) for kind in _DEMAND_MANAGERS),
    _Duration("AvailabilityManager:NightCycle", "cycling_run_time", _nearest, _cycles_for_a_time, 1 / 60, 3600),
    _Duration("AirflowNetwork:OccupantVentilationControl", "minimum_opening_time"),
    _Duration("AirflowNetwork:OccupantVentilationControl", "minimum_closing_time"),
    _Duration("AvailabilityManager:HybridVentilation", "minimum_hvac_operation_time"),
    _Duration("AvailabilityManager:HybridVentilation", "minimum_ventilation_time"),
)


def convert_tariff_windows(model: Model, change: StepChange) -> None:
    """Keep the window of demand charges. A blank one is the shortest that the step allows."""
    field = "demand_window_length"
    for item in model.items("UtilityCost:Tariff"):
        if not _charges_for_demand(model, item):
            continue
        if not item[field]:
            before = _tariff_window(min(_TARIFF_WINDOWS), change.old)
            model.edit(item, field, _TARIFF_WINDOWS[before], Message("time_step.blank_window", minutes=before))
        for asked, word in _TARIFF_WINDOWS.items():
            used = _tariff_window(asked, change.new)
            if item.says(field, word) and used not in (asked, _tariff_window(asked, change.old)):
                note = Message("time_step.tariff_window", object=title(item), asked=asked, used=used, step=change.new)
                warn(model, note)


def _tariff_window(asked: int, step: int) -> int:
    """The engine lengthens a window until it is a whole number of steps (EconomicTariff.cc)."""
    return min(window for window in _TARIFF_WINDOWS if window >= asked and window % step == 0)


def _charges_for_demand(model: Model, tariff: Item) -> bool:
    """The variables of demand all have that word in their names: TotalDemand, PeakDemand and so on."""
    for kind in (*_CHARGES, "UtilityCost:Computation"):
        for item in model.items(kind):
            if item.says("tariff_name", tariff.name):
                fields = [field for field in item.layout.fields if _SOURCE_FIELD.match(field)]
                if any("demand" in item[field].casefold() for field in fields):
                    return True
    return False


def fill_blank_durations(model: Model, change: StepChange) -> None:
    """A demand manager's blank duration is one step, so write down how long that was."""
    reason = Message("time_step.blank_duration", minutes=change.old)
    for kind, shortest_limit in _DEMAND_MANAGERS.items():
        for item in model.items(kind):
            for field in [shortest_limit, "rotation_duration"] if _rotates(item) else [shortest_limit]:
                if not item[field]:
                    model.edit(item, field, change.old, reason)


def warn_of_rounded_durations(model: Model, change: StepChange) -> None:
    """Name the times that the new step makes neither what the model asks for nor what its own step gave."""
    for duration in _DURATIONS:
        names = defaultdict(list)
        for item in filter(duration.applies, model.items(duration.kind)):
            asked = round(finite(item[duration.field], duration.default) * duration.minutes_per_unit, 6)
            before, used = (max(1, duration.to_steps(asked / step)) * step for step in change)
            if asked > 0 and differs(used, asked) and abs(used - asked) > abs(before - asked):
                names[asked, used].append(item.name)
        for (asked, used), alike in names.items():
            note = Message(
                "time_step.duration_rounded",
                kind=duration.kind,
                names=alike,
                field=duration.field,
                asked=asked,
                used=used,
                step=change.new,
            )
            warn(model, note)
