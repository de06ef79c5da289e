"""The step from 9.1 to 9.2."""

import numpy as np
import pytest
from helpers import needs_engine, write
from twin_systems import (
    assert_same_fields,
    contents,
    note_codes,
    outputs,
    plant_loop,
    probes,
    thermostat,
    upgrade_as_epjson,
)
from twins import assert_twins, building, obj, upgrade

from eaplugin import InputError
from eaplugin.energyplus.model.idf import IdfModel
from eaplugin.energyplus.model.schema import Version, field_definitions, required_fields
from eaplugin.energyplus.model.upgrade import upgraded

BASEBOARD = "ZoneHVAC:Baseboard:Convective:Electric"
LINEAR = "LinearInterpolationOfTable"
LAGRANGE = "LagrangeInterpolationLinearExtrapolation"
FITTED = "EvaluateCurveToLimits"


def one(name, method, curve, *rows, **fields):
    fields |= {"name": name, "interpolation_method": method, "curve_type": curve}
    return obj("9.1", "Table:OneIndependentVariable", *rows, **fields)


def two(name, method, curve, *rows, **fields):
    fields |= {"name": name, "interpolation_method": method, "curve_type": curve}
    return obj("9.1", "Table:TwoIndependentVariables", *rows, **fields)


def many(name, numbers, **fields):
    first = {
        "number_of_independent_variables": numbers[0],
        "number_of_values_for_independent_variable_x1": numbers[1],
        "field_1_determined_by_the_number_of_independent_variables": numbers[2],
        "field_2_determined_by_the_number_of_independent_variables": numbers[3],
    }
    return obj("9.1", "Table:MultiVariableLookup", *numbers[4:], name=name, **first, **fields)


#: x + 10 y + 100 z for x in 1, 2; y in 1, 2, 3; z in 1, 2. The lines run from the highest y down, and z = 2 is first.
CUBE = [3, 2, 3, 2, 1, 2, 1, 2, 3, 1, 2, 2, 231, 232, 221, 222, 211, 212, 1, 131, 132, 121, 122, 111, 112]
GRID = [(x, y) for y in (3, 1, 2) for x in (0, 1, 2)]
OLD_TABLES = "".join(
    [
        one("Steps", LINEAR, "Linear", (2, 40), (0, 10), (1, 20), normalization_reference=10, maximum_table_output=35),
        one("Beyond", LAGRANGE, "Linear", (0, 1), (1, 3), minimum_value_of_x=-5, maximum_value_of_x=2),
        one("Smooth", LAGRANGE, "Quadratic", (0, 0), (1, 1), (2, 4), (3, 9)),
        one("Line", FITTED, "Linear", (0, 0), (1, 6), (2, 6), normalization_reference=2, maximum_value_of_x=10),
        two("Plane", LINEAR, "BiQuadratic", *((x, y, x + 10 * y) for x, y in GRID)),
        two("Bowl", FITTED, "BiQuadratic", *((x, y, 1 + 2 * x**2 + 3 * y + 4 * x * y) for x, y in GRID)),
        two("Ramp", FITTED, "QuadraticLinear", *((x, y, 5 * x + x**2 * y) for x, y in GRID)),
        many("Cube", CUBE, x2_sort_order="Descending", number_of_interpolation_points=2),
    ]
)
TWIN_TABLES = """
    Table:IndependentVariable, 0 to 2, Linear, Constant, , , , , , , , 0, 1, 2;
    Table:IndependentVariable, 1 to 3, Linear, Constant, , , , , , , , 1, 2, 3;
    Table:IndependentVariable, 0 to 3, Cubic, Linear, , , , , , , , 0, 1, 2, 3;
    Table:IndependentVariableList, Steps, 0 to 2;
    Table:Lookup, Steps, Steps, , , , 3.5, , , , , 1, 2, 4;
    Curve:Linear, Beyond, 1, 2, -5, 2;
    Table:IndependentVariableList, Smooth, 0 to 3;
    Table:Lookup, Smooth, Smooth, , , , , , , , , 0, 1, 4, 9;
    Curve:Linear, Line, 0.5, 1.5, 0, 10;
    Table:IndependentVariableList, Plane, 0 to 2, 1 to 3;
    Table:Lookup, Plane, Plane, , , , , , , , , 10, 20, 30, 11, 21, 31, 12, 22, 32;
    Curve:Biquadratic, Bowl, 1, 0, 2, 3, 0, 4, 0, 2, 1, 3;
    Curve:QuadraticLinear, Ramp, 0, 5, 0, 0, 0, 1, 0, 2, 1, 3;
    Curve:Triquadratic, Cube, 0, 0, 1, 0, 10, 0, 100, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
      1, 2, 1, 3, 1, 2;
"""
#: A table, its arguments, and its value by arithmetic.
READINGS = [
    ("Steps", "0.5", 1.5),
    ("Steps", "1.9", 3.5),  # the limit of 35, divided by 10
    ("Beyond", "4", 5),  # extrapolated as far as x = 2
    ("Smooth", "2", 4),
    ("Line", "4", 6.5),  # the least-squares line is 1 + 3 x, divided by 2
    ("Plane", "0.5 2.5", 25.5),
    ("Plane", "9 1", 12),
    ("Bowl", "0.5 1.5", 9),
    ("Ramp", "0.5 2", 3),
    ("Cube", "1.5 2.25 1.25", 149),
]


