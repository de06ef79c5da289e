"""Line 2 of an EA minute CSV, which describes the station and the period (Akasaka 2023, table 11.2).

It holds labels and values in turn. The printed labels are cut short, so the values are read by their order:
the station's number and name; the year's code, such as EAD2020; latitude, longitude and elevation; the heights of the
anemometer and of the wind in the file; month and day of the first and of the last day; and the records an hour.
"""

import re
from typing import NamedTuple

import numpy as np

from eaplugin.errors import InputError
from eaplugin.formats.common.place import is_on_earth
from eaplugin.ingest.text import Text
from eaplugin.messages import Message
from eaplugin.weather import JAPAN_UTC_OFFSET, STEPS, Site

#: The line is looked for among this many, because editors add titles and empty lines.
_LINES_SEARCHED = 20
_YEAR_CODE = re.compile(r"[A-Za-z]{3}\d{4}")
#: After the year's code: five numbers of position and heights, and the records an hour. The days may be absent.
_FEWEST_NUMBERS = 6
_NUMBERS_WITH_LAST_DAY = 9
_HIGHEST_WIND = 1000  # m


class EaHeader(NamedTuple):
    """What the station's line says."""

    #: The line's index in the file.
    line: int
    number: int
    site: Site
    #: None for a standard year.
    year: int | None
    #: The height [m] for which the wind speed is given.
    wind_height: float
    #: Month and day, if they are given.
    last_day: tuple[float, float] | None
    step: int


def is_ea_csv(text: Text) -> bool:
    """Say whether a text has the line that begins with the station's number."""
    return _find_station_line(text) is not None


def _find_station_line(text: Text) -> int | None:
    for index, line in enumerate(text.lines[:_LINES_SEARCHED]):
        if re.match(r'[\s",;]*EA_Stn', line, re.IGNORECASE):
            return index
    return None


def read_ea_header(text: Text) -> EaHeader:
    """Read the station's line of a text for which `is_ea_csv` holds."""
    line = _find_station_line(text)
    assert line is not None
    incomplete = InputError(Message("ea.bad_station_line", name=text.name, line=line + 1))
    cells = [cell for cell in text.fields(line) if cell]
    code_index = next((index for index, cell in enumerate(cells) if _YEAR_CODE.fullmatch(cell)), None)
    if code_index is None or code_index < 3:  # a label, the number and the name come before it
        raise incomplete
    station_number = text.number(cells[1])
    name = cells[2].removeprefix("'")  # the writer's guard against a name that a spreadsheet takes for a formula
    numbers = [text.number(cell) for cell in cells[code_index + 1 :]]
    numbers = [number for number in numbers if np.isfinite(number)]
    if not np.isfinite(station_number) or len(numbers) < _FEWEST_NUMBERS or numbers[-1] not in STEPS:
        raise incomplete

    latitude, longitude, elevation, _anemometer_height, wind_height, *days, per_hour = numbers
    if not is_on_earth(latitude, longitude, elevation) or not 0 < wind_height <= _HIGHEST_WIND:
        raise InputError(Message("ea.bad_position", name=text.name, line=line + 1))
    return EaHeader(
        line=line,
        number=int(station_number),
        site=Site(name, latitude, longitude, elevation, JAPAN_UTC_OFFSET, country="JPN"),
        year=_year_of(cells[code_index]),
        wind_height=wind_height,
        last_day=(days[-2], days[-1]) if len(numbers) >= _NUMBERS_WITH_LAST_DAY else None,
        step=60 // int(per_hour),
    )


def _year_of(code: str) -> int | None:
    """EAD2020 is the real year 2020. Every other code, such as PRY1120, is a standard year."""
    return int(code[3:]) if code.upper().startswith("EAD") else None
