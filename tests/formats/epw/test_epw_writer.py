"""The written EPW, through other people's readers."""

import numpy as np
import pandas as pd
import pytest
from helpers import CHICAGO, epw_text, made_up_weather, needs_engine
from idfkit.weather.epw import load_epw
from numpy.testing import assert_allclose, assert_array_equal
from PySAM import Wfreader

from eaplugin import InputError, Remark, WeatherProvider
from eaplugin.formats.epw import writer

IDFKIT = {
    "temp_air": "dry_bulb_temperature",
    "temp_dew": "dew_point_temperature",
    "relative_humidity": "relative_humidity",
    "pressure": "atmospheric_station_pressure",
    "longwave_down": "horizontal_infrared_radiation_intensity_from_sky",
    "ghi": "global_horizontal_radiation",
    "dni": "direct_normal_radiation",
    "dhi": "diffuse_horizontal_radiation",
    "wind_speed": "wind_speed",
    "wind_direction": "wind_direction",
    "snow_depth": "snow_depth",
    "precipitation": "liquid_precipitation_depth",
}
PYSAM = {
    "temp_air": "tdry",
    "temp_dew": "tdew",
    "relative_humidity": "rhum",
    "ghi": "glob",
    "dni": "beam",
    "dhi": "diff",
    "wind_speed": "wspd",
    "wind_direction": "wdir",
}


def header(path):
    return [line.split(",") for line in path.read_text(encoding="utf-8").splitlines()[:8]]


@pytest.mark.parametrize(
    ("step", "start", "end"),
    [(1, "02-28", "03-01"), (5, "12-30", "01-02"), pytest.param(60, None, None, marks=pytest.mark.slow)],
)
def test_idfkit_agrees_on_times_and_values(leap_jma, step, start, end):
    weather = WeatherProvider.from_file(leap_jma, step)
    frame, file = weather.frame(start, end), load_epw(weather.to_epw("a.epw", start, end))
    rows = file.hours
    dates = pd.to_datetime({name: np.array(getattr(rows, name), int) for name in ("year", "month", "day")})
    ends = dates + pd.to_timedelta((np.array(rows.hour) - 1) * 60 + np.array(rows.minute), "min")
    assert_array_equal(ends, frame.index.tz_localize(None))
    assert file.data_period.records_per_hour == 60 // step
    assert (file.location.latitude, file.location.longitude, file.location.time_zone) == (35.6917, 139.75, 9)
    for ours, theirs in IDFKIT.items():
        assert_allclose(getattr(rows, theirs), frame[ours], atol=0.0051, err_msg=ours)
    assert_allclose(rows.global_horizontal_illuminance, frame.global_illuminance, atol=0.5)


@pytest.mark.slow
@pytest.mark.parametrize("step", [5, 60])
def test_pysam_agrees_on_times_and_values(tokyo, step):
    weather = tokyo._with_step(step)
    reader = Wfreader.new()
    reader.WeatherReader.file_name = str(weather.to_epw("a.epw"))
    reader.execute()
    theirs, frame = reader.Outputs.export(), weather.frame()
    starts = frame.index - pd.Timedelta(minutes=step)
    assert (theirs["step"], theirs["nrecords"], theirs["tz"]) == (step * 60, len(frame), 9)
    assert_array_equal([theirs["month"], theirs["day"], theirs["hour"]], [starts.month, starts.day, starts.hour])
    into_step = np.array(theirs["minute"]) - starts.minute.to_numpy()
    assert ((into_step >= 0) & (into_step <= step)).all()
    for ours, name in PYSAM.items():
        assert_allclose(theirs[name], frame[ours], atol=0.002, err_msg=ours)


def test_the_header_of_a_station(tokyo):
    location, design, weeks, ground, days, comment, credit, period = header(tokyo.to_epw("a.epw", "01-01", "01-31"))
    assert location == [
        "LOCATION",
        "Tokyo",
        "-",
        "JPN",
        "eaplugin SYNTHETIC",
        "47662",
        "35.6917",
        "139.75",
        "9",
        "25.2",
    ]
    assert design == ["DESIGN CONDITIONS", "0"]
    assert weeks[1] == "6" and len(weeks) == 26 and weeks[4][0] in "78" and weeks[12][:2] in ("1/", "2/")
    assert len(ground) == 50 and 0 < np.mean(np.array(ground[38:], float)) - 15.8 < 2  # the sun warms it above the air
    assert days[1:5] == ["No", "0", "0", "3"] and days[6::2] == ["1/1", "1/2", "1/9"]
    assert "SYNTHETIC" in comment[1] and "Japan Meteorological Agency" in credit[1]
    assert period == ["DATA PERIODS", "1", "12", "Data", "Sunday", "1/1", "1/31"]


