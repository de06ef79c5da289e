"""Elements that are zero or constant throughout. Programs write such columns for what they do not have."""

import dataclasses
from collections.abc import Mapping, Sequence

import numpy as np

from eaplugin.ingest.regrid import SUNLIT
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.messages.elements import element_name
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, Array

#: The days for which real weather can keep an element at one value: dry, cloudless, or without direct sun.
#: Any other element changes within a day.
_LONGEST_REAL_DAYS = {
    "precipitation": 180,
    "total_sky_cover": 30,
    "opaque_sky_cover": 30,
    "sunshine_duration": 10,
    "dni": 10,
    "direct_illuminance": 10,
}
#: These may truly never change, or are only passed on.
_NOT_JUDGED = (
    "snow_depth",
    "albedo",
    "visibility",
    "ceiling_height",
    "aerosol_optical_depth",
    "ghi_extra",
    "dni_extra",
)
#: The elements that are not estimated well from nothing, and those from which each can be calculated.
_SUBSTITUTES: Mapping[str, tuple[str, ...]] = {
    "temp_air": (),
    "relative_humidity": ("temp_dew",),
    "temp_dew": ("relative_humidity",),
    "ghi": ("dhi", "dni", "sunshine_duration"),
    "wind_speed": (),
    "wind_direction": (),
    "pressure": (),
    "precipitation": (),
}
_SOLAR = ("ghi", "dni", "dhi", "sunshine_duration")
#: Global irradiance that passes diffuse by this factor has a direct part.
_CLEARLY_SUNNY = 1.1


def without_constants(readings: Sequence[Reading], has_second_source: bool) -> list[Reading]:
    """Leave out each constant element for which there is something better, and note that.

    Better is another file's column, a calculation from other elements, or the second source. With none of these the
    constant stays, because test weather is made so on purpose; `checks` then names it.
    """
    if any(reading.origin.finished for reading in readings):
        return list(readings)
    elements = dict.fromkeys(element for reading in readings for element in reading.values)
    constants = {
        element: value
        for element in elements
        if element not in _NOT_JUDGED and (value := _constant_value(element, readings)) is not None
    }
    varying = {element for element in elements if _varies(element, readings)}
    absent = {
        element
        for element in constants
        if (has_second_source and element in _SUBSTITUTES) or _can_be_estimated(element, varying)
    }
    if _lacks_direct_part(readings):
        absent.add("dni")
    return [_without(reading, absent | _varying_in_other_files(reading, readings)) for reading in readings]


def _known(element: str, readings: Sequence[Reading]) -> Array:
    columns = [reading.values[element] for reading in readings if element in reading.values]
    values = columns[0] if len(columns) == 1 else np.concatenate([[], *columns])
    return values[~np.isnan(values)]


def _varies(element: str, readings: Sequence[Reading]) -> bool:
    values = _known(element, readings)
    return len(values) > 0 and bool(np.ptp(values) > 0)


def _constant_value(element: str, readings: Sequence[Reading]) -> float | None:
    """Return the one value that an element has for longer than weather can keep it, or None."""
    values = _known(element, readings)
    days = len(values) * readings[0].step / MINUTES_A_DAY
    if not len(values) or np.ptp(values) > 0:
        return None
    may_last = values[0] == 0 or ELEMENTS[element].kind == "state"  # rain and sunlight stay only at 0 for long
    longest = _LONGEST_REAL_DAYS.get(element, 1) if may_last else 1
    return float(values[0]) if days >= longest else None


def _can_be_estimated(element: str, varying: set[str]) -> bool:
    if element in _SUBSTITUTES:
        return bool(varying.intersection(_SUBSTITUTES[element]))
    if element in SUNLIT:
        return bool(varying.intersection(_SOLAR))  # in a polar night, all of them are truly 0
    return "temp_air" in varying


def _lacks_direct_part(readings: Sequence[Reading]) -> bool:
    """Tell a direct irradiance of 0 that the other two parts contradict, however short the record is."""
    direct = _known("dni", readings)
    if not len(direct) or direct.any():
        return False
    global_sum = _known("ghi", readings).sum()
    diffuse_sum = _known("dhi", readings).sum()
    return bool(diffuse_sum >= 0 and global_sum > _CLEARLY_SUNNY * diffuse_sum)


def _varying_in_other_files(reading: Reading, readings: Sequence[Reading]) -> set[str]:
    """Return the elements that are constant in one file, while another file has them varying in the same rows."""
    found = set()
    for other in readings:
        if other is reading or other.starts[0] > reading.starts[-1] or other.starts[-1] < reading.starts[0]:
            continue
        is_shared = np.isin(other.starts, reading.starts)
        for element in reading.values.keys() & other.values.keys():
            theirs = other.values[element][is_shared]
            varies_there = len(np.unique(theirs[~np.isnan(theirs)])) > 1
            if varies_there and len(np.unique(_known(element, [reading]))) == 1:
                found.add(element)
    return found


def _without(reading: Reading, elements: set[str]) -> Reading:
    values = dict(reading.values)
    notes = []
    for element in sorted(elements):
        known = _known(element, [reading])
        if len(known):
            values[element] = np.full(len(reading.starts), np.nan)
            notes.append(
                Message("checks.constant", name=reading.origin.name, element=element_name(element), value=known[0])
            )
    return dataclasses.replace(reading, values=values).noting(*notes)
