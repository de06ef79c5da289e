"""The elements that follow from the others, minute by minute. Where the source has one, its values are kept."""

import numpy as np

from eaplugin.minutes.curve import lines, lines_between_middles, means, with_means
from eaplugin.minutes.window import Window
from eaplugin.physics import air, longwave, sun
from eaplugin.physics.daylight import igawa
from eaplugin.weather import MINUTES_A_DAY, Array, Mask

_PASSED_ON = ("visibility", "ceiling_height", "aerosol_optical_depth", "albedo")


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
    for name, estimate in daylight._asdict().items():
        scale = window.fluxes(name) / np.maximum(means(estimate, step), 1e-9)
        # Files hold zeros for "unknown", and some hold hundreds of lux. Neither comes within a factor of five.
        modelled[name] = ~((scale > 0.2) & (scale < 5))
        values[name] = estimate * np.where(modelled[name], 1.0, scale).repeat(step)
    return values, modelled


def _longwave(window: Window, temp_air: Array, temp_dew: Array) -> Array:
    """Interpolate the cloud factor that gives each interval's longwave, as the method does (Akasaka 2023, 6.6)."""
    step, given = window.step, window.fluxes("longwave_down")
    factor = longwave.cloud_factor_of_longwave(given, means(temp_air, step), means(temp_dew, step))
    shape = longwave.kondo(temp_air, temp_dew, lines_between_middles(factor, step))
    return with_means(np.maximum(shape, 1), given, step)
