"""Reading the hourly binaries .wea (2010 document, chapters 4 and 5) and .wea2 (as two public readers describe it).

A file is one year of 842 stations. Each station has a block of records, one for each element. A record is 9,153
little-endian 16-bit words: the station, the element and the year, and then the hours from 1 January 1:00.
A .wea has the elements 1 to 8. A .wea2 has 1 to 10, after a record 0 that describes the station.
"""

import dataclasses
import datetime as dt
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from eaplugin.errors import InputError
from eaplugin.files import unreadable
from eaplugin.formats import ea
from eaplugin.formats.ea.binary_choice import chosen_station, site_of
from eaplugin.formats.ea.binary_stations import EaStation, described_station, listed_stations
from eaplugin.formats.ea.binary_values import Hours, wea2_hours, wea_hours
from eaplugin.ingest.reading import (
    Holding,
    InputFile,
    Preference,
    Reader,
    Request,
)
from eaplugin.ingest.regrid import Regrid
from eaplugin.ingest.timeline import Reading, midnight
from eaplugin.messages import Message
from eaplugin.physics import air
from eaplugin.physics.wind import wind_at_height
from eaplugin.provenance import Origin
from eaplugin.weather import NOMINAL_YEAR, Array, Integers, Site

#: The three words that begin a record.
_LABEL = np.dtype([("station", "<i2"), ("element", "<i2"), ("year", "<i2")])
_RECORD = np.dtype([("label", _LABEL), ("words", "<i2", 9150)])
_WEA_RECORDS = 8
_WEA2_RECORDS = 11
#: The records of a thousand stations, which no real file has.
_MOST_RECORDS = 11_000

_FIRST_REAL_YEAR = 1981
_CODE_OF_1995 = 1111
#: What a standard year's records have in the place of the year, and the last year that went into it.
_STANDARD_YEAR_EDITIONS = {_CODE_OF_1995: 1995, 9999: 2000, 110: 2010}
_LATEST_EDITION = 2020

_CENTRED = ("ghi", "longwave_down", "sunshine_duration")
_SEA_LEVEL_PRESSURE = 101325.0  # Pa
_HIGHEST_ELEVATION = 9000  # m


def is_ea_binary(path: Path, head: bytes) -> bool:
    """Say whether a file's first two records follow each other as a station's do, or it is named so and is no text."""
    if len(head) > _RECORD.itemsize + _LABEL.itemsize:
        station, element, year = np.frombuffer(head, _LABEL, count=1)[0].item()
        second = np.frombuffer(head, _LABEL, count=1, offset=_RECORD.itemsize)[0].item()
        if station > 0 and element in (0, 1) and second == (station, element + 1, year):
            return True
    # Radiance's text files end in .wea too.
    return path.suffix.lower() in (".wea", ".wea2") and b"\0" in head


class EaBinary:
    """One year of all stations. Only the records that are asked for are read."""

    def __init__(self, path: Path) -> None:
        self._path = path
        labels = _read_labels(path)
        self._is_wea2 = bool((labels["element"] > _WEA_RECORDS).any())
        self._block_records = _WEA2_RECORDS if self._is_wea2 else _WEA_RECORDS
        if len(labels) % self._block_records != 0:
            raise InputError(Message("ea.damaged_binary", name=path.name))
        blocks = labels.reshape(-1, self._block_records)

        # A block holds a station if it ends with the right eight elements, and has a station's number.
        last_elements = range(3, 11) if self._is_wea2 else range(1, 9)
        in_order = (blocks["element"][:, -len(last_elements) :] == last_elements).all(axis=1)
        last_labels = blocks[:, -1]
        used = np.flatnonzero(in_order & (last_labels["station"] > 0))
        if len(used) == 0:
            raise InputError(Message("ea.not_a_binary", name=path.name))
        self._number_in_block = _ea_numbers(used.tolist(), last_labels["station"][used].tolist())

        self._year_code = int(last_labels["year"][used[0]])
        is_real_year = _FIRST_REAL_YEAR <= self._year_code <= dt.date.today().year
        #: None for a standard year.
        self.year = self._year_code if is_real_year else None
        #: The last year that went into the file, which tells the newer of two standard years.
        self.edition = self.year or _STANDARD_YEAR_EDITIONS.get(self._year_code, _LATEST_EDITION)

    def stations(self) -> list[EaStation]:
        """Return the stations, with what the file itself or the StnInfo beside it says of them."""
        numbers = self._number_in_block.items()
        if self._is_wea2:
            return [described_station(number, block, self._words(block, records=1)[0]) for block, number in numbers]
        listed = {station.block: station for station in listed_stations(self._path, self.edition)}
        return [listed.get(block, EaStation(number, block)) for block, number in numbers]

    def read(self, station: EaStation, site: Site) -> Reading:
        """Read one station, which lies at `site`."""
        year = self.year or NOMINAL_YEAR
        starts = np.arange(midnight(dt.date(year, 1, 1)), midnight(dt.date(year + 1, 1, 1)), 60)
        records = self._words(station.block, self._block_records)[:, : len(starts)].astype(np.int64)
        if self._is_wea2:
            hours = wea2_hours(records[1:])
            if site is station.site:
                site = _with_elevation_in_metres(site, hours.values["pressure"])
        else:
            hours = wea_hours(records, site.elevation, is_1995_standard_year=self._year_code == _CODE_OF_1995)
        values, remarks = _in_hours_ending_at_stamps(hours, site, starts)
        values["wind_speed"] = wind_at_height(values["wind_speed"], station.wind_height)

        name = Message("ea.station_in_file", file=self._path.name, number=station.number)
        origin = Origin(
            name,
            "observed",
            ea.CREDIT,
            typical=self.year is None,
            japanese_holidays=True,
            notes=(Message("ea.recentred", name=name),),
            wind_minutes=ea.WIND_MINUTES,
            ea_number=station.number,
        )
        return Reading(site, origin, 60, starts, values, remarks)

    def _words(self, block: int, records: int) -> NDArray[np.int16]:
        """Return the first records of a station's block, without their labels."""
        offset = block * self._block_records * _RECORD.itemsize
        return np.asarray(np.fromfile(self._path, _RECORD, count=records, offset=offset)["words"])


