"""Photosynthetically active radiation (PAR) and ultraviolet radiation from illuminance.

The EA method uses Igawa's models, whose coefficients were not available. This is a substitute: each band's ratio to
illuminance in the clear-sky spectra of SPECTRL2 (Bird and Riordan 1986, through pvlib). Clouds are taken as grey, so
an overcast sky has the colour of the light that falls on the clouds. benchmarks/radiation.py measures the errors.
"""

from functools import cache

import numpy as np

from eaplugin.weather import Array, Site

NAME = "SPECTRL2's ratios to Igawa's illuminance (not Igawa's own PAR and UV models)"

_BANDS = {"par": (400, 700), "uva": (315, 400), "uvb": (300, 315)}  # nm; SPECTRL2 starts at 300
_WAVELENGTHS = np.arange(300.5, 780)  # nm, the middle of each nanometre up to the end of visible light
_PHOTONS = 8.3593e-3  # umol of photons in 1 J, for each nm of their wavelength
_PEAK_EFFICACY = 683  # lm/W, by the definition of the candela

# Spectra are computed for these elevations and ozone columns, and the ratios are interpolated between them.
_ELEVATIONS = np.array([1.0, 2, 3, 5, 7, 10, 13, 16, 20, 25, 30, 40, 50, 70, 90])  # degrees
_THIN_OZONE = 0.24  # atm-cm
_THICK_OZONE = 0.44  # atm-cm


def ozone(site: Site, day_of_year: Array) -> Array:
    """Return the usual ozone column [atm-cm] at a site (van Heuklon 1979).

    It is 235 Dobson units at the equator. The excess towards each pole varies with the season and the longitude.
    """
    season_speed = 0.9865  # degrees a day
    if site.latitude >= 0:
        longitude_shift = 20 if site.longitude > 0 else 0
        by_season = 150 + 40 * _sin_degrees(season_speed * (day_of_year - 30))
        by_longitude = 20 * _sin_degrees(3 * (site.longitude + longitude_shift))
        by_latitude = _sin_degrees(1.28 * site.latitude) ** 2
    else:
        by_season = 100 + 30 * _sin_degrees(season_speed * (day_of_year + 152.625))
        by_longitude = 20 * _sin_degrees(2 * (site.longitude - 75))
        by_latitude = _sin_degrees(1.5 * site.latitude) ** 2
    dobson_units = 235 + (by_season + by_longitude) * by_latitude
    return np.asarray(dobson_units / 1000)


def _sin_degrees(angle: Array | float) -> Array:
    return np.sin(np.radians(angle))


def bands(
    total: Array, direct: Array, diffuse: Array, elevation: Array, cloudless: Array, ozone_column: Array
) -> dict[str, Array]:
    """Return PAR [umol/m2 s], UV-A and UV-B [W/m2], under names such as "par_global", "uva_direct", "uvb_diffuse".

    `total`, `direct` and `diffuse` are global, direct normal and diffuse illuminance [lx]. Igawa's `cloudless` index
    mixes the colours of a clear and an overcast sky. The ozone column is in atm-cm.
    """
    clear_share = np.minimum(cloudless, 1)
    direct_on_horizontal = np.maximum(total - diffuse, 0)
    values = {}
    for band in _BANDS:
        of_beam = _ratio_to_illuminance(band, "beam", elevation, ozone_column)
        of_clear_sky = _ratio_to_illuminance(band, "clear_sky", elevation, ozone_column)
        of_overcast_sky = _ratio_to_illuminance(band, "overcast_sky", elevation, ozone_column)
        from_sky = diffuse * (clear_share * of_clear_sky + (1 - clear_share) * of_overcast_sky)
        values[f"{band}_global"] = from_sky + of_beam * direct_on_horizontal
        values[f"{band}_direct"] = of_beam * direct
        values[f"{band}_diffuse"] = from_sky
    return values


def _ratio_to_illuminance(band: str, light: str, elevation: Array, ozone_column: Array) -> Array:
    """Return a band's amount for each lx of one of the lights of `_spectra`. Its logarithm is interpolated."""
    with_thin = np.interp(elevation, _ELEVATIONS, _log_ratios(_THIN_OZONE)[band, light])
    with_thick = np.interp(elevation, _ELEVATIONS, _log_ratios(_THICK_OZONE)[band, light])
    towards_thick = (ozone_column - _THIN_OZONE) / (_THICK_OZONE - _THIN_OZONE)
    return np.asarray(np.exp(with_thin + towards_thick * (with_thick - with_thin)))


@cache
def _log_ratios(ozone_column: float) -> dict[tuple[str, str], Array]:
    """Return the logarithm of each band's amount for each lx, by band and light, at each of `_ELEVATIONS`."""
    log_ratios = {}
    for light, spectra in _spectra(ozone_column).items():
        illuminance = spectra @ _luminous_efficacy()
        for band in _BANDS:
            log_ratios[band, light] = np.log(spectra @ _band_weights(band) / illuminance)
    return log_ratios


def _spectra(ozone_column: float) -> dict[str, Array]:
    """Return the spectra [W/m2 nm] of three lights, with a row for each of `_ELEVATIONS`, in a typical atmosphere."""
    from pvlib import atmosphere, spectrum

    zenith = 90 - _ELEVATIONS
    clear = spectrum.spectrl2(
        apparent_zenith=zenith,
        aoi=zenith,
        surface_tilt=0,
        ground_albedo=0.2,
        surface_pressure=101325,  # Pa
        relative_airmass=atmosphere.get_relative_airmass(zenith),
        precipitable_water=1.5,  # cm
        ozone=ozone_column,
        aerosol_turbidity_500nm=0.15,
        dayofyear=100,
    )
    # The lower a beam comes in, the less of it passes a thick cloud: the escape function 3/7 (1 + 2 cos zenith).
    cos_zenith = np.cos(np.radians(zenith))
    beam_through_cloud = clear["dni"] * cos_zenith * 3 / 7 * (1 + 2 * cos_zenith)
    lights = {"beam": clear["dni"], "clear_sky": clear["dhi"], "overcast_sky": clear["dhi"] + beam_through_cloud}
    return {
        light: np.stack([np.interp(_WAVELENGTHS, clear["wavelength"], column) for column in columns.T])
        for light, columns in lights.items()
    }


def _luminous_efficacy() -> Array:
    """Return the efficacy [lm/W] at each of `_WAVELENGTHS`, by the usual Gaussian form of CIE's V(lambda)."""
    micrometres = _WAVELENGTHS / 1000
    return np.asarray(_PEAK_EFFICACY * 1.019 * np.exp(-285.4 * (micrometres - 0.559) ** 2))


def _band_weights(band: str) -> Array:
    """Return what 1 W at each of `_WAVELENGTHS` adds to a band. PAR counts photons, and the others count energy."""
    shortest, longest = _BANDS[band]
    inside = (shortest < _WAVELENGTHS) & (longest > _WAVELENGTHS)
    weight = _PHOTONS * _WAVELENGTHS if band == "par" else 1.0
    return np.where(inside, weight, 0.0)
