"""The place of a file that states none, but has a column of the sun's elevation."""

import numpy as np

from eaplugin.formats.common.columns import numbers_under, position_of
from eaplugin.formats.common.dates import Times
from eaplugin.formats.common.place import StatedPlace, site_of
from eaplugin.ingest.reading import SAME_PLACE_KM, Request
from eaplugin.ingest.table import Table
from eaplugin.ingest.timeline import date_since_1970
from eaplugin.messages import Message
from eaplugin.physics import sun
from eaplugin.weather import JAPAN_UTC_OFFSET, MINUTES_A_DAY, Array, Site, distance_km

#: The places whose verticals are the three axes of the earth, as latitude and longitude.
_AXES = ((0, 0), (0, 90), (90, 0))
_LOWEST_SUN = 3  # degrees; some files write 0 for the night
_FEWEST_ROWS = 12
_LARGEST_SCATTER = 0.01  # of the sine of the elevation; whole degrees give 0.004


def site_by_sun(table: Table, label: str, times: Times, lag: float, request: Request) -> tuple[Site, tuple[str, ...]]:
    """Return the user's site, or else the one whose sun is in the column `label`, and notes on it.

    The stamps are in JST, and each elevation is that of `lag` minutes before its stamp.
    """
    has_column = position_of(table, label) is not None
    found = _place_under_sun(times.stamps - lag, numbers_under(table, label)) if has_column else None
    place = request.place
    if found is None:
        return place.locate(table.name)
    if place.site is None and place.name is None:
        site, notes = site_of(table.name, found, request)
        return site, (Message("formats.place_from_sun", name=table.name, site=site.name), *notes)

    site, notes = place.locate(table.name)
    distance = distance_km(site, found.latitude, found.longitude)
    if distance <= SAME_PLACE_KM:
        return site, notes
    position = f"{found.latitude:g},{found.longitude:g}"
    note = Message("formats.sun_of_other_place", name=table.name, position=position, distance=distance, site=site.name)
    return site, (note, *notes)


def _place_under_sun(minutes: Array, elevation: Array) -> StatedPlace | None:
    """Fit the place's vertical. The sine of the elevation is its scalar product with the direction of the sun."""
    rows = (elevation > _LOWEST_SUN) & (elevation <= 90) & (minutes < minutes[0] + 366 * MINUTES_A_DAY)
    if rows.sum() < _FEWEST_ROWS:
        return None
    days, minute_of_day = np.divmod(minutes[rows], MINUTES_A_DAY)
    times_of_day, place_in_day = np.unique(np.round(minute_of_day).astype(np.float64), return_inverse=True)
    first_day = int(days[0])
    wanted = (days - first_day).astype(np.int64) * len(times_of_day) + place_in_day

    def component(latitude: float, longitude: float) -> Array:
        axis = Site("", latitude, longitude, 0, JAPAN_UTC_OFFSET)
        position = sun.sun_position(axis, date_since_1970(first_day), int(days[-1]) - first_day + 1, times_of_day)
        return np.asarray(np.sin(np.radians(position.elevation[wanted])))

    towards_sun = np.column_stack([component(*axis) for axis in _AXES])
    sine = np.sin(np.radians(elevation[rows]))
    vertical = np.linalg.lstsq(towards_sun, sine)[0]
    scatter = np.std(towards_sun @ vertical - sine)
    if scatter > _LARGEST_SCATTER or abs(np.linalg.norm(vertical) - 1) > _LARGEST_SCATTER:
        return None
    x, y, z = vertical
    latitude, longitude = np.degrees([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)])
    return StatedPlace(round(float(latitude), 2), round(float(longitude), 2), zone=JAPAN_UTC_OFFSET)
