"""Schedules that change within a step.

Unless a schedule is interpolated, the engine takes the value of each step's last minute for the whole step. A load that
runs in the first ten minutes of each hour then vanishes at a step of 15 minutes.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from eaplugin.energyplus.model.document import Item, Model
from eaplugin.energyplus.model.linked_files import find_linked_file
from eaplugin.energyplus.model.time_step.change import StepChange, finite, title, warn
from eaplugin.energyplus.model.time_step.schedule_uses import ScheduleUses
from eaplugin.messages import Message

_INTERPOLATE = "interpolate_to_timestep"
_TIME = re.compile(r"(\d{1,2})\s*:\s*(\d{1,2})")
_SEPARATORS = {"tab": b"\t", "semicolon": b";", "space": None}  # None splits at any blanks


def average_between_steps(model: Model, change: StepChange) -> None:
    """Let the engine average the schedules that change within a step, or warn where a mean makes no sense."""
    uses = ScheduleUses(model)
    reason = Message("time_step.schedule_averaged", step=change.new)
    switches = []
    for item in model.items("Schedule:File"):
        if item.says(_INTERPOLATE, "", "No") and _minutes_per_item(item) % change.new:
            if not uses.is_switch(item):
                model.edit(item, _INTERPOLATE, "Yes", reason)
            elif _changes_within_a_step(_file_intervals(model, item), change.new):
                switches.append(title(item))
    for item in [*model.items("Schedule:Day:Interval"), *model.items("Schedule:Day:List")]:
        if item.says(_INTERPOLATE, "", "No") and _changes_within_a_step(_day_intervals(item), change.new):
            if uses.is_switch(item):
                switches.append(title(item))
            else:
                model.edit(item, _INTERPOLATE, "Average", reason)
    for item in model.items("Schedule:Compact"):
        fields = [field for (field,) in item.groups()]
        averaged = [field for part in _split_at_days(fields) for field in _averaged_day(part, change.new)]
        if averaged == fields:
            continue
        if uses.is_switch(item):
            switches.append(title(item))
        else:
            limits = item["schedule_type_limits_name"]
            name = item.name
            model.remove(item, reason)
            model.add(item.kind, reason, averaged, name=name, schedule_type_limits_name=limits)
    if switches:
        warn(model, Message("time_step.switch_within_step", schedules=switches, step=change.new))


def _changes_within_a_step(intervals: Iterable[tuple[int, str]], step: int) -> bool:
    """Take intervals as the minute at which each ends, and its value."""
    return any(
        end % step and finite(value, 0) != finite(next_value, 0)
        for (end, value), (_, next_value) in pairwise(intervals)
    )


def _minutes_per_item(item: Item) -> int:
    return int(finite(item["minutes_per_item"], 60))


def _minute_of_day(until: str) -> int:
    """Read "Until: 7:30". The engine will name a time that is wrong."""
    time = _TIME.search(until)
    return int(time[1]) * 60 + int(time[2]) if time else 0


def _day_intervals(item: Item) -> list[tuple[int, str]]:
    if item.kind == "Schedule:Day:Interval":
        return [(_minute_of_day(until), value) for until, value in item.groups()]
    minutes = _minutes_per_item(item)
    return [(count * minutes, value) for count, (value,) in enumerate(item.groups(), 1)]


def _file_intervals(model: Model, item: Item) -> Iterator[tuple[int, str]]:
    path = find_linked_file(model, item["file_name"])
    if path is None:
        return  # the search for linked files will name it
    separator = _SEPARATORS.get(item["column_separator"].casefold(), b",")
    column = int(finite(item["column_number"], 1))
    skipped = int(finite(item["rows_to_skip_at_top"], 0))
    minutes = _minutes_per_item(item)
    for count, row in enumerate(path.read_bytes().splitlines()[skipped:], 1):
        cells = row.split(separator)
        if 1 <= column <= len(cells):
            yield count * minutes, cells[column - 1].decode(errors="replace")


def _split_at_days(fields: Sequence[str]) -> list[list[str]]:
    """Cut the fields of a Schedule:Compact before each "Through" and each "For"."""
    parts: list[list[str]] = []
    for field in fields:
        if not parts or field.strip().casefold().startswith(("through", "for")):
            parts.append([])
        parts[-1].append(field)
    return parts


def _averaged_day(fields: list[str], step: int) -> list[str]:
    """Take the fields from one "For" to the next, and ask for averaging if the day needs it."""
    words = [field.replace(" ", "").casefold() for field in fields]
    if any(word.startswith("interpolate") and not word.endswith("no") for word in words):
        return fields
    intervals = [(_minute_of_day(word), value) for word, value in pairwise(words) if word.startswith("until")]
    if not _changes_within_a_step(intervals, step):
        return fields
    days, *times_and_values = (field for field, word in zip(fields, words, strict=True) if "interpolate" not in word)
    return [days, "Interpolate: Average", *times_and_values]
