"""Small EPWs against the data dictionary in EnergyPlus's Auxiliary Programs, field by field and stamp by stamp."""

import numpy as np
import pandas as pd
import pytest
from direct_formats import codes_of, file_of, read, refusal, request_of, stamps_of, wrong_line
from helpers import made_up_weather, write
from numpy.testing import assert_allclose, assert_array_equal

from eaplugin.formats.epw.reader import READER, has_unchanged_wind, read_site
from eaplugin.formats.epw.statistics import statistics_of
from eaplugin.ingest.reading import Holding, Preference
from eaplugin.provenance import Origin
from eaplugin.weather import Site

LOCATION = "Testville,Kanto,JPN,TMY3,476620,35.69,139.75,9,25"
VENDOR = "Tokyo,-,JPN,Expanded AMeDAS Year 2021,3630,35.69,139.75,9,25"
#: The fields after the minute, and what they mean.
RECORD = (
    "?,7.5,-2.5,49,100900,0,1414,289,410,620,130,45000,61000,15000,12000,293,3.1,6,4,16.1,4500,9,9,14,.12,38,9,.2,1.5,1"
)
MEANING = {
    "temp_air": 7.5,
    "temp_dew": -2.5,
    "relative_humidity": 49,
    "pressure": 100900,
    "ghi_extra": 0,
    "dni_extra": 1414,
    "longwave_down": 289,
    "ghi": 410,
    "dni": 620,
    "dhi": 130,
    "global_illuminance": 45000,
    "direct_illuminance": 61000,
    "diffuse_illuminance": 15000,
    "zenith_luminance": 12000,
    "wind_direction": 293,
    "wind_speed": 3.1,
    "total_sky_cover": 6,
    "opaque_sky_cover": 4,
    "visibility": 16.1,
    "ceiling_height": 4500,
    "precipitable_water": 1.4,
    "aerosol_optical_depth": 0.12,
    "snow_depth": 38,
    "albedo": 0.2,
    "precipitation": 1.5,
}
MISSING = (
    "?,99.9,99.9,999,999999,9999,9999,9999,9999,9999,9999,999999,999999,999999,9999,999,999,99,99,9999,99999,9,9,"
    "999,.999,999,99,999,999,99"
)
NEARLY_MISSING = (
    "?,99.8,99.8,998,999998,9998,9998,9998,9998,9998,9998,999998,999998,999998,9998,998,998,98,98,9998,99998,9,9,"
    "998,.998,998,99,998,998,99"
)


def header(location=LOCATION, first="", second="", period="1,1,Data,Saturday,5/1,5/1"):
    return [f"LOCATION,{location}", f"COMMENTS 1,{first}", f"COMMENTS 2,{second}", f"DATA PERIODS,{period}"]


def day(date="2021,5,1", record=RECORD, minutes=(60,)):
    return [f"{date},{hour},{minute},{record}" for hour in range(1, 25) for minute in minutes]


def days(first, count, year=None):
    """With `year`, a function of each date gives the year that is written."""
    dates = pd.date_range(first, periods=count)
    return [row for date in dates for row in day(f"{year(date) if year else date.year},{date.month},{date.day}")]


def test_every_field_has_its_place_and_unit():
    reading = read(READER, header() + day())
    assert {name: column[5] for name, column in reading.values.items()} == MEANING
    assert reading.site == Site("Testville", 35.69, 139.75, 25, 9, "Kanto", "JPN", "476620")
    assert stamps_of(reading)[::23] == ["2021-05-01 01:00", "2021-05-02 00:00"]
    assert not np.any(list(reading.remarks.values()))
    assert not reading.origin.typical and not reading.origin.notes


def test_each_missing_code_is_nan_and_the_number_below_it_is_not():
    assert np.isnan(list(read(READER, header() + day(record=MISSING)).values.values())).all()
    assert np.isfinite(list(read(READER, header() + day(record=NEARLY_MISSING)).values.values())).all()


@pytest.mark.parametrize("cell", ["99999", "999999", "NA", "-", ""])
def test_other_ways_to_write_no_zenith_luminance(cell):
    assert np.isnan(read(READER, header() + day(record=RECORD.replace("12000", cell))).values["zenith_luminance"]).all()