@needs_engine
def test_old_tables_give_their_twins_values_and_those_of_arithmetic(tmp_path):
    names = dict.fromkeys(name for name, _, _ in READINGS)
    reader = "".join(f"EnergyManagementSystem:CurveOrTableIndexVariable, {name}, {name};\n" for name in names)
    reader += probes(**{f"V{place}": f"@CurveValue {name} {at}" for place, (name, at, _) in enumerate(READINGS)})
    model, found = assert_twins(tmp_path, building("9.1", OLD_TABLES, reader), building("25.2", TWIN_TABLES, reader))
    assert [found[f"EMS,V{place}"][-1] for place in range(len(READINGS))] == pytest.approx([r[2] for r in READINGS])
    assert note_codes(model) == ["upgrade_9.table_uses_spline"]


def test_tables_in_epjson_become_the_same_objects():
    text = f"Version, 9.1;\n{OLD_TABLES}"
    found, expected = contents(upgrade_as_epjson(text)), contents(upgrade(text))
    assert found.keys() == expected.keys()
    for kind, objects in expected.items():
        assert sorted(found[kind], key=str) == sorted(objects, key=str)


def test_a_table_in_a_file_becomes_the_same_as_one_in_the_model(tmp_path):
    write(tmp_path / "data" / "cube.txt", " ".join(map(str, CUBE)).replace(" 2 ", "\r\n2 "))
    write(tmp_path / "plane.csv", "".join(f"{x},{y},{x * y}\n" for x, y in GRID))
    in_files = obj("9.1", "Table:MultiVariableLookup", name="Cube", external_file_name="data\\cube.txt")
    in_files += two("Plane", LINEAR, "BiQuadratic", external_file_name="plane.csv")
    inside = many("Cube", CUBE) + two("Plane", LINEAR, "BiQuadratic", *((x, y, x * y) for x, y in GRID))
    model = upgraded(IdfModel(f"Version, 9.1;\n{in_files}", "utf-8", "old.idf", tmp_path), Version(9, 2))
    assert contents(model) == contents(upgrade(f"Version, 9.1;\n{inside}", "9.2"))


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (two("Culprit", LINEAR, "BiQuadratic", (0, 0, 1), (0, 1, 2), (1, 0, 3)), "exactly one output"),
        (one("Culprit", LINEAR, "Linear", (0, 1), (0, 2), (1, 3)), "exactly one output"),
        (one("Culprit", LINEAR, "Linear", (0, 1), (1, "high")), '"high" where a number'),
        (one("Culprit", LINEAR, "Linear"), "too few or too many"),
        (many("Culprit", CUBE[:-1]), "too few or too many"),
        (many("Culprit", CUBE, interpolation_method=FITTED, curve_type="BiQuadratic"), "cannot be fitted"),
        (two("Culprit", FITTED, "BiQuadratic", *((x, 1, x) for x in range(6))), "cannot be fitted"),
        (two("Culprit", LINEAR, "BiQuadratic", external_file_name="absent.csv"), "absent.csv"),
    ],
    ids=lambda value: value[:20],
)
def test_a_table_that_cannot_be_converted_is_refused_by_name(table, cause):
    with pytest.raises(InputError, match=f'"Culprit".*{cause}'):
        upgrade(f"Version, 9.1;\n{table}", "9.2")


