"""What a Japanese user gets: Japanese on a CP932 console and in errors, and the same files as anyone else."""

import json
import os
import pickle
import re
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import eaplugin_command, epw_text, made_up_weather, needs_engine, run_period, template, write

import eaplugin
from eaplugin import InputError, WeatherProvider
from eaplugin.energyplus import passes
from eaplugin.energyplus.engine import worker
from eaplugin.energyplus.results.log import read_log
from eaplugin.formats import registry
from eaplugin.messages import Message, restored, translated
from eaplugin.messages.elements import element_name
from eaplugin.provider import with_step
from eaplugin.weather import ELEMENTS

CP932 = {"PYTHONIOENCODING": "cp932", "EAPLUGIN_LANG": "ja"}
#: Two small words in a row, as in any English sentence, but not a command such as "eaplugin stations".
ENGLISH = re.compile(r"(?<![\w-])(?!eaplugin)[a-z]{2,} [a-z]{2,}\b")


@pytest.fixture
def japanese(monkeypatch):
    monkeypatch.setenv("EAPLUGIN_LANG", "ja")


def on_cp932(command):
    done = subprocess.run(eaplugin_command(*command.split()), capture_output=True, env=os.environ | CP932)
    return done.returncode, (done.stdout + done.stderr).decode("cp932")


def test_an_error_is_japanese_but_its_message_stays_english(japanese):
    with pytest.raises(InputError) as raised:
        WeatherProvider.from_file("absent.epw")
    error = pickle.loads(pickle.dumps(raised.value))
    assert str(error) == "気象ファイル absent.epw を読み込めません（ファイルまたはフォルダーがありません）。"
    assert error.message == "Cannot read the weather file absent.epw: No such file or directory."
    assert str(InputError("A user's own text.")) == "A user's own text."


def test_the_description_stays_an_english_str_and_names_the_station_in_kanji_when_shown(japanese, tokyo):
    assert f"{tokyo.description}".startswith("SYNTHETIC weather (not observed). The normal year of Tokyo (3630)")
    assert json.dumps(tokyo.site.name) == '"Tokyo"'
    assert translated(tokyo.description).startswith("【合成値】この気象データは観測値ではありません。東京（3630）")
    assert not ENGLISH.search(translated(tokyo.source.origin.credit))


def test_spaces_stand_only_around_latin_values_and_a_user_s_own_spaces_stay(japanese):
    def shown(name):
        return translated(Message("user_files.part_of_year", name=name)).partition("には")[0]

    assert shown("a.csv") == "データフォルダーの a.csv "
    assert shown("東京 大手町.csv") == "データフォルダーの東京 大手町.csv "
    assert shown("東京") == "データフォルダーの東京"


@pytest.mark.parametrize("column", ELEMENTS)
def test_an_element_has_a_japanese_name_beside_its_column_s(japanese, column):
    assert element_name(column) == column
    assert re.fullmatch(rf"[^ -~]+（{column}）", translated(element_name(column)))


def test_a_stored_message_is_translated_only_while_its_record_gives_its_text(japanese):
    message = Message("station_normals.estimated", station="A", elements=[Message("station_normals.snow")])
    record = json.loads(json.dumps(message.record()))
    assert translated(restored(str(message), record)).startswith("A には積雪の平年値がありません")
    assert translated(restored("Older words.", record)) == "Older words."
    for other in (None, {"code": None, "values": {}}, record | {"code": "gone.key"}, record | {"values": {}}):
        assert translated(restored(str(message), other)) == message


def test_a_failure_in_the_engine_s_process_arrives_as_a_message(japanese, tmp_path):
    script = "from eaplugin.energyplus.engine import worker as w; "
    script += "w._fail(w.SimulationError(w.Message('lighting.other_days')))"
    status = subprocess.run([sys.executable, "-c", script], capture_output=True).returncode
    write(tmp_path / worker.CONSOLE, "")
    failure = passes._failure(status, read_log(tmp_path), tmp_path)
    assert failure.endswith("The second pass does not run the days of the first.")
    assert translated(failure).endswith("2回目の計算の日付が、1回目の計算と一致しません。")


