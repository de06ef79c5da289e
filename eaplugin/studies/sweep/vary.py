"""Setting a field that is named as `Type.Name.Field`."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from eaplugin.energyplus.model.document import Edit, Item, Model, Value, number
from eaplugin.energyplus.model.epjson import JsonItem, JsonModel
from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade import upgraded
from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.studies.sweep.fields import Field, field_names, find_field

_MOST_LISTED = 30
_VARIED = Message("sweep.varied")


class VaryError(InputError):
    """A field to vary is named wrongly, so that no case of the sweep can be right."""


class Address(NamedTuple):
    """The parts of `Type.Name.Field`. A name of `*` or none means every object of the kind."""

    kind: str
    name: str
    field: str


def split(key: str, value: str) -> Address:
    """Check a field's address and a value for it. An object's name may hold dots."""
    kind, _, rest = key.partition(".")
    name, _, field = rest.rpartition(".")
    if not kind.strip() or not field.strip():
        raise VaryError(Message("sweep.not_a_field", key=key))
    if kind.strip().casefold() == "timestep":
        raise VaryError(Message("sweep.timestep_varied"))
    if re.search(r"[,;!]", value) or not value.isprintable():
        raise VaryError(Message("sweep.not_a_value", value=value, key=key))
    return Address(kind.strip(), name.strip(), field.strip())


def varied(model: Model, values: Mapping[str, str], version: Version) -> Model:
    """Set some fields of a model, and return it in a version of EnergyPlus.

    What the model's own version has is set before the upgrade, which then carries the value to wherever it belongs.
    The rest is looked for in the upgraded model.
    """
    not_found: dict[str, VaryError] = {}
    for key, value in values.items():
        try:
            _set(model, split(key, value), value)
        except VaryError as error:
            not_found[key] = error
    result = upgraded(model, version)
    for key, in_own_version in not_found.items():
        try:
            _set(result, split(key, values[key]), values[key])
        except VaryError as error:
            raise in_own_version if error.code == "sweep.no_kind" else error from None
    return result


def overridden(model: Model) -> Iterator[Message]:
    """Yield a note for each varied value that a later edit of the copy replaced, so that it is not the one that ran."""
    varied_fields = set()
    for edit in model.edits:
        place = (edit.object, edit.name, edit.field)
        if edit.reason == _VARIED:
            varied_fields.add(place)
        elif place in varied_fields:
            yield Message(
                "sweep.overridden", kind=edit.object, field=edit.field, old=edit.old, new=edit.new, reason=edit.reason
            )


def _set(model: Model, address: Address, text: str) -> None:
    items = _items(model, address)
    layout = items[0].layout
    is_json = isinstance(model, JsonModel)
    field = find_field(model.version, layout, address.field)
    if field is None:
        fields = field_names(model.version, layout, is_json)[:_MOST_LISTED]
        raise VaryError(Message("sweep.no_field", kind=layout.kind, field=address.field, fields=fields))
    value = _as_number(text) if is_json and field.is_numeric else text
    for item in items:
        _put(model, item, field, value)


def _items(model: Model, address: Address) -> list[Item]:
    items = model.items(address.kind)
    if not items:
        raise VaryError(Message("sweep.no_kind", model=model.label, kind=address.kind))
    if address.name in ("*", ""):
        return items
    names = [_names(item, place) for place, item in enumerate(items, 1)]
    asked = address.name.casefold()
    found = [item for item, own in zip(items, names, strict=True) if asked in map(str.casefold, own)]
    if not found:
        usual = [own[0] for own in names[:_MOST_LISTED]]
        raise VaryError(
            Message("sweep.no_object", model=model.label, kind=address.kind, name=address.name, names=usual)
        )
    return found


def _names(item: Item, place: int) -> list[str]:
    """Return what an object answers to: its name, or the zone's if that comes first; its epJSON key; and its place."""
    first_fields = [item[field] for field in item.layout.fields[:1] if field.endswith("name")]
    keys = [item.key] if isinstance(item, JsonItem) else []
    return [name for name in (*first_fields, *keys, f"#{place}") if name]


def _put(model: Model, item: Item, field: Field, value: Value) -> None:
    if field.group is None:
        model.edit(item, field.name, value, _VARIED)
    elif field.group < len(item.groups()):
        model.edit_group(item, field.group, field.name, value, _VARIED)
    elif isinstance(item, JsonItem):
        count = len(item.groups())
        raise VaryError(Message("sweep.no_group", kind=item.kind, name=item.key, field=field.name, count=count))
    else:
        item.put_in_group(field.group, field.name, value)
        model.edits.append(Edit(item.kind, item.name, f"{field.name} {field.group + 1}", "", str(value), _VARIED))


def _as_number(text: str) -> Value:
    """A word such as Autosize stays text. A whole number has no decimals, because some fields allow none."""
    value = number(text, math.nan)
    if not math.isfinite(value):
        return text
    return int(value) if value.is_integer() else value
