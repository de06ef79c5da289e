"""The examples that fit_clouds.py learns from: daytime hours as a coarse source gives them, and as observed."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from records import IRRADIANCES, FittingRecord

from eaplugin.minutes.irradiance.daytime import Daytime
from eaplugin.minutes.irradiance.predictors import air_predictors, as_table, sky_predictors
from eaplugin.minutes.irradiance.random_fields import RandomFields
from eaplugin.minutes.scaling import IntervalGrid
from eaplugin.weather import Array, Integers

LOWEST_SINE_ELEVATION = 0.03
#: A batch has this many runs of consecutive daytime hours, each of this length.
RUNS = 20
RUN_HOURS = 8
#: Of ghi, dni and dhi in the loss. The parts count less where the source lacks them, because their hours are then off.
COMPONENT_WEIGHTS = np.array([1, 0.6, 0.7])
COMPONENT_WEIGHTS_IF_ESTIMATED = np.array([1, 0.45, 0.3])
HIGH_PERCENTILE = 90  # of a record's global irradiance; it stands for an inverter's limit


class SourceKind(NamedTuple):
    """The step of a source, and whether it has direct irradiance and sunshine duration."""

    step: int
    direct: bool
    sunshine: bool


class Hours(NamedTuple):
    """Some daytime hours."""

    daytime: Daytime
    sky_predictors: Array
    air_predictors: Array
    #: ghi, dni and dhi [W/m2], by component, hour and minute.
    observed: Array
    #: By hour and component. It is 0 for a component that was not observed in full.
    weight: Array
    #: For each hour, the `HIGH_PERCENTILE` of its record [W/m2].
    high_ghi: Array


class Examples:
    """The observed daytime hours of all records, once for each of some kinds of source with the same step.

    `labels` has one row for each hour: its site, the number of its kind of source, and its own number.
    """

    def __init__(self, records: dict[str, FittingRecord], kinds: list[SourceKind]) -> None:
        self.kinds = kinds
        self._step = kinds[0].step
        self._rows_an_hour = 60 // self._step
        self._fields: RandomFields | None = None
        parts = [self._prepare(site, record, kind) for site, record in records.items() for kind in kinds]
        labels, by_row, by_hour = zip(*parts, strict=True)
        self.labels = pd.concat(labels, ignore_index=True)
        self._by_row = [np.concatenate(arrays).astype(np.float32) for arrays in zip(*by_row, strict=True)]
        self._by_hour = [np.concatenate(arrays).astype(np.float32) for arrays in zip(*by_hour, strict=True)]
        self._hour_numbers = self.labels["hour"].to_numpy()

    def _prepare(self, site: str, record: FittingRecord, kind: SourceKind) -> tuple[pd.DataFrame, list, list]:
        """Return the labels of a record's usable hours, the arrays with a row for each interval, and those by hour."""
        block = record.as_block(*kind)
        daytime = Daytime.of(block)
        sky = sky_predictors(block, daytime)
        air = air_predictors(block, daytime)
        self.sky_names = list(sky)
        self.air_names = list(air)
        if self._fields is None:
            self._fields = RandomFields(*(field.astype(np.float32) for field in RandomFields.draw(block, daytime)))

        hours = daytime.positions[:: self._rows_an_hour] // self._rows_an_hour
        margin = block.wanted_minutes.start
        with_margins = [np.pad(record.observed[name], margin, constant_values=np.nan) for name in IRRADIANCES]
        observed = np.stack([minutes.reshape(-1, 60)[hours] for minutes in with_margins], axis=1)
        is_whole = np.isfinite(observed).all(axis=2)
        usable = is_whole[:, 0] & (daytime.sine_elevation.reshape(-1, 60).min(axis=1) > LOWEST_SINE_ELEVATION)
        if kind.direct or kind.sunshine:
            usable &= is_whole[:, 1]

        labels = pd.DataFrame({"site": site, "kind": self.kinds.index(kind), "hour": hours[usable]})
        _, _, *columns = daytime
        columns += [as_table(sky, self.sky_names), as_table(air, self.air_names)]
        weight = is_whole[usable] * (COMPONENT_WEIGHTS if kind.direct else COMPONENT_WEIGHTS_IF_ESTIMATED)
        high_ghi = np.full(usable.sum(), np.percentile(observed[usable, 0], HIGH_PERCENTILE))
        by_row = [column[usable.repeat(self._rows_an_hour)] for column in columns]
        return labels, by_row, [np.nan_to_num(observed[usable]), weight, high_ghi]

    def take(self, hours: Integers) -> Hours:
        """Return some of the hours, in any order."""
        rows = self._rows_of(hours)
        place_in_hour = rows % self._rows_an_hour
        interval_numbers = self._hour_numbers[hours].repeat(self._rows_an_hour) * self._rows_an_hour + place_in_hour
        joined = (np.diff(rows) == 1) & (np.diff(interval_numbers) == 1)
        place = np.arange(len(rows))
        before = np.where(np.append(False, joined), place - 1, place)
        after = np.where(np.append(joined, False), place + 1, place)
        grid = IntervalGrid.of(np.arange(1), self._step)._replace(before=before, after=after)
        *columns, sky, air = (column[rows] for column in self._by_row)
        observed, weight, high_ghi = (column[hours] for column in self._by_hour)
        return Hours(Daytime(rows, grid, *columns), sky, air, observed.swapaxes(0, 1), weight, high_ghi)

    def draw(self, hour_count: int, random: np.random.Generator) -> RandomFields:
        """Return fresh random fields for some hours, by borrowing those of any days."""
        row_count = hour_count * self._rows_an_hour
        cloud, diffuse, latent_noise = self._fields
        rows = (np.arange(row_count) + random.integers(len(latent_noise))) % len(latent_noise)
        return RandomFields(cloud[:, rows], diffuse[:, rows], latent_noise[rows])

    def _rows_of(self, hours: Integers) -> Integers:
        return (hours[:, None] * self._rows_an_hour + np.arange(self._rows_an_hour)).ravel()
