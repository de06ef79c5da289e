"""The hourly values of a sub-hourly source. Once they are completed, its long gaps are filled from them."""

import dataclasses

import numpy as np

from eaplugin.completion.columns import Columns
from eaplugin.completion.hourly_gaps import SHORT_GAP_MINUTES
from eaplugin.completion.interval_sun import IntervalSun
from eaplugin.completion.numerics import ratio, unwrap_direction
from eaplugin.completion.second_source import SecondSource
from eaplugin.minutes.gaps import bridge_short
from eaplugin.minutes.resampling import interval_means, resample
from eaplugin.weather import ELEMENTS, Array, Codes, Remark, Weather, assemble

#: An hour's mean or sum is estimated from its remaining rows only if they cover at least this share of it.
_LEAST_COVERAGE = 0.25


def hourly_form(columns: Columns, second: SecondSource, sun: IntervalSun) -> Weather:
    """Return a source at a step of one hour. An hour of which too little is known is missing."""
    values = {}
    remarks = {}
    for name in ELEMENTS:
        values[name], remarks[name] = _hourly_element(columns, name, second, sun)
    source = columns.source
    origin = dataclasses.replace(source.origin, notes=())
    return assemble(source.site, origin, source.first_day, 60, values, remarks)


def _hourly_element(columns: Columns, name: str, second: SecondSource, sun: IntervalSun) -> tuple[Array, Codes]:
    """Take each hour from its rows; else from the same place's hourly record; else from the rows that remain."""
    kind = ELEMENTS[name].kind
    hourly = resample(columns[name], kind, columns.rows_per_hour)
    highest_remark = columns.remarks[name].reshape(-1, columns.rows_per_hour).max(axis=1)
    remarks = np.where(np.isnan(hourly), Remark.OBSERVED, highest_remark)

    if second.same_place:
        remarks = np.where(np.isnan(hourly), second.remarks[name], remarks)
        hourly = np.where(np.isnan(hourly), second.values[name], hourly)

    if columns.has(name) and np.isnan(hourly).any():
        estimate = _interpolated_state(columns, name) if kind == "state" else _from_part_of_hour(columns, name, sun)
        remarks = np.where(np.isnan(hourly), Remark.LONG_GAP, remarks)
        hourly = np.where(np.isnan(hourly), estimate, hourly)
    return hourly, remarks.astype(np.int8)


def _interpolated_state(columns: Columns, name: str) -> Array:
    """Return a state at the end of each hour, interpolated across gaps of up to three hours."""
    if name == "wind_direction":
        rows = bridge_short(unwrap_direction(columns[name]), columns.step, SHORT_GAP_MINUTES) % 360
    else:
        rows = bridge_short(columns[name], columns.step, SHORT_GAP_MINUTES)
    return resample(rows, "state", columns.rows_per_hour)


def _from_part_of_hour(columns: Columns, name: str, sun: IntervalSun) -> Array:
    """Scale each hour's known rows up to the whole hour. Precipitation is not scaled, since it comes in showers."""
    weight = _weight_of_rows(name, sun)
    known_weight = np.where(columns.missing(name), 0, weight)
    coverage = ratio(interval_means(known_weight, columns.rows_per_hour), interval_means(weight, columns.rows_per_hour))
    hourly = resample(np.nan_to_num(columns[name]), ELEMENTS[name].kind, columns.rows_per_hour)
    if name != "precipitation":
        hourly = ratio(hourly, coverage)
    return np.where(coverage >= _LEAST_COVERAGE, hourly, np.nan)


def _weight_of_rows(name: str, sun: IntervalSun) -> Array:
    """Return how much each row is expected to add to its hour. For irradiance, that depends on the sun."""
    if name in ("ghi", "dhi"):
        return sun.ghi_limit
    if name == "dni":
        return sun.up
    return np.ones_like(sun.up)
