"""Replacing the engine's own reading of the EPW for mains water, which takes any file for a whole year of hours."""

import numpy as np

from eaplugin import periods
from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.edits.conditions import Conditions
from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.periods import Moment

_ANNUAL_MEAN = "annual_average_outdoor_air_temperature"
_MONTHLY_RANGE = "maximum_difference_in_monthly_average_outdoor_air_temperatures"


def give_annual_figures(model: Model, conditions: Conditions) -> None:
    """Give the correlation the year's mean temperature and the range of its monthly means."""
    source = conditions.source
    for item in model.items("Site:WaterMainsTemperature"):
        if not item.says("calculation_method", "", "CorrelationFromWeatherFile"):
            continue
        year = conditions.year if periods.is_several_years(source) else None
        try:
            days = periods.days_between(source, Moment(year, 1, 1), Moment(year, 12, 31))
        except InputError:
            covered = periods.coverage(source)
            raise InputError(
                Message("plan.mains_needs_a_year", model=model.label, weather=source.origin.name, covered=covered)
            ) from None
        daily = periods.daily_means(source, source.table["temp_air"])[days]
        months = np.array([date.month - 1 for date in periods.dates_of(source, days)])
        monthly = np.bincount(months, daily) / np.bincount(months)
        reason = Message("plan.mains_figures")
        model.edit(item, "calculation_method", "Correlation", reason)
        model.edit(item, _ANNUAL_MEAN, round(float(daily.mean()), 8), reason)
        model.edit(item, _MONTHLY_RANGE, round(float(np.ptp(monthly)), 8), reason)
