"""What each column of a table is and which unit it has: from the user, its label, or the rows below its label."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from eaplugin.errors import InputError, check_choice
from eaplugin.formats.logger.labels import (
    COLUMNS,
    EXTREME,
    RUNNING_TOTAL,
    TIME_PARTS,
    height_in,
    is_channel,
    is_of_something_else,
    name_and_unit,
    rain_window,
    unit_at_end,
)
from eaplugin.ingest.reading import Layout
from eaplugin.ingest.time_zones import zone_in_label
from eaplugin.ingest.units import Unit, elements_measured_in, plain_spelling, stated_unit, unit_called
from eaplugin.messages import Message

#: The elements that a weather station's channel is taken for if only its unit is known.
_TOLD_BY_UNIT = ("temp_air", "relative_humidity", "pressure", "ghi", "wind_speed")
#: These units have other uses as well, such as the power of a machine.
_AMBIGUOUS_UNITS = ("w", "kw", "kj", "mj", "pa", "in", "k", "deg", "度", "ms", "msec", "bar", "psi", "of", "oc")
#: A unit may end with one of these, to say whether the column is a running total.
_TOTAL_OR_NOT = re.compile(r"(?i)[\s,/-]*(?P<word>cumulative|row)$")
_AMOUNTS = ("precipitation", "ghi", "dni", "dhi")
_STANDARD_HEIGHTS = {"wind_speed": 10, "wind_direction": 10}  # m
_SCREEN_HEIGHT = 2  # m
_MOST_LABELS = 500  # keeps the search for a header quick in a file that is not a table
_LONGEST_LIST = 300  # characters of labels that an error shows


class NamedColumn(NamedTuple):
    """A column whose meaning is known."""

    position: int
    label: str
    #: None if neither the table nor the user states it.
    unit: Unit | None = None
    #: For a column of time, the time zone that its label names.
    zone: str = ""
    unit_as_written: str = ""
    #: None leaves it to the values.
    is_running_total: bool | None = None
    is_told_by_unit: bool = False


def find_columns(
    table_name: str,
    labels: Sequence[str],
    unit_row: Sequence[str],
    layout: Layout,
    other_rows: Sequence[Sequence[str]] = (),
    units_in_title: Mapping[str, str] | None = None,
) -> dict[str, NamedColumn]:
    """Return the columns of a table by our names. What the user says in `layout` comes before what labels say.

    `other_rows` are the header's rows below the labels, other than the units: channels' names, or kinds of sampling.
    """
    for asked in (*layout.columns, *layout.units):
        check_choice(Message("common.column"), asked, COLUMNS)
    below = [[_cell(row, position) for row in other_rows] for position in range(len(labels))]
    units = [name_and_unit(label)[1] or _cell(unit_row, position) for position, label in enumerate(labels)]

    candidates: dict[str, list[int]] = {}
    for position, label in enumerate(labels):
        if name := _chosen_name(position, label, below[position], layout.columns):
            candidates.setdefault(name, []).append(position)
    _name_columns_called_mm(labels, candidates, layout.columns)
    positions = {name: _only_one(table_name, name, several, labels, below) for name, several in candidates.items()}
    for name, label in layout.columns.items():
        if label and name not in positions:
            raise InputError(Message("logger.no_column", name=table_name, label=label, labels=listed(labels)))
    channels = [
        position
        for position, label in enumerate(labels)
        if is_channel(label) and position not in positions.values() and not EXTREME.search(" ".join(below[position]))
    ]
    by_unit = {
        name: position
        for name, position in _told_by_unit(channels, units)
        if name not in positions
        and name not in layout.columns
        and not is_of_something_else(name, " ".join([labels[position], *below[position]]))
    }

    found = {}
    for name, position in sorted((positions | by_unit).items(), key=lambda item: item[1]):
        label = labels[position]
        in_table = units[position] or unit_at_end(name, label) or (units_in_title or {}).get(name, "")
        written, is_total = _without_total_word(layout.units.get(name, ""))
        written = written or in_table
        zone = _zone_of(label, [_cell(unit_row, position), *below[position]], written) if name in TIME_PARTS else ""
        unit = stated_unit(table_name, name, label, written)
        if name == "precipitation" and (window := rain_window(label)) and name not in layout.units:
            if unit is None or unit.hours == 0:
                unit = Unit((unit or Unit()).factor * 60 / window, hours=1)
            is_total = False
        is_amount = unit is None or unit.hours < 0 or (name == "precipitation" and unit.hours == 0)
        if is_total is None and is_amount and name in _AMOUNTS and RUNNING_TOTAL.search(label):
            is_total = True
        found[name] = NamedColumn(position, label, unit, zone, written, is_total, name in by_unit)
    return found


def first_column_as_time(labels: Sequence[str], rows_below: Sequence[Sequence[str]]) -> NamedColumn:
    """Return the column that is taken for the time where no label names it."""
    return NamedColumn(0, labels[0], zone=_zone_of(labels[0], [_cell(row, 0) for row in rows_below]))


def _zone_of(label: str, below: Sequence[str], unit: str = "") -> str:
    return zone_in_label(" ".join([label, *(f"({cell})" for cell in below), unit]))


def _name_columns_called_mm(
    labels: Sequence[str], candidates: dict[str, list[int]], users_labels: Mapping[str, str]
) -> None:
    """MM is the month after a year, and the minute after an hour."""
    for before, name in (("year", "month"), ("hour", "minute")):
        for position in candidates.get(before, [])[:1]:
            if name not in users_labels and _cell(labels, position + 1).casefold() == "mm":
                candidates.setdefault(name, [position + 1])


def listed(labels: Sequence[str]) -> str:
    """Return labels for a message."""
    return ", ".join(filter(None, labels))[:_LONGEST_LIST]


def known_names(labels: Sequence[str], users_labels: Mapping[str, str]) -> list[str]:
    """Return what each label names that is a time's or an element's, to tell a header from a title."""
    names = (_users_name(label, users_labels) or name_and_unit(label)[0] for label in labels[:_MOST_LABELS])
    return [name for name in names if name]


def _cell(row: Sequence[str], position: int) -> str:
    return row[position] if position < len(row) else ""


def _without_total_word(unit: str) -> tuple[str, bool | None]:
    ending = _TOTAL_OR_NOT.search(unit)
    if ending is None:
        return unit, None
    return unit[: ending.start()], ending["word"].casefold() == "cumulative"


def _users_name(label: str, users_labels: Mapping[str, str]) -> str | None:
    """The user may leave out what follows a bracket or a comma."""
    by_label = {plain_spelling(each): name for name, each in users_labels.items() if not _is_a_position(each)}
    for spelling in map(plain_spelling, (label, re.split(r"[(\[（]", label)[0], re.split(r"[(\[（,]", label)[0])):
        if spelling and spelling in by_label:
            return by_label[spelling]
    return None


def _is_a_position(users_label: str) -> bool:
    return re.fullmatch(r"#\d+", users_label) is not None


def _chosen_name(position: int, label: str, below: Sequence[str], users_labels: Mapping[str, str]) -> str | None:
    """Return the name that the user gives a column, or else its usual name, unless the user gives that to another."""
    for name, users_label in users_labels.items():
        if users_label == f"#{position + 1}":
            return name
    own_labels = [label, *below] if is_channel(label) else [label]
    for own_label in own_labels:
        if users_name := _users_name(own_label, users_labels):
            return users_name
    usual_name = name_and_unit(label)[0]
    if usual_name is None and is_channel(label):
        names_below = (name_and_unit(cell)[0] for cell in below)
        usual_name = next((name for name in names_below if name and name not in TIME_PARTS), None)
    if usual_name in users_labels or is_of_something_else(usual_name, " ".join(below)):
        return None
    return usual_name


def _only_one(
    table_name: str, name: str, positions: list[int], labels: Sequence[str], below: Sequence[Sequence[str]]
) -> int:
    """Choose among columns of one name. Extremes give way, and a time may be repeated in another spelling."""
    plain = [position for position in positions if not EXTREME.search(" ".join(below[position]))] or positions
    ranks = {position: _rank(name, labels[position]) for position in plain}
    first, *others = (position for position in plain if ranks[position] == min(ranks.values()))
    if not others or (name == "time" and all(labels[other] == labels[first] for other in others)):
        return first
    second = others[0]
    raise InputError(
        Message(
            "logger.two_columns",
            name=table_name,
            first=labels[first],
            second=labels[second],
            element=name,
            first_number=first + 1,
            second_number=second + 1,
        )
    )


def _rank(name: str, label: str) -> tuple[float, ...]:
    """Among columns of one name, the lowest is taken."""
    if name in TIME_PARTS:
        is_end = re.search("(?i)end|終了|^to$", label)
        return (not is_end, not zone_in_label(label))
    if name == "precipitation":
        window = rain_window(label) or 0  # of several, the longest leaves out the least rain
        return (bool(window), -window, bool(RUNNING_TOTAL.search(label)))
    height = height_in(label)
    from_standard_height = 0 if height is None else 1 + abs(height - _STANDARD_HEIGHTS.get(name, _SCREEN_HEIGHT))
    unit = unit_called(name, name_and_unit(label)[1])
    is_energy = unit is not None and unit.hours < 0  # which is the same irradiance with fewer digits
    lacks_degrees = name == "wind_direction" and unit is None  # and may be the same direction as a compass point
    return (bool(RUNNING_TOTAL.search(label)), from_standard_height, is_energy, lacks_degrees)


def _told_by_unit(channels: Sequence[int], units: Sequence[str]) -> Iterator[tuple[str, int]]:
    """Yield each element that exactly one of the unnamed channels has a unit of, with that channel."""
    telling = [each for each in channels if "/" in units[each] or plain_spelling(units[each]) not in _AMBIGUOUS_UNITS]
    for name in _TOLD_BY_UNIT:
        fitting = [channel for channel in telling if name in elements_measured_in(units[channel])]
        if len(fitting) == 1:
            yield name, fitting[0]
