import numpy as np
import pandas as pd
import pytest
from ea_files import ea_binary, ea_csv, feed_records, printed, station_info, vendor_epw
from helpers import SHARED, made_up_weather, needs_shared, write
from numpy.testing import assert_allclose

from eaplugin import InputError, Remark, WeatherProvider
from eaplugin.formats.jma.feed import JmaFeed
from eaplugin.ingest.reading import InputFile

TO_10_M = (10 / 20) ** 0.25


@pytest.fixture(scope="module")
def centred():
    """A year of hours whose irradiance is centred on the stamp, and the half hours that it was made of."""
    halves = made_up_weather("2010-01-01", 365, 30)
    smooth = halves.ghi_extra * 0.5 * (1 + 0.3 * np.sin(np.arange(len(halves)) / 9))
    table = made_up_weather("2010-01-01", 365).assign(ghi=np.roll(smooth, -1).reshape(-1, 2).mean(axis=1))
    return table.assign(temp_air=table.temp_air - 12, precipitation=table.precipitation.round()), smooth


@pytest.mark.parametrize("number", [2, 3, 4])
def test_the_printed_rows_read_back_at_their_clock_times(from_text, number):
    rows = printed(number)
    weather = from_text(ea_csv(rows), 15, "cp932")
    frame = weather.frame("01-01 00:00", "01-01 10:45")
    assert frame.index[0] == pd.Timestamp("2020-01-01 00:15+09:00") and len(frame) == len(rows)
    assert_allclose(frame[["temp_air", "relative_humidity", "precipitation"]], rows[["temp_C", "rh_pct", "precip_mm"]])
    assert_allclose(frame.pressure, rows.pressure_hPa * 100)
    assert_allclose(frame.wind_direction, rows.wind_dir_16 * 22.5)
    assert_allclose(frame.wind_speed, rows.wind_speed_m_s * TO_10_M, atol=0.005)
    # A row's window has 8 minutes up to its stamp and 7 after it.
    overlap = (8 * rows.ghi_kJ_m2h + 7 * rows.ghi_kJ_m2h.shift(fill_value=0)) / 15 / 3.6
    assert_allclose(frame.ghi, overlap, rtol=0.03, atol=1.3)
    assert_allclose(frame.longwave_down, rows.longwave_down_kJ_m2h / 3.6, atol=1.2)
    assert (weather.remarks().ghi.iloc[32:43] == Remark.OBSERVED).all() and weather.remarks().dni.iloc[
        40
    ] == Remark.ESTIMATED
    assert any("no whole day" in note for note in weather.notes) and any("centred" in note for note in weather.notes)
    if number > 2:
        assert frame.diffuse_illuminance.iloc[-2] == pytest.approx((16852 * 8 + 16325 * 7) / 15, rel=0.02)
        assert_allclose(frame.snow_depth, rows.snow_depth_cm)


@pytest.mark.parametrize("extraterrestrial", [True, False])
def test_the_vendor_s_printed_epw_rows_are_moved_an_hour_later(from_text, extraterrestrial):
    rows = printed(5) if extraterrestrial else printed(5).assign(etr_horizontal_W_m2=9999)
    weather = from_text(vendor_epw(rows), 15)
    frame = weather.frame("01-01 07:00", "01-01 12:00")
    assert_allclose(frame[["temp_air", "longwave_down"]], rows[["temp_C", "longwave_down_W_m2"]], atol=0.01)
    assert_allclose(frame[["ghi", "dni"]][1:], rows[["ghi_W_m2", "dni_W_m2"]][1:], atol=0.01)
    assert_allclose(frame.wind_speed, rows.wind_speed_m_s * TO_10_M, atol=0.005)
    assert "an hour early" in " ".join(weather.notes) and "from 20 m to 10 m" in " ".join(weather.notes)


