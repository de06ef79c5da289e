"""Whether a source's daylight comes when its sun does."""

from collections.abc import Mapping

import numpy as np

from eaplugin.errors import InputError
from eaplugin.ingest.timeline import Reading, date_since_1970
from eaplugin.messages import Message
from eaplugin.physics import sun
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, Array, Integers, Site, Weather

#: Irradiance is cut off here [W/m2]. So only dawn and dusk count, and a cloudy morning or afternoon does not.
_DAYLIGHT = 40
_LOW_SUN_CLEARNESS = 0.3  # the usual share of the extraterrestrial irradiance that reaches the ground at dawn
_LEAST_SHARE_OF_DAY = 0.75  # of the times of day, which must have a value on some day
_SAMPLED_DAYS = 12
_COARSE_SEARCH, _FINE_SEARCH = 30, 5  # minutes

_FEWEST_DAYS_FOR_DAILY_CYCLE = 5
_WEAKEST_DAILY_CYCLE = 0.7  # K of amplitude

_SHORTEST_TELLING_INTERVAL = 30  # minutes; a shift by a shorter interval is within the estimate's error
_INTERVAL_TOLERANCE = 0.4  # of an interval
_WRONG_CLOCK = 45  # minutes


def minutes_late(site: Site, starts: Integers, step: int, ghi: Array) -> int | None:
    """Return how much later than the sun the irradiance is stamped, to five minutes; None if the data cannot tell.

    The mean day of the irradiance is compared with the mean day that the sun would give, shifted by each amount.
    """
    known = ~np.isnan(ghi)
    steps_a_day = MINUTES_A_DAY // step
    step_of_day = starts[known] % MINUTES_A_DAY // step
    counts = np.bincount(step_of_day, minlength=steps_a_day)
    has_values = counts > 0
    if has_values.mean() < _LEAST_SHARE_OF_DAY:
        return None
    sums = np.bincount(step_of_day, weights=ghi[known].clip(0, _DAYLIGHT), minlength=steps_a_day)
    measured_day = sums[has_values] / counts[has_values]
    expected = _expected_irradiance(site, starts[known] // MINUTES_A_DAY)
    if not _has_day_and_night(measured_day) or not _has_day_and_night(_mean_day(expected)):
        return None

    # Summed over three like days, so that the mean of any shifted interval is the difference of two sums.
    sums_until = np.tile(expected, 3).cumsum(axis=1)
    last_minutes = MINUTES_A_DAY - 1 + np.arange(0, MINUTES_A_DAY + 1, step)

    def squared_error(shift: int) -> float:
        by_step = np.diff(sums_until[:, last_minutes - shift], axis=1) / step
        return float(((_mean_day(by_step)[has_values] - measured_day) ** 2).sum())

    half_a_day = MINUTES_A_DAY // 2
    coarse = min(range(-half_a_day, half_a_day, _COARSE_SEARCH), key=squared_error)
    return min(range(coarse - _COARSE_SEARCH + _FINE_SEARCH, coarse + _COARSE_SEARCH, _FINE_SEARCH), key=squared_error)


def _expected_irradiance(site: Site, days: Integers) -> Array:
    """Return the irradiance [W/m2] at each minute (columns) of a few days (rows), spread over `days` since 1970."""
    sampled = days[np.linspace(0, len(days) - 1, _SAMPLED_DAYS).astype(int)]
    suns = [sun.sun_by_minute(site, date_since_1970(int(day)), 1) for day in sampled]
    return np.stack([_LOW_SUN_CLEARNESS * each.dni_extra * sun.sine(each.elevation) for each in suns])


def _mean_day(irradiance: Array) -> Array:
    return np.asarray(irradiance.clip(0, _DAYLIGHT).mean(axis=0))


def _has_day_and_night(mean_day: Array) -> bool:
    return bool(np.ptp(mean_day) >= _DAYLIGHT / 2)


def daylight_in(values: Mapping[str, Array]) -> Array | None:
    """Return the column that shows dawn and dusk: global irradiance, or else diffuse, which is most of it then."""
    for element in ("ghi", "dhi"):
        if element in values:
            possible = ELEMENTS[element].possible_only(values[element])
            if (possible > 0).any():
                return possible
    return None


def lateness_of(reading: Reading) -> int | None:
    """Return `minutes_late` for a reading, or None if it has neither global nor diffuse irradiance."""
    daylight = daylight_in(reading.values)
    return None if daylight is None else minutes_late(reading.site, reading.starts, reading.step, daylight)


def warmest_solar_hour(source: Weather) -> float | None:
    """Return the mean solar time of the peak of the mean day's first harmonic of temperature, if it has a clear one."""
    if "temp_air" not in source.table:
        return None
    days = ELEMENTS["temp_air"].possible_only(source.table["temp_air"].to_numpy()).reshape(source.days, -1)
    complete_days = days[~np.isnan(days).any(axis=1)]
    if len(complete_days) < _FEWEST_DAYS_FOR_DAILY_CYCLE:
        return None
    mean_day = complete_days.mean(axis=0)
    harmonic = np.fft.rfft(mean_day)[1] * 2 / len(mean_day)
    if abs(harmonic) <= _WEAKEST_DAILY_CYCLE:
        return None
    hour_of_first_row = source.step / 60
    clock_hour = hour_of_first_row - np.angle(harmonic) * 12 / np.pi
    return float((clock_hour + source.site.longitude / 15 - source.site.utc_offset) % 24)


def stamps_open_intervals(late: int, interval: float) -> bool:
    """Tell whether the irradiance is early by about one interval [min], as it is when stamps stand at their starts."""
    return interval >= _SHORTEST_TELLING_INTERVAL and abs(late + interval) < _INTERVAL_TOLERANCE * interval


def refuse_wrong_clock(reading: Reading, late: int) -> None:
    """Refuse a reading whose irradiance is so far from its sun [min] that its time zone or its place is wrong."""
    if abs(late) >= _WRONG_CLOCK:
        site = reading.site
        shift = shift_in_words(late)
        raise InputError(
            Message(
                "checks.wrong_clock", name=reading.origin.name, shift=shift, place=site.name, utc_offset=site.utc_offset
            )
        )


def shift_in_words(late: int) -> Message:
    """Say by how many minutes the irradiance comes after or before the sun."""
    if late > 0:
        return Message("checks.after_the_sun", minutes=late)
    return Message("checks.before_the_sun", minutes=-late)
