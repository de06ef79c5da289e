"""Models with macros, and models that need preprocessors which eaplugin does not run."""

import pytest
from helpers import needs_engine, office, results, write
from twins import building
from user_models import DAY, needs_installation

import eaplugin
from eaplugin import InputError
from eaplugin.energyplus.engine import macros
from eaplugin.energyplus.engine.preprocessing import open_model


def zones(loaded):
    return [zone.name for zone in loaded.model.items("Zone")]


def refusal(path):
    with pytest.raises(InputError) as raised:
        open_model(path)
    return raised.value


@pytest.fixture
def no_epmacro(monkeypatch):
    monkeypatch.setattr(macros, "second_package_folder", lambda: None)


@pytest.mark.parametrize("first_line", ["", pytest.param("##set1 unused 1", marks=needs_installation)])
def test_files_written_on_japanese_windows_are_included(tmp_path, first_line):
    """In Shift-JIS, the second bytes of ソ, ー and 表 are a backslash, a bracket and a backslash."""
    outer = write(
        tmp_path / "部品 表" / "Zones.idf", "Zone, ソーラー室;\r\n##INCLUDE sub\\inner.idf ! 内側\r\n", "cp932"
    )
    inner = write(tmp_path / "部品 表" / "sub" / "inner.idf", "Zone, 表;", "utf-8-sig")
    last = write(tmp_path / "案" / "last.idf", "Zone, Last;\n\x1a")
    text = f"{first_line}\n##fileprefix ..\\部品 表\n  ##include ZONES.IDF\n##fileprefix\n##includesilent last.idf\n"
    loaded = open_model(write(tmp_path / "案" / "m.idf", text, "cp932"))
    assert zones(loaded) == ["ソーラー室", "表", "Last"]
    assert loaded.included == (outer, inner, last)


def test_a_nested_file_may_lie_beside_the_file_that_includes_it(tmp_path, no_epmacro):
    write(tmp_path / "parts" / "a.imf", "##include b.idf")
    write(tmp_path / "parts" / "b.idf", "Zone, Beside;")
    model = write(tmp_path / "m.imf", "##include parts/a.imf")
    assert zones(open_model(model)) == ["Beside"]
    write(tmp_path / "b.idf", "Zone, With the model;")
    assert zones(open_model(model)) == ["With the model"]


@needs_installation
@pytest.mark.parametrize("climate", ["warm", "cold"])
def test_conditions_choose_the_prefix_and_the_files(tmp_path, climate):
    settings = write(tmp_path / "settings.imf", f"##nowrite\n##set1 climate {climate}\nZone, Hidden;\n##write")
    parts = {name: write(tmp_path / name / "zone.idf", f"Zone, {name} #[2 * 3];") for name in ("warm", "cold")}
    text = """##include settings.imf
##if #[climate[] EQS warm]
##fileprefix warm/
##else
##fileprefix cold/
##endif
##include zone.idf
##ifdef never
##include absent.idf
##endif
"""
    loaded = open_model(write(tmp_path / "m.imf", text))
    assert zones(loaded) == [f"{climate} 6"]
    assert loaded.included == (settings, parts[climate])


@needs_installation
def test_long_lines_are_not_cut(tmp_path):
    names = [f"Zone number {number}" for number in range(100)]
    text = f"##set1 a 1\nZoneList, All, {', '.join(names)};\nZone, Last; ! {'長' * 300}\n"
    loaded = open_model(write(tmp_path / "m.imf", text))
    assert [name for (name,) in loaded.model.items("ZoneList")[0].groups()] == names
    assert zones(loaded) == ["Last"] and "\ufffd" not in loaded.model.to_bytes().decode()


