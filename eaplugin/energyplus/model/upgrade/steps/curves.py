"""The curves that take the place of an object's fields."""

from eaplugin.energyplus.model.document import Value
from eaplugin.energyplus.model.upgrade.draft import Draft, DraftObject

#: Enough for any result, and few enough to hide the rounding of binary arithmetic from the model's reader.
_DECIMALS = 10
_CURVE_KINDS = (
    "Curve:Linear",
    "Curve:QuadLinear",
    "Curve:QuintLinear",
    "Curve:Quadratic",
    "Curve:Cubic",
    "Curve:Quartic",
    "Curve:Exponent",
    "Curve:Bicubic",
    "Curve:Biquadratic",
    "Curve:QuadraticLinear",
    "Curve:CubicLinear",
    "Curve:Triquadratic",
    "Curve:Functional:PressureDrop",
    "Curve:FanPressureRise",
    "Curve:ExponentialSkewNormal",
    "Curve:Sigmoid",
    "Curve:RectangularHyperbola1",
    "Curve:RectangularHyperbola2",
    "Curve:ExponentialDecay",
    "Curve:DoubleExponentialDecay",
    "Curve:ChillerPartLoadWithLift",
    "Table:Lookup",
)


def unused_curve_name(draft: Draft, wanted: str) -> str:
    """Return a name that no curve or table has. The engine keeps all their kinds in one list of names."""
    return draft.unused_name(wanted, *_CURVE_KINDS)


def add_line(
    draft: Draft, owner: DraftObject, wanted: str, constant: float, slope: float, largest_x: float, lowest: float = 0
) -> str:
    """Add a straight line that starts at x = 0 and never falls below `lowest`, and return its name."""
    name = unused_curve_name(draft, wanted)
    fields: dict[str, Value] = {
        "name": name,
        "coefficient1_constant": round(constant, _DECIMALS),
        "coefficient2_x": round(slope, _DECIMALS),
        "minimum_value_of_x": 0,
        "maximum_value_of_x": largest_x,
        "minimum_curve_output": lowest,
    }
    draft.add("Curve:Linear", fields, after=owner)
    return name
