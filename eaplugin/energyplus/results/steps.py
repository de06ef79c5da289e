"""The times of a run's steps."""

from dataclasses import dataclass

from eaplugin.weather import Array


@dataclass
class Steps:
    """For each step of the RunPeriods: its month, its day, and the minute of the day at which it ends."""

    month: Array
    day: Array
    minute: Array

    @property
    def step(self) -> int:
        """The minutes of a step."""
        return int(self.minute.min())

    def dates(self) -> list[tuple[int, int]]:
        """Return the month and the day of each day of the run."""
        begins_a_day = self.minute == self.step
        months_and_days = zip(self.month[begins_a_day], self.day[begins_a_day], strict=True)
        return [(int(month), int(day)) for month, day in months_and_days]
