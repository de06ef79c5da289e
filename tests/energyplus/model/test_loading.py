"""Models from eppy, and models with files beside them."""

import subprocess
import sys

import pytest
from helpers import needs_engine, office, results, write
from user_models import DAY, INSTALLATION, edits, needs_installation, schedule_file

import eaplugin

pytestmark = needs_engine


@pytest.mark.parametrize(
    ("folder", "written"), [("models", "data/hours.csv"), ("a, b!", "data\\hours.csv"), ("設計", "予定.csv")]
)
def test_a_relative_schedule_file_is_found(tmp_path, tokyo, folder, written):
    write(tmp_path / folder / written.replace("\\", "/"), "".join(f"{hour}\n" for hour in range(8760)))
    result = eaplugin.run(write(tmp_path / folder / "m.idf", office(DAY, schedule_file(written))), tokyo)
    assert results(result.directory).filter(like="Schedule Value").iloc[0, 0] == 201 * 24
    assert [edit["old"] for edit in edits(result)] == [written]


@needs_installation
@pytest.mark.slow
def test_an_eppy_model_runs_as_it_is_in_memory(tmp_path):
    write(tmp_path / "models" / "hours.csv", "7\n" * 8760)
    write(tmp_path / "models" / "m.idf", office(DAY, schedule_file("hours.csv")))
    script = f"""
from eppy.modeleditor import IDF
import eaplugin
IDF.setiddname({str(INSTALLATION / "Energy+.idd")!r})
idf = IDF("models/m.idf")
idf.idfobjects["RUNPERIOD"][0].End_Day_of_Month = 22
before = idf.idfstr()
eaplugin.run(idf, eaplugin.WeatherProvider.from_station(3630, step=15), out="out")
assert idf.idfstr() == before
"""
    subprocess.run([sys.executable, "-c", script], check=True)  # eppy keeps its IDD for the whole process
    reported = results(tmp_path / "out")
    assert len(reported) == 2 * 96 and (reported.filter(like="Schedule Value") == 7).all(axis=None)
