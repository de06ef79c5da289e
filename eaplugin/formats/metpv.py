"""NEDO's METPV-11 (fixed columns) and METPV-20 (commas): a row for each day and element, with 24 hours.

Radiation, sunshine and rain are those of the hour that ends at the time. There is no humidity.
"""

import re

import numpy as np

from eaplugin.errors import InputError
from eaplugin.formats.common.columns import FileColumn, Meaning, degrees_of_points
from eaplugin.formats.common.dates import Times, days_of, hours_of_days
from eaplugin.formats.common.lines import first_line, fixed_columns, next_filled_line
from eaplugin.formats.common.place import StatedPlace, site_of
from eaplugin.formats.common.records import Records
from eaplugin.ingest.reading import InputFile, Reader, Request
from eaplugin.ingest.text import Rows, Text
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.weather import HOURS_A_DAY, JAPAN_UTC_OFFSET, Array, Integers

_MISSING = 8888
#: The element, the month, the day, and the anemometer's height (METPV-11) or the month's year (METPV-20).
_FIRST_HOUR = 4
#: The hours are followed by their maximum, minimum, sum and mean, and by the day of the year.
_WIDTH = _FIRST_HOUR + HOURS_A_DAY + 5
_SPANS = [(1, 5), (6, 8), (9, 10), (11, 15), *((16 + 5 * field, 20 + 5 * field) for field in range(HOURS_A_DAY + 5))]
_HIGHEST_ANEMOMETER = 200  # m
#: Japan's whole degrees. They tell the station's line from a logger's row that starts with a number and a name.
_LATITUDES, _LONGITUDES = range(20, 46), range(122, 155)

#: The AMeDAS number, the name, latitude and longitude in degrees and minutes, and the elevation.
_NUMBER = r'["\s,;|]+(-?\d+(?:[.,]\d+)?)'
_NUMBER_BEFORE_COMMA = r'["\s,]+(-?\d+(?:\.\d+)?)'
_STATION = r'["\s]*\d{5}["\s,;|]+([^\d\s,;|"][^,;|\t"]*?)'
#: The numbers of some elements.
_GHI, _TEMPERATURE, _WIND_SPEED = 1, 5, 7
_MEANINGS = {
    _GHI: Meaning("ghi", "MJ/m2", 0.01),
    3: Meaning("dhi", "MJ/m2", 0.01),  # element 2, the direct part on the horizontal, is the rest
    4: Meaning("sunshine_duration", "h", 0.1),
    _TEMPERATURE: Meaning("temp_air", "C", 0.1),
    6: Meaning("wind_direction"),
    _WIND_SPEED: Meaning("wind_speed", "m/s", 0.1),
    8: Meaning("precipitation", "mm", 0.1),
    9: Meaning("snow_depth", "cm"),
}


def _station_in(line: str) -> StatedPlace | None:
    for number in (_NUMBER_BEFORE_COMMA, _NUMBER):
        if len(line) < 300 and (found := re.fullmatch(_STATION + number * 5 + r'["\s,;|]*', line)):
            north, north_minutes, east, east_minutes, elevation = (
                float(part.replace(",", ".")) for part in found.groups()[1:]
            )
            if north in _LATITUDES and east in _LONGITUDES and 0 <= north_minutes <= 60 and 0 <= east_minutes <= 60:
                latitude = round(north + north_minutes / 60, 4)
                return StatedPlace(latitude, round(east + east_minutes / 60, 4), elevation, JAPAN_UTC_OFFSET, found[1])
    return None


def _station_line(text: Text) -> int | None:
    return first_line(text, lambda line: _station_in(text.lines[line]))


def _read(file: InputFile, request: Request) -> Reading:
    text = file.text
    station = _station_line(text)
    assert station is not None
    stated = _station_in(text.lines[station])
    assert stated is not None
    site, notes = site_of(text.name, stated, request)

    first = next_filled_line(text, station)
    has_fixed_columns = len(text.fields(first)) == 1
    rows = fixed_columns(text, first, _SPANS) if has_fixed_columns else Rows(text, first, _WIDTH + 1)
    if not has_fixed_columns:
        rows.refuse((rows.strings(_WIDTH) != "").to_numpy(), Message("metpv.tilted_plane"))
    rows.refuse((rows.strings(_WIDTH - 1) == "").to_numpy(), Message("formats.short_row", cells=_WIDTH))
    what = Message("metpv.value")
    element, month, day, fourth = (rows.numbers(column, what) for column in range(_FIRST_HOUR))
    hours = np.column_stack([rows.numbers(_FIRST_HOUR + hour, what) for hour in range(HOURS_A_DAY)])
    hours = np.where(hours == _MISSING, np.nan, hours)
    if has_fixed_columns or _has_remarks(hours, rows.numbers(_FIRST_HOUR + HOURS_A_DAY, what), element):
        hours = np.trunc(hours / 10)  # the last digit is a remark
        hours = np.where(hours == _MISSING, np.nan, hours)

    days, _ = days_of(None, month, day, rows.refuse)
    series, times = _series(rows, element, days, hours)
    if not series:
        raise InputError(Message("metpv.no_element", name=text.name))
    reading = Records(text.name, Message("metpv.credit"), series, times).reading(site, notes)
    height = float(fourth[(element == _WIND_SPEED).argmax()])
    if "wind_speed" not in reading.values or not 0 < height < _HIGHEST_ANEMOMETER:
        return request.with_wind_at_10_m(reading)
    note = Message("formats.wind_moved", name=text.name, height=height)
    return reading.with_wind_from(height).noting(note)


def _has_remarks(hours: Array, maximum: Array, element: Array) -> bool:
    """Tell METPV-11 that was saved with commas: its hours have a digit more than the day's maximum."""
    telling = np.isin(element, (_GHI, _TEMPERATURE, _WIND_SPEED)) & (maximum > 10) & (maximum != _MISSING)
    if not telling.any():
        return False
    ratios = np.nan_to_num(hours[telling]).max(axis=1) / maximum[telling]
    return bool(np.median(ratios) > 5)  # about 10 with the digit, and 1 without it


def _series(rows: Rows, element: Array, days: Integers, hours: Array) -> tuple[list[FileColumn], Times]:
    """Gather each element's rows. A day that lacks an element has a gap in it."""
    rows.refuse(~np.isin(element, range(1, 100)), Message("metpv.no_such_element"))
    _, first_rows = np.unique(days * 100 + element, return_index=True)
    rows.refuse(~np.isin(np.arange(len(rows)), first_rows), Message("metpv.row_twice"))
    all_days, place = np.unique(days, return_inverse=True)
    series = []
    for number, meaning in _MEANINGS.items():
        own = element == number
        if not own.any():
            continue
        numbers = np.full((len(all_days), HOURS_A_DAY), np.nan)
        numbers[place[own]] = degrees_of_points(hours[own]) if meaning.element == "wind_direction" else hours[own]
        series.append(FileColumn(Message("metpv.element", number=number), meaning, numbers.ravel()))
    return series, hours_of_days(all_days, typical=True)


READER = Reader(recognises=lambda file: _station_line(file.text) is not None, read=_read)
