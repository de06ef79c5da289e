"""The old Table objects as objects of 9.2: a Curve where the engine fitted one, and otherwise a Table:Lookup."""

from itertools import product

import numpy as np

from eaplugin.energyplus.model.document import Value
from eaplugin.energyplus.model.upgrade.draft import Draft, DraftObject
from eaplugin.energyplus.model.upgrade.losses import some_of
from eaplugin.energyplus.model.upgrade.steps.table_reading import TABLE_KINDS, Table, Variable, read_table
from eaplugin.messages import Message

_POWERS_OF_X = {
    "coefficient1_constant": (0,),
    "coefficient2_x": (1,),
    "coefficient3_x_2": (2,),
    "coefficient4_x_3": (3,),
    "coefficient5_x_4": (4,),
}
#: For each kind of curve, its coefficients and the powers of x and y that each multiplies.
_CURVES: dict[str, dict[str, tuple[int, ...]]] = {
    "Curve:Linear": dict(list(_POWERS_OF_X.items())[:2]),
    "Curve:Quadratic": dict(list(_POWERS_OF_X.items())[:3]),
    "Curve:Cubic": dict(list(_POWERS_OF_X.items())[:4]),
    "Curve:Quartic": dict(_POWERS_OF_X),
    "Curve:Biquadratic": {
        "coefficient1_constant": (0, 0),
        "coefficient2_x": (1, 0),
        "coefficient3_x_2": (2, 0),
        "coefficient4_y": (0, 1),
        "coefficient5_y_2": (0, 2),
        "coefficient6_x_y": (1, 1),
    },
    "Curve:QuadraticLinear": {
        "coefficient1_constant": (0, 0),
        "coefficient2_x": (1, 0),
        "coefficient3_x_2": (2, 0),
        "coefficient4_y": (0, 1),
        "coefficient5_x_y": (1, 1),
        "coefficient6_x_2_y": (2, 1),
    },
}
_POINTS_OF_A_LINE = 2
_DEFAULT_INTERPOLATION_POINTS = 3


def convert_tables(draft: Draft) -> None:
    """Replace each old table by objects that give its values under its name."""
    _warn_of_hybrid_units(draft)
    for item in draft.objects(*TABLE_KINDS):
        table = read_table(draft, item)
        if item.says("interpolation_method", "EvaluateCurveToLimits"):
            _add_fitted_curve(draft, item, table)
        else:
            is_linear = item.says("interpolation_method", "LinearInterpolationOfTable")
            _add_lookup(draft, item, table, is_lagrange=not is_linear)
        draft.remove(item)


def _warn_of_hybrid_units(draft: Draft) -> None:
    """The old engine multiplied a hybrid unit's temperatures and flows by the normalization reference again."""
    for unit in draft.objects("ZoneHVAC:HybridUnitaryHVAC"):
        parts = (unit.fields, *unit.groups)
        names = {name for part in parts for field, name in part.items() if "lookup_table" in field}
        tables = [table for table in draft.objects(*TABLE_KINDS) if table.says("name", *names)]
        if normalized := [f'"{table.name}"' for table in tables if _divisor(table) != 1]:
            draft.warn(Message("upgrade_9.hybrid_unit_tables", name=unit.name, tables=some_of(normalized)))


