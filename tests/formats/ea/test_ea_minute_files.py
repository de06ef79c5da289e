"""The minute CSVs against table 11.1 of Akasaka (2023): every column, unit and stamp, read and written."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from direct_formats import ORIGIN, SITE, file_of, job_of, read, refusal, request_of, stamps_of, weather_of, wrong_line
from ea_files import LABELS
from numpy.testing import assert_allclose

from eaplugin import InputError
from eaplugin.formats.ea.reader import READER
from eaplugin.formats.ea.writer import DETAILED_WRITER, EXTENDED_WRITER, STANDARD_WRITER
from eaplugin.ingest.reading import Holding, Preference
from eaplugin.physics import spectrum
from eaplugin.sources.station_lookup import find_station
from eaplugin.weather import Site

STANDARD = "30,-20,1010.5,-6.7,78.6,1.8,1800,2160,720,900,96,12,4.2,0.125,45"
EXTENDED = STANDARD + ",5000,2500,-9,51000,62000,20000,7000,4.5,6,38"
STATION = (
    "EA_StN=,460,札幌,DType=,EAD2020,Lat,43.06,Lon,141.328,StH,17,AnemoH,59.5,WvH,160,SDate,1,1,EDate,1,2,Records,60"
)


def lines_of(times=("1,1,12,1",), values=STANDARD, station=STATION, labels=None, title="A title"):
    labels = LABELS[5 : 6 + values.count(",")] if labels is None else labels
    return [title, station, ",".join([*LABELS[:5], *labels]), ",,,,,度", *(f"{time},4,{values}" for time in times)]


def at_step(per_hour):
    return STATION.replace("Records,60", f"Records,{per_hour}")


def test_every_column_is_read_with_its_unit_and_remark():
    reading = read(READER, lines_of(values=EXTENDED + ",1" * 9))
    observed = {
        "pressure": 101050,
        "temp_air": -6.7,
        "relative_humidity": 78.6,
        "ghi": 500,
        "wind_direction": 270,
        "wind_speed": 2.1,  # half of 4.2 m/s at 160 m
        "precipitation": 0.125,
        "sunshine_duration": 45,
    }
    estimated = {
        "dni": 600,
        "dhi": 200,
        "longwave_down": 250,
        "global_illuminance": 51000,
        "direct_illuminance": 62000,
        "diffuse_illuminance": 20000,
        "zenith_luminance": 7000,
        "precipitable_water": 0.45,
        "total_sky_cover": 6,
        "snow_depth": 38,
    }
    assert {name: column[0] for name, column in reading.values.items()} == pytest.approx(observed | estimated)
    remarks = {name: column[0] for name, column in reading.remarks.items()}
    assert remarks == dict.fromkeys(observed, 0) | dict.fromkeys(estimated, 5)
    assert reading.site == Site("札幌", 43.06, 141.328, 17, 9, country="JPN")
    assert stamps_of(reading) == ["2020-01-01 12:01"]
    origin = reading.origin
    assert (origin.nature, origin.typical, origin.ea_number, origin.notes) == ("given", False, 460, ())
    assert origin.japanese_holidays and origin.wind_minutes == 10


@pytest.mark.parametrize(("per_hour", "minutes_later"), [(30, 0), (12, 2), (1, 29)])
def test_radiation_moves_from_the_centred_window_but_rain_and_states_stay(per_hour, minutes_later):
    step = 60 // per_hour
    lines = lines_of([], station=at_step(per_hour), labels=["外気温", "降水量", "大気放射量"])
    lines += [f"1,1,{n * step // 60},{n * step % 60},4,{n},{n},{3.6 * (300 + n * step)}" for n in range(1, 8)]
    reading = read(READER, lines)
    assert reading.values["temp_air"][3] == reading.values["precipitation"][3] == 4
    # The radiation rises by 1 W/m2 a minute, and the interval is that many minutes earlier than the window.
    assert reading.values["longwave_down"][3] == pytest.approx(300 + 4 * step - minutes_later, abs=0.2)
    assert reading.origin.notes[0].code == "ea.recentred"


def test_columns_are_found_by_position_unless_their_labels_say_otherwise():
    for labels in ([], [label[:1] for label in LABELS[5:20]]):
        assert read(READER, lines_of(labels=labels)).values["temp_air"] == -6.7
    swapped = [*LABELS[5:8], "相对湿度", "外気温", *LABELS[10:20]]
    values = read(READER, lines_of(labels=swapped)).values
    assert (values["temp_air"], values["relative_humidity"]) == (78.6, -6.7)
    assert refusal(READER, lines_of(values="1,2,3")).values["columns"] == 8


def test_eaplugin_s_own_title_gives_the_nature_and_credit():
    reading = read(READER, lines_of(title="Ours. Credit: JMA [eaplugin-ea 1 observed dated synthesized 00000000]"))
    assert (reading.origin.nature, reading.origin.credit) == ("observed", "JMA")
    assert {column[0] for column in reading.remarks.values()} == {6}


@pytest.mark.parametrize(
    ("times", "typical"),
    [(["12,31,23,0", "1,1,0,0"], False), (["12,31,23,0", "12,31,23,60", "1,1,1,0", "1,1,2,0"], True)],
)
def test_rows_that_go_on_past_new_year_are_a_typical_year_s(times, typical):
    reading = read(READER, lines_of(times, station=at_step(1)))
    assert stamps_of(reading)[1] == "2021-01-01 00:00" and reading.origin.typical is typical


@pytest.mark.parametrize(
    ("time", "code"),
    [
        ("1,1,-1,60", "ea.bad_time"),
        ("1,1,12,-1", "ea.bad_time"),
        ("1,1,12,61", "ea.bad_time"),
        ("1,1,24,1", "ea.bad_time"),
        ("2,30,1,1", "ea.bad_date"),
        ("1,1,12,3", "ea.missing_rows"),
        ("1,1,12,2,0", "ea.long_row"),
        ("1,1,12", "ea.short_row"),
    ],
)
def test_a_wrong_row_is_refused_with_its_line(time, code):
    assert wrong_line(READER, lines_of(["1,1,12,1", time])) == (6, code)


def test_a_file_of_more_than_a_day_must_end_with_its_last_day():
    hours = [f"1,{day},{hour},0" for day in (1, 2, 3) for hour in range(1, 25)]
    without_days = at_step(1).replace("SDate,1,1,EDate,1,2,", "")
    for count, station in ((24, at_step(1)), (48, at_step(1)), (72, without_days)):
        assert len(read(READER, lines_of(hours[:count], station=station)).starts) == count
    for count, station in ((25, without_days), (72, at_step(1)), (72, at_step(1).replace("SDate,1,1", "SDate,1"))):
        assert wrong_line(READER, lines_of(hours[:count], station=station)) == (count + 4, "ea.ends_early")


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("EAD2020", "2020", "ea.bad_station_line"),
        ("札幌,DType=,", "", "ea.bad_station_line"),
        ("460", "x", "ea.bad_station_line"),
        ("Records,60", "Records,7", "ea.bad_station_line"),
        ("WvH,160,SDate,1,1,EDate,1,2,", "", "ea.bad_station_line"),
        ("43.06", "90.5", "ea.bad_position"),
        ("141.328", "180.5", "ea.bad_position"),
        ("StH,17", "StH,9000.5", "ea.bad_position"),
        ("StH,17", "StH,-500.5", "ea.bad_position"),
        ("WvH,160", "WvH,0", "ea.bad_position"),
        ("WvH,160", "WvH,1000.5", "ea.bad_position"),
    ],
)
def test_a_wrong_station_line_is_refused(old, new, code):
    message = refusal(READER, lines_of(station=STATION.replace(old, new)))
    assert (message.code, message.values["line"]) == (code, 2)


@pytest.mark.parametrize("numbers", ["90,180,9000,1,1000", "-90,-180,-500,1,0.5"])
def test_the_shortest_station_line_and_the_furthest_places(numbers):
    reading = read(READER, lines_of(station=f"EA_StN,460,'=A,pry1120,{numbers},60"))
    assert (reading.site.name, reading.site.elevation) == ("=A", float(numbers.split(",")[2]))
    assert reading.origin.typical and stamps_of(reading)[0].startswith("2017")


def test_how_far_the_station_s_line_and_the_first_row_are_looked_for():
    assert READER.recognises(file_of(["x"] * 19 + [STATION])) and not READER.recognises(file_of(["x"] * 20 + [STATION]))
    *header, row = lines_of()
    assert len(read(READER, [*header, *[",,,,1"] * 8, row]).starts) == 1
    assert refusal(READER, [*header, *[""] * 9, row]).code == "ea.no_rows"
    assert len(read(READER, [STATION, row]).starts) == 1


def test_the_data_folder_is_told_the_step_the_width_and_the_year():
    file = file_of(lines_of(["1,1,0,15", "1,1,0,30"], station=at_step(4)))
    assert READER.survey(file, request_of("Sapporo")) == Holding(Preference.MINUTE_FILE, (15, -20), {2020})
    assert READER.survey(file, request_of("Tokyo")) is None


COLUMNS = {
    "solar_elevation": 30.04,
    "solar_azimuth": 159.87,
    "pressure": 100012,
    "temp_air": 20.04,
    "relative_humidity": 50.12,
    "ghi": 500.2,
    "dni": 600.2,
    "dhi": 200.2,
    "longwave_down": 300.2,
    "wind_direction": 100,
    "wind_speed": 2.12,
    "precipitation": 0.1234,
    "sunshine_duration": 45.2,
    "dni_extra": 1400,
    "global_illuminance": 51000.2,
    "direct_illuminance": 62000.2,
    "diffuse_illuminance": 20000.2,
    "zenith_luminance": 7000.2,
    "total_sky_cover": 6.2,
    "snow_depth": 38.2,
}


def written(writer=STANDARD_WRITER, first="2021-05-01", days=1, step=30, path="out", weather=None, **options):
    """Return the file's path and lines."""
    job = job_of(weather_of(first, days, step, **(COLUMNS | (weather or {}))), **options)
    ((path, chunks),) = writer.files(job, Path(path)).items()
    return path, b"".join(chunks).decode("cp932").split("\r\n")


