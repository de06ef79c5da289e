"""The hourly values of a source with gaps. The rows are five minutes apart, and the hour from 10:00 is examined."""

import pytest
from small_sources import NAN, column, columns_of, second_of, square_sun

from eaplugin.completion.hourly_form import hourly_form

FIRST_ROW = 120


def rows(usual, in_the_hour):
    return column(usual, {FIRST_ROW: in_the_hour}, 288)


def the_hour(name, given, second=None, sun=None, remarks=0):
    columns = columns_of(step=5, remarks={name: remarks}, origin={"notes": ("Said once.",)}, **{name: given})
    hours = hourly_form(columns, second_of(columns, **(second or {})), square_sun(columns, **(sun or {})))
    assert (hours.step, hours.days, hours.origin.notes) == (60, 1, ())
    return hours.table[name].iloc[10], hours.remarks[name].iloc[10]


@pytest.mark.parametrize(("name", "expected"), [("temp_air", 11), ("ghi", 5.5), ("precipitation", 66)])
def test_a_whole_hour_is_sampled_averaged_or_added(name, expected):
    assert the_hour(name, rows(0, range(12)), remarks=rows(0, [1])) == (expected, 1)


@pytest.mark.parametrize(("same_place", "expected"), [(True, 7), (False, 20)])
def test_only_the_same_place_s_record_comes_before_interpolation(same_place, expected):
    second = {"same_place": same_place, "temp_air": 7}
    assert the_hour("temp_air", rows(20, [NAN] * 12), second) == (expected, 2)
    assert the_hour("temp_air", 20, second) == (20, 0)


@pytest.mark.parametrize(
    ("name", "before", "after", "expected"), [("temp_air", 0, 37, 12), ("wind_direction", 355, 32, 7)]
)
def test_a_state_is_interpolated_across_three_hours(name, before, after, expected):
    assert the_hour(name, rows(before, [NAN] * 36 + [after])) == pytest.approx((expected, 2))
    assert the_hour(name, rows(before, [NAN] * 37))[0] == pytest.approx(NAN, nan_ok=True)


@pytest.mark.parametrize(
    ("name", "known", "expected"),
    [("longwave_down", 3, 40), ("longwave_down", 2, NAN), ("sunshine_duration", 3, 480), ("precipitation", 3, 120)],
)
def test_a_quarter_of_an_hour_is_scaled_up_except_for_precipitation(name, known, expected):
    assert the_hour(name, rows(40, [NAN] * (12 - known)))[0] == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize(("name", "expected"), [("ghi", 80), ("dhi", 80), ("dni", 90)])
def test_irradiance_is_scaled_by_the_sun_of_the_missing_rows(name, expected):
    sun = {"ghi_limit": rows(600, [200] * 6), "up": rows(1, [0.5] * 6)}
    assert the_hour(name, rows(120, [NAN] * 6), sun=sun) == pytest.approx((expected, 2))


@pytest.mark.parametrize(("minutes", "missing_hours"), [(180, 0), (181, 3)])
def test_three_hours_are_counted_to_the_minute(minutes, missing_hours):
    columns = columns_of(step=1, temp_air=column(20, {600: [NAN] * minutes}, 1440))
    hours = hourly_form(columns, second_of(columns), square_sun(columns))
    assert hours.table.temp_air.isna().sum() == missing_hours
