"""Borrowing the course of beam and diffuse irradiance from observed hours under a similar sky."""

import numpy as np
from numpy.typing import NDArray

from eaplugin.minutes.day_block import DayBlock
from eaplugin.minutes.donors.similar_hours import SimilarHours, hourly_random_shares
from eaplugin.minutes.irradiance.daytime import LEAST_DIFFUSE_FRACTION, Daytime, Profiles
from eaplugin.minutes.resampling import interval_means
from eaplugin.physics import sun
from eaplugin.physics.separation import Sky, direct_normal
from eaplugin.weather import Array, Weather

_OVERLAP = 4  # minutes on each side of the full hour, in which one borrowed hour fades into the next
_LOWEST_ELEVATION = 3  # degrees; under a lower sun the observed indices are mostly the instruments' errors
_LOWEST_NEIGHBOUR_SINE = 0.05  # the same for the hour before and the hour after
_MINOR_FEATURE_WEIGHT = 0.3
#: Added to the observed and the wanted indices, so that an hour without sun can be scaled too.
_OBSERVED_INDEX_FLOOR = 1e-3
_WANTED_INDEX_FLOOR = 1e-4


class SkyDonor:
    """A record's `beam_index` and `dhi_over_ghi_limit` in each minute, as `Daytime` defines them."""

    def __init__(self, record: Weather, columns: dict[str, Array]) -> None:
        elevation, _, dni_extra = sun.sun_by_minute(record.site, record.first_day, record.days)
        sine = sun.sine(elevation)
        clear_sky_dni = sun.clear_direct(elevation, dni_extra)
        ghi_limit = sun.global_limit(elevation, dni_extra)
        ghi = np.minimum(columns["ghi"], ghi_limit)
        dni = columns["dni"]
        if np.isnan(dni).all():
            dni = direct_normal("dirint", Sky(np.nan_to_num(ghi), elevation, dni_extra, record.table.index))
        dhi = np.maximum(ghi - dni * sine, LEAST_DIFFUSE_FRACTION * ghi)
        self._indices = np.stack([dni / np.maximum(clear_sky_dni, 1), dhi / np.maximum(ghi_limit, 1)])

        minute_is_usable = np.isfinite(self._indices).all(axis=0) & (elevation > _LOWEST_ELEVATION)
        padded = np.pad(minute_is_usable, _OVERLAP)  # the minutes before and after the record are not usable
        hour_is_usable = padded[_minutes_with_overlap(np.arange(record.days * 24)) + _OVERLAP].all(axis=1)
        features = sky_features(interval_means(ghi, 60), interval_means(dni, 60), ghi_limit, clear_sky_dni, sine)
        self._hours = SimilarHours(features, np.asarray(hour_is_usable))
        self.is_empty = self._hours.is_empty

    def profiles(self, block: DayBlock, daytime: Daytime, modelled: Profiles) -> Profiles:
        """Return observed profiles for the hours that have a similar observed hour, and the `modelled` for the rest."""
        features = sky_features(
            block.fluxes("ghi"), block.fluxes("dni"), block.ghi_limit, block.clear_sky_dni, block.sine_elevation
        )
        found, donor_hours = self._hours.choose(
            features[daytime.positions], hourly_random_shares(block)[daytime.positions]
        )
        observed = self._indices[:, _minutes_with_overlap(donor_hours)] + _OBSERVED_INDEX_FLOOR
        observed_means = observed[:, :, _OVERLAP:-_OVERLAP].mean(axis=2, keepdims=True)
        wanted_means = np.stack([daytime.beam_index, daytime.dhi_over_ghi_limit])[:, found, None] + _WANTED_INDEX_FLOOR
        beam_index, dhi_over_ghi_limit = observed * (wanted_means / observed_means)

        def joined(borrowed: Array) -> Array:
            return cross_fade(borrowed, daytime.positions[found], block.days * 24)[daytime.positions]

        model_share = np.maximum(1 - joined(np.ones(beam_index.shape)), 0)
        return Profiles(
            beam=model_share * modelled.beam + joined(beam_index) * daytime.clear_sky_dni,
            diffuse=model_share * modelled.diffuse + joined(dhi_over_ghi_limit) * daytime.ghi_limit,
            beam_ceiling=daytime.dni_limit,
        )


def sky_features(ghi: Array, dni: Array, ghi_limit: Array, clear_sky_dni: Array, sine_elevation: Array) -> Array:
    """Return what hours are compared by. `ghi` and `dni` are hourly means, and the other arguments are by minute.

    The features are ghi over its limit, the beam index and, with less weight, the sun's height and the differences to
    the first feature of the hour before and of the hour after.
    """
    sine = interval_means(sine_elevation, 60)
    ghi_over_limit = ghi / np.maximum(interval_means(ghi_limit, 60), 1)
    beam_index = dni / np.maximum(interval_means(clear_sky_dni, 60), 1)

    def difference_to_neighbour(shift: int) -> Array:
        return np.where(
            np.roll(sine, shift) > _LOWEST_NEIGHBOUR_SINE, np.roll(ghi_over_limit, shift) - ghi_over_limit, 0
        )

    minor_features = (sine, difference_to_neighbour(1), difference_to_neighbour(-1))
    return np.stack([ghi_over_limit, beam_index, *(_MINOR_FEATURE_WEIGHT * each for each in minor_features)], axis=1)


def cross_fade(borrowed: Array, hours: NDArray[np.intp], hour_count: int) -> Array:
    """Put each row of `borrowed`, an hour with its overlaps, at one of the `hours`, fading it in and out linearly.

    Return `hour_count` rows of 60 minutes, which are 0 where nothing was put.
    """
    from_start = np.arange(60 + 2 * _OVERLAP) + 0.5
    from_nearer_end = np.minimum(from_start, from_start[::-1])
    weight = np.minimum(from_nearer_end / (2 * _OVERLAP), 1)
    minute_count = hour_count * 60
    minutes = _minutes_with_overlap(hours) % minute_count
    sums = np.bincount(minutes.ravel(), weights=(borrowed * weight).ravel(), minlength=minute_count)
    return sums.reshape(-1, 60).astype(np.float64)


def _minutes_with_overlap(hours: NDArray[np.intp]) -> NDArray[np.intp]:
    """Return one row for each hour, with the numbers of its minutes and of the overlaps before and after it."""
    return hours[:, None] * 60 + np.arange(-_OVERLAP, 60 + _OVERLAP)
