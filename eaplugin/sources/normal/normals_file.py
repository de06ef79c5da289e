"""Reading a user's own monthly normals: a line of column names, and twelve rows."""

import calendar
import re
import unicodedata
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from eaplugin.errors import InputError
from eaplugin.ingest.compass import COMPASS
from eaplugin.ingest.text import Text, read_text
from eaplugin.messages import Message
from eaplugin.physics.wind import COMPASS_POINTS
from eaplugin.sources.normal.normals import Normals
from eaplugin.weather import Array


class _Column(NamedTuple):
    """A column's possible range and its other names. A unit that a file states must match `unit_pattern`."""

    lowest: float
    highest: float
    other_names: str
    unit: str = ""
    unit_pattern: str = ".*"  # without case, blanks or degree signs


_COLUMNS = {
    "month": _Column(1, 12, "月"),
    "temp_mean": _Column(-40, 40, "temperature temp temp_air 平均気温 気温", "C", r"(deg)?c"),
    "temp_max": _Column(-40, 50, "temperature_max 日最高気温 最高気温", "C", r"(deg)?c"),
    "temp_min": _Column(-50, 40, "temperature_min 日最低気温 最低気温", "C", r"(deg)?c"),
    "relative_humidity": _Column(15, 97, "humidity moisture rh 相対湿度 平均湿度 湿度"),
    "pressure": _Column(500, 110000, "pressure_hpa air_pressure_land 現地気圧 気圧", "hPa, Pa", r"h?pa|mb(ar)?"),
    "daily_mj": _Column(
        0.3, 35, "global_solar_radiation radiation 全天日射量 日射量", "MJ/m2/day", r"mj(?!.*(month|月)).*"
    ),
    "precipitation": _Column(0, 2500, "rain 降水量", "mm/month", r"mm(/month|/月)?"),
    "wind_speed": _Column(0.1, 25, "平均風速 風速", "m/s", r"m/s(ec)?|ms-1"),
    "wind_direction": _Column(0, 360, "最多風向 風向"),
    "sunshine": _Column(0, 500, "日照時間", "hours/month", r"(h|hrs?|hours?|時間?)(/month|/月)?"),
}
_NAME_OF = {label: name for name, column in _COLUMNS.items() for label in (name, *column.other_names.split())}
_MONTH_NUMBERS = {
    names[number].casefold(): number for names in (calendar.month_abbr, calendar.month_name) for number in range(1, 13)
}
_DIRECTIONS = {point.casefold(): degrees for point, degrees in COMPASS.items()}
#: The words that a column may have in place of numbers.
_WORDS: Mapping[str, Mapping[str, float]] = {"month": _MONTH_NUMBERS, "wind_direction": _DIRECTIONS}
_STATISTICS = ("mean", "average", "total", "max", "min")  # they stand where a unit could
_MOST_HECTOPASCALS = 2000


def read_normals(path: Path) -> Normals:
    """Read the columns that a user's file has. Empty columns, and rows of units or for the year, are left out."""
    text = read_text(path)
    lines = [[_plain(cell) for cell in text.fields(index)] for index in range(len(text.lines))]
    header = _header_index(path, lines)
    rows = {index: lines[index] for index in range(header + 1, len(lines)) if _is_month(text, lines[index])}
    positions = _positions(path, lines[header], header)
    if len(rows) != 12:
        raise InputError(Message("normals_file.not_twelve_rows", file=path.name, rows=len(rows)))

    labels = text.fields(header)
    unit_row = text.fields(header + 1) if header + 1 < min(rows) else []
    normals = {}
    for name, position in positions.items():
        in_brackets = re.findall(r"[(\[](.*?)[)\]]", unicodedata.normalize("NFKC", labels[position]))
        for unit in (*in_brackets, *unit_row[position : position + 1]):
            _check_unit(path, name, unit)
        cells = {index: row[position] if position < len(row) else "" for index, row in rows.items()}
        if any(cell.strip("/-") for cell in cells.values()):  # JMA writes /// and --- for no value
            normals[name] = _numbers(path, text, name, cells)

    months = normals.pop("month", np.arange(1, 13))
    if sorted(months) != list(range(1, 13)):
        raise InputError(Message("normals_file.months_not_once", file=path.name))
    if "wind_direction" in normals and np.isin(normals["wind_direction"], range(1, COMPASS_POINTS + 1)).all():
        raise InputError(Message("normals_file.numbered_points", file=path.name))
    if "pressure" in normals:
        pressure = normals["pressure"]
        normals["pressure"] = np.where(pressure < _MOST_HECTOPASCALS, 100 * pressure, pressure)
    return {name: values[np.argsort(months)] for name, values in normals.items()}


def _plain(cell: str) -> str:
    """Drop a unit in brackets, and the @ with which JMA marks a reference value."""
    cell = re.sub(r"\s*[(\[].*|\s*@$", "", unicodedata.normalize("NFKC", cell))
    return cell.casefold().replace(" ", "_")


def _is_month(text: Text, cells: list[str]) -> bool:
    return any(np.isfinite(text.number(cell)) for cell in cells) and cells[0] not in ("年", "year")


def _header_index(path: Path, lines: list[list[str]]) -> int:
    for index, cells in enumerate(lines):
        if sum(cell in _NAME_OF for cell in cells) >= 2:
            return index
    raise InputError(Message("normals_file.no_header", file=path.name, columns=list(_COLUMNS)))


def _positions(path: Path, labels: list[str], index: int) -> dict[str, int]:
    named = [(_NAME_OF[label], position) for position, label in enumerate(labels) if label in _NAME_OF]
    if len(dict(named)) < len(named):
        raise InputError(Message("normals_file.element_twice", file=path.name, line=index + 1))
    return dict(named)


def _numbers(path: Path, text: Text, name: str, cells: Mapping[int, str]) -> Array:
    """Return a column's twelve values. `cells` holds their texts by the index of their lines."""
    words = _WORDS.get(name, {})
    lowest, highest = _COLUMNS[name].lowest, _COLUMNS[name].highest
    values = []
    for index, cell in cells.items():
        value = words.get(cell, text.number(cell.removesuffix("月")))
        if not lowest <= value <= highest:
            raise InputError(
                Message(
                    "normals_file.out_of_range",
                    file=path.name,
                    line=index + 1,
                    element=name,
                    lowest=lowest,
                    highest=highest,
                    found=cell,
                )
            )
        values.append(value)
    return np.array(values, dtype=np.float64)


def _check_unit(path: Path, name: str, written: str) -> None:
    """Refuse a unit other than ours. Words such as 平均 or mean are no units."""
    unit = re.sub(r"[\s°()\[\]]", "", unicodedata.normalize("NFKC", written)).casefold()
    is_unit = re.search(r"[a-z/]", unit) and unit not in _STATISTICS
    column = _COLUMNS[name]
    if is_unit and not re.fullmatch(column.unit_pattern, unit):
        raise InputError(
            Message("normals_file.other_unit", file=path.name, element=name, unit=column.unit, found=written)
        )
