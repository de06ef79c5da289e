"""The hourly weather of Japan's energy standard for houses, as the Building Research Institute (BRI) gives it.

It has no year, place or wind. Radiation is centred on the hour.
"""

from eaplugin.formats.common.columns import Meaning, name_and_unit, numbers_under, read_series
from eaplugin.formats.common.dates import times_of_parts
from eaplugin.formats.common.lines import first_line, labelled_table, plain_fields
from eaplugin.formats.common.records import Records
from eaplugin.ingest.reading import InputFile, Reader, Request
from eaplugin.ingest.text import Text
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message

#: Each label without its unit, and the unit of a label that states none.
_MEANINGS = {
    "外気温": Meaning("temp_air", "C"),
    "外気絶対湿度": Meaning("humidity_ratio", "kg/kg"),
    "法線面直達日射量": Meaning("dni", "W/m2"),
    "水平面天空日射量": Meaning("dhi", "W/m2"),
    "水平面夜間放射量": Meaning("nocturnal", "W/m2"),
}


def _header(text: Text) -> int | None:
    def fits(line: int) -> bool:
        labels = plain_fields(text, line)
        has_time = {"月", "日", "時"} <= set(labels) and "年" not in labels
        return has_time and any(label.startswith("水平面夜間放射量") for label in labels)

    return first_line(text, fits)


def _read(file: InputFile, request: Request) -> Reading:
    header = _header(file.text)
    assert header is not None
    table = labelled_table(file.text, header)
    meanings = {}
    for label in table.labels:
        name, unit = name_and_unit(label)
        if name in _MEANINGS:
            meanings[label] = _MEANINGS[name]._replace(unit=unit or _MEANINGS[name].unit)
    month, day, hour = (numbers_under(table, label) for label in ("月", "日", "時"))
    times = times_of_parts(file.name, None, month, day, 60 * hour, table.cells.refuse)
    records = Records(file.name, Message("formats.credit_bri"), read_series(table, meanings), times, "centre")
    return records.reading(*request.place.locate(file.name))


READER = Reader(recognises=lambda file: _header(file.text) is not None, read=_read)
