"""Estimating what a station's year lacks from the same hours at other stations, as the EA data does.

Vapour pressure and pressure vary smoothly, so they are means of the nearest observatories, weighted by the
inverse of the distance (Meteorological Data System 2010, section 2.3.2). Sunshine, wind and rain do not, so they are
those of one near station. An element is lacking where it is missing for longer than the completion fills.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple, TypeAlias

import numpy as np

from eaplugin.completion.columns import Columns
from eaplugin.completion.estimates import humidity_from_dew_point
from eaplugin.completion.hourly_gaps import SHORT_GAP_MINUTES
from eaplugin.completion.required import LONGEST_GAP_DAYS
from eaplugin.completion.second_source import SecondSource
from eaplugin.errors import InputError
from eaplugin.ingest.timeline import Reading, lay_out, midnight
from eaplugin.messages import Message
from eaplugin.minutes.gaps import bridge_short, gap_lengths
from eaplugin.physics import air
from eaplugin.provenance import joined_credits
from eaplugin.sources.neighbour_choice import Neighbour, Neighbourhood
from eaplugin.sources.station_history import period_on
from eaplugin.sources.stations import Station
from eaplugin.weather import MINUTES_AN_HOUR, Array, Mask, Weather

#: Returns the readings of a station's year, or raises an `InputError` that says why it cannot.
YearOf: TypeAlias = Callable[[Station, int], Sequence[Reading]]

_LONGEST_GAP_HOURS = 24 * LONGEST_GAP_DAYS
#: This many observatories are averaged. Further ones are tried only if a nearer one's year cannot be had.
_AVERAGED = 3
_OBSERVATORIES_TRIED = 5
_SUBSTITUTES_TRIED = 2
_LEAST_DISTANCE = 0.1  # km; keeps a weight finite
#: A year with less of its own temperatures than this share is not that station's year.
_LEAST_OWN_TEMPERATURE = 0.75
#: The columns that are taken together from one station, by the element that its history must list.
_SUBSTITUTED = {
    "temp_air": ("temp_air",),
    "wind_speed": ("wind_speed", "wind_direction"),
    "sunshine_duration": ("sunshine_duration", "ghi"),
    "precipitation": ("precipitation",),
}
#: The completion can do without these: it takes the standard atmosphere, and no rain.
_OPTIONAL = ("pressure", "precipitation")


class _Hours(NamedTuple):
    """A neighbour's values, moved to the hours and the elevation of the station."""

    neighbour: Neighbour
    values: Mapping[str, Array]
    #: The neighbour's year as it was read.
    source: Weather


def with_estimates(readings: Sequence[Reading], station: Station | None, year_of: YearOf) -> list[Reading]:
    """Return the readings of a station's year as they are, or as one reading with estimates of what they lack."""
    own = lay_out(readings)
    year = _Year(own, station, year_of)
    if not year.needs_neighbours():
        return list(readings)
    for element in _SUBSTITUTED:
        year.substitute(element)
    year.interpolate("relative_humidity", _humidity)
    year.interpolate("pressure", _pressure)

    completed = year.weather()
    names = [name for name in year.columns.values if name in own.table or year.columns.has(name)]
    whole = replace(
        readings[0],
        origin=completed.origin,
        starts=midnight(own.first_day) + MINUTES_AN_HOUR * np.arange(len(own.table)),
        values={name: year.columns[name] for name in names},
        remarks={name: year.columns.remarks[name] for name in names},
    )
    return [whole]


def weighted_mean(series: Sequence[Array], distances: Sequence[float]) -> Array:
    """Return for each hour the mean of the series that have a value, weighted by the inverse of their distances."""
    values = np.array(series)
    weights = ~np.isnan(values) / np.maximum(distances, _LEAST_DISTANCE)[:, np.newaxis]
    total = weights.sum(axis=0)
    return np.asarray(np.nansum(values * weights, axis=0) / np.where(total > 0, total, np.nan))


def _mean_of(others: Sequence[_Hours], series: Sequence[Array]) -> Array:
    """Short gaps are bridged first, or the mean would jump whenever one observatory misses an hour."""
    bridged = [bridge_short(values, MINUTES_AN_HOUR, SHORT_GAP_MINUTES) for values in series]
    return weighted_mean(bridged, [other.neighbour.distance for other in others])


def _humidity(others: Sequence[_Hours], own: Columns) -> Array:
    """Return the relative humidity [%] that the observatories' vapour pressure gives at the station's temperature.

    On its way to the station's elevation, each observatory's air has cooled and kept its relative humidity.
    """
    saturation = air.saturation_pressure(own["temp_air"])
    vapours = [air.vapour_pressure(other.values["temp_air"], other.values["relative_humidity"]) for other in others]
    return 100 * _mean_of(others, [np.minimum(vapour, saturation) for vapour in vapours]) / saturation


def _pressure(others: Sequence[_Hours], own: Columns) -> Array:
    return _mean_of(others, [other.values["pressure"] for other in others])


def _in_words(element: str) -> Message:
    return {
        "temp_air": Message("neighbours.temp_air"),
        "wind_speed": Message("neighbours.wind"),
        "sunshine_duration": Message("neighbours.sunshine"),
        "ghi": Message("neighbours.solar_radiation"),
        "precipitation": Message("neighbours.precipitation"),
        "relative_humidity": Message("neighbours.humidity"),
        "pressure": Message("neighbours.pressure"),
    }[element]


