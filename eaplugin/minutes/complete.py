"""Completing a source at its own step: checks, gaps, limits, and the elements that it lacks."""

import dataclasses
from typing import NamedTuple

import numpy as np
import pandas as pd

from eaplugin.errors import InputError
from eaplugin.minutes import gaps
from eaplugin.minutes.curve import means
from eaplugin.periods import daily_means, date_of, is_one_year, runs
from eaplugin.physics import air, longwave, snow, sun, wind
from eaplugin.physics.daylight import cloudless_index
from eaplugin.physics.separation import dirint
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, Array, Mask, Remark, Weather, assemble

LONGEST_GAP_DAYS = 7

_NAMES = {
    "temp_air": "air temperature (気温)",
    "relative_humidity": "humidity (相対湿度)",
    "ghi": "solar radiation (日射量)",
    "wind_speed": "wind speed (風速)",
    "wind_direction": "wind direction (風向)",
}


class IntervalSun(NamedTuple):
    """The sun over each of a source's intervals."""

    #: The elevation [degrees] that stands for the sunlit part of the interval; 0 at night.
    elevation: Array
    #: The share of direct normal irradiance that reaches level ground. The beam is strongest where the sun is highest.
    sine: Array
    dni_extra: Array
    limit: Array
    #: The share of the interval in which the sun is up.
    up: Array


def complete(source: Weather) -> Weather:
    """Return the source with a value in every row of each element that a simulation needs."""
    work = _Completion(source)
    light = _interval_sun(source)
    work.fill_air()
    work.fill_wind()
    work.fill_global(light)
    work.fill_direct_and_diffuse(light)
    work.limit_irradiance(light)
    work.fill_precipitation()
    work.fill_cloud(light)
    work.fill_longwave()
    work.fill_snow()
    for name, values in work.values.items():
        work.remarks[name][np.isnan(values)] = Remark.ESTIMATED  # by the minute, if there is a model for it
    origin = dataclasses.replace(source.origin, notes=(*source.origin.notes, *work.notes))
    return assemble(source.site, origin, source.first_day, source.step, work.values, work.remarks)


def _interval_sun(source: Weather) -> IntervalSun:
    parts = []
    for days in runs(range(source.days), 366):
        position = sun.sun_by_minute(source.site, date_of(source, days.start), len(days))
        sine = sun.sine(position.elevation)
        beam = sun.clear_direct(position.elevation, position.dni_extra)
        limit = sun.global_limit(position.elevation, position.dni_extra)
        minutes = (sine, beam, beam * sine, position.dni_extra, limit, np.sign(sine))
        parts.append([means(values, source.step) for values in minutes])
    sine, beam, on_ground, dni_extra, limit, up = np.concatenate(parts, axis=1)
    elevation = np.degrees(np.arcsin(np.minimum(sine / np.maximum(up, 1e-9), 1)))
    return IntervalSun(elevation, on_ground / np.maximum(beam, 1e-9), dni_extra, limit, up)


