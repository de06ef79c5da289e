import numpy as np
from day_blocks import block_of, wanted
from numpy.testing import assert_allclose

from eaplugin.minutes.portions import share_in_portions
from eaplugin.minutes.rain import precipitation_by_minute, rain_priority, snow_depth_by_minute
from eaplugin.minutes.sunshine_duration import sunshine_by_minute


def test_portions_go_round_the_eligible_minutes_in_order_of_priority():
    priority = np.tile([1.0, 3, 2], 4)
    eligible = np.array([[1, 1, 1], [1, 1, 1], [1, 0, 1], [0, 1, 0]], dtype=bool).ravel()
    shared = share_in_portions(np.array([0.7, 2.1, 1.5, 2]), 0.5, priority, eligible)
    assert_allclose(shared.reshape(4, 3), [[0, 0.5, 0.2], [0.5, 1, 0.6], [0.5, 0, 1], [0, 2, 0]])


def test_the_earlier_minute_goes_first_if_priorities_agree_to_six_decimals():
    priority = np.array([0, 3e-7, 0, 3e-6])
    assert share_in_portions(np.ones(2), 1, priority, np.ones(4, bool)).tolist() == [1, 0, 0, 1]


def test_rain_prefers_darkness_by_day_and_humidity_otherwise():
    priority = rain_priority(np.array([0.1, 200, 0, 5]), np.array([0.5, 400, 0, 10]), np.array([1, 2, 80, 90]), 2)
    assert_allclose(priority, [-20, -50, 80, 90])


def test_rain_comes_in_tips_of_half_a_millimetre():
    block = block_of(precipitation=1.2)
    rain = precipitation_by_minute(block, np.zeros(7200), np.arange(7200.0))
    assert_allclose(wanted(block, rain)[0], [0] * 57 + [0.2, 0.5, 0.5])


def test_snow_grows_with_its_precipitation_and_otherwise_changes_linearly():
    depth = np.zeros(96)
    depth[:5] = [1, 1.6, 1.3, 2.8, 2.8]
    block = block_of(15, snow_depth=depth)
    rain = np.zeros(7200)
    wanted(block, rain)[1:3, [2, 9]] = [0.1, 0.2]
    snow = wanted(block, snow_depth_by_minute(block, rain))
    assert_allclose(snow[1], [1] * 2 + [1.2] * 7 + [1.6] * 6)
    assert_allclose(snow[2], np.linspace(1.58, 1.3, 15))
    assert_allclose(snow[3], np.linspace(1.4, 2.8, 15))


def test_sunshine_goes_to_the_clearest_minutes_and_then_to_the_highest_sun():
    block = block_of(sunshine_duration=143)
    dni = 0.5 * block.clear_sky_dni
    wanted(block, dni)[8, 5] *= 1.01
    seconds = wanted(block, sunshine_by_minute(block, dni))
    assert seconds[8].tolist() == [0] * 5 + [60] + [0] * 52 + [20, 60]
    assert not seconds[0].any()


def test_without_a_duration_sunshine_starts_at_120_watts():
    assert sunshine_by_minute(block_of(), np.tile([119.9, 120], 3600))[:2].tolist() == [0, 60]


def test_a_one_minute_source_keeps_its_sunshine_by_day_only():
    block = block_of(1, sunshine_duration=np.tile([33, 70], 720))
    seconds = sunshine_by_minute(block, np.zeros(7200))[block.wanted_minutes]
    assert seconds[[0, 1, 720, 721]].tolist() == [0, 0, 33, 60]
