"""Long gaps in a source whose rows are 15 minutes apart, filled from hours that are given."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from small_sources import NAN, STEADY, column, columns_of, second_of, source

from eaplugin.completion.complete import complete
from eaplugin.completion.interval_sun import IntervalSun
from eaplugin.completion.long_gaps import fill_long_gaps, has_long_gaps
from eaplugin.messages import Message
from eaplugin.minutes.synthesis import Synthesis

DAYS = 3
ROWS = 96 * DAYS
HOUR = 58  # 10:00 to 11:00 on the last day
GAP = slice(4 * HOUR, 4 * HOUR + 4)
SUN = IntervalSun.of(source(15, DAYS, **STEADY))
GHI = SUN.ghi_limit / 2
HOURLY_GHI = GHI.reshape(-1, 4).mean(axis=1)
SMOOTH = Synthesis(fluctuation="none")


def in_the_hour(usual, values):
    return column(usual, {GAP.start: values}, ROWS)


def filled(hourly=None, second=None, synthesis=SMOOTH, **elements):
    columns = columns_of(step=15, days=DAYS, **(STEADY | {"ghi": GHI} | elements))
    hours = complete(source(days=DAYS, **(STEADY | {"ghi": HOURLY_GHI} | (hourly or {}))), separation="erbs")
    fill_long_gaps(columns, hours, second_of(columns, **(second or {})), SUN, synthesis)
    return columns


@pytest.mark.parametrize(
    ("elements", "has_second", "expected"),
    [
        ({}, True, False),
        ({"precipitation": column(0, {3: NAN})}, False, True),
        ({"pressure": column(100_000, {3: NAN})}, False, True),
        ({"pressure": None}, False, False),
        ({"pressure": None}, True, True),
    ],
)
def test_absent_pressure_is_a_gap_only_if_a_second_source_could_fill_it(elements, has_second, expected):
    columns = columns_of(**(STEADY | elements))
    note = Message("completion.synthetic_name", name="other.csv") if has_second else None
    assert has_long_gaps(columns, second_of(columns)._replace(note=note)) == expected


@pytest.mark.parametrize(("of_hour", "of_rows"), [(0, 2), (3, 3), (4, 2), (5, 5)])
def test_a_gap_follows_its_hours_and_takes_their_remark(of_hour, of_rows):
    hourly = {"temp_air": 21, "remarks": {"temp_air": of_hour}}
    columns = filled(hourly, temp_air=in_the_hour(20, [NAN, NAN]))
    assert_allclose(columns["temp_air"][GAP], [21, 21, 20, 20])
    assert columns.remarks["temp_air"][GAP].tolist() == [of_rows, of_rows, 0, 0]


@pytest.mark.parametrize(("synthesis", "expected"), [(Synthesis(), [21, 19, 19, 21]), (SMOOTH, 20)])
def test_a_donor_is_used_unless_no_fluctuations_are_wanted(synthesis, expected):
    temp_air = column(20, {GAP.start - 96: [26, 24, 24, 26], GAP.start: [NAN] * 4}, ROWS)
    assert_allclose(filled(synthesis=synthesis, temp_air=temp_air)["temp_air"][GAP], expected)


def test_an_element_that_only_the_hours_have_is_synthesized_if_it_was_measured():
    columns = filled({"snow_depth": 30}, pressure=None)
    assert_allclose(columns["snow_depth"], 30)
    assert set(columns.remarks["snow_depth"]) == set(columns.remarks["pressure"]) == {6}
    assert not any(columns.has(name) for name in ("longwave_down", "total_sky_cover", "sunshine_duration"))


def test_direct_and_diffuse_are_filled_only_in_rows_without_any_irradiance():
    columns = filled(
        ghi=in_the_hour(GHI, [NAN, NAN, NAN, 500]),
        dni=in_the_hour(0, [NAN, NAN, 300, NAN]),
        dhi=in_the_hour(GHI, [NAN, 200, NAN, NAN]),
    )
    assert columns.missing("dni")[GAP].tolist() == [False, True, False, True]
    assert columns.missing("dhi")[GAP].tolist() == [False, False, True, True]
    assert columns.remarks["dni"][GAP.start] == 5  # the hours' direct irradiance is an estimate


@pytest.mark.parametrize(
    ("second", "last"), [({"same_place": True, "temp_air": 20}, 20), ({"same_place": True}, 21), ({"temp_air": 20}, 21)]
)
def test_the_same_place_s_record_holds_at_the_end_of_the_hour(second, last):
    temp_air = column(20, {GAP.start - 96: [26, 24, 24, 26], GAP.start: [NAN] * 4}, ROWS)
    columns = filled(second=second, synthesis=Synthesis(), temp_air=temp_air)
    assert_allclose(columns["temp_air"][GAP], [21, 19, 19, last])


@pytest.mark.parametrize(("recorded", "in_gap"), [(400, 1600 - 300), (50, 0)])
def test_a_gap_gets_the_energy_that_the_same_place_s_record_leaves(recorded, in_gap):
    ghi = in_the_hour(GHI, [100, 200, NAN, NAN])
    unscaled = filled(ghi=ghi)
    columns = filled(second={"same_place": True, "ghi": column(NAN, {HOUR: recorded}, 72)}, ghi=ghi)
    rows = slice(GAP.start + 2, GAP.stop)
    factor = in_gap / unscaled["ghi"][rows].sum()
    for name in ("ghi", "dni", "dhi"):
        assert_allclose(columns[name][rows], factor * unscaled[name][rows])


@pytest.mark.parametrize(("total", "expected"), [(3, [1, 0.5, 1, 0.5]), (0.5, [1, 0, 0, 0])])
def test_the_rest_of_an_hour_s_rain_falls_in_its_darkest_rows(total, expected):
    columns = filled(
        {"precipitation": total},
        ghi=in_the_hour(GHI, [50, 300, 100, 200]),
        precipitation=in_the_hour(0, [1, NAN, NAN, NAN]),
    )
    assert columns["precipitation"][GAP].tolist() == expected


@pytest.mark.parametrize(("total", "expected"), [(1434, [100, 900, 0, 430]), (3600, [100, 900, 900, 900])])
def test_the_rest_of_an_hour_s_sunshine_goes_to_its_brightest_rows(total, expected):
    sunshine = in_the_hour(NAN, [100, NAN, NAN, NAN])
    columns = filled(
        {"sunshine_duration": total}, ghi=in_the_hour(GHI, [50, 300, 100, 200]), sunshine_duration=sunshine
    )
    assert columns["sunshine_duration"][GAP].tolist() == expected
    assert not np.any(columns["sunshine_duration"][SUN.night])
