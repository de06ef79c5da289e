"""eaplugin's own CSV and Parquet: what they hold, and what is read back."""

import dataclasses
import datetime as dt
import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
from export_jobs import SITE, job_of
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import eaplugin
from eaplugin import InputError, Remark, WeatherProvider
from eaplugin.formats.own_tables import contents, csv_file, parquet_file
from eaplugin.ingest.reading import InputFile, Layout
from eaplugin.provenance import Origin
from eaplugin.sources.place import Place
from eaplugin.sources.user_files import read_input

BOTH = pytest.mark.parametrize("module", [csv_file, parquet_file], ids=["csv", "parquet"])


def written(module, job=None):
    return module.WRITER.write(job or job_of(), Path("a.out"))[0]


def read(content):
    return read_input(InputFile.in_memory("a.out", content), Place(), Layout())


def read_edited(pattern, replacement, job=None):
    """Read a CSV in which a pattern has been replaced."""
    text, count = re.subn(pattern, replacement, written(csv_file, job).read_text(encoding="utf-8"), flags=re.MULTILINE)
    assert count
    return read(text.encode())


def minutes(stamp):
    return int(np.datetime64(stamp, "m").astype(int))


@BOTH
@pytest.mark.parametrize(
    ("zone", "offset"),
    [(9.0, "+09:00"), (0.0, "+00:00"), (-3.5, "-03:30"), (0.5, "+00:30"), (-5.0, "-05:00"), (5.75, "+05:45")],
)
def test_times_end_their_intervals_in_any_zone(module, zone, offset):
    site = dataclasses.replace(SITE, utc_offset=zone)
    path = written(module, job_of(days=2, site=site))
    if module is csv_file:
        assert pd.read_csv(path, comment="#").time[0] == f"2021-03-04T00:30:00{offset}"
    else:
        first = pd.read_parquet(path).time[0]
        assert first == pd.Timestamp(f"2021-03-04T00:30{offset}")
        assert first.utcoffset() == dt.timedelta(hours=zone if zone.is_integer() else 0)
    reading = read(path.read_bytes())
    assert reading.starts.tolist() == list(range(minutes("2021-03-04"), minutes("2021-03-06"), 30))
    assert (reading.site, reading.step) == (site, 30)
    assert reading.values["temp_air"].tolist() == [20.12345] * 96


@BOTH
@pytest.mark.parametrize("holidays", [True, False])
def test_the_origin_comes_back(module, holidays):
    origin = Origin("a.out", "given", "=Someone, Ltd. 東京", japanese_holidays=holidays)
    path = written(module, job_of(origin=origin, temp_air=[1, np.nan]))
    reading = module.READER.read(InputFile.on_disk(path), None)
    assert reading.origin == dataclasses.replace(origin, finished=True)
    assert_allclose(reading.values["temp_air"][:2], [1, np.nan])


@BOTH
@pytest.mark.parametrize("typical", [True, False])
def test_a_year_that_is_exported_across_new_year_is_read_as_a_typical_period(module, typical):
    origin = Origin("a", "observed", "the test", typical)
    reading = read(written(module, job_of("2017-01-01", 365, 60, origin=origin, order=[364, 0])).read_bytes())
    assert reading.starts.tolist() == list(range(minutes("2017-12-31"), minutes("2018-01-02"), 60))
    assert reading.origin.typical and reading.origin.nature == "observed"
    assert [note.code for note in reading.origin.notes] == ([] if typical else ["own_tables.starts_year_again"])


def test_a_year_from_april_starts_again_in_april():
    reading = read(written(csv_file, job_of("2019-04-01", 366, 60, order=[365, 0])).read_bytes())
    assert reading.starts.tolist() == list(range(minutes("2020-03-31"), minutes("2020-04-02"), 60))


def test_days_that_are_only_out_of_order_are_refused():
    with pytest.raises(InputError, match="goes back"):
        read(written(csv_file, job_of(days=3, order=[2, 0])).read_bytes())


