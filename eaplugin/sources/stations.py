"""The 48 stations at which JMA observes solar radiation.

`stations.csv` holds their positions and instrument heights of 2024, published by JMA, and the EA numbers of
Meteorological Data System Co. Heights are in m: the anemometer's above the ground, the barometer's above the sea.
"""

import csv
import difflib
import unicodedata
from dataclasses import dataclass
from functools import cache

from eaplugin.errors import InputError
from eaplugin.files import packaged
from eaplugin.messages import Message
from eaplugin.physics.air import pressure_above
from eaplugin.physics.wind import wind_at_height
from eaplugin.weather import Array, Site, distance_km

JAPAN_UTC_OFFSET = 9.0  # hours

_OTHER_NAMES = {"Tsukuba": ("館野", "Tateno")}
_HIRAGANA_TO_KATAKANA = {code: code + 0x60 for code in range(0x3041, 0x3097)}
_IGNORED = " -\u0304\u0302"  # with the macron and the circumflex that mark long vowels
#: How alike, from 0 to 1, a name or a number must be for it to be suggested.
_SIMILAR_NAME, _SIMILAR_NUMBER = 0.6, 0.7


@dataclass(frozen=True)
class Station:
    """A station's EA number, its Japanese names, its site and the heights of its instruments."""

    number: int
    kanji: str
    kana: str
    site: Site
    anemometer_height: float
    barometer_elevation: float

    def __str__(self) -> str:
        return f"{self.site.name} ({self.number})"

    @property
    def keys(self) -> tuple[str, ...]:
        """Everything that the station can be called."""
        names = (
            self.number,
            self.site.wmo,
            self.site.name,
            self.kanji,
            self.kana,
            *_OTHER_NAMES.get(self.site.name, ()),
        )
        return tuple(map(name_key, names))

    def matches(self, text: str) -> bool:
        """Say whether one of the station's numbers or names contains a text."""
        return any(name_key(text) in key for key in self.keys)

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
    """Return the stations from north to south."""
    text = packaged("sources/stations.csv").read_text(encoding="utf-8")
    return tuple(_station(row) for row in csv.DictReader(text.splitlines()))


def _station(row: dict[str, str]) -> Station:
    latitude, longitude, elevation = (float(row[key]) for key in ("latitude", "longitude", "elevation"))
    site = Site(row["name"], latitude, longitude, elevation, JAPAN_UTC_OFFSET, country="JPN", wmo=row["wmo"])
    return Station(
        int(row["number"]),
        row["kanji"],
        row["kana"],
        site,
        float(row["anemometer_height"]),
        float(row["barometer_elevation"]),
    )


def name_key(name: object) -> str:
    """Drop what does not tell stations apart: width, case, macrons, hyphens, leading zeros and the kind of kana."""
    letters = unicodedata.normalize("NFKD", str(name)).casefold().translate(_HIRAGANA_TO_KATAKANA)
    return "".join(letter for letter in letters if letter not in _IGNORED).lstrip("0")


def station_called(name: int | str) -> Station | None:
    """Return the station with this EA number, WMO number or name, if there is one."""
    return next((station for station in all_stations() if name_key(name) in station.keys), None)


def search(text: str) -> list[Station]:
    """Return the stations whose numbers or names contain `text`, or else those that come closest."""
    found = [station for station in all_stations() if station.matches(text)]
    if found:
        return found
    by_key = {key: station for station in all_stations() for key in station.keys}
    cutoff = _SIMILAR_NUMBER if name_key(text).isdecimal() else _SIMILAR_NAME
    similar = difflib.get_close_matches(name_key(text), by_key, cutoff=cutoff)
    return list(dict.fromkeys(by_key[key] for key in similar))


def find_station(name: int | str) -> Station:
    """Return the station with this EA number, WMO number or name."""
    station = station_called(name)
    if station is not None:
        return station
    similar = search(str(name))[:3]
    if similar:
        raise InputError(Message("place.no_station_but_similar", name=name, similar=similar, count=len(all_stations())))
    raise InputError(Message("place.no_station", name=name, count=len(all_stations())))


def by_nearness(latitude: float, longitude: float) -> list[tuple[float, Station]]:
    """Return each station with its distance [km] from a point, the nearest first."""
    distances = [(distance_km(station.site, latitude, longitude), station) for station in all_stations()]
    return sorted(distances, key=lambda pair: pair[0])
