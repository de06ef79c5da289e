"""Reading the times of a logger's table, which may be in one column or in several."""

from collections.abc import Mapping

import numpy as np
import polars as pl

from eaplugin.errors import InputError
from eaplugin.formats.logger.labels import TIME_PARTS
from eaplugin.formats.logger.names import NamedColumn, first_column_as_time, listed
from eaplugin.ingest.stamps import EXCEL_DAY_OF_1970, parse_stamps, stamps_from_parts
from eaplugin.ingest.table import Table
from eaplugin.ingest.time_zones import Stamps, zone_in_label
from eaplugin.ingest.timeline import day_numbers, nominal_days
from eaplugin.messages import Message
from eaplugin.weather import SECONDS_A_DAY, Array, Integers

_WHOLE_DATE = r"\d[-/.年]\w+[-/.月]\d|^\d{8}"
_TIME_OF_DAY = r"^\d{1,2}[:時]"
_DATE_WITH_TIME = r"\d[-/.年]\w+[-/.月]\d+日?\W?[ T]\d{1,2}[:時]"
_MIDNIGHT = r"[ T]0?0:00(:00(\.0+)?)?$"
_ROWS_LOOKED_AT = 50
_FEWEST_CHANGES_OF_YEAR = 2  # of a typical year; one is more likely a typing error


def with_columns_of_time(table: Table, found: Mapping[str, NamedColumn]) -> dict[str, NamedColumn]:
    """Return the named columns with just those of time that are read, so that no other's label gives the zone."""
    elements = {name: column for name, column in found.items() if name not in TIME_PARTS}
    times = {name: column for name, column in found.items() if name in TIME_PARTS}
    taken = {column.position for column in found.values()}
    if not times and 0 not in taken:
        times["time"] = first_column_as_time(table.labels, [table.unit_row, *table.other_rows])

    for part in ("time", "date"):
        if part in times and _has_dates_with_times(table.cells.strings(times[part].position)[:_ROWS_LOOKED_AT]):
            return {part: times[part], **elements}

    if len(times) == 1 and (date := times.get("date") or times.get("time")):
        # One label may stand above both the date and the time of day.
        after = date.position + 1
        is_free = after < len(table.labels) and after not in taken
        if is_free and table.cells.strings(after)[:_ROWS_LOOKED_AT].str.contains(_TIME_OF_DAY).all():
            label = table.labels[after]
            times = {"date": date, "time": NamedColumn(after, label, zone=zone_in_label(label))}
    return times | elements


def _has_dates_with_times(cells: pl.Series) -> bool:
    has_only_midnights = cells.str.contains(_MIDNIGHT).all()
    return bool(cells[:1].str.contains(_DATE_WITH_TIME).any() and cells.is_unique().any() and not has_only_midnights)


