"""Reading the minute CSVs StnEA, ExtEA and DetEA, the vendor's and eaplugin's own."""

import re
import unicodedata
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from eaplugin import provenance as mark
from eaplugin.errors import InputError
from eaplugin.formats import ea
from eaplugin.formats.ea.layout import COLUMNS, KINDS, TIME_LABELS, minutes_after
from eaplugin.ingest.regrid import Regrid
from eaplugin.ingest.text import Rows, Text
from eaplugin.ingest.timeline import Reading, day_numbers
from eaplugin.physics.wind import wind_at_height
from eaplugin.provenance import Origin
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, STEPS, Array, Integers, Remark, Site

TYPICAL_YEAR = 2017  # whose weekdays and holidays a standard year has
_OBSERVED = ("pressure", "temp_air", "relative_humidity", "ghi", "wind_direction", "wind_speed", "precipitation")


class EaHeader(NamedTuple):
    """Line 2. `year` is None for a standard year."""

    number: int
    site: Site
    year: int | None
    wind_height: float
    last_day: tuple[float, float] | None
    step: int


def is_ea_csv(text: Text) -> bool:
    """Say whether a text has the line that begins with the station's number."""
    return _station_line(text) is not None


def _station_line(text: Text) -> int | None:
    return next((i for i, line in enumerate(text.lines[:20]) if re.match(r'[\s",;]*EA_Stn', line, re.IGNORECASE)), None)


