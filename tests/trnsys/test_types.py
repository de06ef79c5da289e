"""The files of Types 9, 99 and 3157, against values worked by hand."""

import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from export_jobs import job_of, lines_of
from export_readers import deck_of, type_3157
from numpy.testing import assert_allclose

import eaplugin
from eaplugin import InputError
from eaplugin.trnsys import type9, type99, type3157

DAYS = {"start": "07-20", "end": "07-22"}
FIRST_HOUR = 200 * 24


def test_type_9_s_deck_turns_a_row_into_trnsys_s_units():
    path = type9.WRITER.write(job_of("2021-01-01", dhi=200, dni=600), Path("a.txt"))[0]
    simulation, (mode, skipped, count, interval, *by_column, _, _), _ = deck_of(path)
    assert (simulation, mode, count, interval) == ([0, 24, 0.5], 6, 15, 0.5)
    row = np.loadtxt(path, skiprows=int(skipped))[0] * by_column[1::4]
    # A black body at 280 K is at 6.85 C, and 0.5 mm in 30 minutes is 1 mm/h.
    assert_allclose(row, [20.123, 52, 2, 90, 101325, 1800, 1080, 720, 2160, 6.85, 10, 50000, 1, 60, -45], atol=0.01)
    assert by_column[0::4] == [1, 1, 1, -1, 1, -1, -1, -1, -1, -1, 1, -1, -1, 1, -1]
    assert by_column[3::4] == [1, 1, 1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0]


def test_type_99_s_header_gives_the_place_and_the_first_row_s_end():
    lines = lines_of(type99.WRITER, job_of("2021-02-01", dhi=200), Path("a.99"))
    assert {"<longitude> -139.25", "<latitude> 35.5", "<gmt> 9", "<interval> 0.5", "<firsttime> 744.5"} <= set(lines)
    assert "<var> IBEAM_H <col> 1 <interp> 0 <add> 0 <mult> 1 <samp> -1" in lines
    assert_allclose(np.loadtxt(lines[-1:]), [300, 200, 20.123, 52, 2, 90, 101325, 6.85, 50000, 1], atol=0.01)


@pytest.mark.parametrize("name", ['a"b.txt', "a!.txt", "한.txt", "a.DCK"])
@pytest.mark.parametrize("writer", [type9.WRITER, type99.WRITER])
def test_a_name_that_a_deck_cannot_hold_is_refused(writer, name):
    with pytest.raises(InputError, match="deck"):
        writer.write(job_of(), Path(name))


@pytest.mark.parametrize("name", ["json.py", "numpy.py", "class.py", "東京.py", "weather.txt"])
def test_a_name_that_python_cannot_import_is_refused(name):
    with pytest.raises(InputError, match="name of a Python module"):
        type3157.WRITER.write(job_of(), Path(name))


@pytest.mark.parametrize(
    ("first", "days", "counted"),
    [("2020-02-27", 2, False), ("2020-02-28", 2, True), ("2020-03-01", 1, True), ("2021-03-01", 1, False)],
)
def test_hours_that_count_29_february_get_a_caution_in_the_file(first, days, counted):
    lines = lines_of(type9.WRITER, job_of(first, days), Path("a.txt"))
    assert any("count 29 February" in line for line in lines) == counted


def test_type_3157_turns_angles_the_shorter_way_and_starts_with_the_first_row():
    job = job_of("2021-01-01", step=60, wind_direction=[350, 30, 360, 0], solar_azimuth=[350, 30], ghi=[100, 200])
    weather_at = runpy.run_path(type3157.WRITER.write(job, Path("hours.py"))[0])["weather_at"]
    wind_direction, radiation, solar_azimuth = 3, 5, 14
    assert_allclose(weather_at(1.5, 0.5)[[wind_direction, solar_azimuth, radiation]], [10, -170, 720])
    assert [weather_at(hour, 1)[wind_direction] for hour in (3, 4)] == [360, 0]
    assert_allclose(weather_at(0, 1), weather_at(1, 1))


@pytest.mark.parametrize("minutes", [1, 2.5, 7.5, 20, 60])
def test_type_3157_gives_any_step_its_mean(tokyo, minutes):
    path = eaplugin.export(tokyo, "weather.py", **DAYS)[0]
    table = type_3157(path, FIRST_HOUR + 30, FIRST_HOUR + 42, minutes / 60)
    frame = tokyo.frame("07-20", "07-22")
    halves = frame.ghi.to_numpy().repeat(10)[30 * 120 : 42 * 120]
    assert_allclose(table.ghi, halves.reshape(-1, round(2 * minutes)).mean(axis=1), atol=0.02)
    times = 30 * 60 + minutes * np.arange(1, len(table) + 1)
    assert_allclose(table.temp_air, np.interp(times, 5 * np.arange(1, len(frame) + 1), frame.temp_air), atol=1e-3)
    with pytest.raises(ValueError, match="has weather from hour 4800 to 4872"):
        type_3157(path, FIRST_HOUR + 71, FIRST_HOUR + 73, 1)


def test_type_3157_goes_on_past_a_year_and_needs_only_numpy(tokyo):
    path = eaplugin.export(tokyo._with_step(30), "year.py")[0]
    assert_allclose(
        type_3157(path, 2 * 8760 - 24, 2 * 8760 + 24, 0.5).ghi,
        tokyo._with_step(30).frame("12-31", "01-01").ghi,
        atol=1e-6,
    )
    check = "import ast, sys, year; ast.parse(open('year.py').read(), feature_version=(3, 10)); year.weather_at(1, 1); "
    assert (
        subprocess.run(
            [sys.executable, "-c", check + "assert not {'eaplugin', 'pandas'} & set(sys.modules)"]
        ).returncode
        == 0
    )
