"""Reading an EPW, hourly or finer, into a `Reading`. Missing codes become NaN."""

import calendar
import dataclasses
import datetime as dt
import re
from pathlib import Path

import numpy as np

from eaplugin import provenance as mark
from eaplugin.errors import InputError
from eaplugin.formats.epw import vendor
from eaplugin.formats.epw.fields import FIELDS, REMARKS_FIELD, WEEKDAYS, WIDTH
from eaplugin.formats.epw.statistics import with_statistics
from eaplugin.ingest.text import Rows, Text, read_text
from eaplugin.ingest.timeline import Reading, day_numbers
from eaplugin.provenance import Origin
from eaplugin.weather import MINUTES_A_DAY, STEPS, Array, Codes, Integers, Site

_HEADERS = ("LOCATION", "DESIGN", "TYPICAL", "GROUND", "HOLIDAYS", "COMMENTS 1", "COMMENTS 2", "DATA")
_HEAD_LINES = 40
_SHORTEST_ROW = FIELDS["wind_speed"].position + 1
_BLANKS = ("NA", "N/A", "#N/A", "null", "NULL", "None", "-")


def is_epw(text: Text) -> bool:
    """Say whether a text has an EPW's first line near its top."""
    firsts = [line.lstrip(' \t",;').upper() for line in text.lines[:_HEAD_LINES]]
    # SAM's files and some loggers' have a Location too, but none of the other lines.
    return any(line.startswith("LOCATION") for line in firsts) and (
        any(line.startswith((*_HEADERS[1:5], "DATA PERIODS")) for line in firsts) or text.path.suffix.lower() == ".epw"
    )


