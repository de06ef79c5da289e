"""From a table with named columns to a `Reading`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import polars as pl

from eaplugin.errors import InputError, check_choice
from eaplugin.formats.jma import COMPASS
from eaplugin.formats.logger import pvlib_tables
from eaplugin.formats.logger.cells import Cells
from eaplugin.formats.logger.names import TIME_PARTS, Found, Unit, find_columns
from eaplugin.formats.logger.stamps import Stamps, in_zone, parse_stamps
from eaplugin.ingest.regrid import Regrid
from eaplugin.ingest.sun_check import minutes_late
from eaplugin.ingest.timeline import LONGEST_YEARS, Reading, day_numbers
from eaplugin.messages import Message
from eaplugin.physics import air
from eaplugin.provenance import Origin
from eaplugin.weather import ELEMENTS, STEPS, Array, Codes, Remark, Site

_BLANKS = ("NA", "N/A", "n/a", "#N/A", "null", "NULL", "None", "-", "--", "---", "----", "×", "///", "欠測", "*")
_MISSING_CODES = (-99999, -9999, -7999, -6999, -999.9, -999, -99.9, 9999.9, 99999, 999999)
_LONGEST_INTERVAL = 180  # minutes
#: Noon of 15 January and 15 July 2017, in seconds since 1970.
_MIDWINTER_AND_MIDSUMMER = (1484481600.0, 1500120000.0)


@dataclass(frozen=True)
class Layout:
    """What a user says of a table: its labels and units by our names, its clock, and where its stamps stand."""

    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    time_zone: str | None = None
    stamps: str | None = None

    def __post_init__(self) -> None:
        check_choice("stamps", self.stamps or "end", ("end", "start"))


class Table(NamedTuple):
    """A table's name in messages, its labels, its row of units if it has one, and its cells."""

    name: str
    labels: Sequence[str]
    unit_row: Sequence[str]
    cells: Cells


def read_table(table: Table, layout: Layout, site_at: Callable[[float | None], Site]) -> Reading:
    """Read a table. `site_at` gives its place, told the standard time that the stamps' own zone suggests."""
    name, cells = table.name, table.cells
    if columns := pvlib_tables.pvlib_columns(table.labels, cells):
        return _read_pvlib_table(table, columns, layout, site_at)
    found = find_columns(name, table.labels, table.unit_row, layout.columns, layout.units)
    if all(key in TIME_PARTS for key in found):
        raise InputError(f"No column of {name} has a known name. Name them, as in --column temp_air=LABEL.")
    stamps = _read_stamps(table, found, layout)
    site = site_at(float(stamps.ahead.min()) if stamps.ahead is not None and stamps.ahead.any() else None)
    ends = (stamps.seconds + (0 if stamps.ahead is None else 3600 * (site.utc_offset - stamps.ahead))) / 60
    cells.refuse(
        np.diff(ends, prepend=-np.inf) <= 0, "the time repeats or goes back. Check the rows' order and --time-zone"
    )
    ends, interval = _regular(table, ends)

    values = {key: _read_values(table, key, column, interval) for key, column in found.items() if key not in TIME_PARTS}
    if "humidity_ratio" in values:
        ratio = values.pop("humidity_ratio").clip(0.01, 100)
        values.setdefault("temp_dew", air.dew_point(air.standard_pressure(site.elevation) * ratio / (622 + ratio)))
    remarked = {key: table.labels.index(f"{key}_remark") for key in values if f"{key}_remark" in table.labels}
    remarks = {key: _read_remarks(table, position) for key, position in remarked.items()}
    used = {column.position for column in found.values()} | set(remarked.values())
    unused = [label for position, label in enumerate(table.labels) if label and position not in used]
    origin = Origin(name, "observed", "the user's own measurements", japanese_holidays=site.country == "JPN")
    if remarks:
        origin = replace(origin, nature="given", credit="the user's own table")
    if unused:
        origin = origin.noting(f"These columns of {name} are not used: {', '.join(unused)[:200]}. --column names one.")

    def ending(later: float, *notes: str) -> Reading:
        reading = _on_the_step(site, origin.noting(*notes), ends + later, interval, values, remarks)
        return replace(reading, clock="assumed" if stamps.ahead is None else "known")

    reading = ending(interval * (layout.stamps == "start"))
    late = minutes_late(site, reading.starts, reading.step, reading.values["ghi"]) if "ghi" in values else None
    if layout.stamps is None and late is not None and interval >= 30 and abs(late + interval) < 0.4 * interval:
        note = f"By its sun, the stamps of {name} open their intervals, and are read so. --stamps end overrules that."
        return ending(interval, note)
    if late is not None and abs(late) >= 45 and not (layout.time_zone or layout.stamps):
        raise InputError(
            f"The irradiance in {name} comes about {abs(late)} minutes {'after' if late > 0 else 'before'} the sun of "
            f"{site.name}. Give the stamps' --time-zone (standard time there is {site.utc_offset:+g}), or "
            "check the place."
        )
    return reading


