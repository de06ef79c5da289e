"""Statistics of an hourly year, by which a normal year is fitted to observed years and compared with them."""

import numpy as np

from eaplugin.physics import air
from eaplugin.physics.wet_bulb import wet_bulb
from eaplugin.sources.normal.monthly import MONTH, by_day
from eaplugin.sources.normal.normals import Normals
from eaplugin.sources.normal.radiation import MJ_A_DAY, YearSun
from eaplugin.sources.normal.structure import SEASON
from eaplugin.weather import Array

Year = dict[str, Array]
Statistics = dict[str, float]

PERCENTS = (0.4, 1, 99, 99.6)
SEASONS = {name: number == SEASON for number, name in enumerate(("winter", "spring", "summer", "autumn"))}
#: More than two of the 16 points in which JMA reports directions.
WIDE_TURN = 46  # degrees
#: A wind within one point of the prevailing one counts as that, and a wind six or more points off as opposite.
PREVAILING_WITHIN, OPPOSITE_BEYOND = 33.8, 123.7  # degrees
MJ_A_MCAL = 4.1868


def anomaly(days: Array) -> Array:
    """Return days less their mean and their first two harmonics."""
    spectrum = np.fft.rfft(days)
    spectrum[:3] = 0
    return np.fft.irfft(spectrum, len(days))


def daily_anomaly(hours: Array) -> Array:
    return anomaly(by_day(hours).mean(axis=1))


def correlation(a: Array, b: Array) -> float:
    return float(np.corrcoef(a, b)[0, 1])


def persistence(days: Array) -> float:
    return correlation(days[1:], days[:-1])


def angle_between(a: Array, b: Array) -> Array:
    return np.abs((a - b + 180) % 360 - 180)


def tails(name: str, hours: Array, percents: tuple[float, ...] = PERCENTS) -> Statistics:
    """Return the values below which these shares of the hours lie."""
    values = np.percentile(hours, percents)
    return {f"{name} {percent} %": value for percent, value in zip(percents, values, strict=True)}


def by_season(name: str, days: Array, statistic=np.std) -> Statistics:
    return {f"{name}, {season}": statistic(days[inside]) for season, inside in SEASONS.items()}


def of_radiation(year: Year, sun: YearSun) -> Statistics:
    ghi = year["ghi"]
    energy = by_day(ghi).mean(axis=1) * MJ_A_DAY
    index = ghi / np.maximum(sun.clear, 1)
    high = sun.clear > 300
    low = (sun.clear > 100) & ~high
    return {
        **tails("irradiance", ghi, (95, 99, 99.6)),
        "brightest hour": ghi.max(),
        "radiation spread": anomaly(energy).std(),
        "radiation persistence": persistence(anomaly(energy)),
        **{f"days above {level}000 kcal/m2": (energy >= MJ_A_MCAL * level).sum() for level in range(1, 7)},
        "clearness by hour": np.abs(np.diff(index))[high[1:] & high[:-1]].mean(),
        "clearness of a low sun": np.quantile(index[low], 0.9),
        **by_season("clearest hours", by_day(np.where(high, index, np.nan)), lambda days: np.nanquantile(days, 0.9)),
    }


def of_rain(year: Year) -> Statistics:
    rain = year["precipitation"]
    wet = rain >= 0.5
    return {
        "wet hours": wet.sum(),
        "wet days": (by_day(rain).sum(axis=1) >= 1).sum(),
        "light rain": (rain[wet] < 0.75).mean(),
        "heaviest rain": rain.max(),
        **by_season("wet days", by_day(rain).sum(axis=1) >= 1, np.sum),
        **by_season("wet hours", by_day(wet), np.sum),
    }


def of_temperature(year: Year) -> Statistics:
    hours = year["temp_air"]
    days = daily_anomaly(hours)
    ranges = anomaly(np.ptp(by_day(hours), axis=1))
    return {
        **tails("temperature", hours),
        "lowest temperature": hours.min(),
        "highest temperature": hours.max(),
        "temperature spread": days.std(),
        "temperature persistence": persistence(days),
        "temperature by hour": np.abs(np.diff(hours)).mean(),
        "radiation with range": correlation(daily_anomaly(year["ghi"]), ranges),
        **by_season("temperature spread", days),
        **by_season("range spread", ranges),
    }