@pytest.mark.slow
@pytest.mark.parametrize("name", [row.name for row in registry.writable()])
def test_an_export_has_the_same_bytes_in_both_languages(name, tokyo, monkeypatch, tmp_path):
    days = {} if name == "ddy" else {"start": "07-21", "end": "07-21"}
    name_of_file = "weather.py" if name == "trnsys3157" else "weather.dat"
    contents = []
    for language in ("en", "ja"):
        monkeypatch.setenv("EAPLUGIN_LANG", language)
        files = eaplugin.export(with_step(tokyo, 60), tmp_path / name_of_file, format=name, **days)
        contents.append([Path(path).read_bytes() for path in files])
    assert contents[0] == contents[1]


@needs_engine
def test_a_sweep_s_files_are_the_same_in_both_languages_and_kept_notes_are_translated(monkeypatch, tmp_path):
    weather = write(tmp_path / "days.epw", epw_text(made_up_weather("2021-07-01", 2)))
    wrong_weekday = run_period("2021-07-01", "2021-07-01", weekday="Monday")
    model = write(tmp_path / "pv.idf", re.sub(r"RunPeriod,[^;]*;", wrong_weekday, template("pv")))

    def swept(language, folder):
        monkeypatch.setenv("EAPLUGIN_LANG", language)
        return eaplugin.sweep([model], [WeatherProvider.from_file(weather)], steps=[30], out=folder, jobs=1)

    swept("en", "en")
    swept("ja", "ja")
    for pattern in ("sweep.csv", "cases/*/case.json", "cases/*/in.*"):
        contents = [[path.read_bytes() for path in sorted(Path(each).glob(pattern))] for each in ("en", "ja")]
        assert contents[0] == contents[1] != []
    for record in Path("ja").rglob("*.json"):
        assert not re.search("です|ます|ません", str(json.loads(record.read_bytes()))), record

    kept = swept("ja", "en")
    assert kept.attrs["kept"] == 1
    assert any("2021-07-01 は木曜日です" in translated(note["note"]) for note in kept.attrs["notes"])


def test_a_cp932_console_shows_an_error_whose_file_name_it_cannot_spell():
    status, shown = on_cp932("template pv --out 東京\N{SNOWMAN}.idf")
    assert (status, shown.split()) == (0, ["出力", "東京?.idf"])
    status, shown = on_cp932("template pv --out 東京\N{SNOWMAN}.idf")
    assert status == 2 and shown.startswith("エラー：東京?.idf はすでにあります。")


@pytest.mark.slow
@pytest.mark.parametrize("command", ["sweep --help", "template", "stations 府中", "inspect --station 横浜"])
def test_a_cp932_console_shows_only_japanese_and_loses_no_letter(command):
    status, shown = on_cp932(command)
    assert status == 0 and not shown.isascii() and "?" not in shown
    assert ENGLISH.findall(shown) == []


@needs_engine
@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pty")
def test_a_comparison_and_its_progress_bar_survive_a_cp932_terminal(tmp_path):
    import pty

    write(tmp_path / "事務室.idf", template("daylighting", "07-01", "07-02"))
    command = eaplugin_command("compare", "事務室.idf", "--station", "東京", "--step", "30", "--jobs", "1")
    screen, terminal = pty.openpty()
    environment = os.environ | CP932 | {"TERM": "xterm", "COLUMNS": "100"}
    with subprocess.Popen(command, stdout=terminal, stderr=terminal, env=environment) as process:
        os.close(terminal)
        shown = everything_on(screen).decode("cp932")
    shown = re.sub(r"\x1b\[[\d;?]*[A-Za-z]", "", shown)
    assert process.returncode == 0, shown
    assert "気象データを読み込み中" in shown and "【合成値】" in shown and "照明" in shown
    assert "?" not in shown and ENGLISH.findall(shown) == []


def everything_on(screen):
    received = b""
    with os.fdopen(screen, "rb", buffering=0) as stream:
        try:
            while part := stream.read(4096):
                received += part
        except OSError:  # on Linux, the end of a pty is an error
            pass
    return received
