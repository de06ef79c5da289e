"""Telling a schedule of amounts, which can be averaged, from one that switches or chooses, which cannot."""

import re
from collections import defaultdict
from functools import cached_property

from eaplugin.energyplus.model.document import Item, Model

#: Fields whose schedule is read as on or off, or as the number of a choice.
_SWITCH_FIELD = re.compile(r"availab|applicab|control_type|mode_|period_schedule|season_schedule|month_schedule")
#: Kinds that multiply an amount by their schedule, even if it holds only 0 and 1.
_LOAD_KIND = re.compile(
    r"People|Lights|(Electric|Gas|HotWater|Steam|Other)Equipment|Exterior:.*|WaterUse:Equipment|LoadProfile:Plant"
    r"|Zone(Infiltration|Ventilation):.*|Zone(Cross)?Mixing"
)
_SWITCH_UNITS = ("Availability", "Control", "Mode")


class ScheduleUses:
    """The fields that name each schedule of a model. They are gathered when they are first needed."""

    def __init__(self, model: Model) -> None:
        self._model = model

    def is_switch(self, schedule: Item) -> bool:
        """Say whether anything reads a schedule as on or off, or as a choice."""
        return self._is_switch(schedule, is_discrete=False)

    def _is_switch(self, schedule: Item, is_discrete: bool) -> bool:
        if schedule.has("schedule_type_limits_name"):
            is_discrete = is_discrete or schedule["schedule_type_limits_name"].casefold() in self._discrete_limits
        for user, field in self._users.get(schedule.name.casefold(), ()):
            if user.kind.startswith("Schedule:"):
                if _level(user) > _level(schedule) and self._is_switch(user, is_discrete):
                    return True
            elif _level(schedule) == _YEAR and _reads_as_switch(user, field, is_discrete):
                return True
        return False

    @cached_property
    def _discrete_limits(self) -> set[str]:
        return {
            item.name.casefold()
            for item in self._model.items("ScheduleTypeLimits")
            if item.says("numeric_type", "Discrete") or item.says("unit_type", *_SWITCH_UNITS)
        }

    @cached_property
    def _users(self) -> dict[str, list[tuple[Item, str]]]:
        users = defaultdict(list)
        for kind in self._model.kinds():
            for item in self._model.items(kind):
                named = [(field, item[field]) for field in item.layout.fields if "schedule" in field]
                if any("schedule" in field for field in item.layout.group_fields):
                    for group in item.groups():
                        named += zip(item.layout.group_fields, group, strict=True)
                for field, name in named:
                    users[name.casefold()].append((item, field))
        return users


# Days make weeks, and weeks make years. The three may share a name.
_DAY, _WEEK, _YEAR = range(3)


def _level(schedule: Item) -> int:
    if schedule.kind.startswith("Schedule:Day:"):
        return _DAY
    return _WEEK if schedule.kind.startswith("Schedule:Week:") else _YEAR


def _reads_as_switch(user: Item, field: str, is_discrete: bool) -> bool:
    return bool(_SWITCH_FIELD.search(field)) or (is_discrete and not _LOAD_KIND.fullmatch(user.kind))
