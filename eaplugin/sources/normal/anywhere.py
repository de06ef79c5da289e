"""The normal year of a place that is not a station, or of a user's own normals."""

from pathlib import Path

import numpy as np

from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.physics import air
from eaplugin.physics.wind import STANDARD_HEIGHT, wind_at_height
from eaplugin.provenance import joined_credits
from eaplugin.sources.normal.estimates import radiation_from_sunshine
from eaplugin.sources.normal.mesh import normals_at
from eaplugin.sources.normal.monthly import LENGTHS, by_day, monthly
from eaplugin.sources.normal.normals import CREDIT, SNOW_ELEMENTS, Normals
from eaplugin.sources.normal.radiation import MJ_A_DAY, year_sun
from eaplugin.sources.normal.station_normals import monthly_normals
from eaplugin.sources.normal.year import normal_year
from eaplugin.sources.positions import FARTHEST_KM, nearest_town
from eaplugin.sources.stations import Station
from eaplugin.weather import Array, Mask, Site, Weather

_NEEDED_ABROAD = (
    "temp_mean",
    "temp_max",
    "temp_min",
    "relative_humidity",
    "daily_mj",
    "precipitation",
    "wind_speed",
    "wind_direction",
)
#: Angstrom and Prescott's relation: clearness = a + b x the share of sunshine.
_ANGSTROM_A, _ANGSTROM_B = 0.2, 0.55
_CLEARNESS_LIMITS = (0.1, 0.75)  # of a month
_LEAST_PRESSURE = 50_000  # Pa
#: How far a year may miss the user's normals: K, a share, and points.
_TEMPERATURE_TOLERANCE, _RADIATION_TOLERANCE, _HUMIDITY_TOLERANCE = 1, 0.02, 3


def site_year(site: Site) -> Weather:
    """Return the normal year of a place in Japan, from the normals of the stations around it."""
    distance, nearest = nearest_town(site.latitude, site.longitude)
    if site.country != "JPN":
        raise InputError(
            Message("normal_year.outside_japan", site=site.name, km=distance, station=nearest, farthest=FARTHEST_KM)
        )
    higher = round(site.elevation - nearest.site.elevation)  # a whole number has no "-0"
    note = Message("normal_year.estimated", site=site.name, station=nearest, km=distance, higher=higher)
    place = Message("station_normals.site", site=site.name, elevation=site.elevation)
    return normal_year(site, normals_at(site), place, notes=(note,))


def own_year(path: Path, site: Site, station: Station | None, anemometer: float | None) -> Weather:
    """Return the year of a user's normals. In Japan, those that the file lacks are the place's own."""
    from eaplugin.sources.normal.normals_file import read_normals  # imports polars, which is slow

    given = read_normals(path)
    wind_height = station.anemometer_height if station else STANDARD_HEIGHT
    if "wind_speed" in given:
        wind_height = anemometer or STANDARD_HEIGHT
        given["wind_speed"] = wind_at_height(given["wind_speed"], wind_height)
    if station:
        normals, notes = _completed_in_japan(path, given, site, station.to_standard_heights(monthly_normals(station)))
    elif site.country == "JPN":
        normals, notes = _completed_in_japan(path, given, site, normals_at(site))
    else:
        normals, notes = _completed_abroad(path, given, site)
    if anemometer is not None and "wind_speed" not in given:
        notes.append(Message("choice.anemometer_without_effect", name=path.name))
    _check_possible(path, normals, site)
    place = Message("normal_year.by_file", site=site.name, file=path.name)
    credit = joined_credits([Message("credit.own_normals"), CREDIT])
    year = normal_year(site, normals, place, credit, tuple(notes), wind_height)
    _check_reached(path, normals, year)
    return year


