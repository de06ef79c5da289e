"""Each predictor, worked out for one interval from its definition."""

import numpy as np
import pytest
from day_blocks import block_of
from numpy.testing import assert_allclose

from eaplugin import Remark
from eaplugin.minutes.irradiance.daytime import Daytime
from eaplugin.minutes.irradiance.predictors import air_predictors, sky_predictors, step_fineness


@pytest.mark.parametrize("step", [60, 30])
@pytest.mark.parametrize("hour", [6, 12, 16])
def test_every_predictor(step, hour):
    per_hour = 60 // step
    random = np.random.default_rng(hour)
    indices = {
        "beam_index": random.uniform(0, 1, 72 * per_hour),
        "dhi_over_ghi_limit": random.uniform(0, 0.3, 72 * per_hour),
    }
    block = block_of(step, days=3, sunshine_duration=0.2 * 60 * step, **indices)
    daytime = Daytime.of(block)
    row = daytime.positions.tolist().index((72 + hour) * per_hour)
    beam, diffuse, sine = daytime.beam_index, daytime.dhi_over_ghi_limit, daytime.sine_elevation.mean(axis=1)
    ghi_over_limit = np.minimum(daytime.ghi / (daytime.ghi_limit.mean(axis=1) + 1e-30), 1)
    weight = np.minimum(5 * sine, 1) + 1e-6
    hours = daytime.positions // per_hour

    def curvature(x):
        return abs(2 * x - x[daytime.grid.before] - x[daytime.grid.after]) / 2

    def mean(x, reach):
        return np.average(x, weights=weight * (abs(hours - hours[row]) <= reach))

    def brightest(reach):
        return max((beam * weight)[hours == each].mean() for each in hours if abs(each - hours[row]) <= reach)

    expected = {
        "sine_elevation": sine[row],
        "ghi_over_limit": ghi_over_limit[row],
        "beam": beam[row],
        "beam_square_root": beam[row] ** 0.5,
        "diffuse": 2 * diffuse[row],
        "beam_of_brighter_neighbour": max(beam[row - 1], beam[row + 1]),
        "beam_of_darker_neighbour": min(beam[row - 1], beam[row + 1]),
        "beam_curvature": curvature(beam)[row] ** 0.5,
        "diffuse_curvature": (2 * curvature(diffuse)[row]) ** 0.5,
        "ghi_curvature": curvature(ghi_over_limit)[row] ** 0.5,
        "ghi_over_neighbours": 2 * ghi_over_limit[row] - ghi_over_limit[row - 1] - ghi_over_limit[row + 1],
        "brightest_beam_within_3_hours": brightest(3),
        "brightest_beam_within_a_day": brightest(24),
        "beam_within_3_hours": mean(beam, 3),
        "diffuse_within_3_hours": 2 * mean(diffuse, 3),
        "variability_within_1_hour": (2 * mean(curvature(ghi_over_limit), 1)) ** 0.5,
        "variability_within_3_hours": (2 * mean(curvature(ghi_over_limit), 3)) ** 0.5,
        "variability_within_a_day": (2 * mean(curvature(ghi_over_limit), 24)) ** 0.5,
        "beam_is_measured": 1,
        "sunshine_is_measured": 1,
        "sunshine": -0.6,
        "sunshine_is_partial": 0.8,
        "step_fineness": np.log(per_hour) / np.log(12),
    }
    assert {name: values[row] for name, values in sky_predictors(block, daytime).items()} == pytest.approx(expected)


def test_estimates_do_not_count_as_measured():
    block = block_of(sunshine_duration=900, remarks=dict.fromkeys(["dni", "sunshine_duration"], Remark.ESTIMATED))
    predictors = sky_predictors(block, Daytime.of(block))
    for name in ("beam_is_measured", "sunshine_is_measured", "sunshine", "sunshine_is_partial"):
        assert not predictors[name].any(), name


def test_the_extremes_of_a_dark_and_of_a_bright_sky():
    dark = block_of(beam_index=0, dhi_over_ghi_limit=0, sunshine_duration=0)
    predictors = sky_predictors(dark, Daytime.of(dark))
    assert not predictors["brightest_beam_within_a_day"].any() and (predictors["sunshine"] == -1).all()
    bright = block_of(beam_index=1, dhi_over_ghi_limit=1, sunshine_duration=4000)
    predictors = sky_predictors(bright, Daytime.of(bright))
    assert predictors["ghi_over_limit"].max() == 1 and (predictors["sunshine"] == 1).all()


def test_step_fineness():
    assert [step_fineness(step) for step in (60, 5, 2)] == [0, 1, 1]


def air_at_noon(step=60, **columns):
    """The predictors of the air for 12:00 on the second of three days."""
    block = block_of(step, days=3, **columns)
    daytime = Daytime.of(block)
    row = daytime.positions.tolist().index((72 + 12) * 60 // step)
    return {name: values[row] for name, values in air_predictors(block, daytime).items()}


def test_ordinary_air_tells_nothing():
    assert_allclose(list(air_at_noon(wind_speed=3).values()), 0, atol=1e-12)


@pytest.mark.parametrize("step", [60, 30])
def test_every_predictor_of_the_air(step):
    hours_after_13 = np.arange(1, 72 * 60 // step + 1) * step / 60 - 37
    dew_point = 19 - 0.25 * hours_after_13
    predictors = air_at_noon(step, temp_dew=dew_point, temp_air=dew_point + 0.9, wind_speed=5)
    expected = {"night_roughness": 0, "wind": np.log(6 / 4), "moist_air": 2 / 3, "tropical_air": 0.4, "drying_air": 0.5}
    assert predictors == pytest.approx(expected)


def test_air_beyond_the_records_of_the_fit_counts_as_their_extremes():
    wild = air_at_noon(wind_speed=40, temp_dew=29, temp_air=np.tile([29, 39], 36))
    assert (wild["wind"], wild["tropical_air"], wild["night_roughness"]) == (0.5, 1, 0.8)
