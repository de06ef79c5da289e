"""A model on its way between two versions: objects whose fields are known by name, and the record of their changes.

A draft belongs to no format and to no schema. Fields have their epJSON names, and every value is text.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import NamedTuple, NoReturn

from eaplugin.energyplus.model.document import Edit, Value, number
from eaplugin.energyplus.model.schema import Version
from eaplugin.errors import InputError
from eaplugin.messages import Message


@dataclass(eq=False)
class DraftObject:
    """One object. Change it through its `Draft`, which keeps the record."""

    kind: str
    #: The fields that are not empty, with "name" among them.
    fields: dict[str, str] = field(default_factory=dict)
    #: The repeating groups at the object's end, each with its fields that are not empty.
    groups: list[dict[str, str]] = field(default_factory=list)
    #: The user's comment lines above the object, and the user's comments on its fields.
    heading: list[str] = field(default_factory=list)
    comments: dict[str, str] = field(default_factory=dict)
    #: The objects that were added to be written straight after this one.
    followers: list["DraftObject"] = field(default_factory=list)
    is_removed: bool = False
    #: The empty fields that an IDF spelled out. The engine gives those their defaults, but not all that are left off.
    written_empty: list[str] = field(default_factory=list)
    #: The object's key in an epJSON model, which it has even if its kind has no name.
    key: str = ""

    @property
    def name(self) -> str:
        """The object's name. It is "" if the object has none."""
        return self["name"]

    @property
    def title(self) -> str:
        """What a message calls the object: its name, or else its first field."""
        return self.name or next(iter(self.fields.values()), "")

    def __getitem__(self, field: str) -> str:
        """Return a field. It is "" if the field is empty."""
        return self.fields.get(field, "")

    def says(self, field: str, *words: str) -> bool:
        """Say whether a field is one of some words, in any letter case. The word "" stands for an empty field."""
        return self[field].casefold() in map(str.casefold, words)

    def number(self, field: str, default: float) -> float:
        """Return a field as a number, or `default` if it is empty or a word such as Autosize."""
        return number(self[field], default)


class Loss(NamedTuple):
    """A value that the new version has no place for. `field` is "" if the whole object is lost."""

    version: Version
    kind: str
    field: str
    title: str
    value: str