def test_every_column_is_written_with_its_unit_and_decimals():
    path, lines = written(EXTENDED_WRITER, wind_height=160.0, station=find_station("Tokyo"))
    assert path == Path("out/ExtEA_EAD2021_3630_2_1600_121_121.csv")
    assert lines[:3] == [
        "eaplugin weather in the EA Extended Format. Test. Credit: Somebody [eaplugin-ea 1 observed dated 00000000]",
        "EA_StN=,3630,東京,DType=,EAD2021,LatiN(deg.)=,35.69,LongiE(deg.)=,139.75,StH(m)=,25.0,AnemoH(m)=,35.3,"
        "WvH(m)=,160.0,SDate(M:D)=,5,1,EDate(M:D)=,5,1,Records(/h)=,2",
        ",".join(LABELS[:30]),
    ]
    assert lines[3].startswith(",,,,,度,度,hPa,℃,%,g/kg,kJ/(m2h),")
    cells = lines[4].split(",")
    # The vapour pressure is 1175 Pa: 7.4 g/kg, and a dew point of 9.3 C. A black body at 20.04 C gives 419.0 W/m2.
    assert ",".join(cells[:20]) == "5,1,0,30,7,30,-20.1,1000.1,20,50.1,7.4,1801,2161,721,1081,428,4,4.2,0.123,45"
    assert ",".join(cells[20:27]) == "5045,2526,9.3,51000,62000,20000,7000"
    assert 15 < float(cells[27]) < 21 and len(cells[27]) == 4 and cells[28:] == ["6", "38"]
    assert lines[-2].startswith("5,1,24,0,7,")


