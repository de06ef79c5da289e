"""The stages in which fit_normal_year.py fits: how each element is made anew, and its parameters' first guesses."""

from collections.abc import Callable
from typing import NamedTuple

import year_statistics as statistics
from year_statistics import Statistics

from eaplugin.sources.normal.humidity import hourly_humidity
from eaplugin.sources.normal.monthly import by_day
from eaplugin.sources.normal.parameters import Parameters
from eaplugin.sources.normal.precipitation import hourly_precipitation, wetness
from eaplugin.sources.normal.radiation import daily_irradiance, hourly_irradiance, year_sun
from eaplugin.sources.normal.station_normals import monthly_normals
from eaplugin.sources.normal.structure import Structure, standardized
from eaplugin.sources.normal.temperature import hourly_temperature
from eaplugin.sources.normal.wind import hourly_wind_direction, hourly_wind_speed
from eaplugin.sources.normal.year import hourly_pressure, hours_of_year
from eaplugin.sources.stations import Station
from eaplugin.weather import Array


class StationYear:
    """A station and its normal year. Each method makes one element anew, and returns its statistics."""

    def __init__(self, station: Station, structure: Structure) -> None:
        self.site = station.site
        self.anemometer = station.anemometer_height
        self.normals = station.to_standard_heights(monthly_normals(station))
        self.sun = year_sun(station.site)
        self.anomalies = structure.daily_anomalies()
        self.remake(structure)

    def remake(self, structure: Structure) -> None:
        self.year = hours_of_year(self.site, self.normals, structure, self.anemometer)
        self.daily_ghi = by_day(self.year["ghi"]).mean(axis=1)
        self.wetness = wetness(self.year["precipitation"])

    def radiation(self, structure: Structure) -> Statistics:
        anomaly = standardized(self.anomalies.sun, structure.parameters.sun_persistence)
        days = daily_irradiance(self.normals, self.sun, structure.parameters, anomaly)
        ghi = hourly_irradiance(self.normals, self.sun, structure, days, self.wetness)
        return statistics.of_radiation({"ghi": ghi}, self.sun)

    def rain(self, structure: Structure) -> Statistics:
        rain = hourly_precipitation(self.normals, structure, self.anomalies, self.sun, self.daily_ghi)
        return statistics.of_rain({"precipitation": rain})

    def temp_air(self, structure: Structure) -> Array:
        return hourly_temperature(
            self.normals, structure, self.anomalies, self.sun, self.site.elevation, self.daily_ghi, self.wetness
        )

    def temperature(self, structure: Structure) -> Statistics:
        return statistics.of_temperature(self.year | {"temp_air": self.temp_air(structure)})

    def humidity(self, structure: Structure) -> Statistics:
        temp_air, wind_speed = self.year["temp_air"], self.year["wind_speed"]
        humidity = hourly_humidity(self.normals, structure, self.anomalies, temp_air, self.wetness, wind_speed)
        return statistics.of_humidity(self.year | {"relative_humidity": humidity})

    def pressure(self, structure: Structure) -> Statistics:
        return statistics.of_pressure({"pressure": hourly_pressure(self.normals, structure.parameters, self.anomalies)})

    def speeds(self, structure: Structure) -> Array:
        return hourly_wind_speed(self.normals, structure, self.anomalies, self.sun, self.anemometer)

    def wind_speed(self, structure: Structure) -> Statistics:
        return statistics.of_wind_speed({"wind_speed": self.speeds(structure)})

    def wind_direction(self, structure: Structure) -> Statistics:
        speed = self.year["wind_speed"]
        direction = hourly_wind_direction(self.normals, structure, self.anomalies, speed, self.site.latitude)
        return statistics.of_wind_direction(self.year | {"wind_direction": direction}, self.normals)


class Guess(NamedTuple):
    """A parameter's first value and its uncertainty. The pull towards it settles what the statistics leave open."""

    value: float
    uncertainty: float


