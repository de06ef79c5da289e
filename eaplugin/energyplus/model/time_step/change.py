"""The step that a model was written for, and the step that it is run at."""

import math
from typing import NamedTuple

from eaplugin.energyplus.model.document import Item, Model, number
from eaplugin.messages import Message

#: A length of time that changes by less than this share is rounded without a warning.
_SMALL_ROUNDING = 0.05


class StepChange(NamedTuple):
    """The length of a zone time step [min] in the user's model and in its copy."""

    old: int
    new: int

    def steps_for(self, old_steps: float) -> int:
        """Return the number of new steps, at least one, that last about as long as some old steps."""
        return max(1, math.floor(old_steps * self.old / self.new + 0.5))


def finite(text: str, default: float) -> float:
    """Return a field as a number, or `default` if it is none, or is infinite."""
    value = number(text, default)
    return value if math.isfinite(value) else default


def title(item: Item) -> str:
    """Return an object's kind and name, for a message."""
    return f"{item.kind} {item.name}".strip()


def same_minutes(minutes: float) -> Message:
    """Return the reason for an edit that keeps a length of time."""
    return Message("time_step.same_minutes", minutes=minutes)


def warn(model: Model, note: Message) -> None:
    """Tell the user something once."""
    if note not in model.notes:
        model.notes.append(note)


def differs(minutes: float, intended: float) -> bool:
    """Say whether a length of time is far enough from the intended one to tell the user."""
    return abs(minutes - intended) > _SMALL_ROUNDING * intended


def warn_if_rounded(model: Model, what: str, old_steps: float, change: StepChange) -> None:
    """Tell the user if a number of old steps is not close to a whole number of new ones."""
    asked = old_steps * change.old
    used = change.steps_for(old_steps) * change.new
    if differs(used, asked):
        warn(model, Message("time_step.rounded", object=what, asked=asked, used=used, step=change.new))
