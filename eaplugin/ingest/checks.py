"""What is suspicious about a source, though not impossible. Each check yields notes, and changes nothing."""

import datetime as dt
from collections.abc import Iterator, Mapping
from typing import TypeAlias

import numpy as np

from eaplugin.ingest.sun_check import warmest_solar_hour
from eaplugin.messages import Message
from eaplugin.messages.elements import element_name
from eaplugin.physics import air, sun
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, Array, Integers, Mask, Weather

Columns: TypeAlias = Mapping[str, Array]

_FEWEST_DAYS_TO_JUDGE = 10  # a shorter record may well be dull or rainy throughout
_LOWEST_PEAK_CLEARNESS = 0.3  # of the highest extraterrestrial irradiance
_PRESSURE_TOLERANCE = 3500  # Pa from the standard atmosphere, which is about 300 m of height
_HIGHEST_MEANS = {"temp_air": 40, "wind_speed": 12}  # C and m/s
_HIGHEST_DAILY_RAIN = 60  # mm a day, on average
_STEADY_RAIN_MINUTES = 12 * 60
_DRIZZLE = 1  # mm/h; a gauge's steps can make so light a rain look steady

#: More than this needs the sun above the horizon [W/m2, s, lx].
_LEAST_SUNLIGHT = {"dni": 30, "sunshine_duration": 0, "global_illuminance": 1500}
_NIGHT = -1  # degrees of the sun's elevation
_DAYS_OF_SUNLIGHT = 90  # that are examined
_SHARE_WITH_NIGHT_LIGHT = 0.1  # of the days with any sunlight

_WARMEST_HOURS = (10, 19)  # mean solar time

#: Loggers' codes for a missing value that could also be measured, and the elements in which they would stand out.
_POSSIBLE_CODES = (99.9, 999, 999.9)
_ELEMENTS_WITH_CODES = ("ghi", "dni", "dhi", "precipitation", "wind_speed")
_LEAP_TO_CODE = 0.2  # of the code's value, from the row before
_LARGEST_TEMPERATURE_LEAP = 15  # K from one row to the next
_DARK_WINTER_LATITUDE = 63  # degrees; beyond it a winter day may have no measurable irradiance
_STUCK_MINUTES = 48 * 60


def doubts(source: Weather) -> Iterator[Message]:
    """Yield a note for each sign of a wrong clock, a wrong unit or a faulty sensor."""
    columns = _possible_values(source)
    for check in _CHECKS:
        yield from check(source, columns)


def _possible_values(source: Weather) -> Columns:
    """Return the columns with NaN for impossible values, and without those that have nothing else."""
    columns = {}
    for element in source.table.columns:
        values = ELEMENTS[element].possible_only(source.table[element].to_numpy())
        if not np.isnan(values).all():
            columns[element] = values
    return columns


def _first_time(source: Weather, rows: Mask) -> str:
    return f"{source.table.index[int(rows.argmax())]:%Y-%m-%d %H:%M}"


def _runs_of_one_value(values: Array) -> tuple[Integers, Integers]:
    """Return the first row of each run of equal values, and its number of rows."""
    changes = np.flatnonzero(np.diff(values, prepend=np.nan, append=np.nan) != 0)
    return changes[:-1], np.diff(changes)


def _faint_irradiance(source: Weather, columns: Columns) -> Iterator[Message]:
    if "ghi" not in columns or source.days < _FEWEST_DAYS_TO_JUDGE:
        return
    middles_of_hours = np.arange(30.0, MINUTES_A_DAY, 60)
    elevation = sun.sun_position(source.site, source.first_day, source.days, middles_of_hours).elevation
    peak = np.nanmax(columns["ghi"])
    if 0 < peak < _LOWEST_PEAK_CLEARNESS * sun.SOLAR_CONSTANT * sun.sine(elevation).max():
        yield Message("checks.faint_irradiance", name=source.origin.name, peak=peak)


def _sunlight_at_night(source: Weather, columns: Columns) -> Iterator[Message]:
    """Without global or diffuse irradiance no shift can be measured, but other sunlight can still show one."""
    element = next((each for each in _LEAST_SUNLIGHT if each in columns), None)
    if element is None or "ghi" in columns or "dhi" in columns:
        return
    days = min(source.days, _DAYS_OF_SUNLIGHT)
    edges = np.arange(0.0, MINUTES_A_DAY + 1, source.step)
    elevation = sun.sun_position(source.site, source.first_day, days, edges).elevation.reshape(days, -1)
    is_night = np.maximum(elevation[:, :-1], elevation[:, 1:]) < _NIGHT
    is_lit = columns[element].reshape(source.days, -1)[:days] > _LEAST_SUNLIGHT[element]
    wrong_days = int((is_lit & is_night).any(axis=1).sum())
    if wrong_days > _SHARE_WITH_NIGHT_LIGHT * is_lit.any(axis=1).sum():
        yield Message(
            "checks.sunlight_at_night", name=source.origin.name, element=element_name(element), days=wrong_days
        )


def _pressure_of_another_height(source: Weather, columns: Columns) -> Iterator[Message]:
    if "pressure" not in columns:
        return
    elevation = source.site.elevation
    mean = np.nanmean(columns["pressure"])
    usual = air.standard_pressure(elevation)
    if abs(mean - usual) > _PRESSURE_TOLERANCE:
        name = source.origin.name
        yield Message("checks.unusual_pressure", name=name, mean=mean / 100, usual=usual / 100, elevation=elevation)


