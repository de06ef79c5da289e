"""The differences between two neighbouring schemas that could lose or alter a value, and those a step leaves open.

python tests/schema_differences.py 9.3           what the table of the step to 9.3 does not account for
python tests/schema_differences.py 9.3 --all     every difference, and the new fields with their defaults
python tests/schema_differences.py 25.2 --down   the step down to 25.2
"""

import sys
from dataclasses import replace
from typing import NamedTuple

from eaplugin.energyplus.model.schema import field_definitions, layout_of, parse_version, required_fields, schema_of
from eaplugin.energyplus.model.upgrade import VERSIONS
from eaplugin.energyplus.model.upgrade.step import Step, matches, names_a_kind, new_field_name
from eaplugin.energyplus.model.upgrade.steps import STEPS_DOWN, STEPS_UP


class Difference(NamedTuple):
    kind: str
    field: str
    what: str


def start_of(step):
    is_down = any(step is each for each in STEPS_DOWN)
    return VERSIONS[VERSIONS.index(step.version) + (1 if is_down else -1)]


def keys_of(definition):
    """A field's keys, or None if it takes any text."""
    choices = definition.get("anyOf", [definition])
    if any(each.get("type") == "string" and "enum" not in each for each in choices):
        return None
    return {str(key).casefold(): key for each in choices for key in each.get("enum", ()) if key != ""}


def default_of(definition):
    default = definition.get("default", "")
    try:
        return float(default)
    except ValueError:
        return default.casefold()


def is_named(rows, field):
    return any(row == "*" or matches(row, field) for row in rows)


def field_differences(step, kind, field, old, new):
    renames = {}
    for pattern, keys in step.renamed_keys.get(kind, {}).items():
        if matches(pattern, field):
            renames.update({key.casefold(): value.casefold() for key, value in keys.items()})
    for was, becomes in step.renamed_kinds.items():
        if names_a_kind(field, was):
            renames.setdefault(was.casefold(), becomes.casefold())
    old_keys, new_keys = keys_of(old), keys_of(new)
    if old_keys is not None and new_keys is not None:
        sizing = {"autosize", "autocalculate"}  # writing an upgraded model takes the one that the field has
        allowed = {*new_keys, *(sizing if sizing & set(new_keys) else ())}
        lost = [old_keys[key] for key in old_keys if renames.get(key, key) not in allowed]
        if lost:
            yield f"lost keys {lost}; new keys {[new_keys[key] for key in new_keys if key not in old_keys]}"
    if old_keys is None and new_keys is not None and not renames:
        yield f"took any text, and takes only {list(new_keys.values()) or 'numbers'}"
    if old.get("type") == "number" and "object_list" in new:
        yield "took a number, and takes a name"
    was, becomes = default_of(old), default_of(new)
    if renames.get(was, was) != becomes and field not in step.filled_blanks.get(kind, {}):
        yield f"default {old.get('default')!r} -> {new.get('default')!r}"
    if old.get("units") and new.get("units") and old["units"] != new["units"]:
        yield f"units {old['units']} -> {new['units']}"


def kind_differences(step, start, kind, with_new_fields):
    new_kind = step.renamed_kinds.get(kind, kind)
    before, after = layout_of(start, kind), layout_of(step.version, new_kind)
    if after is None:
        yield "*", "the kind is gone"
        return
    old, new = field_definitions(start, kind), field_definitions(step.version, new_kind)
    emptied = [*step.dropped_fields.get(kind, ()), *step.unused_fields.get(kind, ())]
    lists = step.new_lists.get(kind, {})
    reached = {}
    for field in dict.fromkeys((*before.fields, *before.group_fields)):
        if is_named(emptied, field):
            continue
        listed = next((name for pattern, name in lists.items() if matches(pattern, field)), None)
        in_group = listed is not None or field not in before.fields
        name = new_field_name(listed or field, step.renamed_fields.get(kind, {}))
        if name not in (after.group_fields if in_group else after.fields):
            yield field, "gone from the group" if in_group else f"gone (field {before.fields.index(field) + 1})"
            continue
        if name in reached and not in_group:
            yield field, f"meets {reached[name]} in {name}"
        reached[name] = field
        for what in field_differences(step, kind, field, old.get(field, {}), new.get(name, {})):
            yield field, what
    filled = step.filled_blanks.get(kind, {})
    for name in dict.fromkeys((*after.fields, *after.group_fields)):
        field = reached.get(name, name)
        was_required = name in reached and field in required_fields(start, kind)
        if name in required_fields(step.version, new_kind) and not was_required and field not in filled:
            yield field, "newly required" if name in reached else "new and required"
        elif name not in reached and with_new_fields:
            place = f"field {after.fields.index(name) + 1}" if name in after.fields else "in the group"
            yield name, f"(new, {place}, default {new.get(name, {}).get('default')!r})"


def unaccounted(step, start=None, with_new_fields=False):
    """Return the differences that the step's table does not answer for."""
    start = start or start_of(step)
    found = []
    for kind in schema_of(start).object_types:
        if kind == "Version" or kind in step.dropped_kinds:
            continue
        answered = [*step.left_to_rules.get(kind, ()), *step.harmless.get(kind, ())]
        for field, what in kind_differences(step, start, kind, with_new_fields):
            if not is_named(answered, field):
                found.append(Difference(kind, field, what))
    return found


def main(version, *options):
    steps = STEPS_DOWN if "--down" in options else STEPS_UP
    step = next(each for each in steps if each.version == parse_version(version))
    start = start_of(step)
    everything = "--all" in options
    if everything:
        step = replace(Step(step.version), renamed_kinds=step.renamed_kinds)
        new_kinds = sorted(set(schema_of(step.version).object_types) - set(schema_of(start).object_types))
        sys.stdout.write(f"New kinds: {new_kinds}\n")
    kind = None
    for difference in unaccounted(step, start, everything):
        if difference.kind != kind:
            kind = difference.kind
            sys.stdout.write(f"{kind}\n")
        sys.stdout.write(f"    {difference.field}: {difference.what}\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
