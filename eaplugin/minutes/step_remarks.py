"""The remark of each value at the output step: was it observed, filled, estimated or synthesized?

A remark is a quality flag (`weather.Remark`). The higher it is, the further the value is from an observation.
"""

import math

import numpy as np

from eaplugin.minutes.day_block import DayBlock
from eaplugin.minutes.resampling import resample
from eaplugin.weather import ELEMENTS, Array, Codes, Mask, Remark

_ASTRONOMICAL = ("ghi_extra", "dni_extra")
#: What an element is estimated from where the source lacks it. Illuminance and luminance come from "ghi".
_ESTIMATED_FROM = {"precipitable_water": "temp_dew", "sunshine_duration": "dni"}
_CORRECTED_BEYOND = 1  # W/m2 between the source's value and the mean of its minutes


def remarks_at_step(block: DayBlock, name: str, minutes: Array, source_is_missing: Mask | None, step: int) -> Codes:
    """Return the remarks of one element at the output `step`, without the block's margins.

    A value that the source fixes has the source's remark: a state at one of the source's stamps, or a mean or sum over
    whole intervals of the source. Any other value is synthesized.
    `source_is_missing` marks the intervals in which a model stands in for the source.
    """
    wanted = block.wanted_minutes
    rows = len(minutes[wanted]) // step
    if name in _ASTRONOMICAL:
        return np.full(rows, Remark.ESTIMATED, dtype=np.int8)

    by_minute = (
        _remarks_of_intervals(block, name, minutes, source_is_missing).repeat(block.step)[wanted].reshape(-1, step)
    )
    remarks = np.full(rows, Remark.SYNTHESIZED, dtype=np.int8)
    if ELEMENTS[name].kind == "state":
        rows_apart = math.lcm(step, block.step) // step
        at_source_stamps = slice(rows_apart - 1, None, rows_apart)
        remarks[at_source_stamps] = by_minute[at_source_stamps, -1]
    elif step % block.step == 0:  # each row covers whole intervals
        remarks[:] = by_minute.max(axis=1)
    return remarks


def _remarks_of_intervals(block: DayBlock, name: str, minutes: Array, source_is_missing: Mask | None) -> Codes:
    """Return the source's remarks, raised where a model gave the value or where the minutes have another mean."""
    remarks = block.remarks(name)
    if source_is_missing is not None:
        remarks_of_input = block.remarks(_ESTIMATED_FROM.get(name, "ghi"))
        remarks = np.where(source_is_missing, np.maximum(remarks_of_input, Remark.ESTIMATED), remarks)
    if name in ("dni", "dhi"):
        change = np.abs(resample(minutes, "mean", block.step) - block.fluxes(name))
        remarks = np.where(change > _CORRECTED_BEYOND, np.maximum(remarks, Remark.CORRECTED), remarks)
    return remarks
