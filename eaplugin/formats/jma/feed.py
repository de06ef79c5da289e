"""JMA's one-minute feed: little-endian records of 255 bytes, each one minute of one station, stamped at its end in JST.

Rain, sunshine and radiation are the minute's totals. The wind is the mean of the last ten minutes.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from eaplugin.errors import InputError
from eaplugin.formats import jma
from eaplugin.ingest.packing import LARGEST_FILE
from eaplugin.ingest.reading import InputFile, OtherPlaceError, Reader, Request
from eaplugin.ingest.timeline import Reading, day_numbers
from eaplugin.messages import Message
from eaplugin.physics.air import pressure_above
from eaplugin.physics.wind import DEGREES_A_POINT, wind_at_height
from eaplugin.provenance import Origin
from eaplugin.weather import JAPAN_UTC_OFFSET, MINUTES_A_DAY, Array, Integers, Site

_RECORD_BYTES = 255
#: The type and the offset of the fields that say where and when.
_HEADING = {
    "station": ("<i4", 4),  # the last three digits of the WMO number
    "latitude": ("<i4", 10),
    "longitude": ("<i4", 14),
    "elevation": ("<u2", 18),  # 0.1 m, counted from 2,000 m below the sea
    "anemometer_height": ("<i2", 22),  # 0.1 m
    "year": ("<i2", 40),
    "month": ("<i2", 42),
    "day": ("<i2", 44),
    "hour": ("<i2", 46),
    "minute": ("<i2", 48),
}
_HEADING_BYTES = 50
_SEA_LEVEL = 20000
_HIGHEST_ANEMOMETER = 500  # m
_WMO_BLOCK_OF_JAPAN = 47000

#: Each value's offset, and what 1 in it is in our units. A value has four bytes, and a byte with its flag follows.
_VALUES = {
    "precipitation": (55, 0.1),
    "direction_in_16_points": (118, DEGREES_A_POINT),
    "wind_direction": (124, 10.0),  # in 36 points
    "wind_speed": (140, 0.1),
    "temp_air": (147, 0.1),
    "sunshine_duration": (170, 1.0),
    "ghi": (183, 10 / 60),  # 0.01 kJ/m2 in the minute
    "pressure": (199, 10.0),  # 0.1 hPa
    "relative_humidity": (218, 1.0),
    "temp_dew": (236, 0.1),
}
_MISSING = 0x7FFFFFFF
_HIGHEST_GOOD_FLAG = 3
#: An error names at most this many stations.
_STATIONS_SHOWN = 12


def _record_type() -> np.dtype[np.void]:
    fields = dict(_HEADING)
    for name, (offset, _) in _VALUES.items():
        fields[name] = ("<i4", offset)
        fields[f"{name} flag"] = ("u1", offset + 4)
    formats = [number_type for number_type, _ in fields.values()]
    offsets = [offset for _, offset in fields.values()]
    return np.dtype({"names": list(fields), "formats": formats, "offsets": offsets, "itemsize": _RECORD_BYTES})


_RECORD = _record_type()


def is_jma_feed(head: bytes) -> bool:
    """Say whether a file begins with a record of a station in Japan."""
    if len(head) < _HEADING_BYTES:
        return False
    first = np.frombuffer(head.ljust(_RECORD_BYTES), _RECORD, count=1)[0]
    return bool(0 < first["station"] < 1000 and 1990 < first["year"] < 2200 and 20_000 < first["latitude"] < 47_000)


class JmaFeed:
    """A file of records, which may be of many stations and many minutes."""

    def __init__(self, file: InputFile) -> None:
        self._name = file.name
        with file.open() as stream:
            content = stream.read(LARGEST_FILE)
        whole_records, bytes_left_over = divmod(len(content), _RECORD_BYTES)
        if bytes_left_over:
            raise InputError(Message("jma.short_record", name=file.name, record=whole_records + 1))
        self._records = np.frombuffer(content, _RECORD)
        #: The WMO numbers of its stations.
        self.stations = [_WMO_BLOCK_OF_JAPAN + int(number) for number in np.unique(self._records["station"])]

    def read(self, wmo: int) -> Reading:
        """Read one station. Its wind is moved to 10 m; its pressure is the barometer's."""
        indexes = np.flatnonzero(self._records["station"] == wmo - _WMO_BLOCK_OF_JAPAN)
        records = self._records[indexes]
        record_numbers = indexes + 1
        starts = self._minute_starts(records, record_numbers)
        values = _values(records)
        anemometer_height = records[0]["anemometer_height"] / 10
        if 0 < anemometer_height < _HIGHEST_ANEMOMETER:
            values["wind_speed"] = wind_at_height(values["wind_speed"], anemometer_height)
        site = self._site(wmo, records[0], int(record_numbers[0]))
        origin = Origin(self._name, "observed", jma.CREDIT, japanese_holidays=True, wind_minutes=jma.WIND_MINUTES)
        return Reading(site, origin, 1, starts, values)

    def _minute_starts(self, records: NDArray[np.void], record_numbers: Integers) -> Integers:
        year, month, day, hour, minute = (
            records[name].astype(np.float64) for name in ("year", "month", "day", "hour", "minute")
        )
        days, no_such_date = day_numbers(year, month, day)
        no_such_time = (hour < 0) | (hour > 24) | (minute < 0) | (minute > 59)
        stamps = days * MINUTES_A_DAY + (hour * 60 + minute).astype(np.int64)
        out_of_order = np.concatenate([[False], np.diff(stamps) <= 0])
        wrong = no_such_date | no_such_time | out_of_order
        if wrong.any():
            raise InputError(Message("jma.bad_record_time", name=self._name, record=int(record_numbers[wrong][0])))
        return stamps - 1

    def _site(self, wmo: int, record: np.void, record_number: int) -> Site:
        latitude = jma.degrees_of(int(record["latitude"]))
        longitude = jma.degrees_of(int(record["longitude"]))
        elevation = (int(record["elevation"]) - _SEA_LEVEL) / 10
        if not (abs(latitude) <= 90 and abs(longitude) <= 180 and elevation > -500):
            raise InputError(Message("jma.bad_record_position", name=self._name, record=record_number))
        return Site(f"JMA station {wmo}", latitude, longitude, elevation, JAPAN_UTC_OFFSET, country="JPN", wmo=str(wmo))