def whole_days(count):
    day = pd.concat([printed(2)] * 3).iloc[:96].assign(ghi_kJ_m2h=0, dni_kJ_m2h=0, dhi_kJ_m2h=0)
    day[["hour", "minute"]] = np.column_stack(divmod(np.arange(15, 1441, 15), 60))
    return pd.concat(day.assign(day=number + 1) for number in range(count))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda rows: rows.iloc[:200], "line 204: The rows end before"),
        (lambda rows: rows.iloc[:192], "line 196: The rows end before"),
        (lambda rows: pd.concat([rows.iloc[:9], rows.iloc[8:]]), "line 14: .he time repeats"),
        (lambda rows: pd.concat([rows.iloc[:9], rows.iloc[10:]]), "line 14: Rows are missing"),
        (lambda rows: rows.assign(minute=rows.minute.replace(15, 16)), "line 5: .he time is not on the file's step"),
    ],
)
def test_a_damaged_ea_csv_is_refused_with_its_line(from_text, change, message):
    assert from_text(ea_csv(whole_days(3), last="1,3")).source.days == 3
    with pytest.raises(InputError, match=message):
        from_text(ea_csv(change(whole_days(3)), last="1,3"))


def test_a_standard_year_is_typical_and_dated_2017(from_text):
    source = from_text(ea_csv(whole_days(2), "PRY1120", "1,2")).source
    assert source.origin.typical and source.first_day.year == 2017


@pytest.mark.parametrize(("name", "elevation"), [("EAD2010.wea", 0), ("EAD2010.wea2", 252), ("renamed.bin", 25)])
def test_the_binaries_give_hours_that_end_at_the_stamp(tmp_path, centred, name, elevation):
    table, halves = centred
    path = ea_binary(tmp_path / name, table, 2010, newer=bool(elevation), elevation=elevation)
    weather = WeatherProvider.from_file(path, 60, station="東京")
    hours, remarks = weather.source.table, weather.source.remarks
    assert hours.index[0] == pd.Timestamp("2010-01-01 01:00+09:00") and len(hours) == 8760
    assert weather.site.elevation == pytest.approx(25, abs=0.3) and not weather.source.origin.typical
    assert table.temp_air.min() < -5
    assert_allclose(
        hours[["temp_air", "wind_direction", "precipitation"]],
        table[["temp_air", "wind_direction", "precipitation"]],
        atol=1e-9,
    )
    assert_allclose(
        hours.relative_humidity, table.relative_humidity, atol=0.01 if elevation else 3
    )  # 0.1 g/kg is 3 % at -9 C
    assert_allclose(hours.wind_speed, table.wind_speed * (1 if elevation else (10 / 6.5) ** 0.25))
    truth = halves.to_numpy().reshape(-1, 2).mean(axis=1)
    assert np.abs(hours.ghi - truth).mean() < 1.5 < 15 < np.abs(table.ghi - truth).mean()
    assert (remarks.temp_air == Remark.OBSERVED).all() and (remarks.longwave_down == (0 if elevation else 5)).all()


@pytest.mark.slow
def test_any_station_of_a_wea_is_found_through_its_station_list(tmp_path, centred):
    path = ea_binary(tmp_path / "RWY0110.wea", centred[0], 110, 359, 3600, digit=[4, 2, 2, 2, 3, 3, 0, 4])
    with pytest.raises(InputError, match="Put its StnInfo file beside it"):
        WeatherProvider.from_file(path, station=3600)
    with pytest.raises(InputError, match="holds 361 stations"):
        WeatherProvider.from_file(path)
    (tmp_path / "StnInfo2010.dat").write_bytes(station_info(3600, 360, "八王子", "35400", "139190", 123))
    weather = WeatherProvider.from_file(path, station="八王子")
    assert (weather.site.latitude, weather.site.longitude, weather.site.elevation) == pytest.approx(
        (35.6667, 139.3167, 123), abs=1e-4
    )
    assert weather.source.origin.typical
    assert weather.source.remarks[["temp_air", "ghi", "wind_speed"]].iloc[12].tolist() == [1, 5, 2]
    path.write_bytes(path.read_bytes()[:-5000])
    with pytest.raises(InputError, match=r"RWY0110\.wea is cut short"):
        WeatherProvider.from_file(path, station=3600)