@needs_installation
@pytest.mark.parametrize(
    ("part", "said"),
    [
        ("Zone, A;\n\nZone, absent[];", 'part.imf, line 3: EPMacro reports "undefined macro name'),
        ("\n##sett1 a 1", 'part.imf, line 2: EPMacro reports "unrecognizible macro command" at "sett1"'),
        ("##nolist\n\n\nZone, #[1 / 0];", 'part.imf, line 4: EPMacro reports "#eval : divisor is zero'),
        ("##def z[a]\nZone, #[a / 0];\n##enddef\nz[1]", "part.imf, line 2: EPMacro"),
        ("Zone, a[];\n##include absent.idf", "part.imf, line 2: The included file absent.idf was not found"),
        ("##include part.imf\n##include m.imf", "part.imf, line 2: m.imf would include itself"),
        ("##if #[1 EQ 2]", "has no ##endif"),
        ("##def open[]", "has no ##enddef"),
    ],
)
def test_a_fault_is_shown_with_its_file_and_line(tmp_path, part, said):
    write(tmp_path / "part.imf", part)
    assert said in str(refusal(write(tmp_path / "m.imf", "Zone, First;\n##include part.imf\nZone, Last;")))


@needs_installation
def test_a_warning_of_epmacro_becomes_a_note(tmp_path):
    definition = "##def z[]\nZone, A;\n##enddef\n"
    (note,) = open_model(write(tmp_path / "m.imf", f"{definition}{definition}z[]")).model.notes
    assert "m.imf, line 4" in note and "macro redefined" in note


def test_without_epmacro_the_refusal_names_it(tmp_path, no_epmacro):
    error = refusal(write(tmp_path / "m.imf", "Zone, A;\n##set1 a 1"))
    assert error.code == "preprocessors.no_epmacro" and "m.imf, line 2" in str(error)


def test_hashes_in_comments_and_names_are_no_macros(tmp_path):
    text = "! ## heading\r\nZone, Room ##1 [east];\r\n"
    assert open_model(write(tmp_path / "m.idf", text)).model.to_bytes() == text.encode()


@needs_engine
@needs_installation
def test_an_old_model_with_macros_runs(tmp_path, tokyo):
    write(tmp_path / "models" / "parts" / "lamps.imf", "Lights, Lamps, Room, Always, LightingLevel, #[watts[] * 2];")
    lamps = ["##set1 watts 100", "##include parts\\lamps.imf", "Output:Variable, *, Lights Electric Power, Timestep;"]
    result = eaplugin.run(write(tmp_path / "models" / "m.imf", building("9.2", *lamps)), tokyo._with_step(60))
    assert list(results(result.directory)["Lights Electricity Rate"]) == [200] * 24


def test_parametric_objects_are_refused_by_name(tmp_path):
    text = building("9.4", "parametric:setvalueforrun, $watts, 200, 400;", "Parametric:RunControl, Runs, Yes, No;")
    error = refusal(write(tmp_path / "m.idf", text))
    assert error.message.values["objects"] == ["Parametric:SetValueForRun $watts", "Parametric:RunControl Runs"]
    assert "sweep --vary" in str(error)


@needs_engine
@pytest.mark.parametrize(
    ("text", "program"),
    [
        ("Version, 8.1;\nGroundHeatTransfer:Control, Ground, No, YES;", "Slab"),
        ("Version, 9.5;\nGroundHeatTransfer:Control, Ground, Yes, No;\nNoSuchObject, A;", "Basement"),
        ("BuildingSurface:Detailed, F, Floor, C, Z, , GroundSlabPreprocessorAverage;", "Slab"),
    ],
)
def test_a_ground_preprocessor_is_refused_before_any_other_fault(tmp_path, tokyo, text, program):
    with pytest.raises(InputError) as raised:
        eaplugin.run(write(tmp_path / "m.idf", text), tokyo)
    assert raised.value.code == "preprocessors.ground" and raised.value.message.values["program"] == program


@needs_engine
def test_ground_objects_that_are_switched_off_do_no_harm(tmp_path, tokyo):
    text = office(
        DAY, "GroundHeatTransfer:Control, Ground, No, No;", "GroundHeatTransfer:Slab:Insulation, 0, 0, 0, 0, 0;"
    )
    assert len(results(eaplugin.run(write(tmp_path / "m.idf", text), tokyo._with_step(60)).directory)) == 24
