"""Minutes of global, direct and diffuse irradiance that keep each interval's energy.

The beam is a clear sky's, switched by clouds. An interval's mean beam could be steady haze or full sun for part of
the time. How much it differs from its neighbours, and how bright its sky is, decide where between those it lies.
Clouds are correlated noise above a threshold, which moves smoothly so that each interval gets its share of sun.
"""

import numpy as np
from scipy.special import expit, ndtr, ndtri

from eaplugin.minutes.curve import lines_between_middles, means, with_means
from eaplugin.minutes.parameters import SkyParameters
from eaplugin.minutes.window import Stream, Window
from eaplugin.physics.sun import clear_direct
from eaplugin.weather import Array, Mask

_LEAST_DIFFUSE_SHARE = 0.03
_SURE = 0.9995  # a share of sunny minutes beyond this is all of them


def irradiance(window: Window, p: SkyParameters) -> dict[str, Array]:
    """Return ghi, dni and dhi [W/m2] for each minute."""
    step, sine, limit = window.step, window.sine, window.limit
    ghi, dni, dhi = (window.fluxes(name) for name in ("ghi", "dni", "dhi"))
    if step == 1:
        return {"ghi": ghi, "dni": dni, "dhi": dhi}

    clear_beam = clear_direct(window.sun.elevation, window.sun.dni_extra)
    mean_sine = means(sine, step)
    day = mean_sine > 0
    beam_index = _share(dni, means(clear_beam, step), day)
    diffuse_index = _share(np.maximum(ghi - dni * mean_sine, 0), means(limit, step), day)
    broken = _brokenness(beam_index, diffuse_index, mean_sine, p)
    sunny = _sunny_share(beam_index, broken, window.fluxes("sunshine_duration") / (60 * step), p)

    level = np.where(beam_index > 0, beam_index / sunny, p.sunlit_beam * broken)
    shape = clear_beam * lines_between_middles(level, step) * (_sun_visible(window, sunny, p) + 1e-4)
    brightest = clear_beam * np.maximum(1.15, 1.05 * beam_index).repeat(step)
    allowed = (1 - _LEAST_DIFFUSE_SHARE) * limit / np.maximum(sine, 1e-9)
    beam = with_means(shape, dni, step, np.minimum(np.minimum(brightest, allowed), window.sun.dni_extra))

    # Measured parts never add up exactly. Diffuse takes the difference, and the beam yields if it leaves no room.
    on_ground = means(beam * sine, step)
    yielded = np.minimum(_share((1 - _LEAST_DIFFUSE_SHARE) * ghi, on_ground, on_ground > 1e-9), 1)
    if step == 60:
        beam = beam * yielded.repeat(step)
    wanted = np.maximum(ghi - means(beam * sine, step), 0)

    spread = p.diffuse_overcast * np.exp(-4 * beam_index) + p.diffuse_broken * 4 * sunny * (1 - sunny)
    flicker = lines_between_middles(spread, step) * window.noise(Stream.DIFFUSE, p.diffuse_memory, p.diffuse_roughness)
    shape = limit * lines_between_middles(diffuse_index + 1e-3, step) * np.exp(flicker)
    diffuse = with_means(shape, wanted, step, limit - beam * sine)
    # A sub-hourly source is often run at its own step, and must then come back as it was, closed or not.
    kept = diffuse if step == 60 else with_means(shape, dhi, step)
    return {"ghi": beam * sine + diffuse, "dni": beam, "dhi": kept}


def _share(part: Array, whole: Array, known: Mask) -> Array:
    """Return part / whole. A row next to the known ones takes its neighbour's value, so that dawn is no change."""
    share = np.where(known, part / np.maximum(whole, 1e-9), np.nan)
    padded = np.pad(share, 1, constant_values=np.nan)
    return np.nan_to_num(np.where(known, share, np.fmax(padded[:-2], padded[2:])))


def _brokenness(beam_index: Array, diffuse_index: Array, sine: Array, p: SkyParameters) -> Array:
    """Return the share of the beam's shortfall that passing clouds cause, the rest being steady haze."""
    steps = np.abs(np.diff(np.pad(np.minimum(beam_index, 1.2), 1, mode="edge")))
    change = np.sqrt((steps[:-1] + steps[1:]) / 2)
    terms = p.broken_by_beam * beam_index + p.broken_by_change * change + p.broken_by_diffuse * diffuse_index
    return np.asarray(expit(p.broken_base + terms + p.broken_by_sun * sine))


def _sunny_share(beam_index: Array, broken: Array, sunshine: Array, p: SkyParameters) -> Array:
    """Return the share of each interval in which no cloud hides the sun. Measured sunshine tells it directly."""
    sunlit = beam_index + broken * np.maximum(p.sunlit_beam - beam_index, 0)
    measured = np.maximum(sunshine, beam_index / p.sunlit_beam)
    return np.where(sunshine > 0, measured, beam_index / np.maximum(sunlit, 1e-9)).clip(1 - _SURE, _SURE)


def _sun_visible(window: Window, sunny: Array, p: SkyParameters) -> Array:
    """Return how much of the sun each minute sees, from 0 to 1, so that each interval's mean is near `sunny`."""
    clouds = window.noise(Stream.CLOUD, p.cloud_memory, p.cloud_roughness)
    threshold = aim = ndtri(sunny)
    for _ in range(6):
        visible = ndtr((lines_between_middles(threshold, window.step) - clouds) / p.edge_width)
        reached = ndtri(means(visible, window.step).clip(1 - _SURE, _SURE))
        threshold = threshold + (0.5 * (aim - reached)).clip(-0.7, 0.7)
    return np.asarray(visible)
