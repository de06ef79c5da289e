"""Which of an EA binary file's stations the user means, and where it lies."""

from eaplugin.errors import InputError
from eaplugin.formats.ea.binary_stations import EaStation
from eaplugin.ingest.reading import SAME_PLACE_KM, AskedPlace, OtherPlaceError, Request
from eaplugin.messages import Message
from eaplugin.weather import Site, distance_km


def chosen_station(name: str, stations: list[EaStation], place: AskedPlace) -> EaStation:
    """Return the one station that the user means, among those of the file called `name`."""
    found = _matching_stations(stations, place)
    if not found and place.name:
        raise OtherPlaceError(Message("ea.no_such_station", name=name, stations=len(stations), asked=place.name))
    if not found:
        raise OtherPlaceError(Message("ea.choose_station", name=name, stations=len(stations)))
    if len(found) > 1:
        numbers = [station.number for station in found]
        raise InputError(Message("ea.several_of_that_name", name=name, asked=place.name, numbers=numbers))
    return found[0]


def site_of(name: str, station: EaStation, request: Request) -> Site:
    """Take the station's position from the file, or else from the listed stations, or else from the user."""
    if station.site:
        return station.site
    listed = request.station_called(station.number)
    if listed:
        return listed.site
    if request.place.site is None:
        raise InputError(Message("ea.no_station_list", name=name))
    site, _ = request.place.locate(name)
    return site


def _matching_stations(stations: list[EaStation], place: AskedPlace) -> list[EaStation]:
    """Return the stations with the place's EA number, or else with its name. For a bare position, the nearest."""
    if place.name is None:
        return stations if len(stations) == 1 else _nearest_station(stations, place.site)
    as_typed = [station for station in stations if str(station.number) == place.name]
    listed_so = [station for station in stations if place.name in station.names]
    if not as_typed and len(listed_so) == 1:  # the file's own list knows its numbers best
        return listed_so
    by_number = as_typed or [station for station in stations if place.is_called([station.number])]
    if by_number:
        return by_number
    by_name = [station for station in stations if place.is_called(_other_names(station))]
    return [station for station in by_name if not _is_elsewhere(station, place)]


def _is_elsewhere(station: EaStation, place: AskedPlace) -> bool:
    """Tell a station that only shares its name with the one that is meant."""
    if station.site is None or place.station is None:
        return False
    meant = place.station.site
    return distance_km(station.site, meant.latitude, meant.longitude) > SAME_PLACE_KM


def _other_names(station: EaStation) -> list[str | int]:
    """Return its names, and the number of three digits that it had before 2001, if it had one."""
    old_number, last_digit = divmod(station.number, 10)
    return [*station.names, old_number] if last_digit == 0 else [*station.names]


def _nearest_station(stations: list[EaStation], site: Site | None) -> list[EaStation]:
    """Return the one nearest station, or none if none is near."""
    if site is None:
        return []
    distances = {each: distance_km(each.site, site.latitude, site.longitude) for each in stations if each.site}
    near = [station for station, distance in distances.items() if distance <= SAME_PLACE_KM]
    return [min(near, key=distances.__getitem__)] if near else []
