"""Sharing each interval's total among its minutes in fixed portions, as rain and sunshine are recorded."""

import numpy as np

from eaplugin.weather import Array, Mask

_PRIORITY_DECIMALS = 6  # priorities that differ by rounding noise are equal, and the earlier minute then goes first


def share_in_portions(totals: Array, portion: float, priority: Array, eligible: Mask) -> Array:
    """Share each interval's total among its `eligible` minutes, and return the amount of each minute.

    The minutes get one portion each, the highest `priority` first, round after round. The last portion may be a part.
    """
    amounts = np.zeros((len(totals), len(priority) // len(totals)))
    has_total = totals > 0
    total = totals[has_total, None]
    is_eligible = eligible.reshape(amounts.shape)[has_total]
    row_priority = priority.reshape(amounts.shape)[has_total].round(_PRIORITY_DECIMALS)

    order = np.argsort(np.where(is_eligible, -row_priority, np.inf), axis=1, kind="stable")
    rank = np.argsort(order, axis=1)  # 0 for the minute that goes first
    eligible_count = np.maximum(is_eligible.sum(axis=1, keepdims=True), 1)
    from_full_rounds = np.floor(total / (portion * eligible_count)) * portion
    remainder = total - from_full_rounds * eligible_count
    from_last_round = np.clip(remainder - portion * rank, 0, portion)
    amounts[has_total] = np.where(is_eligible, from_full_rounds + from_last_round, 0)
    return amounts.ravel()
