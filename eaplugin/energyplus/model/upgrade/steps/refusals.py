"""Rules that stop at an input which the next version cannot take."""

from eaplugin.energyplus.model.upgrade.draft import Draft, DraftObject
from eaplugin.messages import Message


def refuse_if_empty(draft: Draft, kind: str, field: str) -> None:
    """Stop at an empty field that the next version requires, where no value would mean the same."""
    for item in draft.objects(kind):
        if not item[field]:
            draft.refuse(item, Message("upgrade_since_9_5.field_required", field=field))


def refuse_if_used(draft: Draft, item: DraftObject, field: str, *neutral: str) -> None:
    """Stop at a field that the next version lacks, unless it is empty or has one of the values that change nothing."""
    if not item.says(field, "", *neutral):
        draft.refuse(item, Message("upgrade_since_9_5.field_lacking", field=field, value=item[field]))
    draft.take(item, field)


def refuse_outside(draft: Draft, item: DraftObject, field: str, lowest: float, highest: float) -> None:
    """Stop at a number outside the limits that the next version sets."""
    if not lowest <= item.number(field, lowest) <= highest:
        cause = Message("upgrade_since_9_5.out_of_range", field=field, value=item[field], low=lowest, high=highest)
        draft.refuse(item, cause)
