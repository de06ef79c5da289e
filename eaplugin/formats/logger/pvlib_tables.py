"""The tables that pvlib.iotools makes of EPW, TMY3 and TMY2 files.

They keep their file's columns, units and missing codes, and a typical year's months keep their different years. Their
index stands at the hour's start (EPW, TMY2) or end (TMY3), so the file's own columns of time are read in its place.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
import polars as pl

from eaplugin.errors import InputError
from eaplugin.formats.common.dates import new_years_passed, nominal_years
from eaplugin.formats.epw import vendor
from eaplugin.formats.epw.fields import FIELDS, without_missing
from eaplugin.formats.epw.reader import remarks_in
from eaplugin.formats.logger.pvlib_columns import (
    EPW,
    EPW_LABELS,
    EPW_REMARKS,
    TMY2,
    TMY3,
    TMY3_DATE,
    TMY3_MISSING,
    TMY3_TIME,
    PvlibColumn,
)
from eaplugin.formats.tmy3 import only_hourly_rain
from eaplugin.ingest.cells import Cells
from eaplugin.ingest.reading import Layout
from eaplugin.ingest.table import Table
from eaplugin.ingest.time_zones import standard_offset
from eaplugin.ingest.timeline import Reading, day_numbers
from eaplugin.ingest.units import DECIMALS
from eaplugin.messages import Message
from eaplugin.provenance import Origin
from eaplugin.weather import (
    ELEMENTS,
    MINUTES_A_DAY,
    NOMINAL_LEAP_YEAR,
    STEPS,
    Array,
    Codes,
    Integers,
    Remark,
    Site,
)

_TIME_PARTS = ("year", "month", "day", "hour")
#: How many of pvlib's own labels show an EPW's table. A logger may use one or two of them too.
_FEWEST_EPW_LABELS = 3


class _Calendar(NamedTuple):
    """Each row's date, and the hour (1 to 24) in which it ends."""

    year: Array
    month: Array
    day: Array
    hour: Array


def recognised_columns(table: Table) -> Mapping[str, PvlibColumn] | None:
    """Return what the labels mean if a table is one of pvlib's, or a part of one that has its columns of time."""
    labels = set(table.labels)
    if {TMY3_DATE, TMY3_TIME} <= labels:
        return TMY3
    if not set(_TIME_PARTS) <= labels:
        return None
    if {"DryBulb", "DewPoint"} & labels and {"DryBulbSource", "RHum", "Wspd"} & labels:
        return TMY2
    if len({EPW_REMARKS, *EPW_LABELS} & labels) >= _FEWEST_EPW_LABELS:
        return EPW
    has_no_other_label = labels <= {"", *_TIME_PARTS, "minute", *EPW}
    return EPW if has_no_other_label and _index_opens_the_hours(table) else None


def read_pvlib_table(
    table: Table, columns: Mapping[str, PvlibColumn], layout: Layout, find_site: Callable[[float | None], Site]
) -> Reading:
    """Read a table whose format fixes its units and stamps. The user may still choose columns, or give the zone."""
    if layout.units:
        raise InputError(Message("pvlib.units_are_fixed", name=table.name))
    columns = _with_users_columns(table, columns, layout.columns)
    zone = layout.time_zone or _zone_of_index(table)
    ahead = standard_offset(zone, table.cells.refuse) if zone else None  # weather files are in standard time
    site = find_site(ahead)

    values = {}
    for position, label in enumerate(table.labels):
        if label in columns:
            values[columns[label].element] = _converted(table.cells.numbers(position, repr(label)), columns[label])
    if "precipitation" in values:
        values["precipitation"] = only_hourly_rain(table, values["precipitation"])
    starts, step, is_typical = _times(table)
    if ahead is not None:
        starts = starts + round(60 * (site.utc_offset - ahead))
    origin = Origin(table.name, "given", Message("pvlib.credit"), is_typical, japanese_holidays=site.country == "JPN")
    absent = {element: np.full(len(starts), np.nan) for element in FIELDS}
    return vendor.corrected(Reading(site, origin, step, starts, absent | values, _remarks(table)))


def _with_users_columns(
    table: Table, columns: Mapping[str, PvlibColumn], users_labels: Mapping[str, str]
) -> dict[str, PvlibColumn]:
    """Take elements from the labels that the user gives them. A label of pvlib's keeps its unit and missing code."""
    chosen = {label: column for label, column in columns.items() if column.element not in users_labels}
    for element, label in users_labels.items():
        if label and label not in table.labels:
            raise InputError(Message("pvlib.no_column", name=table.name, label=label))
        if label and element in ELEMENTS:
            chosen[label] = columns.get(label, PvlibColumn(element))._replace(element=element)
    return chosen


def _has_index(table: Table) -> bool:
    return not table.labels[0]


