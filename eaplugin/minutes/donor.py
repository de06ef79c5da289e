"""A user's own record of minutes, which lends its fluctuations to an hourly source.

The EA method picks a donor by pressure, among the days around a gap in the same record. A record of another year or
place has no such days, so each hour borrows from one of the observed hours that are most like it.
"""

import hashlib

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from eaplugin.completion.columns import Columns
from eaplugin.completion.gaps import bridge, bridge_short
from eaplugin.errors import InputError
from eaplugin.minutes.curve import means
from eaplugin.minutes.states import Air
from eaplugin.minutes.sunlit import Shapes, Sunlit
from eaplugin.minutes.window import Stream, Window
from eaplugin.physics import sun
from eaplugin.physics.separation import Sky, direct_normal
from eaplugin.weather import Array, Mask, Weather

_AMONG = 4  # the seed picks among this many of the likest hours
_UNLIKE = 0.25  # an hour further from every donor than this keeps the model's fluctuations
_OVERLAP = 4  # minutes on each side of the hour over which one donor fades into the next


class _Shelf:
    """Observed hours, found by their traits."""

    def __init__(self, traits: Array, usable: Mask) -> None:
        self._hours = np.flatnonzero(usable & np.isfinite(traits).all(axis=1))
        self._traits = traits[self._hours]

    def __len__(self) -> int:
        return len(self._hours)

    def pick(self, traits: Array, chance: Array) -> tuple[Mask, NDArray[np.intp]]:
        """Say which of some hours find a donor, and return the donors' hours."""
        from scipy.spatial import KDTree

        if not len(self):
            return np.zeros(len(traits), dtype=bool), self._hours
        away, nearest = map(np.asarray, KDTree(self._traits).query(traits, _AMONG, distance_upper_bound=_UNLIKE))
        count = np.isfinite(away).sum(axis=1)
        found = count > 0
        return found, self._hours[nearest[found, (chance * count)[found].astype(np.intp)]]


