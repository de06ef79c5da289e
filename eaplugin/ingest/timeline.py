"""From the rows that readers find to `Weather`: a regular run of whole days, from one file or several.

Readers count time in minutes of local standard time since the start of 1970.
"""

import dataclasses
import datetime as dt
import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from eaplugin.errors import InputError
from eaplugin.ingest.understanding import Understanding, UnderstoodColumn
from eaplugin.messages import Message
from eaplugin.messages.elements import element_name
from eaplugin.physics.wind import wind_at_height
from eaplugin.provenance import Origin, joined_credits
from eaplugin.weather import (
    MINUTES_A_DAY,
    NOMINAL_LEAP_YEAR,
    NOMINAL_YEAR,
    Array,
    Codes,
    Integers,
    Mask,
    Site,
    Weather,
    assemble,
    distance_km,
)

EPOCH = dt.date(1970, 1, 1)
LONGEST_YEARS = 60
LONGEST_DAYS = 366 * LONGEST_YEARS
_FIRST_YEAR, _LAST_YEAR = 1700, 2250  # within the dates that pandas can hold
_MOST_MINUTES_LACKING = 180  # of a first or last day that is kept
_FEWEST_MINUTES = 180  # of a source that has no whole day
_FARTHEST_FILES_KM = 20  # between the files of one record
_SAME_VALUE = 1e-6  # readers round to six decimals
#: A period may be this many times as long as the time that its rows cover, and `_SPARE_DAYS` more.
_SPARSEST = 4
_SPARE_DAYS = 8


def day_numbers(year: Array, month: Array, day: Array) -> tuple[Integers, Mask]:
    """Return days since 1970, and which of the dates do not exist or lie outside the years 1700 to 2250."""
    in_range = _is_whole(year, _FIRST_YEAR, _LAST_YEAR) & _is_whole(month, 1, 12) & _is_whole(day, 1, 31)
    months = np.where(in_range, (year - EPOCH.year) * 12 + month - 1, 0).astype(np.int64).astype("datetime64[M]")
    dates = months.astype("datetime64[D]") + np.where(in_range, day - 1, 0).astype(np.int64)
    past_end_of_month = dates.astype("datetime64[M]") != months
    return dates.astype(np.int64), ~in_range | past_end_of_month


def nominal_days(month: Array, day: Array) -> tuple[Integers, Mask]:
    """Do as `day_numbers` does for a typical year. It is dated 2017, or 2016 if it has a 29 February."""
    has_leap_day = ((month == 2) & (day == 29)).any()
    year = NOMINAL_LEAP_YEAR if has_leap_day else NOMINAL_YEAR
    return day_numbers(np.full(len(month), float(year)), month, day)


def _is_whole(numbers: Array, lowest: int, highest: int) -> Mask:
    return np.asarray((numbers >= lowest) & (numbers <= highest) & (numbers % 1 == 0))


def date_since_1970(day_number: int) -> dt.date:
    """Return the date that is some days after the start of 1970."""
    return EPOCH + dt.timedelta(days=day_number)


def midnight(day: dt.date) -> int:
    """Return the minutes from 1970 to the start of a day."""
    return (day - EPOCH).days * MINUTES_A_DAY


def lacks_most_rows(period: float, covered: float) -> bool:
    """Tell a period [min] so much longer than its rows cover [min] that one of its dates is probably wrong."""
    return period > _SPARSEST * covered + _SPARE_DAYS * MINUTES_A_DAY


@dataclass(frozen=True)
class Reading:
    """A file's rows in the glossary's units and convention. A column without remarks is observed."""

    site: Site
    origin: Origin
    step: int
    #: When each row's interval begins, in minutes of local standard time since 1970; rising.
    starts: Integers
    values: Mapping[str, Array]
    remarks: Mapping[str, Codes] = field(default_factory=dict)
    #: For a logger's table, whether its time zone is known. Other formats fix theirs.
    clock: Literal["known", "assumed"] | None = None
    #: The name of its row in formats/registry.py.
    format: str = ""
    understanding: Understanding = field(default_factory=Understanding)

    @property
    def years(self) -> Integers:
        """The year of each row."""
        return self.starts.astype("datetime64[m]").astype("datetime64[Y]").astype(np.int64) + EPOCH.year

    def within(self, years: Collection[int]) -> "Reading":
        """Return the rows of some years."""
        keep = np.isin(self.years, list(years))
        values = {name: column[keep] for name, column in self.values.items()}
        remarks = {name: column[keep] for name, column in self.remarks.items()}
        return dataclasses.replace(self, starts=self.starts[keep], values=values, remarks=remarks)

    def noting(self, *notes: str) -> "Reading":
        """Return this reading with more notes in its origin."""
        return dataclasses.replace(self, origin=self.origin.noting(*notes))

    def with_wind_from(self, height: float) -> "Reading":
        """Return this reading with its wind speed moved to 10 m from the height [m] at which it was measured."""
        speed = wind_at_height(self.values["wind_speed"], height)
        return dataclasses.replace(self, values={**self.values, "wind_speed": speed})

    def described(
        self, columns: Iterable[UnderstoodColumn] = (), clock: str = "", options: Iterable[str] = ()
    ) -> "Reading":
        """Return this reading with more of its `Understanding`."""
        known = self.understanding
        more = Understanding((*known.columns, *columns), clock or known.clock, known.options.union(options))
        return dataclasses.replace(self, understanding=more)


