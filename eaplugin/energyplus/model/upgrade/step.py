"""What one version changed in the input, as a table, and how the table is applied to a draft."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from eaplugin.energyplus.model.document import Value
from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.draft import Draft, DraftObject, Loss
from eaplugin.messages import Message

Rule = Callable[[Draft], None]


@dataclass(frozen=True)
class Step:
    """The way to `version` from its neighbour. The parts are applied in the order in which they stand here.

    The table calls kinds and fields by the names that they have before the step. A field may be one of the repeating
    group. In a field's name, `{n}` stands for any number. A field that keeps its name needs no row, even if it moves.
    """

    version: Version
    #: What a table cannot say. These see the old names, and the table also applies to the objects that they add.
    rules: Sequence[Rule] = ()
    #: Kinds whose objects are lost, with a warning.
    dropped_kinds: Sequence[str] = ()
    #: Kind, field, old key, new key. Old keys match in any letter case.
    renamed_keys: Mapping[str, Mapping[str, Mapping[str, str]]] = field(default_factory=dict)
    #: Kind, field, and what to write where it is empty: the old default, or the old behaviour for a new field.
    filled_blanks: Mapping[str, Mapping[str, Value]] = field(default_factory=dict)
    #: Fields whose values are lost, with a warning.
    dropped_fields: Mapping[str, Sequence[str]] = field(default_factory=dict)
    #: Fields that go without a warning, because the old engine did not use them either.
    unused_fields: Mapping[str, Sequence[str]] = field(default_factory=dict)
    #: Kind, numbered field such as "start_month_{n}", and its field in the new repeating group.
    new_lists: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    #: Kind, old field, new field.
    renamed_fields: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    #: Old kind, new kind. A field that names the kind as an object's type follows.
    renamed_kinds: Mapping[str, str] = field(default_factory=dict)
    #: Rules that see the new names.
    rules_after: Sequence[Rule] = ()

    # The last two parts do nothing to a model. A test holds the table against the two schemas, and these answer for
    # the differences that the parts above do not. The field "*" stands for the whole kind.
    #: The fields that the rules take care of.
    left_to_rules: Mapping[str, Sequence[str]] = field(default_factory=dict)
    #: The fields whose difference cannot change a result. A comment beside each says why.
    harmless: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def apply(self, draft: Draft) -> None:
        """Take a draft through this step."""
        draft.version = self.version
        for rule in self.rules:
            rule(draft)
        for item in draft.objects(*self.dropped_kinds):
            draft.drop_object(item)
        for item in draft.objects(*self.renamed_keys):
            _rename_keys(draft, item, self.renamed_keys[item.kind])
        for item in draft.objects(*self.filled_blanks):
            _fill_blanks(draft, item, self.filled_blanks[item.kind])
        for item in draft.objects(*self.dropped_fields):
            _empty_fields(draft, item, self.dropped_fields[item.kind], is_loss=True)
        for item in draft.objects(*self.unused_fields):
            _empty_fields(draft, item, self.unused_fields[item.kind], is_loss=False)
        for item in draft.objects(*self.new_lists):
            _make_list(draft, item, self.new_lists[item.kind])
        for item in draft.objects(*self.renamed_fields):
            _rename_fields(draft, item, self.renamed_fields[item.kind])
        _rename_kinds(draft, self.renamed_kinds)
        for rule in self.rules_after:
            rule(draft)


def matches(pattern: str, field: str) -> bool:
    """Say whether a field is the one, or one of the numbered ones, that a row of a table names."""
    return pattern == field or ("{n}" in pattern and _numbered(pattern).fullmatch(field) is not None)


def new_field_name(field: str, renames: Mapping[str, str]) -> str:
    """Return what a field is called after the renames of its kind."""
    if field in renames:
        return renames[field]
    for pattern, new in renames.items():
        if "{n}" in pattern and (found := _numbered(pattern).fullmatch(field)):
            return new.format(n=found[1])
    return field


def names_a_kind(field: str, kind: str) -> bool:
    """Say whether a kind's name in this field means that kind. "DistrictHeating" as a fuel type does not."""
    return "object_type" in field or ("type" in field and ":" in kind)


