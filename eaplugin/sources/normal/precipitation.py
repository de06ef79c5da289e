"""A normal year's precipitation."""

import numpy as np

from eaplugin.sources.normal.monthly import HOURS, LENGTHS, MONTH, hourly, monthly
from eaplugin.sources.normal.normals import Normals
from eaplugin.sources.normal.structure import (
    RAIN_INTENSITY_NOISE,
    RAIN_TIMING_NOISE,
    DailyAnomalies,
    Parameters,
    Structure,
    warmth_of,
)
from eaplugin.weather import Array

_GAUGE_STEP = 0.5  # mm for each tip of JMA's rain gauge
_USUAL_TOTAL = 120  # mm a month
_MOST_WET_SHARE = 0.6  # of a month's hours
#: How much less likely rain is in an hour that is one standard deviation clearer than its day.
_CLEARNESS_WEIGHT = 0.6
#: The natural logarithm of the heaviest hour's rain over a typical wet hour's.
_HEAVIEST_HOUR = 2.8


def hourly_precipitation(
    normals: Normals, structure: Structure, anomalies: DailyAnomalies, daily_ghi: Array, hourly_clearness: Array
) -> Array:
    """Return rain [mm] that has each month's total, in the gauge's steps.

    Each hour gets a score, which is high on wet and dull days and in cloudy hours. It rains in the month's hours with
    the highest scores, and the total is shared among them with log-normal weights.
    """
    parameters = structure.parameters
    dullness = 1 - daily_ghi / np.maximum(monthly(daily_ghi)[MONTH], 1)
    score = (
        parameters.rain_by_day * hourly(anomalies.rain + dullness)
        + structure.hourly_noise(RAIN_TIMING_NOISE)
        - _CLEARNESS_WEIGHT * hourly_clearness
    )
    log_intensity = parameters.rain_skew * (structure.hourly_noise(RAIN_INTENSITY_NOISE) + score / 2)

    rain = np.zeros(HOURS)
    for month in np.flatnonzero(normals["precipitation"] >= _GAUGE_STEP / 2):
        total = normals["precipitation"][month]
        tips = round(total / _GAUGE_STEP + 1e-9)  # half a tip rounds up
        wet_hours = round(total / _mean_intensity(parameters, normals["temp_mean"][month], total))
        wet_hours = int(np.clip(wet_hours, 1, min(tips, _MOST_WET_SHARE * 24 * LENGTHS[month])))
        hours = np.flatnonzero(MONTH.repeat(24) == month)
        # Rounding gives the same order on every machine.
        wettest_first = hours[np.argsort(-score[hours].round(9), kind="stable")]
        wet = wettest_first[:wet_hours]
        rain[wet] = _GAUGE_STEP * _share_tips(tips, log_intensity[wet])
    return rain


def _mean_intensity(parameters: Parameters, temp_mean: Array, total: float) -> float:
    """Return a wet hour's mean rain [mm]: exp(rain + rain_by_warmth x warmth + rain_by_total x ln(total / 120 mm))."""
    by_warmth = parameters.rain_by_warmth * warmth_of(temp_mean)
    by_total = parameters.rain_by_total * np.log(total / _USUAL_TOTAL)
    return float(np.exp(parameters.rain + by_warmth + by_total))


def _share_tips(tips: int, log_intensity: Array) -> Array:
    """Give each wet hour one tip of the gauge, and share out the others in whole numbers."""
    weight = np.exp(np.minimum(log_intensity - log_intensity.mean(), _HEAVIEST_HOUR))
    running_total = np.round(np.cumsum(weight) / weight.sum() * (tips - len(weight)))
    return np.asarray(1 + np.diff(running_total, prepend=0))
