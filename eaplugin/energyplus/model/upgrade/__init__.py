"""Bringing a model to the engine's version.

The model is read into a draft by the schema of its own version. The draft goes through the reviewed table of each
version on the way (`steps`), and is written by the schema of the last. The schemas between are never loaded.
"""

from copy import deepcopy

from eaplugin.energyplus.model.document import Model, Upgrade
from eaplugin.energyplus.model.idf import IdfModel
from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.checking import moved_fields
from eaplugin.energyplus.model.upgrade.draft import Draft
from eaplugin.energyplus.model.upgrade.losses import loss_notes
from eaplugin.energyplus.model.upgrade.output_names import rename_outputs
from eaplugin.energyplus.model.upgrade.reading import draft_of
from eaplugin.energyplus.model.upgrade.step import Step
from eaplugin.energyplus.model.upgrade.steps import STEPS_DOWN, STEPS_UP
from eaplugin.energyplus.model.upgrade.writing import model_of
from eaplugin.errors import InputError
from eaplugin.messages import Message

#: The first version that has a schema.
OLDEST_VERSION = Version(8, 9)
VERSIONS = (OLDEST_VERSION, *(step.version for step in STEPS_UP))


def upgraded(model: Model, version: Version) -> Model:
    """Return a model for a version of EnergyPlus. A model of that version, or without a Version, needs no change."""
    if model.version == version:
        return model
    if model.stated_version is None:
        taken_as_it_is = deepcopy(model)
        taken_as_it_is.version = version
        return taken_as_it_is
    steps = _steps_between(model, version)
    draft = draft_of(model)
    for step in steps:
        _take(draft, step)
    for item in draft.objects("Version"):
        draft.set(item, "version_identifier", str(version), Message("upgrade.engines_version"))
    copy = model_of(draft, model)
    moves = moved_fields(draft) if isinstance(model, IdfModel) else []
    copy.upgrade = Upgrade(model.version, [*draft.changes, *moves])
    copy.edits = list(model.edits)
    copy.notes = [*model.notes, *draft.notes, *loss_notes(draft.losses)]
    copy.made_files = dict(model.made_files)
    return copy


def _take(draft: Draft, step: Step) -> None:
    before = draft.version
    step.apply(draft)
    rename_outputs(draft, before, step.version)


def _steps_between(model: Model, target: Version) -> list[Step]:
    label, version = model.label, str(model.version)
    if model.version < OLDEST_VERSION:
        raise InputError(Message("upgrade.too_old", model=label, version=version, oldest=str(OLDEST_VERSION)))
    if model.version not in VERSIONS:
        raise InputError(
            Message("upgrade.unknown_version", model=label, version=version, known=list(map(str, VERSIONS)))
        )
    if target not in VERSIONS:
        raise InputError(Message("upgrade.unknown_engine", model=label, version=version, target=str(target)))
    if model.version < target:
        return [step for step in STEPS_UP if model.version < step.version <= target]
    if target < STEPS_DOWN[-1].version:
        raise InputError(Message("upgrade.engine_too_old", model=label, version=version, target=str(target)))
    return [step for step in STEPS_DOWN if target <= step.version < model.version]
