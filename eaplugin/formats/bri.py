"""The hourly weather of Japan's energy standard for houses, as the Building Research Institute (BRI) gives it.

It has no year, place or wind. Radiation is centred on the hour. The files for solar cells have no humidity and no
columns of time: their rows are the hours of a year, from 01:00 on 1 January.
"""

import re

import numpy as np

from eaplugin.errors import InputError
from eaplugin.formats.common.columns import Meaning, numbers_under, position_of, read_columns, split_label
from eaplugin.formats.common.dates import Times, times_of_parts, times_since_new_year
from eaplugin.formats.common.lines import first_line, labelled_table, plain_fields
from eaplugin.formats.common.records import Records
from eaplugin.formats.common.sun_columns import site_by_sun
from eaplugin.ingest.reading import InputFile, Reader, Request
from eaplugin.ingest.table import Table
from eaplugin.ingest.text import Text
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message

#: How each label starts, and the unit of a label that states none.
_MEANINGS = {
    "外気温": Meaning("temp_air", "C"),
    "外気絶対湿度": Meaning("humidity_ratio", "kg/kg"),
    "法線面直達日射量": Meaning("dni", "W/m2"),
    "水平面天空日射量": Meaning("dhi", "W/m2"),
    "水平面夜間放射量": Meaning("nocturnal", "W/m2"),
}
_ALWAYS_THERE = ("外気温", "法線面直達日射量", "水平面天空日射量")
_OF_OTHER_TABLES = re.compile("^(年|分$|日時|日付|時刻|date|time)|風|気圧|降水|相対湿度|全天")
_SUN = "太陽高度"
_TIME = ("月", "日", "時")
_HOURS_A_YEAR = 8760


def _header(text: Text) -> int | None:
    """A table with a year, minutes or another element is left to the general reader, which uses those."""

    def fits(line: int) -> bool:
        labels = plain_fields(text, line)
        has_own = all(any(label.startswith(start) for label in labels) for start in _ALWAYS_THERE)
        return has_own and not any(_OF_OTHER_TABLES.search(label) for label in labels)

    return first_line(text, fits)


def _times(table: Table) -> Times:
    if any(position_of(table, label) is not None for label in _TIME):
        month, day, hour = (numbers_under(table, label) for label in _TIME)
        return times_of_parts(table.name, None, month, day, 60 * hour, table.cells.refuse)
    rows = len(table.cells.strings(0))
    if rows != _HOURS_A_YEAR:
        raise InputError(Message("formats.bri_not_a_year", name=table.name, rows=rows))
    minutes = 60 * np.arange(1, rows + 1, dtype=np.float64)
    return times_since_new_year(table.name, minutes, None, table.cells.refuse)


def _read(file: InputFile, request: Request) -> Reading:
    header = _header(file.text)
    assert header is not None
    table = labelled_table(file.text, header)
    meanings = {
        label: meaning._replace(unit=split_label(label)[1] or meaning.unit)
        for start, meaning in _MEANINGS.items()
        for label in table.labels
        if label.startswith(start)
    }
    times = _times(table)
    sun_label = next((label for label in table.labels if label.startswith(_SUN)), _SUN)
    records = Records(file.name, Message("formats.credit_bri"), read_columns(table, meanings), times, "centre")
    return records.reading(*site_by_sun(table, sun_label, times, 0, request))


READER = Reader(recognises=lambda file: _header(file.text) is not None, read=_read)