def _add_fitted_curve(draft: Draft, item: DraftObject, table: Table) -> None:
    """The old engine never interpolated such a table: it used the least-squares polynomial through the data."""
    refusal = Message("upgrade_9.table_cannot_be_fitted", curve=item["curve_type"])
    kind = next((kind for kind in _CURVES if item.says("curve_type", kind.removeprefix("Curve:"))), None)
    if kind is None or len(_CURVES[kind]["coefficient1_constant"]) != len(table.variables):
        draft.refuse(item, refusal)
    terms = _CURVES[kind]
    if len(table.rows) < len(terms):  # The old engine, too, then fell back on straight lines.
        _add_lookup(draft, item, table, is_lagrange=False)
        return

    points = np.array([point for point, _ in table.rows])
    outputs = np.array([output for _, output in table.rows]) / _divisor(item)
    design = np.column_stack([np.prod(points**powers, axis=1) for powers in terms.values()])
    scale = np.abs(design).max(axis=0).clip(min=np.finfo(float).tiny)  # so that no power of x swamps the others
    solution, _, rank, _ = np.linalg.lstsq(design / scale, outputs, rcond=None)
    if rank < len(terms):
        draft.refuse(item, refusal)

    fields: dict[str, Value] = {"name": item.name}
    fields |= {field: f"{value:.12g}" for field, value in zip(terms, solution / scale, strict=True)}
    for variable, letter in zip(table.variables, "xy", strict=False):
        fields[f"minimum_value_of_{letter}"] = variable.minimum
        fields[f"maximum_value_of_{letter}"] = variable.maximum
        fields[f"input_unit_type_for_{letter}"] = _unit_type(variable, lacking=("angle", "wavelength"))
    fields["minimum_curve_output"] = _normalized(item, "minimum_table_output")
    fields["maximum_curve_output"] = _normalized(item, "maximum_table_output")
    fields["output_unit_type"] = item["output_unit_type"]
    draft.add(kind, fields, after=item, reason=Message("upgrade_9.table_fitted"))


def _add_lookup(draft: Draft, item: DraftObject, table: Table, is_lagrange: bool) -> None:
    outputs = dict(table.rows)
    grid = list(product(*(variable.values for variable in table.variables)))
    if len(outputs) != len(grid) or len(set(table.rows)) != len(grid):
        draft.refuse(item, Message("upgrade_9.table_not_a_grid"))
    names = [
        _add_variable(draft, item, variable, f"{item.name} X{place}", is_lagrange)
        for place, variable in enumerate(table.variables, start=1)
    ]
    list_name = f"{item.name} variables"
    members = [{"independent_variable_name": name} for name in names]
    draft.add("Table:IndependentVariableList", {"name": list_name}, members, after=item)
    fields: dict[str, Value] = {
        "name": item.name,
        "independent_variable_list_name": list_name,
        "minimum_output": item["minimum_table_output"],
        "maximum_output": item["maximum_table_output"],
        "output_unit_type": item["output_unit_type"],
    }
    if _divisor(item) != 1:
        fields |= {"normalization_method": "DivisorOnly", "normalization_divisor": _divisor(item)}
    draft.add("Table:Lookup", fields, [{"output_value": outputs[point]} for point in grid], after=item)


def _add_variable(draft: Draft, item: DraftObject, variable: Variable, name: str, is_lagrange: bool) -> str:
    """Lagrange interpolation through two points is linear. Through more, a cubic spline is the nearest there is."""
    is_curved = is_lagrange and min(_interpolation_points(item), len(variable.values)) > _POINTS_OF_A_LINE
    if is_curved:
        draft.warn(Message("upgrade_9.table_uses_spline", kind=item.kind, name=item.name))
    fields: dict[str, Value] = {
        "name": name,
        "interpolation_method": "Cubic" if is_curved else "Linear",
        "extrapolation_method": "Linear" if is_lagrange else "Constant",
        "minimum_value": variable.minimum,
        "maximum_value": variable.maximum,
        "unit_type": _unit_type(variable, lacking=("wavelength",)),
    }
    draft.add("Table:IndependentVariable", fields, [{"value": value} for value in variable.values], after=item)
    return name


def _interpolation_points(item: DraftObject) -> float:
    if item.kind == "Table:MultiVariableLookup":
        return item.number("number_of_interpolation_points", _DEFAULT_INTERPOLATION_POINTS)
    return _POINTS_OF_A_LINE if item.says("curve_type", "Linear") else _DEFAULT_INTERPOLATION_POINTS


def _divisor(item: DraftObject) -> float:
    """The old engine took a normalization reference of zero for one."""
    return item.number("normalization_reference", 1) or 1


def _normalized(item: DraftObject, field: str) -> Value:
    """A table's output limits are divided like its data. A Table:Lookup does that itself, and a Curve does not."""
    return item.number(field, 0) / _divisor(item) if item[field] else ""


def _unit_type(variable: Variable, lacking: tuple[str, ...]) -> str:
    """Unit types only tell editors how to show a value, so one that the new object lacks is left out."""
    return "" if variable.unit_type.casefold() in lacking else variable.unit_type
