"""What the EPWs of the EA data's vendor need: a later clock, their wind's height, and their true origin."""

import dataclasses
import datetime as dt
import re
from collections.abc import Mapping

import numpy as np

from eaplugin.formats.ea import CREDIT
from eaplugin.formats.epw.statistics import without_statistics
from eaplugin.ingest.timeline import EPOCH, Reading
from eaplugin.physics.sun import sine, sun_position
from eaplugin.physics.wind import wind_at_height
from eaplugin.weather import MINUTES_A_DAY, Array


def is_vendor(header: Mapping[str, tuple[str, ...]]) -> bool:
    """Say whether an EPW's header names the EA data as its source."""
    return bool(re.search(r"expanded\s+amedas", " ".join(header.get("LOCATION", ())), re.IGNORECASE))


def stated_year(name: str, header: Mapping[str, tuple[str, ...]]) -> int | None:
    """Return the year that a vendor's file is named for, or None for a standard year."""
    words = f"{name} {' '.join(header['LOCATION'])}".replace("_", " ")
    year = re.search(r"(?:EAD|Year )(\d{4})\b", words)
    return int(year[1]) if year and not re.search(r"\b(PRY|RWY|Reference|Standard)", words) else None


def corrected(reading: Reading) -> Reading:
    """Return an EPW's rows at their true times. The clock is judged by the data, whoever made the file."""
    reading = _an_hour_later(reading) if _is_early(reading) else reading
    origin = reading.origin
    if not is_vendor(origin.header):
        return reading
    values = dict(reading.values)
    stated = re.search(r"wind speeds are the values at (\d+(?:\.\d+)?)", origin.credit, re.IGNORECASE)
    if stated and (height := float(stated[1])) not in (0, 10):
        values["wind_speed"] = wind_at_height(values["wind_speed"], height)
        origin = without_statistics(origin)
        origin = origin.noting(f"The wind of {origin.name} was moved from {height:g} m to 10 m.")
    year, dated = stated_year(origin.name, origin.header), int(reading.years[0])
    if year is None:
        origin = dataclasses.replace(origin, typical=True)
    elif year != dated:
        origin = origin.noting(f"The header of {origin.name} says {year}, but its rows are dated {dated}.")
    origin = dataclasses.replace(origin, credit=CREDIT, japanese_holidays=True, wind_minutes=10)
    return dataclasses.replace(reading, origin=origin, values=values)


def _is_early(reading: Reading) -> bool:
    """Say whether the file's extraterrestrial irradiance, or else its dawns and dusks, fit an hour later."""
    starts = reading.starts[reading.starts < reading.starts[0] + 60 * MINUTES_A_DAY]
    first, step = int(starts[0]) // MINUTES_A_DAY, reading.step
    days, middles = int(starts[-1]) // MINUTES_A_DAY + 1 - first, np.arange(0, MINUTES_A_DAY, step) + step / 2

    def extraterrestrial(shift: int) -> Array:
        sun = sun_position(reading.site, EPOCH + dt.timedelta(days=first), days, middles + shift)
        return np.asarray((sun.dni_extra * sine(sun.elevation))[(starts - first * MINUTES_A_DAY) // step])

    stated, ghi = (reading.values[name][: len(starts)] for name in ("ghi_extra", "ghi"))
    if np.nansum(stated) > 0:
        misfits = [np.nansum(np.abs(extraterrestrial(shift) - stated)) for shift in (0, 60)]
    elif is_vendor(reading.origin.header):
        misfits = [
            np.nansum(np.abs(np.minimum(extraterrestrial(shift) / 4, 20) - np.minimum(ghi, 20))) for shift in (0, 60)
        ]
        return bool(misfits[1] < misfits[0])
    else:
        return False
    return bool(4 * misfits[1] < misfits[0])


def _an_hour_later(reading: Reading) -> Reading:
    """The vendor's (hour H, minute M) ends at clock time H:M, where an EPW means (H-1):M.

    Its rows start at 01:00 and wrap, so that a year's last hour is its first.
    """
    starts, rows = reading.starts, 60 // reading.step
    origin = reading.origin.noting(
        f"{reading.origin.name} is stamped an hour early by its own sun. Its rows were moved an hour later."
    )
    if len(starts) * reading.step in (365 * MINUTES_A_DAY, 366 * MINUTES_A_DAY):
        values = {name: np.roll(column, rows) for name, column in reading.values.items()}
        remarks = {name: np.roll(column, rows) for name, column in reading.remarks.items()}
        return dataclasses.replace(reading, origin=origin, values=values, remarks=remarks)
    return dataclasses.replace(reading, origin=origin, starts=starts + 60)