def lay_out(readings: Sequence[Reading]) -> Weather:
    """Put the rows of one place into whole days, leaving NaN where no file has a value.

    A first or last day that lacks up to three hours is kept, to be filled. One that lacks more is dropped, unless
    there is no other.
    """
    origin = joint_origin(readings)
    step = readings[0].step
    days, notes = _days_to_keep(readings, origin.name)
    length = len(days) * MINUTES_A_DAY // step
    elements = dict.fromkeys(element for reading in readings for element in reading.values)
    values = {element: np.full(length, np.nan) for element in elements}
    remarks = {element: np.zeros(length, dtype=np.int8) for element in elements}

    dropped = 0
    for reading in readings:
        positions = (reading.starts - days.start * MINUTES_A_DAY) // step
        inside = (positions >= 0) & (positions < length)
        dropped += int(np.count_nonzero(~inside))
        # A finished table that is read alone comes back unchanged, with the remarks of its empty cells too.
        keeps_every_remark = reading.origin.finished and len(readings) == 1
        for element, column in reading.values.items():
            given = inside & ~np.isnan(column)
            _refuse_disagreement(reading, element, given, values[element][positions[given]])
            values[element][positions[given]] = column[given]
            if element in reading.remarks:
                remarked = inside if keeps_every_remark else given
                remarks[element][positions[remarked]] = reading.remarks[element][remarked]
    if dropped:
        notes.append(Message("timeline.part_of_day_dropped", name=origin.name, rows=dropped))
    first_day = date_since_1970(days.start)
    return assemble(readings[0].site, origin.noting(*notes), first_day, step, values, remarks, copy=False)


def _days_to_keep(readings: Sequence[Reading], name: str) -> tuple[range, list[Message]]:
    """Return the days (since 1970) that the weather will have, and a note if none of them is whole."""
    step = readings[0].step
    begin = min(int(reading.starts[0]) for reading in readings)
    end = max(int(reading.starts[-1]) for reading in readings) + step
    covered = step * sum(len(reading.starts) for reading in readings)

    first_day = math.ceil((begin - _MOST_MINUTES_LACKING) / MINUTES_A_DAY)
    days = range(first_day, (end + _MOST_MINUTES_LACKING) // MINUTES_A_DAY)
    notes = []
    if not days:
        if covered < _FEWEST_MINUTES:
            raise InputError(Message("timeline.too_short", name=name, minutes=covered, begin=_as_text(begin)))
        days = range(begin // MINUTES_A_DAY, math.ceil(end / MINUTES_A_DAY))
        notes.append(Message("timeline.no_whole_day", name=name, hours=covered / 60))
    if lacks_most_rows(len(days) * MINUTES_A_DAY, covered):
        raise InputError(
            Message(
                "timeline.lacks_most_rows", name=name, first=date_since_1970(days[0]), last=date_since_1970(days[-1])
            )
        )
    if len(days) > LONGEST_DAYS:
        raise InputError(Message("timeline.too_long", name=name, years=LONGEST_YEARS))
    return days, notes


def _refuse_disagreement(reading: Reading, element: str, rows: Mask, from_other_files: Array) -> None:
    differs = np.abs(from_other_files - reading.values[element][rows]) > _SAME_VALUE
    if differs.any():
        stamp = _as_text(int(reading.starts[rows][differs.argmax()]) + reading.step)
        raise InputError(
            Message("timeline.files_disagree", name=reading.origin.name, element=element_name(element), time=stamp)
        )


def _as_text(minutes: int) -> str:
    return str(np.datetime64(minutes, "m"))


def joint_origin(readings: Sequence[Reading | Weather]) -> Origin:
    """Return one origin for the parts of one record, or refuse parts of different places or clocks.

    It is observed, or synthetic, only if all of them are.
    """
    first, *others = readings
    if not others:
        return first.origin
    for other in others:
        _refuse_mismatch(first, other)
    if len(others) == 1:
        name = Message("timeline.two_files", name=first.origin.name)
    else:
        name = Message("timeline.several_files", name=first.origin.name, others=len(others))
    origins = [reading.origin for reading in readings]
    is_of_one_nature = all(origin.nature == first.origin.nature for origin in origins)
    return dataclasses.replace(
        first.origin,
        name=name,
        nature=first.origin.nature if is_of_one_nature else "given",
        credit=joined_credits(origin.credit for origin in origins),
        notes=tuple(dict.fromkeys(note for origin in origins for note in origin.notes)),
        finished=False,
        files=tuple(path for origin in origins for path in origin.files),
    )


def _refuse_mismatch(one: Reading | Weather, other: Reading | Weather) -> None:
    """Refuse two files that cannot be parts of one record."""
    first, second = one.origin.name, other.origin.name
    if distance_km(one.site, other.site.latitude, other.site.longitude) > _FARTHEST_FILES_KM:
        raise InputError(
            Message(
                "timeline.different_places",
                first=first,
                second=second,
                first_place=one.site.name,
                second_place=other.site.name,
            )
        )
    if other.step != one.step or other.site.utc_offset != one.site.utc_offset:
        raise InputError(Message("timeline.different_clocks", first=first, second=second))
    if one.origin.typical != other.origin.typical:
        raise InputError(Message("timeline.typical_and_real", first=first, second=second))
