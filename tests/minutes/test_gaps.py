"""Finding gaps in a column, and interpolating across them."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from small_sources import NAN, column, source

from eaplugin.minutes.gaps import bridge, bridge_short, gap_lengths, valid_or_nan

HOLED = np.array([NAN, 1, NAN, NAN, 4, NAN, NAN, NAN, 0, NAN])


def test_each_missing_row_knows_the_length_of_its_gap():
    assert gap_lengths(np.isnan(HOLED)).tolist() == [1, 0, 2, 2, 0, 3, 3, 3, 0, 1]


def test_interpolation_is_linear_and_holds_the_ends():
    assert bridge(HOLED).tolist() == [1, 1, 2, 3, 4, 3, 2, 1, 0, 0]
    assert np.isnan(bridge(np.full(3, NAN))).all()


def test_only_gaps_up_to_the_given_length_are_interpolated():
    assert_array_equal(bridge_short(HOLED, 10, 20), [1, 1, 2, 3, 4, NAN, NAN, NAN, 0, 0])


def test_impossible_values_are_missing_and_irradiance_is_not_negative():
    given = source(temp_air=column(20, {0: [-90.1, -90, 70, 70.1]}), ghi=column(0, {0: [-51, -3, 0.5]}))
    assert_array_equal(valid_or_nan(given, "temp_air")[:4], [NAN, -90, 70, NAN])
    assert_array_equal(valid_or_nan(given, "ghi")[:3], [NAN, 0, 0.5])
    assert np.isnan(valid_or_nan(given, "dni")).all()
    assert given.table.temp_air.iloc[0] == -90.1


@pytest.mark.parametrize(("highest", "usable"), [(1.1, 0), (1.11, 22)])
def test_humidity_that_is_a_fraction_is_missing(highest, usable):
    given = source(relative_humidity=column(0.5, {0: [NAN, 999, highest]}), wind_speed=0.5)
    assert np.isfinite(valid_or_nan(given, "relative_humidity")).sum() == usable
    assert (valid_or_nan(given, "wind_speed") == 0.5).all()
