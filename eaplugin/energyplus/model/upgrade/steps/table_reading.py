"""The three Table objects that 9.1 was the last to have, read into one form."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, product

from eaplugin.energyplus.model.document import number
from eaplugin.energyplus.model.upgrade.draft import Draft, DraftObject
from eaplugin.messages import Message

_ONE = "Table:OneIndependentVariable"
_TWO = "Table:TwoIndependentVariables"
_MANY = "Table:MultiVariableLookup"
TABLE_KINDS = (_ONE, _TWO, _MANY)

_MOST_VARIABLES = 6
#: The fields in which the numbers of a Table:MultiVariableLookup begin. They go on in its repeating group.
_FIRST_NUMBERS = (
    "number_of_independent_variables",
    "number_of_values_for_independent_variable_x1",
    "field_1_determined_by_the_number_of_independent_variables",
    "field_2_determined_by_the_number_of_independent_variables",
)

Point = tuple[float, ...]


@dataclass(frozen=True)
class Variable:
    """An independent variable: the values at which the table has data, in rising order, and its limits."""

    values: list[float]
    minimum: float
    maximum: float
    unit_type: str


@dataclass(frozen=True)
class Table:
    """The variables of a table, and its output at each of its points, before any normalization."""

    variables: list[Variable]
    rows: list[tuple[Point, float]]


def read_table(draft: Draft, item: DraftObject) -> Table:
    """Read a table's data, from its fields or from the file that it names."""
    numbers = _numbers_of(draft, item)
    if item.kind == _MANY:
        rows = _matrix_rows(item, iter(numbers))
        letters = [f"x{place + 1}" for place in range(_MOST_VARIABLES)]
    else:
        letters = ["x"] if item.kind == _ONE else ["x", "y"]
        rows = _listed_rows(numbers, len(letters))
    if not rows:
        draft.refuse(item, Message("upgrade_9.table_miscounted"))
    columns = zip(*(point for point, _ in rows), strict=True)
    variables = [_variable(item, letter, column) for column, letter in zip(columns, letters, strict=False)]
    return Table(variables, rows)


def _variable(item: DraftObject, letter: str, column: tuple[float, ...]) -> Variable:
    return Variable(
        values=sorted(set(column)),
        minimum=item.number(f"minimum_value_of_{letter}", min(column)),
        maximum=item.number(f"maximum_value_of_{letter}", max(column)),
        unit_type=item[f"input_unit_type_for_{letter}"],
    )


def _numbers_of(draft: Draft, item: DraftObject) -> list[float]:
    if item["external_file_name"]:
        words = _words_in_file(draft, item)
    elif item.kind == _MANY:
        words = [item[field] for field in _FIRST_NUMBERS] + [word for group in item.groups for word in group.values()]
    else:
        fields = ("x_value_1", "output_value_1") if item.kind == _ONE else ("x_value_1", "y_value_1", "output_value_1")
        words = [group.get(field, "") for group in item.groups if group for field in fields]
    numbers = [number(word, math.nan) for word in words]
    for word, value in zip(words, numbers, strict=True):
        if not math.isfinite(value):
            draft.refuse(item, Message("upgrade_9.table_not_a_number", word=word))
    return numbers


def _words_in_file(draft: Draft, item: DraftObject) -> list[str]:
    name = item["external_file_name"]
    path = draft.folder / name.replace("\\", "/")
    try:
        text = path.read_text(encoding="utf-8-sig", errors="replace")
    except OSError:
        draft.refuse(item, Message("upgrade_9.table_file_missing", path=str(path)))
    return re.findall(r"[^\s,;]+", re.sub(r"!.*", "", text))


def _listed_rows(numbers: list[float], variables: int) -> list[tuple[Point, float]]:
    """Read rows that each hold a point and its output. There are none if the numbers do not make whole rows."""
    width = variables + 1
    if len(numbers) % width:
        return []
    rows = [numbers[start : start + width] for start in range(0, len(numbers), width)]
    return [(tuple(row[:-1]), row[-1]) for row in rows]


def _matrix_rows(item: DraftObject, numbers: Iterator[float]) -> list[tuple[Point, float]]:
    """Read the numbers of a Table:MultiVariableLookup. There are no rows if they are too few or too many.

    They are: how many variables there are, how many values each has, those values, and then matrices in which X1
    runs along a line and X2 down the lines. Before each matrix stand its values of X3 and any further variables.
    """
    count = int(next(numbers, 0))
    if not 1 <= count <= _MOST_VARIABLES:
        return []
    sizes = [max(int(size), 0) for size in islice(numbers, count)]
    axes = [list(islice(numbers, size)) for size in sizes]
    rest = list(numbers)
    matrix_axes = [
        axis[::-1] if item.says(order, "Descending") else axis
        for axis, order in zip(axes, ("x1_sort_order", "x2_sort_order"), strict=False)
    ]
    places = [point[::-1] for point in product(*matrix_axes[::-1])]
    further = count - len(matrix_axes)
    block = further + len(places)
    if not places or len(sizes) < count or len(rest) != block * math.prod(sizes[2:]):
        return []
    rows = []
    for start in range(0, len(rest), block):
        further_values = rest[start : start + further]
        outputs = rest[start + further : start + block]
        rows += [((*place, *further_values), output) for place, output in zip(places, outputs, strict=True)]
    return rows
