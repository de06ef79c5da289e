"""Reading one of a user's weather files, whose format is found from its content."""

import dataclasses
import json
import re
import unicodedata
from pathlib import Path

import pandas as pd

from eaplugin import provenance as mark
from eaplugin.errors import InputError
from eaplugin.formats import jma
from eaplugin.formats import own_tables as tables
from eaplugin.formats.ea.binary import EaBinary, is_ea_binary
from eaplugin.formats.ea.reader import is_ea_csv, read_ea_csv
from eaplugin.formats.epw.reader import is_epw, read_epw
from eaplugin.formats.jma_feed import JmaFeed, is_jma_feed
from eaplugin.formats.logger.cells import FrameCells, csv_table, header_line
from eaplugin.formats.logger.reader import Layout, Table, read_table
from eaplugin.ingest.text import Text, read_head, read_text
from eaplugin.ingest.timeline import Reading
from eaplugin.physics.air import pressure_above
from eaplugin.physics.wind import wind_at_height
from eaplugin.provenance import Origin
from eaplugin.sources.place import SAME_PLACE_KM, Place, PlacelessError
from eaplugin.sources.stations import Station, find_station, station_called
from eaplugin.weather import Site, distance_km


class NotWeatherError(InputError):
    """The file is of no known format. In a folder it is passed over."""


class OtherPlaceError(InputError):
    """The file is of another place than the one asked for. In a folder it is passed over."""


def read_file(path: Path, place: Place, layout: Layout) -> Reading:
    """Read a file of any known format. `place` chooses among its stations, or says where it is from."""
    reading = _read(path, place, layout)
    return dataclasses.replace(reading, origin=dataclasses.replace(reading.origin, files=(path.resolve(),)))


def _read(path: Path, place: Place, layout: Layout) -> Reading:
    head = read_head(path)
    if tables.is_parquet(head):
        return _checked(tables.read_parquet(path), place)
    if is_ea_binary(path, head):
        return _read_ea_binary(path, place)
    if is_jma_feed(head):
        return _read_jma_feed(path, place)
    try:
        text = read_text(path)
    except InputError as error:
        raise NotWeatherError(str(error)) from None
    for recognizes, read in ((tables.is_csv, tables.read_csv), (is_ea_csv, read_ea_csv), (is_epw, read_epw)):
        if recognizes(text):
            return _checked(read(text), place)
    if jma.is_jma(text):
        return _read_jma(text, place)
    if mark.read(text.name, "\n".join(text.lines[:60])):
        raise NotWeatherError(
            f"{path.name} was written by eaplugin for another program, and is not read back. Export an EPW, CSV or "
            "Parquet file for that."
        )
    if (line := header_line(text, layout.columns)) is not None:
        return _read_logger(Table(text.name, *csv_table(text, line)), _titled(text, line, place), layout)
    raise NotWeatherError(
        f"{path.name} is neither an EPW, an EA file, a download from JMA, nor a table whose header names a time and an "
        "element such as temp_air or 気温. Name a table's columns with --column temp_air=LABEL."
    )


def read_frame(frame: pd.DataFrame, name: str, place: Place, layout: Layout) -> Reading:
    """Read a DataFrame as a logger's table."""
    cells = FrameCells(frame, name)
    reading = _read_logger(Table(name, cells.labels, (), cells), place, layout)
    return tables.with_attributes(reading, frame.attrs)


def _checked(reading: Reading, place: Place) -> Reading:
    """A file that knows its place cannot be moved. A station beside it adds Japan's holidays."""
    site = place.site or (station.site if (station := place.station) else None)
    if site is None:
        if place.name and not place.is_called([reading.site.name, reading.site.wmo]):
            find_station(place.name)
        return reading
    away = distance_km(reading.site, site.latitude, site.longitude)
    if away > SAME_PLACE_KM:
        raise OtherPlaceError(
            f"{reading.origin.name} is for {reading.site.name}, {away:.0f} km from {place.station or site.name}. "
            "Leave out the station or the site."
        )
    holidays = reading.origin.japanese_holidays or site.country == "JPN"
    return dataclasses.replace(reading, origin=dataclasses.replace(reading.origin, japanese_holidays=holidays))


def _at_ten_metres(reading: Reading, place: Place) -> Reading:
    if "wind_speed" not in reading.values:
        return reading
    if place.anemometer is None:
        note = f"The wind of {reading.origin.name} is taken as measured at 10 m. --anemometer gives another height."
        return dataclasses.replace(reading, origin=reading.origin.noting(note))
    speed = wind_at_height(reading.values["wind_speed"], place.anemometer)
    return dataclasses.replace(reading, values={**reading.values, "wind_speed": speed})


