"""Reading the minute CSVs StnEA, ExtEA and DetEA, the vendor's and eaplugin's own."""

import re
import unicodedata
from dataclasses import replace

import numpy as np

from eaplugin import provenance
from eaplugin.errors import InputError
from eaplugin.formats import ea
from eaplugin.formats.common.dates import new_years_passed, years_counted_on
from eaplugin.formats.ea.layout import COLUMNS, KINDS, TIME_LABELS
from eaplugin.formats.ea.station_line import EaHeader, is_ea_csv, read_ea_header
from eaplugin.ingest.reading import Holding, InputFile, Preference, Reader, Request
from eaplugin.ingest.regrid import Regrid
from eaplugin.ingest.text import Rows, Text
from eaplugin.ingest.timeline import Reading, day_numbers
from eaplugin.messages import Message
from eaplugin.minutes.resampling import minutes_after_stamp
from eaplugin.physics.wind import wind_at_height
from eaplugin.provenance import Origin
from eaplugin.weather import ELEMENTS, MAIN_ELEMENTS, MINUTES_A_DAY, NOMINAL_YEAR, Array, Integers, Remark

#: The files have no remarks. These elements count as observed, and the others as estimated.
_OBSERVED = (*MAIN_ELEMENTS, "sunshine_duration")
#: The first row of weather is looked for among this many lines after the station's.
_LINES_SEARCHED = 11
_DATE_COLUMNS = 4  # month, day, hour, minute
#: The index of a line that is a row of weather, below the four lines of the header.
_A_LINE_OF_WEATHER = 5


def read_ea_csv(text: Text) -> Reading:
    """Read a file, with its wind at 10 m and its radiation in the intervals that end at the stamps."""
    header = read_ea_header(text)
    rows, positions = _read_rows(text, header)
    ends, passes_new_year = _read_times(rows, header)
    values = {
        column.name: rows.numbers(positions[column.name], column.label) / column.factor
        for column in COLUMNS
        if column.name in ELEMENTS and column.name in positions
    }
    if "wind_speed" in values:
        values["wind_speed"] = wind_at_height(values["wind_speed"], header.wind_height)
    origin = Origin(
        text.name,
        "given",
        ea.CREDIT,
        typical=header.year is None or passes_new_year,
        japanese_holidays=True,
        wind_minutes=ea.WIND_MINUTES,
        ea_number=header.number,
    )
    if header.step > 1:
        values |= _fluxes_ending_at_stamps(values, ends, header)
        origin = origin.noting(Message("ea.recentred", name=text.name))

    least_remark = Remark.OBSERVED
    title = " ".join(cell for line in range(header.line) for cell in text.fields(line))
    mark = provenance.read(text.name, title)
    if mark:  # eaplugin wrote the file
        credit = re.search(r"Credit: (.*) \[eaplugin", title)
        origin = replace(mark.origin(origin), credit=credit[1] if credit else "")
        least_remark = mark.least_remark
    remarks = {name: np.full(len(rows), max(_usual_remark(name), least_remark), dtype=np.int8) for name in values}
    return Reading(header.site, origin, header.step, ends - header.step, values, remarks)


def _usual_remark(name: str) -> Remark:
    return Remark.OBSERVED if name in _OBSERVED else Remark.ESTIMATED


def _read_rows(text: Text, header: EaHeader) -> tuple[Rows, dict[str, int]]:
    """Return the rows of weather, and the position in them of each column that the file has."""
    first_row = _find_first_row(text, header)
    lines_between = (text.fields(line) for line in range(header.line + 1, first_row))
    labels = next((cells for cells in lines_between if cells), [])[len(TIME_LABELS) :]
    names = _column_names(text.name, labels, count=len(text.fields(first_row)) - len(TIME_LABELS))
    width = len(TIME_LABELS) + len(names)
    rows = Rows(text, first_row, width + 1)
    rows.refuse(rows.widths < width, Message("ea.short_row"))
    rows.refuse((rows.strings(width) != "").to_numpy(), Message("ea.long_row"))
    return rows, {name: len(TIME_LABELS) + names.index(name) for name in names if name is not None}


def _find_first_row(text: Text, header: EaHeader) -> int:
    """Return the index of the first line after the station's that has a number where the date belongs."""
    for line in range(header.line + 1, len(text.lines))[:_LINES_SEARCHED]:
        if any(np.isfinite(text.number(cell)) for cell in text.fields(line)[:_DATE_COLUMNS]):
            return line
    raise InputError(Message("ea.no_rows", name=text.name))