class _Completion:
    """A source's columns while they are being completed."""

    def __init__(self, source: Weather) -> None:
        self._source, self._step, self._name = source, source.step, source.origin.name
        table, remarks = source.table.reindex(columns=list(ELEMENTS)), source.remarks.reindex(columns=list(ELEMENTS))
        self.values = {name: table[name].to_numpy(np.float64, copy=True) for name in ELEMENTS}
        self.remarks = {name: remarks[name].fillna(0).to_numpy(np.int8, copy=True) for name in ELEMENTS}
        self.notes: list[str] = []
        self._floor = Remark.SYNTHESIZED if source.origin.nature == "synthetic" else Remark.OBSERVED
        for name, element in ELEMENTS.items():
            values = self.values[name]
            impossible = (values < element.lowest) | (values > element.highest)
            # Files put 0 for "none" in the fields that nobody uses, which deserves no note.
            if (impossible & (values != 0)).any() and name in (*_NAMES, "dni", "dhi", "pressure", "longwave_down"):
                self.notes.append(
                    f"{impossible.sum()} values of {name} in {self._name} lie outside {element.lowest:g} to "
                    f"{element.highest:g} {element.unit}, and count as missing."
                )
            values[impossible] = np.nan
        for name in ("ghi", "dni", "dhi"):
            self.values[name] = np.maximum(self.values[name], 0)  # sensors read a little below zero in the dark
        self._given_ghi = np.nan_to_num(self.values["ghi"])

    def _set(self, name: str, rows: Mask, values: Array | float, remark: int, *made_from: str) -> None:
        """Give some rows new values, and the highest of `remark` and the remarks of what they were made from."""
        codes = np.max([np.full(len(rows), max(remark, self._floor)), *(self.remarks[n] for n in made_from)], axis=0)
        self.values[name] = np.where(rows, values, self.values[name])
        self.remarks[name] = np.where(rows, codes, self.remarks[name]).astype(np.int8)

    def _estimate(self, name: str, values: Array | float, *made_from: str) -> None:
        self._set(name, np.isnan(self.values[name]), values, Remark.ESTIMATED, *made_from)

    def _fill(self, name: str, filled: Array) -> None:
        missing = np.isnan(self.values[name])
        rows = missing & ~np.isnan(filled)
        self.values[name] = np.where(rows, filled, self.values[name])
        self.remarks[name] = np.where(rows, gaps.gap_remarks(missing, self._step), self.remarks[name])

    def _require(self, name: str, missing: Mask) -> None:
        """Refuse an element that is absent, or whose gaps are too long to fill."""
        if missing.all():
            why = "".join(f" {note}" for note in self.notes if f" of {name} " in note)
            raise InputError(f"{self._name} has no {_NAMES[name]}.{why} Give a file that has it.")
        days = gaps.gap_lengths(missing) * self._step / MINUTES_A_DAY
        if days.max() > LONGEST_GAP_DAYS:
            raise InputError(
                f"{self._name} lacks {_NAMES[name]} for {days.max():.1f} days from "
                f"{self._source.table.index[int(days.argmax())]:%m-%d %H:%M}. Gaps of more than {LONGEST_GAP_DAYS} "
                "days are not filled. Give a file that has those days."
            )

    def fill_air(self) -> None:
        """Complete temperature, humidity, dew point and pressure."""
        v = self.values
        self._require("temp_air", np.isnan(v["temp_air"]))
        self._fill("temp_air", gaps.fill(v["temp_air"], self._step))
        saturated = air.saturation_pressure(v["temp_air"])
        if np.nan_to_num(v["relative_humidity"]).max() <= 1.1 and not np.isnan(v["relative_humidity"]).all():
            self.notes.append(f"The values of relative_humidity in {self._name} are not percentages, and are not used.")
            v["relative_humidity"][:] = np.nan
        from_dew = np.minimum(100 * air.saturation_pressure(v["temp_dew"]) / saturated, 100)
        lacking = np.isnan(v["relative_humidity"]) & ~np.isnan(from_dew)
        self._set("relative_humidity", lacking, from_dew, Remark.ESTIMATED, "temp_air", "temp_dew")
        self._require("relative_humidity", np.isnan(v["relative_humidity"]))
        vapour = np.exp(gaps.fill(np.log(air.vapour_pressure(v["temp_air"], v["relative_humidity"])), self._step))
        self._fill("relative_humidity", np.minimum(100 * vapour / saturated, 100))
        self._set("relative_humidity", v["relative_humidity"] > 100, 100.0, Remark.CORRECTED, "relative_humidity")
        dew = air.dew_point(air.vapour_pressure(v["temp_air"], v["relative_humidity"]))
        self._estimate("temp_dew", dew, "temp_air", "relative_humidity")
        self._set("temp_dew", v["temp_dew"] > v["temp_air"] + 0.005, v["temp_air"], Remark.CORRECTED, "temp_dew")
        # Files disagree on the unit of precipitable water: TMY3's are ten times too high.
        ratio = v["precipitable_water"] / air.precipitable_water(v["temp_dew"])
        if (ratio > 0).any() and not 0.4 < np.median(ratio[ratio > 0]) < 2.5:
            v["precipitable_water"][:] = np.nan

        from pvlib.atmosphere import alt2pres

        self._fill("pressure", gaps.bridge_short(v["pressure"], self._step, LONGEST_GAP_DAYS * MINUTES_A_DAY))
        self._estimate("pressure", alt2pres(self._source.site.elevation))

    def fill_wind(self) -> None:
        """Complete speed as it is, and direction through the wind's components."""
        v = self.values
        self._set("wind_direction", np.isnan(v["wind_direction"]) & (v["wind_speed"] == 0), 0.0, 0, "wind_speed")
        for name in ("wind_speed", "wind_direction"):
            self._require(name, np.isnan(v[name]))
        self._fill("wind_speed", np.maximum(gaps.fill(v["wind_speed"], self._step), 0))
        parts = wind.components(v["wind_speed"], v["wind_direction"])
        self._fill("wind_direction", wind.direction_of(*(gaps.fill(part, self._step) for part in parts)))

    def fill_global(self, light: IntervalSun) -> None:
        """Complete global irradiance from its parts, or else through its share of the limit."""
        v = self.values
        of_parts = v["dni"] * light.sine + v["dhi"]
        both = ~np.isnan(of_parts) & ~np.isnan(v["ghi"])
        stated, summed = v["ghi"][both].sum(), of_parts[both].sum()
        # EnergyPlus never reads global irradiance, so some files do not trouble with it.
        if abs(stated - summed) > 0.1 * summed > 0:
            self.notes.append(
                f"Global irradiance in {self._name} is {stated / summed:.0%} of its direct and diffuse parts, "
                "and was replaced by their sum."
            )
            self._set("ghi", both, of_parts, Remark.CORRECTED, "dni", "dhi")
        self._set("ghi", np.isnan(v["ghi"]) & ~np.isnan(of_parts), of_parts, Remark.ESTIMATED, "dni", "dhi")

        night = light.limit == 0
        missing = np.isnan(v["ghi"])
        self._require("ghi", missing if (missing | night).all() and not night.all() else _daytime_gaps(missing, night))
        self._set("ghi", missing & night, 0.0, Remark.OBSERVED)
        telling = light.limit > min(50, light.limit[~missing].max(initial=0) / 2)
        share = np.where(telling, v["ghi"] / np.maximum(light.limit, 1e-9), np.nan)
        share = np.where(missing & ~night, np.nan, gaps.bridge(share))
        self._fill("ghi", np.nan_to_num(gaps.fill(share, self._step), nan=0.5).clip(0, 1) * light.limit)

    def fill_direct_and_diffuse(self, light: IntervalSun) -> None:
        """Keep the parts that the source has, and separate global irradiance where it has none."""
        v = self.values
        sine = light.sine
        if v["ghi"].sum() > 0 and not (np.nansum(v["dni"]) + np.nansum(v["dhi"])):
            v["dni"][:], v["dhi"][:] = np.nan, np.nan  # zeros that stand for "not measured"
        lacking = np.isnan(v["dni"])
        if lacking.any():
            while_up = v["ghi"] / np.maximum(light.up, 1e-9)
            times = self._source.table.index
            assert isinstance(times, pd.DatetimeIndex)
            separated = light.up * dirint(while_up, light.elevation, times, v["pressure"], v["temp_dew"])
            from_diffuse = np.maximum(v["ghi"] - v["dhi"], 0) / np.maximum(sine, 0.05)
            direct = np.where(np.isnan(from_diffuse), separated, from_diffuse)
            self._estimate("dni", np.minimum(direct, 0.95 * v["ghi"] / np.maximum(sine, 1e-9)), "ghi")
        self._estimate("dhi", np.maximum(v["ghi"] - v["dni"] * sine, 0), "ghi", "dni")

    def limit_irradiance(self, light: IntervalSun) -> None:
        """Hold irradiance to the method's limits. What is too much comes off the diffuse part first."""
        v = self.values
        sine = light.sine
        over = v["ghi"] > light.limit
        versions = (v["ghi"], self._given_ghi)
        lost = max(np.maximum(ghi - light.limit, 0).sum() / max(ghi.sum(), 1e-9) for ghi in versions)
        if lost > 0.01:
            self.notes.append(
                f"At least {lost:.0%} of the solar energy in {self._name} is more than the sun allows at those times, "
                "and was removed. Check the file's time zone, longitude and units."
            )
        most_direct = np.where(over, 0.9 * light.limit / np.maximum(sine, 1e-9), light.dni_extra * light.up)
        self._set("dni", v["dni"] > most_direct, most_direct, Remark.CORRECTED, "dni")
        rest = np.maximum(light.limit - v["dni"] * sine, 0)
        self._set("dhi", (over | (light.up == 0)) & (v["dhi"] > rest), rest, Remark.CORRECTED, "dhi")
        self._set("ghi", over, light.limit, Remark.CORRECTED, "ghi")

    def fill_precipitation(self) -> None:
        """Take unknown rain as none."""
        missing = np.isnan(self.values["precipitation"])
        if missing.mean() > 0.02:
            self.notes.append(f"{self._name} lacks precipitation {missing.mean():.0%} of the time; that counts as dry.")
        self._fill("precipitation", np.zeros(len(missing)))

    def fill_cloud(self, light: IntervalSun) -> None:
        """Join cloud that is observed every few hours; else judge it from the daylight, bridged over the night."""
        v = self.values
        self._fill("total_sky_cover", gaps.bridge_short(v["total_sky_cover"], self._step, 360))
        by_day = 10 * (1 - np.minimum(cloudless_index(v["ghi"], v["dhi"], light.elevation), 1))
        judged = np.where(v["precipitation"] > 0, 10.0, np.where(light.elevation > 10, by_day, np.nan))
        cover = gaps.bridge(np.where(np.isnan(v["total_sky_cover"]), judged, v["total_sky_cover"]))
        self._estimate("total_sky_cover", np.nan_to_num(cover, nan=5.0))
        self._estimate("opaque_sky_cover", v["total_sky_cover"], "total_sky_cover")

    def fill_longwave(self) -> None:
        """Estimate longwave by Kondo's formula, as the mean of the interval's two ends."""
        v = self.values
        factor = longwave.cloud_factor_of_cover(v["total_sky_cover"], v["temp_dew"], v["precipitation"] > 0)
        at_end = longwave.kondo(v["temp_air"], v["temp_dew"], factor)
        at_start = np.concatenate([at_end[:1], at_end[:-1]])
        self._estimate("longwave_down", (at_start + at_end) / 2, "temp_air", "temp_dew", "total_sky_cover")

    def fill_snow(self) -> None:
        """Estimate snow depth where it is unknown. A whole year starts with the snow that lies at its end."""
        v = self.values
        if np.isnan(v["snow_depth"]).any():
            daily = daily_means(self._source, v["temp_air"]).repeat(MINUTES_A_DAY // self._step)
            change = snow.snow_change(v["precipitation"], v["temp_air"], daily, self._step / 60)
            depth = snow.snow_depth(change, v["snow_depth"])
            if is_one_year(self._source):
                depth = snow.snow_depth(change, v["snow_depth"], start=depth[-1])
            self._estimate("snow_depth", np.minimum(depth, ELEMENTS["snow_depth"].highest), "precipitation", "temp_air")


def _daytime_gaps(missing: Mask, night: Mask) -> Mask:
    """Return the gaps in irradiance: the missing days, and the nights between them, whatever those nights hold."""
    return np.asarray(np.nan_to_num(gaps.bridge(np.where(night, np.nan, missing))) == 1)