class _Year:
    """A station's year while it is given its estimates. A neighbour's year is fetched when it is first needed."""

    def __init__(self, own: Weather, station: Station | None, year_of: YearOf) -> None:
        self.columns = Columns(own)
        humidity_from_dew_point(self.columns)
        self._own = own
        self._station = station
        self._label = str(station) if station else own.site.name
        self._year_of = year_of
        self._around = Neighbourhood(own.site, station, own.first_day)
        #: Each neighbour's hours, or why they cannot be had.
        self._fetched: dict[Station, _Hours | str] = {}
        self._used: list[Weather] = []

    def needs_neighbours(self) -> bool:
        """Say whether to ask other stations. An optional element that the user did not download is no reason."""
        if self.columns.missing("temp_air").mean() > 1 - _LEAST_OWN_TEMPERATURE:
            return False
        observed = period_on(self._station, self._own.first_day).elements if self._station else frozenset()
        elements = {*_SUBSTITUTED, "relative_humidity", "pressure"} - observed.intersection(_OPTIONAL)
        return any(self._lacking(element).any() for element in elements)

    def substitute(self, element: str) -> None:
        """Take the lacking hours from the nearest station that has them."""
        if not self._lacking(element).any():
            return
        candidates = self._around.substitutes(element, _SUBSTITUTES_TRIED) + self._around.observatories(_AVERAGED)
        for other in self._available(list(dict.fromkeys(candidates))):
            has_any = np.any([~np.isnan(other.values[name]) for name in _SUBSTITUTED[element]], axis=0)
            rows = self._lacking(element) & has_any
            if rows.any():
                for name in _SUBSTITUTED[element]:
                    self.columns.estimate(name, np.where(rows, self._adjusted(name, other), np.nan))
                self._record(element, [other])
                if "ghi" in _SUBSTITUTED[element] and not np.isnan(other.values["ghi"][rows]).all():
                    self._record("ghi", [other])
            if not self._lacking(element).any():
                return
        self._report_failure(element, candidates)

    def interpolate(self, element: str, estimate: Callable[[Sequence[_Hours], Columns], Array]) -> None:
        """Estimate the lacking hours from the nearest observatories."""
        lacking = self._lacking(element)
        if not lacking.any():
            return
        candidates = self._around.observatories(_OBSERVATORIES_TRIED)
        with_values = (each for each in self._available(candidates) if not np.isnan(each.values[element]).all())
        others = list(islice(with_values, _AVERAGED))
        if others:
            self.columns.estimate(element, np.where(lacking, estimate(others, self.columns), np.nan))
            self._record(element, others)
        if self._lacking(element).any():
            self._report_failure(element, candidates)

    def weather(self) -> Weather:
        """Return the year with its notes, and with the credits and the files of the neighbours."""
        failed = [str(station) for station, hours in self._fetched.items() if isinstance(hours, str)]
        weather = self.columns.weather()
        origins = [weather.origin, *(each.origin for each in self._used)]
        origin = replace(
            weather.origin,
            credit=joined_credits(each.credit for each in origins),
            files=tuple(dict.fromkeys(path for each in origins for path in each.files)),
        )
        if failed and self._used:
            origin = origin.noting(Message("neighbours.left_out", year=self._own.first_day.year, others=failed))
        return replace(weather, origin=origin)

    def _lacking(self, element: str) -> Mask:
        missing = self.columns.missing(element)
        if element == "sunshine_duration":
            missing = missing & self.columns.missing("ghi")
        return missing if missing.all() else gap_lengths(missing) > _LONGEST_GAP_HOURS

    def _adjusted(self, name: str, other: _Hours) -> Array:
        """A neighbour's temperature is moved by its mean difference from the station's."""
        values = other.values[name]
        difference = self.columns[name] - values
        if name != "temp_air" or np.isnan(difference).all():
            return values
        return values + float(np.nanmean(difference))

    def _available(self, neighbours: Sequence[Neighbour]) -> Iterator[_Hours]:
        for neighbour in neighbours:
            if neighbour.station not in self._fetched:
                self._fetched[neighbour.station] = self._fetch(neighbour)
            hours = self._fetched[neighbour.station]
            if not isinstance(hours, str):
                yield hours

    def _fetch(self, neighbour: Neighbour) -> _Hours | str:
        try:
            source = lay_out(self._year_of(neighbour.station, self._own.first_day.year))
            return _Hours(neighbour, SecondSource.of(source, self._own).values, source)
        except InputError as error:
            return error.message

    def _record(self, element: str, others: Sequence[_Hours]) -> None:
        """Note which stations an element comes from."""
        listed = [
            Message(
                "neighbours.neighbour",
                station=str(other.neighbour.station),
                distance=other.neighbour.distance,
                elevation=other.source.site.elevation,
            )
            for other in others
        ]
        quantity = _in_words(element)
        if element in (*_SUBSTITUTED, "ghi"):
            note = Message("neighbours.substituted", station=self._label, quantity=quantity, others=listed)
        else:
            note = Message("neighbours.interpolated", station=self._label, quantity=quantity, others=listed)
        self.columns.notes.append(note)
        self._used += [other.source for other in others]

    def _report_failure(self, element: str, candidates: Sequence[Neighbour]) -> None:
        """Say which neighbour's year is wanted. If all are here but lack the element too, the completion will tell."""
        causes = (self._fetched.get(neighbour.station) for neighbour in candidates)
        cause = next((each for each in causes if isinstance(each, str)), None)
        if cause is None:
            return
        if element not in _OPTIONAL:
            raise InputError(
                Message("neighbours.needed", station=self._label, quantity=_in_words(element), cause=cause)
            )
        self.columns.notes.append(Message("neighbours.done_without", station=self._label, quantity=_in_words(element)))
