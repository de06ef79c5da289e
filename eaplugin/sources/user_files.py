"""Reading one of a user's weather files, whose format is found from its content."""

import dataclasses
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import pandas as pd

from eaplugin import provenance
from eaplugin.formats import registry
from eaplugin.formats.registry import Format
from eaplugin.ingest.reading import (
    SAME_PLACE_KM,
    InputFile,
    Layout,
    NotTextError,
    NotWeatherError,
    OtherPlaceError,
    Request,
    asked_site,
)
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.sources.place import Place
from eaplugin.sources.station_lookup import find_station, station_called
from eaplugin.weather import distance_km

#: The mark of any export in text lies within this many lines of its start.
LINES_TO_MARK = 60


def request_for(place: Place, layout: Layout) -> Request:
    """Return what a reader is told of the user's options."""
    return Request(place, layout, station_called, new_place=Place)


def recognise(file: InputFile, formats: Iterable[Format]) -> Format | None:
    """Return the first of some formats whose reader recognises a file."""
    for row in formats:
        with suppress(NotTextError):
            if row.load_reader().recognises(file):
                return row
    return None


def read_file(path: Path, place: Place, layout: Layout) -> Reading:
    """Read a file on disk, and record its path so that no export replaces it."""
    return with_path(read_input(InputFile.on_disk(path), place, layout), path)


def with_path(reading: Reading, path: Path) -> Reading:
    """Record the file on disk that a reading is from."""
    origin = dataclasses.replace(reading.origin, files=(path.resolve(),))
    return dataclasses.replace(reading, origin=origin)


def read_input(file: InputFile, place: Place, layout: Layout) -> Reading:
    """Read a file of any known format. `place` chooses among its stations, or says where it is from."""
    row = _format_of(file)
    reader = row.load_reader()
    reading = reader.read(file, request_for(place, layout))
    if not reader.uses_place:
        reading = _checked_against(place, reading)
    return dataclasses.replace(reading, format=row.name)


def read_frame(frame: pd.DataFrame, name: str, place: Place, layout: Layout) -> Reading:
    """Read a DataFrame as a logger's table."""
    from eaplugin.formats.logger import reader as table_reader  # a reader is imported when it is needed
    from eaplugin.formats.own_tables.contents import with_attributes

    reading = table_reader.read_frame(frame, name, request_for(place, layout))
    return dataclasses.replace(with_attributes(reading, frame.attrs), format="table")


def _format_of(file: InputFile) -> Format:
    *fixed_formats, any_table = registry.readable()
    row = recognise(file, fixed_formats)
    if row is not None:
        return row
    # An export that has no reader may look like a logger's table, but its values must not come back as observed.
    if provenance.read(file.name, "\n".join(file.text.lines[:LINES_TO_MARK])):
        raise NotWeatherError(Message("user_files.export_not_read", name=file.name))
    return any_table


def _checked_against(place: Place, reading: Reading) -> Reading:
    """Refuse a file that states a place far from the user's. A user's place in Japan adds Japan's holidays."""
    asked = asked_site(place)
    if asked is None:
        if place.name and not place.is_called([reading.site.name, reading.site.wmo]):
            find_station(place.name)  # raises the error that suggests other names
        return reading

    distance = distance_km(reading.site, asked.latitude, asked.longitude)
    if distance > SAME_PLACE_KM:
        raise OtherPlaceError(
            Message(
                "user_files.other_place",
                name=reading.origin.name,
                site=reading.site.name,
                distance=distance,
                asked=place.station or asked.name,
            )
        )
    holidays = reading.origin.japanese_holidays or asked.country == "JPN"
    return dataclasses.replace(reading, origin=dataclasses.replace(reading.origin, japanese_holidays=holidays))
