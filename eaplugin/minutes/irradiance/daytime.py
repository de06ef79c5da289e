"""The daytime intervals of a block, and how profiles of beam and diffuse irradiance are scaled to their means."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eaplugin.minutes.day_block import DayBlock
from eaplugin.minutes.resampling import interval_means
from eaplugin.minutes.scaling import TINY_MEAN, IntervalGrid, array_library
from eaplugin.weather import Array

LEAST_DIFFUSE_FRACTION = 0.03  # of global irradiance, even under the clearest sky
#: These are added to the indices, so that a profile is never 0 throughout and can always be scaled.
BEAM_INDEX_FLOOR = 1e-4
DIFFUSE_RATIO_FLOOR = 1e-3

_GLIMPSE_OF_SUN = 0.05  # an interval with less than this share of its neighbour's possible irradiance

# The caps on the beam are chosen, not fitted or taken from a publication. In the order in which they act:
# an interval's index is cut at `_HIGHEST_INDEX`; `clouds` sets the unobscured beam and allows a little above it;
# and no minute passes `Daytime.dni_limit`, which the two ceilings below define.
_HIGHEST_INDEX = 1.5  # a higher index comes from an instrument's error or a very low sun
#: A minute's beam index may reach the first of these, or the second times the interval's index if that is more.
_BEAM_INDEX_CEILING = 1.12
_CEILING_OVER_MEAN = 1.05
_TINY = 1e-9  # avoids a division by zero


class Profiles(NamedTuple):
    """The course of irradiance through each daytime interval (rows) by minute (columns), before it is scaled."""

    beam: Array
    diffuse: Array
    #: The direct normal irradiance [W/m2] that no minute may pass when the beam is scaled.
    beam_ceiling: Array


class Daytime(NamedTuple):
    """The source's intervals in the hours when the sun is up, one row for each. Irradiance is in W/m2."""

    #: The number of each row's interval within the block.
    positions: NDArray[np.intp]
    grid: IntervalGrid

    # One column for each minute:
    sine_elevation: Array
    clear_sky_dni: Array
    #: The highest direct normal irradiance that is plausible.
    dni_limit: Array
    ghi_limit: Array

    # One value for each row:
    ghi: Array
    dni: Array
    #: Direct normal irradiance over that of a clear sky.
    beam_index: Array
    #: Diffuse irradiance over the limit of global irradiance.
    dhi_over_ghi_limit: Array

    @classmethod
    def of(cls, block: DayBlock) -> "Daytime":
        """Take the intervals of each hour in which the sun is up for at least a minute."""
        hour_has_sun = interval_means(block.sine_elevation, 60) > 0
        positions = np.flatnonzero(hour_has_sun.repeat(60 // block.step))
        grid = IntervalGrid.of(positions, block.step)

        def rows_of(minutes: Array) -> Array:
            return minutes.reshape(-1, block.step)[positions]

        sine = rows_of(block.sine_elevation)
        clear_sky_dni = rows_of(block.clear_sky_dni)
        ghi_limit = rows_of(block.ghi_limit)
        ghi = block.fluxes("ghi")[positions]
        dni = block.fluxes("dni")[positions]

        beam_index = irradiance_index(dni, clear_sky_dni.mean(axis=1), grid)
        horizontal_beam = beam_index * (clear_sky_dni * sine).mean(axis=1)
        dhi_over_ghi_limit = irradiance_index(np.maximum(ghi - horizontal_beam, 0), ghi_limit.mean(axis=1), grid)
        dni_limit = np.minimum(_plausible_dni(dni, clear_sky_dni, ghi_limit, sine), rows_of(block.sun.dni_extra))
        return cls(positions, grid, sine, clear_sky_dni, dni_limit, ghi_limit, ghi, dni, beam_index, dhi_over_ghi_limit)

    def smooth_profiles(self) -> Profiles:
        """Return profiles without clouds: they follow the sun, and their indices change smoothly from row to row."""
        beam = self.clear_sky_dni * self.grid.parabolas(self.beam_index + BEAM_INDEX_FLOOR)
        diffuse = self.ghi_limit * self.grid.parabolas(self.dhi_over_ghi_limit + DIFFUSE_RATIO_FLOOR)
        return Profiles(beam, diffuse, self.dni_limit)

    def steady_beam(self) -> Array:
        """Return a clear sky's direct normal irradiance by minute, scaled by one factor to each row's mean."""
        xp = array_library(self.clear_sky_dni)
        factor: Array = self.dni / xp.maximum(self.clear_sky_dni.mean(axis=1), TINY_MEAN)
        return self.clear_sky_dni * factor[:, None]

    def scale_to_source(self, profiles: Profiles, enforce_least_diffuse_fraction: bool = True) -> tuple[Array, Array]:
        """Return minutes of dni and dhi that give each row's dni and ghi, within the limits.

        Diffuse irradiance is what the beam leaves of global irradiance, whatever the source's own is.
        With `enforce_least_diffuse_fraction`, the beam changes where it would leave too little for diffuse irradiance.
        """
        xp = array_library(profiles.beam)
        dni = self.grid.scale_smoothly(profiles.beam, self.dni, profiles.beam_ceiling)
        if enforce_least_diffuse_fraction:
            dni = self.leave_room_for_diffuse(dni)
        mean_dhi = xp.maximum(self.ghi - self._horizontal_mean(dni), 0)
        dhi_ceiling = self.ghi_limit - dni * self.sine_elevation
        return dni, self.grid.scale_smoothly(profiles.diffuse, mean_dhi, dhi_ceiling)

    def leave_room_for_diffuse(self, dni: Array) -> Array:
        """Change the beam in the rows where it leaves less than `LEAST_DIFFUSE_FRACTION` of global irradiance.

        The random beam may have come just when the sun was highest. So it is first blended with a steady beam, which
        keeps its mean. Only if that is not enough is it weakened.
        """
        xp = array_library(dni)
        allowed = (1 - LEAST_DIFFUSE_FRACTION) * self.ghi
        steady = xp.minimum(self.steady_beam(), self.dni_limit)
        horizontal = self._horizontal_mean(dni)
        saved_if_steady = xp.maximum(horizontal - self._horizontal_mean(steady), TINY_MEAN)
        steady_share = ((horizontal - allowed) / saved_if_steady).clip(0, 1)
        blended = dni + (steady - dni) * steady_share[:, None]

        factor = xp.minimum(allowed / xp.maximum(self._horizontal_mean(blended), TINY_MEAN), 1)
        weakened: Array = blended * factor[:, None]
        return weakened

    def _horizontal_mean(self, dni: Array) -> Array:
        """Return each row's mean direct irradiance on a horizontal plane."""
        mean: Array = (dni * self.sine_elevation).mean(axis=1)
        return mean


def irradiance_index(irradiance: Array, reference: Array, grid: IntervalGrid) -> Array:
    """Return each row's irradiance over its reference.

    A row that has the sun for only a moment gives no reliable ratio, and takes that of its brighter neighbour.
    """
    ratio = irradiance / np.maximum(reference, _TINY)
    brighter = np.where(reference[grid.before] > reference[grid.after], grid.before, grid.after)
    is_glimpse = reference < _GLIMPSE_OF_SUN * reference[brighter]
    return np.where(is_glimpse, ratio[brighter], ratio).clip(0, _HIGHEST_INDEX)


def _plausible_dni(mean_dni: Array, clear_sky_dni: Array, ghi_limit: Array, sine_elevation: Array) -> Array:
    """Return each minute's highest dni: a little above a clear sky's, and within the limit of global irradiance."""
    above_own_index = _CEILING_OVER_MEAN * mean_dni / np.maximum(clear_sky_dni.mean(axis=1), _TINY)
    by_clear_sky = clear_sky_dni * np.maximum(_BEAM_INDEX_CEILING, above_own_index)[:, None]
    by_ghi_limit = (1 - LEAST_DIFFUSE_FRACTION) * ghi_limit / np.maximum(sine_elevation, _TINY)
    return np.asarray(np.minimum(by_clear_sky, by_ghi_limit))
