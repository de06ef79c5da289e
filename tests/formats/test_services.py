"""What is special to the files of the NSRDB, PVGIS, NASA POWER and Open-Meteo, and to pvlib's tables of them."""

import io
import json

import numpy as np
import pandas as pd
import pvlib
import pytest
from ingest_inputs import refused
from named_formats import (
    Truth,
    nasa_power,
    nasa_power_json,
    nsrdb,
    open_meteo,
    open_meteo_json,
    pvgis,
    pvgis_json,
    pvgis_series,
)
from named_readings import TOKYO, assert_is, codes, read, table_of

from eaplugin import Remark
from eaplugin.ingest.reading import Layout
from eaplugin.sources.place import Place
from eaplugin.sources.user_files import read_frame

CHIEF = "temp_air ghi"


def of_frame(frame, **layout):
    return read_frame(frame, "table", Place(None, TOKYO.site), Layout(**layout))


@pytest.mark.parametrize("options", [{"in_utc": True}, {"past_the_hour": 0}])
def test_the_nsrdb_s_values_belong_to_their_stamps_on_any_clock(options):
    assert_is(read(nsrdb(TOKYO, **options)), TOKYO, CHIEF)


def test_the_nsrdb_s_wind_is_converted_only_if_the_user_gives_its_height():
    as_it_is = read(nsrdb(TOKYO))
    assert "formats.nsrdb_wind" in codes(as_it_is)
    converted = read(nsrdb(TOKYO), anemometer=2).values["wind_speed"]
    np.testing.assert_allclose(converted, as_it_is.values["wind_speed"] * 5**0.25)


def test_months_of_different_years_are_a_typical_year_but_a_year_that_is_left_out_is_not():
    truth = TOKYO._replace(first="2021-01-30")
    reading = read(nsrdb(truth).replace("\n2021,2,", "\n2009,2,"))
    assert reading.origin.typical
    assert_is(reading, truth, CHIEF)
    hours = pd.date_range("2018-01-01", "2020-12-31 23:00", freq="h")
    rows = [f"{t.year},{t.month},{t.day},{t.hour},0,{t.hour}" for t in hours[hours.year != 2019]]
    assert not read("\n".join(["lat,lon,tz", "35,139,9", "Year,Month,Day,Hour,Minute,Tdry", *rows])).origin.typical


@pytest.mark.parametrize("offset", [0, 30, -30])
def test_pvgis_s_radiation_lies_at_its_stated_offset(offset):
    assert_is(read(pvgis(TOKYO, offset)), TOKYO, CHIEF)


def test_pvgis_s_offset_is_found_from_the_sun_if_it_is_not_stated():
    reading = read(pvgis(TOKYO, 30, states_offset=False))
    assert "formats.offset_from_sun" in codes(reading)
    assert_is(reading, TOKYO, CHIEF)


def test_pvgis_s_legend_may_say_anything_and_the_lines_above_its_labels_may_be_lost():
    text = pvgis(TOKYO, 0).replace("T2m: 2-m", "気温, 2-m")
    assert_is(read(text[text.index("time(UTC)") :], TOKYO.site), TOKYO, CHIEF)


def test_radiation_on_a_tilted_plane_is_not_taken_for_global():
    reading = read(pvgis_series(TOKYO, slope=30))
    assert set(reading.values) == {"temp_air", "wind_speed"} and "formats.tilted_plane" in codes(reading)


def test_power_s_local_solar_time_is_not_the_civil_one():
    nemuro = Truth(latitude=43.3, longitude=145.6)
    assert_is(read(nasa_power(nemuro)), nemuro, CHIEF)


@pytest.mark.parametrize("clock", ["UTC", "LST"])
def test_an_older_power_file_gets_its_clock_from_the_sun_the_name_or_the_user(clock):
    text = nasa_power(TOKYO, clock, states_clock=False)
    assert_is(read(text), TOKYO, CHIEF)
    without_sun = text.replace("ALLSKY_SFC_SW_DWN", "OTHER")
    with refused("formats.power_clock", r"--time-zone UTC, or --time-zone \+9"):
        read(without_sun)
    assert_is(read(without_sun, name=f"POWER_Point_Hourly_{clock}.csv"), TOKYO, "temp_air")
    assert_is(read(without_sun, time_zone={"UTC": "UTC", "LST": "+9"}[clock]), TOKYO, "temp_air")


def test_power_s_missing_code_is_a_gap_its_wind_is_moved_and_its_days_are_refused():
    text = nasa_power(TOKYO)
    lines = text.replace("WS10M", "WS2M").splitlines()
    lines[-12] = "2021,5,15,12" + ",-999" * 7
    table = table_of(read("\n".join(lines)))
    assert np.isnan(table.ghi["2021-05-15 13:00"])
    np.testing.assert_allclose(table.wind_speed[:24], table_of(read(text)).wind_speed[:24] * 5**0.25)
    with refused("formats.power_not_hourly"):
        read(text.replace("YEAR,MO,DY,HR", "YEAR,DOY"))


