"""Checking that the EPW under a user's own run holds the weather that is injected over it."""

import datetime as dt
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from eaplugin import periods
from eaplugin.energyplus.coupling.injection import EngineDay
from eaplugin.errors import InputError
from eaplugin.formats.epw.reader import read_epw, read_site
from eaplugin.ingest.text import read_text
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.weather import MINUTES_A_DAY, Weather, distance_km

_FAR_KM = 100
#: By how much a day's mean may differ between two forms of one weather, on average. Rain is in mm an hour.
_TOLERANCES = {"temp_air": 0.5, "pressure": 50, "longwave_down": 5, "ghi": 10, "precipitation": 0.05}


def doubt_about_epw(path: Path, source: Weather, days: Mapping[int, EngineDay]) -> Message | None:
    """Say how an EPW differs from a source. `days` has the engine's day for each position that was injected."""
    ours = source.site
    try:
        theirs = read_site(path)
        if theirs.utc_offset != ours.utc_offset or distance_km(ours, theirs.latitude, theirs.longitude) > _FAR_KM:
            return Message("attach.other_place", theirs=theirs.name, ours=ours.name)
        epw = read_epw(read_text(path))
    except InputError:  # the engine could read it, and nothing is known against it
        return None

    if not (epw.origin.typical or source.origin.typical):
        for position, day in days.items():
            year = periods.date_of(source, position).year
            if day.file_year != year:
                return Message("attach.other_year", epw=path.name, theirs=day.file_year, ours=year)
    if differing := _differing_elements(epw, source, days):
        return Message("attach.other_weather", epw=path.name, elements=differing)
    return None


def _differing_elements(epw: Reading, source: Weather, days: Mapping[int, EngineDay]) -> list[str]:
    names = list(_TOLERANCES)
    theirs = pd.DataFrame({name: epw.values[name] for name in names}).groupby(epw.starts // MINUTES_A_DAY).mean()
    theirs["precipitation"] *= 60 / epw.step
    ours = pd.DataFrame({name: periods.daily_means(source, source.table[name]) for name in names})
    ours["precipitation"] *= 60 / source.step

    # The rows of a typical year are dated by a nominal year, so they are found by month and day.
    rows: dict[tuple[int, ...], int] = {}
    for row, day_number in enumerate(theirs.index):
        date = dt.date(1970, 1, 1) + dt.timedelta(days=int(day_number))
        rows[date.year, date.month, date.day] = row
        rows.setdefault((date.month, date.day), row)
    differences = []
    for position, day in days.items():
        found = rows.get((day.file_year, day.month, day.day), rows.get((day.month, day.day)))
        if found is not None:
            differences.append(np.abs(theirs.iloc[found] - ours.iloc[position]))
    means = pd.DataFrame(differences, columns=names).mean()
    return [name for name, tolerance in _TOLERANCES.items() if means[name] > tolerance]
