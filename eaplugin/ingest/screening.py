"""What is done to the readings of any format, in order, so that none is misread without a word."""

import dataclasses
import math
from collections.abc import Sequence

import numpy as np

from eaplugin.ingest.checks import doubts
from eaplugin.ingest.constant_elements import without_constants
from eaplugin.ingest.impossible import without_impossible
from eaplugin.ingest.reading import Layout
from eaplugin.ingest.running_totals import amounts_of, is_running_total
from eaplugin.ingest.sun_correction import checked_against_sun
from eaplugin.ingest.timeline import Reading, lay_out
from eaplugin.messages import Message
from eaplugin.messages.elements import element_name
from eaplugin.provenance import with_notes
from eaplugin.weather import Array, Remark, Weather

_SUMS = ("precipitation", "sunshine_duration")
_HALF_HOUR = 30  # minutes


def screened(readings: Sequence[Reading], has_second_source: bool = False, layout: Layout | None = None) -> Weather:
    """Put readings on one time grid, with what is clearly wrong corrected, and with notes on what is doubtful."""
    readings = without_constants([_with_possible_sums(reading) for reading in readings], has_second_source)
    weather = checked_against_sun(lay_out(readings), _largest_move(readings, layout or Layout()))
    return with_notes(weather, *doubts(weather))


def _largest_move(readings: Sequence[Reading], layout: Layout) -> float:
    """Return the minutes by which the sun may overrule the stamps. What the user says of them comes first."""
    obeyed = {flag for reading in readings for flag in reading.understanding.options}
    if "--stamps" in obeyed or layout.stamps == "end":
        return 0
    if "--time-zone" in obeyed:
        return _HALF_HOUR  # as for samples at the hour, which stand for the time around it
    return math.inf


def _with_possible_sums(reading: Reading) -> Reading:
    """The limits of a sum depend on the interval. Those of the other elements are applied in their completion."""
    if reading.origin.finished:
        return reading
    name = reading.origin.name
    ends = (reading.starts + reading.step).astype(np.float64)
    sums = {element: reading.values[element] for element in _SUMS if element in reading.values}
    # A table's reader has looked at the file's own rows already. Values that eaplugin made are no totals, and
    # neither are those in the format of an observing agency.
    is_synthesized = np.any(reading.remarks.get("precipitation", Remark.OBSERVED) == Remark.SYNTHESIZED)
    is_as_given = reading.clock is None and not is_synthesized and reading.origin.nature != "observed"
    if is_as_given and "precipitation" in sums and _counts_up(sums["precipitation"], ends, reading.step):
        sums["precipitation"] = amounts_of(sums["precipitation"], ends, reading.step)
        reading = reading.noting(Message("checks.running_total", name=name, element=element_name("precipitation")))
    sums, notes = without_impossible(name, sums, ends, reading.step)
    return dataclasses.replace(reading, values={**reading.values, **sums}).noting(*notes)


def _counts_up(rain: Array, ends: Array, step: int) -> bool:
    """These formats define rain as each interval's own. One value throughout is too little to overrule that."""
    return is_running_total(rain, ends, step) and bool(np.nanmin(rain) < np.nanmax(rain))
