import numpy as np
import pvlib
import pytest
from numpy.testing import assert_allclose

from eaplugin.physics.sun import Sun
from eaplugin.physics.surfaces import SKY_MODELS, Surface, on_surface

SOUTH_WALL = Surface(90, 180)


def on_plane(surface, model, elevation, azimuth=180, **changes):
    weather = {"ghi": 500, "dni": 800, "dhi": 100, "albedo": 0.3}
    weather |= {"global_illuminance": 55000, "direct_illuminance": 80000, "diffuse_illuminance": 15000}
    columns = {name: np.array([value], dtype=float) for name, value in (weather | changes).items()}
    sun = Sun(*np.array([[elevation], [azimuth], [1400]], dtype=float))
    return {name: column[0] for name, column in on_surface(surface, model, sun, columns).items()}


def test_an_isotropic_sky_by_hand():
    """The plane faces the sun squarely. It sees three quarters of the sky, and one quarter of the ground."""
    assert on_plane(Surface(60, 180), "isotropic", 30) == pytest.approx(
        {
            "poa_direct": 800,
            "poa_diffuse": 75 + 37.5,
            "poa_global": 912.5,
            "poa_illuminance": 80000 + 11250 + 4125,
        }
    )


@pytest.mark.parametrize("model", SKY_MODELS)
@pytest.mark.parametrize("surface", [SOUTH_WALL, Surface(25, 120), Surface(90, 0)])
@pytest.mark.parametrize(("elevation", "dhi"), [(30, 100), (0.5, 0.5)])
def test_irradiance_is_pvlibs_and_light_is_shared_out_alike(model, surface, elevation, dhi):
    zenith = 90 - elevation
    theirs = pvlib.irradiance.get_total_irradiance(
        *surface, zenith, 150, dni=800, ghi=500, dhi=dhi, dni_extra=1400, albedo=0.3, model=model
    )
    ours = on_plane(surface, model, elevation, 150, dhi=dhi)
    for name in ("poa_global", "poa_direct", "poa_diffuse"):
        assert_allclose(ours[name], theirs[name])
    light = 100 * theirs["poa_direct"] + 15000 / dhi * theirs["poa_sky_diffuse"] + 110 * theirs["poa_ground_diffuse"]
    assert_allclose(ours["poa_illuminance"], light)


@pytest.mark.parametrize("albedo", [0, np.nan])
def test_the_albedo_is_0_2_where_none_is_given(albedo):
    assert on_plane(SOUTH_WALL, "isotropic", 30, albedo=albedo)["poa_diffuse"] == pytest.approx(50 + 50)


def test_twilight_has_no_beam_and_the_sky_of_sunrise():
    twilight = on_plane(SOUTH_WALL, "perez", -3)
    assert twilight["poa_direct"] == 0
    sky = pvlib.irradiance.perez(*SOUTH_WALL, 100, 800, 1400, 90, 180, pvlib.atmosphere.get_relative_airmass(90))
    assert twilight["poa_diffuse"] == pytest.approx(sky + 75)


def test_a_sky_without_diffuse_irradiance_is_isotropic():
    made = on_plane(SOUTH_WALL, "perez", -10, dhi=0, ghi=0, global_illuminance=0, diffuse_illuminance=10)
    assert made == pytest.approx({"poa_global": 0, "poa_direct": 0, "poa_diffuse": 0, "poa_illuminance": 5})
