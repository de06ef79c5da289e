"""Columns that count up, as a rain gauge's total does, and the amounts of their intervals.

Real rain falls about as often as it rises, and soon ends. A running total stands still in dry weather, and falls only
when it is reset: never, each hour, at midnight, each month, when its counter is full, or after each rain.
"""

from typing import NamedTuple

import numpy as np

from eaplugin.ingest.units import DECIMALS
from eaplugin.weather import MINUTES_A_DAY, Array, Mask

#: No rain keeps exactly the same rate for this long [min], and for this many rows.
_LONG_STANDSTILL = 6 * 60
_FEWEST_ROWS_STILL = 4
#: A total that is reset after each rain has stood still for at least this long [min].
_STANDSTILL_BEFORE_RESET = 2 * 60
#: A weighing gauge's total falls by up to this share of itself, by noise and evaporation.
_NOISE = 0.02
#: Without a long standstill, a total must rise at least this often for each reset.
_RISES_A_RESET = 8
#: In a record of this length [min], real rain that grows this often also eases at times.
_LONG_GROWTH = 12 * 60
_FEWEST_RISES = 5
#: Only by rare chance does real rain ease this often, and always at the same time of the day or of the hour.
_FEWEST_DAILY_RESETS = 3
_FEWEST_HOURLY_RESETS = 5
#: Gauges begin their day at midnight or at 9:00 [min].
_USUAL_RESETS = (0, 9 * 60)
#: A total is reset by the clock if it falls at that time in more than this share of the cases in which it can.
_SHARE_BY_THE_CLOCK = 0.6
#: A gauge that loses its signal gives 0 for up to this many rows. Its total is then back, within this factor.
_LONGEST_DROPOUT = 6
_AFTER_DROPOUT = 1.1
_SMALLEST_TOTAL_WITH_DROPOUT = 10  # times the smallest rise; a smaller total may truly be reset and come again


class _Changes(NamedTuple):
    """How a column's values move from row to row."""

    resets: Mask
    rises: Mask
    #: The rises from a value above 0.
    growth: Mask
    #: The minutes for which each value has stood still above 0.
    standstill: Array
    has_long_standstill: bool
    grows_steadily: bool


def _changes_of(values: Array, ends: Array, interval: float) -> _Changes:
    resets = _resets(values)
    change = np.diff(values, prepend=values[0])
    rises = change > 0
    growth = rises & (values > change)
    is_still = ~resets & ~rises & (values > 0)
    last_move = np.maximum.accumulate(np.where(is_still, 0, np.arange(len(values))))
    standstill = (np.arange(len(values)) - last_move).astype(np.float64) * interval
    has_long_standstill = standstill.max() >= max(_LONG_STANDSTILL, _FEWEST_ROWS_STILL * interval)
    grows_steadily = np.ptp(ends) >= _LONG_GROWTH and growth.sum() >= _FEWEST_RISES
    return _Changes(resets, rises, growth, standstill, bool(has_long_standstill), bool(grows_steadily))


def is_running_total(values: Array, ends: Array, interval: float, may_never_rest: bool = False) -> bool:
    """Tell whether amounts in rows that end at `ends` [min] are a running total.

    Solar energy that is summed from midnight `may_never_rest` for six hours, so its many rises are evidence too.
    """
    known = ~np.isnan(_without_dropouts(values, ends, interval))
    values = values[known]
    ends = ends[known]
    if len(values) < _FEWEST_ROWS_STILL or values.max() <= 0:
        return False
    changes = _changes_of(values, ends, interval)
    if not changes.resets.any():
        return changes.grows_steadily or changes.has_long_standstill

    # A day's sum that is repeated in each of its rows changes only at one time of day, and is no running total.
    times_of_change = ends[changes.rises | changes.resets] % MINUTES_A_DAY
    if np.ptp(times_of_change) <= interval:
        return False
    if _is_reset_each_hour(changes, ends, interval) or _is_reset_each_day(changes, ends, interval):
        return True
    return _is_reset_at_any_time(changes, values, may_never_rest)


def _is_reset_each_hour(changes: _Changes, ends: Array, interval: float) -> bool:
    minutes = ends[changes.resets] % 60
    is_hourly = interval < 60 and len(minutes) >= _FEWEST_HOURLY_RESETS and np.ptp(minutes) == 0
    return bool(is_hourly and (ends[changes.growth] % 60 != minutes[0]).any())


def _is_reset_each_day(changes: _Changes, ends: Array, interval: float) -> bool:
    times = ends[changes.resets] % MINUTES_A_DAY
    is_daily = np.ptp(times) <= interval and (len(times) > 1 or times[0] <= interval)
    is_punctual = np.ptp(times) == 0 and (len(times) > 1 or not changes.resets[-1])
    has_other_evidence = is_punctual and (changes.grows_steadily or len(times) >= _FEWEST_DAILY_RESETS)
    return bool(is_daily and (changes.has_long_standstill or has_other_evidence))