def _read_pvlib_table(
    table: Table, columns: Mapping[str, pvlib_tables.Column], layout: Layout, site_at: Callable[[float | None], Site]
) -> Reading:
    """Its file's format fixes its units and its stamps. The user may still choose other columns, or give the zone."""
    if layout.units:
        raise InputError(Message("pvlib.units_are_fixed", name=table.name))
    chosen = {label: column for label, column in columns.items() if column.element not in layout.columns}
    for element, label in layout.columns.items():
        if label and label not in table.labels:
            raise InputError(Message("pvlib.no_column", name=table.name, label=label))
        if label and element in ELEMENTS:
            chosen[label] = columns.get(label, pvlib_tables.Column(element))._replace(element=element)
    zone = layout.time_zone or pvlib_tables.zone_of_index(table.labels, table.cells)
    offsets = in_zone(np.array(_MIDWINTER_AND_MIDSUMMER), zone, table.cells.refuse).ahead if zone else None
    ahead = None if offsets is None else float(offsets.min())  # weather files are in standard time
    site = site_at(ahead)
    minutes_later = 0 if ahead is None else round(60 * (site.utc_offset - ahead))
    return pvlib_tables.read_pvlib_table(table.name, table.labels, table.cells, chosen, site, minutes_later)


def _read_stamps(table: Table, found: dict[str, Found], layout: Layout) -> Stamps:
    cells = table.cells
    if {"year", "month", "day"} <= set(found) and not {"time", "date"} <= set(found):
        parts = {key: cells.numbers(found[key].position, f"the {key}") for key in TIME_PARTS[2:] if key in found}
        days, wrong = day_numbers(parts["year"], parts["month"], parts["day"])
        cells.refuse(wrong, "there is no such date")
        if "time" in found and "hour" not in found:
            dates = pl.Series(days.astype("datetime64[D]")).dt.to_string()
            stamps = parse_stamps(dates + " " + cells.strings(found["time"].position), cells.refuse)
            parts["hour"] = stamps.seconds / 3600 - days * 24
        clock = np.round(parts.get("hour", np.zeros(len(days))) * 3600 + parts.get("minute", 0) * 60)
        cells.refuse(~((clock >= 0) & (clock <= 86400)), "there is no such time")
        stamps = Stamps(days * 86400 + clock)
    else:
        keys = [key for key in ("date", "time" if "time" in found else "hour") if key in found]
        if not keys and any(column.position == 0 for column in found.values()):
            raise InputError(f"{table.name} has no column of times. Name it with --column time=LABEL.")
        texts = [cells.strings(found[key].position) for key in keys] or [cells.strings(0)]
        stamps = parse_stamps(texts[0] if len(texts) == 1 else texts[0] + " " + texts[1], cells.refuse)
    zone = layout.time_zone or next((found[key].clock for key in TIME_PARTS if key in found and found[key].clock), None)
    return in_zone(stamps.seconds, zone, cells.refuse) if zone and stamps.ahead is None else stamps


def _regular(table: Table, ends: Array) -> tuple[Array, float]:
    """Return the stamps without a clock's jitter, and their usual interval, both in minutes."""
    if len(ends) < 2:
        raise InputError(f"{table.name} has only one row.")
    interval = float(np.median(np.round(np.diff(ends) * 60, 3))) / 60
    if interval > _LONGEST_INTERVAL:
        what = "daily values" if interval == 1440 else f"a row every {interval / 60:.0f} hours"
        raise InputError(f"{table.name} has {what}, but at least one every three hours is needed.")
    if ends[-1] - ends[0] > min(LONGEST_YEARS * 366 * 1440, 4 * len(ends) * interval + 8 * 1440):
        table.cells.refuse(
            np.diff(ends, prepend=ends[0]) == np.diff(ends).max(), "most rows before this time are missing"
        )
    if interval > 0.9 and abs(interval - round(interval)) < 0.1:
        phase = np.angle(np.exp(2j * np.pi * (ends % 1)).mean()) / (2 * np.pi)  # stamps at 30 s must all round one way
        ends, interval = np.round(ends - phase), float(round(interval))
        table.cells.refuse(
            np.diff(ends, prepend=-np.inf) < 0.6 * interval, f"the row comes too soon for one every {interval:g} min"
        )
    return ends, interval