def coincident_wet_bulb(year: Year) -> float:
    """Return the mean wet bulb [C] of the hours within 0.5 K of the temperature that 0.4 % of the hours exceed."""
    near = np.abs(year["temp_air"] - np.percentile(year["temp_air"], 99.6)) <= 0.5
    temp_air, humidity, pressure = (year[name][near] for name in ("temp_air", "relative_humidity", "pressure"))
    humidity_ratio = air.humidity_ratio(air.vapour_pressure(temp_air, humidity), pressure)
    return float(wet_bulb(temp_air, humidity_ratio, pressure).mean())


def of_humidity(year: Year) -> Statistics:
    humidity = year["relative_humidity"]
    dew_point = air.dew_point(air.vapour_pressure(year["temp_air"], humidity))
    rain = year["precipitation"]
    warm_and_moist = np.column_stack([daily_anomaly(year["temp_air"]), daily_anomaly(dew_point)])
    return {
        **tails("dew point", dew_point),
        "highest dew point": dew_point.max(),
        "humidity in rain": humidity[rain >= 1].mean(),
        "humidity in light rain": humidity[rain == 0.5].mean(),
        "humidity spread in rain": humidity[rain >= 1].std(),
        **tails("humidity", humidity, (1, 99)),
        "humidity cycle": np.ptp(by_day(humidity).mean(axis=0)),
        "humidity by hour": np.abs(np.diff(humidity)).mean(),
        "dew point with temperature": correlation(daily_anomaly(dew_point), daily_anomaly(year["temp_air"])),
        "dew point in the hottest hours": dew_point[year["temp_air"] >= np.percentile(year["temp_air"], 99)].mean(),
        "coincident wet bulb": coincident_wet_bulb(year),
        **by_season("dew point for each K", warm_and_moist, lambda days: np.polyfit(*days.T, 1)[0]),
        **by_season("humidity spread", daily_anomaly(humidity)),
        **by_season("dew point spread", daily_anomaly(dew_point)),
    }


def of_pressure(year: Year) -> Statistics:
    return by_season("pressure spread", daily_anomaly(year["pressure"]))


def of_wind_speed(year: Year) -> Statistics:
    speed = year["wind_speed"]
    relative = speed / speed.mean()
    return {
        **tails("wind", speed),
        "strongest wind": speed.max(),
        "wind spread": relative.std(),
        "wind by day": daily_anomaly(relative).std(),
        **by_season("wind spread", by_day(relative), lambda days: days.std() / days.mean()),
        **by_season("wind cycle", by_day(relative), lambda days: np.ptp(days.mean(axis=0))),
    }


def of_wind_direction(year: Year, normals: Normals) -> Statistics:
    direction = year["wind_direction"]
    speed = year["wind_speed"]
    turn = angle_between(direction[1:], direction[:-1])
    slower = np.minimum(speed[1:], speed[:-1])
    off_prevailing = angle_between(direction, normals["wind_direction"][MONTH].repeat(24))
    from_south = -np.cos(np.radians(direction))
    return {
        "wide turns above 3 m/s": 100 * (turn[slower > 3] > WIDE_TURN).mean(),
        **{f"turn at {low}-{low + 1} m/s": turn[(slower > low) & (slower <= low + 1)].mean() for low in range(4)},
        **{
            f"direction after {lag} h": np.cos(np.radians(direction[lag:] - direction[:-lag])).mean() for lag in (3, 12)
        },
        "prevailing wind": (off_prevailing < PREVAILING_WITHIN).mean(),
        "opposite wind": (off_prevailing > OPPOSITE_BEYOND).mean(),
        "prevailing strong wind": (off_prevailing[speed > np.quantile(speed, 0.9)] < PREVAILING_WITHIN).mean(),
        "south wind with temperature": correlation(daily_anomaly(from_south), daily_anomaly(year["temp_air"])),
    }


def of_year(year: Year, normals: Normals, sun: YearSun) -> Statistics:
    """Return all the statistics."""
    return {
        **of_radiation(year, sun),
        **of_rain(year),
        **of_temperature(year),
        **of_humidity(year),
        **of_pressure(year),
        **of_wind_speed(year),
        **of_wind_direction(year, normals),
        "deepest snow": year["snow_depth"].max(),
    }