def _column_names(file_name: str, labels: list[str], count: int) -> list[str | None]:
    """Name each of the columns after the time; an unknown one is None. The first row has `count` of them.

    A file with a format's full width is read by position, because its labels may be cut short. In a file that leaves
    columns out or reorders them, the labels tell.
    """
    has_full_width = any(count == kind.columns for kind in KINDS.values()) and len(labels) in (0, count)
    name_of = {column.label: column.name for column in COLUMNS}
    is_reordered = any(
        label in name_of and label != column.label for label, column in zip(labels, COLUMNS, strict=False)
    )
    if has_full_width and not is_reordered:
        return [column.name for column in COLUMNS[:count]]
    # The printed tables have the Chinese form of 対 in 相対湿度 and 絶対湿度.
    names = [name_of.get(unicodedata.normalize("NFKC", label).replace("对", "対")) for label in labels]
    if "temp_air" not in names:
        raise InputError(Message("ea.unknown_columns", name=file_name, columns=count + len(TIME_LABELS)))
    return names


def _read_times(rows: Rows, header: EaHeader) -> tuple[Integers, bool]:
    """Return the stamps in minutes since 1970, and whether they run on past New Year. A day is 0:01 to 24:00."""
    month, day, hour, minute = (rows.numbers(column, Message("ea.date_column")) for column in range(_DATE_COLUMNS))
    minute_of_day = hour * 60 + minute
    is_a_time = (hour >= 0) & (minute >= 0) & (minute <= 60) & (minute_of_day <= MINUTES_A_DAY)
    rows.refuse(~is_a_time, Message("ea.bad_time"))
    rows.refuse(minute_of_day % header.step != 0, Message("ea.time_off_step", step=header.step))
    years_passed = new_years_passed(month)
    # One row in the new year is only the old year's last midnight, written as 1/1 0:00.
    passes_new_year = bool((years_passed[-2:] > 0).all())
    if header.year is None or passes_new_year:
        years = years_counted_on(header.year or NOMINAL_YEAR, month, day)
    else:
        years = header.year + years_passed
    days, no_such_date = day_numbers(years, month, day)
    rows.refuse(no_such_date, Message("ea.bad_date"))
    ends = days * MINUTES_A_DAY + minute_of_day.astype(np.int64)
    rows.refuse_disorder(ends)
    rows.refuse(np.diff(ends, prepend=ends[0]) > header.step, Message("ea.missing_rows"))

    is_excerpt = ends[-1] - ends[0] < MINUTES_A_DAY  # as the printed tables are
    if not is_excerpt and not _ends_on_last_day(int(ends[-1]), header):
        rows.refuse(ends == ends[-1], Message("ea.ends_early"))
    return ends, passes_new_year


def _ends_on_last_day(last_stamp: int, header: EaHeader) -> bool:
    """Say whether the last stamp is the midnight that ends the header's last day."""
    if last_stamp % MINUTES_A_DAY != 0:
        return False
    last_day = np.datetime64(last_stamp - 1, "m").item()
    return header.last_day is None or header.last_day == (last_day.month, last_day.day)


def _fluxes_ending_at_stamps(values: dict[str, Array], stamps: Integers, header: EaHeader) -> dict[str, Array]:
    """Move radiation, daylight and sunshine from windows centred on the stamps to the intervals that end at them."""
    step = header.step
    window_ends = (stamps + minutes_after_stamp(step)).astype(float)
    regrid = Regrid(header.site, window_ends, step, stamps - step, step)
    centred = [name for name in values if ELEMENTS[name].kind != "state" and name != "precipitation"]
    return {name: regrid.flux(name, values[name]) for name in centred}


def _survey(file: InputFile, request: Request) -> Holding | None:
    """The finest step is preferred, and then the format with the most columns."""
    header = read_ea_header(file.text)
    if not request.place.is_called([header.number, header.site.name]):
        return None
    columns = len(file.text.fields(min(_A_LINE_OF_WEATHER, len(file.text.lines) - 1)))
    return Holding(Preference.MINUTE_FILE, (header.step, -columns), frozenset([header.year]))


READER = Reader(
    recognises=lambda file: is_ea_csv(file.text),
    read=lambda file, request: read_ea_csv(file.text),
    survey=_survey,
)