@pytest.mark.slow
def test_the_header_of_a_leap_year(leap_jma):
    weather = WeatherProvider.from_file(leap_jma, 60)
    lines = header(weather.to_epw("a.epw"))
    assert lines[4][1] == "Yes" and lines[7][4] == "Wednesday"
    assert lines[4][4] == "18" and {"7/23", "7/24", "8/10", "5/6"} < set(lines[4])  # moved for the Olympics
    assert header(weather.to_epw("a.epw", "07-04", "07-05"))[7][4:] == ["Saturday", "7/4", "7/5"]


def test_southern_summer_is_in_january(from_text):
    table = made_up_weather("2021-01-01", 365, latitude=-33.9)
    weeks = header(from_text(epw_text(table, "South,-,AUS,-,0,-33.9,139.75,9,0")).to_epw("a.epw", "01-01", "01-01"))[2]
    assert weeks[2].startswith("Summer") and weeks[4].split("/")[0] in ("12", "1", "2")


@needs_engine
def test_a_source_s_header_is_kept(from_text):
    text = CHICAGO.read_text(encoding="latin-1").replace("No,0,0,0", "No,2nd Sunday in March,11/ 2,1,July 4th,7/ 4")
    kept = from_text(text).to_epw("a.epw", "01-01", "01-02").read_text(encoding="utf-8").splitlines()
    assert kept[1:5] == text.splitlines()[1:5]
    assert "NREL TMY Data Set" in kept[6]


def test_rain_codes_go_with_a_depth_and_only_then(leap_jma):
    lines = WeatherProvider.from_file(leap_jma, 1).to_epw("a.epw", "06-01", "06-09").read_text(encoding="utf-8")
    rows = [line.split(",") for line in lines.splitlines()[8:]]
    assert {len(row) for row in rows} == {35}
    assert {(row[26], row[27], float(row[33]) > 0) for row in rows} == {
        ("0", "919999999", True),
        ("9", "999999999", False),
    }


def test_an_export_read_back_is_the_same_and_no_more_observed(tokyo, leap_jma):
    for weather in (tokyo, WeatherProvider.from_file(leap_jma)):
        again = WeatherProvider.from_file(weather.to_epw("a.epw", "06-01", "06-05"))
        assert_allclose(again.frame()[list(IDFKIT)], weather.frame("06-01", "06-05")[list(IDFKIT)], atol=0.06)
        assert (again.remarks().ghi == Remark.SYNTHESIZED).all()
        assert (again.remarks().temp_air == weather.remarks("06-01", "06-05").temp_air).all()
        assert ("SYNTHETIC" in again.description) == (weather is tokyo)
        assert "Japan Meteorological Agency" in again.source.origin.credit


def test_users_text_stays_text(from_text):
    text = epw_text(made_up_weather("2021-05-01", 1), '"=cmd(), x",@a,JPN,-,0,35.69,139.75,9,25')
    assert header(from_text(text).to_epw("a.epw"))[0][1:3] == ["'=cmd(); x", "'@a"]


def test_only_eaplugin_s_own_files_are_replaced(tokyo, tmp_path):
    (tmp_path / "mine.epw").write_text("precious", encoding="utf-8")
    with pytest.raises(InputError, match="did not write it"):
        tokyo.to_epw("mine.epw")
    for _ in range(2):
        ours = tokyo.to_epw("ours.epw", "01-01", "01-02")
    ours.write_bytes(ours.read_bytes().replace(b"DESIGN CONDITIONS,0", b"DESIGN CONDITIONS,1"))
    with pytest.raises(InputError, match="has changed since"):
        tokyo.to_epw("ours.epw")
    assert (tmp_path / "mine.epw").read_text(encoding="utf-8") == "precious"
    with pytest.raises(InputError, match="is the source"):
        WeatherProvider.from_file(tokyo.to_epw("a.epw", "01-01", "01-02")).to_epw("a.epw")


def test_a_failed_export_leaves_what_was_there(tokyo, tmp_path, monkeypatch):
    before = tokyo.to_epw("a.epw", "01-01", "01-02").read_bytes()

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(writer, "_records", full)
    with pytest.raises(InputError, match="No space left"):
        tokyo.to_epw("a.epw")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]
