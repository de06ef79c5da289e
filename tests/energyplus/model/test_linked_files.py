"""The files that a model names reach its copy."""

import pytest
from engine_weather import model_of
from helpers import write

from eaplugin import InputError
from eaplugin.energyplus.model.linked_files import files_read_by, relink

FMU = "ExternalInterface:FunctionalMockupUnitImport"


@pytest.fixture
def run_folder(tmp_path):
    (tmp_path / "run").mkdir()
    return tmp_path / "run"


@pytest.mark.parametrize("carry", [False, True])
@pytest.mark.parametrize(
    ("kind", "field"),
    [
        ("Schedule:File", "file_name"),
        ("Schedule:File:Shading", "file_name"),
        ("Construction:WindowDataFile", "file_name"),
        ("Table:Lookup", "external_file_name"),
        ("Table:IndependentVariable", "external_file_name"),
        ("Chiller:Electric:ASHRAE205", "representation_file_name"),
        ("Coil:DX:ASHRAE205:Performance", "representation_file_name"),
    ],
)
def test_every_kind_finds_its_file_from_the_run_folder(tmp_path, run_folder, kind, field, carry):
    path = write(tmp_path / "project" / "data" / "a.dat", "content")
    model = model_of("Version, 25.2;", tmp_path / "project")
    model.add(kind, "", **{field: "data\\a.dat"})
    assert files_read_by(model) == relink(model, run_folder, carry) == [path]
    found = run_folder / model.items(kind)[0][field]
    assert found.read_text() == "content"
    assert (found.parent == run_folder) == carry


def test_all_objects_of_an_fmu_keep_one_name_and_two_fmus_stay_apart(tmp_path, run_folder):
    model = model_of("Version, 25.2;", tmp_path)
    kinds = [FMU, *(f"{FMU}:{end}" for end in ("From:Variable", "To:Schedule", "To:Actuator", "To:Variable"))]
    for side in ("east", "west"):
        write(tmp_path / side / "blind.fmu", side)
        for kind in kinds:
            model.add(kind, "", fmu_file_name=f"{side}/blind.fmu")
    relink(model, run_folder)
    (names,) = {tuple(item["fmu_file_name"] for item in model.items(kind)) for kind in kinds}
    assert names[0] == "blind.fmu"
    assert [(run_folder / name).read_text() for name in names] == ["east", "west"]


def test_files_that_the_model_does_not_name_are_found(tmp_path, run_folder):
    contents = {
        "Window5DataFile.dat": "",
        "variables.cfg": "",
        "lib/control.py": "import math, limits\nfrom tools import a",
        "limits.py": "",
        "lib/tools/__init__.py": "",
        "lib/tools/a.py": "",
    }
    paths = {write(tmp_path / name, text) for name, text in contents.items()}
    write(tmp_path / "unrelated.py", "")
    text = """Construction:WindowDataFile, Double; ExternalInterface, PtolemyServer;
    PythonPlugin:SearchPaths, Paths, Yes, Yes, No, lib; PythonPlugin:Instance, One, No, control, Control;"""
    assert set(relink(model_of(text, tmp_path), run_folder, carry=True)) == paths
    carried = {path.relative_to(run_folder).as_posix() for path in run_folder.rglob("*.*")}
    assert carried == {"in-1.dat", "variables.cfg", "control.py", "limits.py", "tools/__init__.py", "tools/a.py"}


def test_a_missing_file_is_refused_unless_eaplugin_made_it(tmp_path, run_folder):
    model = model_of("Schedule:File:Shading, shade.csv;", tmp_path)
    with pytest.raises(InputError, match=r"needs shade\.csv"):
        relink(model, run_folder)
    model.made_files["shade.csv"] = b""
    assert relink(model, run_folder) == []
