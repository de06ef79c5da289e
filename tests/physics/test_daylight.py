import csv
import math

import numpy as np
import pvlib
import pytest
from helpers import SHARED, needs_shared
from numpy.testing import assert_allclose

from eaplugin.physics import daylight, igawa_coefficients, sun

DNI_EXTRA = 1400.0

# Kc, Cle, elevation [degrees], water [cm]; then diffuse and direct efficacy [lm/W], and zenith luminance for each lx.
# The last three were worked out once by a separate program that shares no code with eaplugin. It read the reference
# tables of Igawa's coefficients and added up each term on its own. Every coefficient counts in every row.
WORKED_SKIES = [
    (0.15, 0.05, 8, 0.6, 131.36447907, 97.30538170, 0.3843523398),
    (0.3, 0.1, 45, 3, 128.61969404, 114.19840947, 0.3701810516),
    (0.55, 0.35, 20, 1.2, 126.60404446, 71.02428599, 0.2020722786),
    (0.7, 0.6, 65, 4.5, 135.95704858, 105.51247239, 0.4111609315),
    (0.85, 0.8, 35, 2, 141.06129809, 96.65095320, 0.1584390634),
    (0.95, 1.05, 12, 0.8, 162.94933214, 108.23281013, 0.1314524898),
    (1.05, 0.95, 80, 3.5, 143.15216021, 108.11640317, 0.7807198306),
    (1.15, 0.7, 55, 1.6, 127.91368481, 98.58350611, 0.3006084877),
]


def clear_cloud_ratio(elevation):
    h = math.radians(elevation)
    return 0.08302 + 0.5358 * math.exp(-17.394 * h) + 0.3818 * math.exp(-3.2899 * h)


def irradiance_of(kc, cle, elevation):
    """Global, direct normal and diffuse irradiance of a sky, from the definitions of its two indices."""
    mass = pvlib.atmosphere.get_relative_airmass(90 - elevation)
    ghi = kc * 0.84 * DNI_EXTRA / mass * math.exp(-0.054 * mass)
    beam = ghi * cle * (1 - clear_cloud_ratio(elevation))
    return ghi, beam / math.sin(math.radians(elevation)), ghi - beam


def one_row(*values):
    return (np.array([value], dtype=float) for value in values)


def daylight_of(ghi, dni, dhi, elevation, water=2.0):
    return daylight.igawa(*one_row(ghi, dni, dhi, elevation, DNI_EXTRA, water))


@pytest.mark.parametrize(("kc", "cle", "elevation", "water", "of_sky", "of_beam", "zenith"), WORKED_SKIES)
def test_daylight_equals_the_separately_worked_values(kc, cle, elevation, water, of_sky, of_beam, zenith):
    ghi, dni, dhi = irradiance_of(kc, cle, elevation)
    light = daylight_of(ghi, dni, dhi, elevation, water)
    assert_allclose(light.diffuse_illuminance, of_sky * dhi, rtol=1e-9)
    assert_allclose(light.direct_illuminance, of_beam * dni, rtol=1e-9)
    assert_allclose(light.global_illuminance, of_sky * dhi + of_beam * (ghi - dhi), rtol=1e-9)
    assert_allclose(light.zenith_luminance, zenith * of_sky * dhi, rtol=1e-9)


def test_the_zenith_of_a_dark_sky_is_near_that_of_cies_overcast_sky():
    assert_allclose(daylight.zenith_ratio(*one_row(0.1, 0, math.radians(30))), 9 / (7 * math.pi), rtol=0.05)


def test_only_rows_with_irradiance_have_daylight():
    ghi = np.array([0, 0.5, 0])
    light = np.array(daylight.igawa(ghi, np.zeros(3), ghi, np.full(3, 10.0), np.full(3, DNI_EXTRA), np.ones(3)))
    assert light[:, [0, 2]].tolist() == [[0, 0]] * 4
    assert_allclose(light[:, 1:2], daylight_of(0.5, 0, 0.5, 10, water=1))
    assert 60 * 0.5 < light[0, 1] < 200 * 0.5