@pytest.mark.parametrize(("zone", "name"), [(2, "Europe/Berlin"), (0, "GMT"), (9, "Asia/Tokyo")])
def test_open_meteo_s_stamps_are_moved_to_the_place_s_standard_time(zone, name):
    berlin = Truth(latitude=52.5, longitude=13.4, zone=1)
    reading = read(open_meteo(berlin, zone, name))
    assert reading.site.utc_offset == 1
    assert_is(reading, berlin, CHIEF)


def test_open_meteo_s_table_without_its_first_lines_is_still_modelled():
    table = pd.read_csv(io.StringIO(open_meteo(TOKYO, 9)), skiprows=3)
    assert of_frame(table.iloc[:, :3]).origin.nature == "modelled"


def test_of_several_places_the_user_s_is_read():
    osaka = Truth(latitude=34.7, longitude=135.5, seed=2)
    first, second = (open_meteo(truth).splitlines() for truth in (TOKYO, osaka))
    lines = [f"location_id,{first[0]}", f"0,{first[1]}", f"1,{second[1]}", "", f"location_id,{first[3]}"]
    as_csv = "\n".join(lines + [f"0,{line}" for line in first[4:]] + [f"1,{line}" for line in second[4:]])
    for text in (as_csv, f"[{open_meteo_json(TOKYO)},{open_meteo_json(osaka)}]"):
        assert_is(read(text, osaka.site), osaka, CHIEF)
        with refused("formats.several_places", "2 places"):
            read(text)


def test_of_several_tables_the_hours_are_read_and_column_chooses_a_model():
    place, hours = open_meteo(TOKYO).replace("temperature_2m", "temperature_2m_era5").split("\n\n")
    current = "time,temperature_2m (°C)\n2021-05-13T09:15,20.0"
    days = "time,sunrise (iso8601)\n2021-05-13,2021-05-12T19:40\n2021-05-14,2021-05-13T19:39"
    reading = read("\n\n".join([place, current, hours, days]), columns={"temp_air": "temperature_2m_era5"})
    assert "formats.one_of_tables" in codes(reading)
    assert_is(reading, TOKYO, CHIEF)
    with refused("timeline.daily_values"):
        read(f"{place}\n\n{days}")


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (lambda text: text[:-50], "formats.json_damaged"),
        (lambda text: text.replace('"hourly"', '"daily"'), "formats.json_lacks"),
        (lambda text: text.replace('"time": ["2021-05-12T15:00", ', '"time": ['), "formats.json_other_layout"),
    ],
)
def test_wrong_json_is_refused_with_its_cause(change, code):
    with refused(code):
        read(change(open_meteo_json(TOKYO)))


@pytest.mark.parametrize("map_variables", [True, False])
def test_pvlib_s_table_of_an_nsrdb_file_gives_what_the_file_does(map_variables):
    text = nsrdb(TOKYO).replace("Wind Direction", "Surface Albedo").replace("Wind Speed", "Other")
    frame, _ = pvlib.iotools.read_nsrdb_psm4(io.StringIO(text), map_variables=map_variables)
    reading = of_frame(frame)
    assert reading.origin.nature == "modelled"
    assert_is(reading, TOKYO, "temp_air pressure ghi dni dhi")
    with_option = of_frame(frame.iloc[:, 5:].assign(**{"IR(h)": 1}).rename(columns={"GHI": "ghi"}), stamps="end")
    assert with_option.origin.nature == "modelled" and with_option.remarks["ghi"].min() == Remark.ESTIMATED


def test_pvlib_s_tables_of_pvgis_are_modelled_and_put_under_their_sun():
    document = json.loads(pvgis_json(TOKYO))
    frame, _ = pvlib.iotools.read_pvgis_tmy(io.StringIO(json.dumps(document)), "json")
    reading = of_frame(frame)
    assert reading.origin.nature == "modelled"
    assert_is(reading, TOKYO, "temp_air pressure longwave_down")
    np.testing.assert_allclose(table_of(reading).ghi[2:-2], table_of(read(pvgis(TOKYO))).ghi[2:-2], atol=12)
    series, _ = pvlib.iotools.read_pvgis_hourly(io.StringIO(pvgis_series(TOKYO, 30)), "csv")
    assert set(of_frame(series).values) == {"temp_air", "wind_speed"}


def test_a_table_with_power_s_labels_opens_its_hours():
    frame = pd.DataFrame(json.loads(nasa_power_json(TOKYO))["properties"]["parameter"])
    frame = frame.set_axis(pd.to_datetime(frame.index, format="%Y%m%d%H", utc=True))
    assert_is(of_frame(frame.assign(ALLSKY_SFC_SW_DWN=frame.ALLSKY_SFC_SW_DWN / 0.0036)), TOKYO, CHIEF)
