"""The hourly CSV of JMA's download service.

    ダウンロードした時刻:2025/01/01 00:00:00

    ,東京,東京,東京,東京,東京,東京                                           the station of each column
    年月日時,気温(℃),気温(℃),風速(m/s),風速(m/s),風速(m/s),風速(m/s)          its element
    ,,,,,風向,風向                                                           only with wind: which are its direction
    ,,品質情報,,品質情報,,品質情報                                           which columns describe a value
    2020/1/1 1:00:00,4.1,8,2.5,8,北西,8

Its stamps end the hour, in JST. Radiation, rain and sunshine are the hour's totals. It names its stations but not
their positions, so the result here is a bare table, with wind and pressure at the instruments' own heights.
"""

import csv
import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

import numpy as np
import polars as pl

from eaplugin.errors import InputError
from eaplugin.ingest.compass import JAPANESE_COMPASS
from eaplugin.ingest.text import Rows, Text
from eaplugin.ingest.timeline import day_numbers
from eaplugin.messages import Message
from eaplugin.physics import air
from eaplugin.weather import MINUTES_A_DAY, Array, Integers

#: JMA's element, our column, and the factor from its unit to ours.
_ELEMENTS = {
    "気温": ("temp_air", 1.0),
    "露点温度": ("temp_dew", 1.0),
    "相対湿度": ("relative_humidity", 1.0),
    "現地気圧": ("pressure", 100.0),  # hPa
    "日射量": ("ghi", 1e6 / 3600),  # MJ/m2 in the hour
    "全天日射量": ("ghi", 1e6 / 3600),
    "風速": ("wind_speed", 1.0),
    "風向": ("wind_direction", 1.0),
    "降水量": ("precipitation", 1.0),
    "日照時間": ("sunshine_duration", 3600.0),  # hours
    "積雪": ("snow_depth", 1.0),
    "雲量": ("total_sky_cover", 1.0),
    "視程": ("visibility", 1.0),
    "蒸気圧": ("vapour_pressure", 100.0),  # hPa
}
_DIRECTION = "風向"
_SUNSHINE = "日照時間"
#: Cloud cover in tenths. "0+" is a little cloud, and "10-" is overcast with a gap.
_CLOUD_COVER = {"0+": 0.0, "10-": 10.0} | {
    written: float(tenths) for tenths in range(11) for written in (f"{tenths}", f"{tenths}.0")
}
_WRITTEN_IN_WORDS = {_DIRECTION: JAPANESE_COMPASS, "雲量": _CLOUD_COVER}
_NO_VALUE = ("×", "///", "#")
_DID_NOT_OCCUR = "--"  # no rain, no snow

#: The position of each of an element's columns, under its attribute.
_ElementColumns: TypeAlias = dict[str, int]
_VALUE = ""
_QUALITY = "品質情報"
_GOOD_QUALITY = (8, 5)  # normal, and nearly so

#: Year, month, day and hour in one cell. A spreadsheet may have dropped the seconds, or the whole time at midnight.
_STAMP = r"^(\d{4})[-/.年](\d{1,2})[-/.月](\d{1,2})日?(?:[ T]*(\d{1,2})(?:時|:00(?::00)?))?$"
#: The line of elements is looked for among this many lines, and the words that only JMA writes among fewer.
_LINES_WITH_ELEMENTS = 30
_LINES_WITH_JMA_WORDS = 12
#: A spreadsheet may drop the empty cells at a row's end. An element has up to this many after its value.
_MOST_ATTRIBUTES = 3
_LEAST_VAPOUR_PRESSURE = 1  # Pa; 0.0 hPa would have no dew point


class JmaTable(NamedTuple):
    """One station's hourly columns in the glossary's units, and the start of each hour in minutes since 1970."""

    starts: Integers
    values: dict[str, Array]


def is_jma(text: Text) -> bool:
    """Say whether a text looks like a download from JMA, of any interval."""
    top = "".join(text.lines[:_LINES_WITH_JMA_WORDS])
    if "ダウンロードした時刻" in top or "均質番号" in top:
        return True
    # A logger's file may start with 年月日時 too, but has no line that names the station of each column.
    element_line = _find_element_line(text)
    if element_line is None:
        return False
    stations = _fields_above(text, element_line)
    return len(stations) > 1 and stations[0] == ""


