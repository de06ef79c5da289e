"""Reading a model of another version, writing its copy, and what the user is told."""

import json
from pathlib import Path

import numpy as np
import pytest
from helpers import needs_engine
from twins import building, obj, simulate, upgrade

from eaplugin import InputError
from eaplugin.energyplus.model.epjson import JsonModel
from eaplugin.energyplus.model.idf import IdfModel
from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade import upgraded
from eaplugin.energyplus.model.upgrade.checking import checked_layout
from eaplugin.energyplus.model.upgrade.draft import Draft, DraftObject
from eaplugin.energyplus.model.upgrade.losses import loss_notes
from eaplugin.energyplus.model.upgrade.step import Step

ENGINE = Version(25, 2)
WALL = "BuildingSurface:Detailed, South, Wall, Solid, Room, Outdoors, , , , , , 0,0,3, 0,0,0, 5,0,0;\n"


def lines_of(model):
    return [" ".join(line.split()) for line in model.to_bytes().decode().splitlines() if line]


def json_model(version, **kinds):
    content = {"Version": {"Version 1": {"version_identifier": version}}}
    content |= {kind.replace("_", ":"): objects for kind, objects in kinds.items()}
    return JsonModel(json.dumps(content), "old.epJSON", Path())


def refusal(text, to=ENGINE):
    with pytest.raises(InputError) as caught:
        upgrade(text, to)
    return caught.value


def test_the_users_model_stays_as_it_is_and_each_change_is_on_record():
    text = f"Version, 9.4;\n{WALL}"
    model = IdfModel(text, "utf-8", "old.idf", Path())
    copy = upgraded(model, ENGINE)
    assert (model.to_bytes().decode(), model.version, model.upgrade) == (text, (9, 4), None)
    assert (copy.stated_version, copy.upgrade.original_version, copy.edits, copy.notes) == (ENGINE, (9, 4), [], [])
    assert [(each.object, each.field, each.old, each.new) for each in copy.upgrade.changes] == [
        ("Version", "version_identifier", "9.4", "25.2"),
        ("BuildingSurface:Detailed", "position of outside_boundary_condition", "5", "6"),
    ]


@pytest.mark.parametrize("version", ["8.9", "9", "9.0.1", "9.5.0.001"])
def test_fields_keep_their_meaning_however_the_file_is_written(version):
    untidy = WALL.upper().replace(";", ", , , ,;").replace(", ", ",\r\n\t")
    (wall,) = upgrade(f"Lead Input;VERSION,{version};;{untidy}End Lead Input;").items("BuildingSurface:Detailed")
    assert (wall["zone_name"], wall["space_name"], wall["outside_boundary_condition"]) == ("ROOM", "", "OUTDOORS")
    assert wall.groups() == [("0", "0", "3"), ("0", "0", "0"), ("5", "0", "0")]


@pytest.mark.parametrize(("target", "outdoors_at"), [("9.5", 4), ("23.2", 5), ("26.1", 5)])
def test_the_engine_may_be_of_any_version(target, outdoors_at):
    version, wall = upgrade(f"Version, 9.4;\n{WALL}", target).objects
    assert (version.values, wall.values.index("Outdoors")) == ([target], outdoors_at)


def test_a_model_without_a_version_is_taken_as_one_of_the_engines():
    model = IdfModel(WALL, "utf-8", "old.idf", Path())
    copy = upgraded(model, Version(9, 4))
    assert copy.items("BuildingSurface:Detailed")[0]["outside_boundary_condition"] == "Outdoors"
    assert (copy.to_bytes().decode(), copy.upgrade, model.version) == (WALL, None, ENGINE)


def test_the_copy_has_a_field_a_line_in_the_users_order_with_the_users_comments():
    text = """! My house
        Zone, B;  ! upstairs
        Version, 24.2; Zone, A;
        ! Measured in May
        Material:NoMass,  ! from the maker
          Mat,     !- Name 断熱材
          Rough,   !- An editor's own label
          ! Smooth,
          2.5;     !- Thermal Resistance {m2-K/W} was 2; see the report
        ! The end"""
    assert lines_of(upgrade(text))[1:] == [
        "! My house",
        "Zone,",
        "B; !- Name ! upstairs",
        "Version,",
        "25.2; !- Version Identifier",
        "Zone,",
        "A; !- Name",
        "! Measured in May",
        "! from the maker",
        "Material:NoMass,",
        "Mat, !- Name ! 断熱材",
        "Rough, !- Roughness ! Smooth,",
        "2.5; !- Thermal Resistance {m2-K/W} ! was 2; see the report",
        "! The end",
    ]