def _values(records: NDArray[np.void]) -> dict[str, Array]:
    """Return the values in our units, with NaN for those that are missing or flagged."""
    values = {}
    for name, (_, unit) in _VALUES.items():
        is_good = (records[name] != _MISSING) & (records[f"{name} flag"] <= _HIGHEST_GOOD_FLAG)
        values[name] = np.where(is_good, np.round(records[name] * unit, 6), np.nan)
    coarse_direction = values.pop("direction_in_16_points")
    values["wind_direction"] = np.where(np.isnan(values["wind_direction"]), coarse_direction, values["wind_direction"])
    return values


def _read(file: InputFile, request: Request) -> Reading:
    """Read the station that is asked for. A listed one takes its listed site, with its pressure at the ground."""
    feed = JmaFeed(file)
    place = request.place
    # The download service writes a station as s47662.
    found = [wmo for wmo in feed.stations if place.name is None or place.is_called([wmo, f"s{wmo}"])]
    if len(found) != 1:
        shown = [str(wmo) for wmo in feed.stations[:_STATIONS_SHOWN]]
        if len(feed.stations) > _STATIONS_SHOWN:
            shown.append("...")
        message = Message("jma.choose_feed_station", name=file.name, count=len(feed.stations), stations=shown)
        raise OtherPlaceError(message)
    (wmo,) = found
    reading = feed.read(wmo)
    station = request.station_called(wmo)
    if station is None:
        return reading
    pressure = pressure_above(reading.values["pressure"], station.site.elevation - station.barometer_elevation)
    return replace(reading, site=station.site, values={**reading.values, "pressure": pressure})


READER = Reader(recognises=lambda file: is_jma_feed(file.head), read=_read, uses_place=True)
