"""The examples that fit_clouds.py learns from: daytime hours as a coarse source gives them, and as observed."""

from typing import NamedTuple

import numpy as np
from records import IRRADIANCES, FittingRecord

from eaplugin.minutes.day_block import DayBlock
from eaplugin.minutes.irradiance.daytime import Daytime
from eaplugin.minutes.irradiance.predictors import sky_predictors
from eaplugin.minutes.irradiance.random_fields import RandomFields
from eaplugin.minutes.scaling import IntervalGrid
from eaplugin.weather import Array, Integers

LOWEST_SINE_ELEVATION = 0.03
#: A batch has this many runs of consecutive daytime hours, each of this length.
RUNS = 12
RUN_HOURS = 16


class Hours(NamedTuple):
    """Some daytime hours."""

    daytime: Daytime
    predictors: Array
    #: ghi, dni and dhi [W/m2], by component, hour and minute.
    observed: Array


class Batch(NamedTuple):
    """What one step of the fit sees of one record."""

    hours: Hours
    #: 1 for an hour that counts, and 0 for one that is faulty or held out.
    weight: Array
    #: Two independent draws, from which the score judges the model's spread.
    draws: list[RandomFields]


class Examples:
    """All daytime hours of a record, for one kind of source."""

    def __init__(self, record: FittingRecord, block: DayBlock) -> None:
        self._rows_an_hour = 60 // block.step
        self._daytime = Daytime.of(block)
        predictors = sky_predictors(block, self._daytime)
        self.predictor_names = list(predictors)
        self._predictors = np.stack(list(predictors.values()), axis=1)
        self._fields = RandomFields.draw(block, self._daytime)

        hours = self._daytime.positions[:: self._rows_an_hour] // self._rows_an_hour
        margin = block.wanted_minutes.start
        with_margins = [np.pad(record.observed[name], margin, constant_values=np.nan) for name in IRRADIANCES]
        self._observed = np.stack([minutes.reshape(-1, 60)[hours] for minutes in with_margins])
        sun_is_up = self._daytime.sine_elevation.reshape(-1, 60).min(axis=1) > LOWEST_SINE_ELEVATION
        self.usable = np.isfinite(self._observed).all(axis=(0, 2)) & sun_is_up
        week = hours // (24 * 7)
        self.held_out = week % 5 == 2

    def take(self, hours: Integers) -> Hours:
        """Return some of the hours, in any order."""
        rows = self._rows_of(hours)
        _, grid, *columns = self._daytime
        is_next_row = np.diff(rows) == 1
        is_next_in_time = grid.before[rows[1:]] != rows[1:]  # false for the first row after a night
        joined = is_next_row & is_next_in_time
        place = np.arange(len(rows))
        before = np.where(np.append(False, joined), place - 1, place)
        after = np.where(np.append(joined, False), place + 1, place)
        daytime = Daytime(rows, IntervalGrid(before, after, grid.weights), *(column[rows] for column in columns))
        return Hours(daytime, self._predictors[rows], np.nan_to_num(self._observed[:, hours]))

    def draw(self, hours: Integers, random: np.random.Generator) -> RandomFields:
        """Return fresh random fields for some hours, by borrowing those of other days."""
        row_count = len(self._predictors)
        rows = (self._rows_of(hours) + random.integers(row_count)) % row_count
        return RandomFields(self._fields.cloud[:, rows], self._fields.diffuse[:, rows], self._fields.latent_noise[rows])

    def batch(self, random: np.random.Generator) -> Batch:
        """Choose runs of hours at random."""
        starts = random.integers(len(self.usable) - RUN_HOURS, size=RUNS)
        hours = (starts[:, None] + np.arange(RUN_HOURS)).ravel()
        weight = np.where(self.usable & ~self.held_out, 1.0, 0.0)[hours]
        return Batch(self.take(hours), weight, [self.draw(hours, random) for _ in range(2)])

    def _rows_of(self, hours: Integers) -> Integers:
        return (hours[:, None] * self._rows_an_hour + np.arange(self._rows_an_hour)).ravel()
