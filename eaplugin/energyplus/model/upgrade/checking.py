"""The last look at each upgraded object: what the new version does not allow is refused by the object's name.

A value that the model's own version did not allow either is left for the engine to report.
"""

from eaplugin.energyplus.model.document import Edit
from eaplugin.energyplus.model.schema import Layout, field_definitions, layout_of, required_fields
from eaplugin.energyplus.model.upgrade.draft import Draft, DraftObject
from eaplugin.energyplus.model.upgrade.values import is_allowed, keys_of
from eaplugin.messages import Message

#: Preprocessors read these by rules of their own, and the engine never sees them.
_PREPROCESSED = ("HVACTemplate:", "GroundHeatTransfer:", "Parametric:")
#: A longer list of keys would drown the message.
_MOST_KEYS_SHOWN = 15


def checked_layout(draft: Draft, item: DraftObject) -> Layout:
    """Return an object's layout in the draft's version, once the object is known to fit it."""
    layout = layout_of(draft.version, item.kind)
    if layout is None:
        draft.refuse(item, Message("upgrade.no_such_kind"))
    parts = [(item.fields, layout.fields), *((group, layout.group_fields) for group in item.groups)]
    for values, fields in parts:
        for field, value in values.items():
            if field not in fields:
                draft.refuse(item, Message("upgrade.no_such_field", field=field, value=value))
    if not item.kind.startswith(_PREPROCESSED):
        for values, fields in parts:
            _check_values(draft, item, values)
            _check_required(draft, item, values, fields)
    return layout


def moved_fields(draft: Draft) -> list[Edit]:
    """Return, for each kind in the draft whose fields stand elsewhere in an IDF than they did, the first that moved."""
    edits = []
    reason = Message("upgrade.fields_moved", version=str(draft.version))
    for kind in dict.fromkeys(item.kind for item in draft.all_objects()):
        old = _positions(layout_of(draft.original_version, kind))
        new = _positions(layout_of(draft.version, kind))
        moved = [field for field in old if field in new and old[field] != new[field]]
        if moved:
            edits.append(Edit(kind, "", f"position of {moved[0]}", str(old[moved[0]]), str(new[moved[0]]), reason))
    return edits


def _positions(layout: Layout | None) -> dict[str, int]:
    fields = () if layout is None else (*layout.fields, *layout.group_fields)
    return {field: place for place, field in enumerate(fields, start=1)}


def _check_values(draft: Draft, item: DraftObject, values: dict[str, str]) -> None:
    old = field_definitions(draft.original_version, item.kind)
    new = field_definitions(draft.version, item.kind)
    for field, value in values.items():
        if field not in old or old[field] == new.get(field):
            continue
        if is_allowed(value, new.get(field, {})) or not is_allowed(value, old[field]):
            continue
        keys = keys_of(new[field])
        if new[field].get("type") == "string" and len(keys) <= _MOST_KEYS_SHOWN:
            draft.refuse(item, Message("upgrade.key_not_allowed", field=field, value=value, keys=keys))
        draft.refuse(item, Message("upgrade.value_not_allowed", field=field, value=value))


def _check_required(draft: Draft, item: DraftObject, values: dict[str, str], fields: tuple[str, ...]) -> None:
    newly_required = required_fields(draft.version, item.kind) - required_fields(draft.original_version, item.kind)
    for field in sorted(newly_required):
        if field in fields and field not in values and field in field_definitions(draft.original_version, item.kind):
            draft.refuse(item, Message("upgrade.value_required", field=field))
