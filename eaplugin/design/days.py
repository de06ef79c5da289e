"""Design conditions by the definitions of ASHRAE Fundamentals, chapter 14, as the fields of SizingPeriod:DesignDay.

A condition is the value that 0.4 % of the hours pass. Its coincident values are means over the hours near that value.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from eaplugin.design.clear_sky import fit_optical_depths
from eaplugin.design.hours import design_hours, synthesized_share
from eaplugin.physics.wind import COMPASS_POINTS, DEGREES_A_POINT
from eaplugin.weather import HOURS_A_DAY, Weather

#: The fields of an object of EnergyPlus, by their epJSON names.
Fields: TypeAlias = dict[str, str | float]

DRY_BULB = "maximum_dry_bulb_temperature"
HUMIDITY = "wetbulb_or_dewpoint_at_maximum_dry_bulb"

_EXCEEDED = 0.004
#: Hours within this distance [K, kJ/kg or m/s] of a design value are coincident with it; and at least this many.
_NEAR = 0.5
_FEWEST_COINCIDENT = 10
_DAY_OF_MONTH = 21  # ASHRAE's clear skies are for this day
_JOULES_A_KILOJOULE = 1000
_LONGEST_PLACE_NAME = 40  # it begins a day's name, which may have 100 letters


class Purpose(NamedTuple):
    """What a design day is for."""

    #: As in the DDY files of EnergyPlus. Programs such as OpenStudio choose days by these words.
    label: str
    #: The column whose extreme the day has, and the share of the hours below that extreme.
    column: str
    quantile: float
    is_winter: bool


HEATING = Purpose("Htg 99.6% Condns DB", "temp_air", _EXCEEDED, is_winter=True)
HUMIDIFICATION = Purpose("Hum_n 99.6% Condns DP=>MCDB", "temp_dew", _EXCEEDED, is_winter=True)
WINTER_WIND = Purpose("Htg Wind 99.6% Condns WS=>MCDB", "wind_speed", 1 - _EXCEEDED, is_winter=True)
COOLING = Purpose("Clg .4% Condns DB=>MWB", "temp_air", 1 - _EXCEEDED, is_winter=False)
EVAPORATION = Purpose("Clg .4% Condns WB=>MDB", "wet_bulb", 1 - _EXCEEDED, is_winter=False)
DEHUMIDIFICATION = Purpose("Clg .4% Condns DP=>MDB", "temp_dew", 1 - _EXCEEDED, is_winter=False)
ENTHALPY = Purpose("Clg .4% Condns Enth=>MDB", "enthalpy", 1 - _EXCEEDED, is_winter=False)

#: The days that every model gets, and that a DDY file holds.
MAIN_PURPOSES = (HEATING, COOLING, DEHUMIDIFICATION)


class DesignWeather:
    """The design days of a completed source, which must hold a whole year."""

    def __init__(self, source: Weather) -> None:
        self._source = source
        self._hours = design_hours(source)
        monthly_means = self._hours.groupby("month")["temp_air"].mean().to_numpy()
        self.coldest_month = int(monthly_means.argmin()) + 1
        self.hottest_month = int(monthly_means.argmax()) + 1

    @property
    def place_name(self) -> str:
        """The site's name, without what would end a field of an IDF."""
        letters = (letter if letter.isprintable() and letter not in ",;!" else " " for letter in self._source.site.name)
        words = "".join(letters).split()
        return " ".join(words)[:_LONGEST_PLACE_NAME] or "Site"

    def location(self) -> Fields:
        """Return the fields of Site:Location, without its name."""
        site = self._source.site
        return {
            "latitude": site.latitude,
            "longitude": site.longitude,
            "time_zone": site.utc_offset,
            "elevation": site.elevation,
        }

    def named_day(self, purpose: Purpose) -> Fields:
        """Return all the fields of a new design day."""
        nature = " SYNTHETIC" if synthesized_share(self._source) > 0 else ""
        return {
            "name": f"{self.place_name}{nature} Ann {purpose.label}",
            "day_type": "WinterDesignDay" if purpose.is_winter else "SummerDesignDay",
            "rain_indicator": "No",
            "snow_indicator": "No",
            "daylight_saving_time_indicator": "No",
            **self.day(purpose),
        }

    def day(self, purpose: Purpose, month: int | None = None) -> Fields:
        """Return the date and the weather of a design day. With `month`, it is the extreme of that month alone."""
        day_month = month or (self.coldest_month if purpose.is_winter else self.hottest_month)
        of_month = self._hours[self._hours["month"] == day_month]
        # ASHRAE's winter wind is that of the coldest month.
        hours = of_month if month or purpose == WINTER_WIND else self._hours
        extreme = float(hours[purpose.column].quantile(purpose.quantile))
        coincident = _hours_near(hours, purpose.column, extreme)
        values = {str(name): float(mean) for name, mean in coincident.mean().items()} | {purpose.column: extreme}
        return {
            "month": day_month,
            "day_of_month": _DAY_OF_MONTH,
            DRY_BULB: round(values["temp_air"], 1),
            "daily_dry_bulb_temperature_range": 0.0 if purpose.is_winter else _mean_daily_range(of_month),
            "dry_bulb_temperature_range_modifier_type": "DefaultMultipliers",
            **_humidity(purpose, values),
            "barometric_pressure": round(float(self._hours["pressure"].mean())),
            "wind_speed": round(values["wind_speed"], 1),
            "wind_direction": _prevailing_direction(coincident),
            **(_no_sun() if purpose.is_winter else _clear_sky(of_month)),
        }


