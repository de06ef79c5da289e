"""Moving a second source to the place and the hours of the first."""

import math
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from small_sources import NAN, TOKYO, column, source

from eaplugin import InputError
from eaplugin.completion.second_source import SecondSource

MAIN = source(temp_air=20)


def north(km, **changes):
    return replace(TOKYO, name="Hill", latitude=TOKYO.latitude + math.degrees(km / 6371), **changes)


def numbered(days, **options):
    """A source whose ceiling height is the number of its hour."""
    return source(days=days, ceiling_height=np.arange(24 * days), **options)


def hours_taken(other, main):
    return SecondSource.of(other, main).values["ceiling_height"]


@pytest.mark.parametrize(("elevation", "words"), [(525, "500 m higher"), (-75, "100 m lower"), (24.2, "1 m lower")])
def test_temperature_and_pressure_are_moved_to_the_source_s_elevation(elevation, words):
    origin = {"name": "hill.csv", "nature": "synthetic"}
    other = source(site=north(30, elevation=elevation), origin=origin, temp_air=column(0, {1: NAN}), pressure=95_000)
    second = SecondSource.of(other, MAIN)
    descent = elevation - 25
    assert second.values["temp_air"][0] == pytest.approx(0.006 * descent)
    mean_kelvin = np.array([273.15, 288.15]) + 0.003 * descent  # a missing temperature counts as 15 C
    assert_allclose(second.values["pressure"][:2], 95_000 * np.exp(9.80665 * descent / 287.05 / mean_kelvin))
    assert f"hill.csv (SYNTHETIC), which is 30 km away and {words}. Its credit: Its owner." in second.note


def test_a_finer_source_is_sampled_averaged_and_added_and_keeps_its_highest_remark():
    pairs = np.tile([2, 4], 24)
    remarks = {"ghi": column(0, {0: 6}, 48)}
    second = SecondSource.of(
        source(30, temp_air=pairs, temp_dew=4, ghi=pairs, precipitation=pairs, remarks=remarks), MAIN
    )
    first_hour = [second.values[name][0] for name in ("temp_air", "ghi", "precipitation", "relative_humidity")]
    assert first_hour == pytest.approx([4, 3, 6, 100])
    assert second.remarks["ghi"][:2].tolist() == [6, 2]
    assert "SYNTHETIC" not in second.note


@pytest.mark.parametrize(("km", "same_place"), [(1.99, True), (2.01, False), (399.9, False)])
def test_within_two_kilometres_is_the_same_place(km, same_place):
    assert SecondSource.of(source(site=north(km), temp_air=20), MAIN).same_place == same_place


def test_no_second_source_has_no_value_and_no_place():
    second = SecondSource.absent(source(10, days=2, temp_air=20))
    assert_array_equal(second.values["ghi"], np.full(48, NAN))
    assert (second.same_place, second.note) == (False, None)


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"site": north(400.1)}, "too_far"),
        ({"site": north(0, utc_offset=8.5)}, "clocks_differ"),
        ({"first": "2021-06-02"}, "other_period"),
        ({"first": "2020-06-01"}, "other_period"),
        ({"first": "2020-06-02", "origin": {"typical": True}}, "other_period"),
    ],
)
def test_a_second_source_that_cannot_match_is_refused(options, code):
    with pytest.raises(InputError) as error:
        SecondSource.of(source(temp_air=20, **options), MAIN)
    assert error.value.code == f"completion.{code}"


def test_another_time_zone_is_shifted():
    assert_array_equal(hours_taken(numbered(1, site=north(0, utc_offset=8)), MAIN), [NAN, *range(23)])


def test_a_typical_year_gives_its_28_february_to_a_leap_day():
    typical = numbered(3, first="2017-02-27", origin={"typical": True})
    taken = hours_taken(typical, source(days=4, first="2020-02-28", temp_air=20))
    assert_array_equal(taken, [*range(24, 48), *range(24, 72), *[NAN] * 24])
    assert_array_equal(
        hours_taken(
            numbered(1, first="2017-03-01", origin={"typical": True}), source(days=2, first="2020-02-29", temp_air=20)
        ),
        [*[NAN] * 24, *range(24)],
    )


def test_a_typical_year_is_filled_from_the_first_year_that_has_its_days():
    typical = source(days=2, first="2016-02-28", origin={"typical": True}, temp_air=20)
    assert_array_equal(hours_taken(numbered(368, first="2020-02-28"), typical), range(48))
