"""The written EPW's lines, against lines worked out by hand from EnergyPlus's data dictionary."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from direct_formats import ORIGIN, SITE, job_of, weather_of

from eaplugin import Remark
from eaplugin.formats.epw.fields import FIELDS
from eaplugin.formats.epw.header import Calendar, Holiday, header_lines
from eaplugin.formats.epw.writer import WRITER


def lines_of(weather):
    (chunks,) = WRITER.files(job_of(weather), Path("a.epw")).values()
    return b"".join(chunks).decode().splitlines()


def records_of(weather):
    return [line.split(",") for line in lines_of(weather)[8:]]


def header_of(weather, days=None, **calendar):
    lines = header_lines(weather, Calendar(days or range(weather.days), **calendar), 60, "")
    return {line.split(",")[0].split()[0]: line.split(",")[1:] for line in lines}


def test_a_dry_day_without_other_values():
    site = replace(SITE, latitude=35.123456789012)
    lines = lines_of(weather_of("2021-05-01", 1, 20, site, ORIGIN.noting("A note."), precipitation=0))
    assert lines[:9] == [
        "LOCATION,Testville,-,JPN,eaplugin from observations,-,35.12345679,139.75,9,25",
        "DESIGN CONDITIONS,0",
        "TYPICAL/EXTREME PERIODS,0",
        "GROUND TEMPERATURES,0",
        "HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0",
        "COMMENTS 1,Test; wind is at 10 m. A note. [eaplugin-epw 1 observed dated 00000000]",
        "COMMENTS 2,Credit: Somebody",
        "DATA PERIODS,1,3,Data,Saturday,5/1,5/1",
        f"2021,5,1,1,20,R{'0' * 25},99.9,99.9,999,999999,9999,9999,9999,9999,9999,9999,999999,999999,999999,9999,"
        "999,999,99,99,9999,99999,9,999999999,999,0.999,999,99,999,0,0.3333",
    ]
    assert [line[:14] for line in lines[10:12]] == ["2021,5,1,1,60,", "2021,5,1,2,20,"]
    assert lines[-1].startswith("2021,5,1,24,60,")


def test_every_field_has_its_place_unit_and_decimals():
    weather = weather_of("2021-05-01", 1, **{name: FIELDS[name].position + 0.123456 for name in FIELDS})
    weather.remarks["temp_dew"] = np.int8(3)
    assert ",".join(records_of(weather)[0][5:]) == (
        f"R03{'0' * 23},6.12,7.12,8.12,9,10,11,12.12,13.123,14.123,15.123,16,17,18,19,20.1,21.12,22,23,24.1,25,"
        "0,919999999,281.2,29.1235,30.1,99,32.123,33.123,1"
    )


def test_values_that_could_be_misread():
    temperature = [-0.001, *[np.nan] * 23]
    humidity = [50.5, *[np.nan] * 23]
    weather = weather_of("2021-05-01", 1, temp_air=temperature, relative_humidity=humidity, zenith_luminance=9999)
    first, second = records_of(weather)[:2]
    assert (first[6], first[8], first[19], second[6], second[8]) == ("0", "50.5", "9998", "99.9", "999")


@pytest.mark.parametrize(("remark", "between"), [(Remark.SYNTHESIZED, 1e-6), (Remark.OBSERVED, 0)])
def test_a_rainy_hour_stays_wet_between_synthesized_tips(remark, between):
    rain = [0.8, 0, 0.799, 0, *[0] * 44]
    records = records_of(weather_of("2021-05-01", 1, 30, remark=remark, precipitation=rain))[:4]
    assert [float(record[33]) for record in records] == [0.8, between, 0.799, 0]
    wet, dry = ["0", "919999999"], ["9", "999999999"]
    assert [record[26:28] for record in records] == [wet, wet if between else dry, wet, dry]


@pytest.mark.parametrize(("days", "period"), [(366, "1/1,12/31"), (367, "1/1/2020,1/1/2021")])
def test_more_than_a_year_has_its_years_in_the_header(days, period):
    assert lines_of(weather_of("2020-01-01", days))[7] == f"DATA PERIODS,1,1,Data,Wednesday,{period}"


@pytest.mark.parametrize(
    ("days", "with_years", "leap"),
    [
        ([0, 1, 2], False, "Yes"),
        ([0, 2], False, "No"),
        ([0, 2], True, "Yes"),
        ([0], False, "Yes"),
        ([2], False, "Yes"),
    ],
)
def test_a_leap_year_is_declared_unless_its_extra_day_is_skipped(days, with_years, leap):
    assert header_of(weather_of("2020-02-28", 3), days, with_years=with_years)["HOLIDAYS/DAYLIGHT"][0] == leap


def test_holidays_come_from_the_caller_or_the_source_or_japan_s_calendar():
    japanese = replace(ORIGIN, japanese_holidays=True)
    listing = replace(japanese, header={"HOLIDAYS": ("No", "3/8", "11/1", "2", "A", "1/2", "", "B", "3/4", "C")})

    def line(origin, **calendar):
        return ",".join(header_of(weather_of("2021-05-02", 2, origin=origin), **calendar)["HOLIDAYS/DAYLIGHT"])

    assert line(ORIGIN) == "No,0,0,0"
    assert line(japanese) == "No,0,0,1,Constitution Day,5/3"
    assert line(listing) == "No,3/8,11/1,2,A,1/2,B,3/4"
    assert line(listing, holidays=(Holiday("Mine", "6/7"),)) == "No,3/8,11/1,1,Mine,6/7"
    assert line(listing, holidays=()) == "No,3/8,11/1,0"


def test_of_two_years_the_first_gives_the_holidays():
    weather = weather_of("2021-01-09", 369, origin=replace(ORIGIN, japanese_holidays=True))
    dates = header_of(weather)["HOLIDAYS/DAYLIGHT"][5::2]
    assert [date for date in dates if date.startswith("1/")] == ["1/11", "1/1"]  # Coming of Age Day 2022 is 1/10


@pytest.mark.parametrize(("given", "kept"), [("1,a", "1,a"), ("0,a", "0"), ("1", "0"), ("x,a", "0")])
def test_a_source_s_line_is_kept_if_it_lists_something(given, kept):
    origin = replace(ORIGIN, header=dict.fromkeys(("DESIGN", "TYPICAL", "GROUND"), tuple(given.split(","))))
    header = header_of(weather_of("2021-05-01", 1, origin=origin))
    assert {",".join(header[title]) for title in ("DESIGN", "TYPICAL/EXTREME", "GROUND")} == {kept}


def warming_year(latitude):
    """Each day is 0.1 K warmer than the one before, so a week's mean is that of its middle day."""
    temperature = np.repeat(np.arange(365) / 10, 24)
    return weather_of("2021-01-01", 365, site=replace(SITE, latitude=latitude), temp_air=temperature)


