import numpy as np
import polars as pl
import pytest
from ingest_inputs import array, refuse, refused, seconds

from eaplugin.ingest.stamps import parse_stamps, stamps_from_parts


def parse(*cells):
    return parse_stamps(pl.Series(cells), refuse)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("2020-07-21 13:05:09.5", "2020-07-21 13:05:09.5"),
        ("2020/7/21(火) 13:05", "2020-07-21 13:05"),
        ("２０２０年７月２１日 午後1時5分9秒", "2020-07-21 13:05:09"),
        ("2020年7月21日 午前12時", "2020-07-21 00:00"),
        ("7/21/2020 12:30 am", "2020-07-21 00:30"),
        ("7/21/2020 12:30 PM", "2020-07-21 12:30"),
        ("7/21/2020 11:30 AM", "2020-07-21 11:30"),
        ("7/21/2020 11:30 PM", "2020-07-21 23:30"),
        ("21.07.2020 13", "2020-07-21 13:00"),
        ("5/5/2020", "2020-05-05"),
        ("January 2 2020 1:00", "2020-01-02 01:00"),
        ("2-Dec-2020 1:00", "2020-12-02 01:00"),
        ("2020-Mar-04", "2020-03-04"),
        ("2020-12-31 24:00", "2021-01-01"),
        ("2020-07-21 13:60:60", "2020-07-21 14:01"),
        ("20200721", "2020-07-21"),
        ("2020072113", "2020-07-21 13:00"),
        ("20200721T130509", "2020-07-21 13:05:09"),
        ("44197.75", "2021-01-01 18:00"),  # Excel shows 44197 as 1 January 2021
        ("44197.041666", "2021-01-01 01:00"),
        ("20000.5", "1954-10-03 12:00"),
        ("79999.5", "2119-01-10 12:00"),
    ],
)
def test_spellings(written, meant):
    stamps = parse(written)
    assert stamps.seconds.tolist() == [seconds(meant)] and stamps.ahead is None


@pytest.mark.parametrize("number", [300_000_001, 1_600_000_000, 1_899_999_999])
def test_unix_seconds_are_utc(number):
    stamps = parse(str(number), str(number + 60))
    assert stamps.seconds.tolist() == [number, number + 60] and stamps.ahead.tolist() == [0, 0]


def test_each_stamp_may_give_its_zone():
    stamps = parse(*(f"2020-07-21T13:00{zone}" for zone in ("Z", " JST", "+05:30", "-0330", " GMT+01")))
    assert stamps.ahead.tolist() == [0, 9, 5.5, -3.5, 1]
    assert set(stamps.seconds) == {seconds("2020-07-21 13:00")}


@pytest.mark.parametrize("cells", [("3/4/2020", "3/5/2020", "3/6/2020"), ("4/3/2020", "5/3/2020", "6/3/2020")])
def test_the_order_in_which_days_follow_on_is_taken(cells):
    assert parse(*cells).seconds.tolist() == [seconds(f"2020-03-0{day}") for day in (4, 5, 6)]


@pytest.mark.parametrize(
    ("cells", "code", "row"),
    [
        (("2020-07-21", "2020-02-30"), "stamps.unreadable", 1),
        (("20/07/21 13:00",), "stamps.day_or_month", 0),
        (("13/1/2020", "14/1/2020", "1/15/2020"), "stamps.unreadable", 2),
        (("2020-07-21 24:00:01",), "stamps.unreadable", 0),
        (("2020-07-21 13:61",), "stamps.unreadable", 0),
        (("2020-07-21 13:00:61",), "stamps.unreadable", 0),
        (("20000",), "stamps.unreadable", 0),
        (("80000",), "stamps.unreadable", 0),
        (("300000000",), "stamps.unreadable", 0),
        (("40000", "75000", "5000", "77000"), "stamps.unlike_the_first", 3),
        (("40000", "noon"), "stamps.unlike_the_first", 1),
        (("3/4/2020 1:00", "3/4/2020 2:00"), "stamps.day_or_month", 0),
        (("2020-07-21 13:00Z", "2020-07-21 14:00"), "stamps.zone_lacking", 1),
        (("2020-07-21 13:00+15:00",), "stamps.zone_out_of_range", 0),
    ],
)
def test_what_is_wrong_is_named_with_its_row(cells, code, row):
    with refused(code, f"row {row} "):
        parse(*cells)


def test_hours_and_minutes_may_have_columns_of_their_own():
    stamps = stamps_from_parts(np.array([1, 1, 2]), array(0, 1.5, 24), array(0, 2, 0), refuse)
    assert stamps.seconds.tolist() == [86400, 86400 + 5520, 3 * 86400]
    for hour, minute in ((24, 1), (0, -1 / 60), (np.nan, 0)):
        with refused("stamps.no_such_time"):
            stamps_from_parts(np.array([1]), array(hour), array(minute), refuse)
