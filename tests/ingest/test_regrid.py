import numpy as np
import pytest
from ingest_inputs import NAN, TOKYO, array, minutes, sine_of_sun
from numpy.testing import assert_allclose

from eaplugin.ingest.regrid import Regrid

DAY = minutes("2021-05-13")


def regrid(ends, length, starts, step):
    return Regrid(TOKYO, DAY + array(*ends), length, DAY + np.array(starts), step)


def test_a_steady_rise_is_kept():
    """The running total of 1, 2, 3... is a parabola, which the curve follows closely away from its ends."""
    moved = regrid(range(90, 1500, 60), 60, range(0, 1440, 60), 60).flux("longwave_down", 300 + np.arange(24.0))
    assert_allclose(moved[2:-2], 299.5 + np.arange(24)[2:-2], atol=0.001)


def test_a_sum_is_shared_and_a_mean_is_repeated():
    thirds = regrid([180, 360], 180, range(0, 360, 60), 60)
    assert thirds.flux("precipitation", array(1, 1)).tolist() == [0.333333] * 6
    assert thirds.flux("longwave_down", array(300, 300)).tolist() == [300] * 6
    assert_allclose(thirds.flux("precipitation", array(-5, 6)).reshape(2, 3).sum(axis=1), [0, 6], atol=1e-5)
    assert np.isnan([thirds.flux("ghi", array(NAN, NAN)), thirds.state("temp_air", array(NAN, NAN))]).all()


def test_rows_that_overlap_count_their_time_once():
    assert_allclose(regrid([10, 18, 30], 12, [0, 15], 15).flux("longwave_down", array(300, 300, 300)), [300, 300])


def test_four_tenths_of_an_interval_must_be_known():
    def from_minutes(known):
        rain = np.where(np.arange(60) < known, 0.1, NAN)
        return regrid(range(1, 61), 1, [0], 60).flux("precipitation", rain)

    assert_allclose([from_minutes(25), from_minutes(23)], [[6], [NAN]])


@pytest.mark.parametrize(
    ("element", "power"),
    [
        ("ghi", 1),
        ("dhi", 1),
        ("global_illuminance", 1),
        ("diffuse_illuminance", 1),
        ("zenith_luminance", 1),
        ("dni", 0.5),
        ("direct_illuminance", 0.5),
    ],
)
def test_solar_elements_follow_the_sun(element, power):
    by_minute = 800 * sine_of_sun(DAY + np.arange(-1440, 1440), 1) ** power
    hours = regrid(range(-1260, 1441, 180), 180, range(-1440, 1440, 60), 60)
    moved = hours.flux(element, by_minute.reshape(-1, 180).mean(axis=1))
    expected = by_minute.reshape(-1, 60).mean(axis=1)
    # The curve leaves the night level, so within the row of sunrise it moves some energy from 4-5 h to 5-6 h.
    at_sunrise = np.isin(np.arange(48) % 24, (4, 5))
    assert_allclose(moved[~at_sunrise], expected[~at_sunrise], atol=1)
    assert moved[at_sunrise].sum() == pytest.approx(expected[at_sunrise].sum())
    assert moved.mean() == pytest.approx(by_minute.mean())


def test_an_amount_at_night_is_kept():
    assert_allclose(regrid([120], 120, [0, 60], 60).flux("ghi", array(3)), [3, 3])


def test_the_sun_is_known_for_rows_beyond_the_first_and_last_day():
    across_midnight = regrid([30, 90], 60, [-60, 0, 60], 60)
    assert_allclose(across_midnight.flux("precipitation", array(2, 2)), [2, 2, 2])
    assert_allclose(regrid([30, 90], 60, [0], 60).flux("precipitation", array(2, 2)), [2])


def test_states_are_interpolated_but_not_across_a_gap():
    moved = regrid(range(13, 74, 10), 10, range(-10, 90, 10), 10).state("temp_air", array(0, 10, 20, NAN, 40, 50, 60))
    assert_allclose(moved, [NAN, 0, 7, 17, NAN, NAN, 47, 57, NAN, NAN])


def test_a_state_on_a_row_needs_no_neighbour():
    moved = regrid(range(120, 601, 120), 120, range(0, 600, 60), 60).state("temp_air", array(2, NAN, NAN, 6, 8))
    assert_allclose(moved, [2, 2, NAN, NAN, NAN, NAN, NAN, 6, 7, 8])


def test_a_gap_within_one_step_is_bridged():
    assert_allclose(regrid([5, 20], 7, [0], 10).state("temp_air", array(0, 15)), [5])
    assert_allclose(regrid([5, 21], 7, [0], 10).state("temp_air", array(0, 16)), [NAN])


def test_the_wind_turns_the_short_way():
    assert_allclose(regrid([5, 15, 25], 10, [0, 10], 10).state("wind_direction", array(350, 30, 310)), [10, 350])
