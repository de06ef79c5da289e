"""The elements that follow from the others, minute by minute. Where the source has one, its values are kept."""

import numpy as np

from eaplugin.minutes.day_block import DayBlock
from eaplugin.minutes.resampling import at_stamps, interval_means
from eaplugin.minutes.scaling import scale_series_smoothly
from eaplugin.minutes.smooth_curve import lines_between_middles, lines_between_stamps
from eaplugin.physics import air, longwave
from eaplugin.physics.daylight import igawa
from eaplugin.weather import MINUTES_A_DAY, Array, Mask

_INTERPOLATED = ("total_sky_cover", "opaque_sky_cover")
_HELD_THROUGH_INTERVAL = ("visibility", "ceiling_height", "aerosol_optical_depth", "albedo")
_LEAST_LONGWAVE = 1  # W/m2; scaling needs positive values

#: Where the model gives no light, a measured illuminance follows the clear-sky dni times this negligible factor.
#: That is only a shape, which is then scaled to the measurement, so its unit does not matter.
_FALLBACK_SHAPE_FACTOR = 1e-9
_TINY = 1e-12  # avoids a division by zero
#: A source's illuminance [lx] or luminance [cd/m2] is used on the days when its mean is within this factor of the
#: model's. `_DIM_LIGHT` is added to both means, because the ratio of two dim values says nothing.
_PLAUSIBLE_FACTOR = 5
_DIM_LIGHT = 25
#: Where the model gives this much or more, a 0 in the source means "unknown".
_SURELY_NOT_DARK = 1000  # lx or cd/m2


def derived_elements(block: DayBlock, minutes: dict[str, Array]) -> tuple[dict[str, Array], dict[str, Mask]]:
    """Return the minutes of the derived elements and, for some, the intervals in which the source has no value."""
    values = {"ghi_extra": block.sun.dni_extra * block.sine_elevation, "dni_extra": block.sun.dni_extra}
    for name in _INTERPOLATED:
        values[name] = lines_between_stamps(block.states(name), block.step)
    for name in _HELD_THROUGH_INTERVAL:
        values[name] = block.states(name).repeat(block.step)
    values["longwave_down"] = longwave_by_minute(block, minutes["temp_air"], minutes["temp_dew"])

    water_from_dew_point = air.precipitable_water(minutes["temp_dew"])
    daylight, source_is_missing = _daylight(block, minutes, water_from_dew_point)
    values["precipitable_water"], source_is_missing["precipitable_water"] = _precipitable_water(
        block, water_from_dew_point
    )
    return values | daylight, source_is_missing


def longwave_by_minute(block: DayBlock, temp_air: Array, temp_dew: Array) -> Array:
    """Return downward longwave radiation [W/m2] that has the source's mean in each interval (Akasaka 2023, 6.6).

    Kondo's formula is solved for each interval's cloud factor. That is interpolated, and put into the formula again.
    """
    step = block.step
    given = block.fluxes("longwave_down")
    factor = longwave.cloud_factor_of_longwave(given, interval_means(temp_air, step), interval_means(temp_dew, step))
    estimate = longwave.kondo(temp_air, temp_dew, lines_between_middles(factor, step))
    return scale_series_smoothly(np.maximum(estimate, _LEAST_LONGWAVE), given, step)


def _precipitable_water(block: DayBlock, estimate: Array) -> tuple[Array, Mask]:
    """Scale an estimate [cm] so that it meets the source's values at the stamps, and say which stamps have none."""
    ratio = block.states("precipitable_water") / at_stamps(estimate, block.step)
    is_given = ratio > 0
    return estimate * lines_between_stamps(np.where(is_given, ratio, 1.0), block.step), ~is_given


def _daylight(block: DayBlock, minutes: dict[str, Array], water: Array) -> tuple[dict[str, Array], dict[str, Mask]]:
    """Return Igawa's illuminances and zenith luminance, scaled to the source's, and the intervals where it has none."""
    model = igawa(minutes["ghi"], minutes["dni"], minutes["dhi"], block.sun.elevation, block.sun.dni_extra, water)
    estimates = model._asdict()
    ratios = {name: source_to_model_ratio(block, name, estimate) for name, estimate in estimates.items()}
    source_is_missing = {name: np.isnan(ratio) for name, ratio in ratios.items()}
    values = {}
    for name, estimate in estimates.items():
        # Where only global illuminance is measured, the others follow it.
        ratio = np.where(source_is_missing[name], ratios["global_illuminance"], ratios[name])
        faint = np.where(source_is_missing[name].repeat(block.step), 0, _FALLBACK_SHAPE_FACTOR * block.clear_sky_dni)
        values[name] = (estimate + faint) * np.nan_to_num(ratio, nan=1.0).repeat(block.step)
    return values, source_is_missing


def source_to_model_ratio(block: DayBlock, name: str, estimate: Array) -> Array:
    """Return the source's illuminance or luminance over the model's in each interval, or NaN if it is not plausible.

    Some files hold 0 for "unknown", and some hold hundreds of lux instead of lux in some months.
    """
    given = block.fluxes(name)
    is_missing = np.isnan(given)
    if is_missing.all():
        return given
    model = interval_means(estimate + _FALLBACK_SHAPE_FACTOR * block.clear_sky_dni, block.step)
    intervals_a_day = MINUTES_A_DAY // block.step

    def daily_mean(values: Array) -> Array:
        return interval_means(np.where(is_missing, 0, values), intervals_a_day) + _DIM_LIGHT

    daily_ratio = (daily_mean(given) / daily_mean(model)).repeat(intervals_a_day)
    day_is_plausible = (daily_ratio > 1 / _PLAUSIBLE_FACTOR) & (daily_ratio < _PLAUSIBLE_FACTOR)
    value_is_plausible = (given > 0) | (model < _SURELY_NOT_DARK)
    return np.where(day_is_plausible & value_is_plausible, given / np.maximum(model, _TINY), np.nan)
