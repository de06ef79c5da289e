"""The hours from which design conditions are taken, and what must be said about them."""

import numpy as np
import pandas as pd

from eaplugin import periods
from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.minutes.resampling import resample
from eaplugin.physics import air
from eaplugin.physics.sun import sun_position
from eaplugin.physics.wet_bulb import enthalpy, wet_bulb
from eaplugin.weather import DAYS_A_YEAR, ELEMENTS, HOURS_A_DAY, MINUTES_A_DAY, MINUTES_AN_HOUR, Remark, Weather

#: Humidity that is estimated for more than this share of the time can decide the design values.
_OFTEN = 0.05
_USED = ("temp_air", "relative_humidity", "pressure", "wind_speed", "wind_direction", "dni", "dhi")


def whole_years(source: Weather) -> int:
    """Return how many whole years a source holds, counted from its first day."""
    return source.days // DAYS_A_YEAR


def _days_used(source: Weather) -> int:
    """What is left over after the last whole year would give its season too much weight."""
    first = pd.Timestamp(source.first_day)
    return min((first + pd.DateOffset(years=whole_years(source)) - first).days, source.days)


def design_hours(source: Weather) -> pd.DataFrame:
    """Return the hours of a completed source's whole years, with their month, their moist air and their sun."""
    if whole_years(source) == 0:
        raise InputError(Message("design.needs_a_year", weather=source.origin.name, covered=periods.coverage(source)))
    days = _days_used(source)
    rows_an_hour = MINUTES_AN_HOUR // source.step
    table = source.table.iloc[: days * HOURS_A_DAY * rows_an_hour]
    hours = {name: resample(table[name].to_numpy(), ELEMENTS[name].kind, rows_an_hour) for name in _USED}

    vapour = air.vapour_pressure(hours["temp_air"], hours["relative_humidity"])
    humidity_ratio = air.humidity_ratio(vapour, hours["pressure"])
    middles = np.arange(MINUTES_AN_HOUR / 2, MINUTES_A_DAY, MINUTES_AN_HOUR, dtype=np.float64)
    sun = sun_position(source.site, source.first_day, days, middles)
    return pd.DataFrame(hours).assign(
        month=pd.date_range(source.first_day, periods=days).month.repeat(HOURS_A_DAY),
        temp_dew=air.frost_point(vapour),  # over ice below 0 C, as in ASHRAE's tables and in EnergyPlus
        wet_bulb=wet_bulb(hours["temp_air"], humidity_ratio, hours["pressure"]),
        enthalpy=enthalpy(hours["temp_air"], humidity_ratio),
        solar_elevation=sun.elevation,
        dni_extra=sun.dni_extra,
    )


def synthesized_share(source: Weather) -> float:
    """Return the share of the rows whose temperature or humidity is synthesized."""
    if source.origin.nature == "synthetic":
        return 1.0
    remarks = source.remarks[["temp_air", "relative_humidity"]].to_numpy()
    return float((remarks == Remark.SYNTHESIZED).any(axis=1).mean())


def basis(source: Weather) -> Message:
    """Say what the design conditions are statistics of, and how far they can be trusted."""
    humidity_remarks = source.remarks[["relative_humidity", "temp_dew"]].to_numpy().min(axis=1)
    share = float(((humidity_remarks >= Remark.LONG_GAP) & (humidity_remarks < Remark.SYNTHESIZED)).mean())
    if share > _OFTEN and source.origin.nature != "modelled":
        return Message("design.with_estimated_humidity", basis=_hours_used(source), share=share)
    return _hours_used(source)


def _hours_used(source: Weather) -> Message:
    name = source.origin.name
    if source.origin.nature == "synthetic":
        return Message("design.from_synthetic")
    share = synthesized_share(source)
    if share > 0:
        return Message("design.from_partly_synthesized", weather=name, share=share)
    if source.origin.nature == "modelled":
        return Message("design.from_modelled", weather=name)
    if source.origin.typical:
        return Message("design.from_typical", weather=name)
    first, last = periods.dates_of(source, [0, _days_used(source) - 1])
    if source.origin.nature == "observed":
        return Message("design.from_observed", weather=name, first=first, last=last)
    return Message("design.from_given", weather=name, first=first, last=last)
