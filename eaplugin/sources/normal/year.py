"""A synthetic hourly year that has a place's monthly normals.

Daily spells of sun, warmth, dryness, rain, pressure and wind come from one autoregression, so that they go together.
Each element adds its daily cycle and its hours, and is then moved month by month until it has the normals.
"""

import numpy as np
from scipy.special import gamma, ndtr

from eaplugin.physics import air
from eaplugin.provenance import Origin
from eaplugin.sources.normal.monthly import FIRST_DAY, LENGTHS, MONTH, by_hour, daily, hourly, monthly, shifted_to
from eaplugin.sources.normal.normals import CREDIT, Normals, monthly_normals
from eaplugin.sources.normal.radiation import YearSun, daily_irradiance, hourly_irradiance, year_sun
from eaplugin.sources.normal.structure import SEASON, Sizes, Spells, Structure, fitted_structure, persistent
from eaplugin.sources.stations import Station
from eaplugin.weather import ELEMENTS, Array, Remark, Site, Weather, assemble

_HOUR = np.tile(np.arange(1.0, 25), 365)
_BETWEEN_HOURS = 0.1  # K by which a day's extreme, which the normals give, is let lie beyond its hourly values
_MAINLAND_RANGE = 21  # K between the warmest and coldest month where the structure was fitted


def station_year(station: Station) -> Weather:
    """Return the normal year of one of the 48 stations."""
    return normal_year(station.site, station.to_standard_heights(monthly_normals(station)), str(station))


def normal_year(site: Site, normals: Normals, place: str, credit: str = CREDIT, notes: tuple[str, ...] = ()) -> Weather:
    """Return the year of these normals, whose wind is at 10 m. It is the same at every call."""
    made = hours_of_year(site, normals, fitted_structure())
    values = {name: np.round(column, ELEMENTS[name].decimals) for name, column in made.items()}
    origin = Origin(f"The normal year of {place}", "synthetic", credit, True, site.country == "JPN", notes=notes)
    return assemble(site, origin, FIRST_DAY, 60, values, Remark.SYNTHESIZED)


def hours_of_year(site: Site, normals: Normals, structure: Structure) -> dict[str, Array]:
    """Return the hourly columns."""
    sizes, spells, light = structure.sizes, structure.spells(), year_sun(site)
    warmth = (normals["temp_mean"] - 15) / 10
    # Where the sea damps the seasons, it damps the spells too.
    damping = min(1.0, np.ptp(normals["temp_mean"]) / _MAINLAND_RANGE) ** 0.6
    passing = structure.hours(1, 3)
    days = daily_irradiance(normals, light, sizes, persistent(spells.sun, sizes.sun_persistence))
    ghi = hourly_irradiance(days, light, sizes.passing_clouds * passing)
    rain = _precipitation(normals, structure, spells, days, passing)
    temp_air = _temperature(normals, structure, spells, light, ghi, max(damping, 0.3))
    size = damping * np.maximum(sizes.pressure_spread + sizes.pressure_spread_by_warmth * warmth, 100)
    return {
        "temp_air": temp_air,
        "relative_humidity": _humidity(normals, structure, spells, temp_air, rain),
        "pressure": shifted_to(hourly(daily(size) * spells.pressure), normals["pressure"]),
        "ghi": ghi,
        "precipitation": rain,
        "wind_speed": _wind_speed(normals, structure, spells, light),
        "wind_direction": _wind_direction(normals, sizes, structure.hours(8, 8)),
    }


def _precipitation(normals: Normals, structure: Structure, spells: Spells, sun: Array, passing: Array) -> Array:
    """Let each month's total fall in the dull hours of its wet spells, in the gauge's steps of 0.5 mm."""
    sizes = structure.sizes
    dull = 1 - sun / np.maximum(monthly(sun)[MONTH], 1)
    wetness = sizes.rain_by_day * hourly(spells.rain + dull) + structure.hours(2, 4) - 0.6 * passing
    bursts = sizes.rain_skew * (structure.hours(3, 1.5) + wetness / 2)
    rain = np.zeros(8760)
    for month in np.flatnonzero(normals["precipitation"] >= 0.25):
        total, hours = normals["precipitation"][month], np.flatnonzero(MONTH.repeat(24) == month)
        terms = sizes.rain_by_warmth * (normals["temp_mean"][month] - 15) / 10 + sizes.rain_by_total * np.log(
            total / 120
        )
        tips = round(total / 0.5 + 1e-9)
        count = int(np.clip(round(total / np.exp(sizes.rain + terms)), 1, min(tips, 0.6 * 24 * LENGTHS[month])))
        wet = hours[np.argsort(-wetness[hours].round(9), kind="stable")[:count]]
        weight = np.exp(np.minimum(bursts[wet] - bursts[wet].mean(), 2.8))
        rain[wet] = 0.5 * (1 + np.diff(np.round(np.cumsum(weight) / weight.sum() * (tips - count)), prepend=0))
    return rain


def solar_hour(noon: Array, daylight: Array) -> Array:
    """Return each hour's time in a day stretched so that its sun rises at 6 and sets at 18."""
    half = np.clip(daylight, 4, 20).repeat(24) / 2
    off = (np.tile(np.arange(1.0, 25), len(noon)) - noon.repeat(24) + 12) % 24 - 12
    stretched = np.where(np.abs(off) < half, 6 * np.abs(off) / half, 6 + 6 * (np.abs(off) - half) / (12 - half))
    return np.asarray(12 + np.sign(off) * stretched)


