"""The weather options are declared once, and Python and the command line follow that declaration."""

import dataclasses
import inspect
import subprocess
import sys
import typing
from pathlib import Path

import pandas as pd
import pytest
from command_line import command

import eaplugin
from eaplugin import InputError, WeatherProvider, options, provider
from eaplugin.options import DEFAULTS, FLAGS, WeatherOptions
from eaplugin.pipeline import Pipeline

#: Each constructor, the option that its first argument gives, and the options that it does not have.
CONSTRUCTORS = [
    (WeatherProvider.from_station, "station", {"files", "frame"}),
    (WeatherProvider.from_site, "site", {"files", "frame", "station"}),
    (WeatherProvider.from_file, "files", {"frame"}),
    (WeatherProvider.from_frame, "frame", {"files"}),
]


@pytest.fixture
def asked(monkeypatch):
    """The options that reach the pipeline, which then stops."""
    seen = []

    def stop(given, step):
        seen.append(given)
        raise InputError("Stopped by the test.")

    monkeypatch.setattr(Pipeline, "from_options", stop)
    return seen


@pytest.mark.parametrize(("constructor", "first", "absent"), CONSTRUCTORS)
def test_a_constructor_spells_out_the_declared_options(constructor, first, absent):
    declared_types = typing.get_type_hints(WeatherOptions, vars(options) | vars(provider) | {"pd": pd})
    keywords = [each for each in inspect.signature(constructor).parameters.values() if each.kind is each.KEYWORD_ONLY]
    assert {each.name for each in keywords} == set(DEFAULTS) - absent - {first}
    explained = " ".join(constructor.__doc__.split())
    for each in keywords:
        assert (each.default, each.annotation) == (DEFAULTS[each.name], declared_types[each.name]), each.name
        assert f"{each.name}: {FLAGS[each.name].help[:20]}" in explained


@pytest.mark.parametrize(("constructor", "first", "absent"), CONSTRUCTORS)
def test_a_constructor_passes_every_option_on(asked, constructor, first, absent):
    given = {name: f"my {name}" for name in DEFAULTS if name not in absent}
    with pytest.raises(InputError, match="Stopped"):
        constructor(given[first], **{name: value for name, value in given.items() if name != first})
    assert dataclasses.asdict(asked[0]) == DEFAULTS | given


def test_the_command_line_passes_every_option_on(asked):
    words = """--station Tokyo --year 2020 --weather a.csv b.csv --site 35,139 --normals n.csv --standard-year --overlay
    --data-dir data --seed 7 --fluctuation NONE --donor d.csv --donor-site 1,2 --fill-from f.csv --fill-site 3,4
    --separation Erbs --column temp_air=T1 --column time=Stamp --unit ghi=kW/m2 --time-zone UTC --stamps start
    --anemometer 2.5"""
    assert "Stopped" in command("export", "--out", "a.epw", *words.split()).stderr
    assert dataclasses.asdict(asked[0]) == {
        "station": "Tokyo",
        "year": "2020",
        "files": [Path("a.csv"), Path("b.csv")],
        "frame": None,
        "site": "35,139",
        "normals": Path("n.csv"),
        "standard_year": True,
        "overlay": True,
        "data_dir": Path("data"),
        "seed": 7,
        "fluctuation": "none",
        "donor": Path("d.csv"),
        "donor_site": "1,2",
        "fill_from": [Path("f.csv")],
        "fill_site": "3,4",
        "separation": "erbs",
        "columns": {"temp_air": "T1", "time": "Stamp"},
        "units": {"ghi": "kW/m2"},
        "time_zone": "UTC",
        "stamps": "start",
        "anemometer": 2.5,
    }


def test_every_public_function_lists_typed_parameters_and_has_a_docstring():
    public = [getattr(eaplugin, name) for name in eaplugin.__all__]
    methods = [getattr(WeatherProvider, name) for name in dir(WeatherProvider) if not name.startswith("_")]
    for function in filter(inspect.isroutine, [*public, *methods, WeatherProvider.__init__]):
        assert function.__doc__, function
        for each in inspect.signature(function).parameters.values():
            assert each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL), function
            assert each.name == "self" or each.annotation is not each.empty, function


def test_help_loads_no_numerical_library():
    words = [sys.executable, "-X", "importtime", "-m", "eaplugin", "export", "--help"]
    done = subprocess.run(words, capture_output=True, encoding="utf-8")
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert done.returncode == 0 and "click" in imported
    assert not imported & {"numpy", "pandas", "polars"}
