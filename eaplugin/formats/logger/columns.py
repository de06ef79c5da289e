"""Reading the values of a logger's table and their remarks, once the names of its columns are known."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import polars as pl

from eaplugin.errors import InputError
from eaplugin.formats.logger.labels import TIME_PARTS
from eaplugin.formats.logger.names import NamedColumn
from eaplugin.ingest.cells import Cells
from eaplugin.ingest.compass import COMPASS
from eaplugin.ingest.impossible import NINES
from eaplugin.ingest.intervals import RowTimes
from eaplugin.ingest.running_totals import amounts_of, is_running_total, repeats_daily_sum
from eaplugin.ingest.table import Table
from eaplugin.ingest.understanding import UnderstoodColumn
from eaplugin.ingest.units import (
    FAHRENHEIT,
    GLOSSARY_UNIT,
    INCHES_OF_MERCURY,
    Unit,
    dew_point_of_humidity_ratio,
    spelling_of,
    unit_by_size,
    unit_called,
)
from eaplugin.messages import Message
from eaplugin.messages.elements import element_name
from eaplugin.weather import ELEMENTS, Array, Codes, Remark

_WORDS_FOR_NO_VALUE = (
    *("na", "n/a", "n.a.", "nd", "null", "none", "missing", "no data", "nodata", "invalid"),
    *("err", "error", "over", "under", "burnout", "off", "open"),
)
#: What loggers and spreadsheets write for a missing value or a sensor's fault.
_BLANKS = (
    *(spell(word) for word in _WORDS_FOR_NO_VALUE for spell in (str.lower, str.upper, str.title, str.capitalize)),
    *("#N/A", "#VALUE!", "#DIV/0!", "#NUM!", "#REF!", "×", "欠測", "欠損", "未測定", "異常", "エラー", "M"),
    *("E0", "E1", "E2", "E3", "--.-", "---.-", "-.-", "--.--", "\uff0d", "\u2014", "\u2015", "+OVER", "-OVER"),
    *(sign * count for sign in "-*+/#" for count in range(1, 9)),
)
_NUMBER_WITH_UNIT = r"^(?<number>[+-]?[0-9]{1,9}(?:\.[0-9]+)?)\s*(?<unit>[^\d\s.,].*)$"
_MISSING_CODES = (-99999, -9999, -7999, -6999, -999.9, -999, -888.88, -99.9, 9999.9, 99999, 999999)
#: These are left out while a column's unit, and whether it is a total, are judged.
_NINES_FROM_999 = tuple(code for code in NINES if code >= 999)
#: The units that values cannot tell apart, the metric one first.
_METRIC_OR_IMPERIAL = {"wind_speed": ("m/s", "mph"), "precipitation": ("mm", "in"), "temp_dew": ("C", "F")}


class Values(NamedTuple):
    """A table's elements in the glossary's units, how each column was read, and notes on that."""

    by_element: dict[str, Array]
    columns: list[UnderstoodColumn]
    notes: list[Message]


def read_values(table: Table, found: Mapping[str, NamedColumn], times: RowTimes, elevation: float) -> Values:
    """Read the elements of a table from a place at some elevation [m]."""
    named = {element: column for element, column in found.items() if element not in TIME_PARTS}
    values = Values({}, [], [])
    units = {}
    for element, column in named.items():
        if (degrees := _compass_degrees(element, column, table.cells)) is not None:
            values.by_element[element] = degrees
            values.columns.append(UnderstoodColumn(column.label, element, Message("logger.compass_points")))
            continue
        column, numbers = _numbers_of(element, column, table.cells)
        named[element] = column
        numbers = np.where(np.isin(numbers, _MISSING_CODES), np.nan, numbers)
        without_codes = np.where(np.isin(numbers, _NINES_FROM_999), np.nan, numbers)
        unit = units[element] = column.unit or unit_by_size(table.name, element, column.label, without_codes)
        shown: str = column.unit_as_written or Message("inspection.unit_not_stated", unit=spelling_of(element, unit))
        if (
            element == "precipitation"
            and column.is_running_total is not False
            and repeats_daily_sum(without_codes, *times)
        ):
            raise InputError(Message("logger.daily_sum", name=table.name, label=column.label))
        if _is_total(element, column, unit, without_codes, times):
            numbers = amounts_of(_without_lone_codes(numbers), *times)
            shown = Message("inspection.running_total", unit=shown)
            values.notes.append(Message("checks.running_total", name=table.name, element=element_name(element)))
        values.by_element[element] = unit.convert(numbers, times.interval)
        values.columns.append(UnderstoodColumn(column.label, element, shown))
        if column.is_told_by_unit:
            values.notes.append(Message("logger.told_by_unit", name=table.name, label=column.label, element=element))

    values.notes.extend(_notes_on_unstated_units(table.name, named, units))
    if "humidity_ratio" in values.by_element:
        dew_point = dew_point_of_humidity_ratio(values.by_element.pop("humidity_ratio"), elevation)
        values.by_element.setdefault("temp_dew", dew_point)
    return values


def _numbers_of(element: str, column: NamedColumn, cells: Cells) -> tuple[NamedColumn, Array]:
    """Read a column of numbers. If each has the same unit after it, as in "75.4 °F", the column gets that unit."""
    try:
        return column, cells.numbers(column.position, repr(column.label), _BLANKS)
    except InputError:
        strings = cells.strings(column.position)
        parts = strings.str.extract_groups(_NUMBER_WITH_UNIT).struct.unnest()
        written = parts["unit"].drop_nulls().unique().to_list()
        unit = unit_called(element, written[0]) if len(written) == 1 else None
        has_other_text = (parts["unit"].is_null() & ~strings.is_in(["", *_BLANKS])).any()
        if unit is None or has_other_text or column.unit not in (None, unit):
            raise
        return column._replace(unit=unit, unit_as_written=written[0]), parts["number"].cast(pl.Float64).to_numpy()


def _is_total(element: str, column: NamedColumn, unit: Unit, numbers: Array, times: RowTimes) -> bool:
    """Only an amount can be counted up: rain, sunshine or energy, but no rate."""
    if column.is_running_total is not None:
        return column.is_running_total
    is_energy = unit.hours < 0
    is_sum = element in ELEMENTS and ELEMENTS[element].kind == "sum" and unit.hours == 0
    may_never_rest = is_energy or element == "sunshine_duration"
    return (is_energy or is_sum) and is_running_total(_without_lone_codes(numbers), *times, may_never_rest)


def _without_lone_codes(totals: Array) -> Array:
    """A total may pass through 999.9 on its way. As a code for no value, 999.9 is followed by less."""
    known = np.flatnonzero(~np.isin(totals, NINES) & (totals >= 0))
    if not len(known):
        return totals
    next_value = totals[known[np.searchsorted(known, np.arange(len(totals))).clip(0, len(known) - 1)]]
    last_value = totals[known[(np.searchsorted(known, np.arange(len(totals))) - 1).clip(0)]]
    is_code = np.isin(totals, NINES) & ((totals > next_value) | (totals < last_value))
    return np.where(is_code | (totals < 0), np.nan, totals)


def _notes_on_unstated_units(
    table_name: str, named: Mapping[str, NamedColumn], units: Mapping[str, Unit]
) -> list[Message]:
    """Name the units that were assumed. Beside imperial units, a metric one is not assumed."""
    unstated = [
        element
        for element in _METRIC_OR_IMPERIAL
        if units.get(element) == GLOSSARY_UNIT and named[element].unit is None
    ]
    # A label that is eaplugin's own name has eaplugin's unit, and a Japanese table is metric.
    unstated = [each for each in unstated if named[each].label != each and named[each].label.isascii()]
    if unstated and {FAHRENHEIT, INCHES_OF_MERCURY}.intersection(units.values()):
        element = unstated[0]
        metric, imperial = _METRIC_OR_IMPERIAL[element]
        label = named[element].label
        raise InputError(
            Message("units.in_doubt", name=table_name, label=label, units=[metric], last=imperial, element=element)
        )
    temperature = named.get("temp_air")
    if temperature and temperature.unit is None and unstated and units["temp_air"] == GLOSSARY_UNIT:
        unstated.insert(0, "temp_air")
    assumed = [f"{element}={ELEMENTS[element].unit}" for element in unstated if element != "temp_dew"]
    return [Message("logger.units_assumed", name=table_name, units=assumed)] if assumed else []


def _compass_degrees(element: str, column: NamedColumn, cells: Cells) -> Array | None:
    """Return a wind direction that is written in words, or None for any other column."""
    if element != "wind_direction":
        return None
    words = cells.strings(column.position).str.normalize("NFKC").str.to_uppercase()
    if not words.is_in(list(COMPASS)).any():
        return None
    is_known = words.is_in([*COMPASS, "", "NAN", *_BLANKS]).to_numpy()
    cells.refuse(~is_known, Message("logger.not_a_compass_point"), words)
    return words.replace_strict(COMPASS, default=None, return_dtype=pl.Float64).to_numpy()


def read_remarks(table: Table, label: str) -> Codes:
    """Read a column of remarks from an export that has lost its heading, so that synthesized values stay so."""
    codes = np.nan_to_num(table.cells.numbers(table.labels.index(label), repr(label)))
    table.cells.refuse(~np.isin(codes, list(Remark)), Message("logger.not_a_remark"))
    return codes.astype(np.int8)
