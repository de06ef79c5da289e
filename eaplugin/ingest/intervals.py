"""From rows at any regular interval to a `Reading` whose rows end on a step that divides the hour."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from eaplugin.errors import InputError
from eaplugin.ingest.cells import Refuse
from eaplugin.ingest.impossible import without_impossible
from eaplugin.ingest.regrid import Regrid
from eaplugin.ingest.timeline import LONGEST_DAYS, Reading, lacks_most_rows
from eaplugin.messages import Message
from eaplugin.provenance import Origin
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, STEPS, Array, Codes, Integers, Site

_LONGEST_INTERVAL = 180  # minutes
_JITTER = 0.1  # minutes by which a logger's interval may differ from whole minutes
_SHORTEST_SHARE = 0.6  # of the usual interval, from one row to the next


class RowTimes(NamedTuple):
    """When each row's interval ends, in minutes of local standard time since 1970, and its length in minutes."""

    ends: Array
    interval: float

    def one_interval_later(self) -> "RowTimes":
        """Return the right times for stamps that stand at the start of their intervals."""
        return RowTimes(self.ends + self.interval, self.interval)


def regular_times(table_name: str, stamps: Array, refuse: Refuse) -> RowTimes:
    """Find the usual interval of stamps [minutes since 1970], and remove their clock's jitter. Rows may be missing."""
    refuse(np.diff(stamps, prepend=-np.inf) <= 0, Message("timeline.goes_back"), None)
    if len(stamps) < 2:
        raise InputError(Message("timeline.one_row", name=table_name))
    seconds_apart = np.round(np.diff(stamps) * 60, 3)
    interval = float(np.median(seconds_apart)) / 60
    if interval == MINUTES_A_DAY:
        raise InputError(Message("timeline.daily_values", name=table_name))
    if interval > _LONGEST_INTERVAL:
        raise InputError(Message("timeline.interval_too_long", name=table_name, hours=interval / 60))
    period = stamps[-1] - stamps[0]
    if period > LONGEST_DAYS * MINUTES_A_DAY or lacks_most_rows(period, covered=len(stamps) * interval):
        gaps = np.diff(stamps, prepend=stamps[0])
        refuse(gaps == gaps.max(), Message("timeline.after_long_gap"), None)

    is_whole_minutes = interval > 1 - _JITTER and abs(interval - round(interval)) < _JITTER
    if not is_whole_minutes:
        return RowTimes(stamps, interval)
    interval = float(round(interval))
    ends = _on_whole_minutes(stamps)
    too_soon = np.diff(ends, prepend=-np.inf) < _SHORTEST_SHARE * interval
    refuse(too_soon, Message("timeline.too_soon", interval=interval), None)
    return RowTimes(ends, interval)


def _on_whole_minutes(stamps: Array) -> Array:
    """Take off the stamps' usual seconds before rounding, so that stamps near 30 s all go the same way."""
    second_hands = np.exp(2j * np.pi * (stamps % 1))  # a mean on the circle, on which 59 s is next to 1 s
    usual_fraction = np.angle(second_hands.mean()) / (2 * np.pi)
    return np.asarray(np.round(stamps - usual_fraction))


def reading_on_step(
    site: Site,
    origin: Origin,
    times: RowTimes,
    values: Mapping[str, Array],
    remarks: Mapping[str, Codes],
    means_later: float = 0.0,
) -> Reading:
    """Take rows that end on a step as they are, and move any others to the next longer step, at most an hour.

    `times` say when the states hold and the sums end. The means, such as radiation, end `means_later` minutes after
    that: half an interval if they are centred on the stamp. Impossible values become gaps first.
    """
    interval = times.interval
    step = next((step for step in STEPS if step >= interval), 60)
    values, notes = without_impossible(origin.name, values, times.ends, interval)
    mean_times = RowTimes(times.ends + means_later, interval)
    on_step = next((each for each in (times, mean_times) if _is_on_step(each, step)), None)
    if on_step is None:
        starts = _starts_covering(times, step)
        notes.append(Message("timeline.moved_to_step", name=origin.name, interval=interval, step=step))
        is_interpolated = not _rows_fill_steps(times, starts, step)
    else:
        starts = on_step.ends.astype(np.int64) - step
        is_interpolated = False
        has_means = any(ELEMENTS[element].kind == "mean" for element in values)
        if has_means and not _is_on_step(mean_times, step):
            notes.append(Message("timeline.radiation_smoothed", name=origin.name))

    regrids: dict[bool, Regrid] = {}
    new_values = dict(values)
    new_remarks = dict(remarks)
    for element, column in values.items():
        kind = ELEMENTS[element].kind
        is_later = kind == "mean" and means_later != 0
        own_times = mean_times if is_later else times
        if own_times is on_step:
            continue
        if is_later not in regrids:
            regrids[is_later] = Regrid(site, own_times.ends, interval, starts, step)
        regrid = regrids[is_later]
        codes = remarks.get(element, np.zeros(len(column), dtype=np.int8))
        if kind == "state":
            new_values[element] = regrid.state(element, column)
            new_remarks[element] = regrid.state_remarks(column, codes)
        else:
            new_values[element] = regrid.flux(element, column)
            new_remarks[element] = regrid.flux_remarks(column, codes, is_interpolated)
    return Reading(site, origin.noting(*notes), step, starts, new_values, new_remarks)


def _is_on_step(times: RowTimes, step: int) -> bool:
    return times.interval == step and not (times.ends % step).any()


def _starts_covering(times: RowTimes, step: int) -> Integers:
    """Return the starts of the steps that the rows cover, to the nearest step."""
    first = round((times.ends[0] - times.interval) / step)
    after_last = max(round(times.ends[-1] / step), round(times.ends[0] / step) + 1)
    return np.arange(first, after_last) * step


def _rows_fill_steps(times: RowTimes, starts: Integers, step: int) -> bool:
    """Tell whether each step is made of several whole rows, so that nothing is interpolated."""
    rows_a_step = step / times.interval
    divides_step = rows_a_step > 1 and rows_a_step % 1 < 1e-6
    most_steps_end_with_a_row = np.isin(starts + step, times.ends).mean() > 0.5
    return bool(divides_step and most_steps_end_with_a_row)