def read_epw(text: Text) -> Reading:
    """Read an EPW. The rows, not the header, decide the step and the period."""
    header, first_row = read_header(text)
    site = _site(text, header["LOCATION"])
    rows = Rows(text, first_row, WIDTH + 1)
    rows.refuse(rows.widths < _SHORTEST_ROW, "the row ends before its wind speed. The file may be cut short")
    rows.refuse((rows.strings(WIDTH) != "").to_numpy(), f"the row has more than an EPW's {WIDTH} fields")
    origin, period = _read_origin(text.name, header), header.get("DATA", ())
    starts, step, typical = _read_times(text.name, rows, period, excerpt=vendor.is_vendor(header))

    values = {}
    for name, field in FIELDS.items():
        numbers = rows.numbers(field.position, f"field {field.position + 1} ({name})", _BLANKS)
        # The zenith's missing code lies among real luminances.
        missing = np.isin(numbers, (9999, 99999, 999999)) if name == "zenith_luminance" else numbers >= field.missing
        values[name] = np.where(missing, np.nan, numbers / field.factor)
    notes = _period_notes(text.name, period, int(starts[-1] + step - starts[0]) // MINUTES_A_DAY)
    origin = dataclasses.replace(origin, typical=origin.typical or typical, notes=notes)
    origin = with_statistics(origin, text.path)
    return vendor.corrected(Reading(site, origin, step, starts, values, _read_remarks(rows, origin)))


def read_site(path: Path) -> Site:
    """Read only the place of an EPW."""
    text = read_text(path)
    return _site(text, read_header(text)[0]["LOCATION"])


def has_unchanged_wind(origin: Origin) -> bool:
    """Say whether weather is from an EPW that does not state its wind's height, and so was not brought to 10 m."""
    header = origin.header
    if "LOCATION" not in header or vendor.is_vendor(header):
        return False
    return not mark.read(origin.name, ", ".join(header.get("COMMENTS 1", ())))


def read_header(text: Text) -> tuple[dict[str, tuple[str, ...]], int]:
    """Return each header line's fields after its first, and the index of the first row of data."""
    header: dict[str, tuple[str, ...]] = {}
    for index in range(min(len(text.lines), _HEAD_LINES)):
        first, *rest = text.fields(index) or [""]
        if "LOCATION" in header and np.isfinite(text.number(first)) and len(rest) >= 4:
            return header, index
        for key in _HEADERS:
            if first.upper().startswith(key):
                header.setdefault(key, tuple(re.sub(r"^(-?\d*),(\d+)$", r"\1.\2", cell) for cell in rest))
    raise InputError(f"{text.name} should have an EPW's LOCATION line and then rows of weather, but has not both.")


def _site(text: Text, fields: tuple[str, ...]) -> Site:
    # Counted from the end, because place names come with commas in them.
    latitude, longitude, zone, elevation = map(text.number, ("", "", "", "", *fields)[-4:])
    if not (len(fields) >= 9 and abs(latitude) <= 90 and abs(longitude) <= 180 and -12 <= zone <= 14):
        raise InputError(
            f"{text.name}: the LOCATION line should have five names and then latitude, longitude, time zone and "
            f"elevation, but it ends with {', '.join(fields[-4:])!r}."
        )
    if not -500 <= elevation <= 9000:
        raise InputError(f"{text.name}: the LOCATION line should end with an elevation in m, not {fields[-1]!r}.")
    *name, region, country, _, wmo = fields[:-4]
    return Site(" ".join(name), latitude, longitude, elevation, zone, region, country, wmo)


def _read_origin(name: str, header: dict[str, tuple[str, ...]]) -> Origin:
    comments = [", ".join(header.get(key, ())) for key in ("COMMENTS 1", "COMMENTS 2")]
    if ours := mark.read(name, comments[0]):
        return Origin(name, ours.nature, comments[1].removeprefix("Credit: "), ours.typical, header=header)
    credit = "; ".join(filter(None, [header["LOCATION"][-6], *comments]))
    return Origin(name, "given", credit or "not stated in the file", header=header)


def _read_remarks(rows: Rows, origin: Origin) -> dict[str, Codes]:
    """Return the remarks that eaplugin wrote, so that synthesized values never come back as observed."""
    cells = rows.strings(REMARKS_FIELD)
    ours = cells.str.contains(f"^R[0-6]{{{len(FIELDS)}}}$")
    digits = np.full((len(rows), len(FIELDS)), 6 if origin.nature == "synthetic" else 0, dtype=np.int8)
    if ours.any():
        characters = np.frombuffer("".join(cells.filter(ours)).encode(), dtype=np.uint8)
        digits[ours.to_numpy()] = characters.reshape(-1, len(FIELDS) + 1)[:, 1:] - ord("0")
    return dict(zip(FIELDS, digits.T, strict=True))


def _read_times(name: str, rows: Rows, period: tuple[str, ...], excerpt: bool) -> tuple[Integers, int, bool]:
    """Return each row's start in minutes since 1970, the step, and whether the dates are only nominal.

    With `excerpt`, some hours of one day are no sign that the file was cut short.
    """
    year, month, day, hour, minute = (rows.numbers(column, "the date") for column in range(5))
    rows.refuse(~np.isin(hour, range(1, 25)), "an EPW's hour should be 1 to 24", rows.strings(3))
    rows.refuse(day_numbers(np.full(len(rows), 2000.0), month, day)[1], "there is no such month and day")

    # Like EnergyPlus, go by a record's place in its hour: files disagree on what the minute field means.
    begins = np.diff((month * 32 + day) * 25 + hour, prepend=-1) != 0
    firsts = np.flatnonzero(begins)
    counts = np.diff(firsts, append=len(rows))
    per_hour = int(np.bincount(counts).argmax())
    uneven = np.repeat(counts != per_hour, counts)
    rows.refuse(uneven, f"this hour does not have {per_hour} record(s) as the others do. Rows are missing or doubled")
    if per_hour not in STEPS:
        raise InputError(f"{name} has {per_hour} records an hour, which does not divide an hour into whole minutes.")
    disordered = ~begins & (np.diff(minute, prepend=0) < 0) & (minute != 0)
    rows.refuse(disordered, "the minute goes back within the hour. Check the rows' order")
    step = 60 // per_hour
    within_day = (hour.astype(np.int64) - 1) * 60 + np.arange(len(rows)) % per_hour * step
    cut = (np.arange(len(rows)) == len(rows) - 1) & (hour != 24) & (not excerpt or len(firsts) >= 24)
    rows.refuse(cut, "the last row is not at the end of a day. The file may be cut short")

    days, unreal = day_numbers(year, month, day)
    dated = days * MINUTES_A_DAY + within_day
    if not unreal.any() and (np.diff(dated) == step).all():
        return dated, step, False
    nominal = _nominal_days(month, day, period) * MINUTES_A_DAY + within_day
    jumps = np.diff(nominal, prepend=nominal[0] - step)
    one_year = nominal[-1] - nominal[0] < 366 * MINUTES_A_DAY
    if one_year and (jumps == step).all():
        return nominal, step, True
    if not unreal.any() and (np.diff(dated) > 0).all() and np.isin(np.diff(year), (0, 1)).all():
        return dated, step, False
    rows.refuse(jumps <= 0, "the time repeats or goes back. Check the rows' order")
    if not one_year:
        rows.refuse(nominal - nominal[0] >= 366 * MINUTES_A_DAY, "the rows pass a year, but the years do not follow on")
    return nominal, step, True


def _nominal_days(month: Array, day: Array, period: tuple[str, ...]) -> Integers:
    """Date the rows of a typical year by the year nearest 2017 that has their length and the header's weekday."""
    later = np.cumsum((np.diff(month, prepend=month[0]) == -11).astype(np.float64))
    leap_day = (month == 2) & (day == 29)
    february = int(later[(month == 2).argmax()])
    weekday = period[3].title() if len(period) > 3 else ""

    def fits(year: int) -> tuple[bool, bool, int]:
        right_length = calendar.isleap(year + february) == leap_day.any()
        first = dt.date(year, int(month[0]), 1) + dt.timedelta(days=int(day[0]) - 1)
        return right_length, WEEKDAYS[first.weekday()] == weekday, -abs(year - 2017)

    return day_numbers(max(range(2003, 2032), key=fits) + later, month, day)[0]


def _period_notes(name: str, period: tuple[str, ...], days: int) -> tuple[str, ...]:
    whole_year = [re.sub(r"\b0|\s", "", cell) for cell in period[4:6]] == ["1/1", "12/31"]
    if whole_year and days < 365:
        return (f"The header of {name} promises a whole year, but its rows cover {days} days.",)
    return ()