class Donor:
    """The fluctuations of a record, hour by hour. Hours with gaps are not lent."""

    def __init__(self, record: Weather) -> None:
        self.name = record.origin.name
        if record.step != 1:
            raise InputError(f"A donor must have one-minute values, but {self.name} has a step of {record.step}.")
        values = {name: bridge_short(column, 1, 2) for name, column in Columns(record).values.items()}
        #: Tells this record from any other.
        self.digest = hashlib.sha256(record.table.round(6).fillna(-1e9).to_numpy().tobytes()).hexdigest()
        self._shelve_sky(record, values)
        self._shelve_air(values)
        if not (len(self._skies) or any(self._airs)):
            raise InputError(f"{self.name} has no whole hour of irradiance, temperature or wind to lend.")

    def _shelve_sky(self, record: Weather, values: dict[str, Array]) -> None:
        elevation, _, dni_extra = sun.sun_by_minute(record.site, record.first_day, record.days)
        clear_beam, limit = sun.clear_direct(elevation, dni_extra), sun.global_limit(elevation, dni_extra)
        ghi, dni, sine = np.minimum(values["ghi"], limit), values["dni"], sun.sine(elevation)
        if np.isnan(dni).all():
            dni = direct_normal("dirint", Sky(np.nan_to_num(ghi), elevation, dni_extra, record.table.index))
        diffuse = np.maximum(ghi - dni * sine, 0.03 * ghi)
        self._indices = np.stack([dni / np.maximum(clear_beam, 1), diffuse / np.maximum(limit, 1)])
        sound = np.pad(np.isfinite(self._indices).all(axis=0) & (elevation > 3), _OVERLAP)
        usable = sound[_with_overlap(np.arange(record.days * 24)) + _OVERLAP].min(axis=1)
        hourly = (means(column, 60) for column in (ghi, dni, limit, clear_beam, sine))
        self._skies = _Shelf(_sky_traits(*hourly), usable)

    def _shelve_air(self, values: dict[str, Array]) -> None:
        seen = Air.of(values)
        at_stamps = Air(*(np.nan_to_num(bridge(column)[59::60]) for column in seen))
        random = Air(*map(np.subtract, seen, at_stamps.smooth(60)))
        self._random = [part.reshape(-1, 60) for part in (*random[:3], (random.direction + 180) % 360 - 180)]
        ghi = means(values["ghi"], 60)
        self._sees_sun = not np.isnan(ghi).all()
        traits = self._air_traits(ghi, at_stamps)
        sound = (np.isfinite(rows).all(axis=1) for rows in self._random)
        self._airs = [_Shelf(each, whole & np.roll(whole, 1)) for each, whole in zip(traits, sound, strict=True)]

    def _air_traits(self, ghi: Array, at_stamps: Air) -> list[Array]:
        """Return what an hour is matched by, for each part of `Air`. A pair with equal traits shares its donors."""
        light = ghi / 2000 if self._sees_sun else np.arange(len(ghi)) % 24 / 48
        warm = np.stack([light, np.abs(np.diff(at_stamps.temperature, prepend=at_stamps.temperature[0])) / 10], axis=1)
        pace = np.sqrt(np.maximum(at_stamps.speed, 0)) / 5
        windy = np.stack([light / 2, pace, np.roll(pace, 1)], axis=1)
        return [warm, warm, windy, windy]

    def lend_sky(self, window: Window, sunlit: Sunlit, modelled: Shapes) -> Shapes:
        """Return shapes of beam and diffuse, which are the `modelled` ones only where no donor is alike."""
        hourly = (window.fluxes("ghi"), window.fluxes("dni"))
        traits = _sky_traits(*hourly, *(means(column, 60) for column in (window.limit, window.clear_beam, window.sine)))
        found, donors = self._skies.pick(traits[sunlit.positions], _chance(window)[sunlit.positions])
        minutes = _with_overlap(sunlit.positions[found]) % len(window.sine)
        rising = np.arange(60 + 2 * _OVERLAP) + 0.5
        fade = np.minimum(np.minimum(rising, rising[::-1]) / (2 * _OVERLAP), 1)

        def laid_out(rows: Array) -> Array:
            every = np.bincount(minutes.ravel(), (rows * fade).ravel(), len(window.sine))
            return every.reshape(-1, 60)[sunlit.positions].astype(np.float64)

        lent = self._indices[:, _with_overlap(donors)] + 1e-3
        wanted = np.stack([sunlit.beam_index, sunlit.diffuse_index])[:, found, None] + 1e-4
        lent *= wanted / lent[:, :, _OVERLAP:-_OVERLAP].mean(axis=2, keepdims=True)
        own = np.maximum(1 - laid_out(np.ones(minutes.shape)), 0)
        beam = own * modelled.beam + laid_out(lent[0]) * sunlit.clear_beam
        return Shapes(beam, own * modelled.diffuse + laid_out(lent[1]) * sunlit.limit, sunlit.most_beam)

    def lend_air(self, window: Window, smooth: Air, modelled: Air) -> Air:
        """Return the air's random part, which is the `modelled` one only where no donor is alike."""
        traits = self._air_traits(window.fluxes("ghi"), Air(*(column[59::60] for column in smooth)))
        parts = [part.reshape(-1, 60).copy() for part in modelled]
        for part, shelf, each, random in zip(parts, self._airs, traits, self._random, strict=True):
            found, donors = shelf.pick(each, _chance(window))
            part[found] = random[donors]
        return Air(*(part.ravel() for part in parts))


def _with_overlap(hours: NDArray[np.intp]) -> NDArray[np.intp]:
    return hours[:, None] * 60 + np.arange(-_OVERLAP, 60 + _OVERLAP)


def _sky_traits(ghi: Array, dni: Array, limit: Array, clear_beam: Array, sine: Array) -> Array:
    clearness = ghi / np.maximum(limit, 1)
    changes = (np.where(np.roll(sine, way) > 0.05, np.roll(clearness, way) - clearness, 0) for way in (1, -1))
    return np.stack([clearness, dni / np.maximum(clear_beam, 1), 0.3 * sine, *(0.3 * each for each in changes)], axis=1)


def _chance(window: Window) -> Array:
    """Return a number between 0 and 1 for each hour."""
    return np.asarray(0.999 * ndtr(window.noise(Stream.DONOR, np.ones((1, 1)))[0, ::60]))
