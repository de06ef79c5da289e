"""A part of a run has the days that the full run has, and the run's calendar is compared with the weather's."""

import datetime as dt
import json

import pytest
from engine_weather import note_codes, outputs, planned, shed
from helpers import epw_text, made_up_weather, needs_engine, results, run_period, write
from pandas.testing import assert_frame_equal

import eaplugin
from eaplugin import InputError, WeatherProvider, periods

YEAR = run_period("01-01", "12-31")
FISCAL = run_period("2021-04-01", "2022-03-31")
SEASONS = run_period("2018-01-10", "2018-02-10", "Winter") + run_period("2019-07-01", "2019-07-31", "Summer")
DAYS = outputs("Site Day Type Index", "Site Daylight Saving Time Status", "Site Outdoor Air Drybulb Temperature")
slow = pytest.mark.slow


def dates(model):
    (item,) = model.items("RunPeriod")
    parts = ("year", "month", "day_of_month")
    return " ".join(str(dt.date(*(int(item[f"{side}_{part}"]) for part in parts))) for side in ("begin", "end"))


@pytest.mark.parametrize(
    ("own", "start", "end", "expected"),
    [
        (YEAR, "07-21", "07-22", "2017-07-21 2017-07-22"),
        (YEAR, "12-31", "01-01", "2017-12-31 2018-01-01"),
        (YEAR, "12-30", None, "2017-12-30 2017-12-31"),
        (YEAR, None, "1/3", "2017-01-01 2017-01-03"),
        (YEAR, "2025-07-21", "07-22", "2025-07-21 2025-07-22"),
        (YEAR, "12-31", dt.date(2026, 1, 1), "2025-12-31 2026-01-01"),
        (YEAR, "2024-04-01", "03-31", "2030-04-01 2031-03-31"),  # common years that have the weekdays of 2024
        (YEAR, "2025-12-30", None, "2025-12-30 2025-12-31"),
        (run_period("01-01", "12-31", weekday="Thursday"), "07-21", "07-21", "2015-07-21 2015-07-21"),
        (FISCAL, "02-01", "02-02", "2022-02-01 2022-02-02"),
        (FISCAL, "12-01", None, "2021-12-01 2022-03-31"),
        (SEASONS, "07-21", None, "2019-07-21 2019-07-31"),
        (SEASONS, None, "01-11", "2018-01-10 2018-01-11"),
        (SEASONS, "10-01", "10-02", "2018-10-01 2018-10-02"),
        ("", "07-21", "07-22", "2017-07-21 2017-07-22"),
    ],
)
def test_the_dates_are_those_of_the_full_run(tokyo, own, start, end, expected):
    model, _ = planned(shed(own), tokyo, start=start, end=end)
    assert dates(model) == expected
    assert not model.notes
    assert any(edit.object == "RunPeriod" for edit in model.edits)


@pytest.mark.parametrize(
    ("own", "start", "end", "words"),
    [
        (YEAR, "02-30", None, "not a date"),
        (YEAR, "", None, "not a date"),
        (YEAR, "2021-02-29", None, "no date 2021-02-29"),
        (YEAR, "0000-01-01", None, "no date"),
        (YEAR, "07-21 12:00", None, "whole days"),
        (YEAR, "02-29", "03-01", "calendar of 2017"),
        (YEAR, "2020-07-21", "2020-07-20", "before it starts"),
        (SEASONS, "10-01", None, "Give both"),
    ],
)
def test_dates_that_cannot_run_are_refused(tokyo, own, start, end, words):
    with pytest.raises(InputError, match=words):
        planned(shed(own), tokyo, start=start, end=end)


def test_real_weather_serves_the_days_and_years_that_it_has(from_text):
    july = from_text(epw_text(made_up_weather("2020-07-20", 4)))
    assert planned(shed(YEAR), july, start="07-21", end="07-22")[1].calendar.days == [1, 2]
    assert dates(planned(shed(), july, start="07-21")[0]) == "2020-07-21 2020-07-23"
    for start, words in (("2019-07-21", "has no 2019-07-21"), ("07-19", "has no 07-19")):
        with pytest.raises(InputError, match=words):
            planned(shed(YEAR), july, start=start, end="07-22")

    years = from_text(epw_text(made_up_weather("2018-01-01", 730)))
    for own, start, day in ((run_period("04-01", "03-31"), "02-01", "2019-02-01"), (YEAR, "2019-02-01", "2019-02-01")):
        (position,) = planned(shed(own), years, start=start, end="02-01")[1].calendar.days
        assert str(periods.date_of(years.source, position)) == day


