"""The tables that pvlib.iotools makes of EPW, TMY3 and TMY2 files.

They keep their file's columns, units and missing codes, and a typical year's months keep their different years. Their
index stands at the hour's start (EPW, TMY2) or end (TMY3), so the file's own columns of time are read in its place.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from eaplugin.formats.epw import vendor
from eaplugin.formats.epw.fields import FIELDS
from eaplugin.formats.logger.cells import Cells
from eaplugin.ingest.timeline import Reading, day_numbers
from eaplugin.messages import Message
from eaplugin.provenance import Origin
from eaplugin.weather import MINUTES_A_DAY, STEPS, Array, Codes, Integers, Site


class Column(NamedTuple):
    """One of our elements, the table's units for each of ours, and the least of the codes for no value."""

    element: str
    factor: float = 1.0
    missing: float = np.inf


_EPW_LABELS = {
    "atmospheric_pressure": "pressure",
    "etr": "ghi_extra",
    "etrn": "dni_extra",
    "ghi_infrared": "longwave_down",
    "global_hor_illum": "global_illuminance",
    "direct_normal_illum": "direct_illuminance",
    "diffuse_horizontal_illum": "diffuse_illuminance",
    "liquid_precipitation_depth": "precipitation",
}
_EPW = {
    label: Column(name, FIELDS[name].factor, FIELDS[name].missing)
    for label, name in ({name: name for name in FIELDS} | _EPW_LABELS).items()
}
#: A logger may use one or two of those labels too.
_LABELS_TO_TELL = 3
_EPW_REMARKS = "data_source_unct"
#: Wilcox and Marion (2008), Users Manual for TMY3 Data Sets, table 1-3; also by the names that pvlib gives them.
#: The illuminances are left out, because the files have some in lx and some in hundreds of lx.
_TMY3 = {
    label: column
    for own_label, column in {
        "ETR (W/m^2)": Column("ghi_extra"),
        "ETRN (W/m^2)": Column("dni_extra"),
        "GHI (W/m^2)": Column("ghi"),
        "DNI (W/m^2)": Column("dni"),
        "DHI (W/m^2)": Column("dhi"),
        "TotCld (tenths)": Column("total_sky_cover"),
        "OpqCld (tenths)": Column("opaque_sky_cover"),
        "Dry-bulb (C)": Column("temp_air"),
        "Dew-point (C)": Column("temp_dew"),
        "RHum (%)": Column("relative_humidity"),
        "Pressure (mbar)": Column("pressure", 0.01),
        "Wdir (degrees)": Column("wind_direction"),
        "Wspd (m/s)": Column("wind_speed"),
        "Hvis (m)": Column("visibility", 1000),
        "CeilHgt (m)": Column("ceiling_height"),
        "Pwat (cm)": Column("precipitable_water"),
        "Lprecip depth (mm)": Column("precipitation"),
    }.items()
    for label in (own_label, column.element)
}
_TMY3_MISSING = -9900
_TMY3_DATE, _TMY3_TIME = "Date (MM/DD/YYYY)", "Time (HH:MM)"
#: Marion and Urban (1995), User's Manual for TMY2s, table 3-2.
_TMY2 = {
    "ETR": Column("ghi_extra"),
    "ETRN": Column("dni_extra"),
    "GHI": Column("ghi"),
    "DNI": Column("dni"),
    "DHI": Column("dhi"),
    "GHillum": Column("global_illuminance", 0.01),
    "DNillum": Column("direct_illuminance", 0.01),
    "DHillum": Column("diffuse_illuminance", 0.01),
    "Zenithlum": Column("zenith_luminance", 0.1),
    "TotCld": Column("total_sky_cover"),
    "OpqCld": Column("opaque_sky_cover"),
    "DryBulb": Column("temp_air", 10),
    "DewPoint": Column("temp_dew", 10),
    "RHum": Column("relative_humidity"),
    "Pressure": Column("pressure", 0.01),
    "Wdir": Column("wind_direction"),
    "Wspd": Column("wind_speed", 10),
    "Hvis": Column("visibility", 10, 9999),
    "CeilHgt": Column("ceiling_height", 1, 99999),
    "Pwat": Column("precipitable_water", 10),
    "SnowDepth": Column("snow_depth", 1, 999),
}
_TIME_PARTS = ("year", "month", "day", "hour")
#: The years by which a typical year is dated, as the EPW reader does.
_COMMON_YEAR, _LEAP_YEAR = 2017, 2016


def pvlib_columns(labels: Sequence[str], cells: Cells) -> Mapping[str, Column] | None:
    """Return what the labels mean if a table is one of pvlib's, or a part of one that has its columns of time."""
    if {_TMY3_DATE, _TMY3_TIME} <= set(labels):
        return _TMY3
    if not set(_TIME_PARTS) <= set(labels):
        return None
    if {"DryBulb", "DewPoint"} & set(labels) and {"DryBulbSource", "RHum", "Wspd"} & set(labels):
        return _TMY2
    if len({_EPW_REMARKS, *_EPW_LABELS} & set(labels)) >= _LABELS_TO_TELL:
        return _EPW
    has_no_other_label = set(labels) <= {"", *_TIME_PARTS, "minute", *_EPW}
    return _EPW if has_no_other_label and _index_opens_the_hours(labels, cells) else None


def _index_opens_the_hours(labels: Sequence[str], cells: Cells) -> bool:
    if labels[0]:
        return False
    indexed = cells.strings(0).str.slice(11, 2).cast(pl.Float64, strict=False).to_numpy()
    hours = cells.strings(labels.index("hour")).cast(pl.Float64, strict=False).to_numpy()
    return bool((indexed == hours - 1).all())


