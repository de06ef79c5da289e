"""A draft as a model of its new version."""

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.idf import IdfModel
from eaplugin.energyplus.model.schema import layout_of
from eaplugin.energyplus.model.upgrade.draft import Draft


def model_of(draft: Draft, original: Model) -> Model:
    lines = []
    for item in draft.all_objects():
        layout = layout_of(draft.version, item.kind)
        if layout is None:
            raise KeyError(item.kind)
        stray = (set(item.fields) - set(layout.fields)) | (
            {f for g in item.groups for f in g} - set(layout.group_fields)
        )
        if stray:
            raise KeyError(f"{item.kind} has no {stray}")
        values = [item[f] for f in layout.fields] + [g.get(f, "") for g in item.groups for f in layout.group_fields]
        while values and not values[-1]:
            values.pop()
        lines.append(",\n  ".join([item.kind, *values]) + ";\n")
    return IdfModel("\n".join(lines), "utf-8", original.label, original.folder)