def test_an_epjson_model_keeps_one_period_with_numbers(tokyo):
    period = {"begin_month": 1, "begin_day_of_month": 1, "end_month": 6, "end_day_of_month": 30}
    text = json.dumps({"RunPeriod": {"First": period, "Second": period | {"begin_month": 7, "end_month": 9}}})
    kept = json.loads(planned(text, tokyo, start="07-21", end="07-22")[0].to_bytes())["RunPeriod"]
    assert list(kept) == ["Second"]
    assert (kept["Second"]["begin_day_of_month"], kept["Second"]["day_of_week_for_start_day"]) == (21, "Friday")


SPECIAL = """RunPeriodControl:DaylightSavingTime, 2nd Sunday in March, 1st Sunday in November;
RunPeriodControl:SpecialDays, Founding, March 14, 1, Holiday;
RunPeriodControl:SpecialDays, Outing, 3rd Tuesday in March, 1, CustomDay1;"""


@needs_engine
@pytest.mark.parametrize(
    ("own", "start", "end"),
    [
        (run_period("03-01", "03-31", weekday="Sunday", tail="Yes, Yes, Yes, Yes, Yes"), "03-16", "03-23"),
        pytest.param(run_period("12-20", "01-20", weekday="Tuesday"), "01-01", "01-15", marks=slow),
        pytest.param(run_period("12-20", "01-20", weekday="Friday"), "12-31", "01-15", marks=slow),
    ],
)
def test_the_engine_gives_a_part_the_day_types_of_the_whole(tokyo, tmp_path, own, start, end):
    path = write(tmp_path / "m.idf", shed(own, SPECIAL, DAYS))
    whole = results(eaplugin.run(path, tokyo._with_step(60)).directory)
    part = results(eaplugin.run(path, tokyo._with_step(60), start=start, end=end).directory)
    assert_frame_equal(part, whole.loc[f"{start} 01:00" : f"{end} 24:00"])


@needs_engine
def test_without_a_leap_day_weekdays_fall_behind_and_holidays_follow_them(tokyo, tmp_path):
    text = shed(run_period("2020-02-28", "2020-07-25"), DAYS)
    result = eaplugin.run(write(tmp_path / "m.idf", text), tokyo._with_step(60))
    day_types = results(result.directory).day_type.iloc[11::24]
    assert day_types.iloc[:2].to_dict() == {"02-28 12:00": 6, "03-01 12:00": 7}  # 1 March 2020 was a Sunday
    assert day_types["07-19 12:00":"07-22 12:00"].tolist() == [7, 1, 1, 3]  # Marine Day is the third Monday
    assert "one day behind" in result.record["notes"][-1]
    assert note_codes(text, tokyo, start="07-21") == ["period.weekdays_unlike_full_run"]


@pytest.mark.parametrize("weekday", ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"])
def test_coming_of_age_day_is_the_second_monday_on_any_calendar(tokyo, weekday):
    days = ["Monday", "Sunday", "Saturday", "Friday", "Thursday", "Wednesday", "Tuesday"]
    holidays = dict(planned(shed(run_period("01-01", "01-31", weekday=weekday)), tokyo)[1].calendar.holidays)
    assert holidays["Coming of Age Day"] == f"1/{8 + days.index(weekday)}"


def test_calendars_that_differ_are_noted_and_no_others(tokyo, leap_epw, from_text):
    leap = WeatherProvider.from_file(leap_epw)
    listing = from_text(epw_text(made_up_weather("2017-01-01", 20), holidays="0,0,1,Adults,1/9"))
    for weather, period, expected in [
        (tokyo, YEAR, []),
        (tokyo, run_period("2020-03-01", "2020-12-31"), []),
        (tokyo, run_period("2020-02-28", "2020-03-01"), ["weather_without_leap_day"]),
        (tokyo, run_period("2021-01-04", "2021-01-05", weekday="Friday"), ["wrong_weekday"]),
        (leap, run_period("2020-01-01", "2020-12-31"), []),
        (leap, run_period("07-01", "07-31", weekday="Wednesday"), []),
        (leap, run_period("07-01", "07-31"), ["other_weekdays"]),
        (leap, run_period("2021-02-01", "2021-03-31"), ["other_year", "run_without_leap_day"]),
        (listing, run_period("01-01", "01-20"), []),
        (listing, run_period("01-01", "01-20", weekday="Monday"), ["other_weekdays", "holiday_on_other_weekday"]),
    ]:
        assert note_codes(shed(period), weather) == [f"period.{code}" for code in expected], period
