"""Refusing a source that lacks a needed element, or whose gaps are too long to fill."""

from collections.abc import Mapping
from functools import reduce

import numpy as np

from eaplugin.completion.columns import NEEDED, Columns
from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.minutes.gaps import gap_lengths
from eaplugin.weather import MINUTES_A_DAY, Array, Mask

#: The days before and after a longer gap say too little about the weather within it.
LONGEST_GAP_DAYS = 7

#: The elements from which a needed element can be calculated.
_SUBSTITUTES = {"relative_humidity": ("temp_dew",), "ghi": ("dni", "sunshine_duration")}


def require(columns: Columns, name: str, missing: Mask) -> None:
    """Raise an error if the `missing` rows of a needed element are all rows, or last more than seven days on end."""
    if missing.all():
        raise InputError(_absence(columns, name))
    days = gap_lengths(missing) * columns.step / MINUTES_A_DAY
    if days.max() > LONGEST_GAP_DAYS:
        start = columns.source.table.index[int(days.argmax())]
        raise InputError(
            Message(
                "completion.gap_too_long",
                source=columns.name,
                quantity=_in_words(name),
                days=days.max(),
                start=f"{start:%m-%d %H:%M}",
                longest=LONGEST_GAP_DAYS,
            )
        )


def require_presence(columns: Columns, second: Mapping[str, Array]) -> None:
    """Refuse a source that, like the second one, lacks a needed element. Its own notes may tell why."""
    for name in NEEDED:
        offered = (second[each] for each in (name, *_SUBSTITUTES.get(name, ())))
        if _is_absent(columns, name) and all(np.isnan(values).all() for values in offered):
            raise InputError(_absence(columns, name))


def _absence(columns: Columns, name: str) -> Message:
    """Say that an element is absent, and why if a note tells. Name the other absent ones too, to save a second try."""
    absent = [_in_words(other) for other in NEEDED if other == name or _is_absent(columns, other)]
    quantities = reduce(lambda first, second: Message("completion.and_no", first=first, second=second), absent)
    notes = (*columns.source.origin.notes, *columns.notes)
    causes = [note for note in notes if isinstance(note, Message) and note.values.get("element") == name]
    causes += [note for note in notes if isinstance(note, Message) and note.code == "logger.unused_columns"]
    if not causes:
        return Message("completion.absent", source=columns.name, quantities=quantities)
    cause = reduce(lambda first, second: Message("completion.two_causes", first=first, second=second), causes)
    return Message("completion.absent_with_cause", source=columns.name, quantities=quantities, cause=cause)


def _is_absent(columns: Columns, name: str) -> bool:
    """Say whether a source has neither an element nor anything to calculate it from."""
    return not any(columns.has(each) for each in (name, *_SUBSTITUTES.get(name, ())))


def _in_words(name: str) -> Message:
    return {
        "temp_air": Message("completion.temp_air"),
        "relative_humidity": Message("completion.relative_humidity"),
        "ghi": Message("completion.ghi"),
        "wind_speed": Message("completion.wind_speed"),
        "wind_direction": Message("completion.wind_direction"),
    }[name]