#: The elements in the order in which they are made, each with its parameters.
STAGES: dict[Callable[[StationYear, Structure], Statistics], dict[str, Guess]] = {
    StationYear.radiation: {
        "clear_sky": Guess(0.98, 0.02),
        "clear_sky_by_vapour": Guess(-0.04, 0.02),
        "clear_sky_by_height": Guess(0.05, 0.03),
        "dullest_day": Guess(0.06, 0.01),
        "clearest_day": Guess(1.0, 0.015),
        "johnson_factor": Guess(0.85, 0.15),
        "johnson_factor_by_warmth": Guess(-0.05, 0.05),
        "sunless_days": Guess(0.7, 0.25),
        "sun_persistence": Guess(-0.05, 0.05),
        "passing_clouds": Guess(2.0, 0.4),
        "cloud_enhancement": Guess(0.06, 0.015),
        "overcast_hour": Guess(0.35, 0.1),
    },
    StationYear.rain: {
        "rain": Guess(0.7, 0.2),
        "rain_by_warmth": Guess(0.4, 0.15),
        "rain_by_total": Guess(0.2, 0.1),
        "rain_by_sunshine": Guess(0.5, 0.5),
        "rain_by_day": Guess(1.2, 0.4),
        "rain_by_day_and_sunshine": Guess(1, 1),
        "rain_skew": Guess(1.6, 0.4),
    },
    StationYear.temperature: {
        "temperature_spread": Guess(2.6, 0.3),
        "temperature_spread_by_warmth": Guess(0, 0.1),
        "temperature_spread_in_spring": Guess(0.05, 0.1),
        "temperature_spread_by_sunshine": Guess(-0.5, 0.4),
        "temperature_spread_in_frost": Guess(0.1, 0.2),
        "temperature_spread_by_annual_range": Guess(0.4, 0.2),
        "temperature_skew": Guess(0.05, 0.1),
        "temperature_skew_by_warmth": Guess(0, 0.1),
        "temperature_skew_by_sunshine": Guess(0, 0.4),
        "warmest_day": Guess(29, 1),
        "least_headroom": Guess(0.5, 0.7),
        "temperature_persistence": Guess(0, 0.08),
        "temperature_by_hour": Guess(0.23, 0.06),
        "range_by_sun": Guess(0.65, 0.15),
        "range_by_sun_and_warmth": Guess(0.2, 0.15),
        "range_by_sun_and_sunshine": Guess(0.5, 0.4),
        "range_spread": Guess(0.22, 0.05),
        "range_spread_by_warmth": Guess(-0.2, 0.15),
        "range_spread_by_sunshine": Guess(-0.5, 0.6),
        "range_in_frost": Guess(0.1, 0.1),
    },
    StationYear.wind_speed: {
        "wind_by_day": Guess(0.7, 0.2),
        "wind_cycle": Guess(0.6, 0.2),
        "wind_cycle_by_warmth": Guess(0.1, 0.1),
        "wind_spread": Guess(0.58, 0.08),
        "wind_spread_by_warmth": Guess(-0.04, 0.02),
        "wind_exponent": Guess(0.35, 0.08),
        "lulls": Guess(-5, 1),
    },
    StationYear.humidity: {
        "dew_follows_air": Guess(0.1, 0.1),
        "dryness_of_warm_days": Guess(0.2, 0.15),
        "dryness_of_warm_days_by_warmth": Guess(0.1, 0.1),
        "dryness_of_warm_days_in_spring": Guess(0.1, 0.1),
        "dryness_spread": Guess(2.6, 0.5),
        "dryness_spread_by_depression": Guess(0.7, 0.25),
        "dryness_spread_by_warmth": Guess(0, 0.1),
        "dryness_spread_in_spring": Guess(0.1, 0.1),
        "dryness_by_hour": Guess(0.55, 0.15),
        "saturation_width": Guess(1.5, 0.3),
        "least_depression": Guess(-0.7, 0.6),
        # As between the seasons of one station. The differences between stations lie in their sites and instruments.
        "least_depression_by_warmth": Guess(-0.2, 0.02),
        "least_depression_by_wind": Guess(0.5, 0.1),
        "least_depression_scatter": Guess(0.6, 0.15),
        "moistening_by_rain": Guess(2, 0.5),
        "dew_headroom": Guess(5, 0.7),
    },
    StationYear.pressure: {"pressure_spread": Guess(590, 80), "pressure_spread_by_warmth": Guess(-0.25, 0.1)},
    StationYear.wind_direction: {
        "prevailing_flow": Guess(0.4, 0.2),
        "prevailing_flow_by_speed": Guess(0.3, 0.2),
        "cross_flow": Guess(0.5, 0.15),
        "warm_flow": Guess(0.2, 0.15),
        "eddies": Guess(0.6, 0.2),
        "turning": Guess(15, 4),
        "turning_by_speed": Guess(1.3, 0.3),
        "turning_spread": Guess(0.6, 0.15),
        "fronts": Guess(0.007, 0.005),
    },
}
#: What the small stations' winter of wind can tell. It must not move the seasonal terms.
SMALL_STATIONS_STAGE = {
    "wind_spread_near_ground": Guess(0.1, 0.1),
    "wind_spread_by_speed": Guess(-0.2, 0.05),
    "lulls": Guess(-5, 1),
}
FIRST_GUESS = Parameters(
    **{name: guess.value for stage in (*STAGES.values(), SMALL_STATIONS_STAGE) for name, guess in stage.items()}
)