def _high_means(source: Weather, columns: Columns) -> Iterator[Message]:
    for element, highest in _HIGHEST_MEANS.items():
        if element not in columns:
            continue
        mean = np.nanmean(columns[element])
        if mean > highest:
            unit = ELEMENTS[element].unit
            yield Message(
                "checks.high_mean", name=source.origin.name, element=element_name(element), mean=mean, unit=unit
            )


def _endless_rain(source: Weather, columns: Columns) -> Iterator[Message]:
    if "precipitation" not in columns:
        return
    daily = np.nanmean(columns["precipitation"]) * MINUTES_A_DAY / source.step
    never_stops = source.days > 1 and np.nanmin(columns["precipitation"]) > 0
    if daily > _HIGHEST_DAILY_RAIN and (never_stops or source.days >= _FEWEST_DAYS_TO_JUDGE):
        yield Message("checks.much_rain", name=source.origin.name, daily=daily)


def _steady_rain(source: Weather, columns: Columns) -> Iterator[Message]:
    """Real rain does not keep one rate for half a day. The sum of the last 24 hours does."""
    if "precipitation" not in columns:
        return
    rain = columns["precipitation"]
    if 0 < (least := np.nanmin(rain)) == np.nanmax(rain):
        yield Message(
            "checks.constant_kept", name=source.origin.name, element=element_name("precipitation"), value=least
        )
        return
    first_rows, lengths = _runs_of_one_value(rain)
    is_long = lengths * source.step >= _STEADY_RAIN_MINUTES
    is_more_than_drizzle = rain[first_rows] * 60 / source.step > _DRIZZLE
    steady = first_rows[is_long & is_more_than_drizzle]
    if len(steady):
        time = _first_time(source, np.arange(len(rain)) == steady[0])
        yield Message("checks.steady_rain", name=source.origin.name, value=rain[steady[0]], time=time)


def _warm_at_wrong_hour(source: Weather, columns: Columns) -> Iterator[Message]:
    """Without irradiance, the peak of the mean day's first harmonic of temperature shows a zone that is far off."""
    if "ghi" in columns or "temp_air" not in columns:
        return
    solar_hour = warmest_solar_hour(source)
    earliest, latest = _WARMEST_HOURS
    if solar_hour is not None and not earliest < solar_hour < latest:
        yield Message("checks.warm_at_wrong_hour", name=source.origin.name, hour=solar_hour)


def _missing_value_codes(source: Weather, columns: Columns) -> Iterator[Message]:
    for element, values in columns.items():
        if element not in _ELEMENTS_WITH_CODES:
            continue
        leaps = np.abs(np.diff(values, prepend=values[0])) > _LEAP_TO_CODE * np.abs(values)
        stays = np.diff(values, append=np.nan) == 0
        rows = np.isin(values, _POSSIBLE_CODES) & leaps & stays
        if rows.any():
            time = _first_time(source, rows)
            yield Message(
                "checks.code", name=source.origin.name, element=element_name(element), value=values[rows][0], time=time
            )


def _temperature_leaps(source: Weather, columns: Columns) -> Iterator[Message]:
    if "temp_air" not in columns:
        return
    rows = np.abs(np.diff(columns["temp_air"], prepend=np.nan)) > _LARGEST_TEMPERATURE_LEAP
    if rows.any():
        time = _first_time(source, rows)
        limit = _LARGEST_TEMPERATURE_LEAP
        yield Message(
            "checks.temperature_leap", name=source.origin.name, element=element_name("temp_air"), limit=limit, time=time
        )


def _zero_humidity(source: Weather, columns: Columns) -> Iterator[Message]:
    if "relative_humidity" not in columns:
        return
    rows = columns["relative_humidity"] == 0
    if rows.any():
        time = _first_time(source, rows)
        yield Message(
            "checks.zero_humidity", name=source.origin.name, element=element_name("relative_humidity"), time=time
        )


def _dark_days(source: Weather, columns: Columns) -> Iterator[Message]:
    if "ghi" not in columns or source.days < 2 or abs(source.site.latitude) >= _DARK_WINTER_LATITUDE:
        return
    dark = (columns["ghi"].reshape(source.days, -1) <= 0).all(axis=1)
    is_unused = dark.all() and "dni" in columns  # such a column is rebuilt from the direct and diffuse parts
    if dark.any() and not is_unused:
        first = source.first_day + dt.timedelta(days=int(dark.argmax()))
        yield Message(
            "checks.dark_days", name=source.origin.name, element=element_name("ghi"), days=int(dark.sum()), first=first
        )


def _stuck_sensors(source: Weather, columns: Columns) -> Iterator[Message]:
    for element in ("temp_air", "relative_humidity", "wind_speed", "wind_direction"):
        if element not in columns:
            continue
        _, lengths = _runs_of_one_value(columns[element])
        longest = int(lengths.max()) * source.step
        is_constant = np.nanmin(columns[element]) == np.nanmax(columns[element])
        if is_constant and longest >= MINUTES_A_DAY:
            value = np.nanmin(columns[element])
            yield Message("checks.constant_kept", name=source.origin.name, element=element_name(element), value=value)
        elif longest >= _STUCK_MINUTES and element != "wind_direction":  # a trade wind may keep its compass point
            yield Message(
                "checks.stuck", name=source.origin.name, element=element_name(element), days=longest / MINUTES_A_DAY
            )


_CHECKS = (
    _faint_irradiance,
    _sunlight_at_night,
    _pressure_of_another_height,
    _high_means,
    _endless_rain,
    _steady_rain,
    _warm_at_wrong_hour,
    _missing_value_codes,
    _temperature_leaps,
    _zero_humidity,
    _dark_days,
    _stuck_sensors,
)
