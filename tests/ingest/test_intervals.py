import numpy as np
import pytest
from ingest_inputs import NAN, ORIGIN, TOKYO, array, minutes, refuse, refused
from numpy.testing import assert_allclose

from eaplugin.ingest.intervals import RowTimes, reading_on_step, regular_times

DAY = minutes("2021-05-13")


def regular(*stamps):
    ends, interval = regular_times("a.csv", DAY + array(*stamps), refuse)
    return (ends - DAY).tolist(), interval


def on_step(first_end, interval, remarks=None, **values):
    ends = DAY + first_end + interval * np.arange(len(next(iter(values.values()))), dtype=float)
    columns = {name: array(*column) for name, column in values.items()}
    return reading_on_step(TOKYO, ORIGIN, RowTimes(ends, interval), columns, remarks or {})


def test_jitter_is_removed_and_missing_rows_are_allowed():
    assert regular(10.02, 19.98, 30, 60.01, 70.01) == ([10, 20, 30, 60, 70], 10)
    assert regular(1.4, 2.41, 3.39, 4.55, 5.4) == ([1, 2, 3, 4, 5], 1)
    assert regular(0.6, 1.59, 2.45, 3.61, 4.6) == ([1, 2, 3, 4, 5], 1)
    assert regular(0, 0.9375, 1.875) == ([0, 1, 2], 1)
    assert regular(0, 180) == ([0, 180], 180)
    assert regular(0, 10, 16, 26, 36) == ([0, 10, 16, 26, 36], 10)


@pytest.mark.parametrize("interval", [0.0625, 0.875, 2.125, 7.5])
def test_an_interval_need_not_be_whole_minutes(interval):
    assert regular(0, interval, 2 * interval) == ([0, interval, 2 * interval], interval)


@pytest.mark.parametrize(
    ("stamps", "code", "words"),
    [
        ((10, 20, 20), "goes_back", "row 2 "),
        ((10, 5, 20), "goes_back", "row 1 "),
        ((10,), "one_row", ""),
        ((0, 1440), "daily_values", ""),
        ((0, 181), "interval_too_long", "every 3 hours"),
        ((0, 2880), "interval_too_long", "every 48 hours"),
        ((0, 60, 120, 4 * 240 + 8 * 1440 + 1), "after_long_gap", "row 3 "),
        ((0, 10, 15, 25, 35), "too_soon", "row 2 .* every 10 min"),
    ],
)
def test_irregular_times_are_refused(stamps, code, words):
    with refused(f"timeline.{code}", words):
        regular(*stamps)


def test_a_long_gap_is_allowed_up_to_the_limit():
    assert regular(0, 60, 120, 4 * 240 + 8 * 1440)[1] == 60
    sixty_years = np.arange(0, 60 * 366 * 1440 + 1, 180.0)
    assert regular_times("a.csv", sixty_years, refuse).interval == 180
    with refused("timeline.after_long_gap"):
        regular_times("a.csv", np.append(sixty_years, sixty_years[-1] + 360), refuse)


def test_stamps_at_the_start_end_one_interval_later():
    ends, interval = RowTimes(array(0, 10), 10).one_interval_later()
    assert (ends.tolist(), interval) == ([10, 20], 10)


def test_rows_on_a_step_stay_as_they_are():
    reading = on_step(10, 10, temp_air=[1, 999])
    assert (reading.step, (reading.starts - DAY).tolist(), reading.origin.notes) == (10, [0, 10], ())
    assert reading.values["temp_air"].tolist() == [1, 999]


def test_half_minutes_are_joined_and_stay_observed():
    remarks = {"temp_air": np.array([0, 6, 0, 0])}
    reading = on_step(
        0.5, 0.5, remarks, temp_air=[1, 2, 3, 4], precipitation=[1, 2, 3, 4], longwave_down=[300, 310] * 2
    )
    assert (reading.step, (reading.starts - DAY).tolist()) == (1, [0, 1])
    assert_allclose(list(reading.values.values()), [[2, 4], [3, 7], [305, 305]])
    assert [codes.tolist() for codes in reading.remarks.values()] == [[6, 6], [0, 0], [0, 0]]
    assert reading.origin.notes == ("The rows of a.csv, one every 0.5 min, were moved to a step of 1 min.",)


@pytest.mark.parametrize(
    ("first_end", "interval", "step", "starts"),
    [
        (13, 10, 10, [0, 10, 20, 30]),
        (17, 10, 10, [10, 20, 30, 40]),
        (7, 7, 10, [0, 10, 20]),
        (0.25, 0.5, 1, [0, 1]),
        (1, 0.75, 1, [0, 1, 2]),
        (90, 90, 60, [0, 60, 120, 180, 240, 300]),
    ],
)
def test_other_rows_are_interpolated_and_say_so(first_end, interval, step, starts):
    reading = on_step(first_end, interval, temp_air=[1, 2, 3, 4])
    assert (reading.step, (reading.starts - DAY).tolist()) == (step, starts)
    assert set(reading.remarks["temp_air"]) == {1}


def test_even_a_few_seconds_give_one_step():
    assert (on_step(0.1, 0.1, temp_air=[1, 2]).starts - DAY).tolist() == [0]


def test_impossible_values_are_not_spread():
    assert_allclose(on_step(120, 120, precipitation=[800, 801]).values["precipitation"], [400, 400, NAN, NAN])
    assert_allclose(on_step(0.5, 0.5, temp_air=[0, -90, 0, -91, 0, 70, 0, 71]).values["temp_air"], [-90, 0, 70, 0])
