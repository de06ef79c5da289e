"""The help, errors in what was typed, and the choice of the language."""

import re

import pytest
from command_line import command

from eaplugin.cli.main import COMMANDS
from eaplugin.cli.parsing import parser_of
from eaplugin.cli.widths import width, wrapped


@pytest.mark.parametrize("name", COMMANDS)
def test_the_help_lists_every_option_that_the_command_reads(name, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    page = command(name, "--help").stdout
    listed = set(", ".join(re.findall(r"(?m)^  (--[\w-]+(?:, --[\w-]+)*)", page)).split(", "))
    read = {flag for each in parser_of(COMMANDS[name].function).params for flag in each.opts} - {"--idd"}
    assert listed == {flag for flag in read if flag.startswith("--")} | {"--lang", "--help"}
    assert max(map(width, page.splitlines())) < 80
    assert f"\n  {name} " in command("--help").stdout


@pytest.mark.parametrize(
    ("typed", "told"),
    [
        ("rnu", "There is no command 'rnu'"),
        ("run", "MODEL is missing. See eaplugin run --help."),
        ("export --station 3630", "--out is missing"),
        ("run m.idf --stp 5", "--step"),
        ("run m.idf --zzz", "There is no option --zzz."),
        ("run m.idf --step", "--step needs a value"),
        ("run m.idf --overlay=yes", "--overlay takes no value"),
        ("run m.idf --step 2.5", "--step takes a whole number"),
        ("export --out a.epw --step 7.0", "not 7."),
        ("compare m.idf --min-air-changes few", "--min-air-changes takes a number"),
        ("run m.idf --mode fast", "--mode takes one of auto, epw, inject"),
        ("run my model.idf", "double quotes"),
        ("run m.idf --lang fr", "--lang takes one of en, ja"),
        ("run m.idf --lang", "--lang takes one of en, ja"),
    ],
)
def test_a_mistyped_command_names_the_cause(typed, told):
    done = command(*typed.split())
    assert done.returncode == 2 and told in done.stderr


@pytest.mark.parametrize("typed", ["--lang ja run", "run --lang ja", "run --lang=ja", "--lang JA run"])
def test_the_language_may_stand_anywhere_and_wins_over_the_variable(typed):
    assert "MODEL が指定されていません" in command(*typed.split()).stderr
    assert "MODEL is missing" in command("run").stderr


def test_japanese_wraps_between_letters_but_not_before_a_full_stop_or_within_a_flag():
    assert width("東京 Tokyo ｱ") == 12
    assert wrapped("計算します。次に --step を見る", 10) == ["計算しま", "す。次に", "--step を", "見る"]
