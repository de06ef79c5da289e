"""`export`'s options, and its care for users' files."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from export_readers import READERS, ea_rows, own_csv
from helpers import cli, write
from numpy.testing import assert_allclose

import eaplugin
from eaplugin import InputError, WeatherProvider, exporting

DAYS = {"start": "07-20", "end": "07-22"}


@pytest.mark.parametrize("model", ["perez", "isotropic"])
def test_tilted_planes(tokyo, model):
    planes = [(0, 180), (90, 90), (90, 270)]
    eaplugin.export(tokyo, "a.csv", start="01-01", end="01-20", surfaces=planes, sky_model=model)
    table = own_csv("a.csv")
    high = table[table.solar_elevation > 8]
    assert_allclose(
        high[["poa_global_0_180", "poa_illuminance_0_180"]], high[["ghi", "global_illuminance"]], rtol=0.002, atol=0.1
    )
    morning, afternoon = table.between_time("8:00", "11:00"), table.between_time("13:00", "16:00")
    assert morning.poa_direct_90_270.max() == afternoon.poa_direct_90_90.max() == 0 < morning.poa_direct_90_90.mean()
    isotropic = np.allclose(high.poa_diffuse_90_90, high.dhi / 2 + 0.1 * high.ghi, atol=0.01)
    assert isotropic == (model == "isotropic")


def test_the_command_passes_its_surfaces_on():
    planes = ("--surface", "0,180", "--surface", "90,90", "--sky-model", "isotropic")
    done = cli("export", "--station", 3630, "--start", "01-01", "--end", "01-01", *planes, "--out", "a.csv")
    assert done.returncode == 0
    assert {"poa_global_0_180", "poa_diffuse_90_90"} <= set(own_csv("a.csv"))
    assert "isotropic sky" in Path("a.csv").read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize(("name", "words"), [("sam", "only one whole year"), ("trnsys9", "count 29 February")])
def test_days_that_the_reading_program_may_mistake_get_a_note(leap_epw, name, words):
    done = cli(
        "export", "--weather", leap_epw, "--format", name, "--start", "07-01", "--end", "07-02", "--out", "a.txt"
    )
    assert done.returncode == 0 and words in done.stdout


@pytest.mark.parametrize("name", [*READERS, "ea-standard"])
def test_names_stay_text_and_only_unchanged_exports_are_replaced(tmp_path, tokyo, name):
    nasty = '=cmd|"x",<data>\n<var> 東京'
    weather = WeatherProvider.from_frame(tokyo.frame("07-20", "07-20"), station=nasty, site="35.69,139.75,25")
    file, read = READERS.get(name, ("a.csv", ea_rows))
    eaplugin.export(weather, file, format=name)
    written = eaplugin.export(weather, file, format=name)
    assert len(read(written[0])) == 288
    if name != "parquet":
        assert not re.search(rb'(?m)(^|,)"?=', written[0].read_bytes())
    written[-1].write_bytes(written[-1].read_bytes() + b"\n")
    before = {path: path.read_bytes() for path in tmp_path.iterdir() if path.is_file()}
    with pytest.raises(InputError, match="has changed since"):
        eaplugin.export(tokyo, file, format=name, **DAYS)
    assert before == {path: path.read_bytes() for path in tmp_path.iterdir() if path.is_file()}


@pytest.mark.parametrize(
    ("file", "options", "message"),
    [
        ("a.epw", {"surfaces": [(30, 180)]}, "no columns for surfaces"),
        ("a.csv", {"surfaces": [(30, -90)]}, "clockwise from north"),
        ("a.epw", {"wind_height": 20}, "for the EA formats"),
        ("a.csv", {"format": "ea-standard", "wind_height": 1000}, "between 0.1 and 999.9 m"),
        ("a.csv", {"surfaces": [30, 180]}, "list of tilts and azimuths"),
        ("a.txt", {}, "cannot be told from the name a.txt"),
        ("my weather.py", {}, "name of a Python module"),
        ("a.txt", {"format": "tmy"}, "one of csv, ddy"),
        ("file/a.csv", {}, "Cannot write"),
    ],
)
def test_what_cannot_be_written_is_refused(tokyo, tmp_path, file, options, message):
    write(tmp_path / "file", "")
    with pytest.raises(InputError, match=message):
        eaplugin.export(tokyo, file, **options)
    assert [path.name for path in tmp_path.iterdir()] == ["file"]


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("a.EPW", "epw"),
        ("a.csv", "csv"),
        ("a.parquet", "parquet"),
        ("a.wea", "radiance"),
        ("a.99", "trnsys99"),
        ("a.109", "trnsys99"),
        ("a.py", "trnsys3157"),
    ],
)
def test_an_ending_tells_the_format_unless_one_is_named(file, name):
    assert exporting.format_of(Path(file), None) == name
    assert exporting.format_of(Path(file), "sam") == "sam"


def test_a_format_s_cautions_are_given_for_the_days(tokyo):
    assert [each.code for each in exporting.cautions(tokyo, "sam", "07-01", "07-02")] == ["export.sam_needs_whole_year"]
    assert exporting.cautions(tokyo, "sam", None, None) == []


def test_a_stations_epw_is_written_without_the_slow_imports(tmp_path):
    program = (
        "import sys, eaplugin;"
        "eaplugin.export(eaplugin.WeatherProvider.from_station(3630), sys.argv[1], end='01-01');"
        "print(sorted({'scipy', 'pvlib', 'polars'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", program, tmp_path / "a.epw"], capture_output=True, check=True)
    assert done.stdout.strip() == b"[]"
