"""A synthetic hourly year that has a station's monthly normals.

`normals.csv` holds JMA's normals of 1991-2020: temperatures [C], humidity [%], pressure at the barometer [hPa],
global radiation [MJ/m2 a day], precipitation [mm a month], and wind at the anemometer [m/s, degrees].

One series of sunny and dull spells drives radiation, rain, the daily temperature range and humidity together.
Every element is then scaled month by month until its mean is the normal. The sizes of the spells are round figures
for Japan, not a fit, and all stations share one draw, so that comparing stations compares their climates.
"""

import datetime as dt
from collections.abc import Callable
from functools import cache
from importlib import resources
from typing import TypeAlias

import numpy as np
import pandas as pd
from scipy.special import betaincinv

from eaplugin.physics import air, sun
from eaplugin.physics.noise import white_noise
from eaplugin.sources.stations import Station
from eaplugin.weather import Array, Origin, Remark, Weather, assemble

FIRST_DAY = dt.date(2017, 1, 1)  # the EA standard year's calendar: 365 days from a Sunday
CREDIT = "monthly normals of 1991-2020 by the Japan Meteorological Agency (JMA); processed by eaplugin"

Normals: TypeAlias = dict[str, Array]

_LENGTHS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_MONTH = np.repeat(np.arange(12), _LENGTHS)
_HOUR = np.tile(np.arange(1.0, 25), 365)


def normal_year(station: Station) -> Weather:
    """Return a station's normal year, hourly. It is the same at every call."""
    normals = monthly_normals(station)
    position = sun.sun_by_minute(station.site, FIRST_DAY, 365)
    limit = sun.global_limit(position.elevation, position.dni_extra)
    clear = (limit / 1.2).reshape(-1, 60).mean(axis=1)

    sunniness = _spells(1, 365, 1.2)
    clearness = _hourly_clearness(normals, clear, sunniness)
    rain = _precipitation(normals, sunniness, clearness)
    temp_air = _temperature(normals, clear, sunniness)
    pressure = _hourly(_daily_normal(normals["pressure_hpa"]) + 5 * (0.4 * sunniness + 0.9 * _spells(2, 365, 2)))
    values = {
        "temp_air": temp_air,
        "relative_humidity": _humidity(normals, temp_air, sunniness, rain),
        "pressure": 100 * _shifted_to(pressure, normals["pressure_hpa"]),
        "ghi": clear * clearness,
        "precipitation": rain,
        "wind_speed": _wind_speed(normals),
        "wind_direction": _wind_direction(normals),
    }
    name = f"The normal year of {station}"
    origin = Origin(name, "synthetic", CREDIT, typical=True, japanese_holidays=True)
    return assemble(station.site, origin, FIRST_DAY, 60, station.to_standard_heights(values), Remark.SYNTHESIZED)


def monthly_normals(station: Station) -> Normals:
    """Return twelve values of each element."""
    with resources.files("eaplugin.sources").joinpath("normals.csv").open("rb") as stream:
        table = pd.read_csv(stream)
    return {str(name): column.to_numpy(np.float64) for name, column in table[table["number"] == station.number].items()}


def _monthly(series: Array) -> Array:
    """Return the monthly means of a year of days or hours."""
    return np.asarray(np.bincount(_MONTH, series.reshape(365, -1).mean(axis=1)) / _LENGTHS)


def _daily_normal(monthly: Array) -> Array:
    """Return smooth days that have these monthly means."""
    return monthly @ _month_shapes()


@cache
def _month_shapes() -> Array:
    """Return for each month the smooth days whose mean is 1 in that month and 0 in the others.

    The smoothing is JMA's: lines between mid-months, then three passes of a 9-day mean.
    """
    shapes = []
    for knots in np.eye(12):
        daily = np.interp(np.arange(365) + 0.5, np.cumsum(_LENGTHS) - _LENGTHS / 2, knots, period=365)
        for _ in range(3):
            daily = np.convolve(np.pad(daily, 4, mode="wrap"), np.full(9, 1 / 9), mode="valid")
        shapes.append(daily)
    return np.asarray(np.linalg.solve([_monthly(shape) for shape in shapes], shapes), dtype=np.float64)


def _hourly(daily: Array) -> Array:
    """Draw lines between values that stand at each noon."""
    return np.asarray(np.interp(np.arange(1.0, 8761), np.arange(365) * 24 + 12, daily, period=8760))


def _shifted_to(hourly: Array, monthly: Array) -> Array:
    return hourly + _hourly(_daily_normal(monthly - _monthly(hourly)))


def _spells(stream: int, count: int, memory: float) -> Array:
    """Return days or hours of noise that fades over `memory` of them, joins at New Year, and is N(0, 1) monthly."""
    kernel = np.exp(-np.arange(count) / memory)
    noise = np.fft.irfft(np.fft.rfft(white_noise((2017, stream), count)) * np.fft.rfft(kernel), count)
    spread_out = _hourly if count > 365 else np.asarray
    noise = noise - spread_out(_daily_normal(_monthly(noise)))
    return np.asarray(noise / noise.std())


def _solve_monthly(make: Callable[[Array], Array], monthly: Array, low: float, high: float) -> Array:
    """Find by halving the twelve settings with which `make` gives these monthly means. It must rise with them."""
    lows, highs = np.full(12, low), np.full(12, high)
    for _ in range(24):
        middle = (lows + highs) / 2
        above = _monthly(make(middle)) > monthly
        lows, highs = np.where(above, lows, middle), np.where(above, middle, highs)
    return np.asarray((lows + highs) / 2)


