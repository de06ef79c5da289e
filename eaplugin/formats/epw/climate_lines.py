"""The header lines that sum up a year's air temperature: GROUND TEMPERATURES and TYPICAL/EXTREME PERIODS."""

from typing import TypeAlias

import numpy as np
import pandas as pd

from eaplugin.periods import daily_means
from eaplugin.physics.ground import ground_temperature
from eaplugin.weather import Weather

#: The mean air temperature [C] of each day, indexed by the dates of a year without a 29 February.
DailyTemperature: TypeAlias = "pd.Series[float]"

_COMMON_YEAR = pd.date_range("2017-01-01", "2017-12-31")
#: The depths [m] that EnergyPlus's weather converter gives.
_GROUND_DEPTHS = (0.5, 2, 4)
#: The soil's conductivity, density and specific heat are left empty, as in that converter's files.
_SOIL_PROPERTIES = ("", "", "")
_NORTHERN_MONTHS = {"Summer": (6, 7, 8), "Winter": (12, 1, 2), "Autumn": (9, 10, 11), "Spring": (3, 4, 5)}
_SOUTHERN_MONTHS = {"Summer": (12, 1, 2), "Winter": (6, 7, 8), "Autumn": (3, 4, 5), "Spring": (9, 10, 11)}
_WEEK = 7  # days


def daily_temperature(source: Weather, year: int) -> "DailyTemperature | None":
    """Return each of the 365 days from the source's year nearest to `year`, or None if the source lacks a day."""
    dates = pd.date_range(source.first_day, periods=source.days)
    by_month_and_day = pd.Series(daily_means(source, source.table["temp_air"]), dates.strftime("%m%d"))
    nearest_first = by_month_and_day.iloc[np.argsort(np.abs(dates.year - year), kind="stable")]
    nearest = nearest_first[~nearest_first.index.duplicated()]
    daily = nearest.reindex(_COMMON_YEAR.strftime("%m%d")).set_axis(_COMMON_YEAR)
    return None if daily.isna().any() else daily


def ground_temperature_fields(daily: DailyTemperature) -> list[str]:
    """Return the number of depths, and for each its depth, its soil and twelve monthly temperatures."""
    monthly_air = np.asarray(daily.groupby(_COMMON_YEAR.month).mean(), dtype=np.float64)
    fields = [str(len(_GROUND_DEPTHS))]
    for depth in _GROUND_DEPTHS:
        monthly_ground = [f"{value:.2f}" for value in ground_temperature(monthly_air, depth)]
        fields += [str(depth), *_SOIL_PROPERTIES, *monthly_ground]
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
