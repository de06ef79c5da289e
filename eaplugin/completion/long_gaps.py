"""Filling the gaps of more than two minutes in a sub-hourly source (Akasaka 2023, 6.5 to 6.7).

A gap is the smooth curve through the completed hourly values, plus the fluctuations of the same hour on a donor day.
Where no day can be the donor, the fluctuations come from the stochastic model.
"""

import numpy as np

from eaplugin.completion.columns import NEEDED, Columns
from eaplugin.completion.donor_days import DonorDays
from eaplugin.completion.interval_sun import IntervalSun
from eaplugin.completion.numerics import ratio
from eaplugin.completion.second_source import SecondSource
from eaplugin.minutes.chain import blocks
from eaplugin.minutes.portions import share_in_portions
from eaplugin.minutes.rain import GAUGE_TIP_MM, rain_priority
from eaplugin.minutes.resampling import interval_means, resample
from eaplugin.minutes.scaling import scale_rows_exactly
from eaplugin.minutes.synthesis import Synthesis
from eaplugin.weather import ELEMENTS, MAIN_ELEMENTS, MINUTES_A_DAY, Array, Codes, Mask, Remark, Weather

#: These are filled only in hours in which they were measured. Otherwise they are estimated from the filled rows.
_FILLED_IF_MEASURED = ("pressure", "longwave_down", "total_sky_cover", "snow_depth")


def has_long_gaps(columns: Columns, second: SecondSource) -> bool:
    """Say whether a main element is still missing in any row. Pressure that no source can give does not count."""
    names = set(MAIN_ELEMENTS)
    if not columns.has("pressure") and second.note is None:
        names.remove("pressure")
    return any(columns.missing(name).any() for name in names)


def fill_long_gaps(
    columns: Columns, hours: Weather, second: SecondSource, sun: IntervalSun, synthesis: Synthesis
) -> None:
    """Fill the remaining gaps from `hours`, which is the same source at a step of one hour, completed."""
    remarks = {name: _remarks_of_filled_rows(columns, hours, name) for name in ELEMENTS}
    gaps = {name: columns.missing(name) for name in NEEDED}
    gaps |= {name: columns.missing(name) & _measured(columns, hours, name) for name in _FILLED_IF_MEASURED}
    any_gap = np.any(list(gaps.values()), axis=0)
    no_irradiance = columns.missing("ghi") & columns.missing("dni") & columns.missing("dhi")

    filled = _synthesized(hours, any_gap, columns.step, synthesis)
    donors = DonorDays(columns, hours, any_gap)
    if donors.has_donor.any() and not synthesis.smooth:
        smooth = _synthesized(hours, donors.has_donor, columns.step, Synthesis(fluctuation="none"))
        borrowed = donors.borrow(smooth, sun, direct_measured=_measured(columns, hours, "dni"))
        for name, values in borrowed.items():
            filled[name] = np.where(donors.has_donor, values, filled[name])
    if second.same_place:
        filled |= _states_on_hourly_record(filled, columns, hours, second)
        filled |= _irradiance_on_hourly_record(filled, columns, second, sun)

    for name, rows in gaps.items():
        columns.set(name, rows, filled[name], remarks[name])
    # Where a row has one component of irradiance, the others are calculated from it later.
    for name in ("dni", "dhi"):
        columns.fill(name, np.where(no_irradiance, filled[name], np.nan), np.maximum(remarks[name], remarks["ghi"]))
    _fill_precipitation(columns, hours, sun, remarks["precipitation"])
    _fill_sunshine(columns, hours, sun, remarks["sunshine_duration"])


def _measured(columns: Columns, hours: Weather, name: str) -> Mask:
    """Return the rows whose hourly value comes from measurements, and not from a formula or a model."""
    return (hours.remarks[name].to_numpy() < Remark.ESTIMATED).repeat(columns.rows_per_hour)


def _remarks_of_filled_rows(columns: Columns, hours: Weather, name: str) -> Codes:
    """Return the remark that each row gets if it is filled: its hour's, but at least that of a long gap."""
    remarks = hours.remarks[name].to_numpy(np.int8).repeat(columns.rows_per_hour)
    # Only the hourly values are smoothed at the ends of a gap. For a row, that is a long gap like any other.
    remarks = np.where(remarks == Remark.SMOOTHED, Remark.LONG_GAP, remarks)
    only_in_second_source = not columns.has(name) and _measured(columns, hours, name).any()
    return np.maximum(remarks, Remark.SYNTHESIZED if only_in_second_source else Remark.LONG_GAP)


