"""The times of a run's steps."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from eaplugin.weather import Array, Mask


@dataclass
class Steps:
    """For each step of the RunPeriods: its month, its day, and the minute of the day at which it ends."""

    month: Array
    day: Array
    minute: Array
    #: The positions of the RunPeriods' first steps.
    period_starts: Sequence[int] = field(default=(0,), kw_only=True)

    @property
    def step(self) -> int:
        """The minutes of a step."""
        return int(self.minute.min())

    def dates(self) -> list[tuple[int, int]]:
        """Return the month and the day of each day of the run."""
        begins_a_day = self.minute == self.step
        months_and_days = zip(self.month[begins_a_day], self.day[begins_a_day], strict=True)
        return [(int(month), int(day)) for month, day in months_and_days]

    def ramps(self, values: Array | Mask) -> Array:
        """Return the size of each step's change from the step before. A RunPeriod's first step has none."""
        changes = np.abs(np.diff(values.astype(float), prepend=0))
        changes[list(self.period_starts)] = 0
        return changes