def _hours_of_index(table: Table) -> Array:
    hours = table.cells.strings(0).str.slice(len("2020-07-21 "), 2)
    return hours.cast(pl.Float64, strict=False).to_numpy()


def _index_opens_the_hours(table: Table) -> bool:
    if not _has_index(table):
        return False
    ending_hours = table.cells.strings(table.labels.index("hour")).cast(pl.Float64, strict=False).to_numpy()
    return bool((_hours_of_index(table) == ending_hours - 1).all())


def _zone_of_index(table: Table) -> str | None:
    """Return the file's time zone, such as "+09:00", unless the index has lost it or was converted to another."""
    if not _has_index(table):
        return None
    zone = table.cells.strings(0).head(1).str.extract(r"([+-]\d\d:\d\d)$").item()
    if TMY3_TIME in table.labels:
        is_as_read = _hours_of_index(table)[0] == _calendar(table).hour[0] % 24
    else:
        is_as_read = _index_opens_the_hours(table)
    return str(zone) if zone and is_as_read else None


def _converted(numbers: Array, column: PvlibColumn) -> Array:
    numbers = without_missing(column.element, numbers, column.missing)
    return np.where(numbers == TMY3_MISSING, np.nan, np.round(numbers / column.factor, DECIMALS))


def _calendar(table: Table) -> _Calendar:
    labels, cells = table.labels, table.cells
    if TMY3_DATE in labels:
        text = cells.strings(labels.index(TMY3_DATE)) + " " + cells.strings(labels.index(TMY3_TIME))
        parts = text.str.extract_groups(r"^(\d+)/(\d+)/(\d{4}) (\d+):00").struct.unnest().cast(pl.Float64)
        month, day, year, hour = (part.to_numpy() for part in parts)
        return _Calendar(year, month, day, hour)
    year, month, day, hour = (cells.numbers(labels.index(part), repr(part)) for part in _TIME_PARTS)
    return _Calendar(np.where(year < 100, year + 1900, year), month, day, hour)  # TMY2's years have two digits


def _times(table: Table) -> tuple[Integers, int, bool]:
    """Return each row's start in minutes since 1970, the step, and whether the table is a typical year."""
    cells = table.cells
    year, month, day, hour = _calendar(table)
    cells.refuse(~np.isin(hour, range(25)), Message("pvlib.no_such_hour"))
    days_in_leap_year, no_such_day = day_numbers(np.full(len(year), float(NOMINAL_LEAP_YEAR)), month, day)
    cells.refuse(no_such_day, Message("pvlib.no_such_day"))
    step, within_hour = _within_the_hour(days_in_leap_year * 24 + hour, cells)
    within_day = (hour.astype(np.int64) - 1) * 60 + within_hour

    days, no_such_date = day_numbers(year, month, day)
    starts = days * MINUTES_A_DAY + within_day
    years_passed = new_years_passed(month)
    years_follow_on = not no_such_date.any() and (year == year[0] + years_passed).all()
    # A typical year that pvlib was told to date in a leap year has no 29 February.
    from_february_28_to_march = (month[:-1] == 2) & (day[:-1] == 28) & (month[1:] == 3)
    skips_a_day = np.diff(starts) == MINUTES_A_DAY + step
    lacks_leap_day = not years_passed.any() and (from_february_28_to_march & skips_a_day).any()

    is_typical = bool(lacks_leap_day or not years_follow_on)
    if is_typical:
        days, _ = day_numbers(nominal_years(month, day), month, day)
        starts = days * MINUTES_A_DAY + within_day
    cells.refuse(np.diff(starts, prepend=starts[0] - step) <= 0, Message("pvlib.goes_back"))
    return starts, step, is_typical


def _within_the_hour(hours: Array, cells: Cells) -> tuple[int, Integers]:
    """Return the step and each row's start in its hour. pvlib gives all rows of a sub-hourly EPW their hour's stamp."""
    first_rows = np.flatnonzero(np.diff(hours, prepend=np.nan) != 0)
    rows_by_hour = np.diff(first_rows, append=len(hours))
    usual_rows = int(np.bincount(rows_by_hour).argmax())
    uneven = (rows_by_hour != usual_rows) | (usual_rows not in STEPS)
    cells.refuse(np.repeat(uneven, rows_by_hour), Message("pvlib.uneven_hour"))
    step = 60 // usual_rows
    return step, np.arange(len(hours)) % usual_rows * step


def _remarks(table: Table) -> dict[str, Codes]:
    """Return the remarks of an EPW that eaplugin wrote. Other rows count as observed."""
    if EPW_REMARKS not in table.labels:
        return {}
    return remarks_in(table.cells.strings(table.labels.index(EPW_REMARKS)), unstated=Remark.OBSERVED)