class JmaFile:
    """A download, which may hold several stations."""

    def __init__(self, text: Text) -> None:
        self._text = text
        element_line = _find_element_line(text)
        if element_line is None:
            raise InputError(Message("jma.no_element_line", name=text.name))
        if element_line == 0:
            raise InputError(Message("jma.no_station_line", name=text.name))
        elements = [unicodedata.normalize("NFKC", cell) for cell in text.fields(element_line)]
        self._element_line = element_line
        self._width = len(elements)
        self._time_columns = _count_time_columns(text.name, elements)
        attribute_lines = _attribute_lines(text, element_line)
        self._first_row = element_line + 1 + len(attribute_lines)

        self._columns: dict[str, dict[str, _ElementColumns]] = {}  # by station, and then by element
        stations = _fields_above(text, element_line)
        for column in range(self._time_columns, min(len(stations), len(elements))):
            labels = [cells[column] for cells in attribute_lines if column < len(cells) and cells[column]]
            element, attribute = _element_and_attribute(elements[column], labels)
            if element in _ELEMENTS:
                of_station = self._columns.setdefault(stations[column], {})
                of_station.setdefault(element, {}).setdefault(attribute, column)
        if not self._columns:
            raise InputError(Message("jma.no_elements", name=text.name, first=element_line, second=element_line + 1))

    @property
    def stations(self) -> list[str]:
        """The stations' names as the file spells them."""
        return list(self._columns)

    def elements(self, station: str) -> list[str]:
        """Return JMA's names of the elements that the file has columns for."""
        return list(self._columns[station])

    @property
    def first_line(self) -> str:
        """The line that gives the time of the download."""
        return self._text.lines[0]

    def cells(self) -> tuple[list[list[str]], list[list[str]]]:
        """Return the cells of the heading lines, from the stations on, and those of the rows."""
        text = self._text
        headings = [
            _fields_above(text, self._element_line),
            *map(text.fields, range(self._element_line, self._first_row)),
        ]
        lines = filter(None, text.every_line()[self._first_row :])
        return headings, list(csv.reader(lines, delimiter=text.separator))

    def hour_starts(self) -> Integers:
        """Return the start of each row's hour, in minutes since 1970."""
        return self._hour_starts(Rows(self._text, self._first_row, self._width))

    def table(self, station: str) -> JmaTable:
        """Read one station. Values that JMA marks as doubtful or missing become NaN."""
        rows = Rows(self._text, self._first_row, self._width)
        last_value_column = max(columns.get(_VALUE, 0) for columns in self._columns[station].values())
        lacks_a_value = rows.widths <= last_value_column
        is_unusually_short = rows.widths < np.median(rows.widths) - _MOST_ATTRIBUTES
        rows.refuse(lacks_a_value & is_unusually_short, Message("jma.short_row"))
        starts = self._hour_starts(rows)

        values = {}
        for element, columns in self._columns[station].items():
            name, factor = _ELEMENTS[element]
            values[name] = factor * _read_element(rows, element, columns)
        if all(np.isnan(column).all() for column in values.values()):
            elements = self.elements(station)
            raise InputError(Message("jma.no_values", name=self._text.name, station=station, elements=elements))
        if "vapour_pressure" in values:
            vapour_pressure = np.maximum(values.pop("vapour_pressure"), _LEAST_VAPOUR_PRESSURE)
            values.setdefault("temp_dew", air.dew_point(vapour_pressure))
        return JmaTable(starts, values)

    def _hour_starts(self, rows: Rows) -> Integers:
        """Midnight is hour 24 where the date has its own columns, and hour 0 of the next day where it is one cell."""
        if self._time_columns == 4:
            cells = None
            year, month, day, hour = (rows.numbers(column, Message("jma.date_column")) for column in range(4))
        else:
            cells = rows.strings(0)
            parts = cells.str.extract_groups(_STAMP).struct.unnest().cast(pl.Float64, strict=False)
            year, month, day, hour = parts.to_numpy().T
            hour = np.nan_to_num(hour)  # a date without a time is midnight
        days, no_such_date = day_numbers(year, month, day)
        rows.refuse(no_such_date | ~np.isin(hour, range(25)), Message("jma.bad_time"), cells)
        starts = days * MINUTES_A_DAY + (hour.astype(np.int64) - 1) * 60
        rows.refuse_disorder(starts)
        return starts