def read_stamps(table: Table, found: Mapping[str, NamedColumn]) -> tuple[Stamps, bool]:
    """Return the times, and whether they are a typical year's: without a year, or with another in some months."""
    has_date_and_time = {"date", "time"} <= set(found)
    has_split_date = {"month", "day"} <= set(found) or {"year", "day_of_year"} <= set(found)
    has_whole_date = any(
        table.cells.strings(found[part].position)[:1].str.contains(_WHOLE_DATE).any()
        for part in ("date", "time")
        if part in found
    )
    if has_split_date and not has_date_and_time and not has_whole_date:
        stamps = _with_time_of_day(_days_from_parts(table, found), table, found)
        if "year" not in found:
            return stamps, True
    elif "date" in found and "time" not in found and "hour" in found and _has_only_numbers(table, found["hour"]):
        dates = parse_stamps(_in_every_row(table.cells.strings(found["date"].position)), table.cells.refuse)
        stamps = _with_time_of_day((dates.seconds // SECONDS_A_DAY).astype(np.int64), table, found)
    else:
        stamps = parse_stamps(stamps_as_text(table, found), table.cells.refuse)
    nominal = _in_one_year(stamps.seconds)
    return (stamps, False) if nominal is None else (stamps._replace(seconds=nominal), True)


def _has_only_numbers(table: Table, column: NamedColumn) -> bool:
    return bool(table.cells.strings(column.position)[:1].str.contains(r"^\d+(\.\d*)?$").all())


def _numbers(table: Table, found: Mapping[str, NamedColumn], part: str, count: int = 0) -> Array:
    """Return a part of the time, or `count` zeros if the table lacks it."""
    if part not in found:
        return np.zeros(count)
    return table.cells.numbers(found[part].position, repr(found[part].label))


def _days_from_parts(table: Table, found: Mapping[str, NamedColumn]) -> Integers:
    year, month, day = (_numbers(table, found, part) for part in ("year", "month", "day"))
    if "year" not in found:
        days, no_such_date = nominal_days(month, day)
    elif "month" in found and "day" in found:
        days, no_such_date = day_numbers(year, month, day)
    else:
        day_of_year = _numbers(table, found, "day_of_year")
        new_year, no_such_date = day_numbers(year, np.ones(len(year)), np.ones(len(year)))
        no_such_date |= ~np.isin(day_of_year, range(1, 367))
        days = new_year + np.where(no_such_date, 0, day_of_year - 1).astype(np.int64)
    table.cells.refuse(no_such_date, Message("logger.no_such_date"))
    return days


def _with_time_of_day(days: Integers, table: Table, found: Mapping[str, NamedColumn]) -> Stamps:
    """The time of day is in columns of hours and minutes, or in one as 13:05 or as 1305."""
    column = found.get("hour") or found.get("time")
    if column is not None and not _has_only_numbers(table, column):
        dates = pl.Series(days.astype("datetime64[D]")).dt.to_string()
        return parse_stamps(dates + " " + table.cells.strings(column.position), table.cells.refuse)
    hour = _numbers(table, found, "hour" if "hour" in found else "time", len(days))
    minute = _numbers(table, found, "minute", len(days)) + _numbers(table, found, "second", len(days)) / 60
    is_hours_and_minutes = "minute" not in found and (hour >= 100).mean() > 0.5
    if is_hours_and_minutes:
        hour, minute = np.divmod(hour, 100)
    return stamps_from_parts(days, hour, minute, table.cells.refuse)


def stamps_as_text(table: Table, found: Mapping[str, NamedColumn]) -> pl.Series:
    """Join the date and the time of day. If no label names either, they are taken from the first column."""
    time_of_day = "time" if "time" in found else "hour"
    texts = [table.cells.strings(found[part].position) for part in ("date", time_of_day) if part in found]
    if len(texts) == 2:
        date, time = texts
        if time[:1].str.contains(_WHOLE_DATE).any():
            return time
        date, time = _from_excel_numbers(_in_every_row(date), time)
        # A spreadsheet may show a date with its midnight.
        return date.str.replace(_MIDNIGHT, "") + " " + time.str.replace(r"^(\d\d)(\d\d)$", "$1:$2")
    if texts:
        return texts[0]
    if any(column.position == 0 for column in found.values()):
        raise InputError(Message("logger.no_time", name=table.name, labels=listed(table.labels)))
    return table.cells.strings(0)


def _in_every_row(dates: pl.Series) -> pl.Series:
    """Merged cells give a day's date only in its first row."""
    return dates.replace("", None).forward_fill().fill_null("")


def _from_excel_numbers(date: pl.Series, time: pl.Series) -> tuple[pl.Series, pl.Series]:
    """Write a date that is Excel's number of a day, and a time that is a part of a day, as text."""
    if date.str.contains(r"^[2-7][0-9]{4}$").all():
        date = (date.cast(pl.Int32) - EXCEL_DAY_OF_1970).cast(pl.Date).dt.to_string()
    part = time.cast(pl.Float64, strict=False)
    if not part.has_nulls() and part.is_between(0, 1).all() and time.str.contains(r"\.\d{3}").any():
        seconds = (part * SECONDS_A_DAY).round().cast(pl.Int64)
        hour, minute, second = (each.cast(pl.String) for each in (seconds // 3600, seconds // 60 % 60, seconds % 60))
        time = hour + ":" + minute + ":" + second
    return date, time


def _in_one_year(seconds: Array) -> Array | None:
    """Return nominal times if the rows run through one year's months, each month from a year of its own."""
    if np.count_nonzero(np.abs(np.diff(seconds)) > 300 * SECONDS_A_DAY) < _FEWEST_CHANGES_OF_YEAR:
        return None
    for seconds_back in (1, 0):  # midnight belongs to the day before it, or to the day after
        dates = ((seconds - seconds_back) // SECONDS_A_DAY).astype("datetime64[D]")
        months = dates.astype("datetime64[M]")
        month = months.astype(np.int64) % 12 + 1
        day = (dates - months).astype(np.int64) + 1
        days, _ = nominal_days(month.astype(np.float64), day.astype(np.float64))
        nominal: Array = seconds + (days - dates.astype(np.int64)) * SECONDS_A_DAY
        changes_within_a_month = (np.diff(months.astype(np.int64)) != 0) & (np.diff(month) == 0)
        if (np.diff(nominal) > 0).all() and not changes_within_a_month.any():
            return nominal
    return None
