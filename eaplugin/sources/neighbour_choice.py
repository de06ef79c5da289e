"""Which other stations stand in for what a station lacks.

The EA data takes observatories within 150 km, and within 300 m of the station's elevation (Meteorological Data System
2010, section 2.3.2). That leaves some highland stations only observatories over 100 km away. So here a difference in
elevation counts as a distance.
"""

import datetime as dt
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from eaplugin.sources.station_history import period_on
from eaplugin.sources.stations import Station, by_nearness
from eaplugin.weather import Site

_NEAR_KM = 150
#: On an island without a near observatory, the nearest within this distance must do.
_FARTHEST_KM = 330
_KM_FOR_A_METRE = 0.1  # a station that lies 300 m higher or lower counts as 30 km further away
#: Keeps the summit of Mount Fuji from standing in for the land below it.
_MOST_ABOVE = 1500  # m


class Neighbour(NamedTuple):
    """Another station, and its distance [km]."""

    distance: float
    station: Station


class Neighbourhood:
    """The stations around a site on some date."""

    def __init__(self, site: Site, own: Station | None, day: dt.date) -> None:
        def remoteness(neighbour: Neighbour) -> float:
            return neighbour.distance + _KM_FOR_A_METRE * abs(neighbour.station.site.elevation - site.elevation)

        neighbours = [
            Neighbour(distance, station)
            for distance, station in by_nearness(site.latitude, site.longitude)
            if distance <= _FARTHEST_KM and station != own and station.site.elevation < site.elevation + _MOST_ABOVE
        ]
        self._best_first = sorted(neighbours, key=remoteness)
        self._day = day

    def observatories(self, count: int) -> list[Neighbour]:
        """Return the best observatories."""
        observatories = [each for each in self._best_first if each.station.is_observatory]
        near = [each for each in observatories if each.distance <= _NEAR_KM]
        return self._observing("pressure", near or observatories[:1], count)

    def substitutes(self, element: str, count: int) -> list[Neighbour]:
        """Return the best stations of any kind that observe an element."""
        return self._observing(element, self._best_first, count)

    def _observing(self, element: str, neighbours: Iterable[Neighbour], count: int) -> list[Neighbour]:
        def observes(neighbour: Neighbour) -> bool:
            period = period_on(neighbour.station, self._day)
            return period.first_day <= self._day and element in period.elements

        return list(islice(filter(observes, neighbours), count))
