"""A model, whatever its format, and the list of edits that make its copy differ from it.

Fields are called by their epJSON names, in IDF models too. The schema of the model's version gives their positions.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from eaplugin.energyplus.model.schema import REFERENCE_VERSION, Layout, Version, layout_of

Value: TypeAlias = str | float


@dataclass(frozen=True)
class Edit:
    """One difference between a model and its copy. `old` is None for what was added."""

    object: str
    name: str
    field: str
    old: str | None
    new: str
    reason: str


@dataclass(frozen=True)
class Upgrade:
    """The version that a model had, and each change that brought it to the engine's."""

    original_version: Version
    changes: Sequence[Edit]


class Item(ABC):
    """One object of a model."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout

    @property
    def kind(self) -> str:
        """The object's type, as the schema spells it."""
        return self.layout.kind

    @property
    def name(self) -> str:
        """The object's name, if its kind has one."""
        return self["name"] if self.has("name") else ""

    def has(self, field: str) -> bool:
        """Say whether this kind of object has a field in the model's version."""
        return field in self.layout.fields

    def __getitem__(self, field: str) -> str:
        """Return a field as text. It is "" if the field is empty, or if the model's version lacks it."""
        if self.has(field):
            return self._read(field)
        reference = layout_of(REFERENCE_VERSION, self.kind)
        if reference is None or field not in reference.fields:
            raise KeyError(f"{self.kind} has no field {field}")
        return ""

    def says(self, field: str, *words: str) -> bool:
        """Say whether a field is one of some words, in any letter case."""
        return self[field].casefold() in map(str.casefold, words)

    @abstractmethod
    def _read(self, field: str) -> str: ...

    @abstractmethod
    def put(self, field: str, value: Value) -> None:
        """Set a field. `Model.edit` does that and keeps the record."""

    @abstractmethod
    def groups(self) -> list[tuple[str, ...]]:
        """Return the repeating groups at the object's end, each in the order of `layout.group_fields`."""

    @abstractmethod
    def put_in_group(self, group: int, field: str, value: Value) -> None:
        """Set a field of one of the `groups`, counted from 0. `Model.edit_group` does that and keeps the record."""


class Model(ABC):
    """A model in memory. `label` names it in messages, and `folder` is where its relative paths start."""

    suffix: str

    def __init__(self, label: str, folder: Path, stated_version: Version | None) -> None:
        self.label = label
        self.folder = folder
        #: What the model's Version object says, if it has one.
        self.stated_version = stated_version
        #: The version by whose schema the fields are found.
        self.version = stated_version or REFERENCE_VERSION
        self.edits: list[Edit] = []
        #: How the model was brought from another version, if it was.
        self.upgrade: Upgrade | None = None
        #: What the user must be told about the copy, such as a value that was dropped.
        self.notes: list[str] = []
        #: Files that eaplugin made for the copy, by their names. They are written beside it.
        self.made_files: dict[str, bytes] = {}

    @abstractmethod
    def kinds(self) -> set[str]:
        """Return the kinds of object that the model has, in lower case."""

    def items(self, kind: str) -> list[Item]:
        """Return the objects of a kind. There are none if the model's version lacks that kind."""
        layout = layout_of(self.version, kind) if kind.casefold() in self.kinds() else None
        return [] if layout is None else self._items_of(layout)

    def names(self, *kinds: str) -> list[str]:
        """Return the names of the objects of some kinds in capitals, as the engine reports them."""
        return [capitals(item.name) for kind in kinds for item in self.items(kind)]

    def edit(self, item: Item, field: str, value: Value, reason: str) -> None:
        """Set a field and record it, unless it has that value already."""
        if item[field] != str(value):
            self.edits.append(Edit(item.kind, item.name, field, item[field], str(value), reason))
            item.put(field, value)

    def edit_group(self, item: Item, group: int, field: str, value: Value, reason: str) -> None:
        """Set a field of a repeating group and record it, unless it has that value already."""
        old = item.groups()[group][item.layout.group_fields.index(field)]
        if old != str(value):
            self.edits.append(Edit(item.kind, item.name, f"{field} {group + 1}", old, str(value), reason))
            item.put_in_group(group, field, value)

    def add(self, kind: str, reason: str, repeating: Sequence[Value] = (), /, **fields: Value) -> None:
        """Add an object and record it. `repeating` holds the values of its groups, one group after another."""
        layout = layout_of(self.version, kind)
        if layout is None or not set(fields) <= set(layout.fields):
            raise KeyError(f"EnergyPlus {self.version} has no {kind} with the fields {list(fields)}")
        values = ", ".join(map(str, [*fields.values(), *repeating]))
        self.edits.append(Edit(kind, "", ", ".join(fields), None, values, reason))
        self._append(layout, fields, repeating)

    def remove(self, item: Item, reason: str) -> None:
        """Take an object out of the model and record it."""
        self.edits.append(Edit(item.kind, item.name, "", "present", "removed", reason))
        self._delete(item)

    @abstractmethod
    def to_bytes(self) -> bytes:
        """Return the copy's content."""

    @abstractmethod
    def _items_of(self, layout: Layout) -> list[Item]: ...

    @abstractmethod
    def _append(self, layout: Layout, fields: Mapping[str, Value], repeating: Sequence[Value]) -> None: ...

    @abstractmethod
    def _delete(self, item: Item) -> None: ...


def in_groups(values: Sequence[Value], size: int) -> list[tuple[Value, ...]]:
    """Cut the repeating values of an object into groups. Empty values fill the last group."""
    filled = [*values, *[""] * size]
    return [tuple(filled[start : start + size]) for start in range(0, len(values), size)] if size else []


def capitals(name: str) -> str:
    """Return a name as the engine reports it, which raises ASCII letters only."""
    return name.encode().upper().decode()


def number(text: str, default: float) -> float:
    """Return a field as a number, or `default` if it is none. The engine will name a field that is wrong."""
    try:
        return float(text)
    except ValueError:
        return default
