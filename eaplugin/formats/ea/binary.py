"""Reading the hourly binaries .wea (2010 document, chapters 4 and 5) and .wea2 (as two public readers describe it).

Both are records of 9,153 words, a block of them for each of 842 stations. A word is ten times a value plus its remark.
"""

import datetime as dt
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eaplugin.errors import InputError
from eaplugin.files import unreadable
from eaplugin.formats import ea
from eaplugin.ingest.regrid import Regrid
from eaplugin.ingest.timeline import Reading, midnight
from eaplugin.physics import air
from eaplugin.physics.wind import wind_at_height
from eaplugin.provenance import Origin
from eaplugin.weather import Array, Codes, Remark, Site

_WORDS, _NO_VALUE = 9153, 32767
_MJ = 1e6 / 3600
#: Each record's column, and the size of its unit in a .wea and in a .wea2.
_RECORDS = (
    ("temp_air", 0.1, 0.1),
    ("humidity_ratio", 0.1, 0.1),
    ("ghi", 0.01 * _MJ, 0.01 * _MJ),
    ("longwave_down", 0.01 * _MJ, 0.01 * _MJ),
    ("wind_direction", 22.5, 22.5),
    ("wind_speed", 0.1, 0.1),
    ("precipitation", 1.0, 0.1),
    ("sunshine_duration", 360.0, 36.0),
    ("pressure", 0.0, 100.0),
    ("relative_humidity", 0.0, 0.1),
)
#: Our remark for each of a .wea's digits 0 to 9 (tables 5.1 to 5.8). Where editions differ, the less flattering.
_REMARKS = {
    "temp_air": "0002133221",
    "humidity_ratio": "5055155555",
    "ghi": "5050555555",
    "longwave_down": "5555555555",
    "wind_direction": "0012212222",
    "wind_speed": "0012212222",
    "precipitation": "0002222122",
    "sunshine_duration": "0000222101",
}
_REMARKS_OF_1995 = {"precipitation": "0120022222", "sunshine_duration": "0022120022"}
_STANDARD_YEARS = {1111: 1995, 9999: 2000, 110: 2010}  # a record's code, and the edition


class EaStation(NamedTuple):
    """A station of a binary file: its EA number, its block, its names, its place and the height of its wind [m]."""

    number: int
    block: int
    names: tuple[str, ...] = ()
    site: Site | None = None
    wind_height: float = 6.5


def is_ea_binary(path: Path, head: bytes) -> bool:
    """Say whether a file begins as one of the two does, or is named so and is no text."""
    if len(head) > 2 * _WORDS + 6:
        first, second = (np.frombuffer(head, "<i2", 3, 2 * _WORDS * record) for record in (0, 1))
        if first[0] > 0 and first[1] in (0, 1) and (second - first).tolist() == [0, 1, 0]:
            return True
    return path.suffix.lower() in (".wea", ".wea2") and b"\0" in head


