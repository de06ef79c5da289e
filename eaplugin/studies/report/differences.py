"""Where two runs' series differ: which are worth a plot, in which hours, and on which days."""

from typing import NamedTuple

import numpy as np

from eaplugin.studies.metrics.measured import Measured, Series, Subject
from eaplugin.weather import HOURS_A_DAY, MINUTES_A_DAY, MINUTES_AN_HOUR, Array

#: A series has changed if its steps differ, on average, by this share of the subject's largest series of that unit.
_LEAST_DIFFERENCE = 0.005
#: Temperatures have no natural zero, so their limit is in kelvins.
_LEAST_KELVINS = 0.02
#: Two differences that correlate as closely as this show one effect.
_SAME_EFFECT = 0.9


class Pair(NamedTuple):
    """A series of the minute run, with the hourly run's values and the step [min]."""

    series: Series
    hourly: Array
    step: int

    @property
    def difference(self) -> Array:
        """The minute run less the hourly run, in each step."""
        return self.series.values - self.hourly

    def by_day_and_hour(self) -> Array:
        """Return the mean difference of each hour, with a row for each day."""
        return np.asarray(self.difference.reshape(-1, HOURS_A_DAY, MINUTES_AN_HOUR // self.step).mean(axis=2))

    def days_that_differ_most(self, count: int) -> list[int]:
        """Return the positions of the days whose steps differ most, whichever way. A day that is alike is left out."""
        by_day = np.abs(self.difference).reshape(-1, MINUTES_A_DAY // self.step).sum(axis=1)
        return [int(day) for day in np.argsort(-by_day, kind="stable")[:count] if by_day[day] > 0]


def changed_series(hourly: Measured, minute: Measured, subject: Subject) -> list[Pair]:
    """Return a subject's series that changed, without those that are negligible or that repeat an earlier one."""
    pairs = [
        Pair(series, hourly.series[name].values, minute.steps.step)
        for name, series in minute.series.items()
        if series.subject == subject and name in hourly.series
    ]
    chosen: list[Pair] = []
    for pair in pairs:
        largest = max(np.abs(other.hourly).mean() for other in pairs if other.series.unit == pair.series.unit)
        limit = _LEAST_KELVINS if pair.series.unit == "C" else _LEAST_DIFFERENCE * largest
        if np.abs(pair.difference).mean() > limit and not any(_show_one_effect(pair, other) for other in chosen):
            chosen.append(pair)
    return chosen


def _show_one_effect(first: Pair, second: Pair) -> bool:
    lengths = np.linalg.norm(first.difference) * np.linalg.norm(second.difference)
    return bool(abs(first.difference @ second.difference) >= _SAME_EFFECT * lengths)
