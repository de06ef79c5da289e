"""The logger reader alone, on tables of a few rows. test_logger.py tries whole files through the provider."""

import numpy as np
import pandas as pd
import pytest
from ingest_inputs import NAN, minutes, refused, sine_of_sun
from numpy.testing import assert_allclose, assert_array_equal

from eaplugin.formats.logger.reader import READER, read_frame
from eaplugin.ingest.reading import InputFile, Layout, Request
from eaplugin.sources.place import Place
from eaplugin.sources.station_lookup import station_called

TIMES = pd.DatetimeIndex(["2021-05-13 01:00", "2021-05-13 02:00"])
STARTS = [minutes("2021-05-13"), minutes("2021-05-13T01:00")]
IN_TOKYO = Place(position="35.69,139.75,0")


def request(place=IN_TOKYO, **layout):
    return Request(place, Layout(**layout), station_called, Place)


def from_columns(columns, index=TIMES, **options):
    return read_frame(pd.DataFrame(columns, index), "table", request(**options))


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "a.csv").write_text(content, encoding="utf-8")
        file = InputFile.on_disk(tmp_path / "a.csv")
        assert READER.recognises(file) and READER.uses_place
        return READER.read(file, request(**options))

    return read


@pytest.mark.parametrize(
    ("labels", "row"),
    [
        ("year,month,day,hour", "2021,5,13,{}"),
        ("year,month,day,time", "2021,5,13,{}:00"),
        ("year,month,day,hour,time", "2021,5,13,{},x"),
        ("year,month,day,date,time", "x,x,x,2021-05-13,{}:00"),
        ("date,hour", "2021-05-13,{}"),
        ("date,hour,time", "2021-05-13,9,{}:00"),
        ("month,date", "5,2021-05-13 {}:00"),
        ("when,rh", "2021-05-13 {}:00,50"),
    ],
)
def test_the_time_may_be_in_several_columns(read, labels, row):
    reading = read(f"{labels},temp\n{row.format(1)},20\n{row.format(2)},21")
    assert reading.starts.tolist() == STARTS and reading.clock == "assumed"


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("a,b\n1,2", "no_header"),
        ("date,time\n2021-05-13,1:00", "no_element"),
        ("temp,rh\n20,50", "no_time"),
        ("year,month,day,temp\n2021,2,29,20", "no_such_date"),
        ("time,wdir\n2021-05-13 1:00,N\n2021-05-13 2:00,90", "not_a_compass_point"),
        ("time,temp_air,temp_air_remark\n2021-05-13 1:00,20,7\n2021-05-13 2:00,20,0", "not_a_remark"),
    ],
)
def test_refusals(read, content, code):
    with refused(f"logger.{code}"):
        read(content)


def test_the_zone_is_the_stamps_own_then_the_user_s_then_the_label_s(read):
    def hours_later(suffix="", **layout):
        reading = read(f"time (UTC+8),temp\n2021-05-13 1:00{suffix},20\n2021-05-13 2:00{suffix},21", **layout)
        assert reading.clock == "known"
        return (reading.starts[0] - STARTS[0]) / 60

    assert [hours_later(), hours_later(time_zone="+7"), hours_later("+06:00", time_zone="+7")] == [1, 2, 3]


def test_a_title_may_give_the_place_but_the_user_s_comes_first(read):
    title = '[1]\n# {"name": "Roof", "latitude": 50, "longitude": 10, "elevation": 100, "utc_offset": 1}\n'
    content = title + "time,wind\n2021-05-13 1:00,1\n2021-05-13 2:00,2"
    reading = read(content, place=Place(anemometer=160))
    assert (reading.site.name, reading.site.latitude, reading.site.utc_offset) == ("Roof", 50, 1)
    assert reading.values["wind_speed"].tolist() == [0.5, 1] and not reading.origin.japanese_holidays
    assert read(content.replace("Roof", ""), place=Place()).site.name == "50.000N 10.000E"
    assert read(content).site.latitude == 35.69 and read(content, place=Place("3630")).origin.japanese_holidays


def test_what_is_assumed_of_the_place_is_noted():
    reading = from_columns({"temp": 20}, TIMES.tz_localize("Etc/GMT-3"), place=Place(position="50,10,100"))
    assert reading.site.utc_offset == 3 and "UTC+3" in " ".join(reading.origin.notes)


def test_codes_for_missing_values():
    codes = [-99999, -9999, -7999, -6999, -999.9, -999, -99.9, 9999.9, 99999, 999999, "欠測", "#N/A", 20]
    reading = from_columns({"temp": codes}, pd.date_range("2021-05-13", periods=len(codes), freq="h"))
    assert_array_equal(reading.values["temp_air"], [NAN] * 12 + [20])
    assert_array_equal(from_columns({"風向": ["東", "///"]}).values["wind_direction"], [90, NAN])


def test_a_humidity_ratio_stands_for_an_absent_dew_point():
    """Air at 20 C and 1013 hPa is saturated with 14.7 g/kg."""
    values = from_columns({"絶対湿度": 14.7}).values
    assert list(values) == ["temp_dew"]
    assert_allclose(values["temp_dew"], 20, atol=0.02)
    assert from_columns({"絶対湿度": 14.7, "露点": 5}).values["temp_dew"].tolist() == [5, 5]


def test_remarks_are_kept_and_unused_columns_are_named():
    reading = from_columns({"temp_air": 20, "temp_air_remark": [6, NAN], "volts": 12, "x" * 300: 0})
    assert reading.remarks["temp_air"].tolist() == [6, 0] and reading.origin.nature == "given"
    assert [note.values["labels"] for note in reading.origin.notes] == ["volts, " + "x" * 193]
    assert from_columns({"temp_air": 20}).origin.nature == "observed"


def test_the_sun_is_not_asked_about_what_the_user_has_said():
    starts = STARTS[0] + 60 * np.arange(48)

    def first_start(late, **layout):
        stamps = pd.to_datetime(starts + 60 + late, unit="m")
        return from_columns({"ghi": 400 * sine_of_sun(starts, 60)}, stamps, **layout).starts[0] - starts[0]

    assert first_start(-60) == first_start(-60, time_zone="+9") == first_start(-60, stamps="start") == 0
    assert first_start(-60, stamps="end") == -60
    assert first_start(120, stamps="end") == first_start(120, time_zone="+9") == 120
    with refused("checks.wrong_clock"):
        first_start(120)


@pytest.mark.parametrize("label", ["HourBeginning", "Hour beginning"])
def test_an_hour_that_is_called_the_beginning_starts_its_interval(read, label):
    assert read(f"date,{label},temp_air\n2021-05-13,0,20\n2021-05-13,1,21\n").starts.tolist() == STARTS