def test_a_record_needs_the_fields_up_to_the_wind_speed():
    reading = read(READER, header() + day(record=RECORD.partition(",6,4,")[0]))
    assert reading.values["wind_speed"][0] == 3.1 and np.isnan(reading.values["total_sky_cover"]).all()
    assert wrong_line(READER, header() + day(record=RECORD.partition(",3.1")[0])) == (5, "epw.short_record")


def test_the_credit_is_the_source_and_the_comments():
    assert read(READER, header(first="One, two", second="Three") + day()).origin.credit == "TMY3; One, two; Three"
    assert read(READER, header(LOCATION.replace("TMY3", "")) + day()).origin.credit == "not stated in the file"


def test_eaplugin_s_own_mark_and_remarks_come_back():
    rows = day()
    rows[1] = rows[1].replace("?", "R" + "0123456" * 3 + "0123")
    reading = read(READER, header(first="[eaplugin-epw 1 synthetic typical 00000000]", second="Credit: JMA") + rows)
    assert (reading.origin.nature, reading.origin.typical, reading.origin.credit) == ("synthetic", True, "JMA")
    assert [reading.remarks[name][1] for name in MEANING] == [number % 7 for number in range(25)]
    assert {codes[0] for codes in reading.remarks.values()} == {6}
    assert not has_unchanged_wind(reading.origin)


def test_modelled_values_whose_remarks_are_lost_are_not_observed():
    reading = read(READER, header(first="[eaplugin-epw 1 modelled dated 00000000]") + day())
    assert set(reading.remarks["temp_air"]) == {5}


def test_only_another_s_epw_has_wind_of_unknown_height():
    assert has_unchanged_wind(read(READER, header() + day()).origin)
    assert not has_unchanged_wind(read(READER, header(VENDOR) + day()).origin)
    assert not has_unchanged_wind(Origin("a.csv", "given", ""))


def test_a_file_on_disk_brings_its_statistics_unless_its_wind_is_moved(tmp_path):
    (tmp_path / "a.stat").write_bytes(b"Wind \xb0")
    path = write(tmp_path / "a.epw", "\n".join(header() + day()))
    assert statistics_of(read(READER, path).origin) == b"Wind \xb0"
    assert read_site(path).name == "Testville"
    assert statistics_of(read(READER, header() + day(), "a.epw").origin) is None
    write(path, "\n".join(header(VENDOR, second="Wind speeds are the values at 20") + day()))
    origin = read(READER, path).origin
    assert statistics_of(origin) is None and "LOCATION" in origin.header


@pytest.mark.parametrize(
    ("lines", "name", "expected"),
    [
        (["LOCATION,a"], "a.EPW", True),
        (["LOCATION,a"], "a.csv", False),
        (["DATA PERIODS,1"], "a.epw", False),
        (["x"] * 38 + ["location,a", '"Design conditions",0'], "a.csv", True),
        (["x"] * 39 + ["location,a", '"Design conditions",0'], "a.csv", False),
    ],
)
def test_what_is_taken_for_an_epw(lines, name, expected):
    assert READER.recognises(file_of(lines, name)) is expected


def test_the_records_begin_at_the_first_line_after_the_location_with_a_whole_time():
    assert len(read(READER, ["1,2,3,4,5", "", *header(), "1,2,3,4", *day()]).starts) == 24
    assert wrong_line(READER, [*header(), "1,2,3,4,5", *day()]) == (5, "epw.short_record")


@pytest.mark.parametrize("numbers", ["90,180,14,9000", "-90,-180,-12,-500"])
def test_the_furthest_places_and_a_city_with_a_comma(numbers):
    site = read(READER, header(f"Washington, DC,-,USA,-,0,{numbers}") + day()).site
    assert site.name == "Washington DC"
    assert [site.latitude, site.longitude, site.utc_offset, site.elevation] == list(map(float, numbers.split(",")))


@pytest.mark.parametrize("numbers", ["90.5,0,0,0", "0,180.5,0,0", "0,0,14.5,0", "0,0,-12.5,0", "1,2,3"])
def test_an_impossible_location_is_refused(numbers):
    message = refusal(READER, header(f"a,b,c,d,e,{numbers}") + day())
    assert message.code == "epw.bad_location"
    assert message.values["ending"].split(", ") == f"e,{numbers}".split(",")[-4:]


