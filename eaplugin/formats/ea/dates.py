"""Dates for rows that give a month and a day but no year, as those of a standard year do."""

import numpy as np

from eaplugin.weather import Array


def new_years_passed(month: Array) -> Array:
    """Count, for each row, how often December has turned into January up to it."""
    month_before = np.concatenate([month[:1], month[:-1]])
    is_new_year = (month_before == 12) & (month == 1)
    return np.cumsum(is_new_year, dtype=np.float64)