class Draft:
    """The objects of a model. Kinds are spelled as in the schema, and names match in any letter case.

    Each method that changes something takes a `reason` for the record. Without one, the record names the version.
    """

    def __init__(self, label: str, version: Version, objects: Iterable[DraftObject], folder: Path = Path()) -> None:
        self.label = label
        #: Where the model's relative paths start.
        self.folder = folder
        self.original_version = version
        #: The version that the step in progress leads to.
        self.version = version
        self.changes: list[Edit] = []
        self.losses: list[Loss] = []
        self.notes: list[str] = []
        self._in_order = list(objects)
        self._by_kind: dict[str, dict[DraftObject, None]] = {}
        self._by_name: dict[tuple[str, str], dict[DraftObject, None]] = {}
        for item in self._in_order:
            self._index(item)

    def objects(self, *kinds: str) -> list[DraftObject]:
        """Return the objects of some kinds. The list is a copy, so objects may be added and removed meanwhile."""
        return [item for kind in kinds for item in self._by_kind.get(kind.casefold(), ())]

    def all_objects(self, with_removed: bool = False) -> list[DraftObject]:
        """Return every object, in the order in which it will be written."""
        found = []
        waiting = self._in_order[::-1]
        while waiting:
            item = waiting.pop()
            waiting += item.followers[::-1]
            if with_removed or not item.is_removed:
                found.append(item)
        return found

    def find(self, kind: str, name: str) -> DraftObject | None:
        """Return the first object of a kind that has a name, if there is one."""
        named = self._by_name.get((kind.casefold(), name.casefold())) if name else None
        return next(iter(named)) if named else None

    def unused_name(self, wanted: str, *kinds: str) -> str:
        """Return a name that no object of some kinds has: the wanted one, or that with a number."""
        candidates = (wanted if attempt == 1 else f"{wanted} {attempt}" for attempt in count(1))
        return next(name for name in candidates if not any(self.find(kind, name) for kind in kinds))

    def set(self, item: DraftObject, field: str, value: Value, reason: str = "") -> None:
        """Set a field. The value "" empties it."""
        old = item[field]
        if old == str(value):
            return
        self.record(item, field, old, str(value), reason)
        if field == "name":
            self.replace_fields(item, _as_text({**item.fields, field: value}))
        else:
            _put(item.fields, field, value)

    def replace_fields(self, item: DraftObject, fields: dict[str, str]) -> None:
        """Give an object other fields. This alone keeps no record."""
        old_name = item.name
        item.fields = fields
        if item.name != old_name and not item.is_removed:
            del self._by_name[item.kind.casefold(), old_name.casefold()][item]
            self._index(item)

    def take(self, item: DraftObject, field: str, reason: str = "") -> str:
        """Empty a field whose value lives on elsewhere, and return the value. The user is not warned."""
        value = item[field]
        self.set(item, field, "", reason)
        return value

    def drop(self, item: DraftObject, field: str, reason: str = "") -> None:
        """Empty a field whose value is lost, and warn the user if it had one."""
        if item[field]:
            self.losses.append(Loss(self.version, item.kind, field, item.title, item[field]))
            self.set(item, field, "", reason)

    def set_in_group(self, item: DraftObject, group: int, field: str, value: Value, reason: str = "") -> None:
        """Set a field of one of the repeating groups, counted from 0."""
        old = item.groups[group].get(field, "")
        if old != str(value):
            self.record(item, f"{field} {group + 1}", old, str(value), reason)
            _put(item.groups[group], field, value)

    def set_groups(self, item: DraftObject, groups: Iterable[Mapping[str, Value]], reason: str = "") -> None:
        """Replace all the repeating groups."""
        new = [_as_text(group) for group in groups]
        if new != item.groups:
            self.record(item, "list", _listed(item.groups), _listed(new), reason)
            item.groups = new

    def add(
        self,
        kind: str,
        fields: Mapping[str, Value],
        groups: Iterable[Mapping[str, Value]] = (),
        after: DraftObject | None = None,
        reason: str = "",
    ) -> DraftObject:
        """Add an object. It is written after the object `after`, even a removed one, or else at the end."""
        item = DraftObject(kind, _as_text(fields), [_as_text(group) for group in groups])
        (self._in_order if after is None else after.followers).append(item)
        self._index(item)
        self.record(item, ", ".join(item.fields), None, _listed([item.fields, *item.groups]), reason)
        return item

    def remove(self, item: DraftObject, reason: str = "") -> None:
        """Take out an object whose content lives on elsewhere. The user is not warned."""
        self.record(item, "", "present", "removed", reason)
        self._unindex(item)
        item.is_removed = True

    def drop_object(self, item: DraftObject, reason: str = "") -> None:
        """Take out an object whose content is lost, and warn the user."""
        self.losses.append(Loss(self.version, item.kind, "", item.title, ""))
        self.remove(item, reason)

    def change_kind(self, item: DraftObject, kind: str, reason: str = "") -> None:
        """Make an object one of another kind. It keeps its place and its fields."""
        self.record(item, "object type", item.kind, kind, reason)
        self._unindex(item)
        item.kind = kind
        self._index(item)

    def warn(self, message: str) -> None:
        """Tell the user something, once however often it is said."""
        if message not in self.notes:
            self.notes.append(message)

    def refuse(self, item: DraftObject, cause: str) -> NoReturn:
        """Stop at an object. `cause` is a `Message` of whole sentences that say why, and what to do."""
        raise InputError(
            Message(
                "upgrade.refused_object",
                model=self.label,
                version=str(self.original_version),
                target=str(self.version),
                kind=item.kind,
                name=item.title,
                cause=cause,
            )
        )

    def record(self, item: DraftObject, field: str, old: str | None, new: str, reason: str = "") -> None:
        """Put a change on record. The methods above do that themselves."""
        reason = reason or Message("upgrade.changed_in", version=str(self.version))
        self.changes.append(Edit(item.kind, item.name, field, old, new, reason))

    def _index(self, item: DraftObject) -> None:
        self._by_kind.setdefault(item.kind.casefold(), {})[item] = None
        self._by_name.setdefault((item.kind.casefold(), item.name.casefold()), {})[item] = None

    def _unindex(self, item: DraftObject) -> None:
        del self._by_kind[item.kind.casefold()][item]
        del self._by_name[item.kind.casefold(), item.name.casefold()][item]


def _put(fields: dict[str, str], field: str, value: Value) -> None:
    if value == "":
        fields.pop(field, None)
    else:
        fields[field] = str(value)


def _as_text(fields: Mapping[str, Value]) -> dict[str, str]:
    return {field: str(value) for field, value in fields.items() if value != ""}


def _listed(groups: Iterable[Mapping[str, str]]) -> str:
    return ", ".join(value for group in groups for value in group.values())
