"""Completing direct and diffuse irradiance and sunshine, and holding them to the method's limits."""

from typing import NamedTuple

import numpy as np

from eaplugin.completion.columns import Columns
from eaplugin.minutes.curve import means
from eaplugin.periods import date_of, runs
from eaplugin.physics import sun
from eaplugin.physics.separation import Sky, direct_normal
from eaplugin.physics.sunshine import sunshine_from_direct
from eaplugin.weather import Array, Remark, Weather

_ROUNDING = 0.006  # W/m2 by which a value written with two decimals may pass its limit


class IntervalSun(NamedTuple):
    """The sun over each of a source's intervals."""

    #: The elevation [degrees] that stands for the sunlit part of the interval; 0 at night.
    elevation: Array
    #: The share of direct normal irradiance that reaches level ground. The beam is strongest where the sun is highest.
    sine: Array
    dni_extra: Array
    ghi_extra: Array
    limit: Array
    #: The share of the interval in which the sun is up.
    up: Array

    @classmethod
    def of(cls, source: Weather) -> "IntervalSun":
        """Average the sun of every minute."""
        parts = []
        for days in runs(range(source.days), 48):
            position = sun.sun_by_minute(source.site, date_of(source, days.start), len(days))
            sine = sun.sine(position.elevation)
            beam = sun.clear_direct(position.elevation, position.dni_extra)
            limit = sun.global_limit(position.elevation, position.dni_extra)
            minutes = (sine, beam, beam * sine, position.dni_extra, limit, np.sign(sine))
            parts.append([means(values, source.step) for values in minutes])
        sine, beam, on_ground, dni_extra, limit, up = np.concatenate(parts, axis=1)
        elevation = np.degrees(np.arcsin(np.minimum(sine / np.maximum(up, 1e-9), 1)))
        return cls(elevation, on_ground / np.maximum(beam, 1e-9), dni_extra, dni_extra * sine, limit, up)


def global_from_parts(work: Columns, light: IntervalSun) -> None:
    """Let direct and diffuse stand in for a global irradiance that is missing, or at odds with them."""
    v = work.values
    if np.nansum(v["ghi"]) > 0 and not (np.nansum(v["dni"]) + np.nansum(v["dhi"])):
        v["dni"][:], v["dhi"][:] = np.nan, np.nan  # zeros that stand for "not measured"
    of_parts = v["dni"] * light.sine + v["dhi"]
    both = ~np.isnan(of_parts) & ~np.isnan(v["ghi"])
    stated, summed = v["ghi"][both].sum(), of_parts[both].sum()
    # EnergyPlus never reads global irradiance, so some files do not trouble with it.
    if abs(stated - summed) > 0.1 * summed > 0:
        work.notes.append(
            f"Global irradiance in {work.name} is {stated / summed:.0%} of its direct and diffuse parts, "
            "and was replaced by their sum."
        )
        work.set("ghi", both, of_parts, Remark.CORRECTED, "dni", "dhi")
    elif abs(stated - summed) > 0.01 * summed > 0 and work.step == 60:
        work.notes.append(
            f"Global irradiance in {work.name} is {stated / summed:.1%} of its direct and diffuse parts. "
            "Diffuse takes up the difference."
        )
    work.estimate("ghi", of_parts, "dni", "dhi")


def fill_direct_and_diffuse(work: Columns, light: IntervalSun, separation: str) -> None:
    """Keep the parts that the source has, and separate global irradiance where it has none."""
    v, sine = work.values, light.sine
    if work.missing("dni").any():
        while_up = v["ghi"] / np.maximum(light.up, 1e-9)
        sky = Sky(while_up, light.elevation, light.dni_extra, work.source.table.index, v["pressure"], v["temp_dew"])
        from_diffuse = np.maximum(v["ghi"] - v["dhi"], 0) / np.maximum(sine, 0.05)
        direct = np.where(np.isnan(from_diffuse), light.up * direct_normal(separation, sky), from_diffuse)
        work.estimate("dni", np.minimum(direct, 0.95 * v["ghi"] / np.maximum(sine, 1e-9)), "ghi")
    work.estimate("dhi", np.maximum(v["ghi"] - v["dni"] * sine, 0), "ghi", "dni")


def limit_irradiance(work: Columns, light: IntervalSun, given_ghi: Array) -> None:
    """Hold irradiance to the method's limits. What is too much comes off the diffuse part first."""
    v, sine = work.values, light.sine
    over = v["ghi"] > light.limit + _ROUNDING * np.sign(light.limit)
    versions = (v["ghi"], np.nan_to_num(given_ghi))
    lost = max(np.maximum(ghi - light.limit, 0).sum() / max(ghi.sum(), 1e-9) for ghi in versions)
    if lost > 0.01:
        work.notes.append(
            f"At least {lost:.0%} of the solar energy in {work.name} is more than the sun allows at those times, "
            "and was removed. Check the file's time zone, longitude and units."
        )
    most_direct = np.where(over, 0.9 * light.limit / np.maximum(sine, 1e-9), light.dni_extra * light.up)
    work.set("dni", v["dni"] > most_direct + _ROUNDING * np.sign(light.up), most_direct, Remark.CORRECTED, "dni")
    rest = np.maximum(light.limit - v["dni"] * sine, 0)
    work.set("dhi", (over | (light.up == 0)) & (v["dhi"] > rest), rest, Remark.CORRECTED, "dhi")
    work.set("ghi", over, light.limit, Remark.CORRECTED, "ghi")


def fill_sunshine(work: Columns, light: IntervalSun) -> None:
    """Estimate an hour's sunshine from its direct irradiance. Finer sources count their minutes of strong beam."""
    if work.step == 60:
        share = sunshine_from_direct(work.values["dni"] / light.dni_extra)
        work.estimate("sunshine_duration", np.round(360 * np.minimum(share, light.up)) * 10, "dni")