def _synthesized(hours: Weather, rows: Mask, step: int, synthesis: Synthesis) -> dict[str, Array]:
    """Make weather at `step` from hourly values, for the days that contain any of `rows`. The other days are NaN."""
    rows_per_day = MINUTES_A_DAY // step
    values = {name: np.full(len(rows), np.nan) for name in (*NEEDED, "dni", "dhi", *_FILLED_IF_MEASURED)}
    days = np.flatnonzero(rows.reshape(-1, rows_per_day).any(axis=1)).tolist()
    for (block,) in blocks(hours, days, [step], synthesis):
        start = (block.first_day - hours.first_day).days * rows_per_day
        for name, column in values.items():
            column[start : start + len(block.table)] = block.table[name]
    return values


def _states_on_hourly_record(
    filled: dict[str, Array], columns: Columns, hours: Weather, second: SecondSource
) -> dict[str, Array]:
    """Return the filled states with the value of the same place's hourly record at the end of each hour."""
    states = {}
    for name in ("temp_air", "relative_humidity", "pressure", "wind_speed", "wind_direction"):
        by_hour = filled[name].reshape(-1, columns.rows_per_hour).copy()
        recorded = ~np.isnan(second.values[name])
        by_hour[recorded, -1] = hours.table[name].to_numpy()[recorded]
        states[name] = by_hour.ravel()
    return states


def _irradiance_on_hourly_record(
    filled: dict[str, Array], columns: Columns, second: SecondSource, sun: IntervalSun
) -> dict[str, Array]:
    """Return the filled irradiance, scaled so that each hour has the mean of the same place's hourly record."""

    def in_gaps_by_hour(values: Array) -> Array:
        return np.where(columns.missing("ghi"), values, 0).reshape(-1, columns.rows_per_hour)

    observed_part = interval_means(np.nan_to_num(columns["ghi"]), columns.rows_per_hour)
    missing_part = np.maximum(second.values["ghi"] - observed_part, 0)
    recorded = ~np.isnan(missing_part)
    ghi = filled["ghi"].reshape(-1, columns.rows_per_hour).copy()
    shape = in_gaps_by_hour(filled["ghi"])
    ceiling = in_gaps_by_hour(sun.ghi_limit)
    ghi[recorded] = scale_rows_exactly(shape[recorded], missing_part[recorded], ceiling[recorded])
    factor = ratio(ghi.ravel(), filled["ghi"])
    return {name: filled[name] * factor for name in ("ghi", "dni", "dhi")}


def _rest_of_hourly_sum(columns: Columns, hours: Weather, name: str) -> Array:
    """Return the part of each hour's sum that its known rows do not account for."""
    in_known_rows = resample(np.nan_to_num(columns[name]), "sum", columns.rows_per_hour)
    return np.maximum(hours.table[name].to_numpy() - in_known_rows, 0)


def _fill_precipitation(columns: Columns, hours: Weather, sun: IntervalSun, remarks: Codes) -> None:
    """Put the rest of each hour's precipitation into its darkest missing rows by day, and its most humid by night."""
    rest = _rest_of_hourly_sum(columns, hours, "precipitation")
    priority = rain_priority(columns["ghi"], sun.ghi_limit, columns["relative_humidity"], columns.rows_per_hour)
    millimetres = share_in_portions(rest, GAUGE_TIP_MM, priority, columns.missing("precipitation"))
    columns.fill("precipitation", millimetres, remarks)


def _fill_sunshine(columns: Columns, hours: Weather, sun: IntervalSun, remarks: Codes) -> None:
    """Put the rest of each hour's measured sunshine duration into its brightest missing rows."""
    name = "sunshine_duration"
    seconds_per_row = 60 * columns.step
    rest = np.round(_rest_of_hourly_sum(columns, hours, name), -1)  # the EA method counts in steps of 10 s
    clearness = ratio(columns["ghi"], sun.ghi_limit)
    seconds = share_in_portions(rest, seconds_per_row, clearness, columns.missing(name) & ~sun.night)
    columns.fill(name, np.where(_measured(columns, hours, name), seconds.clip(0, seconds_per_row), np.nan), remarks)
