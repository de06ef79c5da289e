"""Reading a user's weather file, whose format is found from its content."""

import dataclasses
import re
import unicodedata
from pathlib import Path

from eaplugin.errors import InputError
from eaplugin.formats import jma
from eaplugin.formats.epw.reader import is_epw, read_epw
from eaplugin.formats.text import Text, read_text
from eaplugin.sources.stations import Station, station_called
from eaplugin.weather import Origin, Remark, Weather, assemble, distance_km

_SAME_PLACE_KM = 50


def read_weather(path: Path, station: Station | None = None) -> Weather:
    """Read an EPW or JMA's hourly CSV. `station` names the place of a file that does not."""
    text = read_text(path)
    if is_epw(text):
        return _at_station(read_epw(text), station)
    if jma.is_jma(text):
        return _read_jma(text, station)
    raise InputError(
        f"{path.name} is neither an EPW, which starts with LOCATION, nor an hourly CSV from JMA, "
        "which has a line that starts with 年月日時."
    )


def _at_station(weather: Weather, station: Station | None) -> Weather:
    if station is None:
        return weather
    away = distance_km(weather.site, station.site.latitude, station.site.longitude)
    if away > _SAME_PLACE_KM:
        raise InputError(
            f"{weather.origin.name} is for {weather.site.name}, {away:.0f} km from {station}. Leave out the station."
        )
    return dataclasses.replace(weather, origin=dataclasses.replace(weather.origin, japanese_holidays=True))


def _read_jma(text: Text, wanted: Station | None) -> Weather:
    file = jma.JmaFile(text)
    known = {name: _station_in_file(name) for name in file.stations}
    name = next((name for name, station in known.items() if wanted and station == wanted), None)
    if name is None and len(known) > 1:
        raise InputError(
            f"{text.name} holds several stations ({', '.join(known)}). "
            "Choose one of those that `eaplugin stations` lists with --station, or download it alone."
        )
    name = name or file.stations[0]
    station = known[name] or wanted
    if station is None:
        raise InputError(
            f"{text.name} is from {name}, which is not among the stations that `eaplugin stations` lists, "
            "so its position is unknown. Name a station next to it with --station."
        )
    if wanted and station != wanted:
        raise InputError(f"{text.name} is from {station}, not from {wanted}. Leave out the station.")

    first_day, values, notes = file.table(name)
    if known[name]:
        values = station.to_standard_heights(values)
    else:
        notes += (f"{name} is taken to lie at {station}, with its wind measured at 10 m.",)
    origin = Origin(text.name, "observed", jma.CREDIT, japanese_holidays=True, notes=notes)
    return assemble(station.site, origin, first_day, 60, values, Remark.OBSERVED)


def _station_in_file(name: str) -> Station | None:
    """JMA adds a second name in brackets to some stations, as in つくば(館野)."""
    return station_called(re.sub(r"\(.*", "", unicodedata.normalize("NFKC", name)))
