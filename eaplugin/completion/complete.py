"""`complete`: the order in which a source is completed, and the estimates of what stations do not observe."""

import numpy as np

from eaplugin.completion import gaps, minute_gaps, sunlight
from eaplugin.completion.columns import Columns
from eaplugin.completion.hourly_gaps import fill_hourly_gaps
from eaplugin.completion.second_source import Second, humidity_from_dew_point
from eaplugin.completion.sunlight import IntervalSun
from eaplugin.minutes.synthesis import Synthesis
from eaplugin.periods import daily_means, is_one_year
from eaplugin.physics import air, longwave, snow
from eaplugin.physics.daylight import cloudless_index
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, Remark, Weather


def complete(
    source: Weather, synthesis: Synthesis | None = None, fill_from: Weather | None = None, separation: str = "dirint"
) -> Weather:
    """Return the source with a value in every row of each element that a simulation needs."""
    if source.origin.finished and fill_from is None:
        return source
    second = Second.of(fill_from, source)
    work = _complete(source, synthesis or Synthesis(), second, separation)
    if fill_from is not None:
        work.notes.append(
            f"What {work.name} lacks is taken from {second.label}. Its credit: {fill_from.origin.credit}."
        )
    return work.weather()


def _complete(source: Weather, synthesis: Synthesis, second: Second, separation: str) -> Columns:
    work, light = Columns(source), IntervalSun.of(source)
    v, given_ghi = work.values, work.values["ghi"]
    humidity_from_dew_point(work)
    work.set("wind_direction", work.missing("wind_direction") & (v["wind_speed"] == 0), 0.0, 0, "wind_speed")
    sunlight.global_from_parts(work, light)
    if source.step == 60:
        fill_hourly_gaps(work, second, light)
    elif minute_gaps.fill_short_gaps(work, second, light):
        hours = _complete(minute_gaps.hourly_form(work, second, light), synthesis, second, separation)
        work.notes += hours.notes
        minute_gaps.fill_long_gaps(work, hours.weather(), second, light, synthesis)
    _fill_air(work)
    sunlight.fill_direct_and_diffuse(work, light, separation)
    sunlight.limit_irradiance(work, light, given_ghi)
    sunlight.fill_sunshine(work, light)
    _fill_cloud(work, light)
    _fill_longwave(work)
    _fill_snow(work)
    for name in ELEMENTS:
        work.remarks[name][work.missing(name)] = Remark.ESTIMATED  # by the minute, if there is a model for it
    return work


def _fill_air(work: Columns) -> None:
    v = work.values
    work.set("relative_humidity", v["relative_humidity"] > 100, 100.0, Remark.CORRECTED, "relative_humidity")
    dew = air.dew_point(air.vapour_pressure(v["temp_air"], v["relative_humidity"]))
    work.estimate("temp_dew", dew, "temp_air", "relative_humidity")
    work.set("temp_dew", v["temp_dew"] > v["temp_air"] + 0.005, v["temp_air"], Remark.CORRECTED, "temp_dew")
    # Files disagree on the unit of precipitable water: TMY3's are ten times too high.
    ratio = v["precipitable_water"] / air.precipitable_water(v["temp_dew"])
    if (ratio > 0).any() and not 0.4 < np.median(ratio[ratio > 0]) < 2.5:
        v["precipitable_water"][:] = np.nan
    work.estimate("pressure", air.standard_pressure(work.source.site.elevation))


def _fill_cloud(work: Columns, light: IntervalSun) -> None:
    """Judge unobserved cloud from the daylight, bridged over the night."""
    v = work.values
    by_day = 10 * (1 - np.minimum(cloudless_index(v["ghi"], v["dhi"], light.elevation), 1))
    judged = np.where(v["precipitation"] > 0, 10.0, np.where(light.elevation > 10, by_day, np.nan))
    cover = gaps.bridge(np.where(work.missing("total_sky_cover"), judged, v["total_sky_cover"]))
    work.estimate("total_sky_cover", np.nan_to_num(cover, nan=5.0))
    work.estimate("opaque_sky_cover", v["total_sky_cover"], "total_sky_cover")


def _fill_longwave(work: Columns) -> None:
    """Estimate longwave by Kondo's formula, as the mean of the interval's two ends."""
    v = work.values
    factor = longwave.cloud_factor_of_cover(v["total_sky_cover"], v["temp_dew"], v["precipitation"] > 0)
    at_end = longwave.kondo(v["temp_air"], v["temp_dew"], factor)
    at_start = np.concatenate([at_end[:1], at_end[:-1]])
    work.estimate("longwave_down", (at_start + at_end) / 2, "temp_air", "temp_dew", "total_sky_cover")


def _fill_snow(work: Columns) -> None:
    """Estimate snow depth where it is unknown. A whole year starts with the snow that lies at its end."""
    v, source = work.values, work.source
    if work.missing("snow_depth").any():
        daily = daily_means(source, v["temp_air"]).repeat(MINUTES_A_DAY // work.step)
        change = snow.snow_change(v["precipitation"], v["temp_air"], daily, work.step / 60)
        depth = snow.snow_depth(change, v["snow_depth"])
        if is_one_year(source):
            depth = snow.snow_depth(change, v["snow_depth"], start=depth[-1])
        work.estimate("snow_depth", np.minimum(depth, ELEMENTS["snow_depth"].highest), "precipitation", "temp_air")
