import math

import numpy as np
import pandas as pd
import pvlib
import pytest
from numpy.testing import assert_allclose

from eaplugin.physics.separation import MODELS, Sky, direct_normal

DNI_EXTRA = 1400.0


def hours(count):
    return pd.date_range("2020-03-01 06:00", periods=count, freq="h")


def direct(model, clearness, sin_h):
    """Return direct over extraterrestrial irradiance."""
    elevation = math.degrees(math.asin(sin_h))
    sky = Sky(np.array([clearness * DNI_EXTRA * sin_h]), np.array([elevation]), np.array([DNI_EXTRA]), hours(1))
    return direct_normal(model, sky)[0] / DNI_EXTRA


def nagatas_diffuse(p, s):
    return (1 - p ** (1 / s)) * (0.66 - 0.32 * s) * (0.5 + 0.4 * s - 0.3 * p * s)


def watanabes_diffuse(p, s):
    q = (0.8672 + 0.7505 * s) * p ** (0.421 / s) * (1 - p ** (1 / s)) ** 2.277
    return 1 - 1 / (1 + q)


@pytest.mark.parametrize(
    ("clearness", "sin_h", "expected"),
    [
        # At sin h = 0.5 the cubic's factor is 1.7079, and the line begins at K = 0.6848075.
        (0.4, 0.5, 1.7079 * 0.064),
        (0.6848, 0.5, 1.7079 * 0.6848**3),
        (0.6849, 0.5, 0.549407),
        (0.5, 1, 1.2586 * 0.125),
        (0.9, 1, 0.857),
        (1.2, 0.5, 1),  # K stops at 1
        (0.5, 0.02, 2.214699 * 0.2**3),  # sin h counts as 0.05, which makes K 0.2
    ],
)
def test_udagawa_by_hand(clearness, sin_h, expected):
    assert direct("udagawa", clearness, sin_h) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("model", "diffuse"), [("nagata", nagatas_diffuse), ("watanabe", watanabes_diffuse)])
@pytest.mark.parametrize("sin_h", [0.3, 0.6, 0.95])
def test_the_transmittance_is_found_from_the_global_irradiance_that_it_gives(model, diffuse, sin_h):
    for transmittance in (0.4, 0.62, 0.8):
        beam = transmittance ** (1 / sin_h)
        assert direct(model, beam + diffuse(transmittance, sin_h), sin_h) == pytest.approx(beam, abs=2e-7)


@pytest.mark.parametrize("model", ["nagata", "watanabe"])
def test_the_transmittance_is_between_0_and_0_85(model):
    assert direct(model, 0, 0.5) == 0
    assert direct(model, 0.99, 0.5) == pytest.approx(0.85**2, abs=2e-7)


@pytest.mark.parametrize(("clearness", "diffuse_fraction"), [(0.2, 0.982), (0.5, 0.65915), (0.85, 0.165)])
def test_erbs_gives_the_published_diffuse_fraction(clearness, diffuse_fraction):
    extra = pvlib.irradiance.get_extra_radiation(hours(1)).to_numpy()
    sky = Sky(clearness * extra / 2, np.array([30.0]), extra, hours(1))
    assert_allclose(direct_normal("erbs", sky), clearness * extra * (1 - diffuse_fraction), rtol=1e-6)


@pytest.mark.parametrize("air", [{}, {"pressure": 85000.0, "temp_dew": np.full(6, 22.0)}])
def test_dirint_is_pvlibs_for_the_daylight_hours_alone(air):
    """The first hour is night. The last has the sun just up, and is a neighbour of the hour before it."""
    ghi = np.array([0.0, 170, 400, 330, 250, 1])
    elevation = np.array([0.0, 12, 28, 35, 18, 0.5])
    day = hours(6)[1:]
    expected = pvlib.irradiance.dirint(
        pd.Series(ghi[1:], day),
        pd.Series(90 - elevation[1:], day),
        day,
        **{name: value[1:] if name == "temp_dew" else value for name, value in air.items()},
    )
    made = direct_normal("dirint", Sky(ghi, elevation, np.full(6, DNI_EXTRA), hours(6), **air))
    assert_allclose(made, [0, *expected], rtol=1e-12)


@pytest.mark.parametrize("model", MODELS)
def test_there_is_no_beam_at_night_or_from_missing_irradiance(model):
    sky = Sky(np.array([40.0, 40, np.nan]), np.array([-5.0, 0, 30]), np.full(3, DNI_EXTRA), hours(3))
    made = direct_normal(model, sky)
    assert made[:2].tolist() == [0, 0]
    assert np.isfinite(made[2])
