"""Hourly sources whose global irradiance is not the sum of its parts."""

import numpy as np
import pytest
from day_blocks import block_of, source_of, wanted
from numpy.testing import assert_allclose, assert_array_equal

from eaplugin.minutes.day_block import DayBlock
from eaplugin.minutes.irradiance.components import irradiance_by_minute
from eaplugin.minutes.synthesis import Synthesis
from eaplugin.weather import Remark

HOURS = source_of().table
HIGH_SUN = slice(7, 17)


def minutes_of(block):
    made = irradiance_by_minute(block, Synthesis())
    made["mismatch"] = made["ghi"] - made["dni"] * block.sine_elevation - made["dhi"]
    return {name: wanted(block, values) for name, values in made.items()}


@pytest.mark.parametrize("factor", [0.98, 1.01, 1.03, 1.08])
def test_each_hour_keeps_all_three_means(factor):
    made = minutes_of(block_of(ghi=factor * HOURS.ghi.to_numpy()))
    for name, expected in {"ghi": factor * HOURS.ghi, "dni": HOURS.dni, "dhi": HOURS.dhi}.items():
        assert_allclose(made[name].mean(axis=1)[HIGH_SUN], expected[HIGH_SUN], atol=0.01, err_msg=name)
    assert (made["dhi"] >= 0).all() and (made["dhi"] <= made["ghi"]).all()


def test_the_mismatch_follows_the_light_in_the_shade_and_in_the_sun():
    broken_cloud = source_of(beam_index=np.tile([0.3, 0.7], 12)).table
    made = minutes_of(block_of(ghi=1.05 * broken_cloud.ghi.to_numpy(), dni=broken_cloud.dni.to_numpy()))
    noon = slice(10, 13)
    assert made["ghi"][noon].max() > 2 * made["ghi"][noon].min()
    assert_allclose(made["mismatch"][noon] / made["ghi"][noon], 1 - 1 / 1.05, atol=0.01)


def test_diffuse_takes_a_mismatch_beyond_a_tenth():
    made = minutes_of(block_of(ghi=1.25 * HOURS.ghi.to_numpy()))
    assert_allclose(made["mismatch"].mean(axis=1)[HIGH_SUN], 0.125 * HOURS.ghi[HIGH_SUN], atol=0.01)


@pytest.mark.parametrize(("factor", "remark"), [(1.004, Remark.OBSERVED), (1.03, Remark.ESTIMATED)])
def test_minutes_add_up_if_the_day_does_or_if_a_part_is_estimated(factor, remark):
    made = minutes_of(block_of(ghi=factor * HOURS.ghi.to_numpy(), remarks={"dni": remark}))
    assert_allclose(made["mismatch"], 0, atol=1e-9)


def test_a_day_does_not_depend_on_the_days_asked_with_it():
    source = source_of(days=8, ghi=source_of(days=8).table.ghi.to_numpy() * np.repeat([1.03, 1], [24, 168]))
    together = minutes_of(DayBlock(source, range(8), 0))["dhi"]
    for day in (0, 6):
        alone = minutes_of(DayBlock(source, range(day, day + 1), 0))["dhi"]
        assert_array_equal(alone, together[24 * day : 24 * day + 24])
