"""A download's values at the standard heights, by the position and the instruments of each date."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from eaplugin.formats.jma.download import JmaTable
from eaplugin.ingest.reading import StationPeriod
from eaplugin.ingest.timeline import Reading, midnight
from eaplugin.messages import Message
from eaplugin.physics.wind import wind_at_height
from eaplugin.provenance import Origin
from eaplugin.weather import MINUTES_AN_HOUR, Remark, distance_km

#: A smaller change in JMA's history is usually a new survey of the same spot.
_MOVED_KM = 0.5
_MOVED_METRES = 5.0  # in elevation, or in the anemometer's height


def at_standard_heights(
    table: JmaTable, origin: Origin, periods: Sequence[StationPeriod], anemometer: float | None
) -> Reading:
    """Move the wind to 10 m and the pressure to the ground. A user's `anemometer` [m] replaces the listed heights.

    The reading's site is where the station stood for most of its hours.
    """
    later_starts = [midnight(period.first_day) for period in periods[1:]]
    period_of_row = np.searchsorted(later_starts, table.starts, side="right")
    used = {int(position): periods[position] for position in np.unique(period_of_row)}

    values = {name: column.copy() for name, column in table.values.items()}
    sunshine_remarks = np.full(len(table.starts), Remark.OBSERVED, dtype=np.int8)
    for position, period in used.items():
        rows = period_of_row == position
        moved = period.station.to_standard_heights({name: column[rows] for name, column in table.values.items()})
        for name, column in moved.items():
            values[name][rows] = column
        if period.sunshine_is_estimated:
            sunshine_remarks[rows] = Remark.ESTIMATED
    has_wind = "wind_speed" in values
    if has_wind and anemometer is not None:
        values["wind_speed"] = wind_at_height(table.values["wind_speed"], anemometer)

    station = periods[int(np.bincount(period_of_row).argmax())].station
    notes = list(_changes(list(used.values()), wind_follows_history=has_wind and anemometer is None))
    remarks = {}
    if "sunshine_duration" in values and sunshine_remarks.any():
        remarks["sunshine_duration"] = sunshine_remarks
        notes.append(Message("jma.sunshine_from_satellite", station=str(station)))
    reading = Reading(station.site, origin.noting(*notes), MINUTES_AN_HOUR, table.starts, values, remarks)
    return reading.described(options=["--anemometer"] if has_wind else [])


def _changes(periods: Sequence[StationPeriod], wind_follows_history: bool) -> Iterator[Message]:
    """Tell the changes that can make a step in the series."""
    for earlier, later in pairwise(periods):
        old, new = earlier.station, later.station
        distance = distance_km(old.site, new.site.latitude, new.site.longitude)
        if distance >= _MOVED_KM or abs(new.site.elevation - old.site.elevation) >= _MOVED_METRES:
            yield Message(
                "jma.station_moved",
                station=str(new),
                date=later.first_day,
                distance=distance,
                old=old.site.elevation,
                new=new.site.elevation,
            )
        if wind_follows_history and abs(new.anemometer_height - old.anemometer_height) >= _MOVED_METRES:
            yield Message(
                "jma.anemometer_moved",
                station=str(new),
                date=later.first_day,
                old=old.anemometer_height,
                new=new.anemometer_height,
            )
