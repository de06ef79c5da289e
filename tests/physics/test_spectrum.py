import math
from functools import cache

import numpy as np
import pvlib
import pytest
from numpy.testing import assert_allclose
from scipy import constants

from eaplugin.physics import spectrum
from eaplugin.weather import Site

BANDS = {"par": (400, 700), "uva": (315, 400), "uvb": (300, 315)}
TABULATED_ELEVATIONS = [1, 2, 3, 5, 7, 10, 13, 16, 20, 25, 30, 40, 50, 70, 90]

# Van Heuklon's (1979) constants A, beta, C, F, H and I.
NORTH_EAST = (150, 1.28, 40, -30, 3, 20)
NORTH_WEST = (150, 1.28, 40, -30, 3, 0)
SOUTH = (100, 1.5, 30, 152.625, 2, -75)


@pytest.mark.parametrize(
    ("latitude", "longitude", "region"),
    [
        (43, 141, NORTH_EAST),
        (0.5, 0.5, NORTH_EAST),
        (51, 0, NORTH_WEST),
        (42, -88, NORTH_WEST),
        (-0.5, 37, SOUTH),
        (-34, 151, SOUTH),
    ],
)
def test_ozone_is_van_heuklons_equation(latitude, longitude, region):
    a, beta, c, f, h, i = region
    days = np.array([1.0, 100, 250])
    degree = math.pi / 180
    excess = a + c * np.sin(0.9865 * (days + f) * degree) + 20 * math.sin(h * (longitude + i) * degree)
    expected = 0.235 + 0.001 * excess * math.sin(beta * latitude * degree) ** 2
    assert_allclose(spectrum.ozone(Site("", latitude, longitude, 0, 0), days), expected, rtol=1e-12)


@cache
def integrated(elevation, ozone):
    """Each band for each lx of the beam, the clear sky and the overcast sky, from one run of SPECTRL2."""
    zenith = 90 - elevation
    mass = pvlib.atmosphere.get_relative_airmass(zenith)
    clear = pvlib.spectrum.spectrl2(zenith, zenith, 0, 0.2, 101325, mass, 1.5, ozone, 0.15, dayofyear=100)
    nanometres = np.arange(300, 780) + 0.5
    beam, sky = (np.interp(nanometres, clear["wavelength"], clear[part].ravel()) for part in ("dni", "dhi"))
    mu = math.sin(math.radians(elevation))
    overcast = sky + beam * mu * (3 + 6 * mu) / 7
    lumens = 683 * 1.019 * np.exp(-285.4e-6 * (nanometres - 559) ** 2)

    ratios = {}
    for light, power in {"beam": beam, "sky": sky, "overcast": overcast}.items():
        for band, (shortest, longest) in BANDS.items():
            amount = power * nanometres * 8.3593e-3 if band == "par" else power
            ratios[band, light] = amount[shortest - 300 : longest - 300].sum() / (power * lumens).sum()
    return ratios


def bands(elevation, ozone, cloudless, total=30000):
    """With 50,000 lx of direct normal and 10,000 lx of diffuse illuminance."""
    return spectrum.bands(*np.array([[total, 50000, 10000, elevation, cloudless, ozone]], dtype=float).T)


def test_the_photons_in_a_joule_follow_from_plancks_constant():
    micromoles_at_1_nm = 1e-9 / (constants.h * constants.c * constants.Avogadro) * 1e6
    assert_allclose(spectrum._PHOTONS, micromoles_at_1_nm, rtol=1e-5)


@pytest.mark.parametrize("ozone", [0.24, 0.44])
@pytest.mark.parametrize("elevation", TABULATED_ELEVATIONS)
def test_bands_equal_the_integrals_of_the_spectra(elevation, ozone):
    ratios = integrated(elevation, ozone)
    made = bands(elevation, ozone, cloudless=0.3)
    for band in BANDS:
        diffuse = 3000 * ratios[band, "sky"] + 7000 * ratios[band, "overcast"]
        assert_allclose(made[f"{band}_direct"], 50000 * ratios[band, "beam"], rtol=1e-10)
        assert_allclose(made[f"{band}_diffuse"], diffuse, rtol=1e-10)
        assert_allclose(made[f"{band}_global"], diffuse + 20000 * ratios[band, "beam"], rtol=1e-10)


@pytest.mark.parametrize(("band", "tolerance"), [("par", 0.005), ("uva", 0.02), ("uvb", 0.08)])
@pytest.mark.parametrize("elevation", [18, 35, 60])
def test_interpolation_stays_near_the_integrals(band, tolerance, elevation):
    ratios = integrated(elevation, 0.32)
    made = bands(elevation, 0.32, cloudless=1)
    assert_allclose(made[f"{band}_direct"], 50000 * ratios[band, "beam"], rtol=tolerance)
    assert_allclose(made[f"{band}_diffuse"], 10000 * ratios[band, "sky"], rtol=tolerance)


def test_a_sky_is_at_most_clear_and_the_beam_is_never_negative():
    made = bands(30, 0.24, cloudless=1.2, total=9000)
    assert_allclose(made["uva_global"], 10000 * integrated(30, 0.24)["uva", "sky"])