def _hours_near(hours: pd.DataFrame, column: str, value: float) -> pd.DataFrame:
    distance = (hours[column] - value).abs()
    return hours[distance <= max(_NEAR, distance.nsmallest(_FEWEST_COINCIDENT).max())]


def _mean_daily_range(hours: pd.DataFrame) -> float:
    by_day = hours["temp_air"].to_numpy().reshape(-1, HOURS_A_DAY)
    return round(float(np.ptp(by_day, axis=1).mean()), 1)


def _prevailing_direction(hours: pd.DataFrame) -> float:
    """Return the most frequent of the sixteen points [degrees]. Calms have no direction."""
    directions = hours["wind_direction"][hours["wind_speed"] > 0].to_numpy()
    points = np.round(directions / DEGREES_A_POINT).astype(np.int64) % COMPASS_POINTS
    return float(np.bincount(points, minlength=1).argmax() * DEGREES_A_POINT)


def _humidity(purpose: Purpose, values: dict[str, float]) -> Fields:
    if purpose == ENTHALPY:
        joules = round(values["enthalpy"] * _JOULES_A_KILOJOULE)
        return {"humidity_condition_type": "Enthalpy", "enthalpy_at_maximum_dry_bulb": joules}
    if purpose.column == "temp_dew":
        return {"humidity_condition_type": "DewPoint", HUMIDITY: round(min(values["temp_dew"], values["temp_air"]), 1)}
    # A heating day is saturated, as in the DDY files of EnergyPlus.
    wet_bulb = values["temp_air"] if purpose.is_winter else min(values["wet_bulb"], values["temp_air"])
    return {"humidity_condition_type": "WetBulb", HUMIDITY: round(wet_bulb, 1)}


def _no_sun() -> Fields:
    return {"solar_model_indicator": "ASHRAEClearSky", "sky_clearness": 0.0}


def _clear_sky(hours: pd.DataFrame) -> Fields:
    depths = fit_optical_depths(hours)
    return {
        "solar_model_indicator": "ASHRAETau2017",
        "ashrae_clear_sky_optical_depth_for_beam_irradiance_taub_": round(depths.beam, 3),
        "ashrae_clear_sky_optical_depth_for_diffuse_irradiance_taud_": round(depths.diffuse, 3),
    }