def _is_reset_at_any_time(changes: _Changes, values: Array, may_never_rest: bool) -> bool:
    resets = np.flatnonzero(changes.resets)
    if (values[resets] > values[resets - 1] / 2).any():
        return False
    if may_never_rest and changes.growth.sum() >= _RISES_A_RESET * len(resets):
        return True
    if not changes.has_long_standstill:
        return False
    is_mostly_still = (changes.standstill > 0).mean() > 0.5
    if is_mostly_still and changes.growth.sum() > len(resets):
        return True
    rests_before_each_reset = (changes.standstill[resets - 1] >= _STANDSTILL_BEFORE_RESET).all()
    always_returns_to_zero = len(resets) > 1 and not values[resets].any()
    return bool(rests_before_each_reset and (changes.growth.any() or always_returns_to_zero))


def may_be_daily_total(values: Array, ends: Array, interval: float) -> bool:
    """Tell rain that never eases, except where a day's total is reset. A short record may not prove it a total."""
    known = ~np.isnan(values)
    if not (values[known] > 0).any():
        return False
    changes = _changes_of(values[known], ends[known], interval)
    times = ends[known][changes.resets] % MINUTES_A_DAY
    is_at_usual_time = all(any(0 <= time - usual <= interval for usual in _USUAL_RESETS) for time in times)
    is_daily = np.ptp(times) == 0 if len(times) > 1 else is_at_usual_time
    return bool(is_daily and (changes.growth.any() or changes.standstill.any()))


def repeats_daily_sum(values: Array, ends: Array, interval: float) -> bool:
    """Tell a day's sum that is written in each of its rows: it rises and falls, but only at one time of day."""
    known = ~np.isnan(values)
    change = np.diff(values[known])
    times_of_change = ends[known][1:][change != 0] % MINUTES_A_DAY
    return bool((change > 0).any() and (change < 0).any() and np.ptp(times_of_change) < interval / 2)


def _resets(values: Array) -> Mask:
    previous = np.concatenate([values[:1], values[:-1]])
    return np.asarray(values < previous * (1 - _NOISE))


def _with_resets_by_the_clock(resets: Mask, values: Array, ends: Array) -> Mask:
    """Add the resets of each hour or day after which the total was at once as high as before."""
    follows_amount = np.concatenate([[False], values[:-1] > 0])
    for period in (60, MINUTES_A_DAY):
        if resets.sum() > 1 and np.ptp(ends[resets] % period) == 0:
            could_fall = follows_amount & (ends % period == ends[resets][0] % period)
            if resets.sum() > _SHARE_BY_THE_CLOCK * could_fall.sum():
                return np.asarray(could_fall)
    return resets


def _without_dropouts(totals: Array, ends: Array, interval: float) -> Array:
    """Return a total with NaN where it is 0 for a few rows, and then as high as before. At midnight that is a reset."""
    above_zero = np.flatnonzero(totals > 0)
    before, after = above_zero[:-1], above_zero[1:]
    change = totals[after] - totals[before]
    smallest_rise = change[change > 0].min(initial=np.inf)
    is_short = (after - before > 1) & (after - before <= _LONGEST_DROPOUT + 1)
    is_back = (change >= 0) & (totals[after] <= _AFTER_DROPOUT * totals[before])
    is_large = totals[before] >= _SMALLEST_TOTAL_WITH_DROPOUT * smallest_rise
    is_dropout = is_short & is_back & is_large & (ends[before + 1] % MINUTES_A_DAY > interval)
    mended = totals.copy()
    for last, next_ in zip(before[is_dropout], after[is_dropout], strict=True):
        mended[last + 1 : next_] = np.nan
    return mended


def amounts_of(totals: Array, ends: Array, interval: float) -> Array:
    """Return each row's own amount. After a reset that is the row's whole value.

    The first row counts as 0. What came during a gap cannot be given to one row, so the row after it is unknown too,
    unless the total stood still.
    """
    known = np.flatnonzero(~np.isnan(_without_dropouts(totals, ends, interval)))
    amounts = np.full(len(totals), np.nan)
    if not len(known):
        return amounts
    values = totals[known]
    resets = _with_resets_by_the_clock(_resets(values), values, ends[known])
    highest_since_reset = np.concatenate(
        [np.maximum.accumulate(part) for part in np.split(values, np.flatnonzero(resets))]
    )
    rise = np.where(resets, values, np.diff(highest_since_reset, prepend=values[0]))
    follows_gap = np.diff(ends[known], prepend=ends[known[0]]) > 1.5 * interval
    amounts[known] = np.where(follows_gap & (rise > 0), np.nan, np.round(rise, DECIMALS))
    return amounts
