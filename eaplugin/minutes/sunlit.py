"""The intervals of a window's sunlit hours, and what turns any shape of beam and diffuse into minutes that fit them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eaplugin.minutes.curve import Grid, means
from eaplugin.minutes.window import Window
from eaplugin.weather import Array

_LEAST_DIFFUSE_SHARE = 0.03


class Shapes(NamedTuple):
    """How beam and diffuse go within each row, whatever their scale, and the beam that no minute may pass [W/m2]."""

    beam: Array
    diffuse: Array
    most_beam: Array


class Sunlit(NamedTuple):
    """One row for each interval. All is in W/m2, but for the sine and the two indices."""

    #: Each row's place among the window's intervals.
    positions: NDArray[np.intp]
    grid: Grid
    # By minute:
    sine: Array
    clear_beam: Array
    most_beam: Array
    limit: Array
    # By row:
    ghi: Array
    dni: Array
    #: Direct irradiance over a clean sky's.
    beam_index: Array
    #: Diffuse irradiance over the limit of global.
    diffuse_index: Array

    @classmethod
    def of(cls, window: Window) -> "Sunlit":
        """Take the hours of a window in which the sun is up at all."""
        step = window.step
        positions = np.flatnonzero((means(window.sine, 60) > 0).repeat(60 // step))
        minutes = (window.sine, window.clear_beam, window.limit, window.sun.dni_extra)
        sine, clear_beam, limit, dni_extra = (values.reshape(-1, step)[positions] for values in minutes)
        ghi, dni = window.fluxes("ghi")[positions], window.fluxes("dni")[positions]
        grid = Grid.of(positions, step)

        def index(part: Array, whole: Array) -> Array:
            """A row with only a glimpse of the sun tells nothing, and takes the index of the brighter row beside it."""
            own = part / np.maximum(whole, 1e-9)
            brighter = np.where(whole[grid.before] > whole[grid.after], grid.before, grid.after)
            return np.where(whole < 0.05 * whole[brighter], own[brighter], own).clip(0, 1.5)

        beam_index = index(dni, clear_beam.mean(axis=1))
        on_ground = beam_index * (clear_beam * sine).mean(axis=1)
        diffuse_index = index(np.maximum(ghi - on_ground, 0), limit.mean(axis=1))
        brightest = clear_beam * np.maximum(1.12, 1.05 * dni / np.maximum(clear_beam.mean(axis=1), 1e-9))[:, None]
        allowed = (1 - _LEAST_DIFFUSE_SHARE) * limit / np.maximum(sine, 1e-9)
        most_beam = np.minimum(np.minimum(brightest, allowed), dni_extra)
        return cls(positions, grid, sine, clear_beam, most_beam, limit, ghi, dni, beam_index, diffuse_index)

    def smooth_shapes(self) -> Shapes:
        """Return a beam and a diffuse part that follow the sun, their indices changing smoothly from row to row."""
        beam = self.clear_beam * self.grid.parabolas(self.beam_index + 1e-4)
        return Shapes(beam, self.limit * self.grid.parabolas(self.diffuse_index + 1e-3), self.most_beam)

    def fit(self, shapes: Shapes, yielding: bool = True) -> tuple[Array, Array]:
        """Return direct and diffuse minutes that have each row's direct and global means, within the limits.

        Measured parts never add up exactly. Diffuse takes the difference, and a `yielding` beam makes room for it.
        """
        xp = shapes.beam.__array_namespace__()
        beam = self.grid.with_means(shapes.beam, self.dni, shapes.most_beam)
        if yielding:
            # First by coming evenly, since chance may have put it where the sun is highest; then by weakening.
            room = (1 - _LEAST_DIFFUSE_SHARE) * self.ghi
            even = self.clear_beam * (self.dni / xp.maximum(self.clear_beam.mean(axis=1), 1e-6))[:, None]
            even = xp.minimum(even, self.most_beam)
            on_ground, evenly = ((each * self.sine).mean(axis=1) for each in (beam, even))
            beam = (
                beam + (even - beam) * ((on_ground - room) / xp.maximum(on_ground - evenly, 1e-6)).clip(0, 1)[:, None]
            )
            beam = beam * xp.minimum(room / xp.maximum((beam * self.sine).mean(axis=1), 1e-6), 1)[:, None]
        wanted = xp.maximum(self.ghi - (beam * self.sine).mean(axis=1), 0)
        return beam, self.grid.with_means(shapes.diffuse, wanted, self.limit - beam * self.sine)
