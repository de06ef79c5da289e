"""A download from JMA as a `Reading`. The file gives only its stations' names, so their positions are looked up."""

import re
import unicodedata
from dataclasses import replace

from eaplugin.formats import jma
from eaplugin.formats.jma.download import JmaFile, is_jma
from eaplugin.formats.jma.heights import at_standard_heights
from eaplugin.ingest.reading import (
    SAME_PLACE_KM,
    AskedPlace,
    Holding,
    InputFile,
    KnownStation,
    OtherPlaceError,
    PlacelessError,
    Preference,
    Reader,
    Request,
    asked_site,
)
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.provenance import Origin
from eaplugin.weather import distance_km


def _read(file: InputFile, request: Request) -> Reading:
    place = request.place
    download = JmaFile(file.text)
    name = _chosen_name(file.name, download.stations, place)
    station = place.station_named(_without_brackets(name))
    if station and place.name and not _may_be_meant(station, place):
        asked = str(place.station or place.name)
        raise OtherPlaceError(Message("jma.other_station", name=file.name, station=str(station), asked=asked))
    table = download.table(name)
    origin = Origin(file.name, "observed", jma.CREDIT, japanese_holidays=True, wind_minutes=jma.WIND_MINUTES)
    if station:
        return at_standard_heights(table, origin, place.history_of(station), place.anemometer)

    if place.site is None and place.station is None:
        elements = download.elements(name)
        raise PlacelessError(Message("jma.unknown_position", name=file.name, station=name, elements=elements))
    site, notes = place.locate(file.name)
    if place.site is None:
        notes = (Message("jma.taken_to_lie_at", station=name, neighbour=str(place.station)),)
    reading = Reading(replace(site, name=name), origin.noting(*notes), 60, table.starts, table.values)
    return request.with_wind_at_10_m(reading)


def _chosen_name(file_name: str, names: list[str], place: AskedPlace) -> str:
    """Return the station that the user asks for, or else the file's only one."""
    for name in names:
        if place.is_called([name, _without_brackets(name)]):
            return name
    if len(names) > 1:
        raise OtherPlaceError(Message("jma.several_stations", name=file_name, stations=names))
    return names[0]


def _without_brackets(name: str) -> str:
    """JMA adds a second name in brackets to some stations, as in つくば(館野)."""
    return re.sub(r"\(.*", "", unicodedata.normalize("NFKC", name))


def _may_be_meant(station: KnownStation, place: AskedPlace) -> bool:
    """Say whether the user's place is the file's station. A small station may also be given by a neighbour."""
    if place.is_called(station.keys):
        return True
    asked = asked_site(place)
    if asked is None or station.observes_radiation:
        return False
    return distance_km(asked, station.site.latitude, station.site.longitude) <= SAME_PLACE_KM


def _survey(file: InputFile, request: Request) -> Holding | None:
    names = JmaFile(file.text).stations
    if not request.place.is_called([*names, *map(_without_brackets, names)]):
        return None
    years = file.text.every_line().str.extract(r'^"?(\d{4})\D').drop_nulls().unique()
    return Holding(Preference.DOWNLOAD, (), frozenset(int(year) for year in years))


READER = Reader(recognises=lambda file: is_jma(file.text), read=_read, uses_place=True, survey=_survey)
