"""Weather in zip archives and workbooks, and the limits on what packed files may hold."""

import contextlib
import datetime as dt
import gzip
import io
import tempfile
import tracemalloc
import zipfile
from pathlib import Path

import pytest
from containers import sheet_xml, workbook, zipped
from helpers import epw_text, jma_text, made_up_weather
from hypothesis import given, settings
from hypothesis import strategies as st
from ingest_inputs import refused
from logger_layouts import MAKERS, TRUTH, assert_true, codes_of, ingested

EPW = epw_text(made_up_weather("2021-07-19", 4, seed=3))
HOUR = dt.timedelta(hours=1)
MIB = 2**20


def rows_of(truth):
    ends = (truth.index + HOUR).to_pydatetime()
    return [["日時", "気温(℃)", "湿度(%)"], *zip(ends, truth.temp_air, truth.relative_humidity, strict=True)]


@pytest.mark.parametrize("folder", ["", "JPN_Tokyo/", "a\\b\\", "../../", "/"])
def test_the_epw_of_a_weather_site_s_zip_is_read_and_nothing_is_written(tmp_path, folder):
    files = {"a.ddy": "Site:Location,x;", "a.wea": "place x\n", "a.stat": "Statistics", "a.EPW": EPW}
    files = {folder + name: content for name, content in files.items()} | {"__MACOSX/._a.epw": b"\0\5"}
    weather = ingested(zipped(files), "site.zip")
    assert_true(weather, "thgwdpr")
    assert [path.name for path in tmp_path.iterdir()] == ["site.zip"]
    assert weather.origin.files == (tmp_path / "site.zip",)


def test_the_files_of_a_zip_are_joined_and_unknown_ones_are_named():
    files = {"1.csv": jma_text(TRUTH[:48]).encode("cp932"), "2.csv": jma_text(TRUTH[48:]), "notes.txt": "Thank you."}
    weather = ingested(zipped(files), "a.zip")
    assert_true(weather, "thr")
    assert "containers.unknown_parts" in codes_of(weather)


def test_a_zip_that_cannot_be_used_says_why():
    with refused("containers.no_usable_part", "notes.txt"):
        ingested(zipped({"notes.txt": "Thank you."}), "a.zip")
    with refused("containers.empty"):
        ingested(zipped({}), "a.zip")
    with refused("containers.damaged", "a.zip"):
        ingested(zipped({"a.epw": EPW})[:-30], "a.zip")
    with refused("containers.other_method"):
        ingested(zipped({"a.epw": EPW}, zipfile.ZIP_BZIP2), "a.zip")
    with refused("containers.too_many_files"):
        ingested(zipped({f"{number}.csv": "" for number in range(2001)}), "a.zip")


def test_the_sheet_with_the_table_is_found_below_its_title():
    sheets = {
        "表紙": [["屋上の観測"], ["担当", "設備課"]],
        "日別": [["日付", "気温(℃)"], *([dt.datetime(2021, 7, day), 25 + day / 10] for day in range(19, 23))],
        "時別": [[], [None, "屋上の観測"], [], *([None, *row] for row in rows_of(TRUTH))],
    }
    weather = ingested(workbook(sheets), "roof.xlsx")
    assert_true(weather, "th")
    assert weather.origin.name == "roof.xlsx [時別]" and "containers.part_not_used" in codes_of(weather)


def test_a_workbook_in_a_zip_with_dates_and_times_to_24_00():
    rows = [[start.normalize(), (start.hour + 1) * HOUR, value] for start, value in TRUTH.temp_air.items()]
    book = workbook({"A": [["Date", "Time", "Temp (C)"], *rows]})
    assert_true(ingested(zipped({"data/a.xlsx": book}), "a.zip"), "t")


def test_a_wrong_cell_is_named_by_its_sheet_and_row():
    rows = rows_of(TRUTH)
    rows[9] = [rows[9][0], "warm", 50]
    with refused("text.not_a_number", r"a\.xlsx \[July\], line 10.*warm"):
        ingested(workbook({"July": rows}), "a.xlsx")
    with refused("containers.workbook_unreadable"):
        ingested(zipped({"xl/workbook.xml": "<"}), "a.xlsx")


def test_a_cell_far_from_the_table_is_refused_before_the_sheet_is_loaded():
    far = '<row r="1000000"><c r="XFD1000000"><v>1</v></c></row></sheetData>'
    with refused("containers.too_many_cells"):
        ingested(workbook({"A": sheet_xml(rows_of(TRUTH)).replace("</sheetData>", far)}), "a.xlsx")


def _endless_gzip():
    return gzip.compress(b"time,temp\n") + gzip.compress(b"2021-07-19 01:00,20\n" * MIB) * 4


def _endless_zip(name):
    stream = io.BytesIO(workbook({}) if name.startswith("xl") else b"")
    with (
        zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open(name, "w") as file,
    ):
        file.writelines([b" " * MIB] * 70)
    return stream.getvalue()


@pytest.mark.slow
@pytest.mark.parametrize(
    "make", [_endless_gzip, lambda: _endless_zip("a.csv"), lambda: _endless_zip("xl/sharedStrings.xml")]
)
def test_too_much_unpacked_content_is_refused_without_holding_it(make):
    content = make()
    ingested(MAKERS["T&D"].text())  # so that no import is counted
    tracemalloc.start()
    try:
        with refused("text.too_large_unpacked", "64 MiB"):
            ingested(content, "large")
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 48 * MIB


@settings(max_examples=5, deadline=None, derandomize=True, database=None)
@given(st.dates(dt.date(1950, 1, 1), dt.date(2040, 1, 1)), st.integers(0, 2**32), st.integers(0, 20), st.booleans())
def test_any_table_is_read_back_from_any_place_in_a_workbook(first, seed, margin, is_zipped):
    truth = made_up_weather(first, 2, seed=seed)
    book = workbook({"A": [[]] * margin + [[None] * margin + list(row) for row in rows_of(truth)]})
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(Path(folder)):
        assert_true(ingested(zipped({"a.xlsx": book}) if is_zipped else book), "th", truth)


def test_of_two_sheets_with_the_same_period_the_finer_is_used():
    fine = made_up_weather("2021-07-19", 4, 10).shift(freq="-50min")  # rows_of adds an hour
    weather = ingested(workbook({"時別": rows_of(TRUTH), "10分値": rows_of(fine)}), "a.xlsx")
    assert weather.step == 10 and weather.table.temp_air.tolist() == pytest.approx(fine.temp_air.tolist())
    assert "containers.finer_sheet" in [note.code for note in weather.origin.notes]
