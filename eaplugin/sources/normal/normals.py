"""Twelve monthly rows of normals: the 48 stations', and a user's own.

`normals.csv` holds JMA's normals of 1991-2020: temperatures [C], humidity [%], pressure at the barometer [Pa], global
radiation [MJ/m2 a day], precipitation [mm a month], wind at the anemometer [m/s, degrees] and sunshine [h a month].
"""

import calendar
import csv
import re
import unicodedata
from pathlib import Path
from typing import TypeAlias

import numpy as np

from eaplugin.errors import InputError
from eaplugin.files import packaged
from eaplugin.formats.jma import COMPASS
from eaplugin.ingest.text import read_text
from eaplugin.sources.stations import Station
from eaplugin.weather import Array

CREDIT = "monthly normals of 1991-2020 by the Japan Meteorological Agency (JMA); processed by eaplugin"

Normals: TypeAlias = dict[str, Array]

#: Each column's possible range, and its other names.
_COLUMNS = {
    "month": (1, 12, "月"),
    "temp_mean": (-40, 40, "temperature temp temp_air 平均気温 気温"),
    "temp_max": (-40, 50, "temperature_max 日最高気温 最高気温"),
    "temp_min": (-50, 40, "temperature_min 日最低気温 最低気温"),
    "relative_humidity": (15, 97, "humidity moisture rh 相対湿度 平均湿度 湿度"),
    "pressure": (500, 110000, "pressure_hpa air_pressure_land 現地気圧 気圧"),
    "daily_mj": (0.3, 35, "global_solar_radiation radiation 全天日射量 日射量"),
    "precipitation": (0, 2500, "rain 降水量"),
    "wind_speed": (0.1, 25, "平均風速 風速"),
    "wind_direction": (0, 360, "最多風向 風向"),
    "sunshine": (0, 500, "日照時間"),
}
#: What a stated unit must look like, without case, blanks or degree signs.
_UNITS = {
    **dict.fromkeys(("temp_mean", "temp_max", "temp_min"), ("C", r"(deg)?c")),
    "pressure": ("hPa or Pa", r"h?pa|mb(ar)?"),
    "daily_mj": ("MJ/m2 a day", r"mj(?!.*(month|月)).*"),
    "precipitation": ("mm a month", r"mm(/month|/月)?"),
    "wind_speed": ("m/s", r"m/s(ec)?|ms-1"),
    "sunshine": ("hours a month", r"(h|hrs?|hours?|時間?)(/month|/月)?"),
}
_MONTHS = {
    name.casefold(): number
    for names in (calendar.month_abbr, calendar.month_name)
    for number, name in enumerate(names)
    if name
}


def monthly_normals(station: Station) -> Normals:
    """Return twelve values of each element."""
    lines = packaged("sources/normal/normals.csv").read_text(encoding="utf-8").splitlines()
    rows = list(csv.DictReader([lines[0], *(line for line in lines if line.startswith(f"{station.number},"))]))
    return {name: np.array([float(row[name]) for row in rows]) for name in _COLUMNS if name != "month"}


def read_normals(path: Path) -> Normals:
    """Read the columns that a user's file has. Empty columns, and rows of units or for the year, are left out."""
    text = read_text(path)
    names = {key: name for name, (_, _, others) in _COLUMNS.items() for key in (name, *others.split())}

    def plain(cell: str) -> str:
        return re.sub(r"\s*[(\[].*|\s*@$", "", unicodedata.normalize("NFKC", cell)).casefold().replace(" ", "_")

    def is_month(cells: list[str]) -> bool:
        return any(np.isfinite(text.number(cell)) for cell in cells) and cells[0] not in ("年", "year")

    lines = {index + 1: [plain(cell) for cell in text.fields(index)] for index in range(len(text.lines))}
    head = next((number for number, cells in lines.items() if sum(cell in names for cell in cells) >= 2), None)
    if head is None:
        raise InputError(f"{path.name} should have a line that names its columns, such as {', '.join(_COLUMNS)}.")
    places = {names[cell]: place for place, cell in enumerate(lines[head]) if cell in names}
    if len(places) < sum(cell in names for cell in lines[head]):
        raise InputError(f"{path.name}, line {head} names an element twice.")
    rows = {number: cells for number, cells in lines.items() if number > head and is_month(cells)}
    if len(rows) != 12:
        raise InputError(f"{path.name} should have twelve rows, one for each month, but has {len(rows)}.")

    below = text.fields(head) if head + 1 not in rows and head + 1 < min(rows) else []
    normals = {}
    for name, place in places.items():
        bracketed = re.findall(r"[(\[](.*?)[)\]]", unicodedata.normalize("NFKC", text.fields(head - 1)[place]))
        for unit in (*bracketed, *below[place : place + 1]):
            _check_unit(path.name, name, unit)
        cells = {number: row[place] if place < len(row) else "" for number, row in rows.items()}
        if not any(cell.strip("/-") for cell in cells.values()):
            continue
        words = _MONTHS if name == "month" else {key.casefold(): value for key, value in COMPASS.items()}
        normals[name] = np.array(
            [words.get(cell, text.number(cell.removesuffix("月"))) for cell in cells.values()], float
        )
        lowest, highest, _ = _COLUMNS[name]
        for (number, cell), value in zip(cells.items(), normals[name], strict=True):
            if not lowest <= value <= highest:
                raise InputError(
                    f"{path.name}, line {number}: {name} should lie between {lowest} and {highest}, but is {cell!r}."
                )
    months = normals.pop("month", np.arange(1, 13))
    if sorted(months) != list(range(1, 13)):
        raise InputError(f"{path.name} should have each month from 1 to 12 once.")
    if "pressure" in normals:
        normals["pressure"] = np.where(normals["pressure"] < 2000, 100, 1) * normals["pressure"]
    return {name: values[np.argsort(months)] for name, values in normals.items()}


def _check_unit(where: str, name: str, written: str) -> None:
    """Refuse a unit other than ours. Words such as 平均 or mean are none."""
    unit = re.sub(r"[\s°()\[\]]", "", unicodedata.normalize("NFKC", written)).casefold()
    is_unit = re.search(r"[a-z/]", unit) and unit not in ("mean", "average", "total", "max", "min")
    if name in _UNITS and is_unit and not re.fullmatch(_UNITS[name][1], unit):
        raise InputError(f"{where}: {name} should be in {_UNITS[name][0]}, but is in {written}. Convert it.")
