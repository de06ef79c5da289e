"""Editing an epJSON model."""

import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from eaplugin.energyplus.model import GROUPS, Item, Model
from eaplugin.errors import InputError


class JsonItem(Item):
    """An object's key and its fields."""

    def __init__(self, kind: str, key: str, fields: dict[str, Any]) -> None:
        self.kind, self._key, self._fields = kind, key, fields

    def __getitem__(self, field: str) -> str:
        return self._key if field == "name" else str(self._fields.get(field, "")).strip()

    def groups(self) -> list[tuple[str, ...]]:
        key, _, names = GROUPS[self.kind]
        listed = self._fields.get(key)
        groups = (group for group in listed if isinstance(group, dict)) if isinstance(listed, list) else ()
        return [tuple(str(group.get(name, "")) for name in names) for group in groups]

    def put(self, field: str, value: str | float) -> None:
        self._fields[field] = value


class JsonModel(Model):
    """An epJSON model. Its copy has the same content in the same order, but may be spaced differently."""

    suffix = ".epJSON"

    def __init__(self, text: str, label: str, folder: Path) -> None:
        super().__init__(label, folder)
        try:
            self._content: dict[str, dict[str, dict[str, Any]]] = json.loads(text)
        except RecursionError:
            raise InputError(f"{label} is not an epJSON model: it is nested too deeply.") from None
        except json.JSONDecodeError as error:
            raise InputError(f"{label}, line {error.lineno} is not valid JSON: {error.msg}.") from None
        for kind, objects in self._content.items():
            if not (isinstance(objects, dict) and all(isinstance(fields, dict) for fields in objects.values())):
                raise InputError(f"{label} is not an epJSON model: {kind!r} should hold objects by their names.")

    def kinds(self) -> set[str]:
        return {kind.casefold() for kind, objects in self._content.items() if objects}

    def items(self, kind: str) -> Iterator[Item]:
        for key, fields in self._content.get(kind, {}).items():
            yield JsonItem(kind, key, fields)

    def _append(self, kind: str, fields: Mapping[str, str | float], rest: Sequence[str]) -> None:
        objects, new = self._content.setdefault(kind, {}), dict[str, Any](fields)
        if rest:
            new[GROUPS[kind][0]] = [{GROUPS[kind][2][0]: value} for value in rest]
        names = (f"{kind} {number}" for number in range(len(objects) + 1, 2 * len(objects) + 2))
        objects[new.pop("name", None) or next(name for name in names if name not in objects)] = new

    def to_bytes(self) -> bytes:
        return (json.dumps(self._content, indent=4, ensure_ascii=False) + "\n").encode()