@pytest.mark.slow
def test_the_data_folder_s_standard_year_comes_before_the_normal_year(tmp_path, centred, monkeypatch):
    ea_binary(tmp_path / "data" / "deep" / "RWY0110.wea", centred[0], 110)
    ea_binary(tmp_path / "data" / "EAD2010.wea", centred[0], 2010)
    write(tmp_path / "data" / "readme.txt", "Not weather.")
    assert "RWY0110" in WeatherProvider.from_station(3630, data_dir="data").description
    monkeypatch.setenv("EAPLUGIN_DATA", "data")
    assert "EAD2010" in WeatherProvider.from_station(3630, year=2010).description
    assert "SYNTHETIC" in WeatherProvider.from_station("Naha").description


@pytest.mark.slow
def test_minute_files_come_first_in_the_data_folder(tmp_path, centred):
    ea_binary(tmp_path / "EAD2010.wea", centred[0], 2010, 45, 460)
    hours = whole_days(1).query("minute == 0")
    year = pd.concat(hours.assign(month=day.month, day=day.day) for day in pd.date_range("2010-01-01", "2010-12-31"))
    write(tmp_path / "StnEA_part.csv", ea_csv(whole_days(2), "EAD2010", "1,2"), "cp932")
    partly = WeatherProvider.from_station(460, year=2010, data_dir=tmp_path)
    assert "EAD2010.wea" in partly.description and "only part" in " ".join(partly.notes)
    write(tmp_path / "StnEA_whole.csv", ea_csv(year, "EAD2010", per_hour=1), "cp932")
    assert "StnEA_whole" in WeatherProvider.from_station(460, year=2010, data_dir=tmp_path).description


def test_feed_records_in_many_files_make_one_record(tmp_path):
    table = made_up_weather("2024-10-30", 1, 1)
    records, others = feed_records(table), feed_records(table.assign(temp_air=0.0), 412)
    records[700, 151] = 40  # a bad flag on the temperature
    for hour in range(24):
        rows = slice(60 * hour, 60 * hour + 60)
        (tmp_path / f"{hour:02}.bin").write_bytes(np.hstack([others[rows], records[rows]]).tobytes())
    weather = WeatherProvider.from_file(tmp_path, 1, station="Tokyo")
    frame = weather.frame()
    assert frame.index[0] == pd.Timestamp("2024-10-30 00:01+09:00")
    names = ["temp_air", "wind_speed", "wind_direction", "precipitation", "ghi"]
    assert_allclose(np.delete(frame[names], 700, axis=0), np.delete(table[names], 700, axis=0), atol=0.09)
    assert weather.remarks().temp_air.iloc[700] == Remark.SHORT_GAP
    with pytest.raises(InputError, match="47412, 47662"):
        WeatherProvider.from_file(tmp_path)
    with pytest.raises(InputError, match="record 2 is cut short"):
        WeatherProvider.from_file(write(tmp_path / "cut.bin", records.tobytes()[:300].decode("latin-1"), "latin-1"))


@needs_shared
def test_the_real_feed_record_equals_jma_s_hourly_table():
    path = next((SHARED / "data" / "jma_minute_feed").glob("*_662.bin"))
    record = JmaFeed(InputFile.on_disk(path)).read(47662)
    hourly = WeatherProvider.from_file(SHARED / "data" / "jma_hourly" / "tokyo_2024.csv", 60).at("10-30 09:00")
    assert np.datetime64(int(record.starts[0]) + 1, "m") == np.datetime64("2024-10-30T09:00")
    for name in ("temp_air", "relative_humidity", "wind_speed"):
        assert record.values[name][0] == pytest.approx(hourly[name], abs=0.01)
    with pytest.raises(InputError, match="only 1 minute"):
        WeatherProvider.from_file(path)