def _read_values(table: Table, name: str, column: Found, interval: float) -> Array:
    cells = table.cells
    if name == "wind_direction":
        words = cells.strings(column.position).str.to_uppercase()
        if words.is_in(list(COMPASS)).any():
            cells.refuse(~words.is_in([*COMPASS, "", *_BLANKS]).to_numpy(), "the wind should be a compass point", words)
            return words.replace_strict(COMPASS, default=None, return_dtype=pl.Float64).to_numpy()
    values = cells.numbers(column.position, repr(column.label), _BLANKS)
    values = np.where(np.isin(values, _MISSING_CODES), np.nan, values)
    unit = column.unit or _unit_by_size(table.name, name, column.label, values[~np.isnan(values)])
    return np.round((values + unit.offset) * unit.factor * (interval / 60) ** unit.hours, 6)


def _read_remarks(table: Table, position: int) -> Codes:
    """Read a column of an export that has lost its heading, so that synthesized values stay so."""
    codes = np.nan_to_num(table.cells.numbers(position, "the remark"))
    table.cells.refuse(~np.isin(codes, list(Remark)), "the remark should be a whole number from 0 to 6")
    return codes.astype(np.int8)


def _unit_by_size(where: str, name: str, label: str, values: Array) -> Unit:
    """Take our own unit, or the one other that the values allow. Refuse values that leave a choice."""
    if not len(values) or label == name == "sunshine_duration":
        return Unit()
    middle, top = np.median(values), np.percentile(values, 99.5)
    if name == "pressure":
        return Unit(1000 if 60 < middle < 120 else 100 if 500 < middle < 1200 else 1)
    if name in ("temp_air", "temp_dew") and 200 < middle < 340:
        return Unit(1, -273.15)
    doubts = {
        "temp_air": middle > 42 and "C or F",
        "ghi": 0 < top < 5 and "W/m2, kW/m2 or MJ/m2",
        "dni": 0 < top < 5 and middle >= 0 and values.max() < 5 and "W/m2, kW/m2 or MJ/m2",
        "dhi": 0 < top < 5 and "W/m2, kW/m2 or MJ/m2",
        "global_illuminance": 0 < top < 200 and "lx or klx",
        "wind_direction": 1 < top <= 16 and "degrees or 16points",
        "sunshine_duration": 0 < top <= 60 and "s, min or h",
        "humidity_ratio": top < 0.05 and "g/kg or kg/kg",
    }
    if choice := doubts.get(name):
        raise InputError(f"{where}: the unit of {label!r} may be {choice}. Give it with --unit {name}=UNIT.")
    return Unit()


def _on_the_step(
    site: Site, origin: Origin, ends: Array, interval: float, values: dict[str, Array], remarks: dict[str, Codes]
) -> Reading:
    """Take rows that end on a step as they are, and move any others to the next longer step."""
    step = next((step for step in STEPS if step >= interval), 60)
    if step == interval and not (ends % step).any():
        return Reading(site, origin, step, ends.astype(np.int64) - step, values, remarks)
    starts = (
        np.arange(round((ends[0] - interval) / step), max(round(ends[-1] / step), round(ends[0] / step) + 1)) * step
    )
    windows = Regrid(site, ends, interval, starts, step)
    moved = {}
    for name, column in values.items():
        element = ELEMENTS[name]
        column = np.where(
            (column < element.lowest) | (column > element.highest * max(interval / 60, 1)), np.nan, column
        )
        moved[name] = windows.state(name, column) if element.kind == "state" else windows.flux(name, column)
    exact = interval < step and (step / interval) % 1 < 1e-6 and np.isin(starts + step, ends).mean() > 0.5
    remark = Remark.OBSERVED if exact else Remark.SHORT_GAP
    note = f"The rows of {origin.name}, one every {interval:.4g} min, were moved to a step of {step} min."
    worst = {name: np.full(len(starts), np.max(remarks.get(name, 0), initial=remark), dtype=np.int8) for name in moved}
    return Reading(site, origin.noting(note), step, starts, moved, worst)
