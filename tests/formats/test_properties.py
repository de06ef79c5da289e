"""What holds for every reader and writer, on seeded random cases."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from ea_files import ea_binary, feed_records
from export_readers import READERS
from fuzzing import SAMPLES, damaged, read
from helpers import epw_text, jma_text, made_up_weather, write
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import eaplugin
from eaplugin import Remark, WeatherProvider
from eaplugin.weather import STEPS

seeded = settings(max_examples=8, deadline=None, derandomize=True, database=None)
firsts = st.dates(pd.Timestamp("1981-01-01").date(), pd.Timestamp("2025-12-28").date())
seeds, steps = st.integers(0, 2**32), st.sampled_from(STEPS)
encodings = st.sampled_from(["cp932", "utf-8", "utf-8-sig", "utf-16"])
line_ends = st.sampled_from(["\n", "\r\n", "\r"])
STATES = ["temp_air", "relative_humidity", "wind_direction"]


def assert_same(weather, table, columns, atol=0.011):
    frame = weather.frame()
    assert list(frame.index.tz_localize(None)) == list(table.index + pd.Timedelta(minutes=weather.step))
    assert_allclose(frame[columns], table[columns], atol=atol)


def days_from(day, count):
    """Return the first and the last of some days of a common year, as MM-DD. Day 0 is 1 January."""
    dates = pd.date_range(pd.Timestamp("2017-01-01") + pd.Timedelta(days=day), periods=count)
    return f"{dates[0]:%m-%d}", f"{dates[-1]:%m-%d}"


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_gives_whole_weather_or_one_line(tmp_path, tokyo, name):
    file, make = SAMPLES[name]
    path = tmp_path / file
    make(path)
    sound = path.read_bytes()
    assert read(name, path, tokyo.source)
    for seed in range(12):
        path.write_bytes(damaged(sound, seed))
        read(name, path, tokyo.source)  # it checks the weather, or the refusal
    path.write_bytes(sound[:7])
    assert not read(name, path, tokyo.source)


@seeded
@given(firsts, steps, seeds, st.integers(-65, 65), st.integers(-179, 179), encodings, line_ends)
def test_any_epw_is_read_at_its_times(first, step, seed, latitude, longitude, encoding, line_end):
    zone = round(longitude / 15)
    table = made_up_weather(first, 2, step, latitude, longitude, zone, seed)
    text = epw_text(table, f"東,-,-,made up,0,{latitude},{longitude},{zone},0").replace("\n", line_end)
    weather = WeatherProvider.from_file(write(Path("a.epw"), text, encoding), step)
    assert_same(weather, table, [*STATES, "wind_speed", "pressure", "precipitation"])
    assert_same(weather, table, ["ghi", "dni"], atol=1)


@seeded
@given(firsts, seeds, encodings, line_ends)
def test_any_download_is_read_at_its_times(first, seed, encoding, line_end):
    table = made_up_weather(first, 3, seed=seed)
    weather = WeatherProvider.from_file(write(Path("a.csv"), jma_text(table).replace("\r\n", line_end), encoding), 60)
    assert_same(weather, table, [*STATES, "precipitation"])
    assert_same(weather, table, ["ghi"], atol=1.5)


@seeded
@given(
    firsts, steps, seeds, encodings, st.sampled_from(",;\t"), st.sampled_from(["end", "start"]), st.integers(-11, 12)
)
def test_any_logger_s_table_is_read_at_its_times(first, step, seed, encoding, separator, stamps, zone):
    table = made_up_weather(first, 2, step, seed=seed).drop(columns="ghi_extra")
    times = table.index + pd.Timedelta(minutes=step if stamps == "end" else 0, hours=zone - 9)
    path = write(Path("a.csv"), table.set_axis(times.rename("日時")).to_csv(sep=separator), encoding)
    weather = WeatherProvider.from_file(path, step, station=3630, stamps=stamps, time_zone=f"{zone:+}")
    assert_same(weather, table, [*STATES, "wind_speed", "pressure", "precipitation", "ghi"])


@seeded
@given(firsts.filter(lambda first: first.year > 1990), seeds)
def test_any_feed_is_read_at_its_times(first, seed):
    table = made_up_weather(first, 1, 1, seed=seed)
    feed_records(table).tofile("a.bin")
    weather = WeatherProvider.from_file("a.bin", 1)
    assert_same(weather, table, [*STATES, "wind_speed", "precipitation"])
    assert_same(weather, table, ["ghi"], atol=0.1)


@pytest.mark.slow
@settings(seeded, max_examples=4)
@given(st.integers(2001, 2024), seeds, st.integers(0, 5), st.booleans())
def test_any_ea_binary_is_read_at_its_times(year, seed, block, newer):
    table = made_up_weather(f"{year}-01-01", 366 if year % 4 == 0 else 365, seed=seed)
    path = ea_binary(Path("a.bin"), table, year, block, newer=newer)
    assert_same(WeatherProvider.from_file(path, 60, station=3630), table, ["temp_air", "wind_direction"])


@pytest.mark.slow
@pytest.mark.parametrize("name", READERS)
@seeded
@given(day=st.integers(0, 362), more=st.integers(0, 2), step=steps, seed=seeds)
def test_any_export_holds_the_provider_s_values(tokyo, name, day, more, step, seed):
    weather = tokyo._with_seed(seed)._with_step(step)
    start, end = days_from(day, 1 + more)
    frame = weather.frame(start, end).tz_localize(None)
    file, read_back = READERS[name]
    with tempfile.TemporaryDirectory() as folder:
        table = read_back(eaplugin.export(weather, Path(folder) / file, format=name, start=start, end=end)[0])
    shared = [column for column in ("temp_air", "wind_speed", "ghi", "dni", "dhi") if column in table]
    assert list(table.index) == list(frame.index)
    assert_allclose(table[shared], frame[shared], atol=0.002)


@pytest.mark.parametrize(
    "name",
    [
        "epw",
        *(
            pytest.param(name, marks=pytest.mark.slow)
            for name in ("csv", "parquet", "ea-standard", "ea-extended", "ea-detailed")
        ),
    ],
)
@seeded
@given(day=st.integers(0, 364), step=steps, seed=seeds)
def test_any_export_that_can_be_a_source_comes_back_as_synthetic(tokyo, name, day, step, seed):
    weather = tokyo._with_seed(seed)._with_step(step)
    start, end = days_from(day, 2)
    (path,) = eaplugin.export(weather, "a.out", format=name, start=start, end=end)
    back = WeatherProvider.from_file(path, step)
    frame = weather.frame(start, end)
    assert_allclose(back.frame().temp_air, frame.temp_air, atol=0.051)
    assert_allclose(back.frame().precipitation, frame.precipitation, atol=0.001)
    assert back.frame().ghi.mean() == pytest.approx(frame.ghi.mean(), rel=0.005)
    assert np.all(back.remarks()[["temp_air", "ghi"]] == Remark.SYNTHESIZED) and "SYNTHETIC" in back.description
