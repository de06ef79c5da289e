"""Estimating the elements that a source lacks from those that it has: moist air, cloud, longwave radiation and snow."""

import numpy as np

from eaplugin.completion.columns import Columns
from eaplugin.completion.interval_sun import IntervalSun
from eaplugin.completion.numerics import nearest_known
from eaplugin.minutes.gaps import bridge
from eaplugin.periods import daily_means, is_one_year
from eaplugin.physics import air, longwave, snow
from eaplugin.physics.daylight import cloudless_index
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, Codes, Mask, Remark

#: K by which a dew point that was written with two decimals may pass the air temperature.
_ROUNDING = 0.005
#: Precipitable water is in the right unit if its median is between these multiples of what the dew point suggests.
_LEAST_WATER_RATIO = 0.4
_MOST_WATER_RATIO = 2.5

_OVERCAST = 10.0  # tenths
#: The cloud cover [tenths] of a source that gives no evidence at all, as in the polar night.
_UNKNOWN_COVER = 5.0
#: Under a lower sun [degrees], even a clear sky's light is largely diffuse, and says little about cloud.
_LEAST_ELEVATION_FOR_CLOUD = 10


def humidity_from_dew_point(columns: Columns) -> None:
    """Calculate a missing relative humidity [%] from the dew point and the air temperature."""
    if (columns.missing("relative_humidity") & ~columns.missing("temp_dew")).any():
        humidity = 100 * air.saturation_pressure(columns["temp_dew"]) / air.saturation_pressure(columns["temp_air"])
        columns.estimate("relative_humidity", np.minimum(humidity, 100), made_from=("temp_air", "temp_dew"))


def fill_moist_air(columns: Columns) -> None:
    """Hold humidity to saturation, calculate the dew point, and take a missing pressure from the elevation."""
    temp_air = columns["temp_air"]
    columns.correct("relative_humidity", columns["relative_humidity"] > 100, 100.0)
    dew_point = air.dew_point(air.vapour_pressure(temp_air, columns["relative_humidity"]))
    columns.estimate("temp_dew", dew_point, made_from=("temp_air", "relative_humidity"))
    columns.correct("temp_dew", columns["temp_dew"] > temp_air + _ROUNDING, temp_air)
    _check_precipitable_water(columns)
    columns.estimate("pressure", air.standard_pressure(columns.source.site.elevation))


def _check_precipitable_water(columns: Columns) -> None:
    """Discard precipitable water that is in another unit. In TMY3 files it is ten times too high."""
    ratios = columns["precipitable_water"] / air.precipitable_water(columns["temp_dew"])
    ratios = ratios[ratios > 0]
    if ratios.size and not _LEAST_WATER_RATIO < np.median(ratios) < _MOST_WATER_RATIO:
        columns.discard("precipitable_water")


def fill_cloud(columns: Columns, sun: IntervalSun) -> None:
    """Estimate missing cloud cover [tenths] as 10 (1 - Cle) by day, where Cle is Igawa's cloudless index.

    The sky is overcast whenever rain or snow falls. Over the night, the cover is interpolated linearly.
    """
    cloudless = np.minimum(cloudless_index(columns["ghi"], columns["dhi"], sun.elevation), 1)
    from_daylight = np.where(sun.elevation > _LEAST_ELEVATION_FOR_CLOUD, _OVERCAST * (1 - cloudless), np.nan)
    estimated = np.where(columns["precipitation"] > 0, _OVERCAST, from_daylight)
    evidence = np.where(columns.missing("total_sky_cover"), estimated, columns["total_sky_cover"])
    cover = np.nan_to_num(bridge(evidence), nan=_UNKNOWN_COVER)
    columns.fill("total_sky_cover", cover, _cloud_remarks(columns, has_evidence=~np.isnan(evidence)))
    columns.estimate("opaque_sky_cover", columns["total_sky_cover"], made_from=("total_sky_cover",))


def _cloud_remarks(columns: Columns, has_evidence: Mask) -> Codes | int:
    """An estimate of cloud is no better than its evidence. Over the night, that is the evidence at both ends."""
    if not has_evidence.any():
        return Remark.ESTIMATED
    remarks = columns.remarks
    of_daylight = np.maximum(remarks["ghi"], remarks["dhi"])
    of_estimate = np.where(columns["precipitation"] > 0, remarks["precipitation"], of_daylight)
    of_evidence = np.where(columns.missing("total_sky_cover"), of_estimate, remarks["total_sky_cover"])
    before, after = nearest_known(has_evidence)
    return np.asarray(np.maximum(of_evidence[before], of_evidence[after]).clip(min=Remark.ESTIMATED))


def fill_longwave(columns: Columns) -> None:
    """Estimate downward longwave radiation [W/m2] by Kondo's formula, as the mean of the interval's two ends."""
    precipitating = columns["precipitation"] > 0
    cloud_factor = longwave.cloud_factor_of_cover(columns["total_sky_cover"], columns["temp_dew"], precipitating)
    at_end = longwave.kondo(columns["temp_air"], columns["temp_dew"], cloud_factor)
    at_start = np.concatenate([at_end[:1], at_end[:-1]])
    columns.estimate("longwave_down", (at_start + at_end) / 2, made_from=("temp_air", "temp_dew", "total_sky_cover"))


def fill_snow(columns: Columns) -> None:
    """Estimate missing snow depth [cm] (Akasaka 2023, note 14). A whole year starts with the snow left at its end."""
    if not columns.missing("snow_depth").any():
        return
    daily_mean = daily_means(columns.source, columns["temp_air"]).repeat(MINUTES_A_DAY // columns.step)
    change = snow.snow_change(columns["precipitation"], columns["temp_air"], daily_mean, columns.step / 60)
    depth = snow.snow_depth(change, columns["snow_depth"])
    if is_one_year(columns.source):
        depth = snow.snow_depth(change, columns["snow_depth"], start=depth[-1])
    depth = np.minimum(depth, ELEMENTS["snow_depth"].highest)
    columns.estimate("snow_depth", depth, made_from=("precipitation", "temp_air"))
