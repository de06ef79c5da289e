"""Irradiance and sunshine under a sun that is 30 degrees high, so that ghi = dni / 2 + dhi."""

import pvlib
import pytest
from numpy.testing import assert_allclose
from small_sources import NAN, column, columns_of, note_codes, square_sun

from eaplugin import Remark
from eaplugin.completion import sunlight


def by_day(value):
    return column(0, {6: [value] * 12})


def test_missing_global_is_the_sum_of_its_parts():
    columns = columns_of(ghi=column(by_day(300), {9: [NAN, 300]}), dni=column(by_day(400), {10: NAN}), dhi=by_day(100))
    sunlight.global_from_parts(columns, square_sun(columns))
    assert_allclose(columns["ghi"], by_day(300))
    assert columns.remarks["ghi"][8:11].tolist() == [0, 5, 0]
    assert columns.notes == []


@pytest.mark.parametrize(
    ("step", "given", "kept", "notes"),
    [
        (60, 302.9, 302.9, []),
        (60, 303.1, 303.1, ["global_differs"]),
        (30, 303.1, 303.1, []),
        (60, 270.1, 270.1, ["global_differs"]),
        (60, 269.9, 300, ["global_replaced"]),
        (30, 330.1, 300, ["global_replaced"]),
    ],
)
def test_global_that_disagrees_with_its_parts(step, given, kept, notes):
    columns = columns_of(step=step, ghi=given, dni=400, dhi=100)
    sunlight.global_from_parts(columns, square_sun(columns, sine=0.5))
    assert_allclose(columns["ghi"], kept)
    assert set(columns.remarks["ghi"]) == {Remark.OBSERVED if kept == given else Remark.CORRECTED}
    assert note_codes(columns.notes) == notes
    assert all(note.values["share"] == pytest.approx(given / 300) for note in columns.notes)


@pytest.mark.parametrize(
    ("ghi", "dni", "dhi", "measured"),
    [(0.01, 0, 0, False), (0, 0, 0, True), (100, 0, 100, True), (150, 100, 100, True)],
)
def test_parts_that_are_zero_in_daylight_were_not_measured(ghi, dni, dhi, measured):
    columns = columns_of(ghi=ghi, dni=dni, dhi=dhi)
    sunlight.global_from_parts(columns, square_sun(columns, sine=0.5))
    assert (columns.has("dni"), columns.has("dhi")) == (measured, measured)


@pytest.mark.parametrize(
    ("given", "sine", "dni", "dhi"),
    [
        ({"ghi": 300, "dhi": 100}, 0.5, 400, 100),
        ({"ghi": 300, "dni": 400}, 0.5, 400, 100),
        ({"ghi": 300, "dni": 700}, 0.5, 700, 0),
        ({"ghi": 300, "dhi": 310}, 0.5, 0, 310),
        ({"ghi": 300, "dhi": 0}, 0.5, 570, 0),  # at most 95 % is direct
        ({"ghi": 12, "dhi": 10}, 0.01, 40, 10),  # the sine counts as 0.05
    ],
)
def test_one_part_follows_from_the_other(given, sine, dni, dhi):
    columns = columns_of(**given)
    sunlight.fill_direct_and_diffuse(columns, square_sun(columns, sine=sine), "erbs")
    assert (columns["dni"][12], columns["dhi"][12]) == pytest.approx((dni, dhi))
    assert {columns.remarks["dni"][12], columns.remarks["dhi"][12]} == {Remark.OBSERVED, Remark.ESTIMATED}


def test_the_hour_of_sunrise_is_separated_by_its_sunlit_part():
    columns = columns_of(ghi=column(by_day(400), {6: 100}), pressure=90_000, temp_dew=5)
    sun = square_sun(columns, up=column(by_day(1), {6: 0.25}))
    sunlight.fill_direct_and_diffuse(columns, sun, "dirint")
    times = columns.source.table.index[6:18]
    steady = columns.source.table.ghi[6:18] * 0 + 400
    dni = pvlib.irradiance.dirint(steady, steady * 0 + 60, times, 90_000, temp_dew=5).to_numpy()
    assert_allclose(columns["dni"][6:18], dni * sun.up[6:18])
    assert_allclose(columns["dhi"], columns["ghi"] - columns["dni"] / 2)


@pytest.mark.parametrize(
    ("row", "given", "held"),
    [
        (12, (800.005, 1400.005, 101), (800.005, 1400.005, 101)),  # within the rounding
        (12, (800.007, 1000, 301), (800, 1000, 300)),  # the excess comes off the diffuse part
        (12, (900, 1000, 200), (800, 1000, 200)),
        (12, (900, 1500, 150), (800, 1440, 80)),  # 90 % of the limit stays direct
        (12, (790, 1400.007, 90), (790, 1400, 90)),
        (2, (0.001, 0.001, 0.001), (0, 0, 0)),
        (2, (0, 0, 0.5), (0, 0, 0)),
    ],
)
def test_irradiance_is_held_to_its_limits(row, given, held):
    names = ("ghi", "dni", "dhi")
    columns = columns_of(**{name: column(0, {row: value}) for name, value in zip(names, given, strict=True)})
    sunlight.limit_irradiance(columns, square_sun(columns), columns["ghi"])
    for name, before, after in zip(names, given, held, strict=True):
        assert columns[name][row] == pytest.approx(after, abs=1e-9)
        assert columns.remarks[name][row] == (Remark.OBSERVED if before == after else Remark.CORRECTED)


@pytest.mark.parametrize(("present", "given", "lost"), [(808, 808, []), (809, 0, [9 / 809]), (800, 1000, [0.2])])
def test_a_loss_of_more_than_one_percent_is_noted(present, given, lost):
    columns = columns_of(ghi=column(0, {12: present}), dni=0, dhi=0)
    sunlight.limit_irradiance(columns, square_sun(columns), column(NAN, {12: given}))
    assert [note.values["share"] for note in columns.notes] == pytest.approx(lost)


def test_an_hour_s_sunshine_follows_from_its_direct_irradiance():
    """Note 7 of the hourly method gives shares of 0.4345 and 0.8749 for transmittances of 0.1 and 0.3."""
    columns = columns_of(dni=column(0, {6: [420, 140, 420, 980]}))
    sunlight.fill_sunshine(columns, square_sun(columns, up=column(1, {6: 0.5})))
    assert columns["sunshine_duration"][5:10].tolist() == [0, 1800, 1560, 3150, 3600]
    finer = columns_of(step=30, dni=420)
    sunlight.fill_sunshine(finer, square_sun(finer))
    assert not finer.has("sunshine_duration")