def furnished_room(version, folder, names, share, separator, discharging, charging, *objects):
    periods = "".join(
        f"RunPeriod, {name}, 7, {day}, , 7, {day};\n" for name, day in zip(names, (20, 21, 22), strict=True)
    )
    return building(
        version,
        thermostat(),
        plant_loop(version, "Open", [("CoolingTower:SingleSpeed", "Tower")], setpoint=30, load=-6000),
        plant_loop(version, "Cold", [("ThermalStorage:Ice:Detailed", "Ice")], setpoint=7, load=-1000),
        f"""
        InternalMass, Furniture, Solid, Room, {"" if version == "9.1" else ","} 30;
        {BASEBOARD}, First, Always, HeatingDesignCapacity, 9000;
        {BASEBOARD}, Second, Always, HeatingDesignCapacity, 9000;
        ZoneHVAC:EquipmentConnections, Room, Equipment, , , Room air;
        ZoneHVAC:EquipmentList, Equipment, SequentialLoad, {BASEBOARD}, First, 1, 1, , {share},
          {BASEBOARD}, Second, 2, 2;
        Schedule:File, Logged, , {folder / "log.txt"}, 2, 0, 8760, {separator};
        Output:Variable, Logged, Schedule Value, Daily;
        CoolingTower:SingleSpeed, Tower, Open 0, Open 1, 0.001, 1, 200, 900, 0.2, , 250;
        Curve:QuadraticLinear, Melting, 0, 0.09, -0.15, 0.612, -0.324, -0.216, 0, 1, 0, 9.9;
        ThermalStorage:Ice:Detailed, Ice, Always, 2, Cold 0, Cold 1, {discharging}, Melting, {charging}, Melting,
          1, 0.0001, 0.0002, 0.0003, 0;
        SetpointManager:Scheduled, Ice, Temperature, Cold setpoint, Cold 0;
        """,
        outputs("Baseboard Total Heating Rate", "Cooling Tower Heat Transfer Rate", "Ice Thermal Storage End Fraction"),
        *objects,
        period=periods,
    )


@needs_engine
def test_fractions_periods_files_towers_and_ice_give_their_twins_results(tmp_path):
    write(tmp_path / "log.txt", "1 7\n" * 8760)
    old = furnished_room("9.1", tmp_path, ["", "Day", "day"], 0.25, "Fixed", "QuadraticLinear", "QuadraticLinear")
    quarter = "Schedule:Constant, Quarter, , 0.25;"
    twin = furnished_room(
        "25.2", tmp_path, "ABC", "Quarter", "Space", "FractionDischargedLMTD", "FractionChargedLMTD", quarter
    )
    _, found = assert_twins(tmp_path, old, twin)
    first, second = (found[f"{name},Baseboard Total Heating Rate"].sum() for name in ("FIRST", "SECOND"))
    assert second / first == pytest.approx(3, rel=0.01)
    assert list(found["LOGGED,Schedule Value"]) == [7, 7, 7]
    assert found["TOWER,Cooling Tower Heat Transfer Rate"].mean() > 3000
    assert np.ptp(found["ICE,Ice Thermal Storage End Fraction"]) > 0.01


def test_a_changeover_unit_does_not_start_to_wait_between_its_modes():
    kind = "AirLoopHVAC:UnitaryHeatCool:VAVChangeoverBypass"
    definitions = field_definitions(Version(9, 1), kind)
    fields = {name: definitions.get(name, {}).get("enum", [1])[-1] for name in required_fields(Version(9, 1), kind)}
    twin = obj("9.2", kind, **fields, minimum_runtime_before_operating_mode_change=0)
    assert_same_fields("9.1", obj("9.1", kind, **fields), "9.2", twin)


def test_view_factors_foundations_and_cubic_ice_curves_keep_their_values():
    same = "ZoneProperty:UserViewFactors:bySurfaceName, Room, Roof, Floor, 0.4;"
    ice = "ThermalStorage:Ice:Detailed, Ice, , 2, In, Out, {0}, Melting, {0}, Freezing;"
    old = same + ice.format("CubicLinear") + "Foundation:Kiva, Slab, Foam, 0.2;"
    twin = same + ice.format("LMTDMassFlow") + "Foundation:Kiva, Slab, , Foam, 0.2;"
    assert_same_fields("9.1", old, "9.2", twin)


@pytest.mark.parametrize(("reference", "notes"), [(3.2, ["upgrade_9.hybrid_unit_tables"]), (1, []), ("", [])])
def test_a_hybrid_unit_s_normalized_table_gets_a_warning(reference, notes):
    unit = obj("9.1", "ZoneHVAC:HybridUnitaryHVAC", name="Unit", mode_0_supply_air_temperature_lookup_table_name="AIR")
    used = one("Air", LINEAR, "Linear", (0, 10), (1, 20), normalization_reference=reference)
    other = one("Other", LINEAR, "Linear", (0, 10), (1, 20), normalization_reference=5)
    assert note_codes(upgrade(f"Version, 9.1; {unit}{used}{other}", "9.2")) == notes
