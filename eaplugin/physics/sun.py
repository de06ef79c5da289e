"""The sun's position and the irradiance that it allows."""

import datetime as dt
from functools import cache, lru_cache
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from types import ModuleType
from typing import NamedTuple

import numpy as np

from eaplugin.weather import MINUTES_A_DAY, MINUTES_AN_HOUR, SECONDS_A_DAY, Array, Site

SOLAR_CONSTANT = 1367.0  # W/m2, as in the EA method's EPW files

_DELTA_T = 69.0  # s, terrestrial minus universal time; an error of a minute moves the sun by 0.001 degree
_UNIX_EPOCH = dt.date(1970, 1, 1)
_SECONDS_AN_HOUR = 3600
_STARTS_OF_HOURS = np.arange(0.0, MINUTES_A_DAY, MINUTES_AN_HOUR)
_SPAN_DAYS = 256  # that SPA works out at once and that are kept; it takes nearly as long for one day
_CLEAN_AIR_TRANSMITTANCE = 0.76  # towards the zenith; Meinel's own value, for average air, is 0.7

# The EA method's limits on global irradiance (Akasaka 2023, 4(4)).
_HIGHEST_CLEARNESS_INDEX = 1.1
HIGHEST_CLEAR_SKY_INDEX = 1.2


class Sun(NamedTuple):
    """The sun at a series of moments."""

    elevation: Array  # degrees, geometric: without refraction
    azimuth: Array  # degrees clockwise from north
    dni_extra: Array  # W/m2, extraterrestrial normal irradiance


def sun_position(site: Site, first_day: dt.date, days: int, minutes: Array) -> Sun:
    """Return the sun at the same `minutes` after midnight (local standard time) on each of some days.

    NREL's SPA (Reda and Andreas 2004, through pvlib) gives the sun's place among the stars at each midnight.
    That moves so evenly that straight lines between midnights stay within 0.005 degree of the full algorithm.
    """
    return _sun_at(site, first_day, days, minutes, np.zeros(1))


def sun_by_minute(site: Site, first_day: dt.date, days: int) -> Sun:
    """Return the sun in the middle of every minute of some days."""
    return _sun_at(site, first_day, days, _STARTS_OF_HOURS, np.arange(0.5, MINUTES_AN_HOUR, dtype=np.float64))


def sun_at_stamps(site: Site, first_day: dt.date, days: int, step: int) -> Sun:
    """Return the sun at the end of every step [minutes] of some days."""
    stamps_in_hour = np.arange(step, MINUTES_AN_HOUR + 1, step, dtype=np.float64)
    return _sun_at(site, first_day, days, _STARTS_OF_HOURS, stamps_in_hour)