def _completed_in_japan(path: Path, given: Normals, site: Site, local: Normals) -> tuple[Normals, list[Message]]:
    """Add the place's own normals for the elements that are not given."""
    notes = []
    if "temp_mean" in given or "precipitation" in given:  # the snow then follows from the year's own hours
        local = {name: months for name, months in local.items() if name not in SNOW_ELEMENTS}
    if "temp_mean" in given:
        warmer = given["temp_mean"] - local["temp_mean"]
        local = local | {name: local[name] + warmer for name in ("temp_max", "temp_min")}
    if "sunshine" in given and "daily_mj" not in given:
        from_given = radiation_from_sunshine(site, given["sunshine"])
        from_local = radiation_from_sunshine(site, local["sunshine"])
        given = given | {"daily_mj": local["daily_mj"] * from_given / from_local}
        notes.append(Message("normal_year.radiation_from_sunshine", file=path.name))
    lacking = [name for name in local if name not in (*given, *SNOW_ELEMENTS)]
    if lacking:
        notes.append(Message("normal_year.lacking_are_local", file=path.name, elements=lacking))
    return local | given, notes


def _completed_abroad(path: Path, given: Normals, site: Site) -> tuple[Normals, list[Message]]:
    """Estimate pressure and sunshine if they are not given. Every other element is needed."""
    lacking = [name for name in _NEEDED_ABROAD if name not in given]
    if lacking:
        raise InputError(Message("normal_year.lacking_abroad", file=path.name, elements=lacking))
    clearness = given["daily_mj"] / np.maximum(_extraterrestrial_mj(site), 0.1)
    sunshine_share = (clearness - _ANGSTROM_A).clip(0) / _ANGSTROM_B
    estimated = {
        "pressure": np.full(12, air.standard_pressure(site.elevation)),
        "sunshine": sunshine_share * monthly(year_sun(site).daylight) * LENGTHS,
    }
    return estimated | given, [Message("normal_year.japanese_structure", site=site.name)]


def _extraterrestrial_mj(site: Site) -> Array:
    return monthly(year_sun(site).extraterrestrial) * MJ_A_DAY


def _first_month(wrong: Mask) -> int:
    return int(wrong.argmax()) + 1


def _check_possible(path: Path, normals: Normals, site: Site) -> None:
    wrong = (normals["temp_min"] >= normals["temp_mean"]) | (normals["temp_mean"] >= normals["temp_max"])
    if wrong.any():
        raise InputError(Message("normal_year.mean_not_between", file=path.name, month=_first_month(wrong)))
    least, most = (share * _extraterrestrial_mj(site) for share in _CLEARNESS_LIMITS)
    wrong = (normals["daily_mj"] < least) | (normals["daily_mj"] > most)
    if wrong.any():
        raise InputError(Message("normal_year.impossible_radiation", file=path.name, month=_first_month(wrong)))
    wrong = normals["pressure"] < _LEAST_PRESSURE
    if wrong.any():
        raise InputError(Message("normal_year.impossible_pressure", file=path.name, month=_first_month(wrong)))


def _check_reached(path: Path, normals: Normals, year: Weather) -> None:
    """Refuse normals that the model cannot reach, rather than give a year that misses them."""
    temperatures = by_day(year.table["temp_air"].to_numpy())
    radiation = monthly(year.table["ghi"].to_numpy()) * MJ_A_DAY
    humidity = monthly(year.table["relative_humidity"].to_numpy())
    misses = {
        "temp_max": (monthly(temperatures.max(axis=1)) - normals["temp_max"], _TEMPERATURE_TOLERANCE),
        "temp_min": (monthly(temperatures.min(axis=1)) - normals["temp_min"], _TEMPERATURE_TOLERANCE),
        "daily_mj": (radiation / normals["daily_mj"] - 1, _RADIATION_TOLERANCE),
        "relative_humidity": (humidity - normals["relative_humidity"], _HUMIDITY_TOLERANCE),
    }
    for element, (miss, tolerance) in misses.items():
        if np.abs(miss).max() > tolerance:
            month = int(np.abs(miss).argmax()) + 1
            raise InputError(Message("normal_year.not_reached", file=path.name, month=month, element=element))