def _find_element_line(text: Text) -> int | None:
    """Return the index of the line that starts with the date's heading: 年月日時, or its beginning."""
    for line in range(min(len(text.lines), _LINES_WITH_ELEMENTS)):
        cells = text.fields(line)
        if cells and cells[0] in ("年", "年月", "年月日", "年月日時"):
            return line
    return None


def _fields_above(text: Text, line: int) -> list[str]:
    """Return the fields of the nearest line above that is not empty."""
    lines_above = (text.fields(index) for index in reversed(range(line)))
    return next((cells for cells in lines_above if cells), [])


def _attribute_lines(text: Text, element_line: int) -> list[list[str]]:
    """Return the fields of the lines between the elements and the first row, which is the first to have a date."""
    lines = []
    for line in range(element_line + 1, len(text.lines)):
        cells = text.fields(line)
        if cells and cells[0]:
            break
        lines.append(cells)
    return lines


def _element_and_attribute(heading: str, labels: list[str]) -> tuple[str, str]:
    """Tell what a column is from its heading, such as 気温(℃), and the labels below it. 風向 stands under 風速."""
    element = _DIRECTION if _DIRECTION in labels else heading.partition("(")[0].strip()
    attribute = next((label for label in labels if label != _DIRECTION), _VALUE)
    return element, attribute


def _count_time_columns(name: str, elements: list[str]) -> int:
    """Return 1 for 年月日時 and 4 for 年,月,日,時. A download without hours is refused."""
    headings = [cell for cell in elements[:4] if re.fullmatch("[年月日時]+", cell)]
    match "".join(headings):
        case "年月日時":
            return len(headings)
        case "年月日":
            raise InputError(Message("jma.daily_values", name=name))
        case "年月":
            raise InputError(Message("jma.monthly_values", name=name))
        case _:
            raise InputError(Message("jma.yearly_values", name=name))


def _read_element(rows: Rows, element: str, columns: _ElementColumns) -> Array:
    """Return an element in JMA's unit, with NaN where its quality is not good."""
    if _VALUE not in columns:
        return np.full(len(rows), np.nan)
    cells = rows.strings(columns[_VALUE])
    if element in _WRITTEN_IN_WORDS:
        values = _read_words(rows, element, cells, _WRITTEN_IN_WORDS[element])
    else:
        values = _read_numbers(rows, element, cells, columns[_VALUE])
    if _QUALITY not in columns:
        return values
    quality = rows.numbers(columns[_QUALITY], Message("jma.quality_column", element=element))
    if element == _SUNSHINE:  # at night, small stations have an empty cell of good quality
        values = np.where((cells == "").to_numpy() & np.isin(quality, _GOOD_QUALITY), 0.0, values)
    return np.where(np.isin(quality, _GOOD_QUALITY) | np.isnan(quality), values, np.nan)


def _without_quality_marks(cells: pl.Series) -> pl.Series:
    """A value that ends with ")" is nearly normal, and is kept. One that ends with "]" rests on too few samples."""
    return cells.str.strip_chars_end(") ").str.replace(r".*\]$", "")


def _read_numbers(rows: Rows, element: str, cells: pl.Series, column: int) -> Array:
    is_marked = cells.str.contains(r"^(?:--|-?[0-9]{1,6}(?:\.[0-9]+)?) ?[)\]]$")
    values = rows.numbers(column, element, (*_NO_VALUE, _DID_NOT_OCCUR, *cells.filter(is_marked).unique()))
    plain = _without_quality_marks(cells)
    values = np.where(is_marked.to_numpy(), plain.cast(pl.Float64, strict=False).to_numpy(), values)
    return np.where((plain == _DID_NOT_OCCUR).to_numpy(), 0.0, values)


def _read_words(rows: Rows, element: str, cells: pl.Series, meanings: Mapping[str, float]) -> Array:
    words = _without_quality_marks(cells)
    is_known = words.is_in([*meanings, "", *_NO_VALUE]).to_numpy()
    rows.refuse(~is_known, Message("jma.unknown_word", element=element), cells)
    return words.replace_strict(meanings, default=None, return_dtype=pl.Float64).to_numpy()
