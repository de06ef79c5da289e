"""What holds for the reader of every named format."""

import csv
import datetime as dt
import io
import subprocess
import sys

import numpy as np
import pytest
from command_line import command
from fuzzing import damaged
from helpers import epw_text, made_up_weather, write
from hypothesis import given, settings
from hypothesis import strategies as st
from named_formats import NAMED, Truth
from named_readings import TOKYO, assert_is, read

from eaplugin import InputError, Remark
from eaplugin.formats import registry
from eaplugin.ingest.reading import InputFile, Layout
from eaplugin.ingest.screening import screened
from eaplugin.sources.place import Place
from eaplugin.sources.user_files import read_input

every_format = pytest.mark.parametrize("name", NAMED)


def read_sample(name, truth, change=str, **options):
    """Only HASP without a header needs a place."""
    return read(change(NAMED[name].write(truth)), truth.site if name == "hasp" else None, **options)


@every_format
def test_a_file_gives_its_place_its_nature_and_the_weather_that_it_was_made_of(name):
    sample = NAMED[name]
    reading = read_sample(name, TOKYO)
    assert (reading.format, reading.origin.nature) == (sample.format, sample.nature)
    assert reading.origin.typical == sample.is_typical
    assert reading.site.utc_offset == 9
    assert (reading.site.latitude, reading.site.longitude) == pytest.approx((35.7, 139.75), abs=0.05)
    assert_is(reading, TOKYO, sample.elements)
    least = Remark.ESTIMATED if sample.nature == "modelled" else Remark.OBSERVED
    assert min(remarks[4] for remarks in reading.remarks.values()) == least


@pytest.mark.slow
@every_format
@settings(max_examples=3, deadline=None, derandomize=True, database=None)
@given(
    st.dates(dt.date(2021, 1, 2), dt.date(2021, 12, 26)),
    st.integers(-45, 45),
    st.integers(-170, 170),
    st.integers(0, 99),
)
def test_any_days_at_any_place_are_read_at_their_times(name, first, latitude, longitude, seed):
    truth = Truth(str(first), 2, latitude, longitude, round(longitude / 15), seed)
    if NAMED[name].is_of_japan:
        truth = truth._replace(latitude=36 + latitude / 50, longitude=138 + longitude / 100, zone=9)
    reading = read(NAMED[name].write(truth), truth.site if NAMED[name].is_of_japan else None)
    # Near sunrise, a shifted hour's direct normal irradiance is little more than a guess.
    assert_is(reading, truth, NAMED[name].elements.replace("dni", ""))


def with_cells(separator, quoting=csv.QUOTE_MINIMAL, cell=str):
    def change(text):
        out = io.StringIO()
        rows = ([cell(each) for each in row] for row in csv.reader(text.splitlines()))
        csv.writer(out, delimiter=separator, quoting=quoting).writerows(rows)
        return out.getvalue()

    return change


CHANGES = {
    "text": [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace("\n", "\n\n"),
        lambda text: "Weather for the annex\n\n" + text,
    ],
    "cells": [
        with_cells(";"),
        with_cells("\t"),
        with_cells(";", cell=lambda cell: cell.replace(".", ",") if cell.strip("-.0123456789") == "" else cell),
        with_cells(",", csv.QUOTE_ALL),
        lambda text: text.replace("\n", ",,\n"),
        str.upper,
        str.lower,
    ],
}


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name, sample in NAMED.items() if sample.takes])
def test_a_file_that_was_saved_another_way_gives_the_same_weather(name):
    plain = read_sample(name, TOKYO)
    changes = CHANGES["text"] + (CHANGES["cells"] if NAMED[name].takes == "cells" else [])
    readings = [read_sample(name, TOKYO, change) for change in changes]
    encodings = ("utf-8-sig", "utf-16", "cp1252" if name == "open-meteo" else "cp932")
    readings += [read_sample(name, TOKYO, encoding=encoding) for encoding in encodings]
    for number, reading in enumerate(readings):
        assert (reading.format, reading.site.latitude) == (plain.format, plain.site.latitude), number
        np.testing.assert_equal(reading.starts, plain.starts, err_msg=str(number))
        np.testing.assert_equal(dict(reading.values), dict(plain.values), err_msg=str(number))


@pytest.mark.slow
@every_format
def test_a_damaged_file_is_read_or_refused_in_one_line(name):
    sound = NAMED[name].write(TOKYO).encode()
    refusals = []
    for seed in range(10):
        try:
            screened([read_input(InputFile.in_memory("a", damaged(sound, seed)), Place("3630"), Layout())])
        except InputError as error:
            refusals.append(str(error))
    assert refusals and not any("\n" in refusal for refusal in refusals)


def test_modelled_weather_says_so_in_inspect_and_in_its_exports(tmp_path):
    path = write(tmp_path / "a.csv", NAMED["nsrdb"].write(TOKYO))
    assert "MODELLED, not observed" in command("inspect", "--weather", path).stdout
    assert "MODELLED weather (not observed)" in command("export", "--weather", path, "--out", "a.epw").stdout
    assert "MODELLED, not observed" in command("inspect", "--weather", "a.epw").stdout


@pytest.mark.parametrize(("name", "lacks"), [("metpv20", "no humidity"), ("bri", "no wind speed")])
def test_a_source_that_lacks_an_element_names_it_and_the_option_that_completes_it(tmp_path, name, lacks):
    path = write(tmp_path / "a.csv", NAMED[name].write(TOKYO))
    refused = command("export", "--weather", path, "--out", "a.epw")
    assert refused.returncode and lacks in refused.stderr and "Add --overlay" in refused.stderr


def test_the_help_lists_the_formats_of_the_registry(monkeypatch):
    monkeypatch.setenv("COLUMNS", "1000")
    shown = " ".join(command("inspect", "--help").stdout.replace("│", " ").split())
    assert [row.title for row in registry.readable() if row.title not in shown] == []


@pytest.mark.slow
def test_an_epw_is_read_without_the_other_readers_and_none_of_them_loads_a_heavy_library(tmp_path):
    path = write(tmp_path / "a.epw", epw_text(made_up_weather("2021-05-13", 1)))
    code = f"""
import sys, pathlib
from eaplugin.formats import registry
from eaplugin.ingest.reading import InputFile
from eaplugin.sources.user_files import recognise
assert recognise(InputFile.on_disk(pathlib.Path({str(path)!r})), registry.readable()).name == "epw"
assert not {{"eaplugin.formats.hasp.reader", "eaplugin.formats.service_json"}} & set(sys.modules)
for row in registry.readable():
    row.load_reader()
assert not {{"pvlib", "scipy"}} & set(sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
