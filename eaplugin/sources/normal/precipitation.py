"""A normal year's precipitation."""

import numpy as np

from eaplugin.sources.normal.limits import soft_minimum
from eaplugin.sources.normal.monthly import HOURS, LENGTHS, MONTH, hourly, monthly
from eaplugin.sources.normal.normals import Normals
from eaplugin.sources.normal.parameters import Parameters, warmth_of
from eaplugin.sources.normal.radiation import YearSun
from eaplugin.sources.normal.structure import (
    CLOUD_NOISE,
    RAIN_INTENSITY_NOISE,
    RAIN_TIMING_NOISE,
    DailyAnomalies,
    Structure,
)
from eaplugin.weather import Array

_GAUGE_STEP = 0.5  # mm for each tip of JMA's rain gauge
_USUAL_TOTAL = 120  # mm a month
_LEAST_DAILY_WEIGHT = 0.3
_MOST_WET_SHARE = 0.6  # of a month's hours
#: How much less likely rain is in an hour that is one standard deviation clearer than its day.
_CLEARNESS_WEIGHT = 0.6
#: The natural logarithm of the heaviest hour's rain over a typical wet hour's.
_HEAVIEST_HOUR = 3.7
#: The weight of an hour's rain in the wetness of the hours from five before it to five after it.
_RAIN_INFLUENCE = np.array([0, 0, 0, 1, 3, 16, 6, 4, 2, 1, 1]) / 34


def hourly_precipitation(
    normals: Normals, structure: Structure, anomalies: DailyAnomalies, sun: YearSun, daily_ghi: Array
) -> Array:
    """Return rain [mm] that has each month's total, in the gauge's steps.

    Each hour gets a score, which is high on wet and dull days and in cloudy hours. It rains in the month's hours with
    the highest scores, and the total is shared among them with log-normal weights.
    """
    parameters = structure.parameters
    dullness = 1 - daily_ghi / np.maximum(monthly(daily_ghi)[MONTH], 1)
    # A dull month has showers on most days, and a sunny one has its rain in a few storms.
    by_day = parameters.rain_by_day + parameters.rain_by_day_and_sunshine * sun.sunniness(normals["sunshine"])
    score = (
        hourly(by_day.clip(_LEAST_DAILY_WEIGHT)[MONTH] * (anomalies.rain + dullness))
        + structure.hourly_noise(RAIN_TIMING_NOISE)
        - _CLEARNESS_WEIGHT * structure.hourly_noise(CLOUD_NOISE)
    )
    log_intensity = parameters.rain_skew * (structure.hourly_noise(RAIN_INTENSITY_NOISE) + score / 2)

    intensity = _mean_intensity(normals, parameters, sun)
    rain = np.zeros(HOURS)
    for month in np.flatnonzero(normals["precipitation"] >= _GAUGE_STEP / 2):
        total = normals["precipitation"][month]
        tips = round(total / _GAUGE_STEP + 1e-9)  # half a tip rounds up
        wet_hours = round(total / intensity[month])
        wet_hours = int(np.clip(wet_hours, 1, min(tips, _MOST_WET_SHARE * 24 * LENGTHS[month])))
        hours = np.flatnonzero(MONTH.repeat(24) == month)
        # Rounding gives the same order on every machine.
        wettest_first = hours[np.argsort(-score[hours].round(9), kind="stable")]
        wet = wettest_first[:wet_hours]
        rain[wet] = _GAUGE_STEP * _share_tips(tips, log_intensity[wet])
    return rain


def wetness(rain: Array) -> Array:
    """Return how much rain [mm] acts on each hour's air. It is 1 in lasting rain of 1 mm an hour, and 2 at 4 mm."""
    reach = len(_RAIN_INFLUENCE) // 2
    return np.convolve(np.pad(np.sqrt(rain), reach, mode="wrap"), _RAIN_INFLUENCE, mode="valid")


def _mean_intensity(normals: Normals, parameters: Parameters, sun: YearSun) -> Array:
    """Return each month's mean rain [mm] of a wet hour. It is heavier in warm, wet and sunny months."""
    log_intensity = (
        parameters.rain
        + parameters.rain_by_warmth * warmth_of(normals["temp_mean"])
        + parameters.rain_by_total * np.log(normals["precipitation"].clip(_GAUGE_STEP) / _USUAL_TOTAL)
        + parameters.rain_by_sunshine * sun.sunniness(normals["sunshine"])
    )
    return np.asarray(np.exp(log_intensity))


def _share_tips(tips: int, log_intensity: Array) -> Array:
    """Give each wet hour one tip of the gauge, and share out the others in whole numbers."""
    weight = np.exp(soft_minimum(log_intensity - log_intensity.mean(), _HEAVIEST_HOUR, width=0.7))
    running_total = np.round(np.cumsum(weight) / weight.sum() * (tips - len(weight)))
    return np.asarray(1 + np.diff(running_total, prepend=0))
