"""The learned separation model: its equation, its limits, and what it makes of sunshine."""

import numpy as np
import pandas as pd
import pvlib
import pytest
from numpy.testing import assert_allclose
from scipy.special import expit, logit

from eaplugin.physics import sun
from eaplugin.physics.learned_separation import Hours, Weights, corrected_dni, packaged_weights, predictors
from eaplugin.physics.separation import Sky, direct_normal, disc, learned_inputs, model_used

ELEVATION = np.maximum(60 * np.sin(np.pi * (np.arange(24) - 5.5) / 12), 0)
DNI_EXTRA = np.full(24, 1367.0)
CLEAR_GHI = np.where(ELEVATION > 0, sun.standard_global(ELEVATION, DNI_EXTRA), 0)
NOON = 12


def day(clearness, step="h", **more):
    return Sky(clearness * CLEAR_GHI, ELEVATION, DNI_EXTRA, pd.date_range("2020-04-01", periods=24, freq=step), **more)


@pytest.mark.parametrize("clearness", [0.2, 0.6, 0.8, 1.1])
def test_disc_is_pvlibs(clearness):
    sky = day(clearness, pressure=90_000)
    extra = pvlib.irradiance.get_extra_radiation(sky.times, 1370, "spencer").to_numpy()
    expected = pvlib.irradiance.disc(sky.ghi, 90 - ELEVATION, sky.times, pressure=90_000)["dni"]
    assert_allclose(disc(sky._replace(dni_extra=extra)), expected, atol=1e-9)


def test_weights_of_zero_give_disc():
    sky = day(np.linspace(0.2, 1, 24))
    zeros = Weights(*(0 * each for each in packaged_weights()))
    assert_allclose(corrected_dni(learned_inputs(sky), zeros), disc(sky), atol=1e-9)


def test_one_hour_follows_the_equation():
    sky = day(0.7)
    weights = packaged_weights()
    x = learned_inputs(sky).predictors[NOON]
    all_direct = sky.ghi[NOON] / np.sin(np.radians(ELEVATION[NOON]))
    before = logit(disc(sky)[NOON] / all_direct + 0.02)
    share = expit(before + x @ weights.linear + np.tanh(x @ weights.hidden) @ weights.output) - 0.02
    assert x[-1] == 1
    assert direct_normal("learned", sky)[NOON] == pytest.approx(share * all_direct)


def test_the_predictors_of_a_dark_hour_in_a_clear_day():
    clearness = np.where(np.arange(24) == NOON, 0.64, 1)
    hours = Hours(clearness * CLEAR_GHI, ELEVATION, DNI_EXTRA, np.full(24, 200), np.full(24, 9), np.full(24, 0.2))
    made = predictors(hours)
    expected = {
        "clearness": 3 * 0.64 - 2,
        "clearness_of_darker_neighbour": 1,
        "clearness_within_3_hours": 3 * 6.64 / 7 - 2,
        "curvature": 4 * 0.6 - 1,
        "variability_within_2_hours": 5 * np.sqrt((0.18 + 0.36 + 0.18) / 5) - 1.3,
        "dryness": 0.5,
        "sunshine": -0.6,
        "sunshine_is_partial": 0.8,
    }
    assert {name: made[name][NOON] for name in expected} == pytest.approx(expected)
    assert made["curvature"][6] == pytest.approx(-1, abs=1e-6)  # the night before is no dark neighbour


def test_more_light_gives_more_beam_within_the_limits():
    by_clearness = np.array([direct_normal("learned", day(clearness)) for clearness in (0, 0.15, 0.5, 0.8, 1, 3)])
    assert not by_clearness[0].any() and by_clearness[1].max() < 10
    assert (np.diff(by_clearness[:5, NOON]) >= 0).all() and 750 < by_clearness[4, NOON] < 1000
    assert by_clearness.max() < 1367


def test_measured_sunshine_moves_the_beam_unless_it_cannot_be_true():
    def beam(clearness, sunny_share):
        return direct_normal("learned", day(clearness, sunny_share=np.full(24, sunny_share)))[NOON]

    assert beam(0.7, 0.1) + 100 < beam(0.7, 0.9)
    assert beam(1, 0) == beam(1, np.nan)  # a recorder that shows nothing on a clear day


def test_rows_shorter_than_an_hour_get_dirint():
    sky = day(0.7, step="10min")
    assert_allclose(direct_normal("learned", sky), direct_normal("dirint", sky))
    assert [model_used("learned", 10), model_used("learned", 60), model_used("erbs", 10)] == [
        "dirint",
        "learned",
        "erbs",
    ]
