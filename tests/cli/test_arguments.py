import sys

import pytest
from helpers import write

from eaplugin import InputError
from eaplugin.cli.arguments import pairs, prepare_arguments, whole_numbers
from eaplugin.cli.commands.sweep import each_weather
from eaplugin.options import WeatherOptions


@pytest.mark.parametrize(
    ("typed", "prepared"),
    [
        ("export --weather a b c --step 5", "export --weather a --weather b --weather c --step 5"),
        ("run m.idf --fill-from a b.wea", "run m.idf --fill-from a --fill-from b.wea"),
        ("run --weather a.csv b.CSV m.IDF", "run --weather a.csv --weather b.CSV m.IDF"),
        ("run --weather a.csv model.txt", "run --weather a.csv model.txt"),
        ("inspect --plot page.html", "inspect --plot --out page.html"),
        ("inspect --plot --station 3630", "inspect --plot --station 3630"),
        ("", ""),
    ],
)
def test_each_value_gets_its_flag(typed, prepared):
    assert prepare_arguments(typed.split()) == prepared.split()


def test_a_star_is_expanded_on_windows(tmp_path, monkeypatch):
    write(tmp_path / "b.csv", "")
    write(tmp_path / "a.csv", "")
    monkeypatch.setattr(sys, "platform", "win32")
    prepared = prepare_arguments(["inspect", "--weather", "*.csv", "--donor", "*.none"])
    assert prepared == ["inspect", "--weather", "a.csv", "--weather", "b.csv", "--donor", "*.none"]


def test_lists_and_pairs():
    assert whole_numbers("--step", "5, 60") == [5, 60]
    assert pairs("--unit", [" ghi = a=b "]) == {"ghi": "a=b"}
    with pytest.raises(InputError, match="--step takes whole numbers"):
        whole_numbers("--step", "2.5")
    for bad in (["ghi"], ["ghi=a", "ghi=b"]):
        with pytest.raises(InputError, match="--unit takes NAME=VALUE"):
            pairs("--unit", bad)


def test_a_sweep_splits_its_lists_but_keeps_a_standard_year_together():
    split = each_weather(WeatherOptions(station="Tokyo、札幌", year="2019-2020"))
    assert [(each.station, each.year) for each in split] == [
        ("Tokyo", 2019),
        ("Tokyo", 2020),
        ("札幌", 2019),
        ("札幌", 2020),
    ]
    assert [each.files for each in each_weather(WeatherOptions(files=["a", "b"]))] == [["a"], ["b"]]
    (joined,) = each_weather(WeatherOptions(files=["a", "b"], year="2019-2020", standard_year=True))
    assert (joined.files, joined.year) == (["a", "b"], "2019-2020")
