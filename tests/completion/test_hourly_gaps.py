"""Gaps in an hourly source. Saturation pressures are ASHRAE's: 1228.0 Pa at 10 C, 2338.8 at 20."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from small_sources import NAN, STEADY, column, columns_of, note_codes, second_of, square_sun

from eaplugin import InputError
from eaplugin.completion.hourly_gaps import fill_hourly_gaps
from eaplugin.physics.air import saturation_pressure
from eaplugin.physics.sunshine import global_from_sunshine

DAYLIGHT = column(0, {6: [1] * 12})


def filled(second=None, sun=None, **options):
    columns = columns_of(**(STEADY | options))
    fill_hourly_gaps(columns, second_of(columns, **(second or {})), square_sun(columns, **(sun or {})))
    return columns


@pytest.mark.parametrize(
    ("name", "usual", "hours"),
    [("temp_air", 20, 3), ("wind_speed", 2, 3), ("pressure", 100_000, 3), ("total_sky_cover", 1, 6)],
)
def test_only_a_short_gap_is_interpolated_before_the_second_source_is_used(name, usual, hours):
    given = column(usual, {1: [NAN] * hours + [usual + hours + 1], 12: [NAN] * (hours + 1)})
    columns = filled(second={name: usual}, **{name: given})
    assert_allclose(columns[name][: hours + 2], usual + np.arange(hours + 2))
    assert columns.remarks[name][: hours + 2].tolist() == [0, *[1] * hours, 0]
    assert set(columns.remarks[name][12 : 13 + hours]) <= {2, 4}


def test_a_long_gap_comes_from_the_second_source_then_the_days_around_and_has_joints():
    temp_air = column(np.repeat([10, 11, 24], 24), {30: [NAN] * 8}, 72)
    columns = filled(days=3, temp_air=temp_air, second={"temp_air": column(NAN, {30: [5] * 4}, 72)})
    assert_allclose(columns["temp_air"][29:39], [11, 9, 7, 5, 5, 17, 17, 15, 13, 11])
    assert columns.remarks["temp_air"][29:39].tolist() == [0, 4, 4, 2, 2, 2, 2, 4, 4, 0]


def test_humidity_is_interpolated_as_vapour_pressure_up_to_saturation():
    humidity = column(50, {1: NAN, 4: [60, NAN, 60]})
    columns = filled(temp_air=column(20, {1: 10, 5: 10}), relative_humidity=humidity)
    assert_allclose(columns["relative_humidity"][[1, 5]], [50 * 2338.8 / 1228.0, 100], atol=0.01)


def test_the_second_source_gives_its_vapour_pressure_only_at_a_similar_temperature():
    second = {"temp_air": column(20, {0: [20.99, 21.01, 18.99, 20.99]}), "relative_humidity": column(60, {3: 99})}
    columns = filled(relative_humidity=None, second=second)
    converted = 60 * saturation_pressure(20.99) / saturation_pressure(20.0)
    assert_allclose(columns["relative_humidity"][:4], [converted, 60, 60, 100])


def test_wind_direction_between_days_is_that_of_the_mean_vector():
    direction = column(np.repeat([0, 300, 90], 24), {30: [NAN] * 6}, 72)
    columns = filled(days=3, wind_speed=np.repeat([1, 2, 3**0.5], 24), wind_direction=direction)
    assert_allclose(columns["wind_direction"][29:37], [300, 340, 20, 60, 60, 20, 340, 300])


@pytest.mark.parametrize(("hours", "left_missing"), [(168, 0), (169, 169)])
def test_pressure_is_interpolated_across_seven_days(hours, left_missing):
    columns = filled(days=8, pressure=column(100_000 + np.arange(192), {5: [NAN] * hours}, 192))
    assert columns.missing("pressure").sum() == left_missing
    known = ~columns.missing("pressure")
    assert_allclose(columns["pressure"][known], 100_000 + np.flatnonzero(known))
    assert (columns.remarks["pressure"] == 2).sum() == hours - left_missing


@pytest.mark.parametrize(("missing", "value", "remark", "notes"), [(12, 2, 1, []), (13, 0, 2, ["counts_as_dry"])])
def test_precipitation_that_is_missing_more_than_two_percent_of_the_time_is_dry(missing, value, remark, notes):
    columns = filled(days=25, precipitation=column(0, {0: [1, NAN, 3], 50: [NAN] * (missing - 1)}, 600))
    assert (columns["precipitation"][1], columns.remarks["precipitation"][1]) == (value, remark)
    assert (columns["precipitation"][55], columns.remarks["precipitation"][55]) == (0, 2)
    assert note_codes(columns.notes) == notes


@pytest.mark.parametrize("name", ["precipitation", "total_sky_cover", "longwave_down", "snow_depth"])
def test_an_absent_element_comes_from_the_second_source(name):
    columns = filled(second={name: 40}, **{name: None})
    assert set(columns[name]) == {40}
    assert set(columns.remarks[name]) == {2}
    assert columns.notes == []


def test_missing_nights_are_dark_and_are_no_gap():
    columns = filled(ghi=np.where(DAYLIGHT, 400, NAN))
    assert_allclose(columns["ghi"], 400 * DAYLIGHT)
    assert_allclose(columns.remarks["ghi"], np.where(DAYLIGHT, 0, 5))  # no instrument gave those zeros


def test_global_irradiance_is_interpolated_as_a_share_of_its_limit():
    limit = column(800 * DAYLIGHT, {9: [400, 600, 1000]})
    columns = filled(
        ghi=column(400 * DAYLIGHT, {0: NAN, 9: [100, NAN, 750], 13: [900, NAN, 900]}), sun={"ghi_limit": limit}
    )
    assert_allclose(columns["ghi"][[0, 10, 14]], [0, 0.5 * 600, 800])
    assert columns.remarks["ghi"][[0, 10, 14]].tolist() == [5, 1, 1]


@pytest.mark.parametrize(
    ("noon_limit", "dawn_limit", "clearness"), [(800, 50.5, 0.6), (800, 49.5, 0.2), (40, 21, 0.6), (40, 19, 0.2)]
)
def test_a_weak_sun_does_not_tell_the_clearness(noon_limit, dawn_limit, clearness):
    limit = column(noon_limit * DAYLIGHT, {6: dawn_limit})
    columns = filled(ghi=column(0.2 * limit, {6: [dawn_limit, NAN]}), sun={"ghi_limit": limit})
    assert columns["ghi"][7] == pytest.approx(clearness * noon_limit)


def test_a_gap_in_global_irradiance_runs_through_the_night_and_has_joints_only_at_its_ends():
    daylight = np.tile(DAYLIGHT, 2)
    ghi = column(200 * daylight, {14: [NAN] * 20}, 48)
    ghi[23] = 0
    second = {"ghi": 500 * daylight, "dni": 600, "dhi": 200, "sunshine_duration": 3000}
    columns = filled(days=2, ghi=ghi, second=second)
    assert_allclose(columns["ghi"][13:35], [200, 300, 400, 500, 500, *[0] * 12, 500, 500, 400, 300, 200])
    assert columns.remarks["ghi"][[13, 14, 15, 16, 17, 30, 31, 32, 33, 34]].tolist() == [0, 4, 4, 2, 2, 2, 2, 4, 4, 0]
    for name in ("dni", "dhi", "sunshine_duration"):
        assert_allclose(columns[name][[0, 13, 15, 16]], [NAN, NAN, NAN, second[name]])


def test_dark_nights_do_not_interrupt_a_gap_that_is_too_long():
    ghi = column(np.tile(np.where(DAYLIGHT, NAN, 0), 9), {6: 100, 209: 100}, 216)
    with pytest.raises(InputError, match=r"lacks solar radiation .* for 8.4 days from 06-01 08:00"):
        filled(days=9, ghi=ghi)


@pytest.mark.parametrize(("ghi", "notes"), [(None, ["global_from_sunshine"]), (column(NAN, {0: 0}), [])])
def test_global_irradiance_is_estimated_from_the_sunny_share_of_the_sunlit_time(ghi, notes):
    sunshine = column(NAN, {6: [900, NAN, 2700, *[3600] * 8, NAN]})
    up = column(DAYLIGHT, {6: 0.5, 15: 0.5})
    columns = filled(ghi=ghi, sunshine_duration=sunshine, sun={"up": up})
    share = column(DAYLIGHT, {6: [0.5, 0.5, 0.75], 17: 0.5})
    assert_allclose(columns["ghi"], global_from_sunshine(share, up, 700 * DAYLIGHT, np.full(24, 20), np.zeros(24)))
    assert set(columns.remarks["ghi"][1:]) == {5}
    assert note_codes(columns.notes) == notes


def test_global_irradiance_from_synthesized_sunshine_is_synthesized():
    columns = filled(ghi=None, sunshine_duration=1800, remarks={"sunshine_duration": column(0, {12: 6})})
    assert columns.remarks["ghi"][11:14].tolist() == [5, 6, 5]