def sun_of_steps(site: Site, first_day: dt.date, step: int, direct_horizontal: Array, direct_normal: Array) -> Sun:
    """Return one sun for each step [minutes] of whole days, given the steps' direct irradiance or illuminance.

    It is in the middle of the part of the step in which the sun is up. With direct light, its elevation is the one
    within the step that turns `direct_normal` into `direct_horizontal`.
    """
    by_minute = sun_by_minute(site, first_day, len(direct_normal) * step // MINUTES_A_DAY)
    elevation, azimuth, dni_extra = (part.reshape(-1, step) for part in by_minute)
    is_up = elevation > 0
    counted = is_up | ~is_up.any(axis=1, keepdims=True)
    sin_azimuth, cos_azimuth = (np.mean(part, axis=1, where=counted) for part in _sin_and_cos(azimuth))

    has_beam = direct_normal > 0
    sine_of_beam = np.clip(direct_horizontal / np.where(has_beam, direct_normal, 1), 0, 1)
    of_beam = np.clip(np.degrees(np.arcsin(sine_of_beam)), elevation.min(axis=1), elevation.max(axis=1))
    return Sun(
        np.where(has_beam, of_beam, elevation.mean(axis=1, where=counted)),
        np.degrees(np.arctan2(sin_azimuth, cos_azimuth)) % 360,
        dni_extra.mean(axis=1),
    )


def _sun_at(site: Site, first_day: dt.date, days: int, starts: Array, offsets: Array) -> Sun:
    """Return the sun at each of the `offsets` [minutes] after each of the `starts` [minutes after midnight]."""
    hour_angle, declination, dni_extra = _sun_at_midnights(site, first_day, days)

    def sin_and_cos_through_day(at_midnight: Array, change_in_day: Array) -> tuple[Array, Array]:
        """Sines are slow. So they are taken of the starts and of the offsets, and joined as complex numbers."""
        change_in_minute = change_in_day[:, None] / MINUTES_A_DAY
        at_starts = np.exp(1j * np.radians(at_midnight[:-1, None] + change_in_minute * starts))
        turns = np.exp(1j * np.radians(change_in_minute * offsets))
        joined = (at_starts[:, :, None] * turns[:, None, :]).ravel()
        return joined.imag, joined.real

    # The hour angle makes about one whole turn in a day, so its change is taken between 180 and 540 degrees.
    daily_turn = (np.diff(hour_angle) + 180) % 360 + 180
    elevation, azimuth = _elevation_and_azimuth(
        *_sin_and_cos(site.latitude),
        *sin_and_cos_through_day(hour_angle, daily_turn),
        *sin_and_cos_through_day(declination, np.diff(declination)),
    )
    share_of_day = np.add.outer(starts, offsets).ravel() / MINUTES_A_DAY
    return Sun(elevation, azimuth, (dni_extra[:-1, None] + np.diff(dni_extra)[:, None] * share_of_day).ravel())


def _sun_at_midnights(site: Site, first_day: dt.date, days: int) -> Array:
    """Return rows of hour angle and declination [degrees] and `dni_extra`, at each day's start and the last's end."""
    first_span, days_into_span = divmod(first_day.toordinal() - _UNIX_EPOCH.toordinal(), _SPAN_DAYS)
    spans = range(first_span, first_span + (days_into_span + days) // _SPAN_DAYS + 1)
    midnights = np.hstack([_midnights_of_span(site, span) for span in spans])
    return midnights[:, days_into_span : days_into_span + days + 1]


@lru_cache(maxsize=16)
def _midnights_of_span(site: Site, span: int) -> Array:
    """Return the same for the midnights of one span of days. Span 0 begins with 1970."""
    spa = _load_spa()
    days_since_epoch = span * _SPAN_DAYS + np.arange(_SPAN_DAYS)
    unix_times = days_since_epoch * SECONDS_A_DAY - site.utc_offset * _SECONDS_AN_HOUR
    # With `sst`, SPA stops at the view from the earth's centre, and makes no use of the observer's place or air.
    unused = dict.fromkeys(("lat", "lon", "elev", "pressure", "temp", "atmos_refract"), 0)
    sidereal_time, right_ascension, declination = spa.solar_position(unix_times, delta_t=_DELTA_T, sst=True, **unused)
    hour_angle = (sidereal_time - right_ascension + site.longitude) % 360
    distance = spa.earthsun_distance(unix_times, _DELTA_T, numthreads=1)  # astronomical units
    return np.stack([hour_angle, declination, SOLAR_CONSTANT / distance**2])


def _elevation_and_azimuth(
    sin_latitude: Array,
    cos_latitude: Array,
    sin_hour_angle: Array,
    cos_hour_angle: Array,
    sin_declination: Array,
    cos_declination: Array,
) -> tuple[Array, Array]:
    """Return the sun's elevation and its azimuth clockwise from north, in degrees."""
    # The components of the unit vector that points at the sun.
    towards_meridian = cos_declination * cos_hour_angle  # in the plane of the equator
    upward = sin_latitude * sin_declination + cos_latitude * towards_meridian
    southward = sin_latitude * towards_meridian - cos_latitude * sin_declination
    westward = cos_declination * sin_hour_angle

    elevation = np.degrees(np.arcsin(np.clip(upward, -1, 1)))
    azimuth_from_south = np.degrees(np.arctan2(westward, southward))
    return elevation, azimuth_from_south + 180


def _sin_and_cos(degrees: Array | float) -> tuple[Array, Array]:
    angle = np.radians(degrees)
    return np.sin(angle), np.cos(angle)


@cache
def _load_spa() -> ModuleType:
    """Return `pvlib.spa`. It needs only NumPy, so loading it alone spares the second that all of pvlib takes."""
    package = find_spec("pvlib")
    spec = PathFinder.find_spec("pvlib.spa", package.submodule_search_locations) if package else None
    if spec is None or spec.loader is None:
        return import_module("pvlib.spa")
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def sine(elevation: Array) -> Array:
    """Return the sine of the sun's elevation [degrees], and 0 at night."""
    return np.sin(np.radians(np.maximum(elevation, 0)))


def air_mass(elevation: Array) -> Array:
    """Return the relative air mass (Kasten and Young 1989); at night, that of the horizon."""
    return SunHeight(elevation).air_mass


def clear_direct(elevation: Array, dni_extra: Array) -> Array:
    """Return `SunHeight.clear_direct` for the sun's elevation [degrees]."""
    return SunHeight(elevation).clear_direct(dni_extra)


def standard_global(elevation: Array, dni_extra: Array) -> Array:
    """Return `SunHeight.standard_global` for the sun's elevation [degrees]."""
    return SunHeight(elevation).standard_global(dni_extra)


def global_limit(elevation: Array, dni_extra: Array) -> Array:
    """Return `SunHeight.global_limit` for the sun's elevation [degrees]."""
    return SunHeight(elevation).global_limit(dni_extra)


class SunHeight:
    """What follows from the sun's elevation [degrees]. The sine and the air mass are worked out once for all of it."""

    def __init__(self, elevation: Array) -> None:
        self._is_up = elevation > 0
        self.sine = sine(elevation)
        self.air_mass = 1 / (self.sine + 0.50572 * (np.maximum(elevation, 0) + 6.07995) ** -1.6364)

    def clear_direct(self, dni_extra: Array) -> Array:
        """Return the direct normal irradiance [W/m2] of a clear sky (after Meinel and Meinel 1976), and 0 at night."""
        transmittance = _CLEAN_AIR_TRANSMITTANCE ** (self.air_mass**0.678)
        return np.where(self._is_up, dni_extra * transmittance, 0.0)

    def standard_global(self, dni_extra: Array) -> Array:
        """Return Igawa's clear-sky global irradiance [W/m2], the denominator of his clear-sky index (Igawa 2014)."""
        return 0.84 * dni_extra / self.air_mass * np.exp(-0.054 * self.air_mass)

    def global_limit(self, dni_extra: Array) -> Array:
        """Return the most global irradiance [W/m2] that the EA method allows. It is 0 at night."""
        by_extraterrestrial = _HIGHEST_CLEARNESS_INDEX * dni_extra * self.sine
        by_clear_sky = HIGHEST_CLEAR_SKY_INDEX * self.standard_global(dni_extra)
        return np.minimum(by_extraterrestrial, by_clear_sky)
