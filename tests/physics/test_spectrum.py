import math

import numpy as np
import pvlib
import pytest
from numpy.testing import assert_allclose

from eaplugin.physics import spectrum
from eaplugin.weather import Site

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


def bands(elevation, dni, dhi, ozone=0.34, water=1.42, snow=0):
    ghi = dhi + dni * max(math.sin(math.radians(elevation)), 0)
    weather = {"ghi": ghi, "dni": dni, "dhi": dhi, "dni_extra": 1367, "solar_elevation": elevation}
    weather |= {"precipitable_water": water, "snow_depth": snow}
    made = spectrum.bands({name: np.array([float(value)]) for name, value in weather.items()}, np.array([ozone]))
    return {name: values[0] for name, values in made.items()}


def test_the_beam_has_the_bands_of_astm_g173():
    """The standard was calculated with SMARTS, at air mass 1.5. Its air is cleaner, so its beam is a little bluer."""
    direct = pvlib.spectrum.get_reference_spectra()["direct"]

    def integral(shortest, longest, weight=1):
        part = (direct * weight).loc[shortest:longest]
        return np.trapezoid(part, part.index)

    made = bands(41.8, integral(280, 4000), 100)
    assert made["par_direct"] == pytest.approx(0.9 * integral(400, 700, direct.index / 119.627), rel=0.04)
    assert made["uva_direct"] == pytest.approx(integral(315, 400), rel=0.1)
    assert made["uvb_direct"] == pytest.approx(integral(280, 315), rel=0.15)


@pytest.mark.parametrize("elevation", [20, 40, 70])
def test_cloud_takes_less_ultraviolet_than_sunlight(elevation):
    """Foyo-Moreno et al. (1999) measured UV to go with the clearness to a power of 0.68 to 0.87 at these heights."""
    sine = math.sin(math.radians(elevation))
    clear = bands(elevation, 950 * sine**0.45, 145 * sine**0.5)
    clear_ghi = 950 * sine**1.45 + 145 * sine**0.5
    overcast = bands(elevation, 0, 0.3 * clear_ghi)
    exponent = math.log(overcast["uva_global"] / clear["uva_global"]) / math.log(0.3)
    assert 0.68 < exponent < 0.87
    assert overcast["uva_direct"] == 0 and overcast["uva_global"] == overcast["uva_diffuse"]


def test_an_hour_that_is_half_clear_is_the_mean_of_a_clear_and_an_overcast_one():
    """The table's clear sky at 40 degrees has 844 W/m2 of direct and 119 of diffuse irradiance."""
    clear, overcast, mixed = (bands(40, dni, dhi, water=1.5) for dni, dhi in [(844, 119), (0, 201), (422, 160)])
    assert mixed == pytest.approx({name: (clear[name] + overcast[name]) / 2 for name in mixed}, rel=0.002)


def test_ozone_takes_uv_b_water_takes_infrared_and_snow_sends_uv_back():
    usual = bands(40, 0, 200)
    assert 0.6 < bands(40, 0, 200, ozone=0.44)["uvb_global"] / usual["uvb_global"] < 0.8
    assert 0.97 < bands(40, 0, 200, ozone=0.44)["uva_global"] / usual["uva_global"] < 1
    assert 1.03 < bands(40, 0, 200, water=5)["par_global"] / usual["par_global"] < 1.1
    assert bands(40, 0, 200, snow=30)["uva_global"] > 1.05 * usual["uva_global"]


def test_night_twilight_and_skies_beyond_the_table():
    assert set(bands(-20, 0, 0).values()) == {0}
    for sky in [(-2, 0, 3), (0.5, 200, 10), (90, 1300, 600), (50, 0, 0.1)]:
        made = bands(*sky, ozone=0.2, water=0, snow=math.nan)
        assert 0 < made["uvb_diffuse"] < made["uva_diffuse"] < 0.2 * sky[2]
