"""Editing an epJSON model."""

import json
from collections.abc import Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import Any

from eaplugin.energyplus.model.document import Item, Model, Value, in_groups
from eaplugin.energyplus.model.schema import Layout, parse_version
from eaplugin.errors import InputError
from eaplugin.messages import Message


class JsonItem(Item):
    """An object's key and its fields."""

    def __init__(self, layout: Layout, objects: dict[str, dict[str, Any]], key: str) -> None:
        super().__init__(layout)
        self.key = key
        self._objects = objects  # all of this kind
        self._fields = objects[key]

    def _read(self, field: str) -> str:
        return self.key if field == "name" else str(self._fields.get(field, "")).strip()

    def put(self, field: str, value: Value) -> None:
        if field == "name":
            self._rename(str(value))
        else:
            _set_or_clear(self._fields, field, value)

    def groups(self) -> list[tuple[str, ...]]:
        return [tuple(str(group.get(field, "")) for field in self.layout.group_fields) for group in self._groups()]

    def put_in_group(self, group: int, field: str, value: Value) -> None:
        _set_or_clear(self._groups()[group], field, value)

    def _groups(self) -> list[dict[str, Any]]:
        listed = self._fields.get(self.layout.group_list)
        return [group for group in listed if isinstance(group, dict)] if isinstance(listed, list) else []

    def _rename(self, name: str) -> None:
        """Change the key, and keep the order of the objects."""
        renamed = {name if key == self.key else key: fields for key, fields in self._objects.items()}
        self._objects.clear()
        self._objects.update(renamed)
        self.key = name


def _set_or_clear(fields: dict[str, Any], field: str, value: Value) -> None:
    """An empty field is an absent one in epJSON, where "" is no number."""
    if value == "":
        fields.pop(field, None)
    else:
        fields[field] = value


class JsonModel(Model):
    """An epJSON model. Its copy has the same content in the same order, but may be spaced differently."""

    suffix = ".epJSON"

    def __init__(self, text: str, label: str, folder: Path) -> None:
        try:
            #: The fields of each object, by its kind and its name.
            self.content: dict[str, dict[str, dict[str, Any]]] = json.loads(text)
        except RecursionError:
            raise InputError(Message("model.json_too_deep", model=label)) from None
        except json.JSONDecodeError as error:
            raise InputError(Message("model.json_invalid", model=label, line=error.lineno, cause=error.msg)) from None
        for kind, objects in self.content.items():
            if not (isinstance(objects, dict) and all(isinstance(fields, dict) for fields in objects.values())):
                raise InputError(Message("model.json_not_objects", model=label, kind=kind))
        versions = [str(each.get("version_identifier", "")) for each in self.content.get("Version", {}).values()]
        super().__init__(label, folder, parse_version(versions[0]) if versions else None)

    def kinds(self) -> set[str]:
        return {kind.casefold() for kind, objects in self.content.items() if objects}

    def to_bytes(self) -> bytes:
        return (json.dumps(self.content, indent=4, ensure_ascii=False) + "\n").encode()

    def _items_of(self, layout: Layout) -> list[Item]:
        objects = self.content.get(layout.kind, {})
        return [JsonItem(layout, objects, key) for key in objects]

    def _append(self, layout: Layout, fields: Mapping[str, Value], repeating: Sequence[Value]) -> None:
        objects = self.content.setdefault(layout.kind, {})
        new: dict[str, Any] = {field: value for field, value in fields.items() if value != ""}
        if repeating:
            new[layout.group_list] = [
                {field: value for field, value in zip(layout.group_fields, group, strict=True) if value != ""}
                for group in in_groups(repeating, len(layout.group_fields))
            ]
        numbered_keys = (f"{layout.kind} {number}" for number in count(len(objects) + 1))
        key = new.pop("name", None) or next(key for key in numbered_keys if key not in objects)
        objects[key] = new

    def _delete(self, item: Item) -> None:
        assert isinstance(item, JsonItem)
        del self.content[item.kind][item.key]
        if not self.content[item.kind]:
            del self.content[item.kind]
