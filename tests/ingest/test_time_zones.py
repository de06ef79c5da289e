import pytest
from ingest_inputs import NAN, array, refuse, refused, seconds
from numpy.testing import assert_equal

from eaplugin.ingest.time_zones import Stamps, fixed_offset, in_zone, standard_offset, zone_in_label

OFFSETS = {"utc": 0, "Z": 0, "jst": 9, "9": 9, "-03:30": -3.5, "UTC+5.5": 5.5, "GMT+0545": 5.75, "-12": -12, "+14": 14}


def test_fixed_offsets():
    assert {zone: fixed_offset(zone) for zone in OFFSETS} == OFFSETS
    assert_equal([fixed_offset(zone) for zone in ("", "-12:01", "+14:01", "Asia/Tokyo")], [NAN] * 4)


@pytest.mark.parametrize(
    ("label", "zone"),
    [("Time, GMT - 05:00", "GMT-05:00"), ("日時（JST）", "JST"), ("t [Asia/Tokyo]", "Asia/Tokyo"), ("t (LST)", "")],
)
def test_a_label_may_name_a_zone(label, zone):
    assert zone_in_label(label) == zone


def test_the_hour_that_autumn_repeats_is_summer_time_first():
    clock = array(*(seconds(f"2021-10-31 {time}") for time in ("2:00", "2:30", "2:00", "2:30", "3:00")))
    assert in_zone(clock, "Europe/Copenhagen", refuse).ahead.tolist() == [2, 2, 1, 1, 1]
    assert in_zone(clock, " +9 ", refuse).ahead.tolist() == [9] * 5


def test_a_skipped_time_and_an_unknown_zone_are_refused():
    clock = array(seconds("2021-03-28 1:30"), seconds("2021-03-28 2:30"))
    with refused("stamps.skipped_time", "row 1 "):
        in_zone(clock, "Europe/Copenhagen", refuse)
    for zone in ("Mars/Olympus", "Asia", "+15"):
        with refused("stamps.unknown_zone"):
            in_zone(clock, zone, refuse)


def test_standard_time_on_both_sides_of_the_equator():
    assert [standard_offset(zone, refuse) for zone in ("America/New_York", "Australia/Sydney", "+9")] == [-5, 10, 9]


def test_stamps_are_moved_to_a_place_s_standard_time():
    clock = array(60_000, 60_000)
    assert Stamps(clock).standard_minutes(9).tolist() == [1000, 1000]
    assert Stamps(clock, array(2, 1)).standard_minutes(9).tolist() == [1420, 1480]
    assert [Stamps(clock, ahead).local_offset for ahead in (None, array(0, 0), array(2, 1))] == [None, None, 1]
