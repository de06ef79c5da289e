"""The CSV of ArcClimate, which moves JMA's weather model MSM to any place in Japan. It does not state that place.

Stamps are in JST, and radiation is that of the hour before them. A standard year is dated 1970.
"""

import numpy as np

from eaplugin.formats.common.columns import Meaning, position_of, read_columns
from eaplugin.formats.common.dates import times_of_stamps
from eaplugin.formats.common.lines import labelled_table, line_with_labels
from eaplugin.formats.common.records import Records
from eaplugin.formats.common.sun_columns import site_by_sun
from eaplugin.ingest.reading import InputFile, Reader, Request
from eaplugin.ingest.stamps import parse_stamps
from eaplugin.ingest.text import Text
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.weather import DAYS_A_YEAR, JAPAN_UTC_OFFSET, NOMINAL_YEAR, SECONDS_A_DAY

#: The sun's elevation `h` is the mean of the hour before the stamp, taken every six minutes from that hour's start.
_SUN_LAG = 33  # minutes
_SECONDS_IN_1970 = DAYS_A_YEAR * SECONDS_A_DAY
#: The radiation "_est" is estimated from cloud for all years. The model's own, "_msm", starts only in December 2017.
_MEANINGS = {
    "TMP": Meaning("temp_air", "C"),
    "RH": Meaning("relative_humidity", "%"),
    "MR": Meaning("humidity_ratio", "g/kg"),
    "PRES": Meaning("pressure", "Pa"),
    "DSWRF_est": Meaning("ghi", "MJ/m2"),
    "DN_est": Meaning("dni", "MJ/m2"),
    "SH_est": Meaning("dhi", "MJ/m2"),
    "Ld": Meaning("longwave_down", "MJ/m2"),
    "APCP01": Meaning("precipitation", "mm"),
    "w_spd": Meaning("wind_speed", "m/s"),  # at 10 m
    "w_dir": Meaning("wind_direction", "degrees"),
}


def _header(text: Text) -> int | None:
    return line_with_labels(text, "date", "tmp", "dswrfest", "wspd")


def _read(file: InputFile, request: Request) -> Reading:
    header = _header(file.text)
    assert header is not None
    table = labelled_table(file.text, header)
    seconds = parse_stamps(table.cells.strings(position_of(table, "date") or 0), table.cells.refuse).seconds
    is_standard_year = 0 <= seconds[0] < _SECONDS_IN_1970
    if is_standard_year:
        seconds = seconds + np.datetime64(f"{NOMINAL_YEAR}-01-01", "s").astype(np.int64)
    times = times_of_stamps(file.name, seconds, table.cells.refuse)
    times = times._replace(typical=times.typical or bool(is_standard_year))

    series = read_columns(table, _MEANINGS)
    if any(each.meaning.element == "relative_humidity" for each in series):
        series = [each for each in series if each.meaning.element != "humidity_ratio"]
    records = Records(
        file.name, Message("formats.credit_arcclimate"), series, times, zone=JAPAN_UTC_OFFSET, nature="modelled"
    )
    return records.reading(*site_by_sun(table, "h", times, _SUN_LAG, request))


READER = Reader(recognises=lambda file: _header(file.text) is not None, read=_read)