@pytest.mark.parametrize("latitude", [0, 35, -0.5])
def test_the_extreme_and_typical_weeks_lie_within_their_seasons(latitude):
    count, *fields = header_of(warming_year(latitude))["TYPICAL/EXTREME"]
    weeks = {" ".join(fields[at].split()[0:5:4]): fields[at + 1 : at + 4] for at in range(0, 24, 4)}
    assert count == "6" and fields[0] == "Summer - Week Nearest Max Temperature For Period"
    assert [kind for kind, _, _ in weeks.values()] == ["Extreme", "Typical", "Extreme", "Typical", "Typical", "Typical"]
    dates = {title: "-".join(week[1:]) for title, week in weeks.items()}
    # The middle of June to August is 16-17 July, of September to November 16 October, of March to May 15-16 April.
    # December to February has the mean of 1 May, and its nearest week is the last of February.
    mid_year, year_s_end = ("Summer", "Winter") if latitude >= 0 else ("Winter", "Summer")
    october, april = ("Autumn", "Spring") if latitude >= 0 else ("Spring", "Autumn")
    assert dates["Summer Max"] == ("8/25-8/31" if latitude >= 0 else "12/25-12/31")
    assert dates["Winter Min"] == ("1/1-1/7" if latitude >= 0 else "6/1-6/7")
    assert dates[f"{mid_year} Average"] in ("7/13-7/19", "7/14-7/20")
    assert dates[f"{year_s_end} Average"] == "2/22-2/28"
    assert dates[f"{october} Average"] == "10/13-10/19"
    assert dates[f"{april} Average"] in ("4/12-4/18", "4/13-4/19")


def test_unknown_rain_has_the_missing_code_and_no_rain_codes():
    weather = weather_of(
        "2021-05-01", 1, 20, remark=Remark.SYNTHESIZED, precipitation=[np.nan, 0, 0, np.nan, 0, 1] * 12
    )
    dry, wet = ["9", "999999999"], ["0", "919999999"]
    records = records_of(weather)[:6]
    assert [record[26:28] for record in records] == [dry, dry, dry, dry, wet, wet]
    assert [float(record[33]) for record in records] == [999, 0, 0, 999, 1e-6, 1]
