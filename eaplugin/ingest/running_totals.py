"""Columns that count up, as a rain gauge's total does, and the amounts of their intervals.

Real rain falls about as often as it rises, and soon ends. A running total stands still in dry weather, and falls only
when it is reset: never, each hour, at midnight, each month, when its counter is full, or after each rain.
"""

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
#: A total is reset by the clock if it falls at that time in more than this share of the cases in which it can.
_SHARE_BY_THE_CLOCK = 0.6
#: A gauge that loses its signal gives 0 for up to this many rows. Its total is then back, within this factor.
_LONGEST_DROPOUT = 6
_AFTER_DROPOUT = 1.1
_SMALLEST_TOTAL_WITH_DROPOUT = 10  # times the smallest rise; a smaller total may truly be reset and come again


def is_running_total(values: Array, ends: Array, interval: float, may_never_rest: bool = False) -> bool:
    """Tell whether amounts in rows that end at `ends` [min] are a running total.

    Solar energy that is summed from midnight `may_never_rest` for six hours, so its many rises are evidence too.
    """
    known = ~np.isnan(_without_dropouts(values))
    values = values[known]
    ends = ends[known]
    if len(values) < _FEWEST_ROWS_STILL or values.max() <= 0:
        return False
    resets = _resets(values)
    change = np.diff(values, prepend=values[0])
    rises = change > 0
    rises_from_above_zero = rises & (values > change)
    is_still = ~resets & ~rises & (values > 0)
    last_move = np.maximum.accumulate(np.where(is_still, 0, np.arange(len(values))))
    standstill = (np.arange(len(values)) - last_move) * interval
    has_long_standstill = standstill.max() >= max(_LONG_STANDSTILL, _FEWEST_ROWS_STILL * interval)

    grows_steadily = np.ptp(ends) >= _LONG_GROWTH and rises_from_above_zero.sum() >= _FEWEST_RISES
    if grows_steadily and not resets.any():
        return True
    is_hourly = interval < 60 and resets.sum() >= _FEWEST_HOURLY_RESETS and np.ptp(ends[resets] % 60) == 0
    if is_hourly and (rises_from_above_zero & (ends % 60 != ends[resets][0] % 60)).any():
        return True

    time_of_day = ends % MINUTES_A_DAY
    if resets.any() and np.ptp(time_of_day[resets]) <= interval:
        is_daily = resets.sum() > 1 or time_of_day[resets][0] <= interval
        # A day's sum that is repeated in each of its rows changes only at that time, and is no running total.
        rises_at_other_times = (np.abs(time_of_day[rises] - time_of_day[resets][0]) > interval).any()
        if not rises_at_other_times:
            return False
        if is_daily and (has_long_standstill or grows_steadily or resets.sum() >= _FEWEST_DAILY_RESETS):
            return True

    before_reset = np.flatnonzero(resets) - 1
    if (values[resets] > values[before_reset] / 2).any():
        return False
    if may_never_rest and rises_from_above_zero.sum() >= _RISES_A_RESET * max(resets.sum(), 1):
        return True
    if has_long_standstill and is_still.mean() > 0.5 and rises_from_above_zero.sum() > resets.sum():
        return True
    if not has_long_standstill or (standstill[before_reset] < _STANDSTILL_BEFORE_RESET).any():
        return False
    return bool(rises_from_above_zero.any() or not resets.any() or (resets.sum() > 1 and not values[resets].any()))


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


def _without_dropouts(totals: Array) -> Array:
    """Return a total with NaN where it is 0 for a few rows, and then as high as before."""
    above_zero = np.flatnonzero(totals > 0)
    before, after = above_zero[:-1], above_zero[1:]
    change = totals[after] - totals[before]
    smallest_rise = change[change > 0].min(initial=np.inf)
    is_short = (after - before > 1) & (after - before <= _LONGEST_DROPOUT + 1)
    is_back = (change >= 0) & (totals[after] <= _AFTER_DROPOUT * totals[before])
    is_dropout = is_short & is_back & (totals[before] >= _SMALLEST_TOTAL_WITH_DROPOUT * smallest_rise)
    mended = totals.copy()
    for last, next_ in zip(before[is_dropout], after[is_dropout], strict=True):
        mended[last + 1 : next_] = np.nan
    return mended


def amounts_of(totals: Array, ends: Array, interval: float) -> Array:
    """Return each row's own amount. After a reset that is the row's whole value.

    The first row counts as 0. What came during a gap cannot be given to one row, so the row after it is unknown too,
    unless the total stood still.
    """
    known = np.flatnonzero(~np.isnan(_without_dropouts(totals)))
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