def test_units_and_facts_stand_in_the_header_or_the_metadata():
    lines = written(csv_file).read_bytes().decode("ascii").splitlines()
    at = next(index for index, line in enumerate(lines) if line.startswith("# unit,"))
    units = dict(zip(lines[at + 1].split(","), lines[at].split(","), strict=True))
    assert (units["pressure"], units["ghi"], units["ghi_remark"]) == ("Pa", "W/m2", "")
    assert {"# weather,Made up.", "# step,30", "# latitude,35.5", "# holidays,"} <= set(lines)
    facts = json.loads(pl.read_parquet_metadata(written(parquet_file))["eaplugin"])
    assert (facts["units"]["pressure"], facts["step"]) == ("Pa", "30")
    assert "ghi_remark" not in facts["units"]
    planes = ["poa_global_90_180", "poa_illuminance_90_180", "poa_remark"]
    assert list(map(contents.unit_of, planes)) == ["W/m2", "lx", ""]


def test_a_csv_with_japanese_starts_with_the_mark_that_excel_needs():
    job = job_of(site=dataclasses.replace(SITE, name="東京"))
    assert written(csv_file, job).read_bytes().startswith(b"\xef\xbb\xbf# weather")


def test_a_gap_is_an_empty_cell():
    assert "+09:00,," in written(csv_file, job_of(temp_air=np.nan)).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (",", ";"),
        (r"^(?!#).*", lambda line: line[0].replace(",", "\t")),
        (r"\+09:00", ""),
        (r"^# latitude,35.5", '# Latitude,"35,5"'),
        (r"^time,", "Time,"),
        (r"\A", "My own title\n# a remark\n"),
    ],
)
def test_a_csv_that_a_spreadsheet_has_saved_is_read_but_is_not_taken_as_finished(pattern, replacement):
    reading = read_edited(pattern, replacement)
    assert (reading.site, reading.starts[0], len(reading.starts)) == (SITE, minutes("2021-03-04"), 48)
    assert (reading.format, reading.origin.finished) == ("csv", False)


def test_stamps_with_another_offset_are_moved_to_standard_time():
    def in_utc(stamp):
        return pd.Timestamp(stamp[0]).tz_convert("UTC").isoformat()

    assert read_edited(r"^2021[^,]*", in_utc).starts[0] == minutes("2021-03-04")


def test_a_file_that_skips_days_is_not_taken_as_finished():
    assert not read(written(csv_file, job_of(days=3, order=[0, 2])).read_bytes()).origin.finished


@pytest.mark.parametrize(("pattern", "replacement"), [("_remark", "_other"), (r"(?<=,)0(?=,|$)", "77")])
def test_synthetic_values_whose_remarks_are_lost_stay_synthesized(pattern, replacement):
    reading = read_edited(pattern, replacement, job_of(origin=Origin("a", "synthetic", "the test")))
    assert set(reading.remarks["temp_air"]) == {Remark.SYNTHESIZED}


@pytest.mark.parametrize(
    ("pattern", "replacement", "words"),
    [
        (r"^time,", "when,", "lacks the line of column names"),
        (r"^# wmo.*\n", "", "should give its place"),
        (r"^# latitude,.*", "# latitude,north", "should give its place"),
        (r"^# step,30", "# step,7", "its format and its step"),
        (r"^# format", "# layout", "its format and its step"),
        (r"^# step,30", "# step,60", "does not fit its step"),
        (r"T00:30", "T00:01", "does not fit its step"),
        (r"^2021-03-05.*\n", "", "ends within a day, at 2021-03-04T23:30"),
        (r"^time,.*", lambda line: line[0].replace(",", ",my_"), "no column of weather"),
        (r"^(2021-03-04T00:30.*),5$", r"\1", "cut short"),
        (r"^(2021-03-04T00:30.*)", r"\1,5", "more values"),
        (r"T01:00", "T00:30", "repeats or goes back"),
        (r"eaplugin-csv 1", "eaplugin-csv 2", "newer eaplugin"),
    ],
)
def test_a_csv_that_is_edited_wrongly_is_refused(pattern, replacement, words):
    with pytest.raises(InputError, match=words):
        read_edited(pattern, replacement)


