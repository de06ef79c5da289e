"""Open-Meteo's CSV, from weather models and reanalyses: a table of places, and then one table for each interval.

Only the table of places gives the stamps' zone. Radiation and rain are those of the interval before the stamp.
"""

import dataclasses
from collections.abc import Mapping, Sequence

import numpy as np
import polars as pl

from eaplugin.errors import InputError
from eaplugin.formats.common.columns import FileColumn, Meaning, numbers_under, position_of, read_columns, split_label
from eaplugin.formats.common.dates import times_of_stamps
from eaplugin.formats.common.lines import labelled_table, line_with_labels, with_lines
from eaplugin.formats.common.place import StatedPlace, check_zone, hours_from_solar_time, site_of
from eaplugin.formats.common.records import Records
from eaplugin.ingest.reading import InputFile, Reader, Request, asked_site
from eaplugin.ingest.stamps import parse_stamps
from eaplugin.ingest.table import Table
from eaplugin.ingest.text import Text
from eaplugin.ingest.time_zones import is_zone, standard_offset
from eaplugin.ingest.timeline import Reading
from eaplugin.ingest.units import plain_spelling
from eaplugin.messages import Message
from eaplugin.weather import ELEMENTS, distance_km

#: Each variable, with the unit that holds if its label states none. Older names lack some underscores.
_MEANINGS = {
    "temperature_2m": Meaning("temp_air", "C"),
    "relative_humidity_2m": Meaning("relative_humidity", "%"),
    "dew_point_2m": Meaning("temp_dew", "C"),
    "surface_pressure": Meaning("pressure", "hPa"),
    "shortwave_radiation": Meaning("ghi", "W/m2"),
    "direct_normal_irradiance": Meaning("dni", "W/m2"),
    "diffuse_radiation": Meaning("dhi", "W/m2"),
    "direct_radiation": Meaning("beam_horizontal", "W/m2"),
    "wind_speed_10m": Meaning("wind_speed", "km/h"),
    "wind_direction_10m": Meaning("wind_direction", "degrees"),
    "precipitation": Meaning("precipitation", "mm"),
    "rain": Meaning("precipitation", "mm"),
    "cloud_cover": Meaning("total_sky_cover", "%"),
    "sunshine_duration": Meaning("sunshine_duration", "s"),
    "snow_depth": Meaning("snow_depth", "m"),
}
_RADIATION = ("shortwave_radiation", "direct_normal_irradiance", "diffuse_radiation", "direct_radiation")
#: Radiation at the stamp itself. It serves if the table has no means.
_INSTANT = {f"{name}_instant": _MEANINGS[name] for name in _RADIATION}
_LABELS = r'(?i)(^|[,;\t|])[ "]*time[ "]*([,;\t|]|$)'
_MOST_TABLES = 8
_FARTHEST_ZONE = 3.2  # hours from mean solar time, as in the west of China
PLACE_LABELS = ("latitude", "longitude", "elevation", "utc_offset_seconds", "timezone")


def _places_line(text: Text) -> int | None:
    return line_with_labels(text, "latitude", "longitude", "utcoffsetseconds")


def chosen_place(places: Table, request: Request) -> int:
    """Return the row of the only place, or of the one nearest to the user's."""
    latitudes, longitudes = (_numbers(places, label) for label in ("latitude", "longitude"))
    if len(latitudes) == 1:
        return 0
    asked = asked_site(request.place)
    if asked is None:
        raise InputError(Message("formats.several_places", name=places.name, count=len(latitudes)))
    return int(np.argmin([distance_km(asked, *position) for position in zip(latitudes, longitudes, strict=True)]))


def _numbers(table: Table, label: str) -> list[float]:
    return [float(number) for number in numbers_under(table, label)]


def _meanings(labels: Sequence[str], known: Mapping[str, Meaning], chosen: Mapping[str, str]) -> dict[str, Meaning]:
    """Return each label's meaning with its stated unit. The labels that --column chooses come first."""
    usual_unit = {meaning.element: meaning.unit for meaning in _MEANINGS.values()}
    users = {
        label: Meaning(element, usual_unit.get(element, "")) for element, label in chosen.items() if element in ELEMENTS
    }
    others = {name: meaning for name, meaning in known.items() if meaning.element not in chosen}
    meanings: dict[str, Meaning] = {}
    for wanted, meaning in [*users.items(), *others.items()]:
        for label in labels:
            name, unit = split_label(label)
            if wanted and plain_spelling(wanted) in (plain_spelling(name), plain_spelling(label)):
                meanings.setdefault(label, meaning._replace(unit=unit if plain_spelling(unit) else meaning.unit))
    return meanings


