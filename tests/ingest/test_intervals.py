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
    reading = on_step(10, 10, temp_air=[1, 69])
    assert (reading.step, (reading.starts - DAY).tolist(), reading.origin.notes) == (10, [0, 10], ())
    assert reading.values["temp_air"].tolist() == [1, 69]


def test_half_minutes_are_joined_and_stay_observed():
    remarks = {"temp_air": np.array([0, 6, 0, 0])}
    reading = on_step(
        0.5, 0.5, remarks, temp_air=[1, 2, 3, 4], precipitation=[1, 2, 3, 4], longwave_down=[300, 310] * 2
    )
    assert (reading.step, (reading.starts - DAY).tolist()) == (1, [0, 1])
    assert_allclose(list(reading.values.values()), [[2, 4], [3, 7], [305, 305]])
    assert [codes.tolist() for codes in reading.remarks.values()] == [[6, 0], [0, 0], [0, 0]]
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
    is_on_a_row = (np.array(starts) + step - first_end) % interval == 0
    assert reading.remarks["temp_air"].tolist() == np.where(is_on_a_row, 0, 1).tolist()


def test_even_a_few_seconds_give_one_step():
    assert (on_step(0.1, 0.1, temp_air=[1, 2]).starts - DAY).tolist() == [0]


def test_impossible_values_are_not_spread():
    assert_allclose(on_step(120, 120, precipitation=[550, 560]).values["precipitation"], [275, 275, NAN, NAN])
    assert_allclose(on_step(0.5, 0.5, temp_air=[0, -90, 0, -91, 0, 70, 0, 71]).values["temp_air"], [-90, 0, 70, 0])


@pytest.mark.parametrize("interval", [7, 10, 60, 120, 180])
@pytest.mark.parametrize(("element", "code"), [("temp_air", 99.9), ("wind_direction", 999), ("precipitation", 999.9)])
def test_an_impossible_value_is_a_gap_at_every_interval(interval, element, code):
    reading = on_step(interval, interval, **{element: [9, 9, code, 9, 9]})
    assert np.nanmax(reading.values[element]) < 15
    assert reading.origin.notes[0].code == "checks.impossible"


def test_nines_that_could_be_weather_are_gaps_where_the_file_shows_them_to_be_codes():
    in_a_row_of_codes = on_step(60, 60, temp_air=[20, 999.9, 20], precipitation=[99.9, 99.9, 60])
    assert_allclose(in_a_row_of_codes.values["precipitation"], [99.9, NAN, 60])
    assert_allclose(on_step(600, 60, ghi=[800, 999.9, 999, 700, 600]).values["ghi"], [800, NAN, 999, 700, 600])
    assert on_step(600, 60, ghi=[800.2, 999.9, 900, 700]).values["ghi"][1] == 999.9
    at_night_too = on_step(60, 60, ghi=[999, *[0] * 10, 999, *[0] * 13])
    assert np.nanmax(at_night_too.values["ghi"]) == 0


def test_a_value_made_across_a_missing_row_is_not_observed():
    reading = on_step(0.5, 0.5, temp_air=[1, 2, 3, NAN, 5, 6], precipitation=[1, 1, 1, 1, NAN, 1])
    assert reading.values["temp_air"].tolist() == [2, 4, 6]
    assert reading.remarks["temp_air"].tolist() == [0, 1, 0]
    assert reading.remarks["precipitation"].tolist() == [0, 0, 1]


@pytest.mark.parametrize(("first_end", "longwave", "temp_air", "remark"), [(60, 325, 3, 0), (30, 330, 3.5, 1)])
def test_means_may_be_centred_on_the_stamp(first_end, longwave, temp_air, remark):
    times = RowTimes(DAY + first_end + 60 * np.arange(8.0), 60)
    values = {"temp_air": np.arange(8.0), "longwave_down": 300 + 10 * np.arange(8.0)}
    reading = reading_on_step(TOKYO, ORIGIN, times, values, {}, means_later=30)
    assert reading.starts[3] == DAY + 180
    assert reading.values["longwave_down"][3] == pytest.approx(longwave, abs=0.01)
    assert reading.values["temp_air"][3] == temp_air
    assert reading.remarks.get("temp_air", [0] * 8)[3] == remark
