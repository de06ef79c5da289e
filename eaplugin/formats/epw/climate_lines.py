"""The header lines that sum up a year's temperatures: GROUND TEMPERATURES and TYPICAL/EXTREME PERIODS."""

from typing import TypeAlias

import numpy as np
import pandas as pd

from eaplugin.formats.ground_temperatures import DEPTHS, daily_ground
from eaplugin.periods import daily_means
from eaplugin.physics import ground
from eaplugin.weather import Integers, Weather

#: The mean air temperature [C] of each day, indexed by the dates of a year without a 29 February.
DailyTemperature: TypeAlias = "pd.Series[float]"

_COMMON_YEAR = pd.date_range("2017-01-01", "2017-12-31")
_SOIL_PROPERTIES = (str(ground.CONDUCTIVITY), str(ground.DENSITY), str(ground.SPECIFIC_HEAT))
_NORTHERN_MONTHS = {"Summer": (6, 7, 8), "Winter": (12, 1, 2), "Autumn": (9, 10, 11), "Spring": (3, 4, 5)}
_SOUTHERN_MONTHS = {"Summer": (12, 1, 2), "Winter": (6, 7, 8), "Autumn": (3, 4, 5), "Spring": (9, 10, 11)}
_WEEK = 7  # days


def days_of_year(source: Weather, year: int) -> Integers | None:
    """Return the source's day nearest to `year` for each of the 365 dates, or None if the source lacks a date."""
    dates = pd.date_range(source.first_day, periods=source.days)
    by_month_and_day = pd.Series(np.arange(source.days), 100 * dates.month + dates.day)
    nearest_first = by_month_and_day.iloc[np.argsort(np.abs(dates.year - year), kind="stable")]
    nearest = nearest_first[~nearest_first.index.duplicated()]
    days = nearest.reindex(100 * _COMMON_YEAR.month + _COMMON_YEAR.day)
    return None if days.isna().any() else days.to_numpy(np.int64)


def daily_temperature(source: Weather, days: Integers) -> "DailyTemperature | None":
    """Return the air's temperature on the `days_of_year`, or None if one of them has none."""
    daily = pd.Series(daily_means(source, source.table["temp_air"])[days], _COMMON_YEAR)
    return None if daily.isna().any() else daily


def ground_temperature_fields(source: Weather, days: Integers) -> list[str]:
    """Return the number of depths, and for each its depth, its soil and the monthly means of the `days_of_year`."""
    daily = daily_ground(source)
    if daily is None:
        return []
    monthly = pd.DataFrame(daily[days]).groupby(_COMMON_YEAR.month).mean().to_numpy()
    fields = [str(len(DEPTHS))]
    for depth, temperatures in zip(DEPTHS, monthly.T, strict=True):
        fields += [str(depth), *_SOIL_PROPERTIES, *(f"{value:z.2f}" for value in temperatures)]
    return fields


def typical_week_fields(daily: DailyTemperature, latitude: float) -> list[str]:
    """Return summer's warmest week, winter's coldest, and the week nearest each season's mean, after their number."""
    week_means = daily.rolling(_WEEK).mean()  # indexed by each week's last day
    month_of_first_day = (_COMMON_YEAR - pd.Timedelta(days=_WEEK - 1)).month
    weeks = []
    for season, months in (_NORTHERN_MONTHS if latitude >= 0 else _SOUTHERN_MONTHS).items():
        in_season = _COMMON_YEAR.month.isin(months)
        candidates = week_means[in_season & month_of_first_day.isin(months)].dropna()
        if season == "Summer":
            weeks.append(_week_fields(season, "Max", "Extreme", candidates.idxmax()))
        if season == "Winter":
            weeks.append(_week_fields(season, "Min", "Extreme", candidates.idxmin()))
        from_season_mean = (candidates - daily[in_season].mean()).abs()
        weeks.append(_week_fields(season, "Average", "Typical", from_season_mean.idxmin()))
    return [str(len(weeks)), *(field for week in weeks for field in week)]


def _week_fields(season: str, statistic: str, kind: str, last_day: object) -> list[str]:
    """EnergyPlus recognizes a week by the exact words of its title."""
    last = pd.Timestamp(str(last_day))
    first = last - pd.Timedelta(days=_WEEK - 1)
    title = f"{season} - Week Nearest {statistic} Temperature For Period"
    return [title, kind, f"{first.month}/{first.day}", f"{last.month}/{last.day}"]