def zone_of_index(labels: Sequence[str], cells: Cells) -> str | None:
    """Return the file's time zone, such as "+09:00", if the index still has it."""
    if labels[0]:
        return None
    first = cells.strings(0).head(1)
    zone = first.str.extract(r"([+-]\d\d:\d\d)$").item()
    if _TMY3_TIME in labels:
        is_unmoved = first.item()[11:13] == f"{_time_parts(labels, cells)[3][0] % 24:02.0f}"
    else:
        is_unmoved = _index_opens_the_hours(labels, cells)
    return str(zone) if zone and is_unmoved else None


def read_pvlib_table(
    name: str, labels: Sequence[str], cells: Cells, columns: Mapping[str, Column], site: Site, minutes_later: int
) -> Reading:
    """Read a table by its `columns`. The site's standard time is `minutes_later` than that of the table."""
    values = {}
    for position, label in enumerate(labels):
        if column := columns.get(label):
            values[column.element] = _values(cells.numbers(position, repr(label)), column)
    starts, step, typical = _times(labels, cells)
    origin = Origin(name, "given", Message("pvlib.credit"), typical, japanese_holidays=site.country == "JPN")
    remarks = _remarks(cells.strings(labels.index(_EPW_REMARKS))) if _EPW_REMARKS in labels else {}
    absent = {element: np.full(len(starts), np.nan) for element in FIELDS}
    return vendor.corrected(Reading(site, origin, step, starts + minutes_later, absent | values, remarks))


def _values(numbers: Array, column: Column) -> Array:
    if column.element == "zenith_luminance":  # its missing codes lie among real luminances
        missing = np.isin(numbers, (9999, 99999, 999999))
    else:
        missing = numbers >= column.missing
    return np.where(missing | (numbers == _TMY3_MISSING), np.nan, np.round(numbers / column.factor, 6))


def _time_parts(labels: Sequence[str], cells: Cells) -> list[Array]:
    """Return each row's year, month, day, and the hour at which it ends."""
    if _TMY3_DATE not in labels:
        year, month, day, hour = (cells.numbers(labels.index(part), f"the {part}") for part in _TIME_PARTS)
        return [np.where(year < 100, year + 1900, year), month, day, hour]  # TMY2 has two digits
    text = cells.strings(labels.index(_TMY3_DATE)) + " " + cells.strings(labels.index(_TMY3_TIME))
    parts = text.str.extract_groups(r"^(\d+)/(\d+)/(\d{4}) (\d+):00").struct.unnest().cast(pl.Float64)
    month, day, year, hour = (part.to_numpy() for part in parts)
    return [year, month, day, hour]


def _times(labels: Sequence[str], cells: Cells) -> tuple[Integers, int, bool]:
    """Return each row's start in minutes since 1970, the step, and whether the dates are only nominal."""
    year, month, day, hour = _time_parts(labels, cells)
    cells.refuse(~np.isin(hour, range(25)), Message("pvlib.no_such_hour"))
    leap_days, unreal = day_numbers(np.full(len(year), float(_LEAP_YEAR)), month, day)
    cells.refuse(unreal, Message("pvlib.no_such_day"))
    step, within_hour = _within_the_hour(leap_days * 24 + hour, cells)
    within_day = (hour.astype(np.int64) - 1) * 60 + within_hour

    days, unreal = day_numbers(year, month, day)
    dated = days * MINUTES_A_DAY + within_day
    new_years = np.cumsum(np.diff(month, prepend=month[0]) == -11)
    # A typical year that pvlib was told to date in a leap year has no 29 February.
    lacks_leap_day = (np.diff(dated) == MINUTES_A_DAY + step) & (month[1:] == 3) & (month[:-1] == 2) & (day[:-1] == 28)
    is_typical = not new_years.any() and lacks_leap_day.any()
    if not is_typical and not unreal.any() and (year == year[0] + new_years).all():
        cells.refuse(np.diff(dated, prepend=dated[0] - step) <= 0, Message("pvlib.goes_back"))
        return dated, step, False
    leap_day = (month == 2) & (day == 29)
    first_year = _LEAP_YEAR - new_years[leap_day.argmax()] if leap_day.any() else _COMMON_YEAR
    nominal = day_numbers((first_year + new_years).astype(float), month, day)[0] * MINUTES_A_DAY + within_day
    cells.refuse(np.diff(nominal, prepend=nominal[0] - step) <= 0, Message("pvlib.goes_back"))
    return nominal, step, True


def _within_the_hour(hours: Array, cells: Cells) -> tuple[int, Integers]:
    """Return the step and each row's start in its hour. pvlib gives all rows of a sub-hourly EPW their hour's stamp."""
    firsts = np.flatnonzero(np.diff(hours, prepend=np.nan) != 0)
    counts = np.diff(firsts, append=len(hours))
    an_hour = int(np.bincount(counts).argmax())
    uneven = (counts != an_hour) | (an_hour not in STEPS)
    cells.refuse(np.repeat(uneven, counts), Message("pvlib.uneven_hour"))
    step = 60 // an_hour
    return step, np.arange(len(hours)) % an_hour * step


def _remarks(flags: pl.Series) -> dict[str, Codes]:
    """Return the remarks of an EPW that eaplugin wrote, so that synthesized values never come back as observed."""
    ours = flags.str.contains(f"^R[0-6]{{{len(FIELDS)}}}$")
    if not ours.any():
        return {}
    digits = flags.zip_with(ours, pl.Series(["R" + "0" * len(FIELDS)] * len(flags)))
    return {name: digits.str.slice(place, 1).cast(pl.Int8).to_numpy() for place, name in enumerate(FIELDS, 1)}
