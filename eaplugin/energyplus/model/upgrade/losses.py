"""The warnings about what an upgrade dropped: one for each field of each kind, however many objects have it."""

from collections.abc import Iterable, Sequence

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.draft import Loss
from eaplugin.messages import Message

_OBJECTS_NAMED = 3
#: Fields that look like a setting, so that their loss is told, although no engine acted on them.
_NEVER_USED = {("AirLoopHVAC:OutdoorAirSystem", "availability_manager_list_name")}


def loss_notes(losses: Iterable[Loss]) -> list[Message]:
    """Return the warnings, in the order in which the losses first occurred."""
    alike: dict[tuple[Version, str, str], list[Loss]] = {}
    for loss in losses:
        alike.setdefault((loss.version, loss.kind, loss.field), []).append(loss)
    return [_note(group) for group in alike.values()]


def some_of(names: Sequence[str]) -> list[str]:
    """Return the first few names for a message, and how many more there are."""
    shown = list(names[:_OBJECTS_NAMED])
    if len(names) > _OBJECTS_NAMED:
        shown.append(Message("upgrade.and_more", count=len(names) - _OBJECTS_NAMED))
    return shown


def _note(losses: Sequence[Loss]) -> Message:
    first = losses[0]
    version = str(first.version)
    if not first.field:
        names = some_of([f'"{loss.title}"' for loss in losses])
        return Message("upgrade.dropped_objects", version=version, kind=first.kind, objects=names)
    values = some_of([f'"{loss.title}" ({loss.value})' for loss in losses])
    if (first.kind, first.field) in _NEVER_USED:
        return Message(
            "upgrade.dropped_unused_values", version=version, kind=first.kind, field=first.field, objects=values
        )
    return Message("upgrade.dropped_values", version=version, kind=first.kind, field=first.field, objects=values)
