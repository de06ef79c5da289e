"""The hourly CSV of the Japan Meteorological Agency's download service.

Its stamps end the hour, in JST. Radiation, rain and sunshine are the hour's totals. It names its stations but not
their positions, so the result here is a bare table, with wind and pressure at the instruments' own heights.
"""

import re
import unicodedata
from typing import NamedTuple

import numpy as np
import polars as pl

from eaplugin.errors import InputError
from eaplugin.ingest.text import Rows, Text
from eaplugin.ingest.timeline import day_numbers
from eaplugin.physics import air
from eaplugin.weather import MINUTES_A_DAY, Array, Integers

CREDIT = "Japan Meteorological Agency (JMA); processed by eaplugin"

#: JMA's sixteen winds, clockwise from north-north-east.
WINDS = tuple("北北東 北東 東北東 東 東南東 南東 南南東 南 南南西 南西 西南西 西 西北西 北西 北北西 北".split())  # noqa: SIM905
_POINTS = tuple("NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW N".split())  # noqa: SIM905
_DIRECTIONS = {"静穏": 0.0} | {name: 22.5 * (index + 1) for index, name in enumerate(WINDS)}
#: Those winds and their English letters, in degrees.
COMPASS = _DIRECTIONS | {"CALM": 0.0} | {name: 22.5 * (index + 1) for index, name in enumerate(_POINTS)}
_CLOUD = {"0+": 0.0, "10-": 10.0} | {f"{tenths}{zeros}": float(tenths) for tenths in range(11) for zeros in ("", ".0")}

#: JMA's element, our column, and the factor between their units.
_ELEMENTS = {
    "気温": ("temp_air", 1.0),
    "露点温度": ("temp_dew", 1.0),
    "相対湿度": ("relative_humidity", 1.0),
    "現地気圧": ("pressure", 100.0),
    "日射量": ("ghi", 1e6 / 3600),
    "全天日射量": ("ghi", 1e6 / 3600),
    "風速": ("wind_speed", 1.0),
    "風向": ("wind_direction", 1.0),
    "降水量": ("precipitation", 1.0),
    "日照時間": ("sunshine_duration", 3600.0),
    "積雪": ("snow_depth", 1.0),
    "雲量": ("total_sky_cover", 1.0),
    "視程": ("visibility", 1.0),
    "蒸気圧": ("vapour_pressure", 100.0),
}
_NO_VALUE = ("×", "///", "#")
_GOOD_QUALITY = (8, 5)  # normal, and nearly so
_OTHER_INTERVALS = {"年月日": "daily", "年月": "monthly", "年,月,日": "daily", "年,月": "monthly"}


class JmaTable(NamedTuple):
    """One station's hourly columns in the glossary's units, and the start of each hour in minutes since 1970."""

    starts: Integers
    values: dict[str, Array]


