"""TMY2 (Marion and Urban 1995, User's Manual for TMY2s): fixed columns, and radiation that ends at the hour."""

import re

from eaplugin.formats.common.columns import FileColumn, Meaning
from eaplugin.formats.common.dates import times_of_parts
from eaplugin.formats.common.lines import fixed_columns, line_matching
from eaplugin.formats.common.place import StatedPlace, site_of
from eaplugin.formats.common.records import Records
from eaplugin.ingest.reading import InputFile, Reader, Request
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message

#: The station's number, city and state; the zone; latitude and longitude in degrees and minutes; the elevation.
_STATION = (
    r" ?[ \w]{5} (?P<name>.{0,40}?) (?P<zone>[-+]?\d{1,2}) +"
    r"(?P<north>[NS]) *(?P<lat>\d{1,2}) +(?P<lat_minutes>\d{1,2}) +"
    r"(?P<east>[EW]) *(?P<lon>\d{1,3}) +(?P<lon_minutes>\d{1,2}) +(?P<elevation>-?\d{1,4})\s*$"
)
_CITY_WIDTH = 22
_TIME_SPANS = [(4, 5), (6, 7), (8, 9)]  # month, day and hour; the year before them is nominal
#: Each field's first and last column (table 3-2). A missing value is all nines.
_FIELDS = {
    (18, 21): Meaning("ghi", missing=(9999,)),
    (24, 27): Meaning("dni", missing=(9999,)),
    (30, 33): Meaning("dhi", missing=(9999,)),
    (36, 39): Meaning("global_illuminance", scale=100, missing=(9999,)),
    (42, 45): Meaning("direct_illuminance", scale=100, missing=(9999,)),
    (48, 51): Meaning("diffuse_illuminance", scale=100, missing=(9999,)),
    (54, 57): Meaning("zenith_luminance", scale=10, missing=(9999,)),
    (60, 61): Meaning("total_sky_cover", missing=(99,)),
    (64, 65): Meaning("opaque_sky_cover", missing=(99,)),
    (68, 71): Meaning("temp_air", scale=0.1, missing=(9999,)),
    (74, 77): Meaning("temp_dew", scale=0.1, missing=(9999,)),
    (80, 82): Meaning("relative_humidity", missing=(999,)),
    (85, 88): Meaning("pressure", "hPa", missing=(9999,)),
    (91, 93): Meaning("wind_direction", missing=(999,)),
    (96, 98): Meaning("wind_speed", scale=0.1, missing=(999,)),
    (101, 104): Meaning("visibility", scale=0.1, missing=(9999,)),
    (107, 111): Meaning("ceiling_height", missing=(99999,)),
    (124, 126): Meaning("precipitable_water", scale=0.1, missing=(999,)),
    (134, 136): Meaning("snow_depth", missing=(999,)),
}
_LAST_COLUMN = (142, 142)
_PAST_THE_END = (143, 146)


def _place(line: str) -> StatedPlace:
    found = re.match(_STATION, line, re.IGNORECASE)
    assert found is not None
    latitude = round(int(found["lat"]) + int(found["lat_minutes"]) / 60, 4)
    longitude = round(int(found["lon"]) + int(found["lon_minutes"]) / 60, 4)
    return StatedPlace(
        latitude if found["north"].upper() == "N" else -latitude,
        longitude if found["east"].upper() == "E" else -longitude,
        float(found["elevation"]),
        float(found["zone"]),
        found["name"][:_CITY_WIDTH],
    )


def _read(file: InputFile, request: Request) -> Reading:
    text = file.text
    station = line_matching(text, _STATION)
    assert station is not None
    site, notes = site_of(text.name, _place(text.lines[station]), request)

    spans = [*_TIME_SPANS, *_FIELDS, _LAST_COLUMN, _PAST_THE_END]
    rows = fixed_columns(text, station + 1, spans)
    has_other_length = (rows.strings(len(spans) - 2) == "") | (rows.strings(len(spans) - 1) != "")
    rows.refuse(has_other_length.to_numpy(), Message("formats.other_length", columns=_LAST_COLUMN[0]))
    labels = [Message("formats.fixed_field", first=first, last=last) for first, last in spans]
    month, day, hour, *fields = (rows.numbers(place, label) for place, label in enumerate(labels[:-2]))
    times = times_of_parts(text.name, None, month, day, 60 * hour, rows.refuse)
    series = list(map(FileColumn, labels[len(_TIME_SPANS) :], _FIELDS.values(), fields))
    records = Records(text.name, Message("formats.credit_tmy2"), series, times)
    return request.with_wind_at_10_m(records.reading(site, notes))


READER = Reader(recognises=lambda file: line_matching(file.text, _STATION) is not None, read=_read)