@pytest.mark.parametrize("elevation", ["9000.5", "-500.5", "high"])
def test_an_impossible_elevation_is_refused(elevation):
    assert refusal(READER, header(f"a,b,c,d,e,0,0,0,{elevation}") + day()).values["found"] == elevation


@pytest.mark.parametrize("minutes", [(20, 40, 60), (20, 40, 0), (0, 20, 40), (60, 60, 60), (1, 2, 3)])
def test_a_record_s_place_in_its_hour_gives_its_time(minutes):
    stamps = stamps_of(read(READER, header() + day(minutes=minutes)))
    assert [stamp[11:] for stamp in stamps[:4]] == ["00:20", "00:40", "01:00", "01:20"]


def test_hours_with_wrong_records_are_refused():
    assert wrong_line(READER, header() + day(minutes=(20, 60, 59))) == (7, "epw.minute_goes_back")
    assert wrong_line(READER, header() + day(minutes=(20, 1, 60))) == (6, "epw.minute_goes_back")
    assert refusal(READER, header() + day(minutes=range(7))).code == "epw.bad_records_per_hour"
    assert wrong_line(READER, [*header(), *day(), f"2021,5,1,25,60,{RECORD}"]) == (29, "epw.bad_hour")


def test_the_same_hour_of_another_day_or_month_is_another_hour():
    rows = [f"2021,{date},24,60,{RECORD}" for date in ("5,1", "5,2", "6,2")]
    assert [stamp[5:10] for stamp in stamps_of(read(READER, header() + rows))] == ["05-02", "05-03", "06-03"]


def test_only_the_vendor_s_excerpt_of_less_than_a_day_may_end_within_a_day():
    rows = (day(minutes=(30, 60)) + day("2021,5,2", minutes=(30, 60)))[2:]
    assert len(read(READER, header(VENDOR) + rows[2:48]).starts) == 46
    assert wrong_line(READER, header(VENDOR) + rows[:48]) == (52, "epw.ends_within_day")
    assert wrong_line(READER, header() + rows[2:48]) == (50, "epw.ends_within_day")


def mixed(date):
    return 1990 + 5 * (date.month % 2)


@pytest.mark.parametrize(
    ("first", "count", "weekday", "dated"),
    [
        ("2021-01-31", 2, "", "2017-01-31"),
        ("2021-01-31", 2, "sunday", "2021-01-31"),  # 2016 starts so too, but is a leap year
        ("2021-01-31", 2, "Saturday", "2015-01-31"),
        ("2020-02-29", 2, "", "2016-02-29"),
        ("2020-02-29", 2, "Saturday", "2020-02-29"),
        ("2020-02-29", 2, "Sunday", "2004-02-29"),
        ("2019-12-31", 62, "", "2015-12-31"),
        ("2020-12-31", 2, "", "2017-12-31"),
    ],
)
def test_a_typical_year_is_dated_by_its_length_and_weekday_near_2017(first, count, weekday, dated):
    reading = read(READER, header(period=f"1,1,Data,{weekday}") + days(first, count, mixed))
    assert reading.origin.typical and stamps_of(reading)[0] == f"{dated} 01:00"
    assert set(np.diff(reading.starts)) == {60}


@pytest.mark.parametrize(
    ("dates", "typical", "first"),
    [
        (["2020,12,31", "2021,1,1"], False, "2020-12-31"),
        (["2020,5,1", "2020,5,3"], False, "2020-05-01"),
        (["2020,12,30", "2021,1,2"], False, "2020-12-30"),
        (["2020,2,28", "2020,3,1"], True, "2017-02-28"),  # a typical year whose February is from a leap year
        (["2001,5,1", "2003,6,3"], True, "2017-05-01"),
        (["2001,5,1", "2000,6,3"], True, "2017-05-01"),
        (["0,5,1", "0,5,2"], True, "2017-05-01"),
    ],
)
def test_real_periods_keep_their_dates(dates, typical, first):
    reading = read(READER, header(period="1,1") + [row for date in dates for row in day(date)])
    assert (reading.origin.typical, stamps_of(reading)[0][:10]) == (typical, first)


def test_mixed_years_may_not_run_past_a_year():
    rows = day("1990,1,1") + day("1995,12,31") + day("1980,1,1")
    assert len(read(READER, header() + rows).starts) == 72
    assert wrong_line(READER, header() + rows + day("1980,1,2")) == (77, "epw.years_do_not_follow")