class JmaFile:
    """A download, which may hold several stations."""

    def __init__(self, text: Text) -> None:
        self._text = text
        line = _element_line(text)
        if line is None:
            raise InputError(f"{text.name} is from JMA, but no line of it starts with 年月日時. Download it again.")
        if not line:
            raise InputError(f"{text.name} lacks the line of station names that JMA puts above its element names.")
        elements = [unicodedata.normalize("NFKC", cell) for cell in text.fields(line)]
        self._width = len(elements)
        self._time_columns = _time_columns(text.name, elements)
        above = next((cells for index in reversed(range(line)) if (cells := text.fields(index))), [])
        self._first_row = line + 1
        below = []
        while self._first_row < len(text.lines) and not any(text.fields(self._first_row)[:1]):
            below.append(text.fields(self._first_row))
            self._first_row += 1

        # Station, then element, then attribute ("" for the value itself), give a column.
        self._columns: dict[str, dict[str, dict[str, int]]] = {}
        for column in range(self._time_columns, min(len(above), self._width)):
            labels = [cells[column] for cells in below if column < len(cells) and cells[column]]
            element = "風向" if "風向" in labels else elements[column].partition("(")[0].strip()
            attribute = next((label for label in labels if label != "風向"), "")
            if element in _ELEMENTS:
                self._columns.setdefault(above[column], {}).setdefault(element, {}).setdefault(attribute, column)
        if not self._columns:
            raise InputError(
                f"{text.name}, lines {line} and {line + 1} should name a station and its elements, such as 気温. "
                "Download the file again."
            )

    @property
    def stations(self) -> list[str]:
        """The stations' names as the file spells them."""
        return list(self._columns)

    def table(self, station: str) -> JmaTable:
        """Read one station. Values that JMA marks as doubtful or missing become NaN."""
        rows = Rows(self._text, self._first_row, self._width)
        last_value = max(each.get("", 0) for each in self._columns[station].values())
        cut = (rows.widths <= last_value) & (rows.widths < np.median(rows.widths) - 3)
        rows.refuse(cut, "the row is cut short. Download the file again")
        starts, values = self._hour_starts(rows), {}
        for element, columns in self._columns[station].items():
            name, factor = _ELEMENTS[element]
            values[name] = (
                factor * _read_element(rows, element, columns) if "" in columns else np.full(len(rows), np.nan)
            )
        if all(np.isnan(column).all() for column in values.values()):
            raise InputError(
                f"{self._text.name} has no values: {station} did not observe {self.elements(station)} in that period. "
                "Download elements that it observes, or another station."
            )
        if "vapour_pressure" in values:
            dew = air.dew_point(np.maximum(values.pop("vapour_pressure"), 1))
            values.setdefault("temp_dew", dew)
        return JmaTable(starts, values)

    def elements(self, station: str) -> str:
        """Name the elements that the file has columns for."""
        return ", ".join(self._columns[station])

    def _hour_starts(self, rows: Rows) -> Integers:
        cells = None
        if self._time_columns == 4:
            year, month, day, hour = (rows.numbers(column, "the date") for column in range(4))
        else:
            cells = rows.strings(0)
            pattern = r"^(\d{4})[-/.年](\d{1,2})[-/.月](\d{1,2})日?(?:[ T]*(\d{1,2})(?:時|:00(?::00)?))?$"
            parts = cells.str.extract_groups(pattern).struct.unnest().cast(pl.Float64, strict=False).to_numpy()
            year, month, day, hour = parts.T
            hour = np.nan_to_num(hour)  # spreadsheets drop the time at midnight
        days, wrong = day_numbers(year, month, day)
        rows.refuse(wrong | ~np.isin(hour, range(25)), "the time should be a whole hour like 2020/1/31 13:00", cells)
        starts = days * MINUTES_A_DAY + (hour.astype(np.int64) - 1) * 60
        rows.refuse_disorder(starts)
        return starts


def is_jma(text: Text) -> bool:
    """Say whether a text looks like a download from JMA, of any interval."""
    if any(words in "".join(text.lines[:12]) for words in ("ダウンロードした時刻", "均質番号")):
        return True
    # A logger's file may start with 年月日時 too, but has no line that names the station of each column.
    names = next((cells for index in reversed(range(_element_line(text) or 0)) if (cells := text.fields(index))), [])
    return len(names) > 1 and not names[0]


def _element_line(text: Text) -> int | None:
    starts = (text.fields(index)[:1] for index in range(min(len(text.lines), 30)))
    return next((i for i, first in enumerate(starts) if first and re.fullmatch("年(月(日時?)?)?", first[0])), None)


def _time_columns(name: str, elements: list[str]) -> int:
    parts = [cell for cell in elements[:4] if re.fullmatch("[年月日時]+", cell)]
    if "".join(parts) != "年月日時":
        interval = _OTHER_INTERVALS.get(",".join(parts), "yearly")
        raise InputError(
            f"{name} has {interval} values, but hourly ones are needed. Download it again with 時別値 selected."
        )
    return len(parts)


def _read_element(rows: Rows, element: str, columns: dict[str, int]) -> Array:
    if words := {"風向": _DIRECTIONS, "雲量": _CLOUD}.get(element):
        cells = rows.strings(columns[""])
        known = cells.is_in([*words, "", *_NO_VALUE]).to_numpy()
        rows.refuse(~known, f"{element} should be as JMA writes it", cells)
        values = cells.replace_strict(words, default=None, return_dtype=pl.Float64).to_numpy()
    else:
        values = rows.numbers(columns[""], element, (*_NO_VALUE, "--"))
        values[(rows.strings(columns[""]) == "--").to_numpy()] = 0  # no such phenomenon
    if "品質情報" in columns:
        quality = rows.numbers(columns["品質情報"], f"品質情報 of {element}")
        values = np.where(np.isin(quality, _GOOD_QUALITY) | np.isnan(quality), values, np.nan)
    return values
