"""A synthetic hourly year that has a place's monthly normals.

The daily anomalies of all elements come from one autoregression (structure.py), so that they go together as in real
weather. Each element then adds its daily cycle and its hourly noise, and is adjusted until each month has its normal.
"""

import numpy as np

from eaplugin.messages import Message
from eaplugin.physics.wind import STANDARD_HEIGHT
from eaplugin.provenance import Origin
from eaplugin.sources.normal.humidity import hourly_humidity
from eaplugin.sources.normal.monthly import FIRST_DAY, daily, hourly, shifted_to
from eaplugin.sources.normal.normals import CREDIT, Normals
from eaplugin.sources.normal.parameters import MAINLAND_ANNUAL_RANGE, Parameters, warmth_of
from eaplugin.sources.normal.precipitation import hourly_precipitation, wetness
from eaplugin.sources.normal.radiation import daily_irradiance, hourly_irradiance, year_sun
from eaplugin.sources.normal.snow import hourly_snow_depth
from eaplugin.sources.normal.station_normals import estimated_elements, monthly_normals
from eaplugin.sources.normal.structure import (
    DailyAnomalies,
    Structure,
    fitted_structure,
    standardized,
)
from eaplugin.sources.normal.temperature import hourly_temperature
from eaplugin.sources.normal.wind import hourly_wind_direction, hourly_wind_speed
from eaplugin.sources.stations import Station
from eaplugin.weather import ELEMENTS, Array, Remark, Site, Weather, assemble

#: Pressure's anomalies shrink with the annual range of temperature by this exponent, to no less than this share.
_DAMPING_EXPONENT = 0.6
_LEAST_DAMPING = 0.25
_COLDEST_FITTED_MONTH = -5  # C


def station_year(station: Station) -> Weather:
    """Return the normal year of a station. Its name says which normals are estimates."""
    normals = station.to_standard_heights(monthly_normals(station))
    estimated = estimated_elements(station, normals)
    if not estimated:
        return normal_year(station.site, normals, str(station), anemometer=station.anemometer_height)
    place = Message("station_normals.with_estimates", station=station, elements=estimated)
    note = Message("station_normals.estimated", station=station, elements=estimated)
    return normal_year(station.site, normals, place, notes=(note,), anemometer=station.anemometer_height)


def normal_year(
    site: Site,
    normals: Normals,
    place: str,
    credit: str = CREDIT,
    notes: tuple[str, ...] = (),
    anemometer: float = STANDARD_HEIGHT,
) -> Weather:
    """Return the year of these normals. It is the same at every call.

    Their wind is at 10 m. `anemometer` is the height [m] at which it was measured.
    """
    hours = hours_of_year(site, normals, fitted_structure(site.wmo), anemometer)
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


def hours_of_year(
    site: Site, normals: Normals, structure: Structure, anemometer: float = STANDARD_HEIGHT
) -> dict[str, Array]:
    """Return the 8760 hours of each element."""
    parameters = structure.parameters
    anomalies = structure.daily_anomalies()
    sun = year_sun(site)

    daily_ghi = daily_irradiance(normals, sun, parameters, standardized(anomalies.sun, parameters.sun_persistence))
    rain = hourly_precipitation(normals, structure, anomalies, sun, daily_ghi)
    wet = wetness(rain)
    temp_air = hourly_temperature(normals, structure, anomalies, sun, site.elevation, daily_ghi, wet)
    wind_speed = hourly_wind_speed(normals, structure, anomalies, sun, anemometer)
    return {
        "temp_air": temp_air,
        "relative_humidity": hourly_humidity(normals, structure, anomalies, temp_air, wet, wind_speed),
        "pressure": hourly_pressure(normals, parameters, anomalies),
        "ghi": hourly_irradiance(normals, sun, structure, daily_ghi, wet),
        "precipitation": rain,
        "snow_depth": hourly_snow_depth(normals, temp_air, rain),
        "wind_speed": wind_speed,
        "wind_direction": hourly_wind_direction(normals, structure, anomalies, wind_speed, site.latitude),
    }


def hourly_pressure(normals: Normals, parameters: Parameters, anomalies: DailyAnomalies) -> Array:
    """Return pressure [Pa]: the normal plus the daily anomaly, which is smaller in warm months and far out at sea."""
    temp_mean = normals["temp_mean"]
    damping = np.clip((np.ptp(temp_mean) / MAINLAND_ANNUAL_RANGE) ** _DAMPING_EXPONENT, _LEAST_DAMPING, 1)
    warmth = warmth_of(temp_mean.clip(_COLDEST_FITTED_MONTH))
    spread = parameters.pressure_spread * np.exp(parameters.pressure_spread_by_warmth * warmth)
    return shifted_to(hourly(daily(damping * spread) * anomalies.pressure), normals["pressure"])
