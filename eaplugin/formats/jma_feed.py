"""JMA's one-minute feed: records of 255 bytes, each one minute of one station, stamped at its end in JST."""

from pathlib import Path

import numpy as np

from eaplugin.errors import InputError
from eaplugin.formats.jma import CREDIT
from eaplugin.ingest.text import opened
from eaplugin.ingest.timeline import Reading, day_numbers
from eaplugin.physics.wind import wind_at_height
from eaplugin.provenance import Origin
from eaplugin.weather import MINUTES_A_DAY, Array, Site

_SIZE, _NO_VALUE, _GOOD_FLAGS = 255, 0x7FFFFFFF, 3
_PLACE = {
    "station": ("<i4", 4),
    "north": ("<i4", 10),
    "east": ("<i4", 14),
    "elevation": ("<i2", 18),
    "mast": ("<i2", 22),
}
_TIME = {name: ("<i2", 40 + 2 * i) for i, name in enumerate(("year", "month", "day", "hour", "minute"))}
#: Each value's offset, and its unit in ours. A flag follows it.
_VALUES = {
    "precipitation": (55, 0.1),
    "sixteen_points": (118, 22.5),
    "wind_direction": (124, 10.0),
    "wind_speed": (140, 0.1),
    "temp_air": (147, 0.1),
    "sunshine_duration": (170, 1.0),
    "ghi": (183, 10 / 60),
    "pressure": (199, 10.0),
    "relative_humidity": (218, 1.0),
    "temp_dew": (236, 0.1),
}
_FIELDS = _PLACE | _TIME | {name: ("<i4", at) for name, (at, _) in _VALUES.items()}
_FIELDS |= {f"{name} flag": ("u1", at + 4) for name, (at, _) in _VALUES.items()}
_RECORD = np.dtype(
    {
        "names": list(_FIELDS),
        "formats": [form for form, _ in _FIELDS.values()],
        "offsets": [at for _, at in _FIELDS.values()],
        "itemsize": _SIZE,
    }
)


def is_jma_feed(head: bytes) -> bool:
    """Say whether a file begins with a record of a station in Japan."""
    if len(head) < 50:
        return False
    first = np.frombuffer(head[:_SIZE].ljust(_SIZE), _RECORD)[0]
    return bool(0 < first["station"] < 1000 and 1990 < first["year"] < 2200 and 20_000 < first["north"] < 47_000)


class JmaFeed:
    """A file of records, which may be of many stations and many minutes."""

    def __init__(self, path: Path) -> None:
        self._name = path.name
        with opened(path) as stream:
            data = stream.read(1 << 32)
        if len(data) % _SIZE:
            raise InputError(f"{path.name}, record {len(data) // _SIZE + 1} is cut short.")
        self._records = np.frombuffer(data, _RECORD)
        #: The WMO numbers of its stations.
        self.stations: list[int] = (47000 + np.unique(self._records["station"]).astype(np.int64)).tolist()

    def read(self, wmo: int) -> Reading:
        """Read one station. Its wind is moved to 10 m; its pressure is the barometer's."""
        places = np.flatnonzero(self._records["station"] == wmo - 47000)
        records = self._records[places]
        year, month, day, hour, minute = (records[name].astype(np.float64) for name in _TIME)
        days, wrong = day_numbers(year, month, day)
        starts = days * MINUTES_A_DAY + (hour * 60 + minute).astype(np.int64) - 1
        wrong |= (hour < 0) | (hour > 24) | (minute < 0) | (minute > 59) | (np.diff(starts, prepend=starts[0] - 1) <= 0)
        if wrong.any():
            raise InputError(
                f"{self._name}, record {places[wrong.argmax()] + 1}: the time is wrong, repeats or goes back."
            )

        values: dict[str, Array] = {}
        for name, (_, unit) in _VALUES.items():
            good = (records[name] != _NO_VALUE) & (records[f"{name} flag"] <= _GOOD_FLAGS)
            values[name] = np.where(good, np.round(records[name] * unit, 6), np.nan)
        coarse = values.pop("sixteen_points")
        values["wind_direction"] = np.where(np.isnan(values["wind_direction"]), coarse, values["wind_direction"])
        first = records[0]
        if 0 < first["mast"] < 5000:
            values["wind_speed"] = wind_at_height(values["wind_speed"], first["mast"] / 10)
        north, east = (int(first[name]) // 1000 + int(first[name]) % 1000 / 600 for name in ("north", "east"))
        # Elevations above 1,276 m pass the sign bit.
        elevation = (int(first["elevation"]) % 65536 - 20000) / 10
        if not (abs(north) <= 90 and abs(east) <= 180 and elevation > -500):
            raise InputError(f"{self._name}, record {places[0] + 1}: the station's position cannot be right.")
        site = Site(f"JMA station {wmo}", north, east, elevation, 9.0, country="JPN", wmo=str(wmo))
        origin = Origin(self._name, "observed", CREDIT, japanese_holidays=True, wind_minutes=10)
        return Reading(site, origin, 1, starts, values)
