"""Finding a field by any of its spellings: the IDD's, eppy's or epJSON's, and with a number if it repeats."""

import re
from functools import cache
from typing import Any, NamedTuple

from eaplugin.energyplus.model.schema import Layout, Version, definition_of

#: The first two pairs of this kind are fixed fields. Most of the others have no name in the IDD, but only a tag.
_SPECTRUM, _SPECTRUM_PAIRS = "Site:SpectrumData", range(3, 108)
#: Where the IDD does not number a repeating field as the others: its name there, and the name by the rule.
_IRREGULAR = {
    **{(_SPECTRUM, f"n{2 * pair - 1}"): f"Wavelength {pair}" for pair in _SPECTRUM_PAIRS},
    **{(_SPECTRUM, f"n{2 * pair}"): f"Spectrum {pair}" for pair in _SPECTRUM_PAIRS},
    ("Fan:SystemModel", "speednflowfraction"): "Speed 4 Flow Fraction",
    ("Fan:SystemModel", "speednelectricpowerfraction"): "Speed 4 Electric Power Fraction",
    **{
        (f"AirConditioner:VariableRefrigerantFlow:FluidTemperatureControl{recovery}", "loadingindex7list"): (
            "Loading Index 7 Compressor Power Multiplier Function of Temperature Curve Name"
        )
        for recovery in ("", ":HR")
    },
}


class Field(NamedTuple):
    """A field's epJSON name, whether it holds a number, and if it repeats, its group counted from 0."""

    name: str
    is_numeric: bool
    group: int | None = None


def find_field(version: Version, layout: Layout, written: str) -> Field | None:
    """Return the field that a user means. Letter case, blanks and punctuation do not count."""
    written = _IRREGULAR.get((layout.kind, _plain(written)), written)
    if fixed := _by_spelling(version, layout, layout.fields).get(_plain(written)):
        return fixed
    for number in re.finditer(r"(?<!\d)\d{1,5}(?!\d)", written):
        group = int(number[0]) - _first_group_number(layout)
        unnumbered = written[: number.start()] + written[number.end() :]
        repeating = _by_spelling(version, layout, layout.group_fields).get(_plain(unnumbered))
        if repeating and group >= 0:
            return repeating._replace(group=group)
    return None


def field_names(version: Version, layout: Layout, as_in_json: bool) -> list[str]:
    """Return the fields of a kind as a user may write them, with those of the first group that repeats."""
    about = _field_info(version, layout)

    def shown(name: str) -> str:
        return name if as_in_json else str(about.get(name, {}).get("field_name", name)).replace(" ", "_")

    first = _first_group_number(layout)
    return [*map(shown, layout.fields), *(f"{shown(name)}_{first}" for name in layout.group_fields)]


@cache
def _by_spelling(version: Version, layout: Layout, names: tuple[str, ...]) -> dict[str, Field]:
    """If two fields are spelt alike, the first is meant."""
    about = _field_info(version, layout)
    found: dict[str, Field] = {}
    for name in names:
        info = about.get(name, {})
        for spelling in (name, info.get("field_name", name)):
            found.setdefault(_plain(spelling), Field(name, info.get("field_type") == "n"))
    return found


def _field_info(version: Version, layout: Layout) -> dict[str, dict[str, Any]]:
    definition = definition_of(version, layout.kind)
    return dict(definition["legacy_idd"].get("field_info", {})) if definition else {}


@cache
def _first_group_number(layout: Layout) -> int:
    """A few kinds have their first groups as fixed fields, and the numbers of the others count on from those."""
    if layout.kind == _SPECTRUM:
        return _SPECTRUM_PAIRS.start
    numbers = [
        int(number[0])
        for name in layout.fields
        if (number := re.search(r"\d+", name)) and name.replace(f"_{number[0]}", "") in layout.group_fields
    ]
    return max(numbers, default=0) + 1


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold()
