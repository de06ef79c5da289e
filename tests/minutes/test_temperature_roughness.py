"""The roughness of hourly temperatures, by arithmetic."""

import numpy as np
import pytest
from day_blocks import block_of

from eaplugin import Remark
from eaplugin.minutes.temperature_roughness import log_roughness

ZIGZAG = np.tile([20, 20.7], 36)  # each second difference is 1.4 K, twice the usual
MIDDLE_NOON = 3 * 24 + 11


def test_the_usual_roughness_counts_as_one_more_hour():
    roughness = np.exp(log_roughness(block_of(days=3, temp_air=ZIGZAG), hours=3))
    assert roughness[MIDDLE_NOON] == pytest.approx((7 * 2 + 1) / 8)


def test_only_full_hours_of_a_finer_source_count():
    half_hours = np.stack([np.full(72, 35), ZIGZAG], axis=1).ravel()
    roughness = np.exp(log_roughness(block_of(30, days=3, temp_air=half_hours), hours=3))
    assert roughness[MIDDLE_NOON] == pytest.approx((7 * 2 + 1) / 8)


def test_the_nights_alone():
    roughness = np.exp(log_roughness(block_of(days=3, temp_air=ZIGZAG), hours=3, nights_only=True))
    assert roughness[MIDDLE_NOON] == 1
    assert roughness[MIDDLE_NOON + 12] == pytest.approx((7 * 1.4 / 0.55 + 1) / 8)


@pytest.mark.parametrize(
    "columns",
    [
        {"temp_air": np.linspace(10, 20, 72)},
        {"temp_air": ZIGZAG, "remarks": {"temp_air": Remark.LONG_GAP}},
        {"temp_air": ZIGZAG, "remarks": {"temp_air": Remark.SYNTHESIZED}},
    ],
)
def test_temperatures_that_were_not_measured_give_the_usual_roughness(columns):
    assert log_roughness(block_of(days=3, **columns), hours=24)[MIDDLE_NOON] == 0