@pytest.mark.parametrize(("last", "notes"), [("12,30", [364]), ("12,31", [])])
def test_a_header_that_promises_more_days_is_noted(last, notes):
    reading = read(READER, header(period="1,1,Data,Friday, 1/ 1,12/31,x") + day("2021,1,1") + day(f"2021,{last}"))
    assert [note.values["days"] for note in reading.origin.notes] == notes


def sunny_rows(table, with_extraterrestrial):
    return [
        f"{start.year},{start.month},{start.day},{start.hour + 1},0,?,{number % 50},,,,"
        f"{row.ghi_extra if with_extraterrestrial else 9999},,,{row.ghi},,,,,,,,2"
        for number, (start, row) in enumerate(zip(table.index, table.itertuples(), strict=True))
    ]


@pytest.mark.parametrize(
    ("location", "with_extraterrestrial", "share_early", "moved"),
    [
        (LOCATION, True, 0, False),
        (LOCATION, True, 0.78, False),  # it fits the later sun only 3.5 times better
        (LOCATION, True, 0.82, True),  # 4.5 times
        (LOCATION, False, 1, False),
        (VENDOR, False, 0, False),
        (VENDOR, False, 1, True),
    ],
)
def test_the_sun_in_the_values_tells_whether_the_stamps_are_early(location, with_extraterrestrial, share_early, moved):
    table = made_up_weather("2021-05-01", 2, 30) * 1345 / 1390  # for the distance of the sun in May
    table = (1 - share_early) * table + share_early * table.shift(-2, fill_value=0)
    reading = read(READER, header(location) + sunny_rows(table, with_extraterrestrial))
    assert stamps_of(reading)[0] == ("2021-05-01 01:30" if moved else "2021-05-01 00:30")
    assert codes_of(reading.origin.notes) == (["epw.stamped_early"] if moved else [])


@pytest.mark.parametrize(("year", "count"), [(2021, 365), (2020, 366)])
def test_a_whole_year_that_is_early_gets_its_last_hour_first(year, count):
    table = made_up_weather(f"{year}-01-01", count).shift(-1, fill_value=0)
    rows = sunny_rows(table, with_extraterrestrial=True)
    rows[0] = rows[0].replace("?", "R" + "2" * 25)
    reading = read(READER, header() + rows)
    assert stamps_of(reading)[0] == f"{year}-01-01 01:00"
    assert_array_equal(reading.values["temp_air"][:3], [(len(rows) - 1) % 50, 0, 1])
    assert_array_equal(reading.remarks["temp_air"][:3], [0, 2, 0])


@pytest.mark.parametrize(("height", "factor"), [("160.0", 0.5), ("10", 1), ("0", 1), ("1", 10**0.25), ("unknown", 1)])
def test_the_vendor_s_wind_is_moved_from_its_stated_height(height, factor):
    reading = read(READER, header(VENDOR, second=f"Wind Speeds are the values at {height}[m]") + day(record=RECORD))
    assert_allclose(reading.values["wind_speed"], 3.1 * factor)
    assert ("epw.wind_moved" in codes_of(reading.origin.notes)) == (factor != 1)
    assert reading.origin.japanese_holidays and reading.origin.wind_minutes == 10
    assert "Meteorological Data System" in reading.origin.credit


@pytest.mark.parametrize(
    ("name", "typical", "other_year"),
    [("a.epw", False, False), ("x_EAD2015_y.epw", False, True), ("x_PRY1120.epw", True, False)],
)
def test_the_vendor_s_name_gives_the_year(name, typical, other_year):
    origin = read(READER, header(VENDOR) + day(), name).origin
    assert (origin.typical, "epw.other_year" in codes_of(origin.notes)) == (typical, other_year)


@pytest.mark.parametrize(("period", "step"), [("1,4,Data", 15), ("1,2", 30), ("1,1", 60), ("1,0", 60), ("1", 60)])
def test_the_data_folder_is_told_the_vendor_s_step_and_year(period, step):
    file = file_of(header(VENDOR.replace("Tokyo", "Here"), period=period) + day())
    for station in ("3630", "Here"):
        assert READER.survey(file, request_of(station)) == Holding(Preference.MINUTE_FILE, (step, 0), {2021})
    assert READER.survey(file, request_of("35.69")) is None
    assert READER.survey(file_of(header() + day()), request_of("Testville")) is None
