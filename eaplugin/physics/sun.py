"""The sun's position and the irradiance that it allows."""

import datetime as dt
from functools import cache
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from types import ModuleType
from typing import NamedTuple

import numpy as np

from eaplugin.weather import MINUTES_A_DAY, Array, Site

SOLAR_CONSTANT = 1367.0  # W/m2, as in the EA method's EPW files
_DELTA_T = 69.0  # s; an error of a minute moves the sun by 0.001 degree


class Sun(NamedTuple):
    """Geometric elevation [degrees], azimuth [degrees clockwise from north] and extraterrestrial normal [W/m2]."""

    elevation: Array
    azimuth: Array
    dni_extra: Array


@cache
def _spa() -> ModuleType:
    """Return `pvlib.spa`. It needs only NumPy, so loading it alone spares the second that all of pvlib takes."""
    package = find_spec("pvlib")
    spec = package and PathFinder.find_spec("pvlib.spa", package.submodule_search_locations)
    if not spec or not spec.loader:
        return import_module("pvlib.spa")
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def sun_position(site: Site, first_day: dt.date, days: int, minutes: Array) -> Sun:
    """Return the sun at the same `minutes` after midnight (local standard time) on each of some days.

    NREL's SPA (Reda and Andreas 2004, through pvlib) gives the sun's place among the stars at each midnight.
    That moves so evenly that straight lines between midnights stay within 0.005 degree of the full algorithm.
    """
    spa = _spa()
    day_numbers = first_day.toordinal() - dt.date(1970, 1, 1).toordinal() + np.arange(days + 1)
    midnights = day_numbers * 86400.0 - site.utc_offset * 3600
    sidereal, ascension, declination = spa.solar_position(midnights, 0, 0, 0, 0, 0, _DELTA_T, 0, sst=True)
    distance = spa.earthsun_distance(midnights, _DELTA_T, 1)
    share = minutes / MINUTES_A_DAY

    def through_day(at_midnight: Array, change: Array) -> Array:
        return (at_midnight[:-1, None] + change[:, None] * share).ravel()

    angle = (sidereal - ascension + site.longitude) % 360
    hour_angle = np.radians(through_day(angle, (np.diff(angle) + 180) % 360 + 180))
    tilt = np.radians(through_day(declination, np.diff(declination)))
    sin_lat, cos_lat = np.sin(np.radians(site.latitude)), np.cos(np.radians(site.latitude))
    sin_tilt, cos_tilt = np.sin(tilt), np.cos(tilt)
    meridian = cos_tilt * np.cos(hour_angle)
    elevation = np.arcsin(np.clip(sin_lat * sin_tilt + cos_lat * meridian, -1, 1))
    azimuth = np.arctan2(cos_tilt * np.sin(hour_angle), sin_lat * meridian - cos_lat * sin_tilt)
    extra = SOLAR_CONSTANT / distance**2
    return Sun(np.degrees(elevation), np.degrees(azimuth) + 180, through_day(extra, np.diff(extra)))


def sun_by_minute(site: Site, first_day: dt.date, days: int) -> Sun:
    """Return the sun in the middle of every minute of some days."""
    return sun_position(site, first_day, days, np.arange(0.5, MINUTES_A_DAY, dtype=np.float64))


def sine(elevation: Array) -> Array:
    """Return the sine of the sun's elevation [degrees], and 0 at night."""
    return np.sin(np.radians(np.maximum(elevation, 0)))


def air_mass(elevation: Array) -> Array:
    """Return the relative air mass (Kasten and Young 1989); at night, that of the horizon."""
    return 1 / (sine(elevation) + 0.50572 * (np.maximum(elevation, 0) + 6.07995) ** -1.6364)


def clear_direct(elevation: Array, dni_extra: Array) -> Array:
    """Return direct normal irradiance [W/m2] by Meinel's law of air mass, with the transmittance of clean air."""
    return np.where(elevation > 0, dni_extra * 0.76 ** air_mass(elevation) ** 0.678, 0.0)


def standard_global(elevation: Array, dni_extra: Array) -> Array:
    """Return Igawa's clear-sky global irradiance [W/m2], the denominator of the clear-sky index Kc (Igawa 2014)."""
    mass = air_mass(elevation)
    return 0.84 * dni_extra / mass * np.exp(-0.054 * mass)


def global_limit(elevation: Array, dni_extra: Array) -> Array:
    """Return the most global irradiance [W/m2] allowed: 1.1 of extraterrestrial and Kc 1.2 (Akasaka 2023, 4(4))."""
    return np.minimum(1.1 * dni_extra * sine(elevation), 1.2 * standard_global(elevation, dni_extra))
