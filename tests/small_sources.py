"""Sources and a sun that are so simple that the completion's results can be worked out by hand."""

import datetime as dt

import numpy as np

from eaplugin.completion.columns import Columns
from eaplugin.completion.interval_sun import IntervalSun
from eaplugin.completion.second_source import SecondSource
from eaplugin.provenance import Origin
from eaplugin.weather import Site, assemble

NAN = np.nan
TOKYO = Site("Tokyo", 35.69, 139.75, 25, 9)
#: Everything that a station observes, unchanging.
STEADY = {
    "temp_air": 20,
    "relative_humidity": 50,
    "pressure": 100_000,
    "ghi": 0,
    "wind_speed": 2,
    "wind_direction": 90,
    "precipitation": 0,
}


def column(usual, changes, rows=24):
    """`changes` maps a row to its value, or to the values from that row on."""
    values = np.broadcast_to(np.asarray(usual, dtype=float), rows).copy()
    for row, given in changes.items():
        values[row : row + np.size(given)] = given
    return values


def source(step=60, days=1, first="2021-06-01", site=TOKYO, origin=None, remarks=None, **elements):
    """A `Weather` of numbers or columns. `origin` holds changes to its origin. An element that is None is left out."""
    rows = days * 1440 // step
    values = {name: column(given, {}, rows) for name, given in elements.items() if given is not None}
    codes = {name: column((remarks or {}).get(name, 0), {}, rows).astype(np.int8) for name in values}
    origin = Origin(**({"name": "main.csv", "nature": "observed", "credit": "Its owner"} | (origin or {})))
    return assemble(site, origin, dt.date.fromisoformat(first), step, values, codes)


def columns_of(**options):
    return Columns(source(**options))


def square_sun(columns, **changes):
    """A sun that stands 30 degrees high from 6:00 to 18:00, and allows 800 W/m2."""
    hour = np.arange(len(columns.source.table)) // columns.rows_per_hour % 24
    up = np.where((hour >= 6) & (hour < 18), 1.0, 0.0)
    sun = IntervalSun(30 * up, 0.5 * up, np.full(len(up), 1400.0), 700 * up, 800 * up, up)
    return sun._replace(**{name: column(given, {}, len(up)) for name, given in changes.items()})


def second_of(columns, same_place=False, **elements):
    """A second source that is already on the hours of the first."""
    absent = SecondSource.absent(columns.source)
    values = {name: column(given, {}, 24 * columns.source.days) for name, given in elements.items()}
    return absent._replace(values=absent.values | values, same_place=same_place)


def note_codes(notes):
    return [note.code.removeprefix("completion.") for note in notes]