def _temperature(
    normals: Normals, structure: Structure, spells: Spells, light: YearSun, ghi: Array, damping: float
) -> Array:
    """Add to warm and cold spells the season's daily cycle, which is wide on sunny days."""
    sizes, mean = structure.sizes, normals["temp_mean"]
    warmth, rising = (mean - 15) / 10, (np.roll(mean, -1) - np.roll(mean, 1)) / 10
    size = (
        sizes.temperature_spread
        + sizes.temperature_spread_by_warmth * warmth
        + sizes.temperature_spread_in_spring * rising
    )
    spell = daily(damping * size.clip(1, 4)) * persistent(spells.warmth, sizes.temperature_persistence)
    background = hourly(daily(mean) + spell) + damping * sizes.temperature_by_hour * structure.hours(4, 4)

    time, seasons = solar_hour(light.noon, light.daylight), np.eye(4)[SEASON[np.cumsum(LENGTHS) - 15]].T
    cycle = sum(
        by_hour(weight) * np.interp(time, np.arange(24), shape, period=24)
        for weight, shape in zip(seasons, structure.cycles, strict=True)
    )
    sunny = ghi.reshape(365, 24).mean(axis=1)
    by_sun = sizes.range_by_sun + sizes.range_by_sun_and_warmth * warmth
    by_sun = (by_sun + sizes.range_by_sun_and_sunshine * (light.sunshine_share(normals["sunshine"]) - 0.45)).clip(
        0.1, 1.3
    )
    width = (1 + by_sun[MONTH] * (sunny / np.maximum(daily(monthly(sunny)), 1) - 1).clip(-1, 1.5)).clip(0.1)
    swing = cycle * np.maximum(hourly(width * np.exp(sizes.range_spread * spells.range)), 0.05)

    # To meet both the mean maximum and the mean minimum, the cycle is widened, and its peak sharpened or blunted.
    lopsided = np.sqrt(swing**2 + 0.01)
    wanted = np.stack([normals["temp_max"] - mean, mean - normals["temp_min"]]) - _BETWEEN_HOURS
    ranges, peak = 2 * wanted.mean(axis=0), np.zeros(12)
    for _ in range(14):
        hours = shifted_to(background + by_hour(ranges) * swing + by_hour(peak) * lopsided, mean)
        days = hours.reshape(365, 24)
        above, below = wanted - np.stack([monthly(days.max(axis=1)) - mean, mean - monthly(days.min(axis=1))])
        ranges = np.maximum(ranges + above + below, 0.2)
        peak = np.clip(peak + 1.5 * (above - below), -0.8 * ranges, 1.5 * ranges)
    return hours


def _humidity(normals: Normals, structure: Structure, spells: Spells, temp_air: Array, rain: Array) -> Array:
    """Let the dew point lie below the day's mean temperature, closely in moist spells and in rain."""
    sizes = structure.sizes
    mean = hourly(temp_air.reshape(365, 24).mean(axis=1))
    wet = np.convolve(np.pad(rain > 0, 3, mode="wrap"), np.array([0, 1, 2, 5, 3, 2, 1]) / 14, mode="valid")
    dryness = hourly(sizes.dryness_spread * spells.dryness) + sizes.dryness_by_hour * structure.hours(5, 4)
    saturated = air.saturation_pressure(temp_air)
    depression = np.full(12, 5.0)
    for _ in range(14):
        usual = by_hour(depression)
        dew = mean + sizes.dew_follows_air * (temp_air - mean) - usual - np.sqrt(np.abs(usual) + 1) * dryness
        dry_weather = np.clip(100 * air.saturation_pressure(dew.clip(-80, 60)) / saturated, 5, 100)
        humidity = dry_weather + sizes.moistening_by_rain * wet * np.maximum(98 - dry_weather, 0)
        depression = depression + (monthly(humidity) - normals["relative_humidity"]) / 4
    return np.asarray(humidity)


def _wind_speed(normals: Normals, structure: Structure, spells: Spells, light: YearSun) -> Array:
    """Give spells, the afternoon's breeze and hourly noise a Weibull distribution."""
    sizes = structure.sizes
    # The breeze comes from the land's daily warming, so it goes with the range of temperature.
    breeze = (sizes.wind_cycle + sizes.wind_cycle_by_warmth * (normals["temp_mean"] - 15) / 10).clip(0.1)
    breeze = by_hour(breeze * ((normals["temp_max"] - normals["temp_min"]) / 8).clip(0, 1.3))
    cycle = breeze * np.cos(2 * np.pi * (_HOUR - light.noon.repeat(24) - 2.8) / 24)
    normal = (
        sizes.wind_by_day * hourly(spells.wind) + cycle + 0.8 * structure.hours(6, 4) + 0.6 * structure.hours(7, 0.3)
    )
    speed = (-np.log(ndtr(-normal / normal.std()))) ** (1 / sizes.wind_shape) / gamma(1 + 1 / sizes.wind_shape)
    for _ in range(3):
        speed = speed * np.exp(by_hour(np.log(normals["wind_speed"] / monthly(speed))))
    return np.asarray(speed)


def _wind_direction(normals: Normals, sizes: Sizes, wander: Array) -> Array:
    """Wander about the month's prevailing wind, mostly near it, and turn from month to month within a day."""
    heading = np.exp(1j * np.radians(normals["wind_direction"]))[MONTH].repeat(24)
    prevailing = np.degrees(np.angle(np.convolve(np.pad(heading, 12, mode="wrap"), np.hanning(25), mode="valid")))
    return np.asarray((prevailing + sizes.wind_wander * (wander + 0.9 * wander**3).clip(-20, 20)) % 360)
