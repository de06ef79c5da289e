"""The numbers of the normal year that calibration/fit_normal_year.py fits."""

from typing import NamedTuple

import numpy as np

from eaplugin.weather import Array

#: K between the warmest and the coldest month at the stations whose hours are fitted. It is less far out at sea.
MAINLAND_ANNUAL_RANGE = 22


class Parameters(NamedTuple):
    """The fitted parameters, element by element.

    One that ends in `_by_warmth` is the change for each unit of `warmth_of`, and one that ends in `_in_spring` for each
    unit of `warming_of`. `_by_sunshine` is for the month's share of the possible sunshine, and `_in_frost` for each
    10 K of its mean below 0 C. Such a parameter of a `_spread` changes the spread's natural logarithm.
    """

    #: A cloudless hour over Igawa's clear sky, and its change with the logarithm of vapour pressure.
    clear_sky: float
    clear_sky_by_vapour: float
    #: The exponent by which a low sun falls short of Igawa's clear sky.
    clear_sky_by_height: float
    #: The bounds of the Johnson distribution of daily radiation, as shares of a cloudless day's.
    dullest_day: float
    clearest_day: float
    #: A factor on that distribution's published parameter b.
    johnson_factor: float
    johnson_factor_by_warmth: float
    #: The share of sunless days in a month whose share of sunshine is 0. It falls as the cube of the rest.
    sunless_days: float
    #: The weight of the two neighbouring days in a day's anomaly of radiation.
    sun_persistence: float
    #: The standard deviation of an hour's clearness within its day, on the logit scale.
    passing_clouds: float
    #: The largest share by which clouds brighten or dim a sunny hour between them.
    cloud_enhancement: float
    #: An overcast hour's clear-sky index, as a share of its day's.
    overcast_hour: float

    #: The terms of the logarithm of a wet hour's mean rain [mm].
    rain: float
    rain_by_warmth: float
    rain_by_total: float
    rain_by_sunshine: float
    #: The weight of the daily anomaly, against hourly noise, in choosing the wet hours, and its change.
    rain_by_day: float
    rain_by_day_and_sunshine: float
    #: The scale of the logarithm of a wet hour's rain.
    rain_skew: float

    #: The standard deviation [K] of daily mean temperature.
    temperature_spread: float
    temperature_spread_by_warmth: float
    temperature_spread_in_spring: float
    temperature_spread_by_sunshine: float
    temperature_spread_in_frost: float
    #: The exponent of the annual range in that spread: where the sea damps the seasons, it damps the days too.
    temperature_spread_by_annual_range: float
    #: How much further warm days lie from the normal than cold days, and how the month changes that.
    temperature_skew: float
    temperature_skew_by_warmth: float
    temperature_skew_by_sunshine: float
    #: The daily mean [C] at sea level at which warm anomalies level off.
    warmest_day: float
    #: In a month that is hotter than that, they level off this far [K] above its normal.
    least_headroom: float
    #: The weight of the two neighbouring days in a day's anomaly of temperature.
    temperature_persistence: float
    #: The standard deviation of the hourly noise, as a share of that of the daily means.
    temperature_by_hour: float
    #: The relative change of the daily range for a relative change of radiation, and how the month changes that.
    range_by_sun: float
    range_by_sun_and_warmth: float
    range_by_sun_and_sunshine: float
    #: The relative standard deviation of the daily range, at a given radiation.
    range_spread: float
    range_spread_by_warmth: float
    range_spread_by_sunshine: float
    #: How much wider the range is on the cold days of a month of frost: their nights are clear and calm, over snow.
    range_in_frost: float

    #: The share of the temperature's daily cycle that the dew point follows.
    dew_follows_air: float
    #: The rise [K] of the dew-point depression for each K by which a day is warmer than its normal.
    dryness_of_warm_days: float
    dryness_of_warm_days_by_warmth: float
    dryness_of_warm_days_in_spring: float
    #: The standard deviation [K] of the rest of the daily depression, and the exponent of the month's depression in it.
    dryness_spread: float
    dryness_spread_by_depression: float
    dryness_spread_by_warmth: float
    dryness_spread_in_spring: float
    #: The standard deviation of the hourly noise, as a share of that spread.
    dryness_by_hour: float
    #: The width [K] over which the depression levels off towards saturation.
    saturation_width: float
    #: The terms of the logarithm of the depression [K] in lasting rain. Wind enters as the logarithm of its speed.
    least_depression: float
    least_depression_by_warmth: float
    least_depression_by_wind: float
    least_depression_scatter: float
    #: By how much lasting rain of 1 mm an hour lowers the logarithm of the depression above that least one.
    moistening_by_rain: float
    #: How far [K] the dew point can rise above the mean of the most humid month.
    dew_headroom: float

    #: The standard deviation [Pa] of daily mean pressure.
    pressure_spread: float
    pressure_spread_by_warmth: float

    #: The weights of the daily anomaly and of the daily cycle, against hourly noise, in wind speed.
    wind_by_day: float
    wind_cycle: float
    wind_cycle_by_warmth: float
    #: The relative spread of wind speed, and the exponent of the Box-Cox transform that makes it normal.
    wind_spread: float
    wind_spread_by_warmth: float
    wind_exponent: float
    #: How much the logarithm of that spread rises from an anemometer above the roofs to one at 10 m.
    wind_spread_near_ground: float
    #: The exponent of the mean speed in that spread: windy places have steadier wind.
    wind_spread_by_speed: float
    #: The natural logarithm of the share of hours in which the flow dies down.
    lulls: float

    #: The mean flow along the prevailing wind, in standard deviations of the flow, and its rise with the speed.
    prevailing_flow: float
    prevailing_flow_by_speed: float
    #: The standard deviation of the flow across the prevailing wind.
    cross_flow: float
    #: The flow from the equator for each standard deviation of the day's temperature.
    warm_flow: float
    #: The standard deviation of the eddies, in a wind of 1 m/s.
    eddies: float
    #: How far [degrees] a wind of 3 m/s can turn in a usual hour, and the exponent by which that falls with speed.
    turning: float
    turning_by_speed: float
    #: The standard deviation of the logarithm of how far it can turn.
    turning_spread: float
    #: The share of hours in which a front turns the wind at once, whatever its speed.
    fronts: float


def warmth_of(temp_mean: Array) -> Array:
    """Return how far a month's mean temperature [C] lies above 15 C, in units of 10 K."""
    return (temp_mean - 15) / 10


def warming_of(temp_mean: Array) -> Array:
    """Return the rise of temperature from the month before each month to the one after, in units of 10 K."""
    return (np.roll(temp_mean, -1) - np.roll(temp_mean, 1)) / 10
