"""A model's objects as a draft, read by the schema of the model's own version."""

from collections.abc import Mapping
from typing import Any

from eaplugin.energyplus.model.document import Model, in_groups
from eaplugin.energyplus.model.epjson import JsonModel
from eaplugin.energyplus.model.idf import IdfModel, ObjectText
from eaplugin.energyplus.model.schema import (
    REFERENCE_VERSION,
    Layout,
    Version,
    known_versions,
    layout_of,
    minimum_fields,
)
from eaplugin.energyplus.model.upgrade.comments import keep_comments
from eaplugin.energyplus.model.upgrade.draft import Draft, DraftObject
from eaplugin.energyplus.model.upgrade.losses import some_of
from eaplugin.errors import InputError
from eaplugin.messages import Message

#: Lines that divided the IDFs of EnergyPlus's first versions into sections. They hold no input.
_SECTION_MARKS = ("", "lead input", "end lead input", "simulation data", "end simulation data")
#: What EnergyPlus adds to each object when it converts an IDF, and ignores when it reads an epJSON model.
_CONVERSION_KEYS = ("idf_order", "idf_max_fields", "idf_max_extensible_fields")


def draft_of(model: Model) -> Draft:
    """Return a model's objects as a draft. The model stays as it is."""
    reader = _Reader(model)
    if isinstance(model, IdfModel):
        objects = reader.idf_objects(model)
    else:
        assert isinstance(model, JsonModel)
        objects = reader.json_objects(model)
    draft = Draft(model.label, model.version, objects, model.folder)
    draft.notes += reader.notes()
    return draft


class _Reader:
    """Reads the objects of one model, and remembers what did not fit the model's version."""

    def __init__(self, model: Model) -> None:
        self._label = model.label
        self._version = model.version
        self._later_kinds: dict[str, Version] = {}
        self._unknown_fields: dict[tuple[str, str], list[str]] = {}
        self._unknown_kinds: list[str] = []

    def idf_objects(self, model: IdfModel) -> list[DraftObject]:
        sources = [each for each in model.objects if each.kind.casefold() not in _SECTION_MARKS]
        objects = [self._idf_object(source) for source in sources]
        keep_comments(model, dict(zip(sources, objects, strict=True)), self._version)
        return objects

    def json_objects(self, model: JsonModel) -> list[DraftObject]:
        objects = []
        for kind, named in model.content.items():
            layout = layout_of(self._version_with(kind), kind)
            if layout is not None and layout.kind == kind:
                objects += [self._json_object(layout, key, content) for key, content in named.items()]
            elif named:
                self._unknown_kinds.append(kind)
        return objects

    def notes(self) -> list[Message]:
        version = str(self._version)
        notes = [
            Message("upgrade.later_kind", version=version, kind=kind, later=str(later))
            for kind, later in self._later_kinds.items()
        ]
        notes += [Message("upgrade.dropped_unknown_kind", version=version, kind=kind) for kind in self._unknown_kinds]
        notes += [
            Message("upgrade.dropped_unknown_field", version=version, kind=kind, field=field, objects=some_of(objects))
            for (kind, field), objects in self._unknown_fields.items()
        ]
        return notes

    def _version_with(self, kind: str) -> Version:
        """Return the model's version, or the first that has the kind: people paste objects from newer manuals."""
        reference = layout_of(REFERENCE_VERSION, kind) if layout_of(self._version, kind) is None else None
        if reference is None or self._version > REFERENCE_VERSION:
            return self._version
        if reference.kind not in self._later_kinds:
            later = (version for version in known_versions() if version > self._version)
            self._later_kinds[reference.kind] = next(version for version in later if layout_of(version, kind))
        return self._later_kinds[reference.kind]

    def _idf_object(self, source: ObjectText) -> DraftObject:
        version = self._version_with(source.kind)
        layout = layout_of(version, source.kind)
        name = source.values[0] if source.values else ""
        if layout is None:
            raise InputError(
                Message("upgrade.unknown_kind", model=self._label, version=str(version), kind=source.kind, name=name)
            )
        repeating = source.values[len(layout.fields) :]
        while repeating and not repeating[-1]:
            repeating.pop()
        if repeating and not layout.group_fields:
            raise InputError(
                Message(
                    "upgrade.too_many_fields",
                    model=self._label,
                    version=str(version),
                    kind=layout.kind,
                    name=name,
                    count=len(layout.fields) + len(repeating),
                    most=len(layout.fields),
                )
            )
        item = DraftObject(layout.kind, _not_empty(dict(zip(layout.fields, source.values, strict=False))))
        for group in in_groups(repeating, len(layout.group_fields)):
            item.groups.append(_not_empty(dict(zip(layout.group_fields, group, strict=True))))
        written = layout.fields[: max(len(source.values), minimum_fields(version, layout.kind))]
        item.written_empty = [field for field in written if field not in item.fields]
        return item

    def _json_object(self, layout: Layout, key: str, content: Mapping[str, Any]) -> DraftObject:
        fixed = dict(content)
        listed = fixed.get(layout.group_list)
        groups = []
        if isinstance(listed, list) and all(isinstance(group, dict) for group in listed):
            groups = fixed.pop(layout.group_list)
        item = DraftObject(layout.kind, key=key)
        if "name" in layout.fields:
            item.fields["name"] = key
            fixed.pop("name", None)
        item.fields.update(self._known(item, fixed, layout.fields))
        item.groups = [self._known(item, group, layout.group_fields) for group in groups]
        return item

    def _known(self, item: DraftObject, values: Mapping[str, Any], fields: tuple[str, ...]) -> dict[str, str]:
        for field, value in values.items():
            if field not in fields and field not in _CONVERSION_KEYS:
                self._unknown_fields.setdefault((item.kind, field), []).append(f'"{item.key}" ({value})')
        return _not_empty({field: value for field, value in values.items() if field in fields})


def _not_empty(values: Mapping[str, Any]) -> dict[str, str]:
    return {field: str(value) for field, value in values.items() if value not in ("", None)}
