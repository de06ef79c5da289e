"""The stations of an EA binary file. A .wea2 describes them itself, and a .wea has a list StnInfoYYYY.dat beside it."""

import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eaplugin.errors import InputError
from eaplugin.files import unreadable
from eaplugin.formats.jma import degrees_of
from eaplugin.messages import Message
from eaplugin.weather import JAPAN_UTC_OFFSET, Site

#: The height [m] of the wind in a .wea, and in a .wea2 that gives none.
_WEA_WIND_HEIGHT = 6.5
_WEA2_WIND_HEIGHT = 10.0

# The columns of StnInfo, in bytes of CP932 (2010 document, tables 4.3 and 4.4).
_NUMBER = slice(0, 4)
_KANJI_NAME = slice(8, 20)
_KANA_NAME = slice(20, 43)
_LATITUDE = slice(89, 94)
_LONGITUDE = slice(95, 101)
_ELEVATION = slice(101, 107)
_BLOCK = slice(127, 131)  # counted from 1
_WIND_HEIGHT = slice(131, 137)  # 0.1 m
_ROMAN_NAME = slice(159, 178)

#: The first record of a .wea2's station has 24 words for each of 366 days, and then two names of 30 bytes.
_NAMES_START = 366 * 24
_NAME_BYTES = 30


class EaStation(NamedTuple):
    """A station of a binary file."""

    #: Its EA number, such as 3630 for Tokyo.
    number: int
    #: Its place among the file's stations, counted from 0.
    block: int
    names: tuple[str, ...] = ()
    site: Site | None = None
    #: The height [m] for which the file gives the wind speed.
    wind_height: float = _WEA_WIND_HEIGHT


def described_station(number: int, block: int, words: NDArray[np.int16]) -> EaStation:
    """Read the words of a station's first record in a .wea2. The first day's entry stands for the year.

    An entry has two words each for the AMeDAS number, the WMO number, latitude and longitude (degrees, thousandths),
    and then the elevation, the anemometer's height and the wind's height (0.1 m).
    """
    north, north_thousandths, east, east_thousandths, elevation, _anemometer, wind_height = words[4:11].tolist()
    text = words[_NAMES_START:].tobytes()
    cells = (text[:_NAME_BYTES], text[_NAME_BYTES : 2 * _NAME_BYTES])
    stripped = (cell.decode("cp932", "replace").strip("\0 \u3000") for cell in cells)
    names = tuple(name for name in stripped if name)
    site = _site(names, number, north + north_thousandths / 1000, east + east_thousandths / 1000, elevation)
    return EaStation(number, block, names, site, wind_height / 10 if wind_height > 0 else _WEA2_WIND_HEIGHT)


def listed_stations(wea: Path, year: int) -> list[EaStation]:
    """Read the StnInfo nearest to a year, in a .wea's folder or the one above it. Without one, there are none."""
    folders = (wea.parent, wea.parent.parent)
    lists = [path for folder in folders for path in folder.glob("*.[dD][aA][tT]") if "stninfo" in path.name.lower()]
    if not lists:
        return []
    path = min(lists, key=lambda each: abs(_year_in_name(each) - year))
    stations = []
    for line_number, line in enumerate(_in_cp932(path).splitlines(), start=1):
        if not line[_NUMBER].strip().isdigit():
            continue
        try:
            stations.append(_listed_station(line))
        except ValueError:
            raise InputError(Message("ea.bad_station_list", name=path.name, line=line_number)) from None
    return stations


def _year_in_name(path: Path) -> int:
    year = re.search(r"\d{4}", path.name)
    return int(year[0]) if year else 0


def _in_cp932(path: Path) -> bytes:
    """Return the list's bytes. If it was saved again as UTF-8, its columns stand right only after converting back."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise unreadable(Message("ea.station_list"), path, error) from None
    try:
        return content.decode("utf-8-sig").encode("cp932", "replace")
    except UnicodeError:
        return content


def _listed_station(line: bytes) -> EaStation:
    number = int(line[_NUMBER])
    cells = (line[columns].decode("cp932", "replace") for columns in (_KANJI_NAME, _ROMAN_NAME, _KANA_NAME))
    stripped = (unicodedata.normalize("NFKC", cell).strip() for cell in cells)
    names = tuple(name for name in stripped if name)
    latitude = degrees_of(int(line[_LATITUDE]))
    longitude = degrees_of(int(line[_LONGITUDE]))
    site = _site(names, number, latitude, longitude, float(line[_ELEVATION]))
    wind_height = int(line[_WIND_HEIGHT].strip() or 0) / 10
    return EaStation(number, int(line[_BLOCK]) - 1, names, site, wind_height or _WEA_WIND_HEIGHT)


def _site(names: tuple[str, ...], number: int, latitude: float, longitude: float, elevation: float) -> Site | None:
    """Return the site under its name in Roman letters if it has one, or None if the position is not in Japan."""
    is_in_japan = 20 <= latitude <= 46 and 122 <= longitude <= 154
    if not is_in_japan or not -500 <= elevation <= 40_000:  # a .wea2's elevation may be in 0.1 m
        return None
    roman_names = [name.title() for name in names if name.isascii()]
    name = [*roman_names, *names, f"EA station {number}"][0]
    return Site(name, latitude, longitude, elevation, JAPAN_UTC_OFFSET, country="JPN")
