"""Gaps of one or two minutes."""

import pytest
from numpy.testing import assert_allclose
from small_sources import NAN, STEADY, column, columns_of, square_sun

from eaplugin.completion.short_gaps import fill_short_gaps

NOON = 720


def filled(step=1, **elements):
    columns = columns_of(step=step, **(STEADY | elements))
    fill_short_gaps(columns, square_sun(columns))
    return columns


def at_noon(usual, values):
    return column(usual, {NOON: values}, 1440)


@pytest.mark.parametrize("name", ["pressure", "temp_air", "ghi", "dni", "dhi", "longwave_down"])
def test_two_minutes_are_interpolated_and_three_are_not(name):
    usual = 100_000 if name == "pressure" else 40
    columns = filled(**{name: at_noon(usual, [NAN, NAN, usual + 3, NAN, NAN, NAN])})
    assert_allclose(columns[name][NOON : NOON + 6] - usual, [1, 2, 3, NAN, NAN, NAN])
    assert columns.remarks[name][NOON : NOON + 3].tolist() == [1, 1, 0]


def test_humidity_is_interpolated_as_vapour_pressure_up_to_saturation():
    columns = filled(temp_air=at_noon(20, [10, 20, 0]), relative_humidity=at_noon(50, [NAN, 50, NAN]))
    assert_allclose(columns["relative_humidity"][NOON : NOON + 3], [50 * 2338.8 / 1228.0, 50, 100], atol=0.01)


def test_wind_is_interpolated_as_a_vector():
    columns = filled(wind_speed=at_noon(2, [NAN]), wind_direction=at_noon(90, [NAN, 0]))
    assert (columns["wind_speed"][NOON], columns["wind_direction"][NOON]) == pytest.approx((2**0.5, 45))


@pytest.mark.parametrize("name", ["precipitation", "sunshine_duration"])
def test_counted_elements_repeat_their_neighbours(name):
    columns = filled(**{name: at_noon(0, [10, NAN, NAN, 20, NAN, 30, NAN, NAN, NAN])})
    assert_allclose(columns[name][NOON : NOON + 9], [10, 10, 20, 20, 20, 30, NAN, NAN, NAN])


@pytest.mark.parametrize(("step", "left"), [(2, 0), (3, 1)])
def test_the_length_of_a_gap_is_in_minutes(step, left):
    holed = column(1, {9: NAN}, 1440 // step)
    columns = filled(step, temp_air=holed, precipitation=holed)
    assert columns.missing("temp_air").sum() == columns.missing("precipitation").sum() == left


def test_missing_nights_are_dark_only_if_irradiance_is_measured():
    assert_allclose(filled(ghi=at_noon(NAN, [100]))["ghi"][358:362], [0, 0, NAN, NAN])
    assert not filled(ghi=None).has("ghi")


def test_a_gap_in_the_first_row_takes_the_next_row_and_not_the_last():
    columns = filled(precipitation=column(0, {0: [NAN, 0.5], 1439: 2}, 1440))
    assert (columns["precipitation"][0], columns.remarks["precipitation"][0]) == (0.5, 1)