def _read(file: InputFile, request: Request) -> Reading:
    text = file.text
    first = _places_line(text)
    assert first is not None
    lines = text.every_line()
    headers = [int(line) for line in lines.str.contains(_LABELS).arg_true()[:_MOST_TABLES] if line > first]
    if not headers:
        raise InputError(Message("text.no_rows", name=text.name))

    places = labelled_table(with_lines(text, lines[: headers[0]], text.separator), first)
    row = chosen_place(places, request)
    if position_of(places, "location_id") is not None:
        lines = _of_one_place(lines, headers[0], places.cells.strings(0)[row])
    return reading_of(places, row, _fullest_table(text, lines, headers, request.layout.columns), len(headers), request)


def reading_of(places: Table, row: int, table: Table, tables: int, request: Request) -> Reading:
    """Read a table of the place in some row of `places`. The file has a number of `tables` in all."""
    name = table.name
    zone = check_zone(name, _numbers(places, "utc_offset_seconds")[row] / 3600)
    site, notes = site_of(name, _stated(places, row, zone), request)
    stamps = parse_stamps(table.cells.strings(position_of(table, "time") or 0), table.cells.refuse)
    if stamps.ahead is not None:  # Unix seconds, which are always in UTC
        zone = float(stamps.ahead[0])
    times = times_of_stamps(name, stamps.seconds, table.cells.refuse)

    chosen = request.layout.columns
    meanings = _meanings(table.labels, _MEANINGS, chosen)
    has_means = any(meaning.element in ("ghi", "dni", "dhi") for meaning in meanings.values())
    instant = {} if has_means else _meanings(table.labels, _INSTANT, {})
    series = read_columns(table, meanings | instant)
    if tables > 1:
        notes = (*notes, Message("formats.one_of_tables", name=name, count=tables, interval=times.interval))
    credit = Message("formats.credit_open_meteo")
    records = Records(name, credit, series, times, "centre" if instant else "end", zone, nature="modelled")
    return records.reading(site, notes).described(options=_obeyed(series, chosen))


def _obeyed(series: Sequence[FileColumn], chosen: Mapping[str, str]) -> list[str]:
    read = {each.meaning.element for each in series}
    return ["--column"] if chosen and all(element in read or not label for element, label in chosen.items()) else []


def _stated(places: Table, row: int, zone: float) -> StatedPlace:
    """The stamps' offset may include daylight saving, so the zone's name tells the standard time.

    Users choose the zone freely. GMT, and a zone that is far from the place's sun, tell nothing of the place.
    """
    position = position_of(places, "timezone")
    name = "" if position is None else places.cells.strings(position)[row]
    is_named_by_region = "/" in name and is_zone(name)  # as Asia/Tokyo is
    local_zone = standard_offset(name, places.cells.refuse) if is_named_by_region else zone or None
    latitude, longitude = (_numbers(places, label)[row] for label in ("latitude", "longitude"))
    if local_zone is not None and hours_from_solar_time(longitude, local_zone) > _FARTHEST_ZONE:
        local_zone = None
    elevation = np.nan if position_of(places, "elevation") is None else _numbers(places, "elevation")[row]
    return StatedPlace(latitude, longitude, None if np.isnan(elevation) else elevation, local_zone)


def _of_one_place(lines: pl.Series, first_header: int, location_id: str) -> pl.Series:
    """Empty the rows of the other places."""
    ids = lines.str.extract(r'^"?(\d+)"?[,;\t|]')
    is_other = (ids != location_id).fill_null(False) & (pl.int_range(len(lines), eager=True) > first_header)
    return lines.set(is_other, "")


def _fullest_table(text: Text, lines: pl.Series, headers: Sequence[int], chosen: Mapping[str, str]) -> Table:
    """Return the table with the most known variables, but not that of the current weather, which has one row."""
    candidates = []
    for header, end in zip(headers, [*headers[1:], len(lines)], strict=True):
        part = dataclasses.replace(with_lines(text, lines[:end], text.separator), lines=lines[: header + 1].to_list())
        known = _meanings(part.fields(header), _MEANINGS | _INSTANT, chosen)
        has_rows = lines[header + 1 : end].str.contains(r"\d").sum() > 1
        candidates.append((has_rows, len(known), header, part))
    *_, header, part = max(candidates, key=lambda each: each[:2])
    return labelled_table(part, header)


READER = Reader(recognises=lambda file: _places_line(file.text) is not None, read=_read)
