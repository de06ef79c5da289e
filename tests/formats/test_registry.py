"""The table of formats, and that one more row is all that a new format needs."""

import subprocess
import sys
import types
from pathlib import Path

import numpy as np
import pytest
from export_jobs import SITE
from fuzzing import SAMPLES
from helpers import ROOT, write

import eaplugin
from eaplugin import InputError
from eaplugin.formats import registry
from eaplugin.ingest.reading import Holding, InputFile, Layout, NotWeatherError, OtherPlaceError, Preference, Reader
from eaplugin.ingest.timeline import Reading
from eaplugin.provenance import Origin
from eaplugin.sources.data_folder import DataFolder
from eaplugin.sources.place import Place
from eaplugin.sources.user_files import read_file, read_input
from eaplugin.writing import Writer


def test_every_row_names_a_reader_or_a_writer_that_exists():
    assert all(isinstance(row.load_reader(), Reader) for row in registry.readable())
    assert all(isinstance(row.load_writer(), Writer) for row in registry.writable())
    assert {*registry.readable(), *registry.writable()} == set(registry.FORMATS)
    assert registry.readable()[-1].name == "table"


def test_no_two_rows_share_a_name_and_no_two_writers_an_ending():
    names = [row.name for row in registry.FORMATS]
    endings = [ending for row in registry.writable() for ending in row.endings]
    assert len(set(names)) == len(names)
    assert len(set(endings)) == len(endings)


def test_the_manual_lists_every_format_that_is_written():
    manual = (ROOT / "docs" / "formats.md").read_text(encoding="utf-8")
    assert [row.name for row in registry.writable() if f"`{row.name}`" not in manual] == []


def test_the_formats_are_listed_without_numpy():
    code = "import sys; from eaplugin.formats import registry; registry.writable(); sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_format_that_is_only_read_has_no_writer():
    with pytest.raises(InputError, match="not 'jma'"):
        registry.writer_named("jma")


@pytest.mark.parametrize(
    ("sample", "name"),
    [
        ("epw", "epw"),
        ("jma", "jma"),
        ("jma feed", "jma-feed"),
        ("ea csv", "ea-csv"),
        ("logger", "table"),
        ("own csv", "csv"),
        ("parquet", "parquet"),
    ],
)
def test_a_file_is_recognised_by_its_content_and_need_not_be_on_disk(sample, name):
    _, make = SAMPLES[sample]
    make(Path("weather.dat"))
    on_disk = read_file(Path("weather.dat"), Place("3630"), Layout())
    in_memory = read_input(
        InputFile.in_memory("weather.dat", Path("weather.dat").read_bytes()), Place("3630"), Layout()
    )
    assert on_disk.format == in_memory.format == name
    np.testing.assert_equal(in_memory.values, on_disk.values)


@pytest.mark.parametrize("content", [b"", b"\1\0\2\3\0\0\0\0" * 9, b"Dear reader,\n"])
def test_a_file_of_no_format_is_refused_as_such(content):
    with pytest.raises(NotWeatherError, match="letter"):
        read_input(InputFile.in_memory("letter", content), Place(), Layout())


def test_an_export_for_another_program_is_not_read_as_a_logger_s_table(tokyo):
    (path,) = eaplugin.export(tokyo, "a.wea", format="radiance", start="07-20", end="07-20")
    with pytest.raises(NotWeatherError, match="not read back"):
        read_file(path, Place("3630"), Layout())


@pytest.fixture
def toy_format(monkeypatch):
    """A format whose file is the word TOY and one temperature, which holds for all of 1970."""

    def read(file, request):
        starts = 60 * np.arange(8760)
        values = dict.fromkeys(("temp_air", "wind_speed", "ghi"), np.full(8760, float(file.text.lines[1])))
        return Reading(SITE, Origin(file.name, "given", "the toy"), 60, starts, values)

    def survey(file, request):
        return Holding(Preference.HOURLY_FILE, (), frozenset([1970]))

    module = types.SimpleNamespace(
        READER=Reader(lambda file: file.text.lines[0] == "TOY", read, survey=survey),
        WRITER=Writer(lambda job, path: {path: [f"TOY\n{job.step}\n{job.mark.text('toy')}".encode()]}),
    )
    row = registry.Format("toy", "Toy", (".toy",), "formats.toy:READER", "formats.toy:WRITER")
    monkeypatch.setitem(sys.modules, "eaplugin.formats.toy", module)
    monkeypatch.setattr(registry, "FORMATS", (row, *registry.FORMATS))


@pytest.mark.usefixtures("toy_format")
def test_one_row_makes_a_format_written_read_and_checked_against_the_place(tokyo):
    (path,) = eaplugin.export(tokyo, "a.toy")
    reading = read_file(path, Place(), Layout())
    assert (reading.format, reading.values["temp_air"][0]) == ("toy", tokyo.step)
    with pytest.raises(OtherPlaceError, match="km from Sapporo"):
        read_file(path, Place("Sapporo"), Layout())


@pytest.mark.usefixtures("toy_format")
def test_one_row_makes_a_format_served_from_the_data_folder(tmp_path):
    write(tmp_path / "a.toy", "TOY\n7")
    assert [reading.origin.name for reading in DataFolder(tmp_path, Place("3630")).year(1970)] == ["a.toy"]
    assert DataFolder(tmp_path, Place("3630")).year(1971) == []
