"""Filling the gaps of an hourly source as the EA data's hourly gaps are filled (Akasaka, 2011-2020 edition, 2 and 3).

Up to three hours are a straight line. Longer gaps come from a second source, and what that lacks from the days before
and after. Their first and last two hours are then a straight line to the observations.
"""

from collections.abc import Callable

import numpy as np

from eaplugin.completion import gaps
from eaplugin.completion.columns import LONGEST_GAP_DAYS, Columns
from eaplugin.completion.second_source import Second
from eaplugin.completion.sunlight import IntervalSun
from eaplugin.physics import air, wind
from eaplugin.physics.sunshine import global_from_sunshine
from eaplugin.weather import MINUTES_A_DAY, Array, Mask, Remark

_CLOUD_REPORTS_APART = 360  # minutes
_SELDOM = 0.02
_ALIKE = 1.0  # K; within this, the second source's vapour pressure serves, and beyond it its relative humidity


def fill_hourly_gaps(work: Columns, second: Second, light: IntervalSun) -> None:
    """Leave no gap in the elements that stations observe."""
    _fill_air(work, second)
    _fill_wind(work, second)
    _fill_precipitation(work, second)
    _fill_global(work, second, light)
    work.fill(
        "total_sky_cover", gaps.bridge_short(work.values["total_sky_cover"], 60, _CLOUD_REPORTS_APART), Remark.SHORT_GAP
    )
    for name in ("total_sky_cover", "longwave_down", "snow_depth"):
        work.fill(name, second.values[name], second.remarks[name])


def _fill_long(
    work: Columns,
    name: str,
    second: Second,
    *,
    lent: Array | None = None,
    as_line: Callable[[Array], Array] = np.asarray,
    from_line: Callable[[Array], Array] = np.asarray,
    around: Callable[[], Array] | None = None,
    unknown: Callable[[Mask], Mask] = np.asarray,
) -> None:
    """Take one element through all stages. Lines go through `as_line` of its values; `from_line` undoes that."""
    work.fill(name, from_line(gaps.bridge_short(as_line(work.values[name]), 60)), Remark.SHORT_GAP)
    gap = work.missing(name)
    if not gap.any():
        return
    work.fill(name, second.values[name] if lent is None else lent, second.remarks[name])
    work.require(name, unknown(work.missing(name)))
    borrowed = around() if around else from_line(gaps.from_days_around(as_line(work.values[name]), 60))
    work.fill(name, borrowed, Remark.LONG_GAP)
    joints = gaps.joints(gap)
    line = from_line(gaps.bridge(as_line(np.where(joints, np.nan, work.values[name]))))
    work.set(name, joints, line, Remark.SMOOTHED, name)


def _fill_air(work: Columns, second: Second) -> None:
    v, theirs = work.values, second.values
    _fill_long(work, "temp_air", second)
    saturated = air.saturation_pressure(v["temp_air"])
    their_vapour = air.vapour_pressure(theirs["temp_air"], theirs["relative_humidity"])
    alike = np.abs(theirs["temp_air"] - v["temp_air"]) < _ALIKE
    _fill_long(
        work,
        "relative_humidity",
        second,
        lent=np.where(alike, np.minimum(100 * their_vapour / saturated, 100), theirs["relative_humidity"]),
        as_line=lambda humidity: humidity * saturated,
        from_line=lambda vapour: np.minimum(vapour / saturated, 100),
    )
    work.fill("pressure", gaps.bridge_short(v["pressure"], 60), Remark.SHORT_GAP)
    work.fill("pressure", theirs["pressure"], second.remarks["pressure"])
    work.fill("pressure", gaps.bridge_short(v["pressure"], 60, LONGEST_GAP_DAYS * MINUTES_A_DAY), Remark.LONG_GAP)


def _fill_wind(work: Columns, second: Second) -> None:
    v = work.values

    def around() -> Array:
        parts = wind.components(v["wind_speed"], v["wind_direction"])
        return wind.direction_of(*(gaps.from_days_around(part, 60) for part in parts))

    _fill_long(work, "wind_speed", second)
    _fill_long(work, "wind_direction", second, as_line=gaps.unwound, from_line=lambda line: line % 360, around=around)


def _fill_precipitation(work: Columns, second: Second) -> None:
    """Where rain is often missing, as in TMY3 files, it was mostly not reported because none fell."""
    if work.missing("precipitation").mean() <= _SELDOM:
        work.fill("precipitation", gaps.bridge_short(work.values["precipitation"], 60), Remark.SHORT_GAP)
    work.fill("precipitation", second.values["precipitation"], second.remarks["precipitation"])
    unknown = work.missing("precipitation").mean()
    if unknown > _SELDOM:
        work.notes.append(f"{work.name} lacks precipitation {unknown:.0%} of the time; that counts as dry.")
    work.fill("precipitation", 0.0, Remark.LONG_GAP)


def _fill_global(work: Columns, second: Second, light: IntervalSun) -> None:
    """Lines are drawn through global irradiance's share of its limit. The hour's own sunshine comes before all else."""
    v, night = work.values, light.limit == 0
    if not (work.missing("ghi") & ~night).any():
        work.fill("ghi", 0.0, Remark.OBSERVED)
        return
    if work.has("sunshine_duration"):
        sunshine = gaps.bridge_short(np.where(night, 0, v["sunshine_duration"]), 60)
        share = np.minimum(sunshine / (3600 * np.maximum(light.up, 1e-9)), 1)
        estimate = global_from_sunshine(share, light.up, light.ghi_extra, v["temp_air"], v["precipitation"])
        if not work.has("ghi"):
            work.notes.append(f"{work.name} has no solar radiation, which is therefore estimated from its sunshine.")
        work.estimate("ghi", np.where(night, np.nan, estimate))

    def as_share(ghi: Array) -> Array:
        telling = light.limit > min(50, light.limit[~np.isnan(ghi)].max(initial=0) / 2)
        share = gaps.bridge(np.where(telling, ghi / np.maximum(light.limit, 1e-9), np.nan))
        return np.where(unknown(np.isnan(ghi)), np.nan, np.nan_to_num(share, nan=0.5))

    def unknown(missing: Mask) -> Mask:
        """The missing daylight, and the nights between, whatever those nights hold."""
        return np.asarray(np.nan_to_num(gaps.bridge(np.where(night, np.nan, missing))) == 1)

    given = ~work.missing("ghi")
    work.set("ghi", night & (given | ~unknown(~given)), np.nan_to_num(v["ghi"]), Remark.OBSERVED, "ghi")
    _fill_long(
        work, "ghi", second, as_line=as_share, from_line=lambda share: share.clip(0, 1) * light.limit, unknown=unknown
    )
    lent = ~given & (v["ghi"] == second.values["ghi"])
    for name in ("dni", "dhi", "sunshine_duration"):
        work.fill(name, np.where(lent, second.values[name], np.nan), second.remarks[name])
