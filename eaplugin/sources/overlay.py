"""The user's measurements, laid over a year of other weather."""

import datetime as dt
from dataclasses import replace

import numpy as np

from eaplugin import periods
from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.weather import MINUTES_A_DAY, Weather, assemble


def widen(measured: Weather, base: Weather) -> Weather:
    """Extend measurements with gaps until they have the days of `base`, which then fills those gaps."""
    first_day, last_day = _days_to_cover(measured, base)
    if measured.first_day > last_day or periods.last_day(measured) < first_day:
        raise InputError(
            Message(
                "choice.overlay_without_common_days",
                name=measured.origin.name,
                covered=periods.coverage(measured),
                base=base.origin.name,
                base_covered=periods.coverage(base),
            )
        )

    rows_a_day = MINUTES_A_DAY // measured.step
    first_row = (first_day - measured.first_day).days * rows_a_day
    rows = first_row + np.arange(((last_day - first_day).days + 1) * rows_a_day)
    is_measured = (rows >= 0) & (rows < len(measured.table))
    rows = np.where(is_measured, rows, 0)
    columns = measured.table.columns
    values = {name: np.where(is_measured, measured.table[name].to_numpy()[rows], np.nan) for name in columns}
    remarks = {name: measured.remarks[name].to_numpy()[rows] for name in columns}

    if base.origin.nature == "synthetic":
        name = Message("choice.name_over_synthetic", name=measured.origin.name, base=base.origin.name)
    else:
        name = Message("choice.name_over", name=measured.origin.name, base=base.origin.name)
    origin = replace(measured.origin, name=name, finished=False)
    return assemble(measured.site, origin, first_day, measured.step, values, remarks)


def _days_to_cover(measured: Weather, base: Weather) -> tuple[dt.date, dt.date]:
    """Return the first and the last day. A typical year takes the calendar years of the measurements."""
    if base.origin.typical:
        return dt.date(measured.first_day.year, 1, 1), dt.date(periods.last_day(measured).year, 12, 31)
    return base.first_day, periods.last_day(base)
