"""The elements that follow from the others, minute by minute. Where the source has one, its values are kept."""

import numpy as np

from eaplugin.minutes.curve import lines, lines_between_middles, means, with_means
from eaplugin.minutes.window import Window
from eaplugin.physics import air, longwave, sun
from eaplugin.physics.daylight import igawa
from eaplugin.weather import MINUTES_A_DAY, Array, Mask

_PASSED_ON = ("visibility", "ceiling_height", "aerosol_optical_depth", "albedo")
_FAINT = 1e-9  # of a clear beam; gives a measured light a shape where the model has none
_DIM = 25  # lx or cd/m2 that do not tell a wrong value from a right one


def derive(window: Window, minutes: dict[str, Array]) -> tuple[dict[str, Array], dict[str, Mask]]:
    """Return the derived columns, and for some of them the source's intervals in which a model stood in for it."""
    step = window.step
    site = window.source.site
    at_stamps = sun.sun_position(site, window.first_day, window.days, np.arange(1.0, MINUTES_A_DAY + 1))
    modelled_water = air.precipitable_water(minutes["temp_dew"])
    values = {
        "ghi_extra": window.sun.dni_extra * window.sine,
        "dni_extra": window.sun.dni_extra,
        "solar_elevation": at_stamps.elevation,
        "solar_azimuth": at_stamps.azimuth,
        "longwave_down": _longwave(window, minutes["temp_air"], minutes["temp_dew"]),
        **{name: lines(window.states(name), step) for name in ("total_sky_cover", "opaque_sky_cover")},
        **{name: window.states(name).repeat(step) for name in _PASSED_ON},
    }
    scale = window.states("precipitable_water") / modelled_water[step - 1 :: step]
    modelled = {"precipitable_water": ~(scale > 0)}
    values["precipitable_water"] = modelled_water * lines(np.where(scale > 0, scale, 1.0), step)

    parts = (minutes["ghi"], minutes["dni"], minutes["dhi"])
    daylight = igawa(*parts, window.sun.elevation, window.sun.dni_extra, modelled_water)
    scales = {name: _scale(window, name, estimate) for name, estimate in daylight._asdict().items()}
    for name, estimate in daylight._asdict().items():
        modelled[name] = np.isnan(scales[name])
        # Where only global light is measured, its parts follow it.
        scale = np.nan_to_num(np.where(modelled[name], scales["global_illuminance"], scales[name]), nan=1.0)
        values[name] = (estimate + _FAINT * window.clear_beam * ~modelled[name].repeat(step)) * scale.repeat(step)
    return values, modelled


def _scale(window: Window, name: str, estimate: Array) -> Array:
    """Return a source's light over the model's for each interval, or NaN where the source has none to go by.

    Files hold zeros for "unknown", and some hold hundreds of lux for some months. Over a day, neither comes within a
    factor of five of the model.
    """
    given = window.fluxes(name)
    if np.isnan(given).all():
        return given
    made = means(estimate + _FAINT * window.clear_beam, window.step)
    sums = (np.where(np.isnan(given), 0, each).reshape(window.days, -1).mean(axis=1) + _DIM for each in (given, made))
    daily = np.divide(*sums).repeat(len(given) // window.days)
    believed = (daily > 0.2) & (daily < 5) & ((given > 0) | (made < 40 * _DIM))
    return np.where(believed, given / np.maximum(made, 1e-12), np.nan)


def _longwave(window: Window, temp_air: Array, temp_dew: Array) -> Array:
    """Interpolate the cloud factor that gives each interval's longwave, as the method does (Akasaka 2023, 6.6)."""
    step, given = window.step, window.fluxes("longwave_down")
    factor = longwave.cloud_factor_of_longwave(given, means(temp_air, step), means(temp_dew, step))
    shape = longwave.kondo(temp_air, temp_dew, lines_between_middles(factor, step))
    return with_means(np.maximum(shape, 1), given, step)