def _ranks(daily: Array) -> Array:
    """Return each day's place in its month, as a share between 0 and 1."""
    return np.asarray((pd.Series(daily).groupby(_MONTH).rank().to_numpy() - 0.5) / _LENGTHS[_MONTH])


def _hourly_clearness(normals: Normals, clear: Array, sunniness: Array) -> Array:
    """Return global irradiance as a share of a clear sky's. Each month has its dull, mixed and clear days."""
    ranks, passing = _ranks(sunniness), _spells(3, 8760, 3)

    def clearness(mean: Array) -> Array:
        day = np.repeat(betaincinv(1.9 * mean[_MONTH], 1.9 * (1 - mean[_MONTH]), ranks), 24).clip(1e-4, 1 - 1e-4)
        return np.asarray(0.07 + 0.93 / (1 + (1 - day) / day * np.exp(-1.1 * passing)))

    wanted = normals["daily_mj"] * 1e6 / 86400
    return clearness(_solve_monthly(lambda mean: clear * clearness(mean), wanted, 0.02, 0.98))


def _precipitation(normals: Normals, sunniness: Array, clearness: Array) -> Array:
    """Let each month's total fall in its dullest hours, in the gauge's steps of 0.5 mm."""
    wetness = 0.6 * _spells(4, 8760, 5) - _hourly(sunniness) - 1.5 * clearness
    bursts = np.exp(0.7 * _spells(5, 8760, 1.5))
    rain = np.zeros(8760)
    for month, total in enumerate(normals["precipitation"]):
        hours = np.flatnonzero(np.repeat(_MONTH, 24) == month)
        intensity = np.clip(0.9 + 0.08 * normals["temp_mean"][month], 0.9, 3.5)  # mm in a wet hour
        tips = round(total / 0.5)
        wet = hours[np.argsort(-wetness[hours], kind="stable")[: max(1, round(total / intensity))]]
        weight = (wetness[wet] - wetness[wet].min() + 0.01) ** 1.5 * bursts[wet]
        extra = np.diff(np.round(np.cumsum(weight) / weight.sum() * (tips - len(wet))), prepend=0)
        rain[wet] = 0.5 * (1 + extra)
    return rain


def _temperature(normals: Normals, clear: Array, sunniness: Array) -> Array:
    """Add to warm and cold spells a daily cycle that is lowest at dawn, highest at 14:00, and wide on sunny days."""
    daylight = clear.reshape(365, 24)
    noon = np.repeat((daylight * (np.arange(24) + 0.5)).sum(axis=1) / daylight.sum(axis=1), 24)
    dawn = noon - np.repeat((daylight / daylight.max(axis=1, keepdims=True)).sum(axis=1), 24) * 0.8
    since, rise = (_HOUR - dawn) % 24, noon + 2.2 - dawn
    cycle = -np.cos(np.pi * np.where(since < rise, since / rise, 1 + (np.abs(since - rise) / (24 - rise)) ** 0.7)) / 2

    wanted_range = normals["temp_max"] - normals["temp_min"]
    size = np.clip(0.33 * _daily_normal(wanted_range), 1.0, 2.8)  # islands vary little from day to day too
    spells = _hourly(_daily_normal(normals["temp_mean"]) + size * _spells(6, 365, 2.2))
    width = _hourly(0.45 + 1.1 * _ranks(sunniness))

    def temperature(ranges: Array) -> Array:
        return np.asarray(spells + cycle * width * _hourly(_daily_normal(ranges)))

    ranges = wanted_range
    for _ in range(8):
        ranges = ranges + wanted_range - _monthly(np.ptp(temperature(ranges).reshape(365, 24), axis=1))
    return _shifted_to(temperature(ranges), normals["temp_mean"])


def _humidity(normals: Normals, temp_air: Array, sunniness: Array, rain: Array) -> Array:
    """Let the dew point follow the day's mean temperature, closely on dull days and in rain."""
    mean = _hourly(temp_air.reshape(365, 24).mean(axis=1))
    wet = np.convolve(np.pad(rain > 0, 2, mode="wrap"), np.array([1, 2, 3, 2, 1]) / 9, mode="valid")
    dryness = _hourly(np.exp(0.3 * sunniness + 0.2 * _spells(7, 365, 2)))
    saturated = air.saturation_pressure(temp_air)

    def humidity(depression: Array) -> Array:
        dew = 0.75 * mean + 0.25 * temp_air - dryness * _hourly(_daily_normal(depression))
        dry_weather = np.minimum(100 * air.saturation_pressure(dew) / saturated, 99)
        return np.asarray(dry_weather + 0.8 * wet * np.maximum(97 - dry_weather, 0))

    depression = np.full(12, 5.0)
    for _ in range(10):
        depression = depression + (_monthly(humidity(depression)) - normals["relative_humidity"]) / 4
    return humidity(depression)


def _wind_speed(normals: Normals) -> Array:
    gusty = 0.3 * _hourly(_spells(8, 365, 1)) + 0.35 * _spells(9, 8760, 3)
    speed = np.exp(gusty + 0.25 * np.cos(2 * np.pi * (_HOUR - 14.5) / 24))
    return speed * _hourly(_daily_normal(normals["wind_speed"] / _monthly(speed)))


def _wind_direction(normals: Normals) -> Array:
    """Wander about the month's prevailing wind, mostly near it."""
    wander = _spells(10, 8760, 10)
    return (np.repeat(normals["wind_direction"][_MONTH], 24) + 35 * wander + 25 * wander**3) % 360
