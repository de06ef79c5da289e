import shlex
from pathlib import Path

import pandas as pd
import pytest

from eaplugin.energyplus.run_options import RunOptions
from eaplugin.options import WeatherOptions
from eaplugin.provider import options_of
from eaplugin.studies.report import command
from eaplugin.studies.report.command import command_line, quoted


@pytest.fixture(autouse=True)
def posix_quoting(monkeypatch):
    monkeypatch.setattr(command, "quoted", lambda words, on_windows: quoted(words, on_windows=False))


def test_a_shell_gives_back_every_word():
    options = WeatherOptions(
        files=[Path("a b.csv"), "東京's.csv"], site=(35.5, 139), overlay=True, columns={"ghi": "$x"}
    )
    line = command_line("compare", ["-m&n.idf"], [options], {"--step": 5, "--causes": False, "--start": None})
    assert shlex.split(line) == [
        *("eaplugin", "compare", "./-m&n.idf", "--weather", "a b.csv", "--weather", "東京's.csv"),
        *("--site", "35.5,139", "--overlay", "--column", "ghi=$x", "--step", "5"),
    ]


@pytest.mark.parametrize(
    ("word", "written"),
    [("C:\\模型\\a.idf", "C:\\模型\\a.idf"), ("a&b c.idf", '"a&b c.idf"'), ("5,15", '"5,15"'), ("$a's", "'$a''s'")],
)
def test_windows_gets_its_own_quotes(word, written):
    assert quoted([word], on_windows=True) == written


def test_a_sweep_s_weathers_are_joined_only_if_they_are_every_combination():
    weathers = [WeatherOptions(station=station, year=year) for station in ("Tokyo", "Naha") for year in (2020, 2021)]
    assert (
        command_line("sweep", ["m.idf"], weathers, {}) == "eaplugin sweep m.idf --station Tokyo,Naha --year 2020,2021"
    )
    assert command_line("sweep", ["m.idf"], weathers[:3], {}) == ""


def test_a_sweep_has_a_command_if_it_is_every_combination_of_its_steps_and_seeds(tokyo):
    drawn = [(step, seed) for seed in (3, 4) for step in (5, 60)]
    line = command.of_sweep(["m.idf"], [options_of(tokyo)], drawn, {"Lights.*.A b": [6, 10]}, RunOptions(start="07-01"))
    assert shlex.split(line)[5:] == [
        "--seed",
        "3,4",
        "--step",
        "5,60",
        "--vary",
        "Lights.*.A b=6,10",
        "--start",
        "07-01",
    ]
    unlike = [drawn[0], drawn[3]]
    assert command.of_sweep(["m.idf"], [options_of(tokyo)] * 2, unlike, {}, RunOptions()) == ""


def test_python_s_objects_have_no_command():
    assert command_line("compare", [object()], [WeatherOptions(station=3630)], {}) == ""
    assert command_line("compare", ["m.idf"], [WeatherOptions(frame=pd.DataFrame())], {}) == ""
    assert command_line("compare", ["m.idf"], [None], {}) == ""