@pytest.mark.parametrize(
    ("key", "lowest", "highest"),
    [("latitude", -90, 90), ("longitude", -180, 180), ("elevation", -500, 9000), ("utc_offset", -12, 14)],
)
def test_the_limits_of_a_site(key, lowest, highest):
    facts = contents.facts_of(job_of(), "csv")
    for limit in (lowest, highest):
        assert getattr(contents.site_in("a", facts | {key: str(limit)}), key) == limit
    for beyond in (lowest - 0.1, highest + 0.1):
        with pytest.raises(InputError, match="should give its place"):
            contents.site_in("a", facts | {key: str(beyond)})


def test_a_parquet_file_that_has_changed_is_refused():
    content = written(parquet_file).read_bytes()
    with pytest.raises(InputError, match="has changed since"):
        read(content.replace(b"Testville", b"Otherplac"))


def test_a_parquet_file_of_several_chunks_is_written_whole(monkeypatch):
    monkeypatch.setattr(parquet_file, "_CHUNK_BYTES", 100_000)
    random = np.random.default_rng(1)
    noise = {name: random.random(30 * 1440) for name in ("temp_air", "ghi", "dni", "dhi", "pressure")}
    job = job_of(days=30, step=1, **noise)
    path = written(parquet_file, dataclasses.replace(job, make_blocks=lambda days, centred: iter([job.source])))
    assert path.stat().st_size > 2**20 + 200_000
    assert read(path.read_bytes()).values["ghi"].tolist() == noise["ghi"].tolist()


def test_a_full_temporary_folder_is_named(monkeypatch):
    def fail(*arguments, **options):
        raise pl.exceptions.ComputeError("No space left on device")

    monkeypatch.setattr(pl.DataFrame, "write_parquet", fail)
    with pytest.raises(InputError, match=r"temporary folder.*No space left"):
        written(parquet_file)


def test_a_frame_s_mark_keeps_it_from_coming_back_as_observed():
    reading = read(written(csv_file).read_bytes())
    assert contents.with_attributes(reading, {}) is reading
    marked = contents.with_attributes(reading, {"mark": "[eaplugin-frame 1 synthetic typical 00000000]", "credit": "c"})
    assert (marked.origin.nature, marked.origin.typical, marked.origin.credit) == ("synthetic", True, "c")
    assert marked.remarks["ghi"].tolist() == [Remark.SYNTHESIZED] * 48


def test_a_frame_s_mark_does_not_turn_its_filled_values_into_observed_ones():
    reading = read(written(csv_file).read_bytes())
    filled = dataclasses.replace(reading, remarks={"ghi": np.full(48, Remark.LONG_GAP, np.int8)})
    marked = contents.with_attributes(filled, {"mark": "[eaplugin-frame 1 observed dated 00000000]"})
    assert (set(marked.remarks["ghi"]), set(marked.remarks["dni"])) == ({Remark.LONG_GAP}, {Remark.OBSERVED})


@pytest.mark.parametrize("step", [pytest.param(1, marks=pytest.mark.slow), 15, 60])
@pytest.mark.parametrize("name", ["a.csv", "a.parquet"])
def test_the_tables_read_back_without_loss(tokyo, leap_jma, name, step):
    for weather, days in (
        (tokyo._with_step(step), ("12-31", "01-01")),
        (WeatherProvider.from_file(leap_jma, step), ("02-28", "03-01")),
    ):
        again = WeatherProvider.from_file(eaplugin.export(weather, name, start=days[0], end=days[1])[0], step)
        assert_frame_equal(again.frame(), weather.frame(*days), check_exact=True)
        assert_frame_equal(again.remarks(), weather.remarks(*days))
        assert (again.site, again.source.origin.nature) == (weather.site, weather.source.origin.nature)


def test_times_near_the_end_of_pandas_range_are_refused():
    assert len(read(written(csv_file, job_of("2250-01-01")).read_bytes()).starts) == 48
    with pytest.raises(InputError, match="year is impossible"):
        read(written(csv_file, job_of("2250-12-01")).read_bytes())