def test_twilight_has_the_efficacy_of_the_horizon_and_no_zenith_luminance():
    """With h = 0 only the constant of each quadratic is left, and Cle is 0."""
    kc = 2 / (0.84 * DNI_EXTRA / 37.9196 * math.exp(-0.054 * 37.9196))
    efficacy = -28.685 * kc - 6.5705 * math.log(kc) + 26.243 + 1.125 * 2 + 94.711
    light = daylight_of(2, 0, 2, -3)
    assert_allclose(light.global_illuminance, 2 * efficacy, rtol=1e-6)
    assert light.zenith_luminance == 0


def test_the_clear_sky_index_stays_between_its_limits():
    ghi = np.array([irradiance_of(kc, 0, 30)[0] for kc in (0.001, 0.5, 2)])
    assert_allclose(daylight.clear_sky_index(ghi, np.full(3, 30.0), np.full(3, DNI_EXTRA)), [0.01, 0.5, 1.3])


@pytest.mark.parametrize(
    ("ghi", "dhi", "elevation", "expected"),
    [
        (0.5, 0.25, 30, 0.5 / (1 - clear_cloud_ratio(30))),
        (10, 9.5, 0.2, 0.05 / (1 - clear_cloud_ratio(1))),
        (10, 0, 3, 1.2),
        (10, 11, 30, 0),
        (0, 0, -10, 0),
    ],
)
def test_the_cloudless_index_and_its_limits(ghi, dhi, elevation, expected):
    assert_allclose(daylight.cloudless_index(*one_row(ghi, dhi, elevation)), expected)


@pytest.mark.parametrize(("wild", "of_sky", "of_beam", "zenith"), [(-1000, 60, 0, 0.03), (1000, 200, 150, 3)])
@pytest.mark.parametrize(("elevation", "fading"), [(2, 0.4), (5, 1), (40, 1)])
def test_absurd_regressions_are_held_in_range(monkeypatch, wild, of_sky, of_beam, zenith, elevation, fading):
    monkeypatch.setattr(daylight, "luminous_efficacies", lambda *_: tuple(one_row(wild, wild)))
    monkeypatch.setattr(daylight, "zenith_ratio", lambda *_: np.array([wild]))
    light = daylight_of(20, 30, 10, elevation)
    assert_allclose(light.diffuse_illuminance, 10 * of_sky)
    assert_allclose(light.direct_illuminance, 30 * of_beam)
    assert_allclose(light.zenith_luminance, 10 * of_sky * zenith * fading)


def test_daylight_stays_physical_for_any_sky():
    random = np.random.default_rng(0)
    elevation = random.uniform(0.01, 90, 20000)
    extra = np.full(20000, 1367.0)
    ghi = sun.global_limit(elevation, extra) * random.uniform(0.001, 1, 20000)
    dhi = ghi * random.uniform(0.03, 1, 20000)
    dni = (ghi - dhi) / sun.sine(elevation)
    light = daylight.igawa(ghi, dni, dhi, elevation, extra, random.uniform(0.1, 7, 20000))
    assert (np.array(light) >= 0).all()
    assert (light.global_illuminance <= 200 * ghi).all()
    assert 105 < np.median(light.global_illuminance / ghi) < 130


@needs_shared
def test_the_coefficients_equal_the_reference_tables():
    def rows(name):
        return list(csv.reader((SHARED / "reference" / name).read_text(encoding="utf-8").splitlines()))[1:]

    def numbers(table):
        return [tuple(map(float, row[2:])) for row in table]

    efficacy = rows("coef_igawa_efficacy.csv")
    assert list(igawa_coefficients.DIFFUSE_EFFICACY) == numbers(row for row in efficacy if row[0] == "diffuse")
    assert list(igawa_coefficients.DIRECT_EFFICACY) == numbers(row for row in efficacy if row[0] == "direct")
    assert [row for block in igawa_coefficients.ZENITH for row in block] == numbers(rows("coef_igawa_lzed.csv"))
