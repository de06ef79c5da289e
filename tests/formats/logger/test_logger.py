"""Whole files of loggers, read through the provider."""

import gzip

import numpy as np
import pandas as pd
import pytest
from helpers import cli, made_up_weather, write
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import eaplugin
from eaplugin import InputError, Remark, WeatherProvider

NAMES = ["temp_air", "relative_humidity", "ghi", "wind_speed", "wind_direction", "pressure", "precipitation"]


def logged(step=10, days=3, first="2021-05-13", **place):
    table = made_up_weather(first, days, step, **place)[NAMES]
    return table.set_axis((table.index + pd.Timedelta(minutes=step)).rename("time"))


TABLE = logged()
TEXT = TABLE.to_csv(lineterminator="\n")


@pytest.fixture
def read(from_text):
    def read_in_tokyo(text, step=10, encoding="utf-8", station=3630, **options):
        return from_text(text, step, encoding, station=station, **options)

    return read_in_tokyo


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    """The weather of `TEXT`, which every other spelling of it must give."""
    return WeatherProvider.from_file(write(tmp_path_factory.mktemp("plain") / "a.csv", TEXT), 10, station=3630).frame()


def spelled(form):
    return TABLE.to_csv(date_format=form)


def in_columns(*labels):
    parts = (TABLE.index.year, TABLE.index.month, TABLE.index.day, TABLE.index.hour, TABLE.index.minute)
    return pd.concat([pd.DataFrame(dict(zip(labels, parts, strict=True)), TABLE.index), TABLE], axis=1).to_csv(
        index=False
    )


@pytest.mark.parametrize(
    ("label", "ahead"),
    [
        ("Time (UTC+0)", 0),
        ("time_utc", 0),
        ('"Date Time, GMT-05:00"', -5),
        ("日時（JST）", 9),
        ("time [+05:30]", 5.5),
        ("time (Europe/Berlin)", 2),
        ("time (LST)", 9),
        ("time (YYYY/MM/DD)", 9),
    ],
)
def test_a_zone_in_the_time_s_label_counts(read, plain, label, ahead):
    text = TABLE.set_axis(TABLE.index + pd.Timedelta(hours=ahead - 9)).to_csv().replace("time", label, 1)
    assert_frame_equal(read(text).frame(), plain)


def test_a_named_column_keeps_the_unit_that_ends_its_label(read):
    table = TABLE.assign(wind_speed=TABLE.wind_speed * 3.6, temp_air=TABLE.temp_air * 1.8 + 32)
    columns = {"wind_speed": "Anemo km/h", "temp_air": "Ext_T_degF"}
    weather = read(table.rename(columns=columns).to_csv(), columns=columns)
    assert_allclose(weather.frame()[NAMES], TABLE, atol=0.006)
    channel = read(TEXT.replace("temp_air", "Sensor F"), columns={"temp_air": "Sensor F"})
    assert_allclose(channel.frame().temp_air, TABLE.temp_air, atol=0.006)


def test_minutes_may_be_stamped_half_way_through(read):
    table = logged(1, 1)
    weather = read(table.set_axis(table.index + pd.Timedelta(seconds=30)).to_csv(), 1)
    assert_allclose(weather.frame().temp_air, table.temp_air, atol=0.1)


@pytest.mark.slow
def test_an_export_never_comes_back_as_a_logger_s_observations(read, tmp_path, tokyo):
    for name in ("sam", "csv"):
        eaplugin.export(tokyo, f"{name}.txt", format=name, start="07-01", end="07-02")
    from_sam = WeatherProvider.from_file("sam.txt", tokyo.step, station=3630)
    assert (from_sam.remarks().temp_air == Remark.SYNTHESIZED).all() and "SYNTHETIC" in from_sam.description
    weather = read(pd.read_csv(tmp_path / "csv.txt", comment="#").to_csv(index=False), tokyo.step)
    assert (weather.remarks().temp_air == Remark.SYNTHESIZED).all() and "100.00% synthesized" in weather.description


