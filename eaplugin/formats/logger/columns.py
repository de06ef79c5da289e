"""Reading the columns of a logger's table, once their names are known: its times, its values and their remarks."""

from collections.abc import Mapping

import numpy as np
import polars as pl

from eaplugin.errors import InputError
from eaplugin.formats.logger.names import TIME_PARTS, NamedColumn
from eaplugin.formats.logger.table import Table
from eaplugin.ingest.cells import Cells
from eaplugin.ingest.stamps import parse_stamps, stamps_from_parts
from eaplugin.ingest.time_zones import Stamps, in_zone
from eaplugin.ingest.timeline import day_numbers
from eaplugin.ingest.units import COMPASS, dew_point_of_humidity_ratio, unit_by_size
from eaplugin.messages import Message
from eaplugin.weather import Array, Codes, Remark

#: What loggers and spreadsheets write for a missing value.
_BLANKS = ("NA", "N/A", "n/a", "#N/A", "null", "NULL", "None", "-", "--", "---", "----", "×", "///", "欠測", "*")
_MISSING_CODES = (-99999, -9999, -7999, -6999, -999.9, -999, -99.9, 9999.9, 99999, 999999)


def read_stamps(table: Table, found: Mapping[str, NamedColumn], users_zone: str | None) -> Stamps:
    """Read the times. Their zone is the one in the stamps themselves, or else the user's, or else a label's."""
    has_split_date = {"year", "month", "day"} <= set(found)
    has_date_and_time = {"date", "time"} <= set(found)
    if has_split_date and not has_date_and_time:
        stamps = _stamps_with_split_date(table.cells, found)
    else:
        stamps = parse_stamps(_stamps_as_text(table, found), table.cells.refuse)
    zones_in_labels = (found[part].zone for part in TIME_PARTS if part in found and found[part].zone)
    zone = users_zone or next(zones_in_labels, None)
    if zone and stamps.ahead is None:
        return in_zone(stamps.seconds, zone, table.cells.refuse)
    return stamps


def _stamps_with_split_date(cells: Cells, found: Mapping[str, NamedColumn]) -> Stamps:
    parts = {
        part: cells.numbers(found[part].position, repr(found[part].label))
        for part in ("year", "month", "day", "hour", "minute")
        if part in found
    }
    days, no_such_date = day_numbers(parts["year"], parts["month"], parts["day"])
    cells.refuse(no_such_date, Message("logger.no_such_date"))
    if "time" in found and "hour" not in found:
        dates = pl.Series(days.astype("datetime64[D]")).dt.to_string()
        stamps = parse_stamps(dates + " " + cells.strings(found["time"].position), cells.refuse)
        parts["hour"] = stamps.seconds / 3600 - days * 24
    zeros = np.zeros(len(days))
    return stamps_from_parts(days, parts.get("hour", zeros), parts.get("minute", zeros), cells.refuse)


def _stamps_as_text(table: Table, found: Mapping[str, NamedColumn]) -> pl.Series:
    """Join the date and the time of day. If no label names either, they are taken from the first column."""
    time_of_day = "time" if "time" in found else "hour"
    texts = [table.cells.strings(found[part].position) for part in ("date", time_of_day) if part in found]
    if len(texts) == 2:
        return texts[0] + " " + texts[1]
    if texts:
        return texts[0]
    if any(column.position == 0 for column in found.values()):
        raise InputError(Message("logger.no_time", name=table.name))
    return table.cells.strings(0)


def read_values(table: Table, found: Mapping[str, NamedColumn], interval: float, elevation: float) -> dict[str, Array]:
    """Read the elements in the glossary's units, from rows `interval` minutes apart at an elevation [m]."""
    values = {
        element: _read_element(table, element, column, interval)
        for element, column in found.items()
        if element not in TIME_PARTS
    }
    if "humidity_ratio" in values:
        values.setdefault("temp_dew", dew_point_of_humidity_ratio(values.pop("humidity_ratio"), elevation))
    return values


def _read_element(table: Table, element: str, column: NamedColumn, interval: float) -> Array:
    if element == "wind_direction":
        words = table.cells.strings(column.position).str.to_uppercase()
        if words.is_in(list(COMPASS)).any():
            return _compass_degrees(words, table.cells)
    values = table.cells.numbers(column.position, repr(column.label), _BLANKS)
    values = np.where(np.isin(values, _MISSING_CODES), np.nan, values)
    unit = column.unit or unit_by_size(table.name, element, column.label, values)
    return unit.convert(values, interval)


def _compass_degrees(words: pl.Series, cells: Cells) -> Array:
    is_known = words.is_in([*COMPASS, "", *_BLANKS]).to_numpy()
    cells.refuse(~is_known, Message("logger.not_a_compass_point"), words)
    return words.replace_strict(COMPASS, default=None, return_dtype=pl.Float64).to_numpy()


def read_remarks(table: Table, label: str) -> Codes:
    """Read a column of remarks from an export that has lost its heading, so that synthesized values stay so."""
    codes = np.nan_to_num(table.cells.numbers(table.labels.index(label), repr(label)))
    table.cells.refuse(~np.isin(codes, list(Remark)), Message("logger.not_a_remark"))
    return codes.astype(np.int8)