def _titled(text: Text, line: int, place: Place) -> Place:
    """Take the place from a line of JSON above the header, unless the user gives one."""
    for title in text.lines[:line] if place.position is None and place.name is None else ():
        try:
            said = json.loads(title.lstrip("# "))
            numbers = [float(said[key]) for key in ("latitude", "longitude", "elevation", "utc_offset")]
        except (ValueError, KeyError, TypeError, RecursionError, OverflowError):
            continue
        return Place(str(said.get("name") or "") or None, numbers, place.anemometer)
    return place


def _read_logger(table: Table, place: Place, layout: Layout) -> Reading:
    assumed: list[str] = []

    def site_at(utc_offset: float | None) -> Site:
        site, notes = place.locate(table.name, utc_offset)
        assumed.extend(notes)
        return site

    reading = read_table(table, layout, site_at)
    return _at_ten_metres(dataclasses.replace(reading, origin=reading.origin.noting(*assumed)), place)


def _read_ea_binary(path: Path, place: Place) -> Reading:
    file = EaBinary(path)
    stations = file.stations()
    found = [each for each in stations if place.is_called([each.number])] or [
        each
        for each in stations
        if place.is_called(each.names) or (each.number % 10 == 0 and place.is_called([each.number // 10]))
    ]
    if place.name is None and (site := place.site):
        away = {each: distance_km(each.site, site.latitude, site.longitude) for each in stations if each.site}
        found = sorted((each for each in away if away[each] <= SAME_PLACE_KM), key=away.__getitem__)[:1]
    if place.name is None and len(stations) == 1:
        found = stations
    if not found:
        lacks = f", and none is {place.name}" if place.name else ""
        raise OtherPlaceError(f"{path.name} holds {len(stations)} stations{lacks}. Give one's EA number as --station.")
    if len(found) > 1:
        raise InputError(
            f"{path.name} has several stations {place.name}. Give the number: "
            f"{', '.join(str(each.number) for each in found)}."
        )
    known = station_called(found[0].number)
    site = found[0].site or (known.site if known else None) or (place.locate(path.name)[0] if place.site else None)
    if site is None:
        raise InputError(
            f"{path.name} does not give its stations' places. Put its StnInfo file beside it, or add --site."
        )
    return file.read(found[0], site)


def _read_jma_feed(path: Path, place: Place) -> Reading:
    feed = JmaFeed(path)
    found = [wmo for wmo in feed.stations if place.name is None or place.is_called([wmo, f"s{wmo}"])]
    if len(found) != 1:
        held = ", ".join(map(str, feed.stations[:12])) + ", ..." * (len(feed.stations) > 12)
        raise OtherPlaceError(f"{path.name} holds {len(feed.stations)} station(s): {held}. Choose one with --station.")
    reading = feed.read(found[0])
    if station := station_called(found[0]):
        pressure = pressure_above(reading.values["pressure"], station.site.elevation - station.barometer_elevation)
        return dataclasses.replace(reading, site=station.site, values={**reading.values, "pressure": pressure})
    return reading


def station_in_download(name: str) -> Station | None:
    """JMA adds a second name in brackets to some stations, as in つくば(館野)."""
    return station_called(_without_brackets(name))


def _without_brackets(name: str) -> str:
    return re.sub(r"\(.*", "", unicodedata.normalize("NFKC", name))


def _read_jma(text: Text, place: Place) -> Reading:
    file = jma.JmaFile(text)
    name = next((name for name in file.stations if place.is_called([name, _without_brackets(name)])), None)
    if name is None and len(file.stations) > 1:
        raise OtherPlaceError(
            f"{text.name} holds several stations ({', '.join(file.stations)}). Choose one with --station, and add its "
            "--site if `eaplugin stations` does not list it."
        )
    name = name or file.stations[0]
    station, site = station_in_download(name), place.site
    # Small stations elsewhere share a name with some of the 48.
    if station and site and distance_km(site, station.site.latitude, station.site.longitude) > SAME_PLACE_KM:
        station = None
    if station and place.name and not place.is_called(station.keys):
        raise OtherPlaceError(
            f"{text.name} is from {station}, not from {place.station or place.name}. Leave out the station."
        )
    starts, values = file.table(name)
    origin = Origin(text.name, "observed", jma.CREDIT, japanese_holidays=True, wind_minutes=10)
    if station:
        mast = dataclasses.replace(station, anemometer_height=place.anemometer or station.anemometer_height)
        return Reading(station.site, origin, 60, starts, mast.to_standard_heights(values))
    if site is None and place.station is None:
        raise PlacelessError(
            f"{text.name} is from {name}, which is not among the stations that `eaplugin stations` lists, so its "
            f"position is unknown. It holds {file.elements(name)}. Add --site LAT,LON,ELEVATION, or a --station "
            "next to it."
        )
    site, notes = place.locate(text.name)
    notes = notes if place.site else (f"{name} is taken to lie at {place.station}.",)
    return _at_ten_metres(
        Reading(dataclasses.replace(site, name=name), origin.noting(*notes), 60, starts, values), place
    )
