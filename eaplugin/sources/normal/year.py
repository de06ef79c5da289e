"""A synthetic hourly year that has a place's monthly normals.

The daily anomalies of all elements come from one autoregression (structure.py), so that they go together as in real
weather. Each element then adds its daily cycle and its hourly noise, and is adjusted until each month has its normal.
"""

import numpy as np

from eaplugin.messages import Message
from eaplugin.provenance import Origin
from eaplugin.sources.normal.humidity import hourly_humidity
from eaplugin.sources.normal.monthly import FIRST_DAY, daily, hourly, shifted_to
from eaplugin.sources.normal.normals import CREDIT, Normals, monthly_normals
from eaplugin.sources.normal.precipitation import hourly_precipitation
from eaplugin.sources.normal.radiation import daily_irradiance, hourly_irradiance, year_sun
from eaplugin.sources.normal.structure import (
    CLOUD_NOISE,
    DailyAnomalies,
    Parameters,
    Structure,
    fitted_structure,
    standardized,
    warmth_of,
)
from eaplugin.sources.normal.temperature import hourly_temperature
from eaplugin.sources.normal.wind import hourly_wind_direction, hourly_wind_speed
from eaplugin.sources.stations import Station
from eaplugin.weather import ELEMENTS, Array, Remark, Site, Weather, assemble

#: K between the warmest and the coldest month at the stations where the structure was fitted.
_MAINLAND_ANNUAL_RANGE = 21
_DAMPING_EXPONENT = 0.6
_LEAST_TEMPERATURE_DAMPING = 0.3
_LEAST_PRESSURE_SPREAD = 100  # Pa


def station_year(station: Station) -> Weather:
    """Return the normal year of one of the 48 stations."""
    normals = station.to_standard_heights(monthly_normals(station))
    return normal_year(station.site, normals, str(station))


def normal_year(site: Site, normals: Normals, place: str, credit: str = CREDIT, notes: tuple[str, ...] = ()) -> Weather:
    """Return the year of these normals, whose wind is at 10 m. It is the same at every call."""
    hours = hours_of_year(site, normals, fitted_structure())
    values = {name: np.round(column, ELEMENTS[name].decimals) for name, column in hours.items()}
    origin = Origin(
        Message("normal_year.name", place=place),
        "synthetic",
        credit,
        typical=True,
        japanese_holidays=site.country == "JPN",
        notes=notes,
    )
    return assemble(site, origin, FIRST_DAY, 60, values, Remark.SYNTHESIZED)


def hours_of_year(site: Site, normals: Normals, structure: Structure) -> dict[str, Array]:
    """Return the 8760 hours of each element."""
    parameters = structure.parameters
    anomalies = structure.daily_anomalies()
    sun = year_sun(site)
    damping = _maritime_damping(normals)

    hourly_clearness = structure.hourly_noise(CLOUD_NOISE)
    daily_ghi = daily_irradiance(normals, sun, parameters, standardized(anomalies.sun, parameters.sun_persistence))
    ghi = hourly_irradiance(daily_ghi, sun, parameters.passing_clouds * hourly_clearness)
    rain = hourly_precipitation(normals, structure, anomalies, daily_ghi, hourly_clearness)
    temp_air = hourly_temperature(normals, structure, anomalies, sun, ghi, max(damping, _LEAST_TEMPERATURE_DAMPING))
    return {
        "temp_air": temp_air,
        "relative_humidity": hourly_humidity(normals, structure, anomalies, temp_air, rain),
        "pressure": _hourly_pressure(normals, parameters, anomalies, damping),
        "ghi": ghi,
        "precipitation": rain,
        "wind_speed": hourly_wind_speed(normals, structure, anomalies, sun),
        "wind_direction": hourly_wind_direction(normals, structure),
    }


def _maritime_damping(normals: Normals) -> float:
    """Return a factor of at most 1 on the daily anomalies. Where the sea damps the seasons, it damps those too."""
    annual_range = np.ptp(normals["temp_mean"])
    return float(min(1.0, annual_range / _MAINLAND_ANNUAL_RANGE) ** _DAMPING_EXPONENT)


def _hourly_pressure(normals: Normals, parameters: Parameters, anomalies: DailyAnomalies, damping: float) -> Array:
    """Return pressure [Pa]: the normal plus the daily anomaly, whose standard deviation is larger in cold months."""
    spread = parameters.pressure_spread + parameters.pressure_spread_by_warmth * warmth_of(normals["temp_mean"])
    spread = damping * np.maximum(spread, _LEAST_PRESSURE_SPREAD)
    return shifted_to(hourly(daily(spread) * anomalies.pressure), normals["pressure"])
