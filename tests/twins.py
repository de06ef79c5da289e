"""Twin tests of the upgrade: a model of an old version, and the same building written by hand for pip's engine."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
from helpers import CHICAGO, write

from eaplugin.energyplus.model.idf import IdfModel
from eaplugin.energyplus.model.schema import (
    REFERENCE_VERSION,
    field_definitions,
    layout_of,
    parse_version,
    required_fields,
)
from eaplugin.energyplus.model.upgrade import upgraded


def obj(version, kind, *groups, **fields):
    """One IDF object of a version, from its fields by name. Each group is a tuple of values, or a single value."""
    layout = layout_of(parse_version(version), kind)
    assert layout is not None, f"{version} has no {kind}"
    assert set(fields) <= set(layout.fields), f"{version} {kind} lacks {set(fields) - set(layout.fields)}"
    values = [fields.get(field, "") for field in layout.fields]
    for group in groups:
        cells = list(group) if isinstance(group, tuple | list) else [group]
        values += cells + [""] * (len(layout.group_fields) - len(cells))
    while values and values[-1] == "":
        values.pop()
    return ",\n  ".join(map(str, [kind, *values])) + ";\n"


def room(version, zone="Room", east_of=0):
    """A zone of 5 x 4 x 3 m with the surfaces "ZONE South", "North", "East", "West", "Roof" and "Floor"."""
    w, e = east_of, east_of + 5
    corners = {
        "South": [(w, 0, 3), (w, 0, 0), (e, 0, 0), (e, 0, 3)],
        "East": [(e, 0, 3), (e, 0, 0), (e, 4, 0), (e, 4, 3)],
        "North": [(e, 4, 3), (e, 4, 0), (w, 4, 0), (w, 4, 3)],
        "West": [(w, 4, 3), (w, 4, 0), (w, 0, 0), (w, 0, 3)],
        "Roof": [(w, 4, 3), (w, 0, 3), (e, 0, 3), (e, 4, 3)],
        "Floor": [(e, 4, 0), (e, 0, 0), (w, 0, 0), (w, 4, 0)],
    }
    text = f"Zone, {zone};\n"
    for side, vertices in corners.items():
        text += obj(
            version,
            "BuildingSurface:Detailed",
            *vertices,
            name=f"{zone} {side}",
            surface_type=side if side in ("Roof", "Floor") else "Wall",
            construction_name="Solid",
            zone_name=zone,
            outside_boundary_condition="Adiabatic" if side == "Floor" else "Outdoors",
        )
    return text


def one_day(version, month=7, day=21):
    """A RunPeriod of one Tuesday."""
    dates = {"begin_month": month, "begin_day_of_month": day, "end_month": month, "end_day_of_month": day}
    return obj(version, "RunPeriod", name="Day", day_of_week_for_start_day="Tuesday", **dates)


def building(version, *objects, period=None):
    """A whole model: `room`, the constructions "Solid" and "Glazing", the schedule "Always", and `one_day`."""
    return "\n".join(
        [
            f"Version, {version};",
            "Timestep, 4;",
            "Building, Twin, 0, Suburbs, 0.04, 0.4, FullExterior, 25, 6;",
            "GlobalGeometryRules, UpperLeftCorner, Counterclockwise, World;",
            "Material, Concrete, MediumRough, 0.1, 0.5, 1000, 900;",
            "Construction, Solid, Concrete;",
            "WindowMaterial:SimpleGlazingSystem, Glass, 3, 0.6;",
            "Construction, Glazing, Glass;",
            "Schedule:Constant, Always, , 1;",
            "Output:Variable, *, Zone Mean Air Temperature, Timestep;",
            room(version),
            one_day(version) if period is None else period,
            *objects,
        ]
    )


def upgrade(text, to=REFERENCE_VERSION):
    """The upgraded `Model` of an IDF's text."""
    target = parse_version(to) if isinstance(to, str) else to
    return upgraded(IdfModel(text, "utf-8", "old.idf", Path()), target)


def _value_fault(value, definition):
    choices = definition.get("anyOf", [definition])
    for choice in choices:
        if choice.get("type") in ("number", "integer"):
            if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", value):
                inside = choice.get("minimum", -np.inf) <= float(value) <= choice.get("maximum", np.inf)
                return "" if inside else "is out of range"
        elif "enum" not in choice or value.casefold() in [key.casefold() for key in choice["enum"]]:
            return ""
    is_sizing = value.casefold() in ("autosize", "autocalculate")  # in an IDF, the engine takes one for the other
    return "" if is_sizing and len(choices) > 1 else "is not allowed"


def schema_faults(model):
    """What the schema of a model's version does not allow in it: kinds, keys, numbers, empty required fields."""
    faults = []
    for kind in sorted(model.kinds()):
        if layout_of(model.version, kind) is None:
            faults.append(f"{kind} is unknown")
        for item in model.items(kind):
            definitions = field_definitions(model.version, kind)
            cells = [(field, item[field]) for field in item.layout.fields]
            cells += [cell for group in item.groups() for cell in zip(item.layout.group_fields, group, strict=True)]
            for field, value in cells:
                if not value and field in required_fields(model.version, kind):
                    faults.append(f"{item.kind} {item.name}: {field} is empty")
                elif value and (fault := _value_fault(value, definitions.get(field, {}))):
                    faults.append(f"{item.kind} {item.name}: {field} = {value} {fault}")
    return faults


def simulate(folder, content, suffix=".idf"):
    """Run pip's engine in Chicago, allow no severe error, and return each output's values by "KEY,Name"."""
    write(folder / f"in{suffix}", content if isinstance(content, str) else content.decode())
    script = (
        "import sys; from pyenergyplus.api import EnergyPlusAPI; api = EnergyPlusAPI();"
        "sys.exit(api.runtime.run_energyplus(api.state_manager.new_state(), sys.argv[1:]))"
    )
    command = [sys.executable, "-c", script, "-w", str(CHICAGO), "-d", ".", f"in{suffix}"]
    status = subprocess.run(command, cwd=folder, capture_output=True).returncode
    log = (folder / "eplusout.err").read_text(encoding="utf-8", errors="replace")
    assert status == 0 and "** Severe" not in log, f"{folder}\n{log[-4000:]}"
    dictionary, _, data = (folder / "eplusout.eso").read_text(encoding="utf-8").partition("End of Data Dictionary")
    names = {code: name for code, name in re.findall(r"(?m)^(\d+),\d+,(.*?) \[", dictionary) if int(code) > 6}
    outputs = {name: [] for name in names.values()}
    for code, *values in (line.split(",") for line in data.splitlines()):
        if code in names:
            outputs[names[code]].append(float(values[0]))
    return {name: np.array(values) for name, values in outputs.items()}


def assert_twins(folder, old, twin, rtol=1e-6):
    """Upgrade `old`, hold it against the schema, and compare all its outputs with those of `twin`.

    Returns the upgraded model and its outputs, so that a test can show that the equipment did run.
    """
    model = upgrade(old)
    assert schema_faults(model) == []
    found = simulate(folder / "upgraded", model.to_bytes())
    expected = simulate(folder / "twin", twin)
    assert expected and sorted(found) == sorted(expected)
    for name, values in expected.items():
        np.testing.assert_allclose(found[name], values, rtol=rtol, atol=1e-9, err_msg=name)
    return model, found
