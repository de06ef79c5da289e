"""Reading the user format of TRNSYS's Type 99 (Type 109 in TRNSYS 16). trnsys/type99.py writes it.

Keywords give the place, the times in hours since New Year, and each variable's column, factor and window.
"""

import re
from typing import NamedTuple

import numpy as np

from eaplugin.errors import InputError
from eaplugin.formats.common.columns import FileColumn, Meaning
from eaplugin.formats.common.dates import times_since_new_year
from eaplugin.formats.common.lines import blank_separated, line_matching, wrong_line
from eaplugin.formats.common.own_exports import own_export
from eaplugin.formats.common.place import StatedPlace, site_of
from eaplugin.formats.common.records import Records
from eaplugin.ingest.reading import InputFile, Reader, Request
from eaplugin.ingest.text import Text
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.physics.longwave import black_body
from eaplugin.writing import negated

_MEANINGS = {
    "IBEAM_H": Meaning("beam_horizontal", "W/m2"),
    "IBEAM_N": Meaning("dni"),
    "IDIFF_H": Meaning("dhi"),
    "IGLOB_H": Meaning("ghi"),
    "TAMB": Meaning("temp_air"),
    "RHUM": Meaning("relative_humidity"),
    "WSPEED": Meaning("wind_speed"),
    "WDIR": Meaning("wind_direction"),
}
#: What eaplugin writes as the user's own variables. The second is the sky's temperature.
_OWN_MEANINGS = {
    "UDEF1": Meaning("pressure"),
    "UDEF2": Meaning("longwave_down"),
    "UDEF3": Meaning("global_illuminance"),
    "UDEF4": Meaning("precipitation", "mm/h"),
}
#: <samp> is -1 for the mean before the row's time, 0 for the value at it, and 1 for the mean after it.
_WINDOWS = (-1, 0, 1)
_MOST_COLUMNS = 200
_MOST_HEADER_LINES = 1000


class _Variable(NamedTuple):
    keyword: str
    #: Counted from 1. It is 0 for a variable that the file does not have.
    column: int
    add: float
    mult: float
    samp: float


def _tags(line: str) -> dict[str, str]:
    """Return the word after each <tag> of a line, up to its comment."""
    pairs = re.findall(r'<(\w+)>[\s",;]*([^\s<";]*)', line.partition("!")[0])
    return {tag.lower(): word.rstrip(",") for tag, word in pairs}


def _variables(text: Text, header: list[str]) -> list[_Variable]:
    variables = []
    for index, line in enumerate(header):
        tags = {"add": "0", "mult": "1", "samp": "0", "col": ""} | _tags(line)
        if "var" not in tags:
            continue
        column, add, mult, samp = (text.number(tags[tag]) for tag in ("col", "add", "mult", "samp"))
        if column not in range(_MOST_COLUMNS) or samp not in _WINDOWS or np.isnan([add, mult]).any():
            raise wrong_line(text, index, Message("formats.type99_variable"))
        if column:
            variables.append(_Variable(tags["var"].upper(), int(column), add, mult, samp))
    return variables


def _read(file: InputFile, request: Request) -> Reading:
    text = file.text
    lines = text.every_line()[:_MOST_HEADER_LINES].to_list()
    end = next((index for index, line in enumerate(lines) if "data" in _tags(line)), None)
    if end is None:
        raise InputError(Message("formats.type99_keyword", name=text.name, keyword="<data>"))
    header = lines[:end]
    facts = {tag: word for line in header for tag, word in _tags(line).items()}

    def fact(tag: str) -> float:
        number = text.number(facts.get(tag, ""))
        if np.isnan(number):
            raise InputError(Message("formats.type99_keyword", name=text.name, keyword=f"<{tag}>"))
        return number

    own = own_export(text.name, " ".join(line.strip('!" ') for line in header))
    longitude = negated(fact("longitude"))  # Type 99 counts it westward
    stated = StatedPlace(fact("latitude"), longitude, own.elevation if own else None, fact("gmt"))
    site, notes = site_of(text.name, stated, request)

    meanings = _MEANINGS | _OWN_MEANINGS if own else _MEANINGS
    variables = [variable for variable in _variables(text, header) if variable.keyword in meanings]
    if not variables:
        raise InputError(Message("formats.type99_keyword", name=text.name, keyword="<var>"))
    rows = blank_separated(text, end + 1, max(variable.column for variable in variables), comment="!")
    series = []
    for keyword, column, add, mult, _ in variables:
        numbers = rows.numbers(column - 1, keyword) * mult + add
        series.append(FileColumn(keyword, meanings[keyword], black_body(numbers) if keyword == "UDEF2" else numbers))

    # Hours such as 0.0833 stand for whole minutes.
    interval, first = (float(round(60 * fact(tag))) for tag in ("interval", "firsttime"))
    if interval < 1 or abs(60 * fact("interval") - interval) > 0.25:
        raise InputError(Message("formats.type99_interval", name=text.name, hours=fact("interval")))
    times = times_since_new_year(text.name, first + interval * np.arange(len(rows)), own, rows.refuse)
    windows = {variable.samp for variable in variables if variable.keyword.startswith("I")} or {-1}
    if len(windows) > 1:
        raise InputError(Message("formats.type99_windows", name=text.name))
    window = windows.pop()
    credit = Message("formats.credit_type99")
    later = interval if window == 1 else 0
    records = Records(
        text.name, credit, series, times, "centre" if window == 0 else "end", radiation_later=later, own=own
    )
    reading = records.reading(site, notes)
    return reading if own else request.with_wind_at_10_m(reading)


READER = Reader(recognises=lambda file: line_matching(file.text, r'[\s"]*<userdefined>') is not None, read=_read)
