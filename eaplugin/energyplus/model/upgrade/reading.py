"""A model's objects as a draft, read by the schema of the model's own version."""

from typing import Any

from eaplugin.energyplus.model.document import Model, in_groups
from eaplugin.energyplus.model.epjson import JsonModel
from eaplugin.energyplus.model.idf import IdfModel, ObjectText
from eaplugin.energyplus.model.schema import layout_of
from eaplugin.energyplus.model.upgrade.draft import Draft, DraftObject


def draft_of(model: Model) -> Draft:
    if isinstance(model, IdfModel):
        objects = [_from_idf(each, layout_of(model.version, each.kind)) for each in model.objects]
    else:
        assert isinstance(model, JsonModel)
        objects = [
            _from_json(key, fields, layout_of(model.version, kind))
            for kind, named in model.content.items()
            for key, fields in named.items()
        ]
    return Draft(model.label, model.version, objects)


def _from_idf(source: ObjectText, layout: Any) -> DraftObject:
    values = list(source.values)
    while values and not values[-1]:
        values.pop()
    fields = {field: value for field, value in zip(layout.fields, values, strict=False) if value}
    groups = in_groups(values[len(layout.fields) :], len(layout.group_fields))
    return DraftObject(
        layout.kind, fields, [{f: str(v) for f, v in zip(layout.group_fields, g, strict=False) if v} for g in groups]
    )


def _from_json(key: str, content: dict[str, Any], layout: Any) -> DraftObject:
    fields = {f: str(v) for f, v in content.items() if f in layout.fields and v != ""}
    if "name" in layout.fields:
        fields["name"] = key
    groups = [{f: str(v) for f, v in g.items()} for g in content.get(layout.group_list, [])]
    return DraftObject(layout.kind, fields, groups)