@pytest.mark.parametrize(
    ("name", "value", "rows", "words"),
    [
        ("precipitation", 99.9, 3, "The first is 99.9 at 2021-05-14 00:10"),
        ("temp_air", -88.8, 3, "jumps by more than 15 K"),
        ("relative_humidity", 0, 3, "relative_humidity is 0"),
        ("ghi", 0, 144, "ghi is 0 throughout 1 day, first on 2021-05-14"),
    ],
)
def test_a_faulty_sensor_is_named(read, name, value, rows, words):
    table = TABLE.astype(float)
    table.iloc[144 : 144 + rows, NAMES.index(name)] = value
    assert words in " ".join(read(table.to_csv()).notes) and "not a measurement" not in " ".join(read(TEXT).notes)


def test_a_plain_table_needs_only_its_place(read, from_text):
    weather = read(TEXT)
    assert weather.frame().index[0] == pd.Timestamp("2021-05-13 00:10+09:00")
    assert_allclose(weather.frame()[NAMES], TABLE, atol=0.006)
    assert "10-minute values observed" in weather.description
    with pytest.raises(InputError, match=r"does not say where.*--site"):
        from_text(TEXT)


JAPANESE = "日時,外気温度（℃）,湿度[%],全天日射量(W/㎡),風速(m/s),風向,気圧,雨量(mm)"
VARIANTS = {
    "Japanese": (TEXT.replace(TEXT.split("\n")[0], JAPANESE), "cp932"),
    "English": (
        TEXT.replace(
            TEXT.split("\n")[0], "Timestamp,Air Temperature (°C),RH %,Solar Radiation,WS_ms_Avg,Wind Dir,BP,Rain"
        ),
        "latin-1",
    ),
    "upper": (TEXT.upper(), "utf-16"),
    "unmarked UTF-16": (TEXT, "utf-16-le"),
    "decimal comma": (TEXT.replace(",", ";").replace(".", ","), "utf-8-sig"),
    "tabs": (TEXT.replace(",", "\t").replace("\n", "\r"), "utf-8"),
    "title": ("Roof station, 2021\n\n" + TEXT.replace("\n", ",,\r\n\r\n"), "utf-8"),
    "row of units": (TEXT.replace("\n", "\nTS,degC,%,W/m2,m/s,deg,Pa,mm\n,Smp,Smp,Avg,Smp,Smp,Smp,Tot\n", 1), "utf-8"),
    "no name for the time": (TEXT.replace("time", "", 1), "utf-8"),
    "slashes": (spelled("%Y/%m/%d %H:%M"), "utf-8"),
    "day first": (spelled("%d.%m.%Y %H:%M:%S"), "utf-8"),
    "American": (spelled("%m/%d/%Y %I:%M:%S %p"), "utf-8"),
    "month's name": (spelled("%d-%b-%Y %H:%M"), "utf-8"),
    "two-digit year": (spelled("%y/%m/%d %H:%M"), "utf-8"),
    "kanji": (spelled("%Y年%m月%d日 %H時%M分"), "cp932"),
    "packed": (spelled("%Y%m%d%H%M"), "utf-8"),
    "date and time": (spelled("%Y-%m-%d@%H:%M").replace("@", ",").replace("time", "Date,Time", 1), "utf-8"),
    "parts": (in_columns("Year", "Month", "Day", "Hour", "Minute"), "utf-8"),
    "Japanese parts": (in_columns("年", "月", "日", "時", "分"), "cp932"),
    "24:00": (TEXT.replace("2021-05-14 00:00", "2021-05-13 24:00"), "utf-8"),
    "UTC": (TABLE.tz_localize("Asia/Tokyo").tz_convert("UTC").to_csv(date_format="%Y-%m-%dT%H:%M:%SZ"), "utf-8"),
    "named UTC": (TABLE.shift(-9, "h").rename_axis("time_utc").to_csv(), "utf-8"),
    "Excel's numbers": (
        TABLE.set_axis((TABLE.index - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1)).to_csv(),
        "utf-8",
    ),
    "jitter": (TABLE.set_axis(TABLE.index + pd.to_timedelta(np.arange(len(TABLE)) % 3 - 1, "s")).to_csv(), "utf-8"),
    "hPa": (TABLE.assign(pressure=TABLE.pressure / 100).to_csv(), "utf-8"),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_another_spelling_gives_the_same_weather(read, plain, name):
    text, encoding = VARIANTS[name]
    assert_frame_equal(read(text, encoding=encoding).frame(), plain)


def test_a_packed_file_and_a_dataframe_give_the_same_weather(plain, tmp_path):
    (tmp_path / "a.csv.gz").write_bytes(gzip.compress(TEXT.encode()))
    assert_frame_equal(WeatherProvider.from_file("a.csv.gz", 10, station=3630).frame(), plain)
    for frame in (TABLE, TABLE.reset_index(), TABLE.tz_localize("Asia/Tokyo").tz_convert("America/New_York")):
        assert_frame_equal(WeatherProvider.from_frame(frame, 10, station=3630).frame(), plain)


@pytest.mark.slow
def test_options_give_names_units_zone_and_stamps(read, tmp_path):
    odd = TABLE.assign(
        temp_air=TABLE.temp_air * 1.8 + 32, ghi=TABLE.ghi * 600 / 1e6, wind_speed=TABLE.wind_speed * 0.5**0.25
    )
    odd = odd.rename(columns={"temp_air": "CH1", "ghi": "CH2"}).shift(-550, "min").assign(battery=12.5)
    write(tmp_path / "odd.csv", odd.to_csv())
    named = ("--column", "temp_air=CH1", "--column", "ghi=CH2", "--unit", "temp_air=F", "--unit", "ghi=MJ/m2")
    clock = ("--time-zone", "UTC", "--stamps", "start", "--anemometer", 5)
    done = cli(
        "export", "--weather", "odd.csv", "--site", "35.69,139.75,25", *named, *clock, "--step", 10, "--out", "a.csv"
    )
    assert done.returncode == 0 and "battery" in done.stdout, done.stderr
    assert_allclose(pd.read_csv("a.csv", comment="#")[NAMES], TABLE, atol=0.006)


def test_daylight_saving_is_undone(read):
    table = logged(30, 4, "2021-10-29", latitude=55.8, longitude=12.5, zone=1)
    local = table.tz_localize("Etc/GMT-1").tz_convert("Europe/Copenhagen").tz_localize(None).to_csv()
    weather = read(local, 30, station=None, site=(55.8, 12.5, 50), time_zone="Europe/Copenhagen")
    assert weather.site.utc_offset == 1
    assert_allclose(weather.frame().temp_air, table.temp_air)
    with pytest.raises(InputError, match=r"line 101: The time repeats.*--time-zone"):
        read(local, station=None, site=(55.8, 12.5, 50))


def test_the_sun_tells_stamps_that_open_their_hours_and_a_wrong_zone(read):
    hours = logged(60, 20)
    opening = read(hours.shift(-1, "h").to_csv(), 60)
    assert "each stamp is the start of its interval, so" in " ".join(opening.notes)
    assert_frame_equal(opening.frame(), read(hours.to_csv(), 60).frame())
    with pytest.raises(InputError, match=r"about 5[345]\d minutes before the sun.*--time-zone"):
        read(TABLE.shift(-9, "h").to_csv())


def test_measured_parts_longwave_and_illuminance_are_kept(read):
    table = made_up_weather("2021-05-13", 2, 10).drop(columns="ghi_extra").shift(10, "min").rename_axis("time")
    table = table.assign(lw_down=321.0 + table.temp_air, illuminance=table.ghi * 95)
    weather = read(table.to_csv())
    assert_allclose(weather.frame()[["dni", "dhi", "longwave_down"]], table[["dni", "dhi", "lw_down"]], atol=0.01)
    assert_allclose(weather.frame().global_illuminance, table.illuminance, atol=1)
    assert (weather.remarks().global_illuminance == Remark.OBSERVED).all()


@pytest.mark.parametrize(("interval", "step", "remark"), [("20s", 1, 0), ("7min", 10, 1), ("180min", 60, 1)])
def test_any_regular_interval_keeps_its_energy_and_its_clock(read, interval, step, remark):
    minutes = logged(1, 7)
    minutes = minutes.assign(
        temp_air=np.linspace(0, 30, len(minutes)), ghi=minutes.ghi.rolling(60, center=True, min_periods=1).mean()
    )
    thirds = minutes.reindex(
        pd.date_range("2021-05-13 00:00:20", minutes.index[-1], freq="20s", name="time"), method="bfill"
    )
    rows = thirds.resample(interval, closed="right", label="right")
    table = rows.last().assign(ghi=rows.ghi.mean(), precipitation=rows.precipitation.sum() / 3)
    source = read(table.to_csv()).source
    assert source.step == step and source.remarks.temp_air.iloc[51] == remark
    assert source.table.ghi.mean() == pytest.approx(minutes.ghi.mean(), rel=0.005)
    assert source.table.precipitation.sum() == pytest.approx(minutes.precipitation.sum(), rel=0.001)
    assert_allclose(source.table.temp_air.iloc[3:], minutes.temp_air.iloc[step - 1 :: step].iloc[3:], atol=0.003)


def test_missing_codes_and_compass_points(read):
    table = TABLE.astype(object).assign(wind_direction="nnw")
    table.iloc[100, 0], table.iloc[101, 1], table.iloc[102, 3] = -9999, "NAN", "---"
    weather = read(table.to_csv())
    assert weather.frame().temp_air.min() > 10 and weather.remarks().temp_air.iloc[100] == Remark.LONG_GAP
    assert weather.frame().wind_direction.iloc[0] == 337.5


LINES = TEXT.splitlines()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n".join([*LINES[:20], LINES[19], *LINES[20:]]), "line 21: The time repeats"),
        ("\n".join([*LINES[:20], LINES[21], LINES[20], *LINES[22:]]), "line 22: The time repeats"),
        (TEXT[:-25], "line 433: The row is cut short"),
        (TEXT.replace(LINES[9], LINES[9] + ",1"), "line 10: The row has more values"),
        (TEXT.replace(LINES[9], LINES[9] + "\0\1"), "not a text file"),
        (TEXT.replace(LINES[9], LINES[9].replace(",", ",x", 1)), "line 10: 'temp_air' should be a number"),
        (spelled("%j of %Y %H:%M"), "line 2: The time should be like"),
        (
            logged(10, 1, "2021-05-03").iloc[:-1].to_csv(date_format="%d/%m/%Y %H:%M"),
            "day and month cannot be told apart",
        ),
        (TEXT.replace("pressure", "temperature"), "both 'temp_air' and 'temperature'"),
        (TEXT.replace("ghi", "ghi [BTU]"), "not a known unit"),
        (TABLE.assign(ghi=TABLE.ghi / 1000).to_csv(), "may be W/m2, kW/m2 or MJ/m2"),
        (TABLE.assign(temp_air=TABLE.temp_air * 1.8 + 32).to_csv(), "may be C or F"),
        (TABLE.iloc[143::144].to_csv(), "has daily values"),
        (TABLE.drop(columns="relative_humidity").to_csv(), "no humidity.*--fill-from"),
    ],
    ids=lambda value: value[:25] if len(value) < 60 else "",
)
def test_what_is_wrong_or_ambiguous_is_named(read, text, message):
    with pytest.raises(InputError, match=f"source.txt.*{message}"):
        read(text)


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as stream:
        stream.truncate(5 << 30)
    with pytest.raises(InputError, match=r"huge\.csv is larger than the 4 GiB"):
        WeatherProvider.from_file("huge.csv")
    (tmp_path / "huge.csv").unlink()


@pytest.mark.slow
def test_some_elements_can_be_laid_over_a_station_s_year(read, tokyo):
    weather = read(TABLE[["temp_air"]].to_csv(), 10, overlay=True)
    assert weather.source.days == 365 and "SYNTHETIC" in weather.description
    assert_allclose(weather.frame("05-13", "05-15").temp_air, TABLE.temp_air)
    remarks = weather.remarks("05-13", "05-16")
    assert set(remarks.temp_air[:432]) == {0} and set(remarks.temp_air[432:]) | set(remarks.wind_speed) == {6}
    assert weather.at("08-01 14:00").temp_air == pytest.approx(tokyo.at("08-01 14:00").temp_air, abs=0.01)


def test_a_provider_s_own_frame_does_not_come_back_as_observed(tokyo):
    again = WeatherProvider.from_frame(tokyo.frame("07-01", "07-02"), station=3630)
    assert "SYNTHETIC" in again.description and (again.remarks().temp_air == Remark.SYNTHESIZED).all()