def test_a_comment_follows_its_field_through_a_rename_and_in_a_group():
    lights = "Lights, Lamps, Room, Always, Watts/Area, , 9,  ! LED\n , 0;\n"
    lines = lines_of(upgrade("Version, 9.4;\n" + lights + WALL.replace("5,0,0;", "5, ! east end\n0,0;")))
    assert "9, !- Watts per Floor Area {W/m2} ! LED" in lines
    assert "5, !- Vertex X-coordinate 3 {m} ! east end" in lines


def test_the_copy_keeps_the_line_ends_and_the_encoding():
    model = IdfModel("! 事務所\r\nVersion, 24.2;\r\n", "cp932", "old.idf", Path())
    content = upgraded(model, ENGINE).to_bytes()
    assert "! 事務所\r\nVersion,\r\n".encode("cp932") in content


def test_empty_fields_at_the_end_stay_because_the_engine_gives_them_defaults():
    _, short, long = upgrade("Version, 24.2; Zone, A; Zone, A, , , , , ;").objects
    assert (short.values, long.values) == (["A"], ["A", "", "", "", "", ""])


def test_an_object_of_a_later_version_is_read_as_that_version_has_it():
    model = upgrade("Version, 9.3; OutputControl:Files, Yes;")
    assert [(note.code, note.values["later"]) for note in model.notes] == [("upgrade.later_kind", "9.4")]
    assert model.items("OutputControl:Files")[0]["output_csv"] == "Yes"


@pytest.mark.parametrize(
    ("text", "to", "code", "words"),
    [
        ("Version, 8.8;", "25.2", "too_old", ["8.8", "IDFVersionUpdater", "--energyplus"]),
        ("Version, 31.1;", "25.2", "unknown_version", ["31.1", "26.1", "--energyplus"]),
        ("Version, 9.7;", "25.2", "unknown_version", ["9.7"]),
        ("Version, 25.2;", "31.1", "unknown_engine", ["31.1", "--energyplus"]),
        ("Version, 25.2;", "23.2", "engine_too_old", ["23.2", "25.2 or later"]),
        ("Version, 24.2; Zoen, Attic;", "25.2", "unknown_kind", ['Zoen "Attic"']),
        ("Version, 24.2; Timestep, 4, Zone, Attic;", "25.2", "too_many_fields", ['Timestep "4"', "3 fields"]),
    ],
)
def test_a_refusal_says_what_is_wrong_and_what_to_do(text, to, code, words):
    error = refusal(text, to)
    assert error.code == f"upgrade.{code}"
    assert [word for word in ["old.idf", *words] if word not in str(error)] == []


@pytest.mark.parametrize(
    ("kind", "fields", "cause"),
    [
        ("DistrictHeating", {}, "no_such_kind"),
        ("Lights", {"watts_per_zone_floor_area": "9"}, "no_such_field"),
        ("People", {"mean_radiant_temperature_calculation_type": "ZoneAveraged"}, "key_not_allowed"),
    ],
)
def test_what_no_table_took_care_of_is_refused_by_the_objects_name(kind, fields, cause):
    item = DraftObject(kind, {"name": "Mine", **fields})
    draft = Draft("old.idf", Version(23, 1), [item])
    Step(ENGINE).apply(draft)
    with pytest.raises(InputError, match=f'{kind} "Mine"') as caught:
        checked_layout(draft, item)
    assert caught.value.args[0].values["cause"].code == f"upgrade.{cause}"


def test_many_dropped_values_give_one_warning_and_each_is_on_record():
    fans = [DraftObject("Fan", {"name": f"F{n}", "delay": str(n), "idle": "1"}) for n in range(500)]
    draft = Draft("old.idf", Version(9, 4), [*fans, DraftObject("Fan", {"name": "Plain"}), DraftObject("Gone")])
    Step(ENGINE, dropped_kinds=["Gone"], dropped_fields={"Fan": ["delay"]}, unused_fields={"Fan": ["idle"]}).apply(
        draft
    )
    objects, values = loss_notes(draft.losses)
    assert objects.code == "upgrade.dropped_objects"
    assert values.endswith('"F0" (0), "F1" (1), "F2" (2), and 497 more.')
    assert [each.old for each in draft.changes if each.field == "delay"] == [str(n) for n in range(500)]