def _read_labels(path: Path) -> NDArray[np.void]:
    """Return the label of every record. A file has over 100 MB, so the values between them are skipped."""
    labels = []
    try:
        records, bytes_left_over = divmod(path.stat().st_size, _RECORD.itemsize)
        if bytes_left_over or not 0 < records <= _MOST_RECORDS:
            raise InputError(Message("ea.damaged_binary", name=path.name))
        with path.open("rb", buffering=0) as stream:
            for record in range(records):
                stream.seek(record * _RECORD.itemsize)
                labels.append(stream.read(_LABEL.itemsize))
    except OSError as error:
        raise unreadable(Message("ea.weather_file"), path, error) from None
    return np.frombuffer(b"".join(labels), _LABEL)


def _ea_numbers(blocks: list[int], stated: list[int]) -> dict[int, int]:
    """Return each block's EA number. Files before 2001 count their stations from 1 to 842, a tenth of that number."""
    if stated == [block + 1 for block in blocks]:
        stated = [10 * number for number in stated]
    return dict(zip(blocks, stated, strict=True))


def _in_hours_ending_at_stamps(hours: Hours, site: Site, starts: Integers) -> Hours:
    """Move radiation and sunshine half an hour. Each new hour is made of two, and takes the worse of their remarks."""
    stamps = starts + 60
    regrid = Regrid(site, (stamps + 30).astype(float), 60, starts, 60)
    values = {name: regrid.flux(name, hours.values[name]) for name in _CENTRED}
    remarks = {name: np.maximum(hours.remarks[name], np.roll(hours.remarks[name], 1)) for name in _CENTRED}
    return Hours(hours.values | values, hours.remarks | remarks)


def _with_elevation_in_metres(site: Site, pressure: Array) -> Site:
    """Descriptions of the .wea2 disagree on whether elevation is in m or 0.1 m. The station's pressure [Pa] tells."""
    mean_pressure = float(np.nanmean(pressure)) if np.isfinite(pressure).any() else _SEA_LEVEL_PRESSURE
    candidates = (site.elevation / 10, min(site.elevation, _HIGHEST_ELEVATION))
    elevation = min(candidates, key=lambda height: abs(air.standard_pressure(height) - mean_pressure))
    return dataclasses.replace(site, elevation=elevation)


def _opened(file: InputFile) -> EaBinary:
    if file.path is None:
        raise InputError(Message("ea.binary_in_archive", name=file.name))
    return EaBinary(file.path)


def _read(file: InputFile, request: Request) -> Reading:
    binary = _opened(file)
    station = chosen_station(file.name, binary.stations(), request.place)
    return binary.read(station, site_of(file.name, station, request))


def _survey(file: InputFile, request: Request) -> Holding:
    """A file has every station. Of two standard years, the newer is preferred."""
    binary = _opened(file)
    return Holding(Preference.HOURLY_FILE, (-binary.edition,), frozenset([binary.year]))


READER = Reader(
    recognises=lambda file: is_ea_binary(Path(file.name), file.head),
    read=_read,
    uses_place=True,
    survey=_survey,
)