def read_ea_header(text: Text) -> EaHeader:
    """Read line 2 by the order of its values, since the printed labels are cut short."""
    line = _station_line(text) or 0
    cells = [cell for cell in text.fields(line) if cell]
    kind = next((i for i, cell in enumerate(cells) if re.fullmatch(r"[A-Za-z]{3}\d{4}", cell)), 0)
    numbers = [number for cell in cells[kind + 1 :] if np.isfinite(number := text.number(cell))]
    if kind < 3 or len(numbers) < 6 or not np.isfinite(text.number(cells[1])) or numbers[-1] not in STEPS:
        raise InputError(
            f"{text.name}, line {line + 1} should give the station, its year such as EAD2020, its position, the wind's "
            "height and the records an hour."
        )
    latitude, longitude, elevation, _, height = numbers[:5]
    if not (abs(latitude) <= 90 and abs(longitude) <= 180 and -500 <= elevation <= 9000 and 0 < height <= 1000):
        raise InputError(f"{text.name}, line {line + 1}: the position or the wind's height cannot be right.")
    site = Site(cells[2].removeprefix("'"), latitude, longitude, elevation, 9.0, country="JPN")
    year = int(cells[kind][3:]) if cells[kind].upper().startswith("EAD") else None
    last_day = (numbers[-3], numbers[-2]) if len(numbers) >= 9 else None
    return EaHeader(int(text.number(cells[1])), site, year, height, last_day, 60 // int(numbers[-1]))


def read_ea_csv(text: Text) -> Reading:
    """Read a file. It has no remarks, so what stations observe counts as observed and the rest as estimated."""
    header, line = read_ea_header(text), _station_line(text) or 0
    above = range(line + 1, min(line + 12, len(text.lines)))
    first_row = next((i for i in above if np.isfinite(list(map(text.number, text.fields(i)[:4]))).any()), None)
    if first_row is None:
        raise InputError(f"{text.name} has a header but no rows of weather.")
    labels = next((cells for i in range(line + 1, first_row) if (cells := text.fields(i))), [])[len(TIME_LABELS) :]
    places = _places(text.name, labels, len(text.fields(first_row)) - len(TIME_LABELS))
    width = len(TIME_LABELS) + max(len(labels), *(place + 1 for place in places.values()))
    rows = Rows(text, first_row, width + 1)
    rows.refuse(rows.widths < width, "the row is cut short")
    rows.refuse((rows.strings(width) != "").to_numpy(), "the row has more values than the header has names")
    ends, wraps = _read_times(rows, header)

    values = {
        column.name: rows.numbers(len(TIME_LABELS) + places[column.name], column.label) / column.factor
        for column in COLUMNS
        if column.name in ELEMENTS and column.name in places
    }
    if "wind_speed" in values:
        values["wind_speed"] = wind_at_height(values["wind_speed"], header.wind_height)
    origin = Origin(
        text.name,
        "given",
        ea.CREDIT,
        header.year is None or wraps,
        japanese_holidays=True,
        wind_minutes=10,
        ea_number=header.number,
    )
    if header.step > 1:
        windows = Regrid(
            header.site, (ends + minutes_after(header.step)).astype(float), header.step, ends - header.step, header.step
        )
        centred = [name for name in values if ELEMENTS[name].kind != "state" and name != "precipitation"]
        values |= {name: windows.flux(name, values[name]) for name in centred}
        origin = origin.noting(ea.RECENTRED.format(text.name))
    codes = {
        name: Remark.OBSERVED if name in (*_OBSERVED, "sunshine_duration") else Remark.ESTIMATED for name in values
    }
    title = " ".join(cell for i in range(line) for cell in text.fields(i))
    if ours := mark.read(text.name, title):
        credit = re.search(r"Credit: (.*) \[eaplugin", title)
        origin, least = replace(ours.origin(origin), credit=credit[1] if credit else ""), ours.least_remark
        codes = {name: max(code, least) for name, code in codes.items()}
    remarks = {name: np.full(len(rows), code, dtype=np.int8) for name, code in codes.items()}
    return Reading(header.site, origin, header.step, ends - header.step, values, remarks)


def _places(name: str, labels: list[str], count: int) -> dict[str, int]:
    """Find each column. In a file of full width its position tells it; in one that leaves some out, its label."""
    if count in (kind.columns for kind in KINDS.values()) and len(labels) in (0, count):
        by_position = {column.name: place for place, column in enumerate(COLUMNS[:count])}
        known = {column.label: place for place, column in enumerate(COLUMNS)}
        if all(known.get(label, place) == place for place, label in enumerate(labels)):
            return by_position
    plain = [unicodedata.normalize("NFKC", label).replace("对", "対") for label in labels]
    places = {column.name: plain.index(column.label) for column in COLUMNS if column.label in plain}
    if "temp_air" not in places:
        raise InputError(
            f"{name} has {count + len(TIME_LABELS)} columns, which is none of the EA formats' 20, 30 or 39."
        )
    return places


def _read_times(rows: Rows, header: EaHeader) -> tuple[Integers, bool]:
    """Return the stamps in minutes since 1970, and whether they run on past New Year."""
    month, day, hour, minute = (rows.numbers(column, "the date") for column in range(4))
    clock = hour * 60 + minute
    rows.refuse(~((hour >= 0) & (minute >= 0) & (minute <= 60) & (clock <= MINUTES_A_DAY)), "there is no such time")
    rows.refuse(clock % header.step != 0, f"the time is not on the file's step of {header.step} minutes")
    later: Array = np.cumsum((np.diff(month, prepend=month[0]) == -11).astype(np.float64))
    days, unreal = day_numbers((header.year or TYPICAL_YEAR) + later, month, day)
    rows.refuse(unreal, "there is no such date in the file's year")
    ends = days * MINUTES_A_DAY + clock.astype(np.int64)
    rows.refuse_disorder(ends)
    rows.refuse(np.diff(ends, prepend=ends[0]) > header.step, "rows are missing before this one")
    if ends[-1] - ends[0] >= MINUTES_A_DAY:
        last = (np.datetime64(int(ends[-1]) - 1, "m").item(), np.arange(len(rows)) == len(rows) - 1)
        early = ends[-1] % MINUTES_A_DAY != 0 or header.last_day not in (None, (last[0].month, last[0].day))
        rows.refuse(
            last[1] & early, "the rows end before the last day that the header gives. The file may be cut short"
        )
    return ends, bool(later[-2:].all())