@cache
def _numbered(pattern: str) -> re.Pattern[str]:
    return re.compile(re.escape(pattern).replace(r"\{n\}", r"(\d+)"))


def _rename_keys(draft: Draft, item: DraftObject, keys_by_field: Mapping[str, Mapping[str, str]]) -> None:
    for pattern, keys in keys_by_field.items():
        new_keys = {old.casefold(): new for old, new in keys.items()}
        for name, value in list(item.fields.items()):
            if value.casefold() in new_keys and matches(pattern, name):
                draft.set(item, name, new_keys[value.casefold()])
        for place, group in enumerate(item.groups):
            if pattern in group and group[pattern].casefold() in new_keys:
                draft.set_in_group(item, place, pattern, new_keys[group[pattern].casefold()])


def _fill_blanks(draft: Draft, item: DraftObject, values: Mapping[str, Value]) -> None:
    for name, value in values.items():
        if not item[name]:
            draft.set(item, name, value, Message("upgrade.keeps_old_behaviour", version=str(draft.version)))


def _empty_fields(draft: Draft, item: DraftObject, patterns: Sequence[str], is_loss: bool) -> None:
    for pattern in patterns:
        for name in [name for name in item.fields if matches(pattern, name)]:
            if is_loss:
                draft.drop(item, name)
            else:
                draft.take(item, name)
        for place, group in enumerate(item.groups):
            if is_loss and pattern in group:
                draft.losses.append(Loss(draft.version, item.kind, pattern, item.title, group[pattern]))
            draft.set_in_group(item, place, pattern, "")


def _make_list(draft: Draft, item: DraftObject, group_fields: Mapping[str, str]) -> None:
    """Numbered fields become groups in the order of their numbers, before any groups that the object has."""
    groups: dict[int, dict[str, str]] = {}
    for pattern, group_field in group_fields.items():
        for name in list(item.fields):
            if found := _numbered(pattern).fullmatch(name):
                number = int(found[1]) if found.groups() else 1
                groups.setdefault(number, {})[group_field] = item.fields.pop(name)
    if groups:
        item.groups = [groups[number] for number in sorted(groups)] + item.groups
        draft.record(item, "field names", ", ".join(group_fields), ", ".join(group_fields.values()))


def _rename_fields(draft: Draft, item: DraftObject, renames: Mapping[str, str]) -> None:
    used = dict.fromkeys(name for fields in (item.fields, *item.groups) for name in fields)
    new_names = {name: new_field_name(name, renames) for name in used}
    for old, new in new_names.items():
        if new != old:
            draft.record(item, "field name", old, new)
    item.comments = {new_field_name(name, renames): comment for name, comment in item.comments.items()}
    item.written_empty = [new_field_name(name, renames) for name in item.written_empty]
    item.groups = [{new_names[name]: value for name, value in group.items()} for group in item.groups]
    draft.replace_fields(item, {new_names[name]: value for name, value in item.fields.items()})


def _rename_kinds(draft: Draft, renames: Mapping[str, str]) -> None:
    if not renames:
        return
    for item in draft.objects(*renames):
        draft.change_kind(item, renames[item.kind])
    new_kinds = {old.casefold(): new for old, new in renames.items()}
    for item in draft.all_objects():
        for name, value in list(item.fields.items()):
            if value.casefold() in new_kinds and names_a_kind(name, value):
                draft.set(item, name, new_kinds[value.casefold()])
        for place, group in enumerate(item.groups):
            for name, value in list(group.items()):
                if value.casefold() in new_kinds and names_a_kind(name, value):
                    draft.set_in_group(item, place, name, new_kinds[value.casefold()])
