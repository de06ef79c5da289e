"""How a reader understood a file. `eaplugin inspect` shows it, so that a user can see a misreading."""

from typing import Literal, NamedTuple

from eaplugin.messages import Message


class UnderstoodColumn(NamedTuple):
    """A column or field as the file calls it, what it was taken for, and the unit in which it was read."""

    label: str
    element: str
    unit: str = ""


class Understanding(NamedTuple):
    """What a reader says of its own work."""

    columns: tuple[UnderstoodColumn, ...] = ()
    #: The zone of the stamps and their place in the interval, from `clock_words`.
    clock: str = ""
    #: The flags that the reader obeyed, such as "--unit". The user is told of any other that was given.
    options: frozenset[str] = frozenset()


class FileAccount(NamedTuple):
    """A file's name, the name of its row in formats/registry.py, and how it was read."""

    name: str
    format: str
    understanding: Understanding


def clock_words(zone: float | str | None, stamps: Literal["end", "start", "centre"]) -> Message:
    """Describe a file's clock. `zone` is in hours ahead of UTC, or a name; None is the place's standard time."""
    if zone is None:
        zone = Message("inspection.local_standard_time")
    elif not isinstance(zone, str):
        zone = f"UTC{zone:+g}"
    if stamps == "start":
        return Message("inspection.clock_at_start", zone=zone)
    if stamps == "centre":
        return Message("inspection.clock_at_centre", zone=zone)
    return Message("inspection.clock_at_end", zone=zone)
