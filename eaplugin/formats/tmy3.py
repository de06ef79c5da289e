"""TMY3 (Wilcox and Marion 2008, Users Manual for TMY3 Data Sets): a station's line, labels, and hours that end."""

import numpy as np

from eaplugin.formats.common.columns import Meaning, numbers_under, position_of, read_columns
from eaplugin.formats.common.dates import times_of_stamps
from eaplugin.formats.common.lines import labelled_table, line_with_labels
from eaplugin.formats.common.place import StatedPlace, site_of
from eaplugin.formats.common.records import Records
from eaplugin.formats.logger.pvlib_columns import TMY3, TMY3_DATE, TMY3_MISSING, TMY3_TIME
from eaplugin.ingest.reading import InputFile, Reader, Request
from eaplugin.ingest.stamps import parse_stamps
from eaplugin.ingest.table import Table
from eaplugin.ingest.text import Text
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.weather import Array

_MEANINGS = {
    label: Meaning(column.element, scale=1 / column.factor, missing=(TMY3_MISSING,)) for label, column in TMY3.items()
}
_RAIN_HOURS = "Lprecip quantity (hr)"
#: The station's line has its number, name and state, and then the zone, latitude, longitude and elevation.
_STATION_FIELDS = 7


def _header(text: Text) -> int | None:
    return line_with_labels(text, "datemmddyyyy", "timehhmm")


def _place(text: Text, header: int) -> StatedPlace | None:
    lines_above = (text.fields(line) for line in reversed(range(header)))
    fields = next((fields for fields in lines_above if len(fields) >= _STATION_FIELDS), None)
    if fields is None:
        return None
    zone, latitude, longitude, elevation = map(text.number, fields[3:_STATION_FIELDS])
    return StatedPlace(latitude, longitude, elevation, zone, fields[1])


def only_hourly_rain(table: Table, depth: Array) -> Array:
    """Return the rain with NaN where it was gathered over several hours, whose rain it would count twice."""
    if position_of(table, _RAIN_HOURS) is None:
        return depth
    is_longer = (numbers_under(table, _RAIN_HOURS) > 1) & (depth > 0)
    return np.where(is_longer, np.nan, depth)


def _read(file: InputFile, request: Request) -> Reading:
    text = file.text
    header = _header(text)
    assert header is not None
    site, notes = site_of(text.name, _place(text, header), request)

    table = labelled_table(text, header)
    date, time = (table.cells.strings(position_of(table, label) or 0) for label in (TMY3_DATE, TMY3_TIME))
    stamps = parse_stamps(date + " " + time, table.cells.refuse)
    times = times_of_stamps(text.name, stamps.seconds, table.cells.refuse, midnight_ends_day=True)
    series = read_columns(table, _MEANINGS)
    for position, column in enumerate(series):
        if column.meaning.element == "precipitation":
            series[position] = column._replace(numbers=only_hourly_rain(table, column.numbers))
    records = Records(text.name, Message("formats.credit_tmy3"), series, times)
    return request.with_wind_at_10_m(records.reading(site, notes))


READER = Reader(recognises=lambda file: _header(file.text) is not None, read=_read)