class EaBinary:
    """One year of all stations."""

    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            count, rest = divmod(path.stat().st_size, 2 * _WORDS)
            with path.open("rb", buffering=0) as stream:
                starts = b"".join(
                    stream.read(6) for at in range(min(count, 11_000)) if stream.seek(at * 2 * _WORDS) >= 0
                )
        except OSError as error:
            raise unreadable("weather file", path, error) from None
        headers = np.frombuffer(starts, "<i2").reshape(-1, 3)
        self._newer = bool((headers[:, 1] > 8).any())
        self._size = 11 if self._newer else 8
        if rest or not count or count % self._size or count > 11_000:
            raise InputError(f"{path.name} is cut short or damaged: it is not whole stations of an EA binary file.")
        blocks = headers.reshape(-1, self._size, 3)
        sound = (blocks[:, -8:, 1] == np.arange(1, 9) + 2 * self._newer).all(axis=1) & (blocks[:, -1, 0] > 0)
        if not sound.any():
            raise InputError(f"{path.name} is not an EA binary file: its records are not the elements in their order.")
        numbers, self._code = blocks[sound, -1, 0].tolist(), int(blocks[sound][0, -1, 2])
        older = numbers == (np.flatnonzero(sound) + 1).tolist()  # before 2001 they counted from 1 to 842
        self._numbers = {
            int(block): n * 10 if older else n for block, n in zip(np.flatnonzero(sound), numbers, strict=True)
        }
        #: None for a standard year.
        self.year = self._code if 1981 <= self._code <= dt.date.today().year else None
        #: The last year that went into the file, which tells the newer of two standard years.
        self.edition = self.year or _STANDARD_YEARS.get(self._code, 2020)

    def _records(self, block: int, count: int) -> NDArray[np.int16]:
        words = np.fromfile(self._path, "<i2", count * _WORDS, offset=block * self._size * 2 * _WORDS)
        return words.reshape(count, _WORDS)[:, 3:]

    def stations(self) -> list[EaStation]:
        """Return the stations, with what the file itself or the StnInfo beside it says of them."""
        if self._newer:
            return [self._described(block, number) for block, number in self._numbers.items()]
        listed = {station.block: station for station in self._listed()}
        return [listed.get(block, EaStation(number, block)) for block, number in self._numbers.items()]

    def _described(self, block: int, number: int) -> EaStation:
        record = self._records(block, 1)[0]
        words = record[:11].tolist()
        cells = (record[366 * 24 :].tobytes()[at : at + 30] for at in (0, 30))
        names = tuple(filter(None, (cell.decode("cp932", "replace").strip("\0 \u3000") for cell in cells)))
        site = _site(names, number, words[4] + words[5] / 1000, words[6] + words[7] / 1000, words[8])
        return EaStation(number, block, names, site, words[10] / 10 if words[10] > 0 else 10.0)

    def _listed(self) -> list[EaStation]:
        """Read the StnInfo of the year nearest the file's. Its columns are counted in bytes of CP932."""
        folders = (self._path.parent, self._path.parent.parent)
        files = [path for folder in folders for path in folder.glob("*.[dD][aA][tT]") if "stninfo" in path.name.lower()]
        if not files:
            return []
        path = min(files, key=lambda path: abs(int((re.findall(r"\d{4}", path.name) or ["0"])[0]) - self.edition))
        try:
            data = path.read_bytes()
            data = data if data.isascii() else data.decode("utf-8-sig").encode("cp932", "replace")
        except UnicodeError:
            pass
        except OSError as error:
            raise unreadable("station list", path, error) from None
        stations = []
        for index, line in enumerate(data.splitlines(), 1):
            if not line[:4].strip().isdigit():
                continue
            try:
                number, north, east, block = (int(line[a:b]) for a, b in ((0, 4), (89, 94), (95, 101), (127, 131)))
                elevation, height = float(line[101:107]), int(line[131:137].strip() or 65) / 10
            except ValueError:
                raise InputError(f"{path.name}, line {index} is not laid out as the EA station list is.") from None
            cells = (line[a:b].decode("cp932", "replace") for a, b in ((8, 20), (159, 178), (20, 43)))
            names = tuple(filter(None, (unicodedata.normalize("NFKC", cell).strip() for cell in cells)))
            latitude, longitude = (code // 1000 + code % 1000 / 600 for code in (north, east))
            site = _site(names, number, latitude, longitude, elevation)
            stations.append(EaStation(number, block - 1, names, site, height or 6.5))
        return stations

    def read(self, station: EaStation, site: Site) -> Reading:
        """Read one station, which lies at `site`."""
        first = dt.date(self.year or 2017, 1, 1)
        starts = np.arange(midnight(first), midnight(first.replace(year=first.year + 1)), 60)
        words = self._records(station.block, self._size)[self._newer :, : len(starts)].astype(np.int64)
        values: dict[str, Array] = {}
        remarks: dict[str, Codes] = {}
        for (name, *units), row in zip(_RECORDS, words, strict=False):
            values[name] = np.where(row == _NO_VALUE, np.nan, np.round(np.trunc(row / 10) * units[self._newer], 6))
            # The digits of a .wea2 are not documented here; only 0 is taken for an observation.
            digits = (
                "0123455555" if self._newer else (_REMARKS | (_REMARKS_OF_1995 if self._code == 1111 else {}))[name]
            )
            remarks[name] = np.array(list(map(int, digits)), dtype=np.int8)[np.abs(row) % 10]

        ratio, ratio_remarks = values.pop("humidity_ratio"), remarks.pop("humidity_ratio")
        if self._newer:
            site = _at_pressure(site, values["pressure"]) if site is station.site else site
        else:
            humidity = air.relative_humidity(
                values["temp_air"].clip(-90, 70), ratio.clip(0), air.standard_pressure(site.elevation)
            )
            values["relative_humidity"] = np.minimum(humidity, 100)
            remarks["relative_humidity"] = np.where(
                humidity > 105, np.maximum(ratio_remarks, Remark.CORRECTED), ratio_remarks
            )
        values["wind_speed"] = wind_at_height(values["wind_speed"], station.wind_height)
        windows = Regrid(site, (starts + 90).astype(float), 60, starts, 60)
        for name in ("ghi", "longwave_down", "sunshine_duration"):
            values[name] = windows.flux(name, values[name])
            remarks[name] = np.maximum(remarks[name], np.roll(remarks[name], 1))
        name = f"{self._path.name}, station {station.number}"
        origin = Origin(
            name,
            "observed",
            ea.CREDIT,
            self.year is None,
            japanese_holidays=True,
            wind_minutes=10,
            ea_number=station.number,
        )
        return Reading(site, origin.noting(ea.RECENTRED.format(name)), 60, starts, values, remarks)


def _site(names: tuple[str, ...], number: int, latitude: float, longitude: float, elevation: float) -> Site | None:
    if not (20 <= latitude <= 46 and 122 <= longitude <= 154 and -500 <= elevation <= 40_000):
        return None
    name = next((name.title() for name in names if name.isascii()), names[0] if names else f"EA station {number}")
    return Site(name, latitude, longitude, elevation, 9.0, country="JPN")


def _at_pressure(site: Site, pressure: Array) -> Site:
    """Descriptions of the .wea2 disagree on whether elevation is in m or 0.1 m. The station's pressure tells."""
    mean = float(np.nanmean(pressure)) if np.isfinite(pressure).any() else 101325.0
    choices = (site.elevation / 10, min(site.elevation, 9000))
    elevation = min(choices, key=lambda height: abs(air.standard_pressure(height) - mean))
    return Site(site.name, site.latitude, site.longitude, elevation, 9.0, country="JPN")
