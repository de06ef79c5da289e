"""Options without effect, the option that completes a source, and how `inspect` says that a file was understood."""

import pytest
from command_line import command
from helpers import epw_text, made_up_weather, write
from logger_layouts import MAKERS, Logged, codes_of, ingested

EPW = epw_text(made_up_weather("2021-07-19", 2))


@pytest.mark.parametrize(
    ("option", "flag"),
    [
        ({"time_zone": "+10"}, "--time-zone"),
        ({"columns": {"temp_air": "T"}}, "--column"),
        ({"units": {"temp_air": "F"}}, "--unit"),
        ({"stamps": "start"}, "--stamps"),
        ({"anemometer": 3}, "--anemometer"),
        ({"data_dir": "."}, "--data-dir"),
        ({"separation": "erbs"}, "--separation"),
        ({"fill_from": "a.csv"}, "--fill-from"),
    ],
)
def test_an_option_without_effect_on_an_epw_is_named(option, flag):
    notes = [note for note in ingested(EPW, **option).origin.notes if note.code.endswith("without_effect")]
    assert len(notes) == 1 and notes[0].startswith(f"{flag} has no effect on a.csv")


@pytest.mark.parametrize(
    ("site", "is_named"),
    [("35.69,139.75", False), ("35.69,139.75,300", True), ("35.69,139.75,25,10", True), ("35.6,139.7", True)],
)
def test_a_site_that_differs_from_an_epw_s_own_is_named(site, is_named):
    assert ("choice.site_without_effect" in codes_of(ingested(EPW, site=site))) == is_named


def test_options_that_a_table_obeys_are_not_named():
    text = Logged("time,T,wind,ghi", "{utc_start:%Y-%m-%d %H:%M},{f},{w},{g}", "").text()
    options = {"time_zone": "UTC", "stamps": "start", "anemometer": 3, "separation": "erbs"}
    weather = ingested(text, columns={"temp_air": "T"}, units={"temp_air": "F", "wind_speed": "m/s"}, **options)
    assert not [code for code in codes_of(weather) if code.endswith("without_effect")]


def test_a_zone_has_no_effect_on_stamps_that_have_their_own():
    assert "choice.time_zone_without_effect" in codes_of(ingested(MAKERS["Solcast"].text(), time_zone="+9"))


def test_the_option_that_a_refusal_gives_completes_the_source(tmp_path):
    write(tmp_path / "a.csv", MAKERS["T&D"].text())
    words = ["export", "--weather", "a.csv", "--station", "3630", "--step", "60", "--format", "csv", "--out", "b.csv"]
    refusal = command(*words)
    assert refusal.returncode == 2 and "solar radiation" in refusal.stderr and "Add --overlay" in refusal.stderr
    assert command(*words, "--overlay", "--start", "07-19", "--end", "07-20").returncode == 0


def test_inspect_shows_the_format_the_clock_and_each_column(tmp_path):
    write(tmp_path / "a.csv", MAKERS["HOBOware"].text())
    lines = [
        " ".join(line.split())
        for line in command("inspect", "--weather", "a.csv", "--station", 3630).stdout.splitlines()
    ]
    assert "Clock GMT-04:00; each stamp ends its interval" in lines
    assert any(line.startswith("Format") for line in lines)
    assert "Wind Speed, mph (LGR S/N: 2001) wind_speed mph" in lines
    assert "Gust Speed, mph (LGR S/N: 2001) not used" in lines
