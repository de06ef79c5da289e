"""Photosynthetically active and ultraviolet radiation from illuminance.

The EA method uses Igawa's models, whose coefficients were not to be had. This is a substitute: each band's ratio to
illuminance in the clear-sky spectra of SPECTRL2 (Bird and Riordan 1986, through pvlib). Clouds are taken as grey, so
an overcast sky has the colour of the light that falls on the clouds.
"""

from functools import cache

import numpy as np

from eaplugin.weather import Array, Site

NAME = "SPECTRL2's ratios to Igawa's illuminance (not Igawa's own PAR and UV models)"

_BANDS = {"par": (400, 700), "uva": (315, 400), "uvb": (300, 315)}  # nm; SPECTRL2 starts at 300
_ELEVATIONS = np.array([1.0, 2, 3, 5, 7, 10, 13, 16, 20, 25, 30, 40, 50, 70, 90])
_OZONE = (0.24, 0.44)  # atm-cm
_PHOTONS = 8.3593e-3  # umol for each J and nm of wavelength


def ozone(site: Site, day_of_year: Array) -> Array:
    """Return the usual ozone column [atm-cm] (van Heuklon 1979)."""
    if site.latitude >= 0:
        seasonal = 150 + 40 * np.sin(np.radians(0.9865 * (day_of_year - 30)))
        regional, beta = np.sin(np.radians(3 * (site.longitude + 20 * (site.longitude > 0)))), 1.28
    else:
        seasonal = 100 + 30 * np.sin(np.radians(0.9865 * (day_of_year + 152.625)))
        regional, beta = np.sin(np.radians(2 * (site.longitude - 75))), 1.5
    return np.asarray((235 + (seasonal + 20 * regional) * np.sin(np.radians(beta * site.latitude)) ** 2) / 1000)


@cache
def _log_ratios(column: float) -> dict[tuple[str, str], Array]:
    """Return each band of the beam, the clear sky and the overcast sky for each lx, at each of `_ELEVATIONS`."""
    from pvlib import atmosphere, spectrum

    zenith = 90 - _ELEVATIONS
    mass = atmosphere.get_relative_airmass(zenith)
    sky = spectrum.spectrl2(zenith, zenith, 0, 0.2, 101325, mass, 1.5, column, 0.15, dayofyear=100)
    lengths = np.arange(300.5, 780)
    eye = 683 * 1.019 * np.exp(-285.4 * (lengths / 1000 - 0.559) ** 2)  # the usual Gaussian form of CIE's V(lambda)
    ratios = {}
    # A thick cloud passes a beam less the lower it comes in, by the escape function of radiative transfer.
    cosine = np.cos(np.radians(zenith))
    sky["overcast"] = sky["dhi"] + sky["dni"] * cosine * 3 / 7 * (1 + 2 * cosine)
    for part in ("dni", "dhi", "overcast"):
        power = np.stack([np.interp(lengths, sky["wavelength"], each) for each in sky[part].T])
        for band, (shortest, longest) in _BANDS.items():
            weight = ((lengths > shortest) & (lengths < longest)) * (_PHOTONS * lengths if band == "par" else 1)
            ratios[band, part] = np.log(power @ weight / (power @ eye))
    return ratios


def bands(
    total: Array, direct: Array, diffuse: Array, elevation: Array, cloudless: Array, column: Array
) -> dict[str, Array]:
    """Return global, direct normal and diffuse PAR [umol/m2 s], UV-A and UV-B [W/m2] from illuminances [lx]."""
    thick, clear = (column - _OZONE[0]) / (_OZONE[1] - _OZONE[0]), np.minimum(cloudless, 1)

    def ratio(band: str, part: str) -> Array:
        low, high = (np.interp(elevation, _ELEVATIONS, _log_ratios(each)[band, part]) for each in _OZONE)
        return np.asarray(np.exp(low + thick * (high - low)))

    values: dict[str, Array] = {}
    for band in _BANDS:
        beam, sky = ratio(band, "dni"), diffuse * (clear * ratio(band, "dhi") + (1 - clear) * ratio(band, "overcast"))
        values |= {
            f"{band}_global": sky + beam * np.maximum(total - diffuse, 0),
            f"{band}_direct": beam * direct,
            f"{band}_diffuse": sky,
        }
    return values
