"""The copy that is run differs from the user's model only by its edits."""

import json
from pathlib import Path

import pytest
from helpers import needs_engine, office, results, write
from numpy.testing import assert_allclose
from user_models import DAY, as_json, edits

import eaplugin
from eaplugin.energyplus.model.idf import IdfModel

pytestmark = needs_engine


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("Timestep,4;", "Timestep,12;"),
        ("! Timestep,6;\r\n TIMESTEP ! a; b,\r\n , 4 ; !- 4", "! Timestep,6;\r\n TIMESTEP ! a; b,\r\n , 12 ; !- 4"),
        ("Output:Variable,*,X,Timestep;timestep;", "Output:Variable,*,X,Timestep;timestep,12;"),
        ("Timestep, ! none\n ;", "Timestep, ! none\n 12;"),
    ],
)
def test_an_edit_changes_its_field_and_nothing_else(before, after):
    model = IdfModel(before, "utf-8", "model", Path())
    (item,) = model.items("Timestep")
    model.edit(item, "number_of_timesteps_per_hour", 12, "")
    assert model.to_bytes() == after.encode()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932"])
def test_japanese_comments_survive_and_the_user_s_file_is_untouched(tmp_path, tokyo, encoding):
    text = "! 南向き事務室の性能表 ソ\r\n" + office(DAY).replace("Timestep, 12;", "timestep, 4; ! 時間刻み能")
    path = write(tmp_path / "設計 案" / "事務室.idf", text, encoding)
    result = eaplugin.run(path, tokyo, out=tmp_path / "結果 1")
    assert path.read_bytes() == text.encode(encoding) and list(path.parent.iterdir()) == [path]
    expected = text.replace("timestep, 4;", "timestep, 12;").encode(encoding)
    assert (result.directory / "in.idf").read_bytes().startswith(expected)  # added objects follow
    assert [(edit["object"], edit["old"], edit["new"]) for edit in edits(result)] == [("Timestep", "4", "12")]


def test_japanese_names_in_shift_jis_become_utf_8(tmp_path, tokyo):
    result = eaplugin.run(write(tmp_path / "m.idf", office(DAY).replace("Staff", "職員表"), "cp932"), tokyo)
    assert "職員表" in (result.directory / "in.idf").read_text(encoding="utf-8")
    assert [(edit["field"], edit["old"]) for edit in edits(result)] == [("encoding", "cp932")]


@pytest.mark.parametrize("as_epjson", [False, True])
def test_a_model_without_timestep_gets_one(tmp_path, tokyo, as_epjson):
    text = office(DAY, without=("Timestep",)) + "! no line end"
    result = eaplugin.run(as_json(tmp_path, text) if as_epjson else write(tmp_path / "m.idf", text), tokyo)
    assert_allclose(results(result.directory).temp_air, tokyo.frame("07-21", "07-21").temp_air)
    assert [(edit["object"], edit["old"]) for edit in edits(result)] == [("Timestep", None)]


def test_an_epjson_copy_differs_only_by_its_edits(tmp_path, tokyo):
    path = as_json(tmp_path, office(DAY, "Site:WaterMainsTemperature, CorrelationFromWeatherFile;"))
    result = eaplugin.run(path, tokyo._with_step(10), mode="inject")
    copy, original = (json.loads(each.read_bytes()) for each in (result.directory / "in.epJSON", path))
    changed = {kind for kind in copy if copy[kind] != original.get(kind)}
    assert changed == {edit["object"] for edit in result.record["edits"]}
    assert {edit["object"] for edit in edits(result)} == {"Timestep", "Site:WaterMainsTemperature"}
