"""The AMeDAS stations that observe temperature, and their distances from a point.

calibration/station_tables.py writes `stations.csv`. docs/stations.md gives its sources.
"""

import csv
from dataclasses import dataclass
from functools import cache

import numpy as np

from eaplugin.files import packaged
from eaplugin.messages import Message
from eaplugin.physics.air import pressure_above
from eaplugin.physics.wind import wind_at_height
from eaplugin.weather import JAPAN_UTC_OFFSET, Array, Site, great_circle_km


@dataclass(frozen=True)
class Station:
    """A station's numbers and names, its site and the heights of its instruments."""

    #: The number that is shown, and that finds only this station: its EA number, or else its AMeDAS number.
    number: int
    amedas: int
    #: JMA's block number: an observatory's WMO number, or four digits.
    block: str
    #: In the form of four digits; 0 if no source gives it.
    ea_number: int
    kanji: str
    kana: str
    prefecture: str
    prefecture_kanji: str
    site: Site
    #: In m: the anemometer's above the ground, the barometer's above the sea.
    anemometer_height: float
    barometer_elevation: float
    #: True at 48 stations. Their normals are packaged as published, and they go first where a name is shared.
    observes_radiation: bool
    #: Each `name_key` that a file may call it by. EA numbers of three digits and bare block numbers are not among
    #: them, because they look like other stations' EA numbers.
    keys: tuple[str, ...]

    def __str__(self) -> str:
        return Message("place.station", name=self.site.name, number=self.number)

    @property
    def is_observatory(self) -> bool:
        """Whether it has a WMO number, and has long observed pressure and humidity."""
        return bool(self.site.wmo)

    @property
    def jma_number(self) -> str:
        """Its name in JMA's download service, such as s47662 or a0366."""
        return f"s{self.block}" if self.is_observatory else f"a{self.block}"

    def to_standard_heights(self, values: dict[str, Array]) -> dict[str, Array]:
        """Move wind to 10 m and pressure to the ground (Akasaka 2023, 6.3)."""
        moved = dict(values)
        if "wind_speed" in values:
            moved["wind_speed"] = wind_at_height(values["wind_speed"], self.anemometer_height)
        if "pressure" in values:
            moved["pressure"] = pressure_above(values["pressure"], self.site.elevation - self.barometer_elevation)
        return moved


@cache
def all_stations() -> tuple[Station, ...]:
    """Return the stations in the order of their AMeDAS numbers, which is roughly from north to south."""
    _, *lines = packaged("sources/stations.csv").read_text(encoding="utf-8").splitlines()
    return tuple(map(_station, csv.reader(lines)))


def _station(row: list[str]) -> Station:
    number, amedas, block, wmo, ea_number, name, kanji, kana, prefecture, prefecture_kanji = row[:10]
    latitude, longitude, elevation, anemometer_height, barometer_elevation = map(float, row[10:15])
    observes_radiation, keys = row[15:]
    site_name = Message("place.station_name", latin=name, kanji=kanji)
    return Station(
        int(number),
        int(amedas),
        block,
        int(ea_number),
        kanji,
        kana,
        prefecture,
        prefecture_kanji,
        Site(site_name, latitude, longitude, elevation, JAPAN_UTC_OFFSET, country="JPN", wmo=wmo),
        anemometer_height,
        barometer_elevation,
        observes_radiation == "True",
        tuple(keys.split()),
    )


@cache
def station_positions() -> Array:
    """Return a row of latitude, longitude and elevation [m] for each station."""
    return np.array([(each.site.latitude, each.site.longitude, each.site.elevation) for each in all_stations()])


def distances_km(latitude: Array | float, longitude: Array | float) -> Array:
    """Return the distances from a point to all stations. Columns of points give rows."""
    north, east, _ = station_positions().T
    return great_circle_km(latitude, longitude, north, east)


def by_nearness(latitude: float, longitude: float, count: int | None = None) -> list[tuple[float, Station]]:
    """Return the `count` nearest stations, or all, each with its distance [km] from a point, the nearest first."""
    stations = all_stations()
    distances = distances_km(latitude, longitude)
    nearest_first = np.argsort(distances, kind="stable")[:count]
    return [(float(distances[row]), stations[row]) for row in nearest_first]