def test_the_spectral_bands_are_written_with_their_units_and_decimals(monkeypatch):
    names = [f"{band}_{part}" for band in ("par", "uva", "uvb") for part in ("global", "direct", "diffuse")]
    bands = {name: np.full(48, number + 0.1234) for number, name in enumerate(names)}
    monkeypatch.setattr(spectrum, "bands", lambda *_: bands)
    path, lines = written(DETAILED_WRITER)
    assert path.name.startswith("DetEA") and "not Igawa's own PAR" in lines[0] and lines[2] == ",".join(LABELS)
    assert ",".join(lines[4].split(",")[30:]) == "0.1,1.1,2.1,11.2,14.8,18.4,22044,25644,29244"


def test_night_calm_and_north():
    weather = {
        "solar_elevation": [-5, 0, 0.5] * 16,
        "wind_speed": [0.049, 0.05, 1] * 16,
        "wind_direction": [90, 5, 12] * 16,
    }
    rows = np.array([line.split(",") for line in written(weather=weather)[1][4:7]], float)
    assert rows.shape == (3, 20)
    assert_allclose(rows[:, [5, 6, 16]], [[0, 0, 0], [0, 0, 16], [0.5, -20.1, 1]])


@pytest.mark.parametrize(("japanese", "first_hour"), [(True, "0"), (False, "2")])
def test_a_holiday_s_first_hour_has_weekday_0(japanese, first_hour):
    weather = {"origin": replace(ORIGIN, japanese_holidays=japanese)}
    lines = written(first="2021-05-02", days=2, step=1, weather=weather)[1][4:]
    assert [lines[row].split(",")[4] for row in (0, 1440, 1499, 1500)] == ["1", first_hour, first_hour, "2"]


@pytest.mark.parametrize(
    ("site_name", "origin", "name", "station"),
    [
        ("Here", {"ea_number": 3630, "typical": True}, "TYP0000_3630", "3630,東京"),
        ("Here", {"ea_number": 3600}, "EAD2021_3600", "3600,Here"),
        ("3N 139E", {"typical": True, "nature": "synthetic"}, "SYN0000_0000", "0,3N 139E"),
    ],
)
def test_the_name_and_the_station_s_line(site_name, origin, name, station):
    weather = {"site": replace(SITE, name=site_name), "origin": replace(ORIGIN, **origin)}
    path, lines = written(first="2021-12-30", days=3, weather=weather, station=find_station("Tokyo"))
    assert path.name == f"StnEA_{name}_2_0100_364_001.csv" and lines[1].startswith(f"EA_StN=,{station},")
    assert "SDate(M:D)=,12,30,EDate(M:D)=,1,1," in lines[1]
    assert ("AnemoH(m)=,10.0," in lines[1]) == (station != "3630,東京")


def test_a_file_name_is_kept_and_what_does_not_fit_is_refused(tmp_path):
    (tmp_path / "v1.2").mkdir()
    assert written(path="a.csv")[0] == Path("a.csv") and written(path="v1.2")[0].parent == Path("v1.2")
    with pytest.raises(InputError, match="allow only Japan"):
        written(weather={"site": replace(SITE, utc_offset=8)})
    with pytest.raises(InputError, match="one year at most"):
        written(days=366, step=60)
