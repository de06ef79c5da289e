"""A draft as a model of its new version, in the format that the user's model has."""

import json
from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.epjson import JsonModel
from eaplugin.energyplus.model.idf import IdfModel
from eaplugin.energyplus.model.schema import Layout, Version, field_definitions, field_labels, minimum_fields
from eaplugin.energyplus.model.upgrade.checking import checked_layout
from eaplugin.energyplus.model.upgrade.comments import closing_comments, group_field_key
from eaplugin.energyplus.model.upgrade.draft import Draft, DraftObject
from eaplugin.energyplus.model.upgrade.values import json_value
from eaplugin.messages import Message

#: The width of a value before its comment, as EnergyPlus's IDF Editor has it.
_VALUE_WIDTH = 24


def model_of(draft: Draft, original: Model) -> Model:
    """Return the draft as a model. What its version does not allow is refused."""
    if not isinstance(original, IdfModel):
        return JsonModel(json.dumps(_json_content(draft)), original.label, original.folder)
    lines = [f"! Written by eaplugin for EnergyPlus {draft.version}, from a model for {draft.original_version}.", ""]
    for item in draft.all_objects(with_removed=True):
        lines += item.heading
        if not item.is_removed:
            lines += _idf_lines(item, checked_layout(draft, item), draft.version)
    lines += [*closing_comments(original), ""]
    return IdfModel(original.newline.join(lines), original.encoding, original.label, original.folder)


def _idf_lines(item: DraftObject, layout: Layout, version: Version) -> list[str]:
    """One field a line, because people read it, and because ExpandObjects cuts long lines."""
    comments = dict(item.comments)
    cells = list(_cells(item, layout, version))
    lines = [f"{layout.kind}," if cells else f"{layout.kind};"]
    for place, (key, value, label) in enumerate(cells, start=1):
        ended = value + ("," if place < len(cells) else ";")
        own = f"  ! {comments.pop(key)}" if key in comments else ""
        lines.append(f"    {ended:{_VALUE_WIDTH}} !- {label}{own}")
    of_former_fields = [f"! {comment}" for comment in comments.values()]
    return [*of_former_fields, *lines, ""]


def _cells(item: DraftObject, layout: Layout, version: Version) -> Iterator[tuple[str, str, str]]:
    """Yield the key of each field's comment, its value and its label."""
    labels = field_labels(version, layout.kind)
    for field in layout.fields[: _fields_to_write(item, layout, version)]:
        yield field, item[field], labels[field] + _unit(version, layout, field)
    for place, group in enumerate(item.groups):
        for field in layout.group_fields:
            label = f"{labels[field]} {place + 1}{_unit(version, layout, field)}"
            yield group_field_key(field, place), group.get(field, ""), label


def _unit(version: Version, layout: Layout, field: str) -> str:
    unit = field_definitions(version, layout.kind).get(field, {}).get("units")
    return f" {{{unit}}}" if unit else ""


def _fields_to_write(item: DraftObject, layout: Layout, version: Version) -> int:
    if item.groups:
        return len(layout.fields)
    written = {*item.fields, *item.written_empty}
    last = max((place for place, field in enumerate(layout.fields, start=1) if field in written), default=1)
    return max(last, minimum_fields(version, layout.kind))


def _json_content(draft: Draft) -> dict[str, dict[str, Any]]:
    content: dict[str, dict[str, Any]] = {}
    for item in draft.all_objects():
        layout = checked_layout(draft, item)
        definitions = field_definitions(draft.version, layout.kind)
        fields = _json_fields(item.fields, definitions)
        fields.pop("name", None)
        if item.groups:
            fields[layout.group_list] = [_json_fields(group, definitions) for group in item.groups]
        of_kind = content.setdefault(layout.kind, {})
        if item.name in of_kind:
            draft.refuse(item, Message("upgrade.name_taken"))
        of_kind[item.name or _unused_key(item, of_kind)] = fields
    return content


def _json_fields(fields: Mapping[str, str], definitions: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    return {field: json_value(value, definitions.get(field, {})) for field, value in fields.items()}


def _unused_key(item: DraftObject, taken: Mapping[str, Any]) -> str:
    if item.key and item.key not in taken:
        return item.key
    numbered = (f"{item.kind} {number}" for number in count(len(taken) + 1))
    return next(key for key in numbered if key not in taken)
