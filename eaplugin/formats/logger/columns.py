"""Reading the values of a logger's table and their remarks, once the names of its columns are known."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import polars as pl

from eaplugin.errors import InputError
from eaplugin.formats.logger.codes import codes_in
from eaplugin.formats.logger.labels import TIME_PARTS, rain_window
from eaplugin.formats.logger.names import NamedColumn
from eaplugin.ingest.cells import Cells
from eaplugin.ingest.compass import COMPASS
from eaplugin.ingest.impossible import NINES, note_on_impossible
from eaplugin.ingest.intervals import RowTimes
from eaplugin.ingest.running_totals import amounts_of, is_running_total, may_be_daily_total, repeats_daily_sum
from eaplugin.ingest.table import Table
from eaplugin.ingest.understanding import UnderstoodColumn
from eaplugin.ingest.units import (
    FAHRENHEIT,
    FRACTION,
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
from eaplugin.physics import air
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
_FEWEST_DIRECTIONS_PAST_NORTH = 5
_VAPOUR_RANGE = (1, 10_000)  # Pa
#: The units that values cannot tell apart, the metric one first.
_METRIC_OR_IMPERIAL = {
    "wind_speed": ("m/s", "mph"),
    "precipitation": ("mm", "in"),
    "temp_dew": ("C", "F"),
    "temp_wet_bulb": ("C", "F"),
}


class Values(NamedTuple):
    """A table's elements in the glossary's units, how each column was read, and notes on that."""

    by_element: dict[str, Array]
    columns: list[UnderstoodColumn]
    notes: list[Message]


def read_values(table: Table, found: Mapping[str, NamedColumn], times: RowTimes, elevation: float) -> Values:
    """Read the elements of a table from a place at some elevation [m]."""
    named = {element: column for element, column in found.items() if element not in TIME_PARTS}
    values = Values({}, [], [])
    written = {}
    units = {}
    for element, column in named.items():
        if (degrees := _compass_degrees(element, column, table.cells)) is not None:
            values.by_element[element] = degrees
            continue
        named[element], numbers = _numbers_of(element, column, table.cells)
        written[element] = np.where(np.isin(numbers, _MISSING_CODES), np.nan, numbers)
        units[element] = _unit_of(table.name, element, named[element], _without_nines(written[element]))
    if units.get("wind_direction") == GLOSSARY_UNIT and _runs_past_north(written["wind_direction"]):
        directions = written["wind_direction"]
        written["wind_direction"] = np.where((directions >= -180) & (directions <= 540), directions % 360, directions)
        values.notes.append(Message("logger.past_north", name=table.name, label=named["wind_direction"].label))

    codes = codes_in(written, units, times.interval)
    for element, column in named.items():
        if element not in written:
            values.columns.append(UnderstoodColumn(column.label, element, Message("logger.compass_points")))
            continue
        if codes[element].any():
            values.notes.append(note_on_impossible(table.name, element, written[element], codes[element], times.ends))
        numbers = np.where(codes[element], np.nan, written[element])
        unit = units[element]
        shown: str = column.unit_as_written or Message("inspection.unit_not_stated", unit=spelling_of(element, unit))
        if element == "precipitation":
            values.notes.extend(_doubts_on_rain(table.name, column, unit, _without_nines(numbers), times))
        if _is_total(element, column, unit, _without_nines(numbers), times):
            numbers = amounts_of(_without_lone_codes(numbers), *times)
            shown = Message("inspection.running_total", unit=shown)
            values.notes.append(Message("checks.running_total", name=table.name, element=element_name(element)))
        values.by_element[element] = unit.convert(numbers, times.interval)
        values.columns.append(UnderstoodColumn(column.label, element, shown))
        if column.is_told_by_unit:
            values.notes.append(Message("logger.told_by_unit", name=table.name, label=column.label, element=element))

    values.notes.extend(_notes_on_unstated_units(table.name, named, units))
    return values._replace(by_element=_with_dew_point(values.by_element, elevation))


def _without_nines(numbers: Array) -> Array:
    return np.where(np.isin(numbers, _NINES_FROM_999), np.nan, numbers)


def _unit_of(table_name: str, element: str, column: NamedColumn, numbers: Array) -> Unit:
    """A humidity without "%" that stays within 0 and 1 is a fraction, also where its unit is given as "RH"."""
    known = numbers[numbers > 0]
    says_no_more_than_rh = element == "relative_humidity" and column.unit_as_written.casefold() in ("", "rh")
    if says_no_more_than_rh and len(known) and np.ptp(known) > 0 and np.percentile(known, 95) <= 1:
        return FRACTION
    return column.unit or unit_by_size(table_name, element, column.label, numbers)


def _runs_past_north(directions: Array) -> bool:
    """Some vanes count from -180 to 180 degrees, or from 0 to 540. A code for no value would be one number."""
    is_past_north = ((directions >= -180) & (directions < 0)) | ((directions > 360) & (directions <= 540))
    return len(np.unique(directions[is_past_north])) >= _FEWEST_DIRECTIONS_PAST_NORTH


def _doubts_on_rain(table_name: str, column: NamedColumn, unit: Unit, rain: Array, times: RowTimes) -> list[Message]:
    if column.is_running_total is not False and repeats_daily_sum(rain, *times):
        raise InputError(Message("logger.daily_sum", name=table_name, label=column.label))
    window = rain_window(column.label)
    if window and window < times.interval and unit.hours > 0:
        return [
            Message("logger.rain_sampled", name=table_name, label=column.label, window=window, interval=times.interval)
        ]
    is_undecided = column.is_running_total is None and unit.hours == 0
    if is_undecided and may_be_daily_total(rain, *times) and not _is_total("precipitation", column, unit, rain, times):
        return [
            Message("logger.may_be_total", name=table_name, label=column.label, unit=column.unit_as_written or "mm")
        ]
    return []


def _with_dew_point(by_element: Mapping[str, Array], elevation: float) -> dict[str, Array]:
    """Turn the measures of humidity that the glossary lacks into a dew point, unless there is one."""
    values = dict(by_element)
    if "humidity_ratio" in values:
        values.setdefault("temp_dew", dew_point_of_humidity_ratio(values.pop("humidity_ratio"), elevation))
    vapour = values.pop("vapour_pressure", None)
    wet_bulb = values.pop("temp_wet_bulb", None)
    if vapour is None and wet_bulb is not None and "temp_air" in values:
        dry, wet = (ELEMENTS["temp_air"].possible_only(each) for each in (values["temp_air"], wet_bulb))
        vapour = air.vapour_pressure_of_wet_bulb(dry, wet, air.standard_pressure(elevation))
    if vapour is not None and "relative_humidity" not in values:
        is_possible = (vapour >= _VAPOUR_RANGE[0]) & (vapour <= _VAPOUR_RANGE[1])
        values.setdefault("temp_dew", air.dew_point(np.where(is_possible, vapour, np.nan)))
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
    assumed = [
        f"{element}={ELEMENTS[element].unit}" for element in unstated if element not in ("temp_dew", "temp_wet_bulb")
    ]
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
