"""Which other stations stand in for what a station lacks.

The limits are those of the EA data's vapour pressure (Meteorological Data System 2010, section 2.3.2).
"""

import datetime as dt
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from eaplugin.sources.station_history import period_on
from eaplugin.sources.stations import Station, by_nearness
from eaplugin.weather import Site

#: A station within these limits has much the same air.
_NEAR_KM = 150
_SIMILAR_ELEVATION = 300  # m
#: Beyond these limits a station tells nothing. The second keeps the summit of Mount Fuji from standing in.
_FARTHEST_KM = 330
_MOST_ABOVE = 1500  # m
#: So many of the nearest stations are looked at for a substitute.
_NEAREST_FEW = 15


class Neighbour(NamedTuple):
    """Another station, and its distance [km]."""

    distance: float
    station: Station


class Neighbourhood:
    """The stations around a site on some date."""

    def __init__(self, site: Site, own: Station | None, day: dt.date) -> None:
        self._site = site
        self._day = day
        self._nearest_first = [
            Neighbour(distance, station)
            for distance, station in by_nearness(site.latitude, site.longitude)
            if distance <= _FARTHEST_KM and station != own and station.site.elevation < site.elevation + _MOST_ABOVE
        ]

    def observatories(self, count: int) -> list[Neighbour]:
        """Return the nearest observatories at a similar elevation. Unless there are two, return the nearest of all."""
        observatories = [each for each in self._nearest_first if each.station.is_observatory]
        candidates = self._similar_if_enough([each for each in observatories if each.distance <= _NEAR_KM], least=2)
        return self._observing("pressure", candidates or observatories[:1], count)

    def substitutes(self, element: str, count: int) -> list[Neighbour]:
        """Return the nearest stations of any kind that observe an element, at a similar elevation if there are any."""
        observing = self._observing(element, self._nearest_first[:_NEAREST_FEW], _NEAREST_FEW)
        return self._similar_if_enough(observing, least=1)[:count]

    def _similar_if_enough(self, neighbours: list[Neighbour], least: int) -> list[Neighbour]:
        elevation = self._site.elevation
        similar = [each for each in neighbours if abs(each.station.site.elevation - elevation) <= _SIMILAR_ELEVATION]
        return similar if len(similar) >= least else neighbours

    def _observing(self, element: str, neighbours: Iterable[Neighbour], count: int) -> list[Neighbour]:
        def observes(neighbour: Neighbour) -> bool:
            period = period_on(neighbour.station, self._day)
            return period.first_day <= self._day and element in period.elements

        return list(islice(filter(observes, neighbours), count))
