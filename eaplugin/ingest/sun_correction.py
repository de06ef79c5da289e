"""Naming a shift between a source's radiation and its sun, and correcting it where the evidence is clear.

A hill or a wall delays the dawn too, so a shift alone is no proof. The evidence is clear if the source has light that
the sun cannot give at those times, if moving it removes that light, and if every part of the record has the same shift.
"""

import dataclasses
import datetime as dt

import numpy as np

from eaplugin.ingest.regrid import SUNLIT, Regrid
from eaplugin.ingest.sun_check import daylight_in, minutes_late, shift_in_words, warmest_solar_hour
from eaplugin.ingest.timeline import midnight
from eaplugin.messages import Message
from eaplugin.physics import sun
from eaplugin.provenance import with_notes
from eaplugin.weather import DAYS_A_YEAR, ELEMENTS, MINUTES_A_DAY, Array, Integers, Weather

_QUARTER_HOUR = 15  # minutes; a shift of this much is named
_HALF_HOUR = 30  # minutes; a correction is a multiple of it
_SMALLEST_CORRECTED = 20  # minutes
#: Up to here [min], programs often misplace the radiation alone. From `_SMALLEST_WRONG_ZONE`, the clock is wrong.
_LARGEST_RADIATION_SHIFT = 75
_SMALLEST_WRONG_ZONE = 165
_WARMEST_HOURS = (12, 17)  # mean solar time
_FEWEST_DAYS = 3
_MOST_PARTS = 4
_DAYS_A_SEASON = 30  # at least, for a part to show daylight saving
_DAYLIGHT_SAVING = 45  # minutes between the shifts of two seasons
#: Irradiance [W/m2] by which twilight and a sensor's offset may pass the irradiance above the atmosphere.
_TWILIGHT = 5
#: Light that the sun cannot give must occur on this share of the days, and moving must leave less than this share.
_CLEAR_SHARE = 0.25
_FEWEST_DAYS_WITH_FALSE_LIGHT = 2  # one may be a wrong value
_DAYS_EXAMINED = 60


def checked_against_sun(source: Weather, largest_move: float = np.inf) -> Weather:
    """Note radiation that is a quarter of an hour off, and move it by up to `largest_move` [min] if clearly right."""
    daylight = daylight_in({name: source.table[name].to_numpy() for name in source.table.columns})
    if daylight is None:
        return source
    starts = midnight(source.first_day) + source.step * np.arange(len(daylight))
    late = minutes_late(source.site, starts, source.step, daylight)
    if late is None or abs(late) < _QUARTER_HOUR:
        return source

    name = source.origin.name
    by_part = _lateness_by_part(source, starts, daylight)
    if source.days >= _MOST_PARTS * _DAYS_A_SEASON and by_part and np.ptp(by_part) >= _DAYLIGHT_SAVING:
        return with_notes(source, Message("checks.changing_shift", name=name, least=min(by_part), most=max(by_part)))
    is_steady = len(by_part) > 1 and all(abs(part - late) <= _QUARTER_HOUR for part in by_part)
    may_move = abs(late) < largest_move + _QUARTER_HOUR
    if may_move and is_steady and source.days >= _FEWEST_DAYS and not source.origin.finished:
        corrected = _corrected(source, starts, daylight, late)
        if corrected is not None:
            return corrected
    return with_notes(source, Message("checks.shifted_irradiance", name=name, shift=shift_in_words(late)))


def _lateness_by_part(source: Weather, starts: Integers, daylight: Array) -> list[int]:
    """Return the shifts [min] of consecutive parts of the record, or of its first year."""
    days = np.unique(starts[~np.isnan(daylight)] // MINUTES_A_DAY)[:DAYS_A_YEAR]
    parts = np.array_split(days, _MOST_PARTS if len(days) >= 2 * _MOST_PARTS else 2)
    rows = (np.isin(starts // MINUTES_A_DAY, part) for part in parts if len(part))
    shifts = (minutes_late(source.site, starts[each], source.step, daylight[each]) for each in rows)
    return [shift for shift in shifts if shift is not None]


def _corrected(source: Weather, starts: Integers, daylight: Array, late: int) -> Weather | None:
    """Return the source moved by the nearest half hour or hour, or None if the evidence for that is not clear."""
    is_radiation_alone = _SMALLEST_CORRECTED <= abs(late) <= _LARGEST_RADIATION_SHIFT
    shift = _HALF_HOUR * round(late / _HALF_HOUR)
    is_near_shift = abs(late - shift) < _QUARTER_HOUR
    if not is_near_shift or not _moving_removes_false_light(source, daylight, shift):
        return None
    name = source.origin.name
    if is_radiation_alone:
        moved = _moved(source, starts, [element for element in SUNLIT if element in source.table], shift)
        return with_notes(moved, Message("checks.radiation_moved", name=name, shift=shift_in_words(shift)))

    warmest = warmest_solar_hour(source)
    if abs(late) < _SMALLEST_WRONG_ZONE or shift % source.step or warmest is None:
        return None
    earliest, latest = _WARMEST_HOURS
    if earliest < warmest < latest or not earliest < (warmest - shift / 60) % 24 < latest:
        return None
    moved = _moved(source, starts, list(source.table.columns), shift)
    return with_notes(moved, Message("checks.rows_moved", name=name, shift=shift_in_words(shift)))


def _moving_removes_false_light(source: Weather, daylight: Array, shift: int) -> bool:
    """Count the days with more light than there is above the atmosphere, as stamped and `shift` minutes earlier."""
    by_day = daylight.reshape(source.days, -1)
    first = int((~np.isnan(by_day)).any(axis=1).argmax())
    by_day = by_day[first : first + _DAYS_EXAMINED]
    first_day = source.first_day + dt.timedelta(days=first)

    def days_with_false_light(minutes_earlier: int) -> int:
        minutes = np.arange(0.5, MINUTES_A_DAY) - minutes_earlier
        position = sun.sun_position(source.site, first_day, len(by_day), minutes)
        highest = (position.dni_extra * sun.sine(position.elevation)).reshape(*by_day.shape, -1).mean(axis=2)
        return int((by_day > highest + _TWILIGHT).any(axis=1).sum())

    as_stamped = days_with_false_light(0)
    days_with_values = int((~np.isnan(by_day)).any(axis=1).sum())
    is_frequent = as_stamped >= max(_CLEAR_SHARE * days_with_values, _FEWEST_DAYS_WITH_FALSE_LIGHT)
    return is_frequent and days_with_false_light(shift) < _CLEAR_SHARE * as_stamped


def _moved(source: Weather, starts: Integers, elements: list[str], minutes_earlier: int) -> Weather:
    """Move some columns. A typical year's end leads into its beginning; any other source gets a gap at one end."""
    table = source.table.copy()
    remarks = source.remarks.copy()
    rows, rest = divmod(minutes_earlier, source.step)
    ends = (starts + source.step - minutes_earlier).astype(np.float64)
    regrid = Regrid(source.site, ends, source.step, starts, source.step) if rest else None
    for element in elements:
        values = source.table[element].to_numpy()
        codes = source.remarks[element].to_numpy()
        if regrid is not None:
            values = ELEMENTS[element].possible_only(values)
            table[element] = regrid.flux(element, values)
            remarks[element] = regrid.flux_remarks(values, codes, is_interpolated=False)
            continue
        table[element] = np.roll(values, -rows) if source.origin.typical else source.table[element].shift(-rows)
        remarks[element] = np.roll(codes, -rows)
    return dataclasses.replace(source, table=table, remarks=remarks)
