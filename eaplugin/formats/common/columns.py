"""What a format's columns mean, and their numbers in the glossary's units."""

import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from eaplugin.errors import InputError
from eaplugin.ingest.table import Table
from eaplugin.ingest.units import DECIMALS, GLOSSARY_UNIT, Unit, plain_spelling, stated_unit
from eaplugin.messages import Message
from eaplugin.physics import air
from eaplugin.physics.longwave import black_body
from eaplugin.physics.wind import DEGREES_A_POINT
from eaplugin.weather import ELEMENTS, Array

#: What programs write in a cell that has no value.
_BLANKS = ("NA", "N/A", "n/a", "#N/A", "null", "NULL", "None", "-")
#: Units of radiation that only these formats use. In a logger's table, MJ/hr may be any flow of heat.
_OTHER_UNITS = {
    "10kjm2h": Unit(10 / 3.6),
    "mjhr": Unit(1e6 / 3600),
    "mjhm2": Unit(1e6 / 3600),
}
#: Quantities that are read, and then turned into elements of the glossary. Each has the units of another element.
_UNITS_AS_FOR = {"beam_horizontal": "ghi", "nocturnal": "longwave_down"}
_ROUNDED_SATURATION = 130  # %; at -30 C, a humidity ratio in steps of 0.1 g/kg may pass saturation by this much


class Meaning(NamedTuple):
    """A column's element, and its unit as `scale` times `unit`. An empty unit is the glossary's."""

    element: str
    unit: str = ""
    scale: float = 1.0
    #: Codes for a missing value.
    missing: tuple[float, ...] = ()


class FileColumn(NamedTuple):
    """A column as the file has it."""

    label: str
    meaning: Meaning
    numbers: Array

    @property
    def unit_in_words(self) -> str:
        """The unit, as in "0.1 C"."""
        element, unit, scale, _ = self.meaning
        unit = unit or (ELEMENTS[element].unit if element in ELEMENTS else "")
        return unit if scale == 1 else f"{scale:g} {unit}"

    def converted(self, name: str, interval: float) -> Array:
        """Return the values in the glossary's unit, for rows of the file `name` that are `interval` minutes apart."""
        element, written, scale, missing = self.meaning
        unit = _OTHER_UNITS.get(plain_spelling(written))
        unit = unit or stated_unit(name, _UNITS_AS_FOR.get(element, element), self.label, written) or GLOSSARY_UNIT
        numbers = np.where(np.isin(self.numbers, missing), np.nan, self.numbers)
        return unit.convert(np.round(numbers * scale, 2 * DECIMALS), interval)


def split_label(label: str) -> tuple[str, str]:
    """Split a label such as "temperature_2m (°C)" at its last bracket."""
    found = re.fullmatch(r"(.*)[(\[\uff08\uff3b](.*)[)\]\uff09\uff3d]\s*", label)
    return (found[1].strip(), found[2].strip()) if found else (label, "")


def read_columns(table: Table, meanings: Mapping[str, Meaning]) -> list[FileColumn]:
    """Read the columns whose labels have a meaning, in any letter case. The first meaning of an element wins."""
    labels = [plain_spelling(label) for label in table.labels]
    found: dict[str, FileColumn] = {}
    for label, meaning in meanings.items():
        if meaning.element in found or plain_spelling(label) not in labels:
            continue
        if labels.count(plain_spelling(label)) > 1:
            raise InputError(Message("formats.label_twice", name=table.name, label=label))
        numbers = numbers_under(table, label)
        if not np.isnan(numbers).all():
            found[meaning.element] = FileColumn(table.labels[labels.index(plain_spelling(label))], meaning, numbers)
    if not found:
        raise InputError(Message("formats.no_element", name=table.name, labels=", ".join(table.labels)[:200]))
    return list(found.values())


def position_of(table: Table, *spellings: str) -> int | None:
    """Return the position of the first column whose label is one of some, in any letter case."""
    wanted = {plain_spelling(spelling) for spelling in spellings}
    return next((place for place, label in enumerate(table.labels) if plain_spelling(label) in wanted), None)


def numbers_under(table: Table, *spellings: str) -> Array:
    """Return the numbers of a column that the table must have."""
    position = position_of(table, *spellings)
    if position is None:
        raise InputError(Message("formats.no_column", name=table.name, label=spellings[0]))
    return table.cells.numbers(position, repr(table.labels[position]), _BLANKS)


def degrees_of_points(points: Array) -> Array:
    """Return the direction of the points 1 (NNE) to 16 (N). Point 0 is a calm, which has 0 degrees as in an EPW."""
    return points * DEGREES_A_POINT


def as_elements(values: Mapping[str, Array], elevation: float) -> dict[str, Array]:
    """Turn a humidity ratio, nocturnal radiation and direct radiation on the horizontal into elements."""
    elements = {name: column for name, column in values.items() if name in ELEMENTS}
    if "beam_horizontal" in values and "ghi" not in values and "dhi" in values:
        elements["ghi"] = values["beam_horizontal"] + values["dhi"]
    if "beam_horizontal" in values and "dhi" not in values and "ghi" in values:
        elements["dhi"] = np.maximum(values["ghi"] - values["beam_horizontal"], 0)
    if "temp_air" not in values:
        return elements

    temp_air = ELEMENTS["temp_air"].possible_only(values["temp_air"])
    if "humidity_ratio" in values and "relative_humidity" not in values:
        ratio = np.where(values["humidity_ratio"] >= 0, values["humidity_ratio"], np.nan)
        humidity = air.relative_humidity(temp_air, ratio, air.standard_pressure(elevation))
        elements["relative_humidity"] = np.where(humidity < _ROUNDED_SATURATION, np.minimum(humidity, 100), humidity)
    if "nocturnal" in values:
        elements["longwave_down"] = black_body(temp_air) - values["nocturnal"]
    return elements