def test_numbered_fields_become_groups_in_the_order_of_their_numbers():
    item = DraftObject("List", {"name": "L", "type_10": "Old:Kind", "type_2": "x", "unit_2": "b", "unit_10": "c"})
    lists = {"List": {"type_{n}": "object_type", "unit_{n}": "unit"}}
    Step(ENGINE, new_lists=lists, renamed_kinds={"Old:Kind": "New"}).apply(Draft("old.idf", Version(9, 4), [item]))
    assert item.fields == {"name": "L"}
    assert item.groups == [{"object_type": "x", "unit": "b"}, {"object_type": "New", "unit": "c"}]


def test_epjson_keeps_numbers_as_numbers_and_names_as_text():
    lights = {"zone_or_zonelist_name": "101", "schedule_name": "1e3", "watts_per_zone_floor_area": 9.5, "idf_order": 3}
    zone = {"multiplier": 2.0, "volume": "AUTOSIZE", "part_of_total_floor_area": "yes", "x_origin": ""}
    days = {"data": [{"field": "Through: 12/31"}, {"field": 0.5}]}
    model = json_model(
        "9.5",
        Zone={"101": zone},
        Lights={"Lamps": lights},
        Schedule_Compact={"1e3": days},
        Timestep={"Mine": {"number_of_timesteps_per_hour": 4}},
    )
    before = model.to_bytes()
    copy = upgraded(model, ENGINE)
    assert (model.to_bytes(), copy.notes) == (before, [])
    expected = {
        "Version": {"Version 1": {"version_identifier": "25.2"}},
        "Zone": {"101": {"multiplier": 2, "volume": "Autocalculate", "part_of_total_floor_area": "Yes"}},
        "Lights": {
            "Lamps": {
                "zone_or_zonelist_or_space_or_spacelist_name": "101",
                "schedule_name": "1e3",
                "watts_per_floor_area": 9.5,
            }
        },
        "Schedule:Compact": {"1e3": days},
        "Timestep": {"Mine": {"number_of_timesteps_per_hour": 4}},
    }
    assert json.dumps(copy.content) == json.dumps(expected)


def test_what_the_engine_would_ignore_in_epjson_is_dropped_with_a_warning():
    copy = upgraded(json_model("24.2", Zone={"A": {"volum": 60}}, Zoen={"B": {}}), ENGINE)
    assert [note.code for note in copy.notes] == ["upgrade.dropped_unknown_kind", "upgrade.dropped_unknown_field"]
    assert '"A" (60)' in copy.notes[1]
    assert list(copy.content) == ["Version", "Zone"]


def as_epjson(text):
    """Convert an IDF field by field. Every value that reads as a number is one."""

    def typed(cells):
        return {field: float(value) if value[0].isdigit() else value for field, value in cells if value}

    model = IdfModel(text, "utf-8", "old.idf", Path())
    content = {}
    for item in (item for kind in sorted(model.kinds()) for item in model.items(kind)):
        fields = typed((field, item[field]) for field in item.layout.fields if field != "name")
        if item.groups():
            groups = [typed(zip(item.layout.group_fields, group, strict=True)) for group in item.groups()]
            fields[item.layout.group_list] = groups
        of_kind = content.setdefault(item.kind, {})
        of_kind[item.name or f"{item.kind} {len(of_kind) + 1}"] = fields
    return JsonModel(json.dumps(content), "old.epJSON", Path())


@needs_engine
def test_an_epjson_model_of_the_oldest_version_gives_its_twins_results(tmp_path):
    lights = "Lights, Lamps, Room, Always, Watts/Area, , 10;"
    year = "Schedule:Year, Year, , Week, 1, 1, 12, 31; Schedule:Week:Compact, Week, AllDays, Half;"
    day = obj("25.2", "Schedule:Day:Interval", ("Until: 24:00", 0.5), name="Half")
    rest = [lights.replace("Always", "Year"), year, day]
    old = as_epjson(building("8.9", *rest, "Output:Variable, *, Lights Electric Power, Hourly;"))
    twin = building("25.2", *rest, "Output:Variable, *, Lights Electricity Rate, Hourly;")
    found = simulate(tmp_path / "upgraded", upgraded(old, ENGINE).to_bytes(), ".epJSON")
    expected = simulate(tmp_path / "twin", twin)
    np.testing.assert_allclose(found["LAMPS,Lights Electricity Rate"], 0.5 * 10 * 20)
    np.testing.assert_allclose(*(each["ROOM,Zone Mean Air Temperature"] for each in (found, expected)), rtol=1e-6)
