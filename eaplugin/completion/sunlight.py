"""Completing direct and diffuse irradiance and sunshine duration, and holding irradiance to the EA method's limits.

Irradiance is in W/m2. Its three components are related by ghi = dni * sine + dhi.
"""

import numpy as np

from eaplugin.completion.columns import Columns
from eaplugin.completion.interval_sun import IntervalSun
from eaplugin.completion.numerics import TINY, ratio
from eaplugin.messages import Message
from eaplugin.physics.separation import Sky, direct_normal
from eaplugin.physics.sunshine import sunshine_from_direct
from eaplugin.weather import Array, Remark

# The shares and limits below are eaplugin's own choices.

#: Total global irradiance that differs from the total of its parts by more than these shares is replaced, or noted.
_MISMATCH_REPLACED = 0.1
_MISMATCH_NOTED = 0.01
#: If the limit removes more than this share of the solar energy, the user is told.
_LOSS_NOTED = 0.01
#: Dividing by the sine of a lower sun (about 3 degrees) would magnify the sensors' errors.
_LEAST_SINE = 0.05
#: The largest share of global irradiance that is direct: in an estimate, and in a row that was cut to the limit.
_MOST_DIRECT_ESTIMATED = 0.95
_MOST_DIRECT_AT_LIMIT = 0.9
#: W/m2 by which a daytime value that was written with two decimals may pass its limit.
_ROUNDING = 0.006

_SUNSHINE_RESOLUTION = 10  # s (Akasaka 2023, 6.7)


def global_from_parts(columns: Columns, sun: IntervalSun) -> None:
    """Use the sum of direct and diffuse irradiance where global irradiance is missing, or if it disagrees with them."""
    parts_are_zero = np.nansum(columns["dni"]) + np.nansum(columns["dhi"]) == 0
    if parts_are_zero and np.nansum(columns["ghi"]) > 0:  # the zeros mean "not measured"
        columns.discard("dni")
        columns.discard("dhi")
    sum_of_parts = columns["dni"] * sun.sine + columns["dhi"]
    _check_global(columns, sum_of_parts)
    columns.estimate("ghi", sum_of_parts, made_from=("dni", "dhi"))


def _check_global(columns: Columns, sum_of_parts: Array) -> None:
    """Compare the totals of the whole source. EnergyPlus never reads global irradiance, so some EPWs have it wrong."""
    comparable = ~np.isnan(sum_of_parts) & ~columns.missing("ghi")
    total_given = columns["ghi"][comparable].sum()
    total_of_parts = sum_of_parts[comparable].sum()
    if total_of_parts == 0:
        return
    mismatch = abs(total_given - total_of_parts)
    share = total_given / total_of_parts
    if mismatch > _MISMATCH_REPLACED * total_of_parts:
        columns.notes.append(Message("completion.global_replaced", source=columns.name, share=share))
        columns.set("ghi", comparable, sum_of_parts, Remark.CORRECTED, made_from=("dni", "dhi"))
    elif mismatch > _MISMATCH_NOTED * total_of_parts and columns.step == 60:
        columns.notes.append(Message("completion.global_differs", source=columns.name, share=share))


def fill_direct_and_diffuse(columns: Columns, sun: IntervalSun, separation: str) -> None:
    """Calculate a missing part from the other part. Where both are missing, use the model named by `separation`."""
    ghi = columns["ghi"]
    if columns.missing("dni").any():
        from_diffuse = np.maximum(ghi - columns["dhi"], 0) / np.maximum(sun.sine, _LEAST_SINE)
        dni = np.where(np.isnan(from_diffuse), _separated_direct(columns, sun, separation), from_diffuse)
        highest = ratio(_MOST_DIRECT_ESTIMATED * ghi, sun.sine)
        columns.estimate("dni", np.minimum(dni, highest), made_from=("ghi", "dhi"))
    columns.estimate("dhi", np.maximum(ghi - columns["dni"] * sun.sine, 0), made_from=("ghi", "dni"))


def _separated_direct(columns: Columns, sun: IntervalSun, separation: str) -> Array:
    """Apply a separation model to the sunlit part of each interval, and return the mean over the whole interval."""
    return sun.up * direct_normal(separation, sky_while_sun_is_up(columns, sun))


def sky_while_sun_is_up(columns: Columns, sun: IntervalSun) -> Sky:
    """Return what the separation models need to know of the sunlit part of each interval."""
    is_measured = columns.remarks["sunshine_duration"] == Remark.OBSERVED
    sunny_share = ratio(columns["sunshine_duration"], 60 * columns.step * sun.up)
    return Sky(
        ghi=ratio(columns["ghi"], sun.up),
        elevation=sun.elevation,
        dni_extra=sun.dni_extra,
        times=columns.source.table.index,
        pressure=columns["pressure"],
        temp_dew=columns["temp_dew"],
        temp_air=columns["temp_air"],
        sunny_share=np.where(is_measured, np.minimum(sunny_share, 1), np.nan),
    )


def limit_irradiance(columns: Columns, sun: IntervalSun, given_ghi: Array) -> None:
    """Hold irradiance to the limits of Akasaka 2023, 4(4). An excess is taken from the diffuse part first.

    `given_ghi` is the source's global irradiance before any of it was replaced. It is used only for the note.
    """
    lost = max(_share_above_limit(columns["ghi"], sun), _share_above_limit(np.nan_to_num(given_ghi), sun))
    if lost > _LOSS_NOTED:
        columns.notes.append(Message("completion.above_limit", source=columns.name, share=lost))

    tolerance = np.where(sun.night, 0, _ROUNDING)
    too_bright = columns["ghi"] > sun.ghi_limit + tolerance
    highest_dni = np.where(too_bright, ratio(_MOST_DIRECT_AT_LIMIT * sun.ghi_limit, sun.sine), sun.dni_limit)
    columns.correct("dni", columns["dni"] > highest_dni + tolerance, highest_dni)
    highest_dhi = np.maximum(sun.ghi_limit - columns["dni"] * sun.sine, 0)
    columns.correct("dhi", (too_bright | sun.night) & (columns["dhi"] > highest_dhi), highest_dhi)
    columns.correct("ghi", too_bright, sun.ghi_limit)


def _share_above_limit(ghi: Array, sun: IntervalSun) -> float:
    excess = np.maximum(ghi - sun.ghi_limit, 0)
    return float(excess.sum() / max(ghi.sum(), TINY))


def fill_sunshine(columns: Columns, sun: IntervalSun) -> None:
    """Estimate an hour's sunshine duration [s] from its direct irradiance.

    A sub-hourly source is left as it is. Its sunshine is counted later, from the direct irradiance of each minute.
    """
    if columns.step == 60:
        sunny_share = np.minimum(sunshine_from_direct(columns["dni"] / sun.dni_extra), sun.up)
        counts = np.round(3600 / _SUNSHINE_RESOLUTION * sunny_share)
        columns.estimate("sunshine_duration", counts * _SUNSHINE_RESOLUTION, made_from=("dni",))
